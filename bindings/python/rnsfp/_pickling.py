"""The state that a pickle holds.

Format 1 is (1, shape, prec, kinds, exponents, limbs, width), with the arrays of rnsfp_from_limbs. Format 2 has two more
fields: whether the precision was chosen, and the entries' History. Format 1 opens as rounded at a chosen precision.
"""

from __future__ import annotations

from collections.abc import Container
from typing import Any

from ._foreign import Shape, stored_shape
from ._library import MAX_DIMENSION, ForkError, Handle, check_prec
from ._packing import Packed
from ._precision import History, Precision

VERSION = 2
_FIELDS = (int, tuple, int, bytes, bytes, bytes, int, bool, int)


def state_of(shape: Shape, precision: Precision, packed: Packed) -> tuple[Any, ...]:
    """Return the state of an array, in Python's own types."""
    return (VERSION, shape, precision.bits, *packed, precision.chosen, int(precision.history))


def restore(state: Any, dimensions: Container[int]) -> tuple[Handle, Shape, Precision]:
    """Return what a state holds, or refuse it with ValueError. Its shape must have one of these lengths."""
    version = state[0] if isinstance(state, tuple) and state and type(state[0]) is int else 0
    if version > VERSION:
        raise ValueError(f"this pickle has the format {version}, which needs a later version of rnsfp")
    if version == 1:
        state += (True, int(History.ROUNDED))
    if version < 1 or tuple(map(type, state)) != _FIELDS:
        raise ValueError("this pickle is damaged: its fields are not those of an rnsfp array")
    _, shape, bits, kinds, exponents, limbs, width, chosen, history = state
    if len(shape) not in dimensions or not all(type(n) is int and 0 <= n <= MAX_DIMENSION for n in shape):
        raise ValueError(f"this pickle is damaged: {shape!r:.80} is not the shape of such an array")
    if history not in list(History) or width != -(-check_prec(bits) // 64):
        raise ValueError("this pickle is damaged: its fields contradict each other")
    try:
        handle = Packed(kinds, exponents, limbs, width).to_handle(*stored_shape(shape), bits)
    except OverflowError as error:
        raise ValueError(f"this pickle is damaged: {error}") from None
    except ForkError:
        # A Pool waits forever for a worker that fails as it unpickles. Its first use will raise.
        handle = Handle()
    return handle, shape, Precision(bits, chosen, History(history))
