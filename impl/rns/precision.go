package rns

import (
	"fmt"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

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
	// Stored residues depend on these very moduli. Each is so near 2⁵⁰ that n of
	// them make a product of 50n bits, three more than its capacity.
	bits := kernel.RoundUp(residue.StandardCapacity(prec)+3, kernel.Group*kernel.Radix)
	return NewBasis(residue.FullPrimes(bits / kernel.Radix)...)
}
