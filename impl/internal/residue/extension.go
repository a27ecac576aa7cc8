package residue

import (
	"math/big"
	"unsafe"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// An Extension is the table of a base extension. It gives a number its residues for further moduli with
// no conversion to binary, since M = Σ c_i·P_i − k·P holds modulo any of them.
type Extension struct {
	from  *SubBasis
	known int           // how many channels a number has already
	added kernel.Moduli // the channels after those
	table kernel.Table  // each P_i and −P, modulo the added moduli
	zero  *float64
}

// Extension returns the extension to a sub-basis of b. The numbers are determined by its first count
// moduli, and already have its first known channels, which are whole groups and not all of them.
func (b *Basis) Extension(to *SubBasis, count, known int, poll func()) *Extension {
	e := to.extensions.find(func(e *Extension) bool { return e.from.Count == count && e.known == known })
	if e == nil {
		e = &Extension{from: b.BuildSubBasis(count, poll), known: known, added: to.Prefix.Suffix(known), zero: b.Zero()}
		e.table = b.extensionTable(count, known, to.Prefix.Channels(), poll)
		b.makeRoom(e.table.Bytes())
		to.extensions.add(e)
	}
	return e
}

// extensionTable returns each P_i and −P of the first count moduli, modulo those of the channels from one up to another.
func (b *Basis) extensionTable(count, from, to int, poll func()) kernel.Table {
	terms, converter := newCRTTerms(b.moduli[:count]), newBigConverter(b, 0)
	return b.NewLimbTable(count, to-from, func(i int) []uint64 {
		poll()
		return converter.residues(terms.at(i))[from:]
	})
}

// A bigConverter finds the residues of integers, for the rows of a table.
type bigConverter struct {
	basis  *Basis
	batch  Batch
	number *float64
	row    []uint64
}

// newBigConverter returns one whose rows have room for more columns after the residues.
func newBigConverter(b *Basis, more int) *bigConverter {
	return &bigConverter{b, NewBatch(1, b.Columns()), b.NewNumber(), make([]uint64, b.Channels()+more)}
}

// residues returns a row that begins with the residues in [0, m) of an x that is no longer than P. It lasts until the next call.
func (c *bigConverter) residues(x *big.Int) []uint64 {
	limbs := LimbsThroughBit(x.BitLen())
	c.batch.Limbs(0, limbs).SetBig(x, 0)
	c.batch.Rows[0].Z, c.batch.Rows[0].Scale = c.number, float64(x.Sign()|1)
	c.batch.FromLimbs(c.basis, 1, limbs)
	for i, r := range c.basis.Slice(c.number) {
		c.row[i] = c.basis.Canonical(i, r)
	}
	return c.row
}

// Extend sets the Z of each of the first rows to its X, with the added channels too. It changes both pointers.
func (t *Batch) Extend(e *Extension, rows int) {
	e.from.Prefix.CRTDigits(&t.Scratch, rows, e.from.Weights, e.from.Count)
	t.MulTable(rows, &e.table, e.from.Count+1, e.added.Channels())
	for r := range t.Rows[:rows] {
		row := &t.Rows[r]
		z := unsafe.Slice(row.Z, e.known+1)
		copy(z, unsafe.Slice(row.X, e.known))
		row.X, row.Z, row.Scale = e.zero, &z[e.known], 1
	}
	e.added.ReduceSums(&t.Scratch, rows)
}
