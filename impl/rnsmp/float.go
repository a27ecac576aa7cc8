package rnsmp

import (
	"fmt"
	"math"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/rns"
)

// A Class is the kind of value that a Float holds.
type Class uint8

// The classes. Zero and Infinite have a sign.
const (
	Zero Class = iota
	Finite
	Infinite
	NaN
)

// A Float is ±M·2^λ. It is made by [Context.NewFloat], and suits any context
// with the same basis.
type Float struct {
	class    Class
	negative bool

	// Only for a Finite value:
	exp   int64
	mant  rns.Int
	ratio interval // encloses M/P; between operations it is not tooWide, and at most 1
}

// NewFloat returns +0.
func (c *Context) NewFloat() *Float { return &Float{mant: c.unit.Basis.NewInt()} }

// Class returns the kind of x.
func (x *Float) Class() Class { return x.class }

// Signbit reports whether x is negative or negative zero.
func (x *Float) Signbit() bool { return x.negative }

// Set sets z to x.
func (c *Context) Set(z, x *Float) {
	z.class, z.negative, z.exp, z.ratio = x.class, x.negative, x.exp, x.ratio
	copy(z.mant, x.mant)
}

// SetParts sets z to m·2^exp, with M = |m| as it stands, which must be below P.
func (c *Context) SetParts(z *Float, m *big.Int, exp int64) error {
	if exp < -MaxExponent || exp > MaxExponent {
		return fmt.Errorf("exponent %d is out of range: the limit is %d either way", exp, MaxExponent)
	}
	magnitude := new(big.Int).Abs(m)
	if _, err := c.unit.Basis.FromBig(magnitude); err != nil {
		return err
	}
	z.negative, z.exp = m.Sign() < 0, exp
	c.setMantissa(z, magnitude)
	return nil
}

// setMantissa gives z a mantissa in [0, P).
func (c *Context) setMantissa(z *Float, m *big.Int) {
	if m.Sign() == 0 {
		z.class = Zero
		return
	}
	c.unit.Basis.Reduce(z.mant, m)
	z.class, z.ratio = Finite, enclose(m).quo(c.product)
	z.clampRatio()
}

// Parts returns ±M and λ for a finite x, and 0, 0 for any other.
func (c *Context) Parts(x *Float) (m *big.Int, exp int64) {
	if x.class != Finite {
		return new(big.Int), 0
	}
	m = c.unit.Basis.Big(x.mant)
	if x.negative {
		m.Neg(m)
	}
	return m, x.exp
}

// SetRat sets z to r, truncated to the most bits that the basis holds.
func (c *Context) SetRat(z *Float, r *big.Rat) {
	m, exp := c.unit.Truncate(r)
	z.negative, z.exp = r.Sign() < 0, exp
	c.setMantissa(z, m)
	c.checkRange(z)
}

// SetFloat64 is SetRat for a float64, which may also be infinite or NaN.
func (c *Context) SetFloat64(z *Float, v float64) {
	switch {
	case math.IsNaN(v):
		z.class = NaN
	case math.IsInf(v, 0):
		z.class = Infinite
	default:
		c.SetRat(z, new(big.Rat).SetFloat64(v))
	}
	z.negative = math.Signbit(v)
}

// Text returns x as "M*2^λ", or as 0, inf or nan, with its sign.
func (c *Context) Text(x *Float) string {
	if x.class == Finite {
		m, exp := c.Parts(x)
		return fmt.Sprintf("%v*2^%d", m, exp)
	}
	text := [...]string{Zero: "0", Infinite: "inf", NaN: "nan"}[x.class]
	if x.negative && x.class != NaN {
		return "-" + text
	}
	return text
}

// clampRatio lowers the upper bound on M/P to 1, if it is above. The room for a left shift is
// read from that bound, and must not come out negative.
func (x *Float) clampRatio() {
	if x.ratio.reachesOne() {
		x.ratio.hi = bound{0.5, 1}
	}
}

// refresh computes the interval of z again from its residues, or makes z Zero if they are all 0.
// The old upper bound must still be valid: it tells how far the mantissa can be shifted left
// without overflow, which saves passes of [rns.Evaluator.Refine].
func (c *Context) refresh(z *Float) {
	if z.mant.IsZero() {
		z.class = Zero
		return
	}
	raise := max(-z.ratio.hi.ceilLog2()-1, 0)
	v := c.unit.RefineRaised(z.mant, raise)
	// The unit is a power of two, so these quotients add no rounding.
	exp, unit := -raise-int64(v.Shift), float64(v.Unit)
	z.ratio = interval{newBound(float64(v.Lo)/unit, exp, down), newBound(float64(v.Hi)/unit, exp, up)}
	z.clampRatio()
}

// finish narrows a result's interval if it has grown too wide, and checks its exponent.
func (c *Context) finish(z *Float) {
	if z.class == Finite && z.ratio.tooWide() {
		c.refresh(z)
	}
	c.checkRange(z)
	c.traceFloat("result", z)
}

func (c *Context) checkRange(z *Float) {
	switch {
	case z.class != Finite:
	case z.exp > MaxExponent:
		z.class, c.flags.Overflow = Infinite, true
	case z.exp < -MaxExponent:
		z.class, c.flags.Underflow = Zero, true
	}
}
