package block

import (
	"github.com/rnsbench/rnsbench/impl/internal/column"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// This file has the steps of an elimination, each on part of one column. They round to nearest.

// TermsPerRounding returns how many products SubtractColumns takes from an element of m
// before it rounds, at the least.
func (m *Matrix) TermsPerRounding() int { return column.MaxTerms }

// UpdateCost estimates the cycles for subtracting so many products from an element, and dividing it.
func (m *Matrix) UpdateCost(terms int) float64 { return column.Cost(m.Context(), terms) }

// SubtractColumns subtracts m[i, k]·y[j, k] from m[i, j], for each k in [k0, k1) and each row i
// in [from, to). Each sum of TermsPerRounding products is exact and rounded once. A matrix with
// too few rows for a packet takes all the products in one sum.
func (m *Matrix) SubtractColumns(u *column.Updater, j, k0, k1 int, y *Matrix, from, to int) {
	terms := m.TermsPerRounding()
	if m.Rows() < kernel.PacketSize {
		terms = k1 - k0
	}
	for k := k0; k < k1 && from < to; k += terms {
		end := min(k+terms, k1)
		u.Subtract(m.Re().ColRun(j), m.Re().Slice(0, to, k, end), y.Re().Slice(j, j+1, k, end).RowRun(0), from, to)
	}
}

// DivideColumn divides rows [from, to) of column j by element (k, k) of d, which is finite, not
// zero, and none of those. A quotient errs by less than 3/2·2^-p of its magnitude.
func (m *Matrix) DivideColumn(u *column.Updater, j int, d *Matrix, k, from, to int) {
	u.Divide(m.Re().ColRun(j), d.Re().Cell(k, k), from, to)
}

// PivotRow returns the first row, from row k on, whose element in column k is the largest. It
// returns k if all are zero.
func (m *Matrix) PivotRow(k int) int { return column.PivotRow(m.Re(), k) }
