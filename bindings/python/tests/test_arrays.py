"""Indices, assignment, broadcasting, stacking and reductions, beside NumPy's object arrays of Fractions."""

import copy
import math
import operator
import random
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import exact
import numpy as np
import pytest

import rnsfp

PREC = 90
ERRORS = (IndexError, ValueError, TypeError)
to_precision = np.frompyfunc(lambda x: exact.rounded(x, PREC), 1, 1)


def draw_shape(source, ndims=(1, 2, 2)):
    return tuple(source.choice((0, 1, 1, 2, 3, 3, 3, 4, 19)) for _ in range(source.choice(ndims)))


def draw(source, shape):
    """Return an array of ours, which is a view half of the time, and the same in NumPy."""
    if shape and source.random() < 0.5:
        ours, theirs = draw(source, tuple(2 * n for n in shape[::-1]) if source.random() < 0.3 else shape[::-1])
        key = tuple(slice(None, None, source.choice((1, -1)) * (m // n if n else 1)) for m, n in zip(theirs.shape, shape[::-1]))
        return ours[key].T, theirs[key].T
    values = [Fraction(source.choice((-1, 1)) * (source.getrandbits(PREC) | 1), 2**PREC) for _ in range(math.prod(shape))]
    theirs = np.array(values, object).reshape(shape)
    return (rnsfp.array if shape else rnsfp.scalar)(theirs, PREC), theirs


def draw_key(source, shape):
    def one(n):
        def index():
            return source.randint(-n - (source.random() < 0.05), max(n - (source.random() < 0.95), 0))

        def end():
            return source.choice((None, None, source.randint(-n - 1, n + 1)))

        return source.choice(
            [
                *[index] * 4,
                *[lambda: slice(end(), end(), source.choice((None, None, 2, -1, -3)))] * 4,
                lambda: np.int16(index()),
                lambda: [index() for _ in range(source.choice((1, 2, 2)))],
                lambda: np.array([[index()], [index()]]),
                lambda: [source.random() < 0.5 for _ in range(n + (source.random() < 0.1) or 1)],
                lambda: None,
                lambda: ...,
                lambda: 0.5,
            ]
        )()

    if source.random() < 0.05:
        return np.array([source.random() < 0.5 for _ in range(math.prod(shape))], bool).reshape(shape)
    if source.random() < 0.02:
        return source.choice((slice(0, 1, 0), slice(0.5)))
    key = tuple(one(n) for n in (*shape, 2)[: source.choice((1, len(shape), len(shape), len(shape), 3))])
    return key[0] if len(key) == 1 else key


def outcome(function):
    try:
        return function()
    except ERRORS as error:
        return error


def check(ours, theirs):
    """Check that two functions raise the same kind of error, or give the same array once NumPy's is rounded."""
    want, got = outcome(theirs), outcome(ours)
    if isinstance(want, Exception):
        assert [isinstance(got, kind) for kind in ERRORS] == [isinstance(want, kind) for kind in ERRORS], (got, want)
    elif np.ndim(want) > 2:
        assert "at most 2" in str(got)
    else:
        assert not isinstance(got, Exception), got
        assert (got.shape, got.prec) == (np.shape(want), PREC)
        assert got.to_fractions() == np.asarray(to_precision(want), object).tolist()
    return got, want


def cases(count):
    return (random.Random(seed) for seed in range(count))


def test_indices():
    for source in cases(700):
        a, x = draw(source, draw_shape(source))
        key = draw_key(source, x.shape)
        if x.size or not isinstance(outcome(lambda: a[key]), IndexError):  # NumPy skips some bounds of an empty array
            check(lambda: a[key], lambda: x[key])


def test_assignments_reach_every_view_and_a_refused_one_changes_nothing():
    for source in cases(60):
        a, x = draw(source, (source.randint(1, 7), source.randint(1, 7)))
        views = [(a, x), (a.T, x.T), (a[::-1, 0], x[::-1, 0]), (a[-1:, ::2], x[-1:, ::2]), (a.real, x)]
        for _ in range(10):
            ours, theirs = source.choice(views)
            key = draw_key(source, theirs.shape)
            target = outcome(lambda: theirs[key])
            if np.ndim(target) > 2 or np.size(target) == 0:
                continue
            shape = source.choice((np.shape(target), np.shape(target), np.shape(target)[1:], (), (2,) * np.ndim(target)))
            b, y = source.choice(views) if np.ndim(target) and source.random() < 0.2 else draw(source, shape)
            b, y = source.choice((b, b, y.tolist())), y.copy()[()]
            want, got = outcome(lambda: theirs.__setitem__(key, y)), outcome(lambda: ours.__setitem__(key, b))
            assert (want is None) == (got is None), (key, want, got)
            assert isinstance(want, IndexError) == isinstance(got, IndexError)
            ours, theirs = source.choice(views)
            assert ours[(-1,) * ours.ndim] == theirs[(-1,) * ours.ndim]
        assert all(ours.to_fractions() == theirs.tolist() for ours, theirs in views)


@pytest.mark.parametrize("op", [operator.add, operator.sub, operator.mul, operator.truediv, operator.matmul, np.kron, np.outer])
def test_binary_operations(op):
    for source in cases(60):
        (a, x), (b, y) = (draw(source, draw_shape(source, (1, 2, 2) if op is operator.matmul else (0, 1, 2, 2))) for _ in "ab")
        if x.size * y.size < 500 and (a.shape or b.shape):
            check(lambda: op(a, b), lambda: op(x, y))


@pytest.mark.parametrize("op", [operator.lt, operator.le, operator.gt, operator.ge, np.equal, np.not_equal])
def test_comparisons_and_where(op):
    for source in cases(25):
        shape = draw_shape(source)
        (a, x), (b, y) = draw(source, shape), draw(source, source.choice((shape, shape[1:], (shape[0], 1)[: len(shape)])))
        a[..., :1], x[..., :1] = b[..., :1] if b.shape else b, y[..., :1] if b.shape else y[()]
        mask, flags = op(a, b), op(x, y)
        assert mask.tolist() == op(x, b).tolist() == op(a, y).tolist() == np.asarray(mask).tolist() == flags.tolist()
        assert (mask.any(), np.all(mask), mask.sum()) == (flags.any(), flags.all(), flags.sum())
        assert (~mask | (a > 0) & mask).tolist() == (~flags | (x > 0)).tolist()
        assert np.array_equal(mask.any(-1), flags.any(-1))
        assert np.array_equal(mask.all(0), flags.all(0))
        check(lambda: a[mask], lambda: x[flags])
        check(lambda: rnsfp.where(mask, a, b), lambda: np.where(flags, x, y))
        check(lambda: np.where(flags, 0, a), lambda: np.where(flags, 0, x))
        check(lambda: np.maximum(a, b), lambda: np.maximum(x, y))
        check(lambda: np.minimum(a, b), lambda: np.minimum(x, y))


def test_a_comparison_with_another_type_is_exact():
    third = rnsfp.array(["1/3", math.nan, -math.inf], 53)
    assert (third < Fraction(1, 3)).tolist() == [True, False, True]
    assert (third >= 1 / 3).tolist() == [True, False, False]
    assert (rnsfp.array([2**53]) < 2**53 + 1).all()
    assert [f(third).tolist() for f in (np.isnan, np.isinf, np.isfinite)] == [[0, 1, 0], [0, 0, 1], [1, 0, 0]]
    assert rnsfp.isnan(third.max()) is rnsfp.isnan(rnsfp.minimum(0, third)[1]) is True
    with pytest.raises(ValueError, match="any"):
        bool(third < 1)


def test_an_array_equals_a_matrix_as_a_whole():
    x = np.eye(2)
    assert x == rnsfp.eye(2)
    assert x != rnsfp.ones((2, 2))
    assert x != rnsfp.eye(3)
    assert not operator.eq(x, rnsfp.ones((2, 2)))


@pytest.mark.parametrize("function", [np.sum, np.max, np.min])
def test_reductions(function):
    for source in cases(60):
        a, x = draw(source, draw_shape(source))
        options = {"axis": source.choice((None, None, 0, 1, -1, 2)), "keepdims": source.random() < 0.3}
        check(lambda: function(a, **options), lambda: function(x, **options))
        if x.size:
            assert (a.argmax(), np.argmin(a, -1)) == (x.argmax(), np.asarray(x.argmin(-1)).tolist())


def test_a_sum_is_rounded_once():
    a = rnsfp.array([[2**200, 1, -(2**200)], [1, 2, 3]], 53)
    assert (a.sum(), rnsfp.sum(a, 1), a[1].mean(), rnsfp.sum([1, 2]), rnsfp.max(a[0, 1])) == (7, [1, 6], 2, 3, 1)


@pytest.mark.parametrize(
    "function", [np.hstack, np.vstack, np.concatenate, np.column_stack, np.block, lambda xs: np.block([xs, xs[::-1]])]
)
def test_stacking(function):
    for source in cases(50):
        first = draw_shape(source)
        ours, theirs = zip(
            *(draw(source, source.choice((first, first, first, first[::-1], draw_shape(source, (0, 1, 2))))) for _ in "ab")
        )
        if any(a.shape for a in ours):
            check(lambda: function(list(ours)), lambda: function(list(theirs)))


def test_other_arrangements():
    for source in cases(40):
        (a, x), k = draw(source, draw_shape(source)), source.randint(-4, 4)
        shape = source.choice(((-1,), (2, -1), (-1, 3), (-1, 1), x.shape[::-1], (5, 5), (-1, -1)))
        check(lambda: a.reshape(*shape), lambda: x.reshape(*shape))
        check(lambda: np.diag(a, k), lambda: np.diag(x, k))
        check(lambda: np.trace(a, k), lambda: np.trace(x, k))
        if a.ndim == 2:
            check(lambda: np.tril(a, k), lambda: np.tril(x, k))
            check(lambda: np.triu(a, k), lambda: np.triu(x, k))


def test_copies_are_their_own():
    a = rnsfp.matrix([[1, 2], [3, 4]], PREC)
    kept, entry, values = a, a[0, 0], rnsfp.lstsq(a, [1, 1])[3]
    copies = [
        a.copy(),
        +a,
        copy.copy(a),
        copy.deepcopy(a),
        rnsfp.matrix(a),
        rnsfp.array(a, PREC),
        a.conj(),
        a[[0, 1]],
        rnsfp.vstack([a]),
    ]
    a += 1
    assert kept == [[1, 2], [3, 4]]
    want = rnsfp.svdvals(kept)
    kept[0, 0] = 9
    assert all(b == [[1, 2], [3, 4]] for b in copies)
    assert (entry, values) == (1, want)
    for b in copies:
        b[1] = 0
    assert kept == [[9, 2], [3, 4]]


def test_a_write_is_never_lost_in_silence():
    a = rnsfp.zeros((2, 2), prec=PREC)
    a[0][1] = 1
    a.T[0, 1] += 2
    a.reshape(-1)[3] = 3
    rnsfp.diag(a)[:1] = 4
    assert a == [[4, 1], [2, 3]]
    with pytest.raises(ValueError, match="would be lost"):
        a[[0, 1]][0] = 7
    with pytest.raises(ValueError, match="would be lost"):
        a[[0, 1]][0][1] += 7
    with pytest.raises(ValueError, match="would be lost"):
        a[a > 1][0] = 7
    with pytest.raises(ValueError, match="would be lost"):
        a.H[0, 1] = 7
    with pytest.raises(ValueError, match="would be lost"):
        a.T.reshape(-1)[1] = 7
    with pytest.raises(ValueError, match="would be lost"):
        a.imag[0, 0] = 7
    named = a[[1, 0]]
    named[0][0] = 7
    assert (named, a) == ([[7, 3], [4, 1]], [[4, 1], [2, 3]])


def test_an_assignment_rounds_only_to_a_chosen_precision():
    third = rnsfp.scalar("1/3", 200)
    chosen, unchosen, lossy = rnsfp.zeros(2, prec=60), rnsfp.ones(2), rnsfp.ones(2) / 3
    view = unchosen[::-1]
    chosen[0], chosen[1:], unchosen[0] = third, [third], third
    assert (chosen, view.prec, view) == ([exact.rounded("1/3", 60)] * 2, 200, [1, third])
    for target, value in ((lossy, third), (chosen, lossy[0]), (unchosen, lossy)):
        with pytest.raises(ValueError, match="prec="):
            target[...] = value
    for value, error in (("x", ValueError), (None, TypeError), (1j, TypeError), ("1e999999999", OverflowError)):
        with pytest.raises(error):
            chosen[:] = [0, value]
    assert (chosen, lossy.prec) == ([exact.rounded("1/3", 60)] * 2, 53)
    texts = rnsfp.zeros(1)
    texts[0] = "0.1"
    with pytest.raises(ValueError, match="prec="):
        texts + third


def test_threads_fill_one_matrix():
    a = rnsfp.zeros((6, 400), prec=PREC)

    def fill(i):
        for j in range(400):
            a[i, j] = a[i, j - 1] + 1

    with ThreadPoolExecutor(6) as pool:
        list(pool.map(fill, range(6)))
    assert a == [list(range(1, 401))] * 6


def test_ways_to_make_an_array():
    assert rnsfp.matrix([1], dps=50).prec == rnsfp.eye(1, dps=50).prec == rnsfp.scalar(1, dps=50).prec == 169
    assert rnsfp.linspace(-1, 1, 7, prec=PREC) == [exact.rounded(Fraction(k, 3), PREC) for k in range(-3, 4)]
    assert rnsfp.linspace(0, rnsfp.scalar(1, PREC), 4, endpoint=False) == [0, 0.25, 0.5, 0.75]
    assert (rnsfp.linspace(2, 3, 1), rnsfp.linspace(2, 3, 0).shape) == ([2], (0,))
    assert (rnsfp.linspace(0, 1, 3) * rnsfp.scalar(1, PREC)).prec == PREC
    assert np.ones_like(rnsfp.eye(2, prec=PREC) / 3) == rnsfp.ones((2, 2))
    for attempt, error, words in (
        (lambda: rnsfp.linspace(0, 1, 4) * rnsfp.scalar(1, PREC), ValueError, "prec="),
        (lambda: rnsfp.linspace(0, math.inf), ValueError, "finite"),
        (lambda: rnsfp.zeros(1, prec=53, dps=15), TypeError, "not both"),
        (lambda: rnsfp.zeros(1, dps=5000), ValueError, "outside 1 to 4931"),
        (lambda: rnsfp.zeros(1, dtype=int), TypeError, "float or complex"),
        (lambda: rnsfp.scalar([1]), TypeError, "one number"),
    ):
        with pytest.raises(error, match=words):
            attempt()


def test_the_bool_of_an_equality_is_not_taken_for_a_mask():
    a = rnsfp.matrix([[0, 2]], PREC)
    with pytest.raises(TypeError, match=r"rnsfp\.equal"):
        rnsfp.where(a == 0, 1, a)
    with pytest.raises(IndexError, match=r"rnsfp\.equal"):
        a[a == 0] = 1
    assert rnsfp.where(a[0, 0] == 0, 1, a[0, 1]) == 1


def test_membership():
    a = rnsfp.matrix([[0, 2]], PREC)
    assert [x in a for x in (2, 3, [0, 2], [2, 0], None)] == [True, False, True, False, False]
