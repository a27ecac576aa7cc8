package modsolve

import (
	"math"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/modword"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// HasDet reports whether one part of the determinant of a square matrix equals the guess: the real
// part for 0, and the imaginary one for 1. The matrix is A, or A + iB if the system has a B. The guess
// is as for [Guess], and is a multiple of 2^unit that is known to be less than 2^unit from the part.
func (s System) HasDet(part int, guess dyadic.Number, unit int64) bool {
	// Every term of the determinant is a multiple of 2^low. If that is a multiple of 2^unit, so is
	// the difference from the guess, which must then be zero.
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
		if s.det(&m)[part] != residue(&m, guess) {
			return false
		}
		if enough--; enough == 0 {
			break
		}
	}
	return true
}

// det returns the two parts of the determinant of A + iB, modulo m. For either root j of −1, the
// determinant of A + jB is re + j·im.
func (s System) det(m *modword.Modulus) (parts [2]uint64) {
	n, rows := s.Unknowns, s.reduce(m)
	if len(rows[0]) == n {
		return [2]uint64{s.triangulate(m, rows), 0}
	}
	j := rootOfMinusOne(m)
	with := func(root uint64) uint64 {
		sum := make([][]uint64, n)
		for i, row := range rows {
			sum[i] = append(memory.Make[uint64](n)[:0], row[:n]...)
			addMultiple(m, sum[i], root, row[n:])
		}
		return s.triangulate(m, sum)
	}
	plus, minus, half := with(j), with(m.M-j), (m.M+1)/2
	return [2]uint64{m.Mul(m.Add(plus, minus), half), m.Mul(m.Mul(m.Sub(minus, plus), half), j)} // since 1/j = −j
}
