package gemm

import "github.com/rnsbench/rnsbench/impl/internal/core"

// A complex product is two real ones that share their factors and their schedule: one product value for the
// real parts of z, which points to another for the imaginary parts. Both parts of a line have one exponent, so
// the entries are sums of products of Gaussian integers. Each part is then rounded as a real entry is. A part
// that is far smaller than the other is a case of cancellation.
//
// The blocked route multiplies Gaussian integers with two real products (scheme.go). Dot products and the thin
// route take four, since they use each element of a too seldom to repay transforming it.

// Planes is a real or a complex matrix as an operand.
type Planes struct {
	Re, Im *core.Matrix // of one shape; Im is nil for a real matrix
	Conj   bool         // the operand is the conjugate of what the planes hold; only for a factor
}

// PlanesOf returns m as an operand.
func PlanesOf(m *core.CMatrix) Planes { return Planes{Re: m.Re(), Im: m.Im()} }

// MulPlanes sets z to a·b. Each part of each entry is the exact sum of its real products, rounded once. z may be
// real only if the operands are. They may overlap z.
func MulPlanes(z, a, b Planes) { mulAddPlanes(z, Planes{}, a, b, core.Plus) }

// AddMulPlanes is MulPlanes for c + a·b.
func AddMulPlanes(z, c, a, b Planes) { mulAddPlanes(z, c, a, b, core.Plus) }

// SubMulPlanes is MulPlanes for c − a·b.
func SubMulPlanes(z, c, a, b Planes) { mulAddPlanes(z, c, a, b, core.Minus) }

func mulAddPlanes(z, c, a, b Planes, sign int8) {
	switch {
	case z.Conj && z.Im != nil, c.Conj && c.Im != nil:
		panic("gemm: only a factor may be conjugated")
	case z.Im == nil && (a.Im != nil || b.Im != nil || c.Im != nil):
		panic("gemm: a complex product needs a complex receiver")
	case z.Im == nil:
		mulAdd(z.Re, c.Re, a.Re, b.Re, sign)
		return
	}
	ctx, p := checkOperands(z.Re, c.Re, a.Re, b.Re), newComplexProduct(c, a, b, sign)
	rows, cols := p.a.Rows(), p.b.Rows()
	if z.Re.Receive(ctx, rows, cols); !z.Im.Receive(ctx, rows, cols) {
		return
	}
	if p.reads(z.Re, p.im) || p.im.reads(z.Im, p) {
		z.Re.ViaCopy(func(re *core.Matrix) {
			z.Im.ViaCopy(func(im *core.Matrix) { p.multiplyParts(re, im) })
		})
	} else {
		p.multiplyParts(z.Re, z.Im)
	}
}

// newComplexProduct returns the product for the real parts.
func newComplexProduct(c, a, b Planes, sign int8) *product {
	all := &struct { // in one allocation
		re, im   product
		aIm, bIm factor
	}{re: *newProduct(c.Re, a.Re, b.Re, sign)}
	p := &all.re
	if a.Im != nil {
		all.aIm, p.a.im = factor{Matrix: *a.Im, flip: sign ^ core.SignMask(a.Conj), direction: 1}, &all.aIm
	}
	if b.Im != nil {
		all.bIm, p.b.im = factor{Matrix: *b.Im.T(), flip: core.SignMask(b.Conj), direction: -1}, &all.bIm
	}
	if all.im, p.im = (product{a: p.a, b: p.b, part: 1}), &all.im; c.Im != nil {
		p.im.c, p.im.hasAddend = *c.Im, true
	}
	return p
}

// reads reports whether writing p's result to z might change an operand that is still needed, by p or by the
// product for the other part.
func (p *product) reads(z *core.Matrix, other *product) bool {
	for _, f := range p.factors() {
		if z.Overlaps(&f.Matrix) || f.im != nil && z.Overlaps(&f.im.Matrix) {
			return true
		}
	}
	return p.hasAddend && z.Clashes(&p.c) || other.hasAddend && z.Overlaps(&other.c)
}

func (p *product) multiplyParts(re, im *core.Matrix) {
	p.im.z = *im
	p.multiply(re)
}

// parts returns 1 for a real product, and 2 for the real parts of a complex one.
func (p *product) parts() int {
	if p.im == nil {
		return 1
	}
	return 2
}

// partOf returns the product for the real parts if k is 0, and else that for the imaginary parts.
func (p *product) partOf(k int) *product {
	if k == 0 {
		return p
	}
	return p.im
}

// plane returns the real parts of f if k is 0, and else its imaginary parts, or nil.
func (f *factor) plane(k int) *factor {
	if k == 0 {
		return f
	}
	return f.im
}

// pair returns the planes whose product, negated if sign is Minus, is term k of p's part. The real part is
// Re a·Re b − Im a·Im b, and the imaginary part Re a·Im b + Im a·Re b. ok is false if either plane is absent.
func (p *product) pair(k int) (a, b *factor, sign int8, ok bool) {
	if a, b = p.a.plane(k), p.b.plane(k^p.part); a == nil || b == nil {
		return nil, nil, 0, false
	}
	return a, b, a.flip ^ b.flip ^ core.SignMask(k > p.part), true
}

// isComplex reports whether f may have an imaginary part that is not zero.
func (f *factor) isComplex() bool { return f.im != nil && !f.imIsZero }

// planes returns how many planes of f have to be multiplied.
func (f *factor) planes() int {
	if f.isComplex() {
		return 2
	}
	return 1
}

// termsPerStep returns how many real products, apart from zeros, each step adds to a part of an entry.
func (p *product) termsPerStep() int { return min(p.a.planes(), p.b.planes()) }

// extents returns the extents of f's lines, over both parts, and notes whether all the imaginary parts are zero.
func (f *factor) extents() []core.Extent {
	extents := f.RowExtents(f.room.extents)
	if f.room.extents = extents; f.im != nil {
		f.imIsZero = true
		for i, im := range f.im.RowExtents(nil) {
			e := &extents[i]
			e.Low, e.Top, e.Special = min(e.Low, im.Low), max(e.Top, im.Top), e.Special || im.Special
			f.imIsZero = f.imIsZero && im.Low > im.Top && !im.Special
		}
	}
	return extents
}
