package rnslog

import "cmp"

// Add sets z to x + y, within [Context.AddError].
func (c *Context) Add(z, x, y *Float) error { return c.add(z, x, y, y.sign) }

// Sub sets z to x − y, within [Context.AddError].
func (c *Context) Sub(z, x, y *Float) error { return c.add(z, x, y, -y.sign) }

func (c *Context) add(z, x, y *Float, ySign int) error {
	c.traceFloat("x", x)
	c.traceFloat("y", y)
	switch {
	case ySign == 0:
		c.Set(z, x)
		return nil
	case x.sign == 0:
		c.Set(z, y)
		z.sign = ySign
		return nil
	}

	// The lowest common exponent at which both mantissas stay under P/2.
	lowest := func(v *Float) int64 { return v.exp + c.scale.ceil(v.hi-c.logHalfP) }
	exp := max(min(x.exp, y.exp), lowest(x), lowest(y))
	if exp > MaxExponent {
		return ErrRange
	}
	a, b := c.first, c.second
	c.rescale(a, x, exp)
	c.rescale(b, y, exp)
	b.sign = ySign
	c.traceFloat("x aligned", a)
	c.traceFloat("y aligned", b)

	if a.sign == b.sign {
		c.unit.Basis.Add(z.mant, a.mant, b.mant)
	} else {
		// Comparing the original operands is enough: truncation may make them equal, but
		// cannot reverse their order.
		if c.cmpMagnitudes(x, y) < 0 {
			a, b = b, a
		}
		c.unit.Basis.Sub(z.mant, a.mant, b.mant)
	}
	z.sign, z.exp, z.hi = a.sign, exp, max(a.hi, b.hi)+c.scale.digits(1)
	if z.mant.IsZero() {
		z.sign = 0
	} else {
		c.refresh(z)
	}
	c.traceFloat("sum", z)
	return nil
}

// Cmp returns -1, 0 or +1 as x is below, equal to or above y. It is exact.
func (c *Context) Cmp(x, y *Float) int {
	c.traceFloat("x", x)
	c.traceFloat("y", y)
	if x.sign != y.sign || x.sign == 0 {
		return cmp.Compare(x.sign, y.sign)
	}
	return x.sign * c.cmpMagnitudes(x, y)
}

// cmpMagnitudes compares |x| with |y|; neither is 0.
func (c *Context) cmpMagnitudes(x, y *Float) int {
	if x.exp < y.exp {
		return -c.cmpMagnitudes(y, x)
	}
	// If the exponents differ by more digits than y has, x is the larger. Limiting the gap to
	// that keeps it from overflowing in fixed point.
	gap := min(x.exp-y.exp, c.scale.ceil(y.hi)+1)
	order, how := 1, "the logarithms"
	switch raise := c.scale.digits(gap); {
	case x.lo+raise > y.hi:
	case x.hi+raise < y.lo:
		order = -1
	default:
		order, how = c.unit.CmpScaled(x.mant, gap, y.mant), "the residues, since the logarithms overlap"
	}
	if c.trace != nil {
		c.trace("compared by", how)
	}
	return order
}
