"""Results as NumPy's arrays. NumPy is imported only when one is asked for."""

from __future__ import annotations

import importlib
import math
from collections.abc import Sequence
from typing import Any

from ._binary import NEGATIVE, Parts, special_float, to_fraction
from ._library import Handle, call


def doubles(handle: Handle, shape: tuple[int, ...]) -> Any:
    """Return an array of the float64 nearest to each element."""
    result = importlib.import_module("numpy").empty(shape)
    call("to_doubles", result.ctypes.data, handle)
    return result


def joined(planes: Sequence[Any], dtype: Any) -> Any:
    """Return the array of a dtype whose real parts, and any imaginary parts, these arrays hold exactly."""
    result = planes[0].astype(dtype, copy=False)
    if len(planes) == 2:
        result.imag = planes[1].real
    return result


def objects(entries: Sequence[object], shape: tuple[int, ...]) -> Any:
    """Return an array that holds the entries themselves."""
    result = importlib.import_module("numpy").empty(len(entries), object)
    for n, x in enumerate(entries):
        result[n] = x
    return result.reshape(shape)


def cast(entries: Sequence[Parts], shape: tuple[int, ...], dtype: Any) -> Any:
    """Return an array of floats, each rounded once to nearest; or of integers, rounded toward zero as in NumPy; or of bools."""
    numpy = importlib.import_module("numpy")
    if dtype.kind == "b":
        values: list[Any] = [bool(mantissa or kind & ~NEGATIVE) for kind, mantissa, _ in entries]
    elif dtype.kind in "iu":
        values = [_integer(x, numpy.iinfo(dtype)) for x in entries]
    elif dtype.kind in "fc":
        values = [_nearest(numpy, x, numpy.finfo(dtype)) for x in entries]
    else:
        raise TypeError(f"rnsfp's numbers convert to floats, integers, bools or objects, not to {dtype}")
    return numpy.array(values, dtype).reshape(shape)


def _integer(x: Parts, limits: Any) -> int:
    kind, mantissa, exponent = x
    top = exponent + mantissa.bit_length()
    if mantissa and top <= 0:
        return 0
    if top <= limits.bits and limits.min <= (value := int(to_fraction(x))) <= limits.max:
        return value
    raise OverflowError(f"an entry near {'-' * kind}2^{top} does not fit {limits.dtype}")


def _nearest(numpy: Any, x: Parts, info: Any) -> Any:
    kind, mantissa, exponent = x
    make = info.dtype.type
    if not mantissa:
        return make(special_float(kind))
    top = exponent + mantissa.bit_length()
    last = max(top - 1, info.minexp) - info.nmant  # the place of the last bit, also of a subnormal number
    whole = round(to_fraction((0, mantissa, exponent - last))) if top >= last else 0
    size = make(math.inf) if last + whole.bit_length() > info.maxexp else numpy.ldexp(make(whole), last)
    return -size if kind else size
