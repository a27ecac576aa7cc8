"""The real numbers behind a Matrix and all its views."""

from __future__ import annotations

import struct
import threading
from collections.abc import Callable, Sequence

from ._binary import Parts
from ._foreign import stored_shape
from ._layout import Layout
from ._library import Handle, call, context, make
from ._packing import export, pack
from ._precision import History, Precision, common

# One call of the library costs as much as converting about ten numbers. So single entries are read a page at a
# time, and writes to single entries wait until the library needs them, or until there are a batch of them.
_PAGE_BITS = 5
_PAGE = 1 << _PAGE_BITS
_BATCH = 1024


def _int64s(places: Sequence[int]) -> bytes:
    return struct.pack(f"{len(places)}q", *places)


class Storage:
    """A real matrix of the library, which no other Storage shares. An entry's place is its number, row by row."""

    __slots__ = ("_handle", "_lock", "_pages", "_size", "_waiting", "is_selection", "precision")

    def __init__(self, handle: Handle | Callable[[], Handle], size: int, precision: Precision) -> None:
        """Take over a matrix, or a function that computes it when it is first needed."""
        self._handle, self._size, self.precision = handle, size, precision
        self.is_selection = False  # whether it is a copy that looks like a part of another matrix
        self._pages: dict[int, list[Parts]] = {}  # the pages that have been read, with every later write
        self._waiting: dict[int, Parts] = {}  # the writes that the library has yet to get
        self._lock = threading.RLock()

    def handle(self) -> Handle:
        """Return the library's matrix, with every write in it."""
        if not self._waiting and isinstance(self._handle, Handle):
            return self._handle
        with self._lock:
            if not isinstance(self._handle, Handle):
                self._handle = self._handle()
            if self._waiting:
                values = pack(list(self._waiting.values())).to_handle(len(self._waiting), 1, self.precision.bits)
                call("scatter", self._handle, _int64s(list(self._waiting)), values)
                self._waiting.clear()
            return self._handle

    def view(self, layout: Layout) -> Handle:
        """Return the entries of a layout, in a matrix that may share this one's memory."""
        return make("strided", self.handle(), layout.origin, *stored_shape(layout.shape), *(*layout.steps, 0, 0)[:2])

    def gather(self, places: Sequence[int], rows: int, cols: int) -> Handle:
        """Return a new matrix of the entries at these places."""
        return make("gather", self.handle(), rows, cols, _int64s(places))

    def scatter(self, places: Sequence[int], values: Handle) -> None:
        """Write a matrix of this precision, which shares no memory with this one, to these places."""
        with self._lock:
            self._pages.clear()
            call("scatter", self.handle(), _int64s(places), values)

    def get(self, place: int) -> Parts:
        """Return one entry."""
        page = self._pages.get(place >> _PAGE_BITS)
        if page is None:
            first = place - place % _PAGE
            count = min(_PAGE, self._size - first)
            with self._lock:
                run = make("strided", self.handle(), first, count, 1, 1, 0)
                page = self._pages[place >> _PAGE_BITS] = export(run, count, self.precision.bits).parts()
        return page[place % _PAGE]

    def put(self, place: int, x: Parts) -> None:
        """Write one entry, which has at most this precision."""
        with self._lock:
            self._waiting[place] = x
            page = self._pages.get(place >> _PAGE_BITS)
            if page is not None:
                page[place % _PAGE] = x
        if len(self._waiting) >= _BATCH:
            self.handle()

    def precision_with(self, incoming: Precision) -> Precision:
        """Return the precision after such numbers are written, or refuse them. Only a chosen precision rounds them."""
        own = self.precision
        if own.chosen and incoming.bits > own.bits:
            return Precision(own.bits, True, History.ROUNDED)
        return common((own, incoming))

    def set_precision(self, precision: Precision) -> None:
        """Take a precision of at least as many bits."""
        with self._lock:
            if precision.bits > self.precision.bits:
                self._handle = make("convert", context(precision.bits), self.handle())
            self.precision = precision
