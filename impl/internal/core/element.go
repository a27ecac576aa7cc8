package core

import (
	"math"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// This file lets an algorithm read and rescale elements. What it reads depends only on an
// element's value, and not on its interval. So an algorithm that branches on it takes the same
// steps on every kernel.

// IsFinite reports whether no element is an infinity or NaN.
func (m *Matrix) IsFinite() bool {
	for i := range m.rows {
		m.ctx.Poll()
		row := m.RowRun(i)
		for j := range m.cols {
			if f := row.At(j).form; f == infinite || f == nan {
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

// Leadings calls take with the [Matrix.Leading] of each regular element, in no fixed order. Where the
// intervals do not give those bits, it converts the elements in batches.
func (m *Matrix) Leadings(take func(i, j int, fraction float64, exp int64)) {
	if m.empty() {
		return
	}
	const unit = 1 << LeadingBits
	var places [batchRows][2]int
	w, waiting := m.ctx.Acquire(), 0
	batch, limbs := &w.converting().batch, residue.LimbsFor(int(w.prec))
	flush := func() {
		batch.ToLimbs(w.prefixes.Rounded, waiting, limbs)
		for r, at := range places[:waiting] {
			x := m.Cell(at[0], at[1])
			l := batch.MagnitudeOf(r, limbs, int64(x.neg))
			size := l.BitLen()
			first := int64(l.Leading(size) >> (residue.LeadingBits - LeadingBits))
			take(at[0], at[1], float64(first*int64(x.neg|1))/unit, x.exp+int64(size))
		}
		waiting = 0
	}
	for i := range m.rows {
		w.Poll()
		for j, row := 0, m.RowRun(i); j < m.cols; j++ {
			x := row.At(j)
			switch first := int64(x.lo * unit); {
			case !x.regular():
			case first == int64(x.hi*unit) && x.lo >= 0.5 && x.hi < 1:
				take(i, j, float64(first*int64(x.neg|1))/unit, x.top())
			default:
				batch.Rows[waiting].X, places[waiting] = x.res, [2]int{i, j}
				if waiting++; waiting == batchRows {
					flush()
				}
			}
		}
	}
	if waiting > 0 {
		flush()
	}
	w.Release()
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
	cycles := 20 * float64(len(col)) // for a row
	if !m.ctx.IsSmall(cycles * float64(len(row))) {
		return scaled, scaled.scaleTogether(slices.Clone(row), slices.Clone(col), floor, cycles)
	}
	for i, shift := range row {
		flushed = scaled.ScaleRow(i, shift, col, floor) || flushed
	}
	return scaled, flushed
}

// scaleTogether calls ScaleRow for every row, on several threads.
func (m *Matrix) scaleTogether(row, col []int64, floor int64, cycles float64) (flushed bool) {
	var dropped atomic.Bool
	m.ctx.ShareRange(len(row), cycles, func(_ *Workspace, from, to int) {
		for i := from; i < to; i++ {
			if m.ScaleRow(i, row[i], col, floor) {
				dropped.Store(true)
			}
		}
	})
	return dropped.Load()
}

// ScaleRow is [Matrix.Scaled] for one row, in place.
func (m *Matrix) ScaleRow(i int, rowShift int64, col []int64, floor int64) (flushed bool) {
	row := m.rowStart(i, len(col))
	for j, colShift := range col {
		switch x, shift := row.At(j), rowShift+colShift; {
		case !x.regular():
		case x.top()+shift <= floor && m.Exponent(i, j)+shift < floor: // the exponent is at least top − 1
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

// RowExtents returns the extent of each row, in dst if that has room. Unlike the rest of this file it
// reads the representation, so it may choose a method but must not decide a value.
func (m *Matrix) RowExtents(dst []Extent) []Extent {
	dst = slices.Grow(dst[:0], m.rows)[:m.rows]
	for i := range dst {
		dst[i] = Extent{Low: math.MaxInt64, Top: math.MinInt64}
	}
	width := m.cols
	if m.colStep > m.rowStep {
		width = 8 // columns that are read together, each in the order of its storage
	}
	for first := 0; first < m.cols; first += width {
		for i := range dst {
			if i%64 == 0 {
				m.ctx.Poll()
			}
			dst[i].include(m.heads, m.origin+i*m.rowStep+first*m.colStep, m.colStep, min(width, m.cols-first))
		}
	}
	return dst
}

// include widens e for n heads, from the given one on and so far apart.
func (e *Extent) include(heads []head, at, step, n int) {
	low, top := e.Low, e.Top
	for ; n > 0; n, at = n-1, at+step {
		if h := &heads[at]; h.regular() {
			low, top = min(low, h.exp), max(top, h.top())
		} else if h.form != zero {
			e.Special = true
		}
	}
	e.Low, e.Top = low, top
}

// RowExponents sets dst to the Exponent of each element of row i. It makes m a bounds.Matrix.
func (m *Matrix) RowExponents(dst []int64, i int) {
	row := m.rowStart(i, len(dst))
	for j := range dst {
		if x := row.At(j); x.regular() && x.lo >= 0.5 && x.hi < 1 {
			dst[j] = x.top()
		} else {
			dst[j] = m.Exponent(i, j)
		}
	}
}

// rowStart returns row i, and panics with ErrIndex unless it has n elements or more.
func (m *Matrix) rowStart(i, n int) Run {
	if n == 0 {
		return Run{}
	}
	m.Cell(i, n-1)
	return m.RowRun(i)
}
