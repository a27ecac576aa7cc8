package kernel

import (
	"math"
	"slices"
)

// stripeTables is what a stripe works out once for a frame and a drop.
type stripeTables struct {
	scaler *Scaler
	drop   int
	factor []float64 // −2^−drop

	// limbShift takes a tagged limb to the float64 that AVX2 multiplies.
	limbShift float64

	// IFMA, where there are few limbs, has the factor and 2^52 multiplied into its
	// table, and ends with one Montgomery step. Rows of a word for each lane:
	// m + 2^52 as a float64, m, −1/m mod 2^52, two halves in radix 2^52 that complete
	// the sum if the limbs after the first go in pairs, one for each limb, and zeros.
	montgomery []uint64
	// AVX2, where there are very few, has the factor multiplied in too, and sums in
	// a chain.
	chain []chainColumns
}

// chainColumns is a chain's table for two moduli. The limbs after the first go in
// pairs, and the products of their entries are taken off with the base and the rest.
// The rest also makes up for limbs that are kept limbCentre too low.
type chainColumns struct {
	m, inv, base, rest [2]float64
	limbs              [MaxChainLimbs][2]float64
}

const (
	// keptStripeTables covers the operations that one loop is likely to mix.
	keptStripeTables = 8
	// maxMontgomeryLimbs keeps a result, below (limbs+7)·2^48, exact in a float64.
	maxMontgomeryLimbs = 25
	// MaxChainLimbs is the limit of Lemma C.
	MaxChainLimbs = 6
	// chainBase, added to a partial sum, rounds it to a multiple of 2^51.
	chainBase = 3 << 102
)

// loadTables finds or builds the tables for the scaler of s and a drop.
func (s *Stripe) loadTables(drop int) {
	i := slices.IndexFunc(s.kept, func(t *stripeTables) bool { return t.scaler == s.scaler && t.drop == drop })
	if i >= 0 {
		s.tables = s.kept[i]
		return
	}
	sc, md := s.scaler, s.scaler.Basis
	t := &stripeTables{scaler: sc, drop: drop, factor: Aligned[float64](md.lanes)}
	s.tables, s.kept = t, append(s.kept[len(s.kept)/keptStripeTables:], t)
	for i, r := range md.Slice(sc.power(-s.limbs)) {
		t.factor[i] = scaleMod(r, Pow2(int64(Radix-s.part), -1), md.m[i], md.inv[i])
	}
	switch {
	case md.level == AVX2 && s.limbs <= MaxChainLimbs:
		t.chain, t.limbShift = md.chainTable(t.factor, s.limbs), -limbCentre-digitTag
	case md.level == AVX2:
		t.limbShift = sc.Radix.shifts[0]
	case md.level == AVX512 && s.limbs <= maxMontgomeryLimbs:
		t.montgomery = md.montgomeryTable(t.factor, s.limbs)
	}
}

func (md *Moduli) montgomeryTable(factor []float64, limbs int) []uint64 {
	const firstLimb = 5
	table := Aligned[uint64]((firstLimb + limbs + 1) * md.lanes)
	for i, m := range md.m {
		at := func(row int) *uint64 { return &table[row*md.lanes+i] }
		modulus := uint64(m)
		inverse := modulus // right to 3 bits, and each step doubles that
		for range 5 {
			inverse *= 2 - modulus*inverse
		}
		*at(0), *at(1), *at(2) = math.Float64bits(m+digitTag), modulus, -inverse
		var pairs Wide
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

func (md *Moduli) chainTable(factor []float64, limbs int) []chainColumns {
	table := make([]chainColumns, md.lanes/2)
	for i, m := range md.m {
		columns, j := &table[i/2], i%2
		r, base, rest := factor[i], float64(chainBase), 0.0
		for k := range limbs {
			t := math.Remainder(r, m)
			columns.limbs[k][j] = t
			rest += scaleMod(t, limbCentre, m, md.inv[i])
			r = scaleMod(r, 1<<Radix, m, md.inv[i])
			if k > 0 && k%2 == 0 {
				next := math.FMA(t, columns.limbs[k-1][j], base)
				base, rest = next, rest-math.FMA(t, columns.limbs[k-1][j], base-next)
			}
		}
		columns.m[j], columns.inv[j], columns.base[j], columns.rest[j] = m, md.inv[i], base, math.Remainder(rest, m)
	}
	return table
}
