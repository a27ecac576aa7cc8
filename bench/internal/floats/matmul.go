package floats

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

// MatMul times products of square matrices.
var MatMul = timing.Suite{Name: "matmul", Summary: "matrix products of order 2 to 400", Cases: matMulCases}

// paperOrders are the orders of the 2014 paper's third experiment.
var paperOrders = []int{100, 200, 300, 400, 500, 600, 700, 800}

const (
	// wideSpread is the spread of exponents in the rows that show its cost.
	wideSpread = 200
	// bandCost is the time, by multiplyAddCost, from which a three-loop product
	// is timed on a band of rows.
	bandCost = 5e6
)

func matMulCases(c timing.Config) ([]timing.Case, error) {
	all, err := matrixFormats(c)
	var cases []timing.Case
	for _, f := range all {
		largest := byPrecision(f.prec, 400, 400, 400, 100)
		for _, n := range timing.Choose(c, c.Sizes, []int{4, 16, 100}, slices.Compact([]int{2, 4, 10, 30, 100, largest})) {
			cases = append(cases, matMulCase(c, f, n, usualSpread))
		}
		if f.prec == quadPrecision && len(c.Precisions) == 0 {
			continue // the cost of a wide spread shows well enough at the other precisions
		}
		for _, n := range timing.Choose(c, c.Sizes, []int{32}, []int{byPrecision(f.prec, 400, 200, 100, 32)}) {
			cases = append(cases, matMulCase(c, f, n, wideSpread))
		}
	}
	if err != nil {
		return nil, err
	}
	special, err := specialProductCases(c)
	return append(cases, special...), err
}

func matMulRow(n int) result.Row {
	return result.Row{Op: "matmul", Size: n, SizeName: "order", Per: perMultiplyAdd}
}

// matMulNumbers counts the numbers of a product for the memory estimate. Most
// contenders hold one matrix and two bands, and the others three matrices.
func matMulNumbers(n int) float64 { return 2.5 * float64(n) * float64(n) }

func matMulCase(c timing.Config, f format, n, spread int) timing.Case {
	row := matMulRow(n)
	if spread != usualSpread {
		row.Variant = fmt.Sprint("spread=", spread)
	}
	return newCase(c, f, row, matMulNumbers(n), func() (*task, error) { return matMulTask(c, f.prec, n, spread), nil })
}

// matMulTask returns the task of multiplying two random matrices of order n.
func matMulTask(c timing.Config, prec uint, n, spread int) *task {
	rng := c.Rand(fmt.Sprint("matmul ", n))
	return productTask(rng, prec, n, randomFloats(rng, n*n, prec, spread), randomFloats(rng, n*n, prec, spread))
}

// productTask returns the task of multiplying a and b, of order n. It checks one
// entry in every row and column, and the start of the first row, which every band
// of rows has. All of them would take the oracle longer than any contender.
func productTask(rng *rand.Rand, prec uint, n int, a, b []*big.Float) *task {
	t := &task{
		job:      peer.Job{Routine: peer.MatMul, Prec: prec, X: a, Y: b, Rows: n, Inner: n, Cols: n},
		units:    float64(n) * float64(n) * float64(n),
		expected: expected{prec: prec},
		ours:     matMulLoop,
	}
	entry := func(i, j int) arith.Request { return newRequest(arith.Dot, prec, a[i*n:(i+1)*n], strided(b, j, n, n)) }
	for i, j := range rng.Perm(n) {
		t.expected.values = append(t.expected.values, exactValueOf(i*n+j, entry(i, j)))
	}
	var firstEntries []arith.Request
	for j := range min(n, 16) {
		firstEntries = append(firstEntries, entry(0, j))
		t.expected.values = append(t.expected.values, exactValueOf(j, firstEntries[j]))
	}
	if rows := max(1, int(bandCost/multiplyAddCost(prec))/(n*n)); rows < n {
		t.smaller = func(peer.Traits) (*task, error) {
			band := t.part(rows, n, "timed on a band of rows of the same product")
			band.job.X = a[:rows*n]
			return band, nil
		}
	}
	t.asRequests = func() (*task, []arith.Request) {
		return t.part(1, len(firstEntries), "timed on the first entries of the same product, each one dot request"), firstEntries
	}
	return t
}

// part returns the task of the leading entries of a product.
func (t *task) part(rows, cols int, note string) *task {
	part := *t
	part.job.Rows, part.job.Cols, part.note = rows, cols, note
	part.units = float64(rows * cols * t.job.Inner)
	return &part
}

func matMulLoop(ctx *rnsfp.Context, job peer.Job) ourLoop {
	a, b := loadMatrix(ctx, job.Rows, job.Inner, job.X), loadMatrix(ctx, job.Inner, job.Cols, job.Y)
	z := ctx.NewMatrix(job.Rows, job.Cols)
	return ourLoop{pass: func() { z.Mul(a, b) }, result: matrixResults(z)}
}
