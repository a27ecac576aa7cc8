package rnslog

import (
	"math"
	"math/big"
)

const (
	// maxSlack is the widest that L⁺ − L⁻ may be between operations.
	maxSlack = 1.0 / 64

	// logMargin covers the float64 roundings in a logarithm: there are a few, and each errs
	// by at most 2⁻³⁵, since a logarithm is below 2¹⁸, the bits of the largest basis.
	logMargin = 0x1p-30
)

// A logScale is the fixed-point format of logarithms to one base.
type logScale struct {
	fractionBits uint
	log2Base     float64
}

// down converts a binary logarithm to fixed point, rounding down.
func (s logScale) down(log2 float64) int64 {
	return int64(math.Floor(math.Ldexp(log2/s.log2Base-logMargin, int(s.fractionBits))))
}

// up converts a binary logarithm to fixed point, rounding up.
func (s logScale) up(log2 float64) int64 { return -s.down(-log2) }

// digits returns a whole number of digits in fixed point.
func (s logScale) digits(n int64) int64 { return n << s.fractionBits }

// ceil returns a fixed-point value in whole digits, rounded up.
func (s logScale) ceil(v int64) int64 { return -(-v >> s.fractionBits) }

func (s logScale) float(v int64) float64 { return math.Ldexp(float64(v), -int(s.fractionBits)) }

// refresh computes the bounds of z again from its residues. z.hi must already be a valid
// upper bound: it tells how far the mantissa can be shifted left without overflow, which
// saves passes of [rns.Evaluator.Refine].
func (c *Context) refresh(z *Float) {
	raise := max(-c.scale.ceil(z.hi-c.logHalfP), 0)
	v := c.unit.RefineRaised(z.mant, raise)
	offset := c.log2P - float64(v.Shift)
	z.lo = max(c.scale.down(offset+math.Log2(float64(v.Lo)/float64(v.Unit)))-c.scale.digits(raise), 0)
	z.hi = c.scale.up(offset+math.Log2(float64(v.Hi)/float64(v.Unit))) - c.scale.digits(raise)
}

// log2 returns the binary logarithm of a positive v.
func log2(v *big.Int) float64 {
	f := new(big.Float).SetInt(v)
	exp := f.MantExp(f)
	fraction, _ := f.Float64()
	return float64(exp) + math.Log2(fraction)
}

// exp2 returns 2^v, beyond the range of a float64 if need be.
func exp2(v float64) *big.Float {
	whole, fraction := math.Modf(v)
	return new(big.Float).SetMantExp(big.NewFloat(math.Exp2(fraction)), int(whole))
}
