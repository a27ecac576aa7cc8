package campaign

import (
	"math"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/verify/ieee"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// judgeNumber sets the fault of a number, but for its flags, and measures its error.
func (cfg *Config) judgeNumber(c Case, v *verdict, expected ieee.Result, h held) {
	bound, bounded := h.bound, h.bounded
	if h.Acc || bounded {
		v.got.Acc = arith.Unstated
	}
	// Test vectors have a range of their own, which a program has not claimed
	// unless the settings say so.
	if c.Range != exact.DefaultRange() && (cfg.Wide && !cfg.Rules.Unbounded || c.IsVector && cfg.Range == exact.DefaultRange()) {
		v.got = cfg.narrow(c, v.got)
	}
	if other := expected.Other; other != nil && (other.Value.Same(v.got.Value) || other.Value.IsZero() && v.got.Value.IsZero()) {
		v.want, expected.Replaced = *other, true
	}
	got, want := v.got.Value, v.want.Value
	bothZero := got.IsZero() && want.IsZero()
	right := got.Same(want) || bothZero && h.ZeroSign
	switch v.measured = bounded || !right; {
	case !v.measured, expected.Replaced && (right || bothZero):
	case cfg.Rules.Flush && got.IsZero() && want.IsRegular():
		// The least error that explains a zero is that which reaches the subnormals.
		v.ulps = v.results.Ulps(c.Request, cfg.Rules.Operands(v.results).Smallest(c.Request.Prec).WithSign(want.Signbit()))
	default:
		v.ulps = v.results.Ulps(c.Request, got)
	}
	if top, ok := mathfn.Envelope(c.Request); ok && bounded && h.Conditioning && want.IsRegular() && top > want.Top() {
		v.ulps = math.Ldexp(v.ulps, int(want.Top()-top))
	}
	switch {
	case right:
		if v.got.Acc != arith.Unstated && v.want.Acc != arith.Unstated && v.got.Acc != v.want.Acc {
			v.fault = FaultAcc
		}
	case bothZero:
		v.fault = FaultZeroSign
	case bounded && v.ulps <= bound:
	case got.IsNaN() || got.IsInf() || want.IsNaN() || want.IsInf():
		v.fault = FaultSpecial
	case distance(c, *v) <= 1:
		v.fault = FaultRounding
	default:
		v.fault = FaultValue
	}
}

// distance returns how many ulps lie between the answer and the expected one.
func distance(c Case, v verdict) float64 {
	from, to := v.want.Value, v.got.Value
	if from.IsZero() && to.IsRegular() { // zero has no last place of its own
		from, to = to, from
	}
	if !v.results.Subnormals && to.IsZero() && from.WithSign(false).Same(v.results.Smallest(c.Request.Prec)) {
		return 1 // they are neighbours
	}
	return v.results.Ulps(arith.Request{Op: arith.Sum, Prec: c.Request.Prec, Args: []arith.Value{from}}, to)
}

// narrow brings an answer from the protocol's range into the case's. An answer
// that is right there but states no accuracy borrows the oracle's, so that it
// is not blamed for being rounded twice.
func (cfg *Config) narrow(c Case, got arith.Answer) arith.Answer {
	wide := got
	if got.Acc == arith.Unstated && got.Value.IsRegular() && got.Value.Top() <= c.Range.Emin {
		if right := exact.Answer(c.Request); right.Value.Same(got.Value) {
			wide = right
		}
	}
	narrowed := cfg.Rules.Narrow(c.Request, c.Range, wide).Answer
	if got.Acc == arith.Unstated {
		narrowed.Acc = arith.Unstated
	}
	switch raised := narrowed.Flags & (arith.FlagOverflow | arith.FlagUnderflow); {
	case got.Flags == 0 && cfg.Wide && c.Flags != 0 && got.Acc != arith.Unstated:
		// The flags that its accuracy implies are held to the file's.
	case got.Flags == 0, narrowed.Value.Same(got.Value) && got.Acc == arith.Unstated, raised == 0 && narrowed.Value.Same(got.Value):
		narrowed.Flags = got.Flags
	case narrowed.Flags == 0: // it overflowed, with no accuracy to say how
		narrowed.Flags = got.Flags | arith.FlagOverflow | arith.FlagInexact
	default:
		narrowed.Flags = got.Flags | raised | arith.FlagInexact
	}
	return narrowed
}
