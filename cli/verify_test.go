package cli

import (
	"context"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/testenv"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// tiesAway is a user's implementation with one bug, which calls seen first.
func tiesAway(seen func()) arith.Implementation {
	return arith.Func("ties-away", func(r arith.Request) arith.Answer {
		if seen(); r.Op == arith.Add && r.Mode == arith.NearestEven {
			r.Mode = arith.NearestAway
		}
		return exact.Answer(r)
	})
}

func executeWith(ctx context.Context, impl arith.Implementation, args ...string) outcome {
	var stdout, stderr strings.Builder
	status := Run(ctx, args, strings.NewReader(""), &stdout, &stderr, impl)
	return outcome{status, stdout.String(), stderr.String()}
}

func executeBuggy(t *testing.T, line string) outcome {
	t.Helper()
	return executeWith(t.Context(), tiesAway(func() {}), strings.Fields(line)...)
}

func TestVerifyIsRepeatable(t *testing.T) {
	args := strings.Fields("verify --cases 50 --digits 20 --ops mul,dot,log")
	got := execute(t, "", args...)
	assert.Equal(t, statusOK, got.status)
	assert.Regexp(t, `(?s)^rnsfp \(\w+\), seed 1\n.*mul +67 +50 +0 +0\n.*near-tie +\d+ +0\n.*ok: 150 cases checked, 0 failed, 0 skipped\n$`, got.stdout)
	assert.Equal(t, got.stdout, execute(t, "", append(args, "--jobs", "3")...).stdout)
}

func TestVerifyNamesBadUsage(t *testing.T) {
	t.Chdir(t.TempDir())
	require.NoError(t, os.WriteFile("notes", []byte("not cases\n"), 0o600))
	for args, want := range map[string]string{
		"--ops plus": `"plus"`, "--modes X": `"X"`, "--prec 1": `"1"`, "--cases 0": "--cases 0", "--impl nope": `"nope"`,
		"--kernel sse": `"sse"`, "--impl exact --kernel generic": "--kernel", "--moduli 6,9": "6 and 9", "--ops rcmp": "--moduli",
		"--ieee binary8": `"binary8"`, "--ieee binary32 --prec 53": "24 bits", "--emin 5": "emin 5", "--subnormals": "--emin",
		"--max-ulp cmp=1": "cmp does not round", "--max-ulp -1": "--max-ulp", "--ignore all": `"all"`, "--shard 3/2": "3/2",
		"--timeout 0": "--timeout", "--jobs 0": "--jobs 0", "--args dec": "--args", "stray": `"stray"`, "--exec=": "needs a command",
		"--vectors absent": "absent", "--vectors notes": "holds no test vectors", "--replay notes": "notes:1", "--save notes": "notes:1",
		"--baseline notes": "not a report", "--json absent/r.json": "absent", "--json r --junit r": "in use", "--replay notes --json notes": "in use",
		"--impl mathbig --ops sum --cases 5": "nothing was checked",
	} {
		got := execute(t, "", strings.Fields("verify "+args)...)
		assert.Equal(t, statusBadInput, got.status, args)
		assert.Contains(t, got.stderr, want, args)
	}
}

func TestAFailureComesWithTheCommandThatReproducesIt(t *testing.T) {
	got := executeBuggy(t, "verify --ops add --prec 24 --cases 500 --ignore acc")
	require.Equal(t, statusFound, got.status)
	assert.Contains(t, got.stdout, "1 ulp from the expected value, 0.5 ulp from the true result")
	command := regexp.MustCompile(`reproduce: \S+ (verify --ignore acc --case) '(add 24 N .*)'`).FindStringSubmatch(got.stdout)
	require.NotNil(t, command, got.stdout)
	again := executeWith(t.Context(), tiesAway(func() {}), append(strings.Fields(command[1]), command[2])...)
	assert.Equal(t, statusFound, again.status)
	assert.Contains(t, again.stdout, "1 cases checked, 1 failed")

	assert.Contains(t, executeBuggy(t, "verify --ops mul --ieee binary16").stdout, " verify --ieee binary16 --case 'mul 11 ")
	assert.Contains(t, executeBuggy(t, "verify --ops mul --prec 9 --emin -5 --emax 6").stdout, " verify --emin -5 --emax 6 --case 'mul 9 ")
}

func TestSaveReplayAndBaseline(t *testing.T) {
	t.Chdir(t.TempDir())
	const run = "verify --ops add,mul --prec 53 --cases 500 "
	assert.Equal(t, statusFound, executeBuggy(t, run+"--save cases --junit r.xml").status)
	assert.FileExists(t, "r.xml")
	assert.Equal(t, statusFound, executeBuggy(t, "verify --replay cases").status)
	assert.Equal(t, statusOK, executeBuggy(t, "verify --replay cases --impl rnsfp").status)

	broken := arith.Func("broken", func(arith.Request) arith.Answer { return arith.Errorf("no") })
	assert.Equal(t, statusFound, executeWith(t.Context(), broken, strings.Fields(run+"--write-baseline known")...).status)
	assert.NoFileExists(t, "known")

	assert.Equal(t, statusOK, executeBuggy(t, run+"--write-baseline known").status)
	got := executeBuggy(t, run+"--baseline known")
	assert.Equal(t, statusOK, got.status)
	assert.Contains(t, got.stdout, "in the baseline")

	assert.Equal(t, statusOK, executeBuggy(t, run+"--impl exact --write-baseline clean").status)
	assert.Equal(t, statusFound, executeBuggy(t, run+"--baseline clean").status)
	got = executeWith(t.Context(), arith.Func("no-mul", func(r arith.Request) arith.Answer {
		if r.Op == arith.Mul {
			return arith.Answer{Kind: arith.Unsupported}
		}
		return exact.Answer(r)
	}), strings.Fields(run+"--baseline clean")...)
	assert.Equal(t, statusFound, got.status)
	assert.Contains(t, got.stderr, "mul at 53 bits has newly become unsupported")
}

func TestShardsComeFromSlurmAndAreMerged(t *testing.T) {
	t.Chdir(t.TempDir())
	const run = "verify --ops sqrt --prec 53 --cases 100 "
	for name, value := range map[string]string{"COUNT": "3", "MIN": "0", "MAX": "4", "STEP": "2"} {
		t.Setenv("SLURM_ARRAY_TASK_"+name, value)
	}
	for _, id := range []string{"0", "4"} {
		t.Setenv("SLURM_ARRAY_TASK_ID", id)
		require.Equal(t, statusOK, executeBuggy(t, run+"--json "+id).status)
	}
	got := execute(t, "", "report", "0", "4")
	assert.Equal(t, statusBadInput, got.status)
	assert.Contains(t, got.stderr, "shard 2/3 is missing")

	require.Equal(t, statusOK, executeBuggy(t, run+"--json 2 --shard 2/3").status)
	got = execute(t, "", "report", "0", "2", "4")
	assert.Equal(t, statusOK, got.status)
	assert.Contains(t, got.stdout, "ok: 100 cases checked")

	t.Setenv("SLURM_ARRAY_TASK_MAX", "9")
	got = executeBuggy(t, run)
	assert.Equal(t, statusBadInput, got.status)
	assert.Contains(t, got.stderr, "--shard")
}

func TestAnInterruptLosesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, command := range []string{"fuzz --for 1h --seed 1", "verify --cases 1000000000"} {
		name, _, _ := strings.Cut(command, " ")
		ctx, interrupt := context.WithCancel(t.Context())
		impl := tiesAway(func() {
			if _, err := os.Stat(name); err == nil {
				interrupt()
			}
		})
		got := executeWith(ctx, impl, strings.Fields(command+" --ops add --json - --save "+name)...)
		interrupt()
		assert.Equal(t, statusFound, got.status)
		report, err := campaign.ParseReport([]byte(got.stdout))
		require.NoError(t, err)
		assert.Equal(t, name == "fuzz", report.Complete)
		assert.Contains(t, got.stderr, "FAIL add")
		assert.Equal(t, statusFound, executeBuggy(t, "verify --replay "+name).status)
	}
}

func TestFuzzEndsOnTimeAndLeavesNoFile(t *testing.T) {
	t.Chdir(t.TempDir())
	got := execute(t, "", "fuzz", "--for", "1", "--seed", "1", "--prec", "24,239", "--moduli", "7,9,11")
	assert.Equal(t, statusOK, got.status, got.stderr)
	assert.Contains(t, got.stdout, " 0 failed")
	assert.NoFileExists(t, defaultFuzzFile)
}

func TestVectors(t *testing.T) {
	testFloat := strings.Fields("verify --vectors - --ops div --ieee binary16 --modes Z")
	assert.Equal(t, statusOK, execute(t, "3C00 4200 3555 01\n0001 4000 0000 03\n", testFloat...).status)
	got := execute(t, "3C00 4200 3556 01\n", testFloat...)
	assert.Equal(t, statusFound, got.status)
	assert.Contains(t, got.stdout, "standard input:1")
	assert.Contains(t, got.stdout, "the file disagrees with exact arithmetic")

	got = execute(t, "3C00 4200 3555 00\n", testFloat...)
	assert.Equal(t, statusFound, got.status)
	assert.Contains(t, got.stdout, "exact arithmetic, which gives 0x1.554p-2 below flags=x")
	assert.Equal(t, statusFound, execute(t, "3C00 4200 0 00\n", "verify", "--vectors", "-", "--testfloat", "f16_lt").status)

	for _, kernel := range rnsfp.Kernels() {
		t.Run(kernel, func(t *testing.T) {
			got := execute(t, "", "verify", "--kernel", kernel, "--vectors", testenv.Shared(t, "testfloat"), testenv.Shared(t, "core-math"))
			assert.Regexp(t, `ok: \d{5} cases checked, 0 failed, 0 skipped`, got.stdout)
		})
	}
	t.Run("published", func(t *testing.T) {
		got := execute(t, "", "verify", "--vectors", testenv.Shared(t, "fpgen"), testenv.Shared(t, "parse-number"))
		assert.Equal(t, statusOK, got.status)
		assert.Contains(t, got.stdout, "ok: 33123 cases checked, 0 failed, 329 skipped")
		assert.Contains(t, got.stdout, "minimum or maximum")
	})
}

func TestProgramsThatMisbehave(t *testing.T) {
	testenv.Program(t, "sh")
	for command, want := range map[string]struct {
		status int
		text   string
	}{
		"exit 3":                                {statusFound, "crashed: exit status 3"},
		"sleep 60":                              {statusFound, "hung"},
		"while read line; do echo banana; done": {statusFound, `nonsense: "banana"`},
		"while read line; do echo error no; done":  {statusFound, "error no"},
		"while read l; do echo unsupported; done":  {statusBadInput, "nothing was checked"},
		filepath.Join(t.TempDir(), "no-such-file"): {statusBadInput, "cannot start"},
	} {
		timeout := map[bool]string{true: "100ms", false: "10s"}[want.text == "hung"]
		got := execute(t, "", "verify", "--exec", command, "--timeout", timeout, "--cases", "20", "--prec", "53")
		assert.Equal(t, want.status, got.status, command)
		assert.Contains(t, got.stdout+got.stderr, want.text)
		if want.status == statusFound {
			assert.Regexp(t, `request: +set 53 `, got.stdout)
		}
	}
}

func TestOperandsAsIntegers(t *testing.T) {
	testenv.Program(t, "sh")
	t.Chdir(t.TempDir())
	execute(t, "", "verify", "--exec", `while read line; do echo "$line" >>sent; echo unsupported; done`,
		"--args", "int", "--ops", "add", "--prec", "53", "--cases", "10")
	sent, err := os.ReadFile("sent")
	require.NoError(t, err)
	assert.Regexp(t, `^(add 53 \w+( -?\d+p-?\d+){2}\n){10}$`, string(sent))
}

func TestDecimalAnswersAreReadIntoTheRangeOfTheirCase(t *testing.T) {
	testenv.Program(t, "sh")
	const least = "mul 53 N 0x1p-1000 0x1p-74\n"
	for _, c := range []struct {
		flags, cases string
		status       int
	}{
		{"--ieee=binary64", least, statusOK},
		{"--prec=53", "range -1022 1023 subnormals\n" + least, statusOK},
		{"--prec=53", least, statusFound},
		{"--ieee=binary64", "range -2000 2000 subnormals\n" + least, statusFound},
	} {
		got := execute(t, c.cases, "verify", "--exec", "while read line; do echo 5e-324; done", "--replay", "-", c.flags)
		assert.Equal(t, c.status, got.status, "%s with %s", c.cases, c.flags)
	}
}

func TestAProgramThatHasAnsweredHasStarted(t *testing.T) {
	testenv.Program(t, "sh")
	// The dynamic linker exits with 127 at the first call of a missing function.
	const program = `while read op rest; do [ $op = add ] || exit 127; echo 2; done`
	got := execute(t, "", "verify", "--exec", program, "--case", "add 53 N 1 1", "--case", "exp 53 N 1")
	assert.Equal(t, statusFound, got.status)
	assert.Regexp(t, `request: +exp 53 N .*\n.*crashed: exit status 127`, got.stdout)
}

func TestAnswersMayOpenWithAByteOrderMark(t *testing.T) {
	testenv.Program(t, "sh")
	got := execute(t, "", "verify", "--exec", `printf '\357\273\277'; while read line; do echo 2; done`, "--case", "add 53 N 1 1")
	assert.Equal(t, statusOK, got.status, got.stdout)
}

func TestNoFlagIsDroppedInSilence(t *testing.T) {
	t.Chdir(t.TempDir())
	for line, want := range map[string]string{
		"verify --cases 1 --save -":                  "rnsbench: --save adds to a file, and cannot write to standard output\n",
		"verify --cases 1 --json .":                  "rnsbench: --json: cannot write .: is a directory\n",
		"verify --ops rcmp":                          "rnsbench: --ops rcmp needs --moduli\n",
		"verify --cases 1 --ops add --moduli 3,5,7":  "note: floats keep their own basis (to choose it, give --prec and one --moduli)\n",
		"verify --ops rcmp --moduli 3,5 --prec 1000": "",
	} {
		stderr := execute(t, "", strings.Fields(line)...).stderr
		assert.Equal(t, want, regexp.MustCompile(`.* cases a second\n`).ReplaceAllString(stderr, ""), line)
	}
}
