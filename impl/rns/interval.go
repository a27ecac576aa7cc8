package rns

import (
	"fmt"
	"math/big"
	"math/bits"
	"strconv"
)

// An Interval is an interval-positional characteristic. Unless it wraps,
//
//	Lo/Unit ≤ X·2^Shift/P ≤ Hi/Unit.
type Interval struct {
	Lo, Hi, Unit uint64
	Shift        uint
}

// Wraps reports whether the two sums lay on either side of an integer. X is
// then next to 0 or next to P, and the interval does not say which.
func (v Interval) Wraps() bool { return v.Lo > v.Hi }

// String returns the bounds as decimal fractions, rounded outward.
func (v Interval) String() string {
	if v.Unit == 0 {
		return "[]"
	}
	places := len(strconv.FormatUint(v.Unit-1, 10))
	scale := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil)
	decimal := func(bound, bias uint64) string {
		z := new(big.Int).SetUint64(bound)
		z.Mul(z, scale).Add(z, new(big.Int).SetUint64(bias)).Quo(z, new(big.Int).SetUint64(v.Unit))
		return new(big.Rat).SetFrac(z, scale).FloatString(places)
	}
	text := fmt.Sprintf("[%s, %s]", decimal(v.Lo, 0), decimal(v.Hi, v.Unit-1))
	if v.Shift > 0 {
		text += fmt.Sprintf(" / 2^%d", v.Shift)
	}
	return text
}

// sums stores the coefficients of x in e.coefficients, and returns a lower and an upper
// bound on unit·Σ cᵢ/pᵢ.
//
// It needs no division. The fractional part of xᵢ·wᵢ/pᵢ is cᵢ/pᵢ, so multiplying xᵢ by the
// 128-bit fraction wᵢ/pᵢ and discarding the integer part gives a word t near 2⁶⁴·cᵢ/pᵢ.
// The fraction and the product are both rounded down, so t is too small by less than
// 1 + xᵢ/2⁶⁴ < 2. Two things follow. As pᵢ < 2⁶², (t+2)·pᵢ/2⁶⁴ lies strictly between cᵢ and
// cᵢ+1, so its integer part is cᵢ. And t, truncated to unitBits, is too small by less than
// two units, so the upper bound is 2n units above the lower.
func (e *Evaluator) sums(x Int) (lo, hi uint64) {
	weights := e.basis.weights
	moduli, c, x := e.basis.moduli[:len(weights)], e.coefficients[:len(weights)], x[:len(weights)]
	drop := (64 - e.basis.unitBits) & 63
	for i := range weights {
		t, _ := bits.Mul64(x[i], weights[i].lo)
		t += x[i] * weights[i].hi
		c[i], _ = bits.Mul64(t+2, moduli[i].M)
		lo += t >> drop
	}
	hi = lo + e.width
	if e.coarse {
		lo, hi = e.coarseSums()
	}
	if e.trace != nil {
		e.traceWords("residues x", x)
		e.traceWords("c = x*w mod p", c)
		e.tracef("sum of c/p", "%v", Interval{Lo: lo, Hi: hi, Unit: e.unit})
	}
	return lo, hi
}

// coarseSums rounds each cᵢ/pᵢ down and up to the unit.
func (e *Evaluator) coarseSums() (lo, hi uint64) {
	for i, c := range e.coefficients {
		h, l := bits.Mul64(c, e.unit)
		q, r := bits.Div64(h, l, e.basis.moduli[i].M)
		lo += q
		hi += q + min(r, 1)
	}
	return lo, hi
}

// split returns the whole and fractional parts of sum/unit.
func (e *Evaluator) split(sum uint64) (whole, fraction uint64) {
	if e.coarse {
		return sum / e.unit, sum % e.unit
	}
	return sum >> (e.basis.unitBits & 63), sum & (e.unit - 1)
}

// Interval returns the characteristic of x in one pass over its residues. It
// has a fixed absolute width, and may wrap.
func (e *Evaluator) Interval(x Int) Interval {
	lo, hi := e.sums(x)
	v := Interval{Unit: e.unit}
	_, v.Lo = e.split(lo)
	_, v.Hi = e.split(hi)
	if e.trace != nil {
		text := v.String()
		if v.Wraps() {
			text += " wraps: next to 0 or to P"
		}
		e.traceText("interval", text)
	}
	return v
}

// Refine returns a characteristic of x that does not wrap and is narrow
// relative to X/P, however small that is: Hi is at least Unit/4, unless x is 0,
// and Hi − Lo is at most 2n.
//
// While the interval is small, Refine multiplies a copy of x by as large a power of two
// as the interval shows to be safe, and takes the interval again. It never needs the exact fallback:
// it reads a wrapped interval as one around 0 with a negative lower bound, and magnifies
// that until the sign shows. A negative value means that X is next to P.
func (e *Evaluator) Refine(x Int) Interval {
	if x.IsZero() {
		return Interval{Unit: e.unit}
	}
	first := e.Interval(x)
	unit, lo, hi := int64(e.unit), int64(first.Lo), int64(first.Hi)
	if first.Wraps() {
		lo -= unit
	}
	var shift uint
	for 4*hi < unit {
		if hi <= 0 {
			return e.traceRefined(Interval{Lo: first.Lo, Hi: e.unit, Unit: e.unit})
		}
		// The sums give X/P only modulo 1. After the shift by s, the true value lies in
		// [floor·2^s, floor·2^s + 1/2], and the new upper sum exceeds it by less than 1/4.
		// So reducing that sum into the unit range from floor·2^s gives the right bound.
		floor := min(lo, 0)
		s := bits.Len64(uint64(unit/(hi-floor))) - 2
		e.basis.doublings().Mul(e.first, x, uint(s))
		x, shift = e.first, shift+uint(s)
		if e.trace != nil {
			e.tracef("multiply by", "2^%d", s)
		}
		sumLo, sumHi := e.sums(x)
		_, above := e.split(sumHi + uint64(-floor)<<s)
		hi = int64(above) + floor<<s
		lo = hi - int64(sumHi-sumLo)
	}
	return e.traceRefined(Interval{uint64(lo), uint64(hi), e.unit, shift})
}

func (e *Evaluator) traceRefined(v Interval) Interval {
	if e.trace != nil {
		e.traceText("refined interval", v.String())
	}
	return v
}

// rank stores the coefficients of x in e.coefficients, and returns k = ⌊Σ cᵢ/pᵢ⌋.
//
// If the lower and the upper sum have different integer parts, X is next to 0 or to P, and
// the exact fallback tells which. The caller sets small if it knows that X < P/2. The upper
// sum is then right, since it exceeds k + X/P by at most 1/4.
func (e *Evaluator) rank(x Int, small bool) uint64 {
	lo, hi := e.sums(x)
	below, _ := e.split(lo)
	k, _ := e.split(hi)
	if !small && below != k {
		if e.trace != nil {
			e.tracef("k by the two sums", "%d or %d", below, k)
		}
		if e.nextToP(x) {
			k = below
		}
	}
	if e.trace != nil {
		e.tracef("k", "%d", k)
	}
	return k
}

// nextToP tells, by the top mixed-radix digit, whether an X that is within P/4
// of one end of the range is at the upper end.
func (e *Evaluator) nextToP(x Int) bool {
	e.fallBack(&e.fallbacks.Rank)
	last := len(e.basis.moduli) - 1
	return 2*e.mixedRadix(e.first, x)[last] >= e.basis.moduli[last].M
}
