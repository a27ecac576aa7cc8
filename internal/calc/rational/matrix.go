// Package rational does linear algebra on numbers as they are written. Decimals and fractions
// enter exactly, and only the result is rounded, to nearest.
//
// There are two routes. Usually a short factor clears all denominators, and rnsfp then works on
// the scaled matrix at a precision that holds it exactly (scale.go). If that precision would be
// too high, the entries are rounded, the effect of that on the result is bounded (ball.go), and
// the precision is raised until the bound decides. No bound can show that a result is exactly zero
// or exactly a tie. That is settled modulo primes, at a cost that does not depend on the
// exponents (modular.go).
//
// A complex matrix takes the first route as it is. On the second, a complex system is solved as a
// real one of twice the size.
package rational

import (
	"errors"
	"math/big"
	"strings"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/calc/matfile"
	"github.com/rnsbench/rnsbench/internal/calc/parallel"
)

// MaxExtraBits is how far the working precision may lie above that of the result.
const MaxExtraBits = 1 << 15

// The failures that are particular to this package. The others are those of rnsfp.
var (
	ErrTooManyBits = errors.New("the working precision would pass its limit")
	ErrRange       = errors.New("an intermediate result is outside the exponent range")
)

// A Matrix is a table of literals: decimals, hexadecimal floats, and fractions such as -1/3.
// The algorithms need each to be finite and inside the exponent range.
type Matrix struct {
	Rows, Cols int
	// At gives the real parts, and Imag the imaginary ones, or is nil. Several goroutines call them.
	At, Imag func(i, j int) string
	// ExactAt is a precision that is known to hold every entry, or 0. It only saves time.
	ExactAt uint
}

// Identity returns the identity matrix of order n.
func Identity(n int) Matrix {
	return Matrix{Rows: n, Cols: n, ExactAt: 1, At: func(i, j int) string {
		if i == j {
			return "1"
		}
		return "0"
	}}
}

// fits reports whether m is known to be exact in a context.
func (m Matrix) fits(ctx *rnsfp.Context) bool { return m.ExactAt != 0 && m.ExactAt <= ctx.Prec() }

// AsComplex returns m as a complex matrix.
func (m Matrix) AsComplex() Matrix {
	if m.Imag == nil {
		m.Imag = func(int, int) string { return "0" }
	}
	return m
}

// parts returns the real parts and, if m is complex, the imaginary ones, each as a real matrix.
func (m Matrix) parts() []Matrix {
	parts := []Matrix{{Rows: m.Rows, Cols: m.Cols, At: m.At}}
	if m.Imag != nil {
		parts = append(parts, Matrix{Rows: m.Rows, Cols: m.Cols, At: m.Imag})
	}
	return parts
}

// embedded returns the real matrix [Re −Im; Im Re], or m if that is real. It has twice the rank of
// m, and maps stacked vectors as m maps complex ones. The same holds for the pseudoinverses.
func (m Matrix) embedded() Matrix {
	if m.Imag == nil {
		return m
	}
	return Matrix{Rows: 2 * m.Rows, Cols: 2 * m.Cols, At: func(i, j int) string {
		switch lower, right := i >= m.Rows, j >= m.Cols; {
		case lower == right:
			return m.At(i%m.Rows, j%m.Cols)
		case lower:
			return m.Imag(i-m.Rows, j)
		}
		return matfile.Negate(m.Imag(i, j-m.Cols))
	}}
}

// stacked returns the real matrix [Re; Im], or m if that is real.
func (m Matrix) stacked() Matrix {
	z := m.embedded()
	z.Cols = m.Cols
	return z
}

// Rounded returns m with each part rounded to nearest. It may have infinities and NaNs.
func (m Matrix) Rounded(ctx *rnsfp.Context) Dense {
	return m.convert(ctx, func(x *rnsfp.Float, _ int, literal string) { _ = Round(x, literal) })
}

// enclosed returns a ball around a real m, from its entries rounded to a context.
func (m Matrix) enclosed(ctx *rnsfp.Context) ball { return around(m.Rounded(ctx).Real) }

// convert returns the matrix of the numbers that set makes of the literals. It runs on every core.
func (m Matrix) convert(ctx *rnsfp.Context, set func(x *rnsfp.Float, row int, literal string)) Dense {
	z := NewDense(ctx, m.Rows, m.Cols, m.Imag != nil)
	for k, part := range m.parts() {
		plane := z.Parts()[k]
		_ = parallel.InParts(m.Rows*m.Cols, func(from, to int) error {
			x := ctx.NewFloat()
			for n := from; n < to; n++ {
				if literal := part.At(n/m.Cols, n%m.Cols); literal != "0" {
					set(x, n/m.Cols, literal)
					plane.Set(n/m.Cols, n%m.Cols, x)
				}
			}
			return nil
		})
	}
	return z
}

// Round sets x to the value of a literal, rounded once.
func Round(x *rnsfp.Float, literal string) error {
	if !strings.Contains(literal, "/") {
		_, err := x.SetString(literal)
		return err
	}
	fraction, ok := new(big.Rat).SetString(literal)
	if !ok {
		return errors.New("not a fraction")
	}
	x.SetRat(fraction)
	return nil
}

// Depth returns how many bits below the largest result another is still accurate at a precision.
func Depth(prec uint) uint { return 4*prec + 8192 }

// guardBits is the least that a working precision adds to that of the result.
const guardBits = 32

// nextPrecision returns the working precision to try after one of last bits, or first if last is
// 0. The bits beyond prec grow fourfold, so all earlier tries together cost less than the last.
// It reports false at the limit.
func nextPrecision(prec, last uint) (next uint, ok bool) {
	extra := max(last, prec) - prec
	return prec + min(max(4*extra, 2*guardBits), MaxExtraBits), extra < MaxExtraBits
}

// worthScaling returns the longest scaled entries with which the exact route is still faster than
// one try on rounded entries at a precision. That try needs an inverse and several products.
func worthScaling(prec, working uint) uint { return min(2*working+1024, prec+MaxExtraBits) }

func isFinite(x *rnsfp.Float) bool { return !x.IsInf() && !x.IsNaN() }

func rowsOf(m *rnsfp.Matrix) int {
	rows, _ := m.Dims()
	return rows
}
