// Package clinalg is package linalg for complex matrices. It has the same names, promises and
// errors, and runs the same code. Where linalg has a transpose, this package has the conjugate
// transpose, and so Hermitian in place of symmetric and unitary in place of orthogonal.
//
// [LU], [PLU], [Cholesky], [QR], [SolveLower] and [SolveUpper] are backward stable, and pay for no
// proof. Their errors are small beside the modulus of an element, and not beside each of its parts.
// For a solution with each part correctly rounded, see [rnsfp.CMatrix.Solve].
package clinalg
