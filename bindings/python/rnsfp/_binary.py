"""Arithmetic on single numbers in Python's integers.

One call of the library costs more than a product of two numbers, so a Scalar stays in binary and its four
operations are done here. They round correctly, and so give the library's bits.

Each operation takes numbers of at most bits + 1 bits. It returns the exact result, or one whose last bit is set to
stand for a remainder and lies at least two places past the last of so many bits. Either way, rounded() then gives the
correctly rounded result. An operation returns None for what it leaves to the library: infinities, NaN and x/0.
"""

from __future__ import annotations

import math
import sys
from fractions import Fraction
from typing import Callable, Optional

# The kinds of rnsfp.h. A number is a kind, a mantissa and an exponent, and is ±mantissa·2^exponent if finite.
# Zeros, infinities and NaN have the mantissa 0 and the exponent 0.
NEGATIVE, INFINITE, NAN = 1, 2, 4
Parts = tuple[int, int, int]
Complex = tuple[Parts, Optional[Parts]]  # the imaginary part of a real number is None
Operation = Callable[[Parts, Parts, int], Optional[Parts]]
ZERO: Parts = (0, 0, 0)

# A number whose exponent is smaller than this is inside the library's range, at every precision.
SAFE_EXPONENT = 2**30 - 2**16


def rounded(x: Parts, bits: int) -> Parts:
    """Return x rounded to nearest, with ties to even. A carry may leave the mantissa 2^bits."""
    kind, mantissa, exponent = x
    below = mantissa.bit_length() - bits - 1
    if below < 0:
        return x
    kept = mantissa >> below
    if kept & 1 and (kept & 2 or kept << below != mantissa):
        kept += 1
    return kind, kept >> 1, exponent + below + 1


def add(x: Parts, y: Parts, bits: int) -> Parts | None:
    """Return x + y."""
    (s, m, e), (t, n, f) = (x, y) if x[2] >= y[2] else (y, x)
    if not (m and n):
        return None if s | t > NEGATIVE else (s, m, e) if m else (t, n, f) if n else (s & t, 0, 0)
    if e - f > 2 * bits + 4:  # the second is below an eighth of the first's last place, and only its sign counts
        n, f = 1, e - bits - 3
    total = (m << e - f) + n if s == t else (m << e - f) - n
    return (s, total, f) if total > 0 else (t, -total, f) if total else ZERO


def subtract(x: Parts, y: Parts, bits: int) -> Parts | None:
    """Return x - y."""
    return add(x, (y[0] ^ NEGATIVE, y[1], y[2]), bits)


def multiply(x: Parts, y: Parts, bits: int) -> Parts | None:
    """Return x·y."""
    (s, m, e), (t, n, f) = x, y
    if m and n:
        return s ^ t, m * n, e + f
    return None if s | t > NEGATIVE else (s ^ t, 0, 0)


def divide(x: Parts, y: Parts, bits: int) -> Parts | None:
    """Return x/y. The operands may have any length."""
    (s, m, e), (t, n, f) = x, y
    if not (m and n):
        return (s ^ t, 0, 0) if n and s <= NEGATIVE else None
    shift = max(bits + 2 + n.bit_length() - m.bit_length(), 0)
    quotient, rest = divmod(m << shift, n)
    return s ^ t, quotient | (rest != 0), e - f - shift


def complex_operation(op: Operation, x: Complex, y: Complex, bits: int) -> tuple[Parts | None, Parts | None]:
    """Return the parts of one of the four operations, where an operand is complex. A complex divisor is left to the library.

    As in C, a real operand has no imaginary part, and not one of +0.
    """
    (a, b), (c, d) = x, y
    if op is add or op is subtract:
        return op(a, c, bits), b if d is None else op(b, d, bits) if b else d if op is add else negated(d)
    if d is None:
        return op(a, c, bits), b and op(b, c, bits)
    if op is divide:
        return None, None
    ac, ad = multiply(a, c, bits), multiply(a, d, bits)
    if b is None:
        return ac, ad
    bc, bd = multiply(b, c, bits), multiply(b, d, bits)
    return ac and bd and subtract(ac, bd, 2 * bits + 2), ad and bc and add(ad, bc, 2 * bits + 2)


def negated(x: Parts) -> Parts:
    """Return -x."""
    return x if x[0] == NAN else (x[0] ^ NEGATIVE, x[1], x[2])


def compare(x: Parts, y: Parts) -> float:
    """Return a number with the sign of x - y, or NaN if either is NaN."""
    (s, m, e), (t, n, f) = x, y
    if not (m and n):
        a, b = 1 - 2 * s if m else special_float(s), 1 - 2 * t if n else special_float(t)
        return 0 if a == b else a - b
    if s != t:
        return t - s
    gap = e + m.bit_length() - f - n.bit_length() or ((m << e - f) - n if e > f else m - (n << f - e))
    return -gap if s else gap


def stripped(x: Parts) -> Parts:
    """Return x with an odd mantissa."""
    kind, mantissa, exponent = x
    zeros = max((mantissa & -mantissa).bit_length() - 1, 0)
    return kind, mantissa >> zeros, exponent + zeros


def special_float(kind: int) -> float:
    """Return the zero, infinity or NaN of a kind."""
    return math.nan if kind == NAN else math.copysign(math.inf if kind & INFINITE else 0.0, -(kind & NEGATIVE))


def from_float(x: float) -> Parts:
    """Return a float exactly."""
    if x and math.isfinite(x):
        fraction, exponent = math.frexp(abs(x))
        return int(x < 0), int(fraction * 2**53), exponent - 53
    return NAN if math.isnan(x) else INFINITE * math.isinf(x) + (math.copysign(1, x) < 0), 0, 0


def to_float(x: Parts) -> float:
    """Return the nearest float."""
    kind, mantissa, exponent = x
    top = exponent + mantissa.bit_length()
    if not mantissa or top < -1075:
        return special_float(kind)
    try:
        size = math.inf if top > 1024 else (mantissa << max(exponent, 0)) / (1 << max(-exponent, 0))
    except OverflowError:
        size = math.inf
    return -size if kind else size


def to_fraction(x: Parts) -> Fraction:
    """Return a number exactly, and refuse an infinity or NaN as Fraction does."""
    kind, mantissa, exponent = x
    if not mantissa:
        return Fraction(special_float(kind))
    return Fraction((-mantissa if kind else mantissa) << max(exponent, 0), 1 << max(-exponent, 0))


def hash_of(x: Parts) -> int:
    """Return the hash that Python gives every number of this value."""
    kind, mantissa, exponent = x
    if not mantissa:
        return 0 if kind == NAN else hash(special_float(kind))
    return hash((-mantissa if kind else mantissa) * pow(2, exponent, sys.hash_info.modulus))
