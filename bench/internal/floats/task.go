package floats

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

// Subject is the name of our own float in a row.
const Subject = "rnsfp"

// A task is the work of one row.
type task struct {
	job      peer.Job
	units    float64 // of the row's Per, in the job
	expected expected
	note     string // for a contender that does this task in place of a larger one

	ours      func(*rnsfp.Context, peer.Job) ourLoop
	options   []rnsfp.Option
	tolerance tolerance // rnsfp's

	// smaller, if not nil, returns a part of the task with the same cost for
	// each unit, for a library that would take too long over the whole.
	smaller func(peer.Traits) (*task, error)
	// asRequests, if not nil, puts the task, or a part of it, in the protocol's
	// terms: a request for each result.
	asRequests func() (*task, []arith.Request)
	// equations, if not nil, are what the results must satisfy, besides any expected values.
	equations equations
	// least, if not nil, is a result whose error gets a column for every contender.
	least *exactValue
	// countsBits says that the last result is how many bits a contender proves, which gets a column.
	countsBits bool
	// controls are other work for rnsfp, which the row measures this task against.
	controls []control
	// figures, if not nil, gives rnsfp's further columns.
	figures func(*rnsfp.Context) ([]result.Figure, error)
}

// A control is a task that rnsfp does in a column of its own.
type control struct {
	name string
	task *task
}

// ourLoop is a job loaded into rnsfp.
type ourLoop struct {
	pass   func()
	result func(int) *big.Float
	err    *error // where pass leaves an error, if it can fail
}

// newCase makes a row in which everybody does the task.
func newCase(c timing.Config, f format, row result.Row, numbers float64, newTask func() (*task, error)) timing.Case {
	return timing.Case{Row: f.label(row), Bytes: numbers * f.bytesPerNumber(c), Contenders: func() ([]timing.Contender, error) {
		t, err := newTask()
		if err != nil {
			return nil, err
		}
		return t.contenders(c, f), nil
	}}
}

func (t *task) contenders(c timing.Config, f format) []timing.Contender {
	var all []timing.Contender
	if !c.WithoutRNSFP {
		for _, kernel := range c.Kernels {
			all = append(all, t.ourContender(f, kernel, 1))
			for _, control := range t.controls {
				contender := control.task.ourContender(f, kernel, 1)
				contender.Name = control.name
				all = append(all, contender)
			}
		}
	}
	for _, impl := range c.References {
		if traits := peer.TraitsOf(impl.Name()); traits.Runs(t.job.Routine) {
			all = append(all, t.libraryContender(traits, impl.(peer.Library)))
		}
	}
	for _, impl := range c.Outside {
		all = append(all, t.outsideContender(impl, tolerance(c.MaxULP)))
	}
	return all
}

// graded returns the loop with its units, its note, and a check of its results.
// Its error is that of the expected values or, if there are none, of the equations.
func (t *task) graded(loop timing.Loop, results func(int) *big.Float, p tolerance, ours bool) timing.Loop {
	var worst float64
	residual := residualCheck{prec: t.job.Prec, equations: t.equations, ours: ours}
	loop.Units, loop.Note = t.units, t.note
	loop.Check = func() error {
		ulps, err := t.expected.grade(results, t.job.Results(), p)
		if err == nil && t.equations != nil {
			if err = residual.check(results); t.expected.values == nil {
				ulps = residual.ulps
			}
		}
		worst = max(worst, ulps)
		return err
	}
	if t.job.Routine != peer.Cmp {
		loop.ULPs = func() float64 { return worst }
	}
	if t.least != nil {
		loop.Figures = func() ([]result.Figure, error) {
			ulps, err := expected{t.job.Prec, []exactValue{*t.least}}.grade(results, t.job.Results(), p)
			return []result.Figure{{Name: "least value's error", Unit: "ulp", Value: result.Number(ulps)}}, err
		}
	}
	if t.countsBits {
		loop.Figures = func() ([]result.Figure, error) {
			bits, _ := results(t.job.Results() - 1).Float64()
			return []result.Figure{{Name: "proved", Unit: "bits", Value: result.Number(bits)}}, nil
		}
	}
	return loop
}

func (t *task) ourContender(f format, kernel string, threads int) timing.Contender {
	return timing.Contender{Name: Subject, Kernel: kernel, Load: func() (timing.Loop, error) {
		ctx, err := f.context(kernel, threads, t.options...)
		if err != nil {
			return timing.Loop{}, err
		}
		loop := t.timed(t.ours(ctx, t.job))
		if t.figures != nil {
			loop.Figures = func() ([]result.Figure, error) { return t.figures(ctx) }
		}
		return loop, nil
	}}
}

// timed returns our loop with its clock and its check.
func (t *task) timed(ours ourLoop) timing.Loop {
	loop := t.graded(timing.Loop{Run: timing.Clock(ours.pass)}, ours.result, t.tolerance, true)
	if check := loop.Check; ours.err != nil {
		loop.Check = func() error {
			if *ours.err != nil {
				return *ours.err
			}
			return check()
		}
	}
	return loop
}

func (t *task) libraryContender(traits peer.Traits, library peer.Library) timing.Contender {
	p, routine := errorBound, t.job.Routine
	if routine == peer.Cmp || slices.Contains(traits.RoundsCorrectly, routine) {
		p = correctRounding
	} else if traits.Proves {
		p = halfTheDigits
	}
	return timing.Contender{Name: traits.Column(routine), Load: func() (timing.Loop, error) {
		if largest, limited := traits.LargestOrder[routine]; limited && t.job.Rows > largest {
			return timing.Loop{}, timing.Unavailable("is too slow to time past order %d", largest)
		}
		part := t
		if t.smaller != nil && !slices.Contains(traits.Blocked, routine) {
			var err error
			if part, err = t.smaller(traits); err != nil {
				return timing.Loop{}, err
			}
		}
		work, err := library.Load(part.job)
		if err != nil {
			return timing.Loop{}, declined(err)
		}
		run := func(passes int) error {
			err := work.Run(passes)
			if traits.Proves && errors.Is(err, peer.ErrSingular) {
				return timing.Unavailable("cannot prove the matrix regular at this precision")
			}
			return declined(err)
		}
		return part.graded(timing.Loop{Run: timing.ClockBatch(run), Close: work.Close}, work.Result, p, false), nil
	}}
}

// declined turns a library's refusal into an n/a cell.
func declined(err error) error {
	if errors.Is(err, peer.ErrUnsupported) {
		return timing.UnavailableError(err.Error())
	}
	return err
}

func (t *task) outsideContender(impl arith.Implementation, p tolerance) timing.Contender {
	if t.asRequests == nil {
		return timing.Absent(impl.Name(), "the protocol has no request for this work")
	}
	if t.job.Routine == peer.Cmp {
		p = correctRounding
	}
	return timing.Contender{Name: impl.Name(), Load: func() (timing.Loop, error) {
		part, requests := t.asRequests()
		var answers []arith.Answer
		graded := part.graded(timing.Loop{}, func(i int) *big.Float {
			if answers[i].Kind == arith.Comparison {
				return big.NewFloat(float64(answers[i].Order))
			}
			return answers[i].Value.BigFloat()
		}, p, false)
		loop, err := timing.Requests(impl, requests, func(latest []arith.Answer) error {
			answers = latest
			if err := graded.Check(); err != nil {
				return fmt.Errorf("%w (--max-ulp sets the error allowed)", err)
			}
			return nil
		}).Load()
		loop.Units, loop.Note, loop.ULPs = graded.Units, graded.Note, graded.ULPs
		return loop, err
	}}
}

// multiplyAddCost is roughly the nanoseconds that a positional library needs
// for a multiplication and an addition. It only decides how large a part of a
// task such a library is given, so that the part is the same on every machine.
func multiplyAddCost(prec uint) float64 {
	limbs := float64(prec) / 64
	return 50 + limbs*limbs/4
}
