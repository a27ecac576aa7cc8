// Package accuracy searches for the largest error of each operation, as a libm's
// maintainers publish it.
//
// Every error that it reports was measured by the oracle on the request beside it,
// and so is a lower bound on the true worst case.
package accuracy

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/machine"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
)

// DefaultPrec is the precision of a search that names none.
const DefaultPrec = 53

// A Config describes a library as a campaign's does, and says how long to search it.
type Config struct {
	campaign.Config
	Duration time.Duration // of the whole search
	// Basic adds basic arithmetic and the complex functions to the real ones and the square root,
	// where no operations are named.
	Basic bool
	// Earlier is a report that the errors must not grow past. It may be nil.
	Earlier *Report
}

// settings returns the settings with their empty lists filled in.
func (cfg Config) settings() (campaign.Settings, error) {
	s := cfg.Settings
	if i := slices.IndexFunc(s.Ops, func(op arith.Op) bool { return !mathfn.Rounds(op) }); i >= 0 {
		return s, fmt.Errorf("%v has no error in ulps, since its result is no floating-point number", s.Ops[i])
	}
	if len(s.Ops) == 0 {
		s.Ops = slices.DeleteFunc(cfg.WithDefaults().Ops, func(op arith.Op) bool {
			family := mathfn.FamilyOf(op)
			return family != mathfn.Elementary && family != mathfn.Special && op != arith.Sqrt && (!cfg.Basic || !mathfn.Rounds(op) || !hardcase.TakesNumbers(op))
		})
	}
	if len(s.Precs) == 0 {
		s.Precs = []uint{DefaultPrec}
	}
	if len(s.Modes) == 0 {
		s.Modes = []arith.Mode{arith.NearestEven}
	}
	return s, nil
}

// A job is what the searchers of one run share.
type job struct {
	settings campaign.Settings
	gauge    *campaign.Gauge
	sampler  Sampler       // may be nil
	cores    chan struct{} // holds a token for each searcher at work
	earlier  *Report       // may be nil
	deadline time.Time
	share    time.Duration // of the processor, for each searcher
	progress func(samples int)
}

// Search looks for each operation's largest error, in each precision and mode, until
// the time is up or ctx is done. Neither is an error. Shards differ in their samples.
func Search(ctx context.Context, impl arith.Implementation, cfg Config) (*Report, error) {
	start, shard := time.Now(), cmp.Or(cfg.Shard, campaign.Shard{Index: 1, Count: 1})
	j, err := newJob(impl, cfg)
	if err != nil {
		return nil, err
	}
	seeds := rand.New(rand.NewPCG(cfg.Seed, uint64(shard.Index)))
	var searchers []*searcher
	for _, op := range j.settings.Ops {
		for _, prec := range j.settings.Precs {
			for _, mode := range j.settings.Modes {
				for _, part := range partsOf(op) {
					searchers = append(searchers, j.newSearcher(arith.Request{Op: op, Prec: prec, Mode: mode}, part, seeds.Uint64()))
				}
			}
		}
	}
	if cfg.Earlier != nil && !slices.ContainsFunc(searchers, func(s *searcher) bool { return cfg.Earlier.rowFor(s.row()) != nil }) {
		return nil, errors.New("the baseline has no row with an operation, precision and mode of this search")
	}
	if err = j.each(ctx, searchers, (*searcher).probe); err == nil {
		// Those with something to search are copied until every core has one.
		open := slices.DeleteFunc(slices.Clone(searchers), (*searcher).isSettled)
		for i := 0; 0 < len(open) && len(open) < cap(j.cores); i++ {
			open = append(open, j.newSearcher(open[i].blank, open[i].part, seeds.Uint64()))
			searchers = append(searchers, open[len(open)-1])
		}
		j.share = cfg.Duration * time.Duration(cap(j.cores)) / time.Duration(max(len(open), 1))
		err = j.each(ctx, open, (*searcher).search)
	}
	report := &Report{
		Format: reportFormat, Version: reportVersion, Tool: machine.Version(), Implementation: impl.Name(),
		Settings: j.settings, ShardCount: shard.Count, Shards: []int{shard.Index}, Seconds: time.Since(start).Seconds(),
	}
	if d, ok := impl.(campaign.Describer); ok {
		report.Variant = d.Variant()
	}
	for _, s := range searchers {
		report.add(s.row())
	}
	for i := range report.Rows {
		report.Rows[i].holdTo(cfg.Earlier.rowFor(report.Rows[i]))
	}
	return report, err
}

func newJob(impl arith.Implementation, cfg Config) (j *job, err error) {
	j = &job{
		cores:    make(chan struct{}, cmp.Or(cfg.Jobs, runtime.GOMAXPROCS(0))),
		deadline: time.Now().Add(cfg.Duration), progress: cfg.Progress, earlier: cfg.Earlier,
	}
	if j.settings, err = cfg.settings(); err != nil {
		return nil, err
	}
	if !cfg.Rules.Flush && !cfg.Rules.Finite { // estimates know only IEEE 754's rules
		j.sampler, _ = impl.(Sampler)
	}
	cfg.Settings = j.settings
	j.gauge, err = campaign.NewGauge(impl, cfg.Config)
	return j, err
}

// each has all the searchers do the work, taking turns on the cores, and returns
// the first error. That ends the others too.
func (j *job) each(outer context.Context, searchers []*searcher, work func(*searcher, context.Context) error) error {
	ctx, fail := context.WithCancelCause(outer)
	defer fail(nil)
	var group sync.WaitGroup
	for _, s := range searchers {
		group.Go(func() {
			s.takeCore()
			defer s.leaveCore()
			if err := work(s, ctx); err != nil && !errors.Is(err, errDone) {
				fail(err)
			}
		})
	}
	group.Wait()
	if outer.Err() != nil {
		return nil // an interrupt ends the search as the clock does
	}
	return context.Cause(ctx)
}
