// Package clib makes a C shared library an implementation, with no adapter.
//
// The library is never loaded into this process. It runs in hosts: child processes
// that take their calls from shared memory, where they also note which one they
// are making. So a crash or a hang is charged to the right request, and a new host
// takes the rest.
package clib

import (
	"io"
	"slices"
	"time"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/verify/accuracy"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// A Library is an implementation that a shared library serves. A request's
// precision chooses the C type. It keeps one host for each batch at work.
type Library interface {
	arith.Implementation
	accuracy.Sampler
	campaign.Describer
	campaign.Inspected
	campaign.Sieve

	// Range returns the exponent range of the C type of prec bits, if there is one.
	Range(prec uint) (exact.Range, bool)
	// Close ends the hosts. It may be called while batches run, which then fail.
	Close()
}

// Options adjust a [Library].
type Options struct {
	Symbols
	Name    string        // in reports
	Timeout time.Duration // for one call, and for loading
	Output  io.Writer     // receives what the library prints, until its first fault; may be nil
}

// C sets no bound on the error of a function. These are allowed to one that does not claim correct rounding.
const (
	// DefaultUlps is the most that glibc's own tests accept.
	DefaultUlps = 9
	// CompositeUlps is for the special and complex functions, which are made of several elementary
	// ones. glibc's pass DefaultUlps on rare inputs.
	CompositeUlps = 16
)

// FormatNames returns the formats that C has types for.
func FormatNames() []string { return []string{"binary32", "binary64", "x87", "binary128"} }

// Modes returns the rounding modes that C has.
func Modes() []arith.Mode {
	return []arith.Mode{arith.NearestEven, arith.TowardZero, arith.Up, arith.Down} // in the order of host.h
}

// Ops returns the operations that are functions in C.
func Ops() []arith.Op { return Symbols{}.Ops() }

// Ops returns the operations that a library with these symbols may have.
func (s Symbols) Ops() []arith.Op {
	return slices.DeleteFunc(arith.AllOps(), func(op arith.Op) bool { return !s.names(op) })
}

// names reports whether op has a symbol. The four complex operations are operators in C, and have one
// only if it is given.
func (s Symbols) names(op arith.Op) bool {
	return bareName(op) != "" && (op < arith.CAdd || op > arith.CDiv || s.ByOp[op] != "")
}

// bareName returns C's name of op for doubles, or "".
func bareName(op arith.Op) string {
	switch {
	case op == arith.Set:
		return "strtod"
	case op == arith.Text:
		return "snprintf"
	case op == arith.Rem:
		return "remainder"
	case op.IsFunction(), mathfn.IsLibraryOnly(op), op == arith.Sqrt, op == arith.FMA, op == arith.Rint:
		return op.String()
	}
	return ""
}
