package accuracy_test

import (
	"context"
	"math"
	"math/rand/v2"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/accuracy"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// offBy returns a square root of doubles that is too large by so many ulps of 1.
func offBy(ulps func(x float64) float64) arith.Implementation {
	return arith.Func("planted", func(r arith.Request) arith.Answer {
		x := r.Args[0].Float64()
		if root := math.Sqrt(x); ulps(x) == 0 {
			return arith.Answer{Value: arith.FromFloat64(root)}
		}
		return arith.Answer{Value: arith.FromFloat64(math.Sqrt(x) + ulps(x)*0x1p-52)}
	})
}

// limited ends a search after so many requests, so that no test depends on the clock.
type limited struct {
	arith.Implementation
	left atomic.Int64
	stop func()
}

func (l *limited) Prepare(requests []arith.Request) (arith.Batch, error) {
	if l.left.Add(-int64(len(requests))) < 0 {
		l.stop()
	}
	return l.Implementation.Prepare(requests)
}

func config(domains ...campaign.Domain) accuracy.Config {
	settings := campaign.Settings{Seed: 1, Ops: []arith.Op{arith.Sqrt}, Range: exact.Binary64(), Domains: domains}
	return accuracy.Config{Config: campaign.Config{Settings: settings, Jobs: 1}, Duration: time.Hour}
}

func search(t *testing.T, impl arith.Implementation, cfg accuracy.Config, requests int64) accuracy.Row {
	t.Helper()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	l := &limited{Implementation: impl, stop: stop}
	l.left.Store(requests)
	report, err := accuracy.Search(ctx, l, cfg)
	require.NoError(t, err)
	require.Len(t, report.Rows, 1)
	return report.Rows[0]
}

// A peak of 1000 ulps at 2.7, whose error is past 999 on 2^-23 of the positive doubles.
func peak(x float64) float64 {
	if !(math.Abs(x-2.7) < 0.25) {
		return 0
	}
	return 1000 - 4000*math.Abs(x-2.7)
}

func TestTheSearchClimbsAPeakThatUniformSamplesMiss(t *testing.T) {
	row := search(t, offBy(peak), config(), 20000)
	assert.InDelta(t, 1000, float64(row.Ulps), 1.1, row.Request)
}

func TestTheSearchKeepsToTheDomain(t *testing.T) {
	domain, err := campaign.ParseDomain("1:2.6")
	require.NoError(t, err)
	row := search(t, offBy(peak), config(domain), 20000)
	assert.InDelta(t, 600, float64(row.Ulps), 1.1, row.Request)
}

// boastful estimates errors that its answers do not have.
type boastful struct {
	arith.Implementation
	stop  func()
	calls int
}

func (b *boastful) Sample(_ arith.Request, boxes []accuracy.Box, _ int, _ uint64) ([]accuracy.Sample, error) {
	if b.calls++; b.calls > 100 {
		b.stop()
	}
	x := math.Float64frombits(boxes[0][0].Low)
	return []accuracy.Sample{{Args: []arith.Value{arith.FromFloat64(x)}, Ulps: 5 + rand.Float64()}}, nil
}

func TestAnEstimateIsNeverReported(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	impl := &boastful{Implementation: offBy(func(float64) float64 { return 0 }), stop: stop}
	report, err := accuracy.Search(ctx, impl, config())
	require.NoError(t, err)
	assert.Greater(t, impl.calls, 100)
	assert.InDelta(t, 0.49, float64(report.Rows[0].Ulps), 0.01+1e-9)
}

func TestAnOutsideImplementationIsSentOnlyCoreOperations(t *testing.T) {
	cfg := config()
	cfg.Ops, cfg.Basic = nil, true
	report, err := accuracy.Search(t.Context(), arith.Func("none", func(arith.Request) arith.Answer { return arith.Answer{Kind: arith.Unsupported} }), cfg)
	require.NoError(t, err)
	assert.Empty(t, report.Measured())
	assert.Equal(t, []arith.Op{arith.Add, arith.Sub, arith.Mul, arith.Div, arith.Sqrt, arith.FMA, arith.Exp, arith.Log, arith.Pow}, report.Settings.Ops)
}

func TestEveryOperationCanBeSearchedInEveryRange(t *testing.T) {
	for prec, g := range map[uint]exact.Range{2: {Emin: 0, Emax: 1}, 4: {Emin: -6, Emax: 7, Subnormals: true}, 239: exact.DefaultRange()} {
		for _, op := range []arith.Op{arith.Set, arith.Dot, arith.FMA, arith.Acosh, arith.Atan2} {
			cfg := config()
			cfg.Ops, cfg.Precs, cfg.Range = []arith.Op{op}, []uint{prec}, g
			row := search(t, arith.Func("exact", g.Answer), cfg, int64(100+40000/prec))
			assert.NotEmpty(t, row.Request)
			assert.LessOrEqual(t, float64(row.Ulps), 1.0, row.Request)
		}
	}
}

func TestAReportOfVersion1Opens(t *testing.T) {
	report, err := accuracy.Load("testdata/v1.json")
	require.NoError(t, err)
	require.Len(t, report.Rows, 2)
	assert.Equal(t, arith.Cosh, report.Rows[1].Op)
	assert.Greater(t, float64(report.Rows[1].Ulps), 1.0)
	assert.Contains(t, report.Rows[1].Request, "cosh 53 N ")
}

func TestAReportOfVersion2Opens(t *testing.T) {
	report, err := accuracy.Load("testdata/v2.json")
	require.NoError(t, err)
	require.Len(t, report.Rows, 4)
	assert.NotEmpty(t, report.Rows[0].Known)
	assert.Equal(t, accuracy.Modulus, report.Rows[3].Part)
}
