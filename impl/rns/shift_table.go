package rns

import (
	"fmt"
	"math/big"
	"math/bits"
	"slices"
)

// maxTableWords limits the corrections of the table method to 128 MiB.
const maxTableWords = 1 << 24

// NewTableShifter returns algorithm 2 of Isupov and Maltsev (2014), corrected:
// passes of up to step bits, each of which multiplies by an inverse power of
// two and subtracts one of 2^step tabulated corrections. The moduli must be
// odd, and the table, of n·2^step words, may not exceed 128 MiB.
func (b *Basis) NewTableShifter(step uint) (*Shifter, error) {
	if err := b.requireCoprime(2); err != nil {
		return nil, err
	}
	n := b.Len()
	if limit := uint(bits.Len(uint(maxTableWords/n)) - 1); step < 1 || step > limit {
		return nil, fmt.Errorf("table step %d is out of range: with %d moduli it must be from 1 to %d", step, n, limit)
	}
	t := &tableMethod{step: step, corrections: make([]uint64, n<<step)}
	for i := range step {
		t.factors = append(t.factors, b.newFactor(2<<i))
	}
	// Correction j is Sⱼ = ⌈j·P/2^step⌉ = (j·P + gap)/2^step, where gap = −j·P mod 2^step.
	// P is 0 modulo each modulus, so Sⱼ has the residues of gap/2^step.
	whole, zero := t.factors[step-1], b.NewInt()
	for j := range uint64(1) << step {
		gap := j * whole.negated % whole.value
		row := t.row(j)
		whole.divideExactly(row, zero, gap)
		b.Neg(row, row)
	}
	modulus := new(big.Int).SetUint64(whole.value)
	t.negatedInverse = new(big.Int).ModInverse(new(big.Int).SetUint64(whole.negated), modulus).Uint64()
	return &Shifter{b, t}, nil
}

type tableMethod struct {
	step           uint
	factors        []*Factor // 2¹..2^step
	corrections    []uint64  // the residues of S₀, S₁, …
	negatedInverse uint64    // −P⁻¹ mod 2^step
}

func (t *tableMethod) row(j uint64) Int {
	n := uint64(len(t.corrections)) >> t.step
	return t.corrections[j*n : (j+1)*n]
}

// shift divides by 2^b in each pass. It takes the formal quotient F = X·2⁻ᵇ mod P, for which
// 2^b·F = X + k·P with some k < 2^b. Then ⌊X/2^b⌋ = F − ⌈k·P/2^b⌉, and the table has the last term.
func (t *tableMethod) shift(e *Evaluator, z, x Int, d uint, small bool) {
	formal := e.second
	for d > 0 {
		b := min(d, t.step)
		t.factors[b-1].divideExactly(formal, x, 0)
		if e.trace != nil {
			e.tracef("divide by", "2^%d", b)
			e.traceQuotient("F = X/2^b mod P", formal)
		}
		k := t.multipleOfP(e, formal, x, b, small)
		j := k << (t.step - b)
		e.basis.Sub(z, formal, t.row(j))
		if e.trace != nil {
			e.tracef("k", "%d", k)
			e.tracef("table row", "%d", j)
			e.traceQuotient("correction S", t.row(j))
			e.traceQuotient("F - S", z)
		}
		x, d, small = z, d-b, true
	}
}

// multipleOfP returns the k with 2^b·F = X + k·P, which is ⌊2^b·F/P⌋.
//
// The interval of F, multiplied by 2^b, encloses k + X/P. If X < P/2 and that product is
// under 1/2 wide, its upper bound has the integer part k. Otherwise k is certain only if both
// bounds have the same integer part, and the exact fallback runs if they do not.
func (t *tableMethod) multipleOfP(e *Evaluator, formal, x Int, b uint, small bool) uint64 {
	v := e.Interval(formal)
	slot := func(bound uint64) uint64 {
		hi, lo := bits.Mul64(bound, 1<<b)
		k, _ := bits.Div64(hi, lo, v.Unit)
		return k
	}
	k := slot(v.Hi)
	if small && e.width<<b < e.unit/2 || !v.Wraps() && slot(v.Lo) == k {
		return k
	}
	// 2^b divides X + k·P, so k = X·(−P⁻¹) mod 2^b. The mixed-radix digits give the low bits of X.
	e.fallBack(&e.fallbacks.Rank)
	var low uint64
	for i, digit := range slices.Backward(e.mixedRadix(e.first, x)) {
		low = low*e.basis.moduli[i].M + digit
	}
	return low * t.negatedInverse & (1<<b - 1)
}
