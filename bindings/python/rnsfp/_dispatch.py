"""NumPy's functions on our arrays. Each goes to ours, or NumPy raises TypeError; none goes through doubles."""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable, Collection
from functools import partial
from typing import Any

from . import _arranging, _create, _functions, _operations, _reductions
from ._foreign import read
from ._layout import broadcast_shape
from ._mask import Mask
from ._matrix import Matrix
from ._operations import arithmetic, compared, operands
from ._precision import Precision

_Function = Callable[..., Any]
_PUBLIC = vars(sys.modules[str(__package__)])


def _equality(x: Any, y: Any, equal: bool) -> Any:
    """Return a mask that is also true or false as a whole. NumPy turns array == Matrix into a ufunc, and == gives one bool."""
    shapes = [a.shape if hasattr(a, "shape") else read(a).shape for a in (x, y)]
    try:
        broadcast_shape(*shapes)
    except ValueError:
        return not equal
    mask = (_functions.equal if equal else _functions.not_equal)(x, y)
    return Mask(mask._flags, mask.shape, _operations.are_equal(x, y) == equal) if isinstance(mask, Mask) else mask


def _dot(x: Any, y: Any) -> Any:
    a, b = operands(x, y)
    return _operations.product(a, b) if a.shape and b.shape else a * b


def _vdot(x: Any, y: Any) -> Any:
    a, b = (_arranging.at_least(m, 1).ravel() for m in operands(x, y))
    return a.conj() @ b


def _isclose(x: Any, y: Any, rtol: Any = 1e-5, atol: Any = 1e-8) -> Any:
    a, b = operands(x, y)
    near = compared("less_equal", _operations.absolute(a - b), atol + rtol * _operations.absolute(b))
    return (near & _functions.isfinite(b)) | _functions.equal(a, b)


def _allclose(*args: Any, **kwargs: Any) -> bool:
    close = _isclose(*args, **kwargs)
    return bool(close.all() if isinstance(close, Mask) else close)


def _filled_like(a: Any, value: Any) -> Any:
    result = _create.blank(a.shape, Precision(a.prec, a._precision.chosen), a.is_complex)
    result[...] = value
    return result


_SAME_UFUNCS = """sqrt cbrt exp exp2 expm1 log log2 log10 log1p sin cos tan arcsin arccos arctan arctan2 sinh cosh tanh
    arcsinh arccosh arctanh hypot floor ceil trunc rint isnan isinf isfinite maximum minimum"""
_UFUNCS: dict[str, _Function] = {
    **{name: _PUBLIC[name] for name in _SAME_UFUNCS.split()},
    **{name: partial(compared, name) for name in ("less", "less_equal", "greater", "greater_equal")},
    "equal": partial(_equality, equal=True),
    "not_equal": partial(_equality, equal=False),
    "add": partial(arithmetic, "add"),
    "subtract": partial(arithmetic, "sub"),
    "multiply": partial(arithmetic, "mul_elements"),
    "divide": partial(arithmetic, "div_elements"),
    "true_divide": partial(arithmetic, "div_elements"),  # its name before NumPy 1.23
    "reciprocal": partial(arithmetic, "div_elements", 1),
    "power": _operations.power,
    "square": lambda x: _operations.power(x, 2),
    "matmul": _operations.product,
    "absolute": _operations.absolute,
    "negative": operator.neg,
    "positive": operator.pos,
    "conjugate": operator.methodcaller("conj"),
}

_SAME_FUNCTIONS = "block concatenate hstack vstack where diag trace tril triu outer kron sum max min angle roots"
_SAME_LINALG = "cholesky cond det eig eigh eigvals eigvalsh inv lstsq matrix_rank norm pinv qr solve svd svdvals"
_FUNCTIONS: dict[str, dict[str, _Function]] = {
    "numpy": {
        **{name: _PUBLIC[name] for name in _SAME_FUNCTIONS.split()},
        **{name: operator.attrgetter(name) for name in ("shape", "ndim", "size", "real", "imag")},
        **{name: getattr(_reductions, name) for name in ("mean", "argmax", "argmin")},
        "linspace": _create.linspace,
        "column_stack": _arranging.column_stack,
        "amax": _reductions.max,
        "amin": _reductions.min,
        "transpose": operator.attrgetter("T"),
        "iscomplexobj": operator.attrgetter("is_complex"),
        "copy": operator.methodcaller("copy"),
        "ravel": operator.methodcaller("ravel"),
        "reshape": lambda a, shape: a.reshape(shape),
        "zeros_like": partial(_filled_like, value=0),
        "ones_like": partial(_filled_like, value=1),
        "dot": _dot,
        "vdot": _vdot,
        "isclose": _isclose,
        "allclose": _allclose,
        "array_equal": _operations.are_equal,
    },
    "numpy.linalg": {name: _PUBLIC[name] for name in _SAME_LINALG.split()},
}

# NumPy's own code for these fails on a Scalar. numpy.roots asks the coefficients, and not their vector.
_FOR_SCALARS = frozenset(["angle", "isclose", "allclose", "linspace", "sum", "max", "min", "amax", "amin", "mean", "roots"])


def call_ufunc(ufunc: Any, method: str, inputs: tuple[Any, ...], options: dict[str, Any]) -> Any:
    """Answer __array_ufunc__. An option, such as the out= of array += Matrix, would need doubles."""
    ours = _UFUNCS.get(ufunc.__name__) if method == "__call__" and not options else None
    return ours(*inputs) if ours and all(map(_operations.is_operand, inputs)) else NotImplemented


def call_function(function: Any, types: Collection[type], args: tuple[Any, ...], options: dict[str, Any]) -> Any:
    """Answer __array_function__. Where ours are only Scalars, NumPy's own code may run, since it keeps them as objects."""
    ours = _FUNCTIONS.get(function.__module__, {}).get(function.__name__)
    if Matrix not in types and function.__name__ not in _FOR_SCALARS:
        ours = getattr(function, "__wrapped__", None)
    return ours(*args, **options) if ours else NotImplemented
