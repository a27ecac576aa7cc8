"""Many real numbers into a matrix and out of it, in one call of the library each way.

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

from ._binary import ZERO, Parts
from ._library import Handle, call, context, library, make
from ._numbers import Group, parts_of, special_kind

TO_NEAREST, TO_ZERO, AWAY_FROM_ZERO, TO_ODD = 0, 2, 3, 6  # of rnsfp_rounding

_LITTLE: Literal["little"] = "little"
_ODD = 1  # an rnsfp_alignment
_FAR_EXPONENT = 2**62  # outside the library's range, and inside an int64_t


class Packed(NamedTuple):
    """The arrays of rnsfp_from_limbs, which are little-endian wherever the library runs."""

    kinds: bytes
    exponents: bytes
    limbs: bytes
    width: int

    def to_handle(self, rows: int, cols: int, prec: int, rounding: int = TO_NEAREST) -> Handle:
        """Return the matrix of these rows·cols numbers, each rounded once."""
        return make("from_limbs", context(prec, rounding), rows, cols, *self)

    def columns(self, integer: type[int] = int) -> tuple[bytes, list[int], list[int]]:
        """Return the kinds, the mantissas as that type of integer, and the exponents."""
        chunks = struct.Struct(f"{8 * self.width}s" * len(self.kinds)).unpack(self.limbs)
        if hasattr(integer, "from_bytes"):
            mantissas = map(integer.from_bytes, chunks, repeat(_LITTLE))
        else:  # gmpy2 before 2.2
            mantissas = map(integer, map(int.from_bytes, chunks, repeat(_LITTLE)))
        return self.kinds, list(mantissas), memoryview(self.exponents).cast("q").tolist()

    def parts(self) -> list[Parts]:
        """Return the numbers one by one."""
        return list(zip(*self.columns()))


def width_of(bits: int) -> int:
    """Return the limbs that hold so many bits."""
    return max(-(-bits // 64), 1)


def export(handle: Handle, count: int, prec: int) -> Packed:
    """Return the elements of a matrix exactly, with odd mantissas."""
    width = width_of(prec)
    kinds, exponents, limbs = (ctypes.c_char * count)(), (ctypes.c_char * (8 * count))(), (ctypes.c_char * (8 * width * count))()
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


def pack(numbers: Sequence[Parts], bits: int = 0) -> Packed:
    """Return numbers in limbs for so many bits, or for as many as the longest has."""
    kinds, mantissas, exponents = zip(*numbers) if numbers else ((), (), ())
    if exponents and not -_FAR_EXPONENT < min(exponents) <= max(exponents) < _FAR_EXPONENT:
        exponents = tuple(min(max(e, -_FAR_EXPONENT), _FAR_EXPONENT) for e in exponents)
    return _pack(kinds, mantissas, exponents, bits or max(mantissas, default=0).bit_length())


def import_entries(entries: Sequence[Any], groups: Sequence[Group], rows: int, cols: int, prec: int, rounding: int) -> Handle:
    """Return the matrix of these real entries, row by row, each rounded once. groups has them by type."""
    families = {group.family for group in groups}
    if families <= {"float"}:
        return make("from_doubles", context(prec, rounding), rows, cols, struct.pack(f"{len(entries)}d", *entries))
    if families == {"mpf"} and (packed := _pack_mpfs(entries, prec)) is not None:
        return packed.to_handle(rows, cols, prec, rounding)
    if families.isdisjoint(("text", "decimal")):
        try:
            converted = {type(group.numbers[0]): iter(_converted(group, prec + 2)) for group in groups}
        except (TypeError, ValueError):
            pass  # the loop below names the place
        else:
            return pack(list(map(next, map(converted.__getitem__, map(type, entries))))).to_handle(rows, cols, prec, rounding)

    # Decimal text goes to the library, whose time does not grow with the exponent.
    parts: list[Parts] = []
    texts: dict[int, bytes] = {}
    for n, x in enumerate(entries):
        try:
            if isinstance(x, Decimal) or (isinstance(x, str) and "/" not in x):
                texts[n] = _text_of(x)
                parts.append(ZERO)
            else:
                parts.append(parts_of(Fraction(x) if isinstance(x, str) else x, prec + 2))
        except (TypeError, ValueError, ZeroDivisionError) as error:
            exception = TypeError if isinstance(error, TypeError) else ValueError
            raise exception(f"element {divmod(n, cols)}: {error}") from None
    every = (ctypes.c_char_p * len(entries))(*(texts.get(n, b"0") for n in range(len(entries))))
    parsed = make("from_strings", context(prec, rounding), rows, cols, every)
    if len(texts) == len(entries):
        return parsed
    read = export(parsed, len(entries), prec).parts()
    for n in texts:
        parts[n] = read[n]
    return pack(parts).to_handle(rows, cols, prec, rounding)


def _converted(group: Group, bits: int) -> list[Parts]:
    """Return what parts_of gives for numbers of one type, by a shorter way for the common ones."""
    family, numbers = group
    if family == "int":
        known = {x: parts_of(x, bits) for x in set(numbers)}
        return list(map(known.__getitem__, numbers))
    return [x._real for x in numbers] if family == "ours" else [parts_of(x, bits) for x in numbers]


def _text_of(x: str | Decimal) -> bytes:
    text = "nan" if isinstance(x, Decimal) and x.is_nan() else str(x).strip()
    if "\0" in text:
        raise ValueError(f"{text!r} is no number")
    return text.encode()


def _pack(kinds: Sequence[int], mantissas: Sequence[int], exponents: Sequence[int], bits: int) -> Packed:
    width = width_of(bits)
    try:
        limbs = b"".join(map(type(mantissas[0] if mantissas else 0).to_bytes, mantissas, repeat(8 * width), repeat(_LITTLE)))
    except (AttributeError, TypeError):  # integers of several types, or those of gmpy2 before 2.2
        limbs = b"".join(map(int.to_bytes, map(int, mantissas), repeat(8 * width), repeat(_LITTLE)))
    return Packed(bytes(kinds), struct.pack(f"{len(exponents)}q", *exponents), limbs, width)


def _pack_mpfs(entries: Sequence[Any], prec: int) -> Packed | None:
    """Pack numbers that all have _mpf_, or return None if one has far too many bits or a wild exponent."""
    fields: list[int] = []
    last: object = None
    mpf: tuple[int, ...] = ()
    for x in entries:
        if x is not last:  # the zeros of a sparse matrix are mostly one object
            last, mpf = x, x._mpf_
            if not mpf[1]:
                mpf = special_kind(x), mpf[1], 0, 0
        fields += mpf
    kinds, mantissas, exponents, lengths = fields[::4], fields[1::4], fields[2::4], fields[3::4]
    bits = int(max(lengths))
    try:
        return _pack(kinds, mantissas, exponents, bits) if bits <= 2 * prec + 256 else None
    except (struct.error, OverflowError):
        return None
