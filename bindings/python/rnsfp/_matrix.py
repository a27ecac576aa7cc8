"""Matrices and vectors."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterator, Sequence
from itertools import repeat
from typing import Any, NoReturn, overload

from . import _callers, _foreign, _numbers, _operations, _pickling, _printing, _reductions
from ._array import Array
from ._binary import SAFE_EXPONENT, ZERO, rounded
from ._foreign import Shape, is_container, stored_shape
from ._layout import Layout, Selection, dense, inferred_shape, select
from ._library import ForkError, Handle, context, make
from ._mask import Mask
from ._packing import Packed, export
from ._precision import Precision, common
from ._scalar import Scalar, scalar_of
from ._storage import Storage


def matrix_of(planes: Sequence[Handle | Callable[[], Handle]], shape: Shape, precision: Precision) -> Matrix:
    """Return the Matrix that takes over these planes. Nothing else may use their memory."""
    a = object.__new__(Matrix)
    a._adopt(planes, shape, precision)
    return a


class _Probe:
    """Counts the references to an object whose item is assigned."""

    count = 0

    def __setitem__(self, key: int, value: int) -> None:
        _Probe.count = sys.getrefcount(self)


def _references_of_a_temporary() -> int:
    """Return what sys.getrefcount(self) is in __setitem__ for an object with no name, or 0 if a name makes no difference."""
    named = _Probe()
    named[0] = 0
    with_name = _Probe.count
    _Probe()[0] = 0
    return _Probe.count if _Probe.count < with_name else 0


_TEMPORARY = _references_of_a_temporary() if hasattr(sys, "getrefcount") else 0


class Matrix(Array):
    """A matrix or a vector of real or complex numbers of one precision, which stay in residue form.

    @ is the matrix product, and + - * / ** work entry by entry, as in NumPy. Each entry is the exact
    result rounded once, at the larger precision of the two operands. < <= > >= give masks, and == gives
    one bool. Slices and transposes are views, through which one can write. a += b makes a new matrix.
    """

    __slots__ = ("_imag", "_is_whole", "_layout", "_real")
    __hash__ = None  # type: ignore[assignment]
    _real: Storage
    _imag: Storage | None
    _layout: Layout
    _is_whole: bool  # whether the storages' own matrices have this layout

    def _adopt(self, planes: Sequence[Handle | Callable[[], Handle]], shape: Shape, precision: Precision) -> None:
        size = math.prod(shape)
        self._real = Storage(planes[0], size, precision)
        self._imag = Storage(planes[1], size, precision) if len(planes) > 1 else None
        self._layout, self._is_whole = dense(shape), True

    def _view(self, layout: Layout, storages: Sequence[Storage] = ()) -> Matrix:
        view = object.__new__(Matrix)
        view._real, view._imag, *_ = (*(storages or self._storages()), None)
        view._layout, view._is_whole = layout, self._is_whole and layout == self._layout
        return view

    def _storages(self) -> list[Storage]:
        """Return the planes' storages, at one precision. A write through a view of one plane changes only its own."""
        if self._imag is None:
            return [self._real]
        if self._imag.precision != self._real.precision:
            precision = common((self._real.precision, self._imag.precision))
            self._real.set_precision(precision)
            self._imag.set_precision(precision)
        return [self._real, self._imag]

    def _as_selection(self) -> Matrix:
        """Mark a new matrix that users may take for a view, so that a write to it cannot be lost in silence."""
        for storage in self._storages():
            storage.is_selection = True
        return self

    @property
    def shape(self) -> Shape:
        """(rows, columns) for a matrix, and (length,) for a vector."""
        return self._layout.shape

    @property
    def is_complex(self) -> bool:
        """Whether the entries have imaginary parts, be they all zero."""
        return self._imag is not None

    @property
    def _precision(self) -> Precision:
        return (self._real if self._imag is None else self._storages()[0]).precision

    def _planes(self) -> list[Handle]:
        return [storage.handle() if self._is_whole else storage.view(self._layout) for storage in self._storages()]

    def _packed(self) -> list[Packed]:
        return [export(plane, self.size, self.prec) for plane in self._planes()]

    def _entries(self) -> list[Any]:
        real, imag, *_ = (*self._parts(), repeat(None))
        return list(map(scalar_of, real, imag, repeat(self._precision)))

    # ---- Views and copies ----

    @property
    def T(self) -> Matrix:
        """The transpose, which is a view. A vector is its own."""
        shape, origin, steps = self._layout
        return self._view(Layout(shape[::-1], origin, steps[::-1]))

    @property
    def H(self) -> Matrix:
        """The conjugate transpose, which is a copy."""
        return self.T.conj()

    @property
    def real(self) -> Matrix:
        """The real parts, which are a view."""
        return self._view(self._layout, [self._real])

    @property
    def imag(self) -> Matrix:
        """The imaginary parts: a view of a complex matrix, or new zeros for a real one."""
        if self._imag is not None:
            return self._view(self._layout, [self._imag])
        return matrix_of([_operations.zero_plane(self.shape, self.prec)], self.shape, self._precision)._as_selection()

    def conj(self) -> Matrix:
        """Return the complex conjugate, which is a copy."""
        real, *imag = self._planes()
        planes = [make("convert", context(self.prec), real), *(make("neg", plane) for plane in imag)]
        return matrix_of(planes, self.shape, self._precision)._as_selection()

    conjugate = conj

    def copy(self) -> Matrix:
        """Return a matrix of the same entries, which shares no memory with this one."""
        return matrix_of([make("convert", context(self.prec), plane) for plane in self._planes()], self.shape, self._precision)

    __copy__ = __pos__ = copy

    def __deepcopy__(self, memo: object) -> Matrix:
        return self.copy()

    def reshape(self, *shape: Any) -> Any:
        """Return the entries, row by row, in another shape. One length may be -1. As in NumPy, it is a view if it can be."""
        target = inferred_shape(shape, self.size)
        layout = self._layout.reshaped(target)
        return self._selected(layout) if layout else self.copy()._as_selection()._view(dense(target))

    def ravel(self) -> Matrix:
        """Return reshape(-1)."""
        vector: Matrix = self.reshape(-1)
        return vector

    # ---- Indices ----

    def _place(self, key: Any) -> int:
        """Return the place of the entry that a key of plain ints names, or -1 for any other key."""
        shape, origin, steps = self._layout
        if type(key) is tuple:
            if len(key) == 2 == len(shape):
                (i, j), (rows, cols) = key, shape
                if type(i) is int and type(j) is int and -rows <= i < rows and -cols <= j < cols:
                    return origin + i % rows * steps[0] + j % cols * steps[1]
        elif type(key) is int and len(shape) == 1 and -shape[0] <= key < shape[0]:
            return origin + key % shape[0] * steps[0]
        return -1

    def _selected(self, chosen: Layout | Selection) -> Matrix | Scalar:
        if isinstance(chosen, Layout):
            if chosen.shape:
                return self._view(chosen)
            imag = None if self._imag is None else self._imag.get(chosen.origin)
            return scalar_of(self._real.get(chosen.origin), imag, self._precision)
        planes = [storage.gather(chosen.places, *stored_shape(chosen.shape)) for storage in self._storages()]
        return matrix_of(planes, chosen.shape, self._precision)._as_selection()

    @overload
    def __getitem__(self, key: tuple[int, int]) -> Scalar: ...
    @overload
    def __getitem__(self, key: Any) -> Any: ...
    def __getitem__(self, key: Any) -> Any:
        place, storage = self._place(key), self._real
        if place >= 0 and self._imag is None:
            return scalar_of(storage.get(place), None, storage.precision)
        return self._selected(Layout((), place, ()) if place >= 0 else select(self._layout, key))

    def __setitem__(self, key: Any, value: Any) -> None:
        # The storage's two references are this matrix's and the argument of getrefcount.
        if self._real.is_selection and _TEMPORARY and sys.getrefcount(self) <= _TEMPORARY and sys.getrefcount(self._real) <= 2:
            raise ValueError(
                "this write would be lost, since it goes to a copy that has no name, such as a[list], a[mask] or a.H: "
                "index the matrix itself, as in a[rows, j] = x"
            )
        place = self._place(key)
        is_real = type(value) is Scalar and value._imag is None and self._imag is None
        if place >= 0 and is_real and value._precision == self._real.precision:
            self._real.put(place, value._real)
        else:
            self._assign(Layout((), place, ()) if place >= 0 else select(self._layout, key), value)

    def _assign(self, target: Layout | Selection, value: Any) -> None:
        """Write a value, broadcast to the target. Everything that can fail comes before the first change."""
        x = _operations.operands(self, value)[1]
        if x.is_complex and not self.is_complex:
            raise TypeError("a real matrix cannot take complex numbers: make it with dtype=complex")
        dense(x.shape).broadcast(target.shape)
        storages = self._storages()
        precision = self._real.precision_with(x._precision)
        if isinstance(x, Scalar) and not target.shape and all(abs(part[2]) < SAFE_EXPONENT for part in x._single()):
            for storage, part in zip(storages, (x._real, x._imag or ZERO)):
                storage.set_precision(precision)
                storage.put(target.places[0], rounded(part, precision.bits))
            return
        # The conversion copies the value, which may be a view of this matrix.
        planes = [make("convert", context(precision.bits), plane) for plane in x._planes()]
        planes += [_operations.zero_plane(x.shape, precision.bits)] if self.is_complex and not x.is_complex else []
        values = [Storage(plane, x.size, precision).view(dense(x.shape).broadcast(target.shape)) for plane in planes]
        places = target.places
        for storage, plane in zip(storages, values):
            storage.set_precision(precision)
            storage.scatter(places, plane)

    def __len__(self) -> int:
        return self.shape[0]

    def __iter__(self) -> Iterator[Any]:
        return map(self.__getitem__, range(len(self)))

    def __contains__(self, item: object) -> bool:
        if _numbers.is_number(item):
            return bool(_operations.compared("equal", self, item).any())
        return any(row == item for row in self)

    # ---- Operators ----

    def __matmul__(self, other: Any) -> Any:
        return _operations.product(self, other) if is_container(other) else NotImplemented

    def __rmatmul__(self, other: Any) -> Any:
        return _operations.product(other, self) if is_container(other) else NotImplemented

    def __neg__(self) -> Matrix:
        return matrix_of([make("neg", plane) for plane in self._planes()], self.shape, self._precision)

    def __abs__(self) -> Matrix:
        sizes: Matrix = _operations.absolute(self)
        return sizes

    def _ordered(self, relation: str, other: Any) -> Mask:
        mask: Mask = _operations.compared(relation, self, other) if _operations.is_operand(other) else NotImplemented
        return mask

    def __lt__(self, other: Any) -> Mask:
        return self._ordered("less", other)

    def __le__(self, other: Any) -> Mask:
        return self._ordered("less_equal", other)

    def __gt__(self, other: Any) -> Mask:
        return self._ordered("greater", other)

    def __ge__(self, other: Any) -> Mask:
        return self._ordered("greater_equal", other)

    def __eq__(self, other: object) -> bool:
        return _operations.are_equal(self, other) if is_container(other) else NotImplemented

    def __bool__(self) -> NoReturn:
        raise ValueError("a matrix is neither true nor false: test its size or its norm")

    # ---- Reductions, of all entries or along an axis ----

    def sum(self, axis: int | None = None, *, keepdims: bool = False) -> Any:
        """Return the exact sum, rounded once."""
        return _reductions.sum(self, axis, keepdims=keepdims)

    def mean(self, axis: int | None = None, *, keepdims: bool = False) -> Any:
        """Return the rounded sum, divided by the count."""
        return _reductions.mean(self, axis, keepdims=keepdims)

    def max(self, axis: int | None = None, *, keepdims: bool = False) -> Any:
        """Return the largest entry, or NaN if there is one."""
        return _reductions.max(self, axis, keepdims=keepdims)

    def min(self, axis: int | None = None, *, keepdims: bool = False) -> Any:
        """Return the least entry, or NaN if there is one."""
        return _reductions.min(self, axis, keepdims=keepdims)

    def argmax(self, axis: int | None = None) -> Any:
        """Return the index of the first entry that max would give, or a list of those along an axis."""
        return _reductions.argmax(self, axis)

    def argmin(self, axis: int | None = None) -> Any:
        """Return the index of the first entry that min would give, or a list of those along an axis."""
        return _reductions.argmin(self, axis)

    # ---- Conversions ----

    def tolist(self) -> list[Any]:
        """Return the entries as nested lists of Scalars."""
        return _foreign.nest(self._entries(), self.shape)

    def to_fractions(self) -> list[Any]:
        """Return real entries exactly, as nested lists of Fractions. An infinity or NaN is an error."""
        return _foreign.nest(_foreign.fractions(self._real_parts("to_fractions")), self.shape)

    def to_mpmath(self) -> Any:
        """Return the entries exactly, whatever mpmath's precision, in an mpmath.matrix. A vector gives a column."""
        return _foreign.mpmath_matrix(self._packed(), *stored_shape(self.shape))

    def to_gmpy2(self) -> list[Any]:
        """Return the entries exactly, as nested lists of gmpy2.mpfr or mpc of this precision."""
        return _foreign.nest(self._to_gmpy2(), self.shape)

    def to_flint(self) -> Any:
        """Return the entries exactly, in python-flint's arb_mat or acb_mat. A vector gives a column."""
        return _foreign.flint_matrix(self._parts(), *stored_shape(self.shape))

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
        return self.to_numpy(object if package == "sympy" else None)

    def _sympy_(self) -> NoReturn:
        # SymPy would make a float of one entry. After this error it leaves an operation to our operator.
        raise sys.modules["sympy"].SympifyError("an rnsfp.Matrix; write sympy.Matrix(a)")

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        packed, shape, precision = _pickling.restore(state, (1, 2))
        try:
            planes = [plane.to_handle(*stored_shape(shape), precision.bits) for plane in packed]
        except OverflowError as error:
            raise ValueError(f"this pickle is damaged: {error}") from None
        except ForkError:
            # A Pool waits forever for a worker that fails as it unpickles. Its first use will raise.
            planes = [Handle() for _ in packed]
        self._adopt(planes, shape, precision)

    def __format__(self, spec: str) -> str:
        return _printing.table(self, spec, whole=True) if spec else str(self)

    def __str__(self) -> str:
        return self._table(0)

    def __repr__(self) -> str:
        shape = "" if 0 < self.size <= _printing.MOST_SHOWN else f", shape={self.shape}"
        return f"Matrix({self._table(len('Matrix('))}{shape}, prec={self.prec})"

    def _table(self, indent: int) -> str:
        digits = max(min(int(self.prec * math.log10(2)), _printing.SHOWN_DIGITS), 1)
        return _printing.table(self, f".{digits}g", indent)
