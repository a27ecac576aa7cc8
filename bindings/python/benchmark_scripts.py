"""Time whole scripts, from the first line to the last, beside python-flint; and single numbers beside mpmath.

Each script is in its library's natural form, and python-flint uses its approximate solver. The contenders alternate, and
a ratio is the peer's time over ours: the median over the rounds. Every result is checked. "make bench-bindings" runs this
on one thread. Arguments, if any, are words that select rows.
"""

from __future__ import annotations

import gc
import itertools
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import flint
import gmpy2
import mpmath

import rnsfp

sys.path.append(str(Path(__file__).parents[2] / "examples" / "python"))
import flat_gaussians

SIDE, NEWTON_STEPS, PREC, ORDER = 20, 8, 333, 200
Solver = Callable[[list[list[Any]], list[Any]], list[Any]]


class Row(NamedTuple):
    """Two ways to do one job, and a check of their results."""

    title: str
    ours: Callable[[], Any]
    peers: Callable[[], Any]
    is_right: Callable[[Any, Any], bool]
    target: float
    rounds: int = 15
    operations: int = 1  # in one call


def gaussians_in_flint() -> Any:
    """Do what examples/python/flat_gaussians.py does."""
    flint.ctx.prec = flat_gaussians.PREC
    scale = flint.arb("-0.01").mid()

    def grid(reach: str) -> list[tuple[Any, Any]]:
        ticks = [(flint.arb(reach) * (2 * k - SIDE + 1) / (SIDE - 1)).mid() for k in range(SIDE)]
        return list(itertools.product(ticks, ticks))

    def gaussians(points: list[tuple[Any, Any]]) -> Any:
        rows = [[(((dx := x - u) * dx + (dy := y - v) * dy) * scale).exp() for u, v in centres] for x, y in points]
        return flint.arb_mat(rows)

    def function(points: list[tuple[Any, Any]]) -> Any:
        return flint.arb_mat([[x.sin() * (2 * y).cos()] for x, y in points])

    centres, others = grid("1"), grid("0.9")
    weights = gaussians(centres).solve(function(centres), algorithm="approx")
    return max(abs(x.mid()) for x in (gaussians(others) * weights - function(others)).entries())


def newton(order: int, solve: Solver) -> list[Any]:
    """Solve Bratu's equation u'' + exp(u) = 0 on a grid, in lists of gmpy2's numbers."""
    zero, minus_one, step = gmpy2.mpfr(0), gmpy2.mpfr(-1), gmpy2.mpfr(1) / (order + 1) ** 2
    u = [zero] * order
    for _ in range(NEWTON_STEPS):
        source, padded = [step * gmpy2.exp(x) for x in u], [zero, *u, zero]
        residual = [2 * u[i] - padded[i] - padded[i + 2] - source[i] for i in range(order)]
        jacobian = [[zero] * order for _ in range(order)]
        for i, row in enumerate(jacobian):
            row[i] = 2 - source[i]
            if i:
                row[i - 1] = jacobian[i - 1][i] = minus_one
        u = [x - change for x, change in zip(u, solve(jacobian, residual))]
    return u


def solve_in_rnsfp(a: list[list[Any]], b: list[Any]) -> list[Any]:
    """Solve a system of gmpy2's numbers."""
    return rnsfp.solve(a, b).to_gmpy2()


def solve_in_flint(a: list[list[Any]], b: list[Any]) -> list[Any]:
    """Solve a system of gmpy2's numbers. python-flint misreads gmpy2's zero, and reads an int faster."""
    left, right = flint.arb_mat([[x or 0 for x in row] for row in a]), flint.arb_mat([[x or 0] for x in b])
    x = left.solve(right, algorithm="approx")
    return [
        gmpy2.mpfr(int(mantissa)) * gmpy2.exp2(int(exponent)) for mantissa, exponent in map(flint.arb.man_exp, x.mid().entries())
    ]


def script_rows() -> list[Row]:
    """Return the rows beside python-flint."""

    def newton_row(order: int, target: float, count: int) -> Row:
        def run(solve: Solver) -> list[Any]:
            gmpy2.get_context().precision = flint.ctx.prec = PREC
            return [newton(order, solve) for _ in range(count)][-1]

        def agree(u: list[Any], v: list[Any]) -> bool:
            return bool(0.1 < max(u) < 0.2 and max(abs(x - y) for x, y in zip(u, v)) < 1e-95)

        return Row(
            f"Newton, order {order}", lambda: run(solve_in_rnsfp), lambda: run(solve_in_flint), agree, target, operations=count
        )

    def errors_agree(ours: Any, theirs: Any) -> bool:
        return bool(ours < 1e-12 and abs(float(theirs) / float(ours) - 1) < 1e-6)

    gaussians = Row("Gaussians, 400 points", lambda: flat_gaussians.largest_error(SIDE), gaussians_in_flint, errors_agree, 2, 5)
    return [gaussians, newton_row(3, 0.3, 10), newton_row(30, 0.4, 1)]


def scalar_rows() -> list[Row]:
    """Return the rows beside mpmath's product. Reads start on a fresh matrix, and writes end when the library has them."""
    mpmath.mp.prec = PREC
    k = rnsfp.array(range(1, ORDER + 1), PREC)
    a = rnsfp.sqrt(k)[:, None] / (k + 0.5)
    theirs, ours = a[0].to_mpmath().T.tolist()[0], a[0].tolist()
    count, b = ORDER**2, a.copy()

    def mpmath_products() -> Any:
        return [[x * y for y in theirs] for x in theirs][-1]

    def products() -> Any:
        return [[x * y for y in ours] for x in ours][-1]

    def comparisons() -> Any:
        return [[x < y for y in ours] for x in ours][-1]

    def reads() -> Any:
        m = a.copy()
        return [[m[i, j] for j in range(ORDER)] for i in range(ORDER)][-1]

    def writes() -> Any:
        for i in range(ORDER):
            for j, x in enumerate(ours):
                b[i, j] = x
        return b[-1].copy()

    def row(title: str, job: Callable[[], Any], is_right: Callable[[Any, Any], bool]) -> Row:
        return Row(title, job, mpmath_products, is_right, 0.5, operations=count)

    return [
        row("Scalar product", products, lambda got, want: bool(got == want)),
        row("Scalar comparison", comparisons, lambda got, _: bool(got == [theirs[-1] < y for y in theirs])),
        row("Reading a[i, j]", reads, lambda got, _: bool(a[-1] == got)),
        row("Assigning a[i, j]", writes, lambda got, _: bool(got == theirs)),
    ]


def measure(row: Row) -> None:
    """Print one row."""

    def timed(job: Callable[[], Any]) -> tuple[float, Any]:
        gc.collect()
        start = time.perf_counter()
        result = job()
        return (time.perf_counter() - start) / row.operations, result

    ours, peers = [], []
    for _ in range(row.rounds):
        (our_time, our_result), (peers_time, peers_result) = timed(row.ours), timed(row.peers)
        if not row.is_right(our_result, peers_result):
            raise SystemExit(f"{row.title}: a result is wrong")
        ours.append(our_time)
        peers.append(peers_time)
    low, middle, high = statistics.quantiles([p / o for p, o in zip(peers, ours)])
    unit, scale = ("ms", 1e3) if statistics.median(ours) > 1e-4 else ("µs", 1e6)
    print(
        f"{row.title:22} rnsfp {scale * statistics.median(ours):.4g} {unit}, peer {scale * statistics.median(peers):.4g} {unit}, "
        f"ratio {middle:.2f} (quartiles {low:.2f} to {high:.2f}; target {row.target})"
    )


if __name__ == "__main__":
    for each in (*script_rows(), *scalar_rows()):
        if not sys.argv[1:] or any(word in each.title for word in sys.argv[1:]):
            measure(each)
