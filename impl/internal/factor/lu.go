package factor

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/column"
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
	if k1-k0 <= 3*leafWidth(a)/4 { // too few columns to repay a product
		width = leafWidth(a)
	}
	late := end // the rows of the panel before have yet to be finished from this column on
	for j0 := k0; j0 < k1; j0 += width {
		j1 := min(j0+width, k1)
		subtractProduct(a.Slice(j0, a.Rows(), j0, j1), a.Slice(j0, a.Rows(), k0, j0), a.Slice(k0, j0, j0, j1))
		var done int
		if late < end {
			done = e.panelBesideRows(k0, j0, j1, width, end)
		} else {
			done = e.panel(j0, j1, width)
		}
		if done < j1 {
			return done
		}
		// The next panel needs only its own columns of these rows. The others can wait, if they
		// are enough to repay another product.
		if late = min(j1+width, k1); late == j1 || end-late < minShared {
			late = end
		}
		e.shareRows(k0, j0, j1, j1, late)
	}
	return k1
}

// minShared is the fewest columns of U that are split into a job of their own.
const minShared = 64

// panel eliminates columns [j0, j1), one of the panels of the given width, and leaves the columns
// on their right alone. It returns the column at which it stopped.
func (e *elimination) panel(j0, j1, width int) int {
	if width > leafWidth(e.a) {
		return e.columns(j0, j1, j1)
	}
	return e.leaf(j0, j1)
}

// panelBesideRows is panel, and also finishes the rows of the panel before, on the right of this
// one. A column is too little work to share, so the other threads take those rows meanwhile. The
// two jobs touch different rows: those from j0 on, and those before.
func (e *elimination) panelBesideRows(k0, j0, j1, width, end int) (done int) {
	e.sideBySide(width*(end-j1),
		func() { done = e.panel(j0, j1, width) },
		func(u *column.Updater) { e.finishRows(u, k0, j0-width, j0, j1, end) })
	return done
}

// shareRows is finishRows for rows that the next panel waits for. A small square is too little for
// its product and its leaves to share one by one, so each half of its columns is a job.
func (e *elimination) shareRows(k0, i0, i1, from, to int) {
	if min(i1-i0, to-from) < minShared || to-from > maxPanelWidth {
		e.finishRows(e.updater, k0, i0, i1, from, to)
		return
	}
	middle := from + (to-from)/2
	e.sideBySide((i1-i0)*(to-from),
		func() { e.finishRows(e.updater, k0, i0, i1, from, middle) },
		func(u *column.Updater) { e.finishRows(u, k0, i0, i1, middle, to) })
}

// sideBySide runs two jobs on so many entries, in parallel if that pays. The first may use the
// elimination's updater. The jobs are the same on one thread, and so are their results.
func (e *elimination) sideBySide(entries int, first func(), second func(u *column.Updater)) {
	c := e.a.Context()
	core.Share(c.WorkersFor(float64(entries)*e.a.UpdateCost(e.a.TermsPerRounding())), 2, func(_, job int) {
		if job == 0 {
			first()
			return
		}
		w := c.Acquire()
		defer w.Release()
		second(column.NewUpdater(w))
	})
}

// finishRows computes rows [i0, i1) of U in columns [from, to). The products of the columns before
// k0 have been subtracted already.
func (e *elimination) finishRows(u *column.Updater, k0, i0, i1, from, to int) {
	if a := e.a; from < to {
		rows := a.Slice(i0, i1, from, to)
		subtractProduct(rows, a.Slice(i0, i1, k0, i0), a.Slice(k0, i0, from, to))
		substitute(u, a.Slice(i0, i1, i0, i1), rows, Unit, false)
	}
}

// leaf is panel, a column at a time.
func (e *elimination) leaf(k0, k1 int) int {
	a, m := e.a, e.a.Rows()
	t, shared := a.T(), e.updater.PaysToShare(k0, m, a.UpdateCost(k1-k0))
	for k := range k1 - k0 {
		j := k0 + k // a closure would move a loop's own variable to the heap
		a.Context().Poll()
		if shared {
			e.updater.ShareUpdates(j, m, a.UpdateCost(j-k0), func(u *column.Updater, from, to int) {
				a.SubtractColumns(u, j, k0, j, a.T(), from, to)
			})
		} else {
			a.SubtractColumns(e.updater, j, k0, j, t, j, m)
		}
		if best := a.PivotRow(e.updater, j); best != j {
			a.SwapRows(j, best)
			e.Order[j], e.Order[best], e.Odd = e.Order[best], e.Order[j], !e.Odd
		}
		if !a.IsFiniteAt(j, j) || a.Exponent(j, j) < e.floor {
			return j
		}
		switch {
		case a.IsZero(j, j):
		case shared:
			e.updater.ShareUpdates(j+1, m, a.UpdateCost(0)/2, func(u *column.Updater, from, to int) {
				a.DivideColumn(u, j, a, j, from, to)
			})
		default:
			a.DivideColumn(e.updater, j, a, j, j+1, m)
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
