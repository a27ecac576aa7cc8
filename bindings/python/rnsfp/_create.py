"""Ways to make a matrix."""

from __future__ import annotations

import operator
from collections.abc import Iterator, Sequence
from typing import Any

from ._array import Array, Matrix, from_source, operands
from ._foreign import Shape, read, stored_shape
from ._library import MAX_DIMENSION, check_prec, context, make
from ._packing import Packed
from ._precision import requested


def matrix(x: Any, prec: int | None = None) -> Matrix:
    """Return x as a matrix of prec bits, with each entry rounded once to nearest.

    x is nested lists, a Matrix, or a matrix of NumPy, SciPy, SymPy or mpmath. The result has
    two dimensions: a flat list or a vector is a column. An entry is an int, float, str,
    Fraction or Decimal, a number of SymPy, or anything with _mpf_.

    A missing prec is that of x if x is a Matrix. Otherwise it is the largest of the entries'
    own precisions, mpmath's, gmpy2's and 53, and more if an integer needs it.
    """
    x = list(x) if isinstance(x, Iterator) else x
    if prec is None:
        (a,) = operands(x)
    elif isinstance(x, Array):
        precision = x._precision.changed_to(check_prec(prec))
        a = x._of(
            x._handle if precision.bits == x.prec else make("convert", context(precision.bits), x._handle), x.shape, precision
        )
    else:
        a = from_source(read(x), requested(prec))
    if not a.shape:
        raise TypeError(f"a matrix is made of lists or an array, not of one {type(x).__name__}; see also rnsfp.zeros")
    return Matrix._of(a._handle, stored_shape(a.shape), a._precision)


def zeros(shape: int | Sequence[int], *, prec: int | None = None) -> Matrix:
    """Return a matrix of zeros for the shape (rows, columns), or a vector for a length."""
    return _filled("zeros", tuple(shape) if isinstance(shape, Sequence) else (shape,), prec)


def eye(rows: int, cols: int | None = None, *, prec: int | None = None) -> Matrix:
    """Return a matrix with ones on its diagonal."""
    return _filled("identity", (rows, rows if cols is None else cols), prec)


def _filled(name: str, shape: Shape, prec: int | None) -> Matrix:
    shape, precision = tuple(map(operator.index, shape)), requested(prec)
    if len(shape) not in (1, 2) or not all(0 <= n <= MAX_DIMENSION for n in shape):
        raise ValueError(f"a shape is one or two dimensions from 0 to {MAX_DIMENSION}, not {shape}")
    return Matrix._of(make(name, context(precision.bits), *stored_shape(shape)), shape, precision)


def diag(x: Any) -> Matrix:
    """Return the diagonal of a matrix as a vector, or the diagonal matrix of a vector."""
    (a,) = operands(x)
    if a.ndim == 0:
        raise ValueError("diag needs a vector or a matrix")
    return Matrix._of(make("diagonal", a._handle), (min(a.shape),), a._precision) if a.ndim == 2 else _diagonal_matrix(a)


def _diagonal_matrix(vector: Array) -> Matrix:
    n, packed = vector.size, vector._packed()

    def spread(data: bytes, size: int) -> bytes:
        return bytes(n * size).join(data[i * size : (i + 1) * size] for i in range(n))

    square = Packed(spread(packed.kinds, 1), spread(packed.exponents, 8), spread(packed.limbs, 8 * packed.width), packed.width)
    return Matrix._of(square.to_handle(n, n, vector.prec), (n, n), vector._precision)
