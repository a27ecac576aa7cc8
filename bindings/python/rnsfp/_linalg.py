"""Solvers and decompositions, with the names, shapes and order of numpy.linalg.

An argument that is not a Matrix is rounded to the precision of the one that is, or else to
the default of rnsfp.matrix. A flat right-hand side gives a vector. Below, p is the precision.
"""

from __future__ import annotations

import math
import warnings
from ctypes import c_size_t
from typing import Any, Literal, overload

from ._array import Array, Matrix, Scalar, is_exact, operands
from ._create import eye, matrix, zeros
from ._foreign import Shape, read, stored_shape
from ._library import MAX_PREC, Handle, call, make
from ._packing import export
from ._precision import DOUBLE, History, Precision, common
from ._symmetry import check_symmetric


def _matrix(x: Any, square: bool = False) -> Matrix:
    (a,) = operands(x)
    if not isinstance(a, Matrix) or a.ndim != 2 or (square and a.shape[0] != a.shape[1]):
        raise ValueError(f"this needs a {'square ' * square}matrix, not the shape {a.shape}")
    return a


def _system(x: Any, y: Any, square: bool) -> tuple[Matrix, Array, Precision]:
    """Return a, b and the precision of the solution."""
    a, b = operands(x, y)
    a = _matrix(a, square)
    if b.shape[:1] != a.shape[:1]:
        raise ValueError(f"a system needs as many rows in b as in a, not the shapes {a.shape} and {b.shape}")
    return a, b, common((a._precision, b._precision))


def _is_product(c: Handle, a: Handle, b: Handle, precision: Precision) -> bool:
    """Report whether c is exactly a @ b."""
    difference = export(make("norm_inf", make("sub_mul", c, a, b)), 1, precision.bits)
    return not any(difference.kinds + difference.limbs)


def _solution(x: Handle, a: Matrix, b: Array, precision: Precision) -> Matrix:
    return Matrix._of(x, a.shape[1:] + b.shape[1:], precision.after(lambda: _is_product(b._handle, a._handle, x, precision)))


def _results(a: Matrix, *shapes: Shape) -> list[Matrix]:
    """Return matrices whose handles a call has yet to fill."""
    return [Matrix._of(Handle(), shape, a._precision.rounded()) for shape in shapes]


def _report(undecided: c_size_t, what: str = "entries lie too far below their column's largest") -> None:
    if undecided.value:
        warnings.warn(f"undecided: {what} to be rounded correctly ({undecided.value} in all)", RuntimeWarning, stacklevel=3)


def solve(a: Any, b: Any) -> Matrix:
    """Return the x for which a @ x is b, with every entry correctly rounded. a is square; see also lstsq.

    An entry more than 4p + 8192 bits below its column's largest may be left undecided, with a warning.
    """
    m, right, precision = _system(a, b, square=True)
    undecided = c_size_t()
    x = make("solve", undecided, m._handle, right._handle)
    _report(undecided)
    return _solution(x, m, right, precision)


def solve_triangular(a: Any, b: Any, *, lower: bool = False) -> Matrix:
    """Solve a @ x = b by substitution, which is backward stable. Only that triangle of a is read."""
    m, right, precision = _system(a, b, square=True)
    return _solution(make("solve_lower" if lower else "solve_upper", m._handle, right._handle), m, right, precision)


def _tolerances(a: Matrix, absolute: Any, relative: Any) -> tuple[Handle, Handle, int]:
    """Return the library's two tolerances of a rank, and the bits at which the entries were rounded, or 0 if they are exact."""

    def handle(x: Any) -> Handle:
        if x is None:
            return Handle()
        source = read(x)
        if source.shape or not (tolerance := Scalar._of(source.rounded(DOUBLE), (), Precision(DOUBLE, True))) >= 0:
            raise ValueError(f"a tolerance is one number, and not negative or NaN, unlike {x!r}")
        return tolerance._handle

    return handle(absolute), handle(relative), 0 if a._precision.history is History.EXACT else a.prec


def _one_of(**given: Any) -> None:
    if all(x is not None for x in given.values()):
        raise ValueError(f"give only one of {' and '.join(given)}")


def matrix_rank(a: Any, tol: Any = None, *, rtol: Any = None) -> int:
    """Return the number of singular values that the rounding of the entries cannot account for.

    A matrix of exact entries has its exact rank, and bad scaling does not lower a rank. With tol, the values
    above tol count instead; with rtol, those above rtol times the largest. 0 gives the exact rank.
    """
    _one_of(tol=tol, rtol=rtol)
    m, rank = _matrix(a), c_size_t()
    call("rank_tol", rank, m._handle, *_tolerances(m, tol, rtol))
    return rank.value


def lstsq(a: Any, b: Any, rcond: Any = None) -> tuple[Matrix, Matrix, int, Matrix]:
    """Return the shortest least-squares solution, its sums of squared residuals, a's rank and its singular values.

    The rank is that of matrix_rank, with rcond as its rtol; as in NumPy, a negative rcond is 2^(1-p). Where the rank is the
    number of columns, the solution is correctly rounded. The sums are empty unless it is, and there are more rows.
    """
    m, right, precision = _system(a, b, square=False)
    if rcond is not None and not isinstance(rcond, str) and rcond < 0:
        rcond = f"0x1p{1 - m.prec}"
    rank, (rows, cols), count = matrix_rank(m, rtol=rcond), m.shape, c_size_t()
    if rank == cols:
        x = _solution(make("solve", count, m._handle, right._handle), m, right, precision)
        _report(count)
    else:
        shortest = make("solve_least_norm_tol", count, m._handle, right._handle, *_tolerances(m, None, rcond))
        x = Matrix._of(shortest, (cols, *right.shape[1:]), precision.rounded())
    sums = zeros(0, prec=x.prec)
    if rank == cols < rows:
        residual = Matrix._of(make("sub_mul", right._handle, m._handle, x._handle), stored_shape(right.shape), x._precision)
        sums = [1] * rows @ (residual * residual)
    return x, sums, rank, svdvals(m)


def inv(a: Any) -> Matrix:
    """Return the inverse, with every entry correctly rounded. It has the depth of solve, and warns as that does."""
    m, undecided = _matrix(a, square=True), c_size_t()
    x = make("inverse_report", undecided, m._handle)
    _report(undecided)
    exact = m._precision.after(lambda: _is_product(eye(len(m), prec=m.prec)._handle, m._handle, x, m._precision))
    return Matrix._of(x, m.shape, exact)


def pinv(a: Any, rcond: Any = None, *, rtol: Any = None) -> Matrix:
    """Return the pseudoinverse, for the rank of matrix_rank. Each column is within 2^(2-p) of its largest entry.

    rcond is another name for rtol.
    """
    _one_of(rcond=rcond, rtol=rtol)
    m = _matrix(a)
    tolerances = _tolerances(m, None, rtol if rcond is None else rcond)
    x = make("solve_least_norm_tol", c_size_t(), m._handle, eye(len(m), prec=m.prec)._handle, *tolerances)
    return Matrix._of(x, m.shape[::-1], m._precision.rounded())


def det(a: Any) -> Scalar:
    """Return the exact determinant, rounded once. One outside the exponent range is an OverflowError.

    If 4p + 8192 further bits do not decide its rounding, there is a warning.
    """
    m, undecided = _matrix(a, square=True), c_size_t()
    d = make("det_report", undecided, m._handle)
    _report(undecided, "the determinant lies too near a rounding boundary")
    return Scalar._of(d, (), m._precision.after(lambda: not undecided and is_exact("det", 1, m.prec, m._handle)))


def lu(a: Any) -> tuple[Matrix, Matrix, Matrix]:
    """Return p, l and u with a = p @ l @ u, for a matrix of any shape and rank, as SciPy does."""
    m = _matrix(a)
    (rows, cols), k = m.shape, min(m.shape)
    order, lower, upper = (c_size_t * rows)(), Handle(), Handle()
    call("plu", order, lower, upper, m._handle)
    p = Matrix._of(eye(rows, prec=m.prec)[:, list(order)]._handle, (rows, rows), Precision(m.prec, m._precision.chosen))
    precision = m._precision.after(lambda: _is_product(m[list(order)]._handle, lower, upper, m._precision))
    return p, Matrix._of(lower, (rows, k), precision), Matrix._of(upper, (k, cols), precision)


def cholesky(a: Any, *, upper: bool | None = None) -> Matrix:
    """Return the lower triangular l with a = l @ l.T, or l.T if upper is true.

    If upper is given, only that triangle of a is read. If not, a must be symmetric or lower triangular.
    """
    m = _matrix(a, square=True)
    if upper is None:
        check_symmetric(m, "upper=False or upper=True")
    x = make("cholesky", (m.T if upper else m)._handle)
    lower = Matrix._of(x, m.shape, m._precision.after(lambda: _is_product(m._handle, x, make("transpose", x), m._precision)))
    return lower.T if upper else lower


def qr(a: Any, mode: Literal["reduced", "complete"] = "reduced") -> tuple[Matrix, Matrix]:
    """Return q with orthonormal columns, which is square in the mode "complete", and r, with a = q @ r."""
    m = _matrix(a)
    rows, cols = m.shape
    if mode not in ("reduced", "complete"):
        raise ValueError(f'the mode is "reduced" or "complete", not {mode!r}')
    if mode == "complete" and rows > cols:
        q, r = qr(Matrix._of((m @ eye(cols, rows, prec=m.prec))._handle, (rows, rows), m._precision))
        return q, r[:, :cols]
    q, r = _results(m, (rows, min(m.shape)), (min(m.shape), cols))
    call("qr", q._handle, r._handle, m._handle)
    return q, r


def _symmetric(a: Any, triangle: str | None) -> Matrix:
    if triangle not in (None, "L", "U", "l", "u"):
        raise ValueError(f'UPLO is "L" or "U", not {triangle!r}')
    m = _matrix(a, square=True)
    if triangle is None:
        check_symmetric(m, 'UPLO="L" or UPLO="U"')
    return m.T if triangle in ("U", "u") else m


def eigh(a: Any, UPLO: str | None = None) -> tuple[Matrix, Matrix]:
    """Return a symmetric matrix's eigenvalues, ascending, and its eigenvectors, in columns.

    If UPLO is given, only that triangle of a is read. If not, a must be symmetric or lower triangular.
    Every value has a proved relative error below 2^(2-p), down to 4p + 8192 bits below the largest.
    """
    m = _symmetric(a, UPLO)
    values, vectors = _results(m, m.shape[:1], m.shape)
    call("eigen_sym", values._handle, vectors._handle, m._handle)
    return values, vectors


def eigvalsh(a: Any, UPLO: str | None = None) -> Matrix:
    """Return the values of eigh, in less time."""
    m = _symmetric(a, UPLO)
    return Matrix._of(make("eigen_sym", None, m._handle), m.shape[:1], m._precision.rounded())


@overload
def svd(a: Any, full_matrices: bool = ..., compute_uv: Literal[True] = ...) -> tuple[Matrix, Matrix, Matrix]: ...
@overload
def svd(a: Any, full_matrices: bool = ..., *, compute_uv: Literal[False]) -> Matrix: ...
def svd(a: Any, full_matrices: bool = True, compute_uv: bool = True) -> tuple[Matrix, Matrix, Matrix] | Matrix:
    """Return u, the singular values s, descending and with the bounds of eigh, and vh.

    u and vh are square. With full_matrices=False they are thin, which costs less, and a = (u * s) @ vh.
    """
    if not compute_uv:
        return svdvals(a)
    m = _matrix(a)
    (rows, cols), k = m.shape, min(m.shape)
    u, s, v = _results(m, (rows, k), (k,), (cols, k))
    call("svd", u._handle, s._handle, v._handle, m._handle)
    return (_completed(u), s, _completed(v).T) if full_matrices else (u, s, v.T)


def _completed(thin: Matrix) -> Matrix:
    """Return a square orthogonal matrix that starts with the columns of a thin one."""
    rows, cols = thin.shape
    if rows == cols:
        return thin
    u = matrix(thin, thin.prec)
    # With guard bits, the new columns are orthogonal to u to within their last rounding.
    q, _ = qr(matrix(u, min(u.prec + 32, MAX_PREC)), "complete")
    square = u @ eye(cols, rows, prec=u.prec) + matrix(q, u.prec) * ([0] * cols + [1] * (rows - cols))
    return Matrix._of(square._handle, square.shape, thin._precision)


def svdvals(a: Any) -> Matrix:
    """Return the values of svd, in less time."""
    m = _matrix(a)
    (s,) = _results(m, (min(m.shape),))
    call("svd", None, s._handle, None, m._handle)
    return s


def cond(a: Any) -> Scalar:
    """Return the condition number in the 2-norm, which is infinite for a singular matrix."""
    m = _matrix(a)
    return Scalar._of(make("cond", m._handle), (), m._precision.rounded())


def norm(x: Any, ord: float | str | None = None) -> Scalar:
    """Return the norm of a vector or a matrix. ord is 1, 2, math.inf or "fro"; the default is the root of the sum of squares."""
    (a,) = operands(x)
    if ord == 2 and a.ndim == 2 and a.size:
        largest: Scalar = svdvals(a)[0]
        return largest
    names = {None: "norm_frobenius", "fro": "norm_frobenius", 2: "norm_frobenius", 1: "norm_1", math.inf: "norm_inf"}
    if ord not in names:
        raise ValueError(f'ord is 1, 2, math.inf or "fro", not {ord!r}')
    name = names[ord]
    return Scalar._of(make(name, a._handle), (), a._precision.after(lambda: is_exact(name, 1, a.prec, a._handle)))
