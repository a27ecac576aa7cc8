package floats

import (
	"fmt"
	"math/big"
	"runtime"
	"time"

	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

// Resources measures rnsfp against itself: its gain from a second thread, its
// memory, and the time to make a context.
var Resources = timing.Suite{Name: "resources", Summary: "rnsfp's threads, memory and set-up time", Cases: resourceCases}

func resourceCases(c timing.Config) ([]timing.Case, error) {
	if c.WithoutRNSFP {
		return nil, timing.Unavailable("the suite measures only %s", Subject)
	}
	c.References, c.Outside = nil, nil
	all, err := formats(c)
	var cases []timing.Case
	for _, f := range all {
		for _, n := range timing.Choose(c, c.Sizes, []int{100}, []int{byPrecision(f.prec, 400, 400, 200, 100)}) {
			row := matMulRow(n)
			row.Note = "A product's peak memory counts the three matrices and every byte that a first product allocates."
			cases = append(cases, threadsCase(c, f, row, timing.AllocatedBy, func() (*task, error) { return matMulTask(c, f.prec, n, usualSpread), nil }))
		}
		cases = append(cases, contextCase(c, f))
	}
	if err != nil {
		return nil, err
	}
	more, err := decompositionResources(c)
	return append(cases, more...), err
}

// decompositionResources lists the rows of threads and memory for work on one matrix.
func decompositionResources(c timing.Config) ([]timing.Case, error) {
	if len(c.Precisions) == 0 && len(c.Bases) == 0 {
		c.Precisions = []uint{paperPrecision}
	}
	all, err := formats(c)
	var cases []timing.Case
	for _, f := range all {
		for _, job := range []denseJob{complexProductJob, complexLUJob, luJob, eigenJob} {
			if f.prec < leastDensePrecision || job.widens && !canWiden(job.routine) {
				continue
			}
			for _, n := range timing.Choose(c, c.Sizes, []int{50}, usualOrders(f.prec, 400)) {
				row := job.row(n)
				row.Note = "A decomposition's peak memory is the most that is live in a first call, with the operand and the results, over the operand."
				cases = append(cases, threadsCase(c, f, row, liveMemory, func() (*task, error) { return job.task(c, f.prec, n) }))
			}
		}
	}
	return cases, err
}

func threadsCase(c timing.Config, f format, row result.Row, gauge memoryGauge, newTask func() (*task, error)) timing.Case {
	const threads = 2
	row = f.label(row)
	row.Table, row.Threads = "threads and memory", threads
	return timing.Case{Row: row, Bytes: 2 * matMulNumbers(row.Size) * f.bytesPerNumber(c), Contenders: func() ([]timing.Contender, error) {
		single, err := newTask()
		if err != nil {
			return nil, err
		}
		parallel := *single
		parallel.figures = func(ctx *rnsfp.Context) ([]result.Figure, error) { return single.peakMemory(ctx, gauge) }
		var all []timing.Contender
		for _, kernel := range c.Kernels {
			alone := single.ourContender(f, kernel, 1)
			if alone.Name = "one-thread"; runtime.GOMAXPROCS(0) < threads {
				alone.Load = timing.Absent(alone.Name, "the process has one core, so there is no gain to measure").Load
			}
			all = append(all, parallel.ourContender(f, kernel, threads), alone)
		}
		return all, nil
	}}
}

func contextCase(c timing.Config, f format) timing.Case {
	row := f.label(result.Row{Table: "set-up", Op: "NewContext", Per: "call"})
	return timing.Case{Row: row, Contenders: func() ([]timing.Contender, error) {
		var all []timing.Contender
		for _, kernel := range c.Kernels {
			all = append(all, timing.Contender{Name: Subject, Kernel: kernel, Load: func() (timing.Loop, error) { return contextLoop(f, kernel), nil }})
		}
		return all, nil
	}}
}

// contextLoop times the building of a context's tables. It names the moduli, since the tables of a
// standard basis would come from the cache after the first call.
func contextLoop(f format, kernel string) timing.Loop {
	var ctx *rnsfp.Context
	return timing.Loop{
		Units: 1,
		Run: func(passes int) (total time.Duration, err error) {
			ctx, err = f.context(kernel, 1)
			for i := 0; i < passes && err == nil; i++ {
				named := rnsfp.WithModuli(ctx.Moduli()...)
				start := time.Now()
				ctx, err = f.context(kernel, 1, named)
				total += time.Since(start)
			}
			return total, err
		},
		Check: func() error {
			z := ctx.NewFloat()
			got := z.Quo(ctx.NewFloat().SetInt64(1), z.SetInt64(3)).BigFloat()
			if want := new(big.Float).SetPrec(f.prec).SetRat(big.NewRat(1, 3)); got == nil || got.Cmp(want) != 0 {
				return fmt.Errorf("1/3 in the new context is %v", got)
			}
			return nil
		},
	}
}
