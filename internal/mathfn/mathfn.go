// Package mathfn holds what the harness knows about the functions of a C math library, beyond
// their rows in package arith: their families, their signatures, and where they are ill-conditioned.
// It also connects the oracle to MPFR and MPC, which compute most of them.
package mathfn

import (
	"math/bits"

	"github.com/rnsbench/rnsbench/arith"
)

// A Family is a group of operations that a C library is held to in one way.
type Family uint8

// The families.
const (
	Specified  Family = iota // IEEE 754 or C fixes the result: arithmetic, conversions, floor, fmod
	Elementary               // C99's and C23's
	Special                  // the error, gamma and Bessel functions
	Complex
)

// FamilyOf returns the family of op.
func FamilyOf(op arith.Op) Family {
	switch {
	case op.IsFunction(), arith.Exp10 <= op && op <= arith.Compoundn, op == arith.Sincos:
		return Elementary
	case arith.Erf <= op && op <= arith.Y1:
		return Special
	case arith.CAdd <= op && op <= arith.CAtanh:
		return Complex
	}
	return Specified
}

// IsLibraryOnly reports whether op is one of those that the built-in implementations need not
// have. They are there to check math libraries.
func IsLibraryOnly(op arith.Op) bool { return arith.Erf <= op && op <= arith.CAtanh }

// IsBessel reports whether op is one of Bessel's functions.
func IsBessel(op arith.Op) bool { return arith.J0 <= op && op <= arith.Y1 }

// Rounds reports whether op gives one or two floating-point numbers, and so has an error in ulps.
func Rounds(op arith.Op) bool { return op.Result() == arith.Number || op.Result() == arith.Pair }

// TakesInteger reports whether op's last operand is the integer N.
func TakesInteger(op arith.Op) bool {
	return op == arith.Pown || op == arith.Rootn || op == arith.Compoundn || op == arith.Ldexp
}

// GivesInteger reports whether op's result is a pair whose second is an integer.
func GivesInteger(op arith.Op) bool { return op == arith.Frexp || op == arith.Remquo }

// GivesComplex reports whether op's result is a complex number.
func GivesComplex(op arith.Op) bool { return FamilyOf(op) == Complex && op.Result() == arith.Pair }

// Numbers returns how many floating-point operands op has, or each of its terms.
func Numbers(op arith.Op) int {
	n, _ := op.Arity()
	if TakesInteger(op) || op == arith.Text {
		n--
	}
	return n
}

// Envelope returns the exponent of the size that a function has around r's operand, where it
// oscillates through zero. The usual methods err by a few ulps of that size, however small the
// result: Bessel's functions fall as 1/√x, and the terms that cancel in Lgamma grow as |x|.
// The sieve of package clib has the same rule.
func Envelope(r arith.Request) (top int64, ok bool) {
	switch {
	case len(r.Args) == 0 || !r.Args[0].IsRegular():
	case IsBessel(r.Op) && r.Args[0].Top() >= -1:
		return -1 - r.Args[0].Top()/2, true
	case r.Op == arith.Lgamma && r.Args[0].Signbit():
		return r.Args[0].Top(), true
	}
	return 0, false
}

// PowerLoss returns how many bits a request for CPow loses if it is computed as e^(y·log x), which
// C allows. That is the length of the whole part of |y·log x|, or a few bits more.
func PowerLoss(r arith.Request) int64 {
	top := func(re, im arith.Value) int64 {
		if !re.IsRegular() || im.IsRegular() && im.Top() > re.Top() {
			re = im
		}
		if !re.IsRegular() {
			return 0
		}
		return re.Top()
	}
	x, y := top(r.Args[0], r.Args[1]), top(r.Args[2], r.Args[3])
	return max(0, y+int64(bits.Len64(uint64(max(x, -x)+4))))
}
