package campaign

import (
	"fmt"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
	"github.com/rnsbench/rnsbench/internal/verify/ieee"
)

// floats returns the stream of op's hard cases. Without a precision it is only a key.
func (s Settings) floats(op arith.Op, prec uint, seed uint64) generated {
	all := hardcase.Floats{Op: op, Prec: prec, Modes: s.Modes, Range: s.Rules.Operands(s.Range), Seed: seed}
	g := generated{Stream: all, key: Key{Op: op, Prec: prec, Range: s.Range}, length: s.cases(op)}
	if len(s.Kinds)+len(s.SkipKinds) > 0 {
		if g.Stream = all.Only(s.keeps); g.Stream == nil {
			g.Stream, g.keeps = all, s.keeps
		}
	}
	if len(s.Domains) > 0 && prec > 0 {
		// With an empty domain the cases stay as they are, and are skipped.
		if domains, operands := s.operands(op, prec); !slices.ContainsFunc(operands, func(o hardcase.Operands) bool { return o.Len().Sign() == 0 }) {
			g.Stream = hardcase.Confined{Stream: g.Stream, Seed: seed, Domains: domains, Operands: operands}
		}
	}
	if s.Parts > 0 {
		g.Stream = hardcase.Multiword{Stream: g.Stream, Seed: seed, Parts: s.Parts}
	}
	if g.samples = s.samples(g.key, seed); g.samples != nil && g.keeps != nil { // no hard case has a chosen kind
		g.length = 0
	}
	return g
}

// samples returns the samples that a C library gets beside its hard cases, or nil. Their IDs lie
// past those of any hard case.
func (s Settings) samples(key Key, seed uint64) *generated {
	formats := ieee.Formats()
	i := slices.IndexFunc(formats, func(f ieee.Format) bool { return f.Prec == key.Prec && f.Range == key.Range })
	if !s.CLibrary || i < 0 || !hardcase.TakesNumbers(key.Op) && !mathfn.TakesInteger(key.Op) || !s.keeps(hardcase.Sample) {
		return nil
	}
	domains, _ := s.operands(key.Op, key.Prec)
	stream := hardcase.NewSamples(key.Op, formats[i], s.Modes, seed, domains)
	if stream == nil {
		return nil
	}
	length := min(int64(s.cases(key.Op))*int64(s.samplesPerCase(key)), MaxCases-hardcase.SampleRun)
	return &generated{Stream: stream, key: key, length: int(length), firstID: MaxCases}
}

// samplesPerCase returns how many samples go with each hard case. They take about as long as it
// does, so there are fewer where estimates are slow, and few where there are none.
func (s Settings) samplesPerCase(key Key) int {
	_, bounded := s.MaxUlps[key.Op]
	operator := arith.CAdd <= key.Op && key.Op <= arith.CDiv
	switch {
	case key.Prec > 64 || !s.estimable(), key.Op.Result() == arith.Pair && !bounded:
		return 1
	case key.Op == arith.CPow || key.Op == arith.Nextafter || operator || mathfn.GivesInteger(key.Op):
		return 1
	case mathfn.FamilyOf(key.Op) == mathfn.Specified:
		return 4
	case key.Prec > 53:
		return 32
	}
	return 256
}

// keeps reports whether cases of the kind are checked.
func (s Settings) keeps(kind hardcase.Kind) bool {
	return (len(s.Kinds) == 0 || slices.Contains(s.Kinds, kind)) && !slices.Contains(s.SkipKinds, kind)
}

// operands returns the domain of each of op's operands, and the values that it may take.
func (s Settings) operands(op arith.Op, prec uint) (domains []*hardcase.Interval, operands []hardcase.Operands) {
	for i := range mathfn.Numbers(op) {
		domains = append(domains, s.domain(op, i))
		operands = append(operands, hardcase.NewOperands(ieee.Scale{Prec: prec, Range: s.Range}, s.Rules, domains[i]))
	}
	return domains, operands
}

// sweep returns the stream of every input of op.
func (s Settings) sweep(op arith.Op, prec uint) (generated, error) {
	if !hardcase.TakesNumbers(op) {
		return generated{}, fmt.Errorf("%v cannot be checked exhaustively: it does not take a fixed count of numbers", op)
	}
	_, operands := s.operands(op, prec)
	sweep, err := hardcase.NewSweep(op, prec, s.Modes, operands)
	if err != nil {
		return generated{}, fmt.Errorf("too many cases to check exhaustively: %w; choose a smaller format or domain", err)
	}
	return generated{Stream: sweep.Stream(), key: Key{Op: op, Prec: prec, Range: s.Range}, length: sweep.Len()}, nil
}

// sweepable returns those operations that can be checked exhaustively. If there
// are none it returns the smallest, whose refusal says why.
func (s Settings) sweepable() []arith.Op {
	ops := slices.DeleteFunc(slices.Clone(s.Ops), func(op arith.Op) bool {
		_, err := s.sweep(op, slices.Max(s.Precs))
		return err != nil
	})
	if len(ops) == 0 {
		return []arith.Op{arith.Sqrt}
	}
	return ops
}

// source describes all that decides which case an index names, beside the group's key.
func (s Settings) source() string {
	source := fmt.Sprintf("generator %d, seed %d, modes %v", hardcase.Version, s.Seed, s.Modes)
	if s.Exhaustive {
		source = fmt.Sprintf("every input, modes %v, finite %v, no infinity %v", s.Modes, s.Rules.Finite, s.Rules.NoInf)
	}
	if len(s.Kinds)+len(s.SkipKinds)+len(s.Domains) > 0 || s.Parts > 0 || s.Rules.Flush {
		source += fmt.Sprintf(", kinds %v but %v, domains %v, %d parts, flush %v", s.Kinds, s.SkipKinds, s.Domains, s.Parts, s.Rules.Flush)
	}
	return source
}
