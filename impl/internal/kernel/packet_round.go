package kernel

import "math"

// Round computes the sums that Plan planned at the same index, and writes them to
// z from the index at on. A failed one comes out as nonsense. z may hold a factor
// of the same sum.
func (s *PacketSum) Round(index int, z *Run, at int) {
	roundPacket(s, index, z, at)
}

func roundPacketGeneric(s *PacketSum, index int, z *Run, at int) {
	md := s.scaler.Basis
	for lane := range PacketSize {
		s.sumLane(md, index, lane)
		s.shiftLane(lane)
		s.storeLane(md, lane, z, at)
	}
}

// shiftLane drops the low bits of one lane's sum in place, and adds the rounding carry.
func (s *PacketSum) shiftLane(lane int) {
	sc, md := s.scaler, s.scaler.Basis
	s.crtDigitsLane(lane)
	s.mulTableLane(lane, &sc.Limbs, sc.Count+1, s.limbs)
	s.carryLane(lane)
	s.mulTableLane(lane, sc.Radix, s.limbs, md.channels)
	for i, m := range md.m {
		difference := reduceWide(s.hi[i][lane], s.lo[i][lane], -s.sums[i][lane], m, md.inv[i])
		s.sums[i][lane] = mulMod(difference, s.tables.factor[i], m, md.inv[i]) + s.state.carry[lane]
	}
}

// sumLane adds up one lane's scaled products.
func (s *PacketSum) sumLane(md *Moduli, index, lane int) {
	for k := range s.terms {
		_, x := s.Pairs[k].X.At(index + lane)
		_, y := s.Pairs[k].Y.At(index + lane)
		xs, ys, scale := md.Slice(x), md.Slice(y), s.terms[k].scale[lane]
		for i, m := range md.m {
			r, sum := mulMod(xs[i], ys[i], m, md.inv[i]), &s.sums[i][lane]
			if k == 0 {
				*sum = scaleMod(r, scale, m, md.inv[i])
			} else {
				*sum = reduce(float64(r*scale), *sum, m, md.inv[i])
			}
		}
	}
}

// crtDigitsLane writes the CRT digits and the rank of one lane's sum.
func (s *PacketSum) crtDigitsLane(lane int) {
	sc, st := s.scaler, s.state
	fraction := (st.lo[lane] + st.hi[lane]) * -s.halfRatio * float64(int64(st.meta[lane])>>63|1)
	weights := sc.Prefix.numbers(sc.Weights, 2)
	for i, m := range sc.Prefix.m {
		c := mulShoup(s.sums[i][lane], weights[i], weights[sc.Prefix.channels+i], m)
		fraction = math.FMA(c, sc.Prefix.inv[i], fraction)
		s.digits[i][lane] = uint64(int64(c + m))
	}
	s.digits[sc.Count][lane] = uint64(int64(math.RoundToEven(fraction)) + int64(sc.Count))
}

// mulTableLane multiplies one lane's first depth digits by the table, into its wide sums.
func (s *PacketSum) mulTableLane(lane int, t *Table, depth, columns int) {
	for j := range columns {
		var sum Int128
		column := t.column(j)
		for k := range s.digits[:depth] {
			sum = sum.Plus(signedProduct(int64(s.digits[k][lane]), column[k*Group]))
		}
		s.hi[j][lane], s.lo[j][lane] = sum.halves()
	}
}

// carryLane carries one lane's wide sums into limbs, leaves the dropped bits in the digits,
// and decides the rounding carry.
func (s *PacketSum) carryLane(lane int) {
	var carry int64
	var limb, sticky uint64
	for j := range s.limbs {
		v := s.lo[j][lane] + carry
		sticky |= limb
		limb, carry = uint64(v)&limbMask, v>>Radix+s.hi[j][lane]
		s.digits[j][lane] = limb
	}
	s.digits[s.limbs-1][lane] = limb & (1<<s.part - 1)
	sticky |= limb & (1<<(s.part-1) - 1)
	tail := s.state.meta[lane]>>63<<3 | limb>>(s.part-1)&3<<1 | min(sticky, 1)
	s.state.carry[lane] = float64(s.rule >> tail & 1)
}

// storeLane writes the result of one lane.
func (s *PacketSum) storeLane(md *Moduli, lane int, z *Run, at int) {
	h, res := z.At(at + lane)
	st, zs := s.state, md.Slice(res)
	for i := range zs {
		zs[i] = s.sums[i][lane]
	}
	meta := st.meta[lane]
	*h = Head{Lo: st.lo[lane], Hi: st.hi[lane], Exp: st.exp[lane], Size: int32(meta), Form: Ordinary, Neg: int8(meta >> 56)}
}
