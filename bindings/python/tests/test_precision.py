"""No route in or out drops to a precision that nobody chose."""

import copy
import math
import operator
import pickle
from decimal import Decimal
from fractions import Fraction

import exact
import gmpy2
import mpmath
import numpy as np
import pytest
import scipy.linalg
import scipy.sparse
import sympy

import rnsfp

TEXTS = [["0.1", "0.2"], ["0.3", "0.7"]]
A = rnsfp.matrix(TEXTS, 333)
ENTRIES = exact.round_all(TEXTS, 333)
OPERATORS = [operator.add, operator.sub, operator.mul, operator.truediv]
BIG = 10**20 + 1


def value(x):
    """Return a number of any library as a Fraction."""
    return Fraction(*map(int, x.as_integer_ratio())) if hasattr(x, "as_integer_ratio") else exact.of_mpf(x)


def entries(a):
    return [[value(x) for x in row] for row in a.tolist()]


def long_mpf():
    with mpmath.workprec(1000):
        return mpmath.mpf(1) / 3


# ---- With no prec ----


@pytest.mark.parametrize(
    "route",
    [
        lambda: rnsfp.matrix(A.tolist()),
        lambda: rnsfp.matrix([A[0], A[1]]),
        lambda: rnsfp.matrix(iter(A)),
        lambda: rnsfp.matrix(A.to_numpy(object)),
        lambda: rnsfp.matrix(A.to_gmpy2()),
        lambda: rnsfp.matrix(A.to_mpmath()),
        lambda: rnsfp.matrix(A.to_fractions()),
        lambda: rnsfp.matrix(sympy.Matrix(A)),
        lambda: rnsfp.matrix(mpmath.matrix(A)),
        lambda: rnsfp.matrix([[f"{x}" for x in row] for row in A], 333),
        lambda: rnsfp.eye(2) @ A.tolist(),
        lambda: A.to_gmpy2() + rnsfp.zeros((2, 2)),
        lambda: rnsfp.solve([[1, 0], [0, 1]], A.to_mpmath()),
        lambda: copy.copy(A),
        lambda: copy.deepcopy(A),
        lambda: pickle.loads(pickle.dumps(A)),
    ],
)
def test_a_round_trip_keeps_every_bit(route):
    a = route()
    assert (a.prec, a.to_fractions()) == (333, ENTRIES)


def test_entries_bring_their_precision():
    assert rnsfp.diag(list(A[0])).to_fractions() == [[ENTRIES[0][0], 0], [0, ENTRIES[0][1]]]
    assert rnsfp.matrix([[A[0, 0], "0.2"]]).to_fractions() == ENTRIES[:1]
    for x in (gmpy2.mpfr(gmpy2.mpq(1, 3), 1000), long_mpf(), sympy.Float(sympy.Rational(1, 3), precision=1000)):
        a = rnsfp.matrix([[x, 0.5]])
        assert (a.prec, a[0, 0]) == (1000, exact.rounded("1/3", 1000))
    third = np.longdouble(1) / 3
    assert rnsfp.matrix([third])[0, 0] == rnsfp.matrix(np.array([third]))[0, 0] == value(third)
    for text in ("0." + "3" * 50, Decimal("0." + "3" * 50)):
        assert f"{rnsfp.matrix([text])[0, 0]:.50f}" == str(text)
    assert rnsfp.matrix(["0x1.00000000000000001p0"])[0, 0] == 1 + Fraction(1, 2**68)
    assert rnsfp.matrix([["0.1", 0.1, np.float32(1), 2**200, "1/3", repr(math.pi), rnsfp.matrix([1], 10)[0, 0]]]).prec == 53


def test_the_largest_of_the_other_libraries_precisions_counts():
    with gmpy2.context(precision=1000):
        assert rnsfp.matrix([[gmpy2.sqrt(2)]]).prec == rnsfp.eye(1).prec == 1000
        with mpmath.workprec(2000):
            assert rnsfp.zeros(1).prec == 2000
    with mpmath.workprec(20):
        assert rnsfp.matrix(["0.1"]).prec == 53


@pytest.mark.parametrize("kind", [int, str, Fraction, Decimal, gmpy2.mpz, gmpy2.mpq, sympy.Integer])
def test_integers_get_the_bits_that_they_need(kind):
    assert rnsfp.det([[kind(BIG), kind(BIG - 1)], [kind(BIG - 1), kind(BIG - 2)]]) == -1
    assert rnsfp.matrix([kind(2**53 + 1)])[0, 0] == 2**53 + 1
    assert rnsfp.solve([[1]], [kind(BIG)]) == rnsfp.eye(1)[0] * [kind(BIG)] == [BIG]


def test_numpys_integers_and_one_past_the_limit():
    for dtype in (np.int64, np.uint64):
        assert rnsfp.matrix(np.array([2**63 - 1], dtype)) == rnsfp.matrix([dtype(2**63 - 1)]) == [[2**63 - 1]]
    with pytest.raises(ValueError, match="prec="):
        rnsfp.matrix([2**20000 + 1])


@pytest.mark.parametrize(
    ("formula", "reference"),
    [
        (mpmath.pi, gmpy2.const_pi),
        (mpmath.ln2, gmpy2.const_log2),
        (sympy.pi, gmpy2.const_pi),
        (sympy.sqrt(2), lambda: gmpy2.sqrt(2)),
    ],
)
@pytest.mark.filterwarnings("ignore:bitcount:DeprecationWarning")  # from SymPy 1.14 on mpmath 1.4
def test_constants_are_computed_to_the_precision(formula, reference):
    with gmpy2.context(precision=300):
        want = value(reference())
    one = rnsfp.eye(1, prec=300)
    assert rnsfp.matrix([[formula]], 300) == one * formula == formula * one == [[want]]
    assert rnsfp.matrix([[formula, mpmath.mpf(1)]], 300)[0, 0] == want
    assert rnsfp.matrix([[formula]], 300)[0, 0] != formula


def test_mpmaths_epsilon_is_that_of_mpmath():
    assert rnsfp.matrix([mpmath.eps], 300) == [[2.0**-52]]


# ---- Mixing ----

LOSSY = [
    lambda: rnsfp.eye(2) / 3,
    lambda: rnsfp.eye(2) + 2.0**-60,
    lambda: rnsfp.eye(2) * Fraction(1, 3),
    lambda: rnsfp.eye(2) * mpmath.pi,
    lambda: rnsfp.matrix(TEXTS),
    lambda: rnsfp.matrix([[Decimal("0.1")] * 2] * 2),
    lambda: rnsfp.matrix([[0.1] * 2] * 2) @ rnsfp.matrix([[0.1] * 2] * 2),
    lambda: rnsfp.inv([[3, 0], [0, 1]]),
    lambda: rnsfp.pinv([[3, 0], [0, 1]]),
    lambda: rnsfp.solve([[3, 0], [0, 1]], rnsfp.eye(2)),
    lambda: rnsfp.solve_triangular([[3, 0], [0, 1]], rnsfp.eye(2)),
    lambda: rnsfp.lstsq([[3, 0], [0, 1]], rnsfp.eye(2))[0],
    lambda: rnsfp.cholesky([[2, 0], [0, 1]]),
    lambda: rnsfp.lu([[3, 1], [1, 1]])[1],
    lambda: rnsfp.qr([[1, 1], [1, 2]])[0],
    lambda: rnsfp.qr([[1], [1]], "complete")[0],
    lambda: rnsfp.svd([[1], [1]])[0],
    lambda: rnsfp.eigh([[1, 1], [1, 2]])[1],
    lambda: rnsfp.eye(2) * rnsfp.det([[0.1, 0], [0, 0.1]]),
    lambda: rnsfp.eye(2) * rnsfp.norm([1, 1]),
    lambda: rnsfp.eye(2) * rnsfp.cond([[3, 0], [0, 7]]),
    lambda: rnsfp.diag(-abs(rnsfp.matrix(TEXTS).T)[0]),
    lambda: rnsfp.matrix(rnsfp.matrix(TEXTS).tolist()),
    lambda: pickle.loads(pickle.dumps(rnsfp.matrix(TEXTS))),
    lambda: copy.deepcopy(rnsfp.matrix(TEXTS)),
]


@pytest.mark.parametrize("make", LOSSY)
def test_what_was_rounded_at_an_unchosen_precision_enters_no_longer_result(make):
    b = make()
    for attempt in (
        lambda: A + b,
        lambda: b * A,
        lambda: A @ b,
        lambda: A[0, 0] - b,
        lambda: A / b[0, 0],
        lambda: A + b.tolist(),
        lambda: rnsfp.solve(A, b),
        lambda: rnsfp.lstsq(A, b),
        lambda: rnsfp.matrix(b, 333),
        lambda: rnsfp.matrix([b[0], A[0]]),
        lambda: b * gmpy2.mpfr(1, 333),
        lambda: b * long_mpf(),
    ):
        with pytest.raises(ValueError, match="prec="):
            attempt()
    assert (b * BIG + b / 7).prec == 53
    assert (A + rnsfp.matrix(b, 53)).prec == 333


@pytest.mark.parametrize(
    "make",
    [
        lambda: 2 * rnsfp.eye(2),
        lambda: rnsfp.eye(2) / 4 - 7,
        lambda: rnsfp.eye(2) * BIG,
        lambda: rnsfp.matrix([["0.5", "1/4"], [Decimal("2.5e3"), Fraction(3, 8)]]),
        lambda: rnsfp.matrix(np.array([[0.1, 0.2], [0.3, 0.4]])),
        lambda: rnsfp.matrix([[1, 2], [3, 4]]) @ [[5, 6], [7, 8]],
        lambda: rnsfp.inv([[1, 2], [3, 4]]),
        lambda: rnsfp.solve([[1, 2], [3, 4]], rnsfp.eye(2)),
        lambda: rnsfp.cholesky([[4, 2], [2, 2]]),
        lambda: rnsfp.lu([[2, 1], [1, 1]])[2],
        lambda: rnsfp.lu([[3, 1], [1, 1]])[0],
        lambda: rnsfp.eye(2) * rnsfp.det([[1, 2], [3, 4]]) * rnsfp.norm([3, 4]),
        lambda: rnsfp.eye(2, prec=53) / 3,
        lambda: pickle.loads(pickle.dumps(rnsfp.eye(2))),
    ],
)
def test_exact_numbers_and_chosen_precisions_mix_freely(make):
    b = make()
    assert (A - b).to_fractions() == exact.round_all([map(operator.sub, p, q) for p, q in zip(ENTRIES, b.to_fractions())], 333)


def test_mpmaths_precision_is_a_choice():
    unchosen = rnsfp.eye(1)
    with mpmath.workprec(100):
        third = unchosen / 3
    assert A * 0 + third == [[exact.rounded("1/3", 100)] * 2] * 2


# ---- Operators of other types ----

THREES = [3, 3.0, Fraction(3), Decimal(3), np.int8(3), np.uint64(3), np.float32(3), np.float64(3), np.longdouble(3), np.array(3)]
THREES += [mpmath.mpf(3), gmpy2.mpz(3), gmpy2.mpq(3), gmpy2.mpfr(3), sympy.Integer(3), sympy.Float(3)]


@pytest.mark.parametrize("three", THREES, ids=lambda x: type(x).__name__)
@pytest.mark.parametrize("op", OPERATORS)
def test_an_operator_keeps_the_bits_from_either_side(op, three):
    x = ENTRIES[0][0]
    assert value(op(A[0, 0], three)) == value(op(A, three)[0, 0]) == exact.rounded(op(x, 3), 333)
    # SymPy computes by itself, and divides through a reciprocal.
    slack = abs(op(3, x)) / 2**330 if isinstance(three, sympy.Expr) else 0
    for result in (op(three, A[0, 0]), op(three, A)[0, 0]):
        assert abs(value(result) - exact.rounded(op(3, x), 333)) <= slack


def test_mpmath_and_gmpy2_take_a_scalar_that_their_precision_holds():
    x = A[0, 0]
    with mpmath.workprec(333), gmpy2.context(precision=333):
        assert isinstance(mpmath.mpf(1) * x, mpmath.mpf)
        assert gmpy2.mpfr(x) == x.to_gmpy2() == gmpy2.mpz(1) * x
    assert value((mpmath.eye(1) * x)[0, 0]) == value((mpmath.eye(1) / (1 / x * x) * x)[0, 0]) == ENTRIES[0][0]
    assert (mpmath.pi * x).prec == 333
    for attempt in (gmpy2.mpfr, gmpy2.sqrt):
        with pytest.raises(TypeError):
            attempt(x)


def test_sympy_gets_every_bit():
    assert entries(sympy.Matrix(A)) == entries(sympy.eye(2) * A) == ENTRIES
    assert entries(sympy.Matrix(A.tolist())) == entries(A @ sympy.eye(2).as_immutable()) == ENTRIES
    with pytest.raises(sympy.SympifyError, match=r"sympy\.Matrix"):
        sympy.sympify(A[:1, :1])
    assert rnsfp.array([-sympy.oo]) == [-math.inf]
    with pytest.raises(TypeError, match="Symbol"):
        rnsfp.matrix([sympy.Symbol("x")])
    assert [sympy.sympify(x) for x in rnsfp.matrix([[-math.inf, math.nan]])[0]] == [-sympy.oo, sympy.nan]


@pytest.mark.parametrize("kind", [scipy.sparse.csr_array, scipy.sparse.coo_matrix, scipy.sparse.dok_array])
def test_scipys_sparse_matrices(kind):
    s = kind(np.eye(2))
    assert A @ s == rnsfp.matrix(s, 333) @ A == rnsfp.solve(s, A) == A
    assert A + s == A + rnsfp.eye(2)
    for attempt in (lambda: s @ A, lambda: s @ A[0], lambda: s * A, lambda: s.dot(A), lambda: scipy.linalg.inv(A)):
        with pytest.raises(TypeError, match="doubles"):
            attempt()


@pytest.mark.parametrize(
    "call",
    [
        lambda: np.block([[A, A]]),
        lambda: np.kron(A, A),
        lambda: np.dot(A, A),
        lambda: np.dot(np.eye(2), A),
        lambda: np.trace(A),
        lambda: np.sum(A),
        lambda: np.sum([A, A]),
        lambda: np.mean(A),
        lambda: np.vstack([A, A]),
        lambda: np.einsum("ij,jk", A, A),
        lambda: np.transpose(A),
        lambda: np.i0(A),
        lambda: np.remainder(A[0, 0], 1),
        lambda: np.add(A, 1),
        lambda: np.add.reduce(A),
        lambda: operator.iadd(np.eye(2), A),
        lambda: np.fft.fft(A),
        lambda: np.matrix(A),
        lambda: np.polynomial.Polynomial(A[0]),
        lambda: np.linalg.inv(A),
        lambda: np.linalg.solve(np.eye(2), A),
        lambda: np.linalg.det(A),
        lambda: np.linalg.slogdet(A),
    ],
)
@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_numpys_functions_keep_the_precision_or_refuse(call):
    try:
        result = call()
    except (TypeError, ValueError) as error:
        assert "doubles" in f"{error} {error.__cause__}" or isinstance(error, TypeError)  # noqa: PT017
    else:
        assert result.prec == 333


# ---- Out ----


def test_rounding_to_integers_is_exact():
    column = rnsfp.matrix([2**80 - 1, Fraction(-(2**81) - 1, 2)], 100)
    x, half = column[:, 0]
    assert [f(x) for f in (math.floor, math.ceil, math.trunc, round, int)] == [2**80 - 1] * 5
    assert [f(half) + 2**80 for f in (math.floor, math.ceil, math.trunc, round, int)] == [-1, 0, 0, 0, 0]
    assert math.floor(column[:1]) == math.ceil(column[:1]) == int(column[:1]) == 2**80 - 1
    assert round(A[0, 0] / 3, 40) == exact.rounded("0.0" + "3" * 39, 333)
    with pytest.raises(OverflowError):
        math.floor(x / 0)


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.float64, np.longdouble, np.complex64])
def test_numpys_floats_are_rounded_once(dtype):
    info = np.finfo(dtype)
    eps, least, most, nudge = value(info.eps), value(info.smallest_subnormal), value(info.max), Fraction(1, 2**200)
    past = (most + 2**info.maxexp) / 2
    inputs = [1 + eps / 2 + nudge, 1 + eps / 2, -1 - 3 * eps / 2 + nudge, least / 2, least / 2 * (1 + nudge), 3 * least / 2]
    a = rnsfp.matrix([[*inputs, past * (1 - nudge), past, "-1e-300000000", "1e300000000", math.nan]], 333)
    got = np.asarray(a, dtype)
    assert got.dtype == a.to_numpy(dtype).dtype == dtype
    assert [value(x) for x in got.real[0, :7]] == [1 + eps, 1, -1 - eps, 0, least, 2 * least, most]
    assert list(map(str, got.real[0, 7:])) == ["inf", "-0.0", "inf", "nan"]
    assert np.asarray(a[0, 0], dtype) == got[0, 0]


def test_numpys_integers_and_bools_are_exact():
    a = rnsfp.matrix([[2**63 - 1, -(2**63), "-2.99999999999999999999", "1e-400", 0]], 100)
    assert np.asarray(a, np.int64).tolist() == [[2**63 - 1, -(2**63), -2, 0, 0]]
    assert np.asarray(a, bool).tolist() == [[True] * 4 + [False]]
    for x in (2**63, "1e300000000", math.inf):
        with pytest.raises(OverflowError):
            np.asarray(rnsfp.matrix([x], 100), np.int64)
    with pytest.raises(TypeError, match="not to"):
        a.to_numpy("datetime64[s]")


def test_doubles_are_still_given_on_request():
    assert np.asarray(A).tolist() == np.array(A).tolist() == A.to_numpy().tolist() == [[0.1, 0.2], [0.3, 0.7]]
    assert float(A[0, 0]) == 0.1
    np.testing.assert_allclose(A, [[0.1, 0.2], [0.3, 0.7]])
    assert entries(np.array(A.tolist())) == ENTRIES


def test_gmpy2s_context_does_not_reach_a_conversion():
    a = rnsfp.matrix([["1e400", "-1e-400", 5e-324 * 3]], 100)
    with gmpy2.ieee(64):
        out, one = a.to_gmpy2(), a[0, 0].to_gmpy2()
        assert gmpy2.get_context().emax == 1024
    assert [[value(x) for x in out[0]]] == a.to_fractions()
    assert one == out[0][0]


def test_an_unchosen_rounding_stays_out_of_another_librarys_more_precise_result():
    tenth, half = rnsfp.scalar("0.1"), rnsfp.scalar("0.5")
    with mpmath.workprec(300):
        assert mpmath.mpf(1) / 3 * half == mpmath.mpf(1) / 6
        with pytest.raises(ValueError, match="prec="):
            mpmath.mpf(1) / 3 * tenth
    with gmpy2.context(precision=300), pytest.raises(ValueError, match="prec="):
        gmpy2.mpfr(1) / 3 * tenth
