package factor

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/column"
	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// Cholesky overwrites the lower triangle of the square matrix a with the L of a = LLᴴ. What
// lies above the diagonal has no effect, and may be overwritten. The diagonal must be real.
//
// It stops at the first pivot that, before its root is taken, is not positive or has an Exponent
// below floor, and leaves that pivot on the diagonal. done is the number of pivots before it,
// or the order on success.
func Cholesky(a *block.Matrix, floor int64) (done int) {
	w := a.Context().Acquire()
	defer w.Release()
	return cholesky(column.NewUpdater(w), a, floor)
}

// FixedCholesky is Cholesky for a caller that needs only a bound on the norm of the backward error.
// Each part of a finished entry below the diagonal is rounded to a multiple of 2^unit. So the error
// gains |ΔL||Lᴴ| + |L||ΔLᴴ|, where the parts of ΔL are below 2^unit.
//
// The rows of an ill-conditioned factor span hundreds of bits, and their products cancel as many,
// which sends a matrix product to its slowest routes. In fixed point they are short integers.
func FixedCholesky(a *block.Matrix, floor, unit int64) (done int) {
	w := a.Context().Acquire()
	defer w.Release()
	u := column.NewUpdater(w)
	u.SetUnit(unit)
	return cholesky(u, a, floor)
}

// cholesky factors a panel by panel, and returns the number of pivots that it accepted.
func cholesky(u *column.Updater, a *block.Matrix, floor int64) int {
	n := a.Order()
	if n <= leafWidth(a) {
		return choleskyLeaf(u, a, floor)
	}
	width := panelWidth(a, n)
	for j0 := 0; j0 < n; j0 += width {
		j1 := min(j0+width, n)
		subtractProduct(a.Slice(j0, n, j0, j1), a.Slice(j0, n, 0, j0), a.Slice(j0, j1, 0, j0).H())
		corner := a.Slice(j0, j1, j0, j1)
		if done := cholesky(u, corner, floor); done < j1-j0 {
			return j0 + done
		}
		// The rows below the corner C solve X·Cᴴ = B, whose transpose is conj(C)·Xᵀ = Bᵀ.
		substitute(u, corner.Conj(), a.Slice(j1, n, j0, j1).T(), Stored, false)
	}
	return n
}

// choleskyLeaf is cholesky column by column.
func choleskyLeaf(u *column.Updater, a *block.Matrix, floor int64) int {
	n, re, pivot := a.Rows(), a.Re(), a.Context().NewFloat()
	for j := range n {
		a.Context().Poll()
		a.SubtractColumns(u, j, 0, j, a.Conj(), j, n)
		if x := re.Cell(j, j); !x.IsRegular() || x.SignMask() == core.Minus || re.Exponent(j, j) < floor {
			return j
		}
		a.SetReal(j, j, pivot.Sqrt(pivot.SetEntry(re, j, j)))
		a.DivideColumn(u, j, a, j, j+1, n)
	}
	for i := range n {
		a.Slice(i, i+1, 0, i).Trim(u)
	}
	return n
}
