package cli

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/internal/results/result"
)

func TestReportForms(t *testing.T) {
	run := madeUpResults(t, 10, 30)
	for format, want := range map[string]string{"markdown": "| mul  |                  3.0× | mpfr ", "latex": `3.00$\times$`, "html": "<svg"} {
		got := execute(t, "", "report", run, "--format", format)
		assert.Equal(t, outcome{stdout: got.stdout}, got)
		assert.Contains(t, got.stdout, want)
	}

	assert.Contains(t, execute(t, "", "report", run, "--out", "-").stderr, "--format prints one form")

	dir := filepath.Join(t.TempDir(), "report")
	got := execute(t, "", "report", madeUpResults(t, 10, 30, func(run *result.Run) { run.Complete = false }), "--out", dir)
	assert.Equal(t, statusOK, got.status)
	assert.Contains(t, got.stderr, "stopped early")
	for _, name := range []string{"index.html", "report.md", "tables.tex", "headline.md", "headline.svg", "headline.pdf"} {
		assert.FileExists(t, filepath.Join(dir, name))
	}
}

func TestReportTellsRunsFromShards(t *testing.T) {
	run, shard := madeUpResults(t, 10, 30), filepath.Join(t.TempDir(), "shard.json")
	require.Equal(t, statusOK, execute(t, "", "verify", "--ops", "add", "--prec", "53", "--cases", "10", "--json", shard).status)
	assert.Equal(t, statusOK, execute(t, "", "report", shard).status)
	for want, args := range map[string][]string{
		"needs a file":        nil,
		"absent.json":         {"absent.json"},
		"not a result file":   {"report_test.go"},
		"--junit applies":     {run, "--junit", "x.xml"},
		"--format applies":    {shard, "--format", "html"},
		"run.json":            {shard, run},
		"not a directory":     {run, "--out", run},
		"markdown, latex, ht": {run, "--format", "pdf"},
	} {
		got := execute(t, "", append([]string{"report"}, args...)...)
		assert.Equal(t, statusBadInput, got.status, want)
		assert.Contains(t, got.stderr, want)
	}
}
