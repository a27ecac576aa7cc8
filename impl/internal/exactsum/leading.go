package exactsum

import (
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
)

// This file has the fast method for several bins. It sums only the products that are large enough to
// reach the result, and bounds the others. Its bins are exactly one limb wide, so their sums are
// converted together and add up with no shift.

const (
	// LeadingGuard is how many bits below the result's last the neglected products lie, unless the sum cancels.
	LeadingGuard = 40
	// binRows is how many sums are converted together.
	binRows = 4
)

// leadingBins is the scratch memory of that method.
type leadingBins struct {
	batch residue.Batch
	sums  []float64 // a number for each row of the batch
	total residue.Limbs
}

// Leading approximates the listed products' sum to keep + LeadingGuard bits below the largest of
// them. The limbs have room for p bits, and last until the next call. It fails on a basis that
// is too short to hold a bin.
func (s *Sum) Leading(keep int64) (x rounding.Approximation, ok bool) {
	b, channels := &s.leading, s.basis.Channels()
	size := int(s.size + bitLen(len(s.products))) // bounds the bits of any sum of their mantissas
	together := (int(s.capacity) - size + 1) / kernel.Radix
	if together < 1 {
		return x, false
	}
	if b.sums == nil {
		b.batch, b.sums = residue.NewBatch(binRows, s.basis.Columns()), kernel.Aligned[float64](binRows*channels)
	}
	floor := min(s.top-keep-LeadingGuard-int64(size), s.high)
	ends, rest := s.bins.sortLeading(s, floor)
	x.Exp, x.Error = s.high+1-kernel.Radix*int64(len(ends)), rest+int64(size)

	// As many adjacent bins as the basis holds are added on the residues. Each such group takes a row of the batch.
	together = min(together, len(ends))
	groupSize := size + together*kernel.Radix - 1
	limbs, sub := residue.LimbsFor(groupSize), s.prefixes.For(int32(groupSize))
	n := max(len(ends)+limbs, residue.LimbsThroughBit(int(s.prec)))
	b.total = slices.Grow(b.total[:0], n)[:n]
	clear(b.total)
	var places [binRows]int
	for first, rows := 0, 0; first < len(ends); {
		sum := &b.sums[rows*channels]
		last := s.sumGroup(sum, ends, first, min(first+together, len(ends)))
		b.batch.Rows[rows].X, places[rows] = sum, len(ends)-1-last
		for first = last + 1; first < len(ends) && ends[first] == ends[last]; {
			first++
		}
		if rows++; rows == binRows || first == len(ends) {
			b.batch.ToLimbs(sub, rows, limbs)
			for r, place := range places[:rows] {
				hi, lo := b.batch.Sums(r, limbs)
				addSigned(b.total[place:], hi, lo)
			}
			rows = 0
		}
	}
	x.Limbs, x.Sign = b.total, carrySigned(b.total)^s.flip
	return x, true
}

// sortLeading puts the products whose exponent reaches the floor into bins, from the highest
// on. It returns where each bin ends in b.sorted, up to the last that is not empty, and the
// greatest exponent left out, or NoError.
func (b *bins) sortLeading(s *Sum, floor int64) (ends []int, rest int64) {
	n, last := int(uint64(s.high-max(floor, s.low))/kernel.Radix)+1, 0
	b.starts = slices.Grow(b.starts[:0], n+1)[:n+1]
	b.sorted = slices.Grow(b.sorted[:0], len(s.products))[:len(s.products)]
	clear(b.starts)
	rest = rounding.NoError
	for _, p := range s.products {
		if p.Exp < floor {
			rest = max(rest, p.Exp)
			continue
		}
		i := int(uint64(s.high-p.Exp) / kernel.Radix)
		b.starts[i+1]++
		last = max(last, i)
	}
	for i := range last {
		b.starts[i+1] += b.starts[i]
	}
	for _, p := range s.products {
		if p.Exp >= floor {
			start := &b.starts[uint64(s.high-p.Exp)/kernel.Radix]
			b.sorted[*start] = p
			*start++
		}
	}
	return b.starts[:last+1], rest
}

// sumGroup sets z to the sum of the bins from first, which is not empty, up to end. It returns
// the last of them that is not empty, whose unit the sum has.
func (s *Sum) sumGroup(z *float64, ends []int, first, end int) (last int) {
	from := 0
	if first > 0 {
		from = ends[first-1]
	}
	for i := first; i < end; i++ {
		if from == ends[i] {
			continue
		}
		b := bin{listed: s.bins.sorted[from:ends[i]], base: s.high + 1 - kernel.Radix*int64(i+1)}
		if i == first {
			s.sumBin(z, &b, kernel.Plus)
		} else {
			part := s.part
			s.sumBin(part, &b, kernel.Plus)
			terms := [2]kernel.Term{{X: z, Y: s.basis.Power(i - last), Scale: 1}, {X: part, Y: s.basis.Power(0), Scale: 1}}
			s.basis.SumTerms(z, terms[:], len(terms))
		}
		from, last = ends[i], i
	}
	return last
}

// addSigned adds to each word of total one limb of a number in two's complement, which is
// given as wide sums. The last limb has the sign.
func addSigned(total []uint64, hi, lo []int64) {
	const spare = 64 - kernel.Radix
	last := len(hi) - 1
	var carry int64
	for j, h := range hi[:last] {
		v := lo[j] + carry
		total[j] += uint64(v) & residue.LimbMask
		carry = v>>kernel.Radix + h
	}
	total[last] += uint64((lo[last] + carry) << spare >> spare)
}

// carrySigned turns signed words, one for each limb, into the limbs of their sum's magnitude.
// It returns the sign.
func carrySigned(l residue.Limbs) int8 {
	var carry int64
	for j, word := range l {
		v := int64(word) + carry
		l[j], carry = uint64(v)&residue.LimbMask, v>>kernel.Radix
	}
	if carry < 0 {
		l.Negate()
	}
	return int8(carry)
}
