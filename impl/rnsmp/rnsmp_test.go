package rnsmp

import (
	"cmp"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/rnstest"
	"github.com/rnsbench/rnsbench/impl/rns"
)

// A checker holds the operations of one context to exact fractions.
type checker struct {
	*testing.T
	*Context
	p                            *big.Int
	addError, mulError, quoError *big.Rat
}

func newChecker(t *testing.T, b *rns.Basis) *checker {
	ctx, err := NewContext(b, 3)
	require.NoError(t, err)
	over := func(hundredths int64, v *big.Int) *big.Rat {
		return new(big.Rat).Quo(big.NewRat(hundredths, 100), new(big.Rat).SetInt(v))
	}
	p, root := b.Product(), b.Big(ctx.root)
	return &checker{t, ctx, p, over(301, p), over(400, root), over(201, new(big.Int).Sub(root, big.NewInt(2)))}
}

func (c *checker) float(m *big.Int, exp int64) *Float {
	z := c.NewFloat()
	require.NoError(c.T, c.SetParts(z, m, exp))
	return z
}

func (c *checker) of(m, exp int64) *Float { return c.float(big.NewInt(m), exp) }

// apply runs op with the result in a copy of y.
func (c *checker) apply(op func(z, x, y *Float), x, y *Float) *Float {
	z := c.NewFloat()
	c.Set(z, y)
	op(z, x, z)
	return z
}

// value returns x, having checked its interval.
func (c *checker) value(x *Float) *big.Rat {
	m, exp := c.Parts(x)
	if x.class == Finite {
		timesP := func(b bound) *big.Float {
			f := new(big.Float).SetPrec(uint(c.p.BitLen() + 53)).SetInt(c.p)
			return f.SetMantExp(f.Mul(f, big.NewFloat(b.fraction)), int(b.exp))
		}
		f := new(big.Float).SetInt(new(big.Int).Abs(m))
		if timesP(x.ratio.lo).Cmp(f) > 0 || timesP(x.ratio.hi).Cmp(f) < 0 || x.ratio.tooWide() || x.ratio.hi.ceilLog2() > 0 {
			c.Fatalf("%v has the interval [%v, %v]", m, x.ratio.lo, x.ratio.hi)
		}
	}
	r, err := c.unit.Rat(m, exp)
	if err != nil || x.class > Finite {
		c.Fatal(c.Text(x), err)
	}
	return r
}

// pair checks every operation on x and y, and returns the results.
func (c *checker) pair(x, y *Float) (results []*Float) {
	u, v := c.value(x), c.value(y)
	check := func(name string, op func(z, x, y *Float), want, bound *big.Rat, others ...*big.Rat) {
		z, scale := c.apply(op, x, y), new(big.Rat).Abs(want)
		for _, other := range others {
			if size := new(big.Rat).Abs(other); size.Cmp(scale) > 0 {
				scale = size
			}
		}
		if lost := new(big.Rat).Sub(c.value(z), want); lost.Abs(lost).Cmp(scale.Mul(scale, bound)) > 0 {
			c.Fatalf("%s(%s, %s) = %s", name, c.Text(x), c.Text(y), c.Text(z))
		}
		results = append(results, z)
	}
	check("Add", c.Add, new(big.Rat).Add(u, v), c.addError, u, v)
	check("Sub", c.Sub, new(big.Rat).Sub(u, v), c.addError, u, v)
	check("Mul", c.Mul, new(big.Rat).Mul(u, v), c.mulError)
	if v.Sign() != 0 {
		check("Quo", c.Quo, new(big.Rat).Quo(u, v), c.quoError)
	}
	if c.Cmp(x, y) != u.Cmp(v) || c.Cmp(y, x) != v.Cmp(u) {
		c.Fatalf("Cmp(%s, %s) is wrong", c.Text(x), c.Text(y))
	}
	return results
}

func TestEveryPairOfSmallBases(t *testing.T) {
	for _, moduli := range [][]uint64{{5, 13}, {7, 9}, {11}} {
		c := newChecker(t, rnstest.Basis(t, moduli...))
		for gap := range int64(8) {
			for u := range rnstest.Every(c.p) {
				for v := range c.p.Int64() {
					c.pair(c.of(u, gap-3), c.of(v, -3))
				}
			}
		}
	}
}

func TestRoundingOfEveryMantissa(t *testing.T) {
	c := newChecker(t, rnstest.Small(t))
	z := c.NewFloat()
	for m := range rnstest.Every(c.p) {
		x, excess := c.of(-m, 0), uint(0)
		for m > 94<<excess {
			excess++
		}
		require.Equal(t, excess, c.Excess(x))
		for bits := range uint(15) {
			if c.Round(z, x, bits); c.value(z).Cmp(big.NewRat(-(m>>bits<<bits), 1)) != 0 {
				t.Fatalf("Round(%d, %d) = %s", -m, bits, c.Text(z))
			}
		}
	}
}

func TestChainsOnLargeBases(t *testing.T) {
	ours, err := rns.BasisFor(600) // 1/P is beyond a float64
	require.NoError(t, err)
	for _, b := range []*rns.Basis{rnstest.Small(t), rnstest.Large(t), ours} {
		c, rng := newChecker(t, b), rand.New(rand.NewPCG(2014, 1))
		for range rnstest.Trials(150) {
			m := rnstest.Hard(rng, c.p)
			x := c.float(m, rng.Int64N(1<<rng.IntN(11)))
			c.pair(x, c.float(rnstest.Near(rng, new(big.Int).Rsh(m, 1), c.p), x.exp+1))
			results := c.pair(x, c.float(rnstest.Hard(rng, c.p), rng.Int64N(4)))
			c.pair(results[rng.IntN(len(results))], results[rng.IntN(len(results))])
		}
	}
}

func TestExcessExample(t *testing.T) {
	c := newChecker(t, rnstest.Small(t))
	assert.Equal(t, rnstest.Of(c.unit.Basis, 94), c.root)
	for m, want := range map[int64]uint{94: 0, 95: 1, 188: 1, 189: 2, 9008: 7} {
		assert.Equal(t, want, c.Excess(c.of(m, 0)), m)
	}
}

func TestTruncationExamples(t *testing.T) {
	c := newChecker(t, rnstest.Small(t))
	for _, want := range []struct {
		op     func(z, x, y *Float)
		x, y   *Float
		result string
		steps  map[string]string
	}{
		// The paper halves the interval but truncates the mantissas.
		{c.Add, c.of(4505, 0), c.of(4505, 0), "4504*2^1", nil},
		// Its symmetric range reads this as −10.
		{c.Sub, c.of(9000, 0), c.of(1, 0), "8999*2^0", nil},
		// Faults of the method itself: no guard digit, 16128 for 16382, and x/x ≠ 1.
		{c.Sub, c.of(4505, 1), c.of(9007, 0), "2*2^1", nil},
		{c.Mul, c.of(8191, 0), c.of(2, 0), "126*2^7", map[string]string{"rsh of x": "7", "rsh of y": "0"}},
		{c.Quo, c.of(8191, 0), c.of(8191, 0), "130*2^-7", map[string]string{"bits to raise x": "0", "rsh of y": "7"}},
		// A factor of −1 costs nothing, however it is held.
		{c.Mul, c.of(8191, 0), c.of(-4096, -12), "-8191*2^0", nil},
	} {
		steps := rnstest.Steps{}
		c.SetTrace(steps.Record)
		z := c.apply(want.op, want.x, want.y)
		c.value(z)
		assert.Equal(t, want.result, c.Text(z))
		for step, value := range want.steps {
			assert.Equal(t, []string{value}, steps[step])
		}
	}
}

// A floating-point log₂ of this upper bound is −5, and My·32 then wraps to 27.
func TestAlignmentJustAboveAPowerOfTwo(t *testing.T) {
	c := newChecker(t, rnstest.Large(t))
	x := c.of(6, 0)
	y := c.float(rnstest.Big(t, "81368829420061089866989627052618302193171951446670997990058370450342422562592580598823673005895325472501638654236423946796114642907665405372877"), 5)
	y.ratio.hi = bound{0x1.0000000000001p-1, -4}
	c.Align(x, y)
	assert.Equal(t, "3*2^1", c.Text(x))
	assert.Equal(t, "1301901270720977437871834032841892835090751223146735967840933927205478761001481289581178768094325207560026218467782783148737834286522646485966032*2^1", c.Text(y))
}

// With the stale interval of the difference, the square comes out as 0.
func TestCancellationThenSquaring(t *testing.T) {
	c := newChecker(t, rnstest.Large(t))
	third := new(big.Int).Quo(c.p, big.NewInt(3))
	difference := c.apply(c.Sub, c.float(third, 0), c.float(new(big.Int).Sub(third, big.NewInt(1)), 0))
	assert.Equal(t, "1*2^0", c.Text(c.apply(c.Mul, difference, difference)))
}

// After the paper's truncating alignment these compare equal.
func TestComparisonAcrossExponents(t *testing.T) {
	c := newChecker(t, rnstest.Large(t))
	m := new(big.Int).Sub(c.p, big.NewInt(2))
	x, y := c.float(m, 0), c.float(new(big.Int).Rsh(m, 1), 1)
	y.ratio.hi = bound{0x1.0000000000001p-1, 0}
	assert.Equal(t, 1, c.Cmp(x, y))
}

// The paper's truth tables for 0, a finite value and ∞ are those of IEEE 754.
func TestSpecialValues(t *testing.T) {
	c := newChecker(t, rnstest.Small(t))
	of := func(v float64) *Float {
		z := c.NewFloat()
		c.SetFloat64(z, v)
		return z
	}
	values := []float64{0, math.Copysign(0, -1), 0.5, -0.5, 4, math.Inf(1), math.Inf(-1), math.NaN()}
	for _, u := range values {
		for _, v := range values {
			for i, want := range []float64{u + v, u - v, u * v, u / v} {
				z := c.apply([]func(z, x, y *Float){c.Add, c.Sub, c.Mul, c.Quo}[i], of(u), of(v))
				assert.Zero(t, c.Cmp(z, of(want)), "%v %c %v = %s", u, "+-*/"[i], v, c.Text(z))
				assert.True(t, z.Class() == NaN || z.Signbit() == math.Signbit(want))
			}
			assert.Equal(t, cmp.Compare(u, v), c.Cmp(of(u), of(v)))
		}
	}
	assert.Equal(t, Flags{Invalid: true, DivisionByZero: true}, c.Flags())
}

func TestExponentRange(t *testing.T) {
	c := newChecker(t, rnstest.Small(t))
	huge, tiny := c.of(-9000, MaxExponent), c.of(3, -MaxExponent)
	assert.Equal(t, c.Text(huge), c.Text(c.apply(c.Add, huge, tiny)))
	assert.Equal(t, Flags{}, c.Flags())
	assert.Equal(t, "-inf", c.Text(c.apply(c.Add, huge, huge)))
	assert.Equal(t, "-0", c.Text(c.apply(c.Quo, tiny, huge)))
	assert.Equal(t, Flags{Overflow: true, Underflow: true}, c.Flags())
	c.Round(huge, huge, 1)
	assert.Equal(t, "-inf", c.Text(huge))
}

func TestErrorsNameTheNumber(t *testing.T) {
	_, err := NewContext(rnstest.Basis(t, 255, 256, 257), 3)
	assert.ErrorContains(t, err, "256 is even")
	_, err = NewContext(rnstest.Basis(t, 7), 3)
	assert.ErrorContains(t, err, "7, is too small")
	c := newChecker(t, rnstest.Small(t))
	assert.ErrorContains(t, c.SetParts(c.NewFloat(), big.NewInt(9009), 0), "9009 is outside")
	assert.ErrorContains(t, c.SetParts(c.NewFloat(), big.NewInt(1), 1<<31), "2147483648")
}
