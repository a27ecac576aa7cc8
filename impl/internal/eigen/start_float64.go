package eigen

import (
	"math"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// This file is the start in float64. Every product is converted to float64 before it is added.
// That forbids fused operations, so the start, and with it every result, is the same on every
// processor. A library's routines make no such promise.

const (
	// pairPrec is a precision that holds the sum of two float64s.
	pairPrec = 128
	// float64Radius is about the error of a value in float64.
	float64Radius = -50
	// float64Gap is the least gap at which Newton's method starts well from float64.
	float64Gap = -36
)

// startFloat64 starts in float64. It finds the vectors only if the values are well apart.
func (s *solver) startFloat64() {
	c, n := s.context(pairPrec), s.order()
	a := newPairs(s.in(c).Re())
	r := reduceFloat64(c, slices.Clone(a.high), n)
	d := r.eigenvalues()
	s.d, s.radius = c.NewMatrix(n, 1).SetFloat64s(d).Col(0), float64Radius
	if s.goal = s.goalFor(s.d, s.radius); leastGap(s.d) >= float64Gap {
		values, rows, radius := improveFloat64(c, a, d, r.vectors(c, d))
		s.d, s.x, s.radius = values, block.Real(rows), radius
	}
}

// A float64Reduction is a matrix as Q·T·Qᵀ in float64, where Q is the product of the reflections
// I − vvᵀ. Row j of reflectors holds its v from column j+1 on.
type float64Reduction struct {
	tridiagonal[double, *double]
	reflectors []float64
}

// reduceFloat64 reduces a symmetric matrix of order n, given row by row, which it overwrites.
func reduceFloat64(c *core.Context, a []float64, n int) *float64Reduction {
	r := &float64Reduction{reflectors: a}
	r.diag, r.off, r.one, r.bits, r.poll = make([]double, n), make([]double, n-1), new(double(1)), 56, c.Poll
	scratch := make([]float64, n)
	for j := range n - 1 {
		c.Poll()
		v := a[j*n+j+1 : (j+1)*n]
		length := math.Copysign(math.Sqrt(dot(v, v)), v[0])
		if math.Abs(length) < 0x1p-60 {
			clear(v)
			continue
		}
		r.off[j] = double(-length)
		v[0] += length
		scale(v, 1/math.Sqrt(length*v[0]))

		// The rest, of which the upper triangle is kept, loses vwᵀ + wvᵀ.
		w := scratch[:len(v)]
		clear(w)
		row := func(i int) []float64 { return a[(j+1+i)*(n+1) : (j+2+i)*n] }
		for i := range v {
			w[i] += dot(row(i), v[i:])
			addScaled(w[i+1:], v[i], row(i)[1:])
		}
		addScaled(w, -dot(v, w)/2, v)
		for i := range v {
			z, x, y := row(i), v[i:], w[i:]
			for k := range z {
				z[k] -= float64(x[0]*y[k]) + float64(y[0]*x[k])
			}
		}
	}
	for j := range n {
		r.diag[j] = double(a[j*(n+1)])
	}
	return r
}

// eigenvalues returns the values, ascending.
func (r *float64Reduction) eigenvalues() (d []float64) {
	for _, value := range r.values() {
		d = append(d, float64(*value))
	}
	return d
}

// vectors returns a unit eigenvector for each value, row by row. c gives the threads.
func (r *float64Reduction) vectors(c *core.Context, values []float64) []float64 {
	const together = 8 // vectors that take a reflection while it is in the cache
	n := len(values)
	x := memory.Make[float64](n * n)
	c.ShareRange(n, 2*float64(n*n), func(_ *core.Workspace, from, to int) {
		w := r.newTwister()
		for first := from; first < to; first += together {
			rows := x[first*n : min(first+together, to)*n]
			for i := 0; i < len(rows); i += n {
				z := rows[i : i+n]
				for k, entry := range w.vector((*double)(&values[first+i/n])) {
					z[k] = float64(entry)
				}
				scale(z, 1/math.Sqrt(dot(z, z)))
			}
			for j := n - 2; j >= 0; j-- {
				v := r.reflectors[j*n+j+1 : (j+1)*n]
				for i := 0; i < len(rows); i += n {
					z := rows[i+j+1 : i+n]
					addScaled(z, -dot(z, v), v)
				}
			}
			for k, entry := range rows {
				rows[k] = onGrid(entry, 0x1p56) // so that rows are narrow
			}
		}
	})
	return x
}

// onGrid returns the multiple of 1/steps that is nearest to x. steps is a power of two.
func onGrid(x, steps float64) float64 { return float64(math.RoundToEven(x*steps) / steps) }

// dot returns Σ x[i]·y[i], in four sums that do not wait for each other.
func dot(x, y []float64) float64 {
	var s0, s1, s2, s3 float64
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		s0 += float64(x[0] * y[0])
		s1 += float64(x[1] * y[1])
		s2 += float64(x[2] * y[2])
		s3 += float64(x[3] * y[3])
	}
	for i, v := range x {
		s0 += float64(v * y[i])
	}
	return (s0 + s1) + (s2 + s3)
}

// addScaled adds c·x to z.
func addScaled(z []float64, c float64, x []float64) {
	for i, v := range x[:len(z)] {
		z[i] += float64(c * v)
	}
}

// scale multiplies z by c.
func scale(z []float64, c float64) {
	for i, v := range z {
		z[i] = float64(c * v)
	}
}
