package matfun

import (
	"fmt"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
)

// confirmingBits is the least by which two precisions differ whose results are compared.
const confirmingBits = 32

// agreed returns a function of a, rounded to a's precision. compute returns it with about the given
// number of bits, of which lost are expected to be wrong, or returns nil if it breaks down.
//
// The number rises until two results in a row agree beyond the last bit that is wanted. The later
// one is taken, whose error should be smaller still by 2^confirmingBits. The difference of the two
// shows which of its entries are only rounding errors, and those become zeros.
func agreed(a *block.Matrix, result string, lost, most int64, compute func(bits int64) *block.Matrix) (*block.Matrix, error) {
	c, n := a.Context(), a.Order()
	first := c.Bits() + guardBits + 2*bounds.CeilLog2(n) + 16
	limit := min(first+2*bounds.Depth(c.Bits()), most)
	var last *block.Matrix
	for bits := first + lost; bits <= limit; {
		c.Report(fmt.Sprintf("iterating for %d bits", bits))
		x, step := compute(bits), bits-c.Bits()
		switch {
		case x == nil:
		case last == nil:
			step = 0
		default:
			difference := last.Converted(x.Context())
			difference.Sub(difference, x)
			noise, size := bounds.Largest(difference), bounds.Largest(x)
			if noise == bounds.Zero || noise <= tolerance(c.Bits(), n, size) {
				clearBelow(x, difference.Exponent)
				return rounded(x, c, fmt.Errorf("%w: the %s is outside the exponent range", linerr.ErrNotFinite, result))
			}
			if noise < size-8 { // the last result had some right bits, which show how many it lacked
				step = noise - tolerance(c.Bits(), n, size) - 2*confirmingBits
			}
		}
		last, bits = x, bits+max(step, confirmingBits)
	}
	return nil, fmt.Errorf("%w: its %s needs more than %d bits", linerr.ErrIllConditioned, result, limit)
}

// mostBits is the most that compute may be asked for, if it works at that precision itself.
const mostBits = core.MaxWorkingPrec - 2*confirmingBits
