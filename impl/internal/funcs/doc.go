// Package funcs has the elementary functions of rnsfp, which documents their special cases.
// Each uses all the bits of its operands. It leaves its result exact or rounded to odd at p+2
// bits, so that Round then gives the correctly rounded value in every mode.
//
// A function first handles its special values, its exact results, and arguments so small or large
// that one term of a series decides (exact.go). For any other argument it gives setByZiv a way to
// compute an estimate: a value with a bound on its error, at any working precision (estimate.go).
// That raises the precision until the bound decides the rounding (ziv.go).
//
// Only four estimates are computed directly: exp, log, sine and angle. Each makes its argument
// small with the help of tables (table.go; Johansson, "Efficient implementation of elementary
// functions in the medium-precision range", 2015), and then sums a power series (series.go) in
// fixed-point arithmetic on residues (fixed.go). Every other function is a formula over these
// four, arranged so that nothing cancels.
//
// Errors are counted in units of u = 2^-bits, where bits is two less than the working precision.
// "Within 2u" is an absolute error for a fixed-point number, and a relative one for an estimate.
// The top of a number x is the exponent e with 2^(e−1) ≤ |x| < 2^e.
//
// A new function needs its formula, a row in TestEstimatesKeepTheirBounds, and a method of rnsfp.Float.
//
// The functions of arrays (array.go) evaluate the same four on packets of eight numbers (packet.go), with
// the error bounds of package ball. An element that they leave undecided goes to the scalar function.
package funcs
