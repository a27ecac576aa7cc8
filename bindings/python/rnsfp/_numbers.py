"""Single numbers of any of Python's types, as a kind, a mantissa and an exponent."""

from __future__ import annotations

import math
import numbers
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any

# The kinds of rnsfp.h. A finite number is ±mantissa·2^exponent, and the others have zeros there.
NEGATIVE, INFINITE, NAN = 1, 2, 4
Parts = tuple[int, int, int]

# mpmath's form: sign, odd mantissa, exponent and the mantissa's length.
Mpf = tuple[int, int, int, int]
_SPECIAL_MPFS: dict[int, Mpf] = {NAN: (0, 0, -123, -1), INFINITE: (0, 0, -456, -2), INFINITE + NEGATIVE: (1, 0, -789, -3)}
_SPECIAL_KINDS = {mpf: kind for kind, mpf in _SPECIAL_MPFS.items()}

_MAX_DECIMAL_EXPONENT = 10**6
_GUARD_BITS = 128


def refuse_complex(what: str) -> TypeError:
    """Return the error for a complex input."""
    return TypeError(f"rnsfp is real, and takes no complex input such as {what}")


def is_number(x: object) -> bool:
    """Report whether x is one number, be it complex, and not text or an array."""
    return isinstance(x, numbers.Number) or hasattr(x, "_mpf_") or hasattr(x, "_mpc_") or is_formula(x)


def is_formula(x: Any) -> bool:
    """Report whether x is a number that is computed to any precision, as mpmath.pi and sympy.sqrt(2) are."""
    if hasattr(x, "evalf"):
        return x.is_number is True and not (x.is_Float or x.is_Rational)
    # mpmath.eps is of the same type, but belongs to mpmath's precision.
    return hasattr(x, "func") and hasattr(x, "_mpf_") and x is not x.context.eps


def _evaluated(x: Any, bits: int) -> Parts:
    """Return a formula rounded to odd. That is right unless the guard bits are nearly all alike."""
    if not hasattr(x, "evalf"):
        sign, mantissa, exponent, _ = x.func(bits + _GUARD_BITS, "n")
        return _shortened(int(sign), int(mantissa), int(exponent), bits)
    try:
        value = x.evalf(math.ceil((bits + _GUARD_BITS) * math.log10(2)), maxn=4 * bits + 100, strict=True)
    except ArithmeticError:
        raise ValueError(f"SymPy cannot tell {x} from zero: simplify it first") from None
    if value.is_Float or value.is_Rational:
        return parts_of(value, bits)
    if value.is_extended_real is False:
        raise refuse_complex(repr(x))
    return _special(float(value))


def parts_of(x: Any, bits: int) -> Parts:
    """Return a real number exactly, or rounded to odd at the given bits or more.

    Rounding that to two bits fewer gives what rounding x would, and it compares with any
    number of those bits as x does.
    """
    if isinstance(x, int):
        return _shortened(int(x < 0), abs(x), 0, bits)
    if is_formula(x):
        return _evaluated(x, bits)
    if hasattr(x, "_mpf_"):
        sign, mantissa, exponent, _ = mpf = tuple(x._mpf_)
        if mantissa:
            return _shortened(int(sign), int(mantissa), int(exponent), bits)
        if mpf in _SPECIAL_KINDS:
            return _SPECIAL_KINDS[mpf], 0, 0
        # gmpy2's _mpf_ is the same for a zero of either sign, and for an infinity or NaN.
        return _special(float(x)) if hasattr(x, "__float__") else (0, 0, 0)
    if isinstance(x, numbers.Rational):
        return _quotient(int(x.numerator), int(x.denominator), bits)
    if isinstance(x, Decimal) and abs(x.adjusted()) > _MAX_DECIMAL_EXPONENT:
        raise OverflowError(f"{x} is too far from 1 to expand; round it with rnsfp.matrix first")
    if isinstance(x, (numbers.Real, Decimal)) and hasattr(x, "as_integer_ratio"):
        try:
            numerator, denominator = x.as_integer_ratio()
        except (OverflowError, ValueError):
            numerator = 0
        return _quotient(int(numerator), int(denominator), bits) if numerator else _special(float(x))
    if hasattr(x, "_mpc_") or (isinstance(x, numbers.Complex) and not isinstance(x, numbers.Real)):
        raise refuse_complex(repr(x))
    raise TypeError(f"a {type(x).__name__} is not an int, float, str, Fraction or Decimal, and has no _mpf_")


def _special(x: float) -> Parts:
    if math.isnan(x):
        return NAN, 0, 0
    return INFINITE * math.isinf(x) + (math.copysign(1, x) < 0), 0, 0


def _shortened(sign: int, mantissa: int, exponent: int, bits: int) -> Parts:
    extra = mantissa.bit_length() - bits
    if extra <= 0:
        return sign, mantissa, exponent
    kept = mantissa >> extra
    return sign, kept | (kept << extra != mantissa), exponent + extra


def _quotient(numerator: int, denominator: int, bits: int) -> Parts:
    sign, numerator = int(numerator < 0), abs(numerator)
    if denominator & (denominator - 1) == 0:
        return _shortened(sign, numerator, 1 - denominator.bit_length(), bits)
    shift = bits + denominator.bit_length() - numerator.bit_length()
    quotient, rest = divmod(numerator << max(shift, 0), denominator << max(-shift, 0))
    return sign, quotient | (rest != 0), -shift


def to_mpf(kind: int, mantissa: int, exponent: int) -> Mpf:
    """Return mpmath's form of a number with an odd mantissa. mpmath has one zero."""
    sign, _, exponent, length = (kind, 0, exponent, mantissa.bit_length()) if mantissa else _SPECIAL_MPFS.get(kind, (0, 0, 0, 0))
    # mpmath insists on its own type of integer, which may be gmpy2's.
    return sign, getattr(sys.modules.get("mpmath.libmp"), "MPZ", int)(mantissa), exponent, length


def special_float(kind: int) -> float:
    """Return the zero, infinity or NaN of a kind."""
    return math.nan if kind == NAN else math.copysign(math.inf if kind & INFINITE else 0.0, -(kind & NEGATIVE))


def to_fraction(kind: int, mantissa: int, exponent: int) -> Fraction:
    """Return a number exactly, and refuse an infinity or NaN as Fraction does."""
    if not mantissa:
        return Fraction(special_float(kind))
    return Fraction((-mantissa if kind else mantissa) << max(exponent, 0), 1 << max(-exponent, 0))


def hash_of(kind: int, mantissa: int, exponent: int) -> int:
    """Return the hash that Python gives every number of this value."""
    if not mantissa:
        return 0 if kind == NAN else hash(special_float(kind))
    return hash((-mantissa if kind else mantissa) * pow(2, exponent, sys.hash_info.modulus))


def difference_sign(x: Parts, y: Parts) -> float:
    """Return -1, 0 or 1 as x is less than, equal to or greater than y, or NaN if either is."""
    if NAN in (x[0], y[0]):
        return math.nan
    length = max(x[1].bit_length(), y[1].bit_length())

    def key(kind: int, mantissa: int, exponent: int) -> tuple[int, ...]:
        sign, size = 1 - 2 * (kind & NEGATIVE), mantissa.bit_length()
        if not mantissa:
            return (sign * (kind & INFINITE),)
        return sign, sign * (exponent + size), sign * (mantissa << (length - size))

    return (key(*x) > key(*y)) - (key(*x) < key(*y))
