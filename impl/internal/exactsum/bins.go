package exactsum

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// This file has the method that always works. The products are sorted into bins. Each bin is summed on
// the residues, converted, and added to a total in binary, from the highest bin down. That stops when the
// remaining products are too small to change the kept bits, and goes on only until their sign is known.
// The total is never longer than the result and one bin.

// bins is the state of that method.
type bins struct {
	rest  []kernel.Product // not yet added, highest bin first
	width int64            // of a bin, in exponents; bin 0 ends at the highest exponent
	most  int              // products that one sum on the residues can hold

	total big.Int // the products added so far, divided by 2^exp
	exp   int64

	part   big.Int
	sorted []kernel.Product
	starts []int
}

// RoundedToOdd sets z so that the listed products' sum is z·2^exp: exactly or, if inexact is set,
// rounded to odd at more than 2p+2 bits.
func (s *Sum) RoundedToOdd(z *big.Int) (exp int64, inexact bool) {
	b := &s.bins
	room := int64(s.capacity - s.size) // at least 3 bits, which the shifts and the count share
	span := min(kernel.Radix, max(room/2, room-int64(bitLen(len(s.products)))))
	b.width, b.most = span+1, 1<<min(room-span, 30)
	b.sort(s)
	b.total.SetUint64(0)

	keep := 2*int64(s.prec) + 2
	s.addBins(keep)
	if exp = b.exp; len(b.rest) == 0 {
		z.Set(&b.total)
	} else {
		// Round the total to the nearest multiple of 2^cut. What that leaves over, together with the
		// remaining products, is below 2^cut. So one more bit, with their sign, rounds the sum to odd.
		cut := b.exp + int64(b.total.BitLen()) - keep - 1
		if k := cut - b.exp; k > 0 {
			z.Rsh(&b.total, uint(k-1))
			z.Rsh(z.Add(z, b.part.SetUint64(1)), 1)
			b.total.Sub(&b.total, b.part.Lsh(z, uint(k)))
		} else {
			z.Lsh(&b.total, uint(-k))
			b.total.SetUint64(0)
		}
		s.addBins(0)
		exp, inexact = cut-1, b.total.Sign() != 0
		z.Add(z.Lsh(z, 1), b.part.SetInt64(int64(b.total.Sign())))
	}
	if s.flip != kernel.Plus {
		z.Neg(z)
	}
	return exp, inexact
}

// addBins adds bins to the total until none is left, or the remaining products together are
// below 2^(−keep−2) times the total's leading power of two.
func (s *Sum) addBins(keep int64) {
	b := &s.bins
	for len(b.rest) > 0 {
		ceiling := s.high - (s.high-b.rest[0].Exp)/b.width*b.width
		restTop := ceiling + int64(s.size+bitLen(len(b.rest)))
		if b.total.Sign() != 0 && restTop <= b.exp+int64(b.total.BitLen())-keep-3 {
			return
		}
		base, n := ceiling-b.width+1, 1
		for n < min(len(b.rest), b.most) && b.rest[n].Exp >= base {
			n++
		}
		s.sumBin(s.part, &bin{listed: b.rest[:n], base: base}, kernel.Plus)
		b.rest = b.rest[n:]
		size := s.size + int32(b.width-1) + bitLen(n-1)
		limbs := residue.LimbsFor(int(size))
		s.batch.Rows[0].X = s.part
		s.batch.ToLimbs(s.prefixes.For(size), 1, limbs)
		l, neg := s.batch.Magnitude(0, limbs)
		if l.Big(&b.part, 0); neg != 0 {
			b.part.Neg(&b.part)
		}
		if b.total.Sign() != 0 {
			b.total.Lsh(&b.total, uint(b.exp-base))
		}
		b.total.Add(&b.total, &b.part)
		b.exp = base
	}
}

// sort orders the products by bin. It is a counting sort, unless most bins are empty.
func (b *bins) sort(s *Sum) {
	n, last := len(s.products), (s.high-s.low)/b.width
	if b.rest = s.products; last == 0 {
		return
	}
	if last > 8*int64(n) {
		slices.SortFunc(s.products, func(x, y kernel.Product) int { return cmp.Compare(y.Exp, x.Exp) })
		return
	}
	b.starts = slices.Grow(b.starts[:0], int(last)+2)[:last+2]
	clear(b.starts)
	for _, p := range s.products {
		b.starts[(s.high-p.Exp)/b.width+1]++
	}
	for i := range last + 1 {
		b.starts[i+1] += b.starts[i]
	}
	b.sorted = slices.Grow(b.sorted[:0], n)[:n]
	for _, p := range s.products {
		start := &b.starts[(s.high-p.Exp)/b.width]
		b.sorted[*start] = p
		*start++
	}
	b.rest = b.sorted
}
