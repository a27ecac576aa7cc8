package core

import "math/big"

// This file has what an elimination needs of elements in place, besides their arithmetic.

// Scalars returns n numbers of scratch memory, which last while w is held. An element-wise sum
// keeps its factors in the same ones.
func (w *Workspace) Scalars(n int) []Cell {
	for len(w.scalars) < n {
		w.scalars = append(w.scalars, w.newCell())
	}
	return w.scalars[:n]
}

// Width returns how far apart the bounds of a regular x lie, as a fraction of 2^Top.
func (x Cell) Width() float64 { return x.hi - x.lo }

// Narrow computes the bounds of a regular z afresh from its residues. Its value stays the same.
func (w *Workspace) Narrow(z Cell) { w.recomputeBounds(z, big.ToNearestEven) }

// Trim rounds z to odd at the bit worth 2^exp, if it is regular and has bits below that.
func (w *Workspace) Trim(z Cell, exp int64) {
	if z.regular() {
		w.roundToOddAt(z, z, exp)
	}
}

// SwapRows exchanges rows i and j.
func (m *Matrix) SwapRows(i, j int) {
	if m.cols == 0 || i == j {
		return
	}
	length, channels := 1, m.ctx.basis.Channels() // of a stretch of elements that are adjacent in storage
	if m.colStep == 1 {
		length = m.cols
	}
	if uint(i) >= uint(m.rows) || uint(j) >= uint(m.rows) {
		panic(ErrIndex)
	}
	var spare [256]float64
	for k := 0; k < m.cols; k += length {
		x, y := m.origin+i*m.rowStep+k*m.colStep, m.origin+j*m.rowStep+k*m.colStep
		for n := range length {
			m.heads[x+n], m.heads[y+n] = m.heads[y+n], m.heads[x+n]
		}
		for xs, ys := m.residues[x*channels:][:length*channels], m.residues[y*channels:]; len(xs) > 0; {
			n := copy(spare[:], xs)
			copy(xs[:n], ys)
			copy(ys, spare[:n])
			xs, ys = xs[n:], ys[n:]
		}
	}
}
