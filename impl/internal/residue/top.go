package residue

import (
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// The leading limbs of a number that nearly fills its basis cost far less than converting it. They are the
// product of its CRT digits and rank with the leading limbs of each P_i and of −P. The table has the highest
// limb in its first column, so a shorter product gives fewer limbs.
const (
	// MaxTopBits is the most bits that [Batch.Top] gives.
	MaxTopBits = topColumns*radix - signBits - truncationBits

	topColumns = 26
	// signBits lie above the capacity, in the first limb.
	signBits = 2
	// truncationBits of the last limb's unit bound the error. Each of the terms is truncated by less than a unit,
	// and then multiplied by a digit below 2^51 or by the rank. There are fewer than 2^12.
	truncationBits = 63
)

// topTable returns the table of leading limbs, which is built on first use.
func (b *Basis) topTable() *kernel.Table {
	if t := b.top.Load(); t != nil {
		return t
	}
	terms, row := newCRTTerms(b.moduli), make(Limbs, topColumns)
	t := b.NewLimbTable(len(b.moduli), topColumns, func(i int) []uint64 {
		row.setWindow(terms.at(i), b.Capacity()+signBits-topColumns*radix)
		slices.Reverse(row)
		return row
	})
	if b.top.CompareAndSwap(nil, &t) {
		b.pinnedBytes.Add(int64(t.Bytes()))
	}
	return &t
}

// Top sets z to an integer that is less than 2 from M·2^(bits−capacity), where x holds M and |M| ≤ 2^capacity.
// The bits are at most MaxTopBits, and leave 65 of the capacity. Kernels may differ in the result.
func (t *Batch) Top(z *big.Int, b *Basis, x *float64, bits int) *big.Int {
	full, limbs := b.Full(), (signBits+bits+truncationBits+radix-1)/radix
	t.Rows[0].X = x
	full.Prefix.CRTDigits(&t.Scratch, 1, full.Weights, full.Count)
	t.MulTable(1, b.topTable(), full.Count+1, limbs)
	hi, lo := t.Sums(0, limbs)
	slices.Reverse(hi)
	slices.Reverse(lo)
	l, neg := t.Magnitude(0, limbs)
	if z.Rsh(l.Big(z, 0), uint(limbs*radix-signBits-bits)); neg != 0 {
		z.Neg(z)
	}
	return z
}
