"""The containers of Python, NumPy, SciPy, SymPy and mpmath. No library is imported until a result asks for it."""

from __future__ import annotations

import importlib
import sys
from collections.abc import Sequence
from itertools import chain, compress, product, repeat
from operator import eq, or_
from typing import Any, NamedTuple

from ._library import Handle, context, make
from ._numbers import NEGATIVE, Mpf, Parts, refuse_complex, special_float, to_mpf
from ._packing import Packed, by_type, import_entries

Shape = tuple[int, ...]

_UNSIGNED = bytes(kind & ~NEGATIVE for kind in range(256))


def stored_shape(shape: Shape) -> tuple[int, int]:
    """Return the rows and columns of the library's matrix. A vector is stored as a column."""
    rows, cols = (*shape, 1, 1)[:2]
    return rows, cols


def is_container(x: object) -> bool:
    """Report whether x holds entries, and is not one itself."""
    if isinstance(x, (str, bytes, bytearray)):
        return False
    if isinstance(x, Sequence) or _is_mpmath_matrix(x):
        return True
    return (hasattr(x, "tolist") or hasattr(x, "toarray")) and bool(getattr(x, "shape", ()))


def _is_mpmath_matrix(x: object) -> bool:
    matrices = sys.modules.get("mpmath.matrices.matrices")
    return matrices is not None and isinstance(x, matrices._matrix)


def _table(x: Any) -> dict[tuple[int, int], Any] | None:
    """Return the dict in which an mpmath matrix keeps the entries that are not zero.

    It is private, but indexing the matrix costs more than all the rest of a product.
    """
    table = getattr(x, "_data", getattr(x, "_matrix__data", None))
    return table if isinstance(table, dict) else None


def _mpmath_entries(x: Any) -> list[Any]:
    table, rows, cols = _table(x), range(x.rows), range(x.cols)
    if table is None:
        return [x[place] for place in product(rows, cols)]
    # Most were filled row by row, and checking that costs less than looking each entry up.
    if len(table) == x.rows * x.cols and all(map(eq, table, product(rows, cols))):
        return list(table.values())
    return list(map(table.get, product(rows, cols), repeat(x.ctx.zero)))


def flatten(x: Any) -> tuple[Sequence[Any], Shape]:
    """Return the entries of a container or a number, row by row, and its shape as NumPy sees it."""
    if _is_mpmath_matrix(x):
        return _mpmath_entries(x), (x.rows, x.cols)
    if hasattr(x, "tolist") and hasattr(x, "shape"):
        if len(x.shape) > 2:
            raise ValueError(f"a matrix has at most 2 dimensions, not the shape {tuple(x.shape)}")
        if 0 in x.shape:
            return [], tuple(x.shape)
        x = x.tolist()
    if not is_container(x):
        return [x], ()
    if not x or not is_container(x[0]):
        return _numbers_only(x), (len(x),)
    rows = [row.tolist() if hasattr(row, "tolist") else row for row in x]
    for i, row in enumerate(rows):
        if not is_container(row) or len(row) != len(rows[0]):
            raise ValueError(f"row {i} does not have the {len(rows[0])} entries of row 0")
    return _numbers_only(list(chain.from_iterable(rows))), (len(rows), len(rows[0]))


def _numbers_only(entries: Sequence[Any]) -> Sequence[Any]:
    if not {list, tuple}.isdisjoint(map(type, entries)):
        raise ValueError("a matrix is a list of numbers, or a list of rows of numbers, with nothing nested deeper")
    return entries


class Source(NamedTuple):
    """A container or a number of another library, which has yet to be given a precision."""

    entries: Any  # row by row; a NumPy array only if it holds floats of at most 64 bits
    groups: list[Sequence[Any]]  # the entries by their type
    shape: Shape

    def rounded(self, prec: int) -> Handle:
        """Return the matrix of the entries, each rounded once."""
        if hasattr(self.entries, "ctypes"):
            return make("from_doubles", context(prec), *stored_shape(self.shape), self.entries.ctypes.data)
        return import_entries(self.entries, [group[0] for group in self.groups], *stored_shape(self.shape), prec)


def read(x: Any) -> Source:
    """Return the entries of a container or a number, with its shape as NumPy sees it."""
    if hasattr(x, "toarray"):  # scipy.sparse
        x = x.toarray()
    numpy = sys.modules.get("numpy")
    if numpy is not None and isinstance(x, numpy.ndarray):
        if x.dtype.kind == "c":
            raise refuse_complex(f"an array of {x.dtype}")
        if x.dtype.kind in "mM":
            raise TypeError(f"an array of {x.dtype} does not hold numbers")
        if type(x) is numpy.ndarray and x.ndim <= 2 and x.dtype.kind == "f" and x.itemsize <= 8:
            return Source(numpy.ascontiguousarray(x, dtype=float), [[0.0]], x.shape)
    entries, shape = flatten(x)
    return Source(entries, by_type(entries), shape)


def nest(entries: list[Any], shape: Shape) -> list[Any]:
    """Return a vector's entries as they are, and a matrix's as a list of rows."""
    if len(shape) == 1:
        return entries
    rows, cols = shape
    return [entries[i * cols : (i + 1) * cols] for i in range(rows)]


def mpmath_numbers(packed: Packed) -> list[Any]:
    """Return an mpmath.mpf for each number, exactly."""
    mpmath = importlib.import_module("mpmath")
    integer = type(mpmath.libmp.MPZ_ONE)
    kinds, mantissas, exponents = packed.columns(integer)
    mpfs = list(zip(kinds, mantissas, exponents, map(integer.bit_length, mantissas)))
    if not all(mantissas):
        for n, mantissa in enumerate(mantissas):
            if not mantissa:
                mpfs[n] = to_mpf(kinds[n], 0, 0)
    return made_mpfs(mpmath.mpf, mpfs)


def made_mpfs(mpf: type, tuples: list[Mpf]) -> list[Any]:
    """Do what mpmath's make_mpf does, with no call of Python for each number."""
    numbers: list[Any] = list(map(object.__new__, repeat(mpf, len(tuples))))
    for x, fields in zip(numbers, tuples):
        x._mpf_ = fields
    return numbers


def mpmath_matrix(packed: Packed, rows: int, cols: int) -> Any:
    """Return an mpmath.matrix of the numbers, exactly."""
    result = importlib.import_module("mpmath").matrix(rows, cols)
    entries = zip(product(range(rows), range(cols)), mpmath_numbers(packed))
    table = _table(result)
    if table is None:
        for place, x in entries:
            result[place] = x
    else:
        # An odd mantissa's first byte is not zero, so this leaves out just the zeros.
        table.update(compress(entries, map(or_, packed.limbs[:: 8 * packed.width], packed.kinds.translate(_UNSIGNED))))
    return result


def gmpy2_numbers(entries: Sequence[Parts], prec: int) -> list[Any]:
    """Return numbers of prec bits as gmpy2.mpfr, exactly, whatever the range and the traps of gmpy2's context."""
    gmpy2 = importlib.import_module("gmpy2")
    users = gmpy2.get_context()
    gmpy2.set_context(gmpy2.context())  # whose range is ours
    try:
        return [
            gmpy2.mpfr(f"{'-' * kind}{mantissa:x}p{exponent}", prec, 16) if mantissa else gmpy2.mpfr(special_float(kind), prec)
            for kind, mantissa, exponent in entries
        ]
    finally:
        gmpy2.set_context(users)


def sympy_number(x: Parts, prec: int) -> Any:
    """Return a number of prec bits as a sympy.Float, exactly."""
    sympy = importlib.import_module("sympy")
    return sympy.Float(to_mpf(*x) if x[1] else special_float(x[0]), precision=prec)
