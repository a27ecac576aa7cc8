package rnsfp_test

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

type complexFunction = func(z, x *rnsfp.Complex) *rnsfp.Complex

var complexFunctions = map[string]complexFunction{
	"sqrt": (*rnsfp.Complex).Sqrt, "exp": (*rnsfp.Complex).Exp, "log": (*rnsfp.Complex).Log, "abs": (*rnsfp.Complex).Abs, "arg": (*rnsfp.Complex).Arg,
	"sin": (*rnsfp.Complex).Sin, "cos": (*rnsfp.Complex).Cos, "sinh": (*rnsfp.Complex).Sinh, "cosh": (*rnsfp.Complex).Cosh,
}

// byFormula returns a complex function of a + bi from the real ones, in the context of a and b.
func byFormula(name string, a, b *rnsfp.Float) (re, im *rnsfp.Float) {
	f := a.Context().NewFloat
	switch name {
	case "sqrt":
		r, half := f().Sqrt(f().Hypot(a, b)), f().Ldexp(f().Atan2(b, a), -1)
		return f().Mul(r, f().Cos(half)), f().Mul(r, f().Sin(half))
	case "exp":
		return f().Mul(f().Exp(a), f().Cos(b)), f().Mul(f().Exp(a), f().Sin(b))
	case "log":
		return f().Log(f().Hypot(a, b)), f().Atan2(b, a)
	case "abs":
		return f().Hypot(a, b), f()
	case "arg":
		return f().Atan2(b, a), f()
	case "sin":
		return f().Mul(f().Sin(a), f().Cosh(b)), f().Mul(f().Cos(a), f().Sinh(b))
	case "cos":
		return f().Mul(f().Cos(a), f().Cosh(b)), f().Mul(f().Sin(f().Neg(a)), f().Sinh(b))
	case "sinh":
		return f().Mul(f().Sinh(a), f().Cos(b)), f().Mul(f().Cosh(a), f().Sin(b))
	}
	return f().Mul(f().Cosh(a), f().Cos(b)), f().Mul(f().Sinh(a), f().Sin(b))
}

// The formulas run at 1500 bits, of which no cancellation in these cases leaves fewer than 1000.
func TestComplexFunctionsAreCorrectlyRounded(t *testing.T) {
	r, wide, trusted := rand.New(rand.NewPCG(2, 2)), complexContext(t, 1500), complexContext(t, 1000)
	rounds := 60
	if testing.Short() {
		rounds = 6
	}
	for round := range rounds {
		ctx := complexContext(t, []uint{3, 24, 53}[round%3])
		x := hardComplex(r, ctx, []int{2, 6}[round%2])
		if x.Real().Sign() == 0 || x.Imag().Sign() == 0 {
			continue
		}
		if round%5 > 1 {
			x.Imag().Ldexp(x.Imag(), -100)
			x.Real().Ldexp(x.Real(), -100*(round%5-2))
		}
		for name, f := range complexFunctions {
			mode := big.RoundingMode(r.IntN(6))
			z := ctx.NewComplex().Set(x).SetMode(mode)
			z.Round(f(z, z))
			exact := trusted.NewComplex().SetParts(byFormula(name, wide.NewFloat().Set(x.Real()), wide.NewFloat().Set(x.Imag())))
			want := ctx.NewComplex().SetMode(mode).Round(exact)
			require.Equal(t, hexParts(want), hexParts(z), "%s(%s) in %v", name, hexParts(x), mode)
			require.True(t, want.Real().Acc() == z.Real().Acc() && want.Imag().Acc() == z.Imag().Acc(), "%s(%s) in %v", name, hexParts(x), mode)
		}
	}
}

// Each row is a function, its operand, and the parts of its result rounded toward zero at 9 bits.
// The last digits follow from the first terms of the series.
func TestComplexFunctionsAtExtremeExponents(t *testing.T) {
	ctx := complexContext(t, 9)
	for _, row := range []string{
		"sqrt -7 24 3 4", "sqrt -4 -0 0 -2", "sqrt 0 -2 1 -1",
		"sqrt 4 0x1p-900000000 2 0x1.ffp-900000003",
		"sqrt -4 0x1p-900000000 0x1.ffp-900000003 2",
		"sqrt 0 0x1p1073741821 0x1p536870910 0x1p536870910",
		"log -1 0x1p-400000000 0x1.ffp-800000002 0x1.92p1",
		"log 1 -0 0 -0",
		"exp 0x1p-800000001 0x1p-400000000 0x1.ffp-1 0x1p-400000000",      // a = b²/2
		"exp 0x1.8p-800000000 0x3p-400000000 0x1.ffp-1 0x1.7fp-399999999", // a = b²/6
		"exp 0x1p-700000000 0x1p-400000000 1 0x1p-400000000",
		"cos 0x1p-400000000 0x1p-400000000 0x1.ffp-1 -0x1.ffp-800000001",
		"cos 0x1p-400000000 0x1p-399999999 1 -0x1p-799999999",
		"sin 0x1p-400000000 0x1p-400000000 0x1p-400000000 0x1.ffp-400000001",
		"exp 0x1.4p30 0x1p-1000000000 0x1.ffp1073741822 0x1cdp936352497", // e^a alone would overflow
	} {
		words := strings.Fields(row)
		z := complexOf(t, ctx, words[1], words[2]).SetMode(big.ToZero)
		assert.Equal(t, hexParts(complexOf(t, ctx, words[3], words[4])), hexParts(complexFunctions[words[0]](z, z)), row)
	}
}

// Annex G leaves the signs of some zeros and infinities beside a NaN open.
func TestComplexFunctionsOfSpecialValues(t *testing.T) {
	ctx := complexContext(t, 53)
	parts := []float64{0, math.Copysign(0, -1), 1, -2, math.Inf(1), math.Inf(-1), math.NaN()}
	for name, reference := range map[string]func(complex128) complex128{
		"sqrt": cmplx.Sqrt, "exp": cmplx.Exp, "log": cmplx.Log, "sin": cmplx.Sin, "cos": cmplx.Cos, "sinh": cmplx.Sinh, "cosh": cmplx.Cosh,
	} {
		for n := range len(parts) * len(parts) {
			x := complex(parts[n/len(parts)], parts[n%len(parts)])
			want, got := reference(x), complexFunctions[name](ctx.NewComplex(), ctx.NewComplex().SetComplex128(x)).Complex128()
			if name == "sqrt" && math.IsNaN(real(x)) && imag(x) == 0 {
				want = cmplx.NaN() // Go keeps the zero, and C does not
			}
			open := math.IsNaN(real(want)) || math.IsNaN(imag(want)) || name == "exp" && want == 0
			for _, pair := range [][2]float64{{real(want), real(got)}, {imag(want), imag(got)}} {
				w, g := pair[0], pair[1]
				near := math.Abs(w) == math.Abs(g) || math.Abs(w-g) < 1e-14
				assert.True(t, math.IsNaN(w) && math.IsNaN(g) || near && (open || math.Signbit(w) == math.Signbit(g)), "%s%v is %v, not %v", name, x, got, want)
			}
		}
	}
}

func TestComplexPowers(t *testing.T) {
	ctx := complexContext(t, 53)
	for _, row := range []string{
		"1 1 8 0 16 0", "0 2 -2 0 -0.25 0", "-4 0 0.5 0 0 2", "-4 0 1.5 0 0 -8", "-7 24 1.5 0 -117 44", "0 1 0x1p200 0 1 0",
		"nan 3 0 0 1 0", "0 0 2 1 0 0", "2 0 10 0 1024 0", "0.5 0.5 0x1p900000 0 0 0", "2 2 0x1p900000 0 nan nan",
	} {
		words := strings.Fields(row)
		for mode := range big.ToPositiveInf + 1 {
			if strings.Contains(row, "900000") && mode != big.ToNearestEven {
				continue
			}
			z := complexOf(t, ctx, words[0], words[1]).SetMode(mode)
			z.Round(z.Pow(z, complexOf(t, ctx, words[2], words[3])))
			want := complexOf(t, ctx, words[4], words[5])
			assert.True(t, want.Equal(z) || want.IsNaN() && z.IsNaN(), "%s in %v: %s", row, mode, hexParts(z))
		}
	}

	// The angle of (1+i)^(1 + 2^57·i) gives the signs, although both parts underflow.
	wide := complexContext(t, 400)
	x, y := complexOf(t, ctx, "1", "1"), complexOf(t, ctx, "1", "0x1p57")
	angle := wide.NewComplex().Set(x)
	angle.Mul(angle.Log(angle), wide.NewComplex().Set(y)).Real().SetInt64(0)
	x.Round(x.Pow(x, y))
	assert.Equal(t, angle.Exp(angle).Real().Signbit(), x.Real().Signbit())
	assert.Equal(t, angle.Imag().Signbit(), x.Imag().Signbit())

	r := rand.New(rand.NewPCG(3, 3))
	for range 40 {
		x, y := hardComplex(r, ctx, 20), hardComplex(r, ctx, 6)
		if r.IntN(3) == 0 {
			y.SetInt64(r.Int64N(2001) - 1000)
		}
		if x.Equal(ctx.NewComplex()) {
			continue
		}
		want := wide.NewComplex().Set(x)
		want.Exp(want.Mul(want.Log(want), wide.NewComplex().Set(y)))
		z := ctx.NewComplex().SetMode(big.RoundingMode(r.IntN(6)))
		miss := wide.NewComplex().Set(z.Round(z.Pow(x, y)))
		miss.Sub(miss, want)
		ulp := wide.NewFloat().Ldexp(wide.NewFloat().SetInt64(1), want.Abs(want).Real().MantExp(nil)-53)
		for _, part := range []*rnsfp.Float{miss.Real(), miss.Imag()} {
			require.True(t, part.Abs(part).Less(ulp), "%s to the %s", hexParts(x), hexParts(y))
		}
	}
}
