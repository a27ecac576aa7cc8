package clinalg

import (
	"github.com/rnsbench/rnsbench/impl/internal/checked"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// Eigen returns the eigenvalues of any square matrix, and a right eigenvector for each in the columns of
// vectors, with the order and the bounds of linalg.Eigen. A matrix with no imaginary parts is taken as a real one.
func Eigen(a *rnsfp.CMatrix) (values *rnsfp.CVector, vectors *rnsfp.CMatrix, err error) {
	return checked.Eigen("Eigen", blockOf(a), nil, true)
}

// Eigenvalues returns the values of [Eigen], with the same bounds.
func Eigenvalues(a *rnsfp.CMatrix) (*rnsfp.CVector, error) {
	values, _, err := checked.Eigen("Eigenvalues", blockOf(a), nil, false)
	return values, err
}

// GeneralizedEigen is [Eigen] for a·x = λ·b·x, as linalg.GeneralizedEigen is. An infinite value is
// +Inf + 0i, and a singular pencil gives [rnsfp.ErrSingular].
func GeneralizedEigen(a, b *rnsfp.CMatrix) (values *rnsfp.CVector, vectors *rnsfp.CMatrix, err error) {
	return checked.Eigen("GeneralizedEigen", blockOf(a), blockOf(b), true)
}

// GeneralizedEigenvalues returns the values of [GeneralizedEigen], with the same bounds.
func GeneralizedEigenvalues(a, b *rnsfp.CMatrix) (*rnsfp.CVector, error) {
	values, _, err := checked.Eigen("GeneralizedEigenvalues", blockOf(a), blockOf(b), false)
	return values, err
}

// GeneralizedEigenHerm is linalg.GeneralizedEigenSym for a Hermitian a and a positive definite b, of
// which it reads only the lower triangles. A diagonal that is not real gives [ErrNotHermitian].
func GeneralizedEigenHerm(a, b *rnsfp.CMatrix) (values *rnsfp.Vector, vectors *rnsfp.CMatrix, err error) {
	values, x, err := checked.Definite("GeneralizedEigenHerm", blockOf(a), blockOf(b))
	return values, matrixOf(x), err
}

// Roots returns the roots of the polynomial with the given coefficients, from the highest power
// down, as linalg.Roots does.
func Roots(coefficients *rnsfp.CVector) (*rnsfp.CVector, error) {
	return checked.Roots(blockOf((*rnsfp.CMatrix)(coefficients)))
}
