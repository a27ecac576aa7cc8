package cli

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestEvalAnswersItsArguments(t *testing.T) {
	for args, want := range map[string]string{
		"mul 53 N 0x1.8p+0 0.1":                 "0x1.3333333333334p-3 above",
		"sub 53 D -1 -1":                        "-0x0p+0 exact",
		"--impl exact sqrt 53 N -inf":           "nan exact",
		"set 53 N -nan":                         "nan exact",
		"set 53 N -NaN":                         "nan exact",
		"set 53 N +INF":                         "inf exact",
		"set 53 N -Infinity":                    "-inf exact",
		"set 53 U 1e-99999999999999999999":      "0x1p-1073741824 above",
		"set 53 N 3p-1":                         "0x1.8p+0 exact",
		"set 53 N 010":                          "0x1.4p+3 exact",
		"set 53 N 0x.8":                         "0x1p-1 exact",
		"sum 24 N":                              "0x0p+0 exact",
		"dot 53 N 1e300 1e300 1 1 -1e300 1e300": "0x1p+0 exact",
		"cmp 53 N nan 1":                        "unordered",
		"--ieee binary16 mul 11 U 1e-7 0.01":    "0x1p-24 above",
		"--moduli 7,9,11 rshift 2,1,1 3":        "5,3,1",
		"--moduli 7,9,11 rshift 2,1,1 18446744073709551615": "0,0,0",
		"--impl mathbig sum 53 N 1":                         "unsupported",
	} {
		assert.Equal(t, outcome{0, want + "\n", ""}, execute(t, "", strings.Fields("eval "+args)...), args)
	}
}

func TestEvalNamesABadRequest(t *testing.T) {
	got := execute(t, "", "eval", "add", "53", "N", "1", "--help")
	assert.Equal(t, statusBadInput, got.status)
	assert.Contains(t, got.stdout, `error invalid number "--help"`)
	assert.Contains(t, got.stderr, `"--help"`)

	got = execute(t, "add 53 X 1 1\nadd 53 N 1 1\n", "eval")
	assert.Equal(t, statusBadInput, got.status)
	assert.Regexp(t, "^error .*\n0x1p\\+1 exact\n$", got.stdout)
	assert.Contains(t, got.stderr, `line 1: unknown rounding mode "X"`)
}
