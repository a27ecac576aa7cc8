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

	kernel.Scaler // its limbs are those of each P_i, then of −P in two's complement

	rounders    [keptRounders]atomic.Pointer[Rounder]
	reciprocals []reciprocal
	leading     uint64 // the top 64 bits of P
}

// A reciprocal is ⌊2^128/m⌋ with its modulus.
type reciprocal struct{ hi, lo, m uint64 }

// SubBasis returns the sub-basis of the first count moduli.
func (b *Basis) SubBasis(count int) *SubBasis {
	slot := &b.subBases[count]
	if slot.Load() == nil {
		slot.CompareAndSwap(nil, b.newSubBasis(count))
	}
	return slot.Load()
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
func (b *Basis) PrefixesFor(prec int) Prefixes {
	return Prefixes{b.SubBasisFor(prec + 3), b.SubBasisFor(2 * prec), b.full}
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

// bytes returns the size of the tables of the sub-basis and of its rounders.
func (sub *SubBasis) bytes() int {
	total := sub.Limbs.Bytes() + 48*sub.Count
	for i := range sub.rounders {
		if r := sub.rounders[i].Load(); r != nil {
			total += r.extension.Bytes() + r.parts.Bytes()
		}
	}
	return total
}

// Moduli returns the groups of moduli that the sub-basis reads.
func (sub *SubBasis) Moduli() *kernel.Moduli { return &sub.Prefix }

// Ratio returns 2^bits over the product of the sub-basis's moduli, to within 2^-51 of itself.
func (sub *SubBasis) Ratio(bits int) float64 {
	return math.Ldexp(1/float64(sub.leading), bits+64-(sub.Capacity+3))
}

// crtTerms returns each P_i of the moduli, and then −P.
func crtTerms(moduli []uint64) []*big.Int {
	product, terms := big.NewInt(1), make([]*big.Int, 0, len(moduli)+1)
	var m big.Int
	for _, modulus := range moduli {
		product.Mul(product, m.SetUint64(modulus))
	}
	for _, modulus := range moduli {
		terms = append(terms, new(big.Int).Quo(product, m.SetUint64(modulus)))
	}
	return append(terms, product.Neg(product))
}

func (b *Basis) newSubBasis(count int) *SubBasis {
	var m, rest big.Int
	terms := crtTerms(b.moduli[:count])
	product := new(big.Int).Neg(terms[count])
	length := product.BitLen()
	sub := &SubBasis{
		Capacity:    length - 3,
		Scaler:      kernel.Scaler{Prefix: b.Prefix(count), Count: count, Basis: &b.Moduli, Radix: &b.radix, One: b.Power(0)},
		reciprocals: make([]reciprocal, count),
		leading:     rest.Rsh(rest.Lsh(product, 64), uint(length)).Uint64(),
	}
	for i, modulus := range b.moduli[:count] {
		hi, r := bits.Div64(1, 0, modulus)
		lo, _ := bits.Div64(r, 0, modulus)
		sub.reciprocals[i] = reciprocal{hi, lo, modulus}
	}
	row, weights := make(Limbs, LimbsFor(length)), make([]uint64, count)
	sub.Limbs = b.NewLimbTable(count, len(row), func(i int) []uint64 {
		if i < count {
			m.SetUint64(b.moduli[i])
			weights[i] = rest.ModInverse(rest.Rem(terms[i], &m), &m).Uint64()
		}
		row.setWindow(terms[i], 0)
		return row
	})
	sub.Weights = sub.Prefix.NewCRTWeights(weights)
	return sub
}
