package rns

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"
)

// An Int is an integer in [0, P), given by its residue for each modulus of a
// basis.
type Int []uint64

// IsZero reports whether x is 0.
func (x Int) IsZero() bool {
	return !slices.ContainsFunc(x, func(r uint64) bool { return r != 0 })
}

// NewInt returns 0.
func (b *Basis) NewInt() Int { return make(Int, len(b.moduli)) }

// Check returns an error unless x holds one reduced residue for each modulus.
func (b *Basis) Check(x Int) error {
	if len(x) != len(b.moduli) {
		return fmt.Errorf("%d residues were given for %d moduli", len(x), len(b.moduli))
	}
	for i, r := range x {
		if r >= b.moduli[i].M {
			return fmt.Errorf("residue %d is not below its modulus %d", r, b.moduli[i].M)
		}
	}
	return nil
}

// FromBig returns the residues of v, or an error if v lies outside [0, P).
func (b *Basis) FromBig(v *big.Int) (Int, error) {
	if v.Sign() < 0 || v.Cmp(b.product) >= 0 {
		return nil, fmt.Errorf("%v is outside the range of the moduli, 0 to %v", v, new(big.Int).Sub(b.product, big.NewInt(1)))
	}
	z := b.NewInt()
	b.Reduce(z, v)
	return z, nil
}

// Reduce sets z to v mod P for any v. A negative v thus takes its place in the
// symmetric range that [Evaluator.Sign] reads.
func (b *Basis) Reduce(z Int, v *big.Int) {
	words := v.Bits()
	for i := range b.moduli {
		m := &b.moduli[i]
		var r uint64
		for _, w := range slices.Backward(words) {
			r = m.ReduceWide(r>>(64-bits.UintSize), r<<(bits.UintSize-1)<<1|uint64(w))
		}
		if v.Sign() < 0 {
			r = m.Sub(0, r)
		}
		z[i] = r
	}
}

// Big returns the value of x.
func (b *Basis) Big(x Int) *big.Int {
	digits := b.NewInt()
	b.MixedRadix(digits, x)
	limbs := make([]uint64, 0, b.product.BitLen()/64+1)
	for i, carry := range slices.Backward(digits) {
		for j, limb := range limbs {
			hi, lo := bits.Mul64(limb, b.moduli[i].M)
			limbs[j], carry = bits.Add64(lo, carry, 0)
			carry += hi
		}
		if carry != 0 {
			limbs = append(limbs, carry)
		}
	}
	words := make([]big.Word, len(limbs)*64/bits.UintSize)
	for j := range words {
		words[j] = big.Word(limbs[j*bits.UintSize/64] >> (j * bits.UintSize % 64))
	}
	return new(big.Int).SetBits(words)
}

// Add sets z to x + y mod P.
func (b *Basis) Add(z, x, y Int) {
	for i := range b.moduli {
		z[i] = b.moduli[i].Add(x[i], y[i])
	}
}

// Sub sets z to x − y mod P.
func (b *Basis) Sub(z, x, y Int) {
	for i := range b.moduli {
		z[i] = b.moduli[i].Sub(x[i], y[i])
	}
}

// Neg sets z to −x mod P.
func (b *Basis) Neg(z, x Int) {
	for i := range b.moduli {
		z[i] = b.moduli[i].Sub(0, x[i])
	}
}

// Mul sets z to x·y mod P.
func (b *Basis) Mul(z, x, y Int) {
	moduli := b.moduli
	z, x, y = z[:len(moduli)], x[:len(moduli)], y[:len(moduli)]
	for i := range moduli {
		z[i] = moduli[i].Mul(x[i], y[i])
	}
}

// Quo sets z to x·y⁻¹ mod P, by Euclid's algorithm in each residue. That is X/Y
// only if Y divides X. It reports whether Y is coprime to P; if not, z means
// nothing.
func (b *Basis) Quo(z, x, y Int) bool {
	for i := range b.moduli {
		inverse, ok := b.moduli[i].Inverse(y[i])
		if !ok {
			return false
		}
		z[i] = b.moduli[i].Mul(x[i], inverse)
	}
	return true
}

// SetUint64 sets z to v mod P.
func (b *Basis) SetUint64(z Int, v uint64) {
	for i := range b.moduli {
		z[i] = b.moduli[i].Reduce(v)
	}
}

// cofactorTable returns P₁..Pₙ.
func (b *Basis) cofactorTable() []*big.Int {
	cofactors := make([]*big.Int, b.Len())
	for i, m := range b.moduli {
		cofactors[i] = new(big.Int).Quo(b.product, new(big.Int).SetUint64(m.M))
	}
	return cofactors
}

// Big sets z to X = Σ cᵢ·Pᵢ − k·P and returns z. The interval gives k, so there
// is no division. The first call builds a table of n numbers as long as P; [Basis.Big]
// gives the same result by mixed radix, without that table. This method allocates only
// while z or the evaluator's scratch space must grow.
func (e *Evaluator) Big(z *big.Int, x Int) *big.Int {
	k := e.rank(x, false)
	z.SetUint64(0)
	for i, cofactor := range e.basis.cofactors() {
		z.Add(z, e.term.Mul(cofactor, e.word.SetUint64(e.coefficients[i])))
	}
	if e.trace != nil {
		e.tracef("sum of c*P/p", "%v", z)
	}
	return z.Sub(z, e.term.Mul(e.basis.product, e.word.SetUint64(k)))
}
