// Package gemm multiplies matrices on residues, and rounds each exact entry once, in the
// receiver's mode. Operands may overlap the receiver.
//
// # Integer entries
//
// A line is a row of a or a column of b. Each line is written as integers times one power of two.
// An entry of the product is then an exact sum of products of integers, which is computed modulo each
// prime separately. It takes as many primes as the widest row and column need together: a part of the
// context's basis, or a longer basis. So short mantissas are cheap.
//
// A plan says how to compute the entries of some rows and columns, and a schedule is plans that cover all
// the entries. Cost estimates (cost.go) choose the schedule (plan.go). They look at a few entries first, to see
// how much these cancel (probe.go). A wrong guess costs only time. A plan takes one of three routes:
//
//   - Dot products, for the smallest matrices, and for lines that are too wide or hold an infinity or NaN.
//   - The thin product, for few columns or a small order (thin.go). It scales b once, and reads a where it lies.
//   - The blocked product (blocked.go). It packs both factors into panels, one for each modulus, so
//     that the micro-kernel has a column in each lane.
//
// Where a and b are views of one matrix and its transpose, and any addend is symmetric, one triangle is
// computed and copied to the other (symmetric.go).
//
// # Rounding
//
// All lines are shifted to one width, so the entries have nearly one length, and a [residue.Rounder] rounds
// them without converting them (round.go). An entry that it declines, such as one that loses more than
// 49 bits by cancellation, is converted whole.
//
// The addend c of c ± a·b never makes the basis longer. One near the products in size is added on the residues.
// One far below them counts as an error in the entry. One far above them seldom changes its length, so the
// entry is rounded at the addend's last bit (update.go). Any other is added in binary.
//
// # Graded matrices
//
// In a graded matrix, such as a Gaussian kernel, a line may span thousands of bits, but only the terms within
// about p bits of an entry's largest can affect it. The entries are then divided into rectangles, called
// patches, and the plan of each keeps only the leading bits of its lines (graded.go, patch.go). Lemma P bounds
// the error. An entry is rounded only if that bound decides the rounding, and is otherwise computed by
// a dot product. So the result is still the exact one, rounded.
//
// # Complex matrices
//
// A complex product takes the same routes, and costs two real ones (complex.go, scheme.go). Of aᴴa, one triangle is computed.
package gemm
