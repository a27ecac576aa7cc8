package cli

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/testenv"
)

func TestEvalAnswersTheFunctionsOfAMathLibrary(t *testing.T) {
	for line, want := range map[string]string{
		"cmul 53 N 1 2 3 4":                              "-0x1.4p+2 0x1.4p+3",
		"remquo 53 N -29 3":                              "0x1p+0 -0x1p+1",
		"--ieee binary16 frexp 11 N 0x1p-24":             "0x1p-1 -0x1.7p+4",
		"--ieee binary64 --flags nextafter 53 N 0 -1":    "-0x1p-1074 exact flags=xu",
		"--ieee binary64 --flags ldexp 53 N 3 -1075":     "0x1p-1073 above flags=xu",
		"--ieee binary64 cmul 53 N 0x1p1000 1 0x1p100 0": "inf 0x1p+100",
		"--impl mathbig floor 53 N 1.5":                  "unsupported",
	} {
		assert.Equal(t, want+"\n", execute(t, "", strings.Fields("eval "+line)...).stdout, line)
	}
	got := execute(t, "", "eval", "tgamma", "53", "N", "5")
	if mathfn.Lacks(arith.Tgamma) == "" {
		assert.Equal(t, "0x1.8p+4 exact\n", got.stdout)
	} else {
		assert.Equal(t, "unsupported\n", got.stdout)
		assert.Contains(t, execute(t, "", "verify", "--ops", "tgamma").stderr, "this build cannot compute tgamma")
	}
	assert.Contains(t, execute(t, "", "eval", "pown", "53", "N", "2", "0.5").stderr, "want a whole number")
}

func TestAProgramAnswersWithAPair(t *testing.T) {
	testenv.Program(t, "sh")
	for answer, want := range map[string]string{
		"-5 10":             "ok: 1 cases",
		"-5 10 exact exact": "ok: 1 cases",
		"-5 10 exact above": "wrong accuracy",
		"-5 11":             "ulp of the modulus",
		"-5":                "cmul gives two values",
		"error no":          "no valid answer",
	} {
		got := execute(t, "", "verify", "--exec", "while read l; do echo '"+answer+"'; done", "--case", "cmul 53 N 1 2 3 4")
		assert.Contains(t, got.stdout, want, answer)
	}
}
