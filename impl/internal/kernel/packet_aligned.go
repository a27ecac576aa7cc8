package kernel

import (
	"math"
	"math/bits"
)

// Where Plan cannot align the terms with its own scales, it has still found the heads of the
// sums. A caller that aligns the terms itself rounds their sums with a second PacketSum.

// Planned returns what the latest Plan found for a sum whose factors are ordinary or zero, and
// which has a term that is not zero: that its magnitude is at most 2^top, and whether its head
// is certain.
func (s *PacketSum) Planned(lane int) (top int64, certain bool) {
	st := s.state
	top = st.exp[lane] + s.precBits
	return top, st.lo[lane] >= 0.5 && st.hi[lane]-st.lo[lane] <= s.maxWidth && uint64(top+maxPacketTop) <= 2*maxPacketTop
}

// SignUpTo returns the sign of the sum of those terms of a lane whose tops are at most the given
// one, or 0 if their bounds leave it in doubt. The latest Plan had several terms.
func (s *PacketSum) SignUpTo(lane int, top int64) int {
	mid, radius := 0.0, s.slack
	for k := range s.terms {
		if t := &s.terms[k]; t.top[lane] <= float64(top) {
			f := Pow2(max(int64(t.top[lane])-top, -200), 0)
			mid, radius = math.FMA(t.mid[lane], f, mid), math.FMA(t.radius[lane], f, radius)
		}
	}
	if math.Abs(mid) <= radius {
		return 0
	}
	return int(math.Copysign(1, mid))
}

// WithSameScratch returns another PacketSum, which shares the scratch memory of s and the heads that s
// plans, but has a SetUp of its own. For RoundSums, that SetUp takes one term and a sub-basis with no lead.
func (s *PacketSum) WithSameScratch() *PacketSum {
	return &PacketSum{state: s.state, sums: s.sums, digits: s.digits, hi: s.hi, lo: s.lo}
}

// RoundSums rounds a packet of consecutive numbers, which are the planned sums with prec + drop
// bits, into z from the index at on. One whose head is not certain comes out as nonsense.
func (s *PacketSum) RoundSums(sums *float64, z *Run, at int) {
	s.Pairs[0] = Pair{X: Run{Res: sums, ResStep: 8 * s.scaler.Basis.channels}, Y: Run{Res: s.scaler.One}}
	s.terms[0].scale, s.smallScales = Lanes{1, 1, 1, 1, 1, 1, 1, 1}, true
	s.Round(0, z, at)
}

// Dropped returns, at the top of a word, at least the first 50 bits that the latest rounding
// dropped from a lane, in two's complement. The drop exceeds 50.
func (s *PacketSum) Dropped(lane int) uint64 {
	first, second := s.digits[s.limbs-1][lane], s.digits[s.limbs-2][lane]
	if s.scaler.Basis.level.traits().multiplier == fmaMultiplier {
		origin := s.tables.limbShift + digitTag
		first, second = uint64(int64(math.Float64frombits(first)-origin)), uint64(int64(math.Float64frombits(second)-origin))
	}
	part := uint(s.part) & 63
	return first<<((64-part)&63) | second<<(64-Radix)>>part
}

// Doubtful returns the lanes of the latest rounding that an error might carry across a rounding
// boundary, if each of the given terms errs by less than 2^prec times its scale. The drop exceeds 50.
func (s *PacketSum) Doubtful(terms uint16) (lanes uint8) {
	// In units of 2^(drop−65), and with the bits that Dropped may lack.
	bounds, unit := Lanes{}, Pow2(int64(65+s.prec-s.drop), 0)
	for ; terms != 0; terms &= terms - 1 {
		for lane, scale := range &s.terms[bits.TrailingZeros16(terms)].scale {
			bounds[lane] += scale
		}
	}
	for lane, bound := range &bounds {
		if distance := math.Abs(float64(int64(s.Dropped(lane) << 1))); distance <= math.FMA(bound, unit, 1<<16) && bound > 0 {
			lanes |= 1 << lane
		}
	}
	return lanes
}

// Below returns the lanes in which the latest Plan, of several terms, found one of them to lie at
// least gap bits below the result's last.
func (s *PacketSum) Below(term int, gap int64) (lanes uint8) {
	for lane, top := range &s.terms[term].top {
		if int64(top)+gap <= s.state.exp[lane] {
			lanes |= 1 << lane
		}
	}
	return lanes
}
