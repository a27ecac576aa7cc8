package eigen

import (
	"math"
	"math/bits"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// This file takes the first step of Newton's method in float64 too. A step on residues costs more
// in roundings and conversions than in products, and at this precision they are all of its cost.
// The residual gets its extra bits from slices whose products are exact (Ozaki, Ogita, Oishi and
// Rump, "Error-free transformations of matrix multiplication by using fast routines of matrix
// multiplication and its applications", 2012). As in start_float64.go, nothing may be fused.

// pairs are numbers as sums of two float64s.
type pairs struct{ high, low []float64 }

// newPairs returns the leading 106 bits of each element of m, row by row. m has pairPrec bits.
func newPairs(m *core.Matrix) pairs {
	p := pairs{make([]float64, m.Rows()*m.Cols()), make([]float64, m.Rows()*m.Cols())}
	m.Export(func(n int, x *core.Binary) {
		if x.Form != dyadic.Finite {
			return
		}
		var mantissa [2]uint64
		for i, word := range x.Words {
			mantissa[i*bits.UintSize/64] |= uint64(word) << (i * bits.UintSize % 64)
		}
		unit := math.Ldexp(1, int(x.Exp)+pairPrec-53)
		if x.Neg {
			unit = -unit
		}
		p.high[n] = float64(mantissa[1]>>11) * unit
		p.low[n] = float64(mantissa[1]<<53>>11|mantissa[0]>>22) * unit * 0x1p-53
	})
	return p
}

// A sliced array is first + second + third, with rest = second + third. For b bits in a slice, first
// is a multiple of 2^-b and second one of 2^-2b. The rows and columns that are multiplied have
// norms of at most 1, so Σ first·first is exact, and so is Σ (first·second + second·first).
type sliced struct{ whole, first, second, third, rest []float64 }

// slice cuts high + low for sums of n terms. low may be nil.
func slice(high, low []float64, n int) sliced {
	steps := math.Ldexp(1, int(51-bounds.CeilLog2(n)/2)/2)
	array := func() []float64 { return make([]float64, len(high)) }
	s := sliced{high, array(), array(), array(), array()}
	for k, x := range high {
		s.first[k] = onGrid(x, steps)
		s.second[k] = onGrid(x-s.first[k], steps*steps)
		if s.third[k] = x - s.first[k] - s.second[k]; low != nil {
			s.third[k] += low[k]
		}
		s.rest[k] = s.second[k] + s.third[k]
	}
	return s
}

// A sliceProduct is a slice of each factor.
type sliceProduct struct{ x, y []float64 }

// times lists the products that make up x·y, by level. The sum of each of the first two is exact.
func (x sliced) times(y sliced) [3][]sliceProduct {
	return [3][]sliceProduct{
		{{x.first, y.first}},
		{{x.first, y.second}, {x.second, y.first}},
		{{x.first, y.third}, {x.second, y.rest}, {x.third, y.whole}},
	}
}

// A float64Step is proof.improve in float64. Its matrices are square, row by row.
type float64Step struct {
	level   kernel.Level
	n       int
	a, d, x sliced
	shifts  []float64 // the Rayleigh quotients, less d
	work    []float64 // R, and then the correction
}

// improveFloat64 returns better pairs than d and x, in c, and an estimate of their radius.
func improveFloat64(c *core.Context, a pairs, d, x []float64) (values *core.Vector, rows *core.Matrix, radius int64) {
	n := len(d)
	s := float64Step{c.Level(), n, slice(a.high, a.low, n), slice(d, nil, n), slice(x, nil, n), make([]float64, n), make([]float64, n*n)}
	c.ShareRange(n, float64(n*n), func(_ *core.Workspace, from, to int) { s.residual(from, to) })

	transposed, sizes := make([]float64, n*n), make([]float64, n)
	for k, entry := range x {
		transposed[k%n*n+k/n] = entry
	}
	c.ShareRange(n, float64(n*n), func(_ *core.Workspace, from, to int) { s.correct(transposed, sizes, from, to) })

	sum := func(high, low []float64, cols int) *core.Matrix {
		z := c.NewMatrix(n, cols).SetFloat64s(high)
		return z.Add(z, c.NewMatrix(n, cols).SetFloat64s(low))
	}
	_, size := math.Frexp(max(slices.Max(sizes), 0x1p-44))
	return sum(d, s.shifts, 1).Col(0), sum(x, s.work, n), float64Radius + int64(size)
}

// block returns rows of a matrix with n columns.
func (s *float64Step) block(m []float64, from, to int) kernel.Block {
	return kernel.Block{Data: m[from*s.n : to*s.n], Rows: to - from, Cols: s.n, Stride: s.n}
}

// residual sets rows of R = diag(d)·X − X·A, and their shifts.
func (s *float64Step) residual(from, to int) {
	sum, r, diagonal := s.block(make([]float64, (to-from)*s.n), 0, to-from), s.block(s.work, from, to), s.d.times(s.x)
	for level, products := range s.x.times(s.a) {
		clear(sum.Data)
		for k, p := range products {
			s.level.SubProduct(sum, s.block(p.x, from, to), s.block(p.y, 0, s.n))
			for i, q := from, diagonal[level][k]; i < to; i++ {
				addScaled(sum.Row(i-from), q.x[i], q.y[i*s.n:])
			}
		}
		addScaled(r.Data, 1, sum.Data)
	}
	for i := from; i < to; i++ {
		s.shifts[i] = -dot(r.Row(i-from), s.x.whole[i*s.n:])
	}
}

// correct replaces rows of R by those of E·X, and sets the size of each row of E.
func (s *float64Step) correct(transposed, sizes []float64, from, to int) {
	n, d, r := s.n, s.d.whole, s.block(s.work, from, to)
	minusE := s.block(make([]float64, (to-from)*n), 0, to-from)
	s.level.SubProduct(minusE, r, s.block(transposed, 0, n))
	for i := from; i < to; i++ {
		row, excess := minusE.Row(i-from), -1.0
		for j := range row {
			row[j] /= (d[j] - d[i]) + (s.shifts[j] - s.shifts[i])
		}
		for _, products := range s.x.times(s.x) {
			for _, p := range products {
				excess += dot(p.x[i*n:][:n], p.y[i*n:])
			}
		}
		row[i] = excess / 2
		sizes[i] = math.Sqrt(dot(row, row))
	}
	clear(r.Data)
	s.level.SubProduct(r, minusE, s.block(s.x.whole, 0, n))
	for k, entry := range r.Data {
		r.Data[k] = onGrid(entry, 0x1p100)
	}
}
