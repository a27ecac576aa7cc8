package primes

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestFrom(t *testing.T) {
	assert.Equal(t, []uint64{2, 3, 5}, From(0, 3))
	assert.Equal(t, []uint64{103, 107}, From(103, 2))
	assert.Equal(t, []uint64{1<<64 - 59}, From(math.MaxUint64-70, 2))

	// The 2014 paper's shape of basis is the 32 largest primes below 2¹⁵.
	assert.Equal(t, []uint64{32749, 32771}, From(32429, 33)[31:])
}

func TestDescending(t *testing.T) {
	assert.Equal(t, []uint64{97, 89, 73, 41, 17}, First(Descending(97, 8), 9))
	assert.Equal(t, []uint64{5, 3, 2}, First(Descending(6, 1), 9))
	assert.Empty(t, First(Descending(0, 2), 1))
}

func TestLike(t *testing.T) {
	assert.Equal(t, []uint64{73, 17, 113, 137}, Like([]uint64{41, 97, 89}, 4))
	assert.Equal(t, []uint64{13, 11, 7, 17}, Like([]uint64{15, 16}, 4))
}

func TestDescribe(t *testing.T) {
	assert.Equal(t, "2 × 8 bits", Describe([]uint64{251, 241}))
	assert.Equal(t, "1 × 9 + 2 × 8 bits", Describe([]uint64{251, 257, 241}))
	assert.Equal(t, "4 × 2 to 9 bits", Describe([]uint64{3, 257, 5, 11}))
}
