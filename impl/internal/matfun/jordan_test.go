package matfun_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/clinalg"
	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// The oracle builds A = S·J·S⁻¹ exactly, from a Jordan form J and an integer matrix S of determinant 1.
// It takes f(J) from the derivatives of the scalar function, so it shares no method with the package.

// oraclePrec is far above the precision of any test, and above what its S can cost.
const oraclePrec = 1500

func contextOf(t *testing.T, prec uint, options ...rnsfp.Option) *rnsfp.Context {
	t.Helper()
	c, err := rnsfp.NewContext(prec, options...)
	require.NoError(t, err)
	return c
}

func number(t *testing.T, c *rnsfp.Context, text string) *rnsfp.Complex {
	t.Helper()
	z, err := c.NewComplex().SetString(text)
	require.NoError(t, err)
	return z
}

// parse reads a square matrix, with semicolons between its rows.
func parse(t *testing.T, c *rnsfp.Context, text string) *rnsfp.CMatrix {
	t.Helper()
	rows := strings.Split(text, ";")
	m := c.NewCMatrix(len(rows), len(rows))
	for i, row := range rows {
		for j, entry := range strings.Fields(row) {
			m.Set(i, j, number(t, c, entry))
		}
	}
	return m
}

// A function is one of the three, on matrices of both kinds and on numbers.
type function struct {
	name    string
	real    func(*rnsfp.Matrix) (*rnsfp.Matrix, error)
	complex func(*rnsfp.CMatrix) (*rnsfp.CMatrix, error)
	scalar  func(z, x *rnsfp.Complex) *rnsfp.Complex
	// next returns term k ≥ 1 of the Taylor series at x, given the term before it.
	next func(last, x *rnsfp.Complex, k int64) *rnsfp.Complex
}

func ratio(x *rnsfp.Complex, above, below int64) *rnsfp.Complex {
	c := x.Context()
	z := c.NewComplex().Mul(x, c.NewComplex().SetInt64(above))
	return z.Quo(z, c.NewComplex().SetInt64(below))
}

var (
	exp = function{"Exp", linalg.Exp, clinalg.Exp, (*rnsfp.Complex).Exp, func(last, _ *rnsfp.Complex, k int64) *rnsfp.Complex {
		return ratio(last, 1, k)
	}}
	sqrt = function{"Sqrt", linalg.Sqrt, clinalg.Sqrt, (*rnsfp.Complex).Sqrt, func(last, x *rnsfp.Complex, k int64) *rnsfp.Complex {
		z := ratio(last, 3-2*k, 2*k)
		return z.Quo(z, x)
	}}
	log = function{"Log", linalg.Log, clinalg.Log, (*rnsfp.Complex).Log, func(last, x *rnsfp.Complex, k int64) *rnsfp.Complex {
		z := x.Context().NewComplex().SetInt64(1)
		if k > 1 {
			z = ratio(last, 1-k, k)
		}
		return z.Quo(z, x)
	}}
	functions = []function{exp, sqrt, log}
)

// onReal is the real routine, on the real part of a.
func (f function) onReal(a *rnsfp.CMatrix) (*rnsfp.CMatrix, error) {
	x, err := f.real(a.Real())
	if err != nil {
		return nil, err
	}
	return a.Context().NewCMatrix(a.Dims()).SetParts(x, nil), nil
}

// A jordanBlock has a value on its diagonal, and ones above that.
type jordanBlock struct {
	value string
	order int
}

// jordan returns J and f(J).
func (f function) jordan(t *testing.T, blocks []jordanBlock) (j, image *rnsfp.CMatrix) {
	t.Helper()
	c, n := contextOf(t, oraclePrec), 0
	for _, b := range blocks {
		n += b.order
	}
	j, image, n = c.NewCMatrix(n, n), c.NewCMatrix(n, n), 0
	for _, b := range blocks {
		x := number(t, c, b.value)
		term := f.scalar(c.NewComplex(), x)
		for k := range b.order {
			for i := n; i+k < n+b.order; i++ {
				if image.Set(i, i+k, term); k < 2 {
					j.Set(i, i+k, []*rnsfp.Complex{x, c.NewComplex().SetInt64(1)}[k])
				}
			}
			term = f.next(term, x, int64(k+1))
		}
		n += b.order
	}
	return j, image
}

// shear replaces each matrix by S·m·S⁻¹, for one product S of so many random elementary matrices.
func shear(seed uint64, steps int, isComplex bool, matrices ...*rnsfp.CMatrix) {
	rng := rand.New(rand.NewPCG(seed, 26))
	c := matrices[0].Context()
	n, _ := matrices[0].Dims()
	for step := range steps {
		i, j := step%n, (step+1+rng.IntN(n-1))%n
		k := complex(float64(rng.IntN(2)*2-1), 0)
		if isComplex && rng.IntN(2) == 0 {
			k *= 1i
		}
		for _, m := range matrices {
			m.Row(i).AddScaled(m.Row(i), c.NewComplex().SetComplex128(k), m.Row(j))
			m.Col(j).AddScaled(m.Col(j), c.NewComplex().SetComplex128(-k), m.Col(i))
		}
	}
}

// exactly returns m at a lower precision, which must hold it.
func exactly(t *testing.T, prec uint, m *rnsfp.CMatrix) *rnsfp.CMatrix {
	t.Helper()
	short := contextOf(t, prec).NewCMatrix(m.Dims()).Copy(m)
	require.Zero(t, difference(m, short).NormInf().Sign(), "the operand needs more than %d bits", prec)
	return short
}

func difference(want, got *rnsfp.CMatrix) *rnsfp.CMatrix {
	d := want.Context().NewCMatrix(want.Dims()).Copy(got)
	return d.Sub(d, want)
}

// requireNear checks the promise of 2^(2−p) times the norm.
func requireNear(t *testing.T, want, got *rnsfp.CMatrix, what ...any) {
	t.Helper()
	allowed, err := want.NormFrobenius(), difference(want, got).NormFrobenius()
	allowed.Ldexp(allowed, 2-int(got.Context().Prec()))
	require.False(t, err.IsNaN() || allowed.Less(err), "%v: the error is %.3g, and %.3g is allowed", what, err, allowed)
}

// requireEntriesNear checks that promise for each entry alone.
func requireEntriesNear(t *testing.T, want, got *rnsfp.CMatrix) {
	t.Helper()
	n, _ := want.Dims()
	for k := range n * n {
		i, j := k/n, k%n
		requireNear(t, want.Slice(i, i+1, j, j+1), got.Slice(i, i+1, j, j+1), "entry", i, j)
	}
}
