package matfun

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
)

func matrixOf(n int, entry func(i, j int) float64) *block.Matrix {
	entries := make([]float64, n*n)
	for k := range entries {
		entries[k] = entry(k/n, k%n)
	}
	return block.Real(core.NearestContext(53).NewMatrix(n, n).SetFloat64s(entries))
}

// justBelow is the float64 before a power of two, whose majorant is therefore tight.
func justBelow(exp int) float64 { return math.Ldexp(math.Nextafter(1, 0), exp) }

// usedShare returns the largest ratio of an error of x to its bound.
func usedShare(x, exact *block.Matrix, bound majorant) (share float64) {
	d := x.Converted(exact.Context())
	d.Sub(d, exact)
	if bound.Rows() < x.Rows() {
		norm := d.Re().InfNorm()
		d = d.Slice(0, 1, 0, 1)
		d.SetReal(0, 0, norm)
	}
	for i := range d.Rows() {
		for j := range d.Cols() {
			if q := d.Re().At(i, j); !d.IsZero(i, j) {
				ratio, _ := q.Abs(q.Quo(q, exact.Context().NewFloat().SetEntry(bound.Matrix, i, j))).BigFloat().Float64()
				share = max(share, ratio)
			}
		}
	}
	return share
}

// series returns e^a by its plain Taylor series, at a precision far above those that are tested.
func series(a *block.Matrix, terms int) *block.Matrix {
	c := a.Context().WithPrec(400)
	a = a.In(c)
	sum, term := a.Identity(c, a.Rows()), a.Identity(c, a.Rows())
	for k := 1; k < terms; k++ {
		x := c.NewFloat().SetInt64(int64(k))
		term = multiple(x.Quo(powerOfTwo(c, 0), x), block.Product(term, a))
		sum.Add(sum, term)
	}
	return sum
}

// With a low degree, the error of a positive matrix is nearly the first term that is left out.
// With a high one it is all rounding.
func TestTheBoundOfThePolynomialHoldsAndIsClose(t *testing.T) {
	a := matrixOf(4, func(int, int) float64 { return justBelow(-5) })
	exact := series(a, 60)
	for _, entrywise := range []bool{false, true} {
		for degree, least := range map[int]float64{1: 0.1, 3: 0.1, 6: 0.1, 20: 0.001} {
			e := exponential{a: a, entrywise: entrywise}
			x, bound := e.taylor(a.Context().WithPrec(64), 0, degree)
			share := usedShare(x, exact, bound)
			assert.True(t, least < share && share <= 1, "degree %d, entrywise %v: the error is %g of its bound", degree, entrywise, share)
		}
	}
}

// The entry at the end of a path is lost whole if the degree is below its length.
func TestTheBoundOfThePolynomialCoversLongPaths(t *testing.T) {
	a := matrixOf(8, func(i, j int) float64 { return map[bool]float64{true: justBelow(-4)}[j == i+1] })
	e := exponential{a: a, entrywise: true}
	x, bound := e.taylor(a.Context().WithPrec(64), 0, 1)
	assert.LessOrEqual(t, usedShare(x, series(a, 9), bound), 1.0)
}

// A square of a positive matrix doubles its relative error, and the bound is then exact but for its last term.
func TestTheBoundOfASquareIsTight(t *testing.T) {
	c, wide := core.NearestContext(64), core.NearestContext(400)
	x := matrixOf(2, func(int, int) float64 { return justBelow(0) }).In(c)
	for _, entrywise := range []bool{false, true} {
		for _, errorExp := range []int64{-3, -30, -300} {
			size := majorantOf(x, entrywise)
			exact := multiple(wide.NewFloat().Add(powerOfTwo(wide, 0), powerOfTwo(wide, errorExp)), x.In(wide))
			square := block.Product(x, x)
			bound := squareError(size, size.scaled(1, errorExp), majorantOf(square, entrywise), c.Bits())
			share := usedShare(square, block.Product(exact, exact), bound)
			assert.True(t, 0 < share && share <= 1 && (errorExp == -300 || share > 0.99), "an error of 2^%d uses %g of its bound", errorExp, share)
		}
	}
}

func TestABoundCoversUnderflow(t *testing.T) {
	c := core.NearestContext(64)
	bound := zeroMajorant(c, 2)
	bound.Set(0, 1, powerOfTwo(c, core.MinTop))
	bound = bound.withUnderflow()
	assert.Greater(t, bound.Exponent(0, 1), int64(core.MinTop+64))
	assert.True(t, bound.Cell(1, 0).IsZero(), "a zero of the pattern has no error")
}

func TestTheNormCountsEveryEntry(t *testing.T) {
	a := matrixOf(3, func(i, j int) float64 { return map[bool]float64{true: justBelow(0), false: 0x1p-45}[i == j] })
	norm := a.Re().InfNorm()
	require.Positive(t, norm.Context().NewFloat().SetEntry(majorantOf(a, false).Matrix, 0, 0).Cmp(norm))
}

func BenchmarkExp(b *testing.B) {
	for _, prec := range []uint{239, 1024} {
		c, err := core.NewContext(prec, core.Config{Threads: 1})
		require.NoError(b, err)
		a := block.Real(coretest.FullMatrix(c, 100, 100, 4, 1))
		b.Run(fmt.Sprint(prec), func(b *testing.B) {
			for b.Loop() {
				_, err := Exp(a)
				require.NoError(b, err)
			}
		})
	}
}
