package eigen

import (
	"fmt"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/solve"
)

// A Tolerance says which singular values count as zero, as linalg.Tolerance does.
type Tolerance struct {
	Abs, Rel  *core.Float
	EntryPrec int64
}

func (t Tolerance) hasThreshold() bool {
	return t.Abs != nil && t.Abs.Sign() > 0 || t.Rel != nil && t.Rel.Sign() > 0
}

// nearbySkeleton returns a matrix of lower rank within the rounding errors of a, or nil.
func (t Tolerance) nearbySkeleton(a *core.Matrix) (s *skeleton, rank int, err error) {
	if t.Abs != nil || t.Rel != nil || t.EntryPrec == 0 {
		return nil, Rank(a), nil
	}
	entryPrec := min(t.EntryPrec, a.Context().Bits())
	errors, exact := roundingErrors(a, entryPrec)
	switch {
	case exact:
		return nil, Rank(a), nil
	case clearlyFullRank(a, entryPrec):
		return nil, min(a.Dims()), nil
	case spansTooMuch(a):
		return nil, 0, errTooWide
	}
	if s, rank = findSkeleton(a, errors), Rank(a); s.rank < rank {
		return s, s.rank, nil
	}
	return nil, rank, nil
}

// RankTol returns how many singular values of a finite matrix do not count as zero.
func RankTol(a *core.Matrix, t Tolerance) (int, error) {
	if !t.hasThreshold() {
		_, rank, err := t.nearbySkeleton(a)
		return rank, err
	}
	s := newGram(a, noVectors, a.Context().Bits())
	if s.isZero() {
		return 0, nil
	}
	zeros, err := s.solveAbove(t)
	return s.order() - zeros, err
}

// solveAbove solves, and returns how many of the first values count as zero.
func (s *solver) solveAbove(t Tolerance) (zeros int, err error) {
	if err := s.solve(); err != nil {
		return 0, err
	}
	c, n := s.a.Context(), s.order()
	root := func(i int) *core.Float {
		x := s.d.At(i)
		return c.NewFloat().SetNumber(x.Sqrt(x).Number())
	}
	w := s.d.Context()
	threshold := w.NewFloat()
	if t.Abs != nil && t.Abs.Sign() > 0 {
		abs := t.Abs.Number()
		abs.Exp -= s.scale
		threshold.SetNumber(abs)
	}
	if t.Rel != nil && t.Rel.Sign() > 0 {
		rel := w.NewFloat().SetNumber(t.Rel.Number())
		if rel.Mul(rel, w.NewFloat().SetNumber(root(n-1).Number())); threshold.Less(rel) {
			threshold = rel
		}
	}
	zeros = s.deep()
	if zeros > 0 && (threshold.Sign() == 0 || !threshold.IsInf() && 2*threshold.Number().Top() < s.goal.floor+4) && zeros != s.nullity() {
		return 0, errTooDeep
	}
	for zeros < n && !threshold.Less(w.NewFloat().SetNumber(root(zeros).Number())) {
		zeros++
	}
	return zeros, nil
}

// LeastNorm returns, for each column of b, the shortest x that minimises ‖a·x − b‖. The operands
// are finite, and have one context and one height.
//
// With the right singular vectors of the nonzero values as the rows of W, x is WᵀΛ⁻¹W·aᵀb. Since
// aᵀb = aᵀa·x for the exact x, that is WᵀW·x but for the residual of W over the least λ, times x.
// So the error is relative to x, however much of b lies outside the range of a.
func LeastNorm(a, b *core.Matrix, t Tolerance) (x *core.Matrix, rank int, err error) {
	c, n, wide := a.Context(), a.Cols(), a.Rows() < a.Cols()
	if !t.hasThreshold() {
		near, rank, err := t.nearbySkeleton(a)
		if err != nil {
			return nil, 0, err
		}
		if near != nil {
			x, err = near.leastNorm(b)
			return x, rank, err
		}
	}
	// The proof is in the 2-norm, and the promise in the largest component.
	s := newGram(a, singularVectors, c.Bits()+ceilLog2(n)/2+guardBits)
	if t.hasThreshold() {
		s.prec += c.Bits()
	}
	if wide {
		s.use, s.depth = imageVectors, min(s.depth, (maxGramBits-s.prec)/3*2)
	}
	if s.isZero() {
		return c.NewMatrix(n, b.Cols()), 0, nil
	}
	zeros, err := s.solveAbove(t)
	if err != nil {
		return nil, 0, err
	}
	k := s.order()
	if zeros == k || b.Cols() == 0 {
		return c.NewMatrix(n, b.Cols()), k - zeros, nil
	}
	w := s.x.Slice(zeros, k, 0, k)
	if wide {
		w = s.images(zeros)
	}
	if spansTooMuch(a) {
		return nil, 0, errTooWide
	}
	working := w.Context()
	right, shifts, err := normalSide(scaled(a, -s.scale, core.MinTop/4).In(working), b)
	if err != nil {
		return nil, 0, err
	}
	reciprocals, one, y := working.NewVector(k-zeros), working.NewFloat().SetInt64(1), working.NewFloat()
	for i := range k - zeros {
		reciprocals.Set(i, y.Quo(one, y.SetAt(s.d, zeros+i)))
	}
	x = mul(w.T(), scaleRows(reciprocals, mul(w, right))).Converted(c)
	for j := range shifts {
		own := x.Slice(0, n, j, j+1)
		flush(own, norm(own)-ceilLog2(n)/2-c.Bits()-4) // what cannot be told from zero
	}
	x, err = unscaledColumns(x, shifts, s.scale)
	return x, k - zeros, err
}

// unscaledColumns multiplies column j of x by 2^(shifts[j] − scale), and returns x.
func unscaledColumns(x *core.Matrix, shifts []int64, scale int64) (*core.Matrix, error) {
	for j, shift := range shifts {
		values, err := unscaled(x.Context(), x.Col(j), shift-scale)
		if err != nil {
			return nil, fmt.Errorf("column %d of the solution: %w", j, err)
		}
		x.Col(j).Copy(values)
	}
	return x, nil
}

var errTooWide = fmt.Errorf("%w: the elements of an operand span more than 2^28 bits", solve.ErrIllConditioned)

// normalSide returns unitᵀ·b, rounded once, with column j scaled by 2^-shifts[j].
// It refuses operands whose products could underflow.
func normalSide(unit, b *core.Matrix) (right *core.Matrix, shifts []int64, err error) {
	shifts, scaledB := make([]int64, b.Cols()), unit.Context().NewMatrix(b.Dims())
	for j := range shifts {
		own := b.Slice(0, b.Rows(), j, j+1)
		if shifts[j] = norm(own); shifts[j] == dyadic.ZeroExponent {
			shifts[j] = 0
		}
		if spansTooMuch(own) {
			return nil, nil, errTooWide
		}
		scaledB.Col(j).Copy(scaled(own, -shifts[j], core.MinTop/4).Col(0))
	}
	return mul(unit.T(), scaledB), shifts, nil
}

// spansTooMuch reports whether an element of m is not zero, but below 2^(MinTop/4) of its norm.
func spansTooMuch(m *core.Matrix) bool {
	floor := norm(m) + core.MinTop/4
	for i := range m.Rows() {
		for j := range m.Cols() {
			if m.Cell(i, j).IsRegular() && m.Exponent(i, j) < floor {
				return true
			}
		}
	}
	return false
}
