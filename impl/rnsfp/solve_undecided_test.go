package rnsfp_test

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// The first unknown is 2^-99999999/3, which is left when two thirds cancel. The last column of
// the bordered matrix's inverse is the same solution.
func TestEverySolverReportsUndecidedEntries(t *testing.T) {
	coretest.SkipIfShort(t)
	c := solveContext(t, 53)
	a, b := spelledMatrix(t, c, "3 1 -1; 0 3 0; 0 0 3"), spelledMatrix(t, c, "0x1p-99999999; 1; 1")
	bordered := spelledMatrix(t, c, "3 1 -1 -0x1p-99999999; 0 3 0 -1; 0 0 3 -1; 0 0 0 1")
	definite := spelledMatrix(t, c, "3 1 -1; 1 3 0; -1 0 3")
	var lu, borderedLU rnsfp.LU
	var ch rnsfp.Cholesky
	require.NoError(t, lu.Factorize(a))
	require.NoError(t, borderedLU.Factorize(bordered))
	require.NoError(t, ch.Factorize(definite))
	count := func(undecided int, err error) int {
		require.NoError(t, err)
		return undecided
	}
	assert.Equal(t, 1, count(new(rnsfp.Vector).SolveVecReport(a, b.Col(0))))
	assert.Equal(t, 1, count(new(rnsfp.Matrix).InverseReport(bordered)))
	assert.Equal(t, 1, count(lu.SolveReport(new(rnsfp.Matrix), b)))
	assert.Equal(t, 1, count(lu.SolveVecReport(new(rnsfp.Vector), b.Col(0))))
	assert.Equal(t, 1, count(borderedLU.InverseReport(new(rnsfp.Matrix))))
	assert.Equal(t, 1, count(ch.SolveReport(new(rnsfp.Matrix), b)))
	assert.Zero(t, count(lu.InverseReport(new(rnsfp.Matrix))))
}

func TestAnUndecidedDeterminantIsReportedAndNeverExact(t *testing.T) {
	coretest.SkipIfShort(t)
	c := solveContext(t, 53)
	for text, want := range map[string]bool{
		"3 0x1p-10000000; -0x1p-10000000 0x1.0000000000003p0": true, // just above a tie
		"3 0x1p-10000000; 0x1p-10000000 1":                    true, // just below 3
		"3 0x1p-10000000; 0 1":                                false,
		"3 0x1p-10000; 0x1p-10000 1":                          false,
	} {
		a := spelledMatrix(t, c, text)
		var z rnsfp.Float
		undecided, err := z.DetReport(a)
		require.NoError(t, err)
		assert.Equal(t, want, undecided, text)

		var lu rnsfp.LU
		require.NoError(t, lu.Factorize(a))
		same, undecided := lu.DetReport()
		assert.Equal(t, want, undecided, text)
		for _, det := range []*rnsfp.Float{&z, same} {
			exact := a.At(1, 0).Sign() == 0
			assert.Equal(t, exact, det.Acc() == big.Exact, text)
			assert.Equal(t, exact, det.Flags()&rnsfp.Inexact == 0, text)
		}
	}
}
