package core

import (
	"math"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// A Matrix is a table of p-bit numbers with a rounding mode, or a view of one.
// Element (i, j) is number origin + i·rowStep + j·colStep of two flat arrays, which
// begin and end with an element. Only a reversed vector has an origin, and a negative
// step: its rowStep. Every regular element is in range, with a size of at most p.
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
	return Matrix{
		ctx: c, rows: rows, cols: cols, rowStep: cols, colStep: 1,
		heads: memory.Make[head](rows * cols), residues: kernel.Aligned[float64](rows * cols * channels),
	}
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

// Receive readies m for a result of the given context and shape, which a zero
// value takes on. It reports whether there is any element to compute.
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
		m.ViaCopy(func(t *Matrix) { t.copyFrom(x) })
	case !m.ctx.Matches(x.ctx):
		m.convertFrom(x)
	default:
		for i := range m.rows {
			m.ctx.Poll()
			for j := range m.cols {
				m.ctx.assign(m.Cell(i, j), x.Cell(i, j))
			}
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
