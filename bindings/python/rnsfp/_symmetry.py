"""The check that keeps a routine for symmetric or Hermitian matrices from reading half of some other matrix."""

from __future__ import annotations

import math
from itertools import combinations, combinations_with_replacement

from ._arranging import diag
from ._binary import NEGATIVE, Parts
from ._functions import isfinite
from ._library import LinAlgError, make
from ._matrix import Matrix
from ._operations import is_zero, wrap
from ._precision import DOUBLE, History

_NOISE_BITS = 4  # an entry of a product of order n may err by n·2^(4-p) times the largest


def hermitian_from(a: Matrix, triangle: str | None, remedy: str) -> Matrix:
    """Return a square matrix whose lower triangle stands for a's triangle "L" or "U", or for all of a after a check.

    The imaginary parts of the diagonal are always checked. What passes is rounding error, and is set to zero.
    """
    has_real_diagonal = not a.is_complex or is_zero(diag(a.imag)._handle, a.prec)
    if triangle is None or not has_real_diagonal:
        _check(a, remedy, only_diagonal=triangle is not None)
    if not has_real_diagonal and isfinite(diag(a)).all():  # the library reports an infinity or NaN
        a = a.copy()
        diag(a.imag)[:] = 0
    return _adjoint(a) if triangle == "U" else a


def _adjoint(a: Matrix) -> Matrix:
    return a.H if a.is_complex else a.T


def _top(x: Parts) -> float:
    """Return the least t with |x| < 2^t. It is infinite for an infinity or NaN."""
    kind, mantissa, exponent = x
    return exponent + mantissa.bit_length() if mantissa else math.inf if kind & ~NEGATIVE else -math.inf


def _tops(planes: list[list[Parts]]) -> list[float]:
    """Return the top of each entry's larger part."""
    return [max(map(_top, parts)) for parts in zip(*planes)]


def _check(a: Matrix, remedy: str, only_diagonal: bool) -> None:
    """Refuse a matrix that is plainly not its own conjugate transpose, unless it has only zeros above a real diagonal.

    Exact entries must be equal. Others may differ by what the rounding of the largest entry explains, or else
    in the second half of their bits. Doubles in a longer matrix count as 53 bits.
    """
    n, difference = len(a), make("sub", a._handle, _adjoint(a)._handle)
    norm = _top(wrap(make("norm_inf", difference), (), a._precision, may_be_complex=False)._real)
    if norm == -math.inf:
        return
    planes = a._parts()
    tops = _tops(planes)
    exact = a._precision.history is History.EXACT
    bits = min(a.prec, max(DOUBLE, *(mantissa.bit_length() for plane in planes for _, mantissa, _ in plane)))
    noise = -math.inf if exact else max((t for t in tops if t < math.inf), default=0) + math.log2(n) + _NOISE_BITS - bits
    if norm <= noise:
        return
    only_diagonal = only_diagonal or all(tops[i * n + j] == -math.inf for i, j in combinations(range(n), 2))
    gaps = _tops(wrap(difference, a.shape, a._precision, a.is_complex)._parts())
    for i, j in zip(range(n), range(n)) if only_diagonal else combinations_with_replacement(range(n), 2):
        scale = max(tops[j * n + i], (tops[i * n + i] + tops[j * n + j]) / 2)
        # An infinity or NaN in the triangle that is read makes the scale infinite, and is the library's to report.
        if gaps[i * n + j] > (noise if exact and scale < math.inf else max(noise, scale - bits / 2)):
            mirror = (
                "which is not real" if i == j else f"and ({j}, {i}) is {a[j, i]:.17g}. To read one triangle only, give {remedy}"
            )
            raise LinAlgError(
                f"the matrix is not {'Hermitian' if a.is_complex else 'symmetric'}: entry ({i}, {j}) is {a[i, j]:.17g}, {mirror}"
            )
