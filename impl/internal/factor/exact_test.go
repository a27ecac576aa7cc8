package factor_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/internal/gemm"
)

// A number is a real part, an imaginary part and their modulus, in math/big, which judges the factors.
// A table is a matrix of them.
type (
	number [3]*big.Float
	table  [][]number
)

func tableOf(t *testing.T, m *block.Matrix) table {
	m = m.Clone() // whose planes have the signs of a conjugated view
	rows := make(table, m.Rows())
	for i := range rows {
		for j := range m.Cols() {
			z := number{new(big.Float), new(big.Float)}
			for k := range m.Parts() {
				x := m.Part(k).At(i, j)
				require.NoError(t, x.Validate())
				z[k] = x.BigFloat()
			}
			z[2] = z.abs()
			rows[i] = append(rows[i], z)
		}
	}
	return rows
}

func (z number) abs() *big.Float {
	if z[1].Sign() == 0 {
		return new(big.Float).SetPrec(53).Abs(z[0])
	}
	return norm(z[:2])
}

// residual returns |want − Σ x[k]·y[k]|, whose sum is exact, and Σ |x[k]·y[k]|.
func residual(want number, x, y []number) (miss, size *big.Float) {
	exact := func() *big.Float { return new(big.Float).SetPrec(big.MaxPrec) }
	rest, term, size := number{exact().Set(want[0]), exact().Set(want[1])}, exact(), new(big.Float).SetPrec(53)
	for k := range x {
		if x[k][2].Sign() == 0 || y[k][2].Sign() == 0 {
			continue
		}
		for i, f := range x[k][:2] {
			for j, g := range y[k][:2] {
				switch {
				case f.Sign() == 0 || g.Sign() == 0:
				case i+j == 2:
					rest[0].Add(rest[0], term.Mul(f, g))
				default:
					rest[i+j].Sub(rest[i+j], term.Mul(f, g))
				}
			}
		}
		size.Add(size, term.Mul(x[k][2], y[k][2]))
	}
	return rest.abs(), size
}

// units returns miss/size in units of 2^-p, the greatest relative error of one rounding.
func units(miss, size *big.Float, c *core.Context) float64 {
	if miss.Sign() == 0 {
		return 0
	}
	ratio := new(big.Float).SetPrec(53).Quo(miss, size)
	f, _ := ratio.SetMantExp(ratio, int(c.Prec())).Float64()
	return f
}

// backwardError returns the least e for which |a − x·y| ≤ e·2^-p·|x|·|y| in every entry.
func backwardError(t *testing.T, a, x, y *block.Matrix) (worst float64) {
	want, rows, cols := tableOf(t, a), tableOf(t, x), tableOf(t, y.T())
	for i := range rows {
		for j := range cols {
			miss, size := residual(want[i][j], rows[i], cols[j])
			worst = max(worst, units(miss, size, a.Context()))
		}
	}
	return worst
}

// columnError returns the least e for which each column of a − x·y is at most e·2^-p times that
// of a, in the 2-norm.
func columnError(t *testing.T, a, x, y *block.Matrix) (worst float64) {
	rows, cols := tableOf(t, x), tableOf(t, y.T())
	for j, want := range tableOf(t, a.T()) {
		misses, parts := make([]*big.Float, len(rows)), []*big.Float{}
		for i := range rows {
			misses[i], _ = residual(want[i], rows[i], cols[j])
			parts = append(parts, want[i][2])
		}
		worst = math.Max(worst, units(norm(misses), norm(parts), a.Context()))
	}
	return worst
}

func norm(x []*big.Float) *big.Float {
	sum, square := new(big.Float).SetPrec(53), new(big.Float).SetPrec(53)
	for _, f := range x {
		sum.Add(sum, square.Mul(f, f))
	}
	return sum.Sqrt(sum)
}

func requireUpper(t *testing.T, m *block.Matrix) {
	for i := range m.Rows() {
		for j := range min(i, m.Cols()) {
			for k := range m.Parts() {
				x := m.Part(k).Cell(i, j)
				require.True(t, x.IsZero() && x.SignMask() == core.Plus, "element (%d, %d) is not +0", i, j)
			}
		}
	}
}

// A family makes matrices of one kind, of full rank.
type family struct {
	name string
	make func(c *core.Context, rows, cols int) *core.Matrix
}

var families = []family{
	{"uniform", func(c *core.Context, rows, cols int) *core.Matrix { return coretest.FullMatrix(c, rows, cols, 2, 1) }},
	{"spread", func(c *core.Context, rows, cols int) *core.Matrix { return coretest.FullMatrix(c, rows, cols, 150, 2) }},
	{"graded", func(c *core.Context, rows, cols int) *core.Matrix {
		return shifted(coretest.FullMatrix(c, rows, cols, 2, 3), func(i, j int) int { return 13*j - 29*i })
	}},
	{"decaying", func(c *core.Context, rows, cols int) *core.Matrix {
		return shifted(coretest.FullMatrix(c, rows, cols, 2, 4), func(i, j int) int { return -(i - j) * (i - j) / 4 })
	}},
	{"ill-conditioned", func(c *core.Context, rows, cols int) *core.Matrix {
		k := min(rows, cols)
		left := shifted(coretest.FullMatrix(c, rows, k, 1, 5), func(_, j int) int { return -j * int(c.Prec()) / (3 * k) })
		return gemm.Mul(c.NewMatrix(rows, cols), left, coretest.FullMatrix(c, k, cols, 1, 6))
	}},
	{"short", func(c *core.Context, rows, cols int) *core.Matrix {
		return c.NewMatrix(rows, cols).Copy(coretest.FullMatrix(c.WithPrec(20), rows, cols, 2, 8))
	}},
	{"sparse integers", func(c *core.Context, rows, cols int) *core.Matrix {
		m, rng := c.NewMatrix(rows, cols), rand.New(rand.NewPCG(7, 7))
		for i := range rows {
			m.Set(i, rng.IntN(cols), c.NewFloat().SetInt64(rng.Int64N(19)-9))
			m.Set(i, i%cols, c.NewFloat().SetInt64(10+rng.Int64N(9)))
		}
		return m
	}},
}

// shifted multiplies each element of m by a power of two, and returns m.
func shifted(m *core.Matrix, exponent func(i, j int) int) *core.Matrix {
	for i := range m.Rows() {
		for j := range m.Cols() {
			x := m.At(i, j)
			m.Set(i, j, x.Mul2Exp(x, int64(exponent(i, j))))
		}
	}
	return m
}

func gram(a *block.Matrix) *block.Matrix { return block.Product(a, a.H()) }

// A kind makes a real or a complex matrix from a real one.
type kind struct {
	name string
	of   func(m *core.Matrix) *block.Matrix
}

var kinds = []kind{{"real", block.Real}, {"complex", complexLike}}

// complexLike returns m with imaginary parts of about the same sizes, but for a few that are zero or tiny.
func complexLike(m *core.Matrix) *block.Matrix {
	im := shifted(coretest.FullMatrix(m.Context(), m.Rows(), m.Cols(), 1, 11), func(i, j int) int {
		if m.Cell(i, j).IsZero() || (i+2*j)%11 == 3 {
			return 2 * core.MinTop // which underflows
		}
		return int(m.Exponent(i, j)) - 90*max((i+j)%13-11, 0)
	})
	return block.Complex(m, im)
}

func eachKind(t *testing.T, test func(t *testing.T, k kind)) {
	for _, k := range kinds {
		t.Run(k.name, func(t *testing.T) { test(t, k) })
	}
}

func newContext(t testing.TB, prec uint, config core.Config) *core.Context {
	c, err := core.NewContext(prec, config)
	require.NoError(t, err)
	return c
}
