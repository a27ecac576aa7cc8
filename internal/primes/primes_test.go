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
