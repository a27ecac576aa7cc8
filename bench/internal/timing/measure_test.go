package timing

import (
	"context"
	"errors"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/results/result"
	"github.com/rnsbench/rnsbench/internal/verify/boundary"
)

// A fake is a contender with a clock of its own, so no test depends on real time.
type fake struct {
	pass                 time.Duration
	runs, checks, closes int
	failAt               int // the check that fails, from 1
	onRun                func()
}

func (f *fake) as(name, kernel string) Contender {
	return Contender{Name: name, Kernel: kernel, Load: func() (Loop, error) {
		return Loop{
			Units: 10,
			Run: func(passes int) (time.Duration, error) {
				if f.runs++; f.onRun != nil {
					f.onRun()
				}
				return time.Duration(passes) * f.pass, nil
			},
			Check: func() error {
				if f.checks++; f.checks == f.failAt {
					return errors.New("2+2 is 5")
				}
				return nil
			},
			Close: func() { f.closes++ },
		}, nil
	}}
}

func measure(ctx context.Context, contenders ...Contender) ([]result.Row, error) {
	c := Case{Row: result.Row{Suite: "s", Op: "op"}, Contenders: func() ([]Contender, error) { return contenders, nil }}
	return Measure(ctx, c, Quick)
}

func TestSamplesAreTimePerUnitAndAllChecked(t *testing.T) {
	ours, theirs := &fake{pass: 100}, &fake{pass: 400}
	rows, err := measure(t.Context(), ours.as("a", ""), theirs.as("b", ""), Absent("c", "too odd"))
	require.NoError(t, err)
	require.Len(t, rows, 1)
	speedup, _ := rows[0].Speedup("b")
	assert.Equal(t, 4.0, speedup.Median)
	assert.Len(t, rows[0].Contenders[0].Samples, Quick.Rounds)
	assert.Equal(t, 10.0, rows[0].Contenders[0].Samples[0])
	assert.Equal(t, "too odd", rows[0].Contenders[2].Unavailable)
	assert.Equal(t, ours.runs, ours.checks)
	assert.Equal(t, 1, ours.closes)
}

func TestContendersAlternateAndTakeTurnsToGoFirst(t *testing.T) {
	var order strings.Builder
	a := &fake{pass: time.Millisecond, onRun: func() { order.WriteString("a") }}
	b := &fake{pass: time.Millisecond, onRun: func() { order.WriteString("b") }}
	_, err := measure(t.Context(), a.as("a", ""), b.as("b", ""))
	require.NoError(t, err)
	assert.Equal(t, "aabb"+strings.Repeat("abba", 4)+"ab", order.String())
}

func TestSlowContendersTakeFewerRounds(t *testing.T) {
	slow, slower := &fake{pass: 100 * time.Millisecond}, &fake{pass: time.Minute}
	rows, err := measure(t.Context(), slow.as("a", ""), slower.as("b", ""))
	require.NoError(t, err)
	assert.Len(t, rows[0].Contenders[0].Samples, 6)
	assert.Len(t, rows[0].Contenders[1].Samples, 3)
	assert.Equal(t, 3, slower.runs, "a very slow peer's first pass is a sample")
}

func TestPeersOfASlowSubjectTakeLongerSamples(t *testing.T) {
	subject := &fake{pass: time.Minute}
	rows, err := measure(t.Context(), subject.as("a", ""), (&fake{pass: time.Millisecond}).as("b", ""))
	require.NoError(t, err)
	assert.Equal(t, 1+3, subject.runs, "even the slowest subject warms up")
	assert.Equal(t, []float64{1e5, 1e5, 1e5}, rows[0].Contenders[1].Samples)
}

func TestAWrongResultInAnyBatchFailsTheRow(t *testing.T) {
	for failAt := 1; failAt <= 2+Quick.Rounds; failAt++ {
		f := &fake{pass: time.Millisecond, failAt: failAt}
		rows, err := measure(t.Context(), f.as("a", "avx2"))
		require.ErrorIs(t, err, ErrWrongResult)
		require.EqualError(t, err, "wrong result from a (avx2) in s: op: 2+2 is 5")
		assert.Empty(t, rows)
		assert.Equal(t, 1, f.closes)
	}
}

func TestAClockThatStandsStillIsNoFastTime(t *testing.T) {
	rows, err := measure(t.Context(), new(fake).as("a", ""))
	require.NoError(t, err)
	assert.Equal(t, result.Contender{Name: "a", Unavailable: "reports no time for its work"}, rows[0].Contenders[0])
}

// Here a pass takes real time, as a launch on a device does whose clock stands still.
func TestAClockThatStandsStillEndsTheSearchForABatch(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		start := time.Now()
		rows, err := measure(t.Context(), Contender{Name: "a", Load: func() (Loop, error) {
			return Loop{Units: 1, Check: func() error { return nil }, Run: func(passes int) (time.Duration, error) {
				time.Sleep(time.Duration(passes) * time.Millisecond)
				return 0, nil
			}}, nil
		}})
		require.NoError(t, err)
		assert.Equal(t, "reports no time for its work", rows[0].Contenders[0].Unavailable)
		assert.Less(t, time.Since(start), time.Second, "by the test's own clock")
	})
}

var sink []byte

// The ballast stands for the harness's own numbers, beside which 10 MiB of garbage would go uncollected.
func TestEverySampleOfASubjectCollectsItsGarbage(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(100))
	ballast := make([]byte, 64<<20)
	var collections []uint32
	litter := Contender{Name: "a", Load: func() (Loop, error) {
		return Loop{Units: 1, Check: func() error { return nil }, Run: func(passes int) (time.Duration, error) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			for range passes {
				sink = make([]byte, 256<<10)
			}
			runtime.ReadMemStats(&after)
			collections = append(collections, after.NumGC-before.NumGC)
			return time.Duration(passes) * time.Millisecond, nil
		}}, nil
	}}
	synctest.Test(t, func(t *testing.T) { // whose clock no other process disturbs
		rows, err := Measure(t.Context(), Case{Contenders: func() ([]Contender, error) { return []Contender{litter}, nil }}, Full)
		require.NoError(t, err)
		require.Len(t, rows[0].Contenders[0].Samples, longRounds)
	})
	assert.NotContains(t, collections[len(collections)-longRounds:], uint32(0))
	assert.Equal(t, 100, debug.SetGCPercent(100), "the collector's setting is restored")
	runtime.KeepAlive(ballast)
}

func TestEachKernelGetsARow(t *testing.T) {
	rows, err := measure(t.Context(), (&fake{pass: 200}).as("a", "avx2"), (&fake{pass: 100}).as("a", "avx512"), (&fake{pass: 400}).as("b", ""))
	require.NoError(t, err)
	speedups := map[string]float64{}
	for _, row := range rows {
		speedup, _ := row.Speedup("b")
		speedups[row.Kernel] = speedup.Median
	}
	assert.Equal(t, map[string]float64{"avx2": 2, "avx512": 4}, speedups)
}

func TestNamesakesKeepTheirOwnColumns(t *testing.T) {
	rows, err := measure(t.Context(), (&fake{pass: 100}).as("a", "avx2"), (&fake{pass: 100}).as("a", "avx512"),
		(&fake{pass: 200}).as("a", ""), (&fake{pass: 400}).as("a", ""))
	require.NoError(t, err)
	require.Len(t, rows, 2)
	for _, row := range rows {
		assert.Equal(t, []string{"a", "a'", "a''"}, result.ContenderNames([]result.Row{row}))
		speedup, _ := row.Speedup("a''")
		assert.Equal(t, 4.0, speedup.Median)
	}
}

func TestCancellingStopsAtTheNextBatch(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	f := &fake{pass: time.Second, onRun: cancel}
	_, err := measure(ctx, f.as("a", ""))
	require.ErrorIs(t, err, context.Canceled)
	assert.Equal(t, 1, f.runs)
}

func TestRequests(t *testing.T) {
	requests := []arith.Request{{Op: arith.RCmp, Basis: arith.Basis{7}, X: []uint64{1}, Y: []uint64{2}}}
	less := arith.Answer{Kind: arith.Comparison, Order: arith.Less}
	answering := func(a arith.Answer) ([]result.Row, error) {
		impl := arith.Func("f", func(arith.Request) arith.Answer { return a })
		return measure(t.Context(), Requests(impl, requests, Matching(boundary.Allowance{}, requests, []arith.Answer{less})))
	}
	rows, err := answering(less)
	require.NoError(t, err)
	assert.True(t, rows[0].Contenders[0].Timed())
	rows, err = answering(arith.Answer{Kind: arith.Unsupported})
	require.NoError(t, err)
	assert.Equal(t, "answers unsupported", rows[0].Contenders[0].Unavailable)
	for _, wrong := range []arith.Answer{{Kind: arith.Comparison}, {}, arith.Errorf("crashed")} {
		_, err = answering(wrong)
		require.ErrorIs(t, err, ErrWrongResult)
		require.ErrorContains(t, err, "rcmp 1 2")
	}
}
