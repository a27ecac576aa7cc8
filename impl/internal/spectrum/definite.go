package spectrum

import (
	"fmt"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/eigen"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
	"github.com/rnsbench/rnsbench/impl/internal/modsolve"
	"github.com/rnsbench/rnsbench/impl/internal/solve"
)

// A definite pencil is Hermitian, with a b that should be positive definite. It is scaled so that
// the diagonal of b is near 1, and the Frobenius norm of a is at most 1.
type definite struct {
	pencil
	given  pencil
	scales []int64 // of the rows, and of the columns
	shift  int64   // the given values are 2^shift times these
	prec   int64
}

// Definite returns the ascending values of a·x = λ·b·x, and b-orthonormal vectors in columns. a and b
// are the Hermitian matrices with the given lower triangles, which are finite and have real
// diagonals. They are of one order, kind and context. See Lemma 5.
func Definite(a, b *block.Matrix) (values *core.Vector, vectors *block.Matrix, err error) {
	c, n := a.Context(), a.Order()
	if n == 0 {
		return c.NewVector(0), a.Like(c, 0, 0), nil
	}
	s, err := newDefinite(pencil{eigen.Mirrored(a), eigen.Mirrored(b)})
	if err != nil {
		return nil, nil, err
	}
	d, x, err := s.solve()
	if err != nil {
		return nil, nil, err
	}
	values = c.NewVector(n)
	if err := block.Column(values).SetShifted(block.Column(d), s.shift); err != nil {
		return nil, nil, err
	}
	x, _ = x.Scaled(s.scales, make([]int64, n), core.MinTop+1)
	vectors = x.Converted(c)
	vectors.Flush(core.MinTop) // no zero has a sign
	return values, vectors, nil
}

func newDefinite(p pencil) (*definite, error) {
	n := p.a.Order()
	s := &definite{given: p, scales: make([]int64, n), prec: p.a.Context().Bits() + guardBits}
	for i := range n {
		if p.b.Re().At(i, i).Sign() <= 0 {
			return nil, fmt.Errorf("%w: element (%d, %[2]d) of b is not positive", linerr.ErrNotPositiveDefinite, i)
		}
		s.scales[i] = -p.b.Exponent(i, i) >> 1
	}
	if bounds.Largest(scaledView{p.b, s.scales, s.scales}) > 1 { // a minor of order 2 is negative
		return nil, fmt.Errorf("%w: an element of b is too large for its diagonal", linerr.ErrNotPositiveDefinite)
	}
	s.b, _ = p.b.Scaled(s.scales, s.scales, core.MinTop/2)
	s.a, s.shift, _ = normalised(p.a, s.scales, s.scales)
	return s, nil
}

// solve raises the precision until the values are proved.
func (s *definite) solve() (values *core.Vector, vectors *block.Matrix, err error) {
	c, n := s.given.a.Context(), s.a.Order()
	const usualSpread = 32 // bits between the largest value and the least
	spare, nullity := 2*bounds.CeilLog2(n)+usualSpread, -1
	for bits, known := s.prec+2*spare, false; bits <= core.MaxWorkingPrec; known = true {
		w := working(c, bits)
		c.Report(fmt.Sprintf("reducing the pencil at %d bits", w.Bits()))
		z, defect := s.whiten(w)
		if defect >= 0 && !known { // b may be ill-conditioned, or not definite
			if _, err := solve.Cholesky(s.given.b.Embedded()); err != nil {
				return nil, nil, fmt.Errorf("b: %w", err)
			}
		}
		if defect > -s.prec {
			bits = w.Bits() + min(defect+s.prec+spare, 4*bits)
			continue
		}
		reduced, noise := congruent(z, s.a)
		d, q, err := eigen.Hermitian(reduced, true)
		if err != nil {
			return nil, nil, err
		}
		if nullity < 0 && slices.Min(block.Exponents(d)) <= noise+2 {
			nullity = n - modsolve.RankOf(s.given.a)
		}
		lacking, err := s.shortfall(block.Exponents(d), noise, max(nullity, 0), w.Bits())
		if err != nil {
			return nil, nil, err
		}
		if lacking <= 0 {
			block.Column(d).Flush(noise + 3)
			return d, block.Product(z.H(), q), nil
		}
		bits = w.Bits() + lacking + 8
	}
	return nil, nil, fmt.Errorf("%w: the pencil needs more than %d bits", linerr.ErrIllConditioned, core.MaxWorkingPrec)
}

// whiten returns the inverse Z of a Cholesky factor of b, and a bound on ‖Z·b·Zᴴ − I‖. Z is nil, and
// the bound is the precision, if the factorisation fails.
func (s *definite) whiten(c *core.Context) (z *block.Matrix, defect int64) {
	l := s.b.Trimmed(0, c).Clone()
	if factor.Cholesky(l, 16-c.Bits()) < l.Order() {
		return nil, c.Bits()
	}
	z = factor.InvertLower(l, factor.Stored)
	z = z.Trimmed(0, c)
	g, noise := congruent(z, s.b)
	return z, max(bounds.Frobenius(g.Sub(g, g.Identity(c, g.Order()))), noise) + 1
}

// congruent returns Z·m·Zᴴ with a real diagonal, and a bound on the error of the Hermitian matrix
// with its lower triangle. Trimming m and three roundings each add 2^-prec·‖Z‖²·max(‖m‖, 1), and
// mirroring multiplies the sum by at most √2.
func congruent(z, m *block.Matrix) (product *block.Matrix, noise int64) {
	c := z.Context()
	product = block.Product(block.Product(z, m.Trimmed(0, c)), z.H())
	for i := range product.Order() {
		product.SetReal(i, i, product.Re().At(i, i))
	}
	return product, 2*bounds.Frobenius(z) + max(bounds.Frobenius(m), 0) + 3 - c.Bits()
}

// shortfall returns how many more bits the values with the given exponents need, if each errs by
// 2^noise and so many are exactly zero. A value that is lost in the noise is taken to lie twice as deep.
func (s *definite) shortfall(exponents []int64, noise int64, zeros int, bits int64) (int64, error) {
	n := len(exponents)
	if slices.Sort(exponents); zeros == n {
		return 0, nil
	}
	least, depth := exponents[zeros], bounds.Depth(s.prec-guardBits)
	switch {
	case least > noise+2:
	case noise+4 < exponents[n-1]-depth:
		return 0, fmt.Errorf("%w: a value that is not zero lies past the depth, more than %d bits below the largest", linerr.ErrIllConditioned, depth)
	default:
		return bits, nil
	}
	if zeros > 0 { // the residual of a zero's vector must be small beside a alone
		least = min(least, bounds.Largest(s.given.a)-bounds.Frobenius(s.given.b)-s.shift-bounds.CeilLog2(n))
	}
	return noise + s.prec + 2 - least, nil
}
