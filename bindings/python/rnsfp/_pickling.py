"""The state that a pickle holds.

Format 1 is (1, shape, prec, kinds, exponents, limbs, width), with the arrays of rnsfp_from_limbs. Format 2 has three
more fields: whether the precision was chosen, the entries' History, and whether they are complex. The arrays then hold
all real parts, and after them all imaginary parts. Format 1 opens as real, and as rounded at a chosen precision.
"""

from __future__ import annotations

import math
from collections.abc import Container, Sequence
from typing import Any

from ._binary import INFINITE, NAN, Parts
from ._foreign import Shape
from ._library import MAX_DIMENSION, check_prec
from ._packing import Packed, width_of
from ._precision import History, Precision

VERSION = 2
_FIELDS = (int, tuple, int, bytes, bytes, bytes, int, bool, int, bool)
_MAX_TOP = 2**30 - 1


def state_of(shape: Shape, precision: Precision, planes: Sequence[Packed]) -> tuple[Any, ...]:
    """Return the state of an array, in Python's own types."""
    arrays = (b"".join(field) for field in zip(*(plane[:3] for plane in planes)))
    return (VERSION, shape, precision.bits, *arrays, planes[0].width, precision.chosen, int(precision.history), len(planes) == 2)


def _damaged(cause: str) -> ValueError:
    return ValueError(f"this pickle is damaged: {cause}")


def restore(state: Any, dimensions: Container[int]) -> tuple[list[Packed], Shape, Precision]:
    """Return what a state holds, or refuse it with ValueError. Its shape must have one of these lengths."""
    version = state[0] if isinstance(state, tuple) and state and type(state[0]) is int else 0
    if version > VERSION:
        raise ValueError(f"this pickle has the format {version}, which needs a later version of rnsfp")
    if version == 1:
        state += (True, int(History.ROUNDED), False)
    if version < 1 or tuple(map(type, state)) != _FIELDS:
        raise _damaged("its fields are not those of an rnsfp array")
    _, shape, bits, kinds, exponents, limbs, width, chosen, history, is_complex = state
    if len(shape) not in dimensions or not all(type(n) is int and 0 <= n <= MAX_DIMENSION for n in shape):
        raise _damaged(f"{shape!r:.80} is not the shape of such an array")
    if history not in list(History) or width != width_of(check_prec(bits)):
        raise _damaged("its fields contradict each other")
    count, planes = math.prod(shape), 1 + is_complex
    arrays = [(kinds, count), (exponents, 8 * count), (limbs, 8 * width * count)]
    if any(len(data) != planes * size for data, size in arrays):
        raise _damaged(f"the data do not fit the shape {shape}")
    split = ([data[n * size : (n + 1) * size] for n in range(planes)] for data, size in arrays)
    return list(map(Packed, *split, [width] * planes)), shape, Precision(bits, chosen, History(history))


def checked_number(plane: Packed, bits: int) -> Parts:
    """Return the one number of a plane. The library checks a matrix's numbers, and this checks a Scalar's."""
    kind, mantissa, exponent = x = plane.parts()[0]
    if mantissa:
        valid = kind < INFINITE and mantissa.bit_length() <= bits and abs(exponent + mantissa.bit_length()) <= _MAX_TOP
    else:
        valid = kind <= NAN and exponent == 0
    if not valid:
        raise _damaged(f"it holds no number of {bits} bits")
    return x
