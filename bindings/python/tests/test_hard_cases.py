"""Matrices that are singular on paper, not symmetric, or at the library's limits."""

import math
import random
from fractions import Fraction

import exact
import mpmath
import numpy as np
import pytest
import scipy.linalg

import rnsfp

TENTHS = [["0.1", "0.2", "0.3"], ["0.4", "0.5", "0.6"], ["0.7", "0.8", "0.9"]]
PSEUDOINVERSE = [[Fraction(10 * n, 36) for n in row] for row in ([-23, -6, 11], [-2, 0, 2], [19, 6, -7])]


@pytest.mark.parametrize("prec", [53, 333])
def test_data_that_is_singular_on_paper(prec):
    a, close = rnsfp.matrix(TENTHS, prec), Fraction(2) ** (12 - prec)
    assert rnsfp.matrix_rank(a) == 2
    assert exact.distance(rnsfp.pinv(a).to_fractions(), PSEUDOINVERSE) < close
    for b in ([[1], [0], [0]], rnsfp.eye(3, 1, prec=1000)):
        x, sums, rank, _ = rnsfp.lstsq(a, b)
        assert (rank, sums.shape) == (2, (0,))
        assert exact.distance(x.to_fractions(), [row[:1] for row in PSEUDOINVERSE]) < close


def test_doubles_that_are_singular_on_paper():
    assert rnsfp.matrix_rank(np.array(TENTHS, float)) == 2


def test_exact_and_badly_scaled_matrices_keep_their_rank():
    assert rnsfp.matrix_rank(rnsfp.matrix([[1, 0], [0, "1e-200"]], 53)) == 2
    assert rnsfp.matrix_rank(rnsfp.matrix([[math.comb(i + j, i) for j in range(40)] for i in range(40)], 113)) == 40
    full = [[10**20 + 1, 10**20], [10**20, 10**20 - 1]]
    assert rnsfp.matrix_rank(full) == rnsfp.matrix_rank(rnsfp.matrix(full, 67)) == rnsfp.lstsq(full, [1, 1])[2] == 2
    assert rnsfp.matrix_rank([[1, 1], [1, 1 + Fraction(1, 2**52)]]) == 2


def test_numpys_tolerances():
    a = rnsfp.matrix(TENTHS, 333)
    assert rnsfp.matrix_rank(a, 0) == rnsfp.matrix_rank(a, rtol=0) == rnsfp.lstsq(a, [1, 0, 0], rcond=0)[2] == 3
    assert rnsfp.norm(rnsfp.pinv(a, 0)) > 1e90
    d = rnsfp.diag([8, 2, 0.5])
    assert [rnsfp.matrix_rank(d, tol) for tol in (0.4, 0.5, 3, "1e400")] == [3, 2, 1, 0]
    assert [rnsfp.matrix_rank(d, rtol=rtol) for rtol in (0.05, Fraction(1, 10), 0.3)] == [3, 2, 1]
    assert rnsfp.pinv(d, 0.1) == rnsfp.pinv(d, rtol=0.1) == rnsfp.pinv(d, rcond=0.1) == np.diag([0.125, 0.5, 0])
    assert rnsfp.lstsq(d, [8, 2, 1], 0.1)[::2] == ([1, 1, 0], 2)
    assert rnsfp.lstsq([[1, 0], [0, 1e-20]], [1, 1], rcond=-1)[2] == 1
    for attempt in (lambda: rnsfp.matrix_rank(d, -1), lambda: rnsfp.pinv(d, math.nan), lambda: rnsfp.matrix_rank(d, [1, 2])):
        with pytest.raises(ValueError, match="tolerance"):
            attempt()
    with pytest.raises(ValueError, match="only one"):
        rnsfp.matrix_rank(d, 1, rtol=1)


@pytest.mark.parametrize(
    "rows",
    [[[1, 2, 3], [2, 4, 7]], [[1, 2], [2, 4]], [[0, 0], [0, 0]], [[0, 1], [0, 2], [0, 4]], [[0, 1, 1], [0, 1, 2], [0, 2, 8]]],
)
def test_lu_of_any_shape_and_rank_is_scipys(rows):
    assert all(ours == theirs for ours, theirs in zip(rnsfp.lu(rows), scipy.linalg.lu(rows)))


SYMMETRIC = [rnsfp.eigh, rnsfp.eigvalsh, rnsfp.cholesky]


@pytest.mark.parametrize("function", SYMMETRIC)
@pytest.mark.parametrize(
    "a",
    [
        [[9, 2], [3, 4]],
        [[9, 2], [0, 4]],
        [[9, math.nan], [2, 4]],
        [[2**60, 2**50], [2**50 + 1, 2**60]],
        [[1e12, 0, 0], [0, 9, 2], [0, 3, 4.0]],
        rnsfp.matrix([[9, "0.1"], ["0.100000000000000000001", 4]], 333),
    ],
)
def test_a_plainly_unsymmetric_matrix_is_refused(function, a):
    with pytest.raises(rnsfp.LinAlgError, match=r"not symmetric: entry \(\d, \d\).*(UPLO|upper)="):
        function(a)


def test_a_named_or_lone_triangle_is_read():
    lower, upper = [[9, 3], [3, 4]], [[9, 2], [2, 4]]
    assert rnsfp.eigvalsh([[9, 2], [3, 4]], "L") == rnsfp.eigvalsh([[9, 0], [3, 4]]) == rnsfp.eigvalsh(lower)
    assert rnsfp.eigh([[9, 2], [3, 4]], UPLO="U")[0] == rnsfp.eigh(upper)[0]
    assert rnsfp.cholesky([[9, 2], [3, 4]], upper=False) == rnsfp.cholesky([[9, 0], [3, 4]]) == rnsfp.cholesky(lower)


@pytest.mark.parametrize("function", SYMMETRIC)
def test_a_matrix_that_is_symmetric_but_for_rounding_is_accepted(function):
    source = random.Random(1)
    x = np.array([[source.random() for _ in range(6)] for _ in range(6)])
    h = rnsfp.matrix([[Fraction(1, i + j + 1) for j in range(20)] for i in range(20)], 120)
    v = rnsfp.eigh(h)[1]
    for a in (rnsfp.matrix((x * x[0]) @ x.T, 333), (rnsfp.matrix(x, 333) / 3 * x[0]) @ x.T, v.T @ h @ v):
        assert a != a.T
        function(a)


@pytest.mark.parametrize("entry", ["1e-300000000", "1e300000000"])
def test_a_determinant_outside_the_range_is_an_error(entry):
    with pytest.raises(OverflowError, match="range"):
        rnsfp.det([[entry, 0], [0, entry]])
    assert rnsfp.det([[entry, entry], [entry, entry]]) == 0


def test_every_call_reports_what_it_leaves_undecided():
    t = mpmath.ldexp(1, -(10**7))
    a = rnsfp.matrix([[3, t], [-t, 1 + 3 * 2.0**-52]], 53)
    with pytest.warns(RuntimeWarning, match="undecided") as caught:
        rnsfp.det(a)
    assert caught[0].filename == __file__
    b, last = rnsfp.matrix([[3, 1, -1, -t], [0, 3, 0, -1], [0, 0, 3, -1], [0, 0, 0, 1]], 53), [0, 0, 0, 1]
    for attempt in (lambda: rnsfp.inv(b), lambda: rnsfp.solve(b, last), lambda: rnsfp.lstsq(b, last)):
        with pytest.warns(RuntimeWarning, match="undecided") as caught:
            attempt()
        assert caught[0].filename == __file__


def test_the_least_weight_of_gauss_and_hermites_rule():
    n = 100
    jacobi = np.diag(np.sqrt(np.arange(1, n) / 2), -1)
    first = rnsfp.eigh(jacobi)[1][0]
    weights = (first * first).to_numpy() * math.sqrt(math.pi)
    assert weights.min() == pytest.approx(5.908067865031e-79, rel=1e-11, abs=0)
    assert weights == pytest.approx(np.polynomial.hermite.hermgauss(n)[1], rel=1e-10, abs=0)
