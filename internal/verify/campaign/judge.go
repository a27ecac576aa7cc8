package campaign

import (
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/boundary"
	"github.com/rnsbench/rnsbench/internal/verify/ieee"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// A Fault is a way to be wrong.
type Fault string

// The faults.
const (
	FaultRounding Fault = "rounding"  // a wrong number, within 1 ulp of the right one
	FaultValue    Fault = "value"     // a number further off, or a wrong order or integer
	FaultSpecial  Fault = "special"   // an infinity or NaN where none belongs, or the reverse
	FaultZeroSign Fault = "zero-sign" // the other zero
	FaultAcc      Fault = "acc"       // the right value with the wrong accuracy
	FaultFlags    Fault = "flags"     // the right value with the wrong exception flags
	FaultError    Fault = "error"     // an error, a crash, a hang or nonsense
)

// A verdict is the outcome of one case.
type verdict struct {
	got, want arith.Answer
	fault     Fault   // empty if the case passed or was skipped
	ulps      float64 // the error, if measured
	measured  bool
	complex   *ComplexErrors   // if it is measured, and the result is complex
	results   exact.Range      // that want is rounded into
	finding   boundary.Finding // of a residue request
	excluded  string           // why the case was not sent
}

func (v verdict) skipped() bool {
	return v.excluded != "" || v.got.Kind == arith.Unsupported || v.got.Kind == arith.Abandoned
}

// answered reports whether the implementation gave a valid answer, or declined.
func (v verdict) answered() bool {
	return v.excluded == "" && v.got.Kind != arith.Abandoned && v.got.Kind != arith.Error
}

func (cfg *Config) judge(c Case, got arith.Answer) verdict {
	v := verdict{got: got, results: cfg.results(c)}
	if v.skipped() {
		return v
	}
	if c.Request.Op.Result() == arith.Pair {
		cfg.judgePair(c, &v)
		return v
	}
	expected, h := cfg.expect(c), cfg.heldTo(c.Request)
	switch v.want = expected.Answer; {
	case v.want.Kind == arith.Unsupported:
		v.excluded = reasonLimits
	case got.Kind != v.want.Kind:
		v.fault = FaultError
	case got.Kind == arith.Number:
		cfg.judgeNumber(c, &v, expected, h)
	case got.Kind == arith.Digits && !rightDigits(c, got, v.want):
		v.fault = FaultValue
	case c.Request.Op.IsResidue():
		if v.finding = cfg.Allowance.Judge(c.Request, got, v.want); v.finding.Wrong {
			v.fault = FaultValue
		}
	case got.Order != v.want.Order:
		v.fault = FaultValue
	}
	if v.got.Flags == 0 {
		v.want.Flags = 0 // an example shows only what was compared
	} else if v.fault == "" && v.want.Flags != 0 {
		v.judgeFlags(c, expected.Optional, h)
	}
	return v
}

// judgeFlags sets the fault of an answer that is right but for its flags.
func (v *verdict) judgeFlags(c Case, optional arith.Flags, h held) {
	optional |= h.Flags | arith.FlagsStated
	if h.bounded {
		// C leaves inexact and an undeserved underflow open in its functions, and a
		// result that is off may lie on the other side of a threshold.
		if optional |= arith.FlagInexact | arith.FlagUnderflow&^v.want.Flags; !v.got.Value.Same(v.want.Value) {
			optional |= arith.FlagOverflow | arith.FlagUnderflow
		} else if v.want.Flags&^v.got.Flags&arith.FlagOverflow != 0 && v.got.Value.IsRegular() && roomAbove(v.results).Ulps(c.Request, v.got.Value) <= h.bound {
			optional |= arith.FlagOverflow // the largest number is near enough without one
		} else if h.bound >= 1 && v.got.Value.WithSign(false).Same(v.results.Largest(c.Request.Prec)) {
			optional |= arith.FlagOverflow // and an overflow that rounds down to it is near enough too
		}
	}
	if (v.got.Flags^v.want.Flags)&^optional != 0 {
		v.fault = FaultFlags
	}
}

// roomAbove returns g with two more binades, in which a result just past its top is finite.
func roomAbove(g exact.Range) exact.Range {
	g.Emax += 2
	return g
}

// expect returns what c is held to: the oracle's result, or its file's where
// that differs.
func (s *Settings) expect(c Case) ieee.Result {
	res := s.Rules.Expect(c.Request, s.results(c))
	switch {
	case res.Replaced, res.Other != nil: // files follow IEEE 754
	case c.Want != nil && !c.Want.Same(res.Value):
		res.Answer = arith.Answer{Value: *c.Want, Flags: c.Flags}
	case c.Orders != nil && !slices.Contains(c.Orders, res.Order):
		res.Order = c.Orders[0]
	case c.Flags != 0:
		// Where tininess matters, the library's holds and not the file's.
		open := ieee.Rules{}.Expect(c.Request, c.Range).Optional
		res.Flags = res.Flags&open | c.Flags&^open
	}
	return res
}
