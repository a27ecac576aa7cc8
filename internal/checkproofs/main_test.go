package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOnlyAFailingTestCatchesAWeakening(t *testing.T) {
	const source = "package m\n\nconst Margin, Unused = 5,\n\t7\n"
	list, verdicts := "# A comment\n", []string{}
	for _, c := range [][4]string{
		{"5, 7", "0, 7", "TestMargin", "caught"},
		{"7", "0", "TestMargin", errSurvives.Error()},
		{"6", "0", "TestMargin", errStale.Error()},
		{"7", "", "TestMargin", errNoBuild.Error()},
		{"5", "0", "TestMissing", errNoPass.Error()},
	} {
		list += fmt.Sprintf("\nweakening: case %d\nfile: m.go\nold: %s\nnew: %s\ntests: %s\n", len(verdicts), c[0], c[1], c[2])
		verdicts = append(verdicts, c[3])
	}
	dir := t.TempDir()
	require.NoError(t, os.CopyFS(dir, fstest.MapFS{
		"go.mod":    {Data: []byte("module m\n")},
		"m.go":      {Data: []byte(source)},
		"m_test.go": {Data: []byte("package m\nimport \"testing\"\nfunc TestMargin(t *testing.T) { if Margin < 5 { t.Fail() } }\n")},
		listName:    {Data: []byte(list)},
	}))
	var out strings.Builder
	require.EqualError(t, run(&out, "", []string{dir}), "4 of 5 weakenings were not caught")
	assert.Regexp(t, "^caught .*case 0\n", out.String())
	for k := 1; k < len(verdicts); k++ {
		assert.Contains(t, out.String(), fmt.Sprintf("case %d: %s", k, verdicts[k]))
	}
	after, err := os.ReadFile(filepath.Join(dir, "m.go"))
	require.NoError(t, err)
	assert.Equal(t, source, string(after))
	require.Error(t, run(&out, "no such title", []string{dir}))
}
