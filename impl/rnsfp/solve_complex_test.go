package rnsfp_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// A gaussianRat is a complex number with rational parts. The oracle of these tests eliminates in
// them, and so shares nothing with the solver's real embedding.
type gaussianRat [2]*big.Rat

func (x gaussianRat) isZero() bool      { return x[0].Sign() == 0 && x[1].Sign() == 0 }
func (x gaussianRat) conj() gaussianRat { return gaussianRat{x[0], new(big.Rat).Neg(x[1])} }

func (x gaussianRat) sub(y gaussianRat) gaussianRat {
	return gaussianRat{new(big.Rat).Sub(x[0], y[0]), new(big.Rat).Sub(x[1], y[1])}
}

func (x gaussianRat) mul(y gaussianRat) gaussianRat {
	product := func(i, j int) *big.Rat { return new(big.Rat).Mul(x[i], y[j]) }
	return gaussianRat{new(big.Rat).Sub(product(0, 0), product(1, 1)), new(big.Rat).Add(product(0, 1), product(1, 0))}
}

func (x gaussianRat) inverse() gaussianRat {
	return x.conj().mul(gaussianRat{new(big.Rat).Inv(x.mul(x.conj())[0]), new(big.Rat)})
}

func gaussianInt(x int64) gaussianRat { return gaussianRat{big.NewRat(x, 1), new(big.Rat)} }

// exactComplexSolution returns the least-squares solution, or nil if a is rank-deficient, and the determinant if a is square.
func exactComplexSolution(a, b *rnsfp.CMatrix) (x [][]gaussianRat, det gaussianRat) {
	height, n := a.Dims()
	rows := make([][]gaussianRat, height)
	for _, m := range []*rnsfp.CMatrix{a, b} {
		_, cols := m.Dims()
		for k := range height * cols {
			re, _ := m.Real().At(k/cols, k%cols).BigFloat().Rat(nil)
			im, _ := m.Imag().At(k/cols, k%cols).BigFloat().Rat(nil)
			rows[k/cols] = append(rows[k/cols], gaussianRat{re, im})
		}
	}
	if height > n {
		normal := make([][]gaussianRat, n)
		for i := range normal {
			for j := range rows[0] {
				sum := gaussianInt(0) // negated, which changes no solution
				for _, row := range rows {
					sum = sum.sub(row[i].conj().mul(row[j]))
				}
				normal[i] = append(normal[i], sum)
			}
		}
		rows = normal
	}
	det = gaussianInt(1)
	for k := range n {
		i := slices.IndexFunc(rows[k:], func(row []gaussianRat) bool { return !row[k].isZero() })
		if i < 0 {
			return nil, gaussianInt(0)
		} else if i > 0 {
			rows[k], rows[k+i], det = rows[k+i], rows[k], gaussianInt(0).sub(det)
		}
		pivot, inverse := rows[k], rows[k][k].inverse()
		det = det.mul(pivot[k])
		for j := len(pivot) - 1; j > k; j-- {
			pivot[j] = pivot[j].mul(inverse)
			for i, row := range rows {
				if i != k {
					row[j] = row[j].sub(row[k].mul(pivot[j]))
				}
			}
		}
	}
	for _, row := range rows {
		x = append(x, row[n:])
	}
	return x, det
}

// requirePart checks a rounded part, with the sign of a zero, and returns the direction of its rounding.
func requirePart(t *testing.T, want *big.Rat, got *rnsfp.Float, mode big.RoundingMode, place ...any) big.Accuracy {
	t.Helper()
	rounded := new(big.Float).SetPrec(got.Prec()).SetMode(mode).SetRat(want)
	require.Equal(t, rounded.Text('p', 0), got.BigFloat().Text('p', 0), "%v in %v", place, mode)
	return rounded.Acc()
}

// checkComplex checks the solution, and the determinant if a is square, in each of the modes.
func checkComplex(t *testing.T, a, b *rnsfp.CMatrix, modes ...big.RoundingMode) {
	t.Helper()
	want, det := exactComplexSolution(a, b)
	for _, mode := range modes {
		x := new(rnsfp.CMatrix).SetMode(mode)
		undecided, err := x.SolveReport(a, b)
		if require.Zero(t, undecided); want == nil {
			require.ErrorIs(t, err, rnsfp.ErrSingular)
		} else {
			require.NoError(t, err)
		}
		for i, row := range want {
			for j, z := range row {
				requirePart(t, z[0], x.Real().At(i, j), mode, "real part", i, j)
				requirePart(t, z[1], x.Imag().At(i, j), mode, "imaginary part", i, j)
			}
		}
		if rows, cols := a.Dims(); rows == cols {
			z := new(rnsfp.Complex).SetMode(mode)
			undecided, err := z.DetReport(a)
			require.NoError(t, err)
			require.False(t, undecided)
			for k, part := range []*rnsfp.Float{z.Real(), z.Imag()} {
				require.Equal(t, requirePart(t, det[k], part, mode, "determinant", k), part.Acc())
			}
		}
	}
}

func fromParts(re, im *rnsfp.Matrix) *rnsfp.CMatrix { return new(rnsfp.CMatrix).SetParts(re, im) }

// spelledComplex reads the real parts, a bar, and the imaginary parts.
func spelledComplex(t *testing.T, c *rnsfp.Context, text string) *rnsfp.CMatrix {
	re, im, _ := strings.Cut(text, "|")
	return fromParts(spelledMatrix(t, c, re), spelledMatrix(t, c, im))
}

func TestComplexSolveIsCorrectlyRoundedOnEveryKernel(t *testing.T) {
	for _, kernel := range rnsfp.Kernels() {
		random := rand.New(rand.NewPCG(5, 6))
		for k, s := range []struct{ prec, rows, cols, sides int }{
			{11, 3, 3, 1}, {53, 1, 1, 1}, {53, 9, 9, 1}, {53, 3, 3, 9}, {64, 9, 3, 2}, {239, 4, 4, 1}, {1600, 2, 2, 1},
		} {
			if testing.Short() && k%3 != 0 {
				continue
			}
			c := solveContext(t, uint(s.prec), rnsfp.WithKernel(kernel))
			uniform := func(rows, cols int) *rnsfp.CMatrix {
				return fromParts(uniformMatrix(c, random, rows, cols), uniformMatrix(c, random, rows, cols))
			}
			a, b := uniform(s.rows, s.cols), uniform(s.rows, s.sides)
			checkComplex(t, a, b, coretest.Modes[k%6])
			// Only its roundings keep this product from rank 1, so its condition number is about 2^p.
			if s.cols < 9 {
				checkComplex(t, a.Mul(uniform(s.rows, 1), uniform(1, s.cols)), b, coretest.Modes[(k+1)%6])
			}
		}
	}
}

// Such systems are full of exact zeros and ties, and many are singular.
func TestComplexSolveOfSmallGaussianIntegers(t *testing.T) {
	c, random := solveContext(t, 3), rand.New(rand.NewPCG(7, 8))
	small := func(rows, cols int) *rnsfp.CMatrix {
		entry := func(int, int) *big.Float { return big.NewFloat(float64(random.IntN(5)-2) * float64(random.IntN(2))) }
		return fromParts(matrixFrom(c, rows, cols, entry), matrixFrom(c, rows, cols, entry))
	}
	for trial := range 120 {
		if n := 1 + trial%4; trial < 8 || !testing.Short() {
			rows := n + trial%5/4
			checkComplex(t, small(rows, n), small(rows, 2), coretest.Modes[trial/4%6])
		}
	}
}

func TestComplexSolveWhereOnePartCancelsOrIsTiny(t *testing.T) {
	coretest.SkipIfShort(t)
	c := solveContext(t, 53)
	for name, system := range map[string][2]string{
		"one part cancels":    {"1 | 0x1.ffffffffffffep-1", "0x1.0000000000001p0 | 1"},
		"real":                {"3 1; 1 7 | 0 0; 0 0", "1; 2 | 0; 0"},
		"Hermitian inverse":   {"3 0.1; 0.1 7 | 0 0.3; -0.3 0", "1 0; 0 1 | 0 0; 0 0"},
		"tiny imaginary part": {"3 1; 1 7 | 0x1p-700 0; 0 0x1p-3000", "1; 2 | 0; 0"},
		"beyond the reach":    {"3 1; 1 7 | 0x1p-10000 0; 0 0", "1; 2 | 0; 0"},
		"tied determinant":    {"1 0; 0 1 | 0x1p-26 0; 0 -0x1p-27", "1; 1 | 0; 1"},
		"badly scaled":        {"3 0x1p-900; 0x1p700 0x5p-200 | 1 0x3p-900; -0x1p700 0x1p-200", "1; 0 | 0; 0x1p600"},
		"singular":            {"1 0; 0 -1 | 0 1; 1 0", "1; 1 | 0; 0"},
		"least squares, tied": {"0; 0 | 1; 1", "1; 0x1.0000000000001p0 | 0; 0"},
	} {
		t.Run(name, func(t *testing.T) {
			checkComplex(t, spelledComplex(t, c, system[0]), spelledComplex(t, c, system[1]), big.ToNearestEven, big.ToZero, big.ToPositiveInf)
		})
	}
}

// The order is too large for the oracle, but a product of small integers is exact.
func TestComplexSolveAndInverseOfALargerSystem(t *testing.T) {
	coretest.SkipIfShort(t)
	const n = 40
	c, random := solveContext(t, 113), rand.New(rand.NewPCG(9, 9))
	integers := func(cols int) *rnsfp.CMatrix {
		entry := func(int, int) *big.Float { return big.NewFloat(float64(random.IntN(2001) - 1000)) }
		return fromParts(matrixFrom(c, n, cols, entry), matrixFrom(c, n, cols, entry))
	}
	a, want := integers(n), integers(1)
	b := new(rnsfp.CMatrix).Mul(a, want)
	var x rnsfp.CVector
	require.NoError(t, x.SolveVec(a, b.Col(0)))
	require.NoError(t, b.Solve(a, b))
	for i := range n {
		assert.True(t, x.At(i).Equal(want.At(i, 0)) && b.At(i, 0).Equal(want.At(i, 0)))
	}

	// Correct rounding keeps an inverse exactly Hermitian, and a determinant real.
	hermitian := new(rnsfp.CMatrix).Mul(a.H(), a)
	var det rnsfp.Complex
	require.NoError(t, det.Det(hermitian))
	assert.Equal(t, "0", det.Imag().String())
	require.NoError(t, hermitian.Inverse(hermitian))
	for k := range n * n {
		assert.True(t, hermitian.At(k/n, k%n).Equal(new(rnsfp.Complex).Conj(hermitian.At(k%n, k/n))))
	}
}

func TestComplexSolversReportUndecidedParts(t *testing.T) {
	coretest.SkipIfShort(t)
	c := solveContext(t, 53)
	a := spelledComplex(t, c, "3 1; 1 7 | 0x1p-99999999 0; 0 0")
	undecided, err := new(rnsfp.CMatrix).InverseReport(a)
	require.NoError(t, err)
	assert.Equal(t, 4, undecided, "the imaginary parts")

	var det rnsfp.Complex
	open, err := det.DetReport(a)
	require.NoError(t, err)
	assert.True(t, open)
	assert.Equal(t, big.Exact, det.Real().Acc())
	assert.NotEqual(t, big.Exact, det.Imag().Acc())
}

func TestComplexSolversOnOddOperands(t *testing.T) {
	c := solveContext(t, 53)
	a, x := spelledComplex(t, c, "1 2; 3 4 | 0 NaN; 0 0"), spelledComplex(t, c, "5 6; 7 8 | 1 1; 1 1")
	require.ErrorIs(t, x.Inverse(a), rnsfp.ErrNotFinite)
	require.ErrorIs(t, x.Solve(x, a), rnsfp.ErrNotFinite)
	assert.Equal(t, 5+1i, x.At(0, 0).Complex128(), "the receiver is unchanged")
	assert.PanicsWithValue(t, rnsfp.ErrShape, func() { _ = new(rnsfp.CMatrix).Solve(x.Slice(0, 1, 0, 2), x.Slice(0, 1, 0, 1)) })

	var det rnsfp.Complex
	require.NoError(t, det.Det(c.NewCMatrix(0, 0)))
	assert.Equal(t, 1+0i, det.Complex128())
	require.NoError(t, new(rnsfp.CMatrix).Inverse(new(rnsfp.CMatrix)))
}
