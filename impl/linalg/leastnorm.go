package linalg

import (
	"github.com/rnsbench/rnsbench/impl/internal/checked"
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

// Rank returns the exact rank of the stored matrix, at any depth. Rounding the entries of a
// singular matrix usually gives it full rank; [RankTol] allows for that. Rank eliminates modulo
// primes that are drawn from a hash of a. The result is never too high, and too low with a
// probability below 2^-128.
func Rank(a *rnsfp.Matrix) (int, error) { return RankTol(a, Tolerance{}) }

// RankTol returns how many singular values of a do not count as zero. A threshold that lies past
// the depth of [SVD], with a value that is not zero, gives [rnsfp.ErrIllConditioned].
func RankTol(a *rnsfp.Matrix, tol Tolerance) (int, error) {
	return checked.Rank(blockOf(a), checked.Tolerance(tol))
}

// SolveLeastNorm returns the pseudoinverse of a times b. Each column is the shortest x that
// minimises ‖a·x − b‖ in the 2-norm. a may have any shape and rank, and its rank is that of [Rank].
//
// Each column lies within 2^(2-p) of the exact one, relative to its largest component, and a
// component too small to be told from zero is +0. If the columns of a are independent, x comes
// from [rnsfp.Matrix.Solve] wherever that succeeds. Otherwise a singular value that is not zero but
// lies past the depth of [SVD] gives [rnsfp.ErrIllConditioned].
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
	solution, rank, err := checked.SolveLeastNorm(blockOf(a), blockOf(b), checked.Tolerance(tol))
	return matrixOf(solution), rank, err
}
