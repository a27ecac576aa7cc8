package eigen

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/funcs"
)

// A step is the result of one step of Newton's method.
type step struct {
	x        *block.Matrix
	radius   int64 // an estimate, which plans the next step
	residual int64 // a bound on ‖R‖, with the Rayleigh quotients of the old rows as the values
}

// improve takes one step of Newton's method on separated pairs (Ogita and Aishima, "Iterative
// refinement for symmetric eigenvalue decomposition", 2018). With F = R·Xᴴ and the Rayleigh
// quotients λ, it adds E·X to X, where eᵢⱼ = fᵢⱼ/(λⱼ − λᵢ) and eᵢᵢ = (1 − ‖xᵢ‖²)/2.
//
// E is small, so it is computed at a lower precision. short is X in the context of the previous
// step, which saves a conversion if that precision suits. The new rows overwrite R.
//
// Lemma 4. With Δ = diag(λ − d), and Φ the diagonal of F, the new residual is
//
//	R(I − XᴴX) + (Φ + Δ)X + E·R + E·ΔX.
//
// For a defect η ≤ 1/2 the terms are at most η, 3η, ‖E‖ and 2‖E‖ times ‖R‖. So the last step is
// proved without computing another residual.
func (f *proof) improve(short *block.Matrix) step {
	long := f.x.Context()
	prec := min(max(long.Bits()+f.radius-f.gap, 16-f.gap, leastPrec), long.Bits())
	if has := short.Context().Bits(); has < prec-16 || has > prec+64 {
		short = f.x.In(WorkingContext(long, prec))
	}
	e := f.correction(short)
	size := bounds.Frobenius(e)
	lemma := f.radius + max(f.defect, size) + 2
	// The lower precision errs in F, relative to R, and in the gaps, which E is multiplied by.
	shortened := max(f.radius+bounds.Frobenius(f.x), size+2) + 2 - min(e.Context().Bits(), long.Bits())
	return step{
		x:      f.residual.SubMul(f.x, e.Trimmed(0, long), f.x),
		radius: max(f.radius+size, roundingBits(f.x.Rows())-long.Bits()),
		// The noise enters through F, through λ, and as the rounding of the new rows.
		residual: max(lemma, shortened, f.noise+4) + 2,
	}
}

// correction returns −E, in the context of short.
func (f *proof) correction(short *block.Matrix) *block.Matrix {
	c := short.Context()
	e, t := block.Product(f.residual.In(c), short.H()), c.NewFloat()
	divideByGaps(e, f.values)
	for i := range e.Rows() {
		e.SetReal(i, i, t.Neg(t.Mul2Exp(t.SetAt(f.shortfalls, i), -1)))
	}
	return e
}

// divideByGaps divides each element (i, j) of e outside its diagonal by value i less value j.
func divideByGaps(e *block.Matrix, values *core.Vector) {
	c, n := e.Context(), e.Rows()
	negated, unit, one := c.NewVector(n), ones(c, n), c.NewFloat().SetInt64(1)
	negated.Sub(negated, c.NewVector(n).Copy(values))
	c.ShareRange(n, float64(e.Parts()*n)*scalarCost(c), func(_ *core.Workspace, from, to int) {
		differences, t := c.NewVector(n), c.NewFloat()
		for i := from; i < to; i++ {
			differences.AddScaled(negated, t.Neg(t.SetAt(negated, i)), unit).Set(i, one)
			for k := range e.Parts() {
				row := e.Part(k).Slice(i, i+1, 0, n).T()
				funcs.QuoElem.Apply(row, row, block.Column(differences).Re())
			}
		}
	})
}
