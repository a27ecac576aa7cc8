// Package bounds holds what the proofs of rnsfp are written in: bounds on norms, the depth to
// which results are promised, and the test that an approximation decides a rounding.
//
// A bound is an exponent: e stands for 2^e. So bounds multiply by adding, never overflow, and
// are the same on every machine.
package bounds

import "math/bits"

// CeilLog2 returns the least e ≥ 0 for which n ≤ 2^e.
func CeilLog2(n int) int64 { return int64(bits.Len(uint(max(n, 1) - 1))) }

// Depth returns how many bits a value may lie below the largest of its column or spectrum, and
// still be promised to prec bits. No finite effort can tell every tiny value from zero, so the
// search has to end somewhere.
func Depth(prec int64) int64 { return 4*prec + 8192 }

// Witnessed reports whether the leading count bits of a word are neither all zeros nor all ones.
// count is from 1 to 64.
//
// This is how an approximation decides a rounding. Its witness bits are those just below a cut,
// and its error must be less than one unit of the last of them. If they are mixed, the error can
// neither carry nor borrow across the cut. So the exact value has the same bits above the cut, and
// some bit below it is set.
func Witnessed(word uint64, count int) bool { return uint64(int64(word)>>(64-count)+1) > 1 }
