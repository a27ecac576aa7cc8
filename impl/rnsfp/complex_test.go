package rnsfp_test

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

func complexContext(t *testing.T, prec uint, opts ...rnsfp.Option) *rnsfp.Context {
	t.Helper()
	ctx, err := rnsfp.NewContext(prec, opts...)
	require.NoError(t, err)
	return ctx
}

func complexOf(t *testing.T, ctx *rnsfp.Context, re, im string) *rnsfp.Complex {
	t.Helper()
	z := ctx.NewComplex()
	_, err := z.Real().SetString(re)
	require.NoError(t, err)
	_, err = z.Imag().SetString(im)
	require.NoError(t, err)
	return z
}

// hexParts returns the rounded parts of z.
func hexParts(z *rnsfp.Complex) string { return z.Real().Text('x', -1) + " " + z.Imag().Text('x', -1) }

// hardComplex returns parts that are zero, short, all ones or random, with exponents up to spread.
func hardComplex(r *rand.Rand, ctx *rnsfp.Context, spread int) *rnsfp.Complex {
	z := ctx.NewComplex()
	for _, part := range []*rnsfp.Float{z.Real(), z.Imag()} {
		m := new(big.Int).Lsh(big.NewInt(1), ctx.Prec())
		switch r.IntN(8) {
		case 0:
			m.SetInt64(0)
		case 1, 2:
			m.Mul(m, big.NewInt(r.Int64N(7)+1))
		case 3, 4:
			m.Sub(m, big.NewInt(r.Int64N(3)+1))
		default:
			for bit := range int(ctx.Prec()) {
				m.SetBit(m, bit, r.UintN(2))
			}
		}
		if part.Ldexp(part.SetInt(m), r.IntN(2*spread+1)-spread-int(ctx.Prec())); r.IntN(2) == 0 {
			part.Neg(part)
		}
	}
	return z
}

func TestComplexArithmeticIsCorrectlyRounded(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	rats := func(z *rnsfp.Complex) (re, im *big.Rat) {
		re, _ = z.Real().Rat(nil)
		im, _ = z.Imag().Rat(nil)
		return re, im
	}
	mul := func(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }
	add := func(x, y *big.Rat) *big.Rat { return new(big.Rat).Add(x, y) }
	sub := func(x, y *big.Rat) *big.Rat { return new(big.Rat).Sub(x, y) }
	for _, ctx := range []*rnsfp.Context{complexContext(t, 2), complexContext(t, 7, rnsfp.RoundEach()), complexContext(t, 53), complexContext(t, 239)} {
		for round := range 300 {
			spread, mode := []int{0, 1, 40, 400}[round%4], big.RoundingMode(r.IntN(6))
			x, y, u := hardComplex(r, ctx, spread), hardComplex(r, ctx, spread), hardComplex(r, ctx, spread)
			if r.IntN(3) == 0 { // so that the sum cancels, and the quotient is nearly exact
				u.Round(u.Mul(x, y)).Neg(u)
			}
			check := func(name string, re, im *big.Rat, op func(z *rnsfp.Complex) *rnsfp.Complex) {
				z := op(ctx.NewComplex().Set(u).SetMode(mode))
				require.NoError(t, z.Validate())
				if ctx.Prec() != 7 {
					z.Round(z)
				}
				for part, exact := range map[*rnsfp.Float]*big.Rat{z.Real(): re, z.Imag(): im} {
					want := ctx.NewFloat().SetMode(mode).SetRat(exact)
					require.True(t, want.Cmp(part) == 0 && want.Acc() == part.Acc(), "%s of %s, %s, %s in %v: %s", name, hexParts(x), hexParts(y), hexParts(u), mode, hexParts(z))
				}
			}
			a, b := rats(x)
			c, d := rats(y)
			e, f := rats(u)
			check("sub", sub(e, c), sub(f, d), func(z *rnsfp.Complex) *rnsfp.Complex { return z.Sub(z, y) })
			check("mul", sub(mul(e, c), mul(f, d)), add(mul(e, d), mul(f, c)), func(z *rnsfp.Complex) *rnsfp.Complex { return z.Mul(z, y) })
			check("fma", add(sub(mul(a, c), mul(b, d)), e), add(add(mul(a, d), mul(b, c)), f), func(z *rnsfp.Complex) *rnsfp.Complex { return z.FMA(x, y, z) })
			if norm := add(mul(c, c), mul(d, d)); norm.Sign() != 0 {
				norm.Inv(norm)
				check("quo", mul(add(mul(e, c), mul(f, d)), norm), mul(sub(mul(f, c), mul(e, d)), norm), func(z *rnsfp.Complex) *rnsfp.Complex { return z.Quo(z, y) })
			}
		}
	}
}

func TestHardComplexProductsAndQuotients(t *testing.T) {
	ctx := complexContext(t, 53)
	z, x := ctx.NewComplex(), complexOf(t, ctx, "0x1.0000000000001p0", "1")
	assert.Equal(t, "0x1.0000000000001p+00 0x1.0000000000001p-105", hexParts(z.Quo(x, complexOf(t, ctx, "1", "0x0.fffffffffffffp0"))))
	assert.Equal(t, "-0x1p-104 0x1p+01", hexParts(z.Mul(x, complexOf(t, ctx, "0x0.fffffffffffffp0", "1"))))

	z.ClearFlags().Quo(complexOf(t, ctx, "0x0.9p1073741822", "0x0.9p1073741822"), complexOf(t, ctx, "-0x1p1073741821", "-0x1p1073741821"))
	assert.Equal(t, complex(-9.0/8, 0), z.Complex128())
	assert.Zero(t, z.Flags())

	z.SetMode(big.ToZero).Quo(complexOf(t, ctx, "1", "0"), complexOf(t, ctx, "1", "0x1p-1000000000"))
	assert.Equal(t, "0x1.fffffffffffffp-01 -0x1.fffffffffffffp-1000000001", hexParts(z))
}

// Go's own division follows Annex G, and so does its product wherever that is not NaN in both parts.
func TestComplexSpecialValues(t *testing.T) {
	ctx := complexContext(t, 53)
	parts := []float64{0, math.Copysign(0, -1), 1, -2, math.Inf(1), math.Inf(-1), math.NaN()}
	var values []complex128
	for n := range len(parts) * len(parts) {
		values = append(values, complex(parts[n/len(parts)], parts[n%len(parts)]))
	}
	for _, a := range values {
		for _, b := range values {
			x, y, z := ctx.NewComplex().SetComplex128(a), ctx.NewComplex().SetComplex128(b), ctx.NewComplex()
			isZero := a == 0 || b == 0
			if want := ctx.NewComplex().SetComplex128(a * b); !want.Real().IsNaN() || !want.Imag().IsNaN() {
				require.Equal(t, hexParts(want), hexParts(z.Mul(x, y)), "%v * %v", a, b)
			} else if x.IsInf() && !y.IsNaN() {
				require.Equal(t, !isZero, z.Mul(x, y).IsInf(), "%v * %v", a, b)
			}
			if want := ctx.NewComplex().SetComplex128(a / b); b == 0 || y.IsInf() || x.IsInf() || x.IsNaN() || y.IsNaN() {
				z.Quo(x, y)
				require.True(t, want.IsInf() == z.IsInf() && want.IsNaN() == z.IsNaN() && (z.IsInf() || z.IsNaN() || want.Equal(z)), "%v / %v", a, b)
			}
		}
	}
}

func TestComplexPartsAreViews(t *testing.T) {
	var z rnsfp.Complex
	z.Imag().SetInt64(2)
	z.Real().SetFloat64(1)
	assert.Equal(t, "0x1p+01 0x1p+00", hexParts(z.SetParts(z.Imag(), z.Real())))
	assert.Equal(t, uint(64), new(rnsfp.Complex).Conj(&z).Prec())
	assert.Equal(t, "0x0p+00 0x0p+00", hexParts(new(rnsfp.Complex).Mul(new(rnsfp.Complex), new(rnsfp.Complex))))
	assert.PanicsWithValue(t, rnsfp.ErrContext, func() { z.Mul(&z, complexContext(t, 53).NewComplex()) })
}
