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
	one := m.Context().NewFloat().SetInt64(1)
	for i := range min(m.Rows(), m.Cols()) {
		m.SetReal(i, i, one)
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
	z.Scale(z.Context().NewFloat().SetInt64(-1), z)
	for i := range z.Rows() {
		for j := range z.Cols() {
			if x := z.Cell(i, j); x.IsZero() {
				x.SetZero(core.Plus)
			}
		}
	}
}

// SwapRows exchanges rows i and j.
func (m *Matrix) SwapRows(i, j int) {
	for k := range m.parts {
		m.planes[k].Row(i).Swap(m.planes[k].Row(j))
	}
}
