// Package core is the number that package rnsfp presents: its representation, contexts, scalar
// arithmetic, the storage of vectors and matrices, and conversion. A method that rnsfp has too
// keeps the contract that is written there.
//
// The types of rnsfp are defined over these, so a pointer converts for free, as in
// (*core.Matrix)(a). For that reason Float, Context, Vector and Matrix have no exported
// field and embed no type with an exported method: either would become public.
//
// In the comments, p is the precision. A value is regular, as in MPFR, if it is finite and not zero.
//
// # The number
//
// A regular value is M·2^e. It is stored as the residues of the signed integer M, and a head, which has
// e, the sign, and an interval around |M| (head.go). There is no binary copy of M.
//
// The standard basis holds 2(p+2) bits and 64 more: 12 primes at 239 bits, 44 at 1024 and 168
// at 4096. The most bits that M may have is called the capacity, and keeps |M| below a quarter of
// the product of the moduli.
//
// The interval gives the sign, the length and most comparisons in constant time. Cancellation widens it.
// When it is wider than 2^−25 it is computed again from the residues, and if two tries do not find M,
// by an exact conversion. [Float.Validate] checks it against the residues.
//
// To round, the low bits of M are converted and taken off on the residues, as package residue
// describes. M is converted whole, and rounded in binary, only where its interval straddles a power of two,
// near the ends of the exponent range, and below 53 bits.
//
// # Why deferred results round correctly
//
// An operation on Floats does not round to p bits. A result that cannot be kept exactly is rounded to odd,
// at p+2 bits or more: its last bit is set if anything was dropped. It then lies strictly between the
// same two multiples of half a p-bit unit as the exact value, so it rounds the same way in every mode.
//
//   - Mul multiplies residue by residue. If the product would not fit, long operands are first rounded to odd at
//     p+2 or p+3 bits. That leaves a p-bit operand alone, and changes any other by less than 2^(−p−1) of itself.
//   - Add and FMA shift up the operand with the higher exponent. If the sum would not fit, both are cut to
//     a window of at least 2p+4 bits (add.go).
//   - Quo and Sqrt work in binary, and find out whether anything remains (quo.go).
//   - Cbrt finds wide digits from a remainder that stays on the residues (cbrt.go).
//   - Dot and Sum are exact until the end (sum.go, and package exactsum).
//
// Elements of vectors and matrices always have p bits. Their element-wise sums are in elementwise.go
// and package packet, and their products in package gemm.
//
// # For the packages above
//
// An algorithm finds here:
//
//   - contexts at any working precision: [Context.WithPrec], [Context.Working], [Matrix.In];
//   - the rounding of approximations with known errors: [Matrix.CopyDecided];
//   - an element's exponent and leading bits: [Matrix.Exponent], [Matrix.Leading];
//   - scaling of rows and columns by powers of two: [Matrix.Scaled];
//   - numbers in binary: [Matrix.Numbers], [Float.Number], [Float.SetUnrounded];
//   - all elements at once, with no allocation for each: [Matrix.Import], [Matrix.Export];
//   - exact sums of several signed runs of products: [Workspace.BeginSum];
//   - elements in place, for inner loops: [Cell], [Run];
//   - the rules for a receiver: [Matrix.Receive], [Matrix.Overlaps], [Matrix.ViaCopy];
//   - threads: [Context.ShareRange];
//   - cancellation: [Context.Poll], [Catch].
package core
