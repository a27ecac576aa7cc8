"""The result of comparing arrays."""

from __future__ import annotations

import importlib
import operator
from collections.abc import Callable, Iterator
from typing import Any

from ._foreign import Shape, flatten, is_container, nest
from ._layout import broadcast_shape, checked_axis, dense, select


class Mask:
    """An array of bools, which never changes. It serves as an index of a Matrix or a NumPy array, and in rnsfp.where."""

    __slots__ = ("_flags", "_truth", "shape")
    __hash__ = None  # type: ignore[assignment]
    dtype = bool

    def __init__(self, flags: bytes, shape: Shape, truth: bool | None = None) -> None:
        """Take a byte of 0 or 1 for each entry, and what bool() should answer, if anything."""
        self._flags, self.shape, self._truth = flags, shape, truth

    def _spread(self, shape: Shape) -> bytes:
        return (
            self._flags if shape == self.shape else bytes(map(self._flags.__getitem__, dense(self.shape).broadcast(shape).places))
        )

    def _combined(self, op: Callable[[int, int], int], other: Any) -> Any:
        theirs = as_mask(other)
        shape = broadcast_shape(self.shape, theirs.shape)
        return Mask(bytes(map(op, self._spread(shape), theirs._spread(shape))), shape)

    def __and__(self, other: Any) -> Any:
        return self._combined(operator.and_, other)

    def __or__(self, other: Any) -> Any:
        return self._combined(operator.or_, other)

    def __xor__(self, other: Any) -> Any:
        return self._combined(operator.xor, other)

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__

    def __invert__(self) -> Any:
        return self ^ True

    def __eq__(self, other: object) -> bool:
        return self.tolist() == getattr(other, "tolist", lambda: other)()

    def _reduced(self, of: Callable[[bytes], int], axis: int | None) -> tuple[list[int], bool]:
        """Return a function of the flags along an axis, and whether that is a single result."""
        if axis is None or (checked_axis(axis, len(self.shape)) == 0 and len(self.shape) == 1):
            return [of(self._flags)], True
        rows, cols = self.shape
        lines = (self._flags[j::cols] for j in range(cols)) if axis % 2 == 0 else (self[i]._flags for i in range(rows))
        return list(map(of, lines)), False

    # NumPy's functions call the next three with out=None.

    def any(self, axis: int | None = None, out: None = None) -> Any:
        """Report whether any entry is true, in all or along an axis."""
        results, single = self._reduced(any, axis)
        return results[0] if single else Mask(bytes(results), (len(results),))

    def all(self, axis: int | None = None, out: None = None) -> Any:
        """Report whether every entry is true, in all or along an axis."""
        results, single = self._reduced(all, axis)
        return results[0] if single else Mask(bytes(results), (len(results),))

    def sum(self, axis: int | None = None, out: None = None) -> Any:
        """Return the number of true entries, or a list of those along an axis."""
        results, single = self._reduced(sum, axis)
        return results[0] if single else results

    def __bool__(self) -> bool:
        if self._truth is None and len(self._flags) != 1:
            raise ValueError("a mask is neither true nor false: use any() or all()")
        return bool(self._flags[0]) if self._truth is None else self._truth

    def __len__(self) -> int:
        return self.shape[0]

    def __getitem__(self, key: Any) -> Any:
        chosen = select(dense(self.shape), key)
        flags = bytes(map(self._flags.__getitem__, chosen.places))
        return Mask(flags, chosen.shape) if chosen.shape else bool(flags[0])

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self)))

    def tolist(self) -> list[Any]:
        """Return the entries as nested lists of bools."""
        return nest(list(map(bool, self._flags)), self.shape)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return importlib.import_module("numpy").frombuffer(self._flags, bool).reshape(self.shape).astype(dtype or bool)

    def __repr__(self) -> str:
        return f"Mask({self.tolist()})"


def as_mask(x: Any) -> Mask:
    """Return the truth of each entry of a container, or of one value."""
    if isinstance(x, Mask):
        return x
    entries, shape = flatten(x) if is_container(x) else ([x], ())
    return Mask(bytes(map(bool, entries)), shape)
