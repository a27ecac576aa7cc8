package roughinv

import (
	"math"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// invert returns U⁻¹L⁻¹P for the factors Pa = LU, where a has the given norm. It gives up at a pivot
// so small that no defect below 1 could be proved, and then returns a guess for [Inverse.Loss].
func invert(a block, norm float64, c *core.Context) (inverse block, loss int64, ok bool) {
	const leastPivot, smallPivot = 0x1p-52, 0x1p-28 // relative to the norm
	n := a.Rows
	f := factors{
		lu: square(append(memory.Make[float64](n * n)[:0], a.Data...), n), order: make([]int, n),
		least: max(leastPivot*norm, 1/maxNorm), context: c,
	}
	for i := range f.order {
		f.order[i] = i
	}
	if !f.factor(0, n) {
		if f.done > 0 && math.Abs(f.lu.Row(f.done - 1)[f.done-1]) < smallPivot*norm {
			loss = 52 * int64(n) / int64(f.done+1)
		}
		return block{}, loss, false
	}
	x := identity(n)
	const band = 128 // L⁻¹ is zero above the diagonal, so each band starts there
	for j := 0; j < n; j += band {
		f.solveLower(j, n, x.Slice(0, n, j, min(j+band, n)))
	}
	f.solveUpper(0, n, x)
	for i := range n {
		for j, v := range x.Row(i) {
			f.lu.Row(i)[f.order[j]] = v
		}
	}
	return f.lu, 0, true
}

// factors is a recursive LU factorisation with partial pivoting, in place.
type factors struct {
	lu      block
	order   []int   // row i of lu comes from row order[i]
	least   float64 // of a pivot
	done    int     // how many pivots have been accepted
	context *core.Context
}

// middle splits a range so that the first part is whole tiles of the kernel.
func middle(lo, hi int) int {
	switch half := (hi - lo) / 2; {
	case hi-lo > 16:
		return lo + (half+15)&^15
	case hi-lo > leafRows:
		return lo + (half+3)&^3
	default:
		return lo + half
	}
}

// factor eliminates the columns from lo to before hi.
func (f *factors) factor(lo, hi int) bool {
	n := f.lu.Rows
	if hi-lo == 1 {
		return f.pivot(lo)
	}
	mid := middle(lo, hi)
	if !f.factor(lo, mid) {
		return false
	}
	right := f.lu.Slice(0, n, mid, hi)
	f.solveLower(lo, mid, right)
	subMul(f.context, right.Slice(mid, n, 0, right.Cols), f.lu.Slice(mid, n, lo, mid), right.Slice(lo, mid, 0, right.Cols))
	return f.factor(mid, hi)
}

func (f *factors) pivot(k int) bool {
	f.context.Poll()
	best := k
	for i := k + 1; i < f.lu.Rows; i++ {
		if math.Abs(f.lu.Row(i)[k]) > math.Abs(f.lu.Row(best)[k]) {
			best = i
		}
	}
	f.order[k], f.order[best] = f.order[best], f.order[k]
	top, other := f.lu.Row(k), f.lu.Row(best)
	for j := range top {
		top[j], other[j] = other[j], top[j]
	}
	if math.Abs(top[k]) < f.least {
		return false
	}
	f.done++
	for i := k + 1; i < f.lu.Rows; i++ {
		f.lu.Row(i)[k] /= top[k]
	}
	return true
}

// leafRows is the most rows that are solved with no product, whose fixed cost is that of many terms.
const leafRows = 4

// subtractRows subtracts from row i of x the multiples of rows [from, to) that the factors give.
func (f *factors) subtractRows(x block, i, from, to int) {
	row := x.Row(i)
	for k, multiple := range f.lu.Row(i)[from:to] {
		for j, v := range x.Row(from + k)[:len(row)] {
			row[j] -= float64(multiple * v)
		}
	}
}

// solveLower applies the inverse of L's diagonal block [lo, hi) to those rows of x.
func (f *factors) solveLower(lo, hi int, x block) {
	if hi-lo <= leafRows {
		for i := lo + 1; i < hi; i++ {
			f.subtractRows(x, i, lo, i)
		}
		return
	}
	mid := middle(lo, hi)
	f.solveLower(lo, mid, x)
	subMul(f.context, x.Slice(mid, hi, 0, x.Cols), f.lu.Slice(mid, hi, lo, mid), x.Slice(lo, mid, 0, x.Cols))
	f.solveLower(mid, hi, x)
}

// solveUpper is solveLower for U.
func (f *factors) solveUpper(lo, hi int, x block) {
	if hi-lo <= leafRows {
		for i := hi - 1; i >= lo; i-- {
			f.subtractRows(x, i, i+1, hi)
			row, reciprocal := x.Row(i), 1/f.lu.Row(i)[i]
			for j := range row {
				row[j] *= reciprocal
			}
		}
		return
	}
	mid := middle(lo, hi)
	f.solveUpper(mid, hi, x)
	subMul(f.context, x.Slice(lo, mid, 0, x.Cols), f.lu.Slice(lo, mid, mid, hi), x.Slice(mid, hi, 0, x.Cols))
	f.solveUpper(lo, mid, x)
}
