package main

import (
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const digitBase = 3 << 96

// spreadModulus returns modulus i of a table of kernel.packetModulus.
func (s isa) spreadModulus(rows reg.Register, i int) moduliVector {
	m := Mem{Base: rows, Disp: i * modulusBytes}
	return moduliVector{isa: s, m: m, inv: m.Offset(packetBytes)}
}

// takeNearestMultiple is takeMultiple for a quotient below 2^51, in fused operations. bias holds rounder.
func (l moduliVector) takeNearestMultiple(high, bias vector) {
	q := l.load(bias)
	emit(VFMADD231PD, l.inv, high, q)
	emit(VSUBPD, bias, q, q)
	emit(VFNMADD231PD, l.m, q, high)
}

// findDigits emits the steps of a kernel.LongDivision, once for quotients and once for roots.
func (s isa) findDigits() {
	s.begin("findDigits", "d, rows uintptr")
	root := newLabel("root")
	CMPB(field(argument("d"), "LongDivision_Root"), U8(0))
	JNE(root)
	s.digitSteps(false)
	mark(root)
	s.digitSteps(true)
}

func (s isa) digitSteps(root bool) {
	d, parts := argument("d"), packetBytes/s.bytes
	of := func(name string, i int) Mem { return field(d, "LongDivision_"+name).Offset(i * s.bytes) }
	step, left, bias := get(of("Steps", 0)), get(of("Steps", 0).Offset(8)), s.broadcast(float(rounder))
	loop, done := mark(newLabel("loop")), newLabel("done")
	radix, digits := s.broadcast(field(step, "DigitStep_Radix")), make([]vector, parts)
	for i := range digits {
		divisor, sum := s.load(of("Divisor", i)), s.load(of("Sum", i))
		if root {
			VADDPD(sum, divisor, divisor)
		}
		digits[i] = s.apply(VDIVPD, divisor, s.apply(VMULPD, of("Scale", i), radix))
		VFMADD132PD(of("Fraction", i), bias, digits[i])
		VSUBPD(bias, digits[i], digits[i])
		VFMADD231PD(s.broadcast(field(step, "DigitStep_Unit")), digits[i], sum)
		VMOVUPD(digits[i], field(step, "DigitStep_Digit").Offset(i*s.bytes))
		VMOVUPD(sum, of("Sum", i))
	}
	DECQ(left)
	JEQ(done)

	fractions := make([]vector, parts)
	for i := range fractions {
		fractions[i] = s.broadcast(word(1 << 50)) // a half, so that the fraction comes out centred
	}
	rows, places := argument("rows"), get(field(step, "DigitStep_Place"))
	remainder, subtrahend := get(of("Remainder", 0)), get(of("Subtrahend", 0))
	base, three := s.constant(float(digitBase)), s.broadcast(float(3))
	// Each vector's work is one long chain of instructions, so several go side by side.
	channels := 4 / parts
	if root {
		channels /= 2 // for lack of registers
	}
	count := get(of("Remainder", 0).Offset(8))
	for _, width := range slices.Compact([]int{channels, 1}) {
		whileAbove(count, width-1, width, func() {
			lockstep(width*parts, func(v int) {
				l, digit, place := s.spreadModulus(rows, v/parts), digits[v%parts], Mem{Base: places, Disp: v / parts * 8}
				r, stored := Mem{Base: remainder, Disp: v * s.bytes}, Mem{Base: subtrahend, Disp: v * s.bytes}
				var t Op = stored
				if root {
					gain := l.mulMod(s.broadcast(place), digit)
					sum := s.apply(VADDPD, stored, gain)
					emit(VADDPD, sum, gain, gain)
					l.takeMultiple(gain, gain)
					VMOVUPD(gain, stored)
					t = sum
				}
				product := s.load(base)
				emit(VFMADD231PD, t, digit, product)
				emit(VSUBPD, base, product, product)
				high := s.load(r)
				VFMSUB213PD(product, radix, high)
				emit(VFNMADD231PD, t, digit, product)
				VMOVUPD(product, r) // the product's low part waits there, which frees a register
				l.takeNearestMultiple(high, bias)
				emit(VADDPD, r, high, high)
				VMOVUPD(high, r)
				emit(VFMADD132PD, l.inv, three, high)
				VPADDQ(high, fractions[v%parts], fractions[v%parts])
			})
			ADDQ(U32(width*modulusBytes), rows)
			ADDQ(U32(width*packetBytes), remainder)
			ADDQ(U32(width*packetBytes), subtrahend)
			ADDQ(U8(width*8), places)
		})
	}
	for i, sum := range fractions {
		VANDPD(s.broadcast(word(1<<51-1)), sum, sum)
		VORPD(s.broadcast(float(2)), sum, sum)
		VMOVUPD(s.apply(VSUBPD, s.broadcast(float(2.5)), sum), of("Fraction", i))
	}
	LEAQ(field(step, "DigitStep__size"), step)
	JMP(loop)
	mark(done)
	end()
}

// joinDigits emits Horner's rule on the digits of a kernel.LongDivision, for a group of channels at a time.
func (s isa) joinDigits() {
	s.begin("joinDigits", "z []byte, rows uintptr, steps []byte")
	z, channels := slice("z")
	rows, bias, parts := argument("rows"), s.broadcast(float(rounder)), packetBytes/s.bytes
	// Eight vectors go side by side, or four for the last group of AVX-512.
	for _, width := range slices.Compact([]int{8 / parts, 4}) {
		whileAbove(channels, width-1, width, func() {
			sums := make([]vector, width*parts)
			for v := range sums {
				sums[v] = s.zero()
			}
			step, count := slice("steps")
			countDown(count, U8(1), func() {
				radix := s.broadcast(field(step, "DigitStep_Radix"))
				for first := 0; first < len(sums); first += 4 {
					lockstep(4, func(i int) {
						v := first + i
						emit(VMULPD, radix, sums[v], sums[v])
						s.spreadModulus(rows, v/parts).takeNearestMultiple(sums[v], bias)
						VADDPD(field(step, "DigitStep_Digit").Offset(v%parts*s.bytes), sums[v], sums[v])
					})
				}
				LEAQ(field(step, "DigitStep__size"), step)
			})
			for v, sum := range sums {
				VMOVUPD(sum, Mem{Base: z, Disp: v * s.bytes})
			}
			ADDQ(U32(width*packetBytes), z)
			ADDQ(U32(width*modulusBytes), rows)
		})
	}
	end()
}
