// Package linalg decomposes matrices of package rnsfp.
//
// [LU], [PLU], [Cholesky], [QR], [SolveLower] and [SolveUpper] are backward stable, as LAPACK's
// routines are, and pay for no proof: they suit an iteration that corrects its own errors,
// such as an interior-point method. For a correctly rounded solution, see [rnsfp.Matrix.Solve].
//
// [EigenSym] and [SVD] prove every value to its last digits, however small it is. [Rank], [Cond] and
// [SolveLeastNorm] are built on them. [Eigen], [GeneralizedEigen] and [Roots] do the same for any square
// matrix, pencil or polynomial.
//
// Every result is a new value in the operand's context, computed in rounding to nearest
// whatever the operand's mode. It is the same on every kernel, thread count and machine.
// Operands are left unchanged, and may be views.
//
// A loop can reuse its storage: a [PLU] keeps that of its factors, and the calls that end in To write
// to a destination. That has the result's shape and the operands' context, and may overlap an
// operand. Its mode is not used. After an error its elements are unspecified.
//
// An error wraps one of rnsfp's and names the place, counting from 0. An infinity or NaN
// in an element that is read, or a result outside the exponent range, gives
// [rnsfp.ErrNotFinite]. Shapes that do not fit panic with an error that gives them and wraps
// [rnsfp.ErrShape].
//
// To cancel a call, make it within [rnsfp.Context.Run], on an operand of the context that Run
// provides. It then returns the error of the cancellation, and [rnsfp.ErrMemory] if it cannot fit.
package linalg
