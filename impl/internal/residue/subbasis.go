package residue

import (
	"math"
	"math/big"
	"math/bits"
	"slices"
	"sync/atomic"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// A SubBasis is the first moduli of a basis, with their tables for the Chinese remainder
// theorem. A short number is determined by a short sub-basis, which converts it faster.
type SubBasis struct {
	// Capacity is the greatest n for which 2^n is below a quarter of the
	// product of the sub-basis's moduli.
	Capacity int

	kernel.Scaler // its table of limbs has a row for each P_i, and then one for −P in two's complement

	reciprocals []reciprocal
	leading     uint64 // the top 64 bits of P

	pinned     atomic.Bool // it is one of some Prefixes, so its basis never drops it
	rounders   latest[Rounder]
	extensions latest[Extension]
}

// A reciprocal is ⌊2^128/m⌋ with its modulus.
type reciprocal struct{ hi, lo, m uint64 }

// latest keeps the few tables of a kind that were built last. It is safe for concurrent use.
type latest[T any] [8]atomic.Pointer[T]

// find returns a table that suits, or nil.
func (l *latest[T]) find(suits func(*T) bool) *T {
	for i := range l {
		if t := l[i].Load(); t != nil && suits(t) {
			return t
		}
	}
	return nil
}

func (l *latest[T]) add(t *T) {
	for i := 0; i < len(l) && t != nil; i++ {
		t = l[i].Swap(t)
	}
}

func (l *latest[T]) clear() {
	for i := range l {
		l[i].Store(nil)
	}
}

// SubBasis returns the sub-basis of the first count moduli.
func (b *Basis) SubBasis(count int) *SubBasis { return b.BuildSubBasis(count, noPoll) }

// BuildSubBasis is SubBasis for a caller that may have to stop.
func (b *Basis) BuildSubBasis(count int, poll func()) *SubBasis {
	slot := &b.subBases[count]
	sub := slot.Load()
	if sub == nil {
		sub = b.newSubBasis(count, poll)
		b.makeRoom(sub.bytes())
		slot.CompareAndSwap(nil, sub)
	}
	return sub
}

// SubBasisFor returns the shortest sub-basis whose capacity is at least bits, which
// must not exceed that of b.
func (b *Basis) SubBasisFor(bits int) *SubBasis { return b.SubBasis(b.CountFor(bits)) }

// Prefixes are the sub-bases that numbers of one precision p use.
type Prefixes struct {
	Rounded *SubBasis // determines a mantissa of p+3 bits
	Product *SubBasis // and one of 2p bits
	Full    *SubBasis
}

// PrefixesFor returns the prefixes for a precision, whose products the basis must hold.
func (b *Basis) PrefixesFor(prec int, poll func()) Prefixes {
	pin := func(bits int) *SubBasis {
		sub := b.BuildSubBasis(b.CountFor(bits), poll)
		if !sub.pinned.Swap(true) {
			b.pinnedBytes.Add(int64(sub.bytes()))
			b.optionalBytes.Add(-int64(sub.bytes()))
		}
		return sub
	}
	return Prefixes{pin(prec + 3), pin(2 * prec), pin(b.Capacity())}
}

// For returns the shortest of the prefixes that determines any |M| ≤ 2^size.
func (p *Prefixes) For(size int32) *SubBasis {
	switch {
	case int(size) <= p.Rounded.Capacity:
		return p.Rounded
	case int(size) <= p.Product.Capacity:
		return p.Product
	}
	return p.Full
}

// GroupsFor returns how many groups of channels the sub-basis for so many bits reads.
func (b *Basis) GroupsFor(bits int) int { return (b.CountFor(bits) + kernel.Group - 1) / kernel.Group }

// CountFor returns the number of moduli in the sub-basis for so many bits.
func (b *Basis) CountFor(bits int) int {
	i, _ := slices.BinarySearch(b.capacities, bits)
	return i + 1
}

func (sub *SubBasis) bytes() int { return sub.Limbs.Bytes() + 48*sub.Count }

// Moduli returns the groups of moduli that the sub-basis reads.
func (sub *SubBasis) Moduli() *kernel.Moduli { return &sub.Prefix }

// Ratio returns 2^bits/P, with a relative error below 2^-51.
func (sub *SubBasis) Ratio(bits int) float64 {
	return math.Ldexp(1/float64(sub.leading), bits+64-(sub.Capacity+3))
}

// crtTerms are the integers by which the CRT digits and the rank are multiplied: each P_i, and then −P.
type crtTerms struct {
	moduli                       []uint64
	product, term, modulus, rest big.Int
}

func newCRTTerms(moduli []uint64) *crtTerms {
	t := &crtTerms{moduli: moduli}
	t.product.SetUint64(1)
	for _, m := range moduli {
		t.product.Mul(&t.product, t.modulus.SetUint64(m))
	}
	return t
}

// at returns term i, which lasts until the next call.
func (t *crtTerms) at(i int) *big.Int {
	if i == len(t.moduli) {
		return t.term.Neg(&t.product)
	}
	t.term.QuoRem(&t.product, t.modulus.SetUint64(t.moduli[i]), &t.rest)
	return &t.term
}

func (b *Basis) newSubBasis(count int, poll func()) *SubBasis {
	var m, quotient, rest big.Int
	terms := newCRTTerms(b.moduli[:count])
	length := terms.product.BitLen()
	sub := &SubBasis{
		Capacity:    length - 3,
		Scaler:      kernel.Scaler{Prefix: b.Prefix(count), Count: count, Basis: &b.Moduli, Radix: &b.radix, One: b.Power(0)},
		reciprocals: make([]reciprocal, count),
		leading:     rest.Rsh(rest.Lsh(&terms.product, 64), uint(length)).Uint64(),
	}
	for i, modulus := range b.moduli[:count] {
		hi, r := bits.Div64(1, 0, modulus)
		lo, _ := bits.Div64(r, 0, modulus)
		sub.reciprocals[i] = reciprocal{hi, lo, modulus}
	}
	row, weights := make(Limbs, LimbsFor(length)), make([]uint64, count)
	sub.Limbs = b.NewLimbTable(count, len(row), func(i int) []uint64 {
		poll()
		term := terms.at(i)
		if row.SetBig(term, 0); i == count {
			row.Negate()
		} else {
			quotient.QuoRem(term, m.SetUint64(b.moduli[i]), &rest)
			weights[i] = rest.ModInverse(&rest, &m).Uint64()
		}
		return row
	})
	sub.Weights = sub.Prefix.NewCRTWeights(weights)
	return sub
}
