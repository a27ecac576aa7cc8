//go:build cgo && linux && (amd64 || arm64)

package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/testenv"
)

// Each run is a part of the default one: its first hard cases and samples.
func TestADefectInEachFamilyIsCaught(t *testing.T) {
	run := faultyLibrary(t)
	for op, fault := range map[string]string{
		"erfc": "wrong value", "lgamma": "wrong value", "j0": "wrong value", "sinpi": "wrong value", "pown": "wrong value",
		"round": "wrong value", "ldexp": "wrongly rounded", "frexp": "wrong value", "remquo": "wrong value",
		"nextafter": "wrong sign of zero", "sincos": "wrong value", "csqrt": "wrong value", "cexp": "wrong value",
	} {
		if mathfn.Lacks(arith.Sinpi) != "" && op == "sinpi" {
			continue
		}
		got := run("verify", "--ops", op, "--cases", "60", "--modes", "N")
		assert.Equal(t, statusFound, got.status, op)
		assert.Contains(t, got.stdout, "FAIL "+op+" at 53 bits: "+fault)
	}
	got := run("verify", "--ops", "sincos", "--cases", "20", "--symbol", "v_%s", "--lanes", "2")
	assert.Contains(t, got.stdout, "in lane 2 of 2")
	assert.Equal(t, statusOK, run("verify", "--ops", "sincos", "--cases", "20", "--symbol", "s_%s", "--domain", "-9:9").status)
}

func TestABoundByNameHoldsInTheResultsOwnUlps(t *testing.T) {
	run := faultyLibrary(t)
	line := strings.Fields("--ops clog --kinds cancellation --cases 50 --modes N")
	assert.Equal(t, statusOK, run("verify", line...).status)
	got := run("verify", append(line, "--max-ulp", "clog=16")...)
	assert.Equal(t, statusFound, got.status)
	assert.Regexp(t, `error: +\S+ ulp in the real part, 0\.\d+ ulp in the imaginary part, 0\.\d+ ulp of the modulus`, got.stdout)
	assert.Equal(t, statusOK, run("verify", append(line, "--max-ulp", "clog=16", "--ignore", "clog=parts")...).status)

	const zero = "j0 53 N 0x1.33d152e971b4p+1" // next to the first
	assert.Equal(t, statusOK, onLibm(t, "verify --max-ulp 1", "--case", zero).status)
	assert.Equal(t, statusFound, onLibm(t, "verify --max-ulp j0=16", "--case", zero).status)
}

func TestSymbolsAndIgnoredThingsGoByOperation(t *testing.T) {
	run := faultyLibrary(t)
	got := run("verify", "--ops", "cbrt,cmul,log1p", "--symbol", "cmul=plain_product", "--symbol", "cbrt,log1p=cr_%s", "--cases", "20", "--kinds", "random", "--modes", "N")
	assert.Contains(t, got.stdout, "FAIL cbrt")
	assert.Contains(t, got.stdout, "--symbol bad_%s --symbol cmul=plain_product --symbol cbrt,log1p=cr_%s", "the command that reproduces it")
	assert.Contains(t, got.stdout, "the library has no symbol cr_log1p")
	assert.Regexp(t, `cmul +53 +\d\d +0 `, got.stdout)

	const root = "sqrt 53 N 2"
	assert.Equal(t, statusOK, run("verify", "--case", root, "--ignore", "sqrt=inexact").status)
	assert.Equal(t, statusFound, run("verify", "--case", root, "--ignore", "exp=inexact,sqrt=zero-sign").status)
	for flags, message := range map[string]string{
		"--ignore sqr=flags": `unknown operation "sqr"`, "--ignore sqrt=all": `"all" is not one of`,
		"--symbol add=%s": "add is no function in C", "--symbol sin=": "invalid --symbol", "--symbol sine=%s": `unknown operation "sine"`,
	} {
		assert.Contains(t, run("verify", strings.Fields(flags)...).stderr, message)
	}
}

func TestTheFurtherFunctionsOfLibmRaiseNoFalseAlarm(t *testing.T) {
	got := onLibm(t, "verify --cases 20 --ops erf,erfc,tgamma,lgamma,j0,j1,y0,y1,fmod,remquo,ldexp,frexp,floor,ceil,round,trunc,nextafter,"+
		"cabs,carg,csqrt,cexp,clog,cpow,csin,ccos,ctan,casin,cacos,catan,csinh,ccosh,ctanh,casinh,cacosh,catanh")
	assert.Equal(t, statusOK, got.status, got.stdout)
	assert.Contains(t, got.stdout, "is MPFR ")
	for _, format := range []string{"binary32", "binary128"} {
		got = onLibm(t, "verify --cases 10 --kinds random,special --ops tgamma,remquo,ldexp,frexp,sincos,cabs,cpow,csqrt --ieee "+format)
		assert.Equal(t, statusOK, got.status, got.stdout)
	}
}

// The library has its own flags and rounding into the range, and nearly all its samples must be cleared.
func TestACorrectlyRoundedLibraryOfC23Passes(t *testing.T) {
	if lack := mathfn.Lacks(arith.Sinpi); lack != "" {
		t.Skip(lack)
	}
	path := filepath.Join(t.TempDir(), "libc23.so")
	output, err := exec.CommandContext(t.Context(), testenv.Program(t, "cc", "gcc", "clang"), "-shared", "-fPIC", "-o", path, "testdata/c23.c", "-lmpfr", "-lm").CombinedOutput()
	require.NoError(t, err, "%s", output)
	got := execute(t, "", "verify", "--lib", path, "--symbol", "cr_%s", "--cases", "5", "--modes", "D", "--json", "-")
	assert.Equal(t, statusOK, got.status, got.stderr)
	checked := 0
	for _, g := range parseReport(t, got).Groups {
		if g.Checked > 0 {
			checked++
			assert.Greater(t, g.Cleared, g.Checked/2, g.Op)
		}
	}
	assert.Equal(t, 17, checked)
}

func TestAnExhaustiveRunFindsEveryWrongInputAndNoOther(t *testing.T) {
	const line = "verify --exhaustive --ieee binary32 --ops tanh --modes N,U --max-ulp 1 --domain 0.2:0.2001 --json -"
	sifted, judged := parseReport(t, onLibm(t, line)).Groups[0], parseReport(t, onLibm(t, line, "--finite")).Groups[0]
	require.Zero(t, judged.Cleared)
	assert.NotZero(t, sifted.Cleared)
	assert.Equal(t, judged.Checked, sifted.Checked)
	assert.NotEmpty(t, judged.FailedIDs)
	assert.ElementsMatch(t, judged.FailedIDs, sifted.FailedIDs)
	assert.Equal(t, judged.Errors.Max, sifted.Errors.Max)
}

// A float function is often its double one, rounded. If the system's is wrong, they agree.
func TestEstimatesFromABrokenSystemClearNothing(t *testing.T) {
	source, path := filepath.Join(t.TempDir(), "broken.c"), filepath.Join(t.TempDir(), "libbroken.so")
	require.NoError(t, os.WriteFile(source, []byte("double cosh(double x) { return 1 + x * x / 2; }\nfloat coshf(float x) { return cosh(x); }\n"), 0o600))
	output, err := exec.CommandContext(t.Context(), testenv.Program(t, "cc", "gcc", "clang"), "-shared", "-fPIC", "-fno-builtin", "-o", path, source).CombinedOutput()
	require.NoError(t, err, "%s", output)
	t.Setenv("LD_PRELOAD", path)
	got := execute(t, "", "verify", "--lib", path, "--exhaustive", "--ieee", "binary32", "--ops", "cosh", "--modes", "N", "--domain", "1:1.00001")
	assert.Contains(t, got.stdout, "84 cases checked, 84 failed")
}

func TestAccuracyFailsOnWhatHasGrownSinceItsBaseline(t *testing.T) {
	baseline, junit := filepath.Join(t.TempDir(), "baseline.json"), filepath.Join(t.TempDir(), "junit.xml")
	const line = "accuracy --for 100ms --ops exp,expm1,log2"
	require.Equal(t, statusOK, onLibm(t, line, "--json", baseline).status)
	got := onLibm(t, "accuracy --for 50ms --ops exp,log2 --seed 2", "--baseline", baseline)
	assert.Equal(t, statusOK, got.status, got.stdout)

	assert.Contains(t, onLibm(t, line+" --ieee binary32", "--baseline", baseline).stderr, "the baseline has no row")

	got = faultyLibrary(t)("accuracy", "--for", "50ms", "--ops", "expm1,log2", "--symbol", "log2=absent", "--baseline", baseline, "--junit", junit)
	assert.Equal(t, statusFound, got.status)
	assert.Regexp(t, `FAIL expm1 53 N \S+: \S+ ulps, and 0\.\d+ in the baseline`, got.stdout)
	assert.Contains(t, got.stdout, "FAIL log2 53 N: measured in the baseline, and now unsupported")
	text, err := os.ReadFile(junit)
	require.NoError(t, err)
	assert.Contains(t, string(text), `tests="2" failures="2"`)
}

func TestAccuracyGivesEachErrorOfAComplexFunction(t *testing.T) {
	var names []string
	for _, row := range records(t, onLibm(t, "accuracy --ops csqrt,pown,erf --for 100ms --format csv")) {
		names = append(names, row["op"])
	}
	assert.Subset(t, names, []string{"csqrt.real", "csqrt.imaginary", "csqrt.modulus", "erf"})
}

func TestBenchTimesTheFurtherFunctionsOfALibrary(t *testing.T) {
	got := onLibm(t, "bench --quick --format csv", "--rows", "functions: (erfc|csqrt),")
	require.Equal(t, statusOK, got.status, got.stderr)
	assert.Len(t, records(t, got), 2)
	assert.Equal(t, statusFound, faultyLibrary(t)("bench", "--quick", "--rows", "functions: sinpi,", "--max-ulp", "1").status)
}

func TestSLEEFIsHeldToWhatItsManualPromises(t *testing.T) {
	const line = "verify --lib libsleef.so.3 --symbol Sleef_%b_u10 --symbol fmod=Sleef_%b --symbol sqrt=Sleef_%b_u35 --cases 40 --ops "
	if execute(t, "", strings.Fields(line+"log")...).status == statusBadInput {
		t.Skip("the system has no SLEEF")
	}
	got := execute(t, "", strings.Fields(line+"sqrt,sinh,cosh,asinh,acosh,lgamma,fmod")...)
	assert.Equal(t, statusOK, got.status, got.stdout)
	assert.Equal(t, statusFound, execute(t, "", strings.Fields(line+"asinh --domain -inf:inf")...).status)
}
