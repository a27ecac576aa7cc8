package core

import (
	"math"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

//go:generate go run -C ../kernel/_asm . -out ../../core/quick_amd64.s

// A deferred Mul, Add or Sub of short numbers is so little work that Go's calls and register spills would
// double its time. So on amd64 one assembly function does the usual case, both head and residues. In any
// other case it writes nothing, and jumps to mulSlow, addSlow or subSlow. Those can also do the usual
// case, and give the same bits.

// A quickPath is what that assembly reads of a context, in as few words as will do.
type quickPath struct {
	// The assembly subtracts the last three words of a product's head from productLimits, in one vector
	// operation. No difference is negative if the upper bound is below 1, the exponent is not far
	// from 0, the size fits the capacity, and both factors are ordinary.
	productLimits [4]uint64
	// signedBytes is the size of a number's residues on AVX2, minus that on AVX-512, and 0 if
	// there is no quick path.
	signedBytes int
	table       *float64 // the moduli, then their reciprocals
	// Two terms that span fewer than sumLimit bits have a sum that fits the capacity, even after its
	// bounds are widened.
	sumLimit int64
}

func (c *Context) newQuickPath() quickPath {
	q := quickPath{
		productLimits: [4]uint64{1: math.Float64bits(below(1)), 2: 1 << 25, 3: uint64(ordinary)<<32 | uint64(c.capacity)},
		table:         c.basis.Data(),
		sumLimit:      int64(c.capacity) - 1,
	}
	if !c.roundEach {
		switch bytes := 8 * c.basis.Channels(); c.Level() {
		case kernel.AVX2:
			q.signedBytes = bytes
		case kernel.AVX512:
			q.signedBytes = -bytes
		default: // the level has no such assembly
		}
	}
	return q
}
