package spectrum

import (
	"math"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// These tests hand the proofs approximations that are as bad as their bounds allow. Whole problems
// are tested in package linalg.

var short = core.NearestContext(128)

func at(z complex128) point {
	return pointsOf(square{{z}}.in(short))[0]
}

func realMatrix(c *core.Context, n int, entries ...float64) *block.Matrix {
	return block.Real(c.NewMatrix(n, n).SetFloat64s(entries))
}

func noPoll() {}

func TestCloseNumbersHaveAnAccurateDifference(t *testing.T) {
	for _, depth := range []int64{19, 21, 45, 52, 300} {
		z := at(0.7 - 0.3i)
		d := z.plus(newRough(0.6+0.9i, -depth), 400).minus(z)
		assert.InDelta(t, 0, modulus(d.over(-depth)-(0.6+0.9i)), 0x1p-27, "at depth %d", depth)
	}
}

func TestDiscsThatTouchAreJoinedAndEnclosed(t *testing.T) {
	discs := enclose([]point{at(0), at(2), at(4), at(20)}, []int64{0, 0, 0, 0}, noPoll)
	require.Len(t, discs, 2)
	assert.Equal(t, []int{0, 1, 2}, discs[0].members)
	assert.GreaterOrEqual(t, math.Ldexp(1, int(discs[0].radius)), 5.0)
}

func TestADiscMustBeSmallBesideItsCentre(t *testing.T) {
	m := demand{prec: 50}
	// Dropping the imaginary part moves the centre by almost a radius, so the error may be two.
	for radius := int64(-60); radius < -40; radius++ {
		values := m.values([]disc{{at(complex(1, math.Ldexp(0.99, int(radius)))), radius, []int{0}}}, noPoll)
		assert.False(t, values != nil && radius+1 > -50 || values == nil && radius < -54, "a radius of 2^%d", radius)
	}
}

func TestOnlyTheCensusMakesAValueZeroOrRepeated(t *testing.T) {
	discs := []disc{{at(0x1p-90), -90, []int{0, 1}}, {at(1), -90, []int{2, 3}}}
	with := func(zeros, distinct int) []value {
		return demand{prec: 50, counts: func() (int, int) { return zeros, distinct }}.values(discs, noPoll)
	}
	assert.Nil(t, with(1, 2))
	assert.Nil(t, with(2, 3))
	require.Len(t, with(2, 2), 2)
	assert.Equal(t, origin, with(2, 2)[0].point)
}

func TestAValueIsRealOnlyIfNoOtherDiscCanHoldItsConjugate(t *testing.T) {
	// The first disc touches the real axis, and its mirror image touches the second.
	discs := []disc{{at(1 + 0x1p-90i), -90, []int{0}}, {at(1 - 0x2p-90i), -100, []int{1}}}
	assert.Equal(t, -1, mirrorOf(discs, 0))
	assert.Equal(t, 0, mirrorOf(discs[:1], 0))
}

// logDistance returns the exponent of |z − w|, rounded down.
func logDistance(z, w point) int64 { return z.minus(w).exp - 1 }

func TestTheRadiusCoversValuesThatAreIllConditioned(t *testing.T) {
	// X holds the vectors of a Jordan block with ε² in its corner, whose values are ±ε. Without that
	// corner the residual is only ε², and the values are 0.
	const epsilon = 0x1p-20
	s := &diagonaliser{
		a: realMatrix(short, 2, 0, 1, 0, 0),
		x: asComplex(realMatrix(short, 2, 1, 1, epsilon, -epsilon)),
		d: []point{at(epsilon), at(-epsilon)},
	}
	m := s.measure(short)
	require.NotNil(t, m)
	assert.GreaterOrEqual(t, m.radius, int64(-20))
	assert.Less(t, m.radius, int64(-12))

	// An inverse that is far too small must not be believed.
	s.y = s.y.Shifted(-40, core.MinTop)
	assert.GreaterOrEqual(t, s.measure(short).radius, int64(-20))
}

func TestTheRadiusCoversTheRoundingOfTheMatrix(t *testing.T) {
	a := realMatrix(core.NearestContext(300), 2, 0.5, 0, 0, 0.25)
	want := at(0.5).plus(newRough(0.99, -129), 300)
	a.Re().SetNumber(0, 0, want.re)
	s := &diagonaliser{a: a, x: newComplex(short, 2, 2), d: []point{at(0.5), at(0.25)}}
	s.x.SetUnitDiagonal()
	m := s.measure(short)
	require.Equal(t, int64(bounds.Zero), bounds.Largest(m.residual))
	assert.Greater(t, m.radius, logDistance(want, at(0.5)))
}

func finderOf(z []point, coefficients ...point) *rootFinder {
	r := &rootFinder{coefficients: coefficients, z: z, residuals: make([]int64, len(z))}
	r.setContext(short)
	return r
}

func TestTheDiscsOfACircleOfPointsReachTheRootsAtItsCentre(t *testing.T) {
	// For f = xⁿ and the roots of unity, each disc of Lemma 2 just reaches 0.
	const n = 64
	coefficients, z := make([]point, n+1), make([]point, n)
	for k := range z {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / n)
		coefficients[k], z[k] = origin, at(complex(cos, sin))
	}
	coefficients[n] = unity
	for _, radius := range finderOf(z, coefficients...).radii() { // |f| = 2^0
		assert.True(t, 0 <= radius && radius <= 3, "a radius of 2^%d", radius)
	}
}

func TestAResidualCoversTheRoundingOfTheCoefficients(t *testing.T) {
	r := finderOf([]point{at(1)}, at(-1).plus(newRough(-0.99, -128), 300), unity)
	require.True(t, r.converge())
	assert.Greater(t, r.radii()[0], logDistance(r.z[0], at(1).plus(newRough(0.99, -128), 300)))
}

func TestAResidualAtThePromiseIsRefused(t *testing.T) {
	c := core.NearestContext(53)
	h := pencil{a: realMatrix(c, 1, 1)}.homogeneous(vectorBits)
	for exp, want := range map[int64]bool{-53: false, -62: true} {
		v := value{point: unity.plus(newRough(1, exp), 100), count: 1}
		h.setVectors(&v, h.a)
		assert.Equal(t, want, h.hasSmallResiduals([]value{v}), "an error of 2^%d", exp)
	}
}

func TestTheNoiseOfACongruenceGrowsWithItsFactor(t *testing.T) {
	// Rounding m to the context of Z makes the product zero.
	m := realMatrix(core.NearestContext(300), 2, 0.5, 0.5, 0.5, 0.5)
	m.Re().SetNumber(1, 1, dyadic.Sum(300, at(0.5).re, dyadic.FromInt(big.NewInt(1), -130)))
	product, noise := congruent(realMatrix(short, 2, 0, 0, 0x1p40, -0x1p40), m)
	require.True(t, product.IsZero(1, 1))
	assert.GreaterOrEqual(t, noise, int64(80-130))
}

func TestADefiniteValueMustStandClearOfTheNoise(t *testing.T) {
	s := &definite{prec: 60}
	for least, want := range map[int64]bool{-30: true, -40: false, -99: false} {
		lacking, err := s.shortfall([]int64{0, least}, -100, 0, 128)
		require.NoError(t, err)
		assert.Equal(t, want, lacking <= 0, "a value of 2^%d", least)
	}
}

func TestTheQRIterationBreaksCycles(t *testing.T) {
	const n = 6
	s := schur{newSquare(n), newSquare(n), noPoll}
	for i := range n {
		s.t[(i+1)%n][i] = 1 // with no noise, Wilkinson's shift is 0 and a sweep changes nothing
	}
	s.iterate()
	for i := range n {
		assert.InDelta(t, 1, modulus(s.t[i][i]), 1e-13)
	}
}

func TestAClusterOfRootsIsReachedInOneContraction(t *testing.T) {
	// (x − 1)² − 2^-100, with a third root at 3 that is found already.
	tiny := func(z complex128, times float64) point { return at(z).plus(newRough(complex(times, 0), -100), 128) }
	r := finderOf([]point{at(1.001 + 0.001i), at(0.999), at(3)}, tiny(-3, 3), tiny(7, -1), at(-5), unity)
	r.contract([]int{0, 1})
	for _, z := range r.z[:2] {
		assert.InDelta(t, -50, logDistance(z, unity), 3)
	}
}
