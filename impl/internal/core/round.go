package core

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
)

// Round sets z to x rounded to z's precision in z's mode, and returns z.
func (z *Float) Round(x *Float) *Float {
	z.Enter(x.ctx)
	switch c := z.ctx; {
	case !x.regular():
		z.head, z.acc = x.head, big.Exact
	case x.ctx == c && x.form == ordinary && x.size <= c.prec:
		c.assign(z.Cell(), x.Cell())
		z.acc = big.Exact
	case x.ctx == c && x.form == ordinary && c.prefixes.Rounded.CanShift() && c.roundsInOnePass(&x.head):
		z.record(c.shiftShort(z.Cell(), x.Cell(), x.size-c.prec, z.mode))
	default:
		w := c.Acquire()
		z.record(w.convert(z.Cell(), x.ctx, x.Cell(), z.mode))
		w.Release()
	}
	return z
}

// convert sets z to x, a value of the context from, rounded.
func (w *Workspace) convert(z Cell, from *Context, x Cell, mode big.RoundingMode) outcome {
	if !x.regular() || w.Matches(from) {
		return w.round(z, x, mode)
	}
	source := from.Acquire()
	l, neg := source.magnitude(x)
	l.Big(&w.ints[0], 0)
	source.Release()
	return w.storeBigRounded(z, &w.ints[0], neg, x.exp, mode)
}

// round sets z to x rounded to the precision and into the range.
func (w *Workspace) round(z, x Cell, mode big.RoundingMode) outcome {
	switch {
	case !x.regular(), x.form == ordinary && x.size <= w.prec:
		w.assign(z, x)
		return outcome{}
	case x.form == ordinary && w.roundsInOnePass(x.head):
		return w.shift(z, x, x.size-w.prec, mode)
	}
	l, neg := w.magnitude(x)
	return w.storeRounded(z, l, neg, x.exp, mode)
}

// roundsInOnePass reports whether a mantissa is too long, and can be rounded without being converted whole.
// Its interval must give its exact length, and the precision must be high enough for that interval to stay narrow.
func (c *Context) roundsInOnePass(h *head) bool {
	return h.size > c.prec && h.lo >= 0.5 && c.prec >= BoundBits
}

// shift sets z to x less its last d bits, of which at least BoundBits remain. Only the
// dropped bits leave the residues.
func (w *Workspace) shift(z, x Cell, d int32, mode big.RoundingMode) outcome {
	if w.prefixes.Rounded.CanShift() {
		return w.shiftShort(z, x, d, mode)
	}
	limbs, row := residue.LimbsThroughBit(int(d)), &w.batch.Rows[0]
	row.X, row.Z = x.res, z.res
	w.batch.ToLimbs(w.prefixes.For(x.size), 1, limbs)
	tail := w.batch.PrepareShift(w.basis, 0, int(d), limbs)
	carry := rounding.Floor(mode).Carry(x.neg, tail)
	row.Carry = float64(carry)
	w.batch.Shift(w.basis, 1, limbs)
	*z.head = *x.head
	z.dropBits(d)
	return outcomeOf(tail, carry, 0)
}

// shiftShort is shift for a basis short enough to need no workspace.
func (c *Context) shiftShort(z, x Cell, d int32, mode big.RoundingMode) outcome {
	rule, neg, subBasis := rounding.Floor(mode), x.neg, c.prefixes.For(x.size)
	*z.head = *x.head
	z.dropBits(d)
	tail := residue.Tail(subBasis.Shift(z.res, x.res, int(d), uint8(rule>>(neg&8))))
	return outcomeOf(tail, rule.Carry(neg, tail), 0)
}

// roundToOddAt returns a regular x with no bit below 2^exp, rounding it to odd into t if
// it has any.
func (w *Workspace) roundToOddAt(t, x Cell, exp int64) (Cell, Flags) {
	d := exp - x.exp
	switch {
	case d <= 0:
		return x, 0
	case int64(x.size)-d >= BoundBits:
		return t, w.shift(t, x, int32(d), dyadic.ToOdd).flags
	case d > int64(x.size):
		w.assign(t, w.Unit(x.neg))
		t.exp = exp
		return t, Inexact
	}
	l, neg := w.magnitude(x)
	o := t.setShifted(l, neg, x.exp, int(d), dyadic.ToOdd)
	w.load(t)
	return t, o.flags
}

// narrowed returns x with a size of at most p+3. At least p+2 bits remain, so it
// changes by less than 2^(−p−1) of itself, and not at all if p bits hold it.
func (w *Workspace) narrowed(t, x Cell) (Cell, Flags) {
	if !x.regular() {
		return x, 0
	}
	return w.roundToOddAt(t, x, x.top()-int64(w.prec)-3)
}

// inRange returns x if it is in range, and else x rounded into t.
func (w *Workspace) inRange(t, x Cell, mode big.RoundingMode) (Cell, Flags) {
	if x.form != extreme {
		return x, 0
	}
	l, neg := w.magnitude(x)
	if top := x.exp + int64(l.BitLen()); top > MinTop && top <= MaxTop {
		return x, 0
	}
	return t, w.storeRounded(t, l, neg, x.exp, mode).flags
}

// RoundToOddAt sets z to x, of the same context, rounded to odd at the bit worth 2^exp.
// It raises no flag and does not round to the precision.
func (z *Float) RoundToOddAt(x *Float, exp int64) *Float {
	w := z.begin(x)
	kept := x.Cell()
	if x.regular() {
		kept, _ = w.roundToOddAt(z.Cell(), kept, exp)
	}
	w.assign(z.Cell(), kept)
	w.Release()
	return z
}
