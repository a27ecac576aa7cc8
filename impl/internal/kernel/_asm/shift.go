package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// shiftPlane is the bytes in one plane of shift's scratch: maxShiftChannels and a
// few words more.
const shiftPlane = 512

// shift emits the kernel of Scaler.Shift. Its scratch is on the stack, on a cache line:
//
//	| digits: shiftPlane bytes | high halves | low halves |
func (s isa) shift() {
	TEXT("shift"+s.name, 0, "func(sc, z, x uintptr, limbs, part int, rule uint64) uint8")
	scratch := lea(AllocLocal(3*shiftPlane + 64).Offset(63))
	ANDQ(I8(-64), scratch)
	plane := func(i int) func() reg.GPVirtual {
		return func() reg.GPVirtual { return lea(Mem{Base: scratch, Disp: i * shiftPlane}) }
	}
	digits, hi, lo := plane(0), plane(1), plane(2)
	sc, width := argument("sc"), 4

	count := get(field(sc, "Scaler_Count"))
	s.moduliAt(lea(field(sc, "Scaler_Prefix"))).crtDigitsOf(scratch, argument("x"), get(field(sc, "Scaler_Weights")), count, nil)
	INCQ(count)
	limbTable := func() reg.GPVirtual { return lea(field(sc, "Scaler_Limbs")) }
	s.mulTableRows(1, width, tableProduct{digits, hi, lo, limbTable, nil, count, address("limbs")})

	long := newLabel("long")
	CMPQ(address("limbs"), U8(maxChainLimbs))
	JGT(long)
	s.finishShortShift(sc, scratch)
	end()

	mark(long)
	carry, bit := XMM(), decideCarry(carryDropped(scratch))
	ANDQ(float(1), bit)
	VMOVQ(bit, carry)

	basis := get(field(sc, "Scaler_Basis"))
	radixTable := func() reg.GPVirtual { return get(field(sc, "Scaler_Radix")) }
	s.mulTableRows(1, width, tableProduct{digits, hi, lo, radixTable, nil, address("limbs"), field(basis, "Moduli_channels")})

	md, wide := s.moduliAt(basis), s.wideReducer()
	factor, scale := lowestPower(sc, md), s.partScale(true)
	carries, x, z := s.broadcast(carry), argument("x"), argument("z")
	md.each(func(l moduliVector) {
		sums := l.of(scratch)
		quotient := wide.divideExact(l, sums.Offset(shiftPlane), sums.Offset(2*shiftPlane), l.of(x), l.scaleMod(l.of(factor), scale), carries)
		VMOVUPD(quotient, l.of(z))
	})
	end()
}

// finishShortShift aligns the dropped bits to the top of their limbs, so that each
// limb is worth a power of 2^50 and the quotient is one chain.
func (s isa) finishShortShift(sc, scratch reg.Register) {
	tail := carryAligned(scratch)
	// The limbs are signed, so if the first dropped bit is set they stand for the dropped bits less
	// one unit of the result.
	carry := decideCarry(tail)
	NEGQ(carry)
	BTL(U8(1), tail.As32())
	SBBQ(U8(0), carry)
	carries := s.broadcast(floatOf(carry))

	md := s.moduliAt(get(field(sc, "Scaler_Basis")))
	powers, scale, x, z := lowestPower(sc, md), s.partScale(false), argument("x"), argument("z")
	base, bias, limbs := s.broadcast(float(chainBase)), s.broadcast(float(rounder)), argument("limbs")
	md.each(func(l moduliVector) {
		sum, power, done := chain{l.isa, l.load(base), l.load(carries), nil}, lea(l.of(powers)), newLabel("done")
		sum.mulAdd(l.apply(VADDPD, l.broadcast(Mem{Base: scratch}), l.scaleMod(l.of(x), scale)), l.load(Mem{Base: power}))
		for j := 1; j < maxChainLimbs; j++ {
			CMPQ(limbs, U8(j))
			JEQ(done)
			ADDQ(md.bytes, power)
			sum.mulAdd(l.broadcast(Mem{Base: scratch, Disp: 8 * j}), l.load(Mem{Base: power}))
		}
		mark(done)
		VMOVUPD(sum.residue(l.m, l.inv, base, bias), l.of(z))
	})
}

// floatOf converts a signed integer to a float64.
func floatOf(r reg.Register) vector {
	v := XMM()
	VXORPD(v, v, v)
	VCVTSI2SDQ(r, v, v)
	return v
}

// lowestPower returns the residues of 2^(−50·limbs).
func lowestPower(sc reg.Register, md moduli) reg.GPVirtual {
	power, below := get(field(sc, "Scaler_One")), argument("limbs")
	IMULQ(md.bytes, below)
	SUBQ(below, power)
	return power
}

// partScale returns ±2^(50−part).
func (s isa) partScale(negative bool) vector {
	top := 1023 + radix
	if negative {
		top += 2048
	}
	bits := get(U32(top))
	SUBQ(address("part"), bits)
	SHLQ(U8(52), bits)
	return s.broadcastInteger(bits)
}

// decideCarry makes the tail the result, and returns the rule's bit for it as a mask.
func decideCarry(tail reg.GPVirtual) reg.GPVirtual {
	Store(tail.As8(), ReturnIndex(0))
	bit := argument("rule")
	BTL(tail.As32(), bit.As32())
	SBBQ(bit, bit)
	return bit
}

// A carrier turns the wide sums into limbs, from the lowest.
type carrier struct {
	top, below reg.GPVirtual // the latest two limbs
	rest       reg.GPVirtual // the OR of the earlier ones
}

// carryLimbs calls visit after each limb, with the place of its digit, and returns
// the place after the last.
func carryLimbs(scratch reg.Register, visit func(c carrier, digit Mem)) (carrier, Mem) {
	p, mask, carry := get(scratch), get(U64(1<<radix-1)), get(U32(0))
	c := carrier{get(U32(0)), get(U32(0)), get(U32(0))}
	countDown(argument("limbs"), U8(1), func() {
		ORQ(c.below, c.rest)
		MOVQ(c.top, c.below)
		ADDQ(Mem{Base: p, Disp: 2 * shiftPlane}, carry)
		MOVQ(carry, c.top)
		ANDQ(mask, c.top)
		SARQ(U8(radix), carry)
		ADDQ(Mem{Base: p, Disp: shiftPlane}, carry)
		visit(c, Mem{Base: p})
		ADDQ(U8(8), p)
	})
	return c, Mem{Base: p}
}

// window shifts the latest two limbs until bit part of the upper is at the top. CL
// holds 63 − part.
func (c carrier) window() (upper, lower reg.GPVirtual) {
	upper, lower = get(c.top), get(c.below)
	SHLQ(U8(64-radix), lower)
	SHLQ(reg.CL, lower, upper)
	return upper, lower
}

// tail returns the last kept bit, the first dropped one and the sticky bit, from bit 2 down.
// CL holds 63 − part.
func (c carrier) tail() reg.GPVirtual {
	tail, lower := c.window()
	SHLQ(reg.CL, lower)
	ORQ(lower, c.rest)
	ORQ(lea(Mem{Base: get(U32(0)), Index: tail, Scale: 4}), c.rest)
	SHRQ(U8(62), tail)
	NEGQ(c.rest)
	ADCQ(tail, tail)
	return tail
}

// carryDropped carries the wide sums, leaves the dropped bits in the digits, and returns the tail.
func carryDropped(scratch reg.Register) reg.GPVirtual {
	c, end := carryLimbs(scratch, func(c carrier, digit Mem) { MOVQ(c.top, digit) })
	MOVQ(address("part"), reg.RCX)
	dropped := get(I32(-1))
	SHLQ(reg.CL, dropped)
	NOTQ(dropped)
	ANDQ(c.top, dropped)
	MOVQ(dropped, end.Offset(-8))
	NOTL(reg.ECX)
	return c.tail()
}

// carryAligned is carryDropped for the dropped bits times −2^(50−part), which it leaves as
// float64s of at most 2^49.
func carryAligned(scratch reg.Register) reg.GPVirtual {
	MOVQ(address("part"), reg.RCX)
	NOTL(reg.ECX)
	borrow := get(U32(0))
	c, _ := carryLimbs(scratch, func(c carrier, digit Mem) {
		limb, _ := c.window()
		ADDQ(limb, limb)
		SARQ(U8(64-radix), limb)
		SUBQ(limb, borrow)
		VMOVSD(floatOf(borrow), digit)
		MOVQ(limb, borrow)
		SARQ(U8(63), borrow)
	})
	return c.tail()
}
