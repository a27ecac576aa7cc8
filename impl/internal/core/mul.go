package core

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// Mul sets z to x·y and returns z.
func (z *Float) Mul(x, y *Float) *Float {
	mulQuickly(z, x, y)
	return z
}

// mulSlow sets z to x·y in any case that the assembly declines.
func mulSlow(z, x, y *Float) {
	c := z.ctx
	if x.form&y.form&ordinary == 0 || x.ctx != c || y.ctx != c || x.size+y.size > c.capacity {
		w := z.begin(x, y)
		z.end(w, w.mul(z.Cell(), z.operand(w, 0, x), z.operand(w, 1, y)))
		return
	}
	z.setProduct(&x.head, &y.head)
	c.basis.Mul(z.res, x.res, y.res)
	if !z.normalized() || c.roundEach {
		z.complete()
	}
}

// FMA sets z to x·y + u, with no rounding or overflow between, and returns z.
func (z *Float) FMA(x, y, u *Float) *Float {
	w := z.begin(x, y, u)
	flags := w.mul(w.result, z.operand(w, 0, x), z.operand(w, 1, y))
	return z.end(w, flags|w.add(z.Cell(), w.result, z.operand(w, 2, u), 0, z.mode))
}

// RoundProduct sets the element z to x·y, rounded.
func (w *Workspace) RoundProduct(z, x, y Cell, mode big.RoundingMode) {
	w.mul(w.result, x, y)
	w.round(z, w.result, mode)
}

// mul sets z to x·y, narrowing wide operands until the product fits.
func (w *Workspace) mul(z, x, y Cell) Flags {
	if !x.regular() || !y.regular() {
		f, flags := specialProduct(x.form, y.form)
		z.setSpecial(f, x.neg^y.neg)
		return flags
	}
	if x.size < y.size {
		x, y = y, x
	}
	square := x == y
	var xFlags, yFlags Flags
	if x.size+y.size > w.capacity {
		if x, xFlags = w.narrowed(w.trimmed[0], x); square {
			y = x
		}
	}
	if x.size+y.size > w.capacity {
		y, yFlags = w.narrowed(w.trimmed[1], y)
	}
	z.setProduct(x.head, y.head)
	w.basis.Mul(z.res, x.res, y.res)
	w.normalize(z, dyadic.ToOdd)
	return xFlags | yFlags
}

// specialProduct returns the form of a product whose factors are not both regular.
func specialProduct(x, y form) (form, Flags) {
	f, invalid := kernel.SpecialProduct(uint8(x), uint8(y))
	if invalid {
		return form(f), Invalid
	}
	return form(f), 0
}
