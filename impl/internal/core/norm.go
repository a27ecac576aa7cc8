package core

import "math/big"

// Each norm is a new Float in m's context and mode, and is the exact one rounded once. It is NaN
// if any element is, and +0 if there is none. Rounding is monotone, so the largest of rounded
// sums is the rounded largest sum.

// MaxNorm returns the largest magnitude of an element.
func (m *Matrix) MaxNorm() *Float {
	return m.norm(func(w *Workspace, z *Float) {
		for i := range m.rows {
			w.Poll()
			for j := range m.cols {
				w.raiseTo(z.Cell(), m.Cell(i, j))
			}
		}
	})
}

// InfNorm returns the largest sum of the magnitudes in a row.
func (m *Matrix) InfNorm() *Float {
	if m.cols == 1 {
		return m.MaxNorm()
	}
	return m.norm(func(w *Workspace, z *Float) {
		sum := w.operands[0]
		for i := range m.rows {
			w.Poll()
			w.BeginSum()
			for j := range m.cols {
				x := m.Cell(i, j)
				w.AddDot(Repeated(x), Repeated(w.Unit(x.neg)), 1, Plus)
			}
			w.RoundSum(sum, Cell{}, m.mode)
			w.raiseTo(z.Cell(), sum)
		}
	})
}

// FrobeniusNorm returns the root of the sum of the squares of the elements.
//
// The computed sum is exact, or rounded to odd at 2p+3 bits or more, and the square of a rounding boundary
// has at most 2p+2 bits. So the computed and the exact sum lie on the same side of every such square, and their
// roots round alike. Only the root is brought into range.
func (m *Matrix) FrobeniusNorm() *Float { return m.rootOfSquares(m) }

// rootOfSquares is FrobeniusNorm for the elements of several planes, of m's shape.
func (m *Matrix) rootOfSquares(planes ...*Matrix) *Float {
	return m.norm(func(w *Workspace, z *Float) {
		w.BeginSum()
		for _, plane := range planes {
			if m.rows > m.cols {
				plane = plane.T()
			}
			for i := range plane.rows {
				w.Poll()
				w.AddDot(plane.RowRun(i), plane.RowRun(i), plane.cols, Plus)
			}
		}
		w.finishSum(w.result, Cell{}, big.ToNearestEven)
		w.roundRoot(z.Cell(), w.result, m.mode)
	})
}

// roundRoot sets z to the square root of x, rounded. x is not negative.
func (w *Workspace) roundRoot(z, x Cell, mode big.RoundingMode) {
	if !x.regular() {
		*z.head = *x.head
		return
	}
	root, exp, _ := w.root(x)
	w.storeBigRounded(z, root, Plus, exp, mode)
}

// norm returns a Float that starts at +0, and that compute sets if m has elements.
func (m *Matrix) norm(compute func(w *Workspace, z *Float)) *Float {
	z := &Float{mode: m.mode}
	if z.Enter(m.ctx); !m.empty() {
		w := m.ctx.Acquire()
		compute(w, z)
		w.Release()
	}
	return z
}

// raiseTo sets z, which is not negative, to |x| if that is larger or NaN.
func (c *Context) raiseTo(z, x Cell) {
	switch {
	case z.form == nan, x.form == zero, z.form == infinite && x.form != nan:
	case !x.regular(), z.form == zero, c.CompareMagnitudes(x, z) > 0:
		if c.assign(z, x); x.neg != 0 {
			c.negate(z)
		}
	}
}
