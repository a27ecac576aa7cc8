"""General eigenvalues, roots and the functions of a matrix, beside NumPy, SciPy and mpmath."""

import math

import mpmath
import numpy as np
import pytest
import scipy.linalg

import rnsfp

PREC, SMALL = 150, 1e-40


def sample(seed, is_complex=False):
    re, im = np.random.default_rng(seed).standard_normal((2, 4, 4))
    return re + 1j * im if is_complex else re


@pytest.mark.parametrize("is_complex", [False, True])
@pytest.mark.parametrize("b", [None, sample(9)], ids=["plain", "pencil"])
def test_eig_agrees_with_scipy(is_complex, b):
    doubles = sample(1, is_complex)
    a = rnsfp.matrix(doubles, PREC)
    w, v = rnsfp.eig(a, b)
    assert (w.shape, v.shape, w.prec, v.prec) == ((4,), (4, 4), PREC, PREC)
    assert rnsfp.norm(a @ v - (v if b is None else b @ v) * w) < SMALL
    assert rnsfp.norm(rnsfp.eigvals(a, b=b) - w) < SMALL
    assert w.to_numpy(complex) == pytest.approx(np.sort_complex(scipy.linalg.eigvals(doubles, b).round(11)))


def test_real_values_of_a_real_matrix_are_real():
    w, v = rnsfp.eig([[1, 1, 4, -4], [-1, 2, 9, -8], [-1, 0, 14, -11], [-1, 0, 15, -12]])
    assert w == [-1, 2, 2, 2]
    assert not w.is_complex
    assert not v.is_complex
    assert abs(v[:, 1]).to_numpy() == pytest.approx([0.5] * 4)
    assert rnsfp.eigvals([[0, -1], [1, 0]]) == [-1j, 1j]
    assert rnsfp.eigvals(rnsfp.eye(2, dtype=complex)).is_complex


def test_pencils():
    a = [[2, 1, 0], [1, 3, 1], [0, 1, 4]]
    assert rnsfp.eigvals(a, np.diag([1, 1, 0])).to_numpy() == pytest.approx([(19 - 73**0.5) / 8, (19 + 73**0.5) / 8, math.inf])
    with pytest.raises(rnsfp.LinAlgError, match="singular"):
        rnsfp.eig([[3, 3, 0], [3, 8, 5], [0, 5, 5]], [[1, 1, 0], [1, 2, 1], [0, 1, 1]])
    with pytest.raises(ValueError, match=r"one shape, not \(3, 3\) and \(2, 2\)"):
        rnsfp.eig(a, np.eye(2))


@pytest.mark.parametrize("is_complex", [False, True])
def test_definite_pencils(is_complex):
    x, y = rnsfp.matrix(sample(2), PREC), rnsfp.matrix(sample(3, is_complex), PREC)
    a, b = x + x.T, y @ y.H
    w, v = rnsfp.eigh(a, b=b)
    assert (w.is_complex, v.is_complex) == (False, is_complex)
    assert rnsfp.norm(v.H @ b @ v - np.eye(4)) < SMALL
    assert rnsfp.norm(a @ v - b @ v * w) < SMALL
    assert rnsfp.eigvalsh(a, b) == rnsfp.eigvalsh(rnsfp.triu(a), rnsfp.triu(b), "U") == w
    with pytest.raises(rnsfp.LinAlgError, match="definite"):
        rnsfp.eigh(a, -b)
    with pytest.raises(rnsfp.LinAlgError, match="not symmetric"):
        rnsfp.eigh(a, x)


def test_roots():
    assert rnsfp.roots([0, 1, -9, 26.25, -24.5]) == [2, 3.5, 3.5]
    assert rnsfp.roots(rnsfp.matrix([math.comb(7, k) for k in range(8)])) == [-1] * 7
    assert rnsfp.roots([1, 0, 4]) == [-2j, 2j]
    assert rnsfp.roots([5]).shape == (0,)
    with pytest.raises(rnsfp.LinAlgError):
        rnsfp.roots([0, 0])
    with pytest.raises(ValueError, match="not the shape"):
        rnsfp.roots(np.eye(2))


@pytest.mark.parametrize("name", ["expm", "logm", "sqrtm"])
@pytest.mark.parametrize("is_complex", [False, True])
def test_functions_agree_with_mpmath(name, is_complex):
    doubles = sample(4, is_complex) + 4 * np.eye(4)
    got = getattr(rnsfp, name)(rnsfp.matrix(doubles, PREC))
    assert (got.shape, got.prec, got.is_complex) == ((4, 4), PREC, is_complex)
    with mpmath.workprec(2 * PREC):
        want = getattr(mpmath, name)(mpmath.matrix(doubles.tolist()))
        assert mpmath.mnorm(got.to_mpmath() - want, 1) < mpmath.ldexp(mpmath.mnorm(want, 1), 2 - PREC)


@pytest.mark.parametrize("name", ["logm", "sqrtm"])
def test_a_negative_eigenvalue_gives_scipys_complex_result(name):
    a = np.array([[1.0, 2], [3, 4]])
    assert getattr(rnsfp, name)(a).to_numpy() == pytest.approx(getattr(scipy.linalg, name)(a))
    with pytest.raises(rnsfp.LinAlgError, match="has no"):
        getattr(rnsfp, name)([[2, -4], [1, -2]])


def test_numpy_calls_ours():
    a = rnsfp.matrix(sample(5), PREC)
    assert np.linalg.eig(a) == rnsfp.eig(a)
    assert np.linalg.eigvals(a) == rnsfp.eigvals(a)
    assert np.roots(a[0]) == np.roots(list(a[0])) == rnsfp.roots(a[0])
    assert np.dot(a[0, 0], a) == a[0, 0] * a
    assert np.ndim(a[0, 0]) == 0
    with pytest.raises(TypeError):
        scipy.linalg.expm(a)


def test_empty_matrices():
    a = rnsfp.zeros((0, 0))
    assert [m.shape for m in (*rnsfp.eig(a), *rnsfp.eig(a, a), *rnsfp.eigh(a, a))] == [(0,), (0, 0)] * 3
    assert [f(a).shape for f in (rnsfp.expm, rnsfp.logm, rnsfp.sqrtm)] == [(0, 0)] * 3
