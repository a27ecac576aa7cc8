// Package matfun computes the exponential, the principal square root and the principal logarithm
// of a square matrix, real or complex. Operands are finite, and p is their precision.
//
// The exponential (exp.go) is a Taylor polynomial of a scaled matrix, squared repeatedly. A bound
// on the error runs beside it (majorant.go), and the precision rises until that bound is met.
//
// The root and the logarithm first look at the eigenvalues, which say whether the result exists and
// how near it is to the branch cut (survey.go). The root is then an iteration of inverses and
// products (sqrt.go), and the logarithm is a series in a repeated root (log.go). Both work on
// a balanced matrix (balance.go). Their errors are not proved, but estimated from the results
// at two precisions (agree.go).
//
// A bound that is an integer is an exponent, as in package bounds. Norms are infinity norms.
package matfun
