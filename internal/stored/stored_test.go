package stored

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/cli"
)

var release = flag.String("record-release", "", "write a file of each format into testdata/`NAME`")

func TestRecordRelease(t *testing.T) {
	if *release == "" {
		t.Skip("only -record-release writes files")
	}
	targets := read(t, "../../bench/targets.csv")
	dir := filepath.Join("testdata", *release)
	require.NoDirExists(t, dir, "a release's files are never written again")
	require.NoError(t, os.MkdirAll(dir, 0o777))
	t.Chdir(dir)
	os.Args[0] = "rnsbench" // reports hold commands that begin with it
	write(t, "targets.csv", targets)
	recordNumbers(t)
	recordComplex(t)
	recordMatrixFiles(t)
	recordResults(t)
	recordVerify(t)
}

// eachRelease runs test in a copy of each release's directory.
func eachRelease(t *testing.T, test func(t *testing.T)) {
	releases, err := filepath.Glob("testdata/*/targets.csv")
	require.NoError(t, err)
	require.NotEmpty(t, releases)
	for _, targets := range releases {
		stored := filepath.Dir(targets)
		t.Run(filepath.Base(stored), func(t *testing.T) {
			dir := t.TempDir()
			require.NoError(t, os.CopyFS(dir, os.DirFS(stored)))
			t.Chdir(dir)
			test(t)
		})
	}
}

// run runs a command line that must end with status, and returns its output.
func run(t *testing.T, status int, line string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	got := cli.Run(t.Context(), strings.Fields(line), strings.NewReader(""), &stdout, &stderr, faulty, worse)
	require.Equal(t, status, got, "rnsbench %s\n%s%s", line, &stdout, &stderr)
	return stdout.String()
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return data
}

func write(t *testing.T, path string, data []byte) {
	t.Helper()
	require.NoError(t, os.WriteFile(path, data, 0o666))
}

// assertKeeps checks that the JSON object today has every value of stored, in
// the same place. It may have more fields, and another version.
func assertKeeps(t *testing.T, stored, today []byte) {
	t.Helper()
	have := leaves(t, today)
	for path, want := range leaves(t, stored) {
		if path != ".version" {
			assert.Equal(t, want, have[path], path)
		}
	}
}

// leaves maps the path of each scalar in a JSON text to its value.
func leaves(t *testing.T, text []byte) map[string]string {
	t.Helper()
	var root any
	require.NoError(t, json.Unmarshal(text, &root))
	found := map[string]string{}
	var walk func(path string, node any)
	walk = func(path string, node any) {
		switch node := node.(type) {
		case map[string]any:
			for name, child := range node {
				walk(path+"."+name, child)
			}
		case []any:
			for i, child := range node {
				walk(fmt.Sprintf("%s[%d]", path, i), child)
			}
		default:
			found[path] = fmt.Sprintf("%#v", node)
		}
	}
	walk("", root)
	return found
}
