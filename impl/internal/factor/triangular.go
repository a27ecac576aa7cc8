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
//
// Zeros at the top of a column stay zeros. They take no work if the columns on its right have as
// many, as those of the identity do.
func SolveLower(l, b *block.Matrix, d Diagonal) {
	const worthSplitting = 64 // columns, and rows of zeros in them
	n, cols := b.Dims()
	half, zeros := cols/2, 0
	for half >= worthSplitting && zeros < n && usedColumns(b, zeros, zeros+1, half) == half {
		zeros++
	}
	if zeros < worthSplitting {
		solve(l, b, d, false)
		return
	}
	SolveLower(l, b.Slice(0, n, 0, half), d)
	SolveLower(l.Slice(zeros, n, zeros, n), b.Slice(zeros, n, half, cols), d)
}

// usedColumns returns the column of b from which on rows [i0, i1) hold only zeros, or least if that
// is more. It turns those zeros into +0, as substitution would.
func usedColumns(b *block.Matrix, i0, i1, least int) int {
	for i := i0; i < i1; i++ {
		j := b.Cols()
		for ; j > least && b.IsZero(i, j-1); j-- {
			b.SetZero(i, j-1)
		}
		least = j
	}
	return least
}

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
		if cycles := float64(n) * b.UpdateCost(n/2); u.PaysToShare(0, cols, cycles) {
			t, b := *t, *b // so that the caller's views stay on its stack
			u.ShareUpdates(0, cols, cycles, func(u *column.Updater, from, to int) {
				substituteLeaf(u, &t, b.Slice(0, n, from, to), d, upper)
			})
		} else {
			substituteLeaf(u, t, b, d, upper)
		}
		return
	}
	width := panelWidth(b, n)
	if cols <= 2 {
		width = maxPanelWidth
	}
	used := 0
	for known := 0; known < n; known += width {
		i0, i1, k0, k1 := known, min(known+width, n), 0, known
		if upper {
			i0, i1, k0, k1 = n-i1, n-i0, n-k1, n
		}
		if used > 0 {
			subtractProduct(b.Slice(i0, i1, 0, used), t.Slice(i0, i1, k0, k1), b.Slice(k0, k1, 0, used))
		}
		used = usedColumns(b, i0, i1, used)
		substitute(u, t.Slice(i0, i1, i0, i1), b.Slice(i0, i1, 0, used), d, upper)
	}
}

// manySides is the number of right-hand sides from which substitute makes the narrowest leaves.
const manySides = 16

// leafRows returns the most rows that substitute solves without a matrix product. For one or two
// right-hand sides, a product is no faster unless it is large enough for several threads. For
// many, even a small product is faster.
func leafRows(b *block.Matrix) int {
	switch cols := b.Cols(); {
	case cols <= 2:
		return 2 * maxPanelWidth
	case cols < manySides:
		return leafWidth(b)
	}
	return minPanelWidth(b)
}

// substituteLeaf is substitute one unknown at a time.
func substituteLeaf(u *column.Updater, t, b *block.Matrix, d Diagonal, upper bool) {
	x, n, sides := b.T(), b.Rows(), 0
	for known := range n {
		j, k0, k1 := known, 0, known
		if upper {
			j, k0, k1 = n-1-known, n-known, n
		}
		x.Context().Poll()
		x.SubtractColumns(u, j, k0, k1, t, 0, sides)
		before := sides
		sides = usedColumns(b, j, j+1, sides)
		if x.SettleColumn(u, j, before, sides); d == Stored { // those that begin here have no products
			x.DivideColumn(u, j, t, j, 0, sides)
		}
	}
	x.Trim(u)
}

// InvertLower returns the inverse X of the lower triangle L of l, in a third of the work of
// solving for a full matrix. Each column is a backward stable solution, so LX − I is small,
// although XL − I need not be.
func InvertLower(l *block.Matrix, d Diagonal) *block.Matrix {
	x := l.Identity(l.Context(), l.Order())
	SolveLower(l, x, d)
	return x
}
