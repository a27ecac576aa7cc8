package rational

import (
	"errors"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// Det returns the determinant of a square matrix, as a matrix of one entry. One outside the
// exponent range is an error, since 0 would pass for that of a singular matrix.
func Det(ctx *rnsfp.Context, a Matrix) (Result, error) {
	if a.fits(ctx) {
		return a.Rounded(ctx).det()
	}
	p := &problem{
		isComplex: a.Imag != nil,
		scale:     func(limit uint) *scaling { return newScaling(limit, true, a) },
		enclose:   func(working *rnsfp.Context) (ball, bool, error) { return encloseDet(working, a) },
		exact:     exactResult{operands: a.parts(), compute: prime.det},
	}
	p.prepare = func() (Result, error) {
		if Rank(a) < a.Rows {
			return Result{Dense: NewDense(ctx, 1, 1, p.isComplex)}, nil
		}
		return Result{}, nil
	}
	p.scaled = func(by *scaling) (Result, error) {
		x, err := scaledDet(ctx.Working(max(by.bits, ctx.Prec()+2*guardBits)), a, by)
		if errors.Is(err, rnsfp.ErrNotFinite) {
			return Result{}, nil // the factors may have carried it out of range
		} else if err != nil {
			return Result{}, err
		}
		tried, err := x.round(ctx, &p.exact)
		if err != nil || tried.undecided > 0 {
			return Result{}, err
		}
		return Result{Dense: unstacked(tried.Matrix, p.isComplex)}, nil
	}
	return p.run(ctx)
}

// aroundDet returns a ball around a stacked determinant that rnsfp has rounded. A part that it
// left undecided is accurate only beside the modulus.
func aroundDet(det Result) ball {
	x := around(det.stacked())
	if det.Undecided > 0 {
		x.rad = spread(x.rad)
	}
	x.rad.Add(x.rad, x.rad)
	return x
}

// spread returns a column of bounds with each entry replaced by the sum of all.
func spread(bounds *rnsfp.Matrix) *rnsfp.Matrix {
	sum := bounds.Col(0).Norm1()
	for i := range rowsOf(bounds) {
		bounds.Set(i, 0, sum)
	}
	return bounds
}

// scaledDet returns a ball around the determinant of a, from that of the scaled matrix.
func scaledDet(working *rnsfp.Context, a Matrix, by *scaling) (ball, error) {
	det, err := by.apply(working, a).det()
	if err != nil {
		return ball{}, err
	}
	for _, part := range det.Parts() {
		x := part.At(0, 0)
		for k := range by.factors {
			x.Round(x.Quo(x, by.factors[k].value(working)))
		}
		if x.Flags()&rnsfp.Underflow != 0 {
			return ball{}, rnsfp.ErrNotFinite
		}
		part.Set(0, 0, x)
	}
	// The determinant and the n quotients were each rounded once.
	z := aroundDet(det)
	z.rad.Scale(z.rad.Context().NewFloat().SetInt64(int64(a.Rows+1)), z.rad)
	return z, nil
}

// encloseDet returns a ball around the determinant of a, from the matrix M of its entries rounded to
// a context. It reports false if the precision is too low to prove one.
//
// An inverse R has |I − RM| + |R||a − M| ≤ defect, with a spectral radius δ < 1. Then that of
// M⁻¹(a − M) = (RM)⁻¹R(a − M) is at most δ too. So det a/det M is a product of n eigenvalues within
// δ of 1, and is within 2nδ of 1 if 2nδ ≤ 1. A complex matrix has its eigenvalues among those of its embedding.
func encloseDet(ctx *rnsfp.Context, a Matrix) (x ball, ok bool, err error) {
	det, err := a.Rounded(ctx).det()
	if errors.Is(err, rnsfp.ErrNotFinite) {
		return x, false, err
	}
	if err != nil {
		return x, false, rangeOnly(err)
	}
	inv, err := a.embedded().enclosed(ctx).invert()
	if inv == nil {
		return x, false, err
	}
	x = aroundDet(det)
	relative := x.rad.Context().NewFloat().SetMode(big.AwayFromZero).SetInt64(4 * int64(a.Rows)) // twice, for the rounding of det M
	relative.Round(relative.Mul(relative, inv.radius))
	x.rad.AddScaled(x.rad, relative, spread(magnitudes(x.mid, 0)))
	return x, relative.MantExp(nil) <= 0, nil
}

// det returns the stacked determinant of the matrix with the given parts.
//
// With j² = −1 modulo p, the matrices Re ± j·Im have the determinants re ± j·im.
func (p prime) det(parts []residues) residues {
	det := func(a residues) uint64 {
		if found, det := p.eliminate(a, len(a)); len(found.cols) == len(a) {
			return det
		}
		return 0
	}
	if len(parts) == 1 {
		return residues{{det(parts[0])}}
	}
	j := uint64(1)
	for base := uint64(2); p.mul(j, j) != p.neg(1); base++ {
		j = p.pow(base, int64(p/4))
	}
	plus, minus := parts[0], make(residues, len(parts[0]))
	for i, row := range plus {
		minus[i] = append(minus[i], row...)
		p.addMultiple(row, j, parts[1][i])
		p.addMultiple(minus[i], p.neg(j), parts[1][i])
	}
	sum, difference := det(plus), det(minus)
	sum, difference = p.add(sum, difference), p.add(sum, p.neg(difference))
	return residues{{p.scale(sum, 2, -1)}, {p.scale(p.mul(difference, p.neg(j)), 2, -1)}}
}
