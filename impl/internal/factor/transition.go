package factor

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// This file lasts until package eigen has moved to blocks.

type either interface{ *core.Matrix | *block.Matrix }

func in[M either](m M) *block.Matrix {
	if m, ok := any(m).(*core.Matrix); ok {
		return block.Real(m)
	}
	return any(m).(*block.Matrix)
}

func out[M either](m *block.Matrix) M {
	if m, ok := any(m).(M); ok {
		return m
	}
	return any(m.Re()).(M)
}

// SolveLower is solveLower.
func SolveLower[M either](l, b M, d Diagonal) { solveLower(in(l), in(b), d) }

// SolveUpper is solveUpper.
func SolveUpper[M either](l, b M, d Diagonal) { solveUpper(in(l), in(b), d) }

// Cholesky is choleskyOf.
func Cholesky[M either](a M, floor int64) int { return choleskyOf(in(a), floor) }

// QR is qr.
func QR[M either](a M) (q, r M) {
	x, y := qr(in(a))
	return out[M](x), out[M](y)
}
