//go:build cgo && linux && (amd64 || arm64)

package cli

import (
	"encoding/csv"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/internal/testenv"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
)

// faultyLibrary builds testdata/faulty.c, and returns a function that runs a command on it.
func faultyLibrary(t *testing.T, flags ...string) func(command string, args ...string) outcome {
	t.Helper()
	path := filepath.Join(t.TempDir(), "libfaulty.so")
	output, err := exec.CommandContext(t.Context(), testenv.Program(t, "cc", "gcc", "clang"),
		append(flags, "-shared", "-fPIC", "-frounding-math", "-ffp-contract=off", "-o", path, "testdata/faulty.c", "-lm")...).CombinedOutput()
	if err != nil && strings.Contains(string(output), "asan") {
		t.Skipf("the compiler lacks AddressSanitizer: %s", output)
	}
	require.NoError(t, err, "%s", output)
	return func(command string, args ...string) outcome {
		return execute(t, "", append([]string{command, "--lib", path, "--symbol", "bad_%s"}, args...)...)
	}
}

// onLibm runs a command line on the system's library.
func onLibm(t *testing.T, line string, more ...string) outcome {
	t.Helper()
	if execute(t, "", "verify", "--lib", "libm.so.6", "--case", "sqrt 53 N 4").status != statusOK {
		t.Skip("the system has no libm.so.6")
	}
	return execute(t, "", append(append(strings.Fields(line), "--lib", "libm.so.6"), more...)...)
}

func parseReport(t *testing.T, got outcome) *campaign.Report {
	t.Helper()
	report, err := campaign.ParseReport([]byte(got.stdout))
	require.NoError(t, err, got.stderr)
	return report
}

func TestLibmRaisesNoFalseAlarmInAnyType(t *testing.T) {
	formats := []string{"binary32", "binary64", "binary128"}
	if runtime.GOARCH == "amd64" {
		formats = append(formats, "x87")
	}
	for _, format := range formats {
		got := onLibm(t, "verify --ops sqrt,fma,rint,text,exp,log1p,atan2,hypot --cases 100 --json - --ieee "+format)
		assert.Equal(t, statusOK, got.status, got.stderr)
		for _, g := range parseReport(t, got).Groups {
			assert.Len(t, g.CheckedModes, 4, "%v in %s", g.Op, format)
		}
	}
}

func TestLibmIsHeldToCorrectRoundingOnlyOnRequest(t *testing.T) {
	const line = "verify --ops exp,cosh,tanh,cbrt,log10 --cases 50"
	assert.Equal(t, statusOK, onLibm(t, line).status)
	assert.Equal(t, statusOK, onLibm(t, line+" --max-ulp exp=2").status)
	assert.Equal(t, statusFound, onLibm(t, line+" --max-ulp 0").status)
}

func TestOverflowIsOptionalWithinTheBoundOfTheLargestNumber(t *testing.T) {
	assert.Equal(t, statusOK, onLibm(t, "verify", "--case", "pow 53 Z 0x1p-4 -0x1p+8").status)
}

func TestGlibcsStrtofFaultShows(t *testing.T) {
	if onLibm(t, "verify --ieee binary32", "--case", "set 24 N 0xc.0007a8p-131").status == statusOK {
		t.Skip("this C library does not have the fault")
	}
	assert.Contains(t, onLibm(t, "verify --ieee binary32 --ops set --cases 10000").stdout, "FAIL set at 24 bits: wrongly rounded")
}

func TestPlantedDefectsInALibraryAreCaught(t *testing.T) {
	run := faultyLibrary(t)
	for _, c := range [][3]string{
		{"binary64", "sin", "wrong value"}, {"binary64", "expm1", "wrong value"}, {"binary64", "hypot", "wrong special value"},
		{"binary64", "sqrt", "wrong exception flags"}, {"binary64", "text", "wrong value"}, {"binary32", "set", "wrongly rounded"},
	} {
		got := run("verify", "--ieee", c[0], "--ops", c[1], "--modes", "N", "--cases", "500")
		assert.Equal(t, statusFound, got.status, c[1])
		assert.Regexp(t, "FAIL "+c[1]+` at \d+ bits: `+c[2], got.stdout)
		assert.Contains(t, got.stdout, "libfaulty.so --symbol bad_%s", "the command that reproduces it")
	}
}

func TestASymbolThatClaimsCorrectRoundingIsHeldToIt(t *testing.T) {
	run := faultyLibrary(t)
	assert.Equal(t, statusOK, run("verify", "--case", "cbrt 53 N 2").status)
	assert.Equal(t, statusFound, run("verify", "--case", "cbrt 53 N 2", "--symbol", "cr_%s").status)
}

func TestAFaultInALibraryFailsOneCase(t *testing.T) {
	run := faultyLibrary(t)
	for op, message := range map[string]string{"log": "Assertion x != 3 failed", "log2": "no answer within", "log10": "left the rounding mode changed"} {
		got := run("verify", "--timeout", "300ms", "--json", "-", "--max-ulp", "2",
			"--case", op+" 53 N 2", "--case", op+" 53 N 3", "--case", op+" 53 N 5")
		assert.Equal(t, statusFound, got.status, op)
		report := parseReport(t, got)
		assert.Equal(t, campaign.Totals{Checked: 3, Failed: 1}, report.Totals(), op)
		assert.Equal(t, op+" 53 N 0x1.8p+1", report.Groups[0].Examples[0].Request)
		assert.Contains(t, report.Groups[0].Examples[0].Got, message)
	}
}

func TestAMissingSymbolIsUnsupported(t *testing.T) {
	run := faultyLibrary(t)
	assert.Equal(t, statusOK, run("verify", "--case", "cos 53 N 1", "--case", "cbrt 53 N 2").status)
	got := run("verify", "--ops", "cos,cbrt", "--cases", "20")
	assert.Equal(t, statusBadInput, got.status, "it was asked for by name")
	assert.Contains(t, got.stderr, "not checked at all: cos")
	assert.Contains(t, got.stdout, "the library has no symbol bad_cos")
	assert.Contains(t, got.stdout, "wholly unsupported: cos")

	// The library depends on the system's libm, whose cos must not stand in.
	got = run("verify", "--ops", "cos", "--symbol", "%s")
	assert.Equal(t, statusBadInput, got.status)
	assert.Contains(t, got.stdout, "the library has no symbol cos")
}

func TestBadUsesOfLibAreNamed(t *testing.T) {
	for line, message := range map[string]string{
		"verify --lib ./absent.so":                      "cannot load ./absent.so",
		"verify --lib testdata/faulty.c":                "cannot load testdata/faulty.c",
		"verify --lib x --ieee binary16":                "one of C's types",
		"fuzz --lib x --prec 24,53":                     "one of C's types",
		"bench --lib x --ieee binary32 --prec 53":       "one of C's types",
		"accuracy --lib x --symbol cr_":                 "invalid --symbol",
		"verify --lib libc.a":                           "-Wl,--whole-archive libc.a",
		"verify --lanes 2":                              "needs --lib",
		"verify --lib x --lanes 0":                      "invalid --lanes",
		"verify --lib x --lanes 2 --symbol _ZGVdN4v_%s": "have 4 lanes",
		"verify --lib x --symbol _ZGVsMxv_%s":           "no mask",
		"verify --symbol cr_%s":                         "needs --lib",
		"bench --ieee binary32":                         "needs --lib",
		"verify --lib x --exec y":                       "[exec lib]",
		"accuracy --lib x --emin -10 --emax 10":         "lib]",
		"accuracy --ops cmp":                            "cmp has no error in ulps",
		"accuracy --for 1ms --json /absent/out.json":    "--json",
	} {
		got := execute(t, "", strings.Fields(line)...)
		assert.Equal(t, statusBadInput, got.status, line)
		assert.Contains(t, got.stderr, message, line)
	}
}

func TestFuzzTakesALibrary(t *testing.T) {
	got := faultyLibrary(t)("fuzz", "--ops", "expm1", "--for", "2s", "--save", filepath.Join(t.TempDir(), "found"))
	assert.Equal(t, statusFound, got.status)
	assert.Contains(t, got.stdout, "FAIL expm1")
}

func TestBenchTimesAndChecksALibrary(t *testing.T) {
	got := onLibm(t, "bench --quick --ieee binary32 --impl rnsfp --format csv", "--rows", "functions: (pow|sinh),")
	require.Equal(t, statusOK, got.status, got.stderr)
	timed := 0
	for _, record := range records(t, got) {
		if record["impl"] == "libm.so.6" && record["ns"] != "" {
			timed++
		}
	}
	assert.Equal(t, 2, timed, got.stdout)

	got = faultyLibrary(t)("bench", "--quick", "--impl", "rnsfp", "--rows", "expm1")
	assert.Equal(t, statusFound, got.status, got.stderr)
}

// records returns the rows of a CSV table, by the names in its header.
func records(t *testing.T, got outcome) (rows []map[string]string) {
	t.Helper()
	all, err := csv.NewReader(strings.NewReader(got.stdout)).ReadAll()
	require.NoError(t, err)
	require.NotEmpty(t, all, got.stderr)
	for _, record := range all[1:] {
		row := map[string]string{}
		for i, name := range all[0] {
			row[name] = record[i]
		}
		rows = append(rows, row)
	}
	return rows
}

func TestAccuracyNamesARequestThatHasItsError(t *testing.T) {
	for _, format := range []string{"binary32", "binary64", "binary128"} {
		got := onLibm(t, "accuracy --ops cosh,hypot --modes N,U --for 200ms --format csv --ieee "+format)
		require.Equal(t, statusOK, got.status, got.stderr)
		rows := records(t, got)
		require.Len(t, rows, 4)
		for _, row := range rows {
			again := parseReport(t, onLibm(t, "verify --json - --ieee "+format, "--case", row["request"]))
			assert.Equal(t, row["ulps"], strconv.FormatFloat(float64(again.Groups[0].Errors.Max), 'g', -1, 64), row["request"])
		}
	}
}

func TestAccuracyReportsACrash(t *testing.T) {
	// The search ends at the crash, and not when its time is up.
	got := faultyLibrary(t)("accuracy", "--ops", "tanh,cos", "--for", "5m")
	assert.Equal(t, statusFound, got.status)
	assert.Regexp(t, `FAIL tanh 53 N 0x1.23\w*p-9: .*aborted`, got.stdout)
	assert.Contains(t, got.stdout, "cos 53 N: unsupported: the library has no symbol bad_cos")
}
