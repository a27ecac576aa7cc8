package residue

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// withWitnesses often sets those of m to the values that a rounder declines, or next to them.
func withWitnesses(random *rand.Rand, m *big.Int, keep int) *big.Int {
	x := new(big.Int).Abs(m)
	if int(x.TrailingZeroBits()) == x.BitLen()-1 {
		return m // a power of two may be at the basis's limit
	}
	for _, above := range []int{x.BitLen() - LeadingBits, x.BitLen() - keep - 1} {
		witness := []uint{0, 1, 1<<witnessBits - 2, 1<<witnessBits - 1, random.Uint(), random.Uint()}[random.IntN(6)]
		for i := range min(witnessBits, above) {
			x.SetBit(x, above-1-i, witness>>(witnessBits-1-i)&1)
		}
	}
	return x.Mul(x, big.NewInt(int64(m.Sign())))
}

// checkRounder reports whether r decides m. It must unless m is short or its witnesses doubtful.
func checkRounder(t *testing.T, b *Basis, r *Rounder, m *big.Int, rows int) bool {
	t.Helper()
	const halfUpUnlessNegative = 0x00cc
	magnitude, d := limbsOf(m), m.BitLen()-r.keep
	batch, z := NewBatch(rows, b.Columns()+RounderColumns), residuesOf(b, m)
	for i := range rows {
		batch.Rows[i].X = z
	}
	batch.BeginRounding(r, rows, make([]float64, rows*b.Channels()))
	lead, ok := batch.DecideRounding(r, 0, halfUpUnlessNegative)
	if !ok {
		doubtful := func(above int) bool { return (magnitude.Bits(above-witnessBits)+2)%(1<<witnessBits) < 4 }
		require.True(t, r.size-m.BitLen() > maxLoss || doubtful(m.BitLen()-LeadingBits) || doubtful(d-1))
		return false
	}
	batch.Rows[0].Z = z
	b.ScaleSums(&batch.Scratch, 1)
	require.Equal(t, Leading{magnitude.Bits(m.BitLen() - LeadingBits), m.BitLen(), int64(m.Sign() >> 1)}, lead)
	require.Less(t, int(m.TrailingZeroBits()), d-1, "a sticky bit is assumed")
	want := new(big.Int).Rsh(m, uint(d))
	if m.Sign() > 0 {
		want.Add(want, big.NewInt(int64(m.Bit(d-1))))
	}
	requireResidues(t, b, want, z)
	return true
}

func TestRounderRoundsOrDeclines(t *testing.T) {
	decided := 0
	eachNumber(t, func(t *testing.T, random *rand.Rand, b *Basis, m *big.Int, size int) {
		t.Helper()
		if size <= LeadingBits {
			return
		}
		keep, bound := LeadingBits+random.IntN(size-LeadingBits), min(size+random.IntN(maxLoss+4), b.Capacity())
		if checkRounder(t, b, b.Rounder(b.SubBasisFor(bound), b, bound, keep, noPoll), withWitnesses(random, m, keep), 1+random.IntN(3)) {
			decided++
		}
	})
	require.Greater(t, decided, trials(150))
}

// The remainder is nearest to the witnesses at the least cut that takes it off, in a number
// that is as short as may be.
func TestRounderTakesOffNoMoreThanItMay(t *testing.T) {
	const size = 1600
	eachLevel(t, func(t *testing.T, level kernel.Level) {
		b, random, keep := New(Primes(36), level), rand.New(rand.NewPCG(9, 10)), size-minLowModuli*radix+radix
		for b.Rounder(b.Full(), b, size, keep, noPoll).low == nil {
			keep--
		}
		decided := 0
		for range 400 {
			m := withWitnesses(random, natural(random, size-maxLoss), keep)
			if checkRounder(t, b, b.Rounder(b.Full(), b, size, keep, noPoll), m, 1) {
				decided++
			}
		}
		require.Greater(t, decided, 100)
	})
}
