package rns

import (
	"fmt"
	"math/big"
	"math/bits"
)

// A Shifter is a method of dividing by 2^D, prepared for one basis. All
// methods give the same results. It is immutable and safe to share.
type Shifter struct {
	basis  *Basis
	method shiftMethod
}

// A shiftMethod shifts x by d places into z, for 0 < d < the bit length of P.
// If small is set, X is below P/2.
type shiftMethod interface {
	shift(e *Evaluator, z, x Int, d uint, small bool)
}

// Shift sets z to ⌊X/2^d⌋, or to ⌊X/radix^d⌋ with a shifter from
// [Basis.NewRadixShifter].
func (e *Evaluator) Shift(z, x Int, d uint, s *Shifter) { e.shift(z, x, d, s, false) }

// ShiftSmall is Shift for an X that the caller knows to be below P/2. The
// upper bound of the interval then gives k, with no fallback. For a larger X
// the result may be wrong.
func (e *Evaluator) ShiftSmall(z, x Int, d uint, s *Shifter) { e.shift(z, x, d, s, true) }

func (e *Evaluator) shift(z, x Int, d uint, s *Shifter, small bool) {
	e.requireBasis(s.basis)
	switch {
	case d == 0:
		copy(z, x)
	case d >= uint(e.basis.product.BitLen()):
		e.traceText(stepDecision, "the divisor, which exceeds P")
		clear(z)
	default:
		s.method.shift(e, z, x, d, small)
	}
}

// requireCoprime returns an error unless radix has an inverse modulo P.
func (b *Basis) requireCoprime(radix uint64) error {
	switch m, common := sharedFactor(radix, b.moduli); {
	case common == 1:
		return nil
	case radix == 2:
		return fmt.Errorf("scaling by a power of two needs odd moduli, and %d is even", m)
	default:
		return fmt.Errorf("scaling by a power of %d needs moduli coprime to it, and %d is divisible by %d", radix, m, common)
	}
}

// NewStepShifter returns algorithm 2 of Isupov, Knyazkov and Kuvaev (2018):
// ⌈D/threshold⌉ passes of [Evaluator.Scale], for a threshold from 1 to 63.
// The moduli must be odd.
func (b *Basis) NewStepShifter(threshold uint) (*Shifter, error) {
	return b.NewRadixShifter(2, threshold)
}

// NewRadixShifter is NewStepShifter for powers of any radix that is coprime to
// the moduli. radix^threshold must fit a word.
func (b *Basis) NewRadixShifter(radix uint64, threshold uint) (*Shifter, error) {
	if radix < 2 {
		return nil, fmt.Errorf("radix %d is below 2", radix)
	}
	if err := b.requireCoprime(radix); err != nil {
		return nil, err
	}
	var powers []uint64
	for over, k := uint64(0), radix; over == 0; over, k = bits.Mul64(k, radix) {
		powers = append(powers, k)
	}
	if threshold < 1 || threshold > uint(len(powers)) {
		return nil, fmt.Errorf("threshold %d is out of range: it must be from 1 to %d", threshold, len(powers))
	}
	steps := make(stepMethod, threshold)
	for i := range steps {
		steps[i] = b.newFactor(powers[i])
	}
	return &Shifter{b, steps}, nil
}

// A stepMethod holds the factors radix¹..radix^threshold.
type stepMethod []*Factor

func (s stepMethod) shift(e *Evaluator, z, x Int, d uint, small bool) {
	for d > 0 {
		step := min(d, uint(len(s)))
		e.scale(z, x, s[step-1], small)
		x, d, small = z, d-step, true
	}
}

// NewParityShifter returns the 2018 paper's baseline: D halvings, each of
// which finds X mod 2 as (Σ cᵢ + k) mod 2. The moduli must be odd.
func (b *Basis) NewParityShifter() (*Shifter, error) {
	if err := b.requireCoprime(2); err != nil {
		return nil, err
	}
	return &Shifter{b, parityMethod{}}, nil
}

type parityMethod struct{}

func (parityMethod) shift(e *Evaluator, z, x Int, d uint, small bool) {
	moduli := e.basis.moduli
	z, x = z[:len(moduli)], x[:len(moduli)]
	for range d {
		parity := e.rank(x, small)
		for _, c := range e.coefficients {
			parity ^= c
		}
		parity &= 1
		for i := range moduli {
			// Adding the modulus makes an odd difference, −1 included, even.
			even := x[i] - parity
			z[i] = (even + moduli[i].M&-(even&1)) >> 1
		}
		if e.trace != nil {
			e.tracef("r = X mod 2", "%d", parity)
			e.traceQuotient("(x - r)/2 mod p", z)
		}
		x, small = z, true
	}
}

// NewClassicalShifter returns the baseline that converts to binary with
// math/big, shifts, and converts back. It suits every basis, and allocates.
func (b *Basis) NewClassicalShifter() *Shifter { return &Shifter{b, classicalMethod{}} }

type classicalMethod struct{}

func (classicalMethod) shift(e *Evaluator, z, x Int, d uint, _ bool) {
	e.viaBinary(z, x, func(v *big.Int) { v.Rsh(v, d) })
}

// ScaleClassical sets z to ⌊X/k⌋ by way of binary, for any positive k, coprime
// to the moduli or not. It allocates.
func (e *Evaluator) ScaleClassical(z, x Int, k *big.Int) {
	e.viaBinary(z, x, func(v *big.Int) { v.Quo(v, k) })
}

// viaBinary converts x to binary, applies divide, and converts the result into z.
func (e *Evaluator) viaBinary(z, x Int, divide func(*big.Int)) {
	v := e.basis.Big(x)
	if e.trace != nil {
		e.tracef("to binary", "%v = %v", x, v)
	}
	divide(v)
	e.basis.Reduce(z, v)
	if e.trace != nil {
		e.tracef("quotient, converted back", "%v = %v", z, v)
	}
}
