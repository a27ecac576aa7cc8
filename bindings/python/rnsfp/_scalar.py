"""Single numbers."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any, overload

from . import _binary, _callers, _foreign, _numbers, _operations, _pickling, _printing
from ._array import Array
from ._binary import SAFE_EXPONENT, ZERO, Operation, Parts, compare, negated, rounded, stripped
from ._foreign import Shape
from ._library import Handle
from ._packing import Packed, pack
from ._precision import History, Precision, common, once_held

_ROUNDED = History.ROUNDED
_LONGEST_POWER = 40_000  # bits of an exact power, past which the library is quicker


def scalar_of(real: Parts, imag: Parts | None, precision: Precision) -> Scalar:
    """Return the Scalar with these parts, which have at most that precision."""
    x = object.__new__(Scalar)
    x._real, x._imag, x._precision = real, imag, precision
    return x


def _result(exact: Parts | None, precision: Precision) -> Scalar | None:
    """Return the result of an operation of _binary, rounded, or None if it is the library's to compute."""
    if exact is None:
        return None
    x = rounded(exact, precision.bits)
    if not -SAFE_EXPONENT < x[2] < SAFE_EXPONENT:
        return None
    if precision.history is not _ROUNDED and (precision.chosen or compare(x, exact)):
        precision = precision.rounded()
    return scalar_of(x, None, precision)


def _operator(op: Operation, general: Callable[[Any, Any], Any], reflected: bool = False) -> Callable[[Scalar, Any], Any]:
    """Return the method for an operator, which does what it can by op and leaves all else to the general method."""

    def method(self: Scalar, other: Any) -> Any:
        x, y = self, other if type(other) is Scalar else self._operand(other)
        if y is None:
            return general(self, other)
        if reflected:
            x, y = y, x
        precision = x._precision if x._precision == y._precision else common((x._precision, y._precision))
        if x._imag is None and y._imag is None:
            result = _result(op(x._real, y._real, precision.bits), precision)
            return general(self, other) if result is None else result
        parts = _binary.complex_operation(op, (x._real, x._imag), (y._real, y._imag), precision.bits)
        real, imag = _result(parts[0], precision), _result(parts[1], precision)
        if real is None or imag is None:
            return general(self, other)
        return scalar_of(real._real, imag._real, max(real._precision, imag._precision))

    return method


def _ordering(op: Callable[[float, int], bool]) -> Callable[[Scalar, Any], bool]:
    """Return the method for an exact comparison of real numbers."""

    def method(self: Scalar, other: Any) -> bool:
        if type(other) is Scalar and self._imag is None and other._imag is None:
            return op(compare(self._real, other._real), 0)
        theirs = self._comparable(other)
        if theirs is None:
            return NotImplemented  # type: ignore[no-any-return]
        if self._imag is not None or len(theirs) > 1:
            raise TypeError("complex numbers have no order: compare .real, .imag or abs()")
        return op(compare(self._real, theirs[0]), 0)

    return method


class Scalar(Array):
    """One real or complex number, such as an entry or a determinant. It never changes, and compares exactly with any number."""

    __slots__ = ("_imag", "_precision", "_real")
    _real: Parts
    _imag: Parts | None
    _precision: Precision

    @property
    def shape(self) -> Shape:
        """(), as for NumPy's scalars."""
        return ()

    @property
    def is_complex(self) -> bool:
        """Whether the number has an imaginary part, be it zero."""
        return self._imag is not None

    def _single(self) -> list[Parts]:
        return [self._real] if self._imag is None else [self._real, self._imag]

    def _parts(self) -> list[list[Parts]]:
        return [[x] for x in self._single()]

    def _packed(self) -> list[Packed]:
        return [pack([stripped(x)], self.prec) for x in self._single()]

    def _planes(self) -> list[Handle]:
        return [pack([x]).to_handle(1, 1, self.prec) for x in self._single()]

    def _entries(self) -> list[Any]:
        return [self]

    @property
    def real(self) -> Scalar:
        """The real part."""
        return scalar_of(self._real, None, self._precision)

    @property
    def imag(self) -> Scalar:
        """The imaginary part."""
        return scalar_of(self._imag or ZERO, None, self._precision)

    def conj(self) -> Scalar:
        """Return the complex conjugate."""
        return scalar_of(self._real, self._imag and negated(self._imag), self._precision)

    conjugate = conj

    def _operand(self, x: Any) -> Scalar | None:
        """Return a number of another type as an operand beside this one, or None if it is not one number."""
        precision = self._precision
        if type(x) is int and x.bit_length() <= precision.bits and precision.chosen:
            return scalar_of((int(x < 0), abs(x), 0), None, precision)
        result = _operations.operands(self, x)[1] if _numbers.is_number(x) else None
        return result if isinstance(result, Scalar) else None

    __add__ = _operator(_binary.add, Array.__add__)
    __radd__ = _operator(_binary.add, Array.__radd__)
    __sub__ = _operator(_binary.subtract, Array.__sub__)
    __rsub__ = _operator(_binary.subtract, Array.__rsub__, reflected=True)
    __mul__ = _operator(_binary.multiply, Array.__mul__)
    __rmul__ = _operator(_binary.multiply, Array.__rmul__)
    __truediv__ = _operator(_binary.divide, Array.__truediv__)
    __rtruediv__ = _operator(_binary.divide, Array.__rtruediv__, reflected=True)

    def __pow__(self, other: Any) -> Any:
        kind, mantissa, exponent = self._real
        if type(other) is int and mantissa and self._imag is None and 0 <= other * mantissa.bit_length() <= _LONGEST_POWER:
            result = _result((kind & other, mantissa**other, exponent * other), self._precision)
            if result is not None:
                return result
        return super().__pow__(other)

    def __pos__(self) -> Scalar:
        return self

    def __neg__(self) -> Scalar:
        return scalar_of(negated(self._real), self._imag and negated(self._imag), self._precision)

    def __abs__(self) -> Scalar:
        if self._imag is None:
            return -self if self._real[0] & _binary.NEGATIVE else self
        modulus: Scalar = _operations.absolute(self)
        return modulus

    def _comparable(self, x: Any) -> list[Parts] | None:
        """Return parts that compare with this number's as those of x do, or None if x is not one number."""
        if isinstance(x, Scalar):
            return x._single()
        if type(x) is int or type(x) is float:
            return [_numbers.parts_of(x, self._precision.bits + 2)]
        if not _numbers.is_number(x):
            return None
        return [_numbers.parts_of(part, self.prec + 2) for part in (_numbers.split(x) if _numbers.is_complex(x) else [x])]

    __lt__, __le__, __gt__, __ge__ = (_ordering(op) for op in (operator.lt, operator.le, operator.gt, operator.ge))

    def __eq__(self, other: object) -> bool:
        theirs = self._comparable(other)
        if theirs is None:
            return NotImplemented
        if compare(self._real, theirs[0]):
            return False
        return (self._imag is None and len(theirs) == 1) or not compare(self._imag or ZERO, (*theirs, ZERO)[1])

    def __hash__(self) -> int:
        total = _binary.hash_of(self._real) + sys.hash_info.imag * _binary.hash_of(self._imag or ZERO)
        half = 1 << sys.hash_info.width - 1
        return (total + half) % (2 * half) - half  # as complex's hash wraps around

    def __bool__(self) -> bool:
        return any(mantissa or kind > _binary.NEGATIVE for kind, mantissa, _ in self._single())

    @overload
    def __round__(self, ndigits: None = None) -> int: ...
    @overload
    def __round__(self, ndigits: int) -> Scalar: ...
    def __round__(self, ndigits: int | None = None) -> int | Scalar:
        if ndigits is None:
            return round(self._fraction())
        if self._imag is None and not self._real[1]:
            return self
        decimal = round(self._fraction(), ndigits)
        precision = common((self._precision, once_held(_numbers.by_type([decimal]), self._precision)))
        return scalar_of(rounded(_numbers.parts_of(decimal, self.prec + 2), self.prec), None, precision)

    def to_fractions(self) -> Fraction:
        """Return a real number exactly. An infinity or NaN is an error."""
        return self._fraction()

    def as_integer_ratio(self) -> tuple[int, int]:
        """Return the numerator and the denominator, in lowest terms."""
        return self._fraction().as_integer_ratio()

    def to_mpmath(self) -> Any:
        """Return the number exactly, whatever mpmath's precision, as an mpf or an mpc."""
        return _foreign.mpmath_numbers(self._packed())[0]

    def to_gmpy2(self) -> Any:
        """Return the number exactly, as a gmpy2.mpfr or mpc of this precision."""
        return self._to_gmpy2()[0]

    def to_flint(self) -> Any:
        """Return the number exactly, as python-flint's arb or acb."""
        return _foreign.flint_numbers(self._parts())[0]

    # mpmath and gmpy2 round to their own precision whatever has the next four attributes. Without the
    # attribute they leave an operation to our operator, and so it is hidden unless their precision suits.

    def _suits(self, bits: int) -> bool:
        """Report whether a result of so many bits neither loses any of this number's, nor shows digits that it has lost."""
        return bits == self.prec or (bits > self.prec and not self._precision.lossy)

    @property
    def _mpf_(self) -> _numbers.Mpf:
        if self._imag is not None or (_callers.called_by_mpmath_operator() and not self._suits(sys.modules["mpmath"].mp.prec)):
            raise AttributeError("_mpf_")
        return _numbers.to_mpf(self._real)

    @property
    def _mpc_(self) -> tuple[_numbers.Mpf, _numbers.Mpf]:
        if self._imag is None or (_callers.called_by_mpmath_operator() and not self._suits(sys.modules["mpmath"].mp.prec)):
            raise AttributeError("_mpc_")
        return _numbers.to_mpf(self._real), _numbers.to_mpf(self._imag)

    def _gmpy2_hook(self, name: str, applies: bool) -> Callable[[], Any]:
        gmpy2 = sys.modules.get("gmpy2")
        if not applies or gmpy2 is None or not self._suits(gmpy2.get_context().precision):
            raise AttributeError(name)
        return self.to_gmpy2

    @property
    def __mpfr__(self) -> Callable[[], Any]:
        return self._gmpy2_hook("__mpfr__", self._imag is None)

    @property
    def __mpc__(self) -> Callable[[], Any]:
        return self._gmpy2_hook("__mpc__", self._imag is not None)

    def _sympy_(self) -> Any:
        return _foreign.sympy_number(self._single(), self.prec)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return self.to_numpy(object if dtype is None else dtype)

    def __copy__(self) -> Scalar:
        return self

    def __deepcopy__(self, memo: object) -> Scalar:
        return self

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        planes, _, self._precision = _pickling.restore(state, (0,))
        self._real, self._imag, *_ = (*(_pickling.checked_number(plane, self.prec) for plane in planes), None)

    def __format__(self, spec: str) -> str:
        return _printing.formatted(self._planes(), 1, spec)[0]

    def __str__(self) -> str:
        return format(self)

    def __repr__(self) -> str:
        return f"Scalar({self}, prec={self.prec})"
