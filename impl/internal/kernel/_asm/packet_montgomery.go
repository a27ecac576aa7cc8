package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// minPairedLimbs is how many limbs repay the set-up of pairs.
const minPairedLimbs = 16

// dividePacketByMontgomery is mulTablePacket and dividePacket together, for IFMA. The sum's own
// residue is combined with the first limb, since the same table entry multiplies both. The carry is
// added to the high half.
func (s isa) dividePacketByMontgomery() {
	s.begin("dividePacketByMontgomery", "md, s uintptr")
	paired := newLabel("paired")
	CMPQ(field(argument("s"), "PacketSum_limbs"), U8(minPairedLimbs))
	JGE(paired)
	s.montgomeryColumns(false)
	end()
	mark(paired)
	s.montgomeryColumns(true)
	end()
}

// laterLimbs returns the limbs after the first, and their number.
func laterLimbs(packet reg.Register) (digits, count reg.GPVirtual) {
	digits, count = get(field(packet, "PacketSum_digits")), get(field(packet, "PacketSum_limbs"))
	ADDQ(U8(packetBytes), digits)
	DECQ(count)
	return digits, count
}

// montgomeryColumns divides every channel, with the later limbs in pairs or singly.
func (s isa) montgomeryColumns(paired bool) {
	md, packet := s.moduli(), argument("s")
	sums, carry := get(field(packet, "PacketSum_sums")), s.vector()
	VCVTPD2QQ(field(get(field(packet, "PacketSum_state")), "packetState_carry"), carry)
	var own block
	if paired {
		digits, count := laterLimbs(packet)
		own = s.ownPairs(s.splitter(ifma), digits, count)
		VPADDQ(own.hi[0], carry, carry)
	}
	tagged, left := get(field(get(field(packet, "PacketSum_tables")), "packetTables_montgomery")), get(md.bytes)
	for _, width := range []int{12, 8, 4} {
		whileAbove(left, 8*width-1, 8*width, func() {
			moduli := lea(at(tagged, md.bytes))
			offsets, table := lea(Mem{Base: moduli, Index: md.bytes, Scale: 2}), lea(Mem{Base: moduli, Index: md.bytes, Scale: 4})
			b, firstLimb := block{isa: s}, s.load(Mem{Base: get(field(packet, "PacketSum_digits"))})
			for j := range width {
				if paired {
					b.push(s.apply(VPADDQ_BCST, Mem{Base: offsets, Disp: 8 * j}, carry), s.apply(VPADDQ_BCST, at(offsets, md.bytes).Offset(8*j), own.lo[0]))
				} else {
					b.push(s.load(carry), s.zero())
				}
				negated := s.apply(VSUBPD, Mem{Base: sums, Disp: j * packetBytes}, s.broadcast(Mem{Base: tagged, Disp: 8 * j}))
				b.mulAddWord(j, s.apply(VPADDQ, firstLimb, negated), Mem{Base: table, Disp: 8 * j})
			}
			ADDQ(md.bytes, table)
			if digits, count := laterLimbs(packet); paired {
				b.addPairs(digits, table, md.bytes, count)
			} else {
				done := newLabel("done")
				JEQ(done)
				b.addRows(digits, table, md.bytes, count)
				mark(done)
			}
			for j := range width {
				q := s.zero()
				VPMADD52LUQ_BCST(at(moduli, md.bytes).Offset(8*j), b.lo[j], q)
				b.mulAddWord(j, q, Mem{Base: moduli, Disp: 8 * j})
				r := s.toFloat(s.apply(VPADDQ, b.hi[j], s.apply(VPSRAQ, U8(52), b.lo[j])))
				VMULPD_BCST(Mem{Base: md.inv, Disp: 8 * j}, r, q)
				VRNDSCALEPD(U8(nearest), q, q)
				VFNMADD231PD_BCST(Mem{Base: md.m, Disp: 8 * j}, q, r)
				VMOVUPD(r, Mem{Base: sums, Disp: j * packetBytes})
			}
			for _, row := range []reg.Register{tagged, md.m, md.inv} {
				ADDQ(U8(8*width), row)
			}
			ADDQ(U32(width*packetBytes), sums)
		})
	}
}
