// Package eigen finds the eigenvalues and vectors of a Hermitian matrix, and proves them. A real
// symmetric matrix is the case with no imaginary parts. Singular values come from the eigenvalues
// of aᴴa. The entry points are in hermitian.go, singular.go and truncated.go.
//
// The solver (solver.go) works in these steps:
//
//  1. A start gives approximate pairs of a value and a vector. It runs in float64 if that tells all
//     the values apart (start_float64.go), and otherwise at a working precision (start_working.go).
//     Both reduce the matrix to a real tridiagonal one (tridiagonal.go).
//  2. The residual of the pairs bounds their errors (proof.go). Nothing else is trusted.
//  3. The goal says how small those bounds must be (goal.go). It follows from the least value, and
//     from the least component of each vector (components.go, tails.go).
//  4. Until the goal is met, Newton's method doubles the correct bits at each step (newton.go).
//     The step after a start in float64 stays in float64 (newton_float64.go). Where values cluster,
//     a step of another kind takes its place (clusters.go).
//
// Inside the package, the matrix A is scaled to a Frobenius norm of at most 1. Vectors are the rows
// of a matrix X, with X·A ≈ diag(d)·X, so the eigenvectors in columns are Xᴴ. A bound is an
// exponent, as in package bounds: an error e is one of at most 2^e. p is the precision of the result.
//
// These words have one meaning each:
//
//	residual  R = diag(d)·X − X·A
//	radius    ρ = ‖R‖/σ_min(X), within which the eigenvalues lie of d
//	defect    ‖XXᴴ − I‖, how far the rows are from orthonormal
//	gap       the distance between two neighbouring values
//	depth     how many bits below the largest value, or below 1 for a component, the promise reaches
package eigen
