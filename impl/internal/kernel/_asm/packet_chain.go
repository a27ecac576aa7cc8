package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// dividePacketByChain is mulTablePacket and dividePacket together, for AVX2 and few limbs: see
// Lemma C. It has a form for each number of limbs, which keeps them in registers.
func (s isa) dividePacketByChain() {
	s.begin("dividePacketByChain", "md, s uintptr")
	packet := argument("s")
	for limbs := maxChainLimbs; limbs > 0; limbs-- {
		fewer := newLabel("fewer")
		if limbs > 1 {
			CMPQ(field(packet, "PacketSum_limbs"), U8(limbs))
			JLT(fewer)
		}
		s.eachPart(func(part int) { s.chainPart(packet, limbs, part) })
		if end(); limbs > 1 {
			mark(fewer)
		}
	}
}

// chainPart divides one vector of a packet, two moduli at a time. The limbs after the first go
// in pairs. The sum's own residue is combined with the first limb, since the same table entry
// multiplies both.
func (s isa) chainPart(packet reg.Register, count, part int) {
	digits, limbs := get(field(packet, "PacketSum_digits")), make([]vector, count)
	for k := range limbs {
		limbs[k] = s.load(Mem{Base: digits, Disp: k*packetBytes + part})
	}
	// Every chain starts from the carry, less the products of the limbs in pairs.
	carry := field(get(field(packet, "PacketSum_state")), "packetState_carry").Offset(part)
	start := chain{s, s.load(float(chainBase)), s.load(carry), s.load(float(1))}
	for k := 1; k+1 < count; k += 2 {
		start.mulAdd(s.apply(VSUBPD, limbs[k], s.zero()), limbs[k+1])
	}

	const ways = 2
	sums, table := get(field(packet, "PacketSum_sums")), get(field(get(field(packet, "PacketSum_tables")), "packetTables_chain"))
	countDown(get(field(argument("md"), "Moduli_channels")), U8(ways), func() {
		sum := func(j int) Mem { return Mem{Base: sums, Disp: j*packetBytes + part} }
		entry := func(j int, name string, row int) Mem {
			return field(table, fmt.Sprintf("chainColumn_%s+%d*chainColumn__size", name, j)).Offset(row * s.bytes)
		}
		var chains [ways]chain
		for j := range chains {
			c := chain{s, s.load(start.high), s.apply(VADDPD, entry(j, "rest", 0), start.low), start.one}
			c.mulAdd(s.apply(VSUBPD, sum(j), limbs[0]), entry(j, "limbs", 0))
			chains[j] = c
		}
		for k := 1; k < count; k += 2 {
			for j, c := range chains {
				if k+1 < count {
					c.mulAdd(s.pairSum(entry(j, "limbs", k+1), limbs[k]), s.pairSum(entry(j, "limbs", k), limbs[k+1]))
				} else {
					c.mulAdd(limbs[k], entry(j, "limbs", k))
				}
			}
		}
		bias := s.load(float(rounder))
		lockstep(len(chains), func(j int) {
			VMOVUPD(chains[j].residue(entry(j, "m", 0), entry(j, "inv", 0), entry(j, "base", 0), bias), sum(j))
		})
		LEAQ(field(table, fmt.Sprintf("chainColumn__size*%d", ways)), table)
		ADDQ(U32(ways*packetBytes), sums)
	})
}
