package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
)

// wideReducer holds the constants that reduce wide sums.
type wideReducer struct{ limbMask, halfMask, radix Op }

func (s isa) wideReducer() wideReducer {
	return wideReducer{s.constant(word(1<<radix - 1)), s.constant(word(1<<32 - 1)), s.constant(float(1 << radix))}
}

// split returns a wide sum as high + low, ready for reduce.
func (w wideReducer) split(l moduliVector, hiSum, loSum Op) (high, low vector) {
	var upper, lower vector
	lo := l.load(loSum)
	if l.evex {
		hi := l.apply(VPADDQ, hiSum, l.apply(VPSRAQ, U8(radix), lo))
		upper, lower = l.apply(VPANDNQ, hi, w.halfMask), l.apply(VPANDQ, w.halfMask, hi)
		low = l.apply(VPANDQ, w.limbMask, lo)
		for _, v := range []vector{upper, lower, low} {
			VCVTQQ2PD(v, v)
		}
	} else {
		// AVX2 has no signed shift, and no conversion from int64. Flipping the sign bit adds 2^63,
		// which makes an integer positive. ORing its bits into the mantissa of a power of two converts it.
		VPXOR(word(1<<63), lo, lo)
		hi := l.apply(VPADDQ, hiSum, l.apply(VPSRLQ, U8(radix), lo))
		upper, lower, low = l.apply(VPSRLQ, U8(32), hi), l.vector(), l.vector()
		VPXOR(word(math.Float64bits(1<<84)|1<<31), upper, upper)
		VSUBPD(float(1<<84+1<<63), upper, upper)
		VPBLENDD(U8(0xaa), float(digitTag), hi, lower)
		VSUBPD(float(digitTag+1<<(63-radix)), lower, lower)
		VPAND(w.limbMask, lo, low)
		VPOR(float(digitTag), low, low)
		VSUBPD(float(digitTag), low, low)
	}
	return l.apply(VMULPD, w.radix, l.reduce(upper, lower)), low
}

// A method is a way to add both halves of a product to a wide sum.
type method uint8

const (
	ifma method = iota
	// These two take float64s whose product is in [0, 2^102), or in ±2^101. One
	// fused multiply-add leaves the high half in the binade of a base, and another
	// the low half in that of rounder, so that their bits add up as integers.
	unsignedProducts
	signedProducts
	// biasedProducts needs no base, and so one operation less: see Lemma B.
	biasedProducts
)

const pairBias = 309 << 44

// A splitter is a method with its constants in registers.
type splitter struct {
	method
	high, both vector
}

// base returns the float64 that, added to a product, puts its high half in one binade.
func (m method) base() float64 {
	if m == unsignedProducts {
		return 1 << (52 + radix)
	}
	return 3 << (51 + radix)
}

func (s isa) splitter(m method) splitter {
	switch m {
	case ifma:
		return splitter{method: m}
	case biasedProducts:
		return splitter{method: m, high: s.broadcast(float(-rounder))}
	default:
		return splitter{m, s.broadcast(float(m.base())), s.broadcast(float(m.base() + rounder))}
	}
}

// eachPairMethod runs body on the method that multiplies Winograd's sums. AVX2 has
// two, and chooses at run time by whether a bias in memory is zero.
func (s isa) eachPairMethod(bias Mem, body func(m method)) {
	if s.evex {
		body(ifma)
		return
	}
	unbiased, done := newLabel("unbiased"), newLabel("done")
	CMPQ(bias, U8(0))
	JEQ(unbiased)
	body(biasedProducts)
	JMP(done)
	mark(unbiased)
	body(signedProducts)
	mark(done)
}

// pairSum adds two of the terms that the level multiplies.
func (s isa) pairSum(x, y Op) vector {
	if s.evex {
		return s.apply(VPADDQ, x, y)
	}
	return s.apply(VADDPD, x, y)
}

// start returns the initial value of a wide sum that will take count products. It cancels the
// constant that the method adds with each product.
func (p splitter) start(s isa, count Op) (hi, lo vector) {
	if p.method == ifma {
		return s.zero(), s.zero()
	}
	high, low := p.base(), float64(rounder)
	if p.method == biasedProducts {
		high = math.FMA(pairBias, pairBias, -rounder)
		low = math.FMA(pairBias, pairBias, -high)
	}
	negated := func(f float64) vector {
		r := get(U64(-math.Float64bits(f)))
		IMULQ(count, r)
		return s.broadcastInteger(r)
	}
	return negated(high), negated(low)
}

// add adds x·y to a wide sum. Biased products overwrite x.
func (p splitter) add(s isa, hi, lo, x, y vector) {
	if p.method == ifma {
		VPMADD52LUQ(y, x, lo)
		VPMADD52HUQ(y, x, hi)
		return
	}
	high, low := s.load(p.high), x
	VFMADD231PD(y, x, high)
	if p.method == biasedProducts {
		VFMSUB213PD(high, y, low)
	} else {
		low = s.apply(VSUBPD, high, p.both)
		VFMADD231PD(y, x, low)
	}
	VPADDQ(high, hi, hi)
	VPADDQ(low, lo, lo)
}

// toRadix brings a high half from the method's unit to 2^50.
func (p splitter) toRadix(hi vector) {
	if p.method == ifma || p.method == biasedProducts {
		VPSLLQ(U8(52-radix), hi, hi)
	}
}

// A block is a rectangle of wide sums in registers.
type block struct {
	isa
	splitter
	hi, lo []vector
}

// block returns sums that will take count products each.
func (s isa) block(size int, count Op, m method) block {
	b := block{isa: s, splitter: s.splitter(m)}
	hi, lo := b.start(s, count)
	b.hi, b.lo = []vector{hi}, []vector{lo}
	for range size - 1 {
		b.push(s.load(hi), s.load(lo))
	}
	return b
}

func (b *block) push(hi, lo vector) { b.hi, b.lo = append(b.hi, hi), append(b.lo, lo) }

// mulAdd adds x·y to wide sum i.
func (b block) mulAdd(i int, x, y vector) { b.add(b.isa, b.hi[i], b.lo[i], x, y) }

// addRowPair adds a pair of steps to one row: the words a0 and a1, which go to every lane,
// times the vectors b0 and b1. On AVX-512 every other row loads a1 within its additions,
// which saves as many instructions as the load ports allow.
func (b block) addRowPair(row int, a0, a1 Mem, b0, b1 []Op) {
	first := b.broadcast(a0)
	plusSecond := func(x Op) vector { return b.apply(VPADDQ_BCST, a1, x) }
	if !b.evex || row%2 == 0 && len(b0) > 1 {
		second := b.broadcast(a1)
		plusSecond = func(x Op) vector { return b.pairSum(x, second) }
	}
	for j := range b0 {
		b.mulAdd(row*len(b0)+j, b.pairSum(b1[j], first), plusSecond(b0[j]))
	}
}

// mulAddWord is IFMA's mulAdd for a word in memory, which goes to every lane.
func (b block) mulAddWord(i int, x vector, y Mem) {
	VPMADD52LUQ_BCST(y, x, b.lo[i])
	VPMADD52HUQ_BCST(y, x, b.hi[i])
}

// store writes wide sum i in radix 2^50.
func (b block) store(i int, hi, lo Mem) {
	b.toRadix(b.hi[i])
	VMOVUPD(b.hi[i], hi)
	VMOVUPD(b.lo[i], lo)
}
