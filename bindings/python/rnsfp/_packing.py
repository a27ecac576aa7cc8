"""Many numbers into a matrix and out of it, in one call of the library each way.

A number costs a few hundred nanoseconds here, so the loops are left to map where it can run them.
"""

from __future__ import annotations

import ctypes
import struct
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import repeat
from typing import Any, Literal, NamedTuple

from ._library import Handle, call, context, library, make
from ._numbers import Parts, parts_of, refuse_complex

_LITTLE: Literal["little"] = "little"
_ODD = 1  # an rnsfp_alignment
_FAR_EXPONENT = 2**62  # outside the library's range, and inside an int64_t


class Packed(NamedTuple):
    """The arrays of rnsfp_from_limbs, which are little-endian wherever the library runs."""

    kinds: bytes
    exponents: bytes
    limbs: bytes
    width: int

    def to_handle(self, rows: int, cols: int, prec: int) -> Handle:
        """Return the matrix of these numbers, each rounded once."""
        count = rows * cols
        if (len(self.kinds), len(self.exponents), len(self.limbs)) != (count, 8 * count, 8 * self.width * count):
            raise ValueError(f"the data do not fit a {rows}×{cols} matrix")
        return make("from_limbs", context(prec), rows, cols, *self)

    def columns(self, integer: type[int] = int) -> tuple[bytes, list[int], list[int]]:
        """Return the kinds, the mantissas as that type of integer, and the exponents."""
        chunks = struct.Struct(f"{8 * self.width}s" * len(self.kinds)).unpack(self.limbs)
        if hasattr(integer, "from_bytes"):
            mantissas = map(integer.from_bytes, chunks, repeat(_LITTLE))
        else:  # gmpy2 before 2.2
            mantissas = map(integer, map(int.from_bytes, chunks, repeat(_LITTLE)))
        return self.kinds, list(mantissas), memoryview(self.exponents).cast("q").tolist()


def export(handle: Handle, count: int, prec: int) -> Packed:
    """Return the elements of a matrix exactly, with odd mantissas."""
    width = -(-prec // 64)
    kinds, exponents, limbs = (ctypes.create_string_buffer(size * count) for size in (1, 8, 8 * width))
    call("to_limbs", kinds, exponents, limbs, width, handle, _ODD)
    return Packed(kinds.raw, exponents.raw, limbs.raw, width)


def export_strings(handle: Handle, count: int, form: str, digits: int) -> list[str]:
    """Return the elements of a matrix as rnsfp_to_strings writes them, with Python's inf and nan."""
    texts = ctypes.POINTER(ctypes.c_char_p)()
    call("to_strings", ctypes.byref(texts), handle, form.encode(), min(digits, 2**31 - 1))
    try:
        return [texts[n].decode().lower().lstrip("+") for n in range(count)]
    finally:
        library().rnsfp_strings_free(texts)


def by_type(entries: Sequence[Any]) -> list[Sequence[Any]]:
    """Return the entries in groups of one type."""
    types = set(map(type, entries))
    return [entries] if len(types) == 1 else [[x for x in entries if type(x) is t] for t in types]


def import_entries(entries: Sequence[Any], samples: Sequence[Any], rows: int, cols: int, prec: int) -> Handle:
    """Return the matrix of these entries, row by row, each rounded once. samples has an entry of each type."""
    if all(type(x) is float for x in samples):
        return make("from_doubles", context(prec), rows, cols, struct.pack(f"{len(entries)}d", *entries))
    if all(hasattr(x, "_mpf_") and not hasattr(x, "func") for x in samples):  # mpmath's constants have a func
        packed = _pack_mpfs(entries, prec)
        if packed is not None:
            return packed.to_handle(rows, cols, prec)

    # Decimal text goes to the library, whose time does not grow with the exponent.
    parts: list[Parts] = []
    texts: dict[int, bytes] = {}
    for n, x in enumerate(entries):
        try:
            if isinstance(x, Decimal) or (isinstance(x, str) and "/" not in x):
                texts[n] = _text_of(x)
                parts.append((0, 0, 0))
            else:
                parts.append(parts_of(Fraction(x) if isinstance(x, str) else x, prec + 2))
        except (TypeError, ValueError, ZeroDivisionError) as error:
            exception = TypeError if isinstance(error, TypeError) else ValueError
            raise exception(f"element {divmod(n, cols)}: {error}") from None
    if texts:
        every = (ctypes.c_char_p * len(entries))(*(texts.get(n, b"0") for n in range(len(entries))))
        parsed = make("from_strings", context(prec), rows, cols, every)
        if len(texts) == len(entries):
            return parsed
        read = list(zip(*export(parsed, len(entries), prec).columns()))
        for n in texts:
            parts[n] = read[n]
    kinds, mantissas, exponents = zip(*parts)
    clamped = [min(max(e, -_FAR_EXPONENT), _FAR_EXPONENT) for e in exponents]
    return _pack(kinds, mantissas, clamped, max(map(int.bit_length, mantissas))).to_handle(rows, cols, prec)


def _text_of(x: str | Decimal) -> bytes:
    text = "nan" if isinstance(x, Decimal) and x.is_nan() else str(x).strip()
    if "\0" in text:
        raise ValueError(f"{text!r} is no number")
    if text.rstrip(")").endswith("j"):
        raise refuse_complex(repr(text))
    return text.encode()


def _pack(kinds: Sequence[int], mantissas: Sequence[int], exponents: Sequence[int], bits: int) -> Packed:
    width = max(-(-bits // 64), 1)
    try:
        limbs = b"".join(map(type(mantissas[0]).to_bytes, mantissas, repeat(8 * width), repeat(_LITTLE)))
    except (AttributeError, TypeError):  # integers of several types, or those of gmpy2 before 2.2
        limbs = b"".join(map(int.to_bytes, map(int, mantissas), repeat(8 * width), repeat(_LITTLE)))
    return Packed(bytes(kinds), struct.pack(f"{len(exponents)}q", *exponents), limbs, width)


def _pack_mpfs(entries: Sequence[Any], prec: int) -> Packed | None:
    """Pack numbers that all have _mpf_, or return None if one has far too many bits or a wild exponent."""
    fields: list[int] = []
    for x in entries:
        fields += x._mpf_
    kinds, mantissas, exponents, lengths = (fields[n::4] for n in range(4))
    if not all(mantissas):
        for n, mantissa in enumerate(mantissas):
            if not mantissa:
                kinds[n], _, exponents[n] = parts_of(entries[n], prec)
    bits = int(max(lengths))
    try:
        return _pack(kinds, mantissas, exponents, bits) if bits <= 2 * prec + 256 else None
    except (struct.error, OverflowError):
        return None
