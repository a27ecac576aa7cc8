package timing

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/rnsbench/rnsbench/internal/results/result"
)

// A Plan fixes how long a row is measured.
type Plan struct {
	Rounds int
	Batch  time.Duration // what one sample should last, at least
	// Longest limits a sample that is lengthened so as to include garbage collections.
	Longest time.Duration
}

// The plans of a full and of a quick run.
var (
	Full  = Plan{Rounds: 13, Batch: 1500 * time.Microsecond, Longest: 100 * time.Millisecond}
	Quick = Plan{Rounds: 9, Batch: 500 * time.Microsecond, Longest: 10 * time.Millisecond}
)

const (
	// A contender with long samples takes part in fewer rounds: in nine, in six, which are the
	// fewest that give a 95% interval, or else in three.
	longPass, longRounds         = 10 * time.Millisecond, 9
	slowPass, slowRounds         = 40 * time.Millisecond, 6
	verySlowPass, verySlowRounds = 300 * time.Millisecond, 3
	// The search for a batch size ends at maxPasses, or once the further passes take stalledBatch
	// by the host's clock. Either means that the contender's own clock stands still, or nearly.
	maxPasses    = 1 << 24
	stalledBatch = 100 * time.Millisecond
)

// ErrWrongResult says that a contender failed the check of its results.
var ErrWrongResult = errors.New("wrong result")

// An entrant is a contender during a measurement.
type entrant struct {
	Contender
	row            string
	loop           Loop
	passes, rounds int
	cell           result.Contender

	subject bool          // its speed-ups are the ones shown
	garbage garbage       // as of the latest batch
	paced   bool          // the collector runs as it would in a program of its own
	took    time.Duration // the latest batch, by the host's clock
}

// Measure times the case, and returns one row for each kernel that it uses.
func Measure(ctx context.Context, c Case, plan Plan) ([]result.Row, error) {
	if c.MostRounds > 0 {
		plan.Rounds = min(plan.Rounds, c.MostRounds)
	}
	var entrants []*entrant
	if c.Contenders != nil {
		contenders, err := c.Contenders()
		if err != nil {
			return nil, fmt.Errorf("%v: %w", c.Row, err)
		}
		for _, contender := range contenders {
			contender.Name = unusedName(contender, entrants)
			entrants = append(entrants, &entrant{
				Contender: contender, row: c.Row.String(), cell: result.Contender{Name: contender.Name},
				subject: len(entrants) == 0 || contender.Kernel != "",
			})
		}
	}
	defer func() {
		for _, e := range entrants {
			if e.loop.Close != nil {
				e.loop.Close()
			}
		}
	}()
	if err := takeTurns(ctx, entrants, 0, (*entrant).load); err != nil {
		return nil, err
	}
	runtime.GC() // so that no contender pays for the garbage of the set-up
	if err := takeTurns(ctx, entrants, 0, func(e *entrant) error { return e.calibrate(plan) }); err != nil {
		return nil, err
	}
	matchRounds(entrants)
	for round := range plan.Rounds {
		if err := takeTurns(ctx, entrants, round, func(e *entrant) error { return e.sample(round) }); err != nil {
			return nil, err
		}
	}
	if err := takeTurns(ctx, entrants, 0, (*entrant).finish); err != nil {
		return nil, err
	}
	return rowsByKernel(c, entrants), nil
}

// unusedName adds primes to c's name while an earlier entrant of the same row
// has it. A user may name a program after one of a suite's own methods.
func unusedName(c Contender, earlier []*entrant) string {
	for slices.ContainsFunc(earlier, func(e *entrant) bool {
		return e.Name == c.Name && (e.Kernel == c.Kernel || e.Kernel == "" || c.Kernel == "")
	}) {
		c.Name += "'"
	}
	return c.Name
}

// takeTurns takes each available entrant through one step, starting with a
// different one in each round.
func takeTurns(ctx context.Context, entrants []*entrant, round int, step func(*entrant) error) error {
	for i := range entrants {
		e := entrants[(i+round)%len(entrants)]
		if e.cell.Unavailable != "" {
			continue
		}
		err := step(e)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if reason, ok := errors.AsType[UnavailableError](err); ok {
			e.cell = result.Contender{Name: e.Name, Unavailable: string(reason)}
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (e *entrant) load() (err error) {
	e.garbage.operands = AllocatedBy(func() { e.loop, err = e.Load() })
	if err != nil {
		return fmt.Errorf("%s in %s: %w", e.Name, e.row, err)
	}
	return nil
}

// run times one batch and checks its results.
func (e *entrant) run() (time.Duration, error) {
	elapsed, err := e.runUnchecked()
	if err != nil {
		return 0, fmt.Errorf("%s in %s: %w", e.Name, e.row, err)
	}
	return elapsed, e.wrong(e.loop.Check())
}

func (e *entrant) runUnchecked() (elapsed time.Duration, err error) {
	if e.paced {
		defer e.garbage.pace()()
	}
	e.garbage.perPass = AllocatedBy(func() {
		start := time.Now()
		elapsed, err = e.loop.Run(e.passes)
		e.took = time.Since(start)
	}) / float64(e.passes)
	return elapsed, err
}

func (e *entrant) wrong(err error) error {
	if err == nil {
		return nil
	}
	name := e.Name
	if e.Kernel != "" {
		name += " (" + e.Kernel + ")"
	}
	return fmt.Errorf("%w from %s in %s: %w", ErrWrongResult, name, e.row, err)
}

// calibrate warms the contender up, and fixes its batch size and its number of
// rounds before any sample is seen.
func (e *entrant) calibrate(plan Plan) error {
	e.passes = 1
	elapsed, err := e.run()
	switch {
	case err != nil:
	case !e.subject && elapsed >= verySlowPass:
		// The first pass is one of three samples, whose median leaves it out if it was slow.
		e.record(elapsed)
	case !e.subject && elapsed >= slowPass, elapsed >= 2*verySlowPass:
		// Another pass would take long, so the first one sets the rounds.
	default:
		// The first pass may have built tables and touched new memory, so it sets nothing.
		elapsed, err = e.fillBatch(plan)
	}
	e.rounds = plan.Rounds
	if pass := max(elapsed, e.took) / time.Duration(e.passes); e.subject && e.garbage.matters(pass) {
		e.paced = true
		if passes := e.garbage.passes(pass, plan.Longest); passes > e.passes {
			elapsed = elapsed / time.Duration(e.passes) * time.Duration(passes)
			e.passes, e.rounds = passes, min(e.rounds, longRounds)
		}
	}
	switch {
	case elapsed >= verySlowPass:
		e.rounds = min(e.rounds, verySlowRounds)
	case elapsed >= slowPass:
		e.rounds = min(e.rounds, slowRounds)
	case elapsed >= longPass:
		e.rounds = min(e.rounds, longRounds)
	}
	return err
}

// fillBatch raises the number of passes from 1 until they last as long as the plan asks,
// and returns how long they last.
func (e *entrant) fillBatch(plan Plan) (time.Duration, error) {
	elapsed, err := e.run()
	for single := e.took; err == nil && elapsed < plan.Batch*3/4 && e.passes < maxPasses && e.took-single < stalledBatch; {
		growth := min(100, float64(plan.Batch)/float64(max(elapsed, 1)), 2*float64(stalledBatch)/float64(max(e.took-single, 1)))
		e.passes = min(int(float64(e.passes)*growth)+1, maxPasses)
		elapsed, err = e.run()
	}
	return elapsed, err
}

// matchRounds gives nobody more rounds than a subject can be paired in. The
// time saved goes into longer samples, which average more noise away.
func matchRounds(entrants []*entrant) {
	paired := 0
	for _, e := range entrants {
		if e.subject {
			paired = max(paired, e.rounds)
		}
	}
	for _, e := range entrants {
		if paired > 0 && e.rounds > paired {
			e.passes, e.rounds = e.passes*e.rounds/paired, paired
		}
	}
}

func (e *entrant) sample(round int) error {
	if round >= e.rounds || round < len(e.cell.Samples) {
		return nil
	}
	elapsed, err := e.run()
	if err == nil && elapsed <= 0 {
		return Unavailable("reports no time for its work")
	}
	e.record(elapsed)
	return err
}

// record adds the sample of a batch that took so long.
func (e *entrant) record(elapsed time.Duration) {
	e.cell.Samples = append(e.cell.Samples, fiveDigits(float64(elapsed)/(float64(e.passes)*e.loop.Units)))
}

// fiveDigits rounds a sample. Further digits are noise, and would double a result file.
func fiveDigits(ns float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(ns, 'e', 4, 64), 64)
	return rounded
}

func (e *entrant) finish() (err error) {
	e.cell.Note = e.loop.Note
	if e.loop.ULPs != nil {
		e.cell.SetULPs(e.loop.ULPs())
	}
	if e.loop.Figures != nil {
		e.cell.Figures, err = e.loop.Figures()
	}
	return e.wrong(err)
}

func rowsByKernel(c Case, entrants []*entrant) []result.Row {
	var kernels []string
	for _, e := range entrants {
		if e.Kernel != "" && !slices.Contains(kernels, e.Kernel) {
			kernels = append(kernels, e.Kernel)
		}
	}
	if kernels == nil {
		kernels = []string{c.Row.Kernel}
	}
	rows := make([]result.Row, len(kernels))
	for i, kernel := range kernels {
		row := c.Row
		row.Kernel, row.Figures = kernel, slices.Clone(row.Figures)
		for _, e := range entrants {
			if e.Kernel == "" || e.Kernel == kernel {
				row.Contenders = append(row.Contenders, e.cell)
			}
		}
		if c.Finish != nil {
			c.Finish(&row)
		}
		rows[i] = row
	}
	return rows
}
