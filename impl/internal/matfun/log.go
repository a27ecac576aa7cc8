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

// Log returns the principal logarithm of a.
func Log(a *block.Matrix) (*block.Matrix, error) {
	const result = "logarithm"
	c, n := a.Context(), a.Order()
	if a = a.Plain(); n == 0 {
		return a.Like(c, 0, 0), nil
	}
	if rank := modsolve.RankOf(a); rank < n {
		return nil, fmt.Errorf("%w, and has no logarithm: its rank is %d, and its order %d", linerr.ErrSingular, rank, n)
	}
	s, err := surveyOf(a)
	if err != nil {
		return nil, err
	}
	if err := s.checkReal(a, result); err != nil {
		return nil, err
	}
	return agreed(a, result, s.lostBits()+8, mostBits, balanced(a, s, func(a *block.Matrix, bits int64) *block.Matrix {
		return logarithm(a.In(c.Working(bits)), s)
	}))
}

// maxRoots bounds the square roots in a logarithm. Each halves the logarithm, so this also
// bounds the exponent of its norm.
const maxRoots = 4096 + 128

// logarithm returns the principal logarithm of a regular matrix, at the precision of its context,
// or nil if that is too low. It takes k square roots to get an X near I. With Z = (X − I)/(X + I),
// the logarithm is then 2^(k+1)·(Z + Z³/3 + Z⁵/5 + …).
func logarithm(x *block.Matrix, s survey) *block.Matrix {
	c, n := x.Context(), x.Order()
	identity, z := x.Identity(c, n), x.Like(c, n, n)
	// A root takes some twenty products. At high precisions, further ones save more in the series.
	near, roots := -1-c.Bits()/1024, int64(0)
	for ; bounds.NormInf(z.Sub(x, identity)) > near; roots++ {
		if x = root(x, s); x == nil || roots == maxRoots {
			return nil
		}
		s = survey{least: s.least / 2, most: s.most/2 + 1}
	}
	if bounds.Largest(z) == bounds.Zero {
		return z
	}
	lu := x.Like(c, n, n).Add(x, identity)
	pivots, _ := factor.LU(lu, factor.NoFloor) // X + I is within 1/2 of 2I
	z = block.Product(z, inverseOf(lu, pivots))

	square, scale := block.Product(z, z), powerOfTwo(c, roots+1)
	gain := min(max(-bounds.NormInf(square), 3), c.Bits()) // ‖Z‖ ≤ 1/3
	coefficients := make([]*core.Float, c.Bits()/gain+2)
	for k := range coefficients {
		x := c.NewFloat().SetInt64(int64(2*k + 1))
		coefficients[k] = x.Round(x.Quo(scale, x))
	}
	return block.Product(z, polynomial(square, coefficients))
}
