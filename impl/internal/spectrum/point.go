package spectrum

import (
	"math"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
)

// A point is a complex number in binary, with no limit on its exponent.
type point struct {
	re, im dyadic.Number
	near   rough // within 2^-50 of the modulus
}

func newPoint(re, im dyadic.Number) point {
	leading := func(x dyadic.Number, unit complex128) rough {
		if x.Form != dyadic.Finite {
			return roughZero
		}
		drop := max(x.Mant.BitLen()-53, 0)
		size := float64(x.Sign()) * float64(new(big.Int).Rsh(x.Mant, uint(drop)).Uint64())
		return newRough(scale(size, unit), x.Exp+int64(drop))
	}
	return point{re, im, leading(re, 1).plus(leading(im, 1i))}
}

// pointOf returns a finite z, rounded to its precision.
func pointOf(z *core.Complex) point { return newPoint(z.Real().Rounded(), z.Imag().Rounded()) }

// pointsOf returns the elements of a finite matrix, row by row.
func pointsOf(m *block.Matrix) []point {
	re, im := m.Re().Numbers(), make([]dyadic.Number, m.Rows()*m.Cols())
	if m.Parts() > 1 {
		im = m.Part(1).Numbers()
	}
	points := make([]point, len(re))
	for k := range points {
		points[k] = newPoint(re[k], im[k])
	}
	return points
}

// rowOf returns points as a complex matrix of one row, rounded into c.
func rowOf(c *core.Context, points []point) *block.Matrix {
	row, re, im := newComplex(c, 1, len(points)), make([]dyadic.Number, len(points)), make([]dyadic.Number, len(points))
	for k, z := range points {
		re[k], im[k] = z.re, z.im
	}
	row.Re().SetNumbers(re)
	row.Part(1).SetNumbers(im)
	return row
}

func newComplex(c *core.Context, rows, cols int) *block.Matrix {
	return block.Of(c.NewCMatrix(rows, cols))
}

// in returns z rounded into c.
func (z point) in(c *core.Context) *core.Complex {
	x := c.NewComplex()
	x.Real().SetNumber(z.re)
	x.Imag().SetNumber(z.im)
	return x
}

func (z point) isReal() bool { return z.im.Form == dyadic.Zero }

func (z point) conj() point {
	if z.isReal() {
		return z
	}
	return point{z.re, z.im.Negated(), rough{conj(z.near.z), z.near.exp}}
}

// shifted returns z·2^k.
func (z point) shifted(k int64) point {
	z.re.Exp += k
	z.im.Exp += k
	z.near = newRough(z.near.z, z.near.exp+k)
	return z
}

// minus returns z − w, within 2^-27 of its own modulus.
func (z point) minus(w point) rough {
	const mostCancelled = 20
	if d := z.near.plus(rough{-w.near.z, w.near.exp}); d.exp > max(z.near.exp, w.near.exp)-mostCancelled {
		return d
	}
	return newPoint(dyadic.Sum(64, z.re, w.re.Negated()), dyadic.Sum(64, z.im, w.im.Negated())).near
}

// plus returns z + d to about prec bits.
func (z point) plus(d rough, prec int64) point {
	w := d.point()
	return newPoint(dyadic.Sum(uint(prec), z.re, w.re), dyadic.Sum(uint(prec), z.im, w.im))
}

// A rough number is z·2^exp, where the larger part of z has a magnitude in [1/2, 1).
type rough struct {
	z   complex128
	exp int64
}

var roughZero = rough{exp: bounds.Zero}

func newRough(z complex128, exp int64) rough {
	if z == 0 {
		return roughZero
	}
	_, e := math.Frexp(max(math.Abs(real(z)), math.Abs(imag(z))))
	return rough{ldexp(z, int64(-e)), exp + int64(e)}
}

// roughAt returns the leading bits of an element of a finite matrix.
func roughAt(m *block.Matrix, i, j int) rough {
	sum := roughZero
	for k, unit := range []complex128{1, 1i}[:m.Parts()] {
		if m.Part(k).Cell(i, j).IsRegular() {
			fraction, exp := m.Part(k).Leading(i, j)
			sum = sum.plus(rough{scale(fraction, unit), exp})
		}
	}
	return sum
}

// The modulus of x lies strictly between 2^bottom and 2^top, and so does that of any number
// within a quarter of x.
func (x rough) top() int64    { return x.exp + 1 }
func (x rough) bottom() int64 { return x.exp - 2 }

// over returns x·2^-exp, for an exp that is not far below that of x.
func (x rough) over(exp int64) complex128 { return ldexp(x.z, x.exp-exp) }

func (x rough) plus(y rough) rough {
	exp := max(x.exp, y.exp)
	return newRough(x.over(exp)+y.over(exp), exp)
}

func (x rough) times(y rough) rough { return newRough(times(x.z, y.z), x.exp+y.exp) }

// inverse returns 1/x, and 0 for 0.
func (x rough) inverse() rough {
	if x.z == 0 {
		return x
	}
	return newRough(quo(1, x.z), -x.exp)
}

func (x rough) point() point {
	part := func(v float64) dyadic.Number { return dyadic.FromInt(big.NewInt(int64(v*0x1p62)), x.exp-62) }
	return newPoint(part(real(x.z)), part(imag(x.z)))
}

// The rest is complex arithmetic in float64. Every product is converted to float64 before it is
// added. That forbids fused operations, so the results are the same on every processor.

func scale(c float64, z complex128) complex128 {
	return complex(float64(c*real(z)), float64(c*imag(z)))
}

func conj(z complex128) complex128 { return complex(real(z), -imag(z)) }

func times(x, y complex128) complex128 {
	return complex(float64(real(x)*real(y))-float64(imag(x)*imag(y)), float64(real(x)*imag(y))+float64(imag(x)*real(y)))
}

func squaredModulus(z complex128) float64 { return float64(real(z)*real(z)) + float64(imag(z)*imag(z)) }

func modulus(z complex128) float64 { return math.Sqrt(squaredModulus(z)) }

// quo returns x/y, for a y whose square is in range.
func quo(x, y complex128) complex128 { return scale(1/squaredModulus(y), times(x, conj(y))) }

// squareRoot returns either root of z.
func squareRoot(z complex128) complex128 {
	larger := math.Sqrt((modulus(z) + math.Abs(real(z))) / 2)
	switch {
	case larger == 0:
		return 0
	case real(z) < 0:
		return complex(imag(z)/(2*larger), larger)
	}
	return complex(larger, imag(z)/(2*larger))
}

// ldexp returns z·2^k, and 0 if k is below −1000.
func ldexp(z complex128, k int64) complex128 {
	switch {
	case k < -1000:
		return 0
	case k > 1000:
		return ldexp(ldexp(z, 1000), k-1000)
	}
	return scale(math.Float64frombits(uint64(k+1023)<<52), z)
}
