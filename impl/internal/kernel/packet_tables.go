package kernel

import (
	"math"
	"slices"
)

// packetTables is what a [PacketSum] works out once for a basis and a drop.
type packetTables struct {
	basis  *Moduli
	drop   int
	factor []float64 // −2^−drop

	// limbShift takes a tagged limb to the float64 that AVX2 multiplies.
	limbShift float64

	// With few limbs, IFMA turns them into residues and divides in one table product, which ends
	// with one Montgomery reduction. So this table's entries are multiplied by the factor and by
	// 2^52. Each row has a word for each channel:
	//
	//	0        m + 2^52, as a float64
	//	1        m
	//	2        −1/m mod 2^52
	//	3, 4     two halves in radix 2^52, which complete the sum if the limbs after
	//	         the first go in pairs
	//	5 + k    the factor of limb k
	//	5+limbs  zeros
	montgomery []uint64
	// With at most MaxChainLimbs limbs, AVX2 does the same with a chain: see Lemma C. Its
	// entries are multiplied by the factor too.
	chain []chainColumn
}

// A chainColumn is a chain's table for one modulus. Each entry is repeated to fill a vector.
//
// The limbs after the first are taken in pairs, by Winograd's identity, which adds the product of
// each pair's two entries to the sum. That constant is split between base, which is subtracted from
// the chain's high part, and rest, which is added to its low part. Each limb is stored less
// limbCentre, so that it is small in size, and rest makes up for that too.
type chainColumn struct {
	m, inv, base, rest [Group]float64
	limbs              [MaxChainLimbs][Group]float64
}

const (
	// keptPacketTables covers the operations that one loop is likely to mix.
	keptPacketTables = 8
	// maxMontgomeryLimbs keeps a result, below (limbs+7)·2^48, exact in a float64.
	maxMontgomeryLimbs = 25
	// MaxChainLimbs is the limit of Lemma C.
	MaxChainLimbs = 6
	// chainBase, added to a partial sum, rounds it to a multiple of 2^51.
	chainBase = 3 << 102
)

// loadTables finds or builds the tables for the basis of s and a drop.
func (s *PacketSum) loadTables(drop int) {
	i := slices.IndexFunc(s.kept, func(t *packetTables) bool { return t.basis == s.scaler.Basis && t.drop == drop })
	if i >= 0 {
		s.tables = s.kept[i]
		return
	}
	sc, md := s.scaler, s.scaler.Basis
	t := &packetTables{basis: md, drop: drop, factor: Aligned[float64](md.channels)}
	s.tables, s.kept = t, append(s.kept[len(s.kept)/keptPacketTables:], t)
	for i, r := range md.Slice(sc.power(-s.limbs)) {
		t.factor[i] = scaleMod(r, Pow2(int64(Radix-s.part), -1), md.m[i], md.inv[i])
	}
	switch multiplier := md.level.traits().multiplier; {
	case multiplier == fmaMultiplier && s.limbs <= MaxChainLimbs:
		t.chain, t.limbShift = md.chainTable(t.factor, s.limbs), -limbCentre-digitTag
	case multiplier == fmaMultiplier:
		t.limbShift = sc.Radix.shifts[0]
	case multiplier == ifmaMultiplier && s.limbs <= maxMontgomeryLimbs:
		t.montgomery = md.montgomeryTable(t.factor, s.limbs)
	}
}

// montgomeryTable returns the rows of packetTables.montgomery.
func (md *Moduli) montgomeryTable(factor []float64, limbs int) []uint64 {
	const firstLimb = 5
	table := Aligned[uint64]((firstLimb + limbs + 1) * md.channels)
	for i, m := range md.m {
		at := func(row int) *uint64 { return &table[row*md.channels+i] }
		modulus := uint64(m)
		inverse := modulus // right to 3 bits, and each step doubles that
		for range 5 {
			inverse *= 2 - modulus*inverse
		}
		*at(0), *at(1), *at(2) = math.Float64bits(m+digitTag), modulus, -inverse
		var pairs Int128
		r := scaleMod(factor[i], 4, m, md.inv[i])
		for k := range limbs {
			r = scaleMod(r, 1<<Radix, m, md.inv[i])
			if *at(firstLimb + k) = md.Canonical(i, r); k > 0 && k%2 == 0 {
				pairs = pairs.Minus(Times(*at(firstLimb + k - 1), *at(firstLimb + k)))
			}
		}
		*at(3), *at(4) = pairs.Hi<<12|pairs.Lo>>52, pairs.Lo&digitMask
	}
	return table
}

// chainTable returns a chain's column for each channel.
func (md *Moduli) chainTable(factor []float64, limbs int) []chainColumn {
	table := make([]chainColumn, md.channels)
	spread := func(x float64) [Group]float64 { return [...]float64{x, x, x, x} }
	for i, m := range md.m {
		column := &table[i]
		r, base, rest := factor[i], float64(chainBase), 0.0
		for k := range limbs {
			t := math.Remainder(r, m)
			column.limbs[k] = spread(t)
			rest += scaleMod(t, limbCentre, m, md.inv[i])
			r = scaleMod(r, 1<<Radix, m, md.inv[i])
			if k > 0 && k%2 == 0 {
				next := math.FMA(t, column.limbs[k-1][0], base)
				base, rest = next, rest-math.FMA(t, column.limbs[k-1][0], base-next)
			}
		}
		column.m, column.inv, column.base, column.rest = spread(m), spread(md.inv[i]), spread(base), spread(math.Remainder(rest, m))
	}
	return table
}
