// Package modsolve asks whether a determinant, or a component of a solution, has
// exactly a given value, by elimination modulo primes. The cost does not depend on the
// exponents, where exact elimination would need a bit for every unit of them.
//
// "Not equal" is a proof. "Equal" means congruent modulo every prime tried. Fixed
// primes could all be unlucky, and a matrix could be built to make them so.
// These are drawn from a hash of the system: the answer is reproducible, and
// enough are tried that a wrong one has probability below 2⁻¹²⁸.
package modsolve

import (
	"crypto/sha256"
	"fmt"
	"iter"
	"math"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/modword"
)

// A System is AX = B, in the sense of least squares if A is tall. Each of its
// Rows holds a row of A, of Unknowns finite entries, and then that row of B.
type System struct {
	Rows     [][]dyadic.Number
	Unknowns int
}

// New returns the system of a, which has at least one column, and b, which may be nil.
func New(a, b *core.Matrix) System {
	s := System{Rows: slices.Collect(slices.Chunk(a.Numbers(), a.Cols())), Unknowns: a.Cols()}
	if b != nil {
		sides := b.Numbers()
		for i := range s.Rows {
			s.Rows[i] = append(s.Rows[i], sides[i*b.Cols():][:b.Cols()]...)
		}
	}
	return s
}

// FullRank reports whether the columns of A are independent.
func (s System) FullRank() bool {
	primes, enough := s.primes()
	for m := range primes {
		if triangulate(&m, s.reduce(&m)) != 0 {
			return true
		}
		if enough--; enough == 0 {
			break
		}
	}
	return false
}

// A Guess is a value for one component of a solution. It is zero, or within a factor of two of
// the component, and no longer than 2^16 bits.
type Guess struct {
	Unknown int
	Value   dyadic.Number
	Wrong   bool
}

// Refute marks the wrong ones among the guesses for each column of X. A must have full rank.
func (s System) Refute(guesses [][]Guess) {
	n := s.Unknowns
	primes, enough := s.primes()
	x := make([]uint64, n)
	for m := range primes {
		rows := s.reduce(&m)
		if triangulate(&m, rows) == 0 {
			continue
		}
		standing := false
		for j, column := range guesses {
			for i := n - 1; i >= 0; i-- {
				x[i] = m.Sub(rows[i][n+j], m.Dot(x[i+1:], rows[i][i+1:]))
			}
			for k, g := range column {
				column[k].Wrong = g.Wrong || x[g.Unknown] != residue(&m, g.Value)
				standing = standing || !column[k].Wrong
			}
		}
		if enough--; enough == 0 || !standing {
			break
		}
	}
}

// HasDet reports whether a square A of full rank has the determinant guess, a multiple of 2^unit
// that is known to be less than 2^unit from it. The guess is as for [Guess].
func (s System) HasDet(guess dyadic.Number, unit int64) bool {
	// Every term of the determinant is a multiple of 2^low.
	low := int64(0)
	for _, row := range s.Rows {
		least := int64(math.MaxInt64)
		for _, x := range row {
			if x.Form == dyadic.Finite {
				least = min(least, x.Exp+int64(x.Mant.TrailingZeroBits()))
			}
		}
		low += least
	}
	if low >= unit {
		return true
	}
	primes, enough := s.primes()
	for m := range primes {
		if triangulate(&m, s.reduce(&m)) != residue(&m, guess) {
			return false
		}
		if enough--; enough == 0 {
			break
		}
	}
	return true
}

// primes yields uniform primes of 62 bits, and says how many to try.
func (s System) primes() (primes iter.Seq[modword.Modulus], enough int) {
	hash := sha256.New()
	low, high := int64(0), int64(0)
	for _, row := range s.Rows {
		for _, x := range row {
			if x = x.Trim(); x.Form == dyadic.Finite {
				fmt.Fprintf(hash, "%t %x %d", x.Neg, x.Mant.Bytes(), x.Exp)
				low, high = min(low, x.Exp), max(high, x.Top())
			}
			fmt.Fprint(hash, ",")
		}
	}
	// By Hadamard's inequality a minor of the normal equations, made an integer, has at
	// most minor bits. A guess is near a quotient of two, so the numerator of its error has at
	// most size bits, and fewer than size/61 factors among the more than 2⁵⁵ primes.
	minor := 2 * float64(s.Unknowns) * float64(high-low+64)
	size := 4*minor + 1<<17
	_, sizeBits := math.Frexp(size / 61)
	enough = 128/max(55-sizeBits, 1) + 1

	random := rand.NewChaCha8([32]byte(hash.Sum(nil)))
	return func(yield func(modword.Modulus) bool) {
		for {
			candidate := random.Uint64()>>3 | 1<<61 | 1
			if new(big.Int).SetUint64(candidate).ProbablyPrime(0) && !yield(modword.New(candidate)) {
				return
			}
		}
	}, enough
}

// reduce returns [A B] modulo m, or Aᵀ[A B] if A is tall.
func (s System) reduce(m *modword.Modulus) [][]uint64 {
	rows := make([][]uint64, s.Unknowns)
	for i := range rows {
		rows[i] = make([]uint64, len(s.Rows[0]))
	}
	reduced := make([]uint64, len(s.Rows[0]))
	for k, row := range s.Rows {
		for j, x := range row {
			reduced[j] = residue(m, x)
		}
		if len(s.Rows) == s.Unknowns {
			copy(rows[k], reduced)
			continue
		}
		for i := range rows {
			addMultiple(m, rows[i], reduced[i], reduced)
		}
	}
	return rows
}

func residue(m *modword.Modulus, x dyadic.Number) uint64 {
	if x.Form != dyadic.Finite {
		return 0
	}
	var r uint64
	for _, word := range slices.Backward(x.Mant.Bits()) {
		r = m.ReduceWide(r>>(64-bits.UintSize), r<<(bits.UintSize-1)<<1|uint64(word))
	}
	if x.Exp >= 0 {
		r = m.Mul(r, m.Pow(2, uint64(x.Exp)))
	} else {
		r = m.Mul(r, m.Pow((m.M+1)/2, uint64(-x.Exp)))
	}
	if x.Neg {
		return m.Sub(0, r)
	}
	return r
}

// triangulate returns the determinant of the square part of rows. Unless that is zero, it
// makes the part unit upper triangular.
func triangulate(m *modword.Modulus, rows [][]uint64) (det uint64) {
	det = 1
	for k := range rows {
		pivot := k
		for rows[pivot][k] == 0 {
			if pivot++; pivot == len(rows) {
				return 0
			}
		}
		if pivot != k {
			rows[k], rows[pivot], det = rows[pivot], rows[k], m.Sub(0, det)
		}
		top := rows[k][k:]
		det = m.Mul(det, top[0])
		inverse, _ := m.Inverse(top[0])
		for j, v := range top {
			top[j] = m.Mul(v, inverse)
		}
		for _, row := range rows[k+1:] {
			addMultiple(m, row[k:], m.Sub(0, row[k]), top)
		}
	}
	return det
}

// addMultiple adds c·x to z.
func addMultiple(m *modword.Modulus, z []uint64, c uint64, x []uint64) {
	if c == 0 {
		return
	}
	factor := m.Constant(c)
	for j, v := range x[:len(z)] {
		z[j] = m.Add(z[j], m.MulConstant(v, factor))
	}
}
