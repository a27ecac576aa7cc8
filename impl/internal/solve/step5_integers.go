package solve

import (
	"math"
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/modsolve"
)

// This file is the last resort for what lies beyond the reach: elimination in integers, which
// decides everything. Its numbers grow with the order times the spread of the entries, so only a
// small system can afford it.

// maxIntegerCost limits an elimination to about a second. Its cost is taken as the number of its
// steps times w^1.5, where its longest integer has w words of 64 bits.
const maxIntegerCost = 1 << 27

// integerDet returns the parts of the exact determinant of a nonsingular matrix, or nil if that is too costly.
func integerDet(a *block.Matrix) []dyadic.Number {
	im := a.Context().NewMatrix(a.Rows(), 0)
	if a.Parts() > 1 {
		im = a.Part(1)
	}
	s := newIntegerSystem(a.Re(), im, a.Parts() > 1)
	if s == nil {
		return nil
	}
	var parts []*big.Int
	if a.Parts() == 1 {
		parts = append(parts, s.eliminate())
	} else {
		parts = s.complexDet()
	}
	det := make([]dyadic.Number, len(parts))
	for k, x := range parts {
		if x.Sign() != 0 {
			det[k] = dyadic.Number{Form: dyadic.Finite, Neg: x.Sign() < 0, Mant: x.Abs(x)}
			for i := range s.rows {
				det[k].Exp += s.rowExp[i] + s.colExp[i]
			}
		}
	}
	return det
}

// complexDet returns the two parts of the determinant of A + iB. Modulo t² + 1, t is a root of −1,
// so the determinant of A + tB is re + t·im. For a t that is over twice either part, that gives both.
func (s *integerSystem) complexDet() []*big.Int {
	n, one, shift := len(s.rows), big.NewInt(1), uint(s.minorBits+2)
	for i, row := range s.rows {
		for j, x := range row[:n] {
			x.Add(x, row[n+j].Lsh(row[n+j], shift))
		}
		s.rows[i] = row[:n]
	}
	// centred returns the remainder of least magnitude.
	centred := func(x, m *big.Int) *big.Int {
		half := new(big.Int).Rsh(m, 1)
		r := new(big.Int).Add(x, half)
		return r.Sub(r.Mod(r, m), half)
	}
	t := new(big.Int).Lsh(one, shift)
	both := centred(s.eliminate(), new(big.Int).Add(new(big.Int).Lsh(t, shift), one))
	re := centred(both, t)
	return []*big.Int{re, both.Rsh(both.Sub(both, re), shift)}
}

// An integerSystem is [A B] with entry (i, j) divided by 2^(rowExp[i] + colExp[j]). If A is tall,
// rowExp is zero and the rows are those of the normal equations.
type integerSystem struct {
	rows           [][]*big.Int
	rowExp, colExp []int64
	minorBits      int64 // bounds the length of a minor
	poll           func()
}

// newIntegerSystem returns nil if the elimination would cost too much. If imaginary is set, b is
// the imaginary part of a square matrix, and its columns are scaled as those of a are.
func newIntegerSystem(a, b *core.Matrix, imaginary bool) *integerSystem {
	m, n, width := a.Rows(), a.Cols(), a.Cols()+b.Cols()
	steps := float64(n) * float64(n) * float64(width)
	if m > n {
		steps += float64(m) * float64(width)
	}
	affordable := func(bits int64) bool {
		words := max(float64(bits)/64, 4) // shorter integers are no cheaper
		return steps*words*math.Sqrt(words) <= maxIntegerCost
	}
	if !affordable(0) {
		return nil
	}
	entries := modsolve.New(a, b).Rows
	s := &integerSystem{rowExp: make([]int64, m), colExp: lowestBits(entries), poll: a.Context().Poll}
	for j := 0; imaginary && j < n; j++ {
		low := min(s.colExp[j], s.colExp[n+j])
		s.colExp[j], s.colExp[n+j] = low, low
	}
	longest := int64(0)
	for i, row := range entries {
		low, top := int64(unbounded), int64(0)
		for j, x := range row {
			if x.Form == dyadic.Finite {
				low, top = min(low, x.Exp-s.colExp[j]), max(top, x.Top()-s.colExp[j])
			}
		}
		if m == n {
			s.rowExp[i] = low
		}
		length := top - s.rowExp[i] + bounds.CeilLog2(max(m, width)) // of the sum of the row's magnitudes
		s.minorBits, longest = s.minorBits+length, max(longest, length)
	}
	if m > n {
		s.minorBits = 2 * int64(n) * longest
	}
	if !affordable(s.minorBits) || imaginary && !affordable(int64(n)*s.minorBits) {
		return nil
	}
	s.rows = make([][]*big.Int, m)
	for i, row := range entries {
		for j, x := range row {
			s.rows[i] = append(s.rows[i], inUnits(x, s.rowExp[i]+s.colExp[j]))
		}
	}
	if m > n {
		s.rows = normalEquations(s.rows, n, s.poll)
	}
	return s
}

// lowestBits trims the entries, and returns the exponent of the lowest bit that is set in each column.
func lowestBits(entries [][]dyadic.Number) []int64 {
	lowest := slices.Repeat([]int64{unbounded}, len(entries[0]))
	for _, row := range entries {
		for j, x := range row {
			if row[j] = x.Trim(); x.Form == dyadic.Finite {
				lowest[j] = min(lowest[j], row[j].Exp)
			}
		}
	}
	return lowest
}

// normalEquations returns Aᵀ[A B], where A has n columns.
func normalEquations(rows [][]*big.Int, n int, poll func()) [][]*big.Int {
	normal, term := make([][]*big.Int, n), new(big.Int)
	for i := range normal {
		for j := range rows[0] {
			poll()
			sum := new(big.Int)
			for _, row := range rows {
				sum.Add(sum, term.Mul(row[i], row[j]))
			}
			normal[i] = append(normal[i], sum)
		}
	}
	return normal
}

// eliminate returns the determinant of the nonsingular system, and replaces B by that times the
// solution. Every division is exact (Bareiss, "Sylvester's identity and multistep
// integer-preserving Gaussian elimination", 1968).
func (s *integerSystem) eliminate() *big.Int {
	rows, previous, term := s.rows, big.NewInt(1), new(big.Int)
	for k := range rows {
		if i := k + slices.IndexFunc(rows[k:], func(row []*big.Int) bool { return row[k].Sign() != 0 }); i > k {
			rows[k], rows[i] = rows[i], rows[k]
			for _, x := range rows[i] { // so that the exchange keeps the determinant
				x.Neg(x)
			}
		}
		pivot := rows[k]
		for i, row := range rows {
			s.poll()
			for j := k + 1; j < len(row) && i != k; j++ {
				x := row[j]
				x.Quo(x.Sub(x.Mul(x, pivot[k]), term.Mul(row[k], pivot[j])), previous)
			}
		}
		previous = pivot[k]
	}
	return previous
}

// oddQuotient returns x/y rounded to odd, at no fewer than the given bits.
func oddQuotient(x, y *big.Int, bits uint) dyadic.Number {
	if x.Sign() == 0 {
		return dyadic.Number{}
	}
	shift := max(int(bits)+y.BitLen()-x.BitLen(), 0)
	q, rest := new(big.Int).QuoRem(new(big.Int).Lsh(x, uint(shift)), y, new(big.Int))
	if q.Abs(q); rest.Sign() != 0 {
		q.SetBit(q, 0, 1)
	}
	return dyadic.Number{Form: dyadic.Finite, Neg: x.Sign() != y.Sign(), Mant: q, Exp: -int64(shift)}
}
