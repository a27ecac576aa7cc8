package eigen

import (
	"math"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// The proof takes any rows X and any ascending real values d, and their residual R.
//
// Lemma 1. Since A is Hermitian, rows i and j have an inner product of at most
// (‖rᵢ‖‖xⱼ‖ + ‖rⱼ‖‖xᵢ‖)/|dᵢ − dⱼ|. So where the values have gaps, the defect is bounded without
// computing XXᴴ.
//
// Lemma 2 (Kahan, "Inclusion theorems for clusters of eigenvalues of Hermitian matrices", 1967).
// The sorted eigenvalues lie within ρ = ‖R‖/σ_min(X) of d. This needs no gaps.
//
// Lemma 3 (Kato and Temple). Let the d be at least δ ≥ 8ρ apart. The Rayleigh quotient of a row is
// within ρ of its d, and therefore at least δ/2 from every other eigenvalue. It is then within
// 2ρ²/δ of its own. So with gaps, the values need vectors of only half their precision.

// unbounded is the bound that says nothing.
const unbounded = math.MaxInt64 / 8

// leastPrec is the lowest working precision. Fewer bits would save no time.
const leastPrec = 64

// A proof is what the residual shows about approximate pairs.
type proof struct {
	x, residual *block.Matrix // X and R
	shortfalls  *core.Vector  // 1 − ‖xᵢ‖²

	gap       int64 // a lower bound on δ
	defect    int64
	radius    int64
	noise     int64 // bounds the error of the computed R, besides its last rounding
	separated bool  // Lemma 3 applies

	values *core.Vector // the Rayleigh quotients if separated, and otherwise d
	error  int64        // bounds the distance of each value from its eigenvalue
}

// prove bounds the errors of the pairs d and x, which have one context. If the rows are too far
// from orthonormal, the radius and the error are unbounded.
func prove(o *operand, d *core.Vector, x *block.Matrix) *proof {
	c, r := x.Context(), o.residual(d, x)
	f := &proof{x: x, residual: r, shortfalls: shortfalls(x), values: d, gap: leastGap(d), radius: unbounded, error: unbounded}

	// Besides its last rounding, R errs by the rounding of diag(d)·X, and by the error of A times X.
	f.noise = max(bounds.Frobenius(block.Column(d)), operandError) + 1 + bounds.Frobenius(x) - c.Bits()
	residual := max(bounds.Frobenius(r), f.noise) + 1
	if f.defect = defectFromGaps(f.shortfalls, residual, f.gap); f.defect > -1 {
		f.measureDefect(leastPrec)
	}
	if f.defect > -1 {
		return f
	}
	f.radius = residual + 1 // a defect of at most 1/2 gives σ_min(X) ≥ √½
	f.error = f.radius
	if f.separated = f.gap >= f.radius+3; f.separated {
		// A computed quotient errs by less than 2·noise through R, and by less than that through its own roundings.
		f.values, f.error = f.quotients(d), max(2*f.radius+1-f.gap, f.noise+2)+1
	}
	return f
}

// residual returns R for the pairs d and x, which have one context.
func (o *operand) residual(d *core.Vector, x *block.Matrix) *block.Matrix {
	r := x.ScaleRows(d)
	return r.SubMul(r, x, o.in(x.Context()))
}

// realDot sets z to the real part of the inner product of row i of x and row i of y. t is scratch.
func realDot(z, t *core.Float, x, y *block.Matrix, i int) *core.Float {
	z.Dot(x.Re().Row(i), y.Re().Row(i))
	for k := 1; k < x.Parts(); k++ {
		z.Add(z, t.Dot(x.Part(k).Row(i), y.Part(k).Row(i)))
	}
	return z
}

// shortfalls returns 1 − ‖xᵢ‖² for each row.
func shortfalls(x *block.Matrix) *core.Vector {
	c, n := x.Context(), x.Rows()
	z, one := c.NewVector(n), c.NewFloat().SetInt64(1)
	c.ShareRange(n, c.DotCost(x.Parts()*n, 0), func(_ *core.Workspace, from, to int) {
		t, u := c.NewFloat(), c.NewFloat()
		for i := from; i < to; i++ {
			z.Set(i, t.Sub(one, realDot(t, u, x, x, i)))
		}
	})
	return z
}

// defectFromGaps bounds the defect by Lemma 1, given a bound on ‖R‖. The result holds only if it
// is below 1. The rows are then shorter than √2, so the inner products of different rows have a
// Frobenius norm of at most 2√2·√n·‖R‖/δ.
func defectFromGaps(shortfalls *core.Vector, residual, gap int64) int64 {
	diagonal := max(bounds.Frobenius(block.Column(shortfalls)), 1-shortfalls.Context().Bits()) + 1
	return max(diagonal, residual-gap+2+(bounds.CeilLog2(shortfalls.Len())+1)/2) + 1
}

// measureDefect improves the bound on the defect by computing XXᴴ to at least prec bits.
func (f *proof) measureDefect(prec int64) {
	c := f.x.Context().Working(prec)
	x := f.x.Trimmed(0, c)
	g := block.Product(x, x.H())
	diagonal := g.Re().Diag()
	diagonal.Sub(diagonal, ones(c, g.Rows()))
	// Both factors were trimmed and rounded, and so was the diagonal. That errs by less than
	// 8·2^-prec·max(‖X‖², 1).
	f.defect = min(f.defect, max(bounds.Frobenius(g), 2*max(bounds.Frobenius(x), 0)+3-c.Bits())+1)
}

// quotients returns the Rayleigh quotients, dᵢ − rᵢ·xᵢᴴ/‖xᵢ‖².
func (f *proof) quotients(d *core.Vector) *core.Vector {
	c, n := d.Context(), d.Len()
	quotients, one := c.NewVector(n), c.NewFloat().SetInt64(1)
	c.ShareRange(n, c.DotCost(f.x.Parts()*n, 0), func(_ *core.Workspace, from, to int) {
		t, u := c.NewFloat(), c.NewFloat()
		for i := from; i < to; i++ {
			realDot(t, u, f.residual, f.x, i)
			t.Quo(t, u.Sub(one, u.SetAt(f.shortfalls, i)))
			quotients.Set(i, t.Sub(u.SetAt(d, i), t))
		}
	})
	return quotients
}

// gaps returns, for each value but the last, an e for which the next exceeds it by at least 2^e.
// That is bounds.Zero if the next does not exceed it.
func gaps(d *core.Vector) []int64 {
	n := d.Len()
	steps := d.Context().NewVector(n-1).Sub(d.Slice(1, n), d.Slice(0, n-1)).AsColumn()
	list := make([]int64, n-1)
	for i := range list {
		list[i] = bounds.Zero
		if x := steps.Cell(i, 0); x.IsRegular() && x.SignMask() == core.Plus {
			list[i] = steps.Exponent(i, 0) - 2 // the difference may have been rounded up
		}
	}
	return list
}

// leastGap returns the least of the gaps, or 0 if that is less.
func leastGap(d *core.Vector) (least int64) {
	for _, gap := range gaps(d) {
		least = min(least, gap)
	}
	return least
}

// ones returns a vector of n ones.
func ones(c *core.Context, n int) *core.Vector {
	v, one := c.NewVector(n), c.NewFloat().SetInt64(1)
	for i := range n {
		v.Set(i, one)
	}
	return v
}

// scalarCost estimates the cycles of a few operations on single numbers of c.
func scalarCost(c *core.Context) float64 {
	channels := c.Basis().Channels()
	return 1000 + 4*core.ConversionCost(channels, channels/2)
}
