package core

import (
	"math"
	"math/big"
	"math/bits"

	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// Quo sets z to x/y and returns z. The mantissas are divided in binary.
func (z *Float) Quo(x, y *Float) *Float {
	w := z.begin(x, y)
	a, b := z.operand(w, 0, x), z.operand(w, 1, y)
	neg := a.neg ^ b.neg
	if !a.regular() || !b.regular() {
		f, flags := specialQuotient(a.form, b.form)
		z.setSpecial(f, neg)
		return z.end(w, flags)
	}
	l, exp, flags := w.quotient(a, b)
	return z.finishLimbs(w, l, neg, exp, flags)
}

// RoundQuotient sets the element z to a/b, rounded.
func (w *Workspace) RoundQuotient(z, a, b Cell, mode big.RoundingMode) {
	neg := a.neg ^ b.neg
	if !a.regular() || !b.regular() {
		f, _ := specialQuotient(a.form, b.form)
		z.setSpecial(f, neg)
		return
	}
	l, exp, _ := w.quotient(a, b)
	w.storeRounded(z, l, neg, exp, mode)
}

// Reciprocal sets z to 1/x for a regular x: exactly, or rounded to odd at p+2 or p+3 bits.
func (w *Workspace) Reciprocal(z, x Cell) {
	l, exp, _ := w.quotient(w.one, x)
	w.store(z, l, x.neg, exp)
}

// quotient returns |a/b| as l·2^exp, for regular a and b: exact, or rounded to odd at p+2
// bits or more. The limbs are the first row of the batch.
func (w *Workspace) quotient(a, b Cell) (l residue.Limbs, exp int64, flags Flags) {
	l, divisorBits := w.prepareDivision(a, b)
	dividendBits := l.BitLen()
	shift := int(w.prec) + 2 + divisorBits - dividendBits
	if q := w.batch.Limbs(0, residue.LimbsThroughBit(int(w.prec)+2)); w.divider.Divide(q, l, shift) {
		q[0] |= 1
		return q, a.exp - b.exp - int64(shift), Inexact
	}

	// The quotient is so near an integer that only the remainder can tell.
	dividend, divisor := &w.ints[0], &w.ints[1]
	l, _ = w.magnitude(b)
	l.Big(divisor, 0)
	l, _ = w.magnitude(a)
	shift = w.quotientShift(dividendBits, divisorBits)
	q, flags := w.divide(l.Big(dividend, shift), divisor)
	l, exp, cut := w.fromBig(q, a.exp-b.exp-int64(shift))
	return l, exp, flags | cut
}

// prepareDivision sets the divider's divisor, and returns the dividend's limbs and the
// divisor's length.
func (w *Workspace) prepareDivision(a, b Cell) (dividend residue.Limbs, divisorBits int) {
	if w.prefixes.For(a.size) == w.prefixes.For(b.size) {
		dividend, divisor := w.magnitudes(a, b)
		return dividend, w.divider.SetDivisor(divisor)
	}
	divisor, _ := w.magnitude(b)
	divisorBits = w.divider.SetDivisor(divisor)
	dividend, _ = w.magnitude(a)
	return dividend, divisorBits
}

// quotientShift returns how far to shift a dividend up for a quotient of at least
// p+2 bits.
func (c *Context) quotientShift(dividendBits, divisorBits int) int {
	return max(int(c.prec)+2+divisorBits-dividendBits, 0)
}

// divide returns the quotient of two positive integers, rounded to odd.
func (w *Workspace) divide(dividend, divisor *big.Int) (*big.Int, Flags) {
	q, r := w.ints[2].QuoRem(dividend, divisor, &w.ints[3])
	return q, setSticky(q, r.Sign() != 0)
}

// specialQuotient returns the form of a quotient whose operands are not both regular.
func specialQuotient(x, y form) (form, Flags) {
	switch {
	case x == nan || y == nan:
		return nan, 0
	case x == y:
		return nan, Invalid
	case x == infinite:
		return infinite, 0
	case y == zero:
		return infinite, DivByZero
	}
	return zero, 0
}

// Sqrt sets z to the square root of x and returns z.
func (z *Float) Sqrt(x *Float) *Float {
	w := z.begin(x)
	a := z.operand(w, 0, x)
	if a.neg != 0 && a.form != zero {
		z.setSpecial(nan, 0)
		return z.end(w, Invalid)
	}
	if !a.regular() {
		z.head = *a.head
		return z.end(w, 0)
	}
	root, exp, flags := w.root(a)
	return z.finishBig(w, root, 0, exp, flags)
}

// root returns the square root of a positive a as root·2^exp, rounded to odd at p+2 bits or more.
func (w *Workspace) root(a Cell) (root *big.Int, exp int64, flags Flags) {
	l, _ := w.magnitude(a)
	shift := max(2*(int(w.prec)+2)-l.BitLen(), 0)
	shift += int(a.exp-int64(shift)) & 1
	root, flags = w.squareRoot(l.Big(&w.ints[0], shift))
	return root, (a.exp - int64(shift)) / 2, flags
}

// squareRoot returns √n rounded to odd, without allocating. Each Newton step doubles the number of
// known bits, and keeps root within 1 of the square root of the first 2·known+2 bits of n. At the end,
// squaring the root settles its last bit.
func (w *Workspace) squareRoot(n *big.Int) (*big.Int, Flags) {
	root, part, quotient := &w.ints[1], &w.ints[2], &w.ints[3]
	total := uint(n.BitLen()-1) / 2
	steps := max(bits.Len(total)-4, 0)
	known := total >> steps // below 16, so float64 is exact enough
	root.SetUint64(uint64(math.Sqrt(float64(part.Rsh(n, 2*(total-known)).Uint64()))))
	for steps--; steps >= 0; steps-- {
		next := total >> steps
		quotient.QuoRem(part.Rsh(n, 2*total-known-next+1), root, &w.ints[4])
		root.Add(root.Lsh(root, next-known-1), quotient)
		known = next
	}
	order := part.Mul(root, root).Cmp(n)
	if order > 0 {
		root.Sub(root, part.SetUint64(1))
	}
	return root, setSticky(root, order != 0)
}
