// Package linerr holds the errors of linear algebra, which the solvers, the factorisations and
// the eigensolvers share. Package rnsfp exports and describes them.
package linerr

import "errors"

// The ways in which a problem can fail.
var (
	ErrSingular            = errors.New("rnsfp: the matrix is singular")
	ErrIllConditioned      = errors.New("rnsfp: the matrix is too ill-conditioned")
	ErrNotFinite           = errors.New("rnsfp: the system or its solution is not finite")
	ErrNotPositiveDefinite = errors.New("rnsfp: the matrix is not symmetric positive definite")
)
