"""Solvers and factorisations, real or complex, with the names, shapes and order of numpy.linalg.

An argument that is not a Matrix is rounded to the precision of the one that is, or else to
the default of rnsfp.matrix. A flat right-hand side gives a vector. Below, p is the precision.
"""

from __future__ import annotations

import math
import warnings
from ctypes import c_size_t
from typing import Any, Literal

from ._arranging import hstack, two_dimensional
from ._array import Array
from ._create import blank, eye, scalar
from ._foreign import Shape, read
from ._library import Handle, call, make
from ._matrix import Matrix, matrix_of
from ._operations import is_exact, is_zero, operands, wrap
from ._precision import DOUBLE, History, Precision, common
from ._scalar import Scalar
from ._spectral import svdvals
from ._symmetry import hermitian_from


def _system(x: Any, y: Any, job: str, square: bool) -> tuple[Matrix, Array, Precision]:
    """Return a, b and the precision of the solution."""
    a, b = operands(x, y)
    a = two_dimensional(a, job, square)
    if b.shape[:1] != a.shape[:1]:
        raise ValueError(f"a system needs as many rows in b as in a, not the shapes {a.shape} and {b.shape}")
    return a, b, common((a._precision, b._precision))


def _if_product(precision: Precision, c: Array, a: Handle, b: Handle) -> Precision:
    """Return the precision of a result that is exact if a @ b is exactly c."""
    return precision.after(lambda: is_zero(make("sub_mul", c._handle, a, b), precision.bits))


def _result(handle: Handle, shape: Shape, precision: Precision, *arrays: Array) -> Matrix:
    result: Matrix = wrap(handle, shape, precision, any(a.is_complex for a in arrays))
    return result


def _solved(name: str, a: Matrix, b: Array, precision: Precision, *outputs: object) -> Matrix:
    left = a._handle
    x = make(name, *outputs, left, b._handle)
    return _result(x, a.shape[1:] + b.shape[1:], _if_product(precision, b, left, x), a, b)


def _report(undecided: c_size_t, what: str = "entries lie too far below their column's largest") -> None:
    if undecided.value:
        warnings.warn(f"undecided: {what} to be rounded correctly ({undecided.value} in all)", RuntimeWarning, stacklevel=3)


def solve(a: Any, b: Any) -> Matrix:
    """Return the x for which a @ x is b, with every entry correctly rounded. a is square; see also lstsq.

    An entry more than 4p + 8192 bits below its column's largest may be left undecided, with a warning.
    """
    undecided = c_size_t()
    x = _solved("solve", *_system(a, b, "solve", square=True), undecided)
    _report(undecided)
    return x


def solve_triangular(a: Any, b: Any, *, lower: bool = False) -> Matrix:
    """Solve a @ x = b by substitution, which is backward stable. Only that triangle of a is read."""
    return _solved("solve_lower" if lower else "solve_upper", *_system(a, b, "solve_triangular", square=True))


def _tolerances(a: Matrix, absolute: Any, relative: Any) -> tuple[Handle, Handle, int]:
    """Return the library's two tolerances of a rank, and the bits at which the entries were rounded, or 0 if they are exact."""

    def handle(x: Any) -> Handle:
        if x is None:
            return Handle()
        if read(x).shape or not (tolerance := scalar(x, DOUBLE)) >= 0:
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
    m, rank = two_dimensional(a, "matrix_rank"), c_size_t()
    call("rank_tol", rank, m._handle, *_tolerances(m, tol, rtol))
    return rank.value


def lstsq(a: Any, b: Any, rcond: Any = None) -> tuple[Matrix, Matrix, int, Matrix]:
    """Return the shortest least-squares solution, its sums of squared residuals, a's rank and its singular values.

    The rank is that of matrix_rank, with rcond as its rtol; as in NumPy, a negative rcond is 2^(1-p). Where the rank is the
    number of columns, the solution is correctly rounded. The sums are empty unless it is, and there are more rows.
    The singular values are computed when they are first read.
    """
    m, right, precision = _system(a, b, "lstsq", square=False)
    if rcond is not None and not isinstance(rcond, str) and rcond < 0:
        rcond = f"0x1p{1 - m.prec}"
    rank, (rows, cols), count = matrix_rank(m, rtol=rcond), m.shape, c_size_t()
    if rank == cols:
        x = _solved("solve", m, right, precision, count)
        _report(count)
    else:
        shortest = make("solve_least_norm_tol", count, m._handle, right._handle, *_tolerances(m, None, rcond))
        x = _result(shortest, (cols, *right.shape[1:]), precision.rounded(), m, right)
    sums = blank((0,), x._precision, is_complex=False)
    if rank == cols < rows:
        residual = _result(make("sub_mul", right._handle, m._handle, x._handle), (rows, right.size // rows), x._precision, x)
        sums = (residual * residual.conj()).real.sum(0)
    kept = m.copy()  # since the caller may write to a
    return x, sums, rank, matrix_of([lambda: svdvals(kept)._handle], (min(rows, cols),), m._precision.rounded())


def inv(a: Any) -> Matrix:
    """Return the inverse, with every entry correctly rounded. It has the depth of solve, and warns as that does."""
    m, undecided = two_dimensional(a, "inv", square=True), c_size_t()
    x = make("inverse_report", undecided, m._handle)
    _report(undecided)
    precision = (
        m._precision.rounded() if m._precision.chosen else _if_product(m._precision, eye(len(m), prec=m.prec), m._handle, x)
    )
    return _result(x, m.shape, precision, m)


def pinv(a: Any, rcond: Any = None, *, rtol: Any = None) -> Matrix:
    """Return the pseudoinverse, for the rank of matrix_rank. Each column is within 2^(2-p) of its largest entry.

    rcond is another name for rtol.
    """
    _one_of(rcond=rcond, rtol=rtol)
    m = two_dimensional(a, "pinv")
    tolerances = _tolerances(m, None, rtol if rcond is None else rcond)
    x = make("solve_least_norm_tol", c_size_t(), m._handle, eye(len(m), prec=m.prec)._handle, *tolerances)
    return _result(x, m.shape[::-1], m._precision.rounded(), m)


def det(a: Any) -> Scalar:
    """Return the exact determinant, rounded once. One outside the exponent range is an OverflowError.

    If 4p + 8192 further bits do not decide its rounding, there is a warning.
    """
    m, undecided = two_dimensional(a, "det", square=True), c_size_t()
    d = make("det_report", undecided, m._handle)
    _report(undecided, "the determinant lies too near a rounding boundary")
    result: Scalar = wrap(d, (), m._precision.after(lambda: not undecided and is_exact("det", m.prec, m._handle)), m.is_complex)
    return result


def lu(a: Any) -> tuple[Matrix, Matrix, Matrix]:
    """Return p, l and u with a = p @ l @ u, for a matrix of any shape and rank, as SciPy does."""
    m = two_dimensional(a, "lu")
    (rows, cols), k = m.shape, min(m.shape)
    order, lower, upper = (c_size_t * rows)(), Handle(), Handle()
    call("plu", order, lower, upper, m._handle)
    p = blank((rows, rows), Precision(m.prec, m._precision.chosen), is_complex=False)
    p[list(order), range(rows)] = 1
    precision = m._precision.rounded() if m._precision.chosen else _if_product(m._precision, m[list(order)], lower, upper)
    return p, _result(lower, (rows, k), precision, m), _result(upper, (k, cols), precision, m)


def cholesky(a: Any, *, upper: bool | None = None) -> Matrix:
    """Return the lower triangular l with a = l @ l.H, or l.H if upper is true.

    If upper is given, only that triangle of a is read. If not, a must be symmetric or Hermitian, or lower triangular.
    """
    triangle = None if upper is None else "U" if upper else "L"
    m = hermitian_from(two_dimensional(a, "cholesky", square=True), triangle, "upper=False or upper=True")
    lower = _result(make("cholesky", m._handle), m.shape, m._precision.rounded(), m)
    if not m._precision.chosen:
        lower = matrix_of(lower._planes(), m.shape, _if_product(m._precision, m, lower._handle, lower.H._handle))
    return lower.H if upper else lower


def qr(a: Any, mode: Literal["reduced", "complete"] = "reduced") -> tuple[Matrix, Matrix]:
    """Return q with orthonormal columns, which is square in the mode "complete", and r, with a = q @ r."""
    m = two_dimensional(a, "qr")
    (rows, cols), k = m.shape, min(m.shape)
    if mode not in ("reduced", "complete"):
        raise ValueError(f'the mode is "reduced" or "complete", not {mode!r}')
    if mode == "complete" and rows > cols:
        square, wide = qr(hstack([m, blank((rows, rows - cols), m._precision, is_complex=False)]))
        return square, wide[:, :cols]
    q, r, precision = Handle(), Handle(), m._precision.rounded()
    call("qr", q, r, m._handle)
    return _result(q, (rows, k), precision, m), _result(r, (k, cols), precision, m)


def norm(x: Any, ord: float | str | None = None) -> Scalar:
    """Return the norm of a vector or a matrix. ord is 1, 2, math.inf or "fro"; the default is the root of the sum of squares."""
    (a,) = operands(x)
    if ord == 2 and a.ndim == 2 and a.size:
        largest: Scalar = svdvals(a)[0]
        return largest
    names = {None: "norm_frobenius", "fro": "norm_frobenius", 2: "norm_frobenius", 1: "norm_1", math.inf: "norm_inf"}
    if ord not in names:
        raise ValueError(f'ord is 1, 2, math.inf or "fro", not {ord!r}')
    name, handle = names[ord], a._handle
    result: Scalar = wrap(make(name, handle), (), a._precision.after(lambda: is_exact(name, a.prec, handle)), False)
    return result
