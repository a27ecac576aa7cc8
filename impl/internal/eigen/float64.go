package eigen

import (
	"math"

	"github.com/rnsbench/rnsbench/internal/memory"
)

// This file is real and complex linear algebra in float64. Every product is converted to float64
// before it is added. That forbids fused operations, so the start, and with it every result, is the
// same on every processor. Go's own complex product and a library's routines make no such promise.

// A square is the layout of a matrix of order n in a slice. Each row holds its n real parts, and
// then its n imaginary parts if parts is 2.
type square struct{ n, parts int }

// width returns the number of float64s in a row.
func (s square) width() int { return s.n * s.parts }

// row returns row i of m, from column j on.
func (s square) row(m []float64, i, j int) line {
	own := m[i*s.width():][:s.width()]
	if s.parts == 1 {
		return line{re: own[j:]}
	}
	return line{own[j:s.n], own[s.n+j:]}
}

// asFactor returns the real matrix by which a row must be multiplied to multiply it by m. That is m
// itself if m is real, and otherwise [Re Im; −Im Re].
func (s square) asFactor(m []float64) []float64 {
	if s.parts == 1 {
		return m
	}
	z := memory.Make[float64](2 * len(m))
	copy(z, m)
	for i := range s.n {
		s.row(z, s.n+i, 0).addScaled(1i, s.row(m, i, 0))
	}
	return z
}

// adjoint returns the conjugate transpose of m.
func (s square) adjoint(m []float64) []float64 {
	z := memory.Make[float64](len(m))
	for i := range s.n {
		for k, sign := range []float64{1, -1}[:s.parts] {
			for j, x := range m[i*s.width()+k*s.n:][:s.n] {
				z[j*s.width()+k*s.n+i] = sign * x
			}
		}
	}
	return z
}

// A line is a vector. im is nil if it is real, and it then ignores the imaginary parts of scalars.
type line struct{ re, im []float64 }

func (x line) from(i int) line {
	if x.im == nil {
		return line{re: x.re[i:]}
	}
	return line{x.re[i:], x.im[i:]}
}

func (x line) at(i int) complex128 {
	if x.im == nil {
		return complex(x.re[i], 0)
	}
	return complex(x.re[i], x.im[i])
}

func (x line) set(i int, value complex128) {
	if x.re[i] = real(value); x.im != nil {
		x.im[i] = imag(value)
	}
}

// dot returns Σ x[i]·conj(y[i]).
func (x line) dot(y line) complex128 {
	if x.im == nil {
		return complex(dot(x.re, y.re), 0)
	}
	return complex(dot(x.re, y.re)+dot(x.im, y.im), dot(x.im, y.re)-dot(x.re, y.im))
}

// addScaled adds c·y to x.
func (x line) addScaled(c complex128, y line) {
	if x.im == nil {
		addScaled(x.re, real(c), y.re)
		return
	}
	addTwoScaled(x.re, real(c), y.re, -imag(c), y.im)
	addTwoScaled(x.im, real(c), y.im, imag(c), y.re)
}

// subtractRankTwo subtracts conj(v[0])·w + conj(w[0])·v from x.
func (x line) subtractRankTwo(v, w line) {
	addTwoScaled(x.re, -v.re[0], w.re, -w.re[0], v.re)
	if x.im != nil {
		addTwoScaled(x.re, -v.im[0], w.im, -w.im[0], v.im)
		addTwoScaled(x.im, -v.re[0], w.im, -w.re[0], v.im)
		addTwoScaled(x.im, v.im[0], w.re, w.im[0], v.re)
	}
}

// scale multiplies x by c.
func (x line) scale(c float64) {
	for _, part := range [][]float64{x.re, x.im} {
		for i, v := range part {
			part[i] = float64(c * v)
		}
	}
}

// times returns x·y.
func times(x, y complex128) complex128 {
	return complex(float64(real(x)*real(y))-float64(imag(x)*imag(y)), float64(real(x)*imag(y))+float64(imag(x)*real(y)))
}

// polar returns x as size·phase. The phase has modulus 1 and a real part that is not negative, so
// it is 1 for a real number.
func polar(x complex128) (size float64, phase complex128) {
	if math.Abs(imag(x)) < 0x1p-200 { // negligible beside any length, and its square could underflow
		return real(x), 1
	}
	size = math.Copysign(math.Sqrt(float64(real(x)*real(x))+float64(imag(x)*imag(x))), real(x))
	return size, complex(real(x)/size, imag(x)/size)
}

// onGrid returns the multiple of 1/steps that is nearest to x. steps is a power of two.
func onGrid(x, steps float64) float64 { return float64(math.RoundToEven(x*steps) / steps) }

// dot returns Σ x[i]·y[i], in four sums that do not wait for each other.
func dot(x, y []float64) float64 {
	var s0, s1, s2, s3 float64
	for ; len(x) >= 4 && len(y) >= 4; x, y = x[4:], y[4:] {
		s0 += float64(x[0] * y[0])
		s1 += float64(x[1] * y[1])
		s2 += float64(x[2] * y[2])
		s3 += float64(x[3] * y[3])
	}
	for i, v := range x {
		s0 += float64(v * y[i])
	}
	return (s0 + s1) + (s2 + s3)
}

// addScaled adds c·x to z.
func addScaled(z []float64, c float64, x []float64) {
	for i, v := range x[:len(z)] {
		z[i] += float64(c * v)
	}
}

// addTwoScaled adds a·x + b·y to z.
func addTwoScaled(z []float64, a float64, x []float64, b float64, y []float64) {
	x, y = x[:len(z)], y[:len(z)]
	for i := range z {
		z[i] += float64(a*x[i]) + float64(b*y[i])
	}
}
