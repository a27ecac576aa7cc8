package core

import (
	"cmp"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// Cmp returns -1, 0 or 1 as x is less than, equal to or greater than y, using all their
// bits.
//
//go:nosplit
func (x *Float) Cmp(y *Float) int {
	// The usual case is so short that a check of the stack would show in its time.
	if x.form&y.form&ordinary != 0 && x.ctx == y.ctx {
		if x.neg != y.neg {
			return int(x.neg | 1)
		}
		if d := x.top() - y.top(); uint64(d+1) > 2 {
			return int(d>>63^int64(x.neg)) | 1
		}
		if order := compareBounds(&x.head, &y.head); order != 0 {
			return order * int(x.neg|1)
		}
	}
	return x.ctx.Join(y.ctx).compare(x.Cell(), y.Cell())
}

// Less reports whether x < y. It is false if either is NaN.
func (x *Float) Less(y *Float) bool { return x.Cmp(y) < 0 && x.form != nan }

// compareBounds orders two regular magnitudes, or returns 0 if their intervals meet.
func compareBounds(x, y *head) int {
	scale := kernel.Pow2(min(max(x.top()-y.top(), -2), 2), 0)
	switch {
	case x.lo*scale > y.hi:
		return 1
	case x.hi*scale < y.lo:
		return -1
	}
	return 0
}

// class orders NaN, −Inf, negative numbers, zeros, positive numbers and +Inf.
func (h *head) class() int8 {
	switch h.form {
	case nan:
		return -3
	case zero:
		return 0
	case infinite:
		return 2 * (h.neg | 1)
	default:
		return h.neg | 1
	}
}

// compare is Cmp for cells. c may be nil unless both are regular.
func (c *Context) compare(x, y Cell) int {
	if x.class() != y.class() || !x.regular() {
		return cmp.Compare(x.class(), y.class())
	}
	return c.CompareMagnitudes(x, y) * int(x.neg|1)
}

// CompareMagnitudes orders |x| and |y|, both regular. Where their intervals meet,
// their difference is small enough to take exactly.
func (c *Context) CompareMagnitudes(x, y Cell) int {
	if order := compareBounds(x.head, y.head); order != 0 {
		return order
	}
	w := c.Acquire()
	defer w.Release()
	w.addExactly(w.result, x, y, ^(x.neg ^ y.neg))
	if w.normalize(w.result, dyadic.ToOdd); w.result.form == zero {
		return 0
	}
	return int(w.result.neg^x.neg) | 1
}
