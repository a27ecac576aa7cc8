package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// integerKernels emits the kernels for packets of integers.
func integerKernels() {
	for _, set := range []isa{avx2, avx512} {
		set.sumIntegers()
		set.sumFractions()
		set.findDigits()
		set.joinDigits()
		set.begin("crtDigitsOfPacket", "s uintptr")
		set.packetCRTDigits()
		end()
	}
}

// The values of kernel.termKind.
const (
	packetAlone = iota
	packetTimesPacket
	packetTimesNumber
	packetTimesWords
	numberTimesWords
)

// modulusBytes is the size of a kernel.packetModulus.
const modulusBytes = 2 * packetBytes

// sumIntegers emits the kernel of PacketModuli.Sum. It goes through the terms once for each group
// of channels, whose sums stay in registers.
func (s isa) sumIntegers() {
	s.begin("sumIntegers", "z []byte, rows uintptr, terms []byte")
	z, channels := slice("z")
	rows, offset, parts := argument("rows"), get(U32(0)), packetBytes/s.bytes
	// Vector v of a group is part v%parts of channel v/parts.
	of := func(packet reg.Register, v int) Mem { return ofModulus(packet, offset, v/parts, v%parts*s.bytes) }
	modulus := func(v int) moduliVector { return s.spreadModulus(rows, v/parts) }
	countDown(channels, U8(4), func() {
		sums := make([]vector, 4*parts)
		for v := range sums {
			sums[v] = s.zero()
		}
		term, count := slice("terms")
		countDown(count, U8(1), func() {
			x, y, sign := get(field(term, "IntegerTerm_x")), get(field(term, "IntegerTerm_y")), s.broadcast(field(term, "IntegerTerm_sign"))
			words := func(v int) Mem { return field(term, "IntegerTerm_words").Offset(v % parts * s.bytes) }
			number := func(v int) vector { return s.broadcast(at(y, offset).Offset(v / parts * 8)) }
			values := [...]func(v int) Op{
				packetAlone:       func(v int) Op { return of(x, v) },
				packetTimesPacket: func(v int) Op { return modulus(v).mulMod(s.load(of(x, v)), of(y, v)) },
				packetTimesNumber: func(v int) Op { return modulus(v).mulMod(number(v), of(x, v)) },
				packetTimesWords:  func(v int) Op { return modulus(v).mulMod(s.load(of(x, v)), words(v)) },
				numberTimesWords:  func(v int) Op { return modulus(v).mulMod(number(v), words(v)) },
			}
			done, chains := newLabel("done"), 4/parts
			for kind, value := range values {
				other := newLabel("other")
				CMPQ(field(term, "IntegerTerm_kind"), U8(kind))
				JNE(other)
				for first := 0; first < len(sums); first += chains {
					lockstep(chains, func(i int) { VFMADD231PD(value(first+i), sign, sums[first+i]) })
				}
				JMP(done)
				mark(other)
			}
			mark(done)
			LEAQ(field(term, "IntegerTerm__size"), term)
		})
		for v, sum := range sums {
			modulus(v).takeMultiple(sum, sum)
			VMOVUPD(sum, of(z, v))
		}
		ADDQ(U8(groupBytes), offset)
		ADDQ(U32(4*modulusBytes), rows)
	})
	end()
}

// sumFractions emits the kernel of PacketModuli.Fractions.
func (s isa) sumFractions() {
	s.begin("sumFractions", "sums uintptr, c []byte, rows uintptr")
	c, count := slice("c")
	rows, zero, one := argument("rows"), s.zero(), s.broadcast(float(1))
	var sums []vector
	s.eachPart(func(int) { sums = append(sums, s.zero()) })
	countDown(count, U8(1), func() {
		for i, sum := range sums {
			digit := s.apply(VADDPD, Mem{Base: c, Disp: i * s.bytes}, zero) // turns −0 into +0
			var negative vector
			if s.evex {
				negative = s.apply(VPSRAQ, U8(63), digit)
			} else {
				negative = s.apply(VPCMPGTQ, digit, zero)
			}
			VADDPD(s.apply(VANDPD, Mem{Base: rows}, negative), digit, digit)
			VFMADD132PD(Mem{Base: rows, Disp: packetBytes}, one, digit)
			VPADDQ(digit, sum, sum)
		}
		ADDQ(U8(packetBytes), c)
		ADDQ(U32(modulusBytes), rows)
	})
	out := argument("sums")
	for i, sum := range sums {
		VMOVUPD(sum, Mem{Base: out, Disp: i * s.bytes})
	}
	end()
}
