package mathfn

import (
	"fmt"

	"github.com/rnsbench/rnsbench/arith"
)

// A Delegate computes the functions that the oracle on integers leaves out. Package mporacle
// registers the only one. The oracle does not import that, so that a program can use the oracle
// without MPFR and MPC.
type Delegate interface {
	// Name names the libraries and their versions.
	Name() string
	// Has reports whether those versions have the operation.
	Has(arith.Op) bool
	// Approx returns stand-ins for the parts of the result, as exact.Approx defines them.
	Approx(r arith.Request, width uint) [2]arith.Value
}

var delegate Delegate

// Register sets the delegate. It is for an init function.
func Register(d Delegate) { delegate = d }

// DelegateName names the delegate's libraries, or is empty if there is none.
func DelegateName() string {
	if delegate == nil {
		return ""
	}
	return delegate.Name()
}

// IsDelegated reports whether the oracle of op is MPFR or MPC.
func IsDelegated(op arith.Op) bool {
	return arith.Erf <= op && op <= arith.Compoundn || arith.CSqrt <= op && op <= arith.CAtanh
}

// Lacks says why this program has no oracle for op, or returns "".
func Lacks(op arith.Op) string {
	switch {
	case !IsDelegated(op):
	case delegate == nil:
		return fmt.Sprintf("this build cannot compute %v: that takes the rnsbench command, built with cgo, MPFR and MPC", op)
	case !delegate.Has(op):
		return fmt.Sprintf("this build cannot compute %v: that takes MPFR 4.2, and it has %s", op, delegate.Name())
	}
	return ""
}

// Reach returns the largest exponent, of either sign, that an operand of a delegated op may have.
// MPC needs about as many bits as the operands' exponents say, and cannot be interrupted. Every double
// is within reach, and every number of C's wider types but for the slowest functions.
func Reach(op arith.Op, prec uint) int64 {
	switch {
	case FamilyOf(op) != Complex, op == arith.CSqrt, op == arith.CLog:
		return 16500 + 2*int64(prec)
	default:
		return 1100 + 2*int64(prec)
	}
}

// Obstacle says why the oracle declines r, or returns "".
func Obstacle(r arith.Request) string {
	if !IsDelegated(r.Op) {
		return ""
	}
	reach := Reach(r.Op, r.Prec)
	for _, arg := range r.Args {
		if arg.IsRegular() && max(arg.Top(), -arg.Top()) > reach {
			return fmt.Sprintf("the oracle takes operands of %v from 2^-%d to 2^%[2]d", r.Op, reach)
		}
	}
	return Lacks(r.Op)
}

// Approx returns the delegate's stand-ins for r, or NaN if there is an obstacle.
func Approx(r arith.Request, width uint) [2]arith.Value {
	if Obstacle(r) != "" {
		return [2]arith.Value{arith.NaN(), arith.NaN()}
	}
	return delegate.Approx(r, width)
}
