package campaign

import (
	"cmp"
	"context"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
)

// A Sieve is an implementation that can run a block of cases and clear most of its own answers
// by estimates, far faster than the oracle judges them. It clears only what would pass.
type Sieve interface {
	// Sifts reports whether it can sift such a block, whatever the operands.
	Sifts(Block) bool
	Sift(Block) (Sifted, error)
}

// MaxBlock is the most cases in a block.
const MaxBlock = 1 << 15

// A Block is cases that differ only in their operands, and what they are held to.
type Block struct {
	Blank  arith.Request // without operands
	Len    int
	Encode func(hardcase.Columns)

	Bound   float64 // in ulps; negative if answers must be correctly rounded
	Ignored Ignored
}

// Sifted is what a sieve made of a block.
type Sifted struct {
	Cleared  ErrorCounts // by their estimated errors
	Suspects []Suspect   // all the rest
	// Stopped says that the library crashed or hung, at the only suspect. No other case was sifted.
	Stopped bool
}

// A Suspect is a case that the oracle must judge.
type Suspect struct {
	Index int // in the block
	Got   arith.Answer
	Ulps  float64 // as estimated
}

// A function that is wrong on a large share of its samples would keep the oracle for minutes. So
// it judges a block's suspects worst first, and stops after maxBlockFailures have failed.
const (
	maxBlockFailures = 8
	reasonSuspect    = "a doubtful sample, left out because worse ones beside it had failed"
)

// A sifting is the part of a job's outcome that has no verdicts.
type sifting struct {
	kind     hardcase.Kind
	cleared  ErrorCounts
	unjudged int
}

// sieveFor returns the sieve for the stream's cases from first on, and where their block ends.
// It is nil if the oracle must judge each of them.
func (r *run) sieveFor(g generated, first int) (sieve Sieve, end int) {
	sieve, isSieve := r.impl.(Sieve)
	encoded, isEncoded := g.Stream.(hardcase.Encoded)
	if !isSieve || !isEncoded || !r.cfg.estimable() {
		return nil, 0
	}
	blank, end := encoded.Run(first)
	if !sieve.Sifts(r.cfg.blockOf(blank)) {
		return nil, 0
	}
	return sieve, first + min(end-first, MaxBlock)
}

// blockOf returns a block with no cases yet.
func (s *Settings) blockOf(blank arith.Request) Block {
	h := s.heldTo(blank)
	if !h.bounded {
		h.bound = -1
	}
	return Block{Blank: blank, Bound: h.bound, Ignored: h.Ignored}
}

// estimable reports whether the library has IEEE 754's rules, which are all that estimates know.
func (s *Settings) estimable() bool { return !s.Rules.Flush && !s.Rules.Finite }

// sift does a job by its sieve. The suspects are judged on the answers that they got there, since
// a lane's answer may depend on its neighbours.
func (r *run) sift(ctx context.Context, out *outcome) error {
	stream, first, end := out.stream.Stream.(hardcase.Encoded), out.first, out.first+out.size
	blank, _ := stream.Run(first)
	b := r.cfg.blockOf(blank)
	b.Len, b.Encode = out.size, func(into hardcase.Columns) { stream.Encode(first, end, into) }
	sifted, err := out.sieve.Sift(b)
	switch {
	case err != nil:
		return err
	case sifted.Stopped:
		return r.checkAround(ctx, out, sifted.Suspects[0])
	}
	out.sifting = &sifting{kind: hardcase.Sample, cleared: sifted.Cleared}
	if r.cfg.Exhaustive {
		out.sifting.kind = hardcase.Exhaustive
	}
	slices.SortStableFunc(sifted.Suspects, func(a, b Suspect) int { return cmp.Compare(b.Ulps, a.Ulps) })
	failures := 0
	for i, suspect := range sifted.Suspects {
		if failures == maxBlockFailures && !r.cfg.Exhaustive {
			out.sifting.unjudged = len(sifted.Suspects) - i
			out.span = Span{} // so that no baseline takes those for passes
			break
		}
		out.cases = out.stream.appendCases(out.cases, first+suspect.Index, first+suspect.Index+1)
		v := verdict{excluded: r.cfg.screen(out.cases[i])}
		if v.excluded == "" {
			v = r.cfg.judge(out.cases[i], suspect.Got)
		}
		if out.verdicts = append(out.verdicts, v); v.fault != "" {
			failures++
		}
	}
	return ctx.Err()
}

// checkAround does the job in small batches, after its sieve has crashed or hung. Those know how to
// go on, and when to give up. If no case fails so by itself, the one at which it stopped is blamed.
func (r *run) checkAround(ctx context.Context, out *outcome, stop Suspect) (err error) {
	out.cases = out.appendCases(out.cases)
	for batch := range slices.Chunk(out.cases, batchSize(0)) {
		if slices.ContainsFunc(out.verdicts, func(v verdict) bool { return v.got.Kind == arith.Abandoned }) {
			out.verdicts = append(out.verdicts, slices.Repeat([]verdict{{got: arith.Answer{Kind: arith.Abandoned}}}, len(out.cases)-len(out.verdicts))...)
			break
		}
		if out.verdicts, err = r.check(ctx, batch, out.verdicts); err != nil {
			return err
		}
	}
	if !slices.ContainsFunc(out.verdicts, func(v verdict) bool { return v.fault == FaultError }) {
		out.verdicts[stop.Index] = r.cfg.judge(out.cases[stop.Index], stop.Got)
	}
	return nil
}

// countSifted adds the cases of a block that have no verdict.
func (t *tally) countSifted(s *sifting) {
	for i, n := range s.cleared {
		t.Checked, t.Cleared = t.Checked+n, t.Cleared+n
		if t.Kinds[string(s.kind)] += n; t.Errors != nil {
			t.Errors.Counts[i] += n
		}
	}
	if s.unjudged > 0 {
		t.Skipped[reasonSuspect] += s.unjudged
	}
}
