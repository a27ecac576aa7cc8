package core

import (
	"math"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// This file lets an algorithm read and rescale elements. What it reads depends only on an
// element's value, and not on its interval. So an algorithm that branches on it takes the same
// steps on every kernel.

// IsFinite reports whether no element is an infinity or NaN.
func (m *Matrix) IsFinite() bool {
	for i := range m.rows {
		m.ctx.Poll()
		for j := range m.cols {
			if f := m.Cell(i, j).form; f == infinite || f == nan {
				return false
			}
		}
	}
	return true
}

// LeadingBits is how many leading bits Leading keeps.
const LeadingBits = 51

// Leading returns a regular element as fraction·2^exp, with |fraction| in [1/2, 1)
// and truncated to LeadingBits.
func (m *Matrix) Leading(i, j int) (fraction float64, exp int64) {
	return m.ctx.leading(m.Cell(i, j), LeadingBits)
}

// Exponent returns the e for which an element lies in [2^(e-1), 2^e), or
// dyadic.ZeroExponent for zero. An infinity or NaN counts as larger than any bound.
func (m *Matrix) Exponent(i, j int) int64 {
	switch x := m.Cell(i, j); {
	case x.form == zero:
		return dyadic.ZeroExponent
	case !x.regular():
		return 2 * MaxTop
	case x.lo >= 0.5 && x.hi < 1:
		return x.top()
	}
	_, exp := m.Leading(i, j)
	return exp
}

// Exponent returns the e for which a regular x lies in [2^(e-1), 2^e) in magnitude.
func (c *Context) Exponent(x Cell) int64 {
	_, exp := c.leading(x, 1)
	return exp
}

// Number returns an element in positional form.
func (m *Matrix) Number(i, j int) dyadic.Number {
	w := m.ctx.Acquire()
	defer w.Release()
	return w.Number(m.Cell(i, j))
}

// SetNumber sets an element to x, rounded to nearest.
func (m *Matrix) SetNumber(i, j int, x dyadic.Number) {
	w := m.ctx.Acquire()
	defer w.Release()
	w.storeNumber(m.Cell(i, j), x, big.ToNearestEven)
}

// Numbers returns the elements in positional form, row by row.
func (m *Matrix) Numbers() []dyadic.Number {
	numbers := memory.Make[dyadic.Number](m.rows * m.cols)
	if !m.empty() {
		memory.Reserve(int64(len(numbers)) * (48 + m.ctx.Bits()/8)) // for the mantissas
		w := m.ctx.Acquire()
		for k := range numbers {
			w.Poll()
			numbers[k] = w.Number(m.Cell(k/m.cols, k%m.cols))
		}
		w.Release()
	}
	return numbers
}

// SetNumbers is the reverse of Numbers, and rounds in m's mode. m must have a context.
func (m *Matrix) SetNumbers(numbers []dyadic.Number) {
	w := m.ctx.Acquire()
	for k, n := range numbers {
		w.Poll()
		w.storeNumber(m.Cell(k/m.cols, k%m.cols), n, m.mode)
	}
	w.Release()
}

// Scaled returns m with element (i, j) times 2^(row[i]+col[j]), which must not pass the
// top of the range. An element whose exponent would fall below floor
// becomes +0, and flushed reports whether any did. The floor must be in range. Only exponents change, so the result may share
// its residues with m: it is to be read, and only while m stays unchanged.
func (m *Matrix) Scaled(row, col []int64, floor int64) (scaled *Matrix, flushed bool) {
	scaled = new(*m)
	if len(m.heads) > 2*m.rows*m.cols {
		scaled = m.Converted(m.ctx)
	} else {
		scaled.heads = memory.Make[head](len(m.heads))
		copy(scaled.heads, m.heads)
	}
	const cycles = 20 // for an element
	var dropped atomic.Bool
	m.ctx.ShareRange(len(row), cycles*float64(len(col)), func(_ *Workspace, from, to int) {
		for i := from; i < to; i++ {
			if scaled.ScaleRow(i, row[i], col, floor) {
				dropped.Store(true)
			}
		}
	})
	return scaled, dropped.Load()
}

// ScaleRow is [Matrix.Scaled] for one row, in place.
func (m *Matrix) ScaleRow(i int, rowShift int64, col []int64, floor int64) (flushed bool) {
	for j, colShift := range col {
		switch x, shift := m.Cell(i, j), rowShift+colShift; {
		case !x.regular():
		case m.Exponent(i, j)+shift < floor:
			x.SetZero(Plus)
			flushed = true
		default:
			x.exp += shift
			x.classify()
		}
	}
	return flushed
}

// An Extent bounds the bits of a row. Its regular elements are multiples of 2^Low, and
// at most 2^Top in magnitude. If it has none, Low > Top.
type Extent struct {
	Low, Top int64
	Special  bool // it has an infinity or a NaN
}

// RowExtents returns the extent of each row. Unlike the rest of this file it reads the
// representation, so it may choose a method but must not decide a value.
func (m *Matrix) RowExtents() []Extent {
	extents := slices.Repeat([]Extent{{Low: math.MaxInt64, Top: math.MinInt64}}, m.rows)
	visit := func(i, j int) {
		if e, h := &extents[i], &m.heads[m.origin+i*m.rowStep+j*m.colStep]; h.regular() {
			e.Low, e.Top = min(e.Low, h.exp), max(e.Top, h.top())
		} else if h.form != zero {
			e.Special = true
		}
	}
	if m.colStep <= m.rowStep { // follow the storage
		for i := range m.rows {
			m.ctx.Poll()
			for j := range m.cols {
				visit(i, j)
			}
		}
		return extents
	}
	for j := range m.cols {
		m.ctx.Poll()
		for i := range m.rows {
			visit(i, j)
		}
	}
	return extents
}

// RowExponents sets dst to the Exponent of each element of row i. It makes m a bounds.Matrix.
func (m *Matrix) RowExponents(dst []int64, i int) {
	for j := range dst {
		dst[j] = m.Exponent(i, j)
	}
}
