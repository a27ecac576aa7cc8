"""Single numbers of other libraries' types, as a kind, a mantissa and an exponent."""

from __future__ import annotations

import math
import numbers
import re
import sys
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any, Literal, NamedTuple

from ._binary import INFINITE, NAN, NEGATIVE, ZERO, Parts, divide, from_float, stripped

# mpmath's form: sign, odd mantissa, exponent and the mantissa's length.
Mpf = tuple[int, int, int, int]
_SPECIAL_MPFS: dict[int, Mpf] = {NAN: (0, 0, -123, -1), INFINITE: (0, 0, -456, -2), INFINITE + NEGATIVE: (1, 0, -789, -3)}
_SPECIAL_KINDS = {mpf: kind for kind, mpf in _SPECIAL_MPFS.items()}

_MAX_DECIMAL_EXPONENT = 10**6
_GUARD_BITS = 128

# An optional real part, then a signed imaginary one. A sign after e or p belongs to an exponent.
_COMPLEX_TEXT = re.compile(r"(?:(?P<real>.*[^ep\s+-])\s*(?=[-+]))?(?P<sign>[-+]?)\s*(?P<imag>.*?)(?:j|im?)", re.IGNORECASE)
_IMAGINARY_ENDS = ("j", "J", "i", "I", "im")


# How the numbers of a type are read. A formula is computed to any precision, as mpmath.pi and sympy.sqrt(2) are.
# An mpf has the attribute _mpf_, and a ratio has as_integer_ratio.
Family = Literal["ours", "int", "float", "text", "decimal", "rational", "flint", "formula", "mpf", "ratio", "complex", "other"]
_families: dict[type, Family] = {}


class Group(NamedTuple):
    """Numbers of one type."""

    family: Family
    numbers: Sequence[Any]


def by_type(entries: Sequence[Any]) -> list[Group]:
    """Return the entries in groups of one type."""
    types = set(map(type, entries))
    runs = [entries] if len(types) == 1 else [[x for x in entries if type(x) is t] for t in types]
    return [Group(family_of(run[0]), run) for run in runs]


def family_of(x: object) -> Family:
    """Return the family of the type of x."""
    family = _families.get(type(x))
    if family is None:
        family = _families[type(x)] = _classified(x)
    return family


def _classified(x: Any) -> Family:
    # Some libraries do not register their types with the module numbers. mpmath's constants and all SymPy's objects
    # have a func; the former have _mpf_ and the latter is_number, and SymPy's Float has both.
    tests: dict[Family, Callable[[], bool]] = {
        "ours": lambda: hasattr(x, "_planes") and not x.shape,
        "int": lambda: isinstance(x, int),
        "float": lambda: isinstance(x, float),
        "text": lambda: isinstance(x, str),
        "decimal": lambda: isinstance(x, Decimal),
        "rational": lambda: isinstance(x, numbers.Rational) or (hasattr(x, "numerator") and hasattr(x, "denominator")),
        "flint": lambda: hasattr(x, "is_nan") and hasattr(x, "man_exp"),
        "formula": lambda: hasattr(x, "func") and (hasattr(x, "_mpf_") != hasattr(x, "is_number")) and not hasattr(x, "tolist"),
        "mpf": lambda: hasattr(x, "_mpf_"),
        "ratio": lambda: isinstance(x, numbers.Real) and hasattr(x, "as_integer_ratio"),
        "complex": lambda: hasattr(x, "_mpc_") or (isinstance(x, numbers.Complex) and not isinstance(x, numbers.Real)),
    }
    return next((family for family, test in tests.items() if test()), "other")


def is_number(x: object) -> bool:
    """Report whether x is one number, real or complex, and not text or an array."""
    family = family_of(x)
    return getattr(x, "is_number", True) is True if family == "formula" else family not in ("text", "other")


def is_complex(x: Any) -> bool:
    """Report whether an entry is complex by its type or its spelling, even if its imaginary part is zero."""
    family = family_of(x)
    if family == "text":
        return bool(x.rstrip(") \t\r\n").endswith(_IMAGINARY_ENDS))
    if family == "ours":
        return x._imag is not None
    if family == "formula":
        return is_number(x) and getattr(x, "is_extended_real", True) is False
    return family == "complex"


def split(x: Any) -> tuple[Any, Any]:
    """Return an entry's real and imaginary parts, each as an entry."""
    if not is_complex(x):
        return x, 0
    if not isinstance(x, str):
        return tuple(x.as_real_imag()) if hasattr(x, "evalf") else (x.real, x.imag)
    text = x.strip()
    match = _COMPLEX_TEXT.fullmatch(text[1:-1].strip() if text[0] + text[-1] == "()" else text)
    # What does not match goes to the parser of real numbers, which names the place.
    return (match["real"] or 0, match["sign"] + (match["imag"] or "1")) if match else (x, 0)


def parts_of(x: Any, bits: int) -> Parts:
    """Return a real number exactly, or rounded to odd at the given bits or more.

    Rounding that to two bits fewer gives what rounding x would, and it compares with any
    number of those bits as x does.
    """
    family = family_of(x)
    if family == "int":
        return _shortened(int(x < 0), abs(x), 0, bits)
    if family == "float":
        return from_float(x)
    if family == "ours":
        return _shortened(x._real[0], x._real[1], x._real[2], bits)
    if family == "mpf":
        sign, mantissa, exponent, _ = x._mpf_
        return _shortened(int(sign), int(mantissa), int(exponent), bits) if mantissa else (special_kind(x), 0, 0)
    if family == "rational":
        return _quotient(int(x.numerator), int(x.denominator), bits)
    if family == "flint":
        return _of_flint(x.mid() if hasattr(x, "mid") else x, bits)
    if family == "formula" and is_number(x):
        return _evaluated(x, bits)
    if family == "decimal" and abs(x.adjusted()) > _MAX_DECIMAL_EXPONENT:
        raise OverflowError(f"{x} is too far from 1 to expand; round it with rnsfp.scalar first")
    if family in ("decimal", "ratio"):
        try:
            numerator, denominator = x.as_integer_ratio()
        except (OverflowError, ValueError):
            numerator = 0
        return _quotient(int(numerator), int(denominator), bits) if numerator else from_float(float(x))
    raise TypeError(f"a {type(x).__name__} is not a number or the text of one")


def special_kind(x: Any) -> int:
    """Return the kind of a number whose _mpf_ has no mantissa."""
    # gmpy2's _mpf_ is the same for a zero of either sign, and for an infinity or NaN.
    return from_float(float(x))[0] if hasattr(x, "__float__") else _SPECIAL_KINDS.get(tuple(x._mpf_), 0)


def _of_flint(x: Any, bits: int) -> Parts:
    if x.is_finite():
        mantissa, exponent = map(int, x.man_exp())
        return _shortened(int(mantissa < 0), abs(mantissa), exponent, bits)
    return from_float(float(x if hasattr(x, "__float__") else sys.modules["flint"].arb(x)))


def _evaluated(x: Any, bits: int) -> Parts:
    """Return a formula rounded to odd. That is right unless the guard bits are nearly all alike."""
    if not hasattr(x, "evalf"):
        # mpmath.eps is of the same type, but belongs to mpmath's precision.
        sign, mantissa, exponent, _ = x._mpf_ if x is x.context.eps else x.func(bits + _GUARD_BITS, "n")
        return _shortened(int(sign), int(mantissa), int(exponent), bits)
    try:
        value = x.evalf(math.ceil((bits + _GUARD_BITS) * math.log10(2)), maxn=4 * bits + 100, strict=True)
    except ArithmeticError:
        raise ValueError(f"SymPy cannot tell {x} from zero: simplify it first") from None
    return parts_of(value if value.is_Float or value.is_Rational else float(value), bits)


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
    return divide((sign, numerator, 0), (0, denominator, 0), bits - 2) or ZERO


def to_mpf(x: Parts) -> Mpf:
    """Return mpmath's form of a number. mpmath has one zero."""
    kind, mantissa, exponent = stripped(x)
    sign, _, exponent, length = (kind, 0, exponent, mantissa.bit_length()) if mantissa else _SPECIAL_MPFS.get(kind, (0, 0, 0, 0))
    # mpmath insists on its own type of integer, which may be gmpy2's.
    return sign, getattr(sys.modules.get("mpmath.libmp"), "MPZ", int)(mantissa), exponent, length
