package solve

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/solve/balance"
)

// This file is Ziv's loop around the refinement. It goes deeper until each entry is closed, or
// the reach is passed. Between rounds it tries the exact tests of step 5.
//
// Refinement bounds the error of the scaled solution y against the largest component of y, but
// the entries to be rounded are those of x = 2^Col·y. If the components of y lie thousands of bits
// apart, it is cheaper to solve that column again under a scaling made for its right-hand side.

// reach is the depth at which the search for a rounding ends. An entry at the promised depth is
// then known to 64 bits beyond its precision.
func reach(c *core.Context) int64 { return bounds.Depth(c.Bits()) + c.Bits() + 64 }

// deeper returns the depth of the next round of Ziv's loop.
func deeper(depth int64) int64 { return depth + max(depth, 256) }

// solve sets x to the solution for the finite b and counts its undecided entries, or leaves x unchanged.
func (s *solver) solve(x, b *block.Matrix) (undecided int, err error) {
	rows, cols := s.original.Cols(), b.Cols()
	if rows == 0 || cols == 0 {
		for k := range x.Parts() {
			x.Part(k).Receive(b.Context(), rows, cols)
		}
		return 0, nil
	}
	y, err := s.refine(b, firstDepth(b.Context()))
	if err != nil {
		return 0, err
	}
	rounded, open := y.witnessed(b.Context(), x.Re().Mode())
	if open > 0 {
		z := s.decide(b, y, rounded)
		z.closeBySide()
		if undecided, err = z.finish(); err != nil {
			return 0, err
		}
	}
	x.Copy(x.Unstacked(rounded))
	return undecided, nil
}

// decide closes as many entries of x, the solution for b, as the reach allows. It starts from the
// first refined solution y, whose witnessed entries x has.
func (s *solver) decide(b *block.Matrix, y *refined, x *core.Matrix) *solution {
	z := newSolution(s.original, b, x)
	z.begin(y)
	z.closeZeros(where(z.columns, unfinished))
	z.deepen(s, z.columns)
	z.closeInIntegers(where(z.columns, func(*column) bool { return true }))
	return z
}

// deepen takes columns that s has solved to the first depth. It refines them further until they
// are closed, or arrive at the reach or at the limit on the working precision.
func (z *solution) deepen(s *solver, columns []*column) {
	own := z.x.Context()
	limit := min(2*max(reach(own), s.affordablePrec()), s.maxDepth())
	for depth := firstDepth(own); ; {
		columns = where(columns, unfinished)
		z.closeByResidual(columns)
		atEnd := func(c *column) bool { return depth >= limit || c.missingBits(reach(own)) <= 0 }
		z.rescale(s, where(columns, func(c *column) bool { return !c.rescaled }), func(c *column) bool { return c.stalled || atEnd(c) })
		// Elimination modulo primes costs order n³, so it waits until more bits have closed nothing.
		z.closeByPrimes(where(columns, func(c *column) bool { return c.stalled || atEnd(c) }))
		if depth >= reach(own) { // this is cheaper than the tables of a yet higher precision
			z.closeInIntegers(where(columns, unfinished))
		}
		if columns = where(columns, func(c *column) bool { return !c.finished && !atEnd(c) }); len(columns) == 0 {
			return
		}
		missing := int64(0)
		for _, c := range columns {
			missing = max(missing, c.missingBits(reach(own)))
		}
		depth = min(deeper(depth), depth+missing+directShortfall, limit)
		b := z.sides(columns)
		s = s.improved(cheapestDemand(z.matrix.Cols(), b.Cols(), depth))
		y, err := s.refine(b, depth)
		if err != nil {
			return // finish will say whether the enclosures so far are good enough
		}
		z.absorb(y, columns)
	}
}

// rescale solves some of the columns again, each under a scaling of its own. That costs order n³
// a column, so it is done in two cases only: if refinement would take too long to bring a column
// to the reach, and if a few columns are stuck. Their entries may then be decided at any depth.
func (z *solution) rescale(s *solver, columns []*column, stuck func(*column) bool) {
	const worthBits, few = 2048, 8
	own, areFew := z.x.Context(), len(columns) <= few
	far := func(c *column) bool { return c.missingBits(reach(own)) > reach(own)+worthBits }
	columns = where(columns, func(c *column) bool { return far(c) || areFew && stuck(c) })
	if s.isTall() || len(columns) == 0 {
		return
	}
	exponents := exponentsOf(s.original)
	matching, _ := balance.Match(exponents, s.original.Cols(), s.scale, own.Poll) // a is nonsingular
	for _, c := range columns {
		c.rescaled = true
		one := []*column{c}
		side := z.sides(one)
		scale := matching.ForRightSide(exponents, exponentsOf(side))
		if !far(c) && balance.Distance(scale, s.scale) < 4*worthBits {
			continue
		}
		// If this fails, the first scaling may yet do.
		if fitted, err := findInverse(cheapestDemand(z.matrix.Cols(), side.Cols(), firstDepth(own)), newSystem(s.original, scale)); err == nil {
			if y, err := fitted.refine(side, firstDepth(own)); err == nil {
				z.absorb(y, one)
				z.deepen(fitted, one)
				c.finished = c.missingBits(reach(own)) <= 0
			}
		}
	}
}
