package linalg

import (
	"cmp"
	"fmt"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/eigen"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// A Tolerance says which singular values count as zero. With the zero Tolerance only exact zeros do.
type Tolerance struct {
	// If Abs or Rel is set, a singular value counts as zero when it is at most Abs, or at most Rel
	// times the largest. They are NumPy's tol and rtol. They may have any precision, and must not
	// be negative or NaN.
	Abs, Rel *rnsfp.Float

	// Otherwise, if EntryPrec is not 0, the entries are taken to be rounded to that many bits, and
	// a singular value counts as zero when those roundings could account for it. Each entry errs
	// relative to its own size, so a matrix that is only badly scaled keeps its rank. Entries that
	// are plainly exact have no error: those that leave the last 16 of EntryPrec bits unused, and
	// all entries of a matrix of integers below 2^(EntryPrec−1).
	EntryPrec uint
}

func (t Tolerance) internal() eigen.Tolerance {
	return eigen.Tolerance{Abs: (*core.Float)(t.Abs), Rel: (*core.Float)(t.Rel), EntryPrec: int64(min(t.EntryPrec, rnsfp.MaxPrec))}
}

func (t Tolerance) check() error {
	for _, x := range []*rnsfp.Float{t.Abs, t.Rel} {
		if x != nil && (x.IsNaN() || x.Sign() < 0) {
			return fmt.Errorf("%w: a tolerance must be 0 or more, not %v", rnsfp.ErrNotFinite, x)
		}
	}
	return nil
}

// Rank returns the exact rank of the stored matrix, at any depth. Rounding the entries of a
// singular matrix usually gives it full rank; [RankTol] allows for that. Rank eliminates modulo
// primes that are drawn from a hash of a. The result is never too high, and too low with a
// probability below 2^-128.
func Rank(a *rnsfp.Matrix) (int, error) { return RankTol(a, Tolerance{}) }

// RankTol returns how many singular values of a do not count as zero. A threshold that lies past
// the depth of [SVD], with a value that is not zero, gives [rnsfp.ErrIllConditioned].
func RankTol(a *rnsfp.Matrix, tol Tolerance) (int, error) {
	m := operand(a)
	if err := cmp.Or(tol.check(), checkFinite("a", m, whole)); err != nil {
		return 0, err
	}
	return eigen.RankTol(m, tol.internal())
}

// SolveLeastNorm returns the pseudoinverse of a times b. Each column is the shortest x that
// minimises ‖a·x − b‖ in the 2-norm. a may have any shape and rank, and its rank is that of [Rank].
// Where [rnsfp.Matrix.Solve] succeeds, that is faster and rounds correctly.
//
// Each column lies within 2^(2-p) of the exact one, relative to its largest component, and a
// component too small to be told from zero is +0. If a singular value that is not zero lies past
// the depth of [SVD], the error is [rnsfp.ErrIllConditioned].
func SolveLeastNorm(a, b *rnsfp.Matrix) (*rnsfp.Matrix, error) {
	x, _, err := SolveLeastNormTol(a, b, Tolerance{})
	return x, err
}

// SolveLeastNormTol is [SolveLeastNorm] without the singular values that count as zero. It also
// returns the rank, as [RankTol] does. If that is the exact rank, x has the bound of SolveLeastNorm.
//
// Otherwise, with a threshold, x is that of the truncated SVD, to within 2^(2-p) times the norm of
// its column of b over the least value kept. With EntryPrec, x is the solution for a matrix of that
// rank which differs from a by about the roundings of its entries.
func SolveLeastNormTol(a, b *rnsfp.Matrix, tol Tolerance) (x *rnsfp.Matrix, rank int, err error) {
	m, right := operand(a), operand(b)
	if m.Rows() != right.Rows() {
		panic(fmt.Errorf("%w: SolveLeastNorm needs as many rows in b as in a, not %d and %d", rnsfp.ErrShape, right.Rows(), m.Rows()))
	}
	if m.Rows() > 0 {
		right = right.Under(m.Context())
	}
	if err := cmp.Or(tol.check(), checkFinite("a", m, whole), checkFinite("b", right, whole)); err != nil {
		return nil, 0, err
	}
	solution, rank, err := eigen.LeastNorm(m, right, tol.internal())
	return (*rnsfp.Matrix)(solution), rank, err
}
