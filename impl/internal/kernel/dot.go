package kernel

import "math"

// A Product is X·Y·2^Exp.
type Product struct {
	X, Y *float64
	Exp  int64
}

// SumProducts sets the wide sums of the first row of s to the sum of the products, divided by
// 2^base. There are at most [MaxDepth] of them, and 0 ≤ Exp − base ≤ 50.
func (md *Moduli) SumProducts(s *Scratch, products []Product, base int64) {
	sumProducts(md, s, products, base)
}

// Dot is SumProducts for n products of a pair of runs, from the given index on.
func (md *Moduli) Dot(s *Scratch, p *Pair, from, n int, base int64) {
	dot(md, s, p, from, n, base)
}

func sumProductsGeneric(md *Moduli, s *Scratch, products []Product, base int64) {
	sumEach(md, s, len(products), func(i int) Product { return products[i] }, base)
}

func dotGeneric(md *Moduli, s *Scratch, p *Pair, from, n int, base int64) {
	sumEach(md, s, n, func(i int) Product {
		a, x := p.X.At(from + i)
		b, y := p.Y.At(from + i)
		return Product{x, y, a.Exp + b.Exp}
	}, base)
}

// sumEach is SumProducts for the n products that a function gives.
func sumEach(md *Moduli, s *Scratch, n int, product func(int) Product, base int64) {
	hi, lo := s.Sums(0, md.channels)
	clear(hi)
	clear(lo)
	for k := range n {
		p := product(k)
		md.addProduct(hi, lo, p.X, p.Y, Pow2(p.Exp-base, 0))
	}
}

// addProduct adds x·y·scale to the wide sums of a number.
func (md *Moduli) addProduct(hi, lo []int64, x, y *float64, scale float64) {
	const splitter = 3 << (51 + Radix) // rounds a product to a multiple of 2^50
	xs, ys := md.Slice(x), md.Slice(y)
	for i, m := range md.m {
		scaled := scaleMod(xs[i], scale, m, md.inv[i])
		high := math.FMA(scaled, ys[i], splitter) - splitter
		hi[i] += int64(high * (1.0 / (1 << Radix)))
		lo[i] += int64(math.FMA(scaled, ys[i], -high))
	}
}

// ScanExponents returns the least and greatest exponent, and the greatest size, of the
// first n ≥ 1 products of a pair. ok says that all the factors are ordinary.
func (l Level) ScanExponents(p *Pair, n int) (low, high int64, size int32, ok bool) {
	// Each has an exponent, and then a word with the sum of two forms in its high half and the
	// sum of their sizes in its low half.
	least, greatest := [2]int64{1 << 60, 1 << 60}, [2]int64{-1 << 60, -1 << 60}
	for from := 0; from < n; from += scanChunk {
		scanExponents(l, p, from, min(n-from, scanChunk), &least, &greatest)
	}
	return least[0], greatest[0], int32(greatest[1]), least[1]>>32 == 2*Ordinary && greatest[1]>>32 == 2*Ordinary
}

// scanChunk bounds one call of assembly, which cannot be preempted.
const scanChunk = 1 << 14

// scanExponentsGeneric widens least and greatest to take in n products, from an index on.
func scanExponentsGeneric(p *Pair, from, n int, least, greatest *[2]int64) {
	for i := from; i < from+n; i++ {
		a, _ := p.X.At(i)
		b, _ := p.Y.At(i)
		for k, v := range [2]int64{a.Exp + b.Exp, int64(a.Form+b.Form)<<32 + int64(a.Size+b.Size)} {
			least[k], greatest[k] = min(least[k], v), max(greatest[k], v)
		}
	}
}
