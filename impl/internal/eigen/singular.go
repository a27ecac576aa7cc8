package eigen

import (
	"fmt"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
	"github.com/rnsbench/rnsbench/impl/internal/funcs"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
	"github.com/rnsbench/rnsbench/impl/internal/modsolve"
)

// The singular values of a matrix that is not wide are the roots of the eigenvalues of aᴴa, and its
// right vectors are the eigenvectors. Squaring loses no accuracy, since the product is formed at
// the working precision and the proof counts its error. It only doubles the depth.

// maxGramBits bounds the precision plus the depth of aᴴa. It leaves room for the guard bits.
const maxGramBits = core.MaxWorkingPrec - 1000

// newGram returns a solver for the squares of a's singular values, to prec bits. It takes the
// adjoint of a wide matrix.
func newGram(a *block.Matrix, p purpose, prec int64) *solver {
	if a.Rows() < a.Cols() {
		a = a.H()
	}
	return &solver{operand: newOperand(a, true), purpose: p, prec: prec, depth: min(2*bounds.Depth(a.Context().Bits()), maxGramBits-prec)}
}

// SingularValues returns the singular values of a finite matrix, descending.
func SingularValues(a *block.Matrix) (*core.Vector, error) {
	c := a.Context()
	s := newGram(a, noVectors, c.Bits())
	if s.isZero() {
		return c.NewVector(s.order()), nil
	}
	if err := s.solve(); err != nil {
		return nil, err
	}
	return s.singularValues()
}

// singularValues returns the singular values of a, descending, from the proved squares.
//
// At the highest precisions no context reaches the whole depth of aᴴa. If a value lies that deep,
// all are found as the largest eigenvalues of [0 aᴴ; a 0], which is larger but only as deep as a.
func (s *solver) singularValues() (*core.Vector, error) {
	c, m, n := s.a.Context(), s.a.Rows(), s.order()
	if s.depth < 2*bounds.Depth(c.Bits()) && s.hasDeepValue() {
		bordered := s.a.Like(c, n+m, n+m)
		bordered.Slice(n, n+m, 0, n).Copy(s.a)
		values, _, err := Hermitian(bordered, false)
		if err != nil {
			return nil, err
		}
		return c.NewVector(n).Copy(values.Slice(m, m+n).Reversed()), nil
	}
	return s.unscaled(s.roots(0).Reversed())
}

// roots returns the square roots of the values from first on.
func (s *solver) roots(first int) *core.Vector {
	c := s.d.Context()
	roots, x := c.NewVector(s.order()-first), c.NewFloat()
	for i := range roots.Len() {
		c.Poll()
		roots.Set(i, x.Sqrt(x.SetAt(s.d, first+i)))
	}
	return roots
}

// countBelow returns how many of the first values have an exponent below floor. The last has not.
func (s *solver) countBelow(floor int64) (count int) {
	for d := block.Column(s.d); d.Exponent(count, 0) < floor; {
		count++
	}
	return count
}

// hasDeepValue reports whether a value that is not zero lies past the depth.
func (s *solver) hasDeepValue() bool {
	count := s.countBelow(s.goal.floor)
	return count > 0 && count != s.nullity()
}

// plainlyHasDeepValue is a quick test for hasDeepValue, before any value is computed. If dropping
// some entries lowers the rank, a singular value that is not zero is at most their norm. The largest
// singular value is at least the largest entry.
func (s *solver) plainlyHasDeepValue() bool {
	floor := bounds.Largest(s.a) - s.depth/2 - bounds.CeilLog2(s.a.Rows()) - 8
	large, dropped := s.a.Scaled(make([]int64, s.a.Rows()), make([]int64, s.a.Cols()), max(floor, core.MinTop))
	return dropped && modsolve.RankOf(large) < s.order()-s.nullity()
}

// errTooDeep is the error of a result that needs a value past the depth.
func (s *solver) errTooDeep() error {
	return fmt.Errorf("%w: a singular value that is not zero lies more than %d bits below the largest", linerr.ErrIllConditioned, s.depth/2)
}

// SVD returns the thin singular value decomposition of a finite matrix.
func SVD(a *block.Matrix) (u *block.Matrix, values *core.Vector, v *block.Matrix, err error) {
	if a.Rows() < a.Cols() {
		v, values, u, err = SVD(a.H())
		return u, values, v, err
	}
	c, m, n := a.Context(), a.Rows(), a.Cols()
	s := newGram(a, singularVectors, c.Bits())
	if s.isZero() {
		u = a.Like(c, m, n)
		u.SetUnitDiagonal()
		return u, c.NewVector(n), a.Identity(c, n), nil
	}
	s.components = true
	if err := s.solve(); err != nil {
		return nil, nil, nil, err
	}
	if values, err = s.singularValues(); err != nil {
		return nil, nil, nil, err
	}
	reverseRows(s.x)
	orient(s.x, s.left)
	left := completed(s.left, n, s.context(s.prec+bounds.CeilLog2(m)+bounds.CeilLog2(n)+guardBits))
	left.Slice(s.left.Rows(), n, 0, m).Flush(s.negligible(m))
	return columns(left, c), values, columns(s.x, c), nil
}

// images returns the left singular vectors a·v/σ, in rows, for the values from first on.
func (s *solver) images(first int) *block.Matrix {
	c, n := s.x.Context(), s.order()
	return block.Product(s.x.Slice(first, n, 0, n).ScaleRows(reciprocals(s.roots(first))), s.scaledIn(c).H())
}

// reciprocals returns the reciprocal of each element of v.
func reciprocals(v *core.Vector) *core.Vector {
	z := ones(v.Context(), v.Len())
	column := block.Column(z).Re()
	funcs.QuoElem.Apply(column, column, block.Column(v).Re())
	return z
}

// reverseRows puts the rows of x in the opposite order.
func reverseRows(x *block.Matrix) {
	for i, j := 0, x.Rows()-1; i < j; i, j = i+1, j-1 {
		x.SwapRows(i, j)
	}
}

// completed returns the orthonormal rows of x, followed by as many more as make n. The new rows
// are computed in c.
func completed(x *block.Matrix, n int, c *core.Context) *block.Matrix {
	known, m := x.Dims()
	if known == n {
		return x
	}
	all := x.Like(c, m, n)
	all.Slice(0, m, 0, known).Copy(x.T())
	q, _ := factor.QR(all)
	all.Slice(0, m, known, n).Copy(q.Slice(0, m, known, n))
	return all.T()
}

// Cond returns the largest singular value of a finite matrix over the least: +Inf if the least is
// zero, and 1 if there is none.
func Cond(a *block.Matrix) (*core.Float, error) {
	c := a.Context()
	s := newGram(a, noVectors, c.Bits())
	switch {
	case s.order() == 0:
		return c.NewFloat().SetInt64(1), nil
	case s.nullity() > 0:
		return c.NewFloat().SetInf(false), nil
	case s.plainlyHasDeepValue():
		return nil, s.errTooDeep()
	}
	if err := s.solve(); err != nil {
		return nil, err
	}
	if s.hasDeepValue() {
		return nil, s.errTooDeep()
	}
	ratio := s.d.At(s.order() - 1)
	return c.NewFloat().SetNumber(ratio.Sqrt(ratio.Quo(ratio, s.d.At(0))).Number()), nil
}
