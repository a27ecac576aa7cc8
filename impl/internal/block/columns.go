package block

import (
	"github.com/rnsbench/rnsbench/impl/internal/column"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// This file has the steps of an elimination, each on part of one column. They round to nearest.

// TermsPerRounding returns how many products SubtractColumns takes from an element of m in one
// rounding. A complex product is two terms in the sum of each part.
func (m *Matrix) TermsPerRounding() int { return column.MaxTerms / m.parts }

// UpdateCost estimates the cycles for subtracting so many products from an element, and dividing it.
func (m *Matrix) UpdateCost(terms int) float64 {
	return float64(m.parts*m.parts) * column.Cost(m.Context(), terms)
}

// SubtractColumns subtracts m[i, k]·y[j, k] from m[i, j], for each k in [k0, k1) and each row i
// in [from, to). Each sum of TermsPerRounding products is exact, and each of its parts is rounded
// once. A matrix with too few rows for a packet takes all the products in one sum.
func (m *Matrix) SubtractColumns(u *column.Updater, j, k0, k1 int, y *Matrix, from, to int) {
	m.subtractColumns(u, j, m, k0, k1, y, from, to)
}

// SubMulByColumns sets m to m − a·b as SubtractColumns would. a is not a conjugated view, and no
// factor overlaps m. For a few products to an element, this is faster than SubMul.
func (m *Matrix) SubMulByColumns(u *column.Updater, a, b *Matrix) {
	for j, y := 0, b.T(); j < m.Cols(); j++ {
		m.Context().Poll()
		m.subtractColumns(u, j, a, 0, a.Cols(), y, 0, m.Rows())
	}
}

// subtractColumns is SubtractColumns for multiples of the columns of x.
func (m *Matrix) subtractColumns(u *column.Updater, j int, x *Matrix, k0, k1 int, y *Matrix, from, to int) {
	terms := m.TermsPerRounding()
	if m.Rows() < kernel.PacketSize {
		terms = k1 - k0
	}
	if k0 == k1 {
		m.SettleColumn(u, j, from, to)
	}
	for k := k0; k < k1 && from < to; k += terms {
		product := func(xPart, yPart int, sign int8) column.Products {
			return column.Products{X: &x.planes[xPart], Y: y.planes[yPart].RowRun(j), From: k, To: min(k+terms, k1), Sign: sign}
		}
		if m.parts == 1 {
			u.Add(m.planes[0].ColRun(j), from, to, product(0, 0, core.Minus))
			continue
		}
		flip := core.SignMask(y.conjugate)
		u.Add(m.planes[0].ColRun(j), from, to, product(0, 0, core.Minus), product(1, 1, flip))
		u.Add(m.planes[1].ColRun(j), from, to, product(1, 0, core.Minus), product(0, 1, ^flip))
	}
}

// SettleColumn is [column.Updater.Settle] for rows [from, to) of column j. The other steps do that themselves.
func (m *Matrix) SettleColumn(u *column.Updater, j, from, to int) {
	for k := range m.parts {
		u.Settle(m.planes[k].ColRun(j), from, to)
	}
}

// Trim is [column.Updater.Trim] for each part.
func (m *Matrix) Trim(u *column.Updater) {
	for k := range m.parts {
		u.Trim(&m.planes[k])
	}
}

// DivideColumn divides rows [from, to) of column j by element (k, k) of d, which is finite, not
// zero, and none of those. A quotient errs by less than 3/2·2^-p of its magnitude if the divisor
// is real, and by less than 7/2·2^-p otherwise.
func (m *Matrix) DivideColumn(u *column.Updater, j int, d *Matrix, k, from, to int) {
	if m.parts == 1 {
		u.Divide(m.Re().ColRun(j), d.Re().Cell(k, k), from, to)
		return
	}
	u.DivideComplex(m.complex(), j, d.planes[0].Cell(k, k), d.planes[1].Cell(k, k), core.SignMask(d.conjugate), from, to)
}

// PivotRow returns the first row, from row k on, whose element in column k has the greatest
// magnitude. It returns k if all are zero.
func (m *Matrix) PivotRow(u *column.Updater, k int) int {
	if m.parts == 1 {
		return column.PivotRow(m.Re(), k)
	}
	return u.ComplexPivotRow(m.complex(), k)
}

func (m *Matrix) complex() column.Complex { return column.Complex{Re: &m.planes[0], Im: &m.planes[1]} }
