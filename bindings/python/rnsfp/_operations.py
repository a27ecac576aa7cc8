"""Operands in, results out: the steps that every operation shares, and the operators."""

from __future__ import annotations

import math
from ctypes import c_char, c_int
from decimal import Decimal
from itertools import zip_longest
from typing import Any

from . import _foreign, _matrix, _numbers, _scalar
from ._array import Array
from ._binary import SAFE_EXPONENT, rounded
from ._foreign import Shape, Source, is_container, stored_shape
from ._layout import broadcast_shape
from ._library import MAX_PREC, Handle, call, context, make
from ._mask import Mask
from ._packing import AWAY_FROM_ZERO, TO_NEAREST, TO_ODD, TO_ZERO, export
from ._precision import Precision, common, fits, once_held, requested, to_hold

# For each relation, its truth where the library's compare gives less, equal, greater and unordered.
_RELATIONS = {
    name: bytes(truths).ljust(256, b"\0")
    for name, truths in {
        "less": (1, 0, 0, 0),
        "less_equal": (1, 1, 0, 0),
        "greater": (0, 0, 1, 0),
        "greater_equal": (0, 1, 1, 0),
        "equal": (0, 1, 0, 0),
    }.items()
}

# Rounding y to b bits changes x^y by |y·log x|·2^-b of its size, and that factor is below 2^30 for a power in range.
_EXPONENT_GUARD_BITS = 96


def is_operand(x: object) -> bool:
    """Report whether an operator should take x."""
    return isinstance(x, Array) or _numbers.is_number(x) or is_container(x) or hasattr(x, "tolist")


def operands(*xs: Any) -> list[Array]:
    """Return our own operands as they are, and the others as arrays in the shapes that NumPy would give them.

    The others are rounded to the precision of ours, if someone chose it. If not, they get the bits that they need.
    """
    sources = {n: _foreign.read(x) for n, x in enumerate(xs) if not isinstance(x, Array)}
    if not sources:
        return list(xs)
    ours = [x._precision for x in xs if isinstance(x, Array)]
    precision = common(ours) if ours else requested(None)
    if not (ours and precision.chosen):
        least = precision if precision.lossy or not ours else max(precision, requested(None))
        precision = to_hold((group for source in sources.values() for group in source.groups), least)
    return [from_source(sources[n], precision) if n in sources else x for n, x in enumerate(xs)]


def from_source(source: Source, precision: Precision) -> Array:
    """Return another library's numbers at a precision."""
    bits, precision = precision.bits, once_held(source.groups, precision)
    if not source.shape and len(source.planes) == 1 and not isinstance(x := source.planes[0].entries[0], (str, Decimal)):
        parts = rounded(_numbers.parts_of(x, bits + 2), bits)
        if abs(parts[2]) < SAFE_EXPONENT:
            return _scalar.scalar_of(parts, None, precision)
    result: Array = from_planes(source.rounded(bits), source.shape, precision)
    return result


def from_planes(planes: list[Handle], shape: Shape, precision: Precision) -> Any:
    """Return the Matrix or Scalar of new planes."""
    if shape:
        return _matrix.matrix_of(planes, shape, precision)
    real, imag, *_ = (*(export(plane, 1, precision.bits).parts()[0] for plane in planes), None)
    return _scalar.scalar_of(real, imag, precision)


def wrap(handle: Handle, shape: Shape, precision: Precision, may_be_complex: bool) -> Any:
    """Return the Matrix or Scalar of a new matrix of the library."""
    is_complex = c_int()
    if may_be_complex:
        call("is_complex", is_complex, handle)
    return from_planes([make("real", handle), make("imag", handle)] if is_complex else [handle], shape, precision)


def zero_plane(shape: Shape, bits: int) -> Handle:
    """Return a new plane of zeros."""
    return make("zeros", context(bits), *stored_shape(shape))


def is_zero(handle: Handle, bits: int) -> bool:
    """Report whether a matrix of the library holds only zeros."""
    norm = export(make("norm_inf", handle), 1, bits)
    return not any(norm.kinds + norm.limbs)


def is_exact(name: str, bits: int, first: Handle, *rest: Handle) -> bool:
    """Report whether a correctly rounded routine gives the same toward zero and away from it."""
    # A result has the mode of the first operand with the most bits. So the difference cannot underflow to zero.
    outward, inward = (make(name, make("convert", context(bits, mode), first), *rest) for mode in (AWAY_FROM_ZERO, TO_ZERO))
    return is_zero(make("sub", outward, inward), bits)


def computed(name: str, shape: Shape, arrays: list[Array], handles: list[Handle]) -> Any:
    """Return the result of a correctly rounded routine on these arrays, which it gets as these handles."""
    precision = common(x._precision for x in arrays)
    result = make(name, *handles)
    return wrap(
        result, shape, precision.after(lambda: is_exact(name, precision.bits, *handles)), any(x.is_complex for x in arrays)
    )


def _aligned(x: Array, shape: Shape) -> Array:
    """Return x for the library to broadcast. Beside a matrix a vector is a row, as in NumPy."""
    row: Array = x[None] if isinstance(x, _matrix.Matrix) and x.ndim < len(shape) else x
    return row


def arithmetic(name: str, *xs: Any) -> Any:
    """Return the result of a routine that works entry by entry, on operands that are broadcast together."""
    arrays = operands(*xs)
    shape = broadcast_shape(*(x.shape for x in arrays))
    return computed(name, shape, arrays, [_aligned(x, shape)._handle for x in arrays])


def power(x: Any, y: Any) -> Any:
    """Return x to the power y, entry by entry."""
    if type(y) is int and y == 2:  # the same bits, in far less time
        (a,) = operands(x)
        return arithmetic("mul_elements", a, a)
    a, b = operands(x, y)
    source = None if isinstance(y, Array) else _foreign.read(y)
    if source is None or any(group.family not in ("int", "rational") for group in source.groups) or fits(source.groups, b.prec):
        return arithmetic("pow", a, b)
    # Rounding an integer exponent could change the power's sign, and rounding a large one any of its digits. So an
    # exact exponent gets more bits, the power is rounded to odd at those, and then to nearest.
    precision, shape = common((a._precision, b._precision)), broadcast_shape(a.shape, b.shape)
    bits = min(max(precision.bits + _EXPONENT_GUARD_BITS, to_hold(source.groups, Precision(2, False)).bits), MAX_PREC)
    exponent = _matrix.matrix_of(source.rounded(bits), source.shape, Precision(bits, True))
    base = make("convert", context(bits, TO_ODD if bits > precision.bits + 1 else TO_NEAREST), _aligned(a, shape)._handle)
    wide = make("pow", base, (_aligned(exponent, shape) if exponent.shape else exponent)._handle)
    return wrap(make("convert", context(precision.bits), wide), shape, precision.rounded(), a.is_complex)


def absolute(x: Any) -> Any:
    """Return the size of each entry: the modulus of a complex one."""
    (a,) = operands(x)
    return arithmetic("abs", a) if a.is_complex else from_planes([make("abs", a._handle)], a.shape, a._precision)


def product(x: Any, y: Any) -> Any:
    """Return the matrix product."""
    a, b = operands(x, y)
    if not (a.shape and b.shape) or a.shape[-1] != b.shape[0]:
        raise ValueError(f"the shapes {a.shape} and {b.shape} do not fit a matrix product")
    # For a vector on the left, the transposed product is the column that is wanted.
    handles = [make("transpose", b._handle), a._handle] if a.ndim == 1 else [a._handle, b._handle]
    return computed("mul", a.shape[:-1] + b.shape[1:], [a, b], handles)


def _comparands(x: Any, y: Any) -> list[Array]:
    """Return arrays that compare as x and y do. Another library's numbers are rounded to odd, at two more bits than ours."""
    if isinstance(x, Array) == isinstance(y, Array):
        return operands(x, y)
    bits, source = (x.prec, _foreign.read(y)) if isinstance(x, Array) else (y.prec, _foreign.read(x))
    bits, rounding = (bits, TO_NEAREST) if fits(source.groups, bits) else (bits + 2, TO_ODD)
    theirs = _matrix.matrix_of(source.rounded(bits, rounding), source.shape, Precision(bits, True))
    return [x, theirs] if isinstance(x, Array) else [theirs, y]


def compared(relation: str, x: Any, y: Any) -> Any:
    """Return the mask of an exact comparison, or a bool for two numbers."""
    a, b = _comparands(x, y)
    shape = broadcast_shape(a.shape, b.shape)
    if relation != "equal" and (a.is_complex or b.is_complex):
        raise TypeError("complex numbers have no order: compare .real, .imag or abs()")
    planes = [_aligned(m, shape)._planes() if m.shape else m._planes() for m in (a, b)]
    masks = []
    for pair in zip_longest(*planes):
        order = (c_char * math.prod(shape))()
        call("compare", order, *stored_shape(shape), *(zero_plane((), a.prec) if plane is None else plane for plane in pair))
        masks.append(Mask(order.raw.translate(_RELATIONS[relation]), shape))
    mask = masks[0] if len(masks) == 1 else masks[0] & masks[1]
    return mask if shape else bool(mask)


def are_equal(x: Any, y: Any) -> bool:
    """Report whether two arrays have one shape and equal entries."""
    a, b = _comparands(x, y)
    if a.shape != b.shape:
        return False
    equal = compared("equal", a, b)
    return bool(equal.all() if a.shape else equal)
