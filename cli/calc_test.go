package cli

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// inCalcDirectory moves to a new directory that holds the files of these tests.
func inCalcDirectory(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"a":         "2,1\n1,3\n",
		"row":       "3,4\n",
		"column":    "3\n4\n",
		"three":     "1 2 4\n",
		"tall":      "1 0\n1 1\n1 2\n",
		"tenths":    "0.1\n0.2\n-0.3\n",
		"long":      "1.00000000000000000000000001\n-1\n",
		"german":    "Wert\r\n1,5\r\n2,25\r\n",
		"singular":  "1 2\n2 4\n",
		"nearly":    "0.1 0.3\n0.7 2.1\n",
		"blurred":   "1 1\n1 1.00000000000000000001\n",
		"special":   "1\n-inf\n",
		"undefined": "1 2\n3 nan\n",
		"huge":      "1\n1e999999999999\n",
		"tiny":      "0e-999999999999\n1e-999999999999\n",
		"vast.mtx":  "%%MatrixMarket matrix coordinate real general\n900000 900000 1\n1 1 1\n",
		"thin.mtx":  "%%MatrixMarket matrix coordinate real general\n90000 1 0\n",
		"flat.mtx":  "%%MatrixMarket matrix coordinate real general\n1 90000 0\n",
	} {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	}
}

func executeCalc(t *testing.T, line string) outcome {
	t.Helper()
	return execute(t, "5\n5\n", strings.Fields("calc "+line)...)
}

func TestCalc(t *testing.T) {
	inCalcDirectory(t)
	for line, want := range map[string]string{
		"sum row --prec 53":                               "7\n",
		"sum - --prec 53":                                 "10\n",
		"sum tenths --prec 53 --hex":                      "0x1p-55\n",
		"sum long --prec 100 --hex":                       "0x1.8c2p-87\n",
		"sum special --prec 53":                           "-inf\n",
		"sum german --skip 1 --decimal comma --digits 10": "3.75\n",
		"dot row column --prec 53":                        "25\n",
		"matmul a a --prec 53":                            "5,5\n5,10\n",
		"matmul a row --prec 53":                          "10\n15\n",
		"matmul column a --prec 53":                       "10,15\n",
		"matmul column row --prec 53":                     "9,12\n12,16\n",
		"solve a - --prec 53":                             "2\n1\n",
		"solve a row --prec 53 --out -":                   "1\n1\n",
		"solve a a --prec 53 --hex":                       "0x1p+0,0x0p+0\n0x0p+0,0x1p+0\n",
		"inv a --prec 53":                                 "0.6,-0.2\n-0.2,0.4\n",
		"det a --prec 53":                                 "5\n",
		"det singular --prec 53":                          "0\n",
		"solve tall three --prec 53":                      "0.8333333333333334\n1.5\n",
	} {
		assert.Equal(t, outcome{stdout: want}, executeCalc(t, line), line)
	}
}

func TestCalcRefusals(t *testing.T) {
	inCalcDirectory(t)
	for line, want := range map[string]string{
		"--prec 53":                             "name a calculation",
		"mean row --prec 53":                    `unknown calculation "mean"`,
		"dot row --prec 53":                     `"calc dot X Y", got 1`,
		"sum row":                               "give the precision",
		"dot - - --prec 53":                     "only one of the files",
		"sum absent --prec 53":                  "absent",
		"sum . --prec 53":                       "is a directory",
		"sum row --prec 53 --out absent/x":      "absent",
		"sum row --prec 53 --against abacus":    `"abacus"`,
		"sum row --prec 53 --decimal dash":      "want one of comma, point",
		"sum german --prec 53":                  "german is 2×2: sum needs one row or one column; if its commas",
		"dot row three --prec 53":               "row is 1×2 and three is 1×3",
		"matmul a tall --prec 53":               "a is 2×2 and tall is 3×2",
		"solve a three --prec 53":               "needs as many rows",
		"solve row - --prec 53":                 "more unknowns than equations",
		"solve singular row --prec 53":          "singular: the matrix is singular",
		"solve nearly row --prec 53":            "nearly: the matrix is singular",
		"solve a special --prec 53":             `special:2: entry (2, 1): "-inf" is not finite`,
		"inv tall --prec 53":                    "tall is 3×2: inv needs a square matrix",
		"det row --prec 53":                     "row is 1×2: det needs a square matrix",
		"inv singular --prec 53":                "singular: the matrix is singular",
		"det undefined --prec 53":               `"nan" is not finite, so there is no determinant`,
		"inv vast.mtx --prec 53":                "vast.mtx is 900000×900000: the work needs",
		"det vast.mtx --prec 53":                "vast.mtx is 900000×900000: the work needs",
		"sum huge --prec 53":                    `huge:2: entry (2, 1): "1e999999999999" is outside the exponent range`,
		"sum tiny --prec 53":                    "tiny:2: ",
		"solve vast.mtx row --prec 53":          "vast.mtx is 900000×900000 and row is 1×2: the work needs",
		"matmul thin.mtx flat.mtx --prec 53":    "passes the memory limit of 4096 MiB",
		"sum thin.mtx --prec 9 --max-memory 1M": "memory limit of 1 MiB; raise it with --max-memory",
	} {
		got := executeCalc(t, line)
		assert.Equal(t, statusBadInput, got.status, line)
		assert.Empty(t, got.stdout, line)
		assert.Contains(t, got.stderr, want, line)
	}
}

func TestCalcOut(t *testing.T) {
	inCalcDirectory(t)
	want := executeCalc(t, "solve tall three --prec 239 --hex").stdout
	require.NoError(t, os.WriteFile("one", []byte("1"), 0o600))
	for _, name := range []string{"x.csv", "x.mtx", "x.tsv.gz"} {
		require.Equal(t, outcome{}, executeCalc(t, "solve tall three --prec 239 --out "+name))
		assert.Equal(t, statusBadInput, executeCalc(t, "solve singular row --prec 239 --out "+name).status)
		assert.Equal(t, outcome{stdout: want}, executeCalc(t, "matmul "+name+" one --prec 239 --hex"), name)
	}
}

// Text is converted in blocks of 1024 entries, which every core shares.
func TestCalcKeepsTheOrderOfManyEntries(t *testing.T) {
	inCalcDirectory(t)
	for _, shape := range [][2]int{{2, 2100}, {2100, 2}, {70, 33}} {
		table := func(rows, cols int, entry func(i, j int) int) string {
			var text strings.Builder
			for n := range rows * cols {
				text.WriteString(strconv.Itoa(entry(n/cols, n%cols)) + map[bool]string{false: ",", true: "\n"}[n%cols == cols-1])
			}
			return text.String()
		}
		rows, cols := shape[0], shape[1]
		require.NoError(t, os.WriteFile("left", []byte(table(rows, 2, func(i, j int) int { return []int{i * cols, 1}[j] })), 0o600))
		require.NoError(t, os.WriteFile("right", []byte(table(2, cols, func(i, j int) int { return []int{1, j}[i] })), 0o600))
		require.NoError(t, os.WriteFile("eye.mtx", []byte("%%MatrixMarket matrix coordinate pattern general\n"+
			fmt.Sprintln(min(rows, cols), min(rows, cols), min(rows, cols))+
			strings.ReplaceAll(table(min(rows, cols), 2, func(i, _ int) int { return i + 1 }), ",", " ")), 0o600))
		want := table(rows, cols, func(i, j int) int { return i*cols + j })
		for _, out := range []string{"x.csv", "x.mtx", "x.csv --hex", "x.mtx --hex"} {
			require.Zero(t, executeCalc(t, "matmul left right --prec 64 --out "+out).status)
			operands := strings.Fields(out)[0] + " eye.mtx"
			if rows < cols {
				operands = "eye.mtx " + strings.Fields(out)[0]
			}
			assert.Equal(t, want, executeCalc(t, "matmul "+operands+" --prec 64").stdout, "%v, %s", shape, out)
		}
	}
	require.NoError(t, os.WriteFile("bad", []byte(strings.Repeat("1\n", 1100)+strings.Repeat("1e999999999999\n", 2000)), 0o600))
	assert.Contains(t, executeCalc(t, "sum bad --prec 64").stderr, "entry (1101, 1)")
}

func TestCalcSaysWhatItDoubts(t *testing.T) {
	inCalcDirectory(t)
	assert.Contains(t, executeCalc(t, "sum german --decimal , --prec 53").stderr, `note: german:1: skipped as a title or header: "Wert"`)
	assert.Contains(t, executeCalc(t, "matmul column column --prec 53").stderr, "took their dot product")
	assert.Empty(t, executeCalc(t, "solve tall tenths --prec 53").stderr)
}

func TestCalcAnswersForTheNumbersAsWritten(t *testing.T) {
	inCalcDirectory(t)
	for name, text := range map[string]string{
		"rank2": "0.1 0.2 0.3\n0.4 0.5 0.6\n0.7 0.8 0.9\n", "rank1": "1 0.1\n3 0.3\n", "close": "1 1\n1 1.0000000001\n", "b": "2 3", "c": "1 3",
	} {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	}
	for line, want := range map[string]string{
		"leastnorm rank1 c": "0.9900990099009901\n0.09900990099009901\n",
		"det rank2":         "0\n",
		"svd rank2":         "1.6848103352614208\n0.10683695145547085\n0\n",
		"solve close b":     "-9.999999998e+09\n1e+10\n",
		"solve blurred row": "-1e+20\n1e+20\n",
		"det blurred":       "1e-20\n",
	} {
		assert.Equal(t, outcome{stdout: want}, executeCalc(t, line+" --prec 53"), line)
	}
	assert.Contains(t, executeCalc(t, "inv rank2 --prec 53").stderr, "the matrix is singular")

	// The libraries are compared on the rounded numbers, and the answer is still for the written ones.
	got := executeCalc(t, "solve close b --prec 53 --against mathbig")
	assert.Equal(t, "-9.999999998e+09\n1e+10\n", got.stdout)
	assert.Regexp(t, `mathbig .* (same|[\d.]+ ulp)`, got.stderr)
	assert.Contains(t, executeCalc(t, "solve blurred row --prec 53 --against mathbig").stderr, "once the numbers are rounded to 53 bits")
}

func TestCalcSolvesForExponentsFarApartAtTheHighestPrecision(t *testing.T) {
	inCalcDirectory(t)
	var text strings.Builder
	for n := range 25 {
		fmt.Fprintf(&text, "%de-%d%c", 1+n%9, 5000+(n*n*7919)%94989, " \n"[n%5/4])
	}
	require.NoError(t, os.WriteFile("spread", []byte(text.String()), 0o600))
	got := execute(t, "1 2 3 4 5", strings.Fields("calc leastnorm spread - --prec 16384")...)
	assert.Empty(t, got.stderr)
	assert.Len(t, strings.Fields(got.stdout), 5)
}

func TestCalcRefusesADeterminantOutsideTheRange(t *testing.T) {
	for _, text := range []string{"1e300000000 0\n0 1e300000000\n", "1e-300000000 0\n0 1e-300000000\n"} {
		got := execute(t, text, strings.Fields("calc det - --prec 53")...)
		assert.Equal(t, statusBadInput, got.status)
		assert.Contains(t, got.stderr, "the determinant is outside the exponent range")
	}
}

func TestCalcWarnsBelowTheDepth(t *testing.T) {
	inCalcDirectory(t)
	require.NoError(t, os.WriteFile("cancels", []byte("1 1 -1\n0 3 0\n0 0 3\n"), 0o600))
	solve := func(first string) outcome {
		return execute(t, first+" 1 1\n", strings.Fields("calc solve cancels - --prec 24 --hex")...)
	}
	const thirds = "0x1.555556p-2\n0x1.555556p-2\n"
	assert.Equal(t, outcome{stdout: "0x1p-8000\n" + thirds}, solve("0x1p-8000"))
	assert.Equal(t, outcome{stdout: "0x0p+0\n" + thirds}, solve("0"))
	deep := solve("0x1p-99999999")
	assert.Equal(t, "0x0p+0\n"+thirds, deep.stdout)
	assert.Contains(t, deep.stderr, "warning: 1 of the 3 entries of the solution may not be correctly rounded")

	const tiny = "0x1p-100000000"
	assert.Contains(t, execute(t, "3 "+tiny+"\n-"+tiny+" 0x1.0000000000003p0\n", "calc", "det", "-", "--prec", "53").stderr,
		"warning: the determinant may not be correctly rounded")
	assert.Contains(t, execute(t, "1 1 -1 "+tiny+"\n0 3 0 1\n0 0 3 1\n0 0 0 1\n", "calc", "inv", "-", "--prec", "24").stderr,
		"warning: 1 of the 16 entries of the inverse may not be correctly rounded")
}

func TestCalcAgainst(t *testing.T) {
	inCalcDirectory(t)
	for line, distance := range map[string]string{
		"sum tenths":       `2\^52 ulp`, // math/big rounds twice, and gets 2⁻⁵⁴ for 2⁻⁵⁵
		"dot row column":   "same",
		"matmul tall a":    "same",
		"inv a":            `(same|[\d.]+ ulp)`,
		"solve tall three": `(same|[\d.]+ ulp)`,
	} {
		got := executeCalc(t, line+" --prec 53 --against mathbig")
		assert.Equal(t, executeCalc(t, line+" --prec 53").stdout, got.stdout)
		assert.Regexp(t, `rnsfp +[\d.]+ .?s\s+mathbig +[\d.]+ .?s +[\d.]+× +`+distance, got.stderr)
	}
}
