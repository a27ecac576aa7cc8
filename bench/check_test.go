package bench

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

// The fixture's bounds are so far out that no machine changes the verdicts.
func TestCheckJudgesEachKindOfMeasure(t *testing.T) {
	r, err := Check(t.Context(), Options{Quick: true}, "t", strings.NewReader(readFile(t, "testdata/targets-v1.csv")))
	require.NoError(t, err)
	var out strings.Builder
	require.NoError(t, r.WriteVerdicts(&out, false))
	assert.Regexp(t, `ops: mul \(deferred\), 53 bits .* >= 1e-09  met
matmul: matmul, spread=200, 64 bits, order 3 +generic .* >= 1e\+09  MISSED
resources: matmul, .* peak memory .* met
resources: NewContext, .* MISSED

2 met, 2 missed, 0 skipped
$`, out.String())
	assert.Equal(t, 2, r.Missed())
}

func TestATargetIsHeldToTheFastestOfItsContenders(t *testing.T) {
	targets, err := readTargets("t", strings.NewReader(readFile(t, "testdata/targets-v2.csv")))
	require.NoError(t, err)
	judge := func(contenders ...result.Contender) (verdict, error) {
		v := verdict{target: targets[0]}
		ours := result.Contender{Name: "rnsfp", Samples: []float64{1}}
		err := v.judge([]result.Row{{Suite: "dot", Op: "dot", Size: 10, Prec: 53, Contenders: append([]result.Contender{ours}, contenders...)}})
		return v, err
	}
	slow := result.Contender{Name: "mpfr", Samples: []float64{10}}
	for ns, want := range map[float64]string{7: "mpfr-sum", 12: "mpfr"} {
		v, err := judge(slow, result.Contender{Name: "mpfr-sum", Samples: []float64{ns}})
		require.NoError(t, err)
		assert.Equal(t, want, v.measure)
		assert.Equal(t, ns > 8, v.met())
	}
	v, err := judge(slow, result.Contender{Name: "mpfr-sum", Unavailable: "no cgo"})
	require.NoError(t, err)
	assert.Equal(t, "mpfr-sum: no cgo", v.skipped)
	_, err = judge(slow)
	assert.ErrorContains(t, err, `measure "mpfr-sum"`)
}

func TestCheckSavedJudgesAFileWithoutTiming(t *testing.T) {
	run := result.Run{Complete: true, Rows: []result.Row{{Suite: "ops", Op: "mul", Prec: 53, Kernel: "avx512", Contenders: []result.Contender{
		{Name: "rnsfp", Samples: []float64{10}}, {Name: "mpfr", Samples: []float64{30}},
	}}}}
	run.Machine.Kernel = "avx512"
	path := filepath.Join(t.TempDir(), "run.json")
	require.NoError(t, run.Save(path))
	const table = `rnsbench targets,2
suite,operation,case,size,kernel,measure,53,64
ops,mul,,,avx512,mpfr,>=2,>=2
ops,mul,,,,mpfr,>=4
ops,mul,,,avx2,mpfr,>=2
ops,mul,,,,mpfr|flint,>=2`
	r, err := CheckSaved(Options{}, "t", strings.NewReader(table), path)
	require.NoError(t, err)
	var out strings.Builder
	require.NoError(t, r.WriteVerdicts(&out, false))
	assert.Regexp(t, `3.00× .* met\n.*64 bits.* lacks the row\n.*3.00× .* MISSED\n.* lacks mpfr\|flint\n\n1 met, 1 missed, 2 skipped`, out.String())

	_, err = CheckSaved(Options{Kernels: []string{"avx2"}}, "t", strings.NewReader(table), path)
	assert.ErrorContains(t, err, "the run lacks the row")
}

func TestCheckFindsTheRowsOfItsOptions(t *testing.T) {
	const head = "rnsbench targets,1\nsuite,operation,case,size,kernel,measure,53\n"
	for line, o := range map[string]Options{
		"ops,mul (deferred),,,,mathbig,>=1e-9":                         {Implementations: []string{"mathbig"}},
		"ilc,mul (deferred),moduli=62bit values=small,2,,rnsmp,>=1e-9": {Values: []string{"small"}},
	} {
		o.Quick = true
		r, err := Check(t.Context(), o, "t", strings.NewReader(head+line))
		require.NoError(t, err, line)
		var out strings.Builder
		require.NoError(t, r.WriteVerdicts(&out, false))
		assert.Contains(t, out.String(), "1 met, 0 missed, 0 skipped", line)
	}
}

func TestEveryCommittedTargetNamesARow(t *testing.T) {
	targets, err := readTargets("targets.csv", strings.NewReader(readFile(t, "targets.csv")))
	require.NoError(t, err)
	c, err := Options{}.config()
	require.NoError(t, err)
	verdicts, stages, err := Options{}.planCheck(c, targets)
	require.NoError(t, err)
	assert.Len(t, verdicts, len(targets))
	require.NoError(t, Options{MaxMemory: 4 << 30}.checkMemory(stages), "the command's default limit must do")
}

func TestARefusalNamesALimitThatWouldDo(t *testing.T) {
	stages := []stage{{cases: []timing.Case{{Bytes: 3 << 20}}}, {cases: []timing.Case{{Bytes: 5<<20 + 1}}}}
	require.ErrorContains(t, Options{MaxMemory: 1 << 20}.checkMemory(stages), "--max-memory 6MiB would do")
	require.NoError(t, Options{MaxMemory: 6 << 20}.checkMemory(stages))
}

func TestTargetsAsSpreadsheetsSaveThem(t *testing.T) {
	clean := readFile(t, "testdata/targets-v1.csv")
	want, err := readTargets("t", strings.NewReader(clean))
	require.NoError(t, err)
	for _, text := range []string{
		"\ufeff" + strings.ReplaceAll(clean, "\n", "\r\n"),
		strings.ReplaceAll(clean, "\n", ",,\r"),
		strings.ReplaceAll(clean, "mathbig", `"mathbig"`),
		strings.ReplaceAll(clean, ",", ";"),
		strings.ReplaceAll(clean, ",", "\t"),
		strings.ReplaceAll(clean, "mul (", "mul\u00a0("),
	} {
		got, err := readTargets("t", strings.NewReader(text))
		require.NoError(t, err)
		assert.Equal(t, want, got)
	}
}

func TestBadTargets(t *testing.T) {
	const head = "rnsbench targets,1\nsuite,operation,case,size,kernel,measure,53\n"
	for text, message := range map[string]string{
		"":                                  "t has no targets",
		"suite,operation":                   `t:1: a table of targets starts with the line "rnsbench targets, 2"`,
		"rnsbench targets,3":                `t:1: this release reads versions 1 to 2 of the table, not "3"`,
		"rnsbench targets,1\nsuite":         "t:2: the header must be",
		strings.Replace(head, "53", "1", 1): `t:2: precision "1"`,
		head + "ops,mul,,,,mpfr":            "t:3: the line has 6 cells",
		head + "ops,mul,,,,mpfr,>=1,5":      "t:3: the line has 8 cells",
		head + "ops,mul,,,,mpfr,4":          `t:3: bound "4"`,
		head + "ops,mul,,,,mpfr,>=NaN":      `t:3: bound ">=NaN"`,
		head + "ops,mul,,x,,mpfr,>=1":       `t:3: size "x"`,
		head + "ops,mul,,,sse,mpfr,>=1":     `t:3: kernel "sse"`,
		head + "opz,mul,,,,mpfr,>=1":        `t:3: unknown suite "opz"`,
		head + "ops,mull,,,,mpfr,>=1":       `t:3: suite ops has no row of operation "mull"`,
		head + "ops,cmp,,,,mpfi,>=1":        `t:3: measure "mpfi"`,
		head + "ops,cmp,,,,gmp,>=1":         "no target in t could be measured: gmp is not",
	} {
		_, err := Check(t.Context(), Options{Quick: true, Implementations: []string{"rnsfp"}}, "t", strings.NewReader(text))
		assert.ErrorContains(t, err, message, "%q", text)
	}
}

func FuzzReadTargets(f *testing.F) {
	f.Add("rnsbench targets,1\nsuite,operation,case,size,kernel,measure,53\nops,mul,,,,mpfr,>=1\n")
	f.Fuzz(func(t *testing.T, text string) {
		targets, err := readTargets("t", strings.NewReader(text))
		require.NotEqual(t, err == nil, len(targets) == 0)
		for _, target := range targets {
			require.Positive(t, target.bound)
		}
	})
}
