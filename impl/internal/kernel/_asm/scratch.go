package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// eachRow runs body on the rows of the argument s, with the named planes
// advanced to the row.
func eachRow(planes []string, body func(row reg.Register, planes []reg.Register)) {
	scratch := argument("s")
	row, stride := get(field(scratch, "Scratch_Rows")), getBytes(field(scratch, "Scratch_stride"))
	bases := make([]reg.Register, len(planes))
	for i, name := range planes {
		bases[i] = get(field(scratch, "Scratch_"+name))
	}
	countDown(argument("rows"), U8(1), func() {
		body(row, bases)
		LEAQ(field(row, "Row__size"), row)
		for _, base := range bases {
			ADDQ(stride, base)
		}
	})
}

func (s isa) crtDigits() {
	s.begin("crtDigits", "md, s uintptr, rows int, weights uintptr, count int")
	md, weights, count := s.moduli(), argument("weights"), argument("count")
	eachRow([]string{"digits"}, func(row reg.Register, planes []reg.Register) {
		md.crtDigitsOf(planes[0], get(field(row, "Row_X")), weights, count, field(row, "Row_Centre"))
	})
	end()
}

// crtDigitsOf writes the CRT digits and the rank of one number. A nil centre is zero.
func (md moduli) crtDigitsOf(digits, x, weights, count reg.Register, centre Op) {
	tag := md.broadcast(float(digitTag))
	// Each digit is m above its signed residue, which adds one to the rank.
	tagged := XMM()
	VCVTSI2SDQ(count, tag.AsX(), tagged)
	VADDSD(tag.AsX(), tagged, tagged)
	sums := map[int]vector{32: avx2.zero()}
	if md.evex {
		sums[64] = md.zero()
	}
	ratios, bias := lea(at(weights, md.bytes)), md.broadcast(float(rounder))
	md.each(func(l moduliVector) {
		c := l.mulShoup(l.load(l.of(x)), l.of(weights), l.of(ratios), bias)
		VFMADD231PD(l.inv, c, sums[l.bytes])
		VMOVUPD(l.apply(VADDPD, c, l.apply(VADDPD, l.m, tag)), l.of(digits))
	})
	sum, other := sums[32], YMM()
	if md.evex {
		VEXTRACTF64X4(U8(1), sums[64], other)
		VADDPD(sums[64].AsY(), sum, sum)
		VADDPD(other, sum, sum)
	}
	VEXTRACTF128(U8(1), sum, other.AsX())
	VADDPD(other.AsX(), sum.AsX(), sum.AsX())
	VUNPCKHPD(sum.AsX(), sum.AsX(), other.AsX())
	if centre != nil {
		VSUBSD(centre, sum.AsX(), sum.AsX())
	}
	VADDSD(other.AsX(), sum.AsX(), sum.AsX())
	VADDSD(tagged, sum.AsX(), sum.AsX())
	VMOVSD(sum.AsX(), Mem{Base: digits, Index: count, Scale: 8})
}

func (s isa) reduceSums() {
	s.begin("reduceSums", "md, s uintptr, rows int")
	md, wide := s.moduli(), s.wideReducer()
	eachRow([]string{"hi", "lo"}, func(row reg.Register, sums []reg.Register) {
		x, z, sign := get(field(row, "Row_X")), get(field(row, "Row_Z")), s.broadcast(field(row, "Row_Scale"))
		md.each(func(l moduliVector) {
			high, low := wide.split(l, l.of(sums[0]), l.of(sums[1]))
			VFMADD231PD(l.of(x), l.fit(sign), low)
			VMOVUPD(l.apply(VMULPD, sign, l.reduce(high, low)), l.of(z))
		})
	})
	end()
}

func (s isa) divideExact() {
	s.begin("divideExact", "md, s uintptr, rows int")
	md, wide := s.moduli(), s.wideReducer()
	eachRow([]string{"hi", "lo"}, func(row reg.Register, sums []reg.Register) {
		x, z, factor := get(field(row, "Row_X")), get(field(row, "Row_Z")), get(field(row, "Row_Factor"))
		scale, carry := s.broadcast(field(row, "Row_Scale")), s.broadcast(field(row, "Row_Carry"))
		md.each(func(l moduliVector) {
			VMOVUPD(wide.divideExact(l, l.of(sums[0]), l.of(sums[1]), l.of(x), l.scaleMod(l.of(factor), scale), carry), l.of(z))
		})
	})
	end()
}

func (s isa) scaleSums() {
	s.begin("scaleSums", "md, s uintptr, rows int")
	md, wide := s.moduli(), s.wideReducer()
	eachRow([]string{"hi", "lo"}, func(row reg.Register, sums []reg.Register) {
		z, scale, carry := get(field(row, "Row_Z")), s.broadcast(field(row, "Row_Scale")), s.broadcast(field(row, "Row_Carry"))
		hi, lo := s.broadcast(field(row, "Row_Whole")), s.broadcast(field(row, "Row_Whole").Offset(8))
		md.each(func(l moduliVector) {
			sum := l.reduce(wide.split(l, l.apply(VPADDQ, l.of(sums[0]), hi), l.apply(VPADDQ, l.of(sums[1]), lo)))
			VMOVUPD(l.reduce(l.apply(VMULPD, scale, sum), l.fit(carry).(vector)), l.of(z))
		})
	})
	end()
}

// divideExact returns (the wide sum − x)·factor + carry.
func (w wideReducer) divideExact(l moduliVector, hi, lo, x Mem, factor vector, carry Op) vector {
	high, low := w.split(l, hi, lo)
	VSUBPD(x, low, low)
	return l.apply(VADDPD, carry, l.mulMod(l.reduce(high, low), factor))
}

// A tableProduct is the operands of one block of rows. Its pointers are made when
// needed, since there are too few registers to keep them.
type tableProduct struct {
	digits, hi, lo, table func() reg.GPVirtual
	stride                reg.Register // between rows, in bytes
	depth, columns        Op
}

// mulTable emits a kernel of Scratch.MulTable that takes single steps, on blocks of height
// rows by at most width vectors.
func (s isa) mulTable(name string, height, width int) {
	s.begin(name, "s uintptr, rows int, t uintptr, depth, columns int")
	stride, rowOffset := getBytes(field(argument("s"), "Scratch_stride")), get(U32(0))
	plane := func(name string) func() reg.GPVirtual {
		return func() reg.GPVirtual {
			p := get(field(argument("s"), name))
			ADDQ(rowOffset, p)
			return p
		}
	}
	countDown(argument("rows"), U8(height), func() {
		s.mulTableRows(height, width, tableProduct{
			plane("Scratch_digits"), plane("Scratch_hi"), plane("Scratch_lo"), func() reg.GPVirtual { return argument("t") },
			stride, address("depth"), address("columns"),
		})
		LEAQ(Mem{Base: rowOffset, Index: stride, Scale: uint8(height)}, rowOffset)
	})
	end()
}

// mulTableRows multiplies height rows by all the columns, at most width vectors at a time.
func (s isa) mulTableRows(height, width int, p tableProduct) {
	offset, left := get(U32(0)), getBytes(p.columns)
	for vectors := width; vectors > 0; vectors-- {
		whileAbove(left, (vectors-1)*s.bytes, vectors*s.bytes, func() {
			sums := s.mulTableBlock(height, vectors, p, offset)
			hi, lo := p.hi(), p.lo()
			for i := range height {
				if i > 0 {
					ADDQ(p.stride, hi)
					ADDQ(p.stride, lo)
				}
				for j := range vectors {
					sums.store(i*vectors+j, at(hi, offset).Offset(j*s.bytes), at(lo, offset).Offset(j*s.bytes))
				}
			}
			ADDQ(U32(vectors*s.bytes), offset)
		})
	}
}

// rowsApart addresses rows that lie stride bytes apart.
func rowsApart(first, stride reg.Register, count int) []Mem {
	rows := []Mem{{Base: first}, at(first, stride), {Base: first, Index: stride, Scale: 2}}
	if count <= len(rows) {
		return rows[:count]
	}
	next := lea(rows[2])
	ADDQ(stride, next)
	return append(rows, rowsApart(next, stride, count-len(rows))...)
}

// advance moves what rowsApart returned.
func advance(rows []Mem, bytes int) {
	for i := 0; i < len(rows); i += 3 {
		ADDQ(U32(bytes), rows[i].Base)
	}
}

// panels addresses the first row of a table's panels, from that of the column which is
// offset bytes into a row.
func (s isa) panels(t, offset reg.Register, count int) []Mem {
	height := get(field(t, "Table_height"))
	first := get(height)
	IMULQ(offset, first)
	ADDQ(field(t, "Table_data"), first)
	IMUL3Q(U8(s.bytes), height, height)
	return rowsApart(first, height, count)
}

// mulTableBlock returns the wide sums of height rows, by the vectors at an offset in them.
func (s isa) mulTableBlock(height, vectors int, p tableProduct, offset reg.Register) block {
	digits, depth := p.digits(), get(p.depth)
	panels := s.panels(p.table(), offset, vectors)
	m := unsignedProducts
	if s.evex {
		m = ifma
	}
	sums := s.block(height*vectors, depth, m)
	rows := rowsApart(digits, p.stride, height)
	addRow := func(sums block) {
		entries := make([]vector, vectors)
		for i, row := range rows {
			digit := s.broadcast(row)
			if !s.evex {
				VPOR(float(digitTag), digit, digit)
				VSUBPD(float(digitTag), digit, digit)
			}
			for j := range entries {
				if i == 0 {
					entries[j] = s.load(panels[j])
				}
				sums.mulAdd(i*vectors+j, digit, entries[j])
			}
		}
		advance(rows, 8)
		advance(panels, s.bytes)
	}
	if !s.evex || height*vectors > 3 {
		countDown(depth, U8(1), func() { addRow(sums) })
		return sums
	}
	// With few sums, IFMA's latency would set the pace. So odd rows of the table go to a second set of sums.
	odd, done := s.block(vectors, nil, ifma), newLabel("done")
	countDown(depth, U8(2), func() {
		addRow(sums)
		CMPQ(depth, U8(1))
		JEQ(done)
		addRow(odd)
	})
	mark(done)
	for j := range vectors {
		VPADDQ(odd.hi[j], sums.hi[j], sums.hi[j])
		VPADDQ(odd.lo[j], sums.lo[j], sums.lo[j])
	}
	return sums
}
