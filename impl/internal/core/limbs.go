package core

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
)

// This file moves single mantissas between residues and binary, and rounds them in binary.

// magnitude returns |M| and its sign. It needs only x.size, as an upper bound.
// The limbs last until the workspace next converts or scales a number.
func (w *Workspace) magnitude(x Cell) (l residue.Limbs, neg int8) {
	limbs := residue.LimbsFor(int(x.size))
	w.batch.Rows[0].X = x.res
	w.batch.ToLimbs(w.prefixes.For(x.size), 1, limbs)
	l, sign := w.batch.Magnitude(0, limbs)
	return l, int8(sign)
}

// magnitudes returns |M| of two numbers whose signs are known. Converting them together
// hides the latency of each.
func (w *Workspace) magnitudes(x, y Cell) (a, b residue.Limbs) {
	rows, size := w.batch.Rows, max(x.size, y.size)
	limbs, subBasis := residue.LimbsFor(int(size)), w.prefixes.For(size)
	rows[0].X, rows[1].X = x.res, y.res
	w.batch.ToLimbs(subBasis, 2, limbs)
	return w.batch.MagnitudeOf(0, limbs, int64(x.neg)), w.batch.MagnitudeOf(1, limbs, int64(y.neg))
}

// store sets z to ±l·2^exp, where l is the first row of the batch and fits the
// capacity.
func (w *Workspace) store(z Cell, l residue.Limbs, neg int8, exp int64) {
	z.setLimbs(l, neg, exp)
	w.load(z)
}

// load sets the residues of z from the first row of the batch.
func (w *Workspace) load(z Cell) {
	if z.regular() {
		row := &w.batch.Rows[0]
		row.Z, row.Scale = z.res, kernel.Pow2(0, int64(z.neg))
		w.batch.FromLimbs(w.basis, 1, residue.LimbsThroughBit(int(z.size)-1))
	}
}

// setLimbs sets h for the value ±l·2^exp. It shifts trailing zeros out of l if they are many, since
// products of short mantissas seldom need rounding. It always does so for a power of two, because a rounding
// may have carried into that, and left it a bit longer than the precision.
func (h *head) setLimbs(l residue.Limbs, neg int8, exp int64) {
	size, zeros := l.BitLen(), l.TrailingZeros()
	if size == 0 {
		h.setSpecial(zero, neg)
		return
	}
	if zeros >= min(8, size-1) {
		l.Rsh(zeros)
		size, exp = size-zeros, exp+int64(zeros)
	}
	leading := l.Bits(size - BoundBits)
	h.exp, h.size, h.neg = exp, int32(size), neg
	h.setBounds(leading, leading)
	h.classify()
}

// fromBig returns |m|·2^exp as limbs of the first row and their exponent. It is exact if
// the capacity holds its significant bits, and otherwise rounded to odd at the window.
func (w *Workspace) fromBig(m *big.Int, exp int64) (l residue.Limbs, lowered int64, flags Flags) {
	size := m.BitLen()
	d := 0
	if size > int(w.capacity) {
		// Zeros at the end need no room.
		if d = int(m.TrailingZeroBits()); size-d > int(w.capacity) {
			d = size - int(w.window)
		}
	}
	l = w.batch.Limbs(0, residue.LimbsThroughBit(size-d))
	l.SetBig(m, d)
	if d > 0 && int(m.TrailingZeroBits()) < d {
		l[0] |= 1
		flags = Inexact
	}
	return l, exp + int64(d), flags
}

// storeBig sets z to ±|m|·2^exp, exactly if it fits and else to odd.
func (w *Workspace) storeBig(z Cell, m *big.Int, neg int8, exp int64) Flags {
	l, exp, flags := w.fromBig(m, exp)
	w.store(z, l, neg, exp)
	return flags
}

// Rounding in binary serves input, division, and the cases that the interval cannot decide.

// setShifted sets h, and l in place, to ±l·2^exp less its last d bits, if d > 0.
func (h *head) setShifted(l residue.Limbs, neg int8, exp int64, d int, mode big.RoundingMode) outcome {
	var o outcome
	if d > 0 {
		tail := l.Tail(d)
		carry := rounding.Magnitude(mode).Carry(neg, tail)
		l.Rsh(d)
		l.Add(uint64(carry))
		o, exp = outcomeOf(tail, carry, neg), exp+int64(d)
	}
	h.setLimbs(l, neg, exp)
	return o
}

// setRounded sets h, and l in place, to ±l·2^exp rounded to prec bits and into
// the exponent range. It returns l, lengthened if need be.
func (h *head) setRounded(l residue.Limbs, neg int8, exp int64, prec int, mode big.RoundingMode) (residue.Limbs, outcome) {
	o := h.setShifted(l, neg, exp, l.BitLen()-prec, mode)
	if h.form != extreme || h.top() > MinTop && h.top() <= MaxTop {
		return l, o
	}
	l = l[:max(len(l), residue.LimbsThroughBit(prec))]
	if h.top() > MaxTop {
		const beyond = residue.Half | residue.Sticky
		carry := rounding.Magnitude(mode).Carry(neg, beyond)
		l.SetOnes(prec)
		if h.setLimbs(l, neg, MaxTop-int64(prec)); carry != 0 {
			h.setSpecial(infinite, neg)
		}
		return l, outcome{outcomeOf(beyond, carry, neg).acc, Overflow | Inexact}
	}

	// The result is either 0 or the least magnitude, so the midpoint is half of that. The exact value lies
	// on the same side of the midpoint as the rounded one. If it was rounded to the midpoint itself, the
	// direction of that rounding tells the side.
	tail := residue.Sticky
	if h.top() == MinTop {
		switch grew := int8(o.acc) * (neg | 1); {
		case h.size > 1 || grew < 0:
			tail |= residue.Half
		case grew == 0:
			tail = residue.Half
		}
	}
	carry := rounding.Magnitude(mode).Carry(neg, tail)
	l.SetOnes(int(carry))
	h.setLimbs(l, neg, MinTop)
	return l, outcome{outcomeOf(tail, carry, neg).acc, Underflow | Inexact}
}

// storeRounded is store, rounding to the precision and into the range.
func (w *Workspace) storeRounded(z Cell, l residue.Limbs, neg int8, exp int64, mode big.RoundingMode) outcome {
	_, o := z.setRounded(l, neg, exp, int(w.prec), mode)
	w.load(z)
	return o
}

// storeBigRounded sets z to ±|m|·2^exp, rounded.
func (w *Workspace) storeBigRounded(z Cell, m *big.Int, neg int8, exp int64, mode big.RoundingMode) outcome {
	l, exp, _ := w.fromBig(m, exp)
	return w.storeRounded(z, l, neg, exp, mode)
}

// setSticky sets the last bit of a positive m if inexact is set, in place.
func setSticky(m *big.Int, inexact bool) Flags {
	if !inexact {
		return 0
	}
	m.Bits()[0] |= 1
	return Inexact
}
