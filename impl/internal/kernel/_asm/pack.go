package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	groupBytes = 32
	packAhead  = 4 // terms
)

// pack leaves float64s with half the bias for AVX2, and for IFMA integers under a
// tag. Two tags add up to no bit that IFMA reads.
func (s isa) pack() {
	s.begin("pack", "md, dst uintptr, stride int, terms []byte")
	md, dst, stride := s.moduli(), argument("dst"), getBytes(address("stride"))
	t, count := slice("terms")
	var lift vector
	if s.evex {
		lift = s.broadcast(float(digitTag))
	} else {
		lift = s.halfBias()
	}
	countDown(count, U8(1), func() {
		out, scale := get(dst), s.broadcast(field(t, "Term_Scale"))
		x, y := get(field(t, "Term_X")), get(field(t, "Term_Y"))
		// Both the numbers and the panels are far apart in memory, and seldom cached.
		later := get(x)
		near := newLabel("near")
		CMPQ(count, U8(packAhead))
		JLE(near)
		MOVQ(field(t, fmt.Sprintf("Term_X+%d*Term__size", packAhead)), later)
		mark(near)
		write := func(l lanes, r Op) {
			PREFETCHT0(l.of(later))
			PREFETCHT0(Mem{Base: out, Disp: packAhead * groupBytes})
			packed := l.scaleMod(r, scale)
			if l.evex {
				packed = l.apply(VADDPD, packed, l.apply(VADDPD, l.m, lift))
			} else {
				VADDPD(lift, packed, packed)
			}
			VMOVUPD(packed.AsY(), Mem{Base: out})
			if ADDQ(stride, out); l.bytes > groupBytes {
				VEXTRACTF64X4(U8(1), packed, Mem{Base: out})
				ADDQ(stride, out)
			}
		}
		plain, next := newLabel("plain"), newLabel("next")
		TESTQ(y, y)
		JEQ(plain)
		md.each(func(l lanes) { write(l, l.mulMod(l.load(l.of(x)), l.load(l.of(y)))) })
		JMP(next)
		mark(plain)
		md.each(func(l lanes) { write(l, l.of(x)) })
		mark(next)
		LEAQ(field(t, "Term__size"), t)
		ADDQ(U8(groupBytes), dst)
	})
	end()
}

func moduliBias() Mem { return field(argument("md"), "Moduli_bias") }

func (s isa) halfBias() vector { return s.with(VMULPD, float(0.5), s.broadcast(moduliBias())) }

// loadGroup fills a vector with copies of one group.
func (s isa) loadGroup(from Mem) vector {
	if !s.evex {
		return s.load(from)
	}
	v := s.vector()
	VBROADCASTF64X4(from, v)
	return v
}

// groupAt returns the moduli at an offset in every group of a vector.
func (md moduli) groupAt(offset reg.Register) lanes {
	return lanes{isa: md.isa, m: md.loadGroup(at(md.m, offset)), inv: md.loadGroup(at(md.inv, offset))}
}

// group is groupAt for the argument group.
func (md moduli) group() lanes {
	offset := argument("group")
	SHLQ(U8(5), offset)
	return md.groupAt(offset)
}

func pairs(depth Op) reg.GPVirtual {
	n := get(depth)
	SHRQ(U8(1), n)
	return n
}

// seal takes a vector of lines at a time; on AVX-512 their number is even.
func (s isa) seal() {
	TEXT("seal"+s.name, 0, "func(md, panel uintptr, lines, group, depth int)")
	l, wide, spill := s.moduli().group(), s.wideReducer(), AllocLocal(2*s.bytes)
	first, step := argument("panel"), argument("lines")
	SHLQ(U8(5), step)
	s.eachPairMethod(moduliBias(), func(m method) {
		term := func(from Mem) vector { return s.load(from) }
		if m == biasedProducts {
			half := s.halfBias()
			term = func(from Mem) vector { return s.apply(VADDPD, from, half) }
		}
		countDown(get(step), U8(s.bytes), func() {
			p, n := get(first), pairs(address("depth"))
			sum := s.block(1, n, m)
			countDown(n, U8(1), func() {
				sum.mulAdd(0, term(Mem{Base: p}), term(at(p, step)))
				LEAQ(Mem{Base: p, Index: step, Scale: 2}, p)
			})
			sum.store(0, spill, spill.Offset(s.bytes))
			high, low := wide.split(l, spill, spill.Offset(s.bytes))
			VMOVUPD(l.reduce(high, s.apply(VADDPD, Mem{Base: p}, low)), Mem{Base: p})
			ADDQ(U8(s.bytes), first)
		})
	})
	end()
}
