package rnsfp

import "github.com/rnsbench/rnsbench/impl/internal/funcs"

// Abs sets z to the modulus of x, with an imaginary part of +0, and returns z. For a Float, use
// [Float.Hypot] on the parts.
func (z *Complex) Abs(x *Complex) *Complex { return (*Complex)(funcs.ComplexAbs(z.core(), x.core())) }

// Arg sets z to the argument of x, from −π to π, with an imaginary part of +0, and returns z. For a
// Float, use [Float.Atan2] on the parts.
func (z *Complex) Arg(x *Complex) *Complex { return (*Complex)(funcs.ComplexArg(z.core(), x.core())) }

// Sqrt sets z to the square root of x whose real part is not negative, and returns z. On the
// negative real axis, the sign of the zero imaginary part is that of the root's.
func (z *Complex) Sqrt(x *Complex) *Complex { return (*Complex)(funcs.ComplexSqrt(z.core(), x.core())) }

// Exp sets z to e^x and returns z. An imaginary part past [MaxAngleExp] counts as infinite.
func (z *Complex) Exp(x *Complex) *Complex { return (*Complex)(funcs.ComplexExp(z.core(), x.core())) }

// Log sets z to the principal logarithm of x, whose imaginary part is [Complex.Arg], and returns z.
func (z *Complex) Log(x *Complex) *Complex { return (*Complex)(funcs.ComplexLog(z.core(), x.core())) }

// Sin sets z to the sine of x and returns z. A real part past [MaxAngleExp] counts as infinite.
func (z *Complex) Sin(x *Complex) *Complex { return (*Complex)(funcs.ComplexSin(z.core(), x.core())) }

// Cos sets z to the cosine of x and returns z. A real part past [MaxAngleExp] counts as infinite.
func (z *Complex) Cos(x *Complex) *Complex { return (*Complex)(funcs.ComplexCos(z.core(), x.core())) }

// Sinh sets z to the hyperbolic sine of x and returns z. Its limit is that of [Complex.Exp].
func (z *Complex) Sinh(x *Complex) *Complex { return (*Complex)(funcs.ComplexSinh(z.core(), x.core())) }

// Cosh sets z to the hyperbolic cosine of x and returns z. Its limit is that of [Complex.Exp].
func (z *Complex) Cosh(x *Complex) *Complex { return (*Complex)(funcs.ComplexCosh(z.core(), x.core())) }

// Pow sets z to the principal value of x^y, which is exp(y·log x), and returns z. x^0 is 1 for every x.
//
// Unlike the other operations it is not always correctly rounded, and Acc may be wrong. Once
// rounded, each part errs by less than an ulp of the modulus, in every mode. The result is NaN if
// y·log x is so large that 100,000 bits do not give its fraction.
func (z *Complex) Pow(x, y *Complex) *Complex {
	return (*Complex)(funcs.ComplexPow(z.core(), x.core(), y.core()))
}
