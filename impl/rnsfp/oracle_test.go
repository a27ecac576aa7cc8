package rnsfp

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// These helpers check the package from inside, against exact big.Float results.

var allModes = []big.RoundingMode{
	big.ToNearestEven, big.ToNearestAway, big.ToZero, big.AwayFromZero, big.ToNegativeInf, big.ToPositiveInf,
}

// tightModuli returns the fewest primes from a start that serve a precision.
func tightModuli(prec uint, from int64) []uint64 {
	var moduli []uint64
	for m, product := from, big.NewInt(1); product.BitLen() <= 2*int(prec)+8; m++ {
		if prime := big.NewInt(m); prime.ProbablyPrime(0) {
			moduli = append(moduli, uint64(m))
			product.Mul(product, prime)
		}
	}
	return moduli
}

// A trial is a context with a seeded source of awkward values.
type trial struct {
	*testing.T
	*rand.Rand
	*Context
}

// eachTrial runs a test on every kernel, on standard bases, on tight ones of small
// moduli, and on ones too large to be compact.
func eachTrial(t *testing.T, precs []uint, test func(tr trial), opts ...Option) {
	t.Helper()
	for _, name := range []string{"generic", "avx2", "avx512"} {
		t.Run(name, func(t *testing.T) {
			if _, err := NewContext(2, WithKernel(name)); err != nil {
				t.Skip(err)
			}
			for _, prec := range precs {
				for basis, moduli := range map[string][]uint64{
					"standard": residue.Standard(prec),
					"tight":    tightModuli(prec, 3+int64(prec*prec*prec/64)),
					"full":     residue.FullPrimes(len(residue.Standard(prec))),
				} {
					c, err := NewContext(prec, append([]Option{WithKernel(name), WithModuli(moduli...)}, opts...)...)
					require.NoError(t, err)
					t.Run(fmt.Sprintf("prec=%d/%s", prec, basis), func(t *testing.T) {
						test(trial{t, rand.New(rand.NewPCG(uint64(prec), 7)), c})
					})
				}
			}
		})
	}
}

func (tr trial) mode() big.RoundingMode { return allModes[tr.IntN(len(allModes))] }

// value returns a p-bit number below 2^±spread: random, short, or made of runs.
func (tr trial) value(spread int) *big.Float {
	p, m := int(tr.prec), new(big.Int)
	flipEvery := []int{2, 2, 2, p, 4 * p}[tr.IntN(5)]
	for i, bit := p-1, uint(1); i >= 0; i-- {
		m.SetBit(m, i, bit)
		if tr.IntN(flipEvery) == 0 || i == p-1 && tr.IntN(2) == 0 {
			bit ^= 1
		}
	}
	f := new(big.Float).SetInt(m)
	if tr.IntN(2) == 0 {
		f.Neg(f)
	}
	return f.SetMantExp(f, tr.IntN(2*spread+1)-spread-p)
}

func (tr trial) float(f *big.Float) *Float { return tr.NewFloat().SetBigFloat(f) }

// wide returns a receiver in which sums and products of test values are exact.
func (tr trial) wide() *big.Float { return new(big.Float).SetPrec(1 << 20) }

// exactly returns all the bits of x, after validating it.
func (tr trial) exactly(x *Float) *big.Float {
	tr.Helper()
	require.NoError(tr, x.Validate())
	if !x.finite() {
		return x.BigFloat()
	}
	n := x.number()
	f := new(big.Float).SetInt(n.Mant)
	if n.Neg {
		f.Neg(f)
	}
	return f.SetMantExp(f, int(n.Exp))
}

func (tr trial) nearest(exact *big.Float, mode big.RoundingMode) *big.Float {
	return new(big.Float).SetPrec(tr.Prec()).SetMode(mode).Set(exact)
}

func (tr trial) same(want *big.Float, got *Float, context ...string) {
	tr.Helper()
	if have := tr.exactly(got); have == nil || have.Cmp(want) != 0 {
		tr.Fatalf("got %x, want %x %v", have, want, context)
	}
}
