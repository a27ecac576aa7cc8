package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The quick paths are Float's Mul, Add and Sub, head and residues in one call.
// Each checks everything before it writes, and otherwise continues in Go, which is
// the twin. The head takes AVX2 alone, so the levels differ only in the residues.

const (
	maxWidth    = 0x1p-25
	maxQuickExp = 1 << 29
	// quickProductRange bounds twice the size of a product's exponent, and the float64s
	// between its bounds, which are then within maxWidth/2.
	quickProductRange = 1 << 26
)

func quickPaths() {
	quickPath("mul", quick.mul)
	quickPath("add", func(q quick) { q.add(false) })
	quickPath("sub", func(q quick) { q.add(true) })
}

type quick struct {
	z, x, y, ctx reg.Register
	decline      LabelRef
}

const levelAVX2 = 1

func quickPath(name string, body func(quick)) {
	TEXT(name+"Quickly", NOSPLIT, "func(z, x, y uintptr)")
	labels = 0
	q := quick{z: argument("z"), x: argument("x"), y: argument("y"), decline: newLabel("decline")}
	q.ctx = get(field(q.z, "Float_ctx"))
	TESTQ(q.ctx, q.ctx)
	JEQ(q.decline)
	CMPB(q.path("level"), U8(levelAVX2))
	JCS(q.decline)
	for _, operand := range []reg.Register{q.x, q.y} {
		CMPQ(q.ctx, field(operand, "Float_ctx"))
		JNE(q.decline)
	}
	body(q)
	mark(q.decline)
	tailCall(name + "Generic")
}

// finish ends the function with the residues, on the context's level.
func (q quick) finish(residues func(md moduli)) {
	md, wide := moduli{m: get(q.path("m")), inv: get(q.path("inv")), bytes: get(q.path("bytes"))}, newLabel("wide")
	CMPB(q.path("level"), U8(levelAVX2))
	JNE(wide)
	md.isa = avx2
	residues(md)
	end()
	mark(wide)
	md.isa = avx512
	residues(md)
	end()
}

func (q quick) path(name string) Mem { return field(q.ctx, "Context_quick+quickPath_"+name) }

// ofHead addresses a field of a Float's head, which comes first in it.
func ofHead(x reg.Register, name string) Mem { return field(x, "head_"+name) }

// widen moves each bound one float64 outward, and returns the upper in both lanes.
func widen(bounds vector) (upper vector) {
	upper = XMM()
	VPADDQ(words("outward", math.MaxUint64, 1), bounds, bounds)
	VUNPCKHPD(bounds, bounds, upper)
	return upper
}

func (q quick) mul() {
	x, sum, signs, v, bounds, small := XMM(), XMM(), XMM(), XMM(), XMM(), XMM()
	VMOVDQU(ofHead(q.x, "exp"), x)
	VPADDQ(ofHead(q.y, "exp"), x, sum)
	VMOVUPD(ofHead(q.x, "lo"), bounds)
	VMULPD(ofHead(q.y, "lo"), bounds, bounds)
	upper, width := widen(bounds), XMM()
	VPADDQ(q.path("productBias"), sum, v)
	VPSUBQ(bounds, upper, width)
	VPOR(width, v, v)
	VPTEST(words("productLimits", 1<<64-quickProductRange, 0xff<<32|1<<31), v)
	JNE(q.decline)
	VCMPPD(U8(1), float(0.5), upper, small)
	VPAND(word(1<<52), small, v)
	VPADDQ(v, bounds, bounds)
	VMINPD(float(1), bounds, bounds)

	// The size loses one with the doubling, the forms add up to two, and the
	// signs combine in the last 16 bits.
	VPSLLDQ(U8(8), small, small)
	VPADDQ(words("oneForm", 0, 1<<64-1<<32), sum, sum)
	VPADDQ(small, sum, sum)
	VPXOR(ofHead(q.y, "exp"), x, signs)
	VPBLENDW(U8(0x80), signs, sum, sum)
	VMOVUPD(bounds, ofHead(q.z, "lo"))
	VMOVDQU(sum, ofHead(q.z, "exp"))
	zs, xs, ys := get(field(q.z, "Float_res")), get(field(q.x, "Float_res")), get(field(q.y, "Float_res"))
	q.finish(func(md moduli) { md.mulNumbers(zs, xs, ys) })
}

// within declines unless −limit < r < limit.
func (q quick) within(r reg.Register, limit int) {
	CMPQ(lea(Mem{Base: r, Disp: limit - 1}), U32(2*limit-1))
	JCC(q.decline)
}

func (q quick) add(subtract bool) {
	const metaOffset = 24 // of the word with the size, the form and the sign
	xMeta, yMeta := get(Mem{Base: q.x, Disp: metaOffset}), get(Mem{Base: q.y, Disp: metaOffset})
	forms := get(xMeta)
	ANDQ(yMeta, forms)
	BTQ(U8(32), forms)
	JCC(q.decline)
	exp, gap := get(ofHead(q.y, "exp")), get(ofHead(q.x, "exp"))
	xTop, yTop := GP64(), GP64()
	MOVL(xMeta.As32(), xTop.As32())
	MOVL(yMeta.As32(), yTop.As32())
	ADDQ(gap, xTop)
	ADDQ(exp, yTop)
	SUBQ(exp, gap)
	CMOVQLT(ofHead(q.x, "exp"), exp)
	q.within(gap, radix)
	q.within(exp, maxQuickExp)
	for _, top := range []reg.Register{xTop, yTop} {
		SUBQ(exp, top)
		CMPQ(top, q.path("sumLimit"))
		JGE(q.decline)
	}
	SUBQ(xTop, yTop)
	q.within(yTop, 512)

	// y's bounds, in the units and with the sign of x's.
	if XORQ(xMeta, yMeta); subtract {
		NOTQ(yMeta)
	}
	ANDQ(word(signBit), yMeta)
	ADDQ(U32(1023), yTop)
	SHLQ(U8(52), yTop)
	ORQ(yMeta, yTop)
	scale, bounds, swapped, middle := XMM(), XMM(), XMM(), XMM()
	VMOVQ(yTop, scale)
	VMOVDDUP(scale, scale)
	VMOVUPD(ofHead(q.y, "lo"), bounds)
	VPERMILPD(U8(1), bounds, swapped)
	VBLENDVPD(scale, swapped, bounds, bounds)
	VFMADD213PD(ofHead(q.x, "lo"), scale, bounds)
	VPERMILPD(U8(1), bounds, swapped)
	VADDPD(swapped, bounds, middle)
	VXORPD(word(signBit), swapped, swapped)
	VBLENDVPD(middle, swapped, bounds, bounds)

	upper, binade := widen(bounds), XMM()
	VPAND(float(math.Inf(1)), upper, binade)
	VPSUBQ(float(0.5), binade, binade)
	VPSUBQ(binade, bounds, bounds)
	VPSUBQ(binade, upper, upper)
	VSUBSD(upper, bounds, upper)
	VUCOMISD(float(-maxWidth), upper)
	JCS(q.decline) // also if widening made the lower bound NaN

	growth, meta := lowerBits(binade), lowerBits(middle)
	SARQ(U8(52), growth)
	ADDL(growth.As32(), xTop.As32())
	BTSQ(U8(32), xTop)
	XORQ(xMeta, meta)
	SARQ(U8(63), meta)
	SHLQ(U8(56), meta)
	ORQ(xTop, meta)
	VMOVUPD(bounds, ofHead(q.z, "lo"))
	MOVQ(exp, ofHead(q.z, "exp"))
	MOVQ(meta, Mem{Base: q.z, Disp: metaOffset})
	q.addResidues(gap, subtract)
}

func lowerBits(v vector) reg.GPVirtual {
	r := GP64()
	VMOVQ(v, r)
	return r
}

// addResidues shifts the operand with the higher exponent up by |gap|.
func (q quick) addResidues(gap reg.GPVirtual, subtract bool) {
	high, low, shift := get(field(q.x, "Float_res")), get(field(q.y, "Float_res")), get(gap)
	NEGQ(shift)
	CMOVQLT(gap, shift)
	CMOVQGT(high, low)
	CMOVQGT(field(q.y, "Float_res"), high)
	ADDQ(U32(1023), shift)
	SHLQ(U8(52), shift)
	if subtract {
		ANDQ(word(signBit), gap)
		ORQ(gap, shift)
		XORQ(float(-1), gap)
	}
	z := get(field(q.z, "Float_res"))
	q.finish(func(md moduli) {
		if subtract {
			md.addNumbers(z, high, low, md.broadcastInteger(shift), md.broadcastInteger(gap))
		} else {
			md.addNumbers(z, high, low, md.broadcastInteger(shift), nil)
		}
	})
}
