"""Linear algebra on binary floating-point numbers of 2 to 16384 bits.

It reads like numpy.linalg. Every entry of a product, a solution or an inverse is
the exact value rounded once, to nearest, and is the same on every machine.

>>> import rnsfp
>>> a = rnsfp.matrix([[4, "0.1"], ["0.1", 3]], prec=239)
>>> print(f"{rnsfp.inv(a)[0, 0]:.40f}")
0.2502085070892410341951626355296080066722
"""

from . import _array  # noqa: F401 (it must be the first of the modules that import each other)
from ._arranging import block, concatenate, diag, hstack, kron, outer, trace, tril, triu, vstack, where
from ._create import array, eye, linspace, matrix, ones, pi, scalar, zeros
from ._functions import (
    acos,
    acosh,
    angle,
    asin,
    asinh,
    atan,
    atan2,
    atanh,
    cbrt,
    ceil,
    cos,
    cosh,
    equal,
    exp,
    exp2,
    expm1,
    floor,
    fma,
    hypot,
    isfinite,
    isinf,
    isnan,
    log,
    log1p,
    log2,
    log10,
    maximum,
    minimum,
    not_equal,
    remainder,
    rint,
    sin,
    sinh,
    sqrt,
    tan,
    tanh,
    trunc,
)
from ._library import VERSION as __version__
from ._library import LinAlgError
from ._linalg import cholesky, det, inv, lstsq, lu, matrix_rank, norm, pinv, qr, solve, solve_triangular
from ._matrix import Matrix
from ._operations import absolute, power
from ._reductions import max as max
from ._reductions import min as min
from ._reductions import sum as sum
from ._scalar import Scalar
from ._spectral import cond, eig, eigh, eigvals, eigvalsh, expm, logm, roots, sqrtm, svd, svdvals

abs = absolute
# NumPy's older names.
arcsin, arccos, arctan, arctan2, arcsinh, arccosh, arctanh = asin, acos, atan, atan2, asinh, acosh, atanh

# abs, max, min and sum are left out, so that "from rnsfp import *" hides no built-in function.
__all__ = [
    "LinAlgError",
    "Matrix",
    "Scalar",
    "__version__",
    "absolute",
    "acos",
    "acosh",
    "angle",
    "arccos",
    "arccosh",
    "arcsin",
    "arcsinh",
    "arctan",
    "arctan2",
    "arctanh",
    "array",
    "asin",
    "asinh",
    "atan",
    "atan2",
    "atanh",
    "block",
    "cbrt",
    "ceil",
    "cholesky",
    "concatenate",
    "cond",
    "cos",
    "cosh",
    "det",
    "diag",
    "eig",
    "eigh",
    "eigvals",
    "eigvalsh",
    "equal",
    "exp",
    "exp2",
    "expm",
    "expm1",
    "eye",
    "floor",
    "fma",
    "hstack",
    "hypot",
    "inv",
    "isfinite",
    "isinf",
    "isnan",
    "kron",
    "linspace",
    "log",
    "log1p",
    "log2",
    "log10",
    "logm",
    "lstsq",
    "lu",
    "matrix",
    "matrix_rank",
    "maximum",
    "minimum",
    "norm",
    "not_equal",
    "ones",
    "outer",
    "pi",
    "pinv",
    "power",
    "qr",
    "remainder",
    "rint",
    "roots",
    "scalar",
    "sin",
    "sinh",
    "solve",
    "solve_triangular",
    "sqrt",
    "sqrtm",
    "svd",
    "svdvals",
    "tan",
    "tanh",
    "trace",
    "tril",
    "triu",
    "trunc",
    "vstack",
    "where",
    "zeros",
]

# Pickles and tracebacks then hold the public names, which stay when the files change.
LinAlgError.__module__ = Matrix.__module__ = Scalar.__module__ = __name__
