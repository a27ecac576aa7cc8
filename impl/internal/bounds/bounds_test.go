package bounds

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A table is a Matrix whose elements are as large as their exponents allow.
type table [][]int64

func (m table) Dims() (rows, cols int)          { return len(m), len(m[0]) }
func (m table) RowExponents(dst []int64, i int) { copy(dst, m[i]) }

// powers returns the exact sum of 2^(power·e) over the exponents, none of which is negative.
func powers(power int64, exponents ...int64) *big.Int {
	sum := new(big.Int)
	for _, e := range exponents {
		if e != Zero {
			sum.Add(sum, new(big.Int).Lsh(big.NewInt(1), uint(power*e)))
		}
	}
	return sum
}

// requireBound checks that 2^bound is at least want, and within slack bits of the least such power.
func requireBound(t *testing.T, want *big.Int, bound, slack int64) {
	t.Helper()
	if want.Sign() == 0 {
		require.Less(t, bound, int64(Zero/2))
		return
	}
	least := int64(new(big.Int).Sub(want, big.NewInt(1)).BitLen())
	require.GreaterOrEqual(t, bound, least)
	require.LessOrEqual(t, bound, least+slack)
}

func TestNormsAreBoundedClosely(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 2000 {
		n, spread := 1+random.IntN(6), []int64{1, 3, 30, 200}[trial%4]
		m := make(table, n)
		whole, lower, unit, upper, squares := new(big.Int), new(big.Int), new(big.Int), new(big.Int), new(big.Int)
		raise := func(z, x *big.Int) {
			if x.Cmp(z) > 0 {
				z.Set(x)
			}
		}
		for i := range m {
			for range n {
				m[i] = append(m[i], []int64{random.Int64N(spread), spread - 1, Zero}[random.IntN(3)])
			}
			raise(whole, powers(1, m[i]...))
			raise(lower, powers(1, m[i][:i+1]...))
			raise(unit, new(big.Int).Add(powers(1, m[i][:i]...), big.NewInt(2)))
			raise(upper, powers(1, m[i][i:]...))
			squares.Add(squares, powers(2, m[i]...))
		}
		requireBound(t, whole, NormInf(m), 1)
		requireBound(t, lower, LowerNormInf(m, false), 1)
		requireBound(t, unit, LowerNormInf(m, true), 1)
		requireBound(t, upper, UpperNormInf(m), 1)
		requireBound(t, squares, 2*Frobenius(m), 2)
	}
}

// The largest terms fall two units short of a power of two, and the many tiny ones pass it.
func TestTermsBelowAUnitCount(t *testing.T) {
	var row []int64
	for e := range int64(20) {
		row = append(row, 40-e)
	}
	row = append(row, 19, 19, 19, 19, 19)
	requireBound(t, powers(1, row...), NormInf(table{row}), 1)
}

func TestCeilLog2(t *testing.T) {
	for n, want := range []int64{0, 0, 1, 2, 2, 3, 3, 3, 3, 4} {
		assert.Equal(t, want, CeilLog2(n))
	}
}

func TestWitnessedIsFalseOnlyForEqualBits(t *testing.T) {
	for count := 1; count <= 8; count++ {
		for v := range uint64(1 << 9) {
			witnesses := v >> (9 - count)
			require.Equal(t, witnesses != 0 && witnesses != 1<<count-1, Witnessed(v<<55, count))
		}
	}
	assert.True(t, Witnessed(1, 64))
	assert.False(t, Witnessed(1<<64-1, 64))
}
