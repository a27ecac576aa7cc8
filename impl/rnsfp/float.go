package rnsfp

import (
	"math/big"
	"strings"

	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// A Float is a number of a [Context], with a rounding mode and status flags.
//
// The zero value is +0. It adopts the context of its first operand that has one,
// and otherwise the precision that a big.Float would. Set and Round take a value
// of any context; other operations panic with [ErrContext] on contexts that are
// not interchangeable. A Float must not be copied by assignment.
type Float core.Float

func (x *Float) core() *core.Float { return (*core.Float)(x) }

// NewFloat returns +0.
func (c *Context) NewFloat() *Float { return (*Float)(c.core().NewFloat()) }

// Context returns the context of x, or nil if it has none yet.
func (x *Float) Context() *Context { return (*Context)(x.core().Context()) }

// Prec returns the precision of x's context, or 0 if it has none yet.
func (x *Float) Prec() uint { return x.core().Prec() }

// Mode returns the rounding mode of x.
func (x *Float) Mode() big.RoundingMode { return x.core().Mode() }

// SetMode sets the mode in which z is rounded, and its accuracy to Exact.
func (z *Float) SetMode(mode big.RoundingMode) *Float {
	return (*Float)(z.core().SetMode(checkMode(mode)))
}

// Acc returns how the latest rounding of x to its precision compares with the
// value that was rounded. An operation that defers rounding does not change it.
func (x *Float) Acc() big.Accuracy { return x.core().Acc() }

// Sign returns -1, 0 or 1 as x is negative, zero or positive, and 0 for NaN.
func (x *Float) Sign() int { return x.core().Sign() }

// Signbit reports whether x is negative or −0.
func (x *Float) Signbit() bool { return x.core().Signbit() }

// IsInf reports whether x is an infinity.
func (x *Float) IsInf() bool { return x.core().IsInf() }

// IsNaN reports whether x is not a number.
func (x *Float) IsNaN() bool { return x.core().IsNaN() }

// SetInf sets z to −Inf if signbit is set, and to +Inf otherwise.
func (z *Float) SetInf(signbit bool) *Float { return (*Float)(z.core().SetInf(signbit)) }

// SetNaN sets z to NaN.
func (z *Float) SetNaN() *Float { return (*Float)(z.core().SetNaN()) }

// Set sets z to x and returns z. Where rounding is deferred, a value of an
// interchangeable context keeps all its bits; a value of any other is rounded.
func (z *Float) Set(x *Float) *Float { return (*Float)(z.core().Set(x.core())) }

// Copy sets z to x, with all its bits and its context, mode and accuracy, and
// returns z. If x has no context, z keeps its own.
func (z *Float) Copy(x *Float) *Float { return (*Float)(z.core().Copy(x.core())) }

// Round sets z to x rounded to z's precision in z's mode, and returns z. x may
// belong to any context.
func (z *Float) Round(x *Float) *Float { return (*Float)((*core.Float)(z).Round((*core.Float)(x))) }

// Validate checks the representation of x against its mantissa, rebuilt from all
// the residues: above all, that the interval encloses it, and is no wider than
// 2^-22 of it. It is for tests; an error is a bug in this package.
func (x *Float) Validate() error { return x.core().Validate() }

// Flags is a set of the status flags of IEEE 754. Each Float has its own: an
// operation raises them on its receiver, where they stay until cleared.
type Flags uint8

// The status flags.
const (
	Inexact   = Flags(core.Inexact)   // a result or an operand lost bits, even if rounding is deferred
	Underflow = Flags(core.Underflow) // a rounded result was below the range
	Overflow  = Flags(core.Overflow)  // a rounded result was above the range
	DivByZero = Flags(core.DivByZero) // finite operands gave an exact infinity
	Invalid   = Flags(core.Invalid)   // operands that are numbers gave NaN
)

// String returns the names of the flags, joined by "|", or "none".
func (f Flags) String() string {
	var names []string
	for i, name := range []string{"inexact", "underflow", "overflow", "divbyzero", "invalid"} {
		if f&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	if names == nil {
		return "none"
	}
	return strings.Join(names, "|")
}

// Flags returns the flags raised on x since it was made or last cleared.
func (x *Float) Flags() Flags { return Flags(x.core().Flags()) }

// ClearFlags lowers all of z's flags.
func (z *Float) ClearFlags() *Float { return (*Float)(z.core().ClearFlags()) }
