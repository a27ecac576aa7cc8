//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// This file chooses each kernel on amd64. The calls are direct, so that no argument
// escapes to the heap, and a level that has no case takes the generic twin.

// supported reports whether this processor can run a level.
func supported(l Level) bool {
	switch x := &cpu.X86; l {
	case AVX512:
		return supported(AVX2) && x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512VL && x.HasAVX512IFMA
	case AVX2:
		return x.HasAVX2 && x.HasFMA
	default:
		return l == Generic
	}
}

func mul(md *Moduli, z, x, y *float64) {
	switch md.level {
	case AVX512:
		mulAVX512(md, z, x, y)
	case AVX2:
		mulAVX2(md, z, x, y)
	default:
		mulGeneric(md, z, x, y)
	}
}

func addScaled(md *Moduli, z, x, y *float64, scale, sign float64) {
	switch md.level {
	case AVX512:
		addScaledAVX512(md, z, x, y, scale, sign)
	case AVX2:
		addScaledAVX2(md, z, x, y, scale, sign)
	default:
		addScaledGeneric(md, z, x, y, scale, sign)
	}
}

func sumTerms(md *Moduli, z *float64, terms []Term, width int) {
	switch md.level {
	case AVX512:
		sumTermsAVX512(md, z, terms, width)
	case AVX2:
		sumTermsAVX2(md, z, terms, width)
	default:
		sumTermsGeneric(md, z, terms, width)
	}
}

func sumProducts(md *Moduli, s *Scratch, products []Product, base int64) {
	switch md.level {
	case AVX512:
		sumProductsAVX512(md, s, products, base)
	case AVX2:
		sumProductsAVX2(md, s, products, base)
	default:
		sumProductsGeneric(md, s, products, base)
	}
}

func dot(md *Moduli, s *Scratch, p *Pair, from, n int, base int64) {
	switch md.level {
	case AVX512:
		dotAVX512(md, s, p, from, n, base)
	case AVX2:
		dotAVX2(md, s, p, from, n, base)
	default:
		dotGeneric(md, s, p, from, n, base)
	}
}

func crtDigits(md *Moduli, s *Scratch, rows int, weights *float64, count int) {
	switch md.level {
	case AVX512:
		crtDigitsAVX512(md, s, rows, weights, count)
	case AVX2:
		crtDigitsAVX2(md, s, rows, weights, count)
	default:
		crtDigitsGeneric(md, s, rows, weights, count)
	}
}

func reduceSums(md *Moduli, s *Scratch, rows int) {
	switch md.level {
	case AVX512:
		reduceSumsAVX512(md, s, rows)
	case AVX2:
		reduceSumsAVX2(md, s, rows)
	default:
		reduceSumsGeneric(md, s, rows)
	}
}

func divideExact(md *Moduli, s *Scratch, rows int) {
	switch md.level {
	case AVX512:
		divideExactAVX512(md, s, rows)
	case AVX2:
		divideExactAVX2(md, s, rows)
	default:
		divideExactGeneric(md, s, rows)
	}
}

func scaleSums(md *Moduli, s *Scratch, rows int) {
	switch md.level {
	case AVX512:
		scaleSumsAVX512(md, s, rows)
	case AVX2:
		scaleSumsAVX2(md, s, rows)
	default:
		scaleSumsGeneric(md, s, rows)
	}
}

func shift(sc *Scaler, z, x *float64, d int, rule uint64) uint8 {
	switch limbs, part := splitDrop(d); sc.Basis.level {
	case AVX512:
		return shiftAVX512(sc, z, x, limbs, part, rule)
	case AVX2:
		return shiftAVX2(sc, z, x, limbs, part, rule)
	default:
		return shiftGeneric(sc, z, x, limbs, part, rule)
	}
}

func planPacket(s *PacketSum, index int) uint8 {
	switch s.scaler.Basis.level {
	case AVX512:
		return planPacketAVX512(s, index)
	case AVX2:
		return planPacketAVX2(s, index)
	default:
		return planPacketGeneric(s, index)
	}
}

func pack(md *Moduli, dst []uint64, stride int, terms []Term, scratch []float64) {
	switch md.level {
	case AVX512:
		packAVX512(md, &dst[0], stride, terms, &scratch[0])
	case AVX2:
		packAVX2(md, &dst[0], stride, terms, &scratch[0])
	default:
		packGeneric(md, dst, stride, terms)
	}
}

func unpack(md *Moduli, z, blocks []float64, stride, count int) {
	switch md.level {
	case AVX512:
		unpackAVX512(md, &z[0], &blocks[0], stride, count)
	case AVX2:
		unpackAVX2(md, &z[0], &blocks[0], stride, count)
	default:
		unpackGeneric(md, z, blocks, stride, count)
	}
}

func addCorrection(md *Moduli, panel []uint64, lines, channel, depth int) {
	switch md.level {
	case AVX512:
		addCorrectionAVX512(md, &panel[0], lines, channel, depth)
	case AVX2:
		addCorrectionAVX2(md, &panel[0], lines, channel, depth)
	default:
		addCorrectionGeneric(md, panel, lines, channel, depth)
	}
}

func divideByWord(l Level, z, x []Lanes, table []divisorRow, centres *Lanes) {
	switch l {
	case AVX512:
		divideByWordAVX512(&z[0], &x[0], &table[0], len(z), centres)
	case AVX2:
		divideByWordAVX2(&z[0], &x[0], &table[0], len(z), centres)
	default:
		divideByWordGeneric(z, x, table, centres)
	}
}

// Assembly cannot be preempted, so scanExponents is not inlined: a call lets the goroutine yield.
//
//go:noinline
func scanExponents(l Level, p *Pair, from, n int, least, greatest *[2]int64) {
	switch l {
	case AVX512, AVX2:
		scanExponentsAVX2(p, from, n, least, greatest)
	default:
		scanExponentsGeneric(p, from, n, least, greatest)
	}
}

func mulTable(s *Scratch, rows int, t *Table, depth, columns int) {
	switch t.level {
	case AVX512:
		switch {
		case t.pairsPay(rows, depth):
			hi, lo := s.beginPairs(rows, t, depth)
			mulTableInPairsAVX512(s, rows, t, depth, columns, hi, lo)
		case rows <= 2:
			mulTableOneRowAVX512(s, rows, t, depth, columns)
		default:
			mulTableFourRowsAVX512(s, rows, t, depth, columns)
		}
		if depth > MaxDepth {
			s.carryLowHalves(rows, columns)
		}
	case AVX2:
		if t.pairsPay(rows, depth) {
			hi, lo := s.beginPairs(rows, t, depth)
			mulTableInPairsAVX2(s, rows, t, depth, columns, hi, lo)
		} else {
			mulTableAVX2(s, rows, t, depth, columns)
		}
	default:
		mulTableGeneric(s, rows, t, depth, columns)
	}
}

// The stages of roundPacket pass digits in their level's own form, so they count as one kernel.
func roundPacket(s *PacketSum, index int, z *Run, at int) {
	switch md := s.scaler.Basis; md.level {
	case AVX512:
		sumPacketAVX512(md, s, index)
		dropBitsAVX512(s)
		storePacketAVX512(md, s, z, at)
	case AVX2:
		sumPacketAVX2(md, s, index)
		dropBitsAVX2(s)
		storePacketAVX2(md, s, z, at)
	default:
		roundPacketGeneric(s, index, z, at)
	}
}

// dropBitsAVX512 rounds the sums of a packet in place, given their CRT digits.
func dropBitsAVX512(s *PacketSum) {
	sc, md := s.scaler, s.scaler.Basis
	mulTablePacket(s, &sc.Limbs, sc.Count+1, s.limbs)
	carryPacketAVX512(s)
	if s.tables.montgomery != nil {
		dividePacketByMontgomeryAVX512(md, s)
	} else {
		mulTablePacket(s, sc.Radix, s.limbs, md.channels)
		dividePacketAVX512(md, s)
	}
}

// dropBitsAVX2 is dropBitsAVX512 for AVX2.
func dropBitsAVX2(s *PacketSum) {
	sc, md := s.scaler, s.scaler.Basis
	mulTablePacket(s, &sc.Limbs, sc.Count+1, s.limbs)
	carryPacketAVX2(s)
	if s.tables.chain != nil {
		dividePacketByChainAVX2(md, s)
	} else {
		mulTablePacket(s, sc.Radix, s.limbs, md.channels)
		dividePacketAVX2(md, s)
	}
}

// mulTablePacket multiplies a packet's digits by a table of AVX2 or AVX-512: in pairs where
// they pay, and on AVX2 always.
func mulTablePacket(s *PacketSum, t *Table, depth, columns int) {
	switch {
	case t.level == AVX2:
		hi, lo := t.offsetsFor(depth)
		mulTablePacketInPairsAVX2(s, t, depth, columns, &hi[0], &lo[0])
	case t.pairsPay(PacketSize, depth):
		hi, lo := t.offsetsFor(depth)
		mulTablePacketInPairsAVX512(s, t, depth, columns, &hi[0], &lo[0])
	default:
		mulTablePacketAVX512(s, t, depth, columns)
	}
}

func mulPanels(s *Accumulator, block []float64, channel int, rows, columns []uint64) {
	md, z := s.md, &block[0]
	rowLayer, columnLayer := s.layerWords()
	a, b := s.corrections(rows, columns)
	switch pace := s.prefetchPace(); md.level {
	case AVX512:
		for layer := range s.layers {
			mulTilesAVX512(md, s, z, &rows[layer*rowLayer], &columns[layer*columnLayer], pace)
		}
		reduceTilesAVX512(md, s, z, channel, a, b)
	case AVX2:
		for layer := range s.layers {
			mulTilesAVX2(md, s, z, &rows[layer*rowLayer], &columns[layer*columnLayer], pace)
		}
		reduceTilesAVX2(md, s, z, channel, a, b)
	default:
		mulPanelsGeneric(s, block, channel, rows, columns)
	}
}

// Nor is subStrip inlined, for the reason that scanExponents is not.
//
//go:noinline
func subStrip(l Level, z, x, y Block) {
	switch l {
	case AVX512:
		for i := 0; i < z.Rows; i += stripRows {
			subTileAVX512(&z.Data[i*z.Stride], &x.Data[i*x.Stride], &y.Data[0], z.Stride, x.Stride, y.Stride, x.Cols)
		}
	case AVX2:
		for i := 0; i < z.Rows; i += stripRows {
			subTileAVX2(&z.Data[i*z.Stride], &x.Data[i*x.Stride], &y.Data[0], z.Stride, x.Stride, y.Stride, x.Cols)
		}
	default:
		subProductGeneric(z, x, y)
	}
}
