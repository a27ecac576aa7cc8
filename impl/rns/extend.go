package rns

import (
	"errors"
	"fmt"
)

// An Extension is further moduli, prepared for base extension from one basis.
// It is immutable and safe to share.
type Extension struct {
	basis *Basis
	// Each has a table for each further modulus: the Pᵢ, by which the coefficients are
	// multiplied, or the place values, by which the mixed-radix digits are.
	byCoefficients, byDigits []remainderTable
}

// NewExtension prepares base extension to from 1 to [MaxModuli] further moduli.
// They may be any words from 2 up, coprime to the basis or not.
func (b *Basis) NewExtension(moduli ...uint64) (*Extension, error) {
	if len(moduli) == 0 {
		return nil, errors.New("an extension needs at least one modulus")
	}
	if len(moduli) > MaxModuli {
		return nil, fmt.Errorf("%d further moduli are too many: the limit is %d", len(moduli), MaxModuli)
	}
	ext := &Extension{basis: b}
	for _, m := range moduli {
		if m < 2 {
			return nil, fmt.Errorf("modulus %d is out of range: it must be at least 2", m)
		}
		ext.byCoefficients = append(ext.byCoefficients, b.newRemainderTable(m))
		ext.byDigits = append(ext.byDigits, remainderTable{value: m, cofactors: b.placeValues(m)[:b.Len()]})
	}
	return ext, nil
}

// Len returns the number of further moduli.
func (ext *Extension) Len() int { return len(ext.byDigits) }

// Extend sets z, which has a word for each further modulus, to the residues of
// X. The interval gives k, and each residue is then Σ cᵢ·Pᵢ − k·P in O(n) steps.
func (e *Evaluator) Extend(z []uint64, x Int, ext *Extension) {
	e.requireBasis(ext.basis)
	k := e.rank(x, false)
	e.extend(z, ext.byCoefficients, "P/p", e.coefficients, k)
}

// ExtendMixedRadix is [Evaluator.Extend] by mixed-radix digits alone, as in
// Szabo and Tanaka, "Residue Arithmetic and Its Applications to Computer
// Technology" (1967).
func (e *Evaluator) ExtendMixedRadix(z []uint64, x Int, ext *Extension) {
	e.requireBasis(ext.basis)
	e.extend(z, ext.byDigits, "place values", e.mixedRadix(e.first, x), 0)
}

// extend sets z[j] to the dot product of the terms with tables[j], less k·P. A trace shows
// the tables under the given name.
func (e *Evaluator) extend(z []uint64, tables []remainderTable, name string, terms []uint64, k uint64) {
	for j := range tables {
		t := &tables[j]
		z[j] = t.remainder(terms, k)
		if e.trace != nil {
			e.traceWords(fmt.Sprintf("%s mod %d", name, t.value), t.cofactors)
			e.tracef(fmt.Sprintf("X mod %d", t.value), "%d", z[j])
		}
	}
}
