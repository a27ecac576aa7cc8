package rnslog

import "fmt"

// Mul sets z to x·y, within [Context.MulError].
func (c *Context) Mul(z, x, y *Float) error {
	c.traceFloat("x", x)
	c.traceFloat("y", y)
	sign := x.sign * y.sign
	if sign == 0 {
		z.sign = 0
		return nil
	}
	cutX, cutY := c.cuts(x.hi, y.hi)
	exp := x.exp + y.exp + cutX + cutY
	if exp < -MaxExponent || exp > MaxExponent {
		return ErrRange
	}
	if c.trace != nil {
		c.trace("upper bounds, summed", fmt.Sprintf("%.6f, against log P = %.6f", c.scale.float(x.hi+y.hi), c.scale.float(c.logP)))
		c.trace("digits to cut", fmt.Sprintf("%d and %d", cutX, cutY))
	}
	x, y = c.cut(c.first, x, cutX), c.cut(c.second, y, cutY)

	c.unit.Basis.Mul(z.mant, x.mant, y.mant)
	z.sign, z.exp, z.lo, z.hi = sign, exp, x.lo+y.lo, x.hi+y.hi
	c.traceFloat("product", z)
	if z.hi-z.lo > int64(maxSlack*float64(c.scale.digits(1))) {
		c.refreshes++
		c.refresh(z)
		c.traceFloat("bounds refreshed", z)
	}
	return nil
}

// cuts returns the digits to drop from two factors with the given upper bounds,
// so that their sum is at most L_P. L_P is strictly below log_b P, so the
// product then fits. A factor at or under √P is never cut.
func (c *Context) cuts(x, y int64) (cutX, cutY int64) {
	excess := x + y - c.logP
	switch {
	case excess <= 0:
		return 0, 0
	case 2*y <= c.logP:
		return c.scale.ceil(excess), 0
	case 2*x <= c.logP:
		return 0, c.scale.ceil(excess)
	}
	half := c.logP / 2
	return c.scale.ceil(x - half), c.scale.ceil(y - half)
}

// cut drops the given number of low digits from the factor x, and returns the result, which
// it stores in z. If there are none to drop, it returns x itself.
func (c *Context) cut(z, x *Float, digits int64) *Float {
	if digits == 0 {
		return x
	}
	c.rescale(z, x, x.exp+digits)
	z.lo = max(x.lo-c.scale.digits(digits)-c.truncationLoss, 0)
	c.traceFloat("scaled", z)
	return z
}

// rescale sets z to x at another exponent, truncating if that is higher. The
// mantissa must fit and may become 0; z.lo is left at 0.
func (c *Context) rescale(z, x *Float, exp int64) {
	drop := exp - x.exp
	switch {
	case drop <= 0:
		c.unit.Up(z.mant, x.mant, -drop)
	case drop > c.scale.ceil(x.hi):
		drop = c.scale.ceil(x.hi)
		clear(z.mant)
	default:
		c.unit.Down(z.mant, x.mant, drop, x.hi <= c.logHalfP)
	}
	z.sign, z.exp, z.lo, z.hi = x.sign, exp, 0, x.hi-c.scale.digits(drop)
}
