"""Ways to make a matrix or a number."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from typing import Any

from . import _binary
from ._array import Array
from ._binary import ZERO, Parts
from ._foreign import read, stored_shape
from ._layout import checked_shape
from ._library import context, make
from ._matrix import Matrix, matrix_of
from ._operations import from_planes, from_source, operands, zero_plane
from ._packing import pack
from ._precision import Precision, common, requested
from ._scalar import Scalar


def _converted(x: Any, prec: int | None, dps: int | None, dtype: type | None) -> Array:
    """Return x as a new array."""
    x, default = list(x) if isinstance(x, Iterator) else x, prec is None and dps is None
    if isinstance(x, Array):
        precision = x._precision if default else x._precision.changed_to(requested(prec, dps).bits)
        a: Array = from_planes([make("convert", context(precision.bits), plane) for plane in x._planes()], x.shape, precision)
    else:
        a = operands(x)[0] if default else from_source(read(x), requested(prec, dps))
    if dtype is None or _is_complex(dtype) == a.is_complex:
        return a
    a._check_real("dtype=float")
    widened: Array = from_planes([*a._planes(), zero_plane(a.shape, a.prec)], a.shape, a._precision)
    return widened


def _is_complex(dtype: type) -> bool:
    if dtype is not float and dtype is not complex:
        raise TypeError(f"dtype is float or complex, not {dtype!r}; prec= or dps= gives the precision")
    return dtype is complex


def array(x: Any, prec: int | None = None, *, dps: int | None = None, dtype: type | None = None) -> Matrix:
    """Return x as matrix does, but in the shape that NumPy would give it: a flat list is a vector."""
    a = _converted(x, prec, dps, dtype)
    if not isinstance(a, Matrix):
        raise TypeError(f"a matrix is made of lists or an array, not of one {type(x).__name__}; see rnsfp.scalar and rnsfp.zeros")
    return a


def matrix(x: Any, prec: int | None = None, *, dps: int | None = None, dtype: type | None = None) -> Matrix:
    """Return x as a new matrix of prec bits or dps digits, with each entry rounded once to nearest.

    x is nested lists, a Matrix, or a matrix of NumPy, SciPy, SymPy, mpmath or python-flint. The result has two
    dimensions: a flat list or a vector is a column. An entry is an int, float, complex, str, Fraction or Decimal,
    or a number of those libraries or of gmpy2. The result is complex if an entry is, or if dtype is complex.

    A missing precision is that of x if x is a Matrix. Otherwise it is the largest of the entries'
    own precisions, mpmath's, gmpy2's and 53, and more if an integer needs it.
    """
    a = array(x, prec, dps=dps, dtype=dtype)
    return a if a.ndim == 2 else matrix_of(a._planes(), stored_shape(a.shape), a._precision)


def scalar(x: Any, prec: int | None = None, *, dps: int | None = None) -> Scalar:
    """Return one number, rounded once as an entry of matrix is."""
    a = _converted(x, prec, dps, None)
    if not isinstance(a, Scalar):
        raise TypeError(f"a scalar is one number, not an array of the shape {a.shape}")
    return a


def pi(prec: int | None = None, *, dps: int | None = None) -> Scalar:
    """Return π, correctly rounded."""
    precision = requested(prec, dps)
    value: Scalar = from_planes([make("acos", scalar(-1, precision.bits)._handle)], (), precision.rounded())
    return value


def zeros(shape: int | Sequence[int], *, prec: int | None = None, dps: int | None = None, dtype: type = float) -> Matrix:
    """Return a matrix of zeros for the shape (rows, columns), or a vector for a length."""
    return blank(checked_shape(shape), requested(prec, dps), _is_complex(dtype))


def blank(shape: tuple[int, ...], precision: Precision, is_complex: bool) -> Matrix:
    """Return zeros that are about to be overwritten by numbers of a precision."""
    return matrix_of([zero_plane(shape, precision.bits) for _ in range(1 + is_complex)], shape, precision)


def ones(shape: int | Sequence[int], *, prec: int | None = None, dps: int | None = None, dtype: type = float) -> Matrix:
    """Return a matrix or a vector of ones."""
    a = zeros(shape, prec=prec, dps=dps, dtype=dtype)
    a[...] = 1
    return a


def eye(rows: int, cols: int | None = None, *, prec: int | None = None, dps: int | None = None, dtype: type = float) -> Matrix:
    """Return a matrix with ones on its diagonal."""
    shape, precision = checked_shape((rows, rows if cols is None else cols)), requested(prec, dps)
    imag = [zero_plane(shape, precision.bits)] if _is_complex(dtype) else []
    return matrix_of([make("identity", context(precision.bits), *shape), *imag], shape, precision)


def linspace(
    start: Any, stop: Any, num: int = 50, endpoint: bool = True, *, prec: int | None = None, dps: int | None = None
) -> Matrix:
    """Return num evenly spaced numbers from start to stop. The two ends are rounded first, and then each number once."""
    ends = operands(start, stop) if prec is None and dps is None else [scalar(x, prec, dps=dps) for x in (start, stop)]
    a, b = map(scalar, ends)
    (num,), precision = checked_shape(operator.index(num)), common((a._precision, b._precision))
    bits, steps, exact = precision.bits, max(num - 1 if endpoint else num, 1), True

    def point(first: Parts, last: Parts, k: int) -> Parts:
        nonlocal exact
        left, right = (_binary.multiply(x, (0, weight, 0), bits) for x, weight in ((first, steps - k), (last, k)))
        total = left and right and _binary.add(left, right, bits + 64)
        if total is None:
            raise ValueError(f"the ends of linspace must be finite, not {a} and {b}")
        quotient = _binary.divide(total, (0, steps, 0), bits) or ZERO
        x = _binary.rounded(quotient, bits)
        exact = exact and not _binary.compare(x, quotient)
        return x

    pairs = [(a._real, b._real), (a._imag or ZERO, b._imag or ZERO)][: 1 + (a.is_complex or b.is_complex)]
    planes = [pack([point(*pair, k) for k in range(num)]).to_handle(num, 1, bits) for pair in pairs]
    return matrix_of(planes, (num,), precision.after(lambda: exact))
