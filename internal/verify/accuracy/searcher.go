package accuracy

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
	"github.com/rnsbench/rnsbench/internal/verify/ieee"
)

// Searchers take turns on the cores, so that all get equal time and an interrupt finds
// all equally far. Their work comes in chunks, between which they look at the clock.
const (
	turnTime  = 20 * time.Millisecond
	chunkTime = 5 * time.Millisecond
)

// errDone says that a searcher's time is up, or that no error can pass the one it has.
var errDone = errors.New("the search is over")

// A searcher samples one operation in one precision and mode, and keeps the worst request.
type searcher struct {
	*job
	blank   arith.Request // with no operands
	part    Part
	axes    []*axis // one for each operand; none if only hard cases can be drawn
	sampler Sampler // nil once it has declined
	random  *rand.Rand

	turnStart                time.Time
	oracleChunk, sampleChunk chunkSize

	worst    arith.Request
	reading  campaign.Reading // of worst; its error is negative until there is one
	samples  int64
	declined *arith.Answer // the last refusal
}

// A chunkSize is how many samples take about chunkTime.
type chunkSize int

func (c *chunkSize) adapt(samples int, start time.Time) {
	fits := float64(samples) * chunkTime.Seconds() / max(time.Since(start).Seconds(), 1e-9)
	*c = chunkSize(max(1, min(fits, 2*float64(*c))))
}

func (j *job) newSearcher(blank arith.Request, part Part, seed uint64) *searcher {
	s := &searcher{
		job: j, blank: blank, part: part, sampler: j.sampler, random: rand.New(rand.NewPCG(seed, 0)),
		oracleChunk: 4, sampleChunk: 64, reading: campaign.Reading{Ulps: -1},
	}
	arity, _ := blank.Op.Arity()
	for i := 0; i < arity && hardcase.TakesNumbers(blank.Op); i++ {
		var intervals []hardcase.Interval
		if low, high := blank.Op.Domain(); i == 0 {
			intervals = append(intervals, hardcase.Interval{Low: arith.FromFloat64(low), High: arith.FromFloat64(high)})
		}
		if domain := j.gauge.Domain(blank.Op, i); domain != nil {
			intervals = append(intervals, *domain)
		}
		s.axes = append(s.axes, newAxis(ieee.Scale{Prec: blank.Prec, Range: j.settings.Range}, j.settings.Rules, intervals))
	}
	if slices.ContainsFunc(s.axes, func(a *axis) bool { return len(a.starts) == 0 }) {
		s.axes = nil
	}
	return s
}

func (s *searcher) takeCore() {
	s.cores <- struct{}{}
	s.turnStart = time.Now()
}

func (s *searcher) leaveCore() { <-s.cores }

// isSettled reports whether more samples are of no use: all so far were declined,
// or one has an infinite error.
func (s *searcher) isSettled() bool {
	return s.declined != nil && s.samples == 0 || math.IsInf(s.reading.Ulps, 1)
}

// next comes between two chunks. It returns an error if there is to be no other.
func (s *searcher) next(ctx context.Context) error {
	if time.Since(s.turnStart) > turnTime {
		if s.progress != nil {
			s.progress(0)
		}
		s.leaveCore()
		s.takeCore()
	}
	if ctx.Err() != nil || math.IsInf(s.reading.Ulps, 1) || time.Now().After(s.deadline) {
		return errDone
	}
	return nil
}

func (s *searcher) request(args []arith.Value) arith.Request {
	r := s.blank
	r.Args = args
	return r
}

// measure returns the oracle's errors, or -1 where there is none, and keeps the worst.
func (s *searcher) measure(ctx context.Context, requests []arith.Request) ([]Sample, error) {
	readings, err := s.gauge.Measure(ctx, requests)
	if ctx.Err() != nil { // an interrupt stops the library, which is no fault of its
		return nil, errDone
	} else if err != nil {
		return nil, err
	}
	samples := make([]Sample, len(readings))
	for i, reading := range readings {
		if e := reading.Complex; e != nil && (s.part != Modulus || !s.gauge.Ignored(s.blank.Op).Parts) { // or else Ulps is that error
			reading.Ulps = float64(map[Part]campaign.Ulps{Real: e.Real, Imaginary: e.Imaginary, Modulus: e.Modulus}[s.part])
		}
		samples[i] = Sample{Args: requests[i].Args, Ulps: reading.Ulps}
		s.keep(requests[i], reading)
	}
	return samples, nil
}

func (s *searcher) keep(r arith.Request, reading campaign.Reading) {
	switch {
	case reading.Ulps > s.reading.Ulps:
		s.worst, s.reading = r, reading
		fallthrough
	case reading.Ulps >= 0:
		s.samples++
	case reading.Got.Kind == arith.Unsupported:
		s.declined = &reading.Got
	}
}

// hardCases measures n of the cases that verify generates, from a new seed.
func (s *searcher) hardCases(ctx context.Context, n int) (all []Sample, err error) {
	seed := s.random.Uint64()
	for first, end := 0, 0; end < n && err == nil; first = end {
		start := time.Now()
		end = min(first+int(s.oracleChunk), n)
		samples, failure := s.measure(ctx, s.gauge.HardCases(s.blank, seed, first, end))
		if failure != nil {
			return nil, failure
		}
		s.oracleChunk.adapt(end-first, start)
		all, err = append(all, samples...), s.next(ctx)
	}
	return all, err
}

// A cell is a box and the worst of the samples from it.
type cell struct {
	box Box
	Sample
}

// sample shares a budget of samples among the boxes, and returns a cell for each.
func (s *searcher) sample(ctx context.Context, boxes []Box, budget int) ([]cell, error) {
	cells := make([]cell, len(boxes))
	for i, box := range boxes {
		cells[i] = cell{box, Sample{Ulps: -1}}
	}
	for left := max(budget/max(len(boxes), 1), 1); left > 0; {
		each := min(left, s.chunk())
		left -= each
		for done := 0; done < len(boxes); {
			if err := s.next(ctx); err != nil {
				return nil, err
			}
			samples, err := s.sampleSome(ctx, boxes[done:min(done+max(s.chunk()/each, 1), len(boxes))], each)
			if err != nil {
				return nil, err
			}
			for _, sample := range samples {
				if sample.Ulps > cells[done].Ulps {
					cells[done].Sample = sample
				}
				done++
			}
		}
	}
	return cells, nil
}

func (s *searcher) chunk() int {
	if s.sampler != nil {
		return int(s.sampleChunk)
	}
	return int(s.oracleChunk)
}

// sampleSome returns the worst of n samples from each of the first few boxes.
func (s *searcher) sampleSome(ctx context.Context, boxes []Box, n int) ([]Sample, error) {
	start := time.Now()
	if s.sampler != nil {
		samples, err := s.sampler.Sample(s.blank, boxes, n, s.random.Uint64())
		switch {
		case ctx.Err() != nil:
			return nil, errDone
		case errors.Is(err, errors.ErrUnsupported):
			s.sampler = nil
			return nil, nil
		case err != nil:
			return nil, err
		}
		s.samples += int64(n * len(samples))
		s.sampleChunk.adapt(n*len(samples), start)
		return samples, s.confirm(ctx, samples)
	}
	requests := make([]arith.Request, 0, n*len(boxes))
	for _, box := range boxes {
		for range n {
			args := make([]arith.Value, len(box))
			for k, span := range box {
				args[k] = s.axes[k].draw(span, s.random)
			}
			requests = append(requests, s.request(args))
		}
	}
	all, err := s.measure(ctx, requests)
	s.oracleChunk.adapt(len(requests), start)
	var samples []Sample
	for ofBox := range slices.Chunk(all, n) {
		samples = append(samples, slices.MinFunc(ofBox, worseFirst))
	}
	return samples, err
}

// confirm replaces each estimate that would be a record by the oracle's measure.
// So a wrong estimate is neither reported nor followed far.
func (s *searcher) confirm(ctx context.Context, samples []Sample) error {
	for i, sample := range samples {
		if sample.Fault != nil {
			s.keep(s.request(sample.Args), campaign.Reading{Got: *sample.Fault, Ulps: math.Inf(1)})
		} else if sample.Ulps > s.reading.Ulps {
			measured, err := s.measure(ctx, []arith.Request{s.request(sample.Args)})
			if err != nil {
				return err
			}
			samples[i] = measured[0]
		}
	}
	return nil
}

func (s *searcher) row() Row {
	row := Row{Op: s.blank.Op, Prec: s.blank.Prec, Mode: s.blank.Mode, Part: s.part, Samples: s.samples}
	switch {
	case s.reading.Ulps >= 0:
		row.Ulps, row.Request, row.Got = campaign.Ulps(s.reading.Ulps), s.worst.String(), s.reading.Got.String()
		bounded := s.part == "" || (s.part == Modulus) == s.gauge.Ignored(row.Op).Parts
		if s.reading.Got.Kind != row.Op.Result() {
			row.Failure = noValidAnswer + row.Got
		} else if bounded && s.gauge.Exceeds(s.worst, s.reading) {
			row.Failure = "past the bound of --max-ulp"
		}
	case s.declined != nil:
		row.Got = strings.TrimSuffix("unsupported: "+s.declined.Message, ": ")
	}
	return row
}
