package modsolve

import (
	"math/bits"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/modword"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// reduce returns [A B] modulo m, or Aᵀ[A B] if A is tall.
func (s System) reduce(m *modword.Modulus) [][]uint64 {
	rows := make([][]uint64, s.Unknowns)
	for i := range rows {
		rows[i] = memory.Make[uint64](len(s.Rows[0]))
	}
	reduced := make([]uint64, len(s.Rows[0]))
	for k, row := range s.Rows {
		s.context.Poll()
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
func (s System) triangulate(m *modword.Modulus, rows [][]uint64) (det uint64) {
	det = 1
	for k := range rows {
		s.context.Poll()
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
