package rnsfp

import (
	"cmp"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// A Complex is a complex number of a [Context]. Its real and imaginary parts are two Floats.
//
// It follows the rules of [Float] part by part. An operation defers rounding, and z.Round(z) then
// gives each part of the exact result correctly rounded, as MPC does, however much smaller one part
// is than the other. Nothing overflows or underflows on the way to a result. Infinities, NaN, signed
// zeros and branch cuts follow Annex G of C.
//
// The zero value is 0, and adopts a context as a Float does. A Complex must not be copied by assignment.
type Complex core.Complex

func (x *Complex) core() *core.Complex { return (*core.Complex)(x) }

// NewComplex returns 0, with +0 in both parts.
func (c *Context) NewComplex() *Complex { return (*Complex)(c.core().NewComplex()) }

// Real returns a view of the real part: writing to it changes x. Each part has its own
// accuracy and flags, and may be given its own mode.
func (x *Complex) Real() *Float { return (*Float)(x.core().Real()) }

// Imag returns a view of the imaginary part, as [Complex.Real] does of the real one.
func (x *Complex) Imag() *Float { return (*Float)(x.core().Imag()) }

// Context returns the context of x, or nil if it has none yet.
func (x *Complex) Context() *Context { return (*Context)(x.core().Context()) }

// Prec returns the precision of each part, or 0 if x has no context yet.
func (x *Complex) Prec() uint { return x.Real().Prec() }

// Mode returns the rounding mode of the real part.
func (x *Complex) Mode() big.RoundingMode { return x.core().Mode() }

// SetMode sets the mode in which both parts are rounded, and their accuracies to Exact.
func (z *Complex) SetMode(mode big.RoundingMode) *Complex {
	z.Real().SetMode(mode)
	z.Imag().SetMode(mode)
	return z
}

// Acc returns the [Float.Acc] of each part.
func (x *Complex) Acc() (re, im big.Accuracy) { return x.Real().Acc(), x.Imag().Acc() }

// Flags returns the flags that either part has.
func (x *Complex) Flags() Flags { return x.Real().Flags() | x.Imag().Flags() }

// ClearFlags clears the flags of both parts, and returns z.
func (z *Complex) ClearFlags() *Complex {
	z.Real().ClearFlags()
	z.Imag().ClearFlags()
	return z
}

// IsInf reports whether either part is an infinity.
func (x *Complex) IsInf() bool { return x.Real().IsInf() || x.Imag().IsInf() }

// IsNaN reports whether either part is NaN and neither is an infinity, as [math/cmplx.IsNaN] does.
func (x *Complex) IsNaN() bool { return !x.IsInf() && (x.Real().IsNaN() || x.Imag().IsNaN()) }

// Equal reports whether x and y have equal parts, using all their bits. −0 equals +0, and NaN equals nothing.
func (x *Complex) Equal(y *Complex) bool {
	return !x.Real().IsNaN() && !x.Imag().IsNaN() && x.Real().Cmp(y.Real()) == 0 && x.Imag().Cmp(y.Imag()) == 0
}

// Validate is [Float.Validate] for both parts.
func (x *Complex) Validate() error { return cmp.Or(x.Real().Validate(), x.Imag().Validate()) }

// Set sets z to x, each part as [Float.Set] does, and returns z.
func (z *Complex) Set(x *Complex) *Complex { return (*Complex)(z.core().Set(x.core())) }

// SetParts sets z to re + im·i, each part as [Float.Set] does, and returns z.
func (z *Complex) SetParts(re, im *Float) *Complex {
	return (*Complex)(z.core().SetParts(re.core(), im.core()))
}

// Copy sets z to x, each part as [Float.Copy] does, and returns z.
func (z *Complex) Copy(x *Complex) *Complex { return (*Complex)(z.core().Copy(x.core())) }

// Round sets z to x with each part rounded to z's precision, and returns z. x may belong to any context.
func (z *Complex) Round(x *Complex) *Complex { return (*Complex)(z.core().Round(x.core())) }

// SetNaN sets both parts of z to NaN, and returns z.
func (z *Complex) SetNaN() *Complex {
	z.Real().SetNaN()
	z.Imag().SetNaN()
	return z
}

// SetInt64 sets z to the real number x, rounded, and returns z.
func (z *Complex) SetInt64(x int64) *Complex {
	z.Real().SetInt64(x)
	z.Imag().SetInt64(0)
	return z
}

// SetFloat64 sets z to the real number x, rounded, and returns z.
func (z *Complex) SetFloat64(x float64) *Complex { return z.SetComplex128(complex(x, 0)) }

// SetComplex128 sets z to x, rounded, and returns z. A z with no context takes 53 bits.
func (z *Complex) SetComplex128(x complex128) *Complex {
	z.Real().SetFloat64(real(x))
	z.Imag().SetFloat64(imag(x))
	return z
}

// Complex128 returns x with each part converted by [Float.Float64].
func (x *Complex) Complex128() complex128 {
	re, _ := x.Real().Float64()
	im, _ := x.Imag().Float64()
	return complex(re, im)
}

// Neg sets z to −x and returns z.
func (z *Complex) Neg(x *Complex) *Complex { return (*Complex)(z.core().Neg(x.core())) }

// Conj sets z to the conjugate of x and returns z.
func (z *Complex) Conj(x *Complex) *Complex { return (*Complex)(z.core().Conj(x.core())) }

// Add sets z to x + y and returns z.
func (z *Complex) Add(x, y *Complex) *Complex { return (*Complex)(z.core().Add(x.core(), y.core())) }

// Sub sets z to x − y and returns z.
func (z *Complex) Sub(x, y *Complex) *Complex { return (*Complex)(z.core().Sub(x.core(), y.core())) }

// Mul sets z to x·y and returns z. An infinity times any number but 0 or NaN is an infinity.
func (z *Complex) Mul(x, y *Complex) *Complex { return (*Complex)(z.core().Mul(x.core(), y.core())) }

// FMA sets z to x·y + u, with no rounding or overflow between, and returns z.
func (z *Complex) FMA(x, y, u *Complex) *Complex {
	return (*Complex)(z.core().FMA(x.core(), y.core(), u.core()))
}

// Quo sets z to x/y and returns z. A finite x over an infinity is 0, and a nonzero x over 0 is an infinity.
func (z *Complex) Quo(x, y *Complex) *Complex { return (*Complex)(z.core().Quo(x.core(), y.core())) }

// Ldexp sets z to x·2^exp and returns z. That is exact unless a part leaves the exponent range.
func (z *Complex) Ldexp(x *Complex, exp int) *Complex {
	z.core().Adopt(x.core())
	z.Real().Ldexp(x.Real(), exp)
	z.Imag().Ldexp(x.Imag(), exp)
	return z
}
