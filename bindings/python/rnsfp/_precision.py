"""The precision of a result, and the rule that keeps unchosen roundings out of more precise results.

A precision is chosen if it comes from prec=, or from mpmath, gmpy2 or SymPy set above their 53 bits.
At any other precision each operation finds out whether it rounded, so that exact numbers can mix freely.
"""

from __future__ import annotations

import enum
import math
import operator
import sys
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import NamedTuple

from ._library import MAX_PREC, check_prec
from ._numbers import Group, parts_of

DOUBLE = sys.float_info.mant_dig
_MAX_DPS = int(MAX_PREC / math.log2(10)) - 1
_DOUBLE_DIGITS = 17  # the most that repr gives a float


class History(enum.IntEnum):
    """What is known of the entries of an array. An array has the last value that applies to any entry."""

    EXACT = 0  # integers and fractions, held without error
    GIVEN = 1  # floating-point numbers from elsewhere, held without error, which their maker may have rounded
    ROUNDED = 2  # rounded here; at a chosen precision, also not known


class Precision(NamedTuple):
    """The bits of an array, whether someone chose them, and whether its entries were rounded."""

    bits: int
    chosen: bool
    history: History = History.EXACT

    @property
    def lossy(self) -> bool:
        """Whether an entry was rounded at a precision that nobody chose."""
        return self.history is History.ROUNDED and not self.chosen

    def rounded(self) -> Precision:
        """Return the precision of a result that was, or may have been, rounded."""
        return self if self.history is History.ROUNDED else Precision(self.bits, self.chosen, History.ROUNDED)

    def after(self, is_exact: Callable[[], bool]) -> Precision:
        """Return the precision of an operation's result. is_exact is called only where its answer matters."""
        return self if not self.chosen and self.history is not History.ROUNDED and is_exact() else self.rounded()

    def check_enters(self, bits: int) -> None:
        """Refuse to let these entries into a result of so many bits, if it would show digits that they have lost."""
        if self.bits < bits and self.lossy:
            raise ValueError(
                f"a number that was rounded to {self.bits} bits, which nobody chose, cannot enter a result of {bits} bits: "
                f"give prec={bits} where it is made, as in rnsfp.matrix(x, prec={bits}) or rnsfp.eye(n, prec={bits})"
            )

    def changed_to(self, bits: int) -> Precision:
        """Return the precision of these entries once they are converted to a chosen number of bits."""
        self.check_enters(bits)
        return Precision(bits, True, self.history if bits >= self.bits else History.ROUNDED)


def common(precisions: Iterable[Precision]) -> Precision:
    """Return the precision at which operands meet: the largest."""
    distinct = set(precisions)
    if len(distinct) == 1:
        return distinct.pop()
    bits, chosen, _ = max(distinct)
    for precision in distinct:
        precision.check_enters(bits)
    return Precision(bits, chosen, max(p.history for p in distinct))


def requested(prec: int | None, dps: int | None = None) -> Precision:
    """Return the precision for prec= or dps=, or else the largest of mpmath's, gmpy2's and a float's."""
    if dps is not None:
        if prec is not None:
            raise TypeError("give prec or dps, not both")
        if not 1 <= operator.index(dps) <= _MAX_DPS:
            raise ValueError(f"dps {dps} is outside 1 to {_MAX_DPS} digits")
        prec = round((dps + 1) * math.log2(10))  # as in mpmath
    if prec is not None:
        return Precision(check_prec(prec), True)
    mpmath, gmpy2 = sys.modules.get("mpmath"), sys.modules.get("gmpy2")
    bits = max(DOUBLE, mpmath.mp.prec if mpmath else 0, gmpy2.get_context().precision if gmpy2 else 0)
    return Precision(check_prec(bits), bits > DOUBLE)


def to_hold(groups: Iterable[Group], least: Precision) -> Precision:
    """Return the precision, no lower than least, that loses no bit which these numbers bring. Each group is of one type.

    If least is lossy already, only a number with a precision of its own raises it, which common then refuses.
    """
    needs = [need for group in groups for need in _needs(group)]
    if least.lossy:
        needs = [need for need in needs if need.chosen or need.history is History.GIVEN]
    bits, chosen, _ = max([least, *needs])
    if bits > MAX_PREC:
        raise ValueError(f"an entry has {bits} bits, and the limit is {MAX_PREC}: give prec= to round it")
    return Precision(bits, chosen)


def once_held(groups: Sequence[Group], precision: Precision) -> Precision:
    """Return a precision with the history that these numbers have after they are rounded to it."""
    bits, chosen, _ = precision
    rational = True
    for group in groups:
        rational = rational and group.family in ("int", "rational")
        for own in _needs(group) if group.family == "ours" else ():
            own.check_enters(bits)
    if chosen and not rational:
        return precision.rounded()
    histories = (need.history if need.bits <= bits else History.ROUNDED for group in groups for need in _needs(group))
    return Precision(bits, chosen, max(histories, default=History.EXACT))


def fits(groups: Iterable[Group], bits: int) -> bool:
    """Report whether these numbers are known to need no rounding to so many bits."""
    return all(need.bits <= bits and need.history is not History.ROUNDED for group in groups for need in _needs(group))


def _needs(group: Group) -> Iterable[Precision]:
    """Return the precisions that numbers of one type bring or need, with their history at those precisions."""
    family, numbers = group
    first = numbers[0]
    if family == "ours":
        return {x._precision for x in numbers}
    if family in ("int", "rational"):
        return {_need_of_ratio(int(x.numerator), int(x.denominator)) for x in (set(numbers) if family == "int" else numbers)}
    if family in ("text", "decimal"):
        return set(map(_need_of_text, numbers))
    # gmpy2's and SymPy's numbers state their precision. For mpmath's and python-flint's, the mantissa is all there is to go by.
    field = "precision" if hasattr(first, "precision") else "_prec"
    if family == "mpf" and hasattr(first, field):
        bits = max(map(operator.attrgetter(field), numbers))
        return [Precision(bits, bits > DOUBLE, History.GIVEN)]
    if family == "mpf":
        bits = int(max([x._mpf_[3] for x in numbers]))
    elif family == "flint":
        bits = max(parts_of(x, MAX_PREC + 1)[1] for x in numbers).bit_length()
    elif family == "ratio" and hasattr(first, "dtype"):
        bits = sys.modules["numpy"].finfo(first.dtype).nmant + 1
    elif family == "float":
        bits = DOUBLE
    else:
        return [Precision(0, False, History.ROUNDED)]
    return [Precision(bits, False, History.GIVEN)]


def _need_of_ratio(numerator: int, denominator: int) -> Precision:
    if denominator & (denominator - 1):
        return Precision(0, False, History.ROUNDED)
    return Precision(numerator.bit_length() - (numerator & -numerator).bit_length() + 1, False)


def _need_of_text(x: str | Decimal) -> Precision:
    """Return the bits that hold a decimal exactly, if it is a binary fraction, or else those that keep all its digits."""
    try:
        if isinstance(x, str) and "/" in x:
            return _need_of_ratio(*Fraction(x).as_integer_ratio())
        if isinstance(x, str) and "x" in x.lower():
            return _need_of_ratio(int(x.lower().partition("p")[0].replace(".", ""), 16), 1)
        number = Decimal(x)
    except (ValueError, ZeroDivisionError, InvalidOperation):
        return Precision(0, False, History.ROUNDED)  # the parser will name the place
    _, digits, exponent = number.as_tuple()
    if not isinstance(exponent, int):  # an infinity or NaN
        return Precision(0, False)
    bits = min(math.ceil(len(digits) * math.log2(10)) + 1, MAX_PREC) if len(digits) > _DOUBLE_DIGITS else DOUBLE
    if abs(exponent) <= 2 * bits and len(digits) <= MAX_PREC:
        exact = _need_of_ratio(*number.as_integer_ratio())
        if exact.history is History.EXACT and (exact.bits <= bits or exponent <= 0):
            return exact
    return Precision(bits, False, History.ROUNDED)
