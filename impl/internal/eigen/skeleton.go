package eigen

import (
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
	"github.com/rnsbench/rnsbench/impl/internal/gemm"
)

// spareBits is how many unused low bits mark an entry as exact.
func spareBits(entryPrec int64) int64 { return min(16, entryPrec/2) }

func roundingErrors(a *core.Matrix, entryPrec int64) (errors grid, exact bool) {
	errors, integers, short := newGrid(a.Dims()), true, true
	for k, x := range a.Numbers() {
		if errors.at[k] = dyadic.ZeroExponent; x.Form != dyadic.Finite {
			continue
		}
		integers = integers && x.IsInt() && x.Top() < entryPrec
		if int64(x.MinPrec()) > entryPrec-spareBits(entryPrec) {
			errors.at[k], short = x.Top()-entryPrec, false
		}
	}
	return errors, integers || short
}

type grid struct {
	at                           []int64
	rows, cols, rowStep, colStep int
}

func newGrid(rows, cols int) grid { return grid{make([]int64, rows*cols), rows, cols, cols, 1} }

func (g grid) cell(i, j int) *int64 { return &g.at[i*g.rowStep+j*g.colStep] }
func (g grid) T() grid              { return grid{g.at, g.cols, g.rows, g.colStep, g.rowStep} }

type tableau struct {
	m           *core.Matrix
	exps, noise grid
	order       []int
}

type skeleton struct {
	byRows, byCols tableau
	rank           int
	scale          int64
}

func eliminationContext(c *core.Context) *core.Context {
	return c.Working(c.Bits() + min(c.Bits(), 1024) + 128)
}

func findSkeleton(a *core.Matrix, errors grid) *skeleton {
	s, exps := &skeleton{scale: norm(a)}, newGrid(a.Dims())
	for k := range errors.at {
		errors.at[k] = max(errors.at[k]-s.scale, dyadic.ZeroExponent)
	}
	m := scaled(a, -s.scale, core.MinTop/4).Converted(eliminationContext(a.Context()))
	s.byRows, s.byCols = tableau{m, exps, errors, identity(m.Rows())}, tableau{m.T(), exps.T(), errors.T(), identity(m.Cols())}
	for s.readExponents(); ; {
		i, j, found := s.largest()
		if !found {
			return s
		}
		s.byRows.clearNoise(j, s.rank)
		s.byCols.clearNoise(i, s.rank)
		if *exps.cell(i, j) != dyadic.ZeroExponent {
			s.byRows.swap(i, s.rank)
			s.byCols.swap(j, s.rank)
			s.exchange()
			s.readExponents()
		}
	}
}

func identity(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

func (s *skeleton) readExponents() {
	t := s.byRows
	lastBit := 8 - t.m.Context().Bits()
	for i := range t.m.Rows() {
		for j := range t.m.Cols() {
			e := t.m.Exponent(i, j)
			if *t.exps.cell(i, j) = e; min(i, j) >= s.rank {
				*t.noise.cell(i, j) = max(*t.noise.cell(i, j), e+lastBit)
			}
		}
	}
}

func (s *skeleton) largest() (row, col int, found bool) {
	exps, top := s.byRows.exps, int64(dyadic.ZeroExponent)
	for i := s.rank; i < exps.rows; i++ {
		for j := s.rank; j < exps.cols; j++ {
			if e := *exps.cell(i, j); e > top {
				row, col, top = i, j, e
			}
		}
	}
	return row, col, top != dyadic.ZeroExponent
}

func (t tableau) clearNoise(j, k int) {
	combined := make([]int64, t.exps.rows)
	for i := range combined {
		bound := *t.noise.cell(i, j)
		for b := range k {
			bound = max(bound, *t.noise.cell(i, b)+*t.exps.cell(b, j))
		}
		if combined[i] = bound; i < k {
			continue
		}
		for a := range k {
			bound = max(bound, *t.exps.cell(i, a)+combined[a])
		}
		if *t.exps.cell(i, j) <= bound+ceilLog2(k+1)+1 {
			t.m.Cell(i, j).SetZero(core.Plus)
			*t.exps.cell(i, j) = dyadic.ZeroExponent
		}
	}
}

func (t tableau) swap(i, k int) {
	t.m.Row(i).Swap(t.m.Row(k))
	t.order[i], t.order[k] = t.order[k], t.order[i]
	for j := range t.noise.cols {
		*t.noise.cell(i, j), *t.noise.cell(k, j) = *t.noise.cell(k, j), *t.noise.cell(i, j)
	}
}

func (s *skeleton) exchange() {
	m, k := s.byRows.m, s.rank
	c := m.Context()
	pivotCol, pivotRow := m.Slice(0, m.Rows(), k, k+1), m.Slice(k, k+1, 0, m.Cols())
	col, row, minusOne := pivotCol.Clone(), pivotRow.Clone(), c.NewFloat().SetInt64(-1)
	col.Set(k, 0, minusOne)
	row.Set(0, k, minusOne)
	factor.SolveLower(m.Slice(k, k+1, k, k+1), row, factor.Stored)
	flush(pivotCol, unbounded)
	flush(pivotRow, unbounded)
	gemm.SubMul(m, m, col, row)
	s.rank++
}

func (t tableau) basis(k int) (x, gramFactor *core.Matrix) {
	c := t.m.Context()
	x, one := c.NewMatrix(t.m.Rows(), k), c.NewFloat().SetInt64(1)
	for i, original := range t.order {
		if i < k {
			x.Set(original, i, one)
		} else {
			x.Row(original).Copy(t.m.Row(i).Slice(0, k))
		}
	}
	gramFactor = mul(x.T(), x)
	factor.Cholesky(gramFactor, factor.NoFloor)
	return x, gramFactor
}

func (s *skeleton) leastNorm(b *core.Matrix) (*core.Matrix, error) {
	m, k := s.byRows.m, s.rank
	left, leftFactor := s.byRows.basis(k)
	y, shifts, err := normalSide(left, b)
	if err != nil {
		return nil, err
	}
	factor.SolveLower(leftFactor, y, factor.Stored)
	factor.SolveUpper(leftFactor.T(), y, factor.Stored)
	z := m.Context().NewMatrix(k, b.Cols())
	gemm.SubMul(z, z, m.Slice(0, k, 0, k), y)
	right, rightFactor := s.byCols.basis(k)
	factor.SolveLower(rightFactor, z, factor.Stored)
	factor.SolveUpper(rightFactor.T(), z, factor.Stored)
	return unscaledColumns(mul(right, z).Converted(b.Context()), shifts, s.scale)
}

func clearlyFullRank(a *core.Matrix, entryPrec int64) bool {
	if a.Rows() < a.Cols() {
		a = a.T()
	}
	m, n := a.Dims()
	rows, cols := slices.Repeat([]int64{-dyadic.ZeroExponent}, m), slices.Repeat([]int64{-dyadic.ZeroExponent}, n)
	for i := range m {
		for j := range n {
			rows[i] = min(rows[i], -a.Exponent(i, j))
		}
		for j := range n {
			if a.Cell(i, j).IsRegular() {
				cols[j] = min(cols[j], -a.Exponent(i, j)-rows[i])
			}
		}
	}
	c := eliminationContext(a.Context())
	balanced, _ := a.Scaled(rows, cols, -c.Bits())
	balanced = balanced.In(c)
	gram, square := mul(balanced.T(), balanced), c.NewFloat().SetInt64(-1)
	square.Mul2Exp(square, 2*(ceilLog2(m)+2-min(entryPrec, c.Bits()/2-32)))
	gram.Diag().AddScaled(gram.Diag(), square, c.Identity(n).Diag())
	return factor.Cholesky(gram, factor.NoFloor) == n
}
