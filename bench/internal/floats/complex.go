package floats

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/clinalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

// Complex times work on complex numbers. An array of them holds the real and the imaginary part of each in turn.
var Complex = timing.Suite{Name: "complex", Summary: "complex products, LU, solves and Hermitian eigenvalues", Cases: complexCases}

const complexNote = "A multiply-add is a complex one. real is rnsfp on real matrices of the same order."

var (
	complexProductJob = denseJob{
		routine: peer.ComplexMatMul, orders: []int{10, 30, 400}, cubes: 1, note: complexNote,
		build: besideReal(complexProductTask, 1, func(rng *rand.Rand, prec uint, n int) (*task, error) {
			return productTask(rng, prec, n, randomFloats(rng, n*n, prec, usualSpread), randomFloats(rng, n*n, prec, usualSpread)), nil
		}),
	}
	complexLUJob = denseJob{routine: peer.ComplexLU, orders: []int{10, 30, 400}, cubes: 1.0 / 3, note: complexNote, build: besideReal(complexLUTask, 1.0/3, luTask)}
	complexJobs  = []denseJob{
		complexProductJob, complexLUJob,
		{
			routine: peer.ComplexSolve, orders: []int{10, 30, 200}, cubes: 1.0 / 3, note: complexNote,
			build: besideReal(complexSolveTask, 1.0/3, func(rng *rand.Rand, prec uint, n int) (*task, error) {
				return solveTask(prec, randomFloats(rng, n*n, prec, usualSpread), randomFloats(rng, n, prec, usualSpread))
			}),
		},
	}
	hermitianJob = denseJob{
		routine: peer.EigenSym, op: peer.EigenHerm, orders: []int{200}, widens: true, build: besideReal(hermitianTask, 1, randomEigenTask),
		note: "eigenherm: with vectors; no peer has a Hermitian solver. Its errors are residuals.",
	}
)

func complexCases(c timing.Config) ([]timing.Case, error) {
	c.Outside = nil // the protocol has no requests for these jobs
	cases, err := denseCases(c, complexJobs)
	if err != nil {
		return nil, err
	}
	arrays, err := complexArrayCases(c)
	if err != nil || c.WithoutRNSFP {
		return append(arrays, cases...), err
	}
	c.References = nil
	hermitian, err := denseCases(usuallyAt(c, paperPrecision, 1024), []denseJob{hermitianJob})
	cases = append(cases, hermitian...)
	for i := range cases {
		cases[i].Bytes *= 3 // two parts, and the real job beside them
	}
	return append(arrays, cases...), err
}

type taskBuilder = func(rng *rand.Rand, prec uint, n int) (*task, error)

// besideReal returns a builder whose task has the same job on real numbers as its control. Both count cubes·n³ units.
func besideReal(build taskBuilder, cubes float64, buildReal taskBuilder) taskBuilder {
	return func(rng *rand.Rand, prec uint, n int) (*task, error) {
		t, err := build(rng, prec, n)
		if err != nil {
			return nil, err
		}
		same, err := buildReal(rng, prec, n)
		if err != nil {
			return nil, err
		}
		t.units = cubes * math.Pow(float64(n), 3)
		same.units, same.least, t.controls = t.units, nil, []control{{peer.RealControl, same}}
		return t, nil
	}
}

// complexArrayCases lists the rows of work on vectors.
func complexArrayCases(c timing.Config) ([]timing.Case, error) {
	all, err := jobFormats(c)
	var cases []timing.Case
	for _, f := range all {
		for _, n := range timing.Choose(c, c.Sizes, []int{100}, []int{1000}) {
			for _, routine := range []peer.Routine{peer.ComplexMul, peer.ComplexQuo, peer.ComplexDot} {
				row := result.Row{Op: routine.String(), Size: n, SizeName: "length", Per: "element"}
				cases = append(cases, newCase(c, f, row, 6*float64(n), func() (*task, error) {
					return complexArrayTask(c.Rand(fmt.Sprint(routine, " ", n)), routine, f.prec, n), nil
				}))
			}
		}
	}
	return cases, err
}

func complexArrayTask(rng *rand.Rand, routine peer.Routine, prec uint, n int) *task {
	x, y := randomFloats(rng, 2*n, prec, usualSpread), randomFloats(rng, 2*n, prec, usualSpread)
	t := &task{job: peer.Job{Routine: routine, Prec: prec, X: x, Y: y}, units: float64(n), expected: expected{prec: prec}}
	for i := 0; i < t.job.Results(); i += 2 {
		switch routine {
		case peer.ComplexDot:
			t.expected.values = exactComplexDot(0, prec, x, y)
		case peer.ComplexMul:
			t.expected.values = append(t.expected.values, exactComplexDot(i, prec, x[i:i+2], y[i:i+2])...)
		default:
			t.expected.values = append(t.expected.values, exactComplexQuo(i, prec, x[i:i+2], y[i:i+2])...)
		}
	}
	t.ours = func(ctx *rnsfp.Context, _ peer.Job) ourLoop {
		x, y, z := loadCMatrix(ctx, n, 1, x).Col(0), loadCMatrix(ctx, n, 1, y).Col(0), ctx.NewCMatrix(n, 1)
		v, sum := z.Col(0), ctx.NewComplex()
		switch routine {
		case peer.ComplexDot:
			return ourLoop{pass: func() { sum.Round(sum.Dot(x, y)) }, result: floatResults(sum.Real(), sum.Imag())}
		case peer.ComplexMul:
			return ourLoop{pass: func() { v.Mul(x, y) }, result: cmatrixResults(z)}
		default:
			return ourLoop{pass: func() { v.Quo(x, y) }, result: cmatrixResults(z)}
		}
	}
	return t
}

// exactComplexDot returns the parts of Σxy as the results index and index+1. A library that
// takes three real products for a complex one errs in each part by ulps of the larger.
func exactComplexDot(index int, prec uint, x, y []*big.Float) []exactValue {
	conjugate, swapped := slices.Clone(y), slices.Clone(y)
	for k := 0; k < len(y); k += 2 {
		conjugate[k+1], swapped[k], swapped[k+1] = new(big.Float).Neg(y[k+1]), y[k+1], y[k]
	}
	re, im := exactValueOf(index, newRequest(arith.Dot, prec, x, conjugate)), exactValueOf(index+1, newRequest(arith.Dot, prec, x, swapped))
	re.slack = max(re.slack, im.slack) + 2
	im.slack = re.slack
	return []exactValue{re, im}
}

// exactComplexQuo is exactComplexDot for the quotient of two numbers.
func exactComplexQuo(index int, prec uint, x, y []*big.Float) []exactValue {
	// The sums are exact at this precision, since the operands' exponents are close.
	wide := func() *big.Float { return new(big.Float).SetPrec(2*prec + 8*usualSpread) }
	product := func(a, b *big.Float) *big.Float { return wide().Mul(a, b) }
	norm := wide().Add(product(y[0], y[0]), product(y[1], y[1]))
	parts := []*big.Float{wide().Add(product(x[0], y[0]), product(x[1], y[1])), wide().Sub(product(x[1], y[0]), product(x[0], y[1]))}
	for _, part := range parts {
		part.Quo(part, norm)
	}
	values := entrywise(prec, parts, 6).values
	values[0].index, values[1].index = index, index+1
	return values
}

// complexProductTask checks one entry in every row and column.
func complexProductTask(rng *rand.Rand, prec uint, n int) (*task, error) {
	a, b := randomFloats(rng, 2*n*n, prec, usualSpread), randomFloats(rng, 2*n*n, prec, usualSpread)
	t := &task{job: peer.Job{Routine: peer.ComplexMatMul, Prec: prec, X: a, Y: b, Rows: n, Inner: n, Cols: n}, expected: expected{prec: prec}}
	for i, j := range rng.Perm(n) {
		column := make([]*big.Float, 0, 2*n)
		for k := range n {
			column = append(column, b[2*(k*n+j):][:2]...)
		}
		t.expected.values = append(t.expected.values, exactComplexDot(2*(i*n+j), prec, a[2*i*n:][:2*n], column)...)
	}
	t.ours = func(ctx *rnsfp.Context, _ peer.Job) ourLoop {
		a, b, z := loadCMatrix(ctx, n, n, a), loadCMatrix(ctx, n, n, b), ctx.NewCMatrix(n, n)
		return ourLoop{pass: func() { z.Mul(a, b) }, result: cmatrixResults(z)}
	}
	return t, nil
}

// embedded returns the real matrix of order 2n that acts on the parts of a vector as a complex
// matrix of order n acts on the vector. part gives the complex matrix's parts, row by row, or nil for zeros.
func embedded(part func(int) *big.Float, n int) matrix {
	entries := make([]*big.Float, 4*n*n)
	for k := range n * n {
		corner, re, im := k/n*4*n+k%n*2, part(2*k), part(2*k+1)
		entries[corner], entries[corner+2*n], entries[corner+2*n+1] = re, im, re
		if im != nil {
			entries[corner+1] = new(big.Float).Neg(im)
		}
	}
	return operandMatrix(entries, 2*n)
}

func partsOf(a []*big.Float) func(int) *big.Float { return func(i int) *big.Float { return a[i] } }

func complexLUTask(rng *rand.Rand, prec uint, n int) (*task, error) {
	a, x := randomFloats(rng, 2*n*n, prec, usualSpread), probe(rng, 2*n)
	ax := apply(prec, x, embedded(partsOf(a), n))
	t := &task{job: squareJob(peer.ComplexLU, prec, a, n)}
	t.equations = func(result func(int) *big.Float, _ bool) []equation {
		packed, one := embedded(result, n), big.NewFloat(1)
		unitLower := func(i, j int) *big.Float {
			switch {
			case i == j:
				return one
			case i/2 > j/2:
				return packed(i, j)
			}
			return nil
		}
		upper := func(i, j int) *big.Float {
			if i/2 > j/2 {
				return nil
			}
			return packed(i, j)
		}
		// A row that the permutation leaves out stays zero, and fails.
		unpermuted := slices.Repeat([]*big.Float{new(big.Float)}, 2*n)
		for i, y := range apply(prec, x, unitLower, upper) {
			if row, _ := result(2*n*n + i/2).Int64(); 0 <= row && row < int64(n) {
				unpermuted[2*int(row)+i%2] = y
			}
		}
		return []equation{{"PᵀLU = A", unpermuted, ax, stableLoss(2 * n)}}
	}
	t.ours = complexLoop(func(a *rnsfp.CMatrix) (func(int) *big.Float, error) {
		rows, l, u, err := clinalg.LU(a)
		return joined(func(k int) *big.Float {
			if k/2/n > k/2%n {
				return cmatrixResults(l)(k)
			}
			return cmatrixResults(u)(k)
		}, 2*n*n, func(i int) *big.Float { return big.NewFloat(float64(rows[i])) }), err
	})
	return t, nil
}

func complexSolveTask(rng *rand.Rand, prec uint, n int) (*task, error) {
	a, b := randomFloats(rng, 2*n*n, prec, usualSpread), randomFloats(rng, 2*n, prec, usualSpread)
	entry, entries := embedded(partsOf(a), n), make([]*big.Float, 4*n*n)
	for k := range entries {
		entries[k] = entry(k/(2*n), k%(2*n))
	}
	x, condition, err := exactSolution(prec, entries, b)
	if err != nil {
		return nil, err
	}
	t := &task{job: peer.Job{Routine: peer.ComplexSolve, Prec: prec, X: a, Y: b, Rows: n, Cols: 1}}
	t.expected = entrywise(prec, x, conditionLoss(2*n, condition))
	t.ours = func(ctx *rnsfp.Context, _ peer.Job) ourLoop {
		a, b, z := loadCMatrix(ctx, n, n, a), loadCMatrix(ctx, n, 1, b), ctx.NewCMatrix(n, 1)
		var err error
		return ourLoop{pass: func() { err = z.Solve(a, b) }, result: cmatrixResults(z), err: &err}
	}
	return t, nil
}

// hermitianTask has the eigenvalues and then the vectors as its results. Orthonormal
// vectors with small residuals put every value within a few ulps of the largest.
func hermitianTask(rng *rand.Rand, prec uint, n int) (*task, error) {
	a, x := randomFloats(rng, 2*n*n, prec, usualSpread), probe(rng, 2*n)
	for i := range n {
		a[2*(i*n+i)+1] = new(big.Float)
		for j := range i {
			a[2*(j*n+i)], a[2*(j*n+i)+1] = a[2*(i*n+j)], new(big.Float).Neg(a[2*(i*n+j)+1])
		}
	}
	t := &task{job: squareJob(peer.EigenSym, prec, a, n)}
	t.equations = func(result func(int) *big.Float, _ bool) []equation {
		v, values := embedded(func(k int) *big.Float { return result(n + k) }, n), diagonal(func(i int) *big.Float { return result(i / 2) })
		return []equation{
			{"AV = VΛ", apply(prec, x, embedded(partsOf(a), n), v), apply(prec, x, v, values), stableLoss(2 * n)},
			orthonormal(prec, "V", v, x, stableLoss(2*n)),
		}
	}
	t.ours = complexLoop(func(a *rnsfp.CMatrix) (func(int) *big.Float, error) {
		values, vectors, err := clinalg.EigenHerm(a)
		return joined(vectorResults(values), n, cmatrixResults(vectors)), err
	})
	return t, nil
}

// complexLoop is denseLoop for a complex matrix.
func complexLoop(work func(a *rnsfp.CMatrix) (result func(int) *big.Float, err error)) func(*rnsfp.Context, peer.Job) ourLoop {
	return func(ctx *rnsfp.Context, job peer.Job) ourLoop {
		a := loadCMatrix(ctx, job.Rows, job.Rows, job.X)
		var latest func(int) *big.Float
		var err error
		return ourLoop{pass: func() { latest, err = work(a) }, result: func(i int) *big.Float { return latest(i) }, err: &err}
	}
}

func loadCMatrix(ctx *rnsfp.Context, rows, cols int, parts []*big.Float) *rnsfp.CMatrix {
	m := ctx.NewCMatrix(rows, cols)
	m.Real().SetBigFloats(strided(parts, 0, 2, rows*cols))
	m.Imag().SetBigFloats(strided(parts, 1, 2, rows*cols))
	return m
}

func cmatrixResults(m *rnsfp.CMatrix) func(int) *big.Float {
	return func(i int) *big.Float {
		if i%2 == 0 {
			return matrixResults(m.Real())(i / 2)
		}
		return matrixResults(m.Imag())(i / 2)
	}
}
