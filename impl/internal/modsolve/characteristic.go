package modsolve

import (
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/modword"
)

// This file has polynomials modulo one prime. Their coefficients ascend, and the last is not zero.

// hessenberg reduces a square matrix to upper Hessenberg form, by elementary similarities.
func (s System) hessenberg(m *modword.Modulus, h [][]uint64) {
	multipliers := make([]uint64, len(h))
	for k := 1; k < len(h)-1; k++ {
		s.context.Poll()
		pivot := k + slices.IndexFunc(h[k:], func(row []uint64) bool { return row[k-1] != 0 })
		if pivot < k {
			continue
		}
		h[k], h[pivot] = h[pivot], h[k]
		for _, row := range h {
			row[k], row[pivot] = row[pivot], row[k]
		}
		inverse, _ := m.Inverse(h[k][k-1])
		for i := k + 1; i < len(h); i++ {
			multipliers[i] = m.Mul(h[i][k-1], inverse)
			addMultiple(m, h[i][k-1:], m.Sub(0, multipliers[i]), h[k][k-1:])
		}
		for _, row := range h {
			row[k] = m.Add(row[k], m.Dot(row[k+1:], multipliers[k+1:]))
		}
	}
}

// characteristic returns det(xI − H) for a Hessenberg matrix, by expanding each leading minor
// along its last column.
func (s System) characteristic(m *modword.Modulus, h [][]uint64) []uint64 {
	minors := [][]uint64{{1}}
	for k := range h {
		s.context.Poll()
		next, chain := append([]uint64{0}, minors[k]...), m.M-1
		for i := k; i >= 0 && chain != 0; i-- {
			if addMultiple(m, next[:i+1], m.Mul(chain, h[i][k]), minors[i]); i > 0 {
				chain = m.Mul(chain, h[i][i-1])
			}
		}
		minors = append(minors, next)
	}
	return minors[len(h)]
}

// pencilCharacteristic returns det(A − xB), and the Hessenberg form of (A − σB)⁻¹B. It is given the
// rows of [A B], and overwrites them. It returns nil if A − σB is singular.
func (s System) pencilCharacteristic(m *modword.Modulus, rows [][]uint64, sigma uint64) (f []uint64, h [][]uint64) {
	n, minusSigma := len(rows), m.Sub(0, sigma)
	for _, row := range rows {
		addMultiple(m, row[:n], minusSigma, row[n:])
	}
	det := s.triangulate(m, rows)
	if det == 0 {
		return nil, nil
	}
	h = make([][]uint64, n)
	for i := n - 1; i >= 0; i-- {
		s.context.Poll()
		h[i] = rows[i][n:]
		for k := i + 1; k < n; k++ {
			addMultiple(m, h[i], m.Sub(0, rows[i][k]), h[k])
		}
	}
	s.hessenberg(m, h)
	// det(A − xB) = det(A − σB)·det(I − (x − σ)H), and the last factor is the characteristic
	// polynomial reversed. Horner's rule expands it in x.
	for _, c := range s.characteristic(m, h) {
		next := append([]uint64{m.Mul(c, det)}, f...)
		addMultiple(m, next[:len(f)], minusSigma, f)
		f = next
	}
	return trimmed(f), h
}

// isDiagonalisable reports whether the product of H − λI, over its distinct values λ, takes the
// vector of the powers of seed to zero. For a random seed, that shows that H has no Jordan block.
func (s System) isDiagonalisable(m *modword.Modulus, h [][]uint64, seed uint64) bool {
	f := s.characteristic(m, h)
	radical, _ := divide(m, f, s.gcd(m, f, derivative(m, f)))
	sum, next, start := make([]uint64, len(h)), make([]uint64, len(h)), make([]uint64, len(h))
	for i := range start {
		start[i] = m.Pow(seed, uint64(i))
	}
	for _, c := range slices.Backward(radical) {
		s.context.Poll()
		for i, row := range h {
			next[i] = m.Add(m.Dot(row, sum), m.Mul(c, start[i]))
		}
		sum, next = next, sum
	}
	return len(trimmed(sum)) == 0
}

// squareFree returns monic polynomials with simple roots. Those of number k are the roots of f
// that occur k+1 times.
func (s System) squareFree(m *modword.Modulus, f []uint64) (factors [][]uint64) {
	repeated := s.gcd(m, f, derivative(m, f))
	radical, _ := divide(m, monic(m, f), repeated)
	for len(radical) > 1 {
		remaining := s.gcd(m, radical, repeated)
		factor, _ := divide(m, radical, remaining)
		repeated, _ = divide(m, repeated, remaining)
		factors, radical = append(factors, factor), remaining
	}
	return factors
}

// gcd returns the monic greatest common divisor. f is not zero.
func (s System) gcd(m *modword.Modulus, f, g []uint64) []uint64 {
	for len(g) > 0 {
		s.context.Poll()
		_, remainder := divide(m, f, g)
		f, g = g, remainder
	}
	return monic(m, f)
}

func divide(m *modword.Modulus, f, g []uint64) (quotient, remainder []uint64) {
	quotient, remainder = make([]uint64, max(len(f)-len(g)+1, 0)), slices.Clone(f)
	inverse, _ := m.Inverse(g[len(g)-1])
	for k := len(quotient) - 1; k >= 0; k-- {
		quotient[k] = m.Mul(remainder[k+len(g)-1], inverse)
		addMultiple(m, remainder[k:k+len(g)], m.Sub(0, quotient[k]), g)
	}
	return quotient, trimmed(remainder)
}

func derivative(m *modword.Modulus, f []uint64) []uint64 {
	slope := make([]uint64, len(f)-1)
	for k := range slope {
		slope[k] = m.Mul(uint64(k+1), f[k+1])
	}
	return slope
}

func monic(m *modword.Modulus, f []uint64) []uint64 {
	inverse, _ := m.Inverse(f[len(f)-1])
	return multiple(m, inverse, f)
}

func multiple(m *modword.Modulus, c uint64, f []uint64) []uint64 {
	product := make([]uint64, len(f))
	addMultiple(m, product, c, f)
	return product
}

// trimmed returns f without its leading zeros.
func trimmed(f []uint64) []uint64 {
	for len(f) > 0 && f[len(f)-1] == 0 {
		f = f[:len(f)-1]
	}
	return f
}
