package rns

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"sync"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/modword"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// Limits of a basis.
const (
	MaxModulus = modword.Limit - 1 // 2⁶² − 1
	MaxModuli  = 4096              // the mixed-radix table then takes 64 MiB
)

// A Basis is a list of pairwise coprime moduli with the tables that depend on
// them. It is immutable and safe to share.
type Basis struct {
	moduli  []modword.Modulus
	product *big.Int
	weights []weight
	// unitBits is the fraction bits of an interval. It is as large as it can be
	// while n terms of up to 2^unitBits sum to less than 2⁶².
	unitBits uint

	productFraction float64 // P/2^BitLen

	// These tables are built on first use, and live as long as the basis.
	garner    func() *garnerTable    // 4n² bytes
	doublings func() *modword.Powers // the powers of two by which Refine multiplies
	cofactors func() []*big.Int      // P₁..Pₙ, at most 8n² bytes
}

// A weight holds wᵢ as value, and wᵢ/pᵢ as the 128-bit fraction hi:lo, rounded down.
type weight struct{ value, hi, lo uint64 }

func newWeight(w, m uint64) weight {
	hi, rest := bits.Div64(w, 0, m)
	lo, _ := bits.Div64(rest, 0, m)
	return weight{w, hi, lo}
}

// NewBasis returns the basis with the given moduli, in that order. They must
// be pairwise coprime and lie in [2, MaxModulus].
func NewBasis(moduli ...uint64) (*Basis, error) {
	if len(moduli) == 0 {
		return nil, errors.New("a basis needs at least one modulus")
	}
	if len(moduli) > MaxModuli {
		return nil, fmt.Errorf("%d moduli are too many: the limit is %d", len(moduli), MaxModuli)
	}
	product := big.NewInt(1)
	for _, m := range moduli {
		if m < 2 || m > MaxModulus {
			return nil, fmt.Errorf("modulus %d is out of range: it must be at least 2 and below 2^62", m)
		}
		product.Mul(product, new(big.Int).SetUint64(m))
	}
	b := &Basis{
		moduli:   modword.NewAll(moduli),
		product:  product,
		unitBits: uint(62 - bits.Len(uint(len(moduli)))),

		productFraction: leadingFraction(product),
	}
	if err := b.computeWeights(); err != nil {
		return nil, err
	}
	b.garner = sync.OnceValue(b.newGarnerTable)
	b.doublings = sync.OnceValue(func() *modword.Powers { return modword.NewPowers(b.moduli, 2, b.unitBits) })
	b.cofactors = sync.OnceValue(b.cofactorTable)
	return b, nil
}

// computeWeights inverts each Pᵢ, which succeeds just when the moduli are
// pairwise coprime.
func (b *Basis) computeWeights() error {
	b.weights = make([]weight, len(b.moduli))
	for i := range b.moduli {
		m := &b.moduli[i]
		cofactor := uint64(1)
		for j := range b.moduli {
			if j != i {
				cofactor = m.Mul(cofactor, m.Reduce(b.moduli[j].M))
			}
		}
		w, ok := m.Inverse(cofactor)
		if !ok {
			other, common := sharedFactor(m.M, b.moduli[i+1:])
			return fmt.Errorf("moduli %d and %d are not coprime: both are divisible by %d", m.M, other, common)
		}
		b.weights[i] = newWeight(w, m.M)
	}
	return nil
}

// sharedFactor returns the first modulus that is not coprime to k, and their
// greatest common divisor; or 0, 1 if there is none.
func sharedFactor(k uint64, moduli []modword.Modulus) (modulus, common uint64) {
	for _, m := range moduli {
		if g := modword.GCD(k, m.M); g != 1 {
			return m.M, g
		}
	}
	return 0, 1
}

// Len returns the number of moduli.
func (b *Basis) Len() int { return len(b.moduli) }

// Moduli returns a copy of the moduli.
func (b *Basis) Moduli() []uint64 {
	moduli := make([]uint64, len(b.moduli))
	for i, m := range b.moduli {
		moduli[i] = m.M
	}
	return moduli
}

// Product returns a copy of P, the product of the moduli.
func (b *Basis) Product() *big.Int { return new(big.Int).Set(b.product) }

// Equal reports whether both bases list the same moduli in the same order.
func (b *Basis) Equal(other *Basis) bool {
	return b == other || slices.Equal(b.moduli, other.moduli)
}

// Weights returns w₁..wₙ, the inverses of P/pᵢ modulo pᵢ.
func (b *Basis) Weights() []uint64 {
	values := make([]uint64, len(b.weights))
	for i, w := range b.weights {
		values[i] = w.value
	}
	return values
}

// The precisions that BasisFor takes.
const (
	minPrec = 2
	maxPrec = 16384
)

// BasisFor returns a basis for prec-bit arithmetic, from 2 to 16384 bits: the
// largest primes below 2⁵⁰, enough for the product of two numbers of prec + 2
// bits with 64 bits to spare.
func BasisFor(prec uint) (*Basis, error) {
	if prec < minPrec || prec > maxPrec {
		return nil, fmt.Errorf("precision %d is out of range: it must be from %d to %d bits", prec, minPrec, maxPrec)
	}
	// Users may have stored residues, so this choice of moduli must never change. Each
	// is so near 2⁵⁰ that the product P of n of them has 50n bits. The capacity, which
	// is the greatest c with 2^c < P/4, is three bits less.
	bits := kernel.RoundUp(residue.StandardCapacity(prec)+3, kernel.Group*kernel.Radix)
	return NewBasis(residue.FullPrimes(bits / kernel.Radix)...)
}
