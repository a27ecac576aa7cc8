package pinv

import (
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
)

// This file says how much each entry may err, and settles the common case: a matrix whose rank
// is full by a wide margin.

// roundingErrors returns the last place of each entry that was rounded to entryPrec bits, and
// bounds.Zero for each that is plainly exact. It reports whether the whole matrix is.
//
// An entry is plainly exact if it leaves its last 16 bits unused, which a rounded one does once in
// 65536 times. So is a matrix of integers that leave at least one bit unused.
func roundingErrors(a *block.Matrix, entryPrec int64) (errs grid, exact bool) {
	errs = newGrid(a.Dims())
	integers, short, longest := true, true, entryPrec-min(16, entryPrec*2/3)
	for i := range a.Rows() {
		a.Context().Poll()
		for j := range a.Cols() {
			*errs.at(i, j) = bounds.Zero
		}
		for k := range a.Parts() {
			for j, x := range a.Part(k).Slice(i, i+1, 0, a.Cols()).Numbers() {
				if x.Form != dyadic.Finite {
					continue
				}
				integers = integers && x.IsInt() && x.Top() < entryPrec
				if int64(x.MinPrec()) > longest {
					*errs.at(i, j), short = max(*errs.at(i, j), x.Top()-entryPrec), false
				}
			}
		}
	}
	return errs, integers || short
}

// eliminationContext returns the context in which the rank of a matrix of c is judged. Its own
// rounding errors are far below those of the entries.
func eliminationContext(c *core.Context) *core.Context {
	return c.Working(c.Bits() + min(c.Bits(), 1024) + 128)
}

// clearlyFullRank reports whether no rounding of the entries can lower the rank from full.
//
// Scaling rows and columns changes no rank. It scales them to B, whose m×n entries are below 1, so
// that the rounding errors have a norm below m·2^-entryPrec. If BᴴB − τ²I has a Cholesky factor,
// for a τ above that norm and above the errors of the factorisation, the least singular value of B exceeds them.
func clearlyFullRank(a *block.Matrix, entryPrec int64) bool {
	if a.Rows() < a.Cols() {
		a = a.T()
	}
	m, n := a.Dims()
	rows, cols, exponents := make([]int64, m), slices.Repeat([]int64{-bounds.Zero}, n), make([]int64, n)
	for i := range m {
		a.RowExponents(exponents, i)
		rows[i] = -slices.Max(exponents)
		for j, e := range exponents {
			if e != bounds.Zero {
				cols[j] = min(cols[j], -e-rows[i])
			}
		}
	}
	c := eliminationContext(a.Context())
	b, _ := a.Scaled(rows, cols, -c.Bits())
	b = b.In(c)
	gram, shift, x := block.Product(b.H(), b), c.NewFloat().SetInt64(1), c.NewFloat()
	shift.Mul2Exp(shift, 2*(bounds.CeilLog2(m)+2-min(entryPrec, c.Bits()/2-32)))
	for i := range n {
		gram.SetReal(i, i, x.Sub(x.SetEntry(gram.Re(), i, i), shift))
	}
	return factor.Cholesky(gram, factor.NoFloor) == n
}
