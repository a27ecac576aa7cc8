"""Matrices put together from the entries of others, with NumPy's names and shapes."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Sequence
from typing import Any

from . import _reductions
from ._array import Array
from ._create import blank
from ._layout import NO_MASK_FROM_EQUALS, Layout, Selection, broadcast_shape, checked_axis, dense
from ._mask import as_mask
from ._matrix import Matrix, matrix_of
from ._operations import operands
from ._precision import common


def at_least(a: Array, ndim: int) -> Matrix:
    """Return an array with leading axes of length 1, up to one or two dimensions."""
    m = a if isinstance(a, Matrix) else matrix_of(a._planes(), (1,), a._precision)
    padded: Matrix = m[None] if m.ndim < ndim else m
    return padded


def _blank_for(shape: tuple[int, ...], arrays: Sequence[Array]) -> Matrix:
    return blank(shape, common(a._precision for a in arrays), any(a.is_complex for a in arrays))


def concatenate(arrays: Iterable[Any], axis: int = 0) -> Matrix:
    """Join vectors, or matrices along an axis."""
    blocks = operands(*arrays)
    if not blocks or not blocks[0].shape:
        raise ValueError("there must be at least one vector or matrix to join")
    axis, first = checked_axis(axis, blocks[0].ndim), blocks[0].shape
    for n, a in enumerate(blocks):
        if a.ndim != len(first) or a.shape[:axis] + a.shape[axis + 1 :] != first[:axis] + first[axis + 1 :]:
            raise ValueError(f"array {n} has the shape {a.shape}, which cannot be joined to {first} along axis {axis}")
    result, start = _blank_for((*first[:axis], sum(a.shape[axis] for a in blocks), *first[axis + 1 :]), blocks), 0
    for a in blocks:
        result[(slice(None),) * axis + (slice(start, start + a.shape[axis]),)] = a
        start += a.shape[axis]
    return result


def hstack(arrays: Iterable[Any]) -> Matrix:
    """Join matrices side by side, or vectors and numbers end to end."""
    blocks = [at_least(a, 1) for a in operands(*arrays)]
    return concatenate(blocks, -1)


def vstack(arrays: Iterable[Any]) -> Matrix:
    """Join matrices one above another. A vector is a row."""
    return concatenate(at_least(a, 2) for a in operands(*arrays))


def column_stack(arrays: Iterable[Any]) -> Matrix:
    """Join matrices side by side. A vector is a column."""
    return concatenate((at_least(a, 2) if a.ndim == 2 else at_least(a, 2).T for a in operands(*arrays)), 1)


def block(arrays: Any) -> Matrix:
    """Return the matrix of a list of rows of blocks, or of one row of them. A block is an array or a number."""
    if not isinstance(arrays, list):
        raise TypeError(f"the blocks come in a list, or a list of lists, not a {type(arrays).__name__}")
    nested = bool(arrays) and isinstance(arrays[0], list)
    rows = arrays if nested else [arrays]
    if not all(isinstance(row, list) and row and not any(isinstance(x, (list, tuple)) for x in row) for row in rows):
        raise ValueError("the blocks must be a list of arrays, or a list of such lists, and no list may be empty")
    blocks = operands(*(x for row in rows for x in row))
    ndim, rest = max(1 + nested, *(a.ndim for a in blocks)), iter(blocks)
    joined = [concatenate([at_least(next(rest), ndim) for _ in row], -1) for row in rows]
    return concatenate(joined) if len(joined) > 1 else joined[0]


def where(condition: Any, x: Any, y: Any) -> Any:
    """Return the entries of x where the condition is true, and those of y elsewhere. All three are broadcast together."""
    mask, (a, b) = as_mask(condition), operands(x, y)
    if type(condition) is bool and (isinstance(x, Matrix) or isinstance(y, Matrix)):
        raise TypeError(f"the condition is one bool for whole matrices: {NO_MASK_FROM_EQUALS}")
    shape = broadcast_shape(mask.shape, a.shape, b.shape)
    result, chosen = _blank_for(shape or (1,), (a, b)), at_least(a, 1)
    result[...] = b
    flags = mask._spread(shape)
    sources, targets = (
        Selection((sum(flags),), [place for place, flag in zip(layout.places, flags) if flag])
        for layout in (chosen._layout.broadcast(result.shape), dense(result.shape))
    )
    result._assign(targets, chosen._selected(sources))
    return result if shape else result[0]


def _diagonal(a: Matrix, k: int) -> Matrix:
    (rows, cols), origin, (down, across) = a._layout
    i, j = max(-operator.index(k), 0), max(k, 0)
    length = max(min(rows - i, cols - j), 0)
    return a._view(Layout((length,), origin + i * down + j * across if length else 0, (down + across,)))


def diag(x: Any, k: int = 0) -> Matrix:
    """Return a matrix's diagonal, which is a view, or the diagonal matrix of a vector. k counts diagonals above the main one."""
    (a,) = operands(x)
    if not isinstance(a, Matrix):
        raise ValueError("diag needs a vector or a matrix")
    if a.ndim == 2:
        return _diagonal(a, k)
    result = _blank_for((len(a) + abs(operator.index(k)),) * 2, [a])
    _diagonal(result, k)[:] = a
    return result


def two_dimensional(x: Any, job: str, square: bool = False) -> Matrix:
    """Return an operand as a matrix, or refuse it."""
    (a,) = operands(x)
    if not isinstance(a, Matrix) or a.ndim != 2 or (square and a.shape[0] != a.shape[1]):
        raise ValueError(f"{job} needs a {'square ' * square}matrix, not the shape {a.shape}")
    return a


def trace(x: Any, offset: int = 0) -> Any:
    """Return the exact sum of a diagonal, rounded once."""
    return _reductions.sum(_diagonal(two_dimensional(x, "trace"), offset))


def tril(x: Any, k: int = 0) -> Matrix:
    """Return a matrix with zeros above its diagonal number k."""
    a = two_dimensional(x, "a triangle").copy()
    rows, cols = a.shape
    above = [place for i in range(rows) for place in range(i * cols + max(i + k + 1, 0), (i + 1) * cols)]
    a._assign(Selection((len(above),), above), 0)
    return a


def triu(x: Any, k: int = 0) -> Matrix:
    """Return a matrix with zeros below its diagonal number k."""
    return tril(two_dimensional(x, "a triangle").T, -k).T


def outer(x: Any, y: Any) -> Matrix:
    """Return the matrix of each entry of x times each entry of y."""
    a, b = (at_least(m, 1).ravel() for m in operands(x, y))
    result: Matrix = a[:, None] * b
    return result


def kron(x: Any, y: Any) -> Any:
    """Return the Kronecker product."""
    arrays = operands(x, y)
    a, b = (at_least(m, 2) for m in arrays)
    (m, n), (p, q) = a.shape, b.shape
    rows, cols = range(m * p), range(n * q)
    result = a[[i // p for i in rows]][:, [j // q for j in cols]] * b[[i % p for i in rows]][:, [j % q for j in cols]]
    return result[(0,) * (2 - max(array.ndim for array in arrays))]
