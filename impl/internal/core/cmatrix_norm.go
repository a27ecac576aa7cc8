package core

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// The norms of a complex matrix are those of its elements' moduli, and follow the rules of norm.go. They are NaN
// if any part is.

// FrobeniusNorm returns the root of the sum of the squares of all the parts.
func (m *CMatrix) FrobeniusNorm() *Float { return m.re.rootOfSquares(&m.re, &m.im) }

// MaxNorm returns the largest modulus of an element.
func (m *CMatrix) MaxNorm() *Float {
	return m.re.norm(func(w *Workspace, z *Float) {
		square := w.operands[0]
		for i := range m.re.rows {
			w.Poll()
			for j := range m.re.cols {
				x, y := m.re.Cell(i, j), m.im.Cell(i, j)
				if z.regular() && x.isBelow(z.top()-3) && y.isBelow(z.top()-3) {
					continue // the modulus is at most √2·2^(top−3), and z is above 2^(top−2)
				}
				// The square is exact, or rounded to odd at more than 2p+2 bits, as in FrobeniusNorm.
				w.BeginSum()
				w.AddDot(Repeated(x), Repeated(x), 1, Plus)
				w.AddDot(Repeated(y), Repeated(y), 1, Plus)
				w.finishSum(square, Cell{}, big.ToNearestEven)
				w.roundRoot(square, square, m.re.mode)
				w.raiseTo(z.Cell(), square)
			}
		}
	})
}

// isBelow reports whether x is zero, or is regular with a Top of at most the given one.
func (x Cell) isBelow(top int64) bool { return x.form == zero || x.regular() && x.top() <= top }

// InfNorm returns the largest sum of the moduli in a row.
func (m *CMatrix) InfNorm() *Float {
	if m.re.cols == 1 || !m.IsFinite() {
		return m.MaxNorm()
	}
	return m.re.norm(func(w *Workspace, z *Float) {
		for i := range m.re.rows {
			re, im := m.re.Slice(i, i+1, 0, m.re.cols).Numbers(), m.im.Slice(i, i+1, 0, m.re.cols).Numbers()
			w.storeNumber(w.result, w.sumOfModuli(re, im), m.re.mode)
			w.raiseTo(z.Cell(), w.result)
		}
	})
}

// sumOfModuli returns a number that rounds to p bits as Σ |re[k] + im[k]·i| does, for finite parts.
//
// It is Ziv's method. Each modulus is truncated to a multiple of some unit, and the unit shrinks until
// no rounding boundary lies strictly between the lower and upper bound of the sum. That ends: a sum of square
// roots with positive coefficients is rational only if each root is, and then the truncations become exact.
func (c *Context) sumOfModuli(re, im []dyadic.Number) dyadic.Number {
	top := int64(math.MinInt64)
	for _, x := range slices.Concat(re, im) {
		if x.Form == dyadic.Finite {
			top = max(top, x.Top())
		}
	}
	if top == math.MinInt64 {
		return dyadic.Number{}
	}
	for depth := c.Bits() + 32 + int64(bits.Len(uint(len(re)))); ; depth *= 2 {
		lower, slack := c.boundModuli(re, im, top-depth)
		// The boundaries are the numbers of p+1 bits. The sum is lower if there is no slack, and otherwise
		// lies strictly between lower and lower + slack.
		dropped, last := uint(lower.BitLen())-c.Prec()-1, big.NewInt(max(slack-1, 0))
		if last.Rsh(last.Add(last, lower), dropped).Cmp(new(big.Int).Rsh(lower, dropped)) == 0 {
			return dyadic.FromInt(lower.SetBit(lower.Lsh(lower, 1), 0, uint(min(slack, 1))), top-depth-1)
		}
	}
}

// boundModuli returns the sum of the moduli in units of 2^unit, each truncated, and a bound on what is missing.
// That is zero only if nothing is.
func (c *Context) boundModuli(re, im []dyadic.Number, unit int64) (lower *big.Int, slack int64) {
	var square, part, root big.Int
	lower = new(big.Int)
	for k := range re {
		c.Poll()
		// The squared modulus is square, plus less than one for each part that is truncated.
		truncated := int64(0)
		square.SetUint64(0)
		for _, x := range [...]dyadic.Number{re[k], im[k]} {
			if x.Form != dyadic.Finite {
				continue
			}
			part.Mul(x.Mant, x.Mant)
			if shift := 2 * (x.Exp - unit); shift >= 0 {
				part.Lsh(&part, uint(shift))
			} else {
				if -shift > int64(part.TrailingZeroBits()) {
					truncated++
				}
				part.Rsh(&part, uint(min(-shift, int64(part.BitLen()))))
			}
			square.Add(&square, &part)
		}
		// With r = ⌊√square⌋, square + 1 ≤ (r+1)², and square + 2 ≤ (r+2)².
		lower.Add(lower, root.Sqrt(&square))
		if truncated > 0 || part.Mul(&root, &root).Cmp(&square) != 0 {
			slack += max(truncated, 1)
		}
	}
	return lower, slack
}
