package rnsmp

import (
	"cmp"
	"math"
	"math/big"
)

// A bound is a positive fraction·2^exp, with the fraction in [1/2, 1). A plain
// float64 would underflow once P passed about 2⁵¹¹.
type bound struct {
	fraction float64
	exp      int64
}

// A direction is the step, in the last place, by which an inexact bound moves.
type direction int64

const (
	down direction = -1
	up   direction = 1
)

// newBound returns v·2^exp, moved by one unit in the last place in the given direction. v is a
// positive normal float64 that was rounded to nearest, so the result bounds the true value.
func newBound(v float64, exp int64, toward direction) bound {
	const fractionBits, halfExponent = 52, 1022
	moved := int64(math.Float64bits(v)) + int64(toward)
	e := moved>>fractionBits - halfExponent
	return bound{math.Float64frombits(uint64(moved - e<<fractionBits)), exp + e}
}

func (a bound) mul(b bound, toward direction) bound {
	return newBound(a.fraction*b.fraction, a.exp+b.exp, toward)
}

func (a bound) quo(b bound, toward direction) bound {
	return newBound(a.fraction/b.fraction, a.exp-b.exp, toward)
}

func (a bound) add(b bound, toward direction) bound {
	if a.exp < b.exp {
		a, b = b, a
	}
	return newBound(a.fraction+math.Ldexp(b.fraction, int(b.exp-a.exp)), a.exp, toward)
}

func (a bound) scale(bits int64) bound { return bound{a.fraction, a.exp + bits} }

func (a bound) less(b bound) bool {
	return cmp.Or(cmp.Compare(a.exp, b.exp), cmp.Compare(a.fraction, b.fraction)) < 0
}

// ceilLog2 returns ⌈log₂ a⌉ exactly, as a floating-point logarithm would not just above a power
// of two.
func (a bound) ceilLog2() int64 {
	if a.fraction == 0.5 {
		return a.exp - 1
	}
	return a.exp
}

func (a bound) String() string {
	return new(big.Float).SetMantExp(big.NewFloat(a.fraction), int(a.exp)).Text('g', 17)
}

// An interval encloses a positive number.
type interval struct{ lo, hi bound }

// enclose returns a narrow interval around a positive v.
func enclose(v *big.Int) interval {
	f := new(big.Float).SetInt(v)
	exp := int64(f.MantExp(f))
	fraction, _ := f.Float64()
	return interval{newBound(fraction, exp, down), newBound(fraction, exp, up)}
}

func (a interval) mul(b interval) interval { return interval{a.lo.mul(b.lo, down), a.hi.mul(b.hi, up)} }
func (a interval) quo(b interval) interval { return interval{a.lo.quo(b.hi, down), a.hi.quo(b.lo, up)} }
func (a interval) add(b interval) interval { return interval{a.lo.add(b.lo, down), a.hi.add(b.hi, up)} }

func (a interval) scale(bits int64) interval { return interval{a.lo.scale(bits), a.hi.scale(bits)} }

// tooWide reports whether the relative width exceeds 2⁻²⁰. The error bounds in the package's
// comment assume that it does not.
func (a interval) tooWide() bool { return a.lo.add(a.lo.scale(-20), down).less(a.hi) }

// reachesOne reports whether the upper bound is 1 or more.
func (a interval) reachesOne() bool { return a.hi.exp > 0 }
