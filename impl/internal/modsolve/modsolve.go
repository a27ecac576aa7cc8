// Package modsolve answers exact questions about a matrix by elimination modulo primes: its rank,
// and whether its determinant or a component of a solution has a given value. It also counts
// and factors the roots of a characteristic polynomial (polynomial.go). The cost of an answer does not
// depend on the exponents, whereas elimination in integers needs a bit for each unit of their spread.
//
// The answer "not equal" is a proof. "Equal" means congruent modulo every prime tried, and
// primes.go shows why that is wrong with a probability below 2⁻¹²⁸.
package modsolve

import (
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// A System is AX = B, in the sense of least squares if A is tall. Each of its
// Rows holds a row of A, of Unknowns finite entries, and then that row of B.
type System struct {
	Rows     [][]dyadic.Number
	Unknowns int

	context *core.Context // that can cancel the work, or nil
	unlucky []uint64      // primes that a test has drawn in place of the first random ones
}

// New returns the system of a, which has at least one column, and b, which may be nil.
func New(a, b *core.Matrix) System {
	s := System{Rows: make([][]dyadic.Number, a.Rows()), Unknowns: a.Cols(), context: a.Context()}
	for i := range s.Rows {
		s.append(i, a)
		if b != nil {
			s.append(i, b)
		}
	}
	return s
}

// append adds row i of m to that of the system.
func (s System) append(i int, m *core.Matrix) {
	const numberBytes = 80 // without the mantissa
	s.context.Poll()
	memory.Reserve(int64(m.Cols()) * (numberBytes + s.context.Bits()/8))
	s.Rows[i] = append(s.Rows[i], m.Slice(i, i+1, 0, m.Cols()).Numbers()...)
}

// FullRank reports whether the columns of A are independent.
func (s System) FullRank() bool { return s.Rank() == s.Unknowns }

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
		if s.triangulate(&m, rows) == 0 {
			continue // the prime divides the determinant, and does not count
		}
		standing := false
		for j, column := range guesses {
			s.context.Poll()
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
