package rnsmp

import "cmp"

// Add sets z to x + y: algorithm 4, extended to opposite signs.
func (c *Context) Add(z, x, y *Float) { c.add(z, x, y, y.negative) }

// Sub sets z to x − y. Aligning truncates with no guard digit, so a small difference
// may have a large relative error.
func (c *Context) Sub(z, x, y *Float) { c.add(z, x, y, !y.negative) }

// operands returns scratch copies of x and y.
func (c *Context) operands(x, y *Float) (a, b *Float) {
	c.traceFloat("x", x)
	c.traceFloat("y", y)
	c.Set(c.first, x)
	c.Set(c.second, y)
	return c.first, c.second
}

func (c *Context) add(z, x, y *Float, yNegative bool) {
	a, b := c.operands(x, y)
	b.negative = yNegative
	c.align(a, b)
	if a.class < b.class {
		a, b = b, a
	}
	opposite := a.negative != b.negative
	switch {
	case a.class != b.class || a.class == NaN:
	case a.class == Zero:
		a.negative = a.negative && b.negative
	case a.class == Infinite:
		if opposite {
			a.class, c.flags.Invalid = NaN, true
		}
	case opposite:
		a = c.subMagnitudes(a, b)
	default:
		a = c.addMagnitudes(a, b)
	}
	c.Set(z, a)
	c.finish(z)
}

// addMagnitudes adds two aligned numbers. It overwrites one of them with the sum, and returns that one.
func (c *Context) addMagnitudes(a, b *Float) *Float {
	if a.ratio.add(b.ratio).reachesOne() {
		c.traceCount("bits to drop from both", 1)
		c.truncate(a, 1)
		c.truncate(b, 1)
	}
	switch {
	case a.class == Zero:
		return b
	case b.class == Finite:
		c.unit.Basis.Add(a.mant, a.mant, b.mant)
		a.ratio = a.ratio.add(b.ratio)
		a.clampRatio()
	}
	return a
}

// subMagnitudes takes the smaller of two aligned numbers from the larger, and
// returns that. The paper instead reads the sign of the difference in the range from
// −P/2 to P/2, which is too small: a mantissa may be as large as P − 1.
func (c *Context) subMagnitudes(a, b *Float) *Float {
	if c.cmpMagnitudes(a, b) < 0 {
		a, b = b, a
	}
	c.unit.Basis.Sub(a.mant, a.mant, b.mant)
	if c.refresh(a); a.class == Zero {
		a.negative = false
	}
	return a
}

// Cmp returns -1, 0 or +1 as x is below, equal to or above y, exactly. It orders
// NaN as [cmp.Compare] does.
func (c *Context) Cmp(x, y *Float) int {
	c.traceFloat("x", x)
	c.traceFloat("y", y)
	if order := cmp.Compare(x.order(), y.order()); order != 0 || x.class != Finite {
		return order
	}
	if x.exp < y.exp {
		return -x.order() * c.cmpMagnitudes(y, x)
	}
	return x.order() * c.cmpMagnitudes(x, y)
}

// order numbers the signed classes from the least up: NaN, −∞, negative, zero, positive, +∞.
// It is ±1 for a finite value.
func (x *Float) order() int {
	if x.negative || x.class == NaN {
		return -int(x.class)
	}
	return int(x.class)
}

// cmpMagnitudes compares |x| with |y|, whose exponent is no higher. Aligning
// them, as the paper does, would drop bits that may decide.
func (c *Context) cmpMagnitudes(x, y *Float) int {
	gap := x.exp - y.exp
	order, how := 1, "the intervals"
	switch raised := x.ratio.scale(gap); {
	case y.ratio.hi.less(raised.lo):
	case raised.hi.less(y.ratio.lo):
		order = -1
	default:
		order, how = c.unit.CmpScaled(x.mant, gap, y.mant), "the residues, since the intervals overlap"
	}
	if c.trace != nil {
		c.trace("compared by", how)
	}
	return order
}
