"""Numbers and matrices as text."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from ._foreign import nest, stored_shape
from ._library import Handle
from ._packing import export_strings

if TYPE_CHECKING:
    from ._matrix import Matrix

_SPEC = re.compile(r"(?P<align>.?[<>^])?(?P<sign>[-+ ]?)(?P<zero>0?)(?P<width>\d*)(?:\.(?P<digits>\d+))?(?P<form>[eEfFgG]?)")

# As in NumPy, a large matrix shows only its edges.
MOST_SHOWN, _EDGE = 100, 3
SHOWN_DIGITS = 15


def formatted(planes: Sequence[Handle], count: int, spec: str) -> list[str]:
    """Return each element as format() would a float or a complex. With no digits, that is the shortest that reads back."""
    match = _SPEC.fullmatch(spec)
    if match is None:
        raise ValueError(f"invalid format {spec!r}: rnsfp takes [[fill]align][sign][0][width][.digits][e|f|g]")
    form, width = match["form"], int(match["width"] or 0)
    texts, *imag = (export_strings(p, count, form.lower() or "g", int(match["digits"] or (6 if form else -1))) for p in planes)
    if imag:
        texts = [f"{x}{'' if y.startswith('-') else '+'}{y}j" for x, y in zip(texts, imag[0])]

    def finish(text: str) -> str:
        text = text.upper().replace("J", "j") if form.isupper() else text
        text = text if text.startswith("-") else match["sign"].strip("-") + text
        if match["zero"] and not match["align"]:
            return text.zfill(width)
        return format(text, f"{match['align'] or '>'}{width or ''}")

    return [finish(text) for text in texts]


def table(a: Matrix, spec: str, indent: int = 0, whole: bool = False) -> str:
    """Return a matrix or a vector in brackets, with its columns aligned."""
    rows, cols = stored_shape(a.shape)

    def shown(n: int) -> Sequence[int]:
        return range(n) if whole or rows * cols <= MOST_SHOWN or n <= 2 * _EDGE else [*range(_EDGE), *range(n - _EDGE, n)]

    def joined(items: list[str], n: int, separator: str) -> str:
        return "[" + separator.join(items if len(items) == n else [*items[:_EDGE], "...", *items[_EDGE:]]) + "]"

    if rows * cols == 0:
        return "[]"
    down, across = shown(rows), shown(cols)
    part = a if len(down) * len(across) == a.size else a[down] if a.ndim == 1 else a[[[i] for i in down], across]
    texts = formatted(part._planes(), part.size, spec)
    if a.ndim == 1:
        return joined(texts, rows, ", ")
    cells = nest(texts, (len(down), len(across)))
    widths = [max(map(len, column)) for column in zip(*cells)]
    return joined([joined(list(map(str.rjust, row, widths)), cols, ", ") for row in cells], rows, ",\n " + " " * indent)
