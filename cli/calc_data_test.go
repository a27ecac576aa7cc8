package cli

import (
	"fmt"
	"math"
	"math/big"
	"math/cmplx"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/calc/matfile"
	"github.com/rnsbench/rnsbench/internal/testenv"
)

func calcNumber(t *testing.T, text string, prec uint) *big.Float {
	t.Helper()
	x, _, err := big.ParseFloat(text, 0, prec, big.ToNearestEven)
	require.NoError(t, err)
	return x
}

// solveByElimination solves the augmented system in math/big, at the precision of
// its entries. It returns nil at a pivot below 2^noise.
func solveByElimination(m [][]*big.Float, noise int) (x []*big.Float) {
	n, term := len(m), new(big.Float)
	for k := range n {
		for i := k + 1; i < n; i++ {
			if new(big.Float).Abs(m[i][k]).Cmp(term.Abs(m[k][k])) > 0 {
				m[i], m[k] = m[k], m[i]
			}
		}
		if m[k][k].Sign() == 0 || m[k][k].MantExp(nil) < noise {
			return nil
		}
		for i, row := range m {
			factor := new(big.Float).Quo(row[k], m[k][k])
			for j := k; j <= n && i != k && factor.Sign() != 0; j++ {
				row[j].Sub(row[j], term.Mul(factor, m[k][j]))
			}
		}
	}
	for i, row := range m {
		x = append(x, row[n].Quo(row[n], row[i]))
	}
	return x
}

func TestCalcSolvesMatrixMarketFiles(t *testing.T) {
	paths, err := filepath.Glob(filepath.Join(testenv.Shared(t, "matrix-market"), "*.mtx"))
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		for _, prec := range []uint{53, 239} {
			t.Run(fmt.Sprint(filepath.Base(path), "/", prec), func(t *testing.T) { checkMarketFile(t, path, prec) })
		}
	}
}

func checkMarketFile(t *testing.T, path string, prec uint) {
	const wide = 1500
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	a, err := matfile.Read(strings.NewReader(string(text)), path, matfile.Options{})
	require.NoError(t, err)
	if a.Complex {
		checkComplexMarketFile(t, path, a, prec)
		return
	}
	got := execute(t, strings.Repeat("1\n", a.Rows), "calc", "solve", path, "-", "--hex", "--prec", fmt.Sprint(prec))
	if a.Rows != a.Cols {
		require.Contains(t, got.stderr, "more unknowns than equations")
		return
	}
	m := make([][]*big.Float, a.Rows)
	for i := range m {
		for j := range a.Cols + 1 {
			m[i] = append(m[i], big.NewFloat(float64(j/a.Cols)).SetPrec(wide))
		}
	}
	for n := range a.Len() {
		e := a.Entry(n)
		if m[e.Row][e.Col].Set(calcNumber(t, e.Literal, wide)).IsInf() {
			require.Contains(t, got.stderr, "is not finite")
			return
		}
	}
	want := solveByElimination(m, -wide*2/3)
	if want == nil {
		require.Contains(t, got.stderr, "the matrix is singular")
		require.Equal(t, statusBadInput, got.status)
		return
	}
	require.Len(t, strings.Fields(got.stdout), a.Rows, got.stderr)
	largest, worst := 0.0, 0.0
	for i, word := range strings.Fields(got.stdout) {
		x := calcNumber(t, word, wide)
		size, _ := want[i].Float64()
		diff, _ := x.Sub(x, want[i]).SetMantExp(x, int(prec)-2).Float64()
		largest, worst = max(largest, size, -size), max(worst, diff, -diff)
	}
	assert.LessOrEqual(t, worst, largest)
}

// checkComplexMarketFile checks that each row's residual is within the rounding of the solution.
func checkComplexMarketFile(t *testing.T, path string, a *matfile.Matrix, prec uint) {
	got := execute(t, strings.Repeat("1\n", a.Rows), "calc", "solve", path, "-", "--hex", "--prec", fmt.Sprint(prec))
	x := strings.Fields(got.stdout)
	require.Len(t, x, a.Rows, got.stderr)
	wide, err := rnsfp.NewContext(1000)
	require.NoError(t, err)
	number := func(text string) *rnsfp.Complex {
		z, err := wide.NewComplex().SetString(text)
		require.NoError(t, err)
		return z
	}
	sums, sizes := wide.NewCVector(a.Rows), make([]float64, a.Rows)
	for n := range a.Len() {
		e := a.Entry(n)
		term := number(matfile.Spell(e.Literal, e.Imag))
		sizes[e.Row] += cmplx.Abs(term.Mul(term, number(x[e.Col])).Complex128())
		sums.Set(e.Row, term.Add(term, sums.At(e.Row)))
	}
	for i, size := range sizes {
		residual := sums.At(i)
		assert.LessOrEqual(t, cmplx.Abs(residual.Sub(residual, number("1")).Complex128()), math.Ldexp(size, -int(prec)))
	}
}

// nistSet returns the certified values that pattern finds in a Statistical
// Reference Dataset, and its rows of data.
func nistSet(t *testing.T, name, pattern string) (certified []string, rows [][]string) {
	t.Helper()
	content, err := os.ReadFile(testenv.Shared(t, "nist-strd", name+".dat"))
	require.NoError(t, err)
	text := string(content)
	for _, match := range regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) {
		certified = append(certified, calcNumber(t, match[1], 100).Text('e', 14))
	}
	require.NotEmpty(t, certified)
	for _, line := range strings.Split(text[strings.LastIndex(text, "Data:"):], "\n")[1:] {
		if words := strings.Fields(line); len(words) > 0 && !strings.HasPrefix(words[0], "--") {
			rows = append(rows, words)
		}
	}
	return certified, rows
}

func TestCalcGivesNISTCoefficients(t *testing.T) {
	for _, name := range []string{"Longley", "Norris", "Wampler1", "Wampler5"} {
		certified, rows := nistSet(t, name, `(?m)^ +B\d+ +(\S+)`)
		var design, response strings.Builder
		for _, row := range rows {
			columns := append([]string{"1"}, row[1:]...)
			for len(columns) < len(certified) { // a polynomial in the one, whole, predictor
				power := calcNumber(t, columns[len(columns)-1], 100)
				columns = append(columns, power.Mul(power, calcNumber(t, row[1], 100)).Text('f', 0))
			}
			fmt.Fprintln(&design, strings.Join(columns, ","))
			fmt.Fprintln(&response, row[0])
		}
		path := filepath.Join(t.TempDir(), "design.csv")
		require.NoError(t, os.WriteFile(path, []byte(design.String()), 0o600))
		var got []string
		for word := range strings.FieldsSeq(execute(t, response.String(), "calc", "solve", path, "-", "--digits", "30").stdout) {
			got = append(got, calcNumber(t, word, 100).Text('e', 14))
		}
		assert.Equal(t, certified, got, name)
	}
}

func TestCalcGivesNISTMeans(t *testing.T) {
	for _, name := range []string{"NumAcc3", "NumAcc4"} {
		certified, rows := nistSet(t, name, `Sample Mean.*: +(\S+)`)
		got := execute(t, strings.Join(slices.Concat(rows...), "\n"), "calc", "sum", "-", "--digits", "30")
		mean := calcNumber(t, strings.TrimSpace(got.stdout), 100)
		assert.Equal(t, certified[0], mean.Quo(mean, big.NewFloat(float64(len(rows)))).Text('e', 14), name)
	}
}
