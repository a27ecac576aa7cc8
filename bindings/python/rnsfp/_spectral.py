"""Eigenvalues, roots, singular values and the functions of a matrix, real or complex. Below, p is the precision."""

from __future__ import annotations

from collections.abc import Sequence
from ctypes import c_size_t
from typing import Any, Literal, overload

from ._arranging import hstack, two_dimensional
from ._create import array, blank
from ._foreign import Shape
from ._library import MAX_PREC, Handle, NotRealError, call, make
from ._matrix import Matrix, matrix_of
from ._operations import is_zero, operands, wrap
from ._precision import Precision, common
from ._scalar import Scalar
from ._symmetry import hermitian_from

_GUARD_BITS = 32


def _square(job: str, a: Any, b: Any) -> tuple[list[Matrix], Precision]:
    """Return a, and b unless it is None, as square matrices of one order, and the precision of their eigenvalues."""
    matrices = [two_dimensional(m, job, square=True) for m in (operands(a) if b is None else operands(a, b))]
    if matrices[0].shape != matrices[-1].shape:
        raise ValueError(f"{job} needs a and b of one shape, not {matrices[0].shape} and {matrices[-1].shape}")
    return matrices, common(m._precision for m in matrices).rounded()


def _hermitian(job: str, a: Any, b: Any, triangle: str | None, vectors: Handle | None) -> tuple[Matrix, bool]:
    """Solve a Hermitian problem. Return its values, and whether the vectors are complex."""
    if isinstance(b, str) and triangle is None:  # NumPy has UPLO where SciPy has b
        b, triangle = None, b
    if triangle not in (None, "L", "U", "l", "u"):
        raise ValueError(f'UPLO is "L" or "U", not {triangle!r}')
    matrices, precision = _square(job, a, b)
    handles = [hermitian_from(m, triangle and triangle.upper(), 'UPLO="L" or UPLO="U"')._handle for m in matrices]
    values = make("eigen_sym" if b is None else "generalized_eigen_sym", vectors, *handles)
    return matrix_of([values], matrices[0].shape[:1], precision), any(m.is_complex for m in matrices)


def eigh(a: Any, b: Any = None, UPLO: str | None = None) -> tuple[Matrix, Matrix]:
    """Return a symmetric or Hermitian matrix's eigenvalues, ascending, and its eigenvectors, in columns.

    With a positive definite b, they are those of a @ x = w * b @ x, and the vectors are b-orthonormal.
    If UPLO is given, here or in b's place, only that triangle is read. If not, a and b must be symmetric or Hermitian, or
    lower triangular. Every value has a proved relative error below 2^(2-p), down to 4p + 8192 bits below the largest.
    """
    vectors = Handle()
    values, is_complex = _hermitian("eigh", a, b, UPLO, vectors)
    return values, wrap(vectors, values.shape * 2, values._precision, is_complex)


def eigvalsh(a: Any, b: Any = None, UPLO: str | None = None) -> Matrix:
    """Return the values of eigh, in less time."""
    return _hermitian("eigvalsh", a, b, UPLO, None)[0]


def _real_if_possible(handle: Handle, shape: Shape, precision: Precision, sources: Sequence[Matrix]) -> Matrix:
    """Return a complex result of the library. As in NumPy, it is real if it and all its sources are."""
    real, imag = make("real", handle), make("imag", handle)
    is_complex = any(m.is_complex for m in sources) or not is_zero(imag, precision.bits)
    return matrix_of([real, imag] if is_complex else [real], shape, precision)


def _general(job: str, a: Any, b: Any, vectors: Handle | None) -> Matrix:
    matrices, precision = _square(job, a, b)
    values = make("eigen" if b is None else "generalized_eigen", vectors, *(m._handle for m in matrices))
    return _real_if_possible(values, matrices[0].shape[:1], precision, matrices)


def eig(a: Any, b: Any = None) -> tuple[Matrix, Matrix]:
    """Return the eigenvalues of any square matrix, and an eigenvector of length 1 for each, in columns.

    With b, they are those of a @ x = w * b @ x, and a singular b gives infinite values. The values ascend by their real and
    then their imaginary parts, and have the bounds of eigh. Both results are real if the matrices and all the values are.
    """
    vectors = Handle()
    values = _general("eig", a, b, vectors)
    return values, _real_if_possible(vectors, values.shape * 2, values._precision, [values])


def eigvals(a: Any, b: Any = None) -> Matrix:
    """Return the values of eig, in less time."""
    return _general("eigvals", a, b, None)


def roots(p: Any) -> Matrix:
    """Return the roots of a polynomial, with the order and the bounds of eig. The coefficients go from the highest down."""
    (a,) = operands(p)
    if not isinstance(a, Matrix) or (a.ndim == 2 and 1 not in a.shape):
        raise ValueError(f"roots needs a vector, a row or a column of coefficients, not the shape {a.shape}")
    values, count = make("roots", a._handle), c_size_t()
    call("shape", count, c_size_t(), values)
    return _real_if_possible(values, (count.value,), a._precision.rounded(), [a])


def _function(name: str, a: Any) -> Matrix:
    m = two_dimensional(a, name, square=True)
    try:
        handle = make(name, m._handle)
    except NotRealError:
        handle = make(name, array(m, dtype=complex)._handle)
    result: Matrix = wrap(handle, m.shape, m._precision.rounded(), may_be_complex=True)
    return result


def expm(a: Any) -> Matrix:
    """Return the exponential of a square matrix, with a proved error below 2^(2-p) times its norm.

    Each entry has that relative error too if a is triangular, or the generator of a Markov chain.
    """
    return _function("expm", a)


def logm(a: Any) -> Matrix:
    """Return the principal logarithm, which is complex if a has a negative eigenvalue. A singular matrix has none.

    The error is that of expm, checked at two precisions but not proved.
    """
    return _function("logm", a)


def sqrtm(a: Any) -> Matrix:
    """Return the principal square root, as logm does. A singular matrix has one unless its eigenvalue 0 is defective."""
    return _function("sqrtm", a)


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
    m, handles = two_dimensional(a, "svd"), (Handle(), Handle(), Handle())
    (rows, cols), k = m.shape, min(m.shape)
    call("svd", *handles, m._handle)
    u, s, v = (wrap(h, shape, m._precision.rounded(), m.is_complex) for h, shape in zip(handles, ((rows, k), (k,), (cols, k))))
    return (_completed(u), s, _completed(v).H) if full_matrices else (u, s, v.H)


def _completed(thin: Matrix) -> Matrix:
    """Return a square unitary matrix that starts with the columns of a thin one."""
    rows, cols = thin.shape
    if rows == cols:
        return thin
    # With guard bits, the new columns are orthogonal to the others to within their last rounding.
    wide = array(array(thin, thin.prec), min(thin.prec + _GUARD_BITS, MAX_PREC))
    q = Handle()
    call("qr", q, Handle(), hstack([wide, blank((rows, rows - cols), wide._precision, is_complex=False)])._handle)
    square = array(wrap(q, (rows, rows), wide._precision, thin.is_complex), thin.prec)
    square[:, :cols] = thin
    return matrix_of(square._planes(), square.shape, thin._precision)


def svdvals(a: Any) -> Matrix:
    """Return the values of svd, in less time."""
    m, values = two_dimensional(a, "svdvals"), Handle()
    call("svd", None, values, None, m._handle)
    return matrix_of([values], (min(m.shape),), m._precision.rounded())


def cond(a: Any) -> Scalar:
    """Return the condition number in the 2-norm, which is infinite for a singular matrix."""
    m = two_dimensional(a, "cond")
    result: Scalar = wrap(make("cond", m._handle), (), m._precision.rounded(), may_be_complex=False)
    return result
