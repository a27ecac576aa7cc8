package solve

import (
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
	"github.com/rnsbench/rnsbench/impl/internal/modsolve"
)

// A determinant is the product of the pivots of step 2. It is rounded as an entry is, by Ziv's loop
// and the exact tests. The error of each part of a complex one is relative to the modulus.

// A detPart is the real or the imaginary part of a determinant, while it is being rounded.
type detPart struct {
	enclosure
	closed  bool // the enclosure's number rounds as the part does, in every mode and in the same direction
	refuted bool // the part is known to differ from that number
}

// setDet sets each of z to a part of the determinant, and reports whether the rounding of one is
// undecided. Such a part is known to differ from its Float, which is therefore marked inexact,
// although the direction that its Acc gives is then a guess.
func (s *solver) setDet(z ...*core.Float) (undecided bool) {
	for k, part := range s.det() {
		if z[k].SetNumber(part.Number); !part.closed && z[k].Acc() == big.Exact {
			z[k].SetAcc(big.Below)
			z[k].Raise(core.Inexact)
		}
		undecided = undecided || !part.closed
	}
	return undecided
}

// det returns the parts of the determinant. One stays open only if it lies closer to a breakpoint than
// the search reaches, and the matrix is too large to eliminate in integers. The inverse must have factors.
func (s *solver) det() []detPart {
	parts := make([]detPart, s.original.Parts())
	exactly := func(values []dyadic.Number) []detPart {
		for k := range parts {
			parts[k].Number, parts[k].closed = values[k], true
		}
		return parts
	}
	if s.inverse == nil {
		return exactly([]dyadic.Number{{Form: dyadic.Finite, Mant: big.NewInt(1)}, {}})
	}
	own := s.original.Context()
	last := reach(own) + bounds.CeilLog2(s.original.Order()) + directShortfall + 4
	for depth := firstDepth(own); ; {
		for k, e := range s.detEnclosures() {
			if !parts[k].closed {
				s.narrowDet(&parts[k], k, e)
			}
		}
		if !slices.ContainsFunc(parts, func(p detPart) bool { return !p.closed }) {
			return parts
		}
		if depth >= last {
			if values := integerDet(s.original); values != nil {
				return exactly(values)
			}
			return parts
		}
		depth = min(deeper(depth), last)
		s = s.improved(directDemand(depth))
	}
}

// narrowDet gives part k of the determinant a new enclosure, and closes it if that, or elimination
// modulo primes, decides it.
func (s *solver) narrowDet(p *detPart, k int, e enclosure) {
	prec := s.original.Context().Prec()
	p.enclosure, p.refuted = e, p.refuted && equal(e.Number, p.Number)
	switch {
	case !e.isBreakpoint(prec):
		p.closed = e.isFine(prec)
	case !p.refuted:
		var im *core.Matrix
		if s.original.Parts() > 1 {
			im = s.original.Part(1)
		}
		p.closed = modsolve.New(s.original.Re(), im).HasDet(k, e.Number, e.unit)
		p.refuted = !p.closed
	}
}

// detEnclosures returns an enclosure of each part of the determinant, from the product of the pivots.
//
// Let M be the product of the factors. The eigenvalues of M⁻¹N, or those of its inverse, are
// within δ = 2^-gain of 1. So det M and det N differ by a relative 2nδ at most, and the roundings
// here add less than that again.
func (s *solver) detEnclosures() []enclosure {
	f := s.inverse.factors
	product, exp := productOfDiagonal(f.upper)
	if f.diagonal == factor.Stored {
		product.Mul(product, product)
		exp *= 2
	}
	for i := range s.scale.Row {
		exp -= s.scale.Row[i] + s.scale.Col[i]
	}
	unit := bounds.Largest(product) + exp + bounds.CeilLog2(len(f.Order)) + 4 - s.inverse.gain
	parts := make([]enclosure, product.Parts())
	for k := range parts {
		x := product.Part(k).Number(0, 0)
		x.Neg, x.Exp = x.Neg != f.Odd, x.Exp+exp
		parts[k] = enclose(x, unit)
	}
	return parts
}

// productOfDiagonal returns the product as a matrix of one element, times 2^exp. Keeping the
// exponent apart keeps the product in range.
func productOfDiagonal(m *block.Matrix) (product *block.Matrix, exp int64) {
	c, none := m.Context(), []int64{0}
	product, next, pivot := m.Identity(c, 1), m.Like(c, 1, 1), m.Like(c, 1, 1)
	for i := range m.Order() {
		shift := m.Exponent(i, i)
		for k := range pivot.Copy(m.Slice(i, i+1, i, i+1)).Parts() {
			pivot.Part(k).ScaleRow(0, -shift, none, negligible)
		}
		product, next, exp = next.Mul(product, pivot), product, exp+shift
	}
	return product, exp
}
