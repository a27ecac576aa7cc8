package clinalg

import (
	"github.com/rnsbench/rnsbench/impl/internal/checked"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// Exp returns the exponential of a square matrix, with the proved bounds of linalg.Exp. The
// relative error of an entry is taken beside its modulus.
func Exp(a *rnsfp.CMatrix) (*rnsfp.CMatrix, error) {
	x, err := checked.Exp(blockOf(a))
	return matrixOf(x), err
}

// Log returns the principal logarithm of a square matrix, as linalg.Log does. A negative eigenvalue
// counts as lying above the cut, so its logarithm has the imaginary part +π.
func Log(a *rnsfp.CMatrix) (*rnsfp.CMatrix, error) {
	x, err := checked.Log(blockOf(a))
	return matrixOf(x), err
}

// Sqrt returns the principal square root of a square matrix, as linalg.Sqrt does. The root of a
// negative eigenvalue is a positive multiple of i.
func Sqrt(a *rnsfp.CMatrix) (*rnsfp.CMatrix, error) {
	x, err := checked.Sqrt(blockOf(a))
	return matrixOf(x), err
}
