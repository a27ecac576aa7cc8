import copy
import math
import operator
from decimal import Decimal
from fractions import Fraction

import exact
import mpmath
import numpy as np
import pytest

import rnsfp

OPERATORS = [operator.add, operator.sub, operator.mul, operator.truediv]
X = np.arange(1.0, 21.0).reshape(4, 5)


def same(ours, numpys):
    return ours.shape == np.shape(numpys) and np.array_equal(ours.to_numpy(), numpys)


@pytest.mark.parametrize("op", OPERATORS)
def test_entries_are_rounded_once_at_the_larger_precision(op):
    a, b = exact.random_rows(3, 4, 70), exact.random_rows(3, 4, 200)
    x, y = rnsfp.matrix(a, 70), rnsfp.matrix(b, 200)
    assert op(x, y).prec == op(y, x).prec == 200
    assert op(x, y).to_fractions() == exact.round_all([map(op, p, q) for p, q in zip(a, b)], 200)
    assert op(y.T, x.T).T.to_fractions() == exact.round_all([map(op, q, p) for p, q in zip(a, b)], 200)


@pytest.mark.parametrize("op", OPERATORS)
@pytest.mark.parametrize("other", [3, 0.1, np.float64(7), np.int32(3), X[0], X[:1], X[:, :1], X.tolist(), X])
def test_broadcasting_is_numpys(op, other):
    a = rnsfp.matrix(X, 53)
    assert same(op(a, other), op(X, other))
    assert same(op(other, a), op(other, X))


@pytest.mark.parametrize("three", [Fraction(3), Decimal(3), mpmath.mpf(3), rnsfp.det([[3]])])
def test_scalars_on_either_side(three):
    a = rnsfp.matrix(X, 53)
    assert same(three * a, 3 * X)
    assert same(a / three, X / 3)


def test_products_have_numpys_shapes():
    a = rnsfp.matrix(X, 53)
    assert same(a @ a.T, X @ X.T)
    assert same(a @ a[0], X @ X[0])
    assert same(a[:, 0] @ a, X[:, 0] @ X)
    assert same(a[0] @ a[1], X[0] @ X[1])
    assert same(X.T @ a, X.T @ X)
    assert same([1, 2, 3, 4] @ a, [1, 2, 3, 4] @ X)
    assert same(a @ mpmath.matrix(X.T.tolist()), X @ X.T)
    assert same(a[:, :0] @ a[:0], np.zeros((4, 5)))
    assert same(a[:0] + 1, X[:0])
    assert same(a[:, :0] / 2, X[:, :0])
    assert same(abs(-a + 9), abs(-X + 9))


def test_operands_that_do_not_fit():
    a = rnsfp.matrix(X)
    for attempt in (lambda: a @ a, lambda: a + a.T, lambda: a * [1, 2]):
        with pytest.raises(ValueError, match="shapes"):
            attempt()
    for attempt in (lambda: a @ 2, lambda: a + "1", lambda: a * None):
        with pytest.raises(TypeError, match="supported"):
            attempt()


@pytest.mark.parametrize(
    "key", [np.s_[1], np.s_[-1, -2], np.s_[1:3], np.s_[:, 2], np.s_[2, 1:], np.s_[::-1, 1::2], np.s_[3:1], ()]
)
def test_indices_are_numpys(key):
    assert same(rnsfp.matrix(X)[key], X[key])
    assert same(rnsfp.matrix(X.T).T[key], X[key])


def test_lists_as_indices_and_indices_of_vectors():
    a = rnsfp.matrix(X)
    for key in (np.s_[[2, -1, 2]], np.s_[:, np.array([4, 0])], np.s_[1, [0, 3]], np.s_[[1, 0], np.int8(2)], np.s_[-99:99, 7:]):
        assert same(a[key], X[key])
    for key in (-1, np.s_[::-2], np.s_[1:3], [0, 0]):
        assert same(a[1][key], X[1][key])
    assert a.tolist() == [list(row) for row in a] == X.tolist()
    assert same(rnsfp.diag(a), np.diag(X))
    assert same(rnsfp.diag(a[0]), np.diag(X[0]))
    assert same(rnsfp.eye(2, 3), np.eye(2, 3))
    assert same(rnsfp.zeros((2, 3)), np.zeros((2, 3)))


def test_misuse():
    a = rnsfp.matrix(X)
    for key in (4, (0, -6), (0, 0, 0), 2**64, 1.0, None, "0", [0.5], a[0]):
        with pytest.raises(IndexError):
            a[key]
    with pytest.raises(ValueError, match="neither true nor false"):
        bool(a)
    with pytest.raises(TypeError, match=r"rnsfp\.matrix"):
        rnsfp.Matrix([[1]])
    with pytest.raises(ValueError, match="a shape is"):
        rnsfp.zeros((2, -1))
    with pytest.raises(MemoryError, match="not enough memory"):
        rnsfp.zeros((10**6, 1)) @ rnsfp.zeros((1, 10**6))


def test_equality_and_copies():
    a = rnsfp.matrix([[0.1, 0.0]], 53)
    assert a == rnsfp.matrix([[0.1, -0.0]], 200) == copy.copy(a) == copy.deepcopy(a)
    assert a != rnsfp.matrix([["0.1", 0]], 200)
    assert a != [[Fraction(1, 10), 0]]
    assert a != a.T
    assert rnsfp.matrix([math.nan]) != rnsfp.matrix([math.nan])
    b = a
    b += 1
    assert a == [[0.1, 0]]


def test_scalars_compare_and_hash_as_pythons_numbers():
    values = [-math.inf, -3, -2.5, -0.0, 0, 2.0**-80, 0.1, 2, 3, 2**80, math.inf, math.nan]
    others = [*values, Fraction(1, 10), 2**80 + 1, Fraction(0.1) + Fraction(1, 3**99)]
    for x, ours in zip(values, rnsfp.matrix([values], 53)[0]):
        for op in (operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge):
            assert [op(ours, y) for y in others] == [op(x, y) for y in others]
        assert bool(ours) == bool(x)
        assert math.isnan(x) or hash(ours) == hash(x)
    third = rnsfp.det(rnsfp.matrix(["-7/3"], 100))
    assert (int(third), float(third), Fraction(*third.as_integer_ratio())) == (-2, -7 / 3, exact.rounded("-7/3", 100))
    assert third < Decimal("-2.3")
    with mpmath.workprec(100):
        assert mpmath.mpf(third) == third.to_mpmath() == mpmath.mpf(-7) / 3


@pytest.mark.parametrize("spec", [".3f", "e", ".20g", "+.0e", "12.3E", "*<12.2f", "^+14g", "012.3f", " .2f", ".0f"])
def test_formats_are_floats(spec):
    for x in (0.1, -1234.5, 1e-7, 2.5, 0.0, -math.inf, math.nan):
        assert format(rnsfp.matrix([x], 53)[0, 0], spec) == format(x, spec)


def test_printing():
    a = rnsfp.matrix([["1/3", -2], [100, math.inf]], 100)
    assert repr(a) == "Matrix([[0.333333333333333,  -2],\n        [              100, inf]], prec=100)"
    assert f"{a[0]:.1f}" == "[0.3, -2.0]"
    assert repr(a[0, 0]) == "Scalar(0.3333333333333333333333333333335, prec=100)"
    assert repr(a[:0]) == "Matrix([], shape=(0, 2), prec=100)"
    lines = str(rnsfp.eye(500)).splitlines()
    assert (len(lines), lines[0], lines[3], lines[6]) == (7, "[[1, 0, 0, ..., 0, 0, 0],", " ...,", " [0, 0, 0, ..., 0, 0, 1]]")
    with pytest.raises(ValueError, match="invalid format"):
        format(a, "d")
