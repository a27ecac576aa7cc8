package cli

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func inGeneralDirectory(t *testing.T) {
	t.Helper()
	inCalcDirectory(t)
	// The rows of this triangle have long denominators, none of which they share.
	var unrelated strings.Builder
	for i := range 4 {
		fmt.Fprintf(&unrelated, "%s%d%s\n", strings.Repeat("0 ", i), i+1, strings.Repeat(fmt.Sprintf(" 1/1%0180d", 2*i+1), 3-i))
	}
	for name, text := range map[string]string{
		"defective": "0.1 0.1 0.4 -0.4\n-0.1 0.2 0.9 -0.8\n-0.1 0 1.4 -1.1\n-0.1 0 1.5 -1.2\n",
		"rotation":  "1/3 -0.1\n0.1 1/3\n",
		"unrelated": unrelated.String(),
		"stiff":     "2 1 0\n1 3 1\n0 1 4\n",
		"massless":  "1 0 0\n0 1 0\n0 0 0\n",
		"springs":   "0.1 0\n0 0.5\n",
		"masses":    "0.04 0\n0 0.25\n",
		"spin":      "0.1i 1\n0 0.3\n",
		"shear":     "0 0.1 -0.005\n0 0 0.1\n0 0 0\n",
		"decay":     "-3000.1 3000.1\n0 0\n",
		"hump":      "3e30 -1e30\n9e30 -3e30\n",
		"peak":      "3e70 -1e70\n9e70 -3e70\n",
		"thirds":    "100000000000000000000/3 -100000000000000000000/9\n100000000000000000000 -100000000000000000000/3\n",
		"phase":     "0.1i\n",
		"cubed":     "0 1 -0.3 0.03 -0.001\n",
		"apart":     "1e-300\n1\n1e-300\n",
		"linear":    "2 0.2i\n",
		"constant":  "7\n",
		"nothing":   "0 0\n",
		"extreme":   "1 1e-99999\n2 1\n",
		"huge":      "1e10 0\n0 0\n",
		"wide.mtx":  "%%MatrixMarket matrix coordinate real general\n300 300 1\n1 2 1\n",
	} {
		require.NoError(t, os.WriteFile(name, []byte(text), 0o600))
	}
}

func TestCalcGeneralProblemsAreSolvedAsWritten(t *testing.T) {
	inGeneralDirectory(t)
	for line, want := range map[string]string{
		"eig defective":      "-0.1\n0.2\n0.2\n0.2\n",
		"eig rotation":       "0.3333333333333333-0.1i\n0.3333333333333333+0.1i\n",
		"eig unrelated":      "1\n2\n3\n4\n",
		"eig spin":           "0+0.1i\n0.3+0i\n",
		"eig stiff massless": "1.3069995318353087\n3.4430004681646915\ninf\n",
		"eig springs masses": "2\n2.5\n",
		"eig spin masses":    "0+2.5i\n1.2+0i\n",
		"roots cubed":        "0.1\n0.1\n0.1\n",
		"roots apart":        "-1e+300\n-1e-300\n",
		"roots linear":       "0-0.1i\n",
		"roots constant":     "",
		"expm shear":         "1,0.1,0\n0,1,0.1\n0,0,1\n",
		"expm decay":         "1.1833816810873867e-1303,1\n0,1\n",
		"expm hump":          "3e+30,-1e+30\n9e+30,-3e+30\n",
		"expm thirds":        "3.333333333333333e+19,-1.111111111111111e+19\n1e+20,-3.333333333333333e+19\n",
		"expm phase":         "0.9950041652780258+0.09983341664682815i\n",
	} {
		assert.Equal(t, outcome{stdout: want}, executeCalc(t, line+" --prec 53"), line)
	}
}

func TestCalcWritesGeneralVectors(t *testing.T) {
	inGeneralDirectory(t)
	for line, want := range map[string]string{
		"eig springs masses": `^0,-?5\n-?2,0\n$`,
		"eig defective":      `^([^,i]+(,-?0\.5){3}\n){4}$`,
		"eig rotation":       `^(.*0\.707.*i,.*0\.707.*i\n){2}$`,
	} {
		require.Zero(t, executeCalc(t, line+" --prec 24 --vectors x").status, line)
		text, err := os.ReadFile("x")
		require.NoError(t, err)
		assert.Regexp(t, want, string(text), line)
	}
}

func TestCalcComparesNoGeneralProblemWithASymmetricRoutine(t *testing.T) {
	inGeneralDirectory(t)
	got := executeCalc(t, "eig defective --prec 53 --against mathbig")
	assert.Equal(t, "-0.1\n0.2\n0.2\n0.2\n", got.stdout)
	assert.Regexp(t, `mathbig +n/a`, got.stderr)
}

func TestCalcGeneralRefusals(t *testing.T) {
	inGeneralDirectory(t)
	for line, want := range map[string]string{
		"eig massless massless":            "massless and massless: the pencil is singular",
		"eig stiff masses":                 "stiff is 3×3 and masses is 2×2: the two matrices of a pencil need the same shape",
		"eig stiff stiff stiff":            `want the files of "calc eig A [B]", got 3`,
		"eig extreme":                      "over their common denominator the numbers need more than 32821 bits",
		"eig wide.mtx --max-memory 200MiB": "passes the memory limit",
		"roots nothing":                    "all the coefficients are zero",
		"roots stiff":                      "roots needs one row or one column",
		"expm cubed":                       "expm needs a square matrix",
		"expm huge":                        "the exponential is outside the exponent range",
		"expm peak":                        "bits are too few to prove its exponential",
		"expm vast.mtx":                    "passes the memory limit",
	} {
		got := executeCalc(t, line+" --prec 53")
		assert.Equal(t, statusBadInput, got.status, line)
		assert.Contains(t, got.stderr, want, line)
		assert.Empty(t, got.stdout, line)
	}
}
