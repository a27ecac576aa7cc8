package floats

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/peer"
)

// Eigen times eigenproblems and singular value decompositions, with their vectors, and the exponential of a matrix.
var Eigen = timing.Suite{Name: "eigen", Summary: "eigenvalues and singular values, with vectors, and the matrix exponential", Cases: eigenCases}

const (
	// eigenTolerance is rnsfp's relative bound of 2^(2-p), in ulps of each value.
	eigenTolerance tolerance = 4
	// clusterSize is how many eigenvalues lie together in a clustered matrix.
	clusterSize = 8

	eigenNote = "Errors are in ulps of each value itself; the least value is that nearest to zero. Only rnsfp proves its values."
)

var (
	eigenJob  = denseJob{routine: peer.EigenSym, orders: []int{10, 30, 200}, block: 100, widens: true, build: randomEigenTask, note: eigenNote}
	eigenJobs = []denseJob{
		eigenJob,
		{
			routine: peer.EigenSym, variant: "clustered", orders: []int{30, 200}, block: 100, widens: true, build: clusteredEigenTask,
			note: "clustered: eigenvalues in groups of 8, whose members differ by 2^(-p/4), 2^(-p/2), 2^(-3p/4) or only by rounding.",
		},
		{
			routine: peer.EigenSym, variant: "hilbert", orders: []int{10, 30, hilbertOrder}, largest: largestHilbert, widens: true, note: eigenNote,
			build: func(rng *rand.Rand, prec uint, n int) (*task, error) {
				return eigenTask(rng, prec, hilbert(prec, n), n, hilbertBitsPerRow*n)
			},
		},
	}
	svdJob = denseJob{
		routine: peer.EigenSym, op: peer.SVD, orders: []int{200}, widens: true, build: svdTask,
		note: "svd: no peer has one. eigensym is rnsfp on a random symmetric matrix of the same order.",
	}
)

func eigenCases(c timing.Config) ([]timing.Case, error) {
	if !canWiden(peer.EigenSym) {
		return nil, timing.Unavailable("the eigenvalues are checked by MPFR, which this build lacks")
	}
	cases, err := denseCases(c, eigenJobs)
	if err != nil {
		return nil, err
	}
	general, err := generalCases(c)
	if cases = append(cases, general...); err != nil || c.WithoutRNSFP {
		return cases, err
	}
	c.References, c.Outside = nil, nil
	svd, err := denseCases(usuallyAt(c, paperPrecision, 1024), []denseJob{svdJob})
	return append(cases, svd...), err
}

func randomEigenTask(rng *rand.Rand, prec uint, n int) (*task, error) {
	return eigenTask(rng, prec, mirrored(randomFloats(rng, n*n, prec, usualSpread), n), n, guardBits)
}

func clusteredEigenTask(rng *rand.Rand, prec uint, n int) (*task, error) {
	centres, values := randomFloats(rng, n/clusterSize+1, prec, 2), randomFloats(rng, n, prec, 0)
	for i, x := range values {
		cluster := i / clusterSize
		x.Add(x.SetMantExp(x, -int(prec)*(1+cluster%4)/4), centres[cluster])
	}
	a, err := withSpectrum(rng, prec, values, true)
	if err != nil {
		return nil, err
	}
	return eigenTask(rng, prec, a, n, guardBits)
}

// eigenTask returns the task for a symmetric matrix whose least eigenvalue is at
// most depth bits below its largest.
func eigenTask(rng *rand.Rand, prec uint, a []*big.Float, n, depth int) (*task, error) {
	t, x := &task{job: squareJob(peer.EigenSym, prec, a, n)}, probe(rng, n)
	values, err := widened(t.job, depth+stableLoss(n))
	if err != nil {
		return nil, err
	}
	t.job.Cols = n
	t.expectSpectrum(values)
	t.equations = func(result func(int) *big.Float, ours bool) []equation {
		v := resultMatrix(result, n, n).stored(n)
		all := []equation{{"AV = VΛ", apply(prec, x, operandMatrix(a, n), v), apply(prec, x, v, diagonal(result)), stableLoss(n)}}
		if ours { // a solver for general matrices does not orthogonalise
			all = append(all, orthonormal(prec, "V", v, x, stableLoss(n)))
		}
		return all
	}
	t.ours = denseLoop(func(a *rnsfp.Matrix) (func(int) *big.Float, error) {
		values, vectors, err := linalg.EigenSym(a)
		return joined(vectorResults(values), n, matrixResults(vectors)), err
	})
	return t, nil
}

// expectSpectrum expects the values as the first results. A peer need only find
// them to a few ulps of the largest.
func (t *task) expectSpectrum(values []*big.Float) {
	t.expected, t.tolerance = entrywise(t.job.Prec, values, stableLoss(len(values))), eigenTolerance
	t.least = new(slices.MinFunc(t.expected.values, func(x, y exactValue) int {
		return new(big.Float).Abs(x.value).Cmp(new(big.Float).Abs(y.value))
	}))
}

// svdTask has the singular values, U and V as its results. It expects the square
// roots of the eigenvalues of aᵀa.
func svdTask(rng *rand.Rand, prec uint, n int) (*task, error) {
	a, x := randomFloats(rng, n*n, prec, usualSpread), probe(rng, n)
	lostBits := 2*guardBits + stableLoss(n)
	gram, err := widened(peer.Job{Routine: peer.MatMul, Prec: prec, X: transposed(a, n), Y: a, Rows: n, Inner: n, Cols: n}, lostBits)
	if err != nil {
		return nil, err
	}
	values, err := widened(squareJob(peer.EigenSym, prec, gram, n), lostBits)
	if err != nil {
		return nil, err
	}
	for _, square := range values {
		square.Sqrt(square)
	}
	slices.Reverse(values)
	symmetric, err := randomEigenTask(rng, prec, n)
	if err != nil {
		return nil, err
	}
	symmetric.units = float64(n) * float64(n) * float64(n)
	t := &task{job: squareJob(peer.EigenSym, prec, a, n), controls: []control{{"eigensym", symmetric}}}
	t.expectSpectrum(values)
	ax := apply(prec, x, operandMatrix(a, n))
	t.equations = func(result func(int) *big.Float, _ bool) []equation {
		u, v := resultMatrix(result, n, n).stored(n), resultMatrix(result, n+n*n, n).stored(n)
		return []equation{
			{"UΣVᵀ = A", apply(prec, x, u, diagonal(result), v.transposed()), ax, stableLoss(n)},
			orthonormal(prec, "U", u, x, stableLoss(n)), orthonormal(prec, "V", v, x, stableLoss(n)),
		}
	}
	t.ours = denseLoop(func(a *rnsfp.Matrix) (func(int) *big.Float, error) {
		u, s, v, err := linalg.SVD(a)
		return joined(vectorResults(s), n, joined(matrixResults(u), n*n, matrixResults(v))), err
	})
	return t, nil
}
