package funcs

import (
	"math"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// A fixed is a fixed-point number: the residues of a signed integer M, which stands for M·u unless
// a comment gives another scale. Each algorithm knows how large its values are, so unlike a Float
// this needs no exponent and no interval. Sums of products are exact; only a shift loses bits.
type fixed = *float64

// load converts n to fixed point, truncating by less than u. It needs |n| < 2^32.
func (e *evaluator) load(n dyadic.Number) fixed {
	if n.Form == dyadic.Zero || n.Top() <= -e.bits {
		return e.basis.Zero()
	}
	units, from := n.Mant, -e.bits-n.Exp
	if from < 0 {
		units, from = e.integer.Lsh(units, uint(-from)), 0
	}
	limbs := residue.LimbsThroughBit(units.BitLen() - int(from) - 1)
	e.batch.Limbs(0, limbs).SetBig(units, int(from))
	row := &e.batch.Rows[0]
	row.Z, row.Scale = e.fixeds.next(), 1
	if n.Neg {
		row.Scale = -1
	}
	e.batch.FromLimbs(e.basis, 1, limbs)
	return row.Z
}

// whole returns the residues of an integer with |k| < 2^49, which is below every modulus.
func (e *evaluator) whole(k float64) fixed {
	z := e.fixeds.next()
	residues := e.basis.Slice(z)
	for i := range residues {
		residues[i] = k
	}
	return z
}

// times returns the term x·y, and minusTimes its negative.
func times(x, y fixed) kernel.Term      { return kernel.Term{X: x, Y: y, Scale: 1} }
func minusTimes(x, y fixed) kernel.Term { return kernel.Term{X: x, Y: y, Scale: -1} }

// plus returns the term x.
func (e *evaluator) plus(x fixed) kernel.Term { return times(x, e.basis.Power(0)) }

// minusFraction returns the term −k/2^point in fixed point, for an integer k and point ≤ bits.
func (e *evaluator) minusFraction(k float64, point int64) kernel.Term {
	return e.basis.Shifted(e.whole(-k), e.bits-point, 0)
}

// combine returns the exact sum of the terms, as integers.
func (e *evaluator) combine(terms ...kernel.Term) fixed {
	z := e.fixeds.next()
	e.basis.SumTerms(z, terms, len(terms))
	return z
}

// dot returns a sum of products of fixed-point numbers, within u. The sum must be below 2^8 in magnitude.
func (e *evaluator) dot(terms ...kernel.Term) fixed {
	return e.shift(e.combine(terms...), e.bits, e.products)
}

// shift divides z by 2^d in place, rounding down, and returns z. The moduli of sub must suffice to determine z.
func (e *evaluator) shift(z fixed, d int64, sub *residue.SubBasis) fixed {
	if sub.CanShift() {
		sub.Shift(z, z, int(d), 0)
		return z
	}
	limbs, row := residue.LimbsThroughBit(int(d)), &e.batch.Rows[0]
	row.X, row.Z, row.Carry = z, z, 0
	e.batch.ToLimbs(sub, 1, limbs)
	e.batch.PrepareShift(e.basis, 0, int(d), limbs)
	e.batch.Shift(e.basis, 1, limbs)
	return z
}

// estimateOf turns a fixed-point x, with an absolute error of at most err·u, into an estimate.
// To make the error relative it needs the exact value to within a factor of 1.5: that is about,
// which must be at least 2^-20 in magnitude.
func (e *evaluator) estimateOf(x fixed, err, about float64) estimate {
	_, top := math.Frexp(about)
	return estimate{value: e.floats.next().SetResidues(x, e.bits+int64(top)+1, -e.bits), err: 1.5 * err / math.Abs(about)}
}

// rough converts n to a float64, with a relative error below 2^-52, or to 0 if it is below
// 2^-1000. It needs |n| < 2^1000.
func (e *evaluator) rough(n dyadic.Number) float64 {
	if n.Form == dyadic.Zero || n.Top() < -1000 {
		return 0
	}
	drop := max(n.Mant.BitLen()-63, 0)
	f := math.Ldexp(float64(e.integer.Rsh(n.Mant, uint(drop)).Int64()), int(n.Exp)+drop)
	if n.Neg {
		return -f
	}
	return f
}
