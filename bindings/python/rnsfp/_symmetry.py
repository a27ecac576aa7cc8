"""The check that keeps a routine for symmetric matrices from reading half of some other matrix."""

from __future__ import annotations

import math
from itertools import combinations

from ._array import Matrix
from ._library import LinAlgError, make
from ._numbers import NEGATIVE, Parts
from ._packing import export
from ._precision import DOUBLE, History

_NOISE_BITS = 4  # an entry of a product of order n may err by n·2^(4-p) times the largest


def _top(x: Parts) -> float:
    """Return the least t with |x| < 2^t. It is infinite for an infinity or NaN."""
    kind, mantissa, exponent = x
    return exponent + mantissa.bit_length() if mantissa else math.inf if kind & ~NEGATIVE else -math.inf


def check_symmetric(a: Matrix, remedy: str) -> None:
    """Refuse a square matrix that is plainly not symmetric, unless it has only zeros above the diagonal.

    Exact entries must be equal. Others may differ by what the rounding of the largest entry explains, or else
    in the second half of their bits. Doubles in a longer matrix count as 53 bits.
    """
    n, difference = len(a), make("sub", a._handle, make("transpose", a._handle))
    (norm,) = zip(*export(make("norm_inf", difference), 1, a.prec).columns())
    if _top(norm) == -math.inf:
        return
    entries = a._parts()
    tops, pairs = list(map(_top, entries)), [(i * n + j, j * n + i) for i, j in combinations(range(n), 2)]
    if all(tops[upper] == -math.inf for upper, _ in pairs):
        return
    exact = a._precision.history is History.EXACT
    bits = min(a.prec, max(DOUBLE, *(mantissa.bit_length() for _, mantissa, _ in entries)))
    noise = -math.inf if exact else max((t for t in tops if t < math.inf), default=0) + math.log2(n) + _NOISE_BITS - bits
    if _top(norm) <= noise:
        return
    gaps = list(map(_top, zip(*export(difference, n * n, a.prec).columns())))
    for upper, lower in pairs:
        i, j = divmod(upper, n)
        scale = max(tops[lower], (tops[i * n + i] + tops[j * n + j]) / 2)
        # An infinity or NaN in the triangle that is read makes the scale infinite, and is the library's to report.
        if gaps[upper] > (noise if exact and scale < math.inf else max(noise, scale - bits / 2)):
            raise LinAlgError(
                f"the matrix is not symmetric: entry ({i}, {j}) is {a[i, j]:.17g}, and ({j}, {i}) is {a[j, i]:.17g}. "
                f"To read one triangle only, give {remedy}"
            )
