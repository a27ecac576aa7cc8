package vectors_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/testenv"
	"github.com/rnsbench/rnsbench/internal/verify/ieee"
	"github.com/rnsbench/rnsbench/internal/verify/vectors"
)

var f32Mul = vectors.Subject{Ops: []arith.Op{arith.Mul}, Modes: []arith.Mode{arith.Up}, Format: "binary32"}

const (
	fpgen = `Floating point tests: examples
----

b32+ =0 +1.000000P0 -1.400000P-1 -> +1.000000P-2
b32* > +0.000001P-126 +1.000000P-1 -> +0.000001P-126 xu
b32* 0 xo +1.000000P127 +1.000000P1 -> +1.000000P-64 o
b32V < -Inf -> Q i
b32<C =0 +Zero -Zero -> -Zero
b32+ =0 i S +Zero -> # i
`
	parseNumber = "2E66 3DCCCCCD 3FB999999999999A 0.1\n7C00 47C35000 40F86A0000000000 1e5\n"
	testFloat   = "00000001 3F000000 00000001 03\nFF800000 80000000 FFC00000 10\n"
)

func list(text string, subject vectors.Subject) (cases []string, err error) {
	for c, err := range vectors.Read("f", strings.NewReader(text), subject) {
		switch {
		case err != nil:
			return cases, err
		case c.Skip != "":
			cases = append(cases, c.Origin+" skipped")
		case c.Want == nil:
			cases = append(cases, fmt.Sprintf("%s %v in %v", c.Origin, c.Request, c.Orders))
		default:
			cases = append(cases, fmt.Sprintf("%s %v = %v, emax %d", c.Origin, c.Request, c.Want, c.Range.Emax))
		}
	}
	return cases, nil
}

func TestFormats(t *testing.T) {
	for text, want := range map[string][]string{
		fpgen: {
			"f:4 add 24 N 0x1p+0 -0x1.8p-1 = 0x1p-2, emax 127",
			"f:5 mul 24 U 0x1p-149 0x1p-1 = 0x1p-149, emax 127",
			"f:6 mul 24 Z 0x1p+127 0x1p+1 = 0x1p+128, emax 1073741822",
			"f:7 sqrt 24 D -inf = nan, emax 127",
			"f:8 skipped", "f:9 skipped",
		},
		parseNumber: {
			"f:1 set 11 N 0.1 = 0x1.998p-4, emax 15", "f:1 set 24 N 0.1 = 0x1.99999ap-4, emax 127", "f:1 set 53 N 0.1 = 0x1.999999999999ap-4, emax 1023",
			"f:2 set 11 N 1e5 = inf, emax 15", "f:2 set 24 N 1e5 = 0x1.86ap+16, emax 127", "f:2 set 53 N 1e5 = 0x1.86ap+16, emax 1023",
		},
		testFloat: {"f:1 mul 24 U 0x1p-149 0x1p-1 = 0x1p-149, emax 127", "f:2 mul 24 U -inf -0x0p+0 = nan, emax 127"},
	} {
		got, err := list(text, f32Mul)
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}

// The lines are the example in John Hauser's manual of testfloat_gen (release
// 3d), after a first line such as its option -prefix writes.
func TestTheExampleInTestFloatsManual(t *testing.T) {
	const text = `f64_add -rnear_even
3F90EB5825D6851E C3E0080080000000 C3E0080080000000 01
41E3C00000000000 C182024F8AE474A8 41E377F6C1D46E2D 01
7FD80FFFFFFFFFFF 7FEFFFFFFFFFFF80 7FF0000000000000 05
3FFFED6A25C534BE 3CA1000000020000 3FFFED6A25C534BF 01
`
	f64Add := vectors.Subject{Ops: []arith.Op{arith.Add}, Modes: []arith.Mode{arith.NearestEven}, Format: "binary64"}
	var wants []string
	for c, err := range vectors.Read("f", strings.NewReader(text), f64Add) {
		require.NoError(t, err)
		assert.Equal(t, c.Want.String(), c.Range.Answer(c.Request).Value.String(), c.Origin)
		wants = append(wants, c.Want.String())
	}
	assert.Equal(t, []string{"-0x1.008008p+63", "0x1.377f6c1d46e2dp+31", "inf", "0x1.fed6a25c534bfp+0"}, wants)
}

func TestFunctionsOfTestFloat(t *testing.T) {
	for text, want := range map[string]string{
		"extF80_sqrt -rmin\n40018000000000000000 40008000000000000000 00": "f:2 sqrt 64 D 0x1p+2 = 0x1p+1, emax 16383",
		"extF80_to_f16\n00000000000000000001 0000 03":                     "f:2 set 11 N 0x1p-16445 = 0x0p+0, emax 15",
		"i32_to_f16 -rminMag\nFFFFFFFD C200 00":                           "f:2 set 11 Z -0x1.8p+1 = -0x1.8p+1, emax 15",
		"ui32_to_bf16\nFFFFFFFF 4F80 01":                                  "f:2 set 8 N 0x1.fffffffep+31 = 0x1p+32, emax 127",
		"f16_to_i32_r_minMag\nB800 00000000 00":                           "f:2 rint 11 Z -0x1p-1 = -0x0p+0, emax 15",
		"f16_to_ui64\nBC00 FFFFFFFFFFFFFFFF 10":                           "f:2 skipped",
		"f16_le_quiet\n3C00 4000 0 00":                                    "f:2 cmp 11 N 0x1p+0 0x1p+1 in [1 unordered]",
		"f16_add -rodd\n3C00 0001 3C01 01":                                "f:2 add 11 U 0x1p+0 0x1p-24 = 0x1.004p+0, emax 15",
		"f16_add -rodd\n3C01 0001 3C01 01":                                "f:2 add 11 Z 0x1.004p+0 0x1p-24 = 0x1.004p+0, emax 15",
		"f16_roundToInt -rodd\nC100 C200 00":                              "f:2 rint 11 D -0x1.4p+1 = -0x1.8p+1, emax 15",
	} {
		got, err := list(text, vectors.Subject{})
		require.NoError(t, err)
		assert.Equal(t, []string{want}, got)
	}
}

func TestListsOfCoreMath(t *testing.T) {
	nearest := vectors.Subject{Modes: []arith.Mode{arith.NearestEven}}
	for _, c := range []struct{ name, text, want string }{
		{"sin.wc", "# hard\n0x1.8p+1016 # 1017\n", "sin 53 N 0x1.8p+1016"},
		{"dir/atan2f.wc", "-0x1p-149,+snan\n", "atan2 24 N -0x1p-149 nan"},
		{"log1pl.wc", "0.5\n", "log1p 64 N 0x1p-1"},
		{"expf.wc", "0x1.0000001p0\n", `expf.wc:1: "0x1.0000001p0" is not a binary32 number`},
		{"hypot.wc", "0x1p0\n", "has 1 operands, and hypot takes 2"},
		{"jn.wc", "0x1p0\n", "does not say what it tests"},
	} {
		var got []string
		for v, err := range vectors.Read(c.name, strings.NewReader(c.text), nearest) {
			got = append(got, fmt.Sprint(v.Request, err))
		}
		require.Len(t, got, 1)
		assert.Contains(t, got[0], c.want)
	}
}

func TestTheOracleAgreesWithTestFloatOnFlagsAndTininess(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(testenv.Shared(t, "testfloat"), "*.txt"))
	require.NoError(t, err)
	compared := 0
	for _, path := range paths {
		data, err := os.ReadFile(path)
		require.NoError(t, err)
		rules := ieee.Rules{Tininess: ieee.AfterRounding}
		if strings.Contains(path, "tiny-before") {
			rules.Tininess = ieee.BeforeRounding
		}
		for c, err := range vectors.Read(path, strings.NewReader(string(data)), vectors.Subject{}) {
			require.NoError(t, err)
			if want := rules.Expect(c.Request, c.Range); c.Flags != 0 {
				compared++
				assert.Equal(t, (c.Flags &^ want.Optional).String(), want.Flags.String(), c.Origin)
			}
		}
	}
	assert.Greater(t, compared, 5500)
}

func TestNothingIsDroppedInSilence(t *testing.T) {
	for text, want := range map[string]string{
		"":                                       "f holds no test vectors",
		"just some words\n":                      "f holds no test vectors",
		fpgen + "the end\n":                      "f:10: not a line of FPgen",
		"b33+ =0 +Zero +Zero -> +Zero\n" + fpgen: "f:1: ",
		"2E6 3DCCCCCD 3FB999999999999A 0.1\n" + parseNumber: "f:1: ",
		"b32+ =1 +Zero +Zero -> +Zero":                      `mode "=1"`,
		"b32+ =0 +Zero -> +Zero":                            "2 operands, not 1",
		"b32V =0 +1.800000P0 -> Q":                          `"+1.800000P0"`,
		"b32V =0 +1.000000P128 -> Q":                        `"+1.000000P128"`,
		parseNumber + "2E66 3DCCCCCD 3FB99 0.1":             `f:3: "3FB99" is not the 16 hex digits`,
		parseNumber + "2E66 3DCCCCCD 3FB999999999999A 0,1":  `"0,1"`,
		testFloat + "3F000000 3F000000 00":                  "f:3: not a line of TestFloat for mul",
		"3C00 3C00 3C00 00":                                 "8 hex digits of a binary32",
	} {
		_, err := list(text, f32Mul)
		assert.ErrorContains(t, err, want)
	}
	_, err := list(testFloat, vectors.Subject{})
	assert.ErrorContains(t, err, "--ops")
}

func TestTheOracleAgreesWithPublishedVectors(t *testing.T) {
	for pattern, want := range map[string][2]int{"fpgen/*.fptest": {12348, 329}, "parse-number/*.txt": {3 * 6925, 0}} {
		paths, err := filepath.Glob(filepath.Join(testenv.Shared(t, filepath.Dir(pattern)), filepath.Base(pattern)))
		require.NoError(t, err)
		var checked, skipped int
		for _, path := range paths {
			data, err := os.ReadFile(path)
			require.NoError(t, err)
			for c, err := range vectors.Read(path, strings.NewReader(string(data)), vectors.Subject{}) {
				require.NoError(t, err)
				if c.Skip != "" {
					skipped++
					continue
				}
				checked++
				require.Equal(t, c.Want.String(), c.Range.Answer(c.Request).Value.String(), c.Origin)
			}
		}
		assert.Equal(t, want, [2]int{checked, skipped})
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range []string{fpgen, parseNumber, testFloat, "extF80_to_i32 -rodd\n40018000000000000000 00000004 00", "0x1p-3,nan"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for c, err := range vectors.Read("f", strings.NewReader(text), f32Mul) {
			if err != nil || c.Skip != "" {
				continue
			}
			again, err := arith.ParseRequest(c.Request.String(), nil, c.Range.Read)
			require.NoError(t, err)
			require.Equal(t, c.Request.String(), again.String())
		}
	})
}
