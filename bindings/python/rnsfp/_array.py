"""The two types: Matrix and Scalar."""

from __future__ import annotations

import ctypes
import importlib
import math
import sys
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any, NoReturn, TypeVar, overload

from . import _callers, _foreign, _numbers, _numpy, _pickling, _printing, _selection
from ._foreign import Shape, is_container, stored_shape
from ._library import Handle, call, context, make
from ._packing import Packed, export
from ._precision import Precision, common, once_held, requested, to_hold

_TO_ZERO, _AWAY_FROM_ZERO = 2, 3  # of rnsfp_rounding

_Self = TypeVar("_Self", bound="Array")


class Array:
    """What a Matrix and a Scalar share. Neither ever changes, so threads may share them."""

    __slots__ = ("__weakref__", "_handle", "_precision", "_shape")
    _handle: Handle
    _shape: Shape
    _precision: Precision

    # NumPy then leaves an operation with one of its arrays to this class, and loses no bits.
    __array_ufunc__ = None

    def __init__(self, *args: NoReturn, **kwargs: NoReturn) -> None:
        raise TypeError("to make a matrix, call rnsfp.matrix(x, prec)")

    @classmethod
    def _of(cls: type[_Self], handle: Handle, shape: Shape, precision: Precision) -> _Self:
        result = object.__new__(cls)
        result._handle, result._shape, result._precision = handle, shape, precision
        return result

    @property
    def shape(self) -> Shape:
        """(rows, columns) for a matrix, (length,) for a vector, and () for a scalar."""
        return self._shape

    @property
    def ndim(self) -> int:
        """The length of the shape."""
        return len(self._shape)

    @property
    def size(self) -> int:
        """The number of entries."""
        return math.prod(self._shape)

    @property
    def prec(self) -> int:
        """The precision in bits."""
        return self._precision.bits

    def _packed(self) -> Packed:
        return export(self._handle, self.size, self.prec)

    def _parts(self) -> list[_numbers.Parts]:
        return list(zip(*self._packed().columns()))

    def _elementwise(self, name: str, other: Any, reflected: bool = False) -> Any:
        if not (isinstance(other, Array) or is_container(other) or _numbers.is_number(other) or hasattr(other, "tolist")):
            return NotImplemented
        a, b = operands(other, self) if reflected else operands(self, other)
        shape = _common_shape(a._shape, b._shape)
        # Beside a matrix a vector is a row, as in NumPy.
        x, y = (make("transpose", m._handle) if (m.ndim, len(shape)) == (1, 2) else m._handle for m in (a, b))
        return computed(name, shape, common((a._precision, b._precision)), x, y)

    def __add__(self, other: Any) -> Any:
        return self._elementwise("add", other)

    def __radd__(self, other: Any) -> Any:
        return self._elementwise("add", other, reflected=True)

    def __sub__(self, other: Any) -> Any:
        return self._elementwise("sub", other)

    def __rsub__(self, other: Any) -> Any:
        return self._elementwise("sub", other, reflected=True)

    def __mul__(self, other: Any) -> Any:
        return self._elementwise("mul_elements", other)

    def __rmul__(self, other: Any) -> Any:
        return self._elementwise("mul_elements", other, reflected=True)

    def __truediv__(self, other: Any) -> Any:
        return self._elementwise("div_elements", other)

    def __rtruediv__(self, other: Any) -> Any:
        return self._elementwise("div_elements", other, reflected=True)

    def __pos__(self: _Self) -> _Self:
        return self

    def __neg__(self: _Self) -> _Self:
        return self._of(make("neg", self._handle), self._shape, self._precision)

    def __abs__(self: _Self) -> _Self:
        return self._of(make("abs", self._handle), self._shape, self._precision)

    def _check_single(self) -> None:
        if self.size != 1:
            raise TypeError(f"a matrix of shape {self._shape} is not one number")

    def _fraction(self) -> Fraction:
        self._check_single()
        return _numbers.to_fraction(*self._parts()[0])

    def __floor__(self) -> int:
        return math.floor(self._fraction())

    def __ceil__(self) -> int:
        return math.ceil(self._fraction())

    def __trunc__(self) -> int:
        return math.trunc(self._fraction())

    __int__ = __trunc__

    def __float__(self) -> float:
        self._check_single()
        result = ctypes.c_double()
        call("to_doubles", ctypes.byref(result), self._handle)
        return result.value

    def to_numpy(self, dtype: Any = float) -> Any:
        """Return a NumPy array, with each entry rounded once to the dtype. For dtype=object it holds exact Scalars."""
        dtype = importlib.import_module("numpy").dtype(dtype)
        if dtype.kind == "f" and dtype.itemsize == 8:
            return _numpy.doubles(self._handle, self._shape).astype(dtype, copy=False)
        if dtype.kind != "O":
            return _numpy.cast(self._parts(), self._shape, dtype)
        entries: Any = [self] if self.ndim == 0 else self if self.ndim == 1 else (x for row in self for x in row)  # type: ignore[attr-defined]
        return _numpy.objects(list(entries), self._shape)

    def __copy__(self: _Self) -> _Self:
        return self

    def __deepcopy__(self: _Self, memo: object) -> _Self:
        return self

    def __getstate__(self) -> tuple[Any, ...]:
        return _pickling.state_of(self._shape, self._precision, self._packed())

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._handle, self._shape, self._precision = _pickling.restore(state, (1, 2) if isinstance(self, Matrix) else (0,))


class Matrix(Array):
    """A matrix or a vector of real numbers of one precision, which stay in residue form.

    @ is the matrix product, and + - * / work entry by entry, as in NumPy. Each entry is the
    exact result rounded once, at the larger precision of the two operands. An operand of
    another type is first rounded to this one's precision. == gives one bool.
    """

    __slots__ = ()
    __hash__ = None  # type: ignore[assignment]

    @property
    def T(self) -> Matrix:
        """The transpose, which is a view. A vector is its own."""
        return self if self.ndim == 1 else self._of(make("transpose", self._handle), self._shape[::-1], self._precision)

    def __matmul__(self, other: Any) -> Any:
        return _product(*operands(self, other)) if is_container(other) else NotImplemented

    def __rmatmul__(self, other: Any) -> Any:
        return _product(*operands(other, self)) if is_container(other) else NotImplemented

    def __len__(self) -> int:
        return self._shape[0]

    @overload
    def __getitem__(self, key: tuple[int, int]) -> Scalar: ...
    @overload
    def __getitem__(self, key: Any) -> Any: ...
    def __getitem__(self, key: Any) -> Any:
        return wrap(*_selection.index(self._handle, self._shape, key), self._precision)

    def __setitem__(self, key: Any, value: Any) -> NoReturn:
        raise TypeError("a Matrix never changes: set the entries in nested lists, such as a.tolist(), and call rnsfp.matrix")

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self)))

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Matrix):
            theirs, shape = other._parts(), other._shape
        elif is_container(other):
            entries, shape = _foreign.flatten(other)
            theirs = [_numbers.parts_of(x, self.prec + 2) for x in entries]
        else:
            return NotImplemented
        return shape == self._shape and not any(map(_numbers.difference_sign, self._parts(), theirs))

    def __bool__(self) -> NoReturn:
        raise ValueError("a matrix is neither true nor false: test its size or its norm")

    def tolist(self) -> list[Any]:
        """Return the entries as nested lists of Scalars."""
        return list(self) if self.ndim == 1 else [list(row) for row in self]

    def to_fractions(self) -> list[Any]:
        """Return the entries exactly, as nested lists of Fractions. An infinity or NaN is an error."""
        return _foreign.nest([_numbers.to_fraction(*x) for x in self._parts()], self._shape)

    def to_mpmath(self) -> Any:
        """Return the entries exactly, whatever mpmath's precision, in an mpmath.matrix. A vector gives a column."""
        return _foreign.mpmath_matrix(self._packed(), *stored_shape(self._shape))

    def to_gmpy2(self) -> list[Any]:
        """Return the entries exactly, as nested lists of gmpy2.mpfr of this precision."""
        return _foreign.nest(_foreign.gmpy2_numbers(self._parts(), self.prec), self._shape)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        if copy is False:
            raise ValueError("a Matrix cannot become an array without a copy")
        if dtype is not None:
            return self.to_numpy(dtype)
        module = _callers.calling_module()
        package = module.partition(".")[0]
        if package in ("numpy", "scipy") and not module.startswith("numpy.testing"):
            raise TypeError(
                f"{module} would round a Matrix of {self.prec} bits to doubles: "
                "convert the other operand with rnsfp.matrix, or this one with to_numpy()"
            )
        return self.to_numpy(object if package == "sympy" else float)

    def __array_function__(self, function: Any, types: object, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        if function.__module__ == "numpy" and function.__name__ in ("shape", "ndim", "size") and len(args) == 1 and not kwargs:
            return getattr(self, function.__name__)
        ours = getattr(sys.modules[__package__], function.__name__, None) if function.__module__ == "numpy.linalg" else None
        return ours(*args, **kwargs) if ours else NotImplemented

    def _sympy_(self) -> NoReturn:
        # SymPy would make a float of one entry. After this error it leaves an operation to our operator.
        raise sys.modules["sympy"].SympifyError("an rnsfp.Matrix; write sympy.Matrix(a)")

    def __format__(self, spec: str) -> str:
        return _printing.table(self._handle, self._shape, spec, whole=True) if spec else str(self)

    def __str__(self) -> str:
        return self._table(0)

    def __repr__(self) -> str:
        shape = "" if 0 < self.size <= _printing.MOST_SHOWN else f", shape={self._shape}"
        return f"Matrix({self._table(len('Matrix('))}{shape}, prec={self.prec})"

    def _table(self, indent: int) -> str:
        digits = max(min(int(self.prec * math.log10(2)), _printing.SHOWN_DIGITS), 1)
        return _printing.table(self._handle, self._shape, f".{digits}g", indent)


class Scalar(Array):
    """One number, such as an entry or a determinant. It compares exactly with any real number."""

    __slots__ = ()

    @property
    def _mpf_(self) -> _numbers.Mpf:
        # Without this attribute, mpmath leaves the operation to our operator.
        if _callers.called_by_mpmath_operator() and sys.modules["mpmath"].mp.prec < self.prec:
            raise AttributeError("_mpf_")
        return _numbers.to_mpf(*self._parts()[0])

    def to_fractions(self) -> Fraction:
        """Return the number exactly. An infinity or NaN is an error."""
        return self._fraction()

    def to_mpmath(self) -> Any:
        """Return the number exactly, whatever mpmath's precision, as an mpmath.mpf."""
        return _foreign.mpmath_numbers(self._packed())[0]

    def to_gmpy2(self) -> Any:
        """Return the number exactly, as a gmpy2.mpfr of this precision."""
        return _foreign.gmpy2_numbers(self._parts(), self.prec)[0]

    @property
    def __mpfr__(self) -> Callable[[], Any]:
        # gmpy2 rounds to its context whatever has this attribute. Without it, gmpy2 leaves an operation to our operator.
        gmpy2 = sys.modules.get("gmpy2")
        if gmpy2 is None or gmpy2.get_context().precision < self.prec:
            raise AttributeError("__mpfr__")
        return self.to_gmpy2

    def _sympy_(self) -> Any:
        return _foreign.sympy_number(self._parts()[0], self.prec)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        return self.to_numpy(object if dtype is None else dtype)

    def as_integer_ratio(self) -> tuple[int, int]:
        """Return the numerator and the denominator, in lowest terms."""
        return self.to_fractions().as_integer_ratio()

    @overload
    def __round__(self, ndigits: None = None) -> int: ...
    @overload
    def __round__(self, ndigits: int) -> Scalar: ...
    def __round__(self, ndigits: int | None = None) -> int | Scalar:
        if ndigits is None:
            return round(self._fraction())
        if not self._parts()[0][1]:
            return self
        source = _foreign.read(round(self._fraction(), ndigits))
        return self._of(source.rounded(self.prec), (), common((self._precision, once_held(source.groups, self._precision))))

    def __bool__(self) -> bool:
        return self != 0

    def __hash__(self) -> int:
        return _numbers.hash_of(*self._parts()[0])

    def _sign(self, other: object) -> float:
        return _numbers.difference_sign(self._parts()[0], _numbers.parts_of(other, self.prec + 2))

    def __eq__(self, other: object) -> bool:
        return self._sign(other) == 0 if _numbers.is_number(other) else NotImplemented

    def __lt__(self, other: object) -> bool:
        return self._sign(other) < 0 if _numbers.is_number(other) else NotImplemented

    def __le__(self, other: object) -> bool:
        return self._sign(other) <= 0 if _numbers.is_number(other) else NotImplemented

    def __gt__(self, other: object) -> bool:
        return self._sign(other) > 0 if _numbers.is_number(other) else NotImplemented

    def __ge__(self, other: object) -> bool:
        return self._sign(other) >= 0 if _numbers.is_number(other) else NotImplemented

    def __format__(self, spec: str) -> str:
        return _printing.formatted(self._handle, 1, spec)[0]

    def __str__(self) -> str:
        return format(self)

    def __repr__(self) -> str:
        return f"Scalar({self}, prec={self.prec})"


def wrap(handle: Handle, shape: Shape, precision: Precision) -> Matrix | Scalar:
    """Return the object for a matrix of the library."""
    return Matrix._of(handle, shape, precision) if shape else Scalar._of(handle, shape, precision)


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
        least = precision if precision.lossy else max(precision, requested(None))
        precision = to_hold((group for source in sources.values() for group in source.groups), least)
    return [from_source(sources[n], precision) if n in sources else x for n, x in enumerate(xs)]


def from_source(source: _foreign.Source, precision: Precision) -> Array:
    """Return another library's numbers at a precision."""
    return wrap(source.rounded(precision.bits), source.shape, once_held(source.groups, precision))


def is_exact(name: str, count: int, bits: int, first: Handle, *rest: Handle) -> bool:
    """Report whether a correctly rounded routine, with count results, gives the same toward zero and away from it."""
    # A result has the mode of the first operand with the most bits.
    inward, outward = (make(name, make("convert", context(bits, mode), first), *rest) for mode in (_TO_ZERO, _AWAY_FROM_ZERO))
    return export(inward, count, bits) == export(outward, count, bits)


def computed(name: str, shape: Shape, precision: Precision, *handles: Handle) -> Matrix | Scalar:
    """Return the result of a correctly rounded routine."""
    return wrap(make(name, *handles), shape, precision.after(lambda: is_exact(name, math.prod(shape), precision.bits, *handles)))


def _common_shape(a: Shape, b: Shape) -> Shape:
    """Return the shape that NumPy broadcasts to, if it is one of the two.

    So the difference of a column and a vector is an error, and not a square matrix.
    """
    for large, small in ((a, b), (b, a)):
        if len(large) >= len(small) and all(n in (m, 1) for m, n in zip(large[::-1], small[::-1])):
            return large
    raise ValueError(f"neither of the shapes {a} and {b} can be repeated to fit the other")


def _product(a: Array, b: Array) -> Array:
    if a._shape[-1] != b._shape[0]:
        raise ValueError(f"the shapes {a._shape} and {b._shape} do not fit a matrix product")
    x, y = a._handle, b._handle
    if a.ndim == 1:
        x, y = make("transpose", y), x  # the transposed product, which is a column
    return computed("mul", a._shape[:-1] + b._shape[1:], common((a._precision, b._precision)), x, y)
