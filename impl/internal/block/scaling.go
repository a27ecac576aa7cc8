package block

import (
	"fmt"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
)

// This file multiplies a matrix by real numbers and drops its negligible elements. Both act on
// each part alone.

// Column returns a view of a real vector as a matrix of one column.
func Column(v *core.Vector) *Matrix { return Real(new(v.AsColumn())) }

// Exponents returns the exponent of each element of v.
func Exponents(v *core.Vector) []int64 {
	list := make([]int64, v.Len())
	Column(v).T().RowExponents(list, 0)
	return list
}

// ScaleRows returns a new matrix whose row i is that of m times d[i].
func (m *Matrix) ScaleRows(d *core.Vector) *Matrix {
	c := m.Context()
	return m.Map(func(plane *core.Matrix) *core.Matrix {
		z := c.NewMatrix(m.Dims())
		c.ShareRange(m.Rows(), float64(m.Cols())*m.UpdateCost(1), func(_ *core.Workspace, from, to int) {
			for i := from; i < to; i++ {
				z.Row(i).Scale(d.At(i), plane.Row(i))
			}
		})
		return z
	})
}

// Shifted returns m·2^shift, which may share storage with m and is only to be read. A part whose
// exponent would fall below floor becomes +0.
func (m *Matrix) Shifted(shift, floor int64) *Matrix {
	m, _ = m.Scaled(slices.Repeat([]int64{shift}, m.Rows()), make([]int64, m.Cols()), floor)
	return m
}

// Trimmed is Shifted into the context c, without the parts that are so small that together they
// have a norm below 2^-prec. They would only widen the rows of a product.
func (m *Matrix) Trimmed(shift int64, c *core.Context) *Matrix {
	return m.Shifted(shift, -c.Bits()-bounds.CeilLog2(m.parts*max(m.Rows(), m.Cols()))).In(c)
}

// SetShifted sets m to a·2^shift, rounded once. a may be m, or have another context. If an
// element leaves the exponent range, the error names its row.
func (m *Matrix) SetShifted(a *Matrix, shift int64) error {
	x := m.Context().NewFloat()
	for k := range m.parts {
		for i := range m.Rows() {
			for j := range m.Cols() {
				if x.Round(x.Mul2Exp(x.SetEntry(&a.planes[k], i, j), shift)); x.Flags()&(core.Overflow|core.Underflow) != 0 {
					return fmt.Errorf("%w: value %d is outside the exponent range", linerr.ErrNotFinite, i)
				}
				m.planes[k].Set(i, j, x)
			}
		}
	}
	return nil
}

// Flush sets to +0 every part of an element whose exponent is below floor.
func (m *Matrix) Flush(floor int64) {
	for k := range m.parts {
		plane := &m.planes[k]
		for i := range m.Rows() {
			for j := range m.Cols() {
				if plane.Exponent(i, j) < floor {
					plane.Cell(i, j).SetZero(core.Plus)
				}
			}
		}
	}
}
