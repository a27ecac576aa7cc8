package clinalg

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// blockOf returns a view of a as a block, which has a context even if a is the zero value.
func blockOf(a *rnsfp.CMatrix) *block.Matrix { return block.Of((*core.CMatrix)(a)).Under(nil) }

// viewOf is blockOf for a matrix that takes its context from another operand.
func viewOf(a *rnsfp.CMatrix) *block.Matrix { return block.Of((*core.CMatrix)(a)) }

// matrixOf returns the matrix that a complex block views, or nil for nil.
func matrixOf(m *block.Matrix) *rnsfp.CMatrix {
	if m == nil {
		return nil
	}
	return (*rnsfp.CMatrix)(m.Plain().CMatrix())
}
