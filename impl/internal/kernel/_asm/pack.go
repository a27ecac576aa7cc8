package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	groupBytes = 32
	lineBytes  = 64
	termsAhead = 4
	planeAhead = 2 * lineBytes
)

// pack scales a packet of terms into the scratch, and then transposes it.
func (s isa) pack() {
	s.begin("pack", "md, dst uintptr, stride int, terms []byte, scratch uintptr")
	t, count := slice("terms")
	dst := argument("dst")
	loop := mark(newLabel("loop"))
	s.scalePacket(t, count)
	s.eachPlaneQuad(argument("scratch"), dst, func(numbers [8]Mem, planes []Mem, part int) {
		for i, v := range s.gatherByWord(numbers) {
			if VMOVUPD(v, planes[i].Offset(part)); part == 0 {
				PREFETCHT1(planes[i].Offset(planeAhead))
			}
		}
	})
	ADDQ(U8(packetBytes), dst)
	TESTQ(count, count)
	JG(loop)
	end()
}

// scalePacket writes the next packet of terms to the scratch, and moves t and count past it.
// For AVX2 it writes float64s that carry half the bias of Lemma B. For IFMA it writes tagged
// digits, whose tags lie above the 52 bits that IFMA reads, even in a sum of two.
func (s isa) scalePacket(t, count reg.Register) {
	md, out := s.moduli(), argument("scratch")
	var excess vector
	if s.evex {
		excess = s.broadcast(float(digitTag))
	} else {
		excess = s.halfBias()
	}
	loop := mark(newLabel("loop"))
	scale, x, y := s.broadcast(field(t, "Term_Scale")), get(field(t, "Term_X")), get(field(t, "Term_Y"))
	// The numbers are far apart in memory, and seldom cached.
	later, near := get(x), newLabel("near")
	CMPQ(count, U8(termsAhead))
	JLE(near)
	MOVQ(field(t, fmt.Sprintf("Term_X+%d*Term__size", termsAhead)), later)
	mark(near)
	write := func(l moduliVector, r Op) {
		PREFETCHT1(l.of(later))
		packed := l.scaleMod(r, scale)
		if l.evex {
			packed = l.apply(VADDPD, packed, l.apply(VADDPD, l.m, excess))
		} else {
			VADDPD(excess, packed, packed)
		}
		VMOVUPD(packed, l.of(out))
	}
	plain, next := newLabel("plain"), newLabel("next")
	TESTQ(y, y)
	JEQ(plain)
	md.each(func(l moduliVector) { write(l, l.mulMod(l.load(l.of(x)), l.load(l.of(y)))) })
	JMP(next)
	mark(plain)
	md.each(func(l moduliVector) { write(l, l.of(x)) })
	mark(next)
	LEAQ(field(t, "Term__size"), t)
	ADDQ(md.bytes, out)
	DECQ(count)
	TESTQ(U32(packetSize-1), count)
	JNE(loop)
}

// eachPlaneQuad runs body on each group of a packet of consecutive numbers, and on the
// lines of its four moduli, which lie the argument stride apart.
func (s isa) eachPlaneQuad(numbers, firstPlane reg.Register, body func(numbers [8]Mem, planes []Mem, part int)) {
	size, stride, plane := getBytes(field(argument("md"), "Moduli_channels")), getBytes(address("stride")), get(firstPlane)
	triple, group := lea(Mem{Base: size, Index: size, Scale: 2}), get(numbers)
	countDown(get(size), U8(groupBytes), func() {
		planes := rowsApart(plane, stride, 4)
		low, high := fourApart(group, size, triple), fourApart(lea(Mem{Base: group, Index: size, Scale: 4}), size, triple)
		if body([8]Mem(append(low, high...)), planes, 0); !s.evex {
			body([8]Mem(append(high, high...)), planes, s.bytes)
		}
		ADDQ(U8(groupBytes), group)
		LEAQ(Mem{Base: plane, Index: stride, Scale: 4}, plane)
	})
}

func (s isa) unpack() {
	s.begin("unpack", "md, z, blocks uintptr, stride, count int")
	z, blocks := argument("z"), argument("blocks")
	countDown(argument("count"), U8(packetSize), func() {
		s.eachPlaneQuad(z, blocks, func(numbers [8]Mem, planes []Mem, part int) {
			var q quad
			for i := range q {
				if q[i] = s.load(planes[i].Offset(part)); part == 0 {
					PREFETCHT1(planes[i].Offset(planeAhead))
				}
			}
			s.scatter(q, numbers)
		})
		LEAQ(Mem{Base: z, Index: getBytes(field(argument("md"), "Moduli_channels")), Scale: packetSize}, z)
		ADDQ(U8(packetBytes), blocks)
	})
	end()
}

func moduliBias() Mem { return field(argument("md"), "Moduli_bias") }

// halfBias returns what each packed residue has of the bias of Lemma B.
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
func (md moduli) groupAt(offset reg.Register) moduliVector {
	return moduliVector{isa: md.isa, m: md.loadGroup(at(md.m, offset)), inv: md.loadGroup(at(md.inv, offset))}
}

// channel returns the modulus of the argument channel in every lane.
func (md moduli) channel() moduliVector { return md.modulus(getBytes(address("channel")), 0) }

// pairs returns half of an even depth.
func pairs(depth Op) reg.GPVirtual {
	n := get(depth)
	SHRQ(U8(1), n)
	return n
}

// addCorrection emits the kernel of Moduli.AddCorrection, which takes a vector of lines at a time.
func (s isa) addCorrection() {
	TEXT("addCorrection"+s.name, 0, "func(md, panel uintptr, lines, channel, depth int)")
	l, wide, spill := s.moduli().channel(), s.wideReducer(), AllocLocal(2*s.bytes)
	first, step := argument("panel"), getBytes(address("lines"))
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
