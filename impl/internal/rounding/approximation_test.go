package rounding

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// An approximation decides exactly when no multiple of half a unit lies within its error. The numbers
// are runs of bits, so that the long ones come up.
func TestApproximationsDecideOnlyWhatTheirErrorAllows(t *testing.T) {
	random, decided := rand.New(rand.NewPCG(5, 6)), 0
	for range 3000 {
		prec, length := 2+random.IntN(70), 80+random.IntN(150)
		m := new(big.Int)
		for i, bit := length-1, uint(1); i >= 0; i-- {
			if m.SetBit(m, i, bit); random.IntN(60) == 0 {
				bit ^= 1
			}
		}
		x := Approximation{Limbs: make(residue.Limbs, residue.LimbsFor(length)), Exp: -7, Error: int64(random.IntN(length) - 7)}
		x.Limbs.SetBig(m, 0)
		// The sum lies strictly between m ± 2^(Error − Exp), and so strictly between these two.
		bit := uint(x.Error - x.Exp)
		low := new(big.Int).Rsh(m, bit)
		high := new(big.Int).Add(low, big.NewInt(1))
		low.Sub(low, big.NewInt(1))
		half := uint(length - prec - 1)
		clean := low.Rsh(low.Lsh(low, bit), half).Cmp(high.Rsh(high.Lsh(high, bit), half)) == 0
		require.Equal(t, clean, x.Decides(prec), "%b at %d bits, error %d", m, prec, bit)
		if clean {
			decided++
		}
	}
	require.Greater(t, decided, 300)
}
