package rnsfp

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/solve"
)

func (m *CMatrix) block() *block.Matrix { return block.Of((*core.CMatrix)(m)) }

// solveComplexInto is solveInto for a complex receiver.
func solveComplexInto(m *CMatrix, solver func(x *block.Matrix) (int, error)) (undecided int, err error) {
	x := m.block()
	if undecided, err = solver(x); err == nil && m.Context() == nil {
		*m = CMatrix(*x.CMatrix())
	}
	return undecided, err
}

// Solve is [Matrix.Solve] for complex matrices. The real and the imaginary part of each entry are
// each those of the exact solution, rounded once in m's mode. A tall a gives the least-squares
// solution. The depth is counted from the largest part in a column.
func (m *CMatrix) Solve(a, b *CMatrix) error { return errorOf(m.SolveReport(a, b)) }

// SolveReport is [CMatrix.Solve], and also counts the real and imaginary parts that it left
// undecided. If there are none, every part is correctly rounded.
func (m *CMatrix) SolveReport(a, b *CMatrix) (undecided int, err error) {
	return solveComplexInto(m, func(x *block.Matrix) (int, error) { return solve.System(x, a.block(), b.block()) })
}

// SolveVec is [CMatrix.Solve] for one right-hand side.
func (v *CVector) SolveVec(a *CMatrix, b *CVector) error { return errorOf(v.SolveVecReport(a, b)) }

// SolveVecReport is [CVector.SolveVec], and also counts the parts that it left undecided.
func (v *CVector) SolveVecReport(a *CMatrix, b *CVector) (undecided int, err error) {
	side := block.Complex(b.Real().column(), b.Imag().column())
	return solveComplexInto((*CMatrix)(v), func(x *block.Matrix) (int, error) { return solve.System(x, a.block(), side) })
}

// Inverse sets m to the inverse of the square matrix a. It is [CMatrix.Solve] with the identity for b.
func (m *CMatrix) Inverse(a *CMatrix) error { return errorOf(m.InverseReport(a)) }

// InverseReport is [CMatrix.Inverse], and also counts the parts that it left undecided.
func (m *CMatrix) InverseReport(a *CMatrix) (undecided int, err error) {
	return solveComplexInto(m, func(x *block.Matrix) (int, error) { return solve.Inverse(x, a.block()) })
}

// Det is [Float.Det] for a complex matrix. Each part of z is that of the exact determinant, rounded
// once in that part's mode. A part that is exactly zero is +0, as the imaginary part is for a
// Hermitian matrix. The depth of the search is counted from the determinant's modulus.
func (z *Complex) Det(a *CMatrix) error { return errorOf(z.DetReport(a)) }

// DetReport is [Complex.Det], and also reports whether it left the rounding of a part undecided.
func (z *Complex) DetReport(a *CMatrix) (undecided bool, err error) {
	return solve.Det(a.block(), z.Real().core(), z.Imag().core())
}
