// Package mantissa multiplies and divides mantissas in residue form by powers of a radix.
// It serves the two floating-point formats of the papers, rnsmp and rnslog.
package mantissa

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/modword"
	"github.com/rnsbench/rnsbench/impl/rns"
)

// A Unit works on the mantissas of one basis and radix. It owns scratch space,
// and must not be shared between goroutines.
type Unit struct {
	*rns.Evaluator
	Basis *rns.Basis

	radix   *big.Int
	bits    int64 // of P; radix^bits exceeds every mantissa
	shifter *rns.Shifter
	powers  *modword.Powers
	scratch rns.Int
}

// NewUnit returns a unit that scales down with shifter, which must divide by
// powers of radix.
func NewUnit(b *rns.Basis, radix int64, shifter *rns.Shifter) *Unit {
	bits := b.Product().BitLen()
	return &Unit{
		Evaluator: b.NewEvaluator(), Basis: b,
		radix: big.NewInt(radix), bits: int64(bits), shifter: shifter, scratch: b.NewInt(),
		powers: modword.NewPowers(modword.NewAll(b.Moduli()), uint64(radix), uint(bits)),
	}
}

// Up sets z to x·radix^s, which must be below P, for s ≥ 0.
func (u *Unit) Up(z, x rns.Int, s int64) { u.powers.Mul(z, x, uint(s)) }

// Down sets z to ⌊x/radix^s⌋ for s ≥ 0. The caller sets small if it knows that x < P/2,
// which rules out the exact fallback.
func (u *Unit) Down(z, x rns.Int, s int64, small bool) {
	if d := uint(min(s, u.bits)); small {
		u.ShiftSmall(z, x, d, u.shifter)
	} else {
		u.Shift(z, x, d, u.shifter)
	}
}

// CmpScaled compares x·radix^s with y exactly, for s ≥ 0 and x ≠ 0, although
// that product need not fit the basis. It compares x with ⌊y/radix^s⌋ instead. If those are
// equal, the product does fit, and is at most y.
func (u *Unit) CmpScaled(x rns.Int, s int64, y rns.Int) int {
	u.Down(u.scratch, y, s, false)
	if order := u.Cmp(x, u.scratch); order != 0 {
		return order
	}
	if u.Up(u.scratch, x, s); slices.Equal(u.scratch, y) {
		return 0
	}
	return -1
}

// RefineRaised returns the refined interval of x·radix^s, which must be below
// P. Refining takes fewer passes for a larger number, so callers pass the largest safe s.
func (u *Unit) RefineRaised(x rns.Int, s int64) rns.Interval {
	u.Up(u.scratch, x, s)
	return u.Refine(u.scratch)
}

// Truncate returns the m < P and e that make m·radix^e nearest to |r| from
// below. An integer below P keeps e = 0; any other exact m has no trailing zeros.
func (u *Unit) Truncate(r *big.Rat) (m *big.Int, e int64) {
	p, num := u.Basis.Product(), new(big.Int).Abs(r.Num())
	if r.IsInt() && num.Cmp(p) < 0 {
		return num, 0
	}
	// Estimate e from the lengths in bits, and lower it so that m starts with a few digits too
	// many, which the loop below removes. thousand is the bits of 1000 digits: 3322 in radix 10.
	thousand := int64(u.power(1000).BitLen())
	e = int64(num.BitLen()-r.Denom().BitLen()-p.BitLen()) * 1000 / thousand
	e -= 3 + max(e, -e)/500
	m, rest := new(big.Int), new(big.Int)
	if e < 0 {
		m.QuoRem(num.Mul(num, u.power(-e)), r.Denom(), rest)
	} else {
		m.QuoRem(num, new(big.Int).Mul(r.Denom(), u.power(e)), rest)
	}
	for exact := rest.Sign() == 0; ; e++ {
		shorter, digit := new(big.Int).QuoRem(m, u.radix, rest)
		exact = exact && digit.Sign() == 0
		if m.Cmp(p) < 0 && !exact {
			return m, e
		}
		m = shorter
	}
}

// MaxRatExponent limits the exponent of a number that is written out in full.
const MaxRatExponent = 1 << 20

// Rat returns m·radix^e.
func (u *Unit) Rat(m *big.Int, e int64) (*big.Rat, error) {
	switch {
	case max(e, -e) > MaxRatExponent:
		return nil, fmt.Errorf("exponent %d is too large for a fraction: the limit is %d either way", e, MaxRatExponent)
	case e < 0:
		return new(big.Rat).SetFrac(m, u.power(-e)), nil
	}
	return new(big.Rat).SetInt(new(big.Int).Mul(m, u.power(e))), nil
}

func (u *Unit) power(e int64) *big.Int { return new(big.Int).Exp(u.radix, big.NewInt(e), nil) }
