"""Who is asking for a conversion.

mpmath, SymPy and SciPy use the hooks of an explicit conversion for their own operators and functions too, and then
round the result to their own precision. They offer an operand no way to object, so the hooks look at the call stack.
"""

from __future__ import annotations

import sys
from types import FrameType

_ARITHMETIC = frozenset(f"__{name}__" for name in ("add", "sub", "mul", "div", "truediv", "floordiv", "mod", "divmod", "pow"))


def _module(frame: FrameType | None) -> str:
    return str(frame.f_globals.get("__name__")) if frame else ""


def calling_module() -> str:
    """Return the name of the module that called the hook which calls this."""
    return _module(sys._getframe(1).f_back)


def called_by_mpmath_operator() -> bool:
    """Report whether the hook which calls this was reached from an arithmetic operator of one of mpmath's numbers."""
    frame = sys._getframe(1).f_back
    while frame and _module(frame) == "mpmath.ctx_mp_python":
        if frame.f_code.co_name in _ARITHMETIC:
            return True
        frame = frame.f_back
    return False
