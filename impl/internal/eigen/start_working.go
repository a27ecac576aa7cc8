package eigen

import (
	"math/rand/v2"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
	"github.com/rnsbench/rnsbench/impl/internal/gemm"
)

// This file is the start at a working precision. Its cost does not depend on how the values
// cluster, or on how the clusters nest: the n³ work is dot products and matrix products, and
// only n² operations are on single numbers.

// startWorking starts at a working precision, higher than before. It raises that until the values
// are far enough apart for Newton's method, or are as accurate as the goal. It reports false at
// the limit of the precision.
func (s *solver) startWorking() bool {
	n := s.order()
	lost := splitBits(n) + roundingBits(n)
	for s.startPrec < core.MaxWorkingPrec {
		g := s.plan()
		c := s.context(nextStartPrecision(s.startPrec, lost-min(g.error, g.radius)))
		r := reduce(s.in(c).Re())
		s.startPrec, s.radius = c.Bits(), r.split()+roundingBits(n)
		s.d = r.eigenvalues()
		s.goal = s.goalFor(s.d, s.radius)

		gap := leastGap(s.d)
		final := s.radius <= s.goal.radiusFor(gap)
		if final || gap >= s.radius+16 {
			if s.x = r.vectors(s.d); final && s.purpose != noVectors && s.radius-gap > s.maxDefect() {
				orthonormalise(s.x)
			}
			return true
		}
	}
	return false
}

// A reduction is a matrix as Q·T·Qᵀ, where Q is the product of the reflections I − vvᵀ, and each
// v is a row of reflectors.
type reduction struct {
	tridiagonal[core.Float, *core.Float]
	reflectors *core.Matrix
}

// reflectionsPerPanel is how many reflections are applied to the rest of the matrix in one product.
const reflectionsPerPanel = 16

// reduce reduces a symmetric matrix by panels, as in Dongarra, Sorensen and Hammarling, "Block
// reduction of matrices to condensed forms for eigenvalue computations" (1989).
func reduce(symmetric *core.Matrix) *reduction {
	c, n := symmetric.Context(), symmetric.Order()
	r := &reduction{reflectors: c.NewMatrix(n-1, n)}
	r.diag, r.off, r.one, r.bits, r.poll = make([]core.Float, n), make([]core.Float, n-1), c.NewFloat().SetInt64(1), c.Bits(), c.Poll

	// The panel's reflections so far take left·rightᵀ from a. Each adds the columns v, w to the
	// one, and w, v to the other.
	a, width := symmetric.Converted(c), 2*min(reflectionsPerPanel, n)
	left, right := c.NewMatrix(n, width), c.NewMatrix(n, width)
	column, weights, x := c.NewMatrix(n, 1), c.NewMatrix(width, 1), c.NewFloat()
	for j, k := 0, 0; j < n; j++ {
		if k == width {
			rest := a.Slice(j, n, j, n)
			gemm.SubMul(rest, rest, left.Slice(j, n, 0, k), right.Slice(j, n, 0, k).T())
			k = 0
		}
		own := a.Slice(j, j+1, j, n).T()
		gemm.SubMul(own, own, left.Slice(j, n, 0, k), right.Slice(j, j+1, 0, k).T())
		if r.diag[j].SetEntry(own, 0, 0); j == n-1 {
			break
		}
		v := r.reflectors.Slice(j, j+1, j+1, n).T()
		if !r.reflect(v.Col(0), &r.off[j], own.Col(0).Slice(1, n-j)) {
			continue
		}
		w, t := column.Slice(j+1, n, 0, 1), weights.Slice(0, k, 0, 1)
		gemm.Mul(w, a.Slice(j+1, n, j+1, n), v)
		gemm.SubMul(w, w, left.Slice(j+1, n, 0, k), gemm.Mul(t, right.Slice(j+1, n, 0, k).T(), v))
		w.AddScaled(w, x.Neg(x.Mul2Exp(x.Dot(v.Col(0), w.Col(0)), -1)), v)
		for _, pair := range [][2]*core.Matrix{{v, w}, {w, v}} {
			left.Slice(j+1, n, k, k+1).Copy(pair[0])
			right.Slice(j+1, n, k, k+1).Copy(pair[1])
			k++
		}
	}
	return r
}

// reflect sets v so that I − vvᵀ takes x to off times the first unit vector. If x is no more
// than rounding errors it leaves v zero, sets off to zero, and reports false. It changes x.
func (r *reduction) reflect(v *core.Vector, off *core.Float, x *core.Vector) bool {
	if off.Dot(x, x); r.top(off) < 2*(4-r.bits) {
		off.SetInt64(0)
		return false
	}
	first := x.At(0)
	if off.Round(off.Sqrt(off)); first.Signbit() {
		off.Neg(off)
	}
	x.Set(0, first.Add(first, off))
	v.Scale(first.Quo(r.one, first.Sqrt(first.Mul(first, off))), x)
	off.Neg(off)
	return true
}

// splitBits is how far above the rounding errors split moves the values of a matrix of order n.
// The gaps then lose at most about three factors of n, and the errors gain one or two.
func splitBits(n int) int64 { return 16 + 5*bounds.CeilLog2(n) }

// split adds small pseudo-random numbers to the diagonal, and returns their bound. That parts even
// equal values (Minami, "Local fluctuation of the spectrum of a multidimensional Anderson tight
// binding model", 1996), so that vectors found one by one are nearly orthogonal. The seed is the
// precision: an attempt with more bits does not repeat bad luck.
func (r *reduction) split() (radius int64) {
	radius = splitBits(len(r.diag)) - r.bits
	random, x := rand.NewPCG(uint64(r.bits), 0), r.one.Context().NewFloat()
	for i := range r.diag {
		d := &r.diag[i]
		d.Round(d.Add(d, x.Mul2Exp(x.SetUint64(random.Uint64()), radius-64)))
	}
	return radius
}

// eigenvalues returns the values as a vector.
func (r *reduction) eigenvalues() *core.Vector {
	d := r.one.Context().NewVector(len(r.diag))
	for i, value := range r.values() {
		d.Set(i, value)
	}
	return d
}

// vectors returns a unit eigenvector for each value, as the rows of a matrix.
func (r *reduction) vectors(values *core.Vector) *block.Matrix {
	c, n := values.Context(), values.Len()
	z := c.NewMatrix(n, n)
	c.ShareRange(n, float64(n)*scalarCost(c), func(_ *core.Workspace, from, to int) {
		w, x := r.newTwister(), c.NewFloat()
		for i := from; i < to; i++ {
			row := z.Row(i)
			for k := range w.vector(values.At(i)) {
				row.Set(k, &w.z[k])
			}
			row.Scale(x.Quo(r.one, x.Sqrt(x.Dot(row, row))), row)
			for k := range n { // components decay fast, and would make the rows wide
				row.Set(k, x.RoundToOddAt(x.SetAt(row, k), -r.bits))
			}
		}
	})
	// With the reflectors as the rows of V, Q is I − VᵀU⁻¹V, where U is the unit upper triangle of VVᵀ.
	v, x := block.Real(r.reflectors).Trimmed(0, c), block.Real(z)
	w := block.Product(v, x.H())
	factor.SolveUpper(block.Product(v, v.H()), w, factor.Unit)
	return x.SubMul(x, w.H(), v)
}

// orthonormalise makes the rows of x orthonormal, by the Cholesky factor of their inner products.
// Two rows mix by about their inner product, which is at most their residuals over their gap,
// so the residuals keep their size. If the rows are dependent it leaves them to fail the proof.
func orthonormalise(x *block.Matrix) {
	if g := block.Product(x, x.H()); factor.Cholesky(g, -8) == g.Rows() {
		factor.SolveLower(g, x, factor.Stored)
	}
}
