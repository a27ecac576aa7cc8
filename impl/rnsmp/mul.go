package rnsmp

// The paper's truth tables, by the classes of the two operands.
var (
	productClass = [...][4]Class{
		Zero:     {Zero, Zero, NaN, NaN},
		Finite:   {Zero, Finite, Infinite, NaN},
		Infinite: {NaN, Infinite, Infinite, NaN},
		NaN:      {NaN, NaN, NaN, NaN},
	}
	quotientClass = [...][4]Class{
		Zero:     {NaN, Zero, Zero, NaN},
		Finite:   {Infinite, Finite, Zero, NaN},
		Infinite: {Infinite, Infinite, NaN, NaN},
		NaN:      {NaN, NaN, NaN, NaN},
	}
)

// classify gives z the sign of a product or quotient and its class from a truth
// table, and reports whether that is Finite. z may not be a or b.
func (c *Context) classify(z, a, b *Float, table *[4][4]Class) bool {
	z.class, z.negative = table[a.class][b.class], a.negative != b.negative
	if z.class == NaN && a.class != NaN && b.class != NaN {
		c.flags.Invalid = true
	}
	return z.class == Finite
}

// Mul sets z to x·y: algorithm 5. If the product might not fit, each operand
// loses its own [Context.Excess], unless the other is ±1.
func (c *Context) Mul(z, x, y *Float) {
	a, b := c.operands(x, y)
	if c.classify(z, a, b, &productClass) {
		if z.ratio = c.productRatio(a, b); z.ratio.reachesOne() {
			c.makeRoom(a, b)
			z.ratio = c.productRatio(a, b)
		}
		c.unit.Basis.Mul(z.mant, a.mant, b.mant)
		z.exp = a.exp + b.exp
		z.clampRatio()
	}
	c.finish(z)
}

// productRatio returns bounds on the product of the mantissas, over P.
func (c *Context) productRatio(a, b *Float) interval { return a.ratio.mul(b.ratio).mul(c.product) }

// makeRoom truncates a and b so that the product of their mantissas is below P. If one is ±1,
// it gets the mantissa 1 instead, and the other loses nothing.
func (c *Context) makeRoom(a, b *Float) {
	for _, x := range [...]*Float{a, b} {
		// 1 may be held as 2^j·2^−j.
		if x.exp <= 0 && c.isOne(x) {
			c.Set(x, c.one)
			return
		}
	}
	c.dropExcess("rsh of x", a)
	c.dropExcess("rsh of y", b)
}

// isOne reports whether |x| is 1, for an x whose exponent is not positive.
func (c *Context) isOne(x *Float) bool {
	one := c.one.ratio.scale(-x.exp)
	return !one.hi.less(x.ratio.lo) && !x.ratio.hi.less(one.lo) && c.unit.CmpScaled(c.one.mant, -x.exp, x.mant) == 0
}

// dropExcess truncates x by its [Context.Excess], and traces that under the given name.
func (c *Context) dropExcess(step string, x *Float) {
	bits := int64(c.Excess(x))
	c.traceCount(step, bits)
	if bits > 0 {
		c.truncate(x, bits)
		c.traceFloat("rounded", x)
	}
}

// Quo sets z to x/y: algorithm 6. It shifts the mantissa of x left as far as the basis allows,
// drops the [Context.Excess] of y, and divides in binary, which allocates.
func (c *Context) Quo(z, x, y *Float) {
	a, b := c.operands(x, y)
	if c.classify(z, a, b, &quotientClass) {
		room := -a.ratio.hi.ceilLog2()
		c.traceCount("bits to raise x", room)
		c.raise(a, room)
		c.traceFloat("raised", a)
		c.dropExcess("rsh of y", b)
		m := c.unit.Basis.Big(a.mant)
		c.setMantissa(z, m.Quo(m, c.unit.Basis.Big(b.mant)))
		z.exp = a.exp - b.exp
	} else if a.class == Finite && b.class == Zero {
		c.flags.DivisionByZero = true
	}
	c.finish(z)
}
