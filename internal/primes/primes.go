// Package primes lists consecutive primes, from which bases are made.
package primes

import (
	"math"
	"math/big"
)

// From returns the first count primes that are at least from, or fewer if
// there are not so many below 2⁶⁴.
func From(from uint64, count int) []uint64 {
	var list []uint64
	var candidate big.Int
	for n := from; len(list) < count && n < math.MaxUint64; n++ {
		if candidate.SetUint64(n).ProbablyPrime(0) { // exact below 2⁶⁴
			list = append(list, n)
		}
	}
	return list
}
