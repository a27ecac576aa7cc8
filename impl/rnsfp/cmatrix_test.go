package rnsfp

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// A gaussian is an exact complex number.
type gaussian struct{ re, im *big.Rat }

func (x gaussian) plus(y gaussian) gaussian {
	return gaussian{new(big.Rat).Add(x.re, y.re), new(big.Rat).Add(x.im, y.im)}
}

func (x gaussian) times(y gaussian) gaussian {
	mul := func(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
	return gaussian{new(big.Rat).Sub(mul(x.re, y.re), mul(x.im, y.im)), new(big.Rat).Add(mul(x.re, y.im), mul(x.im, y.re))}
}

func (x gaussian) conj() gaussian { return gaussian{x.re, new(big.Rat).Neg(x.im)} }

func (x gaussian) scaled(s *big.Rat) gaussian { return x.times(gaussian{s, new(big.Rat)}) }

func (x gaussian) negated() gaussian { return x.scaled(big.NewRat(-1, 1)) }

func (x gaussian) norm() *big.Rat { return x.times(x.conj()).re }

func gaussianOf(z *Complex) gaussian {
	re, _ := z.Real().Rat(nil)
	im, _ := z.Imag().Rat(nil)
	return gaussian{re, im}
}

func gaussiansOf(v *CVector) (all []gaussian) {
	for i := range v.Len() {
		all = append(all, gaussianOf(v.At(i)))
	}
	return all
}

// cmatrix has awkward parts, and is a view with gaps.
func (tr trial) cmatrix(rows, cols, spread int) *CMatrix {
	re, _ := tr.Matrix(rows, cols, spread)
	im, _ := tr.Matrix(rows, cols, spread)
	return tr.Context.NewCMatrix(rows+1, cols+1).Slice(1, rows+1, 0, cols).SetParts((*Matrix)(re), (*Matrix)(im))
}

func (tr trial) sameGaussian(want gaussian, got *Complex, mode big.RoundingMode, name string) {
	tr.Helper()
	tr.same(new(big.Float).SetPrec(tr.Prec()).SetMode(mode).SetRat(want.re), got.Real(), name, "real", mode.String())
	tr.same(new(big.Float).SetPrec(tr.Prec()).SetMode(mode).SetRat(want.im), got.Imag(), name, "imaginary", mode.String())
}

// The receiver is new, an operand, or an operand in reverse. In some elements one part of the product cancels.
func TestComplexElementsRoundEachPartOnce(t *testing.T) {
	eachTrial(t, []uint{24, 113, 239}, func(tr trial) {
		for round := range 3 {
			n := 9 + tr.IntN(10)
			m := tr.cmatrix(3, n, []int{4, 40, 300}[round])
			for i := 0; i < n; i += 4 {
				m.Col(i).Slice(1, 2).Conj(m.Col(i).Slice(0, 1))
			}
			alpha, beta, xs, ys := m.At(2, 0), m.At(2, 1), gaussiansOf(m.Row(0)), gaussiansOf(m.Row(1))
			a, b := gaussianOf(alpha), gaussianOf(beta)
			for _, op := range []struct {
				name  string
				do    func(z, x, y *CVector) *CVector
				exact func(x, y gaussian) gaussian
			}{
				{"Add", (*CVector).Add, gaussian.plus},
				{"Sub", (*CVector).Sub, func(x, y gaussian) gaussian { return x.plus(y.negated()) }},
				{"Mul", (*CVector).Mul, gaussian.times},
				{"Quo", (*CVector).Quo, func(x, y gaussian) gaussian { return x.times(y.conj()).scaled(new(big.Rat).Inv(y.norm())) }},
				{"Conj", func(z, x, _ *CVector) *CVector { return z.Conj(x) }, func(x, _ gaussian) gaussian { return x.conj() }},
				{"SetParts", func(z, x, y *CVector) *CVector { return z.SetParts(x.Imag(), y.Real()) }, func(x, y gaussian) gaussian { return gaussian{x.im, y.re} }},
				{"Scale", func(z, x, _ *CVector) *CVector { return z.Scale(alpha, x) }, func(x, _ gaussian) gaussian { return a.times(x) }},
				{"AddScaled", func(z, x, y *CVector) *CVector { return z.AddScaled(x, alpha, y) }, func(x, y gaussian) gaussian { return x.plus(a.times(y)) }},
				{
					"Combine", func(z, x, y *CVector) *CVector { return z.Combine([]*Complex{alpha, beta}, []*CVector{x, y}) },
					func(x, y gaussian) gaussian { return a.times(x).plus(b.times(y)) },
				},
			} {
				x, y, mode := new(CVector).Copy(m.Row(0)), new(CVector).Copy(m.Row(1)), tr.Mode()
				z := op.do([]*CVector{new(CVector), x, y, x.Reversed()}[tr.IntN(4)].SetMode(mode), x, y)
				for i := range n {
					if op.name != "Quo" || ys[i].norm().Sign() != 0 {
						tr.sameGaussian(op.exact(xs[i], ys[i]), z.At(i), mode, op.name)
					}
				}
			}
		}
	})
}

func exactDot(xs, ys []gaussian, f func(gaussian) gaussian) gaussian {
	sum := gaussian{new(big.Rat), new(big.Rat)}
	for k, x := range xs {
		sum = sum.plus(f(x).times(ys[k]))
	}
	return sum
}

func TestComplexProductsRoundEachPartOnce(t *testing.T) {
	same := func(x gaussian) gaussian { return x }
	eachTrial(t, []uint{24, 113}, func(tr trial) {
		n, mode := 2+tr.IntN(7), tr.Mode()
		a, b := tr.cmatrix(n, n, []int{4, 200}[tr.IntN(2)]), tr.cmatrix(n, n, 4)
		inPlace := new(CMatrix).SetMode(mode).Copy(a)
		inPlace.SubMul(inPlace.T(), inPlace, b)
		gram, column := new(CMatrix).SetMode(mode).Mul(a.H(), a), new(CVector).SetMode(mode).AddMulVec(b.Diag(), a, b.Col(0))
		z := new(Complex).SetMode(mode)
		for i := range n {
			row, col := gaussiansOf(a.Row(i)), gaussiansOf(a.Col(i))
			for j := range n {
				product := exactDot(row, gaussiansOf(b.Col(j)), same)
				inner := exactDot(col, gaussiansOf(a.Col(j)), gaussian.conj)
				tr.sameGaussian(gaussianOf(a.At(j, i)).plus(product.negated()), inPlace.At(i, j), mode, "SubMul")
				tr.sameGaussian(inner, gram.At(i, j), mode, "Mul")
				tr.sameGaussian(product, z.Round(z.Dot(a.Row(i), b.Col(j))), mode, "Dot")
				tr.sameGaussian(inner, z.Round(z.DotConj(a.Col(i), a.Col(j))), mode, "DotConj")
			}
			tr.sameGaussian(gaussianOf(b.At(i, i)).plus(exactDot(row, gaussiansOf(b.Col(0)), same)), column.At(i), mode, "AddMulVec")
			ones := slices.Repeat([]gaussian{{big.NewRat(1, 1), new(big.Rat)}}, n)
			tr.sameGaussian(exactDot(row, ones, same), z.Round(z.Sum(a.Row(i))), mode, "Sum")
		}
	})
}

func TestComplexNormsAreRoundedOnce(t *testing.T) {
	root := func(x *big.Rat) *big.Float {
		f := new(big.Float).SetPrec(1500).SetRat(x)
		return f.SetPrec(1400).Set(new(big.Float).Sqrt(f))
	}
	eachTrial(t, []uint{113}, func(tr trial) {
		const rows, cols = 3, 4
		m := tr.cmatrix(rows, cols, []int{2, 60}[tr.IntN(2)]).SetMode(tr.Mode())
		squares, widest := new(big.Rat), new(big.Float)
		for i := range rows {
			sum, largest := tr.Wide(), new(big.Float)
			for _, x := range gaussiansOf(m.Row(i)) {
				modulus := root(x.norm())
				squares.Add(squares, x.norm())
				if sum.Add(sum, modulus); modulus.Cmp(largest) > 0 {
					largest = modulus
				}
			}
			tr.same(tr.Nearest(sum, m.Mode()), m.Row(i).Norm1())
			tr.same(tr.Nearest(largest, m.Mode()), m.Row(i).NormInf())
			if sum.Cmp(widest) > 0 {
				widest = sum
			}
		}
		tr.same(tr.Nearest(widest, m.Mode()), m.NormInf())
		tr.same(tr.Nearest(widest, m.Mode()), m.H().Norm1())
		tr.same(tr.Nearest(root(squares), m.Mode()), m.NormFrobenius())
	})
}

func TestSumsOfModuliNearARoundingBoundary(t *testing.T) {
	vector := func(mode big.RoundingMode, x ...complex128) *CVector {
		return new(CVector).SetMode(mode).SetComplex128s(x)
	}
	for _, try := range []struct {
		norm *Float
		want float64
	}{
		{vector(big.AwayFromZero, 3+4i, -5+12i).Norm1(), 18},
		{vector(big.AwayFromZero, 1+0x1p-500i, 1).Norm1(), 2 + 0x1p-51},
		// At the first depth the two small moduli each lose a part of a unit, and together one.
		{vector(big.ToZero, 1, 1-0x1p-53, 0x1p-53-0x1p-105, 0x1p-105i).Norm1(), 2},
		{vector(big.ToZero, 1, 1-0x1p-53, 0x1p-53-0x1p-105, 0x1p-106i).Norm1(), 2 - 0x1p-52},
		{vector(big.ToZero, 1, 0.9+0.9i).NormInf(), 1.2727922061357855},
		{vector(0, complex(0, math.Inf(-1)), 1).Norm1(), math.Inf(1)},
		{vector(0).Norm1(), 0},
	} {
		got, _ := try.norm.Float64()
		require.Equal(t, try.want, got)
	}
	require.True(t, vector(0, complex(math.Inf(1), math.NaN()), 1).Norm1().IsNaN())
}

func TestComplexViewsAndZeroValues(t *testing.T) {
	c := mustContext(t, 64)
	m := c.NewCMatrix(2, 2).SetComplex128s([]complex128{1 + 2i, 3 + 4i, 5 + 6i, 7 + 8i})
	h := m.H()
	m.T().Imag().Set(0, 1, c.NewFloat().SetInt64(9))
	m.Row(0).Swap(m.Row(1).Reversed())
	require.Equal(t, []complex128{7 + 8i, 5 + 9i, 3 + 4i, 1 + 2i}, m.Complex128s(nil))
	require.Equal(t, []complex128{1 - 2i, 5 - 6i, 3 - 4i, 7 - 8i}, h.Complex128s(nil))
	require.Equal(t, []complex128{8, 9, 4, 2}, m.SetParts(m.Imag(), nil).Complex128s(nil))

	// The conjugate is taken before the rounding, and the zero value takes one context for both parts.
	short := mustContext(t, 2).NewCVector(1).SetMode(big.ToPositiveInf)
	require.Equal(t, []complex128{6 - 4i}, short.Conj(new(CVector).SetComplex128s([]complex128{5 + 5i})).Complex128s(nil))
	require.EqualValues(t, 2, new(CVector).SetParts(short.Real(), c.NewVector(1)).Imag().Context().Prec())

	var empty CVector
	require.Zero(t, new(CVector).Add(&empty, empty.Slice(0, 0).Reversed()).Len())
	require.Zero(t, c.NewCVector(0).Mul(&empty, c.NewCVector(0)).Quo(&empty, &empty).Scale(c.NewComplex(), &empty).Conj(&empty).Len())
	require.Zero(t, new(Complex).Dot(&empty, &empty).Complex128())
	require.Equal(t, []complex128{0, 0}, m.Row(0).MulVec(c.NewCMatrix(2, 0), &empty).Complex128s(nil))
	require.Equal(t, []complex128{0, 0}, m.Row(1).Combine(nil, nil).Complex128s(nil))
	require.Nil(t, new(CMatrix).H().Context())

	for _, misuse := range []func(){
		func() { m.Add(m, c.NewCMatrix(2, 3)) },
		func() { m.Mul(m, c.NewCMatrix(3, 2)) },
		func() { m.SetParts(m.Real(), c.NewMatrix(2, 1)) },
		func() { m.Row(0).Quo(m.Row(0), &empty) },
		func() { m.SetComplex128s(nil) },
		func() { new(Complex).Dot(m.Row(0), &empty) },
	} {
		require.PanicsWithValue(t, ErrShape, misuse)
	}
	require.PanicsWithValue(t, ErrContext, func() { short.Add(short, c.NewCVector(1)) })
}

// An element-wise product keeps C's infinities, where the formula that sums use gives NaN.
func TestComplexElementsMultiplyAsScalarsDo(t *testing.T) {
	inf := math.Inf(1)
	x, y := new(CVector).SetComplex128s([]complex128{complex(inf, inf), 2i}), new(CVector).SetComplex128s([]complex128{1, 3i})
	require.True(t, new(Complex).Dot(x, y).IsNaN())
	require.Equal(t, []complex128{complex(inf, inf), -6}, x.Mul(x, y).Complex128s(nil))
}

func ExampleCMatrix() {
	ctx, _ := NewContext(200)
	a := ctx.NewCMatrix(2, 2).SetComplex128s([]complex128{1 + 2i, 3, -1i, 4 - 1i})
	gram := new(CMatrix).Mul(a.H(), a)
	fmt.Println(gram.Real(), gram.Imag().Row(0))
	// Output: [[6 4] [4 26]] [0 -2]
}
