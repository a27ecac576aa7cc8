package eigen

import (
	"math/rand/v2"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
)

// This file is the start at a working precision. Its cost does not depend on how the values
// cluster, or on how the clusters nest: the n³ work is dot products and matrix products, and
// only n² operations are on single numbers.

// startWorking starts at a working precision, higher than before. It raises that until the values
// are far enough apart for Newton's method, or are as accurate as the goal. Small clusters need
// neither (clusters.go). It reports false at the limit of the precision.
func (s *solver) startWorking() bool {
	n := s.order()
	lost := splitBits(n) + roundingBits(n)
	for s.startPrec < core.MaxWorkingPrec {
		g := s.plan()
		aim := min(g.error, g.radius)
		first := s.radiusBeforeSteps(aim)
		c, byClusters := s.context(nextStartPrecision(s.startPrec, lost-first)), first > aim
		r := reduce(s.in(c))
		s.startPrec, s.radius = c.Bits(), r.split()+roundingBits(n)
		s.d = r.eigenvalues()
		s.goal = s.goalFor(s.d, s.radius)

		gap := leastGap(s.d)
		accurate, apart := s.radius <= s.goal.radiusFor(gap), gap >= s.radius+16
		if !accurate && !apart && !byClusters {
			continue
		}
		// A step makes the rows orthonormal. Without one, that is done here.
		stepFollows := byClusters || apart && s.radius > s.plan().radiusFor(gap)
		if s.x = r.vectors(s.d); !stepFollows && s.purpose != noVectors && s.radius-gap > s.maxDefect() {
			list, _ := clustersOf(s.d, s.radius-s.maxDefect())
			orthonormaliseClusters(s.x, list)
		}
		return true
	}
	return false
}

// A reduction is a matrix, transposed, as Q·P·T·Pᴴ·Qᴴ with a real tridiagonal T. Q is the product of
// the reflections I − vvᴴ, and P is a diagonal of phases, which are 1 for a real matrix. The
// eigenvectors of the transpose, in columns, are the rows that the solver wants.
type reduction struct {
	tridiagonal[core.Float, *core.Float]
	reflectors *block.Matrix // each v, transposed into a row
	phases     *block.Matrix // one row
}

// reflectionsPerPanel is how many reflections are applied to the rest of the matrix in one product.
const reflectionsPerPanel = 16

// reduce reduces a Hermitian matrix by panels, as in Dongarra, Sorensen and Hammarling, "Block
// reduction of matrices to condensed forms for eigenvalue computations" (1989).
func reduce(hermitian *block.Matrix) *reduction {
	c, n := hermitian.Context(), hermitian.Order()
	r := &reduction{reflectors: hermitian.Like(c, n-1, n), phases: hermitian.Like(c, 1, n)}
	r.diag, r.off, r.one, r.bits, r.poll = make([]core.Float, n), make([]core.Float, n-1), c.NewFloat().SetInt64(1), c.Bits(), c.Poll
	r.phases.Re().Row(0).Copy(ones(c, n))

	// The reflections of the current panel are not yet applied to a: it still has to lose left·rightᴴ.
	// Each reflection adds the columns v and w to left, and w and v to right.
	a, width := hermitian.T().Converted(c), 2*min(reflectionsPerPanel, n)
	left, right := a.Like(c, n, width), a.Like(c, n, width)
	column, weights, x, y := a.Like(c, n, 1), a.Like(c, width, 1), c.NewFloat(), c.NewFloat()
	for j, k := 0, 0; j < n; j++ {
		if k == width {
			rest := a.Slice(j, n, j, n)
			rest.SubMul(rest, left.Slice(j, n, 0, k), right.Slice(j, n, 0, k).H())
			k = 0
		}
		own := a.Slice(j, n, j, j+1)
		own.SubMul(own, left.Slice(j, n, 0, k), right.Slice(j, j+1, 0, k).H())
		if r.diag[j].SetEntry(own.Re(), 0, 0); j == n-1 {
			break
		}
		v := r.reflectors.Slice(j, j+1, j+1, n).T()
		if !r.reflect(v, own.Slice(1, n-j, 0, 1), j) {
			continue
		}
		// w is A·v, less half of its part along v.
		w, t := column.Slice(j+1, n, 0, 1), weights.Slice(0, k, 0, 1)
		w.Mul(a.Slice(j+1, n, j+1, n), v)
		w.SubMul(w, left.Slice(j+1, n, 0, k), t.Mul(right.Slice(j+1, n, 0, k).H(), v))
		x.Neg(x.Mul2Exp(realDot(x, y, v.T(), w.T(), 0), -1))
		for part := range w.Parts() {
			w.Part(part).AddScaled(w.Part(part), x, v.Part(part))
		}
		for _, pair := range [][2]*block.Matrix{{v, w}, {w, v}} {
			left.Slice(j+1, n, k, k+1).Copy(pair[0])
			right.Slice(j+1, n, k, k+1).Copy(pair[1])
			k++
		}
	}
	return r
}

// reflect sets v so that I − vvᴴ takes x, the part of column j below the diagonal, to a multiple of
// the first unit vector. It sets the element of T and the phase that result, and changes x. If x is
// no more than rounding errors, it leaves v zero and reports false.
func (r *reduction) reflect(v, x *block.Matrix, j int) bool {
	c, length := x.Context(), &r.off[j]
	t := c.NewFloat()
	if realDot(length, t, x.T(), x.T(), 0); r.top(length) < 2*(4-r.bits) {
		length.SetInt64(0)
		return false
	}
	first := x.Row(0)
	size, phase := polarForm(first)
	if length.Round(length.Sqrt(length)); size.Signbit() {
		length.Neg(length)
	}
	size.Add(size, length)
	t.Quo(r.one, t.Sqrt(t.Mul(size, length)))
	for k := range x.Parts() {
		first.Part(k).Scale(size, phase.Part(k))
		v.Part(k).Scale(t, x.Part(k))
	}
	r.phases.Col(j+1).Mul(r.phases.Col(j), phase)
	length.Neg(length)
	return true
}

// polarForm returns the one element of x as size·phase. The phase has modulus 1 and a real part
// that is not negative, so it is 1 for a real number.
func polarForm(x *block.Matrix) (size *core.Float, phase *block.Matrix) {
	c := x.Context()
	size, phase = x.Re().At(0, 0), x.Identity(c, 1)
	if x.Parts() == 1 || x.Part(1).Cell(0, 0).IsZero() {
		return size, phase
	}
	negative, t := size.Signbit(), c.NewFloat()
	if size.Round(size.Sqrt(realDot(size, t, x, x, 0))); negative {
		size.Neg(size)
	}
	for k := range x.Parts() {
		phase.Part(k).Set(0, 0, t.Quo(t.SetEntry(x.Part(k), 0, 0), size))
	}
	return size, phase
}

// splitBits is how far above the rounding errors split moves the values of a matrix of order n.
// The gaps then lose at most about three factors of n, and the errors gain one or two.
func splitBits(n int) int64 { return 16 + 5*bounds.CeilLog2(n) }

// split adds small pseudo-random numbers to the diagonal, and returns their bound. That separates even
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
	z := r.phases.Like(c, n, n)
	c.ShareRange(n, float64(n)*scalarCost(c), func(_ *core.Workspace, from, to int) {
		w, own, x := r.newTwister(), c.NewVector(n), c.NewFloat()
		for i := from; i < to; i++ {
			for k := range w.vector(values.At(i)) {
				own.Set(k, &w.z[k])
			}
			own.Scale(x.Quo(r.one, x.Sqrt(x.Dot(own, own))), own)
			for part := range z.Parts() {
				row := own
				if z.Parts() > 1 {
					row = z.Part(part).Row(i).Mul(own, r.phases.Part(part).Row(0))
				}
				for k := range n { // components decay fast, and their low bits would make the rows wide
					z.Part(part).Set(i, k, x.RoundToOddAt(x.SetAt(row, k), -r.bits))
				}
			}
		}
	})
	// With the reflectors as the columns of V, Q is I − VU⁻¹Vᴴ, where U is the unit upper triangle of VᴴV.
	v := r.reflectors.Trimmed(0, c).T()
	w := block.Product(v.H(), z.T())
	factor.SolveUpper(block.Product(v.H(), v), w, factor.Unit)
	return z.SubMul(z, w.T(), v.T())
}

// orthonormalise makes the rows of x orthonormal, by the Cholesky factor of their inner products.
// Two rows mix by about their inner product, which is at most their residuals over their gap,
// so the residuals keep their size. If the rows are dependent it leaves them to fail the proof.
func orthonormalise(x *block.Matrix) {
	if g := block.Product(x, x.H()); factor.Cholesky(g, -8) == g.Rows() {
		factor.SolveLower(g, x, factor.Stored)
	}
}
