package eigen

import (
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// The vectors of a tridiagonal matrix often decay by thousands of bits towards their ends, and
// Gauss's weights are made of those ends. Newton's method would need as many more bits in every
// matrix. This file gets such a tail from the recurrence of a twisted factorisation instead, at
// the working precision. From the first row down, with the pivots
//
//	D₀ = λ − a₀₀,  Dⱼ = λ − aⱼⱼ − |aⱼ,ⱼ₋₁|²/Dⱼ₋₁,
//
// the components are xⱼ = xⱼ₊₁·aⱼ₊₁,ⱼ/Dⱼ. That only multiplies and divides, so a tail is as
// accurate as its pivots and the component that it starts from.
//
// Lemma 7. A pivot grows with λ, and falls with each aⱼⱼ, as long as no earlier pivot changes sign.
// A rounding error is a tiny change of aⱼⱼ, or a tiny relative change of the pivot. So if the pivots
// are computed at λ − η and at λ + η, where η covers the error of λ and those changes, and both have
// the same signs, then they enclose the exact ones.

// tailBits is how far below 1 the components of a tail lie.
const tailBits = 24

// isTridiagonal reports whether A has only zeros outside its three middle diagonals. It does not
// look into a Gram matrix.
func (o *operand) isTridiagonal() bool {
	for i := range o.order() {
		for j := range i - 1 {
			if o.gram || !o.a.IsZero(i, j) {
				return false
			}
		}
	}
	return !o.gram
}

// centres returns the range of each simple value's vector that lies between its two tails.
func centres(v vectorSet) [][2]int {
	n := v.rows.Cols()
	spans, exponents := slices.Repeat([][2]int{{0, n}}, n), make([]int64, n)
	isLarge := func(e int64) bool { return e > -tailBits }
	for i, own := range v.separations {
		if v.rows.RowExponents(exponents, i); own.gap != bounds.Zero && slices.ContainsFunc(exponents, isLarge) {
			spans[i][0] = slices.IndexFunc(exponents, isLarge)
			slices.Reverse(exponents)
			spans[i][1] = n - slices.IndexFunc(exponents, isLarge)
		}
	}
	return spans
}

// withTails returns a copy of v with its tails computed, for values that err by at most 2^err.
// A tail whose pivots are not accurate enough is left as it is, and joins its row's span.
func (s *solver) withTails(v vectorSet, err int64) vectorSet {
	c, n := v.rows.Context(), s.order()
	a := s.a.Shifted(-s.scale, core.MinTop/4).In(c)
	squares, x, y := c.NewVector(n-1), c.NewFloat(), c.NewFloat()
	for j := range n - 1 {
		entry := a.Slice(j+1, j+2, j, j+1)
		squares.Set(j, realDot(x, y, entry, entry, 0))
	}
	margin := c.NewFloat().SetInt64(1)
	margin.Mul2Exp(margin, max(err, 4-c.Bits())+1)
	v.rows = v.rows.Clone()
	c.ShareRange(n, float64(n)*scalarCost(c), func(_ *core.Workspace, from, to int) {
		for i := from; i < to; i++ {
			t := tail{a: a, row: v.rows.Row(i), value: s.d.At(i), margin: margin, bits: s.prec + componentGuardBits + bounds.CeilLog2(n)}
			if !t.compute(a.Re().Diag(), squares, v.spans[i][0], +1) {
				v.spans[i][0] = 0
			}
			if !t.compute(a.Re().Diag().Reversed(), squares.Reversed(), v.spans[i][1]-1, -1) {
				v.spans[i][1] = n
			}
		}
	})
	return v
}

// A tail computes the ends of one vector.
type tail struct {
	a, row        *block.Matrix
	value, margin *core.Float // λ and η
	bits          int64       // the relative accuracy wanted of each pivot
}

// compute sets the components on one side of the known one: those before it if inward is +1, and
// those after it if inward is −1. The diagonal and the squares beside it are listed from that end.
// It reports false, and changes nothing, if a pivot is not accurate enough.
func (t tail) compute(diagonal, squares *core.Vector, known, inward int) bool {
	c, length := t.row.Context(), known
	if inward < 0 {
		length = diagonal.Len() - 1 - known
	}
	below, above := c.NewFloat().Sub(t.value, t.margin), c.NewFloat().Add(t.value, t.margin)
	pivots, low, high, x, y := c.NewVector(length), c.NewFloat(), c.NewFloat(), c.NewFloat(), c.NewFloat()
	next := func(pivot, shift *core.Float, j int) {
		if x.Sub(shift, x.SetAt(diagonal, j)); j > 0 {
			x.Sub(x, y.Quo(y.SetAt(squares, j-1), pivot))
		}
		pivot.Round(x)
	}
	for j := range length {
		c.Poll()
		next(low, below, j)
		next(high, above, j)
		// Top is at most two above the exponent.
		if x.Sub(high, low); low.Sign()*high.Sign() <= 0 || x.Sign() != 0 && x.Top() > low.Top()-2-t.bits {
			return false
		}
		pivots.Set(j, low)
	}
	for k, j := length-1, known-inward; k >= 0; k, j = k-1, j-inward {
		c.Poll()
		component := t.row.Col(j).Mul(t.row.Col(j+inward), t.a.Slice(j+inward, j+inward+1, j, j+1))
		for part := range component.Parts() {
			plane := component.Part(part)
			plane.Set(0, 0, x.Quo(x.SetEntry(plane, 0, 0), y.SetAt(pivots, k)))
		}
		component.Flush(core.MinTop / 4)
	}
	return true
}
