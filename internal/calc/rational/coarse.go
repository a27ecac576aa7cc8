package rational

import (
	"math/bits"
	"math/rand/v2"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// The solvers prove each value to its own last bit, at a cost that grows quickly with its depth below
// the largest. Once the entries are rounded, bits below the last of the norm mean nothing. This file
// has two ways to spare the solvers those bits: a shift for the values alone, and noise with vectors.

// isGraded reports whether an entry of m that is not zero lies below the last bit of the norm.
func (m Dense) isGraded() bool {
	parts := m.stacked()
	rows, cols := parts.Dims()
	x := parts.Context().NewFloat()
	last := parts.NormFrobenius().MantExp(nil) - int(x.Prec())
	for n := range rows * cols {
		if x.SetEntry(parts, n/cols, n%cols).Sign() != 0 && isBelow(x, last) {
			return true
		}
	}
	return false
}

// shiftGuardBits covers the two bits by which a shifted value exceeds the norm, the solver's error of
// two bits, and the roundings of the shift.
const shiftGuardBits = 8

// coarseEigenvalues returns the eigenvalues of a symmetric or Hermitian m, to within the last bit
// of its Frobenius norm. It scales that norm to below 1 and adds 2 to the diagonal, which gives
// all the values the same size.
func (m Dense) coarseEigenvalues() (*rnsfp.Vector, error) {
	ctx, n := m.Real.Context(), rowsOf(m.Real)
	working := ctx.Working(ctx.Prec() + shiftGuardBits)
	top := m.stacked().NormFrobenius().MantExp(nil)
	shifted, x, two := NewDense(working, n, n, m.Complex != nil), working.NewFloat(), working.NewFloat().SetInt64(2)
	for k, part := range shifted.Parts() {
		part.Copy(m.Parts()[k]).Scale(x.Ldexp(two, -top-1), part)
	}
	for i := range n {
		shifted.Real.Set(i, i, x.Add(x.SetEntry(shifted.Real, i, i), two))
	}
	s, err := shifted.Eigen(false)
	if err != nil {
		return nil, err
	}
	for i := range n {
		s.Values.Set(i, x.Ldexp(x.Sub(x.SetAt(s.Values, i), two), top))
	}
	return s.Values, nil
}

// coarseSingularValues is coarseEigenvalues for the singular values, which are the largest
// eigenvalues of [0 mᴴ; m 0]. One that is too small to tell from zero may come out negative.
func (m Dense) coarseSingularValues() (*rnsfp.Vector, error) {
	rows, cols := m.Real.Dims()
	order := rows + cols
	bordered := NewDense(m.Real.Context(), order, order, m.Complex != nil)
	for k, part := range bordered.Parts() {
		part.Slice(cols, order, 0, cols).Copy(m.Parts()[k]) // only the lower triangle is read
	}
	values, err := bordered.coarseEigenvalues()
	if err != nil {
		return nil, err
	}
	return values.Slice(max(rows, cols), order).Reversed(), nil
}

// addNoise adds to m a symmetric pseudo-random matrix whose norm is below the last bit of the
// largest entry. That lifts values far past the depth to about that size. The solvers would
// otherwise resolve them, at a great cost and to no purpose.
func addNoise(m Dense) {
	ctx := m.Real.Context()
	rows, cols := m.Real.Dims()
	noise, x := ctx.NewMatrix(rows, cols), ctx.NewFloat()
	top := m.stacked().NormFrobenius().MantExp(nil) - int(ctx.Prec()) - bits.Len(uint(rows*cols)) - 2
	for n := range rows * cols {
		i, j := n/cols, n%cols
		noise.Set(i, j, x.Ldexp(x.SetUint64(rand.NewPCG(uint64(min(i, j)), uint64(max(i, j))).Uint64()), top-64))
	}
	m.Real.Add(m.Real, noise)
}
