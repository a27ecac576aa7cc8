package campaign

import (
	"context"
	"math"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
	"github.com/rnsbench/rnsbench/internal/verify/ieee"
)

// A Gauge measures the errors of an implementation on requests of the caller's
// choice, as a run under a bound in ulps does. It is safe for concurrent use.
type Gauge struct {
	run    *run
	bounds Settings // the user's; those of the run are infinite
}

// A Reading is the outcome of one request.
type Reading struct {
	Got arith.Answer
	// Ulps is infinite if there was no valid answer, and negative if the request
	// was declined or does not apply to the library.
	Ulps float64
	// Complex is nil unless the result is complex, and was measured.
	Complex *ComplexErrors
}

// NewGauge returns a gauge for the library that cfg describes.
func NewGauge(impl arith.Implementation, cfg Config) (*Gauge, error) {
	r, err := newRun(impl, cfg)
	if err != nil {
		return nil, err
	}
	r.cfg.MaxUlps, r.cfg.ModeUlps = map[arith.Op]float64{}, nil
	for _, op := range arith.AllOps() {
		r.cfg.MaxUlps[op] = math.Inf(1)
	}
	return &Gauge{r, cfg.Settings}, nil
}

// Measure returns a reading for each request, whose result must be a number or a pair.
func (g *Gauge) Measure(ctx context.Context, requests []arith.Request) ([]Reading, error) {
	cfg := &g.run.cfg
	readings := make([]Reading, len(requests))
	var cases []Case
	var places []int
	for i, r := range requests {
		c := Case{Request: r, Range: cfg.Range}
		if readings[i].Ulps = -1; cfg.screen(c) == "" {
			cases, places = append(cases, c), append(places, i)
		}
	}
	if len(cases) == 0 {
		return readings, nil
	}
	answers, err := g.run.evaluate(ctx, cases)
	for j, got := range answers {
		readings[places[j]] = g.read(cases[j], got)
	}
	return readings, err
}

func (g *Gauge) read(c Case, got arith.Answer) Reading {
	cfg := &g.run.cfg
	if got.Flags = 0; !cfg.Wide { // whose accuracy decides how its answer is narrowed
		got.Acc, got.SecondAcc = arith.Unstated, arith.Unstated
	}
	if got.Kind == arith.Number && got.Value.IsRegular() && !cfg.Wide && cfg.Rules == (ieee.Rules{}) && !cfg.ignored(c.Request.Op).Conditioning && c.Request.CheckLimits() == nil {
		return Reading{Got: got, Ulps: c.Range.Ulps(c.Request, got.Value)} // half the work of a verdict
	}
	switch v := cfg.judge(c, got); {
	case v.skipped():
		return Reading{Got: got, Ulps: -1}
	case v.fault == FaultError:
		return Reading{Got: got, Ulps: math.Inf(1)}
	default:
		return Reading{v.got, v.ulps, v.complex}
	}
}

// Exceeds reports whether the settings bound the error of r, and the reading is
// past that bound. A correctly rounded answer never is.
func (g *Gauge) Exceeds(r arith.Request, reading Reading) bool {
	bound, ok := g.bounds.bound(r.Op, r.Mode)
	if !ok || reading.Ulps <= bound {
		return false
	}
	want := g.bounds.expect(Case{Request: r, Range: g.bounds.Range})
	return !want.Value.Same(reading.Got.Value) || !want.Second.Same(reading.Got.Second)
}

// Ignored returns what the settings leave unchecked in op.
func (g *Gauge) Ignored(op arith.Op) Ignored { return g.bounds.ignored(op) }

// HardCases returns the cases from first up to end that a run with this seed has
// for the operation, precision and mode of r.
func (g *Gauge) HardCases(r arith.Request, seed uint64, first, end int) []arith.Request {
	s := g.bounds
	s.Modes = []arith.Mode{r.Mode}
	stream := s.floats(r.Op, r.Prec, seed)
	requests := make([]arith.Request, 0, end-first)
	stream.Each(first, end, func(_ int, r arith.Request, kind hardcase.Kind) {
		if stream.keeps == nil || stream.keeps(kind) {
			requests = append(requests, r)
		}
	})
	return requests
}

// Domain returns the interval to which the settings confine operand i of op, or nil.
func (g *Gauge) Domain(op arith.Op, i int) *hardcase.Interval { return g.bounds.domain(op, i) }
