"""Eigenvalues and singular values, each with a proved error, real or complex. Below, p is the precision."""

from __future__ import annotations

from typing import Any, Literal, overload

from ._arranging import hstack, two_dimensional
from ._create import array, blank
from ._library import MAX_PREC, Handle, call, make
from ._matrix import Matrix, matrix_of
from ._operations import wrap
from ._scalar import Scalar
from ._symmetry import hermitian_from

_GUARD_BITS = 32


def _hermitian(a: Any, triangle: str | None) -> Matrix:
    if triangle not in (None, "L", "U", "l", "u"):
        raise ValueError(f'UPLO is "L" or "U", not {triangle!r}')
    return hermitian_from(two_dimensional(a, "eigh", square=True), triangle and triangle.upper(), 'UPLO="L" or UPLO="U"')


def eigh(a: Any, UPLO: str | None = None) -> tuple[Matrix, Matrix]:
    """Return a symmetric or Hermitian matrix's eigenvalues, ascending, and its eigenvectors, in columns.

    If UPLO is given, only that triangle is read. If not, a must be symmetric or Hermitian, or lower triangular.
    Every value has a proved relative error below 2^(2-p), down to 4p + 8192 bits below the largest.
    """
    m, vectors = _hermitian(a, UPLO), Handle()
    values, precision = make("eigen_sym", vectors, m._handle), m._precision.rounded()
    return matrix_of([values], m.shape[:1], precision), wrap(vectors, m.shape, precision, m.is_complex)


def eigvalsh(a: Any, UPLO: str | None = None) -> Matrix:
    """Return the values of eigh, in less time."""
    m = _hermitian(a, UPLO)
    return matrix_of([make("eigen_sym", None, m._handle)], m.shape[:1], m._precision.rounded())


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
