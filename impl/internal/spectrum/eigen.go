package spectrum

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/eigen"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
)

var (
	origin = point{near: roughZero}
	unity  = newRough(1, 0).point()

	errSingularPencil = fmt.Errorf("%w: so is the pencil, since det(a − λb) is 0 for every λ", linerr.ErrSingular)
)

// Eigen returns the values of a·x = λ·b·x in a complex column and, if asked, their vectors in
// the columns of a complex matrix. a and b are finite and square, and of one order, kind and
// context. A nil b is the identity. The promises are those of linalg.GeneralizedEigen.
func Eigen(a, b *block.Matrix, withVectors bool) (values, vectors *block.Matrix, err error) {
	c, p := a.Context(), pencil{a.Plain(), b}
	if a.Order() == 0 {
		return newComplex(c, 0, 1), newComplex(c, 0, 0), nil
	}
	if b != nil {
		p.b = b.Plain()
	}
	if hasNoImaginaryPart(a) && (b == nil || hasNoImaginaryPart(b)) {
		if p.a = block.Real(a.Re()); b != nil {
			p.b = block.Real(b.Re())
		}
	}
	var list []value
	if withVectors {
		list, err = p.pairs()
	} else {
		list, err = valuesOf(p.blocks(), c.Bits()+guardBits)
	}
	if err != nil {
		return nil, nil, err
	}
	return assemble(c, list, p.isReal())
}

func hasNoImaginaryPart(m *block.Matrix) bool {
	return m.Parts() == 1 || bounds.Largest(m.Part(1)) == bounds.Zero
}

// valuesOf returns the values of all the blocks, to prec bits.
func valuesOf(blocks []pencil, prec int64) (values []value, err error) {
	for _, p := range blocks {
		more, err := p.values(prec)
		if err != nil {
			return nil, err
		}
		values = append(values, more...)
	}
	return values, nil
}

// values returns those of a pencil that has no blocks.
func (p pencil) values(prec int64) ([]value, error) {
	if p.a.Order() == 1 {
		return p.quotient(prec)
	}
	s := p.balanced()
	if values := s.diagonalised(s.diagonaliser(false), prec); values != nil {
		return values, nil
	}
	return s.exactValues(prec)
}

// quotient returns the value of a pencil of order 1.
func (p pencil) quotient(prec int64) ([]value, error) {
	v := value{point: pointsOf(p.a)[0], count: 1}
	switch {
	case p.b == nil:
	case !p.b.IsZero(0, 0):
		v.point = v.over(pointsOf(p.b)[0], working(p.a.Context(), prec+2))
	case p.a.IsZero(0, 0):
		return nil, errSingularPencil
	default:
		v.point, v.infinite = origin, true
	}
	return []value{v}, nil
}

// over returns z/w to the precision of c. w is not zero.
func (z point) over(w point, c *core.Context) point {
	if z.near.z == 0 {
		return origin
	}
	x := z.shifted(-z.near.exp).in(c)
	return pointOf(x.Quo(x, w.shifted(-w.near.exp).in(c))).shifted(z.near.exp - w.near.exp)
}

// pairs returns the values with their vectors: from the diagonaliser if that succeeds, and
// otherwise by inverse iteration.
func (p pencil) pairs() (values []value, err error) {
	const attempts = 3
	prec, s := p.a.Context().Bits(), p.balanced()
	d := s.diagonaliser(true)
	// A residual that is small for the balanced pencil may be large for the given one, and need more bits.
	for attempt := range attempts {
		if values = s.diagonalised(d, (prec+guardBits)<<attempt); values == nil {
			break
		}
		h, all := p.homogeneous(vectorBits), d.folding.unfolded(d.x)
		for k := range values {
			x := columnsOf(all, values[k].members)
			if x.Cols() > 1 {
				x = echelon(x, factor.AnyPivot)
			}
			x.Flush(d.vectorError)
			h.setVectors(&values[k], withUnitColumns(x, s.columns))
		}
		if h.hasSmallResiduals(values) {
			return values, nil
		}
	}
	if blocks := p.blocks(); len(blocks) > 1 || values != nil || p.a.Order() == 1 {
		values, err = valuesOf(blocks, prec+nullBits)
	} else {
		values, err = s.exactValues(prec + nullBits)
	}
	if err != nil {
		return nil, err
	}
	return p.homogeneous(nullBits).withNullVectors(values)
}

// diagonaliser returns one for the pencil, or for its inverse if b is singular. It returns nil if
// neither will do.
func (s *balanced) diagonaliser(withVectors bool) *diagonaliser {
	n := s.a.Order()
	d := &diagonaliser{a: s.a, b: s.b, withVectors: withVectors}
	if s.b != nil {
		census, regular := s.census()
		if !regular || !census.Diagonalisable || census.Infinite > 0 && census.Zeros > 0 {
			return nil
		}
		if census.Infinite > 0 {
			d.a, d.b = s.b, s.a
		}
	}
	if n == 1 || bounds.Largest(d.a) == bounds.Zero {
		return nil
	}
	d.real = s.isReal()
	d.counts = func() (zeros, distinct int) {
		census, _ := s.census()
		return census.Zeros + census.Infinite, census.Distinct
	}
	d.hopeless = func() bool {
		census, _ := s.census()
		return !census.Diagonalisable
	}
	d.affordable = func(cycles float64) bool {
		bits, steps := s.polynomial().Bits(), 8
		if withVectors {
			steps += n / 4
		}
		const cyclesPerPrime, primeBits = 3e5, 61
		perPrime := float64(s.a.Parts()*n*n*(8*n+300)) + cyclesPerPrime
		exact := float64(float64(bits/primeBits)*perPrime) + float64(float64(steps)*stepCycles(n, d.prec+2*nullBits))
		return s.inexact || bits > maxExactBits || cycles < exact
	}
	return d
}

// diagonalised returns the values that d proves, as those of the given pencil, or nil. d may be nil.
func (s *balanced) diagonalised(d *diagonaliser, prec int64) []value {
	if d == nil {
		return nil
	}
	values := d.prove(prec + 1)
	for k := range values {
		switch v := &values[k]; {
		case d.a == s.a:
		case v.near.z == 0:
			v.infinite = true
		default:
			v.point = unity.over(v.point, working(s.a.Context(), prec+4))
		}
		values[k].point = values[k].shifted(s.shift)
	}
	return values
}

// exactValues returns the values of the given pencil, from its exact characteristic polynomial.
func (s *balanced) exactValues(prec int64) (values []value, err error) {
	census, regular := s.census()
	switch {
	case !regular:
		return nil, errSingularPencil
	case census.Zeros+census.Infinite == s.a.Order():
	case s.inexact:
		return nil, errTooLong(census)
	default:
		if values, err = exactRoots(s.a.Context(), s.polynomial(), census, prec, s.isReal()); err != nil {
			return nil, err
		}
	}
	for k := range values {
		values[k].point = values[k].shifted(s.shift)
	}
	values = append(values, value{point: origin, count: census.Zeros}, value{point: origin, infinite: true, count: census.Infinite})
	return slices.DeleteFunc(values, func(v value) bool { return v.count == 0 }), nil
}

// assemble rounds the values into c, adds the conjugates that a real problem leaves out, and sorts
// them. It returns the vectors too, if the values have them.
func assemble(c *core.Context, list []value, isReal bool) (values, vectors *block.Matrix, err error) {
	type pair struct {
		z      *core.Complex
		vector *block.Matrix
	}
	var pairs []pair
	for _, v := range list {
		for k := range v.count {
			var vector, conjugate *block.Matrix
			if v.vectors != nil {
				vector, conjugate = v.vectors.Row(k), v.vectors.Row(k).Conj()
			}
			z := v.without(dyadic.ZeroExponent).in(c) // no zero has a sign
			if (z.Real().Flags()|z.Imag().Flags())&(core.Overflow|core.Underflow) != 0 {
				return nil, nil, fmt.Errorf("%w: a value near 2^%d is outside the exponent range", linerr.ErrNotFinite, v.near.exp)
			}
			if v.infinite {
				z.Real().SetInf(false)
			}
			if pairs = append(pairs, pair{z, vector}); isReal && !v.isReal() {
				pairs = append(pairs, pair{c.NewComplex().Conj(z), conjugate})
			}
		}
	}
	slices.SortStableFunc(pairs, func(p, q pair) int {
		return cmp.Or(p.z.Real().Cmp(q.z.Real()), p.z.Imag().Cmp(q.z.Imag()))
	})
	n := len(pairs)
	if values = newComplex(c, n, 1); n > 0 && pairs[0].vector != nil {
		vectors = newComplex(c, n, n)
	}
	for j, p := range pairs {
		if values.CMatrix().Set(j, 0, p.z); vectors != nil {
			vectors.Col(j).Copy(p.vector.T()).Flush(core.MinTop) // no zero has a sign
		}
	}
	return values, vectors, nil
}

func working(c *core.Context, prec int64) *core.Context { return eigen.WorkingContext(c, prec) }
