//go:build !amd64 || purego

package kernel

// This file chooses each kernel where there is no assembly. A new architecture starts as
// a copy of it, and replaces one call at a time.

// supported reports whether this processor can run a level.
func supported(l Level) bool { return l == Generic }

func mul(md *Moduli, z, x, y *float64) {
	mulGeneric(md, z, x, y)
}

func addScaled(md *Moduli, z, x, y *float64, scale, sign float64) {
	addScaledGeneric(md, z, x, y, scale, sign)
}

func sumTerms(md *Moduli, z *float64, terms []Term, width int) {
	sumTermsGeneric(md, z, terms, width)
}

func sumProducts(md *Moduli, s *Scratch, products []Product, base int64) {
	sumProductsGeneric(md, s, products, base)
}

func dot(md *Moduli, s *Scratch, p *Pair, from, n int, base int64) {
	dotGeneric(md, s, p, from, n, base)
}

func crtDigits(md *Moduli, s *Scratch, rows int, weights *float64, count int) {
	crtDigitsGeneric(md, s, rows, weights, count)
}

func reduceSums(md *Moduli, s *Scratch, rows int) {
	reduceSumsGeneric(md, s, rows)
}

func divideExact(md *Moduli, s *Scratch, rows int) {
	divideExactGeneric(md, s, rows)
}

func scaleSums(md *Moduli, s *Scratch, rows int) {
	scaleSumsGeneric(md, s, rows)
}

func shift(sc *Scaler, z, x *float64, d int, rule uint64) uint8 {
	limbs, part := splitDrop(d)
	return shiftGeneric(sc, z, x, limbs, part, rule)
}

func planPacket(s *PacketSum, index int) uint8 {
	return planPacketGeneric(s, index)
}

func pack(md *Moduli, dst []uint64, stride int, terms []Term, _ []float64) {
	packGeneric(md, dst, stride, terms)
}

func unpack(md *Moduli, z, blocks []float64, stride, count int) {
	unpackGeneric(md, z, blocks, stride, count)
}

func addCorrection(md *Moduli, panel []uint64, lines, channel, depth int) {
	addCorrectionGeneric(md, panel, lines, channel, depth)
}

func divideByWord(_ Level, z, x []Lanes, table []divisorRow, centres *Lanes) {
	divideByWordGeneric(z, x, table, centres)
}

func scanExponents(_ Level, p *Pair, from, n int, least, greatest *[2]int64) {
	scanExponentsGeneric(p, from, n, least, greatest)
}

func mulTable(s *Scratch, rows int, t *Table, depth, columns int) {
	mulTableGeneric(s, rows, t, depth, columns)
}

func roundPacket(s *PacketSum, index int, z *Run, at int) {
	roundPacketGeneric(s, index, z, at)
}

func mulPanels(s *Accumulator, block []float64, channel int, rows, columns []uint64) {
	mulPanelsGeneric(s, block, channel, rows, columns)
}

func subStrip(_ Level, z, x, y Block) {
	subProductGeneric(z, x, y)
}

func mulWords(w *WordModulus, z, x, y []uint64, a *WordFactor) {
	mulWordsGeneric(w, z, x, y, a)
}

func sumWords(w *WordModulus, z, rows []uint64, stride int, factors []WordFactor) {
	sumWordsGeneric(w, z, rows, stride, factors)
}
