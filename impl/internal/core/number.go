package core

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// This file converts single numbers to and from a dyadic.Number, which has a big.Int for its mantissa.

// Number returns all of x's bits.
func (x *Float) Number() dyadic.Number {
	if !x.regular() {
		return x.specialNumber()
	}
	w := x.ctx.Acquire()
	defer w.Release()
	return w.Number(x.Cell())
}

// Number returns all the bits of x.
func (w *Workspace) Number(x Cell) dyadic.Number {
	if !x.regular() {
		return x.specialNumber()
	}
	l, neg := w.magnitude(x)
	return dyadic.Number{Form: dyadic.Finite, Neg: neg != 0, Mant: l.Big(new(big.Int), 0), Exp: x.exp}
}

// Rounded returns x as Round would give it.
func (x *Float) Rounded() dyadic.Number {
	if !x.regular() {
		return x.specialNumber()
	}
	w := x.ctx.Acquire()
	defer w.Release()
	var h head
	l, neg := w.magnitude(x.Cell())
	if l, _ = h.setRounded(l, neg, x.exp, int(w.prec), x.mode); !h.regular() {
		return h.specialNumber()
	}
	return dyadic.Number{Form: dyadic.Finite, Neg: neg != 0, Mant: l.Big(new(big.Int), 0), Exp: h.exp}
}

func (h *head) specialNumber() dyadic.Number {
	forms := [...]dyadic.Form{zero: dyadic.Zero, infinite: dyadic.Inf, nan: dyadic.NaN}
	return dyadic.Number{Form: forms[h.form], Neg: h.neg != 0}
}

func specialForm(n dyadic.Number) form {
	return [...]form{dyadic.Zero: zero, dyadic.Inf: infinite, dyadic.NaN: nan}[n.Form]
}

// SetNumber sets z to n, rounded. z has a context unless n is not regular.
func (z *Float) SetNumber(n dyadic.Number) *Float {
	if n.Form != dyadic.Finite {
		return z.setExactly(specialForm(n), SignMask(n.Neg))
	}
	w := z.ctx.Acquire()
	z.record(w.storeNumber(z.Cell(), n, z.mode))
	w.Release()
	return z
}

// storeNumber sets z to n, rounded.
func (w *Workspace) storeNumber(z Cell, n dyadic.Number, mode big.RoundingMode) outcome {
	if n.Form != dyadic.Finite {
		z.setSpecial(specialForm(n), SignMask(n.Neg))
		return outcome{}
	}
	return w.storeBigRounded(z, n.Mant, SignMask(n.Neg), n.Exp, mode)
}

// SetUnrounded ends an operation whose result, exact or rounded to odd at p+2
// bits or more, is n. It keeps every bit that the capacity holds.
func (z *Float) SetUnrounded(n dyadic.Number) *Float {
	w := z.begin()
	if n.Form != dyadic.Finite {
		z.setSpecial(specialForm(n), SignMask(n.Neg))
		return z.end(w, 0)
	}
	return z.finishBig(w, n.Mant, SignMask(n.Neg), n.Exp, 0)
}

// OperandOf returns x in binary as an operand of z: with all its bits, but
// overflowed or underflowed if it is out of range.
func (x *Float) OperandOf(z *Float) dyadic.Number {
	if !x.regular() {
		return x.specialNumber()
	}
	w := x.ctx.Acquire()
	defer w.Release()
	return w.Number(z.operand(w, 0, x))
}

// SetResidues sets z, which has a context, to M·2^exp exactly, and returns z. res holds
// the residues of M, and |M| ≤ 2^size, which is within the capacity. An algorithm that works in
// fixed point on bare residues uses it to make its result a Float.
func (z *Float) SetResidues(res *float64, size, exp int64) *Float {
	w := z.ctx.Acquire()
	w.basis.Copy(z.res, res)
	z.head = head{exp: exp, size: int32(size)}
	w.recomputeBounds(z.Cell(), big.ToNearestEven)
	w.Release()
	return z
}

// NumberIn is Number for a regular x, with m as the storage of the mantissa.
func (x *Float) NumberIn(m *big.Int) dyadic.Number {
	w := x.ctx.Acquire()
	l, neg := w.magnitude(x.Cell())
	l.Big(m, 0)
	w.Release()
	return dyadic.Number{Form: dyadic.Finite, Neg: neg != 0, Mant: m, Exp: x.exp}
}
