package core

// RowExponents sets dst to the Exponent of each element of row i. It makes m a bounds.Matrix.
func (m *Matrix) RowExponents(dst []int64, i int) {
	for j := range dst {
		dst[j] = m.Exponent(i, j)
	}
}
