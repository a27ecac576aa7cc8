package pinv

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// This file finds a matrix of lower rank within the rounding errors of the entries, by Gauss-Jordan
// elimination with complete pivoting. After k pivots, with A₁₁ their rows and columns, the matrix
// has become
//
//	[ −A₁₁⁻¹  U ]    where  L = A₂₁A₁₁⁻¹,  U = A₁₁⁻¹A₁₂,  S = A₂₂ − A₂₁A₁₁⁻¹A₁₂.
//	[  L      S ]
//
// To first order, errors E in the entries change S by [−L I]·E·[−U; I]. An element of S that is no
// larger than that is noise. The noise in a pivot's row and column is set to zero before the pivot
// is used, and the elimination ends when S is zero. The test compares each element with its own
// terms, so no scaling of rows or columns can make an element pass for noise.
//
// Comparing singular values with a threshold cannot do this. In a badly scaled matrix, the noise of
// the large rows may be far above a true value that belongs to the small rows, and mixes with it.

// A skeleton is the matrix [I; L]·A₁₁·[I U], of a known rank, with its rows and columns permuted.
type skeleton struct {
	rows, cols tableau // one elimination, and its transpose
	rank       int
	scale      int64 // the matrix was divided by 2^scale
}

// A tableau is a matrix under elimination.
type tableau struct {
	m         *block.Matrix
	exponents grid  // of m
	errs      grid  // bounds the error of each original entry
	order     []int // the original index of each row
}

// A grid is a matrix of exponents.
type grid struct {
	list                         []int64
	rows, cols, rowStep, colStep int
}

func newGrid(rows, cols int) grid { return grid{memory.Make[int64](rows * cols), rows, cols, cols, 1} }

func (g grid) at(i, j int) *int64 { return &g.list[i*g.rowStep+j*g.colStep] }
func (g grid) transposed() grid   { return grid{g.list, g.cols, g.rows, g.colStep, g.rowStep} }

func newTableau(m *block.Matrix, exponents, errs grid) tableau {
	t := tableau{m, exponents, errs, make([]int, m.Rows())}
	for i := range t.order {
		t.order[i] = i
	}
	return t
}

// findSkeleton eliminates in a matrix that is not zero, given the errors of its entries, which it overwrites.
func findSkeleton(a *block.Matrix, errs grid) *skeleton {
	s, exponents := &skeleton{scale: bounds.Frobenius(a)}, newGrid(a.Dims())
	for k := range errs.list {
		errs.list[k] -= s.scale
	}
	m := a.Shifted(-s.scale, core.MinTop/4).Converted(eliminationContext(a.Context()))
	s.rows, s.cols = newTableau(m, exponents, errs), newTableau(m.T(), exponents.transposed(), errs.transposed())
	for s.readExponents(); ; {
		m.Context().Poll()
		i, j, found := s.largest()
		if !found {
			return s
		}
		s.rows.clearNoise(j, s.rank)
		s.cols.clearNoise(i, s.rank)
		if !m.IsZero(i, j) {
			s.rows.swap(i, s.rank)
			s.cols.swap(j, s.rank)
			s.eliminate()
			s.readExponents()
		}
	}
}

// readExponents brings the exponents up to date. Rounding an element of S is as if the original
// entry had that error, so it counts among the errors, with eight bits for repeated roundings.
func (s *skeleton) readExponents() {
	t := s.rows
	for i := range t.m.Rows() {
		row := t.exponents.list[i*t.m.Cols():][:t.m.Cols()]
		t.m.RowExponents(row, i)
		for j := s.rank; j < len(row) && i >= s.rank; j++ {
			*t.errs.at(i, j) = max(*t.errs.at(i, j), row[j]+8-t.m.Context().Bits())
		}
	}
}

// largest returns the place of the largest element of S, and reports whether that is not zero.
func (s *skeleton) largest() (row, col int, found bool) {
	exponents, top := s.rows.exponents, int64(bounds.Zero)
	for i := s.rank; i < exponents.rows; i++ {
		for j := s.rank; j < exponents.cols; j++ {
			if e := *exponents.at(i, j); e > top {
				row, col, top = i, j, e
			}
		}
	}
	return row, col, top != bounds.Zero
}

// clearNoise sets to zero the noise in column j of S, after k pivots. The change of an element is
// a sum of (k+1)² terms of unrelated signs, so it is taken as 2(k+1) times the largest term.
// Clearing an element is as if the original entry had changed by as much, so that counts among its errors.
func (t tableau) clearNoise(j, k int) {
	carried := make([]int64, k) // the largest terms of E·[−U; I] in the pivots' rows
	for i := range t.exponents.rows {
		term := *t.errs.at(i, j)
		for b := range k {
			term = max(term, *t.errs.at(i, b)+*t.exponents.at(b, j))
		}
		if i < k {
			carried[i] = term
			continue
		}
		for a := range k {
			term = max(term, *t.exponents.at(i, a)+carried[a])
		}
		if *t.exponents.at(i, j) <= term+bounds.CeilLog2(k+1)+1 {
			t.m.SetZero(i, j)
			*t.errs.at(i, j), *t.exponents.at(i, j) = max(*t.errs.at(i, j), *t.exponents.at(i, j)), bounds.Zero
		}
	}
}

// swap exchanges two rows. Their exponents must be read again.
func (t tableau) swap(i, k int) {
	t.m.SwapRows(i, k)
	t.order[i], t.order[k] = t.order[k], t.order[i]
	for j := range t.errs.cols {
		*t.errs.at(i, j), *t.errs.at(k, j) = *t.errs.at(k, j), *t.errs.at(i, j)
	}
}

// eliminate takes the first element of S as a pivot. With −1 in the pivot's place in its row and
// column, one update of rank one gives all four blocks.
func (s *skeleton) eliminate() {
	m, k := s.rows.m, s.rank
	col, row, minusOne := m.Col(k).Clone(), m.Row(k).Clone(), m.Context().NewFloat().SetInt64(-1)
	col.SetReal(k, 0, minusOne)
	row.SetReal(0, k, minusOne)
	factor.SolveLower(m.Slice(k, k+1, k, k+1), row, factor.Stored)
	m.Col(k).Flush(core.MaxTop)
	m.Row(k).Flush(core.MaxTop)
	m.SubMul(m, col, row)
	s.rank++
}

// basis returns [I; L] for k pivots, with its rows in their original order. Complete pivoting
// keeps it well conditioned.
func (t tableau) basis(k int) *block.Matrix {
	c := t.m.Context()
	x, one := t.m.Like(c, t.m.Rows(), k), c.NewFloat().SetInt64(1)
	for i, original := range t.order {
		if i < k {
			x.SetReal(original, i, one)
		} else {
			x.Row(original).Copy(t.m.Slice(i, i+1, 0, k))
		}
	}
	return x
}

// solve sets x to the pseudoinverse of the skeleton times b. With X = [I; L] and Y = [I U], that
// is Yᴴ(YYᴴ)⁻¹·A₁₁⁻¹·(XᴴX)⁻¹Xᴴb.
func (s *skeleton) solve(x, b *block.Matrix) error {
	m, k := s.rows.m, s.rank
	y, shifts, err := normalised(b, m.Context())
	if err != nil {
		return err
	}
	left, right := s.rows.basis(k), s.cols.basis(k).T()
	y = divideByGram(left, block.Product(left.H(), y))
	y = block.Product(m.Slice(0, k, 0, k), y)
	y.Negate()
	return setColumns(x, block.Product(right.H(), divideByGram(right.H(), y)), shifts, s.scale)
}

// divideByGram overwrites y with (XᴴX)⁻¹y, and returns it. x has independent columns.
func divideByGram(x, y *block.Matrix) *block.Matrix {
	l := block.Product(x.H(), x)
	factor.Cholesky(l, factor.NoFloor)
	factor.SolveLower(l, y, factor.Stored)
	factor.SolveUpper(l.H(), y, factor.Stored)
	return y
}
