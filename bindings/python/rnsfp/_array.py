"""What a Matrix and a Scalar share."""

from __future__ import annotations

import importlib
import math
from collections.abc import Callable, Collection
from fractions import Fraction
from typing import Any, NoReturn

from . import _binary, _foreign, _numpy, _pickling
from ._binary import Parts
from ._foreign import Shape
from ._library import Handle, make
from ._packing import Packed
from ._precision import Precision


def _operators(name: str) -> tuple[Callable[[Array, Any], Any], Callable[[Array, Any], Any]]:
    """Return the method for an operator that works entry by entry, and its reflection."""

    def forward(self: Array, other: Any) -> Any:
        return _operations.arithmetic(name, self, other) if _operations.is_operand(other) else NotImplemented

    def reflected(self: Array, other: Any) -> Any:
        return _operations.arithmetic(name, other, self) if _operations.is_operand(other) else NotImplemented

    return forward, reflected


class Array:
    """Real or complex numbers of one precision. Real ones are one plane, and complex ones two: the real and imaginary parts."""

    __slots__ = ("__weakref__",)

    def __init__(self, *args: NoReturn, **kwargs: NoReturn) -> None:
        raise TypeError("to make a matrix or a scalar, call rnsfp.matrix(x, prec) or rnsfp.scalar(x, prec)")

    @property
    def shape(self) -> Shape:
        """(rows, columns) for a matrix, (length,) for a vector, and () for a scalar."""
        raise NotImplementedError

    @property
    def is_complex(self) -> bool:
        """Whether the entries have imaginary parts, be they all zero."""
        raise NotImplementedError

    @property
    def _precision(self) -> Precision:
        raise NotImplementedError

    def _planes(self) -> list[Handle]:
        """Return the planes as matrices of the library, which may share this array's memory."""
        raise NotImplementedError

    def _packed(self) -> list[Packed]:
        """Return the entries of each plane, with odd mantissas."""
        raise NotImplementedError

    def _entries(self) -> list[Any]:
        """Return the entries as Scalars, row by row."""
        raise NotImplementedError

    @property
    def ndim(self) -> int:
        """The length of the shape."""
        return len(self.shape)

    @property
    def size(self) -> int:
        """The number of entries."""
        return math.prod(self.shape)

    @property
    def prec(self) -> int:
        """The precision in bits."""
        return self._precision.bits

    @property
    def _handle(self) -> Handle:
        """The array as one matrix of the library, which may share its memory."""
        planes = self._planes()
        return planes[0] if len(planes) == 1 else make("complex", *planes)

    def _parts(self) -> list[list[Parts]]:
        return [plane.parts() for plane in self._packed()]

    def _real_parts(self, job: str) -> list[Parts]:
        self._check_real(job)
        return self._parts()[0]

    def _check_real(self, job: str) -> None:
        if self.is_complex:
            raise TypeError(f"{job} needs real numbers, and these are complex: take .real, .imag or abs()")

    __add__, __radd__ = _operators("add")
    __sub__, __rsub__ = _operators("sub")
    __mul__, __rmul__ = _operators("mul_elements")
    __truediv__, __rtruediv__ = _operators("div_elements")

    def __pow__(self, other: Any) -> Any:
        return _operations.power(self, other) if _operations.is_operand(other) else NotImplemented

    def __rpow__(self, other: Any) -> Any:
        return _operations.power(other, self) if _operations.is_operand(other) else NotImplemented

    def __array_ufunc__(self, ufunc: Any, method: str, *inputs: Any, **kwargs: Any) -> Any:
        return importlib.import_module("._dispatch", __package__).call_ufunc(ufunc, method, inputs, kwargs)

    def __array_function__(self, function: Any, types: Collection[type], args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
        return importlib.import_module("._dispatch", __package__).call_function(function, types, args, kwargs)

    def _single(self) -> list[Parts]:
        if self.size != 1:
            raise TypeError(f"a matrix of shape {self.shape} is not one number")
        return [plane[0] for plane in self._parts()]

    def _fraction(self) -> Fraction:
        self._check_real("a conversion to an integer or a fraction")
        return _binary.to_fraction(self._single()[0])

    def __floor__(self) -> int:
        return math.floor(self._fraction())

    def __ceil__(self) -> int:
        return math.ceil(self._fraction())

    def __trunc__(self) -> int:
        return math.trunc(self._fraction())

    __int__ = __trunc__

    def __float__(self) -> float:
        self._check_real("float()")
        return _binary.to_float(self._single()[0])

    def __complex__(self) -> complex:
        return complex(*map(_binary.to_float, self._single()))

    def to_numpy(self, dtype: Any = None) -> Any:
        """Return a NumPy array, with each entry rounded once to the dtype, which is by default of doubles.

        For dtype=object it holds exact Scalars.
        """
        dtype = importlib.import_module("numpy").dtype((complex if self.is_complex else float) if dtype is None else dtype)
        if dtype.kind == "O":
            return _numpy.objects(self._entries(), self.shape)
        if dtype.kind != "c":
            self._check_real(f"a conversion to {dtype}")
        if dtype.char in "dD":
            return _numpy.joined([_numpy.doubles(plane, self.shape) for plane in self._planes()], dtype)
        return _numpy.joined([_numpy.cast(plane, self.shape, dtype) for plane in self._parts()], dtype)

    def _to_gmpy2(self) -> list[Any]:
        return _foreign.gmpy2_numbers(self._parts(), self.prec)

    def __getstate__(self) -> tuple[Any, ...]:
        return _pickling.state_of(self.shape, self._precision, self._packed())


# The operations make Matrix and Scalar objects, so they are imported once the base of those classes exists.
from . import _operations  # noqa: E402
