package rnsmp

// Round sets z to x with the low bits of its mantissa dropped: algorithm 1.
func (c *Context) Round(z, x *Float, bits uint) {
	c.traceFloat("x", x)
	c.Set(z, x)
	c.truncate(z, int64(min(bits, MaxExponent)))
	c.finish(z)
}

// truncate drops the low bits of the mantissa of z in place. It does not check the new exponent.
func (c *Context) truncate(z *Float, bits int64) {
	if z.class != Finite || bits <= 0 {
		return
	}
	c.unit.Down(z.mant, z.mant, bits, z.ratio.hi.ceilLog2() < 0)
	z.exp, z.ratio = z.exp+bits, z.ratio.scale(-bits)
	c.refresh(z)
}

// raise shifts the mantissa of z left, and lowers its exponent to match. The result must be below P.
func (c *Context) raise(z *Float, bits int64) {
	c.unit.Up(z.mant, z.mant, bits)
	z.exp, z.ratio = z.exp-bits, z.ratio.scale(bits)
}

// Excess returns the paper's rsh = max(0, ⌈log₂(M/P′)⌉): the bits to drop from x
// so that it can be squared. If the two ends of the interval give different
// counts, an exact comparison of the residues decides.
func (c *Context) Excess(x *Float) uint {
	if x.class != Finite {
		return 0
	}
	ratio := x.ratio.quo(c.rootRatio)
	least, most := max(ratio.lo.ceilLog2(), 0), max(ratio.hi.ceilLog2(), 0)
	if least < most && c.unit.CmpScaled(c.root, least, x.mant) >= 0 {
		return uint(least)
	}
	return uint(most)
}

// Align brings two finite numbers to one exponent, in place: algorithm 3. The
// mantissa of the one with the higher exponent is shifted left as far as the basis allows.
// The other is shifted right by the rest of the gap, which truncates it, perhaps to zero.
func (c *Context) Align(x, y *Float) {
	c.traceFloat("x", x)
	c.traceFloat("y", y)
	c.align(x, y)
}

// align is Align without the trace of its operands.
func (c *Context) align(x, y *Float) {
	if x.class != Finite || y.class != Finite {
		return
	}
	if x.exp > y.exp {
		x, y = y, x
	}
	gap := y.exp - x.exp
	drop := max(y.ratio.hi.ceilLog2()+gap, 0)
	c.traceCount("bits to drop", drop)
	if c.truncate(x, drop); x.class == Finite {
		c.traceCount("bits to raise", gap-drop)
		c.raise(y, gap-drop)
		c.traceFloat("lower, aligned", x)
		c.traceFloat("higher, aligned", y)
	}
}
