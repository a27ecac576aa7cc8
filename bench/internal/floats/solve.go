package floats

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

// Solve times the solution of a square system with one right-hand side.
var Solve = timing.Suite{Name: "solve", Summary: "linear systems of order 5 to 400, inverses and determinants", Cases: solveCases}

const (
	// largestProved is the last default order of a random system for the peers that prove, which are slow.
	largestProved = 100
	// The condition number of a Hilbert matrix grows by under 6 bits for each
	// row. hilbertOrder is the largest order that is timed.
	hilbertBitsPerRow = 6
	hilbertOrder      = 100
)

func solveCases(c timing.Config) ([]timing.Case, error) {
	all, err := matrixFormats(c)
	var cases []timing.Case
	for _, f := range all {
		if f.prec < leastDensePrecision {
			return nil, timing.Unavailable("solving random systems needs at least %d bits, not %d", leastDensePrecision, f.prec)
		}
		orders := []int{5, 10, 30, 100, 400}
		for _, n := range timing.Choose(c, c.Sizes, []int{10, 50}, orders[:byPrecision(f.prec, 5, 5, 4, 3)]) {
			c := c
			if n > largestProved && len(c.Sizes) == 0 {
				c.References = slices.DeleteFunc(slices.Clone(c.References), func(impl arith.Implementation) bool { return peer.TraitsOf(impl.Name()).Proves })
			}
			cases = append(cases, newCase(c, f, solveRow(n, ""), 2*float64(n)*float64(n), func() (*task, error) {
				rng := c.Rand(fmt.Sprint("solve ", n))
				return solveTask(f.prec, randomFloats(rng, n*n, f.prec, usualSpread), randomFloats(rng, n, f.prec, usualSpread))
			}))
		}
		largest := largestHilbert(f.prec)
		usual := []int{min(largest, byPrecision(f.prec, hilbertOrder, hilbertOrder, 50, 25))}
		for _, n := range timing.Choose(c, c.Sizes, usual, usual) {
			if n <= largest {
				cases = append(cases, newCase(c, f, solveRow(n, "hilbert"), 4*float64(n*n), func() (*task, error) { return hilbertTask(c, f.prec, n) }))
			}
		}
	}
	if err != nil {
		return nil, err
	}
	more, err := denseCases(c, provedJobs)
	return append(cases, more...), err
}

func solveRow(n int, variant string) result.Row {
	return result.Row{
		Op: "solve", Variant: variant, Size: n, SizeName: "order", Per: perMultiplyAdd,
		Note: "The methods differ. The peers eliminate at full precision. rnsfp refines with exact residuals, from a float64 " +
			"factorisation where that is provably enough, and from one on residues otherwise, as for a large Hilbert matrix. " +
			"Most of its gain on random systems comes from that method. " +
			"Every time is over the multiply-adds of elimination. Errors are in ulps of each entry; rnsfp rounds each correctly.",
	}
}

// hilbertTask returns a system far too ill-conditioned for float64. Its solution
// comes from elimination with as many more bits as the condition can cost.
func hilbertTask(c timing.Config, prec uint, n int) (*task, error) {
	a, lostBits := hilbert(prec, n), hilbertBitsPerRow*n+8
	t := systemTask(prec, a, randomFloats(c.Rand("hilbert"), n, prec, usualSpread))
	// The entries differ in size by less than the condition number.
	x, err := widened(t.job, 2*lostBits)
	t.expected = entrywise(prec, x, lostBits)
	return t, err
}

// systemTask is the task of solving a·x = b, without its expected results.
func systemTask(prec uint, a, b []*big.Float) *task {
	n := len(b)
	return &task{
		job:   peer.Job{Routine: peer.Solve, Prec: prec, X: a, Y: b, Rows: n, Inner: n, Cols: 1},
		units: eliminationSteps(n), ours: solveLoop,
	}
}

// eliminationSteps counts the multiply-adds and divisions that solve a system
// of order n by elimination.
func eliminationSteps(n int) float64 {
	x := float64(n)
	return x*x*x/3 + x*x - x/3
}

func solveTask(prec uint, a, b []*big.Float) (*task, error) {
	n := len(b)
	x, condition, err := exactSolution(prec, a, b)
	if err != nil {
		return nil, err
	}
	t := systemTask(prec, a, b)
	t.expected = entrywise(prec, x, conditionLoss(n, condition))
	t.offerBlocks(blockOrder(prec, 1.0/3), "timed on the leading block of order %d of the same system", func(m int) (*task, error) {
		var corner []*big.Float
		for i := range m {
			corner = append(corner, a[i*n:i*n+m]...)
		}
		return solveTask(prec, corner, b[:m])
	})
	return t, nil
}

func solveLoop(ctx *rnsfp.Context, job peer.Job) ourLoop {
	a, b := loadMatrix(ctx, job.Rows, job.Inner, job.X), loadMatrix(ctx, job.Rows, job.Cols, job.Y)
	x := ctx.NewMatrix(job.Inner, job.Cols)
	var err error
	return ourLoop{pass: func() { err = x.Solve(a, b) }, result: matrixResults(x), err: &err}
}
