"""Functions of each entry. All are correctly rounded, but the power of a complex number."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from ._arranging import where
from ._operations import absolute, arithmetic, compared, operands


def _real_operands(name: str, *xs: Any) -> list[Any]:
    arrays = operands(*xs)
    for a in arrays:
        a._check_real(name)
    return arrays


def _unary(name: str, meaning: str, takes_complex: bool = False) -> Callable[[Any], Any]:
    def function(x: Any, /) -> Any:
        return arithmetic(name, *([x] if takes_complex else _real_operands(name, x)))

    function.__name__ = function.__qualname__ = name
    function.__doc__ = f"Return {meaning} of each {'real or complex' if takes_complex else 'real'} entry, correctly rounded."
    return function


sqrt = _unary("sqrt", "the square root", takes_complex=True)
cbrt = _unary("cbrt", "the cube root")
exp = _unary("exp", "the exponential", takes_complex=True)
exp2 = _unary("exp2", "2 to the power")
expm1 = _unary("expm1", "one less than the exponential")
log = _unary("log", "the natural logarithm", takes_complex=True)
log2 = _unary("log2", "the binary logarithm")
log10 = _unary("log10", "the decimal logarithm")
log1p = _unary("log1p", "the logarithm of one more than the value")
sin = _unary("sin", "the sine", takes_complex=True)
cos = _unary("cos", "the cosine", takes_complex=True)
tan = _unary("tan", "the tangent")
asin = _unary("asin", "the inverse sine")
acos = _unary("acos", "the inverse cosine")
atan = _unary("atan", "the inverse tangent")
sinh = _unary("sinh", "the hyperbolic sine", takes_complex=True)
cosh = _unary("cosh", "the hyperbolic cosine", takes_complex=True)
tanh = _unary("tanh", "the hyperbolic tangent")
asinh = _unary("asinh", "the inverse hyperbolic sine")
acosh = _unary("acosh", "the inverse hyperbolic cosine")
atanh = _unary("atanh", "the inverse hyperbolic tangent")
floor = _unary("floor", "the floor")
ceil = _unary("ceil", "the ceiling")
trunc = _unary("trunc", "the integer part")
rint = _unary("rint", "the nearest integer, with ties to even,")


def atan2(y: Any, x: Any, /) -> Any:
    """Return the angle of each point (x, y), from -π to π."""
    return arithmetic("atan2", *_real_operands("atan2", y, x))


def hypot(x: Any, y: Any, /) -> Any:
    """Return the root of x² + y², entry by entry."""
    return arithmetic("hypot", *_real_operands("hypot", x, y))


def remainder(x: Any, y: Any, /) -> Any:
    """Return x less the nearest multiple of y, as math.remainder does. This is not numpy.remainder."""
    return arithmetic("remainder", *_real_operands("remainder", x, y))


def fma(x: Any, y: Any, z: Any, /) -> Any:
    """Return x·y + z, entry by entry, rounded once."""
    return arithmetic("fma", x, y, z)


def angle(z: Any, /) -> Any:
    """Return the argument of each entry, from -π to π."""
    a: Any = operands(z)[0]
    return atan2(a.imag, a.real)


def equal(x: Any, y: Any, /) -> Any:
    """Return the mask of the entries that are exactly equal. x == y gives one bool."""
    return compared("equal", x, y)


def _negation(mask: Any) -> Any:
    return not mask if isinstance(mask, bool) else ~mask


def not_equal(x: Any, y: Any, /) -> Any:
    """Return the mask of the entries that differ."""
    return _negation(equal(x, y))


def isnan(x: Any, /) -> Any:
    """Return the mask of the entries with a part that is NaN."""
    (a,) = operands(x)
    return not_equal(a, a)


def isinf(x: Any, /) -> Any:
    """Return the mask of the entries with a part that is infinite."""
    a: Any = operands(x)[0]
    return equal(absolute(a.real), math.inf) | equal(absolute(a.imag), math.inf)


def isfinite(x: Any, /) -> Any:
    """Return the mask of the entries with no part that is infinite or NaN."""
    return _negation(isnan(x) | isinf(x))


def maximum(x: Any, y: Any, /) -> Any:
    """Return the larger of each pair of entries, or NaN if either is."""
    a, b = operands(x, y)
    return where(compared("greater_equal", a, b) | isnan(a), a, b)


def minimum(x: Any, y: Any, /) -> Any:
    """Return the smaller of each pair of entries, or NaN if either is."""
    a, b = operands(x, y)
    return where(compared("less_equal", a, b) | isnan(a), a, b)
