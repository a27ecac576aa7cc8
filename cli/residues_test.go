package cli

import (
	"math/big"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/testenv"
	"github.com/rnsbench/rnsbench/ref/exact"
)

func TestModuliTakePowers(t *testing.T) {
	for _, text := range []string{"2^16-1,2^16,2^16+1", "{2^{16} − 1, 2^{16}, 2^{16} + 1}", "2**16-1 65536 2**16 + 1"} {
		moduli, err := parseModuli(text)
		require.NoError(t, err, text)
		assert.Equal(t, []uint64{65535, 65536, 65537}, moduli, text)
	}
	moduli, err := parseModuli("2^64-59,3^40")
	require.NoError(t, err)
	assert.Equal(t, []uint64{1<<64 - 59, 12157665459056928801}, moduli)
	for _, text := range []string{"2^64", "2^1-1", "2^3-9", "2^", "2^n-1", "7-1", "9^999", "2^16 -1"} {
		_, err := parseModuli(text)
		assert.ErrorContains(t, err, "is not a whole number from 2 to 2^64-1", text)
	}
}

func TestEvalAnswersTheResidueRequests(t *testing.T) {
	for request, want := range map[string]string{
		"rext 2,1,1 13 17": "9,15", "rext 6,8,10 2 21 18446744073709551615": "0,20,692",
		"rsign 0,0,0": "0", "rsign 3,4,5": "1", "rsign 4,5,6": "-1", // 346 and 347, of 693
		"rbin 2,1,1": "100", "rres 100": "2,1,1", "rres 0": "0,0,0",
	} {
		for _, impl := range []string{"rnsfp", "exact"} {
			got := execute(t, "", append([]string{"eval", "--impl", impl, "--moduli", "7,9,11"}, strings.Fields(request)...)...)
			assert.Equal(t, outcome{stdout: want + "\n"}, got, "%s: %s", impl, request)
		}
	}
	for request, want := range map[string]string{
		"rext 2,1,1": "takes 2 arguments", "rext 2,1,1 13 1": "modulus 1 is less than 2", "rext 2,1,1 x": `invalid modulus "x"`,
		"rres 693": "one less than the product", "rres -1": "one less than the product", "rres 1e2": "invalid whole number",
	} {
		got := execute(t, "", append([]string{"eval", "--moduli", "7,9,11"}, strings.Fields(request)...)...)
		assert.Equal(t, statusBadInput, got.status, request)
		assert.Contains(t, got.stderr, want, request)
	}
}

// withExtra runs a command whose program has an implementation of its own.
func withExtra(t *testing.T, answer func(arith.Request) arith.Answer, command string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	status := Run(t.Context(), strings.Fields(command), strings.NewReader(""), &stdout, &stderr, arith.Func("mine", answer))
	return outcome{status, stdout.String(), stderr.String()}
}

// A method that takes k from the interval's lower bound alone reads an X next
// to 0 as X + P. No uniform value shows that.
func TestAMissingFallbackIsCaughtInEveryRequest(t *testing.T) {
	careless := func(r arith.Request) arith.Answer {
		system, err := exact.NewSystem(r.Basis)
		require.NoError(t, err)
		a, x := exact.Answer(r), system.Int(r.X)
		if x.Sign() == 0 || x.BitLen() > system.Product().BitLen()-50 {
			return a
		}
		a.Order, a.N = arith.Less, x.Add(x, system.Product())
		for j, m := range r.Further {
			a.Residues[j] = new(big.Int).Mod(a.N, new(big.Int).SetUint64(m)).Uint64()
		}
		if r.Op != arith.RSign {
			a.Order = 0
		}
		return a
	}
	for _, op := range []string{"rsign", "rext", "rbin"} {
		got := withExtra(t, careless, "verify --moduli primes:103:16 --cases 50 --ops "+op)
		assert.Equal(t, 1, got.status, "%s: %v", op, got)
		assert.Contains(t, got.stdout, op+" "+strings.Repeat("1,", 15)+"1", "it shrinks to X = 1")
	}
}

func TestFixedArgumentsReachEveryRequest(t *testing.T) {
	const bases = " --moduli 15,16,17 --moduli 2^16-1,2^16,2^16+1 --shift 4,16 --divisor 2^4,2^16 --extend 13,23"
	// It knows only the fixed arguments, and is wrong on odd quotients if told to be.
	method := func(faulty bool) func(arith.Request) arith.Answer {
		return func(r arith.Request) arith.Answer {
			switch power := r.Basis[1]; r.Op {
			case arith.RScale:
				assert.Equal(t, power, r.K)
			case arith.RShift:
				assert.Equal(t, power, uint64(1)<<r.K)
			case arith.RDiv:
				assert.Equal(t, []uint64{1, 0, power}, r.Y)
			case arith.RExt:
				assert.Equal(t, []uint64{13, 23}, r.Further)
			default:
			}
			a := exact.Answer(r)
			if faulty && a.Kind == arith.Integer && r.Op != arith.RExt {
				a.Residues[1] &^= 1
			}
			return a
		}
	}
	assert.Regexp(t, `rshift +15,16,17 +4080 +0 +0`, withExtra(t, method(false), "verify --cases 99 --ops all"+bases).stdout)
	assert.Equal(t, 1, withExtra(t, method(true), "verify --cases 99"+bases).status)

	got := withExtra(t, method(false), "bench --quick --suite scaling,convert --rows K=|D=|to= --ops rext --subject mine"+bases)
	require.Zero(t, got.status, got.stderr)
	assert.Regexp(t, `shift by D +moduli=15..17 D=4 +\S* *[\d.]+ [nµ]s `, strings.ReplaceAll(got.stdout, " values=uniform", ""))
	assert.Equal(t, 3, strings.Count(got.stdout, "below 1×, mine loses"))

	for flags, want := range map[string]string{
		"--shift 4": "--shift needs --moduli", "--moduli 3,5 --divisor 0": "cannot divide by 0", "--moduli 3,5 --shift 1,2": "2 values for 1 bases",
	} {
		for _, command := range []string{"verify ", "bench "} {
			assert.Contains(t, execute(t, "", strings.Fields(command+flags)...).stderr, want)
		}
	}
}

func TestAnOutsideMethodGetsOnlyWhatItAsksFor(t *testing.T) {
	coreOnly := func(r arith.Request) arith.Answer {
		assert.True(t, r.Op.IsCore(), r.Op)
		return exact.Answer(r)
	}
	got := withExtra(t, coreOnly, "bench --quick --suite ipc,convert --moduli 255,256,257 --values boundary --format go")
	require.Zero(t, got.status, got.stderr)
	for _, op := range []string{"cmp", "add-overflow", "mul-overflow"} {
		assert.Regexp(t, op+`.*impl=mine`, got.stdout)
	}
	got = withExtra(t, exact.Answer, "bench --quick --suite ipc,convert --moduli 255,256,257 --values boundary --format go --ops all")
	assert.Equal(t, 11, strings.Count(got.stdout, "impl=mine")/9, got.stderr) // a line for each round
}

func TestReportOnAMethodOfOnesOwn(t *testing.T) {
	t.Chdir(t.TempDir())
	got := withExtra(t, exact.Answer, "bench --quick --suite ipc --rows cmp --values uniform --moduli 15,16,17 --moduli 255,256,257 --out run.json")
	require.Zero(t, got.status, got.stderr)
	assert.Contains(t, got.stdout, "below 1×, interval loses")

	assert.Regexp(t, `^# mine beside its rivals\n(?s:.*)each of 2 rows, mine wins 0`, execute(t, "", "report", "run.json").stdout)
	assert.Contains(t, execute(t, "", "report", "run.json", "--subject", "mixed-radix").stdout, "# mixed-radix beside its rivals")
	assert.Contains(t, execute(t, "", "report", "run.json", "--subject", "yours").stderr, `no row has a contender "yours": they are interval, mixed-radix`)
	latex := execute(t, "", "report", "run.json", "--format", "latex").stdout
	assert.Equal(t, 1, strings.Count(latex, `\begin{table}`))
	assert.Regexp(t, `cmp, uniform +& 255..257 +& +24 &`, latex)

	require.Zero(t, execute(t, "", "report", "run.json", "--out", ".").status)
	log, err := exec.Command(testenv.Program(t, "pdflatex"), "-halt-on-error",
		`\documentclass{article}\usepackage{graphicx}\begin{document}\input{method}\includegraphics{method}\end{document}`).CombinedOutput()
	require.NoError(t, err, "%s", log)
}
