"""Sums and extremes, of all entries or along an axis. The names hide Python's built-in ones, as NumPy's do."""

from __future__ import annotations

from ctypes import c_int64
from typing import Any

from . import _matrix, _operations
from ._foreign import Shape
from ._layout import checked_axis
from ._library import call, context, make


def _columns(x: Any, axis: int | None, keepdims: bool) -> tuple[_matrix.Matrix, Shape]:
    """Return a matrix whose columns are the runs to reduce, and the shape of the result."""
    (a,) = _operations.operands(x)
    axes = range(a.ndim) if axis is None else [checked_axis(axis, a.ndim)]
    shape = tuple(1 if k in axes else n for k, n in enumerate(a.shape) if keepdims or k not in axes)
    m = a if isinstance(a, _matrix.Matrix) else _matrix.matrix_of(a._planes(), (1,), a._precision)
    return m.reshape(m.size, 1) if len(axes) == a.ndim else m.T if axes[0] else m, shape


def _shaped(results: Any, shape: Shape) -> Any:
    return results if results.shape == shape else results.reshape(shape)


def sum(x: Any, axis: int | None = None, *, keepdims: bool = False) -> Any:
    """Return the exact sum of the entries, or of those along an axis, rounded once."""
    columns, shape = _columns(x, axis, keepdims)
    ones = _matrix.matrix_of([make("identity", context(columns.prec), 1, 1)], (1,), columns._precision)
    return _shaped(ones._view(ones._layout.broadcast(columns.shape[:1])) @ columns, shape)


def mean(x: Any, axis: int | None = None, *, keepdims: bool = False) -> Any:
    """Return the rounded sum, divided by the count."""
    columns, shape = _columns(x, axis, keepdims)
    return _shaped(sum(columns, 0) / len(columns), shape)


def _extreme_rows(columns: _matrix.Matrix, largest: bool) -> list[int]:
    columns._check_real("a maximum or a minimum")
    rows, cols = columns.shape
    if not rows:
        raise ValueError("there is no maximum or minimum of no entries")
    found = (c_int64 * cols)()
    call("extremes", found, columns._handle, largest)
    return list(found)


def _extreme(x: Any, axis: int | None, keepdims: bool, largest: bool) -> Any:
    columns, shape = _columns(x, axis, keepdims)
    return _shaped(columns[_extreme_rows(columns, largest), range(columns.shape[1])], shape)


def max(x: Any, axis: int | None = None, *, keepdims: bool = False) -> Any:
    """Return the largest entry, or those along an axis. A NaN counts as the largest."""
    return _extreme(x, axis, keepdims, largest=True)


def min(x: Any, axis: int | None = None, *, keepdims: bool = False) -> Any:
    """Return the least entry, or those along an axis. A NaN counts as the least."""
    return _extreme(x, axis, keepdims, largest=False)


def _index_of_extreme(x: Any, axis: int | None, largest: bool) -> Any:
    columns, shape = _columns(x, axis, keepdims=False)
    rows = _extreme_rows(columns, largest)
    return rows if shape else rows[0]


def argmax(x: Any, axis: int | None = None) -> Any:
    """Return the index of the first largest entry, counting row by row, or a list of those along an axis."""
    return _index_of_extreme(x, axis, largest=True)


def argmin(x: Any, axis: int | None = None) -> Any:
    """Return the index of the first least entry, counting row by row, or a list of those along an axis."""
    return _index_of_extreme(x, axis, largest=False)
