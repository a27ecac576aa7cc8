package campaign

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/machine"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
	"github.com/rnsbench/rnsbench/internal/verify/protocol"
)

// A Describer is an implementation with more to say about itself in a report.
type Describer interface {
	// Variant names the build or kernel at work.
	Variant() string
	// Counters counts notable events so far, such as exact fallbacks.
	Counters() map[string]int
}

// An Inspected implementation can be examined before any request is sent.
type Inspected interface {
	// Lacks returns an answer of kind Unsupported if that is what every request for the operation
	// and precision would get.
	Lacks(op arith.Op, prec uint) arith.Answer
	// Defects describes what is wrong with it whatever it answers.
	Defects() []string
}

// A job is one batch of cases, all of one group.
type job struct {
	group       *tally
	size        int
	appendCases func([]Case) []Case // a worker calls it, so that generating is parallel too
	span        Span                // the IDs of generated cases

	stream *generated // that they are from, from index first on
	first  int
	sieve  Sieve // that does the job, if any does
}

type outcome struct {
	job
	*judgedBatch
	sifting *sifting // nil unless a sieve did it
	err     error
}

// A judgedBatch is a job's cases and their verdicts. These are pooled, since they
// are half the memory that a case takes.
type judgedBatch struct {
	cases    []Case
	verdicts []verdict
}

var judgedBatches = sync.Pool{New: func() any { return new(judgedBatch) }}

// A run is one pass of an implementation over a list of jobs.
type run struct {
	impl   arith.Implementation
	cfg    Config
	report *Report

	// An implementation that keeps crashing or hanging loses the rest of that
	// operation's cases. After a few batches in a row with no answer at all, it
	// loses all the rest.
	abandoned     [256]atomic.Bool // by operation
	silentBatches int

	answered   bool // some request has had a valid answer, or been declined
	hangs      hangLog
	hangsAlone bool // a request has hung when sent by itself
}

const maxSilentBatches = 2

func newRun(impl arith.Implementation, cfg Config) (*run, error) {
	cfg.Shard = cmp.Or(cfg.Shard, Shard{1, 1})
	cfg.Jobs = cmp.Or(cfg.Jobs, runtime.GOMAXPROCS(0))
	if err := errors.Join(cfg.Check(), cfg.Shard.Check()); err != nil {
		return nil, err
	}
	return &run{impl: impl, cfg: cfg, report: &Report{
		Format:         reportFormat,
		Version:        reportVersion,
		Tool:           machine.Version(),
		Generator:      hardcase.Version,
		Implementation: impl.Name(),
		Settings:       cfg.Settings,
		OpsNamed:       cfg.opsNamed || cfg.AnyOp && !cfg.Wide, // an outside implementation gets any only if asked
		ShardCount:     cfg.Shard.Count,
		Shards:         []int{cfg.Shard.Index},
	}}, nil
}

// execute does the jobs and finishes the report, which holds what was done
// even if there is an error.
func (r *run) execute(ctx context.Context, jobs iter.Seq2[job, error]) (*Report, error) {
	start := time.Now()
	err := r.pipeline(ctx, jobs)
	r.report.Complete, r.report.Seconds = err == nil, time.Since(start).Seconds()
	if d, ok := r.impl.(Describer); ok {
		r.report.Variant, r.report.Counters = d.Variant(), d.Counters()
	}
	if slices.ContainsFunc(r.report.Groups, func(g *Group) bool { return g.Checked > 0 && mathfn.IsDelegated(g.Op) }) {
		r.report.Oracle = mathfn.DelegateName()
	}
	if i, ok := r.impl.(Inspected); ok {
		for _, text := range i.Defects() {
			r.report.Defects = append(r.report.Defects, Defect{text, r.cfg.Baseline.hasDefect(text)})
		}
	}
	r.report.Regressions = r.cfg.Baseline.regressions(r.report)
	return r.report, errors.Join(err, r.cfg.Save.Flush())
}

// pipeline works on several jobs at once but records them in order, so that
// the report does not depend on the number of workers.
func (r *run) pipeline(ctx context.Context, jobs iter.Seq2[job, error]) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	workers := make(chan struct{}, r.cfg.Jobs)
	var pending []chan outcome
	drainTo := func(n int) error {
		for ; len(pending) > n; pending = pending[1:] {
			if err := r.record(ctx, <-pending[0]); err != nil {
				return err
			}
		}
		return ctx.Err()
	}
	for j, err := range jobs {
		if err != nil {
			return errors.Join(drainTo(0), err)
		}
		done := make(chan outcome, 1)
		pending = append(pending, done)
		go func() {
			workers <- struct{}{}
			done <- r.work(ctx, j)
			<-workers
		}()
		if err := drainTo(2 * (r.cfg.Jobs - 1)); err != nil {
			return err
		}
	}
	return drainTo(0)
}

// work generates a job's cases, has them answered, and judges the answers.
func (r *run) work(ctx context.Context, j job) outcome {
	out := outcome{job: j, err: ctx.Err()}
	if out.err != nil || r.abandoned[j.group.Op].Load() || j.group.lacking != nil {
		return out
	}
	out.judgedBatch = judgedBatches.Get().(*judgedBatch)
	if out.cases, out.verdicts = out.cases[:0], out.verdicts[:0]; j.sieve != nil {
		out.err = r.sift(ctx, &out)
		return out
	}
	out.cases = j.appendCases(out.cases)
	out.verdicts, out.err = r.check(ctx, out.cases, out.verdicts)
	return out
}

// record counts an outcome in its group, and saves and explains its failures.
func (r *run) record(ctx context.Context, out outcome) error {
	if out.err != nil {
		return cmp.Or(ctx.Err(), out.err)
	}
	if out.judgedBatch != nil {
		defer judgedBatches.Put(out.judgedBatch)
	}
	if r.cfg.Progress != nil {
		defer r.cfg.Progress(out.size)
	}
	t := out.group
	if !t.reported {
		t.reported, r.report.Groups = true, append(r.report.Groups, t.Group)
	}
	if r.abandoned[t.Op].Load() {
		t.Skipped[reasonAbandoned] += out.size
		return nil
	}
	if t.lacking != nil {
		r.answered = true
		t.decline(*t.lacking, out.size, r.cfg.Modes...)
		return nil
	}
	if out.sifting != nil {
		t.countSifted(out.sifting)
	}
	r.answered = r.answered || slices.ContainsFunc(out.verdicts, verdict.answered)
	var saveErr error
	for i, v := range out.verdicts {
		if standing := t.count(out.cases[i], v); v.fault != "" {
			saveErr = cmp.Or(saveErr, r.keep(ctx, t, out.cases[i], v, standing))
		}
	}
	if !r.abandonAfter(t.Op, out.verdicts) {
		t.cover(out.span)
	}
	return saveErr
}

// abandonAfter gives up on op, or on everything, if the batch calls for that.
func (r *run) abandonAfter(op arith.Op, verdicts []verdict) bool {
	if !slices.ContainsFunc(verdicts, func(v verdict) bool { return v.got.Kind == arith.Abandoned || protocol.IsHung(v.got) && !r.answered }) {
		r.silentBatches = 0
		return false
	}
	r.abandoned[op].Store(true)
	if slices.ContainsFunc(verdicts, verdict.answered) {
		r.silentBatches = 0
	} else if r.silentBatches++; r.silentBatches >= maxSilentBatches {
		for i := range r.abandoned {
			r.abandoned[i].Store(true)
		}
	}
	return true
}

// maxSavedCases bounds the failing cases of one group that a run saves.
const maxSavedCases = 1000

// keep saves a failing case. The first new one with each fault in a group is
// also shrunk into an example.
func (r *run) keep(ctx context.Context, t *tally, c Case, v verdict, s standing) error {
	if t.Failed <= maxSavedCases {
		r.cfg.Save.Add(r.replayable(c))
	}
	if s == known || t.hasExample(v.fault) {
		return nil
	}
	failure, shrunk := r.explain(ctx, c, v, s)
	t.Examples = append(t.Examples, failure)
	if r.cfg.Found != nil {
		r.cfg.Found(failure)
	}
	r.cfg.Save.Add(shrunk)
	return r.cfg.Save.Flush()
}

// replayable returns c as the oracle would judge it in the run's own range.
func (r *run) replayable(c Case) Case {
	if c.IsVector {
		c.IsVector, c.Want, c.Flags, c.Orders, c.Range = false, nil, 0, nil, r.cfg.Range
	}
	return c
}
