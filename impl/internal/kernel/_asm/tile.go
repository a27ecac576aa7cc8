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
	lift := s.halfBias()
	if s.evex {
		lift = s.broadcast(float(digitTag))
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

func pairs() reg.GPVirtual {
	n := argument("depth")
	SHRQ(U8(1), n)
	return n
}

// seal takes a vector of lines at a time; their number is even.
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
			p, n := get(first), pairs()
			sum := s.block(1, n, m)
			countDown(n, U8(1), func() {
				sum.mulAdd(0, term(Mem{Base: p}), term(at(p, step)))
				LEAQ(Mem{Base: p, Index: step, Scale: 2}, p)
			})
			sum.store(0, spill, spill.Offset(s.bytes))
			VMOVUPD(l.reduce(wide.split(l, spill, spill.Offset(s.bytes))), Mem{Base: p})
			ADDQ(U8(s.bytes), first)
		})
	})
	end()
}

// tile keeps the whole block in registers. An AVX-512 vector holds two columns.
func (s isa) tile() {
	TEXT("tile"+s.name, 0, "func(md, z uintptr, width, group int, a, b uintptr, depth, ahead, pace int)")
	const vectors = 2
	height := 2
	if s.evex {
		height = 6
	}
	numberBytes, z, rowBytes := getBytes(field(argument("md"), "Moduli_lanes")), argument("group"), argument("width")
	SHLQ(U8(5), z)
	ADDQ(address("z"), z)
	IMULQ(numberBytes, rowBytes)
	eachEntry := func(visit func(i, j int, entry reg.Register)) {
		row := get(z)
		for i := range height {
			entry := get(row)
			for j := range vectors {
				visit(i, j, entry)
				LEAQ(Mem{Base: entry, Index: numberBytes, Scale: uint8(s.bytes / groupBytes)}, entry)
			}
			ADDQ(rowBytes, row)
		}
	}
	eachEntry(func(_, _ int, entry reg.Register) {
		if PREFETCHT1(Mem{Base: entry}); s.evex {
			PREFETCHT1(at(entry, numberBytes))
		}
	})

	a, b, n, ahead, pace := argument("a"), argument("b"), pairs(), argument("ahead"), argument("pace")
	ADDQ(b, ahead)
	spill := AllocLocal(2 * height * vectors * s.bytes)
	spilled := func(i int) (hi, lo Mem) { return spill.Offset(2 * i * s.bytes), spill.Offset((2*i + 1) * s.bytes) }
	s.eachPairMethod(moduliBias(), func(m method) {
		sums := s.block(height*vectors, n, m)
		aBytes, bBytes := 2*height*groupBytes, 2*vectors*s.bytes // in a pair of steps
		unrolled(n, 1, s.unroll(), func(pair int) {
			var columns [2 * vectors]Op
			for j := range columns {
				if columns[j] = (Mem{Base: b, Disp: pair*bBytes + j*s.bytes}); s.evex {
					columns[j] = s.load(columns[j])
				}
			}
			if pair == 0 {
				PREFETCHT1(Mem{Base: ahead})
			}
			for i := range height {
				row := Mem{Base: a, Disp: pair*aBytes + i*groupBytes}
				a0, a1 := s.loadGroup(row), s.loadGroup(row.Offset(height*groupBytes))
				for j := range vectors {
					sums.mulAdd(i*vectors+j, s.pairSum(columns[vectors+j], a0), s.pairSum(columns[j], a1))
				}
			}
		}, func(pairs int) {
			ADDQ(U32(pairs*aBytes), a)
			ADDQ(U32(pairs*bBytes), b)
			ADDQ(pace, ahead)
		})
		for i := range sums.hi {
			hi, lo := spilled(i)
			sums.store(i, hi, lo)
		}
	})

	l, wide := s.moduli().group(), s.wideReducer()
	eachEntry(func(i, j int, entry reg.Register) {
		hi, lo := spilled(i*vectors + j)
		high, low := wide.split(l, hi, lo)
		old := s.loadGroup(Mem{Base: entry})
		if s.evex {
			VINSERTF64X4(U8(1), at(entry, numberBytes), old, old)
		}
		VSUBPD(s.loadGroup(Mem{Base: a, Disp: i * groupBytes}), old, old)
		VSUBPD(Mem{Base: b, Disp: j * s.bytes}, old, old)
		sum := l.reduce(high, s.apply(VADDPD, old, low))
		if VMOVUPD(sum.AsY(), Mem{Base: entry}); s.evex {
			VEXTRACTF64X4(U8(1), sum, at(entry, numberBytes))
		}
	})
	end()
}
