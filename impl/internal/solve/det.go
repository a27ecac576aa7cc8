package solve

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
	"github.com/rnsbench/rnsbench/impl/internal/modsolve"
)

// setDet sets z to the determinant, and reports whether its rounding is undecided. Such a
// determinant is known to differ from z, so z is marked inexact, although the direction that its
// Acc gives is then a guess.
func (s *solver) setDet(z *core.Float) (undecided bool) {
	det, decided := s.det()
	if z.SetNumber(det); !decided && z.Acc() == big.Exact {
		z.SetAcc(big.Below)
		z.Raise(core.Inexact)
	}
	return !decided
}

// det returns a number that rounds as the determinant does, in every mode and in the same
// direction. If the determinant lies closer to a breakpoint than the search reaches, and the matrix
// is too large to eliminate in integers, det returns that breakpoint and false. The inverse must
// have factors.
func (s *solver) det() (det dyadic.Number, decided bool) {
	if s.inverse == nil {
		return dyadic.Number{Form: dyadic.Finite, Mant: big.NewInt(1)}, true
	}
	own := s.original.Context()
	prec, last := own.Prec(), reach(own)+bounds.CeilLog2(s.original.Order())+directShortfall+4
	for depth, refuted := firstDepth(own), (dyadic.Number{}); ; {
		e := s.detEnclosure()
		switch {
		case e.isFine(prec) && !e.isBreakpoint(prec):
			return e.Number, true
		case e.isFine(prec) && !equal(e.Number, refuted):
			if modsolve.New(s.original.Re(), nil).HasDet(e.Number, e.unit) {
				return e.Number, true
			}
			refuted = e.Number
		}
		if depth >= last {
			if det, ok := integerDet(s.original.Re()); ok {
				return det, true
			}
			return e.Number, false
		}
		depth = min(deeper(depth), last)
		s = s.improved(directDemand(depth))
	}
}

// detEnclosure returns an enclosure of the determinant, from the product of the pivots.
//
// Let M be the product of the factors. The eigenvalues of M⁻¹N, or those of its inverse, are
// within δ = 2^-gain of 1. So det M and det N differ by a relative 2nδ at most, and the roundings
// here add less than that again.
func (s *solver) detEnclosure() enclosure {
	f := s.inverse.factors
	product := f.context().NewFloat().SetInt64(1)
	exp := int64(0) // kept apart, so that the product stays in range
	for i := range f.Order {
		pivot := f.upper.Re().At(i, i)
		shift := f.upper.Exponent(i, i)
		product.Mul(product, pivot.Mul2Exp(pivot, -shift))
		exp += shift
	}
	if f.diagonal == factor.Stored {
		product.Mul(product, product)
		exp *= 2
	}
	det := product.Number()
	det.Neg, det.Exp = det.Neg != f.Odd, det.Exp+exp
	for i := range s.scale.Row {
		det.Exp -= s.scale.Row[i] + s.scale.Col[i]
	}
	return enclose(det, det.Top()+bounds.CeilLog2(len(f.Order))+4-s.inverse.gain)
}
