package campaign_test

import (
	"context"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
	"github.com/rnsbench/rnsbench/ref/exact"
)

func config(op arith.Op, prec uint, cases int) campaign.Config {
	return campaign.Config{Settings: campaign.Settings{
		Seed: 1, Ops: []arith.Op{op}, Precs: []uint{prec}, Cases: cases, Range: exact.DefaultRange(),
	}}
}

func verify(t *testing.T, impl arith.Implementation, cfg campaign.Config) *campaign.Report {
	t.Helper()
	report, err := campaign.Verify(t.Context(), impl, cfg)
	require.NoError(t, err)
	return report
}

func replay(t *testing.T, impl arith.Implementation, cfg campaign.Config, text string) *campaign.Report {
	t.Helper()
	report, err := campaign.VerifyCases(t.Context(), impl, cfg, campaign.ReadCases("cases", strings.NewReader(text), cfg.Settings))
	require.NoError(t, err)
	return report
}

var tiesAway = mutant(arith.Add, swapsMode(arith.NearestEven, arith.NearestAway))

func TestTheReportDoesNotDependOnTheWorkers(t *testing.T) {
	cfg := config(arith.Add, 53, 3000)
	cfg.Jobs = 1
	alone := verify(t, tiesAway, cfg)
	cfg.Jobs = 7
	assert.Equal(t, alone.Groups, verify(t, tiesAway, cfg).Groups)
	cfg.Seed = 2
	assert.NotEqual(t, alone.Groups, verify(t, tiesAway, cfg).Groups)
}

func TestFailuresAreShrunk(t *testing.T) {
	evenOnly := func(r arith.Request, right arith.Answer) arith.Answer {
		if regular(r) && r.Args[0].Width() > 2 && r.Args[1].Width() > 1 && right.Value.IsRegular() {
			return number(right.Value.Scale(1))
		}
		return right
	}
	f := verify(t, mutant(arith.Mul, evenOnly), config(arith.Mul, 1024, 100)).Groups[0].Examples[0]
	assert.Less(t, len(f.Request), 50, f.Request)
	assert.Equal(t, 1, replay(t, mutant(arith.Mul, evenOnly), config(arith.Mul, 1024, 0), f.Request).Totals().Failed)

	threeTerms := when(func(r arith.Request, _ arith.Value) bool { return len(r.Args) >= 6 }, always(arith.NaN()))
	f = verify(t, mutant(arith.Dot, threeTerms), config(arith.Dot, 239, 100)).Groups[0].Examples[0]
	assert.Regexp(t, `^dot 239 \w+( 0x1p\+0){6}$`, f.Request)

	cfg := config(arith.RShift, 53, 100)
	cfg.Bases = []arith.Basis{{1009, 1013, 1019}}
	f = verify(t, mutant(arith.RShift, func(r arith.Request, _ arith.Answer) arith.Answer {
		return arith.Answer{Kind: arith.Integer, Residues: r.X}
	}), cfg).Groups[0].Examples[0]
	assert.Equal(t, "rshift 1,1,1 1", f.Request)
}

func TestTolerances(t *testing.T) {
	truncating := mutant(arith.Div, func(r arith.Request, _ arith.Answer) arith.Answer { return inMode(r, arith.TowardZero) })
	cfg := config(arith.Div, 53, 1000)
	cfg.MaxUlps = map[arith.Op]float64{arith.Div: 1}
	g := verify(t, truncating, cfg).Groups[0]
	assert.Zero(t, g.Failed)
	assert.Equal(t, 1000, g.Errors.Counts[0]+g.Errors.Counts[1]+g.Errors.Counts[2])
	assert.NotContains(t, g.Errors.Counts[:3], 0)
	assert.InDelta(t, 1, float64(g.Errors.Max), 1e-9)
	cfg.MaxUlps[arith.Div] = 0.75
	assert.NotZero(t, verify(t, truncating, cfg).Totals().Failed)

	sloppy := mutant(arith.Mul, func(_ arith.Request, right arith.Answer) arith.Answer {
		if right.Value.IsZero() {
			return number(arith.Zero(false))
		}
		return arith.Answer{Value: right.Value, Acc: arith.Exact}
	})
	faults := func(zeroSign, acc bool) (faults []campaign.Fault) {
		cfg := config(arith.Mul, 53, 1000)
		cfg.IgnoreZeroSign, cfg.IgnoreAcc = zeroSign, acc
		for _, f := range verify(t, sloppy, cfg).Groups[0].Examples {
			faults = append(faults, f.Fault)
		}
		return faults
	}
	assert.Equal(t, []campaign.Fault{campaign.FaultAcc}, faults(true, false))
	assert.Equal(t, []campaign.Fault{campaign.FaultZeroSign}, faults(false, true))
	assert.Empty(t, faults(true, true))
}

func TestPanicsAndHangsAreNamed(t *testing.T) {
	release := make(chan struct{})
	defer close(release)
	for want, misbehave := range map[string]func(){"panic: no NaN here": func() { panic("no NaN here") }, "hung": func() { <-release }} {
		impl := mutant(arith.Sqrt, func(r arith.Request, right arith.Answer) arith.Answer {
			if r.Args[0].IsNaN() {
				misbehave()
			}
			return right
		})
		cfg := config(arith.Sqrt, 53, 600)
		cfg.Timeout = 300 * time.Millisecond
		report := verify(t, impl, cfg)
		f := report.Groups[0].Examples[0]
		assert.Contains(t, f.Got, want)
		assert.Regexp(t, `^sqrt 53 \w+ nan$`, f.Request)
		assert.Equal(t, 600, report.Totals().Checked+report.Totals().Skipped)
	}
}

func TestAFailureThatNeedsHistorySaysSo(t *testing.T) {
	var calls atomic.Int64
	cfg := config(arith.Add, 53, 200)
	cfg.Rerun = "the whole run"
	f := verify(t, mutant(arith.Add, func(_ arith.Request, right arith.Answer) arith.Answer {
		if calls.Add(1) == 100 {
			return number(arith.NewValue(big.NewInt(12345), 0))
		}
		return right
	}), cfg).Groups[0].Examples[0]
	assert.Contains(t, f.Note, "alone")
	assert.Equal(t, "the whole run", f.Reproduce)
}

func TestBaseline(t *testing.T) {
	cfg := config(arith.Add, 53, 3000)
	cfg.Baseline = verify(t, tiesAway, cfg)
	known := cfg.Baseline.Totals().Failed
	require.NotZero(t, known)
	finding := func(impl arith.Implementation, change func(*campaign.Config)) string {
		changed := cfg
		change(&changed)
		return verify(t, impl, changed).Finding()
	}
	same := func(*campaign.Config) {}
	alsoWrong := func(mutate mutation) arith.Implementation {
		return mutant(arith.Add, func(r arith.Request, right arith.Answer) arith.Answer {
			return mutate(r, swapsMode(arith.NearestEven, arith.NearestAway)(r, right))
		})
	}
	declines := func(condition func(arith.Request, arith.Value) bool) arith.Implementation {
		return alsoWrong(when(condition, func(arith.Request, arith.Value) arith.Answer { return arith.Answer{Kind: arith.Unsupported} }))
	}

	assert.Empty(t, finding(tiesAway, same))
	assert.Empty(t, finding(exact.New(), same), "a fix is no failure")
	assert.Empty(t, finding(tiesAway, func(c *campaign.Config) { c.Seed = 9 }), "old bugs under a new seed")
	assert.Empty(t, finding(tiesAway, func(c *campaign.Config) { c.Cases, c.Shard = 9000, campaign.Shard{Index: 2, Count: 3} }))

	assert.Contains(t, finding(alsoWrong(swapsMode(arith.Up, arith.Down)), func(c *campaign.Config) { c.Seed = 9 }), "not in the baseline")
	alike := alsoWrong(func(r arith.Request, right arith.Answer) arith.Answer {
		if r.Mode == arith.NearestEven && wide(r).Width() == r.Prec+32 {
			return inMode(r, arith.TowardZero)
		}
		return right
	})
	assert.Contains(t, finding(alike, same), "not in the baseline", "a new failure with the fault and mode of old ones")

	assert.Equal(t, "add at 53 bits has newly become unsupported in every case",
		finding(declines(func(arith.Request, arith.Value) bool { return true }), same))
	assert.Equal(t, "add at 53 bits has newly become unsupported in mode U",
		finding(declines(func(r arith.Request, _ arith.Value) bool { return r.Mode == arith.Up }), same))
	assert.Contains(t, finding(declines(func(_ arith.Request, v arith.Value) bool { return v.IsNaN() }), same), "more cases")
}

func TestShardsMergeIntoTheWholeRun(t *testing.T) {
	cfg := config(arith.Add, 53, 1001)
	cfg.Ops, cfg.Bases = []arith.Op{arith.Add, arith.Sqrt, arith.RCmp}, []arith.Basis{{3, 5, 7}}
	cfg.MaxUlps = map[arith.Op]float64{arith.Sqrt: 1}
	whole := verify(t, tiesAway, cfg)
	names, shards := []string{"c", "b", "a"}, []*campaign.Report{}
	for index := 3; index > 0; index-- {
		cfg.Shard = campaign.Shard{Index: index, Count: 3}
		shards = append(shards, throughJSON(t, verify(t, tiesAway, cfg)))
	}
	merged, err := campaign.Merge(names, shards)
	require.NoError(t, err)
	assert.Empty(t, merged.Missing())
	assert.Equal(t, throughJSON(t, whole).Groups, throughJSON(t, merged).Groups)

	merged, err = campaign.Merge(names[:2], []*campaign.Report{shards[0], shards[2]})
	require.NoError(t, err)
	assert.Equal(t, "shard 2/3 is missing", merged.Missing())

	_, err = campaign.Merge(names[:2], []*campaign.Report{shards[0], shards[0]})
	assert.EqualError(t, err, "c and b both hold shard 3/3")
	shards[1].Settings.Seed = 5
	_, err = campaign.Merge(names, shards)
	assert.EqualError(t, err, "c and b are not shards of one run: they differ in the setting seed (1 and 5)")
}

func TestFuzzSavesAsItFindsAndEndsWithoutError(t *testing.T) {
	path := filepath.Join(t.TempDir(), "found")
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	cfg := campaign.Config{Settings: campaign.Settings{Seed: 1, Ops: []arith.Op{arith.Add, arith.Mul}, Range: exact.DefaultRange()}}
	var err error
	cfg.Save, err = campaign.OpenCaseFile(path)
	require.NoError(t, err)
	cfg.Progress = func(int) {
		if _, err := os.Stat(path); err == nil {
			interrupt()
		}
	}
	report, err := campaign.Fuzz(ctx, tiesAway, cfg, time.Hour)
	require.NoError(t, err)
	assert.True(t, report.Complete)

	saved, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Contains(t, string(saved), report.Groups[0].Examples[0].Request)
	n := cfg.Save.Added()
	assert.GreaterOrEqual(t, n, report.Totals().Failed)
	cfg.Save, cfg.Progress = nil, nil
	assert.Equal(t, campaign.Totals{Checked: n, Failed: n}, replay(t, tiesAway, cfg, string(saved)).Totals())
	assert.Equal(t, campaign.Totals{Checked: n}, replay(t, exact.New(), cfg, string(saved)).Totals())
}

func TestInvalidSettingsAreNamed(t *testing.T) {
	for want, change := range map[string]func(*campaign.Config){
		"invalid precision 1":     func(c *campaign.Config) { c.Precs = []uint{1} },
		"invalid number of cases": func(c *campaign.Config) { c.Cases = -1 },
		"Op(199)":                 func(c *campaign.Config) { c.Ops = []arith.Op{199} },
		"Mode(9)":                 func(c *campaign.Config) { c.Modes = []arith.Mode{9} },
		"rcmp needs moduli":       func(c *campaign.Config) { c.Ops = slices.Clone(arith.ResidueOps()) },
		"6 and 9":                 func(c *campaign.Config) { c.Bases = []arith.Basis{{6, 9}} },
		"invalid emin 3":          func(c *campaign.Config) { c.Range.Emin = 3 },
		"-1 ulps":                 func(c *campaign.Config) { c.MaxUlps = map[arith.Op]float64{arith.Add: -1} },
		"numbered from 1":         func(c *campaign.Config) { c.Shard = campaign.Shard{Index: 0, Count: 2} },
	} {
		cfg := config(arith.Add, 53, 1)
		change(&cfg)
		_, err := campaign.Verify(t.Context(), exact.New(), cfg)
		assert.ErrorContains(t, err, want)
	}
}

func TestFuzzJudgesTheBatchThatIsAtWorkWhenTimeIsUp(t *testing.T) {
	const duration = 200 * time.Millisecond
	end := time.Now().Add(2 * duration)
	late := arith.Func("late", func(arith.Request) arith.Answer {
		time.Sleep(time.Until(end))
		return arith.Errorf("out of order")
	})
	report, err := campaign.Fuzz(t.Context(), late, config(arith.Add, 53, 0), duration)
	require.NoError(t, err)
	assert.NotEmpty(t, report.Finding())
}
