package campaign_test

import (
	"bytes"
	"encoding/xml"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
	"github.com/rnsbench/rnsbench/ref/exact"
)

func throughJSON(t *testing.T, r *campaign.Report) *campaign.Report {
	t.Helper()
	var text bytes.Buffer
	require.NoError(t, r.WriteJSON(&text))
	read, err := campaign.ParseReport(text.Bytes())
	require.NoError(t, err)
	return read
}

func fixture(tb testing.TB, name string) string {
	tb.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	require.NoError(tb, err)
	return string(data)
}

var defaults = campaign.Settings{Range: exact.DefaultRange()}

func TestVersion1BaselineStillServes(t *testing.T) {
	baseline, err := campaign.LoadReport("testdata/v1.json")
	require.NoError(t, err)
	assert.True(t, campaign.IsReport("testdata/v1.json"))
	assert.False(t, campaign.IsReport("testdata/v1.cases"))

	cfg := config(arith.Add, 24, 300)
	cfg.Baseline = baseline
	report := verify(t, tiesAway, cfg)
	assert.NotZero(t, report.Totals().Known)
	assert.Empty(t, report.Finding())
}

// Version 3 added rules, filters, bounds by mode, peaks and failing inputs, and version 4 samples and defects.
func TestLaterReportsLoseNothing(t *testing.T) {
	for _, name := range []string{"v3.json", "v4.json"} {
		report, err := campaign.LoadReport("testdata/" + name)
		require.NoError(t, err)
		var text strings.Builder
		require.NoError(t, report.WriteJSON(&text))
		assert.JSONEq(t, fixture(t, name), text.String())
	}
}

func TestVersion1CasesAreReadAndWritten(t *testing.T) {
	path := filepath.Join(t.TempDir(), "cases")
	var answers []string
	for range 2 { // the second time adds nothing
		file, err := campaign.OpenCaseFile(path)
		require.NoError(t, err)
		answers = nil
		for c, err := range campaign.ReadCases("v1", strings.NewReader(fixture(t, "v1.cases")), defaults) {
			require.NoError(t, err)
			answers = append(answers, c.Range.Answer(c.Request).String())
			file.Add(c)
		}
		require.NoError(t, file.Flush())
	}
	assert.Equal(t, []string{"0x1p+0 below", "0x1p-24 above", "6,2,9", "0x1.999998p-4 below"}, answers)
	written, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, fixture(t, "v1.cases"), string(written))
}

func TestBadFilesAreNamedAndLeftAlone(t *testing.T) {
	for text, want := range map[string]string{
		"# rnsbench cases, version 2\n": `f:1: the file has version "2"`,
		"\nadd 53 N 1\n":                "f:2: add takes 2 arguments",
		"range 5\n":                     `f:1: invalid range "5"`,
		"rcmp 1 1\n":                    "f:1: rcmp needs a basis",
		"Dear reader,\n":                `f:1: unknown operation "Dear"`,
	} {
		path := filepath.Join(t.TempDir(), "f")
		require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
		_, err := campaign.OpenCaseFile(path)
		assert.ErrorContains(t, err, want)
	}
	good := fixture(t, "v1.json")
	for text, want := range map[string]string{
		"{}":               "not a report",
		good[:len(good)/2]: "not a report",
		strings.Replace(good, `"version": 1`, `"version": 5`, 1):         "version 5",
		strings.Replace(good, `"version": 1`, `"version": 2`, 1):         "do not add up",
		strings.Replace(good, `"shard_count": 1`, `"shard_count": 0`, 1): "shard 1/0",
		strings.Replace(good, `"op": "add"`, `"op": "plus"`, 1):          `"plus"`,
	} {
		_, err := campaign.ParseReport([]byte(text))
		assert.ErrorContains(t, err, want)
	}
}

func TestAProgramsWordsStayText(t *testing.T) {
	const hostile = "<b>&\x1b[2J\x00]]>"
	cfg := config(arith.Add, 53, 20)
	cfg.Ops = []arith.Op{arith.Add, arith.Sub, arith.Mul}
	report := verify(t, arith.Func(hostile, func(r arith.Request) arith.Answer {
		return map[arith.Op]arith.Answer{
			arith.Add: arith.Errorf(hostile), arith.Sub: {Kind: arith.Unsupported, Message: hostile}, arith.Mul: exact.Answer(r),
		}[r.Op]
	}), cfg)

	var text, junit bytes.Buffer
	require.NoError(t, report.WriteText(&text))
	assert.NotContains(t, text.String(), "\x1b")
	require.NoError(t, report.WriteJUnit(&junit))
	var parsed struct {
		Tests    int        `xml:"tests,attr"`
		Failures int        `xml:"failures,attr"`
		Others   []xml.Attr `xml:",any,attr"`
		Suite    struct {
			Skipped int      `xml:"skipped,attr"`
			Texts   []string `xml:"testcase>failure"`
		} `xml:"testsuite"`
	}
	require.NoError(t, xml.Unmarshal(junit.Bytes(), &parsed))
	assert.Equal(t, []int{4, 1, 1}, []int{parsed.Tests, parsed.Failures, parsed.Suite.Skipped})
	assert.Contains(t, parsed.Suite.Texts[0], "error <b>&")
	for _, attr := range parsed.Others {
		assert.Contains(t, []string{"name", "time", "errors"}, attr.Name.Local, "JUnit's schema allows no other")
	}
}

func FuzzReadCases(f *testing.F) {
	f.Add(fixture(f, "v1.cases"))
	f.Fuzz(func(t *testing.T, text string) {
		for c, err := range campaign.ReadCases("f", strings.NewReader(text), defaults) {
			if err != nil {
				require.Regexp(t, `^f:\d+: `, err.Error())
				return
			}
			require.Equal(t, c.Request.Op.Result(), c.Range.Answer(c.Request).Kind)
		}
	})
}

func FuzzParseReport(f *testing.F) {
	f.Add(fixture(f, "v1.json"))
	f.Add(fixture(f, "v2-log.json"))
	f.Add(fixture(f, "v3.json"))
	f.Fuzz(func(t *testing.T, text string) {
		report, err := campaign.ParseReport([]byte(text))
		if err != nil {
			return
		}
		require.Equal(t, report.Totals(), throughJSON(t, report).Totals())
		require.NoError(t, report.WriteText(io.Discard))
		require.NoError(t, report.WriteJUnit(io.Discard))
		if merged, err := campaign.Merge([]string{"f"}, []*campaign.Report{report}); err == nil {
			require.Equal(t, report.Totals(), merged.Totals())
			require.Equal(t, report.Missing(), merged.Missing())
		}
	})
}
