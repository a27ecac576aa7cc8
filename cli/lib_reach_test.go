//go:build cgo && linux && (amd64 || arm64)

package cli

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestLibrariesThatMustFail(t *testing.T) {
	run := faultyLibrary(t)
	for line, finding := range map[string]string{
		"--ops exp":                                                     `wrong value .*\n  request: +exp 53 \w+ 0x1.4[c-e]`,
		"--ops acosh --cases 200 --seed 7":                              `wrong special value .*\n  request: +acosh 53 \w+ -0x1`,
		"--ops tanh --cases 1000":                                       `(?s)no valid answer .*tanh 53 \w+ 0x1.23\w*p-9.*aborted`,
		"--ops fma --cases 500 --modes N --max-ulp 1":                   "FAIL fma at 53 bits: wrongly rounded",
		"--ops exp --cases 20 --symbol v_%s --lanes 2":                  "in lane 2 of 2",
		"--ops atan --kinds special --cases 20 --symbol v_%s --lanes 2": "in lane 2 of 2; it does not fail in this way alone",
	} {
		got := run("verify", strings.Fields(line)...)
		assert.Equal(t, statusFound, got.status, line)
		assert.Regexp(t, finding, got.stdout, line)
	}
	assert.Equal(t, statusOK, run("verify", "--ops", "log", "--cases", "50", "--symbol", "v_%s", "--lanes", "2").status)
	assert.Equal(t, statusOK, run("verify", "--case", "fma 53 N 0x1.0000002p0 0x1.0000003p0 0x1p-53", "--max-ulp", "fma=1").status)
	assert.Contains(t, run("verify", "--ops", "log", "--symbol", "v_%s", "--lanes", "3").stdout, "3 lanes of binary64 fill no vector register")
	assert.Contains(t, run("verify", "--case", "exp2 53 N 3").stdout, "the function left flush-to-zero on")
}

func TestADefaultRunTakesAMillionSamplesWhateverTheWorkers(t *testing.T) {
	assert.Greater(t, parseReport(t, onLibm(t, "verify --ops log2 --json -")).Groups[0].Kinds["sample"], 1_000_000)

	const line = "verify --ops cosh --cases 100 --max-ulp 0.6 --json - --jobs "
	alone := parseReport(t, onLibm(t, line+"1"))
	assert.NotZero(t, alone.Totals().Failed)
	assert.Equal(t, alone.Groups, parseReport(t, onLibm(t, line+"3")).Groups)
}

func TestSamplesKeepToTheChosenDomain(t *testing.T) {
	got := faultyLibrary(t)("verify", "--ops", "exp", "--cases", "100", "--domain", "1.31:2", "--json", "-")
	assert.Equal(t, statusOK, got.status)
	assert.Equal(t, 100*256, parseReport(t, got).Groups[0].Kinds["sample"])
}

func TestALibraryThatFlushesOnLoadingFails(t *testing.T) {
	run, baseline := faultyLibrary(t, "-DFLUSH_ON_LOADING"), filepath.Join(t.TempDir(), "baseline.json")
	got := run("verify", "--case", "cbrt 53 N 2")
	assert.Equal(t, statusFound, got.status)
	assert.Contains(t, got.stdout, "FAIL loading the library left flush-to-zero on")

	require.Equal(t, statusOK, run("verify", "--case", "cbrt 53 N 2", "--write-baseline", baseline).status)
	assert.Equal(t, statusOK, run("verify", "--case", "cbrt 53 N 2", "--baseline", baseline).status)
}

func TestALibraryBuiltWithAddressSanitizerLoadsAndIsWatched(t *testing.T) {
	got := faultyLibrary(t, "-fsanitize=address")("verify", "--case", "asinh 53 N 2", "--case", "asinh 53 N 3")
	assert.Equal(t, statusFound, got.status, got.stderr)
	assert.Contains(t, got.stdout, "2 cases checked, 1 failed")
	assert.Contains(t, got.stdout, "heap-buffer-overflow")
}

func TestLibmvecRaisesNoFalseAlarm(t *testing.T) {
	vectors := func(line string) outcome {
		return execute(t, "", append(strings.Fields(line), "--lib", "libmvec.so.1")...)
	}
	if vectors("verify --symbol _ZGVbN2v_%s --ops exp --cases 1").status == statusBadInput {
		t.Skip("the system has no libmvec for SSE")
	}
	for _, line := range []string{"--symbol _ZGVbN2v_%s", "--symbol _ZGVbN4v_%s --ieee binary32"} {
		got := vectors("verify --ops exp,log,pow --cases 100 " + line)
		assert.Equal(t, statusOK, got.status, got.stdout)
	}
}

func TestGlibcPassesItsBaselineWithOtherSeeds(t *testing.T) {
	baseline := filepath.Join(t.TempDir(), "baseline.json")
	const line = "verify --ops sin --skip-kinds sample "
	require.Equal(t, statusOK, onLibm(t, line+"--write-baseline "+baseline).status)
	for _, seed := range []string{"2", "3"} {
		got := onLibm(t, line+"--baseline "+baseline, "--seed", seed)
		assert.Equal(t, statusOK, got.status, got.stdout)
	}
	assert.Equal(t, statusFound, faultyLibrary(t)("verify", "--ops", "sin", "--cases", "100", "--seed", "2", "--baseline", baseline).status)
}

// The test skips each library that the system lacks, or that has been mended.
func TestRealFaultsAreFound(t *testing.T) {
	for _, c := range []struct{ library, cases, request, finding string }{
		{"libsleef.so.3 --symbol Sleef_%b_u10 --ignore flags --modes N", "--ops sin", "sin 53 N 0x1.065c829d6873p+42", "wrong value"},
		{"/usr/lib/x86_64-linux-musl/libc.so", "--ops fma --cases 10000", "fma 53 N 0x1p-538 -0x1p-539 0", "wrong sign of zero"},
	} {
		t.Run(c.request, func(t *testing.T) {
			if got := execute(t, "", append(strings.Fields("verify --lib "+c.library), "--case", c.request)...); got.status != statusFound {
				t.Skipf("the fault is not there: %s", got.stderr)
			}
			assert.Contains(t, execute(t, "", strings.Fields("verify --skip-kinds sample --lib "+c.library+" "+c.cases)...).stdout, c.finding)
		})
	}
}
