package campaign

import (
	"context"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// VerifyCases checks impl on the given cases, as Verify does. Those outside
// the operations, precisions or modes that cfg names, if any, are skipped.
func VerifyCases(ctx context.Context, impl arith.Implementation, cfg Config, cases Cases) (*Report, error) {
	cfg.opsNamed = len(cfg.Ops) > 0
	r, err := newRun(impl, cfg)
	if err != nil {
		return nil, err
	}
	r.report.OpsRequired = cfg.opsNamed
	r.report.Skipped = map[string]int{}
	return r.execute(ctx, func(yield func(job, error) bool) {
		var queues []*queue
		ordinal := -1
		for c, err := range cases {
			if err != nil {
				yield(job{}, err)
				return
			}
			if ordinal++; ordinal%r.cfg.Shard.Count != r.cfg.Shard.Index-1 {
				continue
			}
			if reason := cfg.excludes(c); reason != "" {
				r.report.Skipped[reason]++
				continue
			}
			key := Key{Op: c.Request.Op, Prec: c.Request.Prec, Basis: c.Request.Basis, Range: c.Range}
			i := slices.IndexFunc(queues, func(q *queue) bool { return q.group.equal(key) })
			if i < 0 {
				i, queues = len(queues), append(queues, &queue{group: r.newTally(key, sourceListed)})
			}
			q := queues[i]
			if q.cases = append(q.cases, c); len(q.cases) == batchSize(key.Prec) && !yield(q.take(), nil) {
				return
			}
		}
		for _, q := range queues {
			if len(q.cases) > 0 && !yield(q.take(), nil) {
				return
			}
		}
	})
}

// A queue collects listed cases of one group into batches.
type queue struct {
	group *tally
	cases []Case
}

func (q *queue) take() job {
	cases := q.cases
	q.cases = nil
	return job{group: q.group, size: len(cases), appendCases: func(into []Case) []Case {
		for i := range cases {
			cases[i].id = hash(cases[i].Request.Append(nil, arith.Hex))
		}
		return append(into, cases...)
	}}
}

// excludes returns why a listed case is not checked, or "".
func (cfg Config) excludes(c Case) string {
	switch r, s := c.Request, cfg.Settings; {
	case c.Skip != "":
		return c.Skip
	case len(s.Ops) > 0 && !slices.Contains(s.Ops, r.Op):
		return "not among the chosen operations"
	case len(s.Ops) == 0 && !cfg.offers(r.Op):
		return "not a core operation, and not asked for"
	case r.Op.IsResidue():
	case len(s.Precs) > 0 && !slices.Contains(s.Precs, r.Prec):
		return "not among the chosen precisions"
	case len(s.Modes) > 0 && !slices.Contains(s.Modes, r.Mode):
		return "not among the chosen modes"
	case c.IsVector && s.Range != exact.DefaultRange() && c.Range != s.Range:
		return "its result is not rounded into the chosen exponent range"
	}
	return ""
}
