package cli

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/internal/subject/registry"
)

func inSpectraDirectory(t *testing.T) {
	t.Helper()
	inCalcDirectory(t)
	for name, text := range map[string]string{
		"half":    "5 0\n4 5\n",
		"masked":  "5 nan\n4 5\n",
		"turned":  "0 -3\n2 0\n0 0\n",
		"deep":    "1 0 0\n0 0x1p-99999 0\n0 0 0\n",
		"spelled": "1 0.50\n1/2 1\n",
		"stairs":  "2\n1 2\n0 0 7\n",
		"zeros":   "0 0\n0 0\n",
		"top":     "0x1p+1073741822 0x1p+1073741822\n0x1p+1073741822 0x1p+1073741822\n",
	} {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	}
}

func TestCalcSpectra(t *testing.T) {
	inSpectraDirectory(t)
	for line, want := range map[string]string{
		"eig singular --prec 53":                "0\n5\n",
		"eig zeros --prec 53":                   "0\n0\n",
		"eig half --prec 53 --triangle lower":   "1\n9\n",
		"eig half --prec 53 --triangle upper":   "5\n5\n",
		"eig masked --prec 9 --triangle lower":  "1\n9\n",
		"eig spelled --prec 53":                 "0.5\n1.5\n",
		"eig stairs --prec 53 --triangle lower": "1\n3\n7\n",
		"leastnorm deep three --prec 53 --hex":  "0x1p+0\n0x1p+100000\n0x0p+0\n",
		"svd row --prec 53":                     "5\n",
		"svd turned --prec 53 --hex":            "0x1.8p+1\n0x1p+1\n",
		"leastnorm singular - --prec 53":        "0.6\n1.2\n",
		"leastnorm tall three --prec 53":        "0.8333333333333334\n1.5\n",
	} {
		assert.Equal(t, outcome{stdout: want}, executeCalc(t, line), line)
	}
}

func TestCalcComparesEigenvalues(t *testing.T) {
	if _, err := registry.Library("mpfr"); err != nil {
		t.Skip(err)
	}
	inSpectraDirectory(t)
	for _, flags := range []string{"", " --vectors x"} {
		got := executeCalc(t, "eig half --triangle lower --prec 53 --against mpfr"+flags)
		assert.Equal(t, "1\n9\n", got.stdout)
		assert.Regexp(t, `mpfr +[\d.]+ .?s +[\d.]+× +(same|\d ulp)`, got.stderr)
	}
}

func TestCalcWritesVectors(t *testing.T) {
	inSpectraDirectory(t)
	assert.Equal(t, outcome{stdout: "0\n5\n"}, executeCalc(t, "eig singular --prec 24 --vectors x.tsv"))
	assert.Equal(t, outcome{}, executeCalc(t, "svd turned --prec 24 --vectors u,v --out s"))
	for name, want := range map[string]string{
		"x.tsv": "0.8944272\t0.4472136\n-0.4472136\t0.8944272\n", "u": "-1,0\n0,1\n0,0\n", "s": "3\n2\n", "v": "0,1\n1,0\n",
	} {
		text, err := os.ReadFile(name)
		require.NoError(t, err)
		assert.Equal(t, want, string(text), name)
	}
}

func TestCalcSpectraWarnings(t *testing.T) {
	inSpectraDirectory(t)
	for line, want := range map[string]string{
		"eig deep --prec 53": "more than 8404 bits below the largest: 1 of 3",
		"svd deep --prec 53": "more than 8404 bits below the largest: 1 of 3",
	} {
		got := executeCalc(t, line)
		assert.Zero(t, got.status, line)
		assert.Regexp(t, "^rnsbench: warning: [^\n]*"+want+"[^\n]*\n$", got.stderr, line)
	}
}

func TestCalcSpectraRefusals(t *testing.T) {
	inSpectraDirectory(t)
	for line, want := range map[string]string{
		"eig tall --prec 53":                    "tall is 3×2: eig needs a square matrix, and calc svd takes any",
		"svd undefined --prec 53":               "undefined:2",
		"eig top --prec 53":                     "one of the values is outside the exponent range",
		"eig vast.mtx --prec 53":                "passes the memory limit",
		"svd a --prec 53 --vectors u":           "calc svd wants the files U,V, got 1",
		"svd a --prec 53 --vectors u,./u":       "named twice",
		"eig a --prec 53 --vectors x --out x":   "named twice",
		"eig a --prec 53 --vectors -":           "the standard output is for the values",
		"eig a --prec 53 --vectors absent/x":    "absent",
		"det a --prec 53 --vectors x":           "only for calc eig and calc svd",
		"svd a --prec 53 --triangle lower":      "only for calc eig",
		"leastnorm singular three --prec 53":    "needs as many rows",
		"eig tenths --prec 53 --triangle lower": "the rows are no lower triangle",
		"eig stairs --prec 53":                  "only calc eig --triangle lower reads that",
		"solve singular row --prec 53":          "singular; calc leastnorm",
		"solve row - --prec 53":                 "than equations; calc leastnorm",
	} {
		got := executeCalc(t, line)
		assert.Equal(t, statusBadInput, got.status, line)
		assert.Contains(t, got.stderr, want, line)
		assert.Empty(t, got.stdout, line)
	}
}
