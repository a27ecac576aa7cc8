package factor

import (
	"github.com/rnsbench/rnsbench/impl/internal/core"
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
// without its ones, and U on and above it. It stops at the first pivot whose Exponent is
// below floor, and returns the number of pivots before that: min(rows, cols) on success.
func LU(a *core.Matrix, floor int64) (p Pivots, done int) {
	w := a.Context().Acquire()
	defer w.Release()
	e := elimination{a: a, floor: floor, updater: w.NewUpdater(), Pivots: Pivots{Order: make([]int, a.Rows())}}
	for i := range e.Order {
		e.Order[i] = i
	}
	done = e.columns(0, min(a.Rows(), a.Cols()), a.Cols())
	return e.Pivots, done
}

// An elimination is LU in progress.
type elimination struct {
	Pivots
	a       *core.Matrix
	floor   int64
	updater *core.Updater
}

// columns eliminates columns [k0, k1) by Crout's method, and finishes the same rows of U as
// far as column end. The terms before k0 have been subtracted. It returns the column at
// which it stopped.
func (e *elimination) columns(k0, k1, end int) int {
	a, width := e.a, panelWidth(k1-k0)
	if k1-k0 <= leafWidth {
		width = leafWidth
	}
	for j0 := k0; j0 < k1; j0 += width {
		j1 := min(j0+width, k1)
		subtractProduct(a.Slice(j0, a.Rows(), j0, j1), a.Slice(j0, a.Rows(), k0, j0), a.Slice(k0, j0, j0, j1))
		var done int
		if width > leafWidth {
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

// leaf is columns for a panel that is not cut further, and for nothing to its right.
func (e *elimination) leaf(k0, k1 int) int {
	a, m := e.a, e.a.Rows()
	t, cost := a.T(), a.Context().UpdateCost
	for j := k0; j < k1; j++ {
		e.updater.ShareUpdates(j, m, cost(j-k0), func(u *core.Updater, from, to int) {
			subtractColumns(u, a, j, k0, j, t, from, to)
		})
		if best := a.PivotRow(j); best != j {
			a.Row(j).Swap(a.Row(best))
			e.Order[j], e.Order[best], e.Odd = e.Order[best], e.Order[j], !e.Odd
		}
		pivot := a.Cell(j, j)
		if !pivot.IsRegular() && !pivot.IsZero() || a.Exponent(j, j) < e.floor {
			return j
		}
		if pivot.IsRegular() {
			e.updater.ShareUpdates(j+1, m, cost(0)/2, func(u *core.Updater, from, to int) {
				u.Divide(a.ColRun(j), pivot, from, to)
			})
		}
		subtractColumns(e.updater, t, j, k0, j, a, j+1, k1)
	}
	return k1
}
