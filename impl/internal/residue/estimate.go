package residue

import (
	"math/bits"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// An Interval says that Lo·2^Scale ≤ |M| ≤ Hi·2^Scale. Where Lo is not zero, Neg
// is the mask -1 for a negative M.
type Interval struct {
	Lo, Hi uint64
	Scale  int
	Neg    int64
}

// Estimate bounds a number that is known to be at most 2^size, in time linear in the number of moduli. This
// is Isupov's interval-positional characteristic: M/P is the fractional part of Σ c_i/m_i. The number is
// first shifted up to fill the sub-basis, so that the interval is about count·2^(size−61) wide. The sum is
// taken in integers, so that every kernel gives the same interval. It overwrites scratch.
func (t *Batch) Estimate(b *Basis, sub *SubBasis, x, scratch *float64, size int) Interval {
	up := sub.Capacity - size
	term := [1]kernel.Term{b.Shifted(x, int64(up), 0)}
	sub.Prefix.SumTerms(scratch, term[:], 1)
	t.Rows[0].X = scratch
	sub.Prefix.CRTDigits(&t.Scratch, 1, sub.Weights, sub.Count)

	// Each term falls short of 2^64·c/m by less than 2; the integer part, which is the rank, overflows and is lost.
	var fraction uint64
	digits := t.Digits(0, sub.Count)
	for i, r := range sub.reciprocals[:len(digits)] {
		c := digits[i] & (1<<52 - 1)
		c = min(c, c-r.m)
		carry, _ := bits.Mul64(c, r.lo)
		fraction += c*r.hi + carry
	}
	lo, hi := int64(fraction), int64(fraction)+2*int64(sub.Count)
	in := Interval{Scale: size + 3 - 64}
	if lo < -int64(sub.Count) {
		lo, hi, in.Neg = -hi, -lo, -1
	}
	// P lies in [leading, leading+1]·2^(Capacity+3−64).
	in.Lo, _ = bits.Mul64(uint64(max(lo, 0)), sub.leading)
	in.Hi, _ = bits.Mul64(uint64(hi), sub.leading)
	in.Hi += 2
	return in
}
