package checked

import (
	"cmp"
	"fmt"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/spectrum"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// Eigen is linalg.GeneralizedEigen under the given name, or linalg.Eigen if b is nil. The vectors
// are nil unless they are asked for.
func Eigen(function string, a, b *block.Matrix, withVectors bool) (_ *rnsfp.CVector, _ *rnsfp.CMatrix, err error) {
	defer core.Catch(&err)
	MustBeSquare(function, a)
	if err = Finite("a", a, Whole); b != nil {
		b = partner(function, a, b)
		err = cmp.Or(err, Finite("b", b, Whole))
	}
	if err != nil {
		return nil, nil, err
	}
	values, vectors, err := spectrum.Eigen(a, b, withVectors)
	switch {
	case err != nil:
		return nil, nil, err
	case !withVectors:
		return (*rnsfp.CVector)(values.CMatrix()), nil, nil
	}
	return (*rnsfp.CVector)(values.CMatrix()), (*rnsfp.CMatrix)(vectors.CMatrix()), nil
}

// Definite is linalg.GeneralizedEigenSym under the given name.
func Definite(function string, a, b *block.Matrix) (_ *rnsfp.Vector, vectors *block.Matrix, err error) {
	defer core.Catch(&err)
	MustBeSquare(function, a)
	b = partner(function, a, b)
	if err := cmp.Or(Finite("a", a, LowerTriangle), Finite("b", b, LowerTriangle), RealDiagonal(a, ErrNotHermitian)); err != nil {
		return nil, nil, err
	}
	if err := RealDiagonal(b, ErrNotHermitian); err != nil {
		return nil, nil, fmt.Errorf("b: %w", err)
	}
	values, vectors, err := spectrum.Definite(a, b)
	return (*rnsfp.Vector)(values), vectors, err
}

// partner returns a view of b that runs in the context of a, and panics unless the two have one shape.
func partner(function string, a, b *block.Matrix) *block.Matrix {
	if a.Rows() != b.Rows() || a.Cols() != b.Cols() {
		panic(fmt.Errorf("%w: %s needs a and b of one shape, not %d×%d and %d×%d", core.ErrShape, function, a.Rows(), a.Cols(), b.Rows(), b.Cols()))
	}
	if a.Rows() == 0 {
		return b
	}
	return b.Under(a.Context())
}

// Roots is linalg.Roots, for a column of coefficients.
func Roots(coefficients *block.Matrix) (_ *rnsfp.CVector, err error) {
	defer core.Catch(&err)
	if err := Finite("the coefficients", coefficients, Whole); err != nil {
		return nil, err
	}
	roots, err := spectrum.Roots(coefficients)
	if err != nil {
		return nil, err
	}
	return (*rnsfp.CVector)(roots.CMatrix()), nil
}
