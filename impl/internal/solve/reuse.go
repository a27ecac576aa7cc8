package solve

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
)

// A Factorization is a square matrix, factored so precisely that the factors give its determinant
// and that a solution seldom needs refining. It is only read, so goroutines may share it.
type Factorization struct{ solver *solver }

// LU factors a copy of a with row pivoting.
func LU(a *core.Matrix) (*Factorization, error) { return factorize(a, false) }

// Cholesky factors a copy of a, and so proves it symmetric and positive definite.
func Cholesky(a *core.Matrix) (*Factorization, error) { return factorize(a, true) }

func factorize(a *core.Matrix, definite bool) (_ *Factorization, err error) {
	defer core.Catch(&err)
	a = a.Under(nil)
	own := a.Context()
	if a.Rows() != a.Cols() {
		panic(core.ErrShape)
	}
	if definite {
		if err := checkSymmetric(a); err != nil {
			return nil, err
		}
	}
	d := directDemand(firstDepth(own))
	d.definite = definite
	s, err := newSolver(block.Real(a).Converted(own), d)
	if err != nil {
		return nil, err
	}
	return &Factorization{s}, nil
}

func checkSymmetric(a *core.Matrix) error {
	var x, y core.Float
	if !a.IsFinite() {
		return linerr.ErrNotFinite
	}
	for i := range a.Rows() {
		a.Context().Poll()
		for j := range i {
			if x.SetEntry(a, i, j).Cmp(y.SetEntry(a, j, i)) != 0 {
				return fmt.Errorf("%w: entries (%d, %d) and (%[3]d, %[2]d) differ", linerr.ErrNotPositiveDefinite, i, j)
			}
		}
	}
	return nil
}

// under returns the solver with views that run in c, so that c's threads do the work and c can
// cancel it. c matches the context of the factored matrix.
func (f *Factorization) under(c *core.Context) *solver {
	s := f.solver
	if s.inverse == nil || c == s.original.Context() {
		return s
	}
	sys, inv, factored := *s.system, *s.inverse, *s.inverse.factors
	working := c.WithPrec(factored.context().Prec())
	sys.original, sys.scaled = sys.original.Under(c), sys.scaled.Under(c)
	factored.lower, factored.upper = factored.lower.Under(working), factored.upper.Under(working)
	inv.factors = &factored
	return &solver{&sys, &inv}
}

// Solve is [System] for the factored matrix.
func (f *Factorization) Solve(dst, b *block.Matrix) (undecided int, err error) {
	defer core.Catch(&err)
	a := f.solver.original
	c := dst.Context().Join(b.Context()).Join(a.Context())
	checkShapes(dst, a, b)
	if !b.IsFinite() {
		return 0, linerr.ErrNotFinite
	}
	return f.under(c).solve(dst, b.Under(c))
}

// Inverse is [Inverse] for the factored matrix.
func (f *Factorization) Inverse(dst *block.Matrix) (undecided int, err error) {
	defer core.Catch(&err)
	a := f.solver.original
	return f.Solve(dst, a.Identity(dst.Context().Join(a.Context()), a.Order()))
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
		t.Context().Poll()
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
	x := s.inverse.factors.lower.Re().Number(i, j)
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
