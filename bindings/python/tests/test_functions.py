"""Functions of each entry, beside MPFR and MPC through gmpy2."""

import math
import operator
import random
from fractions import Fraction

import gmpy2
import numpy as np
import pytest

import rnsfp

PREC = 200
UNARY = """sqrt cbrt exp exp2 expm1 log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh
    floor ceil trunc rint"""
NUMPYS = {name: "arc" + name[1:] for name in ("asin", "acos", "atan", "asinh", "acosh", "atanh", "atan2")}


@pytest.fixture(autouse=True)
def _reference_precision():
    with gmpy2.context(precision=PREC):
        yield


def numbers(seed):
    source = random.Random(seed)
    finite = [gmpy2.mpfr(source.getrandbits(PREC) - 2 ** (PREC - 1)) / 2 ** (PREC - source.randrange(-3, 5)) for _ in range(17)]
    return rnsfp.array([*finite, 0.0, -0.0, 1, 2.5, -math.inf, math.inf, math.nan], PREC)


def texts(values):
    """Return numbers in a form in which NaN equals NaN, and the two zeros differ."""
    return [repr(x) for x in values]


@pytest.mark.parametrize("name", UNARY.split())
def test_real_functions_are_correctly_rounded(name):
    v, ours, theirs = numbers(name), getattr(rnsfp, name), getattr(gmpy2, "rint_" + name, None) or getattr(gmpy2, name)
    want = texts(map(theirs, v.to_gmpy2()))
    assert texts(ours(v).to_gmpy2()) == want
    assert texts(getattr(np, NUMPYS.get(name, name))(v.reshape(4, 6).T).T.ravel().to_gmpy2()) == want
    assert texts(ours(x).to_gmpy2() for x in v[:3]) == want[:3]


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [(operator.pow, operator.pow), (np.arctan2, gmpy2.atan2), (np.hypot, gmpy2.hypot), (rnsfp.remainder, gmpy2.remainder)],
)
def test_functions_of_two_operands_broadcast(ours, theirs):
    u, v = numbers(1)[12:], numbers(2)[12:]
    assert texts(ours(u[:, None], v).ravel().to_gmpy2()) == texts(theirs(x, y) for x in u.to_gmpy2() for y in v.to_gmpy2())


def test_powers_and_fma():
    v = numbers(3)
    xs = v.to_gmpy2()
    for n in (2, 3, -1, 0.5):
        assert texts((v**n).to_gmpy2()) == texts((x**n).to_gmpy2() for x in v) == texts(x ** gmpy2.mpfr(n) for x in xs)
    assert texts((2**v).to_gmpy2()) == texts(gmpy2.exp2(x) for x in xs)
    assert texts(rnsfp.fma(v, v[::-1], -1).to_gmpy2()) == texts(gmpy2.fma(x, y, -1) for x, y in zip(xs, xs[::-1]))


def test_pi():
    assert rnsfp.pi(PREC) == rnsfp.pi() == gmpy2.const_pi()
    assert rnsfp.pi(dps=50).prec == 169


def test_a_function_knows_whether_an_unchosen_precision_rounded_it():
    with gmpy2.context(precision=53):
        exact, rounded = rnsfp.sqrt([4, 9]), [rnsfp.sqrt([4, 2]), rnsfp.exp(1), rnsfp.pi(), rnsfp.array([3]) ** 40]
    assert exact * rnsfp.scalar(1, PREC) == [2, 3]
    for x in rounded:
        with pytest.raises(ValueError, match="prec="):
            x * rnsfp.scalar(1, PREC)


@pytest.mark.parametrize("name", ["sqrt", "exp", "log", "sin", "cos", "sinh", "cosh"])
def test_complex_functions_round_each_part(name):
    zs = [gmpy2.mpc(x, y) for x, y in zip(numbers(4)[:8].to_gmpy2(), numbers(5).to_gmpy2())] + [
        gmpy2.mpc(-4, 0.0),
        gmpy2.mpc(-4, -0.0),
    ]
    assert texts(getattr(rnsfp, name)(zs).to_gmpy2()) == texts(map(getattr(gmpy2, name), zs))


def test_modulus_argument_and_power():
    z = rnsfp.array([3 - 4j, -1, "0.1+0.2j"], PREC)
    zs = z.to_gmpy2()
    assert (abs(z), abs(z[2]), np.angle(z)) == ([abs(x) for x in zs], abs(zs[2]), [gmpy2.phase(x) for x in zs])
    assert not abs(z).is_complex
    assert rnsfp.norm(z ** z[0] / [x ** zs[0] for x in zs] - 1) < 2.0 ** (3 - PREC)
    with pytest.raises(TypeError, match="tanh needs real numbers"):
        rnsfp.tanh(z)


def test_an_exact_exponent_is_not_rounded_to_the_precision():
    assert rnsfp.scalar(-1, 53) ** (2**60 + 1) == -1
    assert rnsfp.array([-1, 3], 10) ** 1025 == rnsfp.array([-1, 3**1025], 10)
    assert rnsfp.array([1j, 2], 10) ** [[1025], [3]] == [[1j, 2**1025], [-1j, 8]]
    assert rnsfp.array([10**18, 27], 53) ** Fraction(1, 3) == [10**6, 3]


def test_numpys_functions_on_a_scalar():
    x = rnsfp.scalar(2**80 - 1, 100)
    assert np.isclose(x, 2.0**80)
    assert not np.allclose(x, 2**80, rtol=0)
    assert np.sum(x) == np.max(x) == np.linspace(0, x, 2)[1] == x
    assert np.angle(-x) == rnsfp.pi(100)
    assert np.polyval([1, 1], x) == 2**80
