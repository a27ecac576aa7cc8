package core

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/exactsum"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
)

// This file turns the exact sums of package exactsum into numbers. A workspace has one sum at a
// time: BeginSum starts it, AddDot adds to it, and RoundSum ends it.

// BeginSum starts an empty sum.
func (w *Workspace) BeginSum() { w.sum.Begin() }

// AddDot adds the products of the first n elements of two runs to the sum, or subtracts
// them if sign is Minus. The mantissa of each product has at most 2p+3 bits, as that of two elements has.
// The runs must stay unchanged until the sum ends.
func (w *Workspace) AddDot(x, y Run, n int, sign int8) {
	w.sum.Add(kernel.Run(x), kernel.Run(y), n, sign)
}

// RoundSum sets the element z to the sum plus the addend, rounded once. The addend has
// p bits, or is the zero Cell.
func (w *Workspace) RoundSum(z, addend Cell, mode big.RoundingMode) {
	if !w.roundLeadingBins(z, addend, mode) {
		w.finishSum(w.result, addend, mode)
		w.round(z, w.result, mode)
	}
}

// SumTop ends the sum as RoundSum does, but only returns its [Cell.Top], and whether it is regular.
func (w *Workspace) SumTop(addend Cell) (top int64, regular bool) {
	z := w.operands[0]
	w.RoundSum(z, addend, big.ToZero)
	return z.top(), z.regular()
}

// AddTo adds to x a regular number c of p bits, whose magnitude is given. See [rounding.Adder.Add].
func (w *Workspace) AddTo(x *rounding.Approximation, c Cell, magnitude residue.Limbs) {
	w.adder.Add(x, magnitude, c.neg, c.exp, int64(c.size), int64(w.prec))
}

// finishSum sets z to the sum plus the addend, a p-bit number that may be
// absent. The result is exact, or rounded to odd at more than 2p bits.
func (w *Workspace) finishSum(z, addend Cell, mode big.RoundingMode) Flags {
	s := &w.sum
	if !addend.Exists() && s.IsShortRun() {
		s.ShortRun(z.res)
		z.exp, z.size = s.Exp(), int32(s.Size())
		w.recomputeBounds(z, mode)
		return 0
	}
	hasAddend := addend.Exists() && addend.regular()
	if addend.Exists() && !hasAddend {
		s.Specials.Note(uint8(addend.form), addend.neg)
	}
	switch {
	case !s.Specials.AreFinite() || s.Count() == 0 && !hasAddend:
		f, neg, invalid := s.Specials.Result(mode)
		if z.setSpecial(form(f), neg); invalid {
			return Invalid
		}
		return 0
	case s.Count() == 0:
		w.assign(z, addend)
		return 0
	case !s.FitsOneBin() || hasAddend && !w.addendFits(addend):
		if s.List(); hasAddend {
			w.AddDot(Repeated(addend), Repeated(w.Unit(s.Sign())), 1, s.Sign())
		}
		return w.storeSeveralBins(z, mode)
	}
	if w.sumOneBin(z); hasAddend {
		exp := min(z.exp, addend.exp)
		terms := [2]kernel.Term{w.basis.Shifted(z.res, z.exp-exp, 0), w.basis.Shifted(addend.res, addend.exp-exp, 0)}
		w.basis.SumTerms(z.res, terms[:], len(terms))
		z.exp, z.size = exp, int32(max(z.top(), addend.top())+1-exp)
	}
	w.recomputeBounds(z, mode)
	return 0
}

// sumOneBin sets the residues, the exponent and a bound on the size of z to those of a sum that fits one bin.
func (w *Workspace) sumOneBin(z Cell) {
	z.exp, z.size = w.sum.Exp(), int32(w.sum.Size())
	w.sum.OneBin(z.res)
}

// addendFits reports whether a regular addend can be added to a sum of one bin on the residues.
func (w *Workspace) addendFits(addend Cell) bool {
	return w.sumFits(&head{exp: w.sum.Exp(), size: int32(w.sum.Size())}, addend.head)
}

// storeSeveralBins is finishSum for listed products that do not fit one bin.
func (w *Workspace) storeSeveralBins(z Cell, mode big.RoundingMode) (flags Flags) {
	keep, m := 2*int(w.prec)+4, &w.ints[0]
	x, ok := w.sum.Leading(int64(keep))
	inexact := !x.IsExact()
	if ok && x.Decides(keep-1) {
		if length := x.Limbs.BitLen(); inexact {
			x.Limbs.Rsh(length - keep)
			x.Limbs[0] |= 1
			x.Exp += int64(length - keep)
		}
		x.Limbs.Big(m, 0)
	} else {
		x.Exp, inexact = w.sum.RoundedToOdd(m)
		x.Sign = SignMask(m.Sign() < 0)
	}
	if m.Sign() == 0 {
		z.setSpecial(zero, rounding.CancelledSign(mode))
		return 0
	}
	if inexact {
		flags = Inexact
	}
	return flags | w.storeBig(z, m, x.Sign, x.Exp)
}

// roundLeadingBins is the fast way to RoundSum where the terms are finite, but cannot all be added on
// the residues. It returns false if the sum is of another kind, or its leading bins leave the rounding in doubt.
func (w *Workspace) roundLeadingBins(z, addend Cell, mode big.RoundingMode) bool {
	s, hasAddend := &w.sum, addend.Exists() && !addend.IsZero()
	if s.Count() == 0 || !s.Specials.AreFinite() || hasAddend && !addend.regular() {
		return false
	}
	x, ok := rounding.Approximation{Error: rounding.NoError}, true
	switch {
	case !s.FitsOneBin():
		s.List()
		keep := int64(w.prec)
		if hasAddend { // below a larger addend, fewer bits of the sum matter
			keep = min(max(keep-(addend.top()-s.Top()), 0), keep)
		}
		x, ok = s.Leading(keep)
	case hasAddend && !w.addendFits(addend):
		w.sumOneBin(w.result)
		l, sign := w.magnitude(w.result)
		w.limbs = append(w.limbs[:0], l...)
		x.Limbs, x.Exp, x.Sign = w.limbs, s.Exp(), sign
	default:
		return false
	}
	if ok && hasAddend {
		l, _ := w.magnitude(addend)
		w.AddTo(&x, addend, l)
	}
	if !ok || !x.Decides(int(w.prec)) {
		return false
	}
	if x.Limbs.BitLen() == 0 {
		z.setSpecial(zero, rounding.CancelledSign(mode))
		return true
	}
	l, _ := z.setRounded(x.Limbs, x.Sign, x.Exp, int(w.prec), mode)
	copy(w.batch.Limbs(0, residue.LimbsThroughBit(int(w.prec)-1)), l)
	w.load(z)
	return true
}

// sumThreads is a workspace as the [exactsum.Threads] of its sum.
type sumThreads Workspace

func (t *sumThreads) ShouldSplit(n int) bool {
	t.Poll()
	cycles := float64(n) * t.TermCost()
	return t.WorkersFor(cycles) > 1 || t.watch != nil && cycles > pollCycles
}

func (t *sumThreads) Split(n int, do func(own *exactsum.Sum, from, to int)) {
	t.ShareRange(n, t.TermCost(), func(w *Workspace, from, to int) { do(&w.sum, from, to) })
}
