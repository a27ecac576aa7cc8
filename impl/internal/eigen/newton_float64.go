package eigen

import (
	"math"
	"math/bits"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// This file takes the first step of Newton's method in float64 too. At so low a precision, a step on
// residues would spend nearly all its time on roundings and conversions.
// The residual gets its extra bits from slices whose products are exact (Ozaki, Ogita, Oishi and
// Rump, "Error-free transformations of matrix multiplication by using fast routines of matrix
// multiplication and its applications", 2012). As in float64.go, nothing may be fused.

// pairs are numbers as sums of two float64s.
type pairs struct{ high, low []float64 }

// newPairs returns the leading 106 bits of each element of m, laid out as a square. m has pairPrec bits.
func newPairs(m *block.Matrix) pairs {
	shape := square{m.Order(), m.Parts()}
	p := pairs{memory.Make[float64](shape.n * shape.width()), memory.Make[float64](shape.n * shape.width())}
	for k := range shape.parts {
		m.Part(k).Export(func(index int, x *core.Binary) {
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
			at := index/shape.n*shape.width() + k*shape.n + index%shape.n
			p.high[at] = float64(mantissa[1]>>11) * unit
			p.low[at] = float64(mantissa[1]<<53>>11|mantissa[0]>>22) * unit * 0x1p-53
		})
	}
	return p
}

// A sliced array is first + second + third, with rest = second + third. For b bits in a slice, first
// is a multiple of 2^-b and second one of 2^-2b. The rows and columns that are multiplied have
// norms of at most 1, so Σ first·first is exact, and so is Σ (first·second + second·first).
type sliced struct{ whole, first, second, third, rest []float64 }

// slice cuts high + low for sums of n terms. low may be nil.
func slice(high, low []float64, n int) sliced {
	steps := math.Ldexp(1, int(51-bounds.CeilLog2(n)/2)/2)
	array := func() []float64 { return memory.Make[float64](len(high)) }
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

// A float64Step is proof.improve in float64.
type float64Step struct {
	square
	level  kernel.Level
	a      sliced // as a factor
	d, x   sliced
	shifts []float64 // the Rayleigh quotients, less d
	work   []float64 // R, and then E·X
}

// improveFloat64 takes a step from the pairs d and x. It sets rows to the new vectors, and returns
// the new values and an estimate of the radius.
func improveFloat64(rows *block.Matrix, a pairs, d, x []float64) (values *core.Vector, radius int64) {
	c, n := rows.Context(), len(d)
	s := float64Step{square: square{n, rows.Parts()}, level: c.Level(), shifts: make([]float64, n), work: memory.Make[float64](len(x))}
	s.a, s.d, s.x = slice(s.asFactor(a.high), s.asFactor(a.low), s.width()), slice(d, nil, s.width()), slice(x, nil, s.width())
	s.shareRows(c, s.residual)

	adjoint, factor, sizes := s.asFactor(s.adjoint(x)), s.asFactor(x), make([]float64, n)
	s.shareRows(c, func(from, to int) { s.correct(adjoint, factor, sizes, from, to) })

	sum := func(high, low []float64) *core.Matrix {
		z := c.NewMatrix(n, len(high)/n).SetFloat64s(high)
		return z.Add(z, c.NewMatrix(z.Dims()).SetFloat64s(low))
	}
	all := sum(x, s.work)
	for k := range s.parts {
		rows.Part(k).Copy(all.Slice(0, n, k*n, (k+1)*n))
	}
	_, size := math.Frexp(max(slices.Max(sizes), 0x1p-44))
	return sum(d, s.shifts).Col(0), float64Radius + int64(size)
}

// shareRows runs do on ranges of the rows, each long enough for the product's kernel.
func (s *float64Step) shareRows(c *core.Context, do func(from, to int)) {
	const least = 16
	c.ShareRange(core.CeilDiv(s.n, least), least*float64(s.width()*s.width()), func(_ *core.Workspace, from, to int) {
		do(from*least, min(to*least, s.n))
	})
}

// rows returns a range of the rows of m.
func (s *float64Step) rows(m []float64, from, to int) kernel.Block {
	w := s.width()
	return kernel.Block{Data: m[from*w : to*w], Rows: to - from, Cols: w, Stride: w}
}

// residual sets rows of R = diag(d)·X − X·A, and their shifts.
func (s *float64Step) residual(from, to int) {
	w := s.width()
	sum, r, diagonal := s.rows(make([]float64, (to-from)*w), 0, to-from), s.rows(s.work, from, to), s.d.times(s.x)
	for level, products := range s.x.times(s.a) {
		clear(sum.Data)
		for k, p := range products {
			s.level.SubProduct(sum, s.rows(p.x, from, to), s.rows(p.y, 0, w))
			for i, q := from, diagonal[level][k]; i < to; i++ {
				addScaled(sum.Row(i-from), q.x[i], q.y[i*w:])
			}
		}
		addScaled(r.Data, 1, sum.Data)
	}
	for i := from; i < to; i++ {
		s.shifts[i] = -dot(r.Row(i-from), s.x.whole[i*w:])
	}
}

// correct replaces rows of R by those of E·X, and sets the norm of each row of E. It is given Xᴴ
// and X as factors.
func (s *float64Step) correct(adjoint, x, sizes []float64, from, to int) {
	w, d, r := s.width(), s.d.whole, s.rows(s.work, from, to)
	minusE := s.rows(make([]float64, (to-from)*w), 0, to-from)
	s.level.SubProduct(minusE, r, s.rows(adjoint, 0, w))
	for i := from; i < to; i++ {
		row, excess := minusE.Row(i-from), -1.0
		for part := range slices.Chunk(row, s.n) {
			for j := range part {
				part[j] /= (d[j] - d[i]) + (s.shifts[j] - s.shifts[i])
			}
		}
		for _, products := range s.x.times(s.x) {
			for _, p := range products {
				excess += dot(p.x[i*w:][:w], p.y[i*w:])
			}
		}
		s.row(minusE.Data, i-from, 0).set(i, complex(excess/2, 0))
		sizes[i] = math.Sqrt(dot(row, row))
	}
	clear(r.Data)
	s.level.SubProduct(r, minusE, s.rows(x, 0, w))
	for k, entry := range r.Data {
		r.Data[k] = onGrid(entry, 0x1p100)
	}
}
