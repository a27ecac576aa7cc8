"""A Scalar's arithmetic, which is done in Python, gives the library's bits."""

import math
import operator
import random
from fractions import Fraction

import exact
import mpmath
import pytest

import rnsfp

OPERATORS = [operator.add, operator.sub, operator.mul, operator.truediv]


def hard_numbers(prec, count):
    """Return numbers whose sums tie, carry, cancel, or lie about two precisions apart, and the special ones."""
    source, top = random.Random(prec), 2 ** (prec - 1)
    mantissas = [1, 3 % (2 * top), top, top + 1, 2 * top - 1, source.getrandbits(prec) | top]
    exponents = [0, 0, 1, -1, prec, -prec, prec + 1, *range(2 * prec + 1, 2 * prec + 8)]
    finite = [source.choice((-1, 1)) * source.choice(mantissas) * Fraction(2) ** source.choice(exponents) for _ in range(count)]
    extreme = [mpmath.ldexp(3, 2**30 - 3), mpmath.ldexp(1, -(2**30)), mpmath.ldexp(-1, 2**29), mpmath.ldexp(1, -(2**29))]
    return rnsfp.array([*finite, *extreme, 0.0, -0.0, math.inf, -math.inf, math.nan], prec)


@pytest.mark.parametrize("prec", [2, 5, 64, 333])
@pytest.mark.parametrize("op", OPERATORS)
def test_operators_agree_with_the_library(op, prec):
    v = hard_numbers(prec, 40)
    singly = rnsfp.matrix([[op(x, y) for y in v] for x in v], prec)
    assert singly._packed() == op(v[:, None], v)._packed()
    assert [[x < y for y in v] for x in v] == (v[:, None] < v).tolist()


@pytest.mark.parametrize("prec", [3, 64])
@pytest.mark.parametrize("op", OPERATORS)
def test_complex_operators_agree_with_the_library(op, prec):
    real = hard_numbers(prec, 14)
    z = rnsfp.array(rnsfp.hstack([real, real[:14]]), dtype=complex)
    z.imag[:] = rnsfp.hstack([real[::-1], real[1:15]])
    for u, v in ((z, z), (z, real), (real, z)):
        assert rnsfp.matrix([[op(x, y) for y in v] for x in u], prec)._packed() == op(u[:, None], v)._packed()
    assert op(3, z[-2]) == op(3, z)[-2]


def test_conversion_to_float_agrees_with_the_library():
    ends = [Fraction(n, 8) * Fraction(2) ** -1074 for n in range(20)] + [2**1024 - 2**970 - n for n in (0, 2**900)]
    for v in (hard_numbers(333, 40), rnsfp.array(ends, 333)):
        assert list(map(str, map(float, v))) == list(map(str, v.to_numpy().tolist()))


def test_integer_powers_are_rounded_once():
    x = rnsfp.scalar("-7/3", 100)
    for n in (0, 1, 2, 3, 17):
        assert x**n == exact.rounded(x.to_fractions() ** n, 100)


def test_a_scalar_knows_whether_an_unchosen_precision_rounded_it():
    one, wide = rnsfp.scalar(1), rnsfp.scalar(1, 100)
    assert ((one * 3 + 0.5) / 4) ** 2 * wide == Fraction(49, 64)
    for rounded in (one / 3, one + 2.0**-53, (one * 3) ** 40, (one + 1j) + 2.0**-53 * 1j, round(one / 4, 1)):
        with pytest.raises(ValueError, match="prec="):
            rounded * wide
