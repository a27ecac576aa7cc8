"""The C library of rnsfp.h, through ctypes, which releases the GIL for each call."""

from __future__ import annotations

import ctypes
import functools
import operator
import os
import sys
import threading
from collections.abc import Callable, Generator
from ctypes import POINTER, c_char, c_char_p, c_int, c_long, c_size_t, c_uint64, c_void_p
from typing import Any, ClassVar

from ._declarations import PARAMETERS

VERSION = "1.1.0"
MIN_PREC, MAX_PREC = 2, 16384
MAX_DIMENSION = 2**31 - 1


class LinAlgError(ValueError):
    """A matrix is singular, not positive definite, not finite, or too ill-conditioned for a proof."""


class NotRealError(LinAlgError):
    """The logarithm or the square root of a real matrix is complex."""


# The exception for each rnsfp_status. Any other is a RuntimeError.
_EXCEPTIONS: dict[int, type[Exception]] = {
    2: ValueError,
    3: ValueError,
    4: IndexError,
    5: OverflowError,
    6: MemoryError,
    14: TypeError,
    16: NotRealError,
    **dict.fromkeys((7, 8, 9, 10, 15), LinAlgError),
}
_ERR_FORK, _ERR_CANCELLED = 11, 13


class ForkError(RuntimeError):
    """The process is a fork of one that had loaded the library."""


class _Owner(ctypes.Structure):
    """A handle, which is freed with this object."""

    _fields_ = (("id", c_uint64),)
    free: ClassVar[Any]

    def __del__(self) -> None:
        if self.id:
            self.free(self)


class Context(_Owner):
    """An rnsfp_context."""


class Handle(_Owner):
    """An rnsfp_matrix."""


_TYPES: dict[str, type] = {
    "rnsfp_context": Context,
    "rnsfp_context *": POINTER(Context),
    "rnsfp_matrix": Handle,
    "rnsfp_matrix *": POINTER(Handle),
    "size_t": c_size_t,
    "size_t *": POINTER(c_size_t),
    "long": c_long,
    "long *": POINTER(c_long),
    "int *": POINTER(c_int),
    "char": c_char,
    **dict.fromkeys(("int", "rnsfp_rounding", "rnsfp_alignment"), c_int),
    **dict.fromkeys(("array", "char ***"), c_void_p),
}
_CancelCheck = ctypes.CFUNCTYPE(c_int, c_void_p)


@functools.cache
def library() -> ctypes.CDLL:
    """Load the library. That waits for the first use, so a process that has only imported rnsfp may fork."""
    loaded = ctypes.CDLL(os.path.join(os.path.dirname(__file__), "librnsfp.so"))
    for name, parameters in PARAMETERS.items():
        getattr(loaded, "rnsfp_" + name).argtypes = [_TYPES[parameter] for parameter in parameters.split(",")]
    loaded.rnsfp_error_message.restype = loaded.rnsfp_version.restype = c_char_p
    loaded.rnsfp_strings_free.argtypes = (c_void_p,)
    loaded.rnsfp_set_cancel_check.argtypes = (_CancelCheck, c_void_p)
    loaded.rnsfp_strings_free.restype = loaded.rnsfp_set_cancel_check.restype = None
    if sys.version_info >= (3, 10):  # its signal handlers have SA_ONSTACK
        loaded.rnsfp_private_trust_handlers()
    # The classes keep these, since a module's names may be gone when its last objects die.
    Context.free, Handle.free = loaded.rnsfp_context_free, loaded.rnsfp_matrix_free
    return loaded


class _Routines(dict[str, Callable[..., int]]):
    """The library's routines by name, each looked up at its first use."""

    def __missing__(self, name: str) -> Callable[..., int]:
        self[name] = getattr(library(), "rnsfp_" + name)
        return self[name]


class _Interrupts:
    """Lets Python's signal handlers run during a call, and cancels the call if one raises.

    Python runs a handler as soon as the main thread executes any Python code, such as the library's
    cancel check. An exception must not escape from that check, not even before its first statement.
    So the check resumes a generator that waits inside a try statement.
    """

    def __init__(self) -> None:
        self.raised: BaseException | None = None
        self.checks: list[object] = []  # the library holds no reference to them

    def _replies(self) -> Generator[int, object, None]:
        try:
            yield 0  # Python 3.11 and 3.12 would raise outside the try statement if the loop came first
            while True:
                yield 0
        except GeneratorExit:
            raise
        except BaseException as error:
            self.raised = error
        yield 1

    def arm(self) -> None:
        """Give the calling thread a fresh cancel check."""
        replies = self._replies()
        next(replies)
        self.checks = [*self.checks[-1:], _CancelCheck(replies.send)]
        library().rnsfp_set_cancel_check(self.checks[-1], None)


class _Thread(threading.local):
    """What a thread needs for its calls. It is set up at the thread's first call."""

    def __init__(self) -> None:
        self.ready = False


_routines, _interrupts, _thread = _Routines(), _Interrupts(), _Thread()


def call(name: str, *args: object) -> None:
    """Call rnsfp_NAME, and raise the exception for its status. Ctrl-C stops it."""
    if not _thread.ready:
        _prepare_thread()
    status = _routines[name](*args)
    if status:
        raise _exception(status)


def _prepare_thread() -> None:
    if threading.current_thread() is threading.main_thread():
        _interrupts.arm()
    _thread.ready = True


def _exception(status: int) -> BaseException:
    if status == _ERR_CANCELLED:
        _thread.ready = False  # the cancel check is spent
        raised, _interrupts.raised = _interrupts.raised, None
        return raised or KeyboardInterrupt()
    if status == _ERR_FORK:
        return ForkError(
            "rnsfp cannot run in a fork of a process that has used it. "
            'Use the "spawn" start method, as in multiprocessing.get_context("spawn").'
        )
    return _EXCEPTIONS.get(status, RuntimeError)(library().rnsfp_error_message().decode(errors="replace"))


def make(name: str, *args: object) -> Handle:
    """Return the matrix that rnsfp_NAME puts in its first parameter."""
    result = Handle()
    call(name, result, *args)
    return result


def check_prec(prec: int) -> int:
    """Return a precision as an int, or refuse it."""
    prec = operator.index(prec)
    if not MIN_PREC <= prec <= MAX_PREC:
        raise ValueError(f"precision {prec} is outside {MIN_PREC} to {MAX_PREC} bits")
    return prec


def _new_context(prec: int, rounding: int) -> Context:
    result = Context()
    call("context_new", result, prec, rounding, 0)
    return result


_kept_context = functools.lru_cache(maxsize=32)(_new_context)
_MAX_KEPT_PREC = 2048  # a context keeps its tables alive, and these grow with the square of the precision


def context(prec: int, rounding: int = 0) -> Context:
    """Return the context of a checked precision and an rnsfp_rounding, which is to nearest by default."""
    return (_kept_context if prec <= _MAX_KEPT_PREC else _new_context)(prec, rounding)
