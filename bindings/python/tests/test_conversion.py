import math
import pickle
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import exact
import gmpy2
import mpmath
import numpy as np
import pytest

import rnsfp


def one(x, prec):
    return rnsfp.matrix([x], prec)[0, 0]


@pytest.mark.parametrize("prec", [53, 64, 65, 239, 1024])
def test_a_product_from_and_to_mpmath_is_the_exact_one_rounded_once(prec):
    a, b = exact.random_rows(7, 40, prec), exact.random_rows(40, 5, prec)
    with mpmath.workprec(prec):
        x, y = (mpmath.matrix([[mpmath.mpf(v.numerator) / v.denominator for v in row] for row in m]) for m in (a, b))
        c = rnsfp.matrix(x) @ rnsfp.matrix(y)
    result = c.to_mpmath()  # at mpmath's 53 bits
    assert (c.prec, result.rows, result.cols) == (prec, 7, 5)
    assert [[exact.of_mpf(v) for v in row] for row in result.tolist()] == exact.round_all(exact.product(a, b), prec)
    for v in result:
        assert v._mpf_ == mpmath.libmp.from_man_exp((-1) ** v._mpf_[0] * v._mpf_[1], v._mpf_[2])
        assert type(v._mpf_[1]) is type(mpmath.mpf(1)._mpf_[1])


@pytest.mark.parametrize("prec", [2, 10, 53, 200])
def test_every_type_is_rounded_once(prec):
    tie, tiny = Fraction(2**prec + 1, 2**prec), Fraction(1, 2**3000)
    values = [tie, tie + tiny, tie - tiny, -tie - tiny / 3, tie + Fraction(2, 2**prec), Fraction(1, 3), Fraction(10**999, 7)]
    values += [2**5000 + 2 ** (5000 - prec) + 1, -(3**70), True, 0, 0.1, -5e-324, "0.1", " -1e-400 ", "2/7", Decimal("-1.1e30")]
    want = [exact.rounded(Fraction(v), prec) for v in values]
    with mpmath.workprec(4000):
        values.append(mpmath.mpf((tie + tiny).numerator) / 2**3000)
    values += [gmpy2.mpfr(gmpy2.mpq(tie + tiny), 4000), gmpy2.mpq(1, 3), gmpy2.mpz(3**70), np.int64(-(2**63)), np.float32(0.1)]
    want += [exact.rounded(v, prec) for v in (tie + tiny, tie + tiny, Fraction(1, 3), 3**70, -(2**63), float(np.float32(0.1)))]
    assert rnsfp.matrix([values], prec).to_fractions() == [want]
    assert [one(v, prec).to_fractions() for v in values] == want


def test_anything_with_an_mpf_tuple():
    class Plain:
        def __init__(self, *mpf):
            self._mpf_ = mpf

    assert rnsfp.matrix([[Plain(1, 3, -1, 2), Plain(0, 0, 0, 0), Plain(1, 0, -789, -3)]], 10) == [[-1.5, 0, -math.inf]]


@pytest.mark.parametrize("kind", [float, str, Decimal, gmpy2.mpfr, np.float32, np.longdouble, mpmath.mpf])
@pytest.mark.parametrize("beside", [[], [1]])
def test_zeros_infinities_and_nan(kind, beside):
    texts = ["inf", "-inf", "nan", "0.0", "0.0" if kind is mpmath.mpf else "-0.0"]
    a = rnsfp.matrix([[*map(kind, texts), *beside]], 100)[0, :5]
    assert list(map(str, a.to_numpy().tolist())) == texts
    assert [str(float(x)) for x in a.to_gmpy2()] == texts
    assert [x._mpf_ for x in a.to_mpmath()] == [x._mpf_ for x in a] == [mpmath.mpf(t)._mpf_ for t in texts]
    with pytest.raises(OverflowError, match="Infinity"):
        a.to_fractions()


def test_an_mpmath_result_equals_one_made_by_mpmath():
    rows = [[0, -0.0, 256], [-1.5, 0, 2.0**-70]]
    result = rnsfp.matrix(rows, 300).to_mpmath()
    assert result == mpmath.matrix(rows)
    assert result * result.T == mpmath.matrix(rows) * mpmath.matrix(rows).T
    assert rnsfp.matrix(result) == rows


def test_an_mpmath_matrix_filled_in_any_order():
    x = mpmath.matrix(2, 2)
    x[1, 1], x[0, 1], x[1, 0], x[0, 0] = 4, 2, 3, 1
    assert rnsfp.matrix(x) == [[1, 2], [3, 4]]
    assert rnsfp.matrix(mpmath.fp.matrix([[1.5, 0]])) == [[1.5, 0]]


def test_numpy_arrays_of_any_layout():
    x = np.arange(24).reshape(4, 6) / 7
    for view in (x, x.T, x[::-2, 1::2], x.astype(">f8"), x.astype("f2"), x.astype("i1"), x > 1, x.astype(object), x[:0]):
        assert np.array_equal(rnsfp.matrix(view, 53).to_numpy(), view)
    wide = np.array([[1, 2**64 - 1]], dtype=np.uint64)
    assert rnsfp.matrix(wide, 64).to_fractions() == [[1, 2**64 - 1]]
    third = np.ones((1, 1), np.longdouble) / 3
    assert rnsfp.matrix(third, 200).to_fractions() == [[Fraction(*third[0, 0].as_integer_ratio())]]
    assert np.array_equal(np.asarray(rnsfp.matrix(list(x), 80)), x)
    a = rnsfp.matrix([["1/3", 2]], 200)
    assert rnsfp.matrix(a.to_numpy(object), 200) == a


def test_gmpy2_out():
    a = rnsfp.matrix(exact.random_rows(2, 3, 300), 300)
    assert [[Fraction(*map(int, x.as_integer_ratio())) for x in row] for row in a.to_gmpy2()] == a.to_fractions()


def test_a_flat_list_is_a_column():
    for x in ([1, 2], (1, 2), range(1, 3), iter([1, 2]), np.array([1.0, 2.0]), mpmath.matrix([1, 2]), rnsfp.zeros(2) + [1, 2]):  # noqa: RUF005
        assert rnsfp.matrix(x).to_fractions() == [[1], [2]]


def test_precision():
    with mpmath.workprec(333):
        a = rnsfp.matrix(["0.1"])
    assert (a.prec, rnsfp.matrix(a).prec, rnsfp.eye(1).prec) == (333, 333, 53)
    assert rnsfp.matrix(a, np.int64(20)).to_fractions() == [[exact.rounded("0.1", 20)]]
    for prec in (1, 16385, -5, 2**64 + 53):
        with pytest.raises(ValueError, match="outside 2 to 16384"):
            rnsfp.matrix([1], prec)
    with pytest.raises(TypeError, match="float"):
        rnsfp.matrix([1], 53.5)


def test_the_ends_of_the_exponent_range():
    top, bottom = mpmath.ldexp(3, 2**30 - 3), mpmath.ldexp(1, -(2**30))
    assert list(rnsfp.matrix([top, bottom]).to_mpmath()) == [top, bottom]
    assert one(top, 53) > one(bottom, 53) > 0
    assert one(top, 53) * 2 == math.inf
    assert str(one(Decimal("1e-300000000"), 53)) == "1e-300000000"
    for x in (top * 2, bottom * 0.75, mpmath.ldexp(1, 2**70), "1e400000000", "1e-400000000", Decimal("1e400000000")):
        with pytest.raises(OverflowError, match=r"element \(1, 0\).*range"):
            rnsfp.matrix([mpmath.mpf(1), x])
    with pytest.raises(OverflowError, match="too long"):
        format(one(top, 53), "f")
    with pytest.raises(OverflowError, match="too far"):
        assert one(1, 53) < Decimal("1e300000000")


@pytest.mark.parametrize(
    ("x", "error", "words"),
    [
        ([[1, 2], [3]], ValueError, "row 1"),
        ([[1, 2], 3], ValueError, "row 1"),
        ([1, [2]], ValueError, "nested"),
        ([[[1]]], ValueError, "nested"),
        (np.zeros((1, 1, 1)), ValueError, "2 dimensions"),
        ([[1, None]], TypeError, r"\(0, 1\).*NoneType"),
        (np.ma.array([1.0, 2.0], mask=[0, 1]), TypeError, r"\(1, 0\)"),
        ([[1, "1,5"]], ValueError, r"\(0, 1\).*1,5"),
        ([""], ValueError, r"\(0, 0\)"),
        (["1\x002"], ValueError, "no number"),
        (["1/0"], ValueError, r"\(0, 0\)"),
        (3, TypeError, "rnsfp.zeros"),
        ({1: 2}, TypeError, "dict"),
    ],
)
def test_bad_input_names_its_cause(x, error, words):
    with pytest.raises(error, match=words):
        rnsfp.matrix(x)


def sample():
    a = rnsfp.matrix([["1/3", -0.0, math.inf], ["-1e-999", math.nan, 7]], 239)
    z = rnsfp.matrix([["1/3-0.1j", 2]], 239)
    return [a, a.T, a[1], a[0, 0], a[:0], z, z[0, 0], rnsfp.scalar("0.1"), rnsfp.scalar(1)]


def described(arrays):
    return [(type(a), a.shape, a.prec, format(a, ".80e")) for a in arrays]


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_pickle(protocol):
    assert described(pickle.loads(pickle.dumps(sample(), protocol))) == described(sample())


def test_a_stored_pickle_of_each_format_opens():
    for n in range(1, sample()[0].__getstate__()[0] + 1):
        stored = pickle.loads((Path(__file__).parent / f"data/format-{n}.pickle").read_bytes())
        assert described(stored) == described(sample()[:5] if n == 1 else sample())
    assert stored[-1] * stored[0][0, 0] == stored[0][0, 0]
    with pytest.raises(ValueError, match="prec="):
        stored[-2] * stored[0][0, 0]


def test_a_later_or_damaged_pickle_is_refused():
    state = sample()[0].__getstate__()

    def refused(damaged, words, kind=rnsfp.Matrix):
        with pytest.raises(ValueError, match=words):
            object.__new__(kind).__setstate__(damaged)

    refused((state[0] + 1, *state[1:]), "later version")
    for whole in (state, (1, *state[1:7])):
        refused((whole[0], (20, 3), *whole[2:]), "do not fit")
        refused(whole, "shape", rnsfp.Scalar)
        for shape in ((2, 3, 1), (2, 3, 5), (), (-2, -3), (2.0, 3), (True, 6), (2**40, 0)):
            refused((whole[0], shape, *whole[2:]), "shape")
        for n in range(len(whole)):
            refused(whole[:n], "damaged")
            for wrong in (None, "1", [2, 3], -1, b""):
                refused((*whole[:n], wrong, *whole[n + 1 :]), "damaged|do not fit|outside")
    refused({}, "damaged")
    one = sample()[3].__getstate__()
    for n, wrong in ((3, b"\x07"), (4, b"\x7f" * 8), (5, b"\xff" * 32)):
        refused((*one[:n], wrong, *one[n + 1 :]), "no number", rnsfp.Scalar)
    refused((*state[:4], b"\x7f" * len(state[4]), *state[5:]), "damaged")
