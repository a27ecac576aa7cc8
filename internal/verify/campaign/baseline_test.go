package campaign_test

import (
	"bytes"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// offBy misses each regular result of op by 2^bits ulps, where bad says so.
func offBy(op arith.Op, bits int64, bad func(arith.Request) bool) arith.Implementation {
	return mutant(op, func(r arith.Request, right arith.Answer) arith.Answer {
		if !right.Value.IsRegular() || right.Value.Top() < -1000 || right.Value.Top() > 1000 || !bad(r) {
			return right
		}
		miss := arith.FromFloat64(1).Scale(right.Value.Top() - int64(r.Prec) + 1 + bits)
		return number(exact.Answer(arith.Request{Op: arith.Add, Prec: r.Prec, Args: []arith.Value{right.Value, miss}}).Value)
	})
}

func everywhere(arith.Request) bool { return true }

func boundedLog() campaign.Config {
	cfg := config(arith.Log, 53, 100)
	cfg.Modes, cfg.MaxUlps = []arith.Mode{arith.NearestEven}, map[arith.Op]float64{arith.Log: 1}
	return cfg
}

// Each file is the baseline of a log that is 4 ulps off, from the release that wrote that version.
func TestABaselineOfAnyVersionHidesNoCatastrophe(t *testing.T) {
	returns42 := mutant(arith.Log, func(_ arith.Request, right arith.Answer) arith.Answer {
		if right.Value.IsRegular() {
			return number(arith.FromFloat64(42))
		}
		return right
	})
	for _, path := range []string{"testdata/v1-log.json", "testdata/v2-log.json", "testdata/v3-log.json"} {
		cfg := boundedLog()
		var err error
		cfg.Baseline, err = campaign.LoadReport(path)
		require.NoError(t, err)
		for cfg.Seed = 1; cfg.Seed <= 2; cfg.Seed++ {
			report := verify(t, offBy(arith.Log, 2, everywhere), cfg)
			assert.NotZero(t, report.Totals().Known, path)
			assert.Empty(t, report.Finding(), path)

			report = verify(t, returns42, cfg)
			require.NotEmpty(t, report.Finding(), path)
			assert.Contains(t, report.Groups[0].Examples[0].Note, "grown", path)
		}
	}
}

func TestAKnownFailureThatHasGrownIsNew(t *testing.T) {
	answering := func(op arith.Op, a arith.Answer) arith.Implementation {
		return mutant(op, func(arith.Request, arith.Answer) arith.Answer { return a })
	}
	value := func(x float64) arith.Implementation { return answering(arith.Sub, number(arith.FromFloat64(x))) }
	order := func(o arith.Order) arith.Implementation {
		return answering(arith.Cmp, arith.Answer{Kind: arith.Comparison, Order: o})
	}
	integer := func(n uint64) arith.Implementation {
		return answering(arith.RShift, arith.Answer{Kind: arith.Integer, Residues: []uint64{n % 7, n % 9}})
	}
	panics := mutant(arith.Sub, func(arith.Request, arith.Answer) arith.Answer { panic(new(big.ErrNaN)) })
	for name, c := range map[string]struct {
		line        string
		less, worse arith.Implementation
	}{
		"by one ulp":         {"sub 53 N 3 2", value(1 + 0x4p-52), value(1 + 0x5p-52)},
		"past a float64":     {"sub 4096 N 3 2", offBy(arith.Sub, 2000, everywhere), offBy(arith.Sub, 3000, everywhere)},
		"from a true zero":   {"sub 53 N 1 1", value(1e-300), value(42)},
		"from an overflow":   {"sub 53 Z 0x1p1073741822 -0x1p1073741822", answering(arith.Sub, number(arith.Inf(false))), answering(arith.Sub, number(arith.NaN()))},
		"into another fault": {"sub 53 N 3 2", value(1 + 0x1p-52), value(2)},
		"to the other order": {"cmp 53 N 1 2", order(arith.Equal), order(arith.Greater)},
		"in an integer":      {"basis 7 9\nrshift 4,4 1", integer(3), integer(40)},
		"into a crash":       {"sub 53 N 3 2", answering(arith.Sub, arith.Errorf("no")), panics},
	} {
		cfg := campaign.Config{Settings: defaults}
		less, worse := throughJSON(t, replay(t, c.less, cfg, c.line)), throughJSON(t, replay(t, c.worse, cfg, c.line))
		require.Equal(t, 1, less.Totals().Failed, name)
		cfg.Baseline = less
		assert.Empty(t, replay(t, c.less, cfg, c.line).Finding(), name)
		assert.NotEmpty(t, replay(t, c.worse, cfg, c.line).Finding(), name)
		cfg.Baseline = worse
		assert.Empty(t, replay(t, c.less, cfg, c.line).Finding(), "%s: a failure that has shrunk", name)
	}
}

func TestARareFailureThatHasBecomeCommonIsARegression(t *testing.T) {
	rare := offBy(arith.Mul, 2, func(r arith.Request) bool { return r.Args[0].IsRegular() && r.Args[0].Top()%16 == 3 })
	cfg := config(arith.Mul, 53, 3000)
	cfg.Modes = []arith.Mode{arith.NearestEven}
	cfg.Baseline = throughJSON(t, verify(t, rare, cfg))
	for cfg.Seed = 2; cfg.Seed < 8; cfg.Seed++ {
		assert.Empty(t, verify(t, rare, cfg).Finding())
	}
	assert.Regexp(t, `^mul at 53 bits fails in \d+ of \d+ \S+ cases, and in the baseline in \d+ of`,
		verify(t, offBy(arith.Mul, 2, everywhere), cfg).Finding())
}

// A version 1 baseline has no severities, but its counts still show growth.
func TestVersion1CountsShowGrowth(t *testing.T) {
	cfg := boundedLog()
	var err error
	cfg.Baseline, err = campaign.LoadReport("testdata/v1-log.json")
	require.NoError(t, err)
	cfg.Baseline.Groups[0].Errors.Max = 1e300 // one wild case, which would excuse any other
	for cfg.Seed = 1; cfg.Seed <= 2; cfg.Seed++ {
		assert.Contains(t, verify(t, offBy(arith.Log, 40, everywhere), cfg).Finding(), "errs by over 256 ulp")
	}
}

func TestShardsOfVersion1MergeIntoVersion1(t *testing.T) {
	old, err := campaign.LoadReport("testdata/v1-log.json")
	require.NoError(t, err)
	old.ShardCount = 2
	cfg := boundedLog()
	cfg.Shard = campaign.Shard{Index: 2, Count: 2}
	merged, err := campaign.Merge([]string{"new", "old"}, []*campaign.Report{verify(t, offBy(arith.Log, 2, everywhere), cfg), old})
	require.NoError(t, err)
	assert.Equal(t, 1, throughJSON(t, merged).Version)
}

func TestAnErrorBelowTheOraclesResolutionPrintsAsABound(t *testing.T) {
	one := mutant(arith.Exp, func(arith.Request, arith.Answer) arith.Answer { return number(arith.FromFloat64(1)) })
	cfg := campaign.Config{Settings: defaults}
	cfg.MaxUlps = map[arith.Op]float64{arith.Exp: 1}
	for line, want := range map[string]string{"exp 53 N 0x1p-154": " 1.972e-31 ", "exp 53 N 0x1p-5000": " < 1e-303 "} {
		var text bytes.Buffer
		require.NoError(t, replay(t, one, cfg, line).WriteText(&text))
		assert.Contains(t, text.String(), want)
	}
}

func TestARareBugExcusesItsLikeButNothingGrossOrCommon(t *testing.T) {
	rarely := func(mode arith.Mode) func(arith.Request) bool {
		return func(r arith.Request) bool {
			return r.Mode == mode && r.Args[0].Width() > 40 && r.Args[0].Mant().Uint64()>>8%64 == 5
		}
	}
	cfg := config(arith.Mul, 53, 2000)
	cfg.Modes = []arith.Mode{arith.NearestEven, arith.Up}
	cfg.Baseline = throughJSON(t, verify(t, offBy(arith.Mul, 2, rarely(arith.NearestEven)), cfg))
	cfg.Seed = 2
	report := verify(t, offBy(arith.Mul, 15, rarely(arith.Up)), cfg)
	assert.NotZero(t, report.Totals().Known)
	assert.Empty(t, report.Finding(), "another mode, and a longer tail")

	assert.NotEmpty(t, verify(t, offBy(arith.Mul, 40, rarely(arith.Up)), cfg).Finding(), "a gross error")
	assert.Contains(t, verify(t, offBy(arith.Mul, 2, func(r arith.Request) bool { return r.Mode == arith.Up }), cfg).Finding(), `"value U"`)

	cfg.Baseline = throughJSON(t, verify(t, exact.New(), cfg))
	cfg.Seed = 3
	assert.NotEmpty(t, verify(t, offBy(arith.Mul, 0, rarely(arith.Up)), cfg).Finding(), "a sound baseline excuses nothing")
}
