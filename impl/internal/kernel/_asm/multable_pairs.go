package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// mulTableInPairs emits the kernel of Scratch.MulTable that takes its steps in pairs. It takes
// a panel of the table's columns through all the rows, so that the panel stays in the
// first-level cache.
func (s isa) mulTableInPairs() {
	s.begin("mulTableInPairs", "s uintptr, rows int, t uintptr, depth, columns int, hi, lo uintptr")
	height, width := 1, 4
	if s.evex {
		height, width = 4, 2
	}
	s.eachPairMethod(field(argument("t"), "Table_bias"), func(m method) {
		split := s.splitter(m)
		eachRow([]string{"digits"}, func(row reg.Register, planes []reg.Register) {
			s.sumOwnPairs(split, row, planes[0])
		})
		stride := getBytes(field(argument("s"), "Scratch_stride"))
		offset, left := get(U32(0)), getBytes(address("columns"))
		for vectors := width; vectors > 0; vectors-- {
			whileAbove(left, (vectors-1)*s.bytes, vectors*s.bytes, func() {
				first := get(U32(0))
				loop := mark(newLabel("loop"))
				pairedBlock{block{isa: s, splitter: split}, height, vectors, first, offset, stride}.mulTable()
				ADDQ(U8(height), first)
				CMPQ(first, address("rows"))
				JLT(loop)
				ADDQ(U32(vectors*s.bytes), offset)
			})
		}
	})
	end()
}

// sumOwnPairs stores −Σ d₀d₁ in the row: the term of Winograd's identity that depends only on
// its digits. On
// AVX2 it first turns the digits into the float64s that are added to entries.
func (s isa) sumOwnPairs(split splitter, row, digits reg.Register) {
	half, offset := isa{s.name, 32, s.evex}, get(U32(0))
	hi, lo, shifts := half.zero(), half.zero(), get(field(argument("t"), "Table_shifts"))
	prepare := func() vector {
		digit := half.load(at(digits, offset))
		if !s.evex {
			digit = s.with(VORPD, float(digitTag), s.with(VANDPD, word(digitTag-1), digit))
			VADDPD(at(shifts, offset), digit, digit)
			VMOVUPD(digit, at(digits, offset))
		}
		return digit
	}
	// Lanes 0 and 2 each take a pair. An odd number of pairs leaves the last to lane 0.
	addPairs := func() {
		digit := prepare()
		split.add(half, hi, lo, half.apply(VPERMILPD, U8(5), digit), digit)
	}
	left, done := argument("depth"), newLabel("done")
	whileAbove(left, 2, 4, func() {
		addPairs()
		ADDQ(U8(32), offset)
	})
	for _, sum := range []vector{hi, lo} {
		upper := XMM()
		VEXTRACTI128(U8(1), sum, upper)
		VPADDQ(upper, sum.AsX(), sum.AsX())
	}
	TESTQ(left, left)
	JLE(done)
	addPairs()
	mark(done)
	for i, sum := range []vector{hi, lo} {
		VMOVQ(half.apply(VPSUBQ, sum, half.zero()).AsX(), field(row, "Row_own").Offset(8*i))
	}
}

// A pairedBlock is height rows from the first, by the vectors at an offset in them.
type pairedBlock struct {
	block
	height, vectors       int
	first, offset, stride reg.Register
}

// plane returns the block's first row in a plane of the scratch.
func (b pairedBlock) plane(name string) reg.GPVirtual {
	p := get(b.first)
	IMULQ(b.stride, p)
	ADDQ(field(argument("s"), "Scratch_"+name), p)
	return p
}

// mulTable computes and stores the wide sums of the block.
func (b pairedBlock) mulTable() {
	row := lea(field(get(U32(0)), "Row__size"))
	IMULQ(b.first, row)
	ADDQ(field(argument("s"), "Scratch_Rows"), row)
	for range b.height {
		for range b.vectors {
			b.push(b.broadcast(field(row, "Row_own")), b.broadcast(field(row, "Row_own").Offset(8)))
		}
		LEAQ(field(row, "Row__size"), row)
	}

	rows, panels := rowsApart(b.plane("digits"), b.stride, b.height), b.panels(argument("t"), b.offset, b.vectors)
	unrolled(argument("depth"), 2, pairsInTurn, func(pair int) {
		even, odd := make([]Op, b.vectors), make([]Op, b.vectors)
		for j := range even {
			if even[j], odd[j] = panels[j].Offset(2*pair*b.bytes), panels[j].Offset((2*pair+1)*b.bytes); b.evex {
				even[j], odd[j] = b.load(even[j]), b.load(odd[j])
			}
		}
		for i, digit := range rows {
			b.addRowPair(i, digit.Offset(16*pair), digit.Offset(16*pair+8), even, odd)
		}
	}, func(pairs int) {
		advance(rows, 16*pairs)
		advance(panels, 2*pairs*b.bytes)
	})

	for _, hi := range b.hi {
		b.toRadix(hi)
	}
	b.finish("hi", b.hi)
	b.finish("lo", b.lo)
}

// finish adds the columns' offsets to one half of the sums, and stores them.
func (b pairedBlock) finish(half string, sums []vector) {
	out, offsets := b.plane(half), argument(half)
	for i := range b.height {
		for j := range b.vectors {
			VMOVUPD(b.apply(VPADDQ, at(offsets, b.offset).Offset(j*b.bytes), sums[i*b.vectors+j]), at(out, b.offset).Offset(j*b.bytes))
		}
		ADDQ(b.stride, out)
	}
}
