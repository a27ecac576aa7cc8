package solve

import (
	"math/big"
	"math/bits"

	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/internal/memory"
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

// witnessedEntries is a quick first test, which converts all entries of y in batches. It returns,
// row by row of the stacked solution, those whose witness bits decide the rounding in every mode, and zeros for the others.
// Each lies between the same two breakpoints as the exact entry, and well inside the exponent
// range. It decides nothing if y has several terms.
func (y *refined) witnessedEntries(prec int) []core.Binary {
	const witnessBits = 48 // are kept, at the least
	term, cols := y.terms[0], len(y.sizes)
	count := term.Rows() * cols
	decided := memory.Make[core.Binary](term.Parts() * count)
	if len(y.terms) > 1 {
		return decided
	}
	kept := min(core.CeilDiv(prec+1+witnessBits, bits.UintSize), term.Context().MantissaWords())
	words := memory.Make[big.Word](len(decided) * kept)
	for k := range term.Parts() {
		term.Part(k).Export(func(n int, x *core.Binary) {
			if x.Form != dyadic.Finite {
				return
			}
			i, j := n/cols, n%cols
			top, leading := topOf(x), x.Words[len(x.Words)-kept:]
			accurate := top - (y.sizes[j] - y.depth - 1)
			if top += y.col[i] - y.shifts[j]; core.IsOrdinary(top) && isClearOfBreakpoints(leading, prec, accurate) {
				n += k * count
				x.Exp, x.Words = top-int64(kept*bits.UintSize), words[n*kept:][:kept]
				copy(x.Words, leading)
				decided[n] = *x
			}
		})
	}
	return decided
}

// topOf returns the exponent of a finite x whose top bit is set.
func topOf(x *core.Binary) int64 { return x.Exp + int64(len(x.Words)*bits.UintSize) }

// isClearOfBreakpoints reports whether no number of prec+1 bits lies between a value and its
// approximation. The approximation begins with the mantissa, whose top bit is set, and errs by less
// than a unit in bit number accurate, counted from 1. The witness bits run from number prec+2 to that one.
func isClearOfBreakpoints(mantissa []big.Word, prec int, accurate int64) bool {
	count := min(accurate, int64(len(mantissa)*bits.UintSize), int64(prec+1+bits.UintSize)) - int64(prec+1)
	if count < 2 {
		return false
	}
	at, skip := len(mantissa)-1-(prec+1)/bits.UintSize, (prec+1)%bits.UintSize
	word := mantissa[at] << skip
	if at > 0 {
		word |= mantissa[at-1] >> (bits.UintSize - skip)
	}
	return bounds.Witnessed(uint64(word)<<(64-bits.UintSize), int(count))
}
