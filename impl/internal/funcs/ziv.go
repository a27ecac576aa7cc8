package funcs

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// guardBits is how far the first working precision exceeds the result's. The error of a series
// uses up 13 of these bits, and a small result in fixed point up to 16 more. Reducing the largest
// arguments of exp uses up 32.
const guardBits = 48

// decide rounds an estimate to odd at the given number of bits, and reports whether every value
// within its error bound rounds the same. It assumes that the exact value does not fit in fewer
// bits. The next call, or release, reuses the storage of n.
func (e *evaluator) decide(s estimate, bits int64) (n dyadic.Number, certain bool) {
	// Make the value an integer of bits+3 bits. One unit of that is between u/8 and u/4 of the
	// value, and truncating to it adds one unit of error.
	n = scaled(s.value.NumberIn(&e.result), s.shift)
	length := e.bits + 3
	up := length - int64(n.Mant.BitLen())
	if up > 0 {
		n.Mant.Lsh(n.Mant, uint(up))
	} else {
		n.Mant.Rsh(n.Mant, uint(-up))
	}
	drop := uint(length - (bits - 1))
	if s.err < float64(int64(1)<<min(e.bits-20, 58)) {
		radius, below, above := e.integer.SetInt64(int64(2*8*s.err)+2), &e.ends[0], &e.ends[1]
		certain = below.Rsh(below.Sub(n.Mant, radius), drop).Cmp(above.Rsh(above.Add(n.Mant, radius), drop)) == 0
	}
	n.Mant.SetBit(n.Mant.Rsh(n.Mant, drop-1), 0, 1)
	n.Exp += int64(drop) - 1 - up
	return n, certain
}

// setByZiv sets z to a value that is known not to fit in p+1 bits. It raises the working precision
// until the rounding is certain (Ziv, 1991).
//
// The first try fails mostly for operands near 0 or 1, whose results need about 2p or 3p bits. So
// each step adds at least p bits. At the highest working precision the estimate is taken as it
// is; only operands far wider than p bits are known to get there.
func setByZiv(z *core.Float, approximate func(e *evaluator) estimate) *core.Float {
	return setByZivOrExactly(z, approximate, func(dyadic.Number) bool { return false })
}

// setByZivOrExactly is setByZiv for a value that may fit in p+1 bits, which no error bound can
// show. When the rounding is in doubt, it asks isResult whether the nearest such number is the value.
func setByZivOrExactly(z *core.Float, approximate func(e *evaluator) estimate, isResult func(dyadic.Number) bool) *core.Float {
	first := z.Prec() + guardBits
	for prec := first; ; prec = min(prec+max(first, prec/2), core.MaxWorkingPrec) {
		e := acquire(z.Context(), prec)
		s := approximate(e)
		n, certain := e.decide(s, int64(z.Prec())+2)
		if !certain {
			if nearest, _ := s.number().Round(z.Prec()+1, big.ToNearestEven); isResult(nearest.Trim()) {
				e.release()
				return z.SetUnrounded(nearest)
			}
		}
		if certain || prec == core.MaxWorkingPrec {
			setInexact(z, n)
			e.release()
			return z
		}
		e.release()
	}
}
