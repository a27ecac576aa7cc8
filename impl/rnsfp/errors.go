package rnsfp

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
)

// The values that misuse panics with.
var (
	// ErrContext means that operands differ in precision or moduli.
	ErrContext = core.ErrContext
	// ErrShape means that dimensions do not fit together, or are negative.
	ErrShape = core.ErrShape
	// ErrIndex means that an index lies outside a vector or matrix.
	ErrIndex = core.ErrIndex
	// ErrMode means that a rounding mode is none of math/big's six.
	ErrMode = core.ErrMode
)

// ErrMemory reports work that does not fit in the machine's memory, or under the limit of
// a cgroup or of ulimit. A method that returns an error returns one that wraps it. Any other
// panics with such an error, which [Context.Run] recovers.
var ErrMemory = core.ErrMemory

// The ways in which a linear system can fail. Test for them with [errors.Is].
var (
	// ErrSingular reports a matrix whose columns are linearly dependent.
	ErrSingular = linerr.ErrSingular
	// ErrIllConditioned reports a matrix of full rank whose solution could not
	// be proved accurate within the limit on the working precision.
	ErrIllConditioned = linerr.ErrIllConditioned
	// ErrNotFinite reports an infinity or a NaN among the operands, or a
	// solution outside the exponent range.
	ErrNotFinite = linerr.ErrNotFinite
	// ErrNotPositiveDefinite reports that a matrix has no Cholesky factor.
	ErrNotPositiveDefinite = linerr.ErrNotPositiveDefinite
)

// checkMode returns a mode that is one of math/big's six. Package core also takes rounding to odd.
func checkMode(mode big.RoundingMode) big.RoundingMode {
	if mode > big.ToPositiveInf {
		panic(ErrMode)
	}
	return mode
}
