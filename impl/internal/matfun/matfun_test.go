package matfun_test

import (
	"context"
	"fmt"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

func TestFunctionsOfKnownJordanForms(t *testing.T) {
	for seed, form := range []struct {
		name      string
		blocks    []jordanBlock
		shears    int
		isComplex bool
		only      []function
	}{
		{name: "triangular", blocks: []jordanBlock{{"3", 5}, {"0.25", 2}}},
		{name: "simple", blocks: []jordanBlock{{"1", 1}, {"2", 1}, {"0.5", 1}, {"7", 1}}, shears: 8},
		{name: "defective", blocks: []jordanBlock{{"2", 4}, {"2", 2}, {"0.125", 3}}, shears: 18},
		{name: "far from normal", blocks: []jordanBlock{{"1", 2}, {"3", 1}, {"0.5", 1}}, shears: 50},
		{name: "spread", blocks: []jordanBlock{{"0x1p-30", 2}, {"40", 1}, {"1", 1}}, shears: 6},
		{name: "near the identity", blocks: []jordanBlock{{"1", 1}, {"0x1.0000000001p0", 1}, {"1", 1}}, shears: 6},
		{name: "complex", blocks: []jordanBlock{{"1+2i", 3}, {"-3+1i", 2}, {"-1-4i", 1}}, shears: 12, isComplex: true},
		{name: "beside the cut", blocks: []jordanBlock{{"-1+0x1p-30i", 1}, {"-3-0x1p-30i", 2}}, shears: 5, isComplex: true},
		{name: "on the cut", blocks: []jordanBlock{{"-1", 2}, {"-2-0x1p-9i", 1}, {"4", 1}}, shears: 4, isComplex: true},
		{name: "a hump", blocks: []jordanBlock{{"-60", 6}}, shears: 40, only: []function{exp}},
		{name: "nilpotent", blocks: []jordanBlock{{"0", 4}}, shears: 60, only: []function{exp}},
		{name: "oscillating", blocks: []jordanBlock{{"0x1p30i", 2}, {"-1", 1}}, shears: 6, isComplex: true, only: []function{exp}},
		{name: "singular", blocks: []jordanBlock{{"0", 1}, {"0", 1}, {"4", 2}}, shears: 10, only: []function{sqrt}},
		{name: "singular, on the cut", blocks: []jordanBlock{{"0", 1}, {"-4", 2}}, shears: 4, isComplex: true, only: []function{sqrt}},
	} {
		if form.only == nil {
			form.only = functions
		}
		for _, f := range form.only {
			t.Run(f.name+"/"+form.name, func(t *testing.T) {
				a, want := f.jordan(t, form.blocks)
				shear(uint64(seed), form.shears, form.isComplex, a, want)
				routine := f.onReal
				if form.isComplex {
					routine = f.complex
				}
				for _, prec := range []uint{53, 300} {
					got, err := routine(exactly(t, prec, a))
					require.NoError(t, err)
					requireNear(t, want, got, prec)
				}
			})
		}
	}
}

// The eigenvalues of these give no warning that the first precisions will not do.
func TestIllConditionedRootsAndLogarithms(t *testing.T) {
	for _, f := range []function{sqrt, log} {
		for _, shears := range []int{90, 130, 170} {
			a, want := f.jordan(t, []jordanBlock{{"1", 1}, {"3", 1}, {"2", 1}})
			shear(3, shears, false, a, want)
			got, err := f.onReal(exactly(t, 128, a))
			require.NoError(t, err)
			requireNear(t, want, got, f.name, shears)
		}
	}
}

func TestValuesInClosedForm(t *testing.T) {
	c := contextOf(t, oraclePrec)
	pi := c.NewComplex().Arg(number(t, c, "-1"))
	fifth := c.NewComplex().Sqrt(number(t, c, "0.2"))
	one := number(t, c, "1")
	for _, test := range []struct {
		f      function
		a      string
		factor *rnsfp.Complex
		want   string
	}{
		{log, "2 5; -1 -2", pi, "1 2.5; -0.5 -1"},
		{sqrt, "1 0 2; 0 0 0; 2 0 4", fifth, "1 0 2; 0 0 0; 2 0 4"},
		{sqrt, "33 24; 48 57", one, "5 2; 4 7"},
		{sqrt, "0 0; 0 0", one, "0 0; 0 0"},
		{sqrt, "0 1; 0 1", one, "0 1; 0 1"},
		{sqrt, "0x1p-90000 0; 0 0x1p90000", one, "0x1p-45000 0; 0 0x1p45000"},
		{sqrt, "-1 0; 0 4", one, "1i 0; 0 2"},
		{sqrt, "0 -2i; 2i 0", c.NewComplex().Sqrt(number(t, c, "0.5")), "1+1i -1-1i; 1+1i 1+1i"},
		{log, "1 0; 0 1", one, "0 0; 0 0"},
		{log, "1 0x1p-5000; 0 1", one, "0 0x1p-5000; 0 0"},
		{log, "1 0x1p90; 0 1", one, "0 0x1p90; 0 0"},
		{log, "0 1; 1 0", pi, "0.5i -0.5i; -0.5i 0.5i"},
		{exp, "0 0; 0 0", one, "1 0; 0 1"},
		{exp, "0 1 -0.5; 0 0 1; 0 0 0", one, "1 1 0; 0 1 1; 0 0 1"},
		{exp, "0 0x1p900; 0 0", one, "1 0x1p900; 0 1"},
		{exp, "-1e12 1e12; 0 0", one, "0 1; 0 1"},
	} {
		t.Run(test.f.name+" of "+test.a, func(t *testing.T) {
			a, want := parse(t, contextOf(t, 113), test.a), parse(t, c, test.want)
			want.Scale(test.factor, want)
			got, err := test.f.complex(a)
			require.NoError(t, err)
			requireEntriesNear(t, want, got)
			if got, err = test.f.onReal(a); want.Imag().NormInf().Sign() == 0 {
				require.NoError(t, err)
				requireEntriesNear(t, want, got)
			} else if a.Imag().NormInf().Sign() == 0 {
				require.ErrorIs(t, err, linalg.ErrNotReal)
			}
		})
	}
}

func TestTheLogarithmOfARotationByAlmostPi(t *testing.T) {
	c := contextOf(t, oraclePrec)
	z := c.NewComplex().Log(number(t, c, "-1+0x1p-120i"))
	want := c.NewCMatrix(2, 2)
	for k, x := range []*rnsfp.Float{z.Real(), c.NewFloat().Neg(z.Imag()), z.Imag(), z.Real()} {
		want.Real().Set(k/2, k%2, x)
	}
	got, err := log.onReal(parse(t, contextOf(t, 53), "-1 -0x1p-120; 0x1p-120 -1"))
	require.NoError(t, err)
	requireNear(t, want, got)
}

func TestExpKeepsSmallEntries(t *testing.T) {
	c, short := contextOf(t, oraclePrec), contextOf(t, 113)
	check := func(t *testing.T, a, want *rnsfp.CMatrix) {
		t.Helper()
		got, err := exp.complex(a)
		require.NoError(t, err)
		requireEntriesNear(t, want, got)
		if a.Imag().NormInf().Sign() == 0 {
			got, err = exp.onReal(a)
			require.NoError(t, err)
			requireEntriesNear(t, want, got)
		}
	}
	t.Run("decay", func(t *testing.T) {
		got, err := linalg.Exp(parse(t, short, "-3000 3000; 0 0").Real())
		require.NoError(t, err)
		assert.Equal(t, "1.307839018921250437879859e-1303", got.At(0, 0).Text('e', 24))
		for _, rate := range []string{"3000", "1e7"} {
			want := parse(t, c, "0 1; 0 1")
			want.Set(0, 0, c.NewComplex().Exp(number(t, c, "-"+rate)))
			check(t, parse(t, short, fmt.Sprintf("-%s %[1]s; 0 0", rate)), want)
		}
	})
	t.Run("long paths", func(t *testing.T) {
		for _, value := range []string{"-700", "2+900i"} {
			a, want := exp.jordan(t, []jordanBlock{{value, 40}, {"0", 1}})
			check(t, exactly(t, 113, a.T()), want.T())
		}
	})
	t.Run("an entry that cancels", func(t *testing.T) {
		check(t, parse(t, short, "0 0x1.0000000000000000000001p0 -0x1.0000000000000000000002p-1; 0 0 0x1.0000000000000000000001p0; 0 0 0"),
			parse(t, c, "1 0x1.0000000000000000000001p0 0x1p-177; 0 1 0x1.0000000000000000000001p0; 0 0 1"))
	})
	// A walk on a cycle of n states is at distance d with the probability e^−r·Σ r^k/k!, over k ≡ d modulo n.
	t.Run("a Markov cycle", func(t *testing.T) {
		const n, rate = 12, "0x1p-200"
		r, a, want := number(t, c, rate), short.NewCMatrix(n, n), c.NewCMatrix(n, n)
		term := c.NewComplex().Exp(number(t, c, "-"+rate))
		for d := range n {
			a.Set(d, d, number(t, c, "-"+rate))
			a.Set(d, (d+1)%n, r)
			for i := range n {
				want.Set(i, (i+d)%n, term)
			}
			term = ratio(term.Mul(term, r), 1, int64(d+1))
		}
		check(t, a, want)
	})
}

// Units must not cost digits: with the scaling taken out again, the result is as accurate as before.
func TestBadlyScaledMatrices(t *testing.T) {
	rescale := func(m *rnsfp.CMatrix, step int) {
		for k := range 25 {
			x := m.At(k/5, k%5)
			m.Set(k/5, k%5, x.Ldexp(x, step*(k/5-k%5)))
		}
	}
	for _, f := range functions {
		a, want := f.jordan(t, []jordanBlock{{"9", 2}, {"10", 1}, {"11", 2}})
		shear(1, 12, false, a, want)
		rescale(a, 150)
		got, err := f.onReal(exactly(t, 53, a))
		require.NoError(t, err)
		rescale(got, -150)
		requireNear(t, want, got, f.name)
	}
}

func TestErrorsNameTheirCause(t *testing.T) {
	for _, test := range []struct {
		f    function
		a    string
		kind error
		text string
	}{
		{log, "2 -4; 1 -2", rnsfp.ErrSingular, "has no logarithm: its rank is 1"},
		{log, "0 0; 0 0", rnsfp.ErrSingular, "has no logarithm: its rank is 0"},
		{sqrt, "2 -4; 1 -2", rnsfp.ErrSingular, "the eigenvalue 0 occurs 2 times, but its eigenvectors span only 1"},
		{sqrt, "1 2; 2 1", linalg.ErrNotReal, "the negative eigenvalue -1, so its principal square root is complex"},
		{log, "-3 0; 0 -3", linalg.ErrNotReal, "the negative eigenvalue -3, so its principal logarithm is complex"},
		{exp, "1 NaN; 0 1", rnsfp.ErrNotFinite, "element (0, 1) of a is NaN"},
		{log, "1 0; Inf 1", rnsfp.ErrNotFinite, "element (1, 0)"},
		{exp, "1e10 1; -1 0", rnsfp.ErrNotFinite, "the exponential is outside the exponent range"},
		{exp, "-1e10", rnsfp.ErrNotFinite, "the exponential is outside the exponent range"},
		{exp, "0 1e9999; -1e9999 0", rnsfp.ErrIllConditioned, "norms up to about 2^4096"},
	} {
		_, err := test.f.onReal(parse(t, contextOf(t, 53), test.a))
		require.ErrorIs(t, err, test.kind, test.a)
		assert.ErrorContains(t, err, test.text)
	}
	for _, f := range functions {
		assert.PanicsWithError(t, "rnsfp: dimensions do not fit: "+f.name+" needs a square matrix, not 2×3", func() {
			_, _ = f.real(contextOf(t, 53).NewMatrix(2, 3))
		})
		empty, err := f.real(new(rnsfp.Matrix))
		require.NoError(t, err)
		assert.Empty(t, empty.Float64s(nil))
	}
}

func TestTheLeastPrecision(t *testing.T) {
	for _, f := range functions {
		a, want := f.jordan(t, []jordanBlock{{"2", 2}, {"3", 1}})
		got, err := f.onReal(exactly(t, rnsfp.MinPrec, a))
		require.NoError(t, err)
		requireNear(t, want, got, f.name)
	}
}

func TestResultsAreTheSameOnEveryKernelAndThreadCount(t *testing.T) {
	for _, f := range functions {
		a, _ := f.jordan(t, []jordanBlock{{"1+2i", 3}, {"3", 3}, {"0.5", 4}})
		shear(2, 20, true, a)
		var first []byte
		for k, kernel := range append(core.Kernels(), "") {
			c := contextOf(t, 100, rnsfp.WithKernel(kernel), rnsfp.WithThreads(1+k))
			got, err := f.complex(c.NewCMatrix(a.Dims()).Copy(a))
			require.NoError(t, err)
			bits, err := got.MarshalBinary()
			require.NoError(t, err)
			if k == 0 {
				first = bits
			}
			assert.Equal(t, first, bits, "%s on %q", f.name, kernel)
		}
	}
}

// A countdown is a context that is cancelled once it has been polled so many times.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestWorkCanBeCancelledAtAnyPoint(t *testing.T) {
	a := parse(t, contextOf(t, 53), "4 1 -1; 2 5 1; 1 -2 6").Real()
	for _, f := range functions {
		stops := 0
		for polls := int64(1); ; polls *= 2 {
			ctx := &countdown{Context: t.Context()}
			ctx.left.Store(polls)
			var inner error
			_ = a.Context().Run(ctx, func(c *rnsfp.Context) error { _, inner = f.real(a.WithContext(c)); return inner })
			if ctx.left.Load() >= 0 {
				require.NoError(t, inner, f.name)
				break
			}
			require.ErrorIs(t, inner, context.Canceled, f.name)
			stops++
		}
		assert.Greater(t, stops, 5, f.name)
	}
}
