package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// eachGroup runs body on the offset of each group in a number.
func (md moduli) eachGroup(body func(offset reg.Register)) {
	offset := get(U32(0))
	eachGroupFrom(offset, md.end, func() { body(offset) })
}

// modulus returns modulus i of a group in every lane.
func (md moduli) modulus(offset reg.Register, i int) moduliVector {
	return moduliVector{isa: md.isa, m: md.broadcast(at(md.m, offset).Offset(8 * i)), inv: md.broadcast(at(md.inv, offset).Offset(8 * i))}
}

// ofModulus addresses the lanes of modulus i of a group in a plane of a packet.
func ofModulus(plane, offset reg.Register, i, part int) Mem {
	return Mem{Base: plane, Index: offset, Scale: packetBytes / 8, Disp: i*packetBytes + part}
}

// carryPacket carries the wide sums into limbs and decides the rounding. It leaves the dropped
// bits as the last table product reads them, with a zero after them to complete the last pair.
func (s isa) carryPacket() {
	s.begin("carryPacket", "s uintptr")
	packet, parts := argument("s"), packetBytes/s.bytes
	hi, lo, digits := get(field(packet, "PacketSum_hi")), get(field(packet, "PacketSum_lo")), get(field(packet, "PacketSum_digits"))
	state, mask := get(field(packet, "PacketSum_state")), s.broadcast(word(1<<radix-1))
	// AVX2 has no signed shift, so its carry is kept with 2^63 added, which makes it positive.
	var shift, restore vector
	excess, down := uint64(0), VPSRAQ
	if !s.evex {
		excess, down = signBit, VPSRLQ
		shift, restore = s.broadcast(field(get(field(packet, "PacketSum_tables")), "packetTables_limbShift")), s.broadcast(word(excess-excess>>radix))
	}
	save := func(limb vector, to Mem) {
		if !s.evex {
			limb = s.apply(VADDPD, shift, s.with(VORPD, float(digitTag), limb))
		}
		VMOVUPD(limb, to)
	}
	var carry, sticky, limb [2]vector
	for i := range parts {
		carry[i], sticky[i], limb[i] = s.broadcast(word(excess)), s.zero(), s.zero()
	}
	offset := get(U32(0))
	countDown(get(field(packet, "PacketSum_limbs")), U8(1), func() {
		lockstep(parts, func(i int) {
			var high Op = at(hi, offset).Offset(i * s.bytes)
			if !s.evex {
				high = s.apply(VPADDQ, high, restore)
			}
			VPADDQ(at(lo, offset).Offset(i*s.bytes), carry[i], carry[i])
			VORPD(limb[i], sticky[i], sticky[i])
			VANDPD(mask, carry[i], limb[i])
			VPADDQ(high, s.apply(down, U8(radix), carry[i]), carry[i])
			save(limb[i], at(digits, offset).Offset(i*s.bytes))
		})
		ADDQ(U8(packetBytes), offset)
	})
	one, kept := s.broadcast(word(1)), s.broadcast(field(packet, "PacketSum_part"))
	half := s.apply(VPSUBQ, one, kept)
	dropped := s.apply(VPSUBQ, one, s.apply(VPSLLVQ, kept, one))
	for i := range parts {
		save(s.apply(VANDPD, dropped, limb[i]), at(digits, offset).Offset(i*s.bytes-packetBytes))
		save(s.zero(), at(digits, offset).Offset(i*s.bytes))
	}
	belowHalf := s.apply(VPSRLQ, U8(1), dropped)
	lockstep(parts, func(i int) {
		inexact := s.apply(VPSRLQ, U8(63), s.apply(VPSUBQ, s.apply(VORPD, sticky[i], s.apply(VANDPD, belowHalf, limb[i])), s.zero()))
		tail := s.apply(VPSLLQ, U8(1), s.with(VANDPD, word(3), s.apply(VPSRLVQ, half, limb[i])))
		sign := s.apply(VPSLLQ, U8(3), s.apply(VPSRLQ, U8(63), s.load(field(state, "packetState_meta").Offset(i*s.bytes))))
		tail = s.apply(VORPD, tail, s.apply(VORPD, sign, inexact))
		bit := s.apply(VANDPD, one, s.apply(VPSRLVQ, tail, s.broadcast(field(packet, "PacketSum_rule"))))
		VMOVUPD(s.toFloat(bit), field(state, "packetState_carry").Offset(i*s.bytes))
	})
	end()
}

// dividePacket takes the dropped bits off the sums, divides them exactly and adds the carries,
// in place.
func (s isa) dividePacket() {
	s.begin("dividePacket", "md, s uintptr")
	md, wide, packet := s.moduli(), s.wideReducer(), argument("s")
	state, sums := get(field(packet, "PacketSum_state")), get(field(packet, "PacketSum_sums"))
	hi, lo := get(field(packet, "PacketSum_hi")), get(field(packet, "PacketSum_lo"))
	factors := get(field(get(field(packet, "PacketSum_tables")), "packetTables_factor"))
	md.eachGroup(func(offset reg.Register) {
		for i := range 4 {
			l, factor := md.modulus(offset, i), s.broadcast(at(factors, offset).Offset(8*i))
			lockstep(packetBytes/s.bytes, func(half int) {
				part := half * s.bytes
				of := func(plane reg.Register) Mem { return ofModulus(plane, offset, i, part) }
				VMOVUPD(wide.divideExact(l, of(hi), of(lo), of(sums), factor, field(state, "packetState_carry").Offset(part)), of(sums))
			})
		}
	})
	end()
}

// storePacket transposes the heads and the results into the run z.
func (s isa) storePacket() {
	s.begin("storePacket", "md, s, z uintptr, at int")
	packet, z := argument("s"), argument("z")
	s.eachPart(func(part int) {
		load := func(first Mem) (q quad) {
			for i := range q {
				q[i] = s.load(first.Offset(i * packetBytes))
			}
			return q
		}
		s.scatter(load(Mem{Base: get(field(packet, "PacketSum_state")), Disp: part}), s.places(z, "", "Head", address("at"), part, nil))
		results, places := get(field(packet, "PacketSum_sums")), s.places(z, "", "Res", address("at"), part, nil)
		countDown(get(field(argument("md"), "Moduli_channels")), U8(4), func() {
			s.scatter(load(Mem{Base: results, Disp: part}), places)
			ADDQ(U32(4*packetBytes), results)
			s.nextGroup(places)
		})
	})
	end()
}
