package cli

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/perf/benchfmt"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/results/result"
	"github.com/rnsbench/rnsbench/internal/testenv"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// benchArgs asks for the two quick rows of multiplication.
func benchArgs(more ...string) []string {
	return append([]string{"bench", "--quick", "--prec", "53", "--rows", "ops: mul"}, more...)
}

func TestBenchPrintsEveryFormat(t *testing.T) {
	for format, want := range map[string]string{
		"table":    `(?s)operation +rnsfp +ulp +mathbig +ulp +speed-up\nmul \(deferred\) .*\nmul  `,
		"markdown": `\| mul +\|`,
		"csv":      `ops,.*mul,.*mathbig`,
		"json":     `"complete": ?true`,
		"go":       `(?m)^Benchmark.*mul.* ns/op`,
	} {
		got := execute(t, "", benchArgs("--impl", "rnsfp,mathbig", "--format", format)...)
		require.Equal(t, 0, got.status, got.stderr)
		assert.Regexp(t, want, got.stdout)
		if format == "go" {
			samples := 0
			for reader := benchfmt.NewReader(strings.NewReader(got.stdout), "out"); reader.Scan(); samples++ {
				require.IsType(t, new(benchfmt.Result), reader.Result())
			}
			assert.Equal(t, 2*2*9, samples)
		}
	}
}

func TestBenchOutFollowsTheFormatUnlessItIsJSON(t *testing.T) {
	dir := t.TempDir()
	for name, isResultFile := range map[string]bool{"run.json": true, "run.csv": false} {
		path := filepath.Join(dir, name)
		got := execute(t, "", benchArgs("--impl", "mathbig", "--format", "csv", "--out", path)...)
		require.Equal(t, 0, got.status, got.stderr)
		assert.NotContains(t, got.stdout, "rnsfp")
		saved, err := os.ReadFile(path)
		require.NoError(t, err)
		_, err = result.Parse(saved)
		assert.Equal(t, isResultFile, err == nil)
		assert.Equal(t, !isResultFile, string(saved) == got.stdout)
	}
}

func TestBenchOutToStandardOutput(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"-", "/dev/stdout"} {
		got := execute(t, "", benchArgs("--impl", "mathbig", "--out", name)...)
		require.Equal(t, 0, got.status, got.stderr)
		_, err := result.Parse([]byte(got.stdout))
		require.NoError(t, err)
	}
	assert.NoFileExists(t, "-")
}

func TestBenchWritesAnOpenDescriptorOnce(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("it needs /dev/fd")
	}
	file, err := os.Create(filepath.Join(t.TempDir(), "log"))
	require.NoError(t, err)
	defer file.Close()
	got := execute(t, "", benchArgs("--impl", "rnsfp", "--out", fmt.Sprint("/dev/fd/", file.Fd()))...)
	require.Equal(t, 0, got.status, got.stderr)
	run, err := result.Load(file.Name())
	require.NoError(t, err)
	assert.Len(t, run.Rows, 2)
}

func TestBenchKeepsFinishedRowsWhenInterrupted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	interrupter := arith.Func("mine", func(r arith.Request) arith.Answer {
		if r.Op == arith.Sub {
			cancel()
		}
		return exact.Answer(r)
	})
	path := filepath.Join(t.TempDir(), "run.json")
	var stdout, stderr strings.Builder
	status := Run(ctx, []string{"bench", "--quick", "--impl", "rnsfp,mine", "--out", path}, nil, &stdout, &stderr, interrupter)
	assert.Equal(t, statusInterrupted, status)
	assert.Contains(t, stdout.String(), "add (deferred)")
	run, err := result.Load(path)
	require.NoError(t, err)
	assert.False(t, run.Complete)
	require.Len(t, run.Rows, 2)
	assert.Equal(t, []string{"rnsfp", "mine"}, result.ContenderNames(run.Rows))
}

func TestBenchTimesAProgramAndChecksItsAnswers(t *testing.T) {
	testenv.Program(t, "python3")
	script := filepath.Join(t.TempDir(), "mul.py")
	require.NoError(t, os.WriteFile(script, []byte(`import sys
for line in sys.stdin:
    _, repeats, count = line.split()
    for _ in range(int(count)):
        x, y = map(float.fromhex, sys.stdin.readline().split()[3:])
        print((x * y * float(sys.argv[1])).hex())
    print("ns", 700 * int(repeats) * int(count), flush=True)
`), 0o600))
	with := func(command string, more ...string) outcome {
		return execute(t, "", benchArgs(append(more, "--impl", "rnsfp", "--exec", "py="+command)...)...)
	}
	got := with("python3 " + script + " 1")
	require.Equal(t, 0, got.status, got.stderr)
	assert.Regexp(t, `(?m)^mul .* 700 ns`, got.stdout)

	offByAnUlp := "python3 " + script + " 1.0000000000000002"
	got = with(offByAnUlp)
	assert.Equal(t, 1, got.status)
	assert.Contains(t, got.stderr, "wrong result from py in ops: mul")
	assert.Empty(t, got.stdout)
	assert.Equal(t, 0, with(offByAnUlp, "--max-ulp", "3").status)
	assert.Equal(t, 1, with("python3 "+script+" oops").status, "a crash")
	assert.Equal(t, 2, with("./no-such-program").status)
}

func TestBenchCheckExitsWithOneOnAMiss(t *testing.T) {
	args := []string{"bench", "--quick", "--check", "../bench/testdata/targets-v1.csv"}
	got := execute(t, "", append(args, "--suite", "ops")...)
	assert.Equal(t, 0, got.status, got.stderr)
	assert.Contains(t, got.stdout, "1 met, 0 missed")
	got = execute(t, "", append(args, "--prec", "64", "--format", "json")...)
	assert.Equal(t, 1, got.status)
	assert.Contains(t, got.stderr, "missed 1 of the targets")
	_, err := result.Parse([]byte(got.stdout))
	require.NoError(t, err)
}

func TestBenchShowsWhyASuiteCannotUseABasis(t *testing.T) {
	got := execute(t, "", "bench", "--quick", "--suite", "dot,scaling", "--moduli", "255,256,257")
	require.Equal(t, 0, got.status, got.stderr)
	assert.Regexp(t, `(?s)^.*\ndot\n.*n/a \[1\].*\[1\] [^\n]*256.*\nscaling`, got.stdout)
}

func TestBenchNamesBadInput(t *testing.T) {
	for args, message := range map[string]string{
		"--suite opz":                           `"opz"`,
		"--impl mpfi":                           `unknown implementation "mpfi"`,
		"--kernel sse":                          `"sse"`,
		"--from run.json":                       "--from needs --check",
		"--values big":                          `"big"`,
		"--format xml":                          "xml",
		"--moduli 6,35,9":                       "6 and 9",
		"--suite ops --moduli 255,256,257":      "256",
		"--suite solve --prec 24":               "at least 53 bits",
		"--rows (":                              "--rows",
		"--rows nothing":                        `no row of ops matches "nothing"`,
		"--exec ./prog":                         "NAME=CMD",
		"--exec mpfr=./prog":                    `two implementations named "mpfr"`,
		"--timeout 0":                           "want a positive duration",
		"--timeout 5 --rows nothing":            "no row of ops matches",
		"--max-ulp -1":                          "-1 ulp",
		"--check missing.csv":                   "missing.csv",
		"--out missing/run.json":                "missing",
		"--suite matmul --size 1000000000":      "--max-memory",
		"--suite dot --max-memory 1M":           "over the limit of 1.00 MiB",
		"--check ../bench/targets.csv --size 7": "no target matches",
	} {
		got := execute(t, "", append([]string{"bench"}, strings.Fields(args)...)...)
		assert.Equal(t, 2, got.status, args)
		assert.Contains(t, got.stderr, message, args)
		assert.Empty(t, got.stdout, args)
	}
}
