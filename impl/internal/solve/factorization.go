package solve

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// A Factorization is a square matrix factored so precisely that the factors give the
// determinant, and that a solution seldom needs refining. It is only read.
type Factorization struct{ solver *solver }

// LU factors a copy of a with row pivoting.
func LU(a *core.Matrix) (*Factorization, error) { return factorize(a, false) }

// Cholesky factors a copy of a, and so proves it symmetric and positive definite.
func Cholesky(a *core.Matrix) (*Factorization, error) {
	var x, y core.Float
	n := a.Order()
	if !a.IsFinite() {
		return nil, ErrNotFinite
	}
	for i := range n {
		for j := range i {
			if x.SetEntry(a, i, j).Cmp(y.SetEntry(a, j, i)) != 0 {
				return nil, fmt.Errorf("%w: entries (%d, %d) and (%[3]d, %[2]d) differ", ErrNotPositiveDefinite, i, j)
			}
		}
	}
	return factorize(a, true)
}

func factorize(a *core.Matrix, definite bool) (*Factorization, error) {
	a = a.Under(nil)
	own := a.Context()
	g := directGoal(firstDepth(own))
	g.definite = definite
	s, err := newSolver(a.Converted(own), g)
	if err != nil {
		return nil, err
	}
	return &Factorization{s}, nil
}

// Solve is [Solve] for the factored matrix.
func (f *Factorization) Solve(dst, b *core.Matrix) (undecided int, err error) {
	s := f.solver
	_, b = checkOperands(dst, s.original, b)
	if !b.IsFinite() {
		return 0, ErrNotFinite
	}
	return s.solve(dst, b)
}

// Inverse is [Inverse] for the factored matrix.
func (f *Factorization) Inverse(dst *core.Matrix) (undecided int, err error) {
	a := f.solver.original
	return f.Solve(dst, a.Context().Identity(a.Order()))
}

// Det is [Det] for the factored matrix, and rounds to nearest.
func (f *Factorization) Det() (det *core.Float, undecided bool) {
	det = f.solver.original.Context().NewFloat()
	return det, f.solver.setDet(det)
}

// triangle returns the matrix of the original's precision whose entry (i, j) is
// at(i, j) on the diagonal and on one side of it.
func (s *solver) triangle(upper bool, at func(i, j int) dyadic.Number) *core.Matrix {
	n := s.original.Order()
	t := s.original.Context().NewMatrix(n, n)
	for i := range n {
		for j := range n {
			if i == j || upper == (i < j) {
				t.SetNumber(i, j, at(i, j))
			}
		}
	}
	return t
}

// factorEntry returns entry (i, j) of the packed factors, times 2^shift.
func (s *solver) factorEntry(i, j int, shift int64) dyadic.Number {
	x := s.inverse.factors.lower.Number(i, j)
	x.Exp += shift
	return x
}

// RowPivots returns the permutation P: row i of LU is row RowPivots()[i] of A.
// Pivots are chosen after scaling, so an entry of L may be larger than 1.
func (f *Factorization) RowPivots() []int {
	if s := f.solver; s.inverse != nil {
		return slices.Clone(s.inverse.factors.Order)
	}
	return nil
}

// L returns the unit lower triangular factor, computed with guard bits and
// rounded to nearest.
func (f *Factorization) L() *core.Matrix {
	s, order := f.solver, f.RowPivots()
	return s.triangle(false, func(i, j int) dyadic.Number {
		if i == j {
			return dyadic.Number{Form: dyadic.Finite, Mant: big.NewInt(1)}
		}
		return s.factorEntry(i, j, s.scale.Row[order[j]]-s.scale.Row[order[i]])
	})
}

// U returns the upper triangular factor, computed as L is.
func (f *Factorization) U() *core.Matrix {
	s, order := f.solver, f.RowPivots()
	return s.triangle(true, func(i, j int) dyadic.Number {
		return s.factorEntry(i, j, -s.scale.Row[order[i]]-s.scale.Col[j])
	})
}

// CholeskyL returns the lower triangular factor of a Factorization that [Cholesky] made.
func (f *Factorization) CholeskyL() *core.Matrix {
	s := f.solver
	return s.triangle(false, func(i, j int) dyadic.Number { return s.factorEntry(i, j, -s.scale.Row[i]) })
}
