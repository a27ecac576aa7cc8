package galoisdiv

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/rnsbench/rnsbench/impl/rns"
)

const (
	// maxSubsetChannels is the most channels for which every product of their primes is
	// a candidate for Y′ in QuoRem. With more there would be too many, so the candidates
	// are only the products of primes that are consecutive in order of size.
	maxSubsetChannels = 12

	// If ⌊Y′/Y⌋ is plainRatio or more, an iteration multiplies its partial quotient t by that
	// ratio. Without that, each bit of the quotient would take about Y′/Y iterations.
	plainRatio = 8
)

// QuoRem sets q to ⌊X/Y⌋ and r to X mod Y.
//
// The paper says only that division reduces to scaling by a product of moduli
// Y′ ≥ Y. One scaling gives too small a quotient, so this repeats it: with the remainder R
// and t = ⌊R/Y′⌋, it subtracts t·Y from R, until t is 0. It then subtracts Y while R ≥ Y.
// Y is converted to binary only to choose Y′.
func (d *Divider) QuoRem(q, r, x, y rns.Int) (Effort, error) {
	if y.IsZero() {
		return Effort{}, ErrDivisionByZero
	}
	w := d.load(x, y)
	defer d.workspaces.Put(w)
	divisor, products := d.channels.Big(w.y), d.products()
	at, _ := slices.BinarySearchFunc(products, divisor, func(p product, v *big.Int) int { return p.value.Cmp(v) })
	above := products[at]
	w.partition(func(c int) bool { return above.channels.Bit(c) == 1 })

	// Neighbouring candidates differ by at most a factor of one prime, so the ratio fits a word.
	ratio := new(big.Int).Quo(above.value, divisor).Uint64()
	if d.trace != nil {
		d.trace.printf("Y', a product of moduli", "%v", above.value)
		if ratio >= plainRatio {
			d.trace.printf("Y'/Y", "%d, by which each t is multiplied", ratio)
		}
	}

	var effort Effort
	clear(w.q)
	for ; d.iterate(w, ratio); effort.Iterations++ {
		if d.trace != nil {
			w.traceProgress(d.trace, "iteration")
		}
	}
	// R < Y′ now. Each count is below the ratio, so count·Y < Y′ ≤ P.
	for count := uint64(1) << bits.Len64(ratio-1) >> 1; count >= plainRatio; count /= 2 {
		effort.Corrections += w.correct(count, d.trace)
	}
	effort.Corrections += w.correct(1, d.trace)
	d.join(q, w.q)
	d.join(r, w.x)
	return effort, nil
}

// iterate makes one step of QuoRem, or reports that R is already below Y′.
func (d *Divider) iterate(w *workspace, ratio uint64) bool {
	copy(w.t, w.x)
	d.scale(w, w.t, nil)
	if w.t.IsZero() {
		return false
	}
	if d.trace != nil {
		d.trace.printf("t = R/Y'", "%v = %v", w.t, d.channels.Big(w.t))
	}
	if ratio >= plainRatio {
		d.channels.SetUint64(w.digits, ratio)
		d.channels.Mul(w.t, w.t, w.digits)
	}
	w.take(w.t)
	return true
}

// A product is a candidate for Y′.
type product struct {
	value    *big.Int
	channels *big.Int // bit c is set if channel c is a factor
}

func (p product) times(prime uint64, channel int) product {
	return product{
		new(big.Int).Mul(p.value, new(big.Int).SetUint64(prime)),
		new(big.Int).SetBit(p.channels, channel, 1),
	}
}

// sortedProducts returns the candidates for Y′, from 1 to P.
func sortedProducts(primes []uint64) []product {
	sorted := slices.Sorted(slices.Values(primes))
	one := product{big.NewInt(1), new(big.Int)}
	all, runs := []product{one}, []product(nil)
	for _, prime := range sorted {
		stems := all
		if len(primes) > maxSubsetChannels {
			stems = slices.Concat(runs, []product{one})
		}
		runs = nil
		channel := slices.Index(primes, prime)
		for _, stem := range stems {
			runs = append(runs, stem.times(prime, channel))
		}
		all = append(all, runs...)
	}
	slices.SortFunc(all, func(a, b product) int { return a.value.Cmp(b.value) })
	return all
}
