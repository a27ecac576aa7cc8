package solve

import (
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
	"github.com/rnsbench/rnsbench/impl/internal/solve/balance"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// Step 1 scales the matrix by powers of two, which is exact, to take out the part of its
// condition number that comes from units alone. Package balance chooses the scalings of a
// general square matrix.

// A system is a matrix A with its scaled form B = 2^Row·A·2^Col. The later steps see it as a
// square matrix N: B itself, or BᴴB if A is tall. Forming BᴴB loses no accuracy, since each of
// its entries is the exact sum rounded once, to whatever precision is asked for.
type system struct {
	original *block.Matrix
	scale    balance.Scaling
	scaled   *block.Matrix
	flushed  bool          // scaled has a zero in place of an entry below 2^negligible
	gram     *block.Matrix // BᴴB, at the highest precision so far
	widened  *block.Matrix // B, in the context of gram
}

// negligible is the exponent below which a scaled entry is dropped, which keeps the work inside
// the exponent range. That is harmless: every error bound is above 2^(−2·core.MaxWorkingPrec),
// and so far larger than what is dropped.
const negligible = -1 << 28

func newSystem(a *block.Matrix, scale balance.Scaling) *system {
	s := &system{original: a, scale: scale}
	s.scaled, s.flushed = a.Scaled(scale.Row, scale.Col, negligible)
	return s
}

func (s *system) isTall() bool { return len(s.scale.Row) > len(s.scale.Col) }

// exponentsOf lists the exponents of the entries, row by row, as package balance takes them.
func exponentsOf(m *block.Matrix) []int64 {
	list := memory.Make[int64](m.Rows() * m.Cols())[:0]
	for i := range m.Rows() {
		m.Context().Poll()
		for j := range m.Cols() {
			list = append(list, m.Exponent(i, j))
		}
	}
	return list
}

// scaleColumns brings the largest entry of each column to exponent 0. Rows stay as they are,
// since their sizes are weights in a least-squares problem.
func scaleColumns(a *block.Matrix) balance.Scaling {
	return scaleColumnsAfter(a, make([]int64, a.Rows()))
}

// scaleColumnsAfter is scaleColumns for m with its rows scaled by the given exponents. A column
// of zeros is left alone.
func scaleColumnsAfter(m *block.Matrix, row []int64) balance.Scaling {
	col := slices.Repeat([]int64{unbounded}, m.Cols())
	for i, shift := range row {
		m.Context().Poll()
		for j := range col {
			if top := m.Exponent(i, j); top != bounds.Zero {
				col[j] = min(col[j], -top-shift)
			}
		}
	}
	for j, shift := range col {
		if shift == unbounded {
			col[j] = 0
		}
	}
	return balance.Scaling{Row: row, Col: col}
}

// scaleDiagonal brings the diagonal into [1/4, 1), and keeps the matrix symmetric. It reports
// false if the diagonal has a zero, or if another entry is then 1 or more. No definite matrix has either.
func scaleDiagonal(exponents []int64, n int) (balance.Scaling, bool) {
	shifts := make([]int64, n)
	for i := range shifts {
		if exponents[i*n+i] == bounds.Zero {
			return balance.Scaling{}, false
		}
		shifts[i] = -exponents[i*n+i] >> 1
	}
	for k, top := range exponents {
		if top+shifts[k/n]+shifts[k%n] > 0 {
			return balance.Scaling{}, false
		}
	}
	return balance.Scaling{Row: shifts, Col: shifts}, true
}

// matched returns the square system under the scaling of a heaviest matching, or nil if that is
// too like the scaling of s to be worth trying as well. Neither of the two is always the better.
func (s *system) matched() (*system, error) {
	const sameBits = 16
	matching, ok := balance.Match(exponentsOf(s.original), len(s.scale.Col), s.scale, s.original.Context().Poll)
	if !ok {
		return nil, linerr.ErrSingular
	}
	if balance.Distance(matching.Scaling, s.scale) <= sameBits {
		return nil, nil
	}
	return newSystem(s.original, matching.Scaling), nil
}

// square returns N in the context c, to be read only. Each entry is within a relative 2^(1−prec).
// It is exact if A is square and c is at least as precise as A.
func (s *system) square(c *core.Context) *block.Matrix { return s.squareAtLeast(c).In(c) }

// squareAtLeast returns N, to be read only. It is exact if A is square. Otherwise it is rounded
// to the precision of c or a higher one, which s.widened then has too.
func (s *system) squareAtLeast(c *core.Context) *block.Matrix {
	if !s.isTall() {
		return s.scaled
	}
	if s.gram == nil || s.gram.Context().Bits() < c.Bits() {
		// With this margin, one product serves every step of a well-conditioned problem.
		s.widened = s.scaled.In(c.Working(max(c.Bits(), firstDepth(s.original.Context())+80)))
		s.gram = block.Product(s.widened.H(), s.widened)
	}
	return s.gram
}

// rightSides scales the columns of b. It returns the c for which column j of the solution is
// 2^(Col−shifts[j])·y, where Ny = c. Each column of c is zero, or has the largest exponent 0. Once
// rounded to ctx, c is as accurate as the entries of s.square(ctx).
func (s *system) rightSides(ctx *core.Context, b *block.Matrix) (c *block.Matrix, shifts []int64, err error) {
	scale := scaleColumnsAfter(b, s.scale.Row)
	c, flushed := b.Scaled(scale.Row, scale.Col, negligible)
	if !s.isTall() {
		return c, scale.Col, nil
	}
	// Products of entries that are not negligible cannot underflow.
	wide := s.squareAtLeast(ctx).Context()
	c = block.Product(s.widened.H(), c.In(wide))
	again := scaleColumns(c)
	for j, top := range bounds.ColumnMaxima(c) {
		if (flushed || s.flushed) && top < negligible/2 && bounds.Largest(b.Col(j)) != bounds.Zero {
			return nil, nil, linerr.ErrIllConditioned // all else has cancelled, so the dropped entries may matter
		}
		scale.Col[j] += again.Col[j]
	}
	c, _ = c.Scaled(again.Row, again.Col, negligible)
	return c, scale.Col, nil
}
