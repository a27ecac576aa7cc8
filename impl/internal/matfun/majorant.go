package matfun

import (
	"math"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/gemm"
)

// A majorant of a matrix X, written |X|, is a short real matrix that bounds it. It is of one of two
// kinds: it has X's shape and bounds the modulus of each entry, or it is 1×1 and bounds the norm.
// Both kinds obey |X + Y| ≤ |X| + |Y| and |XY| ≤ |X||Y|, so one error analysis serves both. The
// first is sharper, and the second is nearly free. Arithmetic on majorants rounds up.
type majorant struct{ *core.Matrix }

// majorantPrec is the precision of a majorant.
const majorantPrec = 64

// underflowExponent marks the bottom of the range. A bound on an error is never between zero and
// 2^underflowExponent, which is far more than underflow can lose in one step.
const underflowExponent = core.MinTop + 128

func zeroMajorant(c *core.Context, order int) majorant {
	return majorant{c.Working(majorantPrec).NewMatrix(order, order).SetMode(big.ToPositiveInf)}
}

// majorantOf returns a majorant of a finite square matrix, of its entries or else of its norm.
// It reads only exponents.
func majorantOf(x *block.Matrix, entrywise bool) majorant {
	n := x.Rows()
	exponents := make([]int64, n)
	if entrywise {
		z, one := zeroMajorant(x.Context(), n), []big.Word{1}
		for i := range n {
			x.RowExponents(exponents, i)
			z.Slice(i, i+1, 0, n).SetMode(big.ToPositiveInf).Import(func(j int, b *core.Binary) {
				if *b = (core.Binary{}); exponents[j] != bounds.Zero {
					*b = core.Binary{Form: dyadic.Finite, Exp: exponents[j], Words: one}
				}
			})
		}
		return z
	}
	// A row's sum is counted in units of 2^(top−unitBits), and each term is at least one unit.
	const unitBits = 30
	z, top, most := zeroMajorant(x.Context(), 1), bounds.Largest(x), uint64(0)
	for i := 0; i < n && top != bounds.Zero; i++ {
		x.RowExponents(exponents, i)
		var sum uint64
		for _, e := range exponents {
			sum += 1 << max(e-top+unitBits, 0)
		}
		most = max(most, sum)
	}
	if most > 0 {
		norm := z.Context().NewFloat().SetMode(big.ToPositiveInf).SetUint64(most)
		z.Set(0, 0, norm.Mul2Exp(norm, top-unitBits))
	}
	return z
}

func (m majorant) like() majorant { return zeroMajorant(m.Context(), m.Rows()) }

func (m majorant) identity() majorant { return majorant{m.like().Copy(m.Context().Identity(m.Rows()))} }

func (m majorant) plus(b majorant) majorant { return majorant{m.like().Add(m.Matrix, b.Matrix)} }

func (m majorant) times(b majorant) majorant {
	return majorant{gemm.Mul(m.like().Matrix, m.Matrix, b.Matrix)}
}

// scaled returns m·factor·2^exp.
func (m majorant) scaled(factor float64, exp int64) majorant {
	x := m.Context().NewFloat().SetFloat64(factor)
	return majorant{m.like().Scale(x.Mul2Exp(x, exp), m.Matrix)}
}

// power returns m^k, for k ≥ 1.
func (m majorant) power(k int) majorant {
	if k == 1 {
		return m
	}
	half := m.power(k / 2)
	square := half.times(half)
	if k%2 == 0 {
		return square
	}
	return square.times(m)
}

// norm bounds the norm of m, and so that of the matrix which m bounds.
func (m majorant) norm() int64 {
	if m.Rows() == 1 {
		return m.Exponent(0, 0)
	}
	return bounds.NormInf(m)
}

// exp returns a majorant of e^m, for an m of order n whose norm ρ is at most 1/(2n).
//
// e^m ≤ I + m + m² + …, and entry (i, j) of that sums the weights of all walks from i to j. A walk
// is a path of fewer than n steps with closed walks at its vertices. The closed walks at one vertex
// weigh at most 1/(1−ρ) in all, and (1−ρ)^−n ≤ 2. So twice the first n terms are enough.
func (m majorant) exp() majorant {
	sum := m.identity()
	for terms := 1; terms < m.Rows(); terms *= 2 {
		sum, m = sum.plus(sum.times(m)), m.times(m)
	}
	return sum.scaled(2, 0)
}

// withUnderflow returns a bound on an error that also covers underflow, given one that does not.
// Only an entry with a positive bound can have underflowed.
func (m majorant) withUnderflow() majorant {
	z, least := m.scaled(math.Nextafter(1, 2), 0), powerOfTwo(m.Context(), underflowExponent)
	for i := range z.Rows() {
		for j := range z.Cols() {
			if e := z.Exponent(i, j); e != bounds.Zero && e <= underflowExponent {
				z.Set(i, j, least)
			}
		}
	}
	return z
}
