package checked

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/eigen"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
	"github.com/rnsbench/rnsbench/impl/internal/pinv"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// ErrNotHermitian is clinalg.ErrNotHermitian.
var ErrNotHermitian = errors.New("rnsfp: the matrix is not Hermitian")

// Hermitian is linalg.EigenSym, or without the vectors linalg.EigenvaluesSym, under the given name.
func Hermitian(function string, a *block.Matrix, withVectors bool) (_ *rnsfp.Vector, vectors *block.Matrix, err error) {
	defer core.Catch(&err)
	MustBeSquare(function, a)
	if err := cmp.Or(Finite("a", a, LowerTriangle), RealDiagonal(a, ErrNotHermitian)); err != nil {
		return nil, nil, err
	}
	values, vectors, err := eigen.Hermitian(a, withVectors)
	return (*rnsfp.Vector)(values), vectors, err
}

// SVD is linalg.SVD.
func SVD(a *block.Matrix) (u *block.Matrix, _ *rnsfp.Vector, v *block.Matrix, err error) {
	defer core.Catch(&err)
	if err := Finite("a", a, Whole); err != nil {
		return nil, nil, nil, err
	}
	u, values, v, err := eigen.SVD(a)
	return u, (*rnsfp.Vector)(values), v, err
}

// SingularValues is linalg.SingularValues.
func SingularValues(a *block.Matrix) (_ *rnsfp.Vector, err error) {
	defer core.Catch(&err)
	if err := Finite("a", a, Whole); err != nil {
		return nil, err
	}
	values, err := eigen.SingularValues(a)
	return (*rnsfp.Vector)(values), err
}

// Cond is linalg.Cond.
func Cond(a *block.Matrix) (_ *rnsfp.Float, err error) {
	defer core.Catch(&err)
	if err := Finite("a", a, Whole); err != nil {
		return nil, err
	}
	cond, err := eigen.Cond(a)
	return (*rnsfp.Float)(cond), err
}

// Tolerance is linalg.Tolerance.
type Tolerance struct {
	Abs, Rel  *rnsfp.Float
	EntryPrec uint
}

// parse checks t, and returns it as package pinv takes it.
func (t Tolerance) parse() (parsed pinv.Tolerance, err error) {
	for _, x := range []*rnsfp.Float{t.Abs, t.Rel} {
		if x != nil && (x.IsNaN() || x.Sign() < 0) {
			return parsed, fmt.Errorf("%w: a tolerance must be 0 or more, not %v", linerr.ErrNotFinite, x)
		}
	}
	if t.Abs != nil {
		parsed.Threshold.Abs = (*core.Float)(t.Abs).Number()
	}
	if t.Rel != nil {
		parsed.Threshold.Rel = (*core.Float)(t.Rel).Number()
	}
	if t.Abs == nil && t.Rel == nil {
		parsed.EntryPrec = int64(min(t.EntryPrec, core.MaxPrec))
	}
	return parsed, nil
}

// Rank is linalg.RankTol.
func Rank(a *block.Matrix, t Tolerance) (_ int, err error) {
	defer core.Catch(&err)
	tol, err := t.parse()
	if err = cmp.Or(err, Finite("a", a, Whole)); err != nil {
		return 0, err
	}
	return pinv.Rank(a, tol)
}

// SolveLeastNorm is linalg.SolveLeastNormTol.
func SolveLeastNorm(a, b *block.Matrix, t Tolerance) (_ *block.Matrix, _ int, err error) {
	defer core.Catch(&err)
	if a.Rows() != b.Rows() {
		panic(fmt.Errorf("%w: SolveLeastNorm needs as many rows in b as in a, not %d and %d", core.ErrShape, b.Rows(), a.Rows()))
	}
	if a.Rows() > 0 {
		b = b.Under(a.Context())
	}
	tol, err := t.parse()
	if err = cmp.Or(err, Finite("a", a, Whole), Finite("b", b, Whole)); err != nil {
		return nil, 0, err
	}
	x, rank, err := pinv.Solve(a, b, tol)
	if err != nil {
		return nil, 0, err
	}
	return x, rank, nil
}
