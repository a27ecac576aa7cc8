import math
from fractions import Fraction

import exact
import numpy as np
import pytest

import rnsfp

PREC = 150
SMALL = Fraction(1, 2 ** (PREC - 16))
SHAPES = [(4, 4), (5, 3), (3, 5)]


def random(rows, cols, seed=0):
    entries = exact.random_rows(rows, cols, PREC, seed)
    return rnsfp.matrix(entries, PREC), entries


def multiplied(first, *rest):
    return exact.product(first.to_fractions(), multiplied(*rest)) if rest else first.to_fractions()


def orthonormal(q):
    return exact.distance(multiplied(q.T, q), exact.identity(q.shape[1])) < Fraction(len(q), 2 ** (PREC - 2))


def shapes(arrays):
    return [x.shape for x in arrays]


def test_solve_inv_and_det_are_correctly_rounded():
    (a, left), (b, right) = random(5, 5), random(5, 2)
    x, det = exact.solve(left, right)
    assert rnsfp.solve(a, b).to_fractions() == exact.round_all(x, PREC)
    assert rnsfp.solve(left, b) == rnsfp.solve(a, right) == rnsfp.solve(a, b)
    assert rnsfp.solve(a, exact.transposed(right)[0]).to_fractions() == exact.round_all(exact.transposed(x), PREC)[0]
    assert rnsfp.solve(a, rnsfp.matrix(b, 400)).to_fractions() == exact.round_all(x, 400)
    assert rnsfp.inv(a).to_fractions() == exact.round_all(exact.solve(left, exact.identity(5))[0], PREC)
    assert rnsfp.det(a) == exact.rounded(det, PREC)


def test_least_squares():
    (a, left), (b, right) = random(6, 3), random(6, 2)
    want, _ = exact.solve(*(exact.product(exact.transposed(left), m) for m in (left, right)))
    x, sums, rank, values = rnsfp.lstsq(a, b)
    assert (x.to_fractions(), rank, values) == (exact.round_all(want, PREC), 3, rnsfp.svdvals(a))
    assert np.allclose(sums.to_numpy(), np.linalg.lstsq(a.to_numpy(), b.to_numpy(), rcond=None)[1])
    x, sums, rank, _ = rnsfp.lstsq([[1, 1], [1, 1]], [1, 3])
    assert (x, sums.shape, rank) == ([1, 1], (0,), 1)
    assert rnsfp.pinv([[1, 1]]) == [[0.5], [0.5]]


@pytest.mark.parametrize("shape", SHAPES)
def test_lu(shape):
    a, entries = random(*shape)
    p, lower, upper = rnsfp.lu(a)
    assert exact.distance(multiplied(p, lower, upper), entries) < SMALL
    assert np.array_equal(np.triu(lower.to_numpy()), np.eye(*lower.shape))
    assert not np.tril(upper.to_numpy(), -1).any()


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("mode", ["reduced", "complete"])
def test_qr(shape, mode):
    a, entries = random(*shape)
    q, r = rnsfp.qr(a, mode)
    assert shapes((q, r)) == shapes(np.linalg.qr(a.to_numpy(), mode))
    assert orthonormal(q)
    assert exact.distance(multiplied(q, r), entries) < SMALL
    assert not np.tril(r.to_numpy(), -1).any()


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("full", [True, False])
def test_svd(shape, full):
    (a, entries), k = random(*shape), min(shape)
    u, s, vh = rnsfp.svd(a, full_matrices=full)
    assert shapes((u, s, vh)) == shapes(np.linalg.svd(a.to_numpy(), full))
    assert orthonormal(u)
    assert orthonormal(vh.T)
    assert exact.distance(multiplied(u[:, :k], rnsfp.diag(s), vh[:k]), entries) < SMALL
    assert np.allclose(rnsfp.svd(a, compute_uv=False).to_numpy(), np.linalg.svd(a.to_numpy(), compute_uv=False))
    assert list(s) == sorted(s, reverse=True)


def test_symmetric_matrices_are_read_from_one_triangle():
    b, _ = random(4, 4)
    a = b + b.T + 2000 * rnsfp.eye(4)
    half = a + np.triu(np.full((4, 4), math.nan), 1)
    w, v = rnsfp.eigh(half, "L")
    assert orthonormal(v)
    assert exact.distance(multiplied(v, rnsfp.diag(w), v.T), a.to_fractions()) < SMALL
    assert list(w) == sorted(w)
    assert rnsfp.norm(rnsfp.eigvalsh(half.T, "U") - w) < SMALL
    lower = rnsfp.cholesky(half, upper=False)
    assert exact.distance(multiplied(lower, lower.T), a.to_fractions()) < SMALL
    assert rnsfp.cholesky(half.T, upper=True) == lower.T
    assert exact.distance(multiplied(lower, rnsfp.solve_triangular(lower, b, lower=True)), b.to_fractions()) < SMALL
    assert exact.distance(multiplied(lower.T, rnsfp.solve_triangular(lower.T, b)), b.to_fractions()) < SMALL


@pytest.mark.parametrize("order", [None, 1, 2, math.inf])
def test_norms(order):
    a, _ = random(3, 4)
    for x in (a, a[0]):
        assert float(rnsfp.norm(x, order)) == pytest.approx(np.linalg.norm(x.to_numpy(), order))


def test_rank_and_condition():
    assert (rnsfp.matrix_rank([[1, 2], [2, 4]]), rnsfp.cond([[1, 2], [2, 4]])) == (1, math.inf)
    assert rnsfp.cond([[0, 8], [2, 0]]) == 4


@pytest.mark.parametrize("shape", [(0, 0), (3, 0), (0, 3)])
def test_empty_matrices(shape):
    a, x = rnsfp.zeros(shape), np.zeros(shape)
    assert shapes(rnsfp.qr(a)) == shapes(np.linalg.qr(x))
    assert [m.shape for m in rnsfp.svd(a)] == [shape[:1] * 2, (0,), shape[1:] * 2]
    assert multiplied(rnsfp.lu(a)[0]) == exact.identity(shape[0])
    assert (rnsfp.pinv(a).shape, rnsfp.matrix_rank(a), rnsfp.norm(a, 2), a.to_mpmath().cols) == (shape[::-1], 0, 0, shape[1])
    assert rnsfp.lstsq(a, [1] * shape[0])[0] == [0] * shape[1]
    if shape == (0, 0):
        assert shapes([rnsfp.inv(a), rnsfp.solve(a, []), rnsfp.cholesky(a), *rnsfp.eigh(a)]) == [shape, (0,), shape, (0,), shape]
        assert rnsfp.det(a) == 1


def test_failures():
    singular = [[1, 2], [2, 4]]
    for attempt in (rnsfp.inv, lambda a: rnsfp.solve(a, [1, 2])):
        with pytest.raises(rnsfp.LinAlgError, match="singular"):
            attempt(singular)
    with pytest.raises(rnsfp.LinAlgError, match="positive definite"):
        rnsfp.cholesky(singular)
    for function in (rnsfp.inv, rnsfp.det, rnsfp.lu, rnsfp.qr, rnsfp.cholesky, rnsfp.eigh, rnsfp.svd, rnsfp.pinv, rnsfp.cond):
        with pytest.raises(rnsfp.LinAlgError, match=r"finite|NaN"):
            function([[1, 0], [math.nan, 1]])
        with pytest.raises(ValueError, match="needs a"):
            function([1, 2])
    for attempt in (rnsfp.inv, rnsfp.det, rnsfp.eigh, rnsfp.cholesky, lambda a: rnsfp.solve(a, [1])):
        with pytest.raises(ValueError, match="square") as raised:
            attempt([[1, 2]])
        assert not isinstance(raised.value, rnsfp.LinAlgError)
    with pytest.raises(ValueError, match="as many rows"):
        rnsfp.solve(singular, [1, 2, 3])
