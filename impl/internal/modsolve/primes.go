package modsolve

import (
	"crypto/sha256"
	"fmt"
	"iter"
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/modword"
)

// A prime is unlucky if it divides an integer that is not zero, and so gives a wrong "equal". Any
// fixed primes could all be unlucky, and a matrix could be built to make them so. These are drawn
// from a hash of the system instead, which keeps the answers reproducible.

// primeCountBits is such that there are more than 2^primeCountBits primes to draw from.
const primeCountBits = 54

// primes yields uniformly random primes between 2⁶¹ and 2⁶², each 1 modulo 4 so that −1 has a square root. The probability that the first enough
// of them are all unlucky is below 2⁻¹²⁸.
func (s System) primes() (primes iter.Seq[modword.Modulus], enough int) {
	hash := sha256.New()
	low, high := int64(0), int64(0)
	for _, row := range s.Rows {
		s.context.Poll()
		for _, x := range row {
			if x = x.Trim(); x.Form == dyadic.Finite {
				fmt.Fprintf(hash, "%t %x %d", x.Neg, x.Mant.Bytes(), x.Exp)
				low, high = min(low, x.Exp), max(high, x.Top())
			}
			fmt.Fprint(hash, ",")
		}
	}
	// By Hadamard's inequality a minor of the normal equations, scaled to an integer, has at most
	// minor bits. A guess is near a quotient of two minors, so the numerator of its error has at most
	// size bits. Fewer than size/61 of the primes divide that.
	minor := 2 * float64(s.Unknowns) * float64(high-low+64)
	size := 4*minor + 1<<17
	_, unluckyBits := math.Frexp(size / 61)
	enough = 128/max(primeCountBits-unluckyBits, 1) + 1

	random := rand.NewChaCha8([32]byte(hash.Sum(nil)))
	return func(yield func(modword.Modulus) bool) {
		for _, m := range s.unlucky {
			if !yield(modword.New(m)) {
				return
			}
		}
		for {
			candidate := random.Uint64()>>5<<2 | 1<<61 | 1
			if new(big.Int).SetUint64(candidate).ProbablyPrime(0) && !yield(modword.New(candidate)) {
				return
			}
		}
	}, enough
}

// rootOfMinusOne returns a square root of −1 modulo a prime that is 1 modulo 4.
func rootOfMinusOne(m *modword.Modulus) uint64 {
	root, _ := m.RootOfMinusOne(m.M)
	return root
}
