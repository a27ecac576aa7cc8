package kernel

import (
	"math"
	"math/bits"
)

// Plan fails for terms whose exponents are 50 or more apart, since a scale is below 2^50. It has
// still found the heads of the sums. The methods here let a caller align and add such terms itself,
// and then round the sums with a second PacketSum.

// Planned returns what the latest Plan found for one lane: the sum's magnitude is at most 2^top, and
// certain says that its bounds are narrow enough for rounding. The factors must be ordinary or zero,
// and some term must not be zero.
func (s *PacketSum) Planned(lane int) (top int64, certain bool) {
	st := s.state
	top = st.exp[lane] + s.precBits
	return top, st.lo[lane] >= 0.5 && st.hi[lane]-st.lo[lane] <= s.maxWidth && uint64(top+maxPacketTop) <= 2*maxPacketTop
}

// SignUpTo returns the sign of the sum of a lane's small terms: those whose bound is at most 2^top.
// It returns 0 if their bounds leave the sign in doubt. The latest Plan must have had several terms.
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

// Dropped returns the leading bits that the latest rounding dropped from a lane's sum, taken in two's
// complement. They are aligned to the top of the word, and at least 50 are valid. The drop must exceed 50.
func (s *PacketSum) Dropped(lane int) uint64 {
	first, second := s.digits[s.limbs-1][lane], s.digits[s.limbs-2][lane]
	if s.scaler.Basis.level.traits().multiplier == fmaMultiplier {
		origin := s.tables.limbShift + digitTag
		first, second = uint64(int64(math.Float64frombits(first)-origin)), uint64(int64(math.Float64frombits(second)-origin))
	}
	part := uint(s.part) & 63
	return first<<((64-part)&63) | second<<(64-Radix)>>part
}

// Doubtful serves a caller that has truncated some terms, which it names in a bit mask. Each errs by
// less than 2^prec times its scale. Doubtful returns the lanes whose sum in the latest rounding lay so near
// a rounding boundary that those errors might have changed the result. The drop must exceed 50.
func (s *PacketSum) Doubtful(terms uint16) (lanes uint8) {
	// Distances are in units of 2^(drop−65). The 2^16 below covers the bits that Dropped may lack.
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

// Below returns the lanes in which the given term lies at least gap bits below the result's last bit.
// The latest Plan must have had several terms.
func (s *PacketSum) Below(term int, gap int64) (lanes uint8) {
	for lane, top := range &s.terms[term].top {
		if int64(top)+gap <= s.state.exp[lane] {
			lanes |= 1 << lane
		}
	}
	return lanes
}
