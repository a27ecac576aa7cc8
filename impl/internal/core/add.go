package core

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
)

// Add sets z to x + y and returns z.
func (z *Float) Add(x, y *Float) *Float {
	addQuickly(z, x, y)
	return z
}

// Sub sets z to x − y and returns z.
func (z *Float) Sub(x, y *Float) *Float {
	subQuickly(z, x, y)
	return z
}

func addSlow(z, x, y *Float) { z.add(x, y, 0) }
func subSlow(z, x, y *Float) { z.add(x, y, -1) }

// add sets z to x + y, or to x − y if flip is Minus, in any case that the assembly declines.
func (z *Float) add(x, y *Float, flip int8) {
	c := z.ctx
	if x.form&y.form&ordinary == 0 || x.ctx != c || y.ctx != c || !c.sumFits(&x.head, &y.head) {
		w := z.begin(x, y)
		z.end(w, w.add(z.Cell(), z.operand(w, 0, x), z.operand(w, 1, y), flip, z.mode))
		return
	}
	c.addExactly(z.Cell(), x.Cell(), y.Cell(), flip)
	if !z.normalized() || c.roundEach {
		z.complete()
	}
}

// complete normalizes an exact sum or product, and rounds it if the context says so.
func (z *Float) complete() {
	if z.normalized() {
		z.Round(z)
		return
	}
	w := z.ctx.Acquire()
	w.normalize(z.Cell(), z.mode)
	z.end(w, 0)
}

// sumFits reports whether the exact sum of two regular values fits the capacity.
func (c *Context) sumFits(x, y *head) bool {
	return max(x.top(), y.top())-min(x.exp, y.exp) < c.quick.sumLimit
}

// addExactly sets z to x ± y, not yet normalized, by shifting the one with the higher
// exponent up. The sum must fit the capacity. The shifted operand need not, since residues wrap around.
func (c *Context) addExactly(z, x, y Cell, flip int8) {
	gap := x.exp - y.exp
	high, low, highSign, lowSign := x.res, y.res, int64(0), int64(flip)
	if gap < 0 {
		gap, high, low, highSign, lowSign = -gap, low, high, lowSign, highSign
	}
	if gap < kernel.Radix {
		c.basis.AddScaled(z.res, high, low, kernel.Pow2(gap, highSign), kernel.Pow2(0, lowSign))
	} else {
		terms := [2]kernel.Term{c.basis.Shifted(high, gap, highSign), c.basis.Shifted(low, 0, lowSign)}
		c.basis.SumTerms(z.res, terms[:], len(terms))
	}
	z.setSum(x.head, y.head, flip)
}

// add sets z to x ± y, exactly if that fits and otherwise rounded to odd.
//
// If the sum does not fit, both operands are first rounded to odd, to a window of bits below the top of the
// larger. The larger is cut one bit higher, which makes it even in the smaller's last place. So the sum is odd
// if the smaller lost any bits. An operand of at most 2p bits can lose bits only if it is the smaller,
// and reaches below the window. It is then under 1/16 of the larger, so at most one bit cancels, and the
// sum keeps more than 2p bits.
func (w *Workspace) add(z, x, y Cell, flip int8, mode big.RoundingMode) Flags {
	if !x.regular() || !y.regular() {
		return w.addSpecial(z, x, y, flip, mode)
	}
	var xFlags, yFlags Flags
	if !w.sumFits(x.head, y.head) {
		cut := max(x.top(), y.top()) - int64(w.window)
		xCut, yCut := cut+1, cut
		if x.top() < y.top() {
			xCut, yCut = yCut, xCut
		}
		x, xFlags = w.roundToOddAt(w.trimmed[0], x, xCut)
		y, yFlags = w.roundToOddAt(w.trimmed[1], y, yCut)
	}
	w.addExactly(z, x, y, flip)
	w.normalize(z, mode)
	return xFlags | yFlags
}

// addSpecial sets z to x ± y, where one of them is a zero, an infinity or NaN.
func (c *Context) addSpecial(z, x, y Cell, flip int8, mode big.RoundingMode) Flags {
	opposite := x.neg != y.neg^flip
	switch {
	case x.form == nan || y.form == nan:
		z.setSpecial(nan, 0)
	case x.form == infinite && y.form == infinite && opposite:
		z.setSpecial(nan, 0)
		return Invalid
	case x.form == zero && y.form == zero && opposite:
		z.setSpecial(zero, rounding.CancelledSign(mode))
	case x.form == infinite || y.form == zero:
		c.assign(z, x)
	default:
		if c.assign(z, y); flip != 0 {
			c.negate(z)
		}
	}
	return 0
}
