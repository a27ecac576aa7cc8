package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// projectInPairs takes a panel of the table's columns through all the rows, so that
// the panel stays in the first-level cache.
func (s isa) projectInPairs() {
	s.begin("projectInPairs", "s uintptr, rows int, t uintptr, depth, columns int, hi, lo uintptr")
	height, width := 2, 2
	if s.evex {
		height, width = 4, 2
	}
	s.eachPairMethod(field(argument("t"), "Table_bias"), func(m method) {
		split := s.splitter(m)
		eachRow([]string{"digits"}, func(row reg.Register, planes []reg.Register) {
			if !s.evex {
				s.centreDigits(planes[0])
			}
			s.sumOwnPairs(split, row, planes[0])
		})
		stride := getBytes(field(argument("s"), "Sheet_stride"))
		offset, left := get(U32(0)), getBytes(address("columns"))
		for vectors := width; vectors > 0; vectors-- {
			whileAbove(left, (vectors-1)*s.bytes, vectors*s.bytes, func() {
				first := get(U32(0))
				loop := mark(newLabel("loop"))
				pairedBlock{block{isa: s, splitter: split}, height, vectors, first, offset, stride}.project()
				ADDQ(U8(height), first)
				CMPQ(first, address("rows"))
				JLT(loop)
				ADDQ(U32(vectors*s.bytes), offset)
			})
		}
	})
	end()
}

// centreDigits turns a row's digits into the float64s that AVX2 adds to entries.
func (s isa) centreDigits(digits reg.Register) {
	shifts, offset := get(field(argument("t"), "Table_shifts")), get(U32(0))
	countDown(argument("depth"), U8(s.bytes/8), func() {
		digit := s.with(VORPD, float(digitTag), s.with(VANDPD, word(digitTag-1), s.load(at(digits, offset))))
		VMOVUPD(s.apply(VADDPD, at(shifts, offset), digit), at(digits, offset))
		ADDQ(U8(s.bytes), offset)
	})
}

// sumOwnPairs leaves in the row minus the sum that a column of zeros would give.
func (s isa) sumOwnPairs(split splitter, row, digits reg.Register) {
	half := isa{s.name, 32, s.evex}
	hi, lo, p := half.zero(), half.zero(), get(digits)
	countDown(argument("depth"), U8(2), func() {
		split.add(half, hi, lo, half.broadcast(Mem{Base: p}), half.broadcast(Mem{Base: p, Disp: 8}))
		ADDQ(U8(16), p)
	})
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

// plane returns the block's first row in a plane of the sheet.
func (b pairedBlock) plane(name string) reg.GPVirtual {
	p := get(b.first)
	IMULQ(b.stride, p)
	ADDQ(field(argument("s"), "Sheet_"+name), p)
	return p
}

func (b pairedBlock) project() {
	row := lea(field(get(U32(0)), "Row__size"))
	IMULQ(b.first, row)
	ADDQ(field(argument("s"), "Sheet_Rows"), row)
	for range b.height {
		for range b.vectors {
			b.push(b.broadcast(field(row, "Row_own")), b.broadcast(field(row, "Row_own").Offset(8)))
		}
		LEAQ(field(row, "Row__size"), row)
	}

	digits, t := b.plane("digits"), argument("t")
	table, tableStride := get(field(t, "Table_data")), getBytes(field(t, "Table_stride"))
	ADDQ(b.offset, table)
	rows := rowsApart(digits, b.stride, b.height)
	countDown(argument("depth"), U8(2), func() {
		even, odd := make([]Op, b.vectors), make([]Op, b.vectors)
		for j := range even {
			if even[j], odd[j] = (Mem{Base: table, Disp: j * b.bytes}), at(table, tableStride).Offset(j*b.bytes); b.evex {
				even[j], odd[j] = b.load(even[j]), b.load(odd[j])
			}
		}
		for i, digit := range rows {
			d0, d1 := b.broadcast(digit), b.broadcast(digit.Offset(8))
			for j := range even {
				b.mulAdd(i*b.vectors+j, b.pairSum(odd[j], d0), b.pairSum(even[j], d1))
			}
		}
		ADDQ(U8(16), digits)
		LEAQ(Mem{Base: table, Index: tableStride, Scale: 2}, table)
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
