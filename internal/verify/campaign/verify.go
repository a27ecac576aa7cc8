package campaign

import (
	"cmp"
	"context"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
)

// batchSize returns how many cases go to an implementation at once: enough to
// hide the cost of a batch, and few enough that an interrupt is soon obeyed.
func batchSize(prec uint) int { return min(256, 1<<18/max(int(prec), 1)) }

// A generated stream of cases, of which a run takes the first length.
type generated struct {
	hardcase.Stream
	key    Key
	length int
	keeps  func(hardcase.Kind) bool // may be nil, if the stream has only kinds that are wanted

	// samples follow the hard cases of a C library, in the same group. They may be nil.
	samples *generated
	firstID int // that of index 0
}

// streams lists the streams of valid settings that have their defaults.
func (s Settings) streams() ([]generated, error) {
	var streams []generated
	for _, op := range s.Ops {
		if !op.IsResidue() || s.Exhaustive {
			for _, prec := range s.Precs {
				if !s.Exhaustive {
					streams = append(streams, s.floats(op, prec, s.Seed))
					continue
				}
				g, err := s.sweep(op, prec)
				if err != nil {
					return nil, err
				}
				streams = append(streams, g)
			}
			continue
		}
		var err error
		if streams, err = s.residueStreams(streams, op); err != nil {
			return nil, err
		}
	}
	return streams, nil
}

// appendCases appends the cases from index first up to end.
func (g *generated) appendCases(cases []Case, first, end int) []Case {
	g.Each(first, end, func(i int, r arith.Request, kind hardcase.Kind) {
		c := Case{Request: r, Range: g.key.Range, Kind: string(kind), id: uint64(g.firstID + i)}
		if g.keeps != nil && !g.keeps(kind) {
			c.Skip = reasonKind
		}
		cases = append(cases, c)
	})
	return cases
}

func (g generated) job(group *tally, first, end int) job {
	return job{
		group: group, size: end - first, span: Span{g.firstID + first, g.firstID + end}, stream: &g, first: first,
		appendCases: func(cases []Case) []Case { return g.appendCases(cases, first, end) },
	}
}

// divide yields the jobs for the cases from first up to end, and reports whether more are wanted.
func (r *run) divide(g generated, group *tally, first, end int, yield func(job, error) bool) bool {
	for first < end {
		sieve, next := r.sieveFor(g, first)
		switch {
		case group.lacking != nil:
			next = end
		case sieve == nil:
			next = first + min(batchSize(g.key.Prec), end-first)
		}
		j := g.job(group, first, min(next, end))
		if j.sieve, first = sieve, next; !yield(j, nil) {
			return false
		}
	}
	return true
}

// newGenerated returns the tally of a generated stream.
func (r *run) newGenerated(key Key, source string) *tally {
	t := r.newTally(key, source)
	if impl, ok := r.impl.(Inspected); ok {
		// A search's key has no precision, and a C library has only one.
		if refusal := impl.Lacks(key.Op, cmp.Or(key.Prec, r.cfg.WithDefaults().Precs[0])); refusal.Kind == arith.Unsupported {
			t.lacking = &refusal
		}
	}
	return t
}

// Total returns the number of cases that Verify would draw, or 0 if the
// settings are not valid.
func (cfg Config) Total() (total int64) {
	streams, _ := cfg.WithDefaults().streams()
	for _, g := range streams {
		if total += int64(g.length); g.samples != nil {
			total += int64(g.samples.length)
		}
	}
	return total / int64(max(cfg.Shard.Count, 1))
}

// Verify checks impl on generated cases. After an error or an interrupt, the
// report holds what was done; it is nil only if cfg is not valid.
func Verify(ctx context.Context, impl arith.Implementation, cfg Config) (*Report, error) {
	cfg.opsNamed = len(cfg.Ops) > 0
	cfg.Settings = cfg.WithDefaults()
	r, err := newRun(impl, cfg)
	if err != nil {
		return nil, err
	}
	r.report.OpsRequired = cfg.opsNamed
	streams, err := cfg.streams()
	if err != nil {
		return nil, err
	}
	return r.execute(ctx, func(yield func(job, error) bool) {
		for _, g := range streams {
			source := cfg.source()
			if fixed := cfg.fixedOn(g.key.Basis).Describe(g.key.Op); fixed != "" {
				source += ", " + fixed
			}
			group := r.newGenerated(g.key, source)
			if first, end := r.cfg.Shard.span(g.length); !r.divide(g, group, first, end, yield) {
				return
			}
			if g.samples == nil || group.lacking != nil {
				continue
			}
			// Shards take whole runs, so that together they judge the same suspects as one machine.
			first, end := r.cfg.Shard.span((g.samples.length + hardcase.SampleRun - 1) / hardcase.SampleRun)
			if !r.divide(*g.samples, group, first*hardcase.SampleRun, min(end*hardcase.SampleRun, g.samples.length), yield) {
				return
			}
		}
	})
}
