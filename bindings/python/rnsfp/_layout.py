"""Shapes, indices and views, as NumPy has them.

An entry's place is its number in the storage, counting row by row.
"""

from __future__ import annotations

import math
import operator
from typing import Any, NamedTuple

from ._foreign import Shape, flatten, is_container
from ._library import MAX_DIMENSION

NO_MASK_FROM_EQUALS = "== and != give no masks, and rnsfp.equal and rnsfp.not_equal do"


class Layout(NamedTuple):
    """A view: entry (i, j) has the place origin + i·steps[0] + j·steps[1]."""

    shape: Shape
    origin: int
    steps: tuple[int, ...]

    @property
    def places(self) -> list[int]:
        """The places of the entries, row by row."""
        return _combined(self.origin, [_offsets(n, step) for n, step in zip(self.shape, self.steps)])

    def broadcast(self, shape: Shape) -> Layout:
        """Return the view that repeats the entries to fill a shape. Leading axes of length 1 may be dropped."""
        extra = len(self.shape) - len(shape)
        own, steps = (1,) * -extra + self.shape, (0,) * -extra + self.steps
        if any(n not in (1, m) for n, m in zip(own, (1,) * extra + shape)):
            raise ValueError(f"the shape {self.shape} cannot be broadcast to {shape}")
        return Layout(shape, self.origin, tuple(0 if n == 1 else step for n, step in zip(own, steps))[max(extra, 0) :])

    def reshaped(self, shape: Shape) -> Layout | None:
        """Return a view of the same entries in another shape, or None if they are not evenly spaced enough for one."""
        long = [(n, step) for n, step in zip(self.shape, self.steps) if n > 1]
        if shape == self.shape:
            return self
        if len(long) == 2 and long[0][1] != long[1][0] * long[1][1]:
            return None
        return Layout(shape, self.origin, tuple(step * (long[-1][1] if long else 1) for step in dense(shape).steps))


class Selection(NamedTuple):
    """The entries that lists or masks select, which no view can show."""

    shape: Shape
    places: list[int]


class _Indices(NamedTuple):
    """An array that is used as an index."""

    values: list[int]
    shape: Shape
    is_mask: bool


def dense(shape: Shape) -> Layout:
    """Return the layout of a whole storage."""
    return Layout(shape, 0, (*shape[1:], 1) if shape else ())


def checked_shape(shape: Any) -> Shape:
    """Return a length, or a sequence of one or two, as a shape."""
    result = tuple(map(operator.index, shape if is_container(shape) else (shape,)))
    if len(result) not in (1, 2) or not all(0 <= n <= MAX_DIMENSION for n in result):
        raise ValueError(f"a shape is one or two dimensions from 0 to {MAX_DIMENSION}, not {result}")
    return result


def checked_axis(axis: int, ndim: int) -> int:
    """Return an axis counted from the first."""
    if not -ndim <= operator.index(axis) < ndim:
        raise _AxisError(f"axis {axis} is out of bounds for an array of {ndim} dimensions")
    return operator.index(axis) % ndim


class _AxisError(ValueError, IndexError):
    """Both, as NumPy's AxisError is."""


def broadcast_shape(*shapes: Shape) -> Shape:
    """Return the shape to which NumPy would repeat arrays of these shapes."""
    ndim = max(map(len, shapes))
    lengths = [set(axis) - {1} for axis in zip(*((1,) * (ndim - len(shape)) + shape for shape in shapes))]
    if any(len(axis) > 1 for axis in lengths):
        raise ValueError(f"the shapes {' and '.join(map(str, shapes))} cannot be broadcast together")
    return tuple(max(axis, default=1) for axis in lengths)


def select(layout: Layout, key: Any) -> Layout | Selection:
    """Return what an index selects."""
    keys = [_index(k) for k in (key if isinstance(key, tuple) else (key,))]
    used = sum(len(k.shape) if isinstance(k, _Indices) and k.is_mask else k is not None and k is not ... for k in keys)
    if used > len(layout.shape):
        raise IndexError(f"{used} indices are too many for the shape {layout.shape}")
    if keys.count(...) > 1:
        raise IndexError("an index can have only one ellipsis")

    remaining, origin = list(zip(layout.shape, layout.steps)), layout.origin
    axes: list[tuple[int, int]] = []  # the length and the step of each axis that stays
    arrays: list[Selection] = []  # the offsets that each array of indices adds
    pickers: list[tuple[int, int]] = []  # for each integer or array, its position in the key and among the axes
    for position, k in enumerate(keys if ... in keys else [*keys, ...]):
        if k is None:
            axes.append((1, 0))
        elif k is ...:
            axes += [remaining.pop(0) for _ in range(len(layout.shape) - used)]
        elif isinstance(k, slice):
            n, step = remaining.pop(0)
            run = range(n)[k]
            origin += run.start * step if run else 0
            axes.append((len(run), run.step * step if len(run) > 1 else step))
        else:
            pickers.append((position, len(axes)))
            if isinstance(k, int):
                n, step = remaining.pop(0)
                origin += _within(k, n) * step
            else:
                arrays.append(_array_offsets(k, [remaining.pop(0) for _ in range(len(k.shape) if k.is_mask else 1)]))

    shape = tuple(n for n, _ in axes)
    if not arrays:
        return Layout(_at_most_two(shape), origin, tuple(step for _, step in axes))
    # The arrays' axes stand where the arrays do, or first if a slice parts them.
    at = pickers[0][1] if pickers[-1][0] - pickers[0][0] < len(pickers) else 0
    picked, offsets = _paired(arrays), [_offsets(n, step) for n, step in axes]
    shape = _at_most_two(shape[:at] + picked.shape + shape[at:])
    return Selection(shape, _combined(origin, [*offsets[:at], picked.places, *offsets[at:]]))


def _index(key: Any) -> Any:
    if key is None or key is ... or isinstance(key, slice):
        return key
    if not is_container(key):
        return _integer(key)
    values, shape = flatten(key)
    if (values and all(map(_is_bool, values))) or getattr(key, "dtype", None) == bool:  # noqa: E721 (NumPy's dtype)
        return _Indices(list(map(int, values)), shape, True)
    return _Indices(list(map(_integer, values)), shape, False)


def _is_bool(x: object) -> bool:
    return type(x).__name__ in ("bool", "bool_")


def _integer(key: Any) -> int:
    if _is_bool(key):
        raise IndexError(f"one bool is no index: {NO_MASK_FROM_EQUALS}")
    if not hasattr(key, "__index__"):
        raise IndexError(f"an index is an integer, a slice, None, ..., a list of integers or a mask, not a {type(key).__name__}")
    return operator.index(key)


def _within(index: int, n: int) -> int:
    if not -n <= index < n:
        raise IndexError(f"index {index} is outside an axis of length {n}")
    return index % n


def _at_most_two(shape: Shape) -> Shape:
    if len(shape) > 2:
        raise IndexError(f"a matrix has at most 2 dimensions, and this index gives the shape {shape}")
    return shape


def _array_offsets(indices: _Indices, axes: list[tuple[int, int]]) -> Selection:
    shape, steps = zip(*axes)
    if not indices.is_mask:
        return Selection(indices.shape, [_within(i, shape[0]) * steps[0] for i in indices.values])
    if indices.shape != shape:
        raise IndexError(f"a mask of the shape {indices.shape} does not fit axes of the shape {shape}")
    offsets = [offset for offset, chosen in zip(Layout(shape, 0, steps).places, indices.values) if chosen]
    return Selection((len(offsets),), offsets)


def _paired(arrays: list[Selection]) -> Selection:
    """Return the offsets of one array of indices, or the sums of those of two, broadcast together."""
    if len(arrays) == 1:
        return arrays[0]
    try:
        shape = broadcast_shape(*(array.shape for array in arrays))
    except ValueError as error:
        raise IndexError(f"arrays of indices are paired, and {error}") from None
    first, second = (map(array.places.__getitem__, dense(array.shape).broadcast(shape).places) for array in arrays)
    return Selection(shape, list(map(operator.add, first, second)))


def _offsets(n: int, step: int) -> list[int]:
    return list(range(0, n * step, step)) if step else [0] * n


def _combined(origin: int, axes: list[list[int]]) -> list[int]:
    """Return origin plus each sum of one offset from every axis, with the last axis running fastest."""
    places = [origin]
    for offsets in axes:
        places = [place + offset for place in places for offset in offsets]
    return places


def inferred_shape(shape: tuple[Any, ...], size: int) -> Shape:
    """Return the shape that the arguments of reshape name, where one length may be -1."""
    lengths = tuple(map(operator.index, shape[0] if len(shape) == 1 and is_container(shape[0]) else shape))
    known = math.prod(n for n in lengths if n != -1)
    result = tuple(size // known if n == -1 and known and lengths.count(-1) == 1 else n for n in lengths)
    if math.prod(result) != size or min(result, default=0) < 0:
        raise ValueError(f"{size} entries cannot take the shape {lengths}")
    return checked_shape(result) if result else ()
