package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A quad is four vectors, which hold one group from each of four numbers, or eight on AVX-512. It
// has two layouts. By number, AVX2 has one in each vector, and AVX-512 has the pairs (0, 2), (1, 3),
// (4, 6) and (5, 7). By word, vector i has word i of every number. On AVX2, for numbers a to d:
//
//	by number  | a0 a1 a2 a3 | b0 b1 b2 b3 | c0 c1 c2 c3 | d0 d1 d2 d3 |
//	by word    | a0 b0 c0 d0 | a1 b1 c1 d1 | a2 b2 c2 d2 | a3 b3 c3 d3 |
type quad [4]vector

const (
	packetSize  = 8
	packetBytes = 8 * packetSize // one word from each number of a packet
)

// eachPart runs body on the offset of each vector in a packet's lanes.
func (s isa) eachPart(body func(part int)) {
	for part := 0; part < packetBytes; part += s.bytes {
		body(part)
	}
}

// places returns where the groups of a quad's numbers are, in the heads or the
// residues of the run at the given field. offset may be nil.
func (s isa) places(base reg.Register, run, plane string, index Op, part int, offset reg.Register) (m [8]Mem) {
	step, first := get(field(base, run+"Run_"+plane+"Step")), get(index)
	if part > 0 {
		ADDQ(U8(part/8), first)
	}
	IMULQ(step, first)
	ADDQ(field(base, run+"Run_"+plane), first)
	if offset != nil {
		ADDQ(offset, first)
	}
	triple := lea(Mem{Base: step, Index: step, Scale: 2})
	for i := 0; i < s.bytes/8; i += 4 {
		if i > 0 {
			first = lea(Mem{Base: first, Index: step, Scale: 4})
		}
		copy(m[i:], fourApart(first, step, triple))
	}
	return m
}

// fourApart addresses four places that lie step bytes apart; triple is three steps.
func fourApart(first, step, triple reg.Register) []Mem {
	return []Mem{{Base: first}, at(first, step), {Base: first, Index: step, Scale: 2}, at(first, triple)}
}

// nextGroup moves places on by one group.
func (s isa) nextGroup(m [8]Mem) {
	for i := 0; i < s.bytes/8; i += 4 {
		ADDQ(U8(groupBytes), m[i].Base)
	}
}

// firstNumber returns the number in the low half of vector i of a quad.
func (s isa) firstNumber(i int) int {
	if s.evex {
		return i + i&2
	}
	return i
}

// gather loads vector i of a quad that is held by number.
func (s isa) gather(m [8]Mem, i int) vector {
	v, n := s.vector(), s.firstNumber(i)
	VMOVUPD(m[n], v.AsY())
	if s.evex {
		VINSERTF64X4(U8(1), m[n+2], v, v)
	}
	return v
}

// operand is gather, but leaves a whole vector in memory.
func (s isa) operand(m [8]Mem, i int) Op {
	if s.evex {
		return s.gather(m, i)
	}
	return m[i]
}

// spread returns the lanes in memory, each repeated over its number's group in
// vector i of a quad.
func (s isa) spread(lanes Mem, i int) vector {
	if !s.evex {
		return s.broadcast(lanes.Offset(8 * i))
	}
	n := uint64(s.firstNumber(i))
	return s.apply(VPERMPD, lanes, s.load(words(fmt.Sprint("spread", n), n, n, n, n, n+2, n+2, n+2, n+2)))
}

// interleave transposes each 2×2 block of words.
func (s isa) interleave(q quad) quad {
	return quad{s.apply(VUNPCKLPD, q[1], q[0]), s.apply(VUNPCKHPD, q[1], q[0]), s.apply(VUNPCKLPD, q[3], q[2]), s.apply(VUNPCKHPD, q[3], q[2])}
}

// byWord transposes a quad that is held by number.
func (s isa) byWord(q quad) (t quad) {
	q = s.interleave(q)
	for i := range t {
		t[i] = s.vector()
		switch {
		case s.evex:
			VSHUFF64X2(U8([]int{0x88, 0xdd}[i/2]), q[2+i%2], q[i%2], t[i])
		case i < 2:
			VINSERTF128(U8(1), q[2+i].AsX(), q[i], t[i])
		default:
			VPERM2F128(U8(0x31), q[i], q[i-2], t[i])
		}
	}
	return t
}

// gatherByWord loads a quad and transposes it. AVX2 leaves half of that to its loads.
func (s isa) gatherByWord(m [8]Mem) (q quad) {
	if s.evex {
		return s.byWord(quad{s.gather(m, 0), s.gather(m, 1), s.gather(m, 2), s.gather(m, 3)})
	}
	for i := range q {
		q[i] = s.vector()
		VBROADCASTF128(m[i%2].Offset(i/2*16), q[i])
		VINSERTF128(U8(1), m[2+i%2].Offset(i/2*16), q[i], q[i])
	}
	return s.interleave(q)
}

// scatter stores a quad that is held by word.
func (s isa) scatter(q quad, m [8]Mem) {
	if !s.evex {
		for i, v := range s.byWord(q) {
			VMOVUPD(v, m[i])
		}
		return
	}
	q = s.interleave(q)
	for i := range q {
		n := s.firstNumber(i)
		w := uint64(n &^ 1)
		v := s.load(words(fmt.Sprint("pairUp", w), w, w+1, w+8, w+9, w+2, w+3, w+10, w+11))
		VPERMI2PD(q[2+i%2], q[i%2], v)
		VMOVUPD(v.AsY(), m[n])
		VEXTRACTF64X4(U8(1), v, m[n+2])
	}
}
