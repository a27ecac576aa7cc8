"""Make Gauss's rule for the weight -log(x) on (0, 1) from its moments, and integrate cos(x) with it.

The method is that of Golub and Welsch, "Calculation of Gauss Quadrature Rules" (1969). The map from moments to nodes
loses about 1.5 digits for each node, so the moments need that many more. Usage: python gauss_quadrature.py [NODES]
"""

from __future__ import annotations

import sys

import rnsfp
from rnsfp import Matrix


def rule(nodes: int, digits: int) -> tuple[Matrix, Matrix]:
    """Return the nodes and the weights, to so many digits."""
    k = rnsfp.matrix(range(nodes + 1), dps=digits + 2 * nodes)
    hankel = 1 / (k + k.T + 1) ** 2  # the moment of x^n is 1/(n + 1)²
    r = rnsfp.cholesky(hankel, upper=True)
    pivots = rnsfp.diag(r)
    ratios = rnsfp.diag(r, 1) / pivots[:-1]
    diagonal, beside = ratios - rnsfp.hstack([0, ratios[:-1]]), pivots[1:-1] / pivots[:-2]
    x, vectors = rnsfp.eigh(rnsfp.diag(diagonal) + rnsfp.diag(beside, 1) + rnsfp.diag(beside, -1))
    return x, hankel[0, 0] * vectors[0] ** 2


if __name__ == "__main__":
    x, w = rule(int(sys.argv[1]) if sys.argv[1:] else 30, digits=60)
    print(f"integral: {w @ rnsfp.cos(x):.50f}")
