"""The containers of Python, NumPy, SciPy, SymPy, mpmath, gmpy2 and python-flint.

No library is imported until a result asks for it.
"""

from __future__ import annotations

import importlib
import sys
from collections.abc import Sequence
from fractions import Fraction
from itertools import chain, compress, product, repeat
from operator import eq, or_
from typing import Any, NamedTuple

from ._binary import NEGATIVE, Parts, special_float, to_fraction
from ._library import Handle, context, make
from ._numbers import Group, Mpf, by_type, family_of, is_complex, split, to_mpf
from ._packing import TO_NEAREST, Packed, import_entries

Shape = tuple[int, ...]

_UNSIGNED = bytes(kind & ~NEGATIVE for kind in range(256))


def stored_shape(shape: Shape) -> tuple[int, int]:
    """Return the rows and columns of the library's matrix. A vector is stored as a column."""
    rows, cols = (*shape, 1, 1)[:2]
    return rows, cols


# ---- In ----


def is_container(x: object) -> bool:
    """Report whether x holds entries, and is not one itself."""
    if type(x) is list:
        return True
    if family_of(x) != "other" or isinstance(x, (bytes, bytearray)):
        return False
    if isinstance(x, Sequence) or _is_mpmath_matrix(x) or _is_flint_matrix(x):
        return True
    return (hasattr(x, "tolist") or hasattr(x, "toarray")) and bool(getattr(x, "shape", ()))


def _is_mpmath_matrix(x: object) -> bool:
    matrices = sys.modules.get("mpmath.matrices.matrices")
    return matrices is not None and isinstance(x, matrices._matrix)


def _is_flint_matrix(x: object) -> bool:
    return hasattr(x, "nrows") and hasattr(x, "entries")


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
    if type(x) is not list:
        if _is_mpmath_matrix(x):
            return _mpmath_entries(x), (x.rows, x.cols)
        if _is_flint_matrix(x):
            return x.entries(), (x.nrows(), x.ncols())
        if hasattr(x, "tolist") and hasattr(x, "shape"):
            if len(x.shape) > 2:
                raise ValueError(f"a matrix has at most 2 dimensions, not the shape {tuple(x.shape)}")
            if 0 in x.shape:
                return [], tuple(x.shape)
            x = x.tolist()
        if not is_container(x):
            return [x], ()
    if not x or not is_container(x[0]):
        return x, (len(x),)
    rows = x
    if set(map(type, rows)) != {list} or len(set(map(len, rows))) > 1:
        rows = [row.tolist() if hasattr(row, "tolist") else row for row in x]
        for i, row in enumerate(rows):
            if not is_container(row) or len(row) != len(rows[0]):
                raise ValueError(f"row {i} does not have the {len(rows[0])} entries of row 0")
    return list(chain.from_iterable(rows)), (len(rows), len(rows[0]))


class Plane(NamedTuple):
    """The real or the imaginary parts of another library's numbers."""

    entries: Any  # row by row; a NumPy array only if it is one of doubles
    groups: list[Group]  # the entries by their type


class Source(NamedTuple):
    """A container or a number of another library, which has yet to be given a precision."""

    planes: list[Plane]
    shape: Shape

    @property
    def groups(self) -> list[Group]:
        """The real numbers of every plane, by their type."""
        return [group for plane in self.planes for group in plane.groups]

    def rounded(self, prec: int, rounding: int = TO_NEAREST) -> list[Handle]:
        """Return the planes as matrices of the library, with each entry rounded once."""
        rows, cols = stored_shape(self.shape)
        return [
            make("from_doubles", context(prec, rounding), rows, cols, entries.ctypes.data)
            if hasattr(entries, "ctypes")
            else import_entries(entries, groups, rows, cols, prec, rounding)
            for entries, groups in self.planes
        ]


def read(x: Any) -> Source:
    """Return the entries of a container or a number, with its shape as NumPy sees it."""
    if hasattr(x, "toarray"):  # scipy.sparse
        x = x.toarray()
    numpy = sys.modules.get("numpy")
    if numpy is not None and isinstance(x, numpy.ndarray):
        if x.dtype.kind in "mM":
            raise TypeError(f"an array of {x.dtype} does not hold numbers")
        if type(x) is numpy.ndarray and x.ndim in (1, 2) and x.dtype.char in "efdFD":
            parts = (x.real, x.imag) if x.dtype.kind == "c" else (x,)
            return Source([Plane(numpy.ascontiguousarray(part, dtype=float), by_type([0.0])) for part in parts], x.shape)
    entries, shape = flatten(x)
    groups = by_type(entries)
    for family, numbers in groups:
        if family == "other" and is_container(numbers[0]):
            raise ValueError("a matrix is a list of numbers, or a list of rows of numbers, with nothing nested deeper")
        if family in ("complex", "text", "ours", "formula") and any(map(is_complex, numbers)):
            return Source([Plane(plane, by_type(plane)) for plane in zip(*map(split, entries))], shape)
    return Source([Plane(entries, groups)], shape)


# ---- Out ----


def nest(entries: list[Any], shape: Shape) -> list[Any]:
    """Return a vector's entries as they are, and a matrix's as a list of rows."""
    if len(shape) == 1:
        return entries
    rows, cols = shape
    return [entries[i * cols : (i + 1) * cols] for i in range(rows)]


def fractions(entries: Sequence[Parts]) -> list[Fraction]:
    """Return a Fraction for each number."""
    return list(map(to_fraction, entries))


def _mpf_tuples(packed: Packed) -> list[Mpf]:
    integer = type(importlib.import_module("mpmath").libmp.MPZ_ONE)
    kinds, mantissas, exponents = packed.columns(integer)
    mpfs = list(zip(kinds, mantissas, exponents, map(integer.bit_length, mantissas)))
    if not all(mantissas):
        for n, mantissa in enumerate(mantissas):
            if not mantissa:
                mpfs[n] = to_mpf((kinds[n], 0, 0))
    return mpfs


def mpmath_numbers(planes: Sequence[Packed]) -> list[Any]:
    """Return an mpf or an mpc for each number, exactly."""
    mpmath, tuples = importlib.import_module("mpmath"), list(map(_mpf_tuples, planes))
    return made_mpfs(mpmath.mpf, tuples[0]) if len(planes) == 1 else list(map(mpmath.mp.make_mpc, zip(*tuples)))


def made_mpfs(mpf: type, tuples: list[Mpf]) -> list[Any]:
    """Do what mpmath's make_mpf does, with no call of Python for each number."""
    numbers: list[Any] = list(map(object.__new__, repeat(mpf, len(tuples))))
    for x, fields in zip(numbers, tuples):
        x._mpf_ = fields
    return numbers


def mpmath_matrix(planes: Sequence[Packed], rows: int, cols: int) -> Any:
    """Return an mpmath.matrix of the numbers, exactly."""
    result = importlib.import_module("mpmath").matrix(rows, cols)
    entries = zip(product(range(rows), range(cols)), mpmath_numbers(planes))
    table = _table(result)
    if table is None:
        for place, x in entries:
            result[place] = x
    else:
        # An odd mantissa's first byte is not zero, so this leaves out just the zeros.
        nonzero = [map(or_, plane.limbs[:: 8 * plane.width], plane.kinds.translate(_UNSIGNED)) for plane in planes]
        table.update(compress(entries, map(or_, *nonzero) if len(planes) == 2 else nonzero[0]))
    return result


def gmpy2_numbers(planes: Sequence[Sequence[Parts]], prec: int) -> list[Any]:
    """Return numbers of prec bits as gmpy2.mpfr or mpc, exactly, whatever the range and the traps of gmpy2's context."""
    gmpy2 = importlib.import_module("gmpy2")
    users, mpfr = gmpy2.get_context(), gmpy2.mpfr
    gmpy2.set_context(gmpy2.context(precision=prec))  # whose range is ours
    try:
        parts = [
            [
                mpfr(f"{'-' * kind}{m:x}p{exponent}", prec, 16) if m else mpfr(special_float(kind), prec)
                for kind, m, exponent in plane
            ]
            for plane in planes
        ]
        return parts[0] if len(parts) == 1 else list(map(gmpy2.mpc, *parts))
    finally:
        gmpy2.set_context(users)


def flint_numbers(planes: Sequence[Sequence[Parts]]) -> list[Any]:
    """Return an arb or an acb of radius zero for each number."""
    flint = importlib.import_module("flint")
    parts = [
        [flint.arb(flint.arf((-m if kind else m, exponent)) if m else special_float(kind)) for kind, m, exponent in p]
        for p in planes
    ]
    return parts[0] if len(parts) == 1 else list(map(flint.acb, *parts))


def flint_matrix(planes: Sequence[Sequence[Parts]], rows: int, cols: int) -> Any:
    """Return an arb_mat or an acb_mat of the numbers."""
    flint = importlib.import_module("flint")
    return (flint.arb_mat if len(planes) == 1 else flint.acb_mat)(rows, cols, flint_numbers(planes))


def sympy_number(parts: Sequence[Parts], prec: int) -> Any:
    """Return a number of prec bits in SymPy's Floats, exactly."""
    sympy = importlib.import_module("sympy")
    real, *imag = (sympy.Float(to_mpf(x) if x[1] else special_float(x[0]), precision=prec) for x in parts)
    return real + imag[0] * sympy.I if imag else real
