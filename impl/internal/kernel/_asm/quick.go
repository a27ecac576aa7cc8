package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The quick paths are Float's Mul, Add and Sub, head and residues in one call.
// Each checks that it can handle its operands before it writes anything. If it cannot, it jumps
// to the Go version, which is its twin.
// The head takes AVX2 alone, so the levels differ only in the residues.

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
	isa
	z, x, y, ctx reg.Register
	bytes        reg.Register // in a number
	decline      LabelRef
}

func quickPath(name string, body func(quick)) {
	TEXT(name+"Quickly", NOSPLIT, "func(z, x, y uintptr)")
	labels = 0
	q := quick{z: argument("z"), x: argument("x"), y: argument("y"), decline: newLabel("decline")}
	q.ctx = get(field(q.z, "Float_ctx"))
	TESTQ(q.ctx, q.ctx)
	JEQ(q.decline)
	for _, operand := range []reg.Register{q.x, q.y} {
		CMPQ(q.ctx, field(operand, "Float_ctx"))
		JNE(q.decline)
	}
	other := newLabel("other")
	q.bytes = get(q.path("signedBytes"))
	TESTQ(q.bytes, q.bytes)
	JLE(other)
	q.isa = avx2
	body(q)
	mark(other)
	JEQ(q.decline)
	NEGQ(q.bytes)
	q.isa = avx512
	body(q)
	mark(q.decline)
	tailCall(name + "Slow")
}

func (q quick) moduli() moduli {
	m := get(q.path("table"))
	return moduli{isa: q.isa, m: m, inv: lea(at(m, q.bytes)), bytes: q.bytes}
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

// mul loads and stores each head as one vector, since its speed is limited by loads and stores.
func (q quick) mul() {
	const (
		bounds, lower = 0x0f, 0x03 // as masks of 32-bit words
		lastWords     = 0x80       // the last 16 bits in each half
		minusOne      = math.MaxUint64
	)
	x, y, product := avx2.load(ofHead(q.x, "lo")), avx2.load(ofHead(q.y, "lo")), YMM()
	VMULPD(x.AsX(), y.AsX(), product.AsX())
	z := avx2.apply(VPADDQ, x, y)
	VPBLENDW(U8(lastWords), avx2.apply(VXORPD, x, y), z, z)
	VPBLENDD(U8(bounds), product, z, z)
	VPADDQ(words("outwardLessOneForm", minusOne, 1, 0, minusOne<<32&minusOne), z, z)

	upper, margins := YMM(), YMM()
	VPERMQ(U8(0x55), z, upper)
	VPBLENDD(U8(0xff^lower), q.path("productLimits"), upper, margins)
	VPSUBQ(z, margins, margins)
	VPTEST(words("productMargins", 1<<64-quickProductRange, signBit, 1<<64-quickProductRange, 0xff<<32|1<<31), margins)
	JNE(q.decline)

	// An upper bound in [1/4, 1) is below 1/2 if its exponent is odd.
	VPSLLQ(U8(11), upper, upper)
	VBLENDVPD(upper, avx2.apply(VPADDQ, words("doubled", 1<<52, 1<<52, 0, minusOne), z), z, z)
	VMOVUPD(z, ofHead(q.z, "lo"))
	zs, xs, ys := get(field(q.z, "Float_res")), get(field(q.x, "Float_res")), get(field(q.y, "Float_res"))
	q.moduli().mulNumbers(zs, xs, ys)
}

// within jumps to the Go version unless −limit < r < limit.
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
	var sign vector
	if subtract {
		sign = q.broadcastInteger(gap)
	}
	q.moduli().addNumbers(z, high, low, q.broadcastInteger(shift), sign)
}
