package rnsfp_test

import (
	"encoding/json"
	"fmt"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

func TestComplexSetString(t *testing.T) {
	ctx := complexContext(t, 53)
	for text, want := range map[string]string{
		"1+2i": "1+2i", "1+2j": "1+2i", "(1+2j)": "1+2i", "1 - 2im": "1-2i", "1+2*I": "1+2i", "-1.5": "-1.5+0i", "(3)": "3+0i",
		"-2i": "0-2i", "i": "0+1i", "-i": "0-1i", "1-i": "1-1i", "1e+2i": "0+100i", "1e-2-1E+2i": "0.01-100i", "-0-0i": "-0-0i",
		"0x1e+2i": "30+2i", "0x1p+1-0x1p-1i": "2-0.5i", "inf-Infi": "+Inf-Infi", "nan+nanj": "NaN+NaNi", "infinity": "+Inf+0i",
	} {
		z, err := ctx.NewComplex().SetString(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, fmt.Sprint(z), text)
	}
	for text, want := range map[string]string{
		"": "missing digits at position 1", "1+2": "missing i after the imaginary part at position 4", "1+2k": `unexpected "k" at position 4`,
		"(1+2i": "missing ) at position 6", "1+-2i": "a second sign at position 3", "1i+2": `unexpected "i" at position 2`,
		"1.2.3+4i": `unexpected "." at position 4`, "1+2i+3i": `unexpected "i" at position 4`, "1+": "missing digits at position 3",
		"()": "missing digits at position 2", "1+*i": "missing digits at position 3", "1 2i": `unexpected " " at position 2`, "(": "missing )",
	} {
		z := ctx.NewComplex().SetInt64(7)
		_, err := z.SetString(text)
		require.ErrorIs(t, err, strconv.ErrSyntax, text)
		require.ErrorContains(t, err, strconv.Quote(text)+": "+want)
		assert.Equal(t, "7+0i", z.String())
	}
}

func TestComplexTextReadsBack(t *testing.T) {
	r, ctx := rand.New(rand.NewPCG(4, 4)), complexContext(t, 113)
	for range 100 {
		x, y, z := hardComplex(r, ctx, 3000), ctx.NewComplex(), ctx.NewComplex()
		_, err := fmt.Sscanf(fmt.Sprintf("%v, %s", x, x.Text('x', -1)), "%v, %v", y, z)
		require.NoError(t, err)
		require.Equal(t, hexParts(x), hexParts(y))
		require.Equal(t, hexParts(x), hexParts(z))
	}
	x, err := new(rnsfp.Complex).SetMode(big.ToPositiveInf).SetString("0.1-0.1i")
	require.NoError(t, err)
	assert.Equal(t, "0.11-0.09i|  +0.2-0.0i|%!d(*rnsfp.Complex=0.1000000001-0.09999999999i)", fmt.Sprintf("%.2f|%+11.1f|%d", x, x, x))
}

func TestComplexDecodingIntoAReceiver(t *testing.T) {
	const text = "rnsfp/1 cmatrix 1x2 prec=53 [0x1p+0 0x1.1p+0 -0x0p+0 inf]"
	whole := complexContext(t, 4).NewCMatrix(2, 2).SetMode(big.ToPositiveInf)
	require.NoError(t, whole.Slice(1, 2, 0, 2).UnmarshalText([]byte(text)))
	assert.Equal(t, "[[0.000+0.000i 0.000+0.000i] [1.000+1.125i -0.000+Infi]]", fmt.Sprintf("%.3f", whole))

	for text, want := range map[string]string{
		"rnsfp/1 cvector 1 prec=53 [0x1p+0]":        "found 1 elements, want 2",
		"rnsfp/1 cvector 1 prec=53 [0x1p+0 2i]":     "element 0: imaginary part: invalid number",
		"rnsfp/1 cvector 1 prec=2 [0x1.1p+0 0x0p0]": "element 0: real part: 5 bits do not fit",
		"rnsfp/1 vector 1 prec=53 [0x1p+0]":         "found a vector, not a cvector",
		"rnsfp/1 cvector 1x1 prec=53 [0x1p0 0x1p0]": "a cvector has 1 dimensions, not 2",
	} {
		require.ErrorContains(t, new(rnsfp.CVector).UnmarshalText([]byte(text)), want)
	}
	require.ErrorContains(t, new(rnsfp.Matrix).UnmarshalText([]byte(text)), "found a cmatrix, not a matrix")

	var plain struct {
		X, Y *rnsfp.Complex
		V    rnsfp.CVector
		M    *rnsfp.CMatrix
	}
	require.NoError(t, json.Unmarshal([]byte(`{"X": "1-2j", "Y": 0.5, "V": null}`), &plain))
	data, err := json.Marshal(plain)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(data, &plain))
	assert.Equal(t, "1-2i 0.5+0i []", fmt.Sprint(plain.X, plain.Y, &plain.V))
}
