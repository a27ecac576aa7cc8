// Package rnsfp is multiple-precision floating-point arithmetic in the residue
// number system, for 2 to 16384 bits.
//
// A number is a binary exponent, the residues of an integer mantissa, and an
// interval that bounds the mantissa. Adding and multiplying take time linear in
// the precision, and rounding takes quadratic time. So the package pays where
// many operations share one rounding: [Float.Dot], [Matrix.Mul], [Matrix.Solve].
//
// It reads like math/big: the receiver takes the result, any argument may alias
// it, and the receiver's mode rounds. Vectors and matrices read like gonum's.
//
// # Guarantees
//
// With p the precision of the [Context]:
//
//  1. Scalar operations defer rounding. Add, Sub, Mul and FMA of p-bit operands
//     are exact when the result has at most 2p bits. An inexact result of any
//     operation keeps at least p+2 bits, rounded to odd.
//  2. So for p-bit operands, z.Round(z.Op(x, y)) equals MPFR's result in value,
//     sign of zero and accuracy, in every mode. Sum and Dot count as one
//     operation, whatever their length and exponent spread.
//  3. An operand that is not yet rounded may have more than p bits. An operation may
//     first change it by a relative amount below 2^(−p−1), though Set, Neg, Abs, Cmp and
//     Round use all its bits. So several deferred operations in a directed mode do not
//     give a rigorous bound, and a loop that waits for 1+eps to equal 1 never ends.
//     With [RoundEach], every sequence of operations gives MPFR's result.
//  4. Elements of a [Vector] or [Matrix] have p bits. Every element of an
//     element-wise result or a matrix product is the exact value rounded once.
//  5. So is every entry of a solution or an inverse, and a determinant, to the depth
//     that [Matrix.Solve] states. Otherwise the receiver is unchanged and an error says why.
//  6. The same calls give the same results on every kernel, thread count and
//     machine. An entry that Solve leaves undecided, and anything computed from an
//     unrounded operand, may change within its bound between releases, between bases,
//     or after encoding.
//  7. Signed zeros, infinities and NaN follow IEEE 754. A sum that is exactly zero
//     keeps its terms' common sign; otherwise it is +0, or −0 where the receiver
//     rounds down. An empty sum is +0.
//  8. Magnitudes lie in [2^(−2^30), 2^(2^30−1)), with no subnormals, as in MPFR by
//     default. An unrounded result may lie outside, and IsInf is then still false;
//     Round, or arithmetic on it, first overflows or underflows it. Products
//     inside FMA, Dot and [Matrix.Mul] never overflow.
//
// Reads are safe from many goroutines, and so are writes to distinct elements.
// [Context.Run] cancels long work, and turns a lack of memory into an error.
package rnsfp
