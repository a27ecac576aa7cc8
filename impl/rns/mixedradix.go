package rns

import (
	"cmp"
	"math/big"
	"math/bits"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/modword"
)

// garnerTable holds the constants of Garner's conversion. With the place
// values Wⱼ = p₁⋯pⱼ₋₁, digit i is (xᵢ − Σ_{j<i} dⱼ·Wⱼ)/Wᵢ mod pᵢ: a dot
// product that is reduced once.
type garnerTable struct {
	places   [][]uint64         // places[i][j] = Wⱼ mod pᵢ, for j < i
	inverses []modword.Constant // Wᵢ⁻¹ mod pᵢ
	half     []uint64           // the digits of ⌈P/2⌉
	narrow   bool               // the moduli are so small that every dot product fits a word
}

func (b *Basis) newGarnerTable() *garnerTable {
	n := len(b.moduli)
	t := &garnerTable{
		places: make([][]uint64, n), inverses: make([]modword.Constant, n), half: make([]uint64, n),
		narrow: 2*bits.Len64(slices.Max(b.Moduli()))+bits.Len(uint(n)) <= 64,
	}
	for i := range b.moduli {
		m := &b.moduli[i]
		t.places[i] = make([]uint64, i)
		place := uint64(1)
		for j := range i {
			t.places[i][j] = place
			place = m.Mul(place, m.Reduce(b.moduli[j].M))
		}
		inverse, _ := m.Inverse(place)
		t.inverses[i] = m.Constant(inverse)
	}
	half := new(big.Int).Add(b.product, big.NewInt(1))
	b.Reduce(t.half, half.Rsh(half, 1))
	t.convert(b.moduli, t.half, t.half)
	return t
}

// convert sets digits to the mixed-radix digits of x, which they may alias.
func (t *garnerTable) convert(moduli []modword.Modulus, digits, x []uint64) {
	for i := range moduli {
		m := &moduli[i]
		var known uint64
		if t.narrow {
			known = m.Reduce(modword.WrappingDot(digits[:i], t.places[i]))
		} else {
			known = m.Dot(digits[:i], t.places[i])
		}
		digits[i] = m.MulConstant(x[i]+m.M-known, t.inverses[i])
	}
}

// MixedRadix sets digits to the d₁..dₙ with X = d₁ + d₂·p₁ + d₃·p₁·p₂ + … and
// dᵢ < pᵢ. It takes n²/2 multiplications.
func (b *Basis) MixedRadix(digits []uint64, x Int) {
	b.garner().convert(b.moduli, digits, x)
}

// CmpMixedRadix compares x and y by their mixed-radix digits alone. It is the
// fallback of [Evaluator.Cmp], and the baseline that it is measured against.
func (e *Evaluator) CmpMixedRadix(x, y Int) int {
	return cmpDigits(e.mixedRadix(e.first, x), e.mixedRadix(e.second, y))
}

// SignMixedRadix is [Evaluator.Sign] by mixed-radix digits alone.
func (e *Evaluator) SignMixedRadix(x Int) int {
	switch {
	case x.IsZero():
		return 0
	case cmpDigits(e.mixedRadix(e.first, x), e.basis.garner().half) < 0:
		return 1
	}
	return -1
}

// AddOverflowsMixedRadix is [Evaluator.AddOverflows] by mixed-radix digits
// alone: a sum that wrapped is smaller than its operands.
func (e *Evaluator) AddOverflowsMixedRadix(x, y Int) bool {
	e.basis.Add(e.first, x, y)
	return e.CmpMixedRadix(e.first, x) < 0
}

// MulOverflowsMixedRadix is [Evaluator.MulOverflows] by way of mixed-radix
// digits and a binary product. It allocates.
func (e *Evaluator) MulOverflowsMixedRadix(x, y Int) bool {
	product := e.basis.Big(x)
	product.Mul(product, e.basis.Big(y))
	if e.trace != nil {
		e.tracef("product in binary", "%v", product)
	}
	return product.Cmp(e.basis.product) >= 0
}

// mixedRadix converts x into digits, which it traces and returns.
func (e *Evaluator) mixedRadix(digits []uint64, x Int) []uint64 {
	e.basis.MixedRadix(digits, x)
	e.traceWords("mixed-radix digits", digits)
	return digits
}

// cmpDigits compares two numbers by their mixed-radix digits.
func cmpDigits(x, y []uint64) int {
	for i, d := range slices.Backward(x) {
		if d != y[i] {
			return cmp.Compare(d, y[i])
		}
	}
	return 0
}
