package core

import (
	"math"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// A cube root is found by long division with wide digits. The remainder is exact and stays on the residues,
// where a cube takes two multiplications of linear cost. Only its leading bits are converted, to find the next digit.
//
// Write |x| as a·2^3t, with 1/16 < a ≤ 1, and let α > 0.39 be the cube root of a. An integer y has m bits of
// the root if δ = α·2^m − y is less than 2 in size. Its remainder is then
//
//	ρ = a·2^3m − y³ = 3y²δ + 3yδ² + δ³,  with |ρ| < 2^(2m+3).
//
// The cube may not fit the basis, but ρ does, and the residues are right modulo the basis's product.
// A digit of k ≤ m − 6 bits is 2^k·ρ/3y², truncated, which is Newton's step. It differs from 2^k·δ by less than
// 1 through that truncation, 0.17 through the terms in δ² and δ³, and 0.13 through taking only k + 12 bits of ρ
// and k + 8 of y. So y·2^k plus the digit has m + k bits of the root.
const (
	newtonMargin  = 6
	remainderBits = 12 // of the remainder, that a digit reads beyond its own width
	rootBits      = 8  // the same, of the root
	// rootGuard bits follow the last one of the result. They show on which side of it the root lies, unless they are near zero.
	rootGuard = 16
)

// Cbrt sets z to the cube root of x and returns z.
func (z *Float) Cbrt(x *Float) *Float {
	w := z.begin(x)
	a := z.operand(w, 0, x)
	if !a.regular() {
		z.head = *a.head
		return z.end(w, 0)
	}
	long := w
	if int(w.capacity) < residue.StandardCapacity(w.Prec()) { // the remainder needs more room
		long = w.WithPrec(w.Prec()).Acquire()
		defer long.Release()
		l, _ := w.magnitude(a)
		long.storeBig(long.operands[0], l.Big(&w.ints[0], 0), a.neg, a.exp)
		a = long.operands[0]
	}
	root, exp, flags := long.cubeRoot(a)
	return z.finishBig(w, root, a.neg, exp, flags)
}

// cubeRoot returns the cube root of a regular |x| as root·2^exp, rounded to odd at p+2 bits or more.
func (w *Workspace) cubeRoot(x Cell) (root *big.Int, exp int64, flags Flags) {
	t := (x.top() + 2) / 3
	if 3*t > x.top()+2 { // the division rounded a negative number up
		t--
	}
	kept, point := int(w.prec)+3, int(3*t-x.exp)
	y, m := w.firstRootBits(x, point, kept+rootGuard)
	w.loadInteger(w.result.res, y)
	for m < kept+rootGuard {
		k := min(m-newtonMargin, residue.MaxTopBits-remainderBits, kept+rootGuard-m)
		digit := w.rootDigit(w.cubeRemainder(x, point, m), y, m, k)
		y.Add(y.Lsh(y, uint(k)), digit)
		if m += k; m < kept+rootGuard {
			w.loadInteger(w.scaled, digit)
			terms := [2]kernel.Term{w.basis.Shifted(w.result.res, int64(k), 0), w.basis.Shifted(w.scaled, 0, 0)}
			w.basis.SumTerms(w.result.res, terms[:], len(terms))
		}
	}
	exp = t - int64(kept)
	if guard := y.Bits()[0] % (1 << rootGuard); 2 <= guard && guard <= 1<<rootGuard-2 {
		return y, exp, setSticky(y.Rsh(y, rootGuard), true)
	}

	// The root is so near a multiple of the last bit that only the sign of the remainder can tell.
	y.Rsh(y.Add(y, w.ints[1].SetUint64(1<<(rootGuard-1))), rootGuard)
	w.loadInteger(w.result.res, y)
	remainder := w.cubeRemainder(x, point, kept)
	if w.basis.IsZero(remainder) {
		return y, exp, 0
	}
	_, neg := w.magnitude(Cell{&head{size: w.capacity}, remainder})
	return y, exp, setSticky(y.Add(y, w.ints[1].SetInt64(int64(neg))), true)
}

// firstRootBits returns up to so many bits of the cube root of a = |M|/2^point, from the interval of x. If that has a
// width below 2^−m, it moves α·2^m by less than 0.7. The float64 root adds less than 1/4, and its truncation less than 1.
func (w *Workspace) firstRootBits(x Cell, point, most int) (y *big.Int, m int) {
	const floatBits = 50
	_, width := math.Frexp(x.hi - x.lo)
	m = min(-width, floatBits, most)
	root := math.Cbrt(math.Ldexp(x.lo, int(x.size)-point))
	return w.ints[0].SetUint64(uint64(math.Ldexp(root, m))), m
}

// cubeRemainder returns the residues of ρ·2^(capacity−2m−3), an integer that nearly fills the basis. y is in w.result.
func (w *Workspace) cubeRemainder(x Cell, point, m int) *float64 {
	basis, y, remainder, scaled := w.basis, w.result.res, w.trimmed[0].res, w.trimmed[1].res
	up := int64(w.capacity) - 2*int64(m) - 3
	operand, shift := x.res, up+int64(3*m-point)
	if shift > int64(w.capacity) { // the basis has powers of two only up to its capacity
		term := [1]kernel.Term{basis.Shifted(operand, int64(w.capacity), 0)}
		basis.SumTerms(scaled, term[:], 1)
		operand, shift = scaled, shift-int64(w.capacity)
	}
	basis.Mul(remainder, y, y)
	basis.Mul(remainder, remainder, y)
	terms := [2]kernel.Term{basis.Shifted(operand, shift, int64(x.neg)), basis.Shifted(remainder, up, -1)}
	basis.SumTerms(remainder, terms[:], len(terms))
	return remainder
}

// rootDigit returns the next k bits of a cube root, as a signed correction to the m bits of y.
func (w *Workspace) rootDigit(remainder *float64, y *big.Int, m, k int) *big.Int {
	dividend, divisor, part := &w.ints[1], &w.ints[2], &w.ints[3]
	h := min(k+rootBits, m)
	part.Rsh(y, uint(m-h))
	divisor.Mul(part, part)
	divisor.Rsh(divisor.Add(divisor, part.Lsh(divisor, 1)), uint(h)) // 3α²·2^h
	w.batch.Top(dividend, w.basis, remainder, k+remainderBits)
	digit, _ := part.QuoRem(dividend.Lsh(dividend, uint(h+3-remainderBits)), divisor, &w.ints[4])
	return digit
}

// loadInteger sets z to the residues of n, which the basis holds.
func (w *Workspace) loadInteger(z *float64, n *big.Int) {
	limbs, row := residue.LimbsThroughBit(n.BitLen()), &w.batch.Rows[0]
	w.batch.Limbs(0, limbs).SetBig(n, 0)
	row.Z, row.Scale = z, float64(n.Sign()|1)
	w.batch.FromLimbs(w.basis, 1, limbs)
}
