package core

import (
	"math/big"
	"slices"
)

// A CMatrix is a complex matrix, or a view of one, as two real planes of one shape, context and mode. Each
// plane has storage of its own, so every real kernel applies to it.
type CMatrix struct{ re, im Matrix }

// A CVector is a [CMatrix] of one column, or of none if it is the zero value.
type CVector CMatrix

// NewCMatrix returns rows × cols elements of +0 + 0i.
func (c *Context) NewCMatrix(rows, cols int) *CMatrix {
	return &CMatrix{c.newMatrix(rows, cols), c.newMatrix(rows, cols)}
}

// FromPlanes returns the view whose parts are re and im. They have one shape and context, and do not overlap. It
// takes the mode of re.
func FromPlanes(re, im *Matrix) *CMatrix {
	m := &CMatrix{*re, *im}
	m.im.mode = re.mode
	return m
}

// Re returns the plane of the real parts. It is not a view of its own, but a part of m.
func (m *CMatrix) Re() *Matrix { return &m.re }

// Im is Re for the imaginary parts.
func (m *CMatrix) Im() *Matrix { return &m.im }

// SetMode sets the mode in which both parts are rounded, and returns m.
func (m *CMatrix) SetMode(mode big.RoundingMode) *CMatrix {
	m.re.mode, m.im.mode = checkMode(mode), mode
	return m
}

// setPlanes runs re and im, each of which sets a plane from the operands alone. If the real parts overlap what im reads,
// they wait in a copy.
func (m *CMatrix) setPlanes(re, im func(z *Matrix), forIm ...*Matrix) *CMatrix {
	if slices.ContainsFunc(forIm, m.re.Overlaps) {
		m.re.ViaCopy(func(t *Matrix) {
			re(t)
			im(&m.im)
		})
	} else {
		re(&m.re)
		im(&m.im)
	}
	return m
}

// SetParts sets m to re + im·i, rounded, and returns m. They may belong to any context, and a nil im is zero.
func (m *CMatrix) SetParts(re, im *Matrix) *CMatrix {
	if im == nil {
		m.re.copyFrom(re)
		if m.im.Receive(m.re.ctx, m.re.rows, m.re.cols) {
			m.im.eachCell(func(z Cell, _, _ int) { z.setSpecial(zero, Plus) })
		}
		return m
	}
	if re.rows != im.rows || re.cols != im.cols && re.ctx != nil && im.ctx != nil {
		panic(ErrShape)
	}
	return m.setPlanes(func(z *Matrix) { z.copyFrom(re) }, func(z *Matrix) {
		z.Receive(m.re.ctx, m.re.rows, m.re.cols)
		z.copyFrom(im)
	}, im)
}

// eachCell calls visit on each element, perhaps from several goroutines.
func (m *Matrix) eachCell(visit func(z Cell, i, j int)) {
	if m.empty() {
		return
	}
	m.ctx.ShareRange(m.rows, float64(m.cols)*m.ctx.TermCost(), func(_ *Workspace, from, to int) {
		for i := from; i < to; i++ {
			for j, row := 0, m.RowRun(i); j < m.cols; j++ {
				visit(row.At(j), i, j)
			}
		}
	})
}

// Negated returns −m, as a new matrix with m's mode.
func (m *Matrix) Negated() *Matrix {
	if m.ctx == nil {
		return new(*m)
	}
	z := m.ctx.NewMatrix(m.rows, m.cols)
	z.mode = m.mode
	z.eachCell(func(z Cell, i, j int) { m.ctx.AssignNegated(z, m.Cell(i, j)) })
	return z
}

// Copy sets m to a, of any context, rounded in m's mode, and returns m.
func (m *CMatrix) Copy(a *CMatrix) *CMatrix { return m.SetParts(&a.re, &a.im) }

// Conj sets m to the conjugate of a, of any context, rounded in m's mode, and returns m.
func (m *CMatrix) Conj(a *CMatrix) *CMatrix {
	if m.re.ctx != nil && !m.re.ctx.Matches(a.re.ctx) { // the sign comes before the rounding
		return m.SetParts(&a.re, a.im.Negated())
	}
	m.Copy(a).im.eachCell(func(z Cell, _, _ int) { m.im.ctx.negate(z) })
	return m
}

// Add sets m to a + b and returns m.
func (m *CMatrix) Add(a, b *CMatrix) *CMatrix {
	return m.setPlanes(func(z *Matrix) { z.Add(&a.re, &b.re) }, func(z *Matrix) { z.Add(&a.im, &b.im) }, &a.im, &b.im)
}

// Sub sets m to a − b and returns m.
func (m *CMatrix) Sub(a, b *CMatrix) *CMatrix {
	return m.setPlanes(func(z *Matrix) { z.Sub(&a.re, &b.re) }, func(z *Matrix) { z.Sub(&a.im, &b.im) }, &a.im, &b.im)
}
