// Package exactsum adds products of floating-point numbers exactly, whatever their exponents and
// signs. It is the method behind a dot product.
//
// Products whose exponents lie within 50 of each other form a bin. A bin is summed on the residues,
// with one unreduced 128-bit sum for each modulus. There are three cases:
//
//   - Usually all the products fit one bin, and nothing is converted to binary ([Sum.OneBin]).
//   - Of several bins, the leading ones nearly always decide the rounding. Only they are summed, and
//     the others are bounded ([Sum.Leading]).
//   - Otherwise the bins are added exactly, from the top ([Sum.RoundedToOdd]).
//
// In each, the cost follows the number of terms, and never the gaps between their exponents.
// Package core turns the results into numbers.
package exactsum

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// A Sum collects products, and then adds them. It serves one goroutine, and is used again after Begin.
type Sum struct {
	basis          *residue.Basis
	prefixes       residue.Prefixes
	prec, capacity int32
	threads        Threads
	batch          *residue.Batch
	part           *float64 // room for the sum of one bin

	// While every factor is ordinary, the products are kept as runs, which the kernel reads in place.
	// Once one is not, or there are several bins, all the products are listed one by one.
	runs     []signedRun
	products []kernel.Product
	count    int // of the regular products, in either form

	low, high int64 // the least and greatest exponent of a product
	top       int64 // no listed product exceeds 2^top
	size      int32 // no product's mantissa exceeds 2^size
	// The list has no signs. Every listed product counts with the sign flip, so one that needs the other
	// sign points to a negated copy of its first factor.
	flip    int8
	negated []float64

	// Specials records the products that are zero, infinite or NaN.
	Specials Specials

	bins    bins
	leading leadingBins
}

// A signedRun is the first n products of a pair of runs, subtracted if flip is Minus.
type signedRun struct {
	pair kernel.Pair
	n    int
	flip int8
}

// Threads lets a long bin be summed in parts.
type Threads interface {
	// ShouldSplit reports whether so many products should go through Split.
	ShouldSplit(n int) bool
	// Split calls do on ranges that cover n products, perhaps in parallel, each with a Sum of its own.
	Split(n int, do func(own *Sum, from, to int))
}

// Init prepares s for numbers of prec bits on a basis. It uses the first row of the batch, and the
// number part, as scratch memory within each call.
func (s *Sum) Init(basis *residue.Basis, prefixes residue.Prefixes, prec int32, threads Threads, batch *residue.Batch, part *float64) {
	*s = Sum{
		basis: basis, prefixes: prefixes, prec: prec, capacity: int32(basis.Capacity()),
		threads: threads, batch: batch, part: part,
	}
}

// Begin empties the sum.
func (s *Sum) Begin() {
	s.runs, s.products, s.count, s.negated = s.runs[:0], s.products[:0], 0, s.negated[:0]
	s.low, s.high, s.size, s.flip, s.Specials = math.MaxInt64, math.MinInt64, 0, kernel.Plus, Specials{}
}

// Add adds the products of the first n numbers of two runs, or subtracts them if sign is Minus.
// The mantissa of each product has at most 2p+3 bits, as that of two elements has.
// The runs must stay unchanged until the sum has been computed.
func (s *Sum) Add(x, y kernel.Run, n int, sign int8) {
	if s.count == 0 {
		s.flip = sign
	}
	if n > 1 && len(s.products) == 0 {
		// The run is written in place, since a copy would show in the time of a short Dot.
		last := len(s.runs)
		if last == cap(s.runs) {
			s.runs = slices.Grow(s.runs, 1)
		}
		s.runs = s.runs[:last+1]
		r := &s.runs[last]
		r.pair.X, r.pair.Y, r.n, r.flip = x, y, n, sign
		if low, high, size, ok := s.basis.Level().ScanExponents(&r.pair, n); ok {
			s.count, s.low, s.high, s.size = s.count+n, min(s.low, low), max(s.high, high), max(s.size, size)
			return
		}
		s.runs = s.runs[:last]
	}
	s.List()
	s.list(x, y, n, sign)
}

// List turns the runs into listed products, which Top, Leading and RoundedToOdd need.
func (s *Sum) List() {
	for i := range s.runs {
		r := &s.runs[i]
		s.list(r.pair.X, r.pair.Y, r.n, r.flip)
	}
	s.runs = s.runs[:0]
}

// list adds the products of two runs one by one, and notes those that are not regular.
func (s *Sum) list(x, y kernel.Run, n int, sign int8) {
	count := len(s.products)
	if count+n > cap(s.products) {
		s.products = append(memory.Make[kernel.Product](max(count+n, 2*count))[:0], s.products...)
	}
	products := s.products[:count+n]
	low, high, size, top := s.low, s.high, s.size, s.top
	if count == 0 {
		top = math.MinInt64
	}
	for i := range n {
		a, aResidues := x.At(i)
		b, bResidues := y.At(i)
		if a.Form&b.Form&kernel.Ordinary == 0 && (!a.IsRegular() || !b.IsRegular()) {
			s.Specials.noteProduct(a, b, sign)
			continue
		}
		exp := a.Exp + b.Exp
		products[count] = kernel.Product{X: aResidues, Y: bResidues, Exp: exp}
		count++
		low, high, size, top = min(low, exp), max(high, exp), max(size, a.Size+b.Size), max(top, exp+int64(a.Size+b.Size))
	}
	if sign != s.flip {
		s.negateListed(products[len(s.products):count])
	}
	s.products, s.count, s.low, s.high, s.size, s.top = products[:count], count, low, high, size, top
}

// negateListed changes the signs of listed products, by pointing them to negated copies of their first factors.
func (s *Sum) negateListed(products []kernel.Product) {
	channels := s.basis.Channels()
	if need := len(products) * channels; cap(s.negated)-len(s.negated) < need {
		s.negated = kernel.Aligned[float64](max(need, 2*cap(s.negated)))[:0] // earlier copies stay where they are
	}
	for i := range products {
		used := len(s.negated)
		s.negated = s.negated[:used+channels]
		s.basis.Neg(&s.negated[used], products[i].X)
		products[i].X = &s.negated[used]
	}
}

// Count returns the number of products that are finite and not zero. The methods below need at least one.
func (s *Sum) Count() int { return s.count }

// Exp returns the least exponent of a product. The sum is an integer times 2^Exp.
func (s *Sum) Exp() int64 { return s.low }

// Size returns a bound on the bits of that integer.
func (s *Sum) Size() int64 { return int64(s.size+bitLen(s.count)) + s.high - s.low }

// Top returns an n for which no listed product exceeds 2^n.
func (s *Sum) Top() int64 { return s.top }

// Sign returns the sign with which further products can be added without being copied.
func (s *Sum) Sign() int8 { return s.flip }

// FitsOneBin reports whether all the products can be summed on the residues.
func (s *Sum) FitsOneBin() bool {
	return s.high-s.low <= kernel.Radix && s.Size() <= int64(s.capacity)
}

// shortBin is a number of products that is never worth a second goroutine, at any precision.
const shortBin = 128

// IsShortRun reports whether the sum is a plain dot product of a few ordinary numbers in one bin.
func (s *Sum) IsShortRun() bool {
	return len(s.runs) == 1 && s.count <= shortBin && s.Specials == (Specials{}) && s.FitsOneBin()
}

// ShortRun is OneBin for such a sum, which is so little work that the general steps would show in its time.
func (s *Sum) ShortRun(z *float64) {
	row := &s.batch.Rows[0]
	s.basis.Dot(&s.batch.Scratch, &s.runs[0].pair, 0, s.count, s.low)
	row.X, row.Z, row.Scale = s.basis.Zero(), z, kernel.Pow2(0, int64(s.runs[0].flip))
	s.basis.ReduceSums(&s.batch.Scratch, 1)
}

// OneBin sets z to the residues of the sum divided by 2^Exp. The sum must fit one bin.
func (s *Sum) OneBin(z *float64) {
	if len(s.runs) == 0 {
		s.sumBin(z, &bin{listed: s.products, base: s.low}, s.flip)
	}
	for i := range s.runs {
		r, part := &s.runs[i], z
		if i > 0 {
			part = s.part
		}
		if s.sumBin(part, &bin{pair: &r.pair, direct: r.n, base: s.low}, r.flip); i > 0 {
			s.basis.AddScaled(z, z, part, 1, 1)
		}
	}
}

// A bin is products whose exponents are at most 50 above its base: either the first direct
// products of a pair of runs, or listed ones.
type bin struct {
	pair   *kernel.Pair
	direct int
	listed []kernel.Product
	base   int64
}

// sumBin sets z to the sum of a bin divided by 2^base, negated if flip is Minus.
func (s *Sum) sumBin(z *float64, b *bin, flip int8) {
	if n := b.direct + len(b.listed); n <= shortBin || !s.threads.ShouldSplit(n) {
		s.accumulate(z, b, 0, n, flip)
	} else {
		s.splitBin(z, *b, n, flip)
	}
}

// splitBin is sumBin in parts, for a bin of n products.
func (s *Sum) splitBin(z *float64, b bin, n int, flip int8) {
	var mutex sync.Mutex
	clear(s.basis.Slice(z))
	s.threads.Split(n, func(own *Sum, from, to int) {
		own.accumulate(own.part, &b, from, to, flip)
		mutex.Lock()
		defer mutex.Unlock()
		s.basis.AddScaled(z, z, own.part, 1, 1)
	})
}

// accumulate sets z to the sum of the products of a bin from one index up to another.
func (s *Sum) accumulate(z *float64, b *bin, from, to int, flip int8) {
	scratch, row := &s.batch.Scratch, &s.batch.Rows[0]
	row.X, row.Z, row.Scale = s.basis.Zero(), z, kernel.Pow2(0, int64(flip))
	for ; from < to; from += kernel.MaxDepth {
		if n := min(to-from, kernel.MaxDepth); b.direct > 0 {
			s.basis.Dot(scratch, b.pair, from, n, b.base)
		} else {
			s.basis.SumProducts(scratch, b.listed[from:][:n], b.base)
		}
		s.basis.ReduceSums(scratch, 1)
		row.X = z
	}
}

// bitLen returns the length in bits of a count.
func bitLen(n int) int32 { return int32(bits.Len(uint(n))) }
