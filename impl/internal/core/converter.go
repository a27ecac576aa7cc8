package core

import (
	"math/big"
	"math/bits"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// batchRows is how many elements share a product with a table of the conversion.
const batchRows = 16

// A converter moves elements between residues and binary, a batch at a time. For many
// numbers a conversion is a matrix product with a table (Doliskani, Giorgi, Lebreton and
// Schost, "Simultaneous Conversions with the Residue Number System Using Linear Algebra", 2018).
type converter struct {
	batch residue.Batch
	// An element that is being stored gets its head at once, while its limbs wait in a row of the batch
	// until flush converts them. waiting is the number of such rows, and limbs the length of the longest.
	waiting, limbs int

	cells   [batchRows]Cell
	lent    Binary // passed by pointer: copying one just after its fields are stored stalls the processor
	words   []big.Word
	scaled  big.Float
	integer big.Int
}

func (w *Workspace) converting() *converter {
	if w.converter == nil {
		w.converter = &converter{
			batch: residue.NewBatch(batchRows, w.basis.Columns()),
			words: make([]big.Word, max(w.MantissaWords(), 64/bits.UintSize)),
		}
	}
	return w.converter
}

// shareConversion runs do on ranges of m's elements, numbered row by row.
func (m *Matrix) shareConversion(do func(w *Workspace, from, to int)) {
	if !m.empty() {
		m.ctx.ShareRange(m.rows*m.cols, m.ctx.RoundingCost(), do)
	}
}

// A cursor visits the elements of a matrix row by row, without dividing.
type cursor struct {
	rows       lines
	i, j, cols int // the next element is (i, j), or the first of the next row if j is cols
}

// cursorAt returns a cursor before element n, counted row by row.
func (m *Matrix) cursorAt(n int) cursor { return cursor{m.rowLines(), n / m.cols, n % m.cols, m.cols} }

// take fills cells with the next elements, which must exist.
func (c *cursor) take(cells []Cell) {
	row, j := c.rows.at(c.i), c.j
	for k := range cells {
		if j == c.cols {
			c.i++
			row, j = c.rows.at(c.i), 0
		}
		cells[k] = row.At(j)
		j++
	}
	c.j = j
}

// storeEach sets every element of m. For a batch of them, from element first on, put sets the
// heads and queues the mantissas.
func (m *Matrix) storeEach(put func(w *Workspace, first int, cells []Cell)) {
	m.shareConversion(func(w *Workspace, from, to int) {
		cells := &w.converting().cells
		for elements := m.cursorAt(from); from < to; from += batchRows {
			batch := cells[:min(to-from, batchRows)]
			elements.take(batch)
			put(w, from, batch)
		}
		w.flush()
		clear(cells[:]) // the workspace must not keep the matrix alive
	})
}

// nextLimbs returns room for the next mantissa to be queued: n limbs, to be filled, and zeros after
// them up to the precision.
func (w *Workspace) nextLimbs(n int) residue.Limbs {
	c, full := w.converter, residue.LimbsThroughBit(int(w.prec))
	l := c.batch.Limbs(c.waiting, max(n, full))
	for i := n; i < full; i++ {
		l[i] = 0
	}
	return l[:n]
}

// queue makes the next flush set the residues of z from the limbs that nextLimbs returned.
func (w *Workspace) queue(z Cell) {
	if !z.regular() {
		return
	}
	c := w.converter
	row := &c.batch.Rows[c.waiting]
	row.Z, row.Scale = z.res, kernel.Pow2(0, int64(z.neg))
	c.limbs = max(c.limbs, residue.LimbsThroughBit(int(z.size)-1))
	if c.waiting++; c.waiting == batchRows {
		w.flush()
	}
}

// flush sets the residues of the queued elements.
func (w *Workspace) flush() {
	if c := w.converter; c.waiting > 0 {
		c.batch.FromLimbs(w.basis, c.waiting, c.limbs)
		c.waiting, c.limbs = 0, 0
	}
}

// queueWords sets the element z to ±words·2^exp, rounded, and queues it. The mantissa loses all
// its trailing zeros first.
func (w *Workspace) queueWords(z Cell, words []big.Word, neg int8, exp int64, mode big.RoundingMode) {
	for len(words) > 0 && words[len(words)-1] == 0 {
		words = words[:len(words)-1]
	}
	if len(words) == 0 {
		z.setSpecial(zero, neg)
		return
	}
	first := 0
	for words[first] == 0 {
		first++
	}
	end := (len(words)-1)*bits.UintSize + bits.Len(uint(words[len(words)-1]))
	zeros := first*bits.UintSize + bits.TrailingZeros(uint(words[first]))
	// The bit at zeros is set. So if the window leaves anything out, that is not zero, and bit 0 becomes a sticky bit.
	from := max(zeros, end-int(w.window))
	size := end - from
	l := w.nextLimbs(residue.LimbsThroughBit(size))
	l.SetWords(words, from)
	l[0] |= 1
	if exp += int64(from); size <= int(w.prec) && IsOrdinary(exp+int64(size)) {
		leading := l.Leading(size)
		z.exp, z.size, z.neg, z.form = exp, int32(size), neg, ordinary
		z.setBounds(leading, leading)
	} else {
		z.setRounded(l, neg, exp, int(w.prec), mode)
	}
	w.queue(z)
}

// eachMagnitude calls take on the elements of m from one number up to another, in order, with |M| if
// the element is regular. take may change the limbs, which last until it returns.
func (w *Workspace) eachMagnitude(m *Matrix, from, to int, take func(n int, x Cell, l residue.Limbs)) {
	batch, elements := &w.converting().batch, m.cursorAt(from)
	var cells [batchRows]Cell
	for ; from < to; from += batchRows {
		count, rows, size := min(to-from, batchRows), 0, int32(0)
		elements.take(cells[:count])
		for _, x := range cells[:count] {
			if x.regular() {
				batch.Rows[rows].X, size = x.res, max(size, x.size)
				rows++
			}
		}
		limbs := residue.LimbsFor(int(size))
		if rows > 0 {
			batch.ToLimbs(w.prefixes.Rounded, rows, limbs)
		}
		row := 0
		for k, x := range cells[:count] {
			var l residue.Limbs
			if x.regular() {
				l = batch.MagnitudeOf(row, limbs, int64(x.neg))
				row++
			}
			take(from+k, x, l)
		}
	}
}
