package linalg

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/checked"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// Eigen returns the eigenvalues of any square matrix, and a right eigenvector for each in the columns
// of vectors. The values ascend by their real and then their imaginary parts, and each is given as
// often as it occurs.
//
// At precision p, every value λ has a proved error below 2^(2-p)·|λ|, even if it is defective. An
// exact zero is +0. A real value has an imaginary part of +0, and the others come in exactly
// conjugate pairs, as their vectors do. A value past the depth of [EigenSym] is proved too, or else the
// error is [rnsfp.ErrIllConditioned]. docs/general-eigenvalues.md has the limits.
//
// At order n, each vector has length 1 and a residual below n·2^(2-p)·‖a‖. One of its largest
// components is real and positive. A value with fewer independent vectors than its multiplicity
// has those repeated.
func Eigen(a *rnsfp.Matrix) (values *rnsfp.CVector, vectors *rnsfp.CMatrix, err error) {
	return checked.Eigen("Eigen", blockOf(a), nil, true)
}

// Eigenvalues returns the values of [Eigen], with the same bounds. It takes far less time if a is
// block triangular or defective.
func Eigenvalues(a *rnsfp.Matrix) (*rnsfp.CVector, error) {
	values, _, err := checked.Eigen("Eigenvalues", blockOf(a), nil, false)
	return values, err
}

// GeneralizedEigen is [Eigen] for a·x = λ·b·x. The bounds hold however ill-conditioned b is, with
// ‖a‖ + |λ|·‖b‖ in place of ‖a‖.
//
// A singular b gives infinite values. They are +Inf + 0i, come last, and have vectors with b·x = 0.
// If a − λ·b is singular for every λ, the error is [rnsfp.ErrSingular].
func GeneralizedEigen(a, b *rnsfp.Matrix) (values *rnsfp.CVector, vectors *rnsfp.CMatrix, err error) {
	return checked.Eigen("GeneralizedEigen", blockOf(a), blockOf(b), true)
}

// GeneralizedEigenvalues returns the values of [GeneralizedEigen], with the same bounds.
func GeneralizedEigenvalues(a, b *rnsfp.Matrix) (*rnsfp.CVector, error) {
	values, _, err := checked.Eigen("GeneralizedEigenvalues", blockOf(a), blockOf(b), false)
	return values, err
}

// GeneralizedEigenSym is [GeneralizedEigen] for a symmetric a and a positive definite b, of which it
// reads only the lower triangles. The values are real and ascend. The vectors X have XᵀbX = I before
// they are rounded to p bits.
//
// Any other b gives [rnsfp.ErrNotPositiveDefinite]. A value past the depth of [EigenSym]
// may give [rnsfp.ErrIllConditioned].
func GeneralizedEigenSym(a, b *rnsfp.Matrix) (values *rnsfp.Vector, vectors *rnsfp.Matrix, err error) {
	values, x, err := checked.Definite("GeneralizedEigenSym", blockOf(a), blockOf(b))
	return values, matrixOf(x), err
}

// Roots returns the roots of the polynomial with the given coefficients, from the highest power down.
// They have the order and the bounds of the values of [Eigen], however far apart they are. Leading
// zeros lower the degree, and with it the number of roots. The zero polynomial gives [rnsfp.ErrSingular].
func Roots(coefficients *rnsfp.Vector) (*rnsfp.CVector, error) {
	return checked.Roots(block.Column((*core.Vector)(coefficients)).Under(nil))
}
