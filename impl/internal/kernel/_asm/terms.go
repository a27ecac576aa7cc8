package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const termColumns = 4

// productKernels emits the kernels of product_amd64.s.
func productKernels() {
	for _, set := range []isa{avx2, avx512} {
		set.mulTerms()
		set.addTerms()
	}
	avx2.prefetch()
}

// mulTerms emits the kernel of Moduli.MulTerms, with a loop for each number of columns.
func (s isa) mulTerms() {
	s.begin("mulTerms", "md, s uintptr, terms []byte, numbers uintptr, columns, ahead int")
	md := s.moduli()
	md.once = !s.evex // AVX2 has no registers to spare
	for columns := termColumns; columns > 1; columns-- {
		fewer := newLabel("fewer")
		CMPQ(address("columns"), U8(columns))
		JLT(fewer)
		md.each(func(l moduliVector) { md.mulTermsAt(l, columns) })
		end()
		mark(fewer)
	}
	md.each(func(l moduliVector) { md.mulTermsAt(l, 1) })
	end()
}

// mulTermsAt takes one vector of moduli through all the terms, with its wide sums in registers.
func (md moduli) mulTermsAt(l moduliVector, columns int) {
	t, count := slice("terms")
	sums, numbers := l.block(columns, count, signedProducts), lea(l.of(argument("numbers")))
	countDown(count, U8(1), func() {
		x := get(field(t, "Term_X"))
		scaled := l.scaleMod(l.of(x), l.broadcast(field(t, "Term_Scale")))
		ADDQ(address("ahead"), x)
		PREFETCHT1(l.of(x))
		for j := range columns {
			sums.mulAdd(j, scaled, l.load(Mem{Base: numbers}))
			ADDQ(md.bytes, numbers)
		}
		LEAQ(field(t, "Term__size"), t)
	})
	scratch := argument("s")
	hi, lo, stride := get(field(scratch, "Scratch_hi")), get(field(scratch, "Scratch_lo")), getBytes(field(scratch, "Scratch_stride"))
	for j := range columns {
		sums.store(j, l.of(hi), l.of(lo))
		ADDQ(stride, hi)
		ADDQ(stride, lo)
	}
}

// addTerms emits the kernel of Moduli.AddTerms.
func (s isa) addTerms() {
	s.begin("addTerms", "md uintptr, sums []byte, terms uintptr")
	md, t := s.moduli(), argument("terms")
	sums, count := slice("sums")
	countDown(count, U8(1), func() {
		z, x, y := get(Mem{Base: sums}), get(field(t, "Term_X")), get(field(t, "Term_Y"))
		scale := s.broadcast(field(t, "Term_Scale"))
		md.each(func(l moduliVector) {
			low := l.scaleMod(l.of(y), scale)
			high := l.apply(VMULPD, l.of(x), low)
			VFMSUB132PD(l.of(x), high, low)
			VMOVUPD(l.reduce(high, l.apply(VADDPD, l.of(z), low)), l.of(z))
		})
		ADDQ(U8(8), sums)
		LEAQ(field(t, "Term__size"), t)
	})
	end()
}

// prefetch emits the kernel of Level.Prefetch, for both levels.
func (s isa) prefetch() {
	s.begin("prefetch", "first uintptr, step, n, bytes int")
	first, step, bytes := argument("first"), argument("step"), argument("bytes")
	countDown(argument("n"), U8(1), func() {
		line, left := get(first), get(bytes)
		countDown(left, U8(lineBytes), func() {
			PREFETCHT1(Mem{Base: line})
			ADDQ(U8(lineBytes), line)
		})
		ADDQ(step, first)
	})
	RET()
}

// product returns X·Y of the Term at t.
func (l moduliVector) product(t reg.Register) vector {
	return l.mulMod(l.load(l.of(get(field(t, "Term_X")))), l.load(l.of(get(field(t, "Term_Y")))))
}

func (s isa) sumTerms() {
	s.begin("sumTerms", "md, z uintptr, terms []byte, width int")
	md, z, width := s.moduli(), argument("z"), argument("width")
	terms, count := slice("terms")
	t := GP64()
	countDown(count, width, func() {
		md.each(func(l moduliVector) {
			MOVQ(terms, t)
			sum := l.zero()
			countDown(get(width), U8(1), func() {
				high := l.apply(VMULPD, l.broadcast(field(t, "Term_Scale")), l.product(t))
				VMOVAPD(l.reduce(high, sum), sum)
				LEAQ(field(t, "Term__size"), t)
			})
			VMOVUPD(sum, l.of(z))
		})
		MOVQ(t, terms)
		ADDQ(md.bytes, z)
	})
	end()
}
