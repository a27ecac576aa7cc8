package linalg

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// operand returns a view of a that has a context even if a is the zero value.
func operand(a *rnsfp.Matrix) *core.Matrix { return (*core.Matrix)(a).Under(nil) }

// blockOf is operand as a block.
func blockOf(a *rnsfp.Matrix) *block.Matrix { return block.Real(operand(a)) }

// viewOf is blockOf for a matrix that takes its context from another operand.
func viewOf(a *rnsfp.Matrix) *block.Matrix { return block.Real((*core.Matrix)(a)) }

// matrixOf returns the matrix that a real block views, or nil for nil.
func matrixOf(m *block.Matrix) *rnsfp.Matrix {
	if m == nil {
		return nil
	}
	return (*rnsfp.Matrix)(m.Re())
}
