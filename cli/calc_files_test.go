package cli

import (
	"fmt"
	"math/big"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func identityText(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "%s1%s\n", strings.Repeat("0 ", i), strings.Repeat(" 0", n-1-i))
	}
	return text.String()
}

var advisedFlag = regexp.MustCompile(`(?:pass|with) (--[a-z-]+) ([\w,]+)`)

// Each file is multiplied by the identity, under the flag that a warning advises.
func TestCalcReadsUsersFiles(t *testing.T) {
	const diagonal = "2,0,0\n0,4,0\n0,0,8\n"
	for name, want := range map[string]string{
		"octave-sparse.txt":         diagonal,
		"octave-diagonal.txt":       diagonal,
		"octave-range.txt":          "1,2,3,4,5,6,7,8,9,10\n",
		"size-line.txt":             "1.5,0.25\n0.25,4\n",
		"coordinates-no-banner.txt": diagonal,
		"r-row-labels.txt":          "3\n5\n7\n10\n",
		"pari-column.txt":           "1.5e-07\n2.25\n4\n",
		"mathematica-list.txt":      "4,1.25e-05,0\n2,5,1\n0.25,1,3\n",
		"numpy-print.txt":           "4,1,0.5\n2,5,1\n0.25,1,3\n",
		"fractions.csv":             "0.3333333333333333333333333333335\n2\n4\n",
	} {
		firstRow, _, _ := strings.Cut(want, "\n")
		identity := identityText(strings.Count(firstRow, ",") + 1)
		args := []string{"calc", "matmul", "testdata/user-files/" + name, "-", "--prec", "100"}
		got := execute(t, identity, args...)
		if assert.Equal(t, name == "size-line.txt", strings.Contains(got.stderr, "warning"), got.stderr); name == "size-line.txt" {
			assert.Equal(t, "2,2\n"+want, got.stdout)
			got = execute(t, identity, append(args, advisedFlag.FindStringSubmatch(got.stderr)[1:]...)...)
			assert.Empty(t, got.stderr)
		}
		assert.Equal(t, want, got.stdout, "%s: %s", name, got.stderr)
	}
	got := execute(t, "", "calc", "sum", "testdata/user-files/octave-two-variables.txt", "--prec", "53")
	assert.Equal(t, statusBadInput, got.status)
	assert.Contains(t, got.stderr, `variables, "A" and "B"`)
}

func TestCalcSkipsACountForEachFile(t *testing.T) {
	inCalcDirectory(t)
	assert.Equal(t, outcome{stdout: "20\n"}, executeCalc(t, "dot a - --skip 1,0 --prec 53"))
	got := executeCalc(t, "dot column - --skip 1 --prec 53")
	assert.Equal(t, "20\n", got.stdout)
	assert.Contains(t, got.stderr, `passed over "5"; if that is data, pass --skip 1,0`)
	for _, flag := range []string{"--skip 1,2,3", "--skip -1", "--skip 1,", "--layout auto,table,auto", "--layout round"} {
		assert.Equal(t, statusBadInput, executeCalc(t, "dot row - --prec 53 "+flag).status, flag)
	}
}

func TestCalcWritesMatrixMarketInExactDecimals(t *testing.T) {
	inCalcDirectory(t)
	for _, hex := range []string{"0x1.5555555555555p-2", "-0x1.fffffffffffffp-3000", "0x1.0000000000001p+3000", "0x1p+0", "0x0p+0"} {
		require.Equal(t, outcome{}, execute(t, hex, "calc", "sum", "-", "--prec", "53", "--hex", "--out", "x.mtx"))
		text, err := os.ReadFile("x.mtx")
		require.NoError(t, err)
		decimal := strings.Split(string(text), "\n")[2]
		require.Regexp(t, `^-?\d+(\.\d+)?(e[-+]\d+)?$`, decimal)
		got, _ := new(big.Rat).SetString(decimal)
		want, _ := new(big.Rat).SetString(hex)
		assert.Zero(t, want.Cmp(got), hex)
	}
	assert.Contains(t, execute(t, "1e-99999", "calc", "sum", "-", "--prec", "53", "--hex", "--out", "x.mtx").stderr, "write CSV")

	// The first release wrote hexadecimal floats there.
	assert.Equal(t, outcome{stdout: "3\n"}, execute(t, "%%MatrixMarket matrix array real general\n1 1\n0x1.8p+1\n", "calc", "sum", "-", "--prec", "53"))
}

func TestCalcNamesTheMemoryLimitThatWouldDo(t *testing.T) {
	inCalcDirectory(t)
	require.NoError(t, os.WriteFile("long", []byte(strings.Repeat("1\n", 30_000)), 0o600))
	require.NoError(t, os.WriteFile("identity", []byte(identityText(120)), 0o600))
	require.NoError(t, os.WriteFile("waves", []byte(strings.Repeat("1+2i\n", 30_000)), 0o600))
	for _, line := range []string{"dot long long", "sum waves", "matmul identity identity", "sum thin.mtx"} {
		for _, limit := range []string{"1K", "2M"} {
			got := executeCalc(t, line+" --prec 53 --max-memory "+limit)
			advice := advisedFlag.FindStringSubmatch(got.stderr)
			require.NotNil(t, advice, "%s: %s", line, got.stderr)
			assert.Equal(t, statusOK, executeCalc(t, line+" --prec 53 --max-memory "+advice[2]).status, got.stderr)
		}
	}
}
