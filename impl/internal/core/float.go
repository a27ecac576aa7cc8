package core

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// A Float is a number of a [Context], with a rounding mode and status flags. The zero
// value is +0, with no context yet. The head comes first, where the assembly reads it.
type Float struct {
	_ noCopy
	head
	ctx   *Context
	res   *float64
	mode  big.RoundingMode
	acc   big.Accuracy
	flags Flags
}

// noCopy makes go vet report a copy of the struct that holds it.
type noCopy struct{}

func (*noCopy) Lock()   {}
func (*noCopy) Unlock() {}

// NewFloat returns +0.
func (c *Context) NewFloat() *Float {
	z := new(Float)
	z.attach(c)
	return z
}

// attach gives a Float with no context its first.
func (z *Float) attach(c *Context) {
	z.ctx, z.res = c, c.basis.NewNumber()
}

// Adopt returns the context of an operation, which z takes if it has none. It is
// nil only if no operand has one, and then none is regular.
func (z *Float) Adopt(operands ...*Float) *Context {
	c := z.ctx
	for _, x := range operands {
		c = c.Join(x.ctx)
	}
	z.Enter(c)
	return c
}

// Enter attaches z to c unless it has a context or c is nil.
func (z *Float) Enter(c *Context) {
	if z.ctx == nil && c != nil {
		z.attach(c)
	}
}

// Cell returns x where it is stored.
func (x *Float) Cell() Cell { return Cell{&x.head, x.res} }

// Context returns the context of x, or nil if it has none yet.
func (x *Float) Context() *Context { return x.ctx }

// Prec returns the precision of x's context, or 0 if it has none yet.
func (x *Float) Prec() uint {
	if x.ctx == nil {
		return 0
	}
	return x.ctx.Prec()
}

// Mode returns the rounding mode of x.
func (x *Float) Mode() big.RoundingMode { return x.mode }

// SetMode sets the mode in which z is rounded, and its accuracy to Exact.
func (z *Float) SetMode(mode big.RoundingMode) *Float {
	z.mode, z.acc = checkMode(mode), big.Exact
	return z
}

// Acc returns how the latest rounding of x to its precision compares with the value that was
// rounded.
func (x *Float) Acc() big.Accuracy { return x.acc }

// SetAcc sets what Acc returns.
func (z *Float) SetAcc(acc big.Accuracy) { z.acc = acc }

// IsRegular is [Cell.IsRegular].
func (x *Float) IsRegular() bool { return x.regular() }

// Top is [Cell.Top].
func (x *Float) Top() int64 { return x.top() }

// Sign returns -1, 0 or 1 as x is negative, zero or positive, and 0 for NaN.
func (x *Float) Sign() int {
	if x.form == zero || x.form == nan {
		return 0
	}
	return int(x.neg | 1)
}

// Signbit reports whether x is negative or −0.
func (x *Float) Signbit() bool { return x.neg != 0 }

// IsInf reports whether x is an infinity.
func (x *Float) IsInf() bool { return x.form == infinite }

// IsNaN reports whether x is not a number.
func (x *Float) IsNaN() bool { return x.form == nan }

// SetInf sets z to −Inf if signbit is set, and to +Inf otherwise.
func (z *Float) SetInf(signbit bool) *Float { return z.setExactly(infinite, SignMask(signbit)) }

// SetNaN sets z to NaN.
func (z *Float) SetNaN() *Float { return z.setExactly(nan, 0) }

func (z *Float) setExactly(f form, neg int8) *Float {
	z.setSpecial(f, neg)
	z.acc = big.Exact
	return z
}

// A sign is kept as a mask, so that XOR multiplies signs.
const (
	Plus  = kernel.Plus
	Minus = kernel.Minus
)

// SignMask returns Minus if neg is set, and otherwise Plus.
func SignMask(neg bool) int8 {
	if neg {
		return -1
	}
	return 0
}

// checkMode returns a mode that is one of math/big's six or [dyadic.ToOdd], and panics on any other.
func checkMode(mode big.RoundingMode) big.RoundingMode {
	if mode > dyadic.ToOdd {
		panic(ErrMode)
	}
	return mode
}

// Flags is a set of the status flags of IEEE 754. Each Float has its own: an
// operation raises them on its receiver, where they stay until cleared.
type Flags uint8

// The status flags.
const (
	Inexact   Flags = 1 << iota // a result or an operand lost bits, even if rounding is deferred
	Underflow                   // a rounded result was below the range
	Overflow                    // a rounded result was above the range
	DivByZero                   // finite operands gave an exact infinity
	Invalid                     // operands that are numbers gave NaN
)

// Flags returns the flags raised on x since it was made or last cleared.
func (x *Float) Flags() Flags { return x.flags }

// ClearFlags lowers all of z's flags.
func (z *Float) ClearFlags() *Float {
	z.flags = 0
	return z
}

// Raise raises flags on z.
func (z *Float) Raise(f Flags) { z.flags |= f }

// An outcome is what a rounding did.
type outcome struct {
	acc   big.Accuracy
	flags Flags
}

// record notes a rounding of z to its precision.
func (z *Float) record(o outcome) {
	z.acc = o.acc
	z.flags |= o.flags
}

// outcomeOf describes a rounding that dropped the tail, added the carry, and then gave the result the sign neg.
func outcomeOf(t residue.Tail, carry uint8, neg int8) outcome {
	if !t.Inexact() {
		return outcome{}
	}
	return outcome{big.Accuracy((2*int8(carry) - 1) * (neg | 1)), Inexact}
}

// Set sets z to x and returns z.
func (z *Float) Set(x *Float) *Float {
	z.Enter(x.ctx)
	if c := z.ctx; c != nil && !c.roundEach && c.Matches(x.ctx) {
		c.assign(z.Cell(), x.Cell())
		return z
	}
	return z.Round(x)
}

// Neg sets z to −x and returns z.
func (z *Float) Neg(x *Float) *Float { return z.setFlipped(x, -1) }

// Abs sets z to |x| and returns z.
func (z *Float) Abs(x *Float) *Float { return z.setFlipped(x, x.neg) }

func (z *Float) setFlipped(x *Float, flip int8) *Float {
	w := z.begin(x)
	w.assign(z.Cell(), x.Cell())
	if flip != 0 {
		w.negate(z.Cell())
	}
	return z.end(w, 0)
}

// Mul2Exp sets z to x·2^k, for |k| < 2^60, as Set does, and returns z.
func (z *Float) Mul2Exp(x *Float, k int64) *Float {
	w := z.begin(x)
	w.assign(z.Cell(), z.operand(w, 0, x))
	if z.regular() {
		z.exp += k
		z.classify()
	}
	return z.end(w, 0)
}

// Copy sets z to x, with all its bits and its context, mode and accuracy, and returns z.
func (z *Float) Copy(x *Float) *Float {
	if x.ctx != nil {
		if z.ctx == nil || !z.ctx.Matches(x.ctx) {
			z.attach(x.ctx)
		}
		z.ctx = x.ctx
	}
	z.ctx.assign(z.Cell(), x.Cell())
	z.mode, z.acc = x.mode, x.acc
	return z
}

// RoundToInt sets z to x, with all its bits, rounded to an integer in the given mode.
func (z *Float) RoundToInt(x *Float, mode big.RoundingMode) *Float {
	z.Adopt(x)
	n, _ := x.OperandOf(z).RoundAt(0, mode)
	return z.SetUnrounded(n)
}

// IsInt reports whether x, with all its bits, is an integer.
func (x *Float) IsInt() bool {
	if !x.regular() {
		return x.form == zero
	}
	return x.exp >= 0 || x.Number().IsInt()
}
