// Package spectrum finds the eigenvalues of any matrix or pencil, and the roots of a polynomial,
// and proves them. The entry points are [Eigen], [Definite] and [Roots].
//
// # The method
//
// A pencil is split into its diagonal blocks, and scaled by powers of two (pencil.go). Then there
// are two routes.
//
// The first diagonalises it (diagonalise.go), in matrix products. It starts in float64 (schur.go),
// and improves the vectors X and the values D by Newton's method. Values that Newton's method cannot
// tell apart form a cluster. A cluster's block is shifted to its centre, scaled up, and diagonalised
// in float64 again, which gains up to 53 bits. So the same step works its way into close values,
// down graded ones, and through the ill-conditioned vectors of a matrix that is far from normal.
// A repeated value with all its vectors stays a cluster, and its disc shrinks all the same. A real
// problem with no cluster leaves out one of each conjugate pair (fold.go).
//
// The second route takes a matrix with a Jordan block, and any on which the first grows more costly.
// Package modsolve gives the exact characteristic polynomial, in factors with simple roots, and
// Aberth's iteration finds those (roots.go). So a Jordan block of order k does not need k times the
// precision. The vectors then come from inverse iteration (vectors.go).
//
// Both routes end with discs that hold the values (discs.go), and nothing before that is trusted.
// The vectors are checked by their residuals.
//
// # The proofs
//
// A bound is an exponent, as in package bounds, and p is the precision of the result.
//
// Lemma 1 (Bauer and Fike, "Norms and exclusion theorems", 1960). Let W = B·X and R = A·X − W·D, and
// let some Y have ‖I − Y·W‖ ≤ 1/2. Then the pencil has the values of D + W⁻¹R, and they lie in the
// discs of radius 2‖Y‖·‖R‖ about the entries of D.
//
// Lemma 2 (Smith, "Error bounds for zeros of a polynomial based upon Gerschgorin's theorems", 1970).
// Let f have degree n and the leading coefficient a. For any distinct points zᵢ, its roots lie in the
// discs of radius n·|f(zᵢ)|/|a·∏(zᵢ − zⱼ)| about them. These hold Gershgorin's discs of a matrix whose
// characteristic polynomial is f.
//
// Lemma 3. In both lemmas, a connected union of k discs holds exactly k values. That is because the
// values move continuously from the centres as the perturbation grows from zero.
//
// Lemma 4. The values of a real problem are symmetric about the real axis. If the mirror image of a
// disc meets only one disc, that one holds the conjugates of its values. So a disc that meets only its own
// mirror image, and holds one distinct value, holds a real one.
//
// Lemma 5 (Weyl; Ostrowski, "A quantitative formulation of Sylvester's law of inertia", 1959). Let A and B
// be Hermitian, and ‖Z·B·Zᴴ − I‖ ≤ η < 1. Then B is positive definite, and each value of the pencil is
// that of Z·A·Zᴴ over a number within η of 1. An error in Z·A·Zᴴ moves a value by no more than its norm.
//
// No disc can show that a value is exactly zero, infinite or repeated. Those counts come from the
// polynomial modulo random primes, and are wrong with a probability below 2⁻¹²⁸. They are asked for
// only where the discs leave them open.
package spectrum
