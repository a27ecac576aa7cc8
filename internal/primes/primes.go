// Package primes lists the primes from which bases are made, and names a basis by their sizes.
package primes

import (
	"fmt"
	"iter"
	"maps"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strings"
)

// isPrime is exact below 2⁶⁴.
func isPrime(n uint64) bool { return new(big.Int).SetUint64(n).ProbablyPrime(0) }

// ascending yields the primes among first, first + step, and so on.
func ascending(first, step uint64) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for n := first; ; n += step {
			if isPrime(n) && !yield(n) || n > math.MaxUint64-step {
				return
			}
		}
	}
}

// Descending yields the primes up to most that are 1 modulo step, from the largest down.
func Descending(most, step uint64) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for n := (max(most, 1)-1)/step*step + 1; n > 1; n -= step {
			if isPrime(n) && !yield(n) {
				return
			}
		}
	}
}

// First returns the first count primes of a sequence, or all if it has fewer.
func First(primes iter.Seq[uint64], count int) (list []uint64) {
	for p := range primes {
		if len(list) == count {
			break
		}
		list = append(list, p)
	}
	return list
}

// From returns the first count primes that are at least from, or fewer if
// there are not so many below 2⁶⁴.
func From(from uint64, count int) []uint64 { return First(ascending(from, 1), count) }

// maxLikeStep is twice the largest degree of polynomial that is usual in homomorphic encryption.
const maxLikeStep = 1 << 18

// Like returns count primes that could be added to a basis. They are coprime to it, and as near
// as can be below its largest modulus, or else above. If its moduli are all 1 modulo a power of
// two, as a number-theoretic transform needs, then so are they.
func Like(basis []uint64, count int) []uint64 {
	step, most := uint64(maxLikeStep), slices.Max(basis)
	for _, m := range basis {
		step = min(step, (m-1)&-(m-1))
	}
	return First(func(yield func(uint64) bool) {
		for _, primes := range []iter.Seq[uint64]{Descending(most, step), ascending(most+step, step)} {
			for p := range primes {
				if !slices.ContainsFunc(basis, func(m uint64) bool { return m%p == 0 }) && !yield(p) {
					return
				}
			}
		}
	}, count)
}

// Describe names a basis by the sizes of its moduli, as papers do: "8 × 55 bits", or
// "1 × 60 + 7 × 40 bits", or with over three sizes "8 × 20 to 60 bits".
func Describe(basis []uint64) string {
	counts := map[int]int{}
	for _, m := range basis {
		counts[bits.Len64(m)]++
	}
	sizes := slices.Sorted(maps.Keys(counts))
	if len(sizes) > 3 {
		return fmt.Sprintf("%d × %d to %d bits", len(basis), sizes[0], sizes[len(sizes)-1])
	}
	var terms []string
	for _, size := range slices.Backward(sizes) {
		terms = append(terms, fmt.Sprintf("%d × %d", counts[size], size))
	}
	return strings.Join(terms, " + ") + " bits"
}
