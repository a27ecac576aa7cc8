package modsolve

import (
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/modword"
)

// RankOf returns the rank of a finite matrix, real or complex. See [System.Rank].
func RankOf(a *block.Matrix) int {
	if a.Rows() < a.Cols() {
		a = a.T()
	}
	if a.Cols() == 0 {
		return 0
	}
	return New(a.Embedded(), nil).Rank() / a.Parts()
}

// Rank returns the rank of A, which is not wide. The result is never too high, since no rank
// modulo a prime exceeds the true one. It is too low only if every prime tried is unlucky.
func (s System) Rank() (rank int) {
	primes, enough := s.primes()
	for m := range primes {
		rank = max(rank, s.echelon(&m, s.reduce(&m), s.Unknowns))
		if enough--; enough == 0 || rank == s.Unknowns {
			break
		}
	}
	return rank
}

// echelon eliminates in the first columns of rows, and returns the number of pivots.
func (s System) echelon(m *modword.Modulus, rows [][]uint64, columns int) (pivots int) {
	for k := range columns {
		s.context.Poll()
		rest := rows[pivots:]
		i := slices.IndexFunc(rest, func(row []uint64) bool { return row[k] != 0 })
		if i < 0 {
			continue
		}
		rest[0], rest[i] = rest[i], rest[0]
		inverse, _ := m.Inverse(rest[0][k])
		for _, row := range rest[1:] {
			addMultiple(m, row[k:], m.Mul(m.Sub(0, row[k]), inverse), rest[0][k:])
		}
		pivots++
	}
	return pivots
}
