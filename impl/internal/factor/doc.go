// Package factor holds the plain factorisations and triangular solves, for real and complex
// matrices alike. They work in place, on any view, at the precision p of its context, and prove
// nothing about the matrix at hand. A matrix that is written must round to nearest.
//
// Operands must be finite. A result that leaves the exponent range becomes an infinity or a
// NaN, which the caller has to look for.
//
// # Error bounds
//
// The products that an entry loses are subtracted in at most four exact sums, and each sum is
// rounded once; panels.go shows what that number depends on. A division then errs by less than
// 3/2·2^-p, or the square of a root by 2·2^-p. That makes ε = 6·2^-p for real matrices.
//
// Rounding each part of a complex sum to nearest moves it by at most 2^-p of its modulus, just as
// for a real one. But a complex division errs by up to 7/2·2^-p, which makes ε = 8·2^-p.
//
// So to first order in 2^-p, for matrices of any size and barring underflow:
//
//	|PA − LU| ≤ ε|L||U|    |A − LLᴴ| ≤ ε|L||Lᴴ|    |B − TX| ≤ ε|T||X|
//
// The proof in package solve rests on bounds of this form. So no small term may be dropped, and
// no diagonal block may be replaced by its inverse.
//
// [FixedCholesky] adds an error that is bounded only in norm.
//
// Where one sum ends and the next begins depends only on the shapes, so the results are the same
// on every kernel and for any number of threads.
package factor
