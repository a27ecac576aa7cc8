package core

import (
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
)

// A Complex is two Floats of one context. Each part has its own mode, accuracy and flags. An
// operation leaves each part as one on Floats does: exact, or rounded to odd at p+2 bits or more.
type Complex struct{ re, im Float }

// NewComplex returns 0, with +0 in both parts.
func (c *Context) NewComplex() *Complex {
	z := new(Complex)
	z.Enter(c)
	return z
}

// Real returns the real part, which z shares.
func (z *Complex) Real() *Float {
	z.Enter(z.im.ctx)
	return &z.re
}

// Imag returns the imaginary part, which z shares.
func (z *Complex) Imag() *Float {
	z.Enter(z.re.ctx)
	return &z.im
}

// Context returns the context of z, or nil if it has none yet.
func (z *Complex) Context() *Context { return z.re.ctx.Join(z.im.ctx) }

// Enter attaches z to c unless it has a context or c is nil.
func (z *Complex) Enter(c *Context) {
	if z.re.ctx == nil || z.im.ctx == nil {
		if own := z.Context(); own != nil {
			c = own
		}
		z.re.Enter(c)
		z.im.Enter(c)
	}
}

// Adopt is [Float.Adopt] for complex operands.
func (z *Complex) Adopt(operands ...*Complex) *Context {
	c := z.Context()
	for _, x := range operands {
		c = c.Join(x.Context())
	}
	z.Enter(c)
	return c
}

// SetMode sets the mode in which both parts are rounded.
func (z *Complex) SetMode(mode big.RoundingMode) *Complex {
	z.re.SetMode(mode)
	z.im.SetMode(mode)
	return z
}

// Mode returns the rounding mode of the real part.
func (z *Complex) Mode() big.RoundingMode { return z.re.mode }

// SetParts sets z to re + im·i, each part as [Float.Set] does. They may be parts of z.
func (z *Complex) SetParts(re, im *Float) *Complex {
	z.Enter(re.ctx)
	z.Enter(im.ctx)
	if im == &z.re {
		im = new(Float).Copy(im)
	}
	z.re.Set(re)
	z.im.Set(im)
	return z
}

// Set sets z to x, as [Float.Set] does.
func (z *Complex) Set(x *Complex) *Complex { return z.SetParts(&x.re, &x.im) }

// Copy sets z to x, as [Float.Copy] does.
func (z *Complex) Copy(x *Complex) *Complex {
	z.re.Copy(x.Real())
	z.im.Copy(x.Imag())
	return z
}

// Round sets z to x with each part rounded to z's precision.
func (z *Complex) Round(x *Complex) *Complex {
	z.Enter(x.Context())
	z.re.Round(&x.re)
	z.im.Round(&x.im)
	return z
}

// Neg sets z to −x.
func (z *Complex) Neg(x *Complex) *Complex {
	z.Adopt(x)
	z.re.Neg(&x.re)
	z.im.Neg(&x.im)
	return z
}

// Conj sets z to the conjugate of x.
func (z *Complex) Conj(x *Complex) *Complex {
	z.Adopt(x)
	z.re.Set(&x.re)
	z.im.Neg(&x.im)
	return z
}

// Add sets z to x + y.
func (z *Complex) Add(x, y *Complex) *Complex {
	z.Adopt(x, y)
	z.re.Add(&x.re, &y.re)
	z.im.Add(&x.im, &y.im)
	return z
}

// Sub sets z to x − y.
func (z *Complex) Sub(x, y *Complex) *Complex {
	z.Adopt(x, y)
	z.re.Sub(&x.re, &y.re)
	z.im.Sub(&x.im, &y.im)
	return z
}

// A pair is the two parts of a complex operand or temporary.
type pair struct{ re, im Cell }

func (x pair) isInf() bool    { return x.re.form == infinite || x.im.form == infinite }
func (x pair) isZero() bool   { return x.re.form == zero && x.im.form == zero }
func (x pair) isFinite() bool { return !x.isInf() && x.re.form != nan && x.im.form != nan }

// The temporaries of a complex operation.
const (
	operandCells = 0 // six, for up to three operands that had to be brought into range
	productCells = 6 // two
	resultCells  = 8 // three
	complexCells = 11
)

// begin starts an operation on z, and returns its operands brought into range.
func (z *Complex) begin(operands ...*Complex) (w *Workspace, in [3]pair) {
	c := z.Adopt(operands...)
	if c == nil {
		c = NearestContext(MinPrec)
	}
	for w = c.Acquire(); len(w.scalars) < complexCells; {
		w.scalars = append(w.scalars, w.newCell())
	}
	for k, x := range operands {
		re, reFlags := w.inRange(w.scalars[operandCells+2*k], x.re.Cell(), z.re.mode)
		im, imFlags := w.inRange(w.scalars[operandCells+2*k+1], x.im.Cell(), z.im.mode)
		z.re.Raise(reFlags)
		z.im.Raise(imFlags)
		in[k] = pair{re, im}
	}
	return w, in
}

// end finishes an operation whose result is in temporaries.
func (z *Complex) end(w *Workspace, result pair, reFlags, imFlags Flags) *Complex {
	w.assign(z.re.Cell(), result.re)
	w.assign(z.im.Cell(), result.im)
	z.re.Raise(reFlags)
	z.im.Raise(imFlags)
	if w.roundEach {
		z.re.record(w.round(z.re.Cell(), z.re.Cell(), z.re.mode))
		z.im.record(w.round(z.im.Cell(), z.im.Cell(), z.im.mode))
	}
	w.Release()
	return z
}

// twoProducts sets z to a·b + c·d, or to a·b − c·d if flip is Minus. The products of p-bit
// numbers are exact and never overflow, so the result is exact or rounded to odd once.
func (w *Workspace) twoProducts(z, a, b, c, d Cell, flip int8, mode big.RoundingMode) Flags {
	first, second := w.scalars[productCells], w.scalars[productCells+1]
	return w.mul(first, a, b) | w.mul(second, c, d) | w.add(z, first, second, flip, mode)
}

// product returns x·y in temporaries, by the usual formula.
func (z *Complex) product(w *Workspace, x, y pair) (t pair, reFlags, imFlags Flags) {
	t = pair{w.scalars[resultCells], w.scalars[resultCells+1]}
	return t, w.twoProducts(t.re, x.re, y.re, x.im, y.im, Minus, z.re.mode), w.twoProducts(t.im, x.re, y.im, x.im, y.re, Plus, z.im.mode)
}

// productOfAny is product with the rule of C's Annex G: an infinity times a number that is not
// zero is an infinity, even where the formula gives NaN in both parts.
func (z *Complex) productOfAny(w *Workspace, x, y pair) (t pair, reFlags, imFlags Flags) {
	t, reFlags, imFlags = z.product(w, x, y)
	if t.re.form != nan || t.im.form != nan || !x.isInf() && !y.isInf() {
		return t, reFlags, imFlags
	}
	t, _, _ = z.product(w, w.direction(x), w.direction(y))
	return t, t.re.timesInfinity(), t.im.timesInfinity()
}

// direction returns an infinity with ±1 for each infinite part and ±0 for the other. In any other
// x it only replaces NaN by 0.
func (w *Workspace) direction(x pair) pair {
	part := func(c Cell) Cell {
		switch {
		case c.form == infinite:
			return w.Unit(c.neg)
		case c.form == nan || x.isInf():
			return Cell{&head{neg: c.neg}, nil}
		}
		return c
	}
	return pair{part(x.re), part(x.im)}
}

// timesInfinity multiplies a finite z by +Inf.
func (z Cell) timesInfinity() Flags {
	if z.form == zero {
		z.setSpecial(nan, 0)
		return Invalid
	}
	z.setSpecial(infinite, z.neg)
	return 0
}

// Mul sets z to x·y.
func (z *Complex) Mul(x, y *Complex) *Complex {
	w, in := z.begin(x, y)
	t, reFlags, imFlags := z.productOfAny(w, in[0], in[1])
	return z.end(w, t, reFlags, imFlags)
}

// FMA sets z to x·y + u, with no rounding or overflow between.
func (z *Complex) FMA(x, y, u *Complex) *Complex {
	w, in := z.begin(x, y, u)
	t, reFlags, imFlags := z.productOfAny(w, in[0], in[1])
	reFlags |= w.add(t.re, t.re, in[2].re, Plus, z.re.mode)
	imFlags |= w.add(t.im, t.im, in[2].im, Plus, z.im.mode)
	if (reFlags|imFlags)&Inexact == 0 || !in[0].isFinite() || !in[1].isFinite() {
		return z.end(w, t, reFlags, imFlags)
	}
	// The terms lie too far apart for the basis, and two roundings to odd could cancel.
	a, b, c, d := w.Number(in[0].re), w.Number(in[0].im), w.Number(in[1].re), w.Number(in[1].im)
	sum := func(part Cell, flags Flags, mode big.RoundingMode, terms ...dyadic.Number) Flags {
		if flags&Inexact == 0 || terms[2].Form > dyadic.Finite {
			return flags &^ Inexact
		}
		return w.storeOdd(part, dyadic.Sum(w.Prec()+2, terms...), mode)
	}
	reFlags = sum(t.re, reFlags, z.re.mode, dyadic.Product(a, c), dyadic.Product(b.Negated(), d), w.Number(in[2].re))
	imFlags = sum(t.im, imFlags, z.im.mode, dyadic.Product(a, d), dyadic.Product(b, c), w.Number(in[2].im))
	return z.end(w, t, reFlags, imFlags)
}

// storeOdd sets z to n, which is exact or rounded to odd at p+2 bits or more. A zero comes from cancellation.
func (w *Workspace) storeOdd(z Cell, n dyadic.Number, mode big.RoundingMode) (flags Flags) {
	if n.Form == dyadic.Zero {
		z.setSpecial(zero, rounding.CancelledSign(mode))
		return 0
	}
	if n, _ = n.Round(w.Prec()+2, dyadic.ToOdd); n.MinPrec() == w.Prec()+2 {
		flags = Inexact
	}
	return flags | w.storeBig(z, n.Mant, SignMask(n.Neg), n.Exp)
}

// Quo sets z to x/y, which is x·ȳ/|y|². Nothing overflows or underflows on the way.
func (z *Complex) Quo(x, y *Complex) *Complex {
	w, in := z.begin(x, y)
	a, b := in[0], in[1]
	if !a.isFinite() || !b.isFinite() || b.isZero() {
		t, reFlags, imFlags := z.specialQuotient(w, a, b)
		return z.end(w, t, reFlags, imFlags)
	}
	t, reFlags, imFlags := z.timesConjugate(w, a, b)
	norm := w.scalars[resultCells+2]
	normFlags := w.twoProducts(norm, b.re, b.re, b.im, b.im, Plus, big.ToNearestEven)
	return z.end(w, t,
		w.dividePart(t.re, norm, reFlags|normFlags, [...]Cell{a.re, b.re, a.im, b.im}, Plus, z.re.mode),
		w.dividePart(t.im, norm, imFlags|normFlags, [...]Cell{a.im, b.re, a.re, b.im}, Minus, z.im.mode))
}

// timesConjugate returns x·ȳ in temporaries.
func (z *Complex) timesConjugate(w *Workspace, x, y pair) (t pair, reFlags, imFlags Flags) {
	t = pair{w.scalars[resultCells], w.scalars[resultCells+1]}
	return t, w.twoProducts(t.re, x.re, y.re, x.im, y.im, Plus, z.re.mode), w.twoProducts(t.im, x.im, y.re, x.re, y.im, Minus, z.im.mode)
}

// dividePart divides z = f₀f₁ ± f₂f₃ by norm = f₁² + f₃². If flags say that either sum was too
// long to be exact, it starts again from the factors.
func (w *Workspace) dividePart(z, norm Cell, flags Flags, f [4]Cell, flip int8, mode big.RoundingMode) Flags {
	if flags&Inexact == 0 {
		if z.regular() {
			l, exp, inexact := w.quotient(z, norm)
			w.store(z, l, z.neg, exp)
			return inexact
		}
		return 0
	}
	a, c, b, d := w.Number(f[0]), w.Number(f[1]), w.Number(f[2]), w.Number(f[3])
	if flip == Minus {
		b = b.Negated()
	}
	numerator := []dyadic.Number{dyadic.Product(a, c), dyadic.Product(b, d)}
	if !slices.ContainsFunc(numerator, func(x dyadic.Number) bool { return x.Form != dyadic.Zero }) {
		return 0 // z has the zero of the right sign
	}
	return w.storeOdd(z, dyadic.Quotient(w.Prec(), numerator, []dyadic.Number{dyadic.Product(c, c), dyadic.Product(d, d)}), mode)
}

// specialQuotient returns x/y by the rules of C's Annex G, where y is zero or a part is not finite.
func (z *Complex) specialQuotient(w *Workspace, x, y pair) (t pair, reFlags, imFlags Flags) {
	t = pair{w.scalars[resultCells], w.scalars[resultCells+1]}
	switch {
	case y.isZero():
		divide := func(z, x Cell) Flags {
			f, flags := specialQuotient(x.form, zero)
			if z.setSpecial(f, x.neg^y.re.neg); f == nan {
				z.setSpecial(nan, 0)
			}
			return flags
		}
		return t, divide(t.re, x.re), divide(t.im, x.im)
	case x.isInf() && y.isFinite():
		t, _, _ = z.timesConjugate(w, w.direction(x), y)
		return t, t.re.timesInfinity(), t.im.timesInfinity()
	case x.isFinite() && y.isInf():
		t, _, _ = z.timesConjugate(w, x, w.direction(y))
		t.re.setSpecial(zero, t.re.neg)
		t.im.setSpecial(zero, t.im.neg)
		return t, 0, 0
	case x.isInf() && y.isInf():
		reFlags = Invalid
	}
	t.re.setSpecial(nan, 0)
	t.im.setSpecial(nan, 0)
	return t, reFlags, reFlags
}
