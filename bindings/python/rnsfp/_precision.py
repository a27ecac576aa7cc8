"""The precision of a result, and the rule that keeps unchosen roundings out of more precise results.

A precision is chosen if it comes from prec=, or from mpmath, gmpy2 or SymPy set above their 53 bits.
At any other precision each operation finds out whether it rounded, so that exact numbers can mix freely.
"""

from __future__ import annotations

import enum
import math
import numbers
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from decimal import Decimal, InvalidOperation
from fractions import Fraction
from typing import Any, NamedTuple

from ._library import MAX_PREC, check_prec
from ._numbers import is_formula

DOUBLE = sys.float_info.mant_dig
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
    bits, chosen, _ = max(distinct)
    for precision in distinct:
        precision.check_enters(bits)
    return Precision(bits, chosen, max(p.history for p in distinct))


def requested(prec: int | None) -> Precision:
    """Return the precision for prec=, or else the largest of mpmath's, gmpy2's and a float's."""
    if prec is not None:
        return Precision(check_prec(prec), True)
    mpmath, gmpy2 = sys.modules.get("mpmath"), sys.modules.get("gmpy2")
    bits = max(DOUBLE, mpmath.mp.prec if mpmath else 0, gmpy2.get_context().precision if gmpy2 else 0)
    return Precision(check_prec(bits), bits > DOUBLE)


def to_hold(groups: Iterable[Sequence[Any]], least: Precision) -> Precision:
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


def once_held(groups: Sequence[Sequence[Any]], precision: Precision) -> Precision:
    """Return a precision with the history that these numbers have after they are rounded to it."""
    bits, chosen, _ = precision
    ours = [group for group in groups if hasattr(group[0], "_precision")]
    for own in {x._precision for group in ours for x in group}:
        own.check_enters(bits)
    if chosen and not all(isinstance(group[0], numbers.Rational) for group in groups):
        return precision.rounded()
    histories = (need.history if need.bits <= bits else History.ROUNDED for group in groups for need in _needs(group))
    return Precision(bits, chosen, max(histories, default=History.EXACT))


def _needs(group: Sequence[Any]) -> Iterator[Precision]:
    """Yield the precisions that numbers of one type bring or need, and their history at those precisions."""
    first = group[0]
    if hasattr(first, "_precision"):
        yield from {x._precision for x in group}
    elif isinstance(first, float):
        yield Precision(DOUBLE, False, History.GIVEN)
    elif isinstance(first, numbers.Rational):
        yield from {_need_of_ratio(int(x.numerator), int(x.denominator)) for x in group}
    elif isinstance(first, (str, Decimal)):
        yield from set(map(_need_of_text, group))
    elif is_formula(first):
        yield Precision(0, False, History.ROUNDED)
    elif hasattr(first, "_mpf_"):
        field = next((name for name in ("precision", "_prec") if hasattr(first, name)), None)  # gmpy2's, and SymPy's
        bits = max(getattr(x, field) for x in group) if field else int(max([x._mpf_[3] for x in group]))
        yield Precision(bits, field is not None and bits > DOUBLE, History.GIVEN)
    elif hasattr(first, "dtype") and first.dtype.kind == "f":
        yield Precision(sys.modules["numpy"].finfo(first.dtype).nmant + 1, False, History.GIVEN)
    elif hasattr(first, "as_integer_ratio"):
        yield Precision(DOUBLE, False, History.ROUNDED)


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
