package residue

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"sync"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// A primeList is the largest primes in a descending progression, found as they are needed.
type primeList struct {
	mutex      sync.Mutex
	next, step uint64 // the next candidate, and the distance between candidates
	found      []uint64
}

var (
	compactPrimes = primeList{next: kernel.CompactLimit - 3, step: 4}
	fullPrimes    = primeList{next: 1<<kernel.Radix - 1, step: 2}
)

// first returns the count largest primes, largest first.
func (p *primeList) first(count int) []uint64 {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	var n big.Int
	for ; len(p.found) < count; p.next -= p.step {
		if n.SetUint64(p.next).ProbablyPrime(0) { // exact below 2^64
			p.found = append(p.found, p.next)
		}
	}
	return slices.Clip(p.found[:count])
}

// Primes returns the count largest primes below [kernel.CompactLimit] that are 1 modulo 4, largest
// first. The caller must not change them. Each has a square root of −1: see [Gaussian]. Primes up to 2^50
// would be 1.4% fewer, but cost AVX2 more than that.
func Primes(count int) []uint64 { return compactPrimes.first(count) }

// FullPrimes is Primes for all the primes below 2^50.
func FullPrimes(count int) []uint64 { return fullPrimes.first(count) }

// PrimesFor returns how many of [Primes], in whole groups, have a capacity of
// at least bits. Each prime exceeds 2^49.3219.
func PrimesFor(bits int) int {
	const scale, perPrime = 10_000, 493_219
	return kernel.RoundUp(int(int64(bits+2)*scale/perPrime)+1, kernel.Group)
}

// StandardCapacity is what a basis for prec-bit arithmetic holds: the product of two
// numbers of prec+2 bits, and headroom, so that a long sum of products is seldom scaled.
func StandardCapacity(prec uint) int {
	const headroom = 64
	return 2*(int(prec)+2) + headroom
}

// BuildStandard returns the basis of the first count [Primes].
func BuildStandard(count int, level kernel.Level, poll func()) *Basis {
	const step = 256 // primes that take some milliseconds to find
	for n := step; n < count; n += step {
		Primes(n)
		poll()
	}
	return Build(Primes(count), level, poll)
}

// Standard returns the [Primes] for prec-bit arithmetic.
func Standard(prec uint) []uint64 { return Primes(PrimesFor(StandardCapacity(prec))) }

// Check returns the product of moduli that [New] can take, or else an error that
// names the first that it cannot.
func Check(moduli []uint64) (*big.Int, error) {
	if len(moduli) == 0 {
		return nil, errors.New("no moduli")
	}
	if len(moduli) > kernel.MaxModuli {
		return nil, fmt.Errorf("%d moduli are more than the limit of %d", len(moduli), kernel.MaxModuli)
	}
	product := big.NewInt(1)
	var m, common big.Int
	for i, modulus := range moduli {
		switch {
		case modulus%2 == 0:
			return nil, fmt.Errorf("modulus %d is even", modulus)
		case modulus == 1:
			return nil, errors.New("modulus 1 is below 3")
		case modulus >= 1<<kernel.Radix:
			return nil, fmt.Errorf("modulus %d is not below 2^%d", modulus, kernel.Radix)
		}
		m.SetUint64(modulus)
		shares := func(x *big.Int) bool { return common.GCD(nil, nil, x, &m).BitLen() > 1 }
		if shares(product) {
			j := slices.IndexFunc(moduli[:i], func(other uint64) bool { return shares(new(big.Int).SetUint64(other)) })
			return nil, fmt.Errorf("moduli %d and %d are not coprime: they share the factor %v", moduli[j], modulus, &common)
		}
		product.Mul(product, &m)
	}
	return product, nil
}
