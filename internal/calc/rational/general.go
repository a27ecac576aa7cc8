package rational

import (
	"cmp"
	"errors"
	"slices"

	"github.com/rnsbench/rnsbench/impl/clinalg"
	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/calc/matfile"
)

// This file finds general eigenvalues and roots. No cheap bound says how far rounding the entries
// moves those, and it would split a multiple one. So the denominators are always cleared.

// ErrLongDenominators means that clearing the denominators takes over MaxExtraBits more bits than the result has.
var ErrLongDenominators = errors.New("the common denominator is too long")

// Pairs are a column of eigenvalues, in the order and with the bounds of package linalg, and their
// vectors if those were asked for. Both are real if the problem and all the values are.
type Pairs struct{ Values, Vectors Dense }

// IsHermitian reports whether a square matrix equals its conjugate transpose.
func (m Matrix) IsHermitian() bool {
	for i := range m.Rows {
		for j := range i + 1 {
			if !Equal(m.At(i, j), m.At(j, i)) || m.Imag != nil && !Equal(m.Imag(i, j), matfile.Negate(m.Imag(j, i))) {
				return false
			}
		}
	}
	return true
}

// cleared returns the matrices, each row times a factor that makes it binary, and the first row's factor.
// It is nil if the matrices fit ctx as they are. Unless byRows is set, all rows have the same.
func cleared(ctx *rnsfp.Context, byRows bool, matrices ...Matrix) (scaled []Dense, by *rnsfp.Float, err error) {
	if !slices.ContainsFunc(matrices, func(m Matrix) bool { return !m.fits(ctx) }) {
		for _, m := range matrices {
			scaled = append(scaled, m.Rounded(ctx))
		}
		return scaled, nil, nil
	}
	s := newScaling(ctx.Prec()+MaxExtraBits, byRows, matrices...)
	if s == nil {
		return nil, nil, ErrLongDenominators
	}
	working := ctx.Working(max(s.bits, ctx.Prec()+guardBits))
	for _, m := range matrices {
		scaled = append(scaled, s.apply(working, m))
	}
	return scaled, s.factors[0].value(working), nil
}

// GeneralEigen returns the eigenvalues of any square matrix, and its vectors if asked.
func GeneralEigen(ctx *rnsfp.Context, a Matrix, withVectors bool) (Pairs, error) {
	// Where the rows have unrelated denominators, a pencil with a factor for each row is far shorter.
	if limit := worthScaling(ctx.Prec(), ctx.Prec()+guardBits); !a.fits(ctx) &&
		newScaling(limit, false, a) == nil && newScaling(limit, true, a) != nil {
		identity := Identity(a.Rows)
		if a.Imag != nil {
			identity = identity.AsComplex()
		}
		return PencilEigen(ctx, a, identity, false, withVectors)
	}
	scaled, by, err := cleared(ctx, false, a)
	if err != nil {
		return Pairs{}, err
	}
	var values *rnsfp.CVector
	var vectors *rnsfp.CMatrix
	switch m := scaled[0]; {
	case m.Complex == nil && withVectors:
		values, vectors, err = linalg.Eigen(m.Real)
	case m.Complex == nil:
		values, err = linalg.Eigenvalues(m.Real)
	case withVectors:
		values, vectors, err = clinalg.Eigen(m.Complex)
	default:
		values, err = clinalg.Eigenvalues(m.Complex)
	}
	if err != nil {
		return Pairs{}, err
	}
	for i := 0; by != nil && i < values.Len(); i++ {
		for _, part := range []*rnsfp.Vector{values.Real(), values.Imag()} {
			x := part.At(i)
			part.Set(i, x.Quo(x, by))
		}
	}
	return pairsOf(ctx, values, vectors, a.Imag == nil), nil
}

// PencilEigen is GeneralEigen for a·x = λ·b·x, where both are real or both complex. If they are
// Hermitian, as the caller says, and b is positive definite, the values are real and the vectors b-orthonormal.
func PencilEigen(ctx *rnsfp.Context, a, b Matrix, hermitian, withVectors bool) (Pairs, error) {
	if hermitian {
		if pairs, err := definiteEigen(ctx, a, b); !errors.Is(err, rnsfp.ErrNotPositiveDefinite) {
			return pairs, err
		}
	}
	scaled, _, err := cleared(ctx, true, a, b)
	if err != nil {
		return Pairs{}, err
	}
	var values *rnsfp.CVector
	var vectors *rnsfp.CMatrix
	switch m, n := scaled[0], scaled[1]; {
	case m.Complex == nil && withVectors:
		values, vectors, err = linalg.GeneralizedEigen(m.Real, n.Real)
	case m.Complex == nil:
		values, err = linalg.GeneralizedEigenvalues(m.Real, n.Real)
	case withVectors:
		values, vectors, err = clinalg.GeneralizedEigen(m.Complex, n.Complex)
	default:
		values, err = clinalg.GeneralizedEigenvalues(m.Complex, n.Complex)
	}
	if err != nil {
		return Pairs{}, err
	}
	return pairsOf(ctx, values, vectors, a.Imag == nil), nil
}

func definiteEigen(ctx *rnsfp.Context, a, b Matrix) (p Pairs, err error) {
	scaled, by, err := cleared(ctx, false, a, b)
	if err != nil {
		return p, err
	}
	var values *rnsfp.Vector
	if m, n := scaled[0], scaled[1]; m.Complex == nil {
		values, p.Vectors.Real, err = linalg.GeneralizedEigenSym(m.Real, n.Real)
	} else if values, p.Vectors.Complex, err = clinalg.GeneralizedEigenHerm(m.Complex, n.Complex); err == nil {
		p.Vectors = complexDense(p.Vectors.Complex)
	}
	if err != nil {
		return p, err
	}
	if by != nil {
		by.Sqrt(by)
		for _, part := range p.Vectors.Parts() {
			part.Scale(by, part)
		}
	}
	p.Values = NewDense(ctx, a.Rows, 1, false)
	p.Values.Real.Col(0).Copy(values)
	p.Vectors, err = p.Vectors.rounded(ctx)
	return p, err
}

// Roots returns the roots of the polynomial with a column of coefficients, from the highest down.
func Roots(ctx *rnsfp.Context, coefficients Matrix) (Dense, error) {
	scaled, _, err := cleared(ctx, false, coefficients)
	if err != nil {
		return Dense{}, err
	}
	var roots *rnsfp.CVector
	if m := scaled[0]; m.Complex == nil {
		roots, err = linalg.Roots(m.Real.Col(0))
	} else {
		roots, err = clinalg.Roots(m.Complex.Col(0))
	}
	if err != nil {
		return Dense{}, err
	}
	return pairsOf(ctx, roots, nil, coefficients.Imag == nil).Values, nil
}

// pairsOf rounds values and their vectors, which may be nil, into ctx. It sorts them again, since
// real parts that differed may now be equal.
func pairsOf(ctx *rnsfp.Context, values *rnsfp.CVector, vectors *rnsfp.CMatrix, realProblem bool) (p Pairs) {
	n := values.Len()
	values, order := ctx.NewCVector(n).Copy(values), indices(n)
	slices.SortStableFunc(order, func(i, j int) int {
		x, y := values.At(i), values.At(j)
		return cmp.Or(x.Real().Cmp(y.Real()), x.Imag().Cmp(y.Imag()))
	})
	if p.Values = NewDense(ctx, n, 1, true); vectors != nil {
		p.Vectors = NewDense(ctx, n, n, true)
	}
	for to, from := range order {
		if p.Values.Complex.Set(to, 0, values.At(from)); vectors != nil {
			p.Vectors.Complex.Col(to).Copy(vectors.Col(from))
		}
	}
	if realProblem && values.Imag().NormInf().Sign() == 0 {
		if p.Values.Complex = nil; vectors != nil && vectors.Imag().NormInf().Sign() == 0 {
			p.Vectors.Complex = nil
		}
	}
	return p
}
