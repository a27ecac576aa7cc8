// Package balance scales the rows and columns of a square matrix by powers of
// two, to take out the part of its condition number that is due to units alone.
// It sees only the exponents of the entries.
package balance

import (
	"math"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// Zero is the exponent of a zero entry. It is below every other, and a few of
// them can be added without wrapping.
const Zero = dyadic.ZeroExponent

// A Scaling multiplies entry (i, j) by 2^(Row[i]+Col[j]).
type Scaling struct{ Row, Col []int64 }

// Equilibrate brings the largest exponent of every row, and then of every
// column, to 0. exps holds the n×n exponents row by row. It reports false for
// a row or a column of zeros.
func Equilibrate(exps []int64, n int) (Scaling, bool) {
	s := Scaling{make([]int64, n), slices.Repeat([]int64{-Zero}, n)}
	for i := range n {
		row := exps[i*n:][:n]
		s.Row[i] = -slices.Max(row)
		for j, e := range row {
			if e != Zero {
				s.Col[j] = min(s.Col[j], -e-s.Row[i])
			}
		}
	}
	return s, !slices.Contains(s.Row, -Zero) && !slices.Contains(s.Col, -Zero)
}

// A Matching is a scaling that leaves no exponent above 0, and 0 on a permuted diagonal.
type Matching struct {
	Scaling
	RowOf []int // the diagonal's row in each column
}

// Match adjusts an equilibration to a Matching (Olschowka and Neumaier, "A new
// pivoting strategy for Gaussian elimination", 1996). This undoes the bad
// scaling of sparse matrices, which equilibration often cannot. It reports
// false if every permuted diagonal has a zero entry, so that the matrix is
// singular.
//
// The scaling is the dual of an assignment problem, found by one shortest
// augmenting path for each row. poll is called before each, so that the work can be cancelled.
func Match(exps []int64, n int, start Scaling, poll func()) (Matching, bool) {
	const none, far = -1, math.MaxInt64
	s := Scaling{slices.Clone(start.Row), slices.Clone(start.Col)}
	rowOf := slices.Repeat([]int{none}, n) // the row matched to each column
	dist, previous, settled := make([]int64, n), make([]int, n), make([]bool, n)
	for root := range n {
		poll()
		for j := range n {
			dist[j], settled[j] = far, false
		}
		col, reach := none, int64(0)
		for row := root; row != none; row = rowOf[col] {
			nearest := none
			for j, e := range exps[row*n:][:n] {
				if settled[j] {
					continue
				}
				if d := reach - (e + s.Row[row] + s.Col[j]); e != Zero && d < dist[j] {
					dist[j], previous[j] = d, col
				}
				if nearest == none || dist[j] < dist[nearest] || dist[j] == dist[nearest] && rowOf[j] == none {
					nearest = j
				}
			}
			if col, reach = nearest, dist[nearest]; reach == far {
				return Matching{}, false
			}
			settled[col] = true
		}
		s.Row[root] += reach
		for j, row := range rowOf {
			if settled[j] && row != none {
				s.Row[row] += reach - dist[j]
				s.Col[j] -= reach - dist[j]
			}
		}
		for ; previous[col] != none; col = previous[col] {
			rowOf[col] = rowOf[previous[col]]
		}
		rowOf[col] = root
	}
	return Matching{s, rowOf}, true
}

// ForRightSide returns a scaling with m's diagonal that suits one right-hand side, whose exponents
// rhs are not all Zero. Unless terms cancel, every scaled unknown is then near 1. An unknown that
// the right-hand side does not reach is zero, and gets a column scale below all others.
//
// The size of an unknown is guessed as that of the largest product along a chain of entries that
// links it to the right-hand side. No exponent is positive, so Dijkstra's method finds that chain.
func (m Matching) ForRightSide(exps, rhs []int64) Scaling {
	n := len(rhs)
	size, settled := slices.Repeat([]int64{Zero}, n), make([]bool, n)
	for j, row := range m.RowOf {
		if rhs[row] != Zero {
			size[j] = rhs[row] + m.Row[row]
		}
	}
	smallest := int64(0)
	for range n {
		k := slices.Index(settled, false)
		for j := range n {
			if !settled[j] && size[j] > size[k] {
				k = j
			}
		}
		if size[k] == Zero {
			break
		}
		settled[k], smallest = true, size[k]
		for j, row := range m.RowOf {
			if e := exps[row*n+k]; e != Zero {
				size[j] = max(size[j], size[k]+e+m.Row[row]+m.Col[k])
			}
		}
	}
	s := Scaling{slices.Clone(m.Row), slices.Clone(m.Col)}
	unlinked := smallest - (slices.Max(m.Col) - slices.Min(m.Col))
	for j, row := range m.RowOf {
		s.Col[j] += max(size[j], unlinked)
		s.Row[row] -= max(size[j], unlinked)
	}
	return s
}

// Distance bounds, in bits, the ratio of the condition numbers that s and t
// give one matrix.
func Distance(s, t Scaling) int64 { return spread(s.Row, t.Row) + spread(s.Col, t.Col) }

func spread(x, y []int64) int64 {
	low, high := int64(math.MaxInt64), int64(math.MinInt64)
	for i := range x {
		low, high = min(low, x[i]-y[i]), max(high, x[i]-y[i])
	}
	return high - low
}
