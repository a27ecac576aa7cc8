package cli

import (
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/internal/subject/registry"
)

func inComplexDirectory(t *testing.T) {
	t.Helper()
	inCalcDirectory(t)
	for name, text := range map[string]string{
		"z":         "1+2i\n3-0.5j\n",
		"c":         "1+i,2\n(3j),4-1im\n",
		"dependent": "0.1+0.1i 0.2\n0.3i 0.3+0.3i\n",
		"herm":      "2 1-i 0\n1+i 3 0\n0 0 4\n",
		"half":      "2\n1+i 3\n0 0 4\n",
		"herm.mtx":  "%%MatrixMarket matrix coordinate complex hermitian\n2 2 3\n1 1 0.2 0\n2 1 0.1 0.1\n2 2 0.3 0\n",
		"turned":    "2i 0\n0 3\n",
		"mirrored":  "1 2i\n2i 1\n",
		"pole":      "1 0\n0 1+infi\n",
		"typo":      "1 0\n0 1+2ii\n",
	} {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	}
}

func TestCalcOnComplexNumbers(t *testing.T) {
	inComplexDirectory(t)
	for line, want := range map[string]string{
		"sum z":                     "4+1.5i\n",
		"sum z --hex":               "0x1p+2+0x1.8p+0i\n",
		"dot z z":                   "5.75+1i\n",
		"dot row z":                 "15+4i\n",
		"matmul c z":                "5+2i\n5.5-2i\n",
		"matmul a z":                "5+3.5i\n10+0.5i\n",
		"solve a z":                 "0+1.3i\n1-0.6i\n",
		"solve turned row":          "0-1.5i\n1.3333333333333333+0i\n",
		"inv mirrored":              "0.2+0i,0-0.4i\n0-0.4i,0.2+0i\n",
		"det c":                     "5-3i\n",
		"det dependent":             "0+0i\n",
		"det herm.mtx":              "0.04+0i\n",
		"leastnorm dependent row":   "0.9090909090909091-4.545454545454546i\n5.454545454545454-3.6363636363636362i\n",
		"eig herm":                  "1\n4\n4\n",
		"eig half --triangle lower": "1\n4\n4\n",
		"eig herm.mtx":              "0.1\n0.4\n",
		"eig turned":                "0+2i\n3+0i\n",
		"eig mirrored":              "1-2i\n1+2i\n",
		"svd turned":                "3\n2\n",
		"svd dependent":             "0.5744562646538028\n0\n",
	} {
		assert.Equal(t, outcome{stdout: want}, executeCalc(t, line+" --prec 53"), line)
	}
	for line, want := range map[string]string{
		"inv dependent":               "the matrix is singular",
		"eig turned --triangle upper": "not Hermitian: row 1, column 1 is 0+2i, which is not real",
		"det pole":                    `pole:2: entry (2, 2): "1+infi" is not finite`,
		"det typo":                    `typo:2: column 2: "1+2ii" is not a number; a complex one`,
	} {
		got := executeCalc(t, line+" --prec 53")
		assert.Equal(t, statusBadInput, got.status, line)
		assert.Contains(t, got.stderr, want, line)
	}
}

func TestCalcReadsBackComplexResults(t *testing.T) {
	inComplexDirectory(t)
	require.NoError(t, os.WriteFile("eye", []byte(identityText(2)), 0o600))
	want := executeCalc(t, "inv c --prec 113")
	for _, name := range []string{"x.csv", "x.tsv", "x.mtx"} {
		for _, flag := range []string{"", " --hex"} {
			require.Equal(t, outcome{}, executeCalc(t, "inv c --prec 113 --out "+name+flag))
			assert.Equal(t, want, executeCalc(t, "matmul "+name+" eye --prec 113"), name+flag)
		}
	}

	// The vector of 0.1 is a multiple of (−1+i, 1), and not of its conjugate.
	require.Zero(t, executeCalc(t, "eig herm.mtx --prec 200 --vectors v").status)
	require.NoError(t, os.WriteFile("across", []byte("1 1-i"), 0o600))
	assert.Regexp(t, `^-?(0|[\d.]+e-[56]\d)[-+](0|[\d.]+e-[56]\d)i,`, executeCalc(t, "matmul across v --prec 200").stdout)
}

func TestCalcComparesComplexResults(t *testing.T) {
	inComplexDirectory(t)
	assert.Regexp(t, `mathbig +n/a`, executeCalc(t, "sum z --prec 53 --against mathbig").stderr)
	if _, err := registry.Library("mpc"); err != nil {
		t.Skip(err)
	}
	for _, line := range []string{"dot z z", "matmul c c", "solve c z", "inv c"} {
		assert.Regexp(t, `mpc +[\d.]+ .?s +[\d.]+× +(same|[\d.]+ ulp)`, executeCalc(t, line+" --prec 53 --against mpc").stderr, line)
	}
}
