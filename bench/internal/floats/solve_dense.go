package floats

import (
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/peer"
)

// provedJobs are the solver's rows besides random and Hilbert systems.
var provedJobs = []denseJob{
	{
		routine: peer.Solve, variant: "ill-conditioned", orders: []int{10, 30, 200}, cubes: 1.0 / 3, widens: true, build: illConditionedTask,
		note: "ill-conditioned: singular values fall evenly from 1 to 2^(-p/2) between random rotations, so elimination loses half the digits.",
	},
	{routine: peer.Inverse, orders: []int{10, 30, 100, 200}, cubes: 1, build: inverseTask},
	{routine: peer.Det, orders: []int{10, 30, 100}, cubes: 1.0 / 3, widens: true, build: detTask},
}

func illConditionedTask(rng *rand.Rand, prec uint, n int) (*task, error) {
	values := randomFloats(rng, n, prec, 0)
	for i, x := range values {
		x.SetMantExp(x, -i*int(prec/2)/max(n-1, 1))
	}
	a, err := withSpectrum(rng, prec, values, false)
	if err != nil {
		return nil, err
	}
	t, lostBits := systemTask(prec, a, randomFloats(rng, n, prec, usualSpread)), int(prec/2)+stableLoss(n)
	// The further bits are for entries far below the largest.
	x, err := widened(t.job, lostBits+guardBits)
	t.expected = entrywise(prec, x, lostBits)
	return t, err
}

// conditionLoss is the bits that elimination may lose on a matrix of order n.
func conditionLoss(n int, condition float64) int { return int(math.Log2(float64(n)*condition)) + 4 }

// inverseTask checks the first column and the first row of the inverse.
func inverseTask(rng *rand.Rand, prec uint, n int) (*task, error) {
	a, unit := randomFloats(rng, n*n, prec, usualSpread), make([]*big.Float, n)
	for i := range unit {
		unit[i] = new(big.Float)
	}
	unit[0].SetInt64(1)
	column, condition, err := exactSolution(prec, a, unit)
	if err != nil {
		return nil, err
	}
	row, _, err := exactSolution(prec, transposed(a, n), unit)
	if err != nil {
		return nil, err
	}
	t := &task{job: squareJob(peer.Inverse, prec, a, n)}
	t.expected = entrywise(prec, append(row, column...), conditionLoss(n, condition))
	for i := range n {
		t.expected.values[n+i].index = i * n
	}
	t.ours = func(ctx *rnsfp.Context, _ peer.Job) ourLoop {
		a, z := loadMatrix(ctx, n, n, a), ctx.NewMatrix(n, n)
		var err error
		return ourLoop{pass: func() { err = z.Inverse(a) }, result: matrixResults(z), err: &err}
	}
	return t, nil
}

func detTask(rng *rand.Rand, prec uint, n int) (*task, error) {
	a := randomFloats(rng, n*n, prec, usualSpread)
	_, condition, err := exactSolution(prec, a, a[:n])
	if err != nil {
		return nil, err
	}
	t, lostBits := &task{job: squareJob(peer.Det, prec, a, n)}, conditionLoss(n, condition)+bits.Len(uint(n))
	det, err := widened(t.job, lostBits)
	t.expected = entrywise(prec, det, lostBits)
	t.ours = func(ctx *rnsfp.Context, _ peer.Job) ourLoop {
		a, z := loadMatrix(ctx, n, n, a), ctx.NewFloat()
		var err error
		return ourLoop{pass: func() { err = z.Det(a) }, result: floatResults(z), err: &err}
	}
	return t, err
}
