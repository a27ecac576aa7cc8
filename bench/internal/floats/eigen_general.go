package floats

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/clinalg"
	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/peer"
)

// This file has the rows of suite eigen in which both sides prove their results.

const (
	// expSpread bounds the exponents in a matrix whose exponential is taken. Its eigenvalues then
	// stay below about 1.5·√n, as a model's do over a few of its time constants.
	expSpread = 2

	generalNote = "eigen: with vectors. Errors are residuals. The bits proved are those of the worst value; rnsfp's are its promise."
)

var generalJobs = []denseJob{
	{
		routine: peer.Eigen, orders: []int{10, 30, 100}, note: generalNote,
		build: func(rng *rand.Rand, prec uint, n int) (*task, error) {
			return generalTask(rng, peer.Eigen, prec, randomFloats(rng, n*n, prec, usualSpread), n), nil
		},
	},
	{
		routine: peer.Eigen, variant: "grcar", orders: []int{100},
		note: "grcar: Grcar's matrix, with −1 below the diagonal and 1 on it and on the three above, which is far from normal.",
		build: func(rng *rand.Rand, prec uint, n int) (*task, error) {
			return generalTask(rng, peer.Eigen, prec, grcar(n), n), nil
		},
	},
	{
		routine: peer.ComplexEigen, orders: []int{100}, note: generalNote,
		build: func(rng *rand.Rand, prec uint, n int) (*task, error) {
			return generalTask(rng, peer.ComplexEigen, prec, randomFloats(rng, 2*n*n, prec, usualSpread), n), nil
		},
	},
	{
		routine: peer.MatExp, orders: []int{10, 30, 100}, build: expTask,
		note: "expm: errors are those of its product with a vector. The bits proved are beside the largest entry; rnsfp's are its promise.",
	},
}

func generalCases(c timing.Config) ([]timing.Case, error) {
	cases, err := denseCases(usuallyAt(c, paperPrecision, 1024), generalJobs)
	for i := range cases {
		cases[i].Bytes *= 4 // complex results, and the solvers' own matrices
	}
	return cases, err
}

func grcar(n int) []*big.Float {
	a := make([]*big.Float, n*n)
	for k := range a {
		switch above := k%n - k/n; {
		case above == -1:
			a[k] = big.NewFloat(-1)
		case 0 <= above && above <= 3:
			a[k] = big.NewFloat(1)
		default:
			a[k] = new(big.Float)
		}
	}
	return a
}

// promisedBits is the last of rnsfp's results: its errors are below 2^(2−p).
func promisedBits(prec uint) func(int) *big.Float {
	return func(int) *big.Float { return big.NewFloat(float64(prec) - 2) }
}

// generalTask checks the pairs by their residual, and that no value is missing by their sum.
func generalTask(rng *rand.Rand, routine peer.Routine, prec uint, a []*big.Float, n int) *task {
	t, x, parts := &task{job: squareJob(routine, prec, a, n), countsBits: true}, probe(rng, 2*n), partsOf(a)
	if routine == peer.Eigen {
		parts = func(i int) *big.Float {
			if i%2 == 1 {
				return nil
			}
			return a[i/2]
		}
	}
	// A trace may cancel, so the largest entry stands beside it to set the scale.
	largest := slices.MaxFunc(a, func(x, y *big.Float) int { return new(big.Float).Abs(x).Cmp(new(big.Float).Abs(y)) })
	trace := func(part func(int) *big.Float, stride int) []*big.Float {
		sums := []*big.Float{new(big.Float).SetPrec(prec + guardBits), new(big.Float).SetPrec(prec + guardBits), largest}
		for k := range 2 * n {
			if term := part(k/2*2*stride + k%2); term != nil {
				sums[k%2].Add(sums[k%2], term)
			}
		}
		return sums
	}
	t.equations = func(result func(int) *big.Float, _ bool) []equation {
		v := embedded(func(k int) *big.Float { return result(2*n + k) }, n)
		values := embedded(func(k int) *big.Float {
			if i := k / 2 / n; i == k/2%n {
				return result(2*i + k%2)
			}
			return nil
		}, n)
		return []equation{
			{"AV = VΛ", apply(prec, x, embedded(parts, n), v), apply(prec, x, v, values), stableLoss(2 * n)},
			{"ΣΛ = tr A", trace(result, 1), trace(parts, n+1), stableLoss(2 * n)},
		}
	}
	pairs := func(values *rnsfp.CVector, vectors *rnsfp.CMatrix, err error) (func(int) *big.Float, error) {
		value := func(i int) *big.Float {
			return vectorResults([]*rnsfp.Vector{values.Real(), values.Imag()}[i%2])(i / 2)
		}
		return joined(value, 2*n, joined(cmatrixResults(vectors), 2*n*n, promisedBits(prec))), err
	}
	if routine == peer.Eigen {
		t.ours = denseLoop(func(a *rnsfp.Matrix) (func(int) *big.Float, error) { return pairs(linalg.Eigen(a)) })
	} else {
		t.ours = complexLoop(func(a *rnsfp.CMatrix) (func(int) *big.Float, error) { return pairs(clinalg.Eigen(a)) })
	}
	return t
}

func expTask(rng *rand.Rand, prec uint, n int) (*task, error) {
	a, x := randomFloats(rng, n*n, prec, expSpread), probe(rng, n)
	t := &task{job: squareJob(peer.MatExp, prec, a, n), countsBits: true}
	want := sync.OnceValue(func() []*big.Float { return expTimes(prec, operandMatrix(a, n), x) })
	t.equations = func(result func(int) *big.Float, _ bool) []equation {
		return []equation{{"X = e^A", apply(prec, x, resultMatrix(result, 0, n)), want(), stableLoss(n)}}
	}
	t.ours = denseLoop(func(a *rnsfp.Matrix) (func(int) *big.Float, error) {
		z, err := linalg.Exp(a)
		return joined(matrixResults(z), n*n, promisedBits(prec)), err
	})
	return t, nil
}

// expTimes returns e^a·x by Taylor's series, for an x near 1 and an a whose series cancels little.
func expTimes(prec uint, a matrix, x []*big.Float) []*big.Float {
	sum := make([]*big.Float, len(x))
	for i := range sum {
		sum[i] = new(big.Float).SetPrec(prec + 2*guardBits).Set(x[i])
	}
	matters := func(term *big.Float) bool { return term.Sign() != 0 && term.MantExp(nil) > -int(prec)-guardBits }
	for k := 1.0; slices.ContainsFunc(x, matters); k++ {
		x = apply(prec, x, a)
		for i, term := range x {
			sum[i].Add(sum[i], term.Quo(term, big.NewFloat(k)))
		}
	}
	return sum
}
