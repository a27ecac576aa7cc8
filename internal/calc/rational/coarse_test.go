package rational

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestCoarseValuesAreWithinTheLastBitOfTheNorm(t *testing.T) {
	r, ctx, precise := rand.New(rand.NewPCG(7, 8)), newContext(t, 64), newContext(t, 200) // a working context adds no bits to 64
	for k := range 24 {
		a := randomMatrix(r, 1, 1+k%4, 1+k%3)
		if k%5 < 2 {
			a.Imag = randomMatrix(r, 1, a.Rows, a.Cols).At
		}
		m := a.Rounded(ctx)
		got, err := m.coarseSingularValues()
		require.NoError(t, err)
		extended, err := m.rounded(precise)
		require.NoError(t, err)
		want, err := extended.svd(false)
		require.NoError(t, err)
		errors := want.Values.Sub(want.Values, precise.NewVector(got.Len()).Copy(got))
		assert.True(t, isBelow(errors.NormInf(), m.stacked().NormFrobenius().MantExp(nil)-64), "case %d", k)
	}
}

func TestSpectraOfGradedMatrices(t *testing.T) {
	for _, withVectors := range []bool{false, true} {
		s, err := SVD(newContext(t, 53), table("0 0 3e-700; 2 1e-900 0"), withVectors)
		require.NoError(t, err)
		assert.Equal(t, "[2 3e-700]", fmt.Sprint(s.Values))
		if withVectors {
			assert.Equal(t, "[1 5e-901 0]", fmt.Sprint(s.Vectors[1].Real.Col(0)))
		}
	}
	s, err := SVD(newContext(t, 53), table("1e-6000 1e-90000 0; 0 7e-7000 1e-50000; 1e-70000 0 1e-30000"), false)
	require.NoError(t, err)
	assert.Equal(t, "[1e-6000 7e-7000 0]", fmt.Sprint(s.Values))
	assert.Equal(t, 1, s.Deep)
	s, err = Eigen(newContext(t, 53), table("1e323228496 0; 0 0.1"), false)
	require.NoError(t, err)
	assert.Equal(t, "[0 1e+323228496]", fmt.Sprint(s.Values))
}
