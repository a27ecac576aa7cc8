package campaign

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
	"github.com/rnsbench/rnsbench/internal/verify/protocol"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// Shrinking one failure stops at whichever of these comes first.
const (
	maxShrinkTries   = 1000
	maxShrinkCrashes = 24 // each costs a restart
	maxShrinkTime    = 3 * time.Second
)

// explain turns a failure into an example, and returns the shrunk case too.
func (r *run) explain(ctx context.Context, c Case, v verdict, s standing) (Failure, Case) {
	alone := r.replayable(c)
	var note, command string
	var before *Peak
	switch again, ok := r.retry(ctx, alone, v); {
	case ok:
		if c, v = alone, again; s == grown {
			// Shrinking could end at a failure that the baseline knows.
			note = "the baseline has such a failure, but it has grown"
		} else if small, sv := r.shrink(ctx, c, v); small.Request.String() != c.Request.String() {
			if sv.ulps < v.ulps {
				before = &Peak{c.Request.Mode, Ulps(v.ulps), c.Request.String(), v.got.String()}
			}
			c, v = small, sv
			c.Kind = r.cfg.label(c)
		}
		alone = c
		if r.cfg.Reproduce != nil {
			command = r.cfg.Reproduce(c)
		}
	case ctx.Err() != nil:
		command = r.cfg.Rerun
	case c.IsVector && r.cfg.expect(c).String() != r.cfg.Rules.Expect(c.Request, c.Range).String():
		note, command = "the file disagrees with exact arithmetic, which gives "+r.cfg.Rules.Expect(c.Request, c.Range).String(), r.cfg.Rerun
	default:
		note, command = "it does not fail in this way alone; earlier requests, or answers left unflushed, play a part", r.cfg.Rerun
	}
	if (v.got.Kind == arith.Number || v.got.Kind == arith.Pair) && v.got.Message != "" { // the lane of a vector
		note = strings.TrimSuffix(v.got.Message+"; "+note, "; ")
	}
	f := Failure{
		Request: c.Request.String(), Got: v.got.String(), Want: v.want.String(),
		Fault: v.fault, Kind: c.Kind, Origin: c.Origin, Before: before, Note: note, Reproduce: command,
	}
	if c.Request.Op.IsResidue() {
		f.Residue = r.cfg.Allowance.Describe(c.Request, v.got, v.want)
	}
	if v.measured {
		if f.Ulps, f.Complex = new(Ulps(v.ulps)), v.complex; v.want.Kind != arith.Pair {
			f.Distance = new(Ulps(distance(c, v)))
		}
	}
	return f, alone
}

// retry sends c alone, and reports whether it fails as before. Once one hang
// has shown alone, others are taken on trust, since each costs a timeout.
func (r *run) retry(ctx context.Context, c Case, before verdict) (verdict, bool) {
	hung := protocol.IsHung(before.got)
	if hung && r.hangsAlone {
		return before, true
	}
	answers, err := r.evaluate(ctx, []Case{c})
	if err != nil {
		return before, false
	}
	v := r.cfg.judge(c, answers[0])
	alike := v.fault == before.fault && protocol.IsHung(v.got) == hung
	r.hangsAlone = r.hangsAlone || hung && alike
	return v, alike
}

// shrink replaces c by a simpler case that fails in the same way, until there is
// none. The precision, the mode and a fixed second argument stay, and under a
// bound in ulps the error does not fall.
func (r *run) shrink(ctx context.Context, c Case, v verdict) (Case, verdict) {
	if protocol.IsHung(v.got) || !r.answered {
		return c, v
	}
	var leastUlps float64
	if _, bounded := r.cfg.bound(c.Request.Op, c.Request.Mode); bounded {
		leastUlps = v.ulps
	}
	ctx, cancel := context.WithTimeout(ctx, maxShrinkTime)
	defer cancel()
	crashes, fixed := 0, r.cfg.fixedOn(c.Request.Basis).Describe(c.Request.Op) != ""
	for tries, improved := 0, true; improved; {
		improved = false
		for request := range r.cfg.simplerCases(c) {
			if was := c.Request; fixed && (request.K != was.K || !slices.Equal(request.Y, was.Y) || !slices.Equal(request.Further, was.Further)) {
				continue
			}
			if tries++; tries > maxShrinkTries || crashes > maxShrinkCrashes || ctx.Err() != nil {
				return c, v
			}
			candidate := c
			if candidate.Request = request; r.cfg.screen(candidate) != "" {
				continue
			}
			next, ok := r.retry(ctx, candidate, v)
			if next.fault == FaultError {
				crashes++
			}
			if ok && next.ulps >= leastUlps {
				c, v, improved = candidate, next, true
				break
			}
		}
	}
	return c, v
}

// kindShrunk labels a shrunk case that is not known to be of its first kind any more.
const kindShrunk = "shrunk"

// label returns the kind of a case that has been shrunk.
func (s *Settings) label(c Case) string {
	r, fits := c.Request, false
	switch hardcase.Kind(c.Kind) {
	case hardcase.Exact:
		want := s.expect(c)
		fits = want.Acc == arith.Exact && (want.Kind != arith.Pair || want.SecondAcc == arith.Exact)
	case hardcase.Tie:
		r.Mode = arith.NearestEven
		fits = s.results(c).Ulps(r, s.results(c).Answer(r).Value) == 0.5 && exact.Approx(r, r.Prec+2).Width() <= r.Prec+1
	case hardcase.Overflow:
		fits = s.expect(c).Flags&arith.FlagOverflow != 0
	case hardcase.Underflow:
		fits = s.expect(c).Flags&arith.FlagUnderflow != 0
	case hardcase.Special:
		fits = slices.ContainsFunc(r.Args, func(v arith.Value) bool { return !v.IsRegular() })
	default:
	}
	if fits {
		return c.Kind
	}
	return kindShrunk
}
