package rnsmp

import (
	"fmt"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/mantissa"
	"github.com/rnsbench/rnsbench/impl/rns"
)

// MaxExponent bounds λ either way. A result above it is infinite, and one below
// it is zero.
const MaxExponent = 1 << 30

// Flags are the exceptions that have occurred.
type Flags struct{ Overflow, Underflow, Invalid, DivisionByZero bool }

// A Context does arithmetic on the floats of one basis. It owns scratch space,
// and must not be shared between goroutines. The destination comes first and
// may be any of the operands.
type Context struct {
	unit      *mantissa.Unit
	product   interval // P
	root      rns.Int  // P′
	rootRatio interval // P′/P

	one, first, second *Float
	flags              Flags
	trace              func(step, value string)
}

// NewContext returns a context for b, whose moduli must be odd with a product
// above 9. It rounds by the paper's table method, step bits in a pass: see
// [rns.Basis.NewTableShifter].
func NewContext(b *rns.Basis, step uint) (*Context, error) {
	shifter, err := b.NewTableShifter(step)
	if err != nil {
		return nil, err
	}
	p := b.Product()
	if p.Cmp(big.NewInt(9)) <= 0 {
		return nil, fmt.Errorf("the product of the moduli, %v, is too small: it must be above 9", p)
	}
	root := new(big.Int).Sub(p, big.NewInt(1))
	root.Sqrt(root)
	c := &Context{unit: mantissa.NewUnit(b, 2, shifter), product: enclose(p), root: b.NewInt()}
	b.Reduce(c.root, root)
	c.rootRatio = enclose(root).quo(c.product)
	c.one, c.first, c.second = c.NewFloat(), c.NewFloat(), c.NewFloat()
	c.setMantissa(c.one, big.NewInt(1))
	return c, nil
}

// Flags returns the exceptions since the context was made.
func (c *Context) Flags() Flags { return c.flags }

// SetTrace has every later operation report its intermediate values to trace,
// or stops that if trace is nil. The text is for reading and may change.
func (c *Context) SetTrace(trace func(step, value string)) { c.trace = trace }

func (c *Context) traceCount(step string, n int64) {
	if c.trace != nil {
		c.trace(step, fmt.Sprint(n))
	}
}

func (c *Context) traceFloat(step string, x *Float) {
	if c.trace == nil {
		return
	}
	text := c.Text(x)
	if x.class == Finite {
		text += fmt.Sprintf(", residues %v, M/P in [%v, %v]", x.mant, x.ratio.lo, x.ratio.hi)
	}
	c.trace(step, text)
}
