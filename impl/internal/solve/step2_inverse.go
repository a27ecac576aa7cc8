package solve

import (
	"cmp"
	"math"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/solve/roughinv"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// Step 2 finds a way to solve approximately with N, and proves how well it works. This file has
// the inverses, step2_proof.go the bound for factors, and step2_search.go the choice among them.

// An inverse solves approximately with a system's matrix N. It is one of three things: a matrix
// in float64, factors on residues, or an inner iteration. A gain of at least minGain proves that
// N is nonsingular, and that each step of refinement shrinks the error.
type inverse struct {
	rough   *roughinv.Inverse
	factors *factors
	inner   *inverse      // the inverse that the inner iteration uses
	short   *block.Matrix // N rounded to fewer bits, on which the inner iteration runs

	// For the exact product r = Ne, apply(r) is within 2^-gain·‖e‖ of e.
	gain int64
	// ‖N⁻¹‖ < 2^norm and ‖N⁻¹‖·‖N‖ < 2^cond, if the gain is at least minGain.
	norm, cond int64

	// These two only guide the search, and need not be right. Factors at q bits are expected to
	// have a gain of q − loss. Elimination made entries below 1 grow to about 2^growth.
	loss, growth int64
	// indefinite says that Cholesky's method failed at a pivot too far below zero to be a rounding error.
	indefinite bool
}

// minGain is the least gain that counts as a proof.
const minGain = 8

// roughInverse returns the inverse in float64. Its gain is below minGain if float64 is not enough.
func (s *system) roughInverse() *inverse {
	m := s.squareAtLeast(s.scaled.Context())
	rough, ok := roughInverseOf(float64Columns(m, nil), m)
	if !ok {
		return &inverse{loss: rough.Loss}
	}
	_, defect := math.Frexp(rough.Defect)
	_, norm := math.Frexp(rough.Norm * (1 + 0x1p-6)) // ‖N⁻¹‖ ≤ ‖R‖/(1 − defect)
	_, size := math.Frexp(rough.MatrixNorm)
	inv := &inverse{rough: rough, gain: int64(-defect), norm: int64(norm), cond: int64(norm + size)}
	// roughinv measures a complex vector by its largest part, and the modulus may be √2 times that.
	inv.gain -= int64(m.Parts() - 1)
	inv.loss = inv.cond + bounds.CeilLog2(m.Order()) + 3 + roundoffBits // as a rule ‖L‖‖U‖ < 8n‖N‖
	return inv
}

// factoredInverse returns the inverse by elimination at prec bits, or by Cholesky's method if
// the demand says so. Its gain is below minGain if the bits are not enough. known is nil, or an
// inverse of this system that is already proved.
func (s *system) factoredInverse(prec int64, d demand, known *inverse) *inverse {
	c := s.scaled.Context().Working(prec)
	m := s.squareAtLeast(c).Converted(c)
	f, done := decompose(m, d)
	if n := int64(m.Order()); int64(done) < n {
		// Guess that the remaining pivots would go on falling at the same rate.
		return &inverse{
			loss: c.Bits()*n/int64(done+1) + 32, growth: max(bounds.Largest(m), 0),
			indefinite: d.definite && m.Exponent(done, done) > -c.Bits()/2,
		}
	}
	return f.prove(known)
}

// apply sets d to the approximate solution for r.
func (inv *inverse) apply(d, r *block.Matrix) {
	switch {
	case inv.rough != nil:
		scales := bounds.ColumnMaxima(r)
		setFloat64Columns(d, inv.rough.Apply(float64Columns(r, scales)), scales)
	case inv.inner != nil:
		inv.applyNested(d, r)
	default:
		d.Copy(inv.factors.solve(r))
	}
}

// roughInverseOf inverts the square matrix of m's order and kind whose float64Columns are given. For a
// complex one it inverts the embedding, whose norms are at least those of the matrix and its inverse.
func roughInverseOf(columns []float64, m *block.Matrix) (*roughinv.Inverse, bool) {
	n := m.Order()
	if m.Parts() > 1 {
		left := columns
		columns = memory.Make[float64](4 * n * n)[:0]
		columns = append(columns, left...)
		for column := range slices.Chunk(left, 2*n) {
			for _, im := range column[n:] {
				columns = append(columns, -im)
			}
			columns = append(columns, column[:n]...)
		}
	}
	return roughinv.New(columns, m.Parts()*n, m.Context())
}

// float64Columns lists the entries column by column, as accurately as roughinv needs them. The
// imaginary parts of a column follow its real parts. Column j is divided by 2^scales[j], unless scales is nil.
func float64Columns(m *block.Matrix, scales []int64) []float64 {
	list := memory.Make[float64](m.Parts() * m.Rows() * m.Cols())
	fillFloat64Columns(list, m.Rows(), m, scales)
	return list
}

// fillFloat64Columns is float64Columns into a list of zeros, in which each part of a column has height places.
func fillFloat64Columns(list []float64, height int, m *block.Matrix, scales []int64) {
	for k := range m.Parts() {
		m.Part(k).Leadings(func(i, j int, fraction float64, exp int64) {
			if scales != nil {
				exp -= scales[j]
			}
			if exp > roughinv.TinyExp {
				list[(j*m.Parts()+k)*height+i] = fraction * kernel.Pow2(exp, 0)
			}
		})
	}
}

// setFloat64Columns is the reverse of float64Columns. It is exact at 53 bits or more, except that
// it drops entries so far below negligible that they might underflow.
func setFloat64Columns(m *block.Matrix, list []float64, scales []int64) {
	n, none := m.Rows(), make([]int64, m.Rows())
	for j, scale := range scales {
		for k := range m.Parts() {
			m.Part(k).Slice(0, n, j, j+1).T().SetFloat64s(list[:n]).ScaleRow(0, scale, none, 3*negligible)
			list = list[n:]
		}
	}
}

// factors holds PN ≈ LU, or N ≈ LLᴴ.
type factors struct {
	factor.Pivots
	lower, upper *block.Matrix   // views of one matrix; only the named triangle of each is read
	diagonal     factor.Diagonal // of lower
}

// decompose factors m in place. It gives up at a pivot that is no larger than the rounding errors
// or, in Cholesky's method, negative. done is the number of pivots before that one.
func decompose(m *block.Matrix, d demand) (f *factors, done int) {
	const noiseBits = 10
	floor := noiseBits + bounds.CeilLog2(m.Order()) - m.Context().Bits()
	if !d.definite {
		f = &factors{lower: m, upper: m, diagonal: factor.Unit}
		f.Pivots, done = factor.LU(m, floor)
		return f, done
	}
	f = &factors{lower: m, upper: m.H(), diagonal: factor.Stored}
	for i := range m.Order() {
		f.Order = append(f.Order, i)
	}
	if d.fixed {
		return f, factor.FixedCholesky(m, floor, fixedUnit(m))
	}
	return f, factor.Cholesky(m, floor)
}

func (f *factors) context() *core.Context { return f.lower.Context() }

// solve returns the solution for r by the factors, in their context.
func (f *factors) solve(r *block.Matrix) *block.Matrix {
	x := r.Like(f.context(), r.Rows(), r.Cols())
	for i, from := range f.Order {
		x.Row(i).Copy(r.Row(from))
	}
	order := staircase(x)
	x.PermuteColumns(order)
	factor.SolveLower(f.lower, x, f.diagonal)
	factor.SolveUpper(f.upper, x, factor.Stored)
	back := make([]int, len(order))
	for k, j := range order {
		back[j] = k
	}
	x.PermuteColumns(back)
	return x
}

// staircase orders the columns of x by the number of zeros at their tops, which forward substitution
// then skips. For the columns of the identity, that saves a third of the work of the whole solution.
func staircase(x *block.Matrix) []int {
	n, cols := x.Dims()
	zeros, order := make([]int, cols), make([]int, cols)
	for j := range cols {
		for order[j] = j; zeros[j] < n && x.IsZero(zeros[j], j); {
			zeros[j]++
		}
	}
	slices.SortStableFunc(order, func(j, k int) int { return cmp.Compare(zeros[j], zeros[k]) })
	return order
}
