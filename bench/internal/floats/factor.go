package floats

import (
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/peer"
)

// Factor times the factorisations of package linalg, which prove nothing.
var Factor = timing.Suite{
	Name: "factor", Summary: "LU, Cholesky, QR and triangular solves",
	Cases: func(c timing.Config) ([]timing.Case, error) { return denseCases(c, factorJobs) },
}

const residualNote = "Errors are residuals: both sides of the factors' equations are applied to a random vector, " +
	"and compared in ulps of the largest entry."

var (
	luJob      = denseJob{routine: peer.LU, orders: []int{10, 30, 100, 400}, cubes: 1.0 / 3, build: luTask, note: residualNote}
	factorJobs = []denseJob{
		luJob,
		{routine: peer.Cholesky, orders: []int{10, 30, 100, 400}, cubes: 1.0 / 6, build: choleskyTask, note: residualNote},
		{
			routine: peer.QR, orders: []int{10, 30, 100}, cubes: 4.0 / 3, build: qrTask,
			note: "qr: Q is formed. FLINT orthogonalises by Gram-Schmidt, which does less work than reflections and loses more orthogonality.",
		},
		{routine: peer.SolveLower, orders: []int{10, 30, 200}, cubes: 1.0 / 2, build: triangularTask, note: "triangular solve: as many columns as rows."},
	}
)

// probe returns the vector that both sides of an equation are applied to.
func probe(rng *rand.Rand, n int) []*big.Float { return randomFloats(rng, n, 53, 0) }

// denseLoop loads a square job for work that returns new results.
func denseLoop(work func(a *rnsfp.Matrix) (result func(int) *big.Float, err error)) func(*rnsfp.Context, peer.Job) ourLoop {
	return func(ctx *rnsfp.Context, job peer.Job) ourLoop {
		a := loadMatrix(ctx, job.Rows, job.Rows, job.X)
		var latest func(int) *big.Float
		var err error
		return ourLoop{pass: func() { latest, err = work(a) }, result: func(i int) *big.Float { return latest(i) }, err: &err}
	}
}

// reusingLoop loads a square job for work that writes so many results of that shape to the same
// storage in each pass, as the peers do.
func reusingLoop(count int, work func(a *rnsfp.Matrix, results []*rnsfp.Matrix) error) func(*rnsfp.Context, peer.Job) ourLoop {
	return func(ctx *rnsfp.Context, job peer.Job) ourLoop {
		n := job.Rows
		a, results := loadMatrix(ctx, n, n, job.X), make([]*rnsfp.Matrix, count)
		for k := range results {
			results[k] = ctx.NewMatrix(n, n)
		}
		var err error
		result := func(k int) *big.Float { return results[k/(n*n)].At(k/n%n, k%n).BigFloat() }
		return ourLoop{pass: func() { err = work(a, results) }, result: result, err: &err}
	}
}

// joined reads count results from first, and those after them from rest.
func joined(first func(int) *big.Float, count int, rest func(int) *big.Float) func(int) *big.Float {
	return func(i int) *big.Float {
		if i < count {
			return first(i)
		}
		return rest(i - count)
	}
}

func luTask(rng *rand.Rand, prec uint, n int) (*task, error) {
	a, x := randomFloats(rng, n*n, prec, usualSpread), probe(rng, n)
	ax := apply(prec, x, operandMatrix(a, n))
	t := &task{job: squareJob(peer.LU, prec, a, n)}
	t.equations = func(result func(int) *big.Float, _ bool) []equation {
		packed, one := resultMatrix(result, 0, n), big.NewFloat(1)
		unitLower := func(i, j int) *big.Float {
			if i == j {
				return one
			}
			return packed.lower()(i, j)
		}
		// A row that the permutation leaves out stays zero, and fails.
		unpermuted := slices.Repeat([]*big.Float{new(big.Float)}, n)
		for i, y := range apply(prec, x, unitLower, packed.upper()) {
			if row, _ := result(n*n + i).Int64(); 0 <= row && row < int64(n) {
				unpermuted[row] = y
			}
		}
		return []equation{{"PᵀLU = A", unpermuted, ax, stableLoss(n)}}
	}
	t.ours = func(ctx *rnsfp.Context, job peer.Job) ourLoop {
		a := loadMatrix(ctx, n, n, job.X)
		var f linalg.PLU
		var l, u *rnsfp.Matrix // unpacked when a result is first read, since the peers leave their factors packed too
		var err error
		packed := func(k int) *big.Float {
			if l == nil {
				l, u = f.L(), f.U()
			}
			if k/n > k%n {
				return l.At(k/n, k%n).BigFloat()
			}
			return u.At(k/n, k%n).BigFloat()
		}
		row := func(i int) *big.Float { return big.NewFloat(float64(f.RowPivots()[i])) }
		return ourLoop{pass: func() { l, u, err = nil, nil, f.Factorize(a) }, result: joined(packed, n*n, row), err: &err}
	}
	return t, nil
}

// choleskyTask factors the Gram matrix of n random vectors of length 2n.
func choleskyTask(rng *rand.Rand, prec uint, n int) (*task, error) {
	ctx, err := rnsfp.NewContext(prec)
	if err != nil {
		return nil, err
	}
	b := loadMatrix(ctx, 2*n, n, randomFloats(rng, 2*n*n, prec, usualSpread))
	a, x := ctx.NewMatrix(n, n).Mul(b.T(), b).BigFloats(nil), probe(rng, n)
	ax := apply(prec, x, operandMatrix(a, n))
	t := &task{job: squareJob(peer.Cholesky, prec, a, n)}
	t.equations = func(result func(int) *big.Float, _ bool) []equation {
		l := resultMatrix(result, 0, n).lower().stored(n)
		return []equation{{"LLᵀ = A", apply(prec, x, l, l.transposed()), ax, stableLoss(n)}}
	}
	t.ours = reusingLoop(1, func(a *rnsfp.Matrix, z []*rnsfp.Matrix) error { return linalg.CholeskyTo(z[0], a) })
	return t, nil
}

// orthonormal returns the equation of a matrix q with orthonormal columns.
func orthonormal(prec uint, name string, q matrix, x []*big.Float, lostBits int) equation {
	return equation{name + "ᵀ" + name + " = I", apply(prec, x, q.transposed(), q), x, lostBits}
}

func qrTask(rng *rand.Rand, prec uint, n int) (*task, error) {
	// gramSchmidtLoss allows a peer's orthogonality to suffer from the condition number.
	const gramSchmidtLoss = 24
	a, x := randomFloats(rng, n*n, prec, usualSpread), probe(rng, n)
	ax := apply(prec, x, operandMatrix(a, n))
	t := &task{job: squareJob(peer.QR, prec, a, n)}
	t.equations = func(result func(int) *big.Float, ours bool) []equation {
		q, r, lostBits := resultMatrix(result, 0, n).stored(n), resultMatrix(result, n*n, n).upper(), stableLoss(n)
		if !ours {
			lostBits += gramSchmidtLoss
		}
		return []equation{{"QR = A", apply(prec, x, q, r), ax, stableLoss(n)}, orthonormal(prec, "Q", q, x, lostBits)}
	}
	t.ours = reusingLoop(2, func(a *rnsfp.Matrix, z []*rnsfp.Matrix) error { return linalg.QRTo(z[0], z[1], a) })
	return t, nil
}

// triangularTask gives the diagonal about the length of a row, as in a Cholesky
// factor. Otherwise a random triangle's condition would grow as 2ⁿ.
func triangularTask(rng *rand.Rand, prec uint, n int) (*task, error) {
	l, b, x := randomFloats(rng, n*n, prec, usualSpread), randomFloats(rng, n*n, prec, usualSpread), probe(rng, n)
	for i := range n {
		d := l[i*n+i]
		d.SetMantExp(d, usualSpread+bits.Len(uint(n))/2-d.MantExp(nil))
	}
	bx := apply(prec, x, operandMatrix(b, n))
	t := &task{job: peer.Job{Routine: peer.SolveLower, Prec: prec, X: l, Y: b, Rows: n, Cols: n}}
	t.equations = func(result func(int) *big.Float, _ bool) []equation {
		return []equation{{"LX = B", apply(prec, x, operandMatrix(l, n).lower(), resultMatrix(result, 0, n)), bx, stableLoss(n)}}
	}
	t.ours = func(ctx *rnsfp.Context, job peer.Job) ourLoop {
		b := loadMatrix(ctx, n, n, b)
		return reusingLoop(1, func(l *rnsfp.Matrix, z []*rnsfp.Matrix) error { return linalg.SolveLowerTo(z[0], l, b) })(ctx, job)
	}
	return t, nil
}
