package solve

import (
	"math"
	"math/big"
	"slices"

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

// integerDet returns the exact determinant of a nonsingular matrix, if that is affordable.
func integerDet(a *core.Matrix) (det dyadic.Number, ok bool) {
	s := newIntegerSystem(a, a.Context().NewMatrix(a.Rows(), 0))
	if s == nil {
		return det, false
	}
	whole := s.eliminate()
	det = dyadic.Number{Form: dyadic.Finite, Neg: whole.Sign() < 0, Mant: whole.Abs(whole)}
	for i := range s.rows {
		det.Exp += s.rowExp[i] + s.colExp[i]
	}
	return det, true
}

// An integerSystem is [A B] with entry (i, j) divided by 2^(rowExp[i] + colExp[j]). If A is tall,
// rowExp is zero and the rows are those of the normal equations.
type integerSystem struct {
	rows           [][]*big.Int
	rowExp, colExp []int64
	poll           func()
}

// newIntegerSystem returns nil if the elimination would cost too much.
func newIntegerSystem(a, b *core.Matrix) *integerSystem {
	const minWords = 4 // shorter integers are no cheaper
	m, n, width := a.Rows(), a.Cols(), a.Cols()+b.Cols()
	steps := float64(n) * float64(n) * float64(width)
	if steps*minWords*math.Sqrt(minWords) > maxIntegerCost {
		return nil
	}
	entries := modsolve.New(a, b).Rows
	s := &integerSystem{rowExp: make([]int64, m), colExp: slices.Repeat([]int64{unbounded}, width), poll: a.Context().Poll}
	for _, row := range entries {
		for j, x := range row {
			if row[j] = x.Trim(); x.Form == dyadic.Finite {
				s.colExp[j] = min(s.colExp[j], row[j].Exp)
			}
		}
	}
	lengths := make([]float64, m) // in words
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
		lengths[i] = float64(top-s.rowExp[i]+bounds.CeilLog2(m)) / 64
	}
	words := 0.0 // of the longest minor
	for _, length := range lengths {
		words += length
	}
	if m > n {
		words, steps = 2*float64(n)*slices.Max(lengths), steps+float64(m)*float64(width)
	}
	if words = max(words, minWords); steps*words*math.Sqrt(words) > maxIntegerCost {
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
