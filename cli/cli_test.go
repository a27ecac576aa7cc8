package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// outcome is all that a user sees of one command.
type outcome struct {
	status         int
	stdout, stderr string
}

func execute(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	status := Run(t.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

func TestBadUsageIsNamed(t *testing.T) {
	for _, arg := range []string{"--frobnicate", "frobnicate"} {
		got := execute(t, "", arg)
		assert.Equal(t, statusBadInput, got.status)
		assert.Contains(t, got.stderr, arg)
		assert.Empty(t, got.stdout)
	}
}

func TestABadNumberInAFlagSaysWhatIsWanted(t *testing.T) {
	for line, want := range map[string]string{
		"verify --band 2^-50":                `"2^-50" for "--band" flag: want a whole number with no sign`,
		"verify --cases 1e6":                 `"1e6" for "--cases" flag: want a whole number` + "\n",
		"verify --seed 99999999999999999999": `"--seed" flag: the number is out of range`,
		"verify --lazy=maybe":                `"--lazy" flag: want true or false`,
		"compare --alpha 5%":                 `"--alpha" flag: want a number`,
	} {
		got := execute(t, "", strings.Fields(line)...)
		assert.Equal(t, statusBadInput, got.status, line)
		assert.Contains(t, got.stderr, want)
	}
}

func TestExitStatus(t *testing.T) {
	for _, c := range []struct {
		err     error
		status  int
		message string
	}{
		{nil, 0, ""},
		{found("a mismatch"), 1, "rnsbench: a mismatch\n"},
		{fmt.Errorf("mul: %w", foundf("%d mismatches", 2)), 1, "rnsbench: mul: 2 mismatches\n"},
		{errors.New("no such file"), 2, "rnsbench: no such file\n"},
		{fmt.Errorf("row 3: %w", context.Canceled), 130, "rnsbench: interrupted\n"},
	} {
		var stderr strings.Builder
		assert.Equal(t, c.status, exitStatus(c.err, &stderr))
		assert.Equal(t, c.message, stderr.String())
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, errors.New("no space left") }

func TestAFailedWriteFailsTheCommand(t *testing.T) {
	for _, line := range []string{"", "help", "calc --help", "--version", "completion bash", "__complete ca", "info", "calc sum - --prec 53"} {
		var stderr strings.Builder
		assert.Equal(t, statusBadInput, Run(t.Context(), strings.Fields(line), strings.NewReader("1"), fullDisk{}, &stderr), line)
		assert.Contains(t, stderr.String(), "rnsbench: no space left", line)
	}
}
