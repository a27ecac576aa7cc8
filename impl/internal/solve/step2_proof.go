package solve

import (
	"math"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// This file proves how well factors at q bits solve with N.
//
// Let M = LU be the exact product of the computed factors, let u = 2^-q, and let ε be the
// backward error of package factor: 6u for real matrices, and 8u for complex ones. To solve for r = Ne, there are five sources of error:
//
//   - N is rounded to q bits, by at most 2u‖N‖, since a product BᴴB is rounded twice;
//   - so is r, by at most 2u‖N‖‖e‖;
//   - M is within ε‖L‖‖U‖ of the rounded N;
//   - each of the two triangular solves is exact for a triangle whose entries moved by a relative ε.
//
// To first order ‖N‖ ≤ ‖L‖‖U‖. So the computed solution d has (N + F)d = r + s, where
// ‖F‖ + ‖s‖/‖e‖ ≤ (3ε + 4u)‖L‖‖U‖. Rounding that factor up to 2^roundoffBits·u covers the terms
// of higher order, and gives
//
//	‖d − e‖ ≤ δ‖e‖,  where δ = 2^(roundoffBits−q)·K·‖L‖‖U‖,
//
// provided that δ ≤ 2^-minGain, and that K bounds ‖N⁻¹‖ or ‖M⁻¹‖. Every matrix between N and M is
// then nonsingular, so N is positive definite if M is.

// roundoffBits is the logarithm of 3ε + 4u, in units of u and rounded up: of 22, or of 28. A factor
// in fixed point adds one to those.
const roundoffBits = 5

// fixedUnit returns the unit of a Cholesky factor in fixed point, for the scaled matrix m. The norms
// of ΔL and its adjoint are then below √2·u/8. The diagonal of m is at least 1/4, so those of L and
// Lᴴ are at least 1/2, and M moves by less than u‖L‖‖Lᴴ‖.
func fixedUnit(m *block.Matrix) int64 { return -m.Context().Bits() - bounds.CeilLog2(m.Order()) - 3 }

// prove returns the factors as an inverse, with the gain −log₂δ. known, if not nil, is a proved
// inverse of N, whose bound on ‖N⁻¹‖ saves finding one.
func (f *factors) prove(known *inverse) *inverse {
	inv := &inverse{factors: f}
	lower, upper := bounds.LowerNormInf(f.lower, f.diagonal == factor.Unit), bounds.UpperNormInf(f.upper)
	if known != nil {
		inv.norm = known.norm
	} else {
		inv.norm = f.inverseNorm() + 1 // ‖N⁻¹‖ ≤ ‖M⁻¹‖/(1−δ)
	}
	inv.cond, inv.growth = inv.norm+lower+upper+1, max(upper, 0)
	inv.loss = inv.norm + lower + upper + roundoffBits
	inv.gain = f.context().Bits() - inv.loss
	return inv
}

// inverseNorm returns an e for which ‖M⁻¹‖ < 2^e, if the gain that follows from it is positive.
func (f *factors) inverseNorm() int64 {
	upper := lowerInverseNorm(f.upper.H(), factor.Stored)
	lower := upper
	if f.diagonal == factor.Unit {
		lower = lowerInverseNorm(f.lower, factor.Unit)
	}
	return lower + upper + bounds.CeilLog2(len(f.Order)) // a transpose has at most n times the norm
}

// lowerInverseNorm returns an e for which ‖L⁻¹‖ < 2^e, where L is the lower triangle of l,
// provided that 2^(roundoffBits−q)·‖L‖·2^e ≤ 1.
//
// With pivoting, the ill-conditioning of a matrix tends to end up in the pivots alone. L is then a
// well-conditioned triangle times a diagonal matrix, and float64 is enough to bound the inverse of
// that triangle. If it is not, shortPrec bits nearly always are. Otherwise the inverse X is computed at
// q bits. Its residual LX − I is at most ε‖L‖‖X‖ < 1/2, so ‖L⁻¹‖ < 2‖X‖.
func lowerInverseNorm(l *block.Matrix, d factor.Diagonal) int64 {
	n := l.Order()
	shifts := make([]int64, n) // bring each column's entries below 1
	for j := 0; j < n && d == factor.Stored; j++ {
		shifts[j] = -bounds.Largest(l.Slice(j, n, j, j+1))
	}
	columns := memory.Make[float64](l.Parts() * n * n)
	for j, shift := range shifts {
		first, column := j, columns[j*l.Parts()*n:]
		if d == factor.Unit {
			first, column[j] = j+1, 1
		}
		fillFloat64Columns(column[first:], n, l.Slice(first, n, j, j+1), []int64{-shift})
	}
	if rough, ok := roughInverseOf(columns, l); ok && rough.Defect <= 0.5 {
		_, norm := math.Frexp(rough.Norm)
		return int64(norm) + 1 + slices.Max(shifts)
	}
	if c := l.Context(); c.Bits() > shortPrec {
		if norm, ok := shortInverseNorm(l, d, shifts, c.Working(shortPrec)); ok {
			return norm
		}
	}
	return bounds.NormInf(factor.InvertLower(l, d)) + 1
}

// shortPrec is the greatest precision on eight moduli.
const shortPrec = 160

// shortInverseNorm is lowerInverseNorm in the context c, of precision w. It reports false if that
// is too low. Let D be the powers of two that shifts gives, which leave no entry of T = LD above 2.
//
// T is rounded to w bits, without its parts below 2^-w, and X is the computed inverse of that. In units
// of n·2^-w·‖X‖, those three steps add at most 2, 2 and 16 to the residual E = I − TX, so it is less than
// 2^(roundoffBits−w)·n‖X‖. If that is at most 1/2, L⁻¹ = DX(I − E)⁻¹ has a norm below 2‖DX‖.
func shortInverseNorm(l *block.Matrix, d factor.Diagonal, shifts []int64, c *core.Context) (norm int64, ok bool) {
	n, none := l.Order(), make([]int64, l.Order())
	scaled, _ := l.Scaled(none, shifts, 1-c.Bits())
	t := l.Like(c, n, n)
	for i := range n {
		if t.Slice(i, i+1, 0, i+1).Copy(scaled.Slice(i, i+1, 0, i+1)); d == factor.Stored && t.IsZero(i, i) {
			return 0, false
		}
	}
	x := factor.InvertLower(t, d)
	if bounds.NormInf(x)+bounds.CeilLog2(n)+roundoffBits >= c.Bits() {
		return 0, false
	}
	x, _ = x.Scaled(shifts, none, negligible)
	return bounds.NormInf(x) + 1, true
}
