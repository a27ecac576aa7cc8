package rnsfp

import "github.com/rnsbench/rnsbench/impl/internal/kernel"

//go:generate go run -C ../internal/kernel/_asm . -out ../../../rnsfp/quick_amd64.s

// A deferred Mul, Add or Sub of short numbers is so little work that Go's calls
// and spills would double it. On amd64 the usual case is one assembly function,
// head and residues together. For any other it jumps, with nothing written, to
// mulGeneric, addGeneric or subGeneric, which give the same bits in every case.

// A quickPath is what that assembly reads of a context.
type quickPath struct {
	level  kernel.Level // Generic if there is no quick path
	bytes  int          // in a number's residues
	m, inv *float64

	// productBias, added to the last two words of two heads, leaves their top bits
	// clear if both are ordinary, the product fits, and |exp| < 2^25.
	productBias [2]int64
	// sumLimit exceeds the span of two terms whose sum, with its bounds widened,
	// fits the capacity.
	sumLimit int64
}

func (c *Context) newQuickPath() quickPath {
	q := quickPath{
		bytes:       8 * c.basis.Lanes(),
		productBias: [2]int64{1 << 25, 1<<31 - 1 - int64(c.capacity) - 2*int64(ordinary)<<32},
		sumLimit:    int64(c.capacity) - 1,
	}
	if q.m, q.inv = c.basis.Tables(); !c.roundEach {
		q.level = c.level()
	}
	return q
}
