// Package kernel holds the inner loops of residue arithmetic, at several levels:
// generic Go, AVX2 with FMA, and AVX-512 with IFMA. All give the same results,
// though not always the same representative of a residue.
//
// Each kernel has three parts. An exported function documents it. A plain Go version beside
// that, its generic twin, is in every build, and is the place to read how it works. And a
// function in each dispatch file calls either the twin or the assembly that _asm generates.
// Only the dispatch files test for a particular level: see [Level].
//
// # Residues
//
// A residue modulo an odd m < 2^50 is a float64 holding an integer r with
// |r| < m, so r is zero exactly when it is congruent to zero. A channel is the place
// of one modulus. A number is a residue for each of [Moduli.Channels] channels, passed
// as a pointer to the first. A lane is always that of a vector register.
//
// Lemma R (reduction). Let v be an integer with |v| ≤ 2^50·m, and q the integer
// nearest to fl(fl(v)·fl(1/m)). Each of the three roundings errs by at most
// 2^-53 of its result, so |q − v/m| ≤ 1/2 + 3·2^50·2^-53, and v − q·m is a residue
// of size at most 7m/8. Kernels hold v as a float64 plus a small rest, so that one
// fused multiply-add takes q·m off without error.
//
// # Wide sums
//
// A wide sum is a sum of products that has not been reduced, kept as hi·2^50 + lo in two
// int64s. IFMA gives the two halves of a product directly. AVX2 gets them from two fused
// multiply-adds, arranged so that each result always has the same exponent. The bit patterns
// of such float64s can be added as integers. The levels may split one value differently
// between hi and lo.
//
// Lemma C (chains). A chain is a short sum of products that is kept in two float64s. The first
// starts at a large constant, so that each fused multiply-add rounds it to a multiple of 2^51.
// A second fused multiply-add finds that rounding error, and the other float64 sums these. Let there
// be at most 6 products, each of a factor of at most m/2 and one of at most 2^49, to
// one of which 7/8·2^50 may be added. The errors then add up exactly, and the sum is
// about 31/16·2^50·m at most. Its quotient by m, from two roundings, is off by less
// than 1/2 + 31/64, so one step reduces it.
//
// # Rounding
//
// To drop the low d bits of an integer M, the kernels take these steps:
//
//  1. Compute the CRT digits cᵢ = M·(P/mᵢ)⁻¹ mod mᵢ and the rank k, with M = Σ cᵢ·P/mᵢ − k·P. A
//     short M needs only the first few moduli, which are called a sub-basis.
//  2. Multiply the digits by a [Table], which gives the low bits of M as limbs of 50 bits.
//  3. Multiply the dropped limbs by a second table, which gives their residues.
//  4. Subtract those from M, multiply by 2^−d, and add the carry: 1 to round up, or else 0.
//
// [Scratch] does this for a batch of numbers, with one channel in each lane, and [Scaler.Shift] for a
// single short number. [PacketSum] does it for a packet of eight numbers, with one number in each lane.
//
// # Pairs
//
// A step is one term of a sum of products. Long sums take two steps with one multiplication, by
// Winograd's identity ("A New
// Algorithm for Inner Product", 1968), which in integers is exact:
//
//	a₀b₀ + a₁b₁ = (a₀ + b₁)(a₁ + b₀) − a₀a₁ − b₀b₁.
//
// Lemma B (bias). Let x and y be integers less than 53/64·2^50 from 309/64·2^50, and
// R = 3·2^51. Then xy − R lies in [2^104, 2^105), so h = fl(xy − R) is a multiple of
// 2^52 with a fixed exponent, and xy − h is an integer in [2^52, 2^53]. So the bit patterns of
// both can be added as integers, with no subtraction between the two fused multiply-adds. To use
// this, AVX2 adds a bias to the factors, which centres them on 309/64·2^50. A pair then takes
// six operations, which load the four vector pipes evenly; factors around zero take seven. Each
// term that the bias adds to the product depends only on the row or only on the column, and
// is subtracted together with a₀a₁ and b₀b₁.
package kernel

//go:generate go run -C _asm . -out ../kernel_amd64.s
