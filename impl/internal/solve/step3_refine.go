package solve

import (
	"math"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
)

// Step 3 refines a solution of Ny = c with exact residuals, and proves its accuracy.
//
// Let e be the error of the current y. Its residual c − Ny is Ne, and the inverse turns that into
// a correction d with ‖e − d‖ ≤ δ‖e‖, where δ = 2^-gain. So y + d has an error of at most
// δ/(1−δ)·‖d‖. Every quantity in that bound is known, and it does not depend on how y was found
// or rounded.

// firstDepth is the depth that is sought at first. The bits beyond the precision allow for entries
// of uneven sizes, and nearly always decide the rounding.
func firstDepth(c *core.Context) int64 { return c.Bits() + 48 }

// directShortfall is by how many bits one solve with the factors may fall short of a depth, and
// still be taken without refinement.
const directShortfall = 16

// A refined is the result of refinement, for several right-hand sides. The sum y of its terms, at
// most three, solves the scaled system: column j is within 2^(sizes[j]−depth−1) of the exact one.
// Entry (i, j) of the solution itself is 2^(col[i]−shifts[j]) times that of y.
type refined struct {
	terms              []*block.Matrix
	sizes, shifts, col []int64
	depth              int64
}

// isZero reports whether column j is exactly zero.
func (y *refined) isZero(j int) bool { return y.sizes[j] == bounds.Zero }

// maxDepth returns the greatest depth for which there is a working context.
func (s *solver) maxDepth() int64 {
	if s.isTall() {
		return core.MaxWorkingPrec - s.inverse.cond - 8
	}
	return 2*(core.MaxWorkingPrec-8) - s.inverse.cond
}

// workingPrec returns the precision w that iterate needs in order to reach a depth.
func (s *solver) workingPrec(depth int64) int64 {
	cond := s.inverse.cond
	// Rounding a residual to w bits changes its correction by a relative 2^(cond−w), which must
	// leave most of the inverse's gain.
	w := max(64, cond+min(s.inverse.gain, 48)+8)
	// y is held as two terms of w bits. The second solves for the rounded residual of the first,
	// and that rounding moves y by less than 2^(cond+10−2w).
	w = max(w, (depth+cond)/2+8)
	if s.isTall() { // N and c are rounded too, which moves y by less than 2^(cond+5−w)
		w = max(w, depth+cond+8)
	}
	return w
}

// refine solves for each column of b, to about the given depth.
func (s *solver) refine(b *block.Matrix, depth int64) (*refined, error) {
	inv := s.inverse
	if directDemand(depth).isMetBy(inv) {
		c, shifts, err := s.rightSides(inv.factors.context(), b)
		if err != nil {
			return nil, err
		}
		y := inv.factors.solve(c)
		return &refined{[]*block.Matrix{y}, bounds.ColumnMaxima(y), shifts, s.scale.Col, inv.gain - 2}, nil
	}
	ctx := s.original.Context() // if that is precise enough, nothing has to be converted
	if w := s.workingPrec(depth); w > core.MaxWorkingPrec {
		return nil, linerr.ErrIllConditioned
	} else if w > ctx.Bits() {
		ctx = ctx.Working(w)
	}
	c, shifts, err := s.rightSides(ctx, b)
	if err != nil {
		return nil, err
	}
	square := s.square(ctx)
	terms, sizes := inv.nestedFor(square).iterate(square, c.In(ctx), depth)
	return &refined{terms, sizes, shifts, s.scale.Col, depth}, nil
}

// iterate returns terms whose sum y solves square·y = c. Column j of y has a norm of about
// 2^sizes[j], at most twice that, and an error below 2^(sizes[j]−depth−1). The precision w of the
// operands must be at least that of workingPrec.
func (inv *inverse) iterate(square, c *block.Matrix, depth int64) (terms []*block.Matrix, sizes []int64) {
	ctx, w := c.Context(), c.Context().Bits()
	zeros := func() *block.Matrix { return c.Like(ctx, c.Rows(), c.Cols()) }
	gain := min(inv.gain, w-inv.cond-3) - 1 // after N, r and d are rounded to w bits
	var y *block.Matrix                     // the term that is being corrected, or nil for zero
	d, r := zeros(), zeros()
	inv.apply(d, c)
	sizes = bounds.ColumnMaxima(d)
	for range depth {
		// In every column, the correction is at least this many bits below the solution.
		settled := int64(unbounded)
		for j, exponent := range bounds.ColumnMaxima(d) {
			if exponent > 2*negligible { // a smaller one is as good as zero, and near to underflow
				settled = min(settled, sizes[j]-exponent)
			}
		}
		switch {
		case settled+gain-1 >= depth+2:
			return slices.DeleteFunc(append(terms, y, d), func(m *block.Matrix) bool { return m == nil }), sizes
		case y == nil:
			y, d = d, zeros()
		case terms == nil && settled >= w-6:
			// y can hold no more bits. Keep it, and solve for its residual to find the next w.
			terms, y, d, c, r = []*block.Matrix{y}, d, zeros(), r, zeros()
		default:
			y.Add(y, d)
		}
		inv.apply(d, r.SubMul(c, square, y))
	}
	panic("rnsfp: internal error: a proved contraction did not converge")
}

// nestFrom is the precision from which an inner iteration pays.
const nestFrom = 1536

// nestedFor returns the inverse that iterate should use for a matrix of w bits. That is inv,
// unless w is high and the gain of inv low. Then it is an inner iteration, with inv, on a copy of
// the matrix rounded to q bits. Each outer step gains hundreds of bits, so most residuals read only
// the short copy, which fits the caches. A q near √(64w) balances the costs of the two levels.
func (inv *inverse) nestedFor(square *block.Matrix) *inverse {
	w := square.Context().Bits()
	q := 8*int64(math.Sqrt(float64(w))) + inv.cond
	if w < nestFrom || q > w/3 || inv.gain > q/4 {
		return inv
	}
	short := square.Converted(square.Context().Working(q))
	// Rounding N and r to q bits moves the solution by 2^(cond+3−q), and applyNested errs by 2^(cond+8−q).
	return &inverse{inner: inv, short: short, cond: inv.cond + 1, gain: short.Context().Bits() - inv.cond - 9}
}

// applyNested sets d to the solution for r that the inner iteration finds on the short matrix.
func (inv *inverse) applyNested(d, r *block.Matrix) {
	c := inv.short.Context()
	terms, _ := inv.inner.iterate(inv.short, r.Converted(c), c.Bits()-inv.inner.cond-6)
	for _, term := range terms[1:] {
		terms[0].Add(terms[0], term)
	}
	d.Copy(terms[0])
}
