package block

import (
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// IsZero reports whether element (i, j) is zero.
func (m *Matrix) IsZero(i, j int) bool {
	for k := range m.parts {
		if !m.planes[k].Cell(i, j).IsZero() {
			return false
		}
	}
	return true
}

// IsReal reports whether element (i, j) has no imaginary part, or a zero for it.
func (m *Matrix) IsReal(i, j int) bool { return m.parts == 1 || m.planes[1].Cell(i, j).IsZero() }

// IsFiniteAt reports whether no part of element (i, j) is an infinity or NaN.
func (m *Matrix) IsFiniteAt(i, j int) bool {
	for k := range m.parts {
		if x := m.planes[k].Cell(i, j); !x.IsRegular() && !x.IsZero() {
			return false
		}
	}
	return true
}

// IsFinite reports whether no part of any element is an infinity or NaN.
func (m *Matrix) IsFinite() bool {
	for k := range m.parts {
		if !m.planes[k].IsFinite() {
			return false
		}
	}
	return true
}

// Exponent returns the [core.Matrix.Exponent] of the larger part of element (i, j).
func (m *Matrix) Exponent(i, j int) int64 {
	e := m.planes[0].Exponent(i, j)
	if m.parts > 1 {
		e = max(e, m.planes[1].Exponent(i, j))
	}
	return e
}

// RowExponents makes m a bounds.Matrix. An element with two parts that are not zero gets one more
// than its Exponent, which bounds its modulus.
func (m *Matrix) RowExponents(dst []int64, i int) {
	m.Re().RowExponents(dst, i)
	for j := 0; m.parts > 1 && j < len(dst); j++ {
		if re, im := dst[j], m.planes[1].Exponent(i, j); min(re, im) == bounds.Zero {
			dst[j] = max(re, im)
		} else {
			dst[j] = max(re, im) + 1
		}
	}
}

// SetZero sets element (i, j) to +0.
func (m *Matrix) SetZero(i, j int) {
	for k := range m.parts {
		m.planes[k].Cell(i, j).SetZero(core.Plus)
	}
}

// SetReal sets element (i, j) to the real number x.
func (m *Matrix) SetReal(i, j int, x *core.Float) {
	m.SetZero(i, j)
	m.Re().Set(i, j, x)
}

// SetUnitDiagonal sets the elements (i, i) to 1.
func (m *Matrix) SetUnitDiagonal() {
	for i := range min(m.Rows(), m.Cols()) {
		m.SetZero(i, i)
		m.Context().Assign(m.Re().Cell(i, i), m.Context().Unit(core.Plus))
	}
}

// ClearUpper sets every element above the diagonal to +0.
func (m *Matrix) ClearUpper() {
	for k := range m.parts {
		plane := &m.planes[k]
		for i := range m.Rows() {
			for j := i + 1; j < m.Cols(); j++ {
				plane.Cell(i, j).SetZero(core.Plus)
			}
		}
	}
}

// Negate changes the sign of every element. Zeros become +0.
func (m *Matrix) Negate() {
	for k := range m.parts {
		negate(&m.planes[k])
	}
}

func negate(z *core.Matrix) {
	c := z.Context()
	for i := range z.Rows() {
		c.Poll()
		for j := range z.Cols() {
			if x := z.Cell(i, j); x.IsZero() {
				x.SetZero(core.Plus)
			} else {
				c.AssignNegated(x, x)
			}
		}
	}
}

// SwapRows exchanges rows i and j.
func (m *Matrix) SwapRows(i, j int) {
	for k := range m.parts {
		m.planes[k].SwapRows(i, j)
	}
}

// PermuteColumns moves column order[j] to column j, for each j. It goes a row at a time, as the storage does.
func (m *Matrix) PermuteColumns(order []int) {
	var firsts []int // a column of each cycle of the permutation
	seen := make([]bool, len(order))
	for first, next := range order {
		if !seen[first] && next != first {
			firsts = append(firsts, first)
		}
		for j := first; !seen[j]; j = order[j] {
			seen[j] = true
		}
	}
	if firsts == nil {
		return
	}
	w := m.Context().Acquire()
	defer w.Release()
	saved := w.Scalars(1)[0]
	for n := range m.parts * m.Rows() {
		w.Poll()
		row := m.planes[n%m.parts].RowRun(n / m.parts)
		for _, first := range firsts {
			w.Assign(saved, row.At(first))
			j := first
			for ; order[j] != first; j = order[j] {
				w.Assign(row.At(j), row.At(order[j]))
			}
			w.Assign(row.At(j), saved)
		}
	}
}

// PermuteRows moves row order[i] to row i, for each i.
func (m *Matrix) PermuteRows(order []int) {
	placed := make([]bool, len(order))
	for first := range order {
		m.Context().Poll()
		for i := first; !placed[i]; i = order[i] {
			if placed[i] = true; order[i] != first {
				m.SwapRows(i, order[i])
			}
		}
	}
}
