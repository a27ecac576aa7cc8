package main

import (
	"strings"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// wordKernels emits the kernels of words_amd64.s.
func wordKernels() {
	for _, set := range []isa{avx2, avx512} {
		set.mulWords()
		set.sumWords()
	}
}

// A wordSum is a sum S of products of words. Modulo 2^64, S is low plus 2^32 times both 32-bit
// halves of uppers. The float64 quotient estimates S/m.
type wordSum struct{ low, uppers, quotient vector }

// A wordUnit emits the steps of a wordSum. Its constants come from functions of their names in
// go_asm.h, so that a kernel can choose which of them to keep in registers.
type wordUnit struct {
	isa
	tag      vector // 2^52
	lowHalf  Op     // 2^32 − 1
	constant func(name string) Op
}

// floatOfLow converts the low half of each word to a float64.
func (u wordUnit) floatOfLow(x vector) vector {
	if u.evex {
		return u.apply(VSUBPD, u.tag, u.apply(VORPD, u.tag, u.apply(VANDPD, u.lowHalf, x)))
	}
	tagged := u.vector()
	VPBLENDD(U8(0b10101010), u.tag, x, tagged)
	return u.apply(VSUBPD, u.tag, tagged)
}

// addProducts adds each x times one WordFactor to its sum, or sets a sum that is empty. It takes
// each constant through all the sums, so that it needs a register only once.
func (u wordUnit) addProducts(sums []wordSum, xs []vector) {
	accumulate := func(add func(...Op), sum *vector, term vector) {
		if *sum == nil {
			*sum = term
		} else {
			add(term, *sum, *sum)
		}
	}
	each := func(name string, body func(sum *wordSum, i int, c Op)) {
		c := u.constant("WordFactor_" + name)
		for i := range sums {
			body(&sums[i], i, c)
		}
	}
	highs := make([]vector, len(xs))
	each("lowRatio", func(sum *wordSum, i int, c Op) {
		if low := u.floatOfLow(xs[i]); sum.quotient == nil {
			sum.quotient = u.apply(VMULPD, c, low)
		} else {
			VFMADD231PD(c, low, sum.quotient)
		}
		highs[i] = u.apply(VPSRLQ, U8(32), xs[i])
	})
	each("highRatio", func(sum *wordSum, i int, c Op) {
		VFMADD231PD(c, u.apply(VSUBPD, u.tag, u.apply(VORPD, u.tag, highs[i])), sum.quotient)
	})
	each("high", func(sum *wordSum, i int, c Op) { accumulate(VPADDQ, &sum.low, u.apply(VPMULUDQ, c, highs[i])) })
	each("low", func(sum *wordSum, i int, c Op) { accumulate(VPADDQ, &sum.low, u.apply(VPMULUDQ, c, xs[i])) })
	each("uppers", func(sum *wordSum, i int, c Op) { accumulate(VPADDD, &sum.uppers, u.apply(VPMULLD, c, xs[i])) })
}

// storeResidues reduces the sums, and stores them side by side at z.
func (u wordUnit) storeResidues(sums []wordSum, z Mem) {
	negated, swapped, m := u.constant("WordModulus_negated"), u.constant("WordModulus_swapped"), u.constant("WordModulus_m")
	lockstep(len(sums), func(i int) {
		sum := sums[i]
		q := u.apply(VXORPD, u.tag, u.apply(VADDPD, u.tag, sum.quotient))
		uppers := u.apply(VPADDD, sum.uppers, u.apply(VPMULLD, swapped, q))
		r := u.apply(VPADDQ, sum.low, u.apply(VPMULUDQ, negated, q))
		// Add the low half of uppers to its high half, and keep only that.
		uppers = u.apply(VPADDD, uppers, u.apply(VPSLLQ, U8(32), uppers))
		r = u.apply(VPADDQ, r, u.apply(VANDPD, u.constant("highHalf"), uppers))
		raised := u.apply(VPADDQ, m, r)
		if u.evex {
			VPMINUQ(raised, r, r)
		} else {
			VBLENDVPD(r, raised, r, r)
		}
		VMOVUPD(r, z.Offset(i*u.bytes))
	})
}

// newWordUnit returns a unit that loads each constant when it is used: from the modulus w, or
// from the factor a.
func (s isa) newWordUnit(w, a reg.Register) wordUnit {
	u := wordUnit{isa: s, tag: s.broadcast(float(digitTag))}
	if s.evex {
		u.lowHalf = s.constant(word(1<<32 - 1))
	}
	highHalf := s.constant(word(1<<64 - 1<<32))
	u.constant = func(name string) Op {
		switch {
		case name == "highHalf":
			return highHalf
		case strings.HasPrefix(name, "WordModulus"):
			return s.broadcast(field(w, name))
		}
		return s.broadcast(field(a, name))
	}
	return u
}

// mulWords emits the kernel of WordModulus.MulWords, which takes one packet in each turn.
func (s isa) mulWords() {
	s.begin("mulWords", "w, z, x, y uintptr, count int, a uintptr")
	z, x, y, offset := argument("z"), argument("x"), argument("y"), get(U32(0))
	u := s.newWordUnit(argument("w"), argument("a"))
	multiple := u.constant("WordModulus_multiple")
	countDown(argument("count"), U8(packetBytes/8), func() {
		var differences []vector
		for part := 0; part < packetBytes; part += s.bytes {
			differences = append(differences, s.apply(VPSUBQ, at(y, offset).Offset(part), s.apply(VPADDQ, at(x, offset).Offset(part), multiple)))
		}
		sums := make([]wordSum, len(differences))
		u.addProducts(sums, differences)
		u.storeResidues(sums, at(z, offset))
		ADDQ(U8(packetBytes), offset)
	})
	end()
}

// sumWords emits the kernel of WordModulus.SumWords, which takes one packet through all the rows.
func (s isa) sumWords() {
	s.begin("sumWords", "w, z, rows uintptr, count, stride int, factors []byte")
	z, rows, stride, row, factor := argument("z"), argument("rows"), getBytes(address("stride")), GP64(), GP64()
	factors, terms := slice("factors")
	u := s.newWordUnit(argument("w"), factor)
	countDown(argument("count"), U8(packetBytes/8), func() {
		sums := make([]wordSum, packetBytes/s.bytes)
		for i := range sums {
			sums[i] = wordSum{s.zero(), s.zero(), s.zero()}
		}
		MOVQ(rows, row)
		MOVQ(factors, factor)
		countDown(get(terms), U8(1), func() {
			xs := make([]vector, len(sums))
			for i := range xs {
				xs[i] = s.load(Mem{Base: row, Disp: i * s.bytes})
			}
			u.addProducts(sums, xs)
			ADDQ(stride, row)
			LEAQ(field(factor, "WordFactor__size"), factor)
		})
		u.storeResidues(sums, Mem{Base: z})
		ADDQ(U8(packetBytes), rows)
		ADDQ(U8(packetBytes), z)
	})
	end()
}
