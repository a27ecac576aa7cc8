package matfun

import (
	"fmt"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
	"github.com/rnsbench/rnsbench/impl/internal/modsolve"
)

// Sqrt returns the principal square root of a.
func Sqrt(a *block.Matrix) (*block.Matrix, error) {
	const result = "square root"
	c, n := a.Context(), a.Order()
	if a = a.Plain(); bounds.Largest(a) == bounds.Zero {
		return a.Like(c, n, n), nil
	}
	s, err := surveyOf(a)
	if err != nil {
		return nil, err
	}
	if s.zeros > 0 {
		if nullity := n - modsolve.RankOf(a); nullity < s.zeros {
			return nil, fmt.Errorf("%w, and has no principal square root: the eigenvalue 0 occurs %d times, but its eigenvectors span only %d",
				linerr.ErrSingular, s.zeros, nullity)
		}
	}
	if err := s.checkReal(a, result); err != nil {
		return nil, err
	}
	if s.zeros == 0 {
		return agreed(a, result, s.lostBits(), mostBits, balanced(a, s, func(a *block.Matrix, bits int64) *block.Matrix {
			return root(a.In(c.Working(bits)), s)
		}))
	}
	// The eigenvalue 0 has all its eigenvectors, so adding δ·I changes the root by about √δ. The
	// sum has a condition number of 1/δ, which the working precision has to pay for.
	return agreed(a, result, s.lostBits(), mostBits/3, balanced(a, s, func(a *block.Matrix, bits int64) *block.Matrix {
		working, shifted := c.Working(3*bits), s
		shifted.least = max(s.least-2*bits, core.MinTop+1)
		identity := a.Identity(working, n)
		return root(combination([]*core.Float{powerOfTwo(working, 0), powerOfTwo(working, shifted.least)},
			[]*block.Matrix{a.In(working), identity}), shifted)
	}))
}

// root returns the principal square root of a regular matrix, at the precision of its context, or
// nil if that is too low.
//
// It is the product form of Denman and Beavers's iteration (Cheng, Higham, Kenney and Laub,
// "Approximating the logarithm of a matrix to specified accuracy", 2001). X·M^(−1/2) stays the same,
// while M tends to I. Scaling M by 4^k and X by 2^k keeps that too. The first steps so centre the
// moduli of the eigenvalues on 1, which halves the spread of their exponents. Later ones keep the
// determinant near 1.
func root(a *block.Matrix, s survey) *block.Matrix {
	c, n := a.Context(), a.Order()
	x, m, identity := a, a, a.Identity(c, n)
	if s.onCut != nil {
		x = turned(a, s.turn())
		m = turned(x, s.turn())
	}
	half := powerOfTwo(c, -1)
	least, most := s.least-1, s.most
	// Each step doubles the angle of a value near the cut, and may leave it as far from 1 as it was near.
	for range 100 + 4*s.angle() {
		lu := m.Clone()
		pivots, done := factor.LU(lu, factor.NoFloor)
		if done < n {
			return nil
		}
		k := -meanExponent(lu) / 2
		if most-least > 8 {
			k, least, most = -(least+most)/4, 0, (most-least)/2-2
		}
		up, down := powerOfTwo(c, 2*k-2), powerOfTwo(c, -2*k-2)
		inverse := inverseOf(lu, pivots)
		x = block.Product(x, combination([]*core.Float{powerOfTwo(c, k-1), powerOfTwo(c, -k-1)}, []*block.Matrix{identity, inverse}))
		m = combination([]*core.Float{half, up, down}, []*block.Matrix{identity, m, inverse})
		if !x.IsFinite() || !m.IsFinite() {
			return nil
		}
		if d := a.Like(c, n, n).Sub(m, identity); bounds.NormInf(d) <= -c.Bits()/2 {
			return addProduct(x.Clone(), x, multiple(c.NewFloat().Neg(half), d)) // (I + D)^(−1/2) ≈ I − D/2
		}
	}
	return nil
}

// turned returns (1 − i·2^−k)·a, for a complex matrix.
func turned(a *block.Matrix, k int64) *block.Matrix {
	c := a.Context()
	z, small := a.Like(c, a.Rows(), a.Cols()), powerOfTwo(c, -k)
	z.Re().AddScaled(a.Re(), small, a.Part(1))
	z.Part(1).AddScaled(a.Part(1), small.Neg(small), a.Re())
	return z
}

// meanExponent returns about log₂ of the geometric mean of the diagonal of a matrix, rounded toward zero.
func meanExponent(m *block.Matrix) int64 {
	var twice int64
	for i := range m.Rows() {
		twice += 2*m.Exponent(i, i) - 1
	}
	return twice / int64(2*m.Rows())
}

// inverseOf returns the inverse of the matrix that has the given factors.
func inverseOf(lu *block.Matrix, pivots factor.Pivots) *block.Matrix {
	x := factor.InvertLower(lu, factor.Unit)
	factor.SolveUpper(lu, x, factor.Stored)
	inverse := x.Like(x.Context(), x.Rows(), x.Cols())
	for j, from := range pivots.Order {
		inverse.Col(from).Copy(x.Col(j))
	}
	return inverse
}
