package rns

import (
	"math"
	"math/big"
	"slices"
)

// The verdicts that a trace shows.
const (
	stepDecision = "decided by"
	byInterval   = "the interval"
	byMixedRadix = "mixed radix, since the interval cannot tell"
)

// Cmp returns -1, 0 or +1 as X is below, equal to or above Y.
func (e *Evaluator) Cmp(x, y Int) int {
	if slices.Equal(x, y) {
		e.traceText(stepDecision, "equal residues")
		return 0
	}
	u, v := e.Interval(x), e.Interval(y)
	if u.Wraps() || v.Wraps() || max(u.Lo, v.Lo) <= min(u.Hi, v.Hi) {
		e.fallBack(&e.fallbacks.Cmp)
		return e.CmpMixedRadix(x, y)
	}
	e.traceText(stepDecision, byInterval)
	if u.Hi < v.Lo {
		return -1
	}
	return 1
}

// Sign returns the sign of x in the symmetric range, where X stands for X − P
// from P/2 upward.
func (e *Evaluator) Sign(x Int) int {
	if x.IsZero() {
		e.traceText(stepDecision, "zero residues")
		return 0
	}
	v := e.Interval(x)
	if v.Wraps() || straddles(2*v.Lo, 2*v.Hi, v.Unit) {
		e.fallBack(&e.fallbacks.Sign)
		return e.SignMixedRadix(x)
	}
	e.traceText(stepDecision, byInterval)
	if 2*v.Hi < v.Unit {
		return 1
	}
	return -1
}

// AddOverflows reports whether X + Y ≥ P.
func (e *Evaluator) AddOverflows(x, y Int) bool {
	u, v := e.Interval(x), e.Interval(y)
	if !u.Wraps() && !v.Wraps() {
		sum := Interval{Lo: u.Lo + v.Lo, Hi: u.Hi + v.Hi, Unit: e.unit}
		if e.trace != nil {
			e.traceText("sum of the intervals", sum.String())
		}
		if !straddles(sum.Lo, sum.Hi, sum.Unit) {
			e.traceText(stepDecision, byInterval)
			return sum.Lo >= sum.Unit
		}
	}
	e.fallBack(&e.fallbacks.AddOverflow)
	return e.AddOverflowsMixedRadix(x, y)
}

// productMargin is a relative margin on the bounds of X·Y/P. It covers the eight float64
// roundings in each, of at most 2⁻⁵³.
const productMargin = 0x1p-48

// MulOverflows reports whether X·Y ≥ P. It multiplies refined intervals, and
// allocates only if they cannot decide.
func (e *Evaluator) MulOverflows(x, y Int) bool {
	u, v := e.Refine(x), e.Refine(y)
	// X·Y/P = (X/P)·(Y/P)·P.
	fraction, exp := e.basis.productFraction, e.basis.product.BitLen()-int(u.Shift+v.Shift)
	scale := fraction / (float64(e.unit) * float64(e.unit))
	lo := math.Ldexp(float64(u.Lo)*float64(v.Lo)*scale*(1-productMargin), exp)
	hi := math.Ldexp(float64(u.Hi)*float64(v.Hi)*scale*(1+productMargin), exp)
	if e.trace != nil {
		e.tracef("X*Y/P", "[%.6g, %.6g]", lo, hi)
	}
	if lo < 1 && hi >= 1 {
		e.fallBack(&e.fallbacks.MulOverflow)
		return e.MulOverflowsMixedRadix(x, y)
	}
	e.traceText(stepDecision, byInterval)
	return lo >= 1
}

// straddles reports whether [lo, hi] holds values both below limit and at or above it.
func straddles(lo, hi, limit uint64) bool { return lo < limit && limit <= hi }

// fallBack counts and traces one use of an exact method.
func (e *Evaluator) fallBack(count *uint64) {
	*count++
	e.traceText(stepDecision, byMixedRadix)
}

// leadingFraction returns v/2^BitLen, to the nearest float64.
func leadingFraction(v *big.Int) float64 {
	f := new(big.Float).SetInt(v)
	f.MantExp(f)
	fraction, _ := f.Float64()
	return fraction
}
