package core

import (
	"errors"

	"github.com/rnsbench/rnsbench/internal/memory"
)

// ErrMemory means that the work does not fit in the memory that the process may have.
var ErrMemory = memory.ErrExhausted

// The values that misuse panics with.
var (
	// ErrContext means that operands differ in precision or moduli.
	ErrContext = errors.New("rnsfp: operands belong to different contexts")
	// ErrShape means that dimensions do not fit together, or are negative.
	ErrShape = errors.New("rnsfp: dimensions do not fit")
	// ErrIndex means that an index lies outside a vector or matrix.
	ErrIndex = errors.New("rnsfp: index out of range")
	// ErrMode means that a rounding mode is none of math/big's six.
	ErrMode = errors.New("rnsfp: unknown rounding mode")
)
