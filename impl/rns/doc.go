// Package rns provides integers in the residue number system, and the
// published methods for the operations that residues make hard: comparison,
// sign, overflow, scaling and base extension.
//
// A [Basis] holds pairwise coprime moduli p₁..pₙ with product P. An [Int] is an
// X in [0, P), stored as xᵢ = X mod pᵢ. With Pᵢ = P/pᵢ, wᵢ = Pᵢ⁻¹ mod pᵢ and
// the coefficients cᵢ = xᵢ·wᵢ mod pᵢ,
//
//	X = Σ cᵢ·Pᵢ − k·P, with the rank k = ⌊Σ cᵢ/pᵢ⌋, and X/P = Σ cᵢ/pᵢ − k.
//
// Rounding that sum down and up gives an [Interval] around X/P in O(n) steps:
// the interval-positional characteristic (Isupov, 2013). For a random X it nearly
// always decides a comparison, a sign or the rank k. Where it is too wide for that, an
// exact fallback converts X to mixed-radix digits, in O(n²) steps. An [Evaluator] tries
// the interval first, and counts how often it needs the fallback.
//
// Scaling follows Isupov, Knyazkov and Kuvaev (2018): see [Factor] for a word,
// [Shifter] for a power of two and [Batch] for many numbers at once. Their
// constructors return an error, which names the modulus, for a basis that the
// method cannot use. Once k is known, the first formula also gives the residues of X
// for further moduli: see [Extension]. A [Conversion] is one of the changes of basis that
// homomorphic encryption uses, for one number or for the coefficients of a polynomial.
//
// The destination comes first and may be any of the operands. Arithmetic
// trusts its operands to be reduced residues of the right length; test outside
// data with [Basis.Check].
package rns
