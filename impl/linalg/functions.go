package linalg

import (
	"github.com/rnsbench/rnsbench/impl/internal/checked"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// ErrNotReal reports a negative eigenvalue, which makes the principal logarithm and square root
// complex. Package clinalg computes them.
var ErrNotReal = linerr.ErrNotReal

// Exp returns the exponential of a square matrix. At precision p its error is proved to be below
// 2^(2-p) times its norm, in the 1-norm, the infinity norm and the Frobenius norm, however
// ill-conditioned the problem is.
//
// Each entry has that relative error too if a is triangular, in any order of its indices, or has
// no negative entry off its diagonal, as a Markov generator has none. The exceptions are an entry
// that is left by a cancellation of more than 4p + 8192 bits, and one at the very bottom of the
// exponent range. Those may be given as 0.
//
// A norm past about 2^4096 gives [rnsfp.ErrIllConditioned], and so does a matrix whose proof needs
// 4p + 8192 bits more than usual.
func Exp(a *rnsfp.Matrix) (*rnsfp.Matrix, error) {
	x, err := checked.Exp(blockOf(a))
	return matrixOf(x), err
}

// Log returns the principal logarithm of a square matrix: the one whose eigenvalues have imaginary
// parts between −π and π. A singular matrix gives [rnsfp.ErrSingular], and a negative eigenvalue
// [ErrNotReal].
//
// The error is below 2^(2-p) times the result's norm, as for [Exp]. That is checked, by raising the
// working precision until two results agree, but it is not proved.
func Log(a *rnsfp.Matrix) (*rnsfp.Matrix, error) {
	x, err := checked.Log(blockOf(a))
	return matrixOf(x), err
}

// Sqrt returns the principal square root of a square matrix: the one whose eigenvalues are zero or have
// positive real parts. It is as accurate as [Log]. A singular matrix has such a root only if the
// eigenvalue 0 has as many eigenvectors as it has occurrences, and otherwise gives
// [rnsfp.ErrSingular]. A negative eigenvalue gives [ErrNotReal].
func Sqrt(a *rnsfp.Matrix) (*rnsfp.Matrix, error) {
	x, err := checked.Sqrt(blockOf(a))
	return matrixOf(x), err
}
