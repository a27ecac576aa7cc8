package campaign

import (
	"cmp"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// The reasons for which a case is not sent.
const (
	reasonLimits    = "past the oracle's limits"
	reasonKind      = "not among the chosen kinds"
	reasonDomain    = "an operand is outside the chosen domain"
	reasonOperand   = "an operand is not one of the library's numbers"
	reasonInfinite  = "the result is not one of the library's numbers"
	reasonOutside   = "the result is outside the chosen exponent range"
	reasonUnbounded = "the result's exponent is near 2^31 or past it"
)

// screen returns why c does not apply to the library as the settings describe
// it, or "". Such a case is not sent, since it may well crash or hang.
func (s *Settings) screen(c Case) string {
	r := c.Request
	if c.Skip != "" || r.Op.IsResidue() {
		return c.Skip
	}
	for i, arg := range r.Args {
		if !s.Rules.Admits(arg, c.Range, r.Prec) || !s.splits(arg) {
			return reasonOperand
		}
		if domain := s.domain(r.Op, i); domain != nil && !domain.Holds(arg) {
			return reasonDomain
		}
	}
	if domain := s.domain(r.Op, 0); r.Op == arith.Set && domain != nil && !domain.Holds(c.Range.Answer(r).Value) {
		return reasonDomain
	}
	switch obstacle := mathfn.Obstacle(r); {
	case obstacle != "":
		return obstacle
	case r.Op == arith.Sincos && r.CheckLimits() != nil: // for a single number, the oracle's answer says so
		return reasonLimits
	case s.isOpenPower(r):
		return reasonPower
	case !s.Rules.Finite && !s.Rules.Unbounded && s.Parts == 0 || !mathfn.Rounds(r.Op):
		return ""
	case r.Op.Result() == arith.Number:
		return s.screenResult(c)
	}
	truth := exact.ApproxPair(r, r.Prec+1)
	part := func(k int) string {
		c.Request.Op, c.Request.Args = arith.Sum, truth[k:k+1]
		return s.screenResult(c)
	}
	return cmp.Or(part(0), part(1))
}

// screenResult is screen for the number that c gives.
func (s *Settings) screenResult(c Case) string {
	switch want := s.Rules.Expect(c.Request, s.results(c)); {
	case s.Rules.Unbounded && !c.IsVector && want.Flags&(arith.FlagOverflow|arith.FlagUnderflow) != 0:
		return reasonUnbounded
	case s.Parts.Leaves(c.Range, want.Flags):
		return reasonOutside
	case s.Rules.Finite && (want.Value.IsInf() || want.Value.IsNaN() || want.Flags&arith.FlagOverflow != 0), !s.splits(want.Value):
		return reasonInfinite
	}
	return ""
}

// splits reports whether v can be written in the library's parts, if it has any.
func (s *Settings) splits(v arith.Value) bool {
	if s.Parts == 0 {
		return true
	}
	_, ok := s.Parts.Split(v)
	return ok
}
