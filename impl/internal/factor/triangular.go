package factor

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/column"
)

// A Diagonal says what lies on the diagonal of a triangular matrix.
type Diagonal bool

const (
	// Stored means the elements that are there, none of which may be zero.
	Stored Diagonal = false
	// Unit means ones, whatever is there.
	Unit Diagonal = true
)

// SolveLower overwrites b with L⁻¹b, where L is the lower triangle of l. The two have the same
// context, and no element in common. To solve with Lᴴ, pass l.H() to SolveUpper. For bL⁻¹, pass it
// l.T() and b.T().
func SolveLower(l, b *block.Matrix, d Diagonal) { solve(l, b, d, false) }

// SolveUpper is SolveLower for the upper triangle of u.
func SolveUpper(u, b *block.Matrix, d Diagonal) { solve(u, b, d, true) }

func solve(t, b *block.Matrix, d Diagonal, upper bool) {
	w := b.Context().Acquire()
	defer w.Release()
	substitute(column.NewUpdater(w), t, b, d, upper)
}

// substitute overwrites b with the solution for a triangle of t: by forward substitution with the
// lower one, or by back substitution with the upper one.
func substitute(u *column.Updater, t, b *block.Matrix, d Diagonal, upper bool) {
	n, cols := b.Dims()
	if cols == 0 {
		return
	}
	if n <= leafRows(b) {
		u.ShareUpdates(0, cols, float64(n)*b.UpdateCost(n/2), func(u *column.Updater, from, to int) {
			substituteLeaf(u, t, b.Slice(0, n, from, to).T(), d, upper)
		})
		return
	}
	width := panelWidth(b, n)
	if cols <= 2 {
		width = maxPanelWidth
	}
	for known := 0; known < n; known += width {
		i0, i1, k0, k1 := known, min(known+width, n), 0, known
		if upper {
			i0, i1, k0, k1 = n-i1, n-i0, n-k1, n
		}
		rows := b.Slice(i0, i1, 0, cols)
		subtractProduct(rows, t.Slice(i0, i1, k0, k1), b.Slice(k0, k1, 0, cols))
		substitute(u, t.Slice(i0, i1, i0, i1), rows, d, upper)
	}
}

// leafRows returns the most rows that substitute solves without a matrix product. For one or two
// right-hand sides, a product is no faster unless it is large enough for several threads. For
// many, even a small product is faster.
func leafRows(b *block.Matrix) int {
	switch cols := b.Cols(); {
	case cols <= 2:
		return 2 * maxPanelWidth
	case cols < 32:
		return leafWidth(b)
	}
	return minPanelWidth(b)
}

// substituteLeaf is substitute one unknown at a time. The right-hand sides are the rows of x.
func substituteLeaf(u *column.Updater, t, x *block.Matrix, d Diagonal, upper bool) {
	sides, n := x.Dims()
	for known := range n {
		j, k0, k1 := known, 0, known
		if upper {
			j, k0, k1 = n-1-known, n-known, n
		}
		x.Context().Poll()
		if x.SubtractColumns(u, j, k0, k1, t, 0, sides); d == Stored {
			x.DivideColumn(u, j, t, j, 0, sides)
		}
	}
}

// InvertLower returns the inverse X of the lower triangle L of l, in a third of the work of
// solving for a full matrix. Each column is a backward stable solution, so LX − I is small,
// although XL − I need not be.
func InvertLower(l *block.Matrix, d Diagonal) *block.Matrix {
	n := l.Order()
	x, width := l.Identity(l.Context(), n), panelWidth(l, n)
	for j0 := 0; j0 < n; j0 += width {
		SolveLower(l.Slice(j0, n, j0, n), x.Slice(j0, n, j0, min(j0+width, n)), d)
	}
	x.ClearUpper() // turn any −0 above the diagonal into +0
	return x
}
