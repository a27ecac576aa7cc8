package factor

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/column"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// Floors for the exponent of a pivot.
const (
	// NoFloor refuses only a pivot of zero.
	NoFloor = dyadic.ZeroExponent + 1
	// AnyPivot lets LU accept a pivot of zero too, as LAPACK does. The rest of its column is
	// then zero already, and stays so in L.
	AnyPivot = dyadic.ZeroExponent
)

// Pivots is the permutation P of PA = LU.
type Pivots struct {
	Order []int // row i of PA is row Order[i] of A
	Odd   bool  // det P is −1
}

// LU overwrites a, of any shape, with its factors by partial pivoting: L below the diagonal,
// without its diagonal of ones, and U on and above it. It stops at the first pivot whose Exponent
// is below floor. done is the number of pivots before that, or min(rows, cols) on success.
func LU(a *block.Matrix, floor int64) (p Pivots, done int) {
	w := a.Context().Acquire()
	defer w.Release()
	e := elimination{a: a, floor: floor, updater: column.NewUpdater(w), Pivots: Pivots{Order: make([]int, a.Rows())}}
	for i := range e.Order {
		e.Order[i] = i
	}
	done = e.columns(0, min(a.Rows(), a.Cols()), a.Cols())
	return e.Pivots, done
}

// An elimination is LU in progress.
type elimination struct {
	Pivots
	a       *block.Matrix
	floor   int64
	updater *column.Updater
}

// columns eliminates columns [k0, k1) by Crout's method, and finishes the same rows of U as
// far as column end. The products of the columns before k0 have been subtracted already. It
// returns the column at which it stopped.
func (e *elimination) columns(k0, k1, end int) int {
	a, width := e.a, panelWidth(e.a, k1-k0)
	if k1-k0 <= leafWidth(a) {
		width = leafWidth(a)
	}
	for j0 := k0; j0 < k1; j0 += width {
		j1 := min(j0+width, k1)
		subtractProduct(a.Slice(j0, a.Rows(), j0, j1), a.Slice(j0, a.Rows(), k0, j0), a.Slice(k0, j0, j0, j1))
		var done int
		if width > leafWidth(a) {
			done = e.columns(j0, j1, j1)
		} else {
			done = e.leaf(j0, j1)
		}
		if done < j1 {
			return done
		}
		right := a.Slice(j0, j1, j1, end)
		subtractProduct(right, a.Slice(j0, j1, k0, j0), a.Slice(k0, j0, j1, end))
		substitute(e.updater, a.Slice(j0, j1, j0, j1), right, Unit, false)
	}
	return k1
}

// leaf eliminates columns [k0, k1) one at a time, and leaves the columns on their right alone. It
// returns the column at which it stopped.
func (e *elimination) leaf(k0, k1 int) int {
	a, m := e.a, e.a.Rows()
	t := a.T()
	for j := k0; j < k1; j++ {
		a.Context().Poll()
		e.updater.ShareUpdates(j, m, a.UpdateCost(j-k0), func(u *column.Updater, from, to int) {
			a.SubtractColumns(u, j, k0, j, t, from, to)
		})
		if best := a.PivotRow(e.updater, j); best != j {
			a.SwapRows(j, best)
			e.Order[j], e.Order[best], e.Odd = e.Order[best], e.Order[j], !e.Odd
		}
		if !a.IsFiniteAt(j, j) || a.Exponent(j, j) < e.floor {
			return j
		}
		if !a.IsZero(j, j) {
			e.updater.ShareUpdates(j+1, m, a.UpdateCost(0)/2, func(u *column.Updater, from, to int) {
				a.DivideColumn(u, j, a, j, from, to)
			})
		}
		t.SubtractColumns(e.updater, j, k0, j, a, j+1, k1) // row j of U
	}
	return k1
}

// Lower returns a copy of the lower triangle of a, with zeros above it.
func Lower(a *block.Matrix, d Diagonal) *block.Matrix {
	l := a.CloneLower()
	if d == Unit {
		l.SetUnitDiagonal()
	}
	return l
}

// Upper returns a copy of the upper triangle of a, with zeros below it.
func Upper(a *block.Matrix) *block.Matrix {
	u := a.Clone()
	u.T().ClearUpper()
	return u
}

// Unpack separates the factors that LU left in a. The factor that has a's shape takes over its storage.
func Unpack(a *block.Matrix) (l, u *block.Matrix) {
	m, n := a.Dims()
	if m <= n {
		l = Lower(a.Slice(0, m, 0, m), Unit)
		a.T().ClearUpper()
		return l, a
	}
	u = Upper(a.Slice(0, n, 0, n))
	a.ClearUpper()
	a.SetUnitDiagonal()
	return a, u
}
