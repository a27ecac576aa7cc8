package memory

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
)

// try returns a new array, or the error with which Make refused it.
func try(bytes int) (array []byte, err error) {
	defer func() { err, _ = recover().(error) }()
	return Make[byte](bytes), nil
}

func TestMoreThanTheMachineHasIsRefused(t *testing.T) {
	if math.MaxInt == math.MaxInt32 {
		t.Skip("no array is sure to be too large")
	}
	require.Positive(t, Available())
	_, err := try(math.MaxInt >> 16)
	require.ErrorIs(t, err, ErrExhausted)
	require.ErrorContains(t, err, "the work needs 140737489 MB more")
	require.Panics(t, func() { Make[[64]byte](math.MaxInt) }, "the size overflows")
	before := Reserved()
	array, err := try(1000)
	require.NoError(t, err)
	require.Len(t, array, 1000)
	require.Equal(t, before+1000, Reserved())
}

func TestACgroupsLimitCountsWhatIsHeldButNotGarbage(t *testing.T) {
	old := physicalLimit
	defer func() { physicalLimit = old }()
	Release()
	limit := old() - measure().physical + spare + 150<<20
	physicalLimit = func() int64 { return limit }
	for range 4 {
		first, err := try(100 << 20)
		require.NoError(t, err)
		_, err = try(100 << 20)
		require.ErrorIs(t, err, ErrExhausted)
		first[0]++
	}
}
