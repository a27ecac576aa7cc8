package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
	"github.com/rnsbench/rnsbench/ref/exact"
)

func TestOnlyTheCoreOperationsGoOutUnasked(t *testing.T) {
	core, mine := slices.Concat(arith.FloatOps(), arith.ResidueOps()), arith.Func("mine", exact.Answer)
	for flags, want := range map[string][]arith.Op{
		"":             core,
		"--exec true":  core,
		"--ops all":    slices.DeleteFunc(arith.AllOps(), func(op arith.Op) bool { return mathfn.Lacks(op) != "" }),
		"--impl exact": slices.DeleteFunc(arith.AllOps(), mathfn.IsLibraryOnly),
	} {
		got := executeWith(t.Context(), mine, strings.Fields("verify --prec 24 --moduli 1009,1013 --cases 1 --json - "+flags)...)
		var report campaign.Report
		require.NoError(t, json.Unmarshal([]byte(got.stdout), &report), got.stderr)
		assert.Equal(t, want, report.Settings.Ops, flags)
	}
	got := executeWith(t.Context(), mine, "verify", "--ops", "all,add")
	assert.Equal(t, 2, got.status)
	assert.Contains(t, got.stderr, "--ops all cannot be given with other operations")
}

func TestSavingToAnOpenDescriptorAddsEachCaseOnce(t *testing.T) {
	log, err := os.OpenFile(filepath.Join(t.TempDir(), "log"), os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
	require.NoError(t, err)
	defer log.Close()
	path := fmt.Sprint("/dev/fd/", log.Fd())
	if _, err := os.Stat(path); err != nil {
		t.Skip(err)
	}
	_, err = log.WriteString("the log so far\n")
	require.NoError(t, err)
	assert.Equal(t, 1, executeBuggy(t, "verify --ops add --prec 24,53 --cases 500 --save "+path).status)
	text, err := os.ReadFile(log.Name())
	require.NoError(t, err)
	assert.Regexp(t, `^the log so far\n# rnsbench cases, version 1\n(add .*\n)+$`, string(text))
}
