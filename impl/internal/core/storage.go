package core

import (
	"math"
	"math/big"
	"unsafe"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// A Matrix is a table of p-bit numbers with a rounding mode, or a view of one.
// Element (i, j) is number origin + i·rowStep + j·colStep of two flat arrays. A view's arrays are cut to
// begin at its first element in storage, and to end at its last. The origin is zero and the steps are
// positive, except in a reversed vector. Every regular element is in range, with a size of at most p.
type Matrix struct {
	ctx              *Context
	mode             big.RoundingMode
	rows, cols       int
	origin           int
	rowStep, colStep int
	heads            []head
	residues         []float64
}

func (c *Context) newMatrix(rows, cols int) Matrix {
	channels := c.basis.Channels()
	if rows < 0 || cols < 0 || rows > math.MaxInt/16/channels/max(cols, 1) {
		panic(ErrShape)
	}
	c.Poll()
	// One array holds the residues and then the heads, which have no pointers either.
	const headWords = kernel.HeadBytes / 8
	n := rows * cols
	words := kernel.Aligned[float64](n * (channels + headWords))
	m := Matrix{ctx: c, rows: rows, cols: cols, rowStep: cols, colStep: 1, residues: words[: n*channels : n*channels]}
	if n > 0 {
		m.heads = unsafe.Slice((*head)(unsafe.Pointer(&words[n*channels])), n)
	}
	return m
}

func (m *Matrix) empty() bool { return m.rows == 0 || m.cols == 0 }

// Cell returns an element, and panics with ErrIndex if there is none.
func (m *Matrix) Cell(i, j int) Cell {
	if uint(i) >= uint(m.rows) || uint(j) >= uint(m.cols) {
		panic(ErrIndex)
	}
	n := m.origin + i*m.rowStep + j*m.colStep
	return Cell{&m.heads[n], &m.residues[n*m.ctx.basis.Channels()]}
}

// block returns the view of rows [i0, i1) and columns [j0, j1).
func (m *Matrix) block(i0, i1, j0, j1 int) Matrix {
	if i0 < 0 || i0 > i1 || i1 > m.rows || j0 < 0 || j0 > j1 || j1 > m.cols {
		panic(ErrIndex)
	}
	b := *m
	b.rows, b.cols, b.origin, b.heads, b.residues = i1-i0, j1-j0, 0, nil, nil
	if !b.empty() {
		corner, opposite := m.origin+i0*m.rowStep+j0*m.colStep, m.origin+(i1-1)*m.rowStep+(j1-1)*m.colStep
		first, end, channels := min(corner, opposite), max(corner, opposite)+1, m.ctx.basis.Channels()
		b.origin = corner - first
		b.heads, b.residues = m.heads[first:end], m.residues[first*channels:end*channels]
	}
	return b
}

func (m *Matrix) transposed() Matrix {
	t := *m
	t.rows, t.cols, t.rowStep, t.colStep = m.cols, m.rows, m.colStep, m.rowStep
	return t
}

// Receive readies m for a result of the given shape, and panics with ErrShape if m has another. A zero
// value takes that shape and the context c. It reports whether there is any element to compute.
func (m *Matrix) Receive(c *Context, rows, cols int) bool {
	switch {
	case m.ctx == nil && c != nil:
		mode := m.mode
		*m = c.newMatrix(rows, cols)
		m.mode = mode
	case m.ctx != nil && (m.rows != rows || m.cols != cols):
		panic(ErrShape)
	}
	return !m.empty()
}

// ViaCopy computes a result in new storage and then moves it to m.
func (m *Matrix) ViaCopy(compute func(into *Matrix)) {
	t := m.ctx.newMatrix(m.rows, m.cols)
	t.mode = m.mode
	compute(&t)
	m.copyFrom(&t)
}

// copyFrom sets m to x, which may belong to any context.
func (m *Matrix) copyFrom(x *Matrix) {
	if m.ctx == nil {
		m.Receive(x.ctx, x.rows, x.cols)
	}
	if m.rows != x.rows || m.cols != x.cols && x.ctx != nil {
		panic(ErrShape)
	}
	switch {
	case m.empty():
	case m.Clashes(x):
		t := x.ctx.newMatrix(x.rows, x.cols)
		t.copyRows(x, 0, x.rows, false)
		m.copyFrom(&t)
	case !m.ctx.Matches(x.ctx):
		m.convertFrom(x)
	case m.colStep == 1 && m.cols > 1 || m.rows == 1:
		m.copyRows(x, 0, m.rows, false)
	default:
		m.T().copyRows(x.T(), 0, m.cols, false)
	}
}

// copyRows sets some rows of m to those of x, whose context matches. If lower is set, it stops at the diagonal.
func (m *Matrix) copyRows(x *Matrix, from, to int, lower bool) {
	if m.empty() {
		return
	}
	c, channels, results, sources := m.ctx, m.ctx.basis.Channels(), m.rowLines(), x.rowLines()
	for i, n := from, m.cols; i < to; i++ {
		if c.Poll(); lower {
			n = min(i+1, m.cols)
		}
		if m.colStep == 1 && x.colStep == 1 {
			first, source := m.origin+i*m.rowStep, x.origin+i*x.rowStep
			copy(m.heads[first:], x.heads[source:][:n])
			copy(m.residues[first*channels:], x.residues[source*channels:][:n*channels])
			continue
		}
		result, source := results.at(i), sources.at(i)
		for j := range n {
			c.assign(result.At(j), source.At(j))
		}
	}
}

func (m *Matrix) set(i, j int, x *Float) {
	z := m.Cell(i, j)
	w := m.ctx.Acquire()
	w.convert(z, x.ctx, x.Cell(), m.mode)
	w.Release()
}

// setElement sets z to an element of m, rounded if need be.
func (z *Float) setElement(m *Matrix, i, j int) *Float {
	x := m.Cell(i, j)
	if z.Enter(m.ctx); z.ctx.Matches(m.ctx) {
		z.ctx.assign(z.Cell(), x)
		z.acc = big.Exact
		return z
	}
	w := z.ctx.Acquire()
	z.record(w.convert(z.Cell(), m.ctx, x, z.mode))
	w.Release()
	return z
}

// Overlaps reports whether m and h have an element in common. For a diagonal it may
// also report that they do when they only interleave.
func (m *Matrix) Overlaps(h *Matrix) bool {
	if len(m.heads) == 0 || len(h.heads) == 0 {
		return false
	}
	first, other := uintptr(unsafe.Pointer(&m.heads[0])), uintptr(unsafe.Pointer(&h.heads[0]))
	if first > other {
		return h.Overlaps(m)
	}
	offset := (other - first) / unsafe.Sizeof(head{})
	if offset >= uintptr(len(m.heads)) {
		return false
	}
	// Both are views of one array, and h begins between m's first and last element. If both are rectangles
	// with one stride, they overlap only if h's first row starts within m's columns, or is so long that
	// it wraps around into them.
	stride, width := m.rectangle()
	otherStride, otherWidth := h.rectangle()
	if stride <= 1 || stride != otherStride {
		return true
	}
	column := int(offset) % stride
	return column < width || column+otherWidth > stride
}

// rectangle describes m as it lies in storage: rows of width adjacent elements, stride
// apart. The stride is 0 for a view of any other kind.
func (m *Matrix) rectangle() (stride, width int) {
	switch rowStep, colStep := max(m.rowStep, -m.rowStep), max(m.colStep, -m.colStep); {
	case colStep == 1:
		return rowStep, m.cols
	case rowStep == 1:
		return colStep, m.rows
	}
	return 0, 0
}

// Clashes reports whether writing element (i, j) of m may change an element of h other than (i, j). They
// have the same shape. An element-wise operation can work in place unless they clash.
func (m *Matrix) Clashes(h *Matrix) bool {
	return m.Overlaps(h) && (&m.heads[m.origin] != &h.heads[h.origin] ||
		m.rows > 1 && m.rowStep != h.rowStep || m.cols > 1 && m.colStep != h.colStep)
}

// NewDenseMatrix is NewMatrix for a result that is about to be written all over. Mapping its
// memory in small pages could take as long as factoring it.
func (c *Context) NewDenseMatrix(rows, cols int) *Matrix {
	m := c.NewMatrix(rows, cols)
	kernel.PreferHugePages(m.heads)
	kernel.PreferHugePages(m.residues)
	return m
}

// Clone returns a copy of m that rounds to nearest.
func (m *Matrix) Clone() *Matrix { return m.clone(false) }

// CloneLower is Clone for the lower triangle, and has zeros above it.
func (m *Matrix) CloneLower() *Matrix { return m.clone(true) }

func (m *Matrix) clone(lower bool) *Matrix {
	z, cost := m.ctx.NewDenseMatrix(m.rows, m.cols), float64(m.cols)*m.ctx.TermCost()
	if m.ctx.IsSmall(float64(m.rows) * cost) {
		z.copyRows(m, 0, m.rows, lower)
		return z
	}
	source := *m
	m.ctx.ShareRange(m.rows, cost, func(_ *Workspace, from, to int) { z.copyRows(&source, from, to, lower) })
	return z
}
