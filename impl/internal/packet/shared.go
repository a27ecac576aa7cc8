package packet

import (
	"math"
	"math/bits"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// Often a term lies about equally far below the sum in every lane, as in x + αy with a tiny α. Then one
// multiple of its scalar suits all the lanes, and the kernel's own shifts cover their differences. The
// kernel then plans and rounds whole packets with those multiples in place of the scalars, which is
// faster than aligning each lane. It goes on with them until a packet does not suit.

// sharedMultiples is the state of that method.
type sharedMultiples struct {
	sum   *kernel.PacketSum // has the multiples as its second factors; nil if none are chosen
	heads [kernel.MaxPacketTerms]kernel.Head
	cut   uint16 // the set of terms whose multiples are truncated
	// sticky is a truncated term in a sum of two, whose other term is an element times a power of two.
	// Otherwise it is −1. Where such a term lies well below the result's last bit, only its sign
	// matters, and truncation keeps the sign.
	sticky int
	wait   int // packets to go before the next attempt to choose multiples
}

const (
	// dropMargin is added to the drop, so that the terms of later packets may lie that many bits further apart.
	dropMargin = 12
	// retryWait is how many packets go by after an attempt that fails.
	retryWait = 4
)

func (s *Summer) forgetShared() {
	if s.aligner != nil {
		s.aligner.shared.sum, s.aligner.shared.wait = nil, 0
	}
}

// chooseShared chooses multiples that suit the lanes that planLanes saw last, and reports whether there are any.
func (s *Summer) chooseShared(from int, need int64) bool {
	a, shared := s.aligner, &s.aligner.shared
	if a.uncertain|a.singly != 0 || slices.ContainsFunc(s.Pairs, func(p kernel.Pair) bool { return p.Y.ResStep != 0 }) {
		return false
	}
	if a.sticky != 0 {
		need = int64(a.maxDrop)
	}
	r := s.rounderFor(need + dropMargin)
	var shifts [kernel.MaxPacketTerms]int64
	for k := range s.Pairs {
		var ok bool
		if shifts[k], ok = s.commonShift(k, from, r.drop); !ok {
			return false
		}
	}
	if r.withShared == nil {
		r.withShared = s.WithSameScratch()
	}
	shared.sum, shared.cut, shared.sticky = r.withShared, 0, -1
	s.setUp(shared.sum, r, s.terms)
	for k, pair := range s.Pairs {
		if scalar := pair.Y.Head; scalar.IsRegular() {
			pair.Y = a.scalars[k].asScalar(s, &shared.heads[k], scalar, shifts[k])
			shared.cut |= uint16(shifts[k]>>63) & (1 << k)
		}
		shared.sum.Pairs[k] = pair
	}
	if k := bits.TrailingZeros16(shared.cut); s.terms == 2 && bits.OnesCount16(shared.cut) == 1 && a.scalars[1-k].size == 1 {
		shared.sticky = k
	}
	return true
}

// commonShift chooses the multiple for term k. It returns the shift that leaves the lanes' remaining shifts
// nearest the middle of the kernel's range, and whether they all lie within that range. A negative shift
// truncates the scalar, and only the greatest drop has the guard bits for that.
func (s *Summer) commonShift(k, from, drop int) (shift int64, ok bool) {
	a, pair := s.aligner, &s.Pairs[k]
	least, most, scalar := int64(math.MaxInt64), int64(math.MinInt64), pair.Y.Head
	for lane := range kernel.PacketSize {
		if x := pair.X.HeadAt(from + lane); x.Form&scalar.Form != kernel.Zero {
			shift := x.Exp + scalar.Exp + a.scalars[k].zeros + int64(drop) - a.lanes[lane].last
			least, most = min(least, shift), max(most, shift)
		}
	}
	if least > most {
		return 0, true
	}
	if shift = ((least+most-kernel.Radix)/2 + multipleStep/2) & -multipleStep; drop < a.maxDrop {
		shift = max(shift, 0)
	}
	return shift, shift <= least && most-shift < kernel.Radix
}

// asScalar returns a repeated number whose mantissa is the multiple for a shift, and whose value is the
// scalar's, or that truncated. Its head is stored in h. If truncation would leave zero, the mantissa is ±1.
func (m *multiples) asScalar(s *Summer, h, scalar *kernel.Head, shift int64) kernel.Run {
	exp := scalar.Exp + m.zeros - shift
	if m.size+shift < 1 {
		*h = kernel.Head{Lo: 0.5, Hi: 0.5 + 0x1p-53, Exp: exp, Size: 1, Form: kernel.Ordinary, Neg: m.neg}
		if m.neg != kernel.Plus {
			return kernel.Run{Head: h, Res: s.aligner.minusOne}
		}
		return kernel.Run{Head: h, Res: s.basis.Power(0)}
	}
	*h = *scalar
	h.Exp, h.Size = exp, int32(scalar.Top()-exp)
	return kernel.Run{Head: h, Res: m.multiple(s, shift)}
}

// sumWithShared computes a packet with the chosen multiples. If they do not suit it, it forgets them and
// returns false. The operands are then unchanged, but the packet has to be planned again.
func (s *Summer) sumWithShared(z kernel.Run, from int) bool {
	shared := &s.aligner.shared
	sum := shared.sum
	if shared.sum = nil; sum.Plan(from) != 0 {
		return false
	}
	direct, spare := shared.cut == 0 || !s.reads(z), s.sparePacket()
	if direct {
		sum.Round(from, &z, from)
	} else {
		sum.Round(from, &spare, 0)
	}
	if shared.cut != 0 {
		// A doubtful lane is still right if the sticky term lies stickyGap bits below the result's last. The
		// other term is then a multiple of half that bit, and the sticky term is less than a quarter of it.
		const stickyGap = 3
		if doubtful := sum.Doubtful(shared.cut); doubtful != 0 && (shared.sticky < 0 || doubtful&^sum.Below(shared.sticky, stickyGap) != 0) {
			return false
		}
	}
	if !direct {
		s.keepSpare(z, from, allLanes)
	}
	shared.sum = sum
	return true
}
