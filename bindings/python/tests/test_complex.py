"""Complex entries: every way in and out, arithmetic beside MPC, and the linear algebra."""

import math
import operator
import pickle
from fractions import Fraction

import exact
import gmpy2
import mpmath
import numpy as np
import pytest
import sympy

import rnsfp

PREC = 150
SMALL = 2.0 ** (16 - PREC)
OPERATORS = [operator.add, operator.sub, operator.mul, operator.truediv]


def random(rows, cols, seed=0):
    a = rnsfp.matrix(exact.random_rows(rows, cols, PREC, seed), PREC, dtype=complex)
    a.imag[:] = exact.random_rows(rows, cols, PREC, seed + 100)
    return a


def embedded(a):
    """Return the real matrix that multiplies as a does, in Fractions."""
    return rnsfp.block([[a.real, -a.imag], [a.imag, a.real]]).to_fractions()


def stacked(a):
    return rnsfp.vstack([a.real, a.imag]).to_fractions()


def near(a, b):
    return a.shape == b.shape and rnsfp.norm(a - b) < SMALL


# ---- In and out ----


NUMBERS = [1.5 - 2j, np.complex64(1.5 - 2j), np.clongdouble(1.5 - 2j), mpmath.mpc(1.5, -2), gmpy2.mpc(1.5, -2)]
TEXTS = ["1.5-2j", "(1.5-2j)", " 1.5 - 2i ", "15e-1-2e+0im", "3/2-2J", "0x1.8p+0-0x1p+1j"]


@pytest.mark.parametrize("x", [*NUMBERS, *TEXTS, sympy.S(3) / 2 - 2 * sympy.I, rnsfp.scalar(1.5 - 2j)])
def test_every_complex_type_comes_in(x):
    for a in (rnsfp.matrix([[x, 7]], PREC), rnsfp.matrix(np.array([[x, 7]])), rnsfp.hstack([[[x]], [[7]]])):
        assert (a.real.to_fractions(), a.imag.to_fractions()) == ([[1.5, 7]], [[-2, 0]])
    assert rnsfp.scalar(x) == 1.5 - 2j


def test_complex_text():
    assert rnsfp.array(["j", "-j", "1+j", "2e-1j", "-infj"], PREC).imag == [1, -1, 1, exact.rounded("0.2", PREC), -math.inf]
    for text in ("1+2k", "1+2jj", "1++2j", "2j+1", "(1+2j", "1 2j", "xj"):
        with pytest.raises(ValueError, match=r"\(0, 1\)"):
            rnsfp.matrix([[1, text]])


def test_a_round_trip_keeps_every_bit():
    a = random(2, 3)
    a[0, :2] = [0, 1j]
    for there in (a.tolist(), a.to_mpmath(), a.to_gmpy2(), a.to_numpy(object), sympy.Matrix(a), pickle.loads(pickle.dumps(a))):
        assert rnsfp.matrix(there, PREC) == a
    for there in (a.tolist(), a.to_mpmath(), a.to_gmpy2()):
        assert rnsfp.matrix(there) == a
    z = a[1, 1]
    assert all(z == x for x in (z.to_mpmath(), z.to_gmpy2(), rnsfp.scalar(str(z), PREC)))
    assert a.to_mpmath()[0, 0] == 0
    assert np.asarray(a).tolist() == [[complex(x) for x in row] for row in a]
    assert a.to_numpy(np.complex64).imag.tolist() == a.imag.to_numpy(np.float32).tolist()
    assert hash(a[0, 1] - 2.5) == hash(-2.5 + 1j)
    assert (a[0, 1] == 1j, a[0, 1] == 0, a[0, 0] == 0, bool(a[0, 1]), bool(a[0, 0])) == (True, False, True, True, False)


def test_python_flints_numbers_and_matrices():
    flint = pytest.importorskip("flint")
    a = random(2, 3)
    assert [type(m.to_flint()) for m in (a, a.real, a[0, 0], a[0, 0].real)] == [
        flint.acb_mat,
        flint.arb_mat,
        flint.acb,
        flint.arb,
    ]
    assert (rnsfp.matrix(a.to_flint()), rnsfp.matrix(a.real.to_flint())) == (a, a.real)
    assert rnsfp.det(flint.fmpz_mat([[10**20 + 1, 10**20], [10**20, 10**20 - 1]])) == -1
    assert rnsfp.matrix(flint.fmpq_mat(1, 1, [flint.fmpq(1, 3)]), PREC) == [[exact.rounded("1/3", PREC)]]
    assert rnsfp.array([flint.arf((-3, -1)), flint.arb(0), flint.arb("-inf")]) == [-1.5, 0, -math.inf]
    x = a[0, 0].real
    for one in (flint.arb(1), flint.acb(1), flint.fmpz(1), flint.fmpq(1), flint.arf(1)):
        assert x * one == x
        assert one * a == a
    assert (flint.arb(1) * x).contains(x.to_flint())


@pytest.mark.parametrize("one", [1 + 0j, np.complex128(1), mpmath.mpc(1), gmpy2.mpc(1), mpmath.mpf(1), gmpy2.mpz(1)])
def test_an_operator_keeps_the_bits_from_either_side(one):
    a = random(1, 2)
    for x in (a, a[0, 0], a[0, 0].real):
        assert one * x == x / one == x


def test_an_imaginary_part_is_never_dropped():
    a = random(2, 2)
    z, real = a[0, 0], rnsfp.zeros((2, 2), prec=PREC)
    for attempt in (
        lambda: float(z),
        lambda: int(z),
        lambda: round(z, 2),
        lambda: z < 1,
        lambda: real < z,
        a.max,
        a.to_fractions,
        lambda: np.asarray(a, float),
        lambda: rnsfp.matrix(a, dtype=float),
        lambda: operator.setitem(real, (0, 0), z),
        lambda: operator.setitem(a.real, 0, [1j, 1]),
        lambda: rnsfp.matrix_rank(a, 1j),
    ):
        with pytest.raises(TypeError, match="complex"):
            attempt()


def test_printing():
    a = rnsfp.array([1 / 3 - 2j, 1j], 53)
    assert repr(a) == "Matrix([0.333333333333333-2j, 0+1j], prec=53)"
    assert repr(a[1]) == "Scalar(0+1j, prec=53)"
    for spec in (".3f", "+.2E", ">20.3g"):
        assert format(a[0], spec) == format(1 / 3 - 2j, spec)


# ---- Arithmetic ----


def test_parts_are_views_and_arrangements_keep_both():
    x = np.array([[1 + 2j, 3], [-4j, 5 - 6j]])
    a = rnsfp.matrix(x)
    for m in (a, x):
        m.real[0] = m.imag[1]
        m.T[0] = m.imag[:, 1]
        m[1, 1] += 1j
    for f in (
        np.conj,
        np.transpose,
        np.diag,
        np.trace,
        np.sum,
        np.tril,
        np.negative,
        lambda m: np.kron(m, m.real),
        lambda m: m[[1, 0]],
    ):
        assert np.array_equal(f(a).to_numpy(), f(x))
    assert (a.H, np.vdot(a, a), rnsfp.equal(a, 0).tolist()) == (x.conj().T, np.vdot(x, x), (x == 0).tolist())
    a.real[0, 0] = third = rnsfp.scalar("1/3", PREC)
    assert (a.prec, a[0, 0], a[1, 1]) == (PREC, third, x[1, 1])


@pytest.mark.parametrize("op", OPERATORS)
def test_each_part_is_rounded_once(op):
    a, b = random(3, 4), random(1, 4, seed=1)[0]
    with gmpy2.context(precision=PREC):
        for x, y in ((a, b), (a.real, b), (a, b.real)):
            want = [list(map(op, row, y.to_gmpy2())) for row in x.to_gmpy2()]
            assert op(x, y) == want
            assert op(x[0, 0], y[0]) == want[0][0]


def test_parts_that_cancel():
    e = 2.0**-52
    x = rnsfp.scalar(complex(1 + e, 1), 53)
    assert x / complex(1, 1 - e) == complex(1 + e, (1 + e) * 2.0**-105)
    assert x * complex(1 - e, 1) == complex(-(2.0**-104), 2)


def test_products_and_solutions_are_correctly_rounded():
    a, b = random(4, 4), random(4, 2, seed=1)
    assert stacked(a @ b) == exact.round_all(exact.product(embedded(a), stacked(b)), PREC)
    assert (a.real @ b, a @ b.real) == (rnsfp.matrix(a.real, dtype=complex) @ b, a @ rnsfp.matrix(b.real, dtype=complex))
    assert b[:, 0] @ a == (b.T @ a)[0]
    assert stacked(rnsfp.solve(a, b)) == exact.round_all(exact.solve(embedded(a), stacked(b))[0], PREC)
    assert rnsfp.inv(a) == rnsfp.solve(a, rnsfp.eye(4))
    assert rnsfp.solve(a.real, b).imag == rnsfp.solve(a.real, b.imag)
    assert rnsfp.det([[1 + 1j, 2], [3, 4j]]) == -10 + 4j
    assert rnsfp.det([[1 + 1j, 2], [3, 4j]]) * rnsfp.scalar(1, PREC) == -10 + 4j
    assert rnsfp.norm([3j, 4]) == rnsfp.norm([[3 + 4j]], 1) == 5


# ---- Decompositions ----


@pytest.mark.parametrize("shape", [(3, 3), (5, 3), (3, 5)])
def test_factorisations(shape):
    a, k = random(*shape), min(shape)
    p, lower, upper = rnsfp.lu(a)
    assert near(p @ lower @ upper, a)
    for mode in ("reduced", "complete"):
        q, r = rnsfp.qr(a, mode)
        assert near(q @ r, a)
        assert near(q.H @ q, rnsfp.eye(len(r)))
    u, s, vh = rnsfp.svd(a)
    assert not s.is_complex
    assert near((u[:, :k] * s) @ vh[:k], a)
    assert near(u.H @ u, rnsfp.eye(shape[0]))
    assert near(vh @ vh.H, rnsfp.eye(shape[1]))
    assert abs(rnsfp.cond(a) * s[-1] / rnsfp.norm(a, 2) - 1) < SMALL
    b = random(shape[0], 1, seed=2)
    x, sums, rank, _ = rnsfp.lstsq(a, b)
    assert (rank, sums.is_complex) == (k, False)
    assert near(x, rnsfp.pinv(a) @ b)
    assert np.allclose(sums.to_numpy(), np.linalg.lstsq(a.to_numpy(), b.to_numpy(), rcond=None)[1])
    assert np.allclose(x.to_numpy(), np.linalg.pinv(a.to_numpy()) @ b.to_numpy())


def test_hermitian_matrices():
    b = random(4, 4) / 256
    a = b.H @ b + rnsfp.eye(4)
    lower = rnsfp.cholesky(a)
    assert near(lower @ lower.H, a)
    assert rnsfp.cholesky(rnsfp.triu(a), upper=True) == lower.H
    assert near(lower @ rnsfp.solve_triangular(lower, b, lower=True), b)
    w, v = rnsfp.eigh(rnsfp.triu(a), "U")
    noisy = (v * w) @ v.H
    assert near(noisy, a)
    assert rnsfp.norm(rnsfp.diag(noisy.imag)) > 0
    assert near(rnsfp.eigvalsh(noisy), w)
    with pytest.raises(rnsfp.LinAlgError, match="not real"):
        rnsfp.eigh([[2j, 0], [0, 3]], "L")
    w, v = rnsfp.eigh(rnsfp.matrix([[2, 1 - 1j, 0], [1 + 1j, 3, 0], [0, 0, 4]], PREC))
    assert not w.is_complex
    assert near(w, rnsfp.array([1, 4, 4]))
    assert near(v[:, 0] / v[1, 0], rnsfp.array([-1 + 1j, 1, 0]))
    assert rnsfp.matrix_rank(rnsfp.matrix([["0.1", "0.1j"], ["0.3j", "-0.3"]], PREC)) == 1


@pytest.mark.parametrize("function", [rnsfp.eigh, rnsfp.eigvalsh, rnsfp.cholesky])
@pytest.mark.parametrize("a", [[[2j, 0], [0, 3]], [[9, 1j], [1j, 9]], [[9 + Fraction(1, 2) * 1j, 0], [1, 9]]])
def test_a_matrix_that_is_not_hermitian_is_refused(function, a):
    with pytest.raises(rnsfp.LinAlgError, match="not Hermitian"):
        function(a)


@pytest.mark.parametrize("part", [math.nan, math.inf])
@pytest.mark.parametrize("routine", [rnsfp.eigvalsh, rnsfp.cholesky])
def test_an_imaginary_diagonal_that_is_not_finite_is_not_dropped(routine, part):
    with pytest.raises(rnsfp.LinAlgError, match="not finite"):
        routine([[complex(1, part), 0], [0, 1]])
