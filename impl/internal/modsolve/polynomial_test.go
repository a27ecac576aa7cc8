package modsolve

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

func squareOf(n int, entries ...float64) *block.Matrix {
	return block.Real(core.NearestContext(200).NewMatrix(n, n).SetFloat64s(entries))
}

func TestCensus(t *testing.T) {
	for want, f := range map[Census]*Polynomial{
		{Distinct: 2, Diagonalisable: true}:           Characteristic(squareOf(2, 1, 2, 3, 4), nil),
		{Zeros: 2, Distinct: 2, Diagonalisable: true}: Characteristic(squareOf(3, 1, 1, 1, 1, 1, 1, 1, 1, 1), nil),
		{Zeros: 2, Distinct: 1}:                       Characteristic(squareOf(2, 2, -4, 1, -2), nil),
		{Infinite: 2, Distinct: 1}:                    Characteristic(squareOf(2, 1, 0, 0, 1), squareOf(2, 0, 1, 0, 0)),
	} {
		got, regular := f.Census()
		assert.True(t, regular)
		assert.Equal(t, want, got)
	}
	_, regular := Characteristic(squareOf(2, 1, 2, 2, 4), squareOf(2, 3, 5, 6, 10)).Census()
	assert.False(t, regular)
}

// The first prime that is used makes one value zero, and the other two equal.
func TestAnUnluckyPrimeChangesNeitherCensusNorFactors(t *testing.T) {
	unlucky := uint64(1<<61 + 1)
	for !new(big.Int).SetUint64(unlucky).ProbablyPrime(0) {
		unlucky += 4
	}
	a := squareOf(3, 0, 0, 0, 0, 1, 0, 0, 0, 0)
	a.Re().SetNumber(0, 0, dyadic.FromInt(new(big.Int).SetUint64(unlucky), 0))
	a.Re().SetNumber(2, 2, dyadic.FromInt(new(big.Int).SetUint64(unlucky+1), 0))
	f := Characteristic(a, nil)
	f.system.unlucky = []uint64{7, unlucky}
	census, _ := f.Census()
	require.Equal(t, Census{Distinct: 3, Diagonalisable: true}, census)
	factors, ok := f.Factors(census)
	require.True(t, ok)
	require.Len(t, factors, 1)
	assert.Equal(t, new(big.Int).SetUint64(2*unlucky+2), factors[0].Re[2].Mant)
}

func TestTheSizeHoldsWhereHadamardsInequalityIsTight(t *testing.T) {
	const n, entry = 32, 255
	entries := make([]float64, n*n)
	for k := range entries {
		entries[k] = entry
		for common := k / n & (k % n); common != 0; common &= common - 1 {
			entries[k] = -entries[k]
		}
	}
	// The determinant is 255ⁿ·n^(n/2), of 336 bits.
	f := Characteristic(squareOf(n, entries...), nil)
	assert.GreaterOrEqual(t, f.size, int64(336))
	census, _ := f.Census()
	factors, ok := f.Factors(census)
	require.True(t, ok)
	require.Len(t, factors, 1)
	assert.Equal(t, n/2, factors[0].Multiplicity)
	assert.Equal(t, dyadic.FromInt(big.NewInt(-n*entry*entry), 0), factors[0].Re[0])
}

func TestFactorsOfHighMultiplicity(t *testing.T) {
	// (1 − x)^20·(1 + x)^21
	coefficients := []float64{1}
	for k := range 41 {
		coefficients = append(coefficients, 0)
		for j := k + 1; j > 0; j-- {
			coefficients[j] += float64(1-k%2*2) * coefficients[j-1]
		}
	}
	f := PolynomialOf(block.Real(core.NearestContext(53).NewMatrix(42, 1).SetFloat64s(coefficients)))
	census, _ := f.Census()
	factors, ok := f.Factors(census)
	require.True(t, ok)
	require.Len(t, factors, 2)
	assert.Equal(t, [2]int{20, 21}, [2]int{factors[0].Multiplicity, factors[1].Multiplicity})
	assert.Equal(t, [2]int{-1, 1}, [2]int{factors[0].Re[0].Sign() * factors[0].Re[1].Sign(), factors[1].Re[0].Sign() * factors[1].Re[1].Sign()})
}
