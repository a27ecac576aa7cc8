package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const tileColumns = 4

// A tile is rows of vectors. An AVX-512 vector holds two columns.
type tile struct {
	isa
	rows, vectors int
}

func (s isa) tile() tile {
	if s.evex {
		return tile{s, 6, 2}
	}
	return tile{s, 1, tileColumns}
}

func ofStack(name string) Mem { return field(argument("s"), "Stack_"+name) }

// panelBytes returns the size of a panel of so many lines.
func panelBytes(lines int) reg.GPVirtual {
	n := get(ofStack("depth"))
	INCQ(n)
	IMUL3Q(U32(lines*groupBytes), n, n)
	return n
}

// halves addresses a wide sum of the tile in a stack's memory.
func (t tile) halves(sums reg.Register, i int) (hi, lo Mem) {
	hi = Mem{Base: sums, Disp: 2 * i * t.bytes}
	return hi, hi.Offset(t.bytes)
}

// eachRow runs body on the entries in each row of the tile at z, and moves z to the
// tile below.
func (t tile) eachRow(z reg.Register, body func(i int, entries []Mem)) {
	numberBytes := getBytes(field(argument("md"), "Moduli_lanes"))
	for i := range t.rows {
		body(i, rowsApart(z, numberBytes, tileColumns))
		ADDQ(ofStack("rowBytes"), z)
	}
}

// eachTile runs body on the wide sums and the panel of rows of each tile in the stack.
func (t tile) eachTile(body func(sums, a reg.Register)) {
	sums, a, stride := get(ofStack("sums")), argument("a"), panelBytes(t.rows)
	countDown(get(ofStack("tiles")), U8(1), func() {
		body(sums, a)
		ADDQ(stride, a)
		ADDQ(U32(2*t.rows*t.vectors*t.bytes), sums)
	})
}

// tiles adds a layer to the wide sums of a stack. It prefetches the block, unless z is nil.
func (s isa) tiles() {
	s.begin("tiles", "md, s, z, a, b uintptr, pace int")
	t, z, ahead := s.tile(), argument("z"), panelBytes(tileColumns)
	ADDQ(address("b"), ahead)
	s.eachPairMethod(moduliBias(), func(m method) {
		split := s.splitter(m)
		t.eachTile(func(kept, a reg.Register) {
			later := newLabel("later")
			TESTQ(z, z)
			JEQ(later)
			t.eachRow(z, func(_ int, entries []Mem) {
				for _, entry := range entries {
					PREFETCHT1(entry)
				}
			})
			mark(later)
			sums := block{isa: s, splitter: split}
			for i := range t.rows * t.vectors {
				hi, lo := t.halves(kept, i)
				sums.push(s.load(hi), s.load(lo))
			}
			t.addPairs(sums, get(a), argument("b"), ahead)
			for i := range sums.hi {
				hi, lo := t.halves(kept, i)
				VMOVUPD(sums.hi[i], hi)
				VMOVUPD(sums.lo[i], lo)
			}
		})
	})
	end()
}

// addPairs is the inner loop of the matrix product.
func (t tile) addPairs(sums block, a, b, ahead reg.Register) {
	aBytes, bBytes := 2*t.rows*groupBytes, 2*tileColumns*groupBytes // in a pair of steps
	pace := argument("pace")
	unrolled(pairs(ofStack("depth")), 1, t.unroll(), func(pair int) {
		columns := make([]Op, 2*t.vectors)
		for j := range columns {
			if columns[j] = (Mem{Base: b, Disp: pair*bBytes + j*t.bytes}); t.evex {
				columns[j] = t.load(columns[j])
			}
		}
		if pair == 0 {
			PREFETCHT1(Mem{Base: ahead})
		}
		for i := range t.rows {
			row := Mem{Base: a, Disp: pair*aBytes + i*groupBytes}
			a0, a1 := t.loadGroup(row), t.loadGroup(row.Offset(t.rows*groupBytes))
			for j := range t.vectors {
				sums.mulAdd(i*t.vectors+j, t.pairSum(columns[t.vectors+j], a0), t.pairSum(columns[j], a1))
			}
		}
	}, func(pairs int) {
		ADDQ(U32(pairs*aBytes), a)
		ADDQ(U32(pairs*bBytes), b)
		ADDQ(pace, ahead)
	})
}

// drain reduces the wide sums of a stack into its block, and leaves them zero. The
// arguments a and b are the last layer's seals.
func (s isa) drain() {
	s.begin("drain", "md, s, z uintptr, group int, a, b uintptr")
	t, l, wide, z, b := s.tile(), s.moduli().group(), s.wideReducer(), argument("z"), argument("b")
	keep := s.broadcast(ofStack("keep"))
	s.eachPairMethod(moduliBias(), func(m method) {
		split, count := splitter{method: m}, pairs(ofStack("depth"))
		IMULQ(ofStack("layers"), count)
		hiStart, loStart := split.start(s, count)
		t.eachTile(func(sums, a reg.Register) {
			t.eachRow(z, func(i int, entries []Mem) {
				for first := 0; first < t.vectors; first += 2 {
					lockstep(2, func(n int) {
						j := first + n
						hiSum, loSum := t.halves(sums, i*t.vectors+j)
						hi := s.apply(VPADDQ, hiSum, hiStart)
						split.toRadix(hi)
						high, low := wide.split(l, hi, s.apply(VPADDQ, loSum, loStart))
						entry := entries[j*s.bytes/groupBytes:]
						old := s.loadGroup(entry[0])
						if s.evex {
							VINSERTF64X4(U8(1), entry[1], old, old)
						}
						VANDPD(keep, old, old)
						VSUBPD(s.loadGroup(Mem{Base: a, Disp: i * groupBytes}), old, old)
						VSUBPD(Mem{Base: b, Disp: j * s.bytes}, old, old)
						sum := l.reduce(high, s.apply(VADDPD, old, low))
						if VMOVUPD(sum.AsY(), entry[0]); s.evex {
							VEXTRACTF64X4(U8(1), sum, entry[1])
						}
						zero := s.zero()
						VMOVUPD(zero, hiSum)
						VMOVUPD(zero, loSum)
					})
				}
			})
		})
	})
	end()
}
