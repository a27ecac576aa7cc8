package rnsfp

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/solve"
)

// Solve sets m to the solution of a·m = b or, where a has more rows than
// columns, to the m that minimises each column of a·m − b in the 2-norm. It
// panics with [ErrShape] if a has more columns than rows.
//
// Each entry of m is that of the exact solution for the stored a and b, rounded once
// in m's mode. An exact zero is +0. Otherwise m is unchanged, and the error is
// [ErrSingular], [ErrIllConditioned] or [ErrNotFinite]. A rank-deficient a always
// fails, even if the system is consistent. One whose condition number after scaling is
// below 2^(p-32) succeeds, and so do most that are far worse.
//
// The search for a rounding has a depth. An entry more than 4p+8192 bits below its
// column's largest may be left undecided, and so may one that differs from a number of
// p+1 bits only 5p+8256 bits below that largest. It is then within 2^(2-p) of the exact
// value, relative to that largest, and +0 if it is too small to be told from zero.
// [Matrix.SolveReport] says whether that happened. A small system is then solved in
// integers instead, which leaves nothing undecided.
//
// If the work is cancelled through [Context.Run], or does not fit in memory, the error says so,
// and m may have been changed.
//
// To solve with one matrix many times, use [LU] or [Cholesky].
func (m *Matrix) Solve(a, b *Matrix) error { return errorOf(m.SolveReport(a, b)) }

// SolveReport is [Matrix.Solve], and also counts the entries that it left undecided.
// If there are none, every entry is correctly rounded.
func (m *Matrix) SolveReport(a, b *Matrix) (undecided int, err error) {
	return solveInto(m.core(), func(x *block.Matrix) (int, error) { return solve.System(x, a.block(), b.block()) })
}

func (m *Matrix) block() *block.Matrix { return block.Real(m.core()) }

// solveInto calls a solver with a view of m. If m is the zero value, it takes the storage that the view received.
func solveInto(m *core.Matrix, solver func(x *block.Matrix) (int, error)) (undecided int, err error) {
	x := block.Real(m)
	if undecided, err = solver(x); err == nil && m.Context() == nil {
		*m = *x.Re()
	}
	return undecided, err
}

// errorOf returns the error of a call that also reports what it left undecided.
func errorOf[R int | bool](_ R, err error) error { return err }

// SolveVec is [Matrix.Solve] for one right-hand side.
func (v *Vector) SolveVec(a *Matrix, b *Vector) error { return errorOf(v.SolveVecReport(a, b)) }

// SolveVecReport is [Vector.SolveVec], and also counts the entries that it left undecided.
func (v *Vector) SolveVecReport(a *Matrix, b *Vector) (undecided int, err error) {
	return solveInto(v.matrix(), func(x *block.Matrix) (int, error) { return solve.System(x, a.block(), block.Real(b.column())) })
}

// Inverse sets m to the inverse of the square matrix a. It is [Matrix.Solve] with the
// identity for b.
func (m *Matrix) Inverse(a *Matrix) error { return errorOf(m.InverseReport(a)) }

// InverseReport is [Matrix.Inverse], and also counts the entries that it left undecided.
func (m *Matrix) InverseReport(a *Matrix) (undecided int, err error) {
	return solveInto(m.core(), func(x *block.Matrix) (int, error) { return solve.Inverse(x, a.block()) })
}

// Det sets z to the exact determinant of the square matrix a, rounded once in z's mode.
// That of a singular matrix is +0. It overflows and underflows as other results do. On
// [ErrNotFinite] or [ErrIllConditioned], z is unchanged.
//
// A determinant that differs from a number of p+1 bits, but by less than a relative
// 2^-(5p+8256), may be left undecided: z is then that number rounded, which may be wrong
// in its last bit. [Float.DetReport] says whether that happened. Acc is never Exact for
// such a result, but its direction may be wrong.
func (z *Float) Det(a *Matrix) error { return errorOf(z.DetReport(a)) }

// DetReport is [Float.Det], and also reports whether it left the rounding undecided.
// If not, z is correctly rounded and its Acc is right.
func (z *Float) DetReport(a *Matrix) (undecided bool, err error) {
	return solve.Det(a.block(), z.core())
}
