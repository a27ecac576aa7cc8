"""Interpolate a function of two variables with nearly flat Gaussians.

Flat Gaussians approximate far better than narrow ones, but their matrix is so ill-conditioned that doubles give
noise. With 666 bits the direct method works. Usage: python flat_gaussians.py [POINTS_PER_SIDE]
"""

from __future__ import annotations

import sys

import rnsfp
from rnsfp import Matrix

PREC = 666


def grid(side: int, reach: str) -> tuple[Matrix, Matrix]:
    """Return the coordinates of side² evenly spaced points, from -reach to reach each way."""
    ticks, ones = rnsfp.linspace(f"-{reach}", reach, side, prec=PREC), rnsfp.ones(side)
    return rnsfp.kron(ticks, ones), rnsfp.kron(ones, ticks)


def gaussians(points: tuple[Matrix, Matrix], centres: tuple[Matrix, Matrix]) -> Matrix:
    """Return exp(-r²/100) for the distance r from each point to each centre."""
    dx, dy = (p[:, None] - c for p, c in zip(points, centres))
    values: Matrix = rnsfp.exp((dx**2 + dy**2) * rnsfp.scalar("-0.01", PREC))
    return values


def function(x: Matrix, y: Matrix) -> Matrix:
    """Return the values to interpolate."""
    values: Matrix = rnsfp.sin(x) * rnsfp.cos(2 * y)
    return values


def largest_error(side: int) -> rnsfp.Scalar:
    """Interpolate on one grid, and return the largest error on another."""
    centres, others = grid(side, "1"), grid(side, "0.9")
    weights = rnsfp.solve(gaussians(centres, centres), function(*centres))
    error: rnsfp.Scalar = abs(gaussians(others, centres) @ weights - function(*others)).max()
    return error


if __name__ == "__main__":
    print(f"largest error: {largest_error(int(sys.argv[1]) if sys.argv[1:] else 20):.3e}")
