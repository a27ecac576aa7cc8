"""Find the ground state of the quartic oscillator, H = -d²/dx² + x⁴, by the method of Rayleigh and Ritz.

The basis is x^(2i)·exp(-a·x²/2). It is far from orthogonal, so its overlap matrix is too ill-conditioned for doubles.
Each larger basis gives a closer upper bound on the energy. Usage: python ground_state.py [BASIS_SIZE]
"""

from __future__ import annotations

import sys

import rnsfp

DIGITS, WIDTH = 120, 6  # WIDTH is a, above


def energy(size: int) -> rnsfp.Scalar:
    """Return the least eigenvalue of H in a basis of this size."""
    # Up to a common factor, moments[k + 1] is the integral of x^(2k)·exp(-a·x²). The first is never used.
    moments = rnsfp.ones(2 * size + 2, dps=DIGITS)
    for k in range(1, len(moments) - 1):
        moments[k + 1] = moments[k] * (2 * k - 1) / (2 * WIDTH)

    def hankel(shift: int) -> rnsfp.Matrix:
        return rnsfp.vstack([moments[row + shift + 1 :][:size] for row in range(size)])

    i = rnsfp.matrix(range(size))
    overlap = hankel(0)
    kinetic = 4 * i * i.T * hankel(-1) - 2 * WIDTH * (i + i.T) * overlap + WIDTH**2 * hankel(1)
    least: rnsfp.Scalar = rnsfp.eigvalsh(kinetic + hankel(2), b=overlap)[0]
    return least


if __name__ == "__main__":
    print(f"energy: {energy(int(sys.argv[1]) if sys.argv[1:] else 60):.30f}")
