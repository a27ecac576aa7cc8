package bounds

import (
	"math/bits"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// Zero is the bound of zero. It is below every other, and a few of them can be added without wrapping.
const Zero = dyadic.ZeroExponent

// A Matrix shows the exponents of its elements, a row at a time. The norms here read nothing
// else, so they also bound the exact values that the elements were rounded from.
type Matrix interface {
	Dims() (rows, cols int)
	// RowExponents sets each dst[j] to an e for which element (i, j) is below 2^e in
	// magnitude, or to Zero if the element is zero. dst has one entry for each column.
	RowExponents(dst []int64, i int)
}

// eachRow calls visit with the exponents of each row. They last until it returns.
func eachRow(m Matrix, visit func(i int, exponents []int64)) {
	rows, cols := m.Dims()
	exponents := make([]int64, cols)
	for i := range rows {
		m.RowExponents(exponents, i)
		visit(i, exponents)
	}
}

// ColumnMaxima returns the largest exponent in each column.
func ColumnMaxima(m Matrix) []int64 {
	_, cols := m.Dims()
	largest := slices.Repeat([]int64{Zero}, cols)
	eachRow(m, func(_ int, exponents []int64) {
		for j, e := range exponents {
			largest[j] = max(largest[j], e)
		}
	})
	return largest
}

// Largest returns the largest exponent in m, which is Zero if m is zero or empty.
func Largest(m Matrix) int64 {
	largest := int64(Zero)
	for _, e := range ColumnMaxima(m) {
		largest = max(largest, e)
	}
	return largest
}

// NormInf bounds the infinity norm of m, the largest sum of magnitudes in a row.
func NormInf(m Matrix) int64 {
	norm := int64(Zero)
	eachRow(m, func(_ int, exponents []int64) { norm = max(norm, sumOf(exponents).bound()) })
	return norm
}

// LowerNormInf is NormInf for the lower triangle of a square matrix. If unit is set, the
// diagonal is taken to hold ones.
func LowerNormInf(m Matrix, unit bool) int64 {
	norm := int64(Zero)
	eachRow(m, func(i int, exponents []int64) {
		if unit {
			exponents[i] = 1
		}
		norm = max(norm, sumOf(exponents[:i+1]).bound())
	})
	return norm
}

// UpperNormInf is NormInf for the upper triangle of a square matrix.
func UpperNormInf(m Matrix) int64 {
	norm := int64(Zero)
	eachRow(m, func(i int, exponents []int64) {
		norm = max(norm, sumOf(exponents[i+1:]).plus(exponents[i]).bound())
	})
	return norm
}

// A powerSum, count·2^unit, is an upper bound on a sum of fewer than 2^40 powers of two.
type powerSum struct {
	count uint64
	unit  int64
}

func sumOf(exponents []int64) powerSum {
	sum := powerSum{unit: Zero}
	for _, e := range exponents {
		sum = sum.plus(e)
	}
	return sum
}

// plus returns a bound on s + 2^exp. The largest term is 2^20 units, and whatever is less than
// a unit is rounded up to one.
func (s powerSum) plus(exp int64) powerSum {
	const largest = 20
	if up := exp - largest - s.unit; up > 0 {
		s.count, s.unit = s.count>>min(up, 64)+1, s.unit+up
	}
	s.count += 1 << max(exp-s.unit, 0)
	return s
}

// bound returns an e for which s < 2^e.
func (s powerSum) bound() int64 { return s.unit + int64(bits.Len64(s.count)) }

// Frobenius bounds the Frobenius norm of m, and so its 2-norm. It is Zero for a matrix of zeros.
func Frobenius(m Matrix) int64 {
	sum := squareSum{top: Zero}
	eachRow(m, func(_ int, exponents []int64) {
		row := squareSum{top: Zero}
		for _, e := range exponents {
			row = row.plus(squareSum{e, 1 << squareBits})
		}
		sum = sum.plus(row)
	})
	if sum.top == Zero {
		return Zero
	}
	return sum.top + int64(bits.Len64(sum.count-1)-squareBits+1)/2
}

// A squareSum, count·2^(2·top − squareBits), is an upper bound on a sum of squares of powers of
// two, the largest of which is 2^top.
type squareSum struct {
	top   int64
	count uint64
}

const squareBits = 24

// plus returns a bound on s + t.
func (s squareSum) plus(t squareSum) squareSum {
	if t.top > s.top {
		s, t = t, s
	}
	if t.count > 0 {
		s.count += (t.count-1)>>min(2*(s.top-t.top), 63) + 1 // rounded up
	}
	return s
}
