package core

import (
	"math/big"
	"slices"
)

// A CMatrix is a complex matrix, or a view of one, as two real planes of one shape, context and mode. Each
// plane has storage of its own, so every real kernel applies to it.
// A complex vector is a CMatrix of one column.
type CMatrix struct{ re, im Matrix }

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
	z := m.ctx.NewDenseMatrix(m.rows, m.cols)
	z.mode = m.mode
	z.eachCell(func(z Cell, i, j int) { m.ctx.AssignNegated(z, m.Cell(i, j)) })
	return z
}

// Conjugate returns the conjugate of m, as a new matrix with m's mode.
func (m *CMatrix) Conjugate() *CMatrix {
	if m.re.ctx == nil {
		return new(*m)
	}
	return FromPlanes(m.re.Clone().SetMode(m.re.mode), m.im.Negated())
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

// A CSummand is one term of an element-wise sum: Alpha·X, or X itself if Alpha is nil.
type CSummand struct {
	X     *CMatrix
	Alpha *Complex
}

// SetSum sets each element of m to the sum of the summands, each part rounded once, and returns m.
func (m *CMatrix) SetSum(summands ...CSummand) *CMatrix {
	re, im := make([]Summand, 0, 4), make([]Summand, 0, 4)
	operands := make([]*Matrix, 0, 4)
	for _, s := range summands {
		x, y := &s.X.re, &s.X.im
		if s.Alpha == nil {
			re, im, operands = append(re, x.plus()), append(im, y.plus()), append(operands, y)
			continue
		}
		a, b := &s.Alpha.re, &s.Alpha.im
		re = append(re, x.ScaledBy(a), Summand{x: y, alpha: b, flip: Minus})
		im, operands = append(im, y.ScaledBy(a), x.ScaledBy(b)), append(operands, x, y)
	}
	return m.setPlanes(func(z *Matrix) { z.SetSum(re...) }, func(z *Matrix) { z.SetSum(im...) }, operands...)
}

// MulElem sets m to the products of the elements of a and b, and returns m.
func (m *CMatrix) MulElem(a, b *CMatrix) *CMatrix {
	if !a.IsFinite() || !b.IsFinite() {
		return m.mulSingly(a, b)
	}
	minusIm := a.im.Negated() // the packet kernel can negate only a scalar
	return m.setPlanes(
		func(z *Matrix) { z.SetSum(a.re.times(&b.re), minusIm.times(&b.im)) },
		func(z *Matrix) { z.SetSum(a.re.times(&b.im), a.im.times(&b.re)) },
		&a.re, &a.im, &b.re, &b.im)
}

// mulSingly is MulElem by [Complex.Mul], which has C's rules for infinities.
func (m *CMatrix) mulSingly(a, b *CMatrix) *CMatrix {
	c, rows, cols := m.re.ctx.Join(a.re.ctx).Join(b.re.ctx), a.re.rows, a.re.cols
	if b.re.rows != rows || b.re.cols != cols {
		panic(ErrShape)
	}
	if m.re.Receive(c, rows, cols); !m.im.Receive(c, rows, cols) {
		return m
	}
	if m.Clashes(a) || m.Clashes(b) {
		return m.Copy(c.NewCMatrix(rows, cols).SetMode(m.re.mode).mulSingly(a, b))
	}
	c.ShareRange(rows*cols, 4*c.RoundingCost(), func(_ *Workspace, from, to int) {
		x, y, z := c.NewComplex(), c.NewComplex(), c.NewComplex().SetMode(m.re.mode)
		for n := from; n < to; n++ {
			i, j := n/cols, n%cols
			m.Set(i, j, z.Mul(x.SetEntry(a, i, j), y.SetEntry(b, i, j)))
		}
	})
	return m
}

// Clashes is [Matrix.Clashes] for complex matrices.
func (m *CMatrix) Clashes(h *CMatrix) bool {
	return m.re.Clashes(&h.re) || m.re.Clashes(&h.im) || m.im.Clashes(&h.re) || m.im.Clashes(&h.im)
}

// IsFinite reports whether no part of any element is an infinity or NaN.
func (m *CMatrix) IsFinite() bool { return m.re.IsFinite() && m.im.IsFinite() }

// Set sets element (i, j) to x, of any context, rounded in m's mode.
func (m *CMatrix) Set(i, j int, x *Complex) {
	m.re.set(i, j, &x.re)
	m.im.set(i, j, &x.im)
}

// SetEntry sets z to element (i, j) of m, rounded if z is of another context, and returns z.
func (z *Complex) SetEntry(m *CMatrix, i, j int) *Complex {
	z.Enter(m.re.ctx)
	z.re.setElement(&m.re, i, j)
	z.im.setElement(&m.im, i, j)
	return z
}

// Dot sets z to the sum of the products of the elements of two columns, and returns z. If conjugate is Minus,
// it takes the conjugates of those of x. Each part is one exact sum of real products.
func (z *Complex) Dot(x, y *CMatrix, conjugate int8) *Complex {
	n := x.re.rows
	if y.re.rows != n {
		panic(ErrShape)
	}
	z.Enter(z.Context().Join(x.re.ctx).Join(y.re.ctx))
	part := func(z *Float, withRe, withIm *Matrix, sign int8) {
		w := z.begin()
		w.BeginSum()
		w.AddDot(x.re.ColRun(0), withRe.ColRun(0), n, Plus)
		w.AddDot(x.im.ColRun(0), withIm.ColRun(0), n, sign)
		z.end(w, w.finishSum(z.Cell(), Cell{}, z.mode))
	}
	part(&z.re, &y.re, &y.im, Minus^conjugate)
	part(&z.im, &y.im, &y.re, conjugate)
	return z
}
