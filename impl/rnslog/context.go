package rnslog

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/mantissa"
	"github.com/rnsbench/rnsbench/impl/rns"
)

// MaxExponent bounds λ either way.
const MaxExponent = 1 << 60

// ErrRange reports an exponent beyond MaxExponent. The destination is unchanged.
var ErrRange = errors.New("the exponent is out of range")

// Config chooses a format. Its zero value is the paper's, in base 2.
type Config struct {
	Base         uint // 2 (the default) or 10; the moduli must be coprime to it
	FractionBits uint // of the logarithms: 12 to 32 (the default)
}

// A Context does arithmetic on the floats of one basis. It owns scratch space,
// so arithmetic does not allocate, and it must not be shared between
// goroutines. The destination comes first and may be any of the operands.
type Context struct {
	unit  *mantissa.Unit
	base  uint
	scale logScale

	logP           int64   // log_b P, rounded down: L_P
	logHalfP       int64   // log_b(P/2), rounded down
	log2P          float64 // to the nearest
	truncationLoss int64   // the most by which truncating a scaled factor lowers its logarithm

	first, second *Float
	refreshes     uint64
	trace         func(step, value string)
}

// NewContext returns a context for b, whose product must be at least 8·Base².
func NewContext(b *rns.Basis, config Config) (*Context, error) {
	base, fractionBits := cmp.Or(config.Base, 2), cmp.Or(config.FractionBits, 32)
	if base != 2 && base != 10 {
		return nil, fmt.Errorf("base %d is neither 2 nor 10", base)
	}
	if fractionBits < 12 || fractionBits > 32 {
		return nil, fmt.Errorf("%d fraction bits are out of range: there must be from 12 to 32", fractionBits)
	}
	shifter, err := newShifter(b, base)
	if err != nil {
		return nil, err
	}
	p := b.Product()
	if least := int64(8 * base * base); p.Cmp(big.NewInt(least)) < 0 {
		return nil, fmt.Errorf("the product of the moduli, %v, is too small for base %d: it must be at least %d", p, base, least)
	}
	c := &Context{
		unit:  mantissa.NewUnit(b, int64(base), shifter),
		base:  base,
		scale: logScale{fractionBits, math.Log2(float64(base))},
		log2P: log2(p),
	}
	c.logP, c.logHalfP = c.scale.down(c.log2P), c.scale.down(c.log2P-1)
	// Truncating m loses under 1, which lowers its logarithm by less than −ln(1 − 1/m) < 1/(m − 1).
	c.truncationLoss = c.scale.up(math.Log2E / (math.Exp2(c.log2LeastFactor()) - 1))
	c.first, c.second = c.NewFloat(), c.NewFloat()
	return c, nil
}

// newShifter returns a shifter that scales as the paper does, by at most the width of a modulus
// in a pass.
func newShifter(b *rns.Basis, base uint) (*rns.Shifter, error) {
	width := uint(bits.Len64(slices.Max(b.Moduli())))
	if base == 10 {
		width = max(width*3/10, 1)
	}
	return b.NewRadixShifter(uint64(base), width)
}

// log2LeastFactor returns a lower bound on log₂ of a factor that Mul has divided by a power of b,
// before its fraction is dropped. Mul cuts whole digits, and no more than it must, so L⁺ is then
// above L_P/2 − 1. The true logarithm is at most maxSlack below L⁺, and a second maxSlack
// covers the rounding of L_P.
func (c *Context) log2LeastFactor() float64 {
	return c.log2P/2 - c.scale.log2Base*(1+2*maxSlack)
}

// MulError bounds the relative error of [Context.Mul], which is toward zero:
// 2·b^(33/32)/√P, or 4.09/√P in base 2. A product that the bounds show to fit is
// exact.
func (c *Context) MulError() *big.Float { return exp2(1 - c.log2LeastFactor()) }

// AddError bounds the error of [Context.Add] and [Context.Sub], relative to the
// larger operand: 4·b^(33/32)/P. Each operand loses less than a unit in the last
// place, and then only if the larger has come within a digit of P/2.
func (c *Context) AddError() *big.Float {
	return exp2(2 + c.scale.log2Base*(1+2*maxSlack) - c.log2P)
}

// Refreshes returns how often a product's bounds had grown too far apart and were
// computed again from its residues.
func (c *Context) Refreshes() uint64 { return c.refreshes }

// SetTrace has every later operation report its intermediate values to trace,
// or stops that if trace is nil. The text is for reading and may change.
func (c *Context) SetTrace(trace func(step, value string)) { c.trace = trace }

func (c *Context) traceFloat(step string, x *Float) {
	if c.trace == nil {
		return
	}
	text := "0"
	if m, exp := c.Parts(x); x.sign != 0 {
		lo, hi := c.Log(x)
		text = fmt.Sprintf("%v * %d^%d, residues %v, log M in [%.6f, %.6f]", m, c.base, exp, x.mant, math.Floor(lo*1e6)/1e6, math.Ceil(hi*1e6)/1e6)
	}
	c.trace(step, text)
}
