package solve

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// Step 4 rounds the entries. This file says when an error bound decides the rounding of one.
// step4_round.go keeps the record of a solution's entries, and step4_ziv.go goes deeper for those
// that are still open.

// An enclosure is a multiple of 2^unit that is less than 2^unit from an exact value.
//
// If the unit is finer than the spacing of the breakpoints, they are multiples of it too. The only
// breakpoint that the exact value can then equal, or lie beyond, is the enclosure's own number.
type enclosure struct {
	dyadic.Number
	unit int64
}

// unbounded is an exponent above every other, such as the unit of an entry of which nothing is known.
const unbounded = -bounds.Zero

// enclose returns an enclosure of a value that is within 2^(unit−2) of x.
func enclose(x dyadic.Number, unit int64) enclosure {
	if x, _ = x.RoundAt(unit, big.ToNearestEven); x.Form != dyadic.Finite {
		x = dyadic.Number{}
	}
	return enclosure{x, unit}
}

// isFine reports whether e is not zero, and its unit is finer than the breakpoints on both sides.
func (e enclosure) isFine(prec uint) bool {
	return e.Form == dyadic.Finite && e.Top()-e.unit >= int64(prec)+3
}

// isBreakpoint reports whether the number of e is a breakpoint, and the only one that the exact value may equal.
func (e enclosure) isBreakpoint(prec uint) bool {
	return e.Form == dyadic.Zero || e.isFine(prec) && e.MinPrec() <= prec+1
}

// decides reports whether e rounds to prec bits in the mode as the exact value does. Rounding to
// nearest changes only at midpoints, and the other modes change only at numbers of prec bits.
// Below the exponent range a number of prec bits may be a midpoint too, so there no breakpoint decides.
func (e enclosure) decides(prec uint, mode big.RoundingMode) bool {
	if !e.isFine(prec) {
		return false
	}
	length, nearest := e.MinPrec(), mode == big.ToNearestEven || mode == big.ToNearestAway
	return length > prec+1 || nearest == (length <= prec) && e.Top() > core.MinTop
}

func equal(x, y dyadic.Number) bool {
	x, y = x.Trim(), y.Trim()
	return x.Form == y.Form && (x.Form != dyadic.Finite || x.Neg == y.Neg && x.Exp == y.Exp && x.Mant.Cmp(y.Mant) == 0)
}

// enclosure returns an enclosure of entry (i, j) of the stacked solution. Each term is cut at a sixteenth
// of 2^(size−depth), so the cuts and the error of y together are less than 2^(size−depth).
func (y *refined) enclosure(i, j int) enclosure {
	if y.isZero(j) {
		return enclosure{unit: bounds.Zero}
	}
	part, i := i/len(y.col), i%len(y.col)
	unit, sum := y.sizes[j]-y.depth-4, new(big.Int)
	for _, term := range y.terms {
		sum.Add(sum, inUnits(term.Part(part).Number(i, j), unit))
	}
	x := dyadic.Number{Neg: sum.Sign() < 0, Mant: sum.Abs(sum), Exp: unit + y.col[i] - y.shifts[j]}
	if sum.Sign() != 0 {
		x.Form = dyadic.Finite
	}
	return enclose(x, x.Exp+6)
}

// inUnits returns x/2^unit, truncated.
func inUnits(x dyadic.Number, unit int64) *big.Int {
	z := new(big.Int)
	switch {
	case x.Form != dyadic.Finite || x.Top() < unit:
	case x.Exp >= unit:
		z.Lsh(x.Mant, uint(x.Exp-unit))
	default:
		z.Rsh(x.Mant, uint(unit-x.Exp))
	}
	if x.Neg {
		z.Neg(z)
	}
	return z
}

// witnessed is a quick first test, which stays on the residues. It returns the stacked solution in the
// context c, with the entries whose witness bits decide the rounding, and counts the others, which are zeros.
func (y *refined) witnessed(c *core.Context, mode big.RoundingMode) (x *core.Matrix, open int) {
	first := y.terms[0]
	rows, cols := first.Dims()
	wide, lost := first.Context(), int64(0)
	if len(y.terms) > 1 {
		// A column of y is at most 2^(size+1), so rounding it to depth+2 bits at most doubles its error.
		if wide.Bits() < y.depth+2 {
			wide = wide.Working(y.depth + 2)
		}
		lost = 1 + max(y.depth+2-wide.Bits(), 0)
	}
	errors, shifts := make([]int64, cols), make([]int64, cols)
	for j, size := range y.sizes {
		errors[j], shifts[j] = size-y.depth-1+lost, -y.shifts[j]
	}
	x = c.NewDenseMatrix(first.Parts()*rows, cols).SetMode(mode)
	for k := range first.Parts() {
		open += x.Slice(k*rows, (k+1)*rows, 0, cols).CopyDecided(y.sum(k, wide), errors, y.col, shifts)
	}
	return x, open
}

// sum returns part k of the sum of the terms, to be read only. It is rounded once in c, which is at
// least as precise as they are.
func (y *refined) sum(k int, c *core.Context) *core.Matrix {
	if len(y.terms) == 1 {
		return y.terms[0].Part(k)
	}
	summands := make([]core.Summand, len(y.terms))
	for n, term := range y.terms {
		summands[n] = term.Part(k).In(c).ScaledBy(nil)
	}
	return new(core.Matrix).SetSum(summands...)
}
