package linalg_test

import (
	"context"
	"fmt"
	"runtime/metrics"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// heldBytes returns what the process has taken from the system and not given back.
func heldBytes() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}

// A gauge is a context that never ends, and measures the memory when the work polls it.
type gauge struct {
	context.Context //nolint:containedctx // It is one.
	polls, peak     atomic.Int64
}

func (g *gauge) Err() error {
	if g.polls.Add(1)%100 == 0 {
		g.peak.Store(max(g.peak.Load(), heldBytes()))
	}
	return nil
}

// requireBounded checks how much memory some work takes at its peak, and that it can be returned.
func requireBounded(t *testing.T, peakBytes int64, work func(ctx context.Context)) {
	t.Helper()
	coretest.SkipIfShort(t)
	memory.Release()
	before, g := heldBytes(), &gauge{Context: t.Context()}
	work(g)
	require.Positive(t, g.peak.Load())
	require.Less(t, g.peak.Load()-before, peakBytes)
	memory.Release()
	require.Less(t, heldBytes()-before, int64(64<<20))
}

func TestADeepProblemAtLowPrecisionTakesBoundedMemory(t *testing.T) {
	requireBounded(t, 800e6, func(ctx context.Context) {
		const n = 30
		c, err := rnsfp.NewContext(53)
		require.NoError(t, err)
		a := c.NewMatrix(n, n)
		for k := range n * n {
			x, err := c.NewFloat().SetString(fmt.Sprintf("%de-%d", 1+k*k%1009%9, 80*(k/n+k%n)))
			require.NoError(t, err)
			a.Set(k/n, k%n, x)
		}
		require.NoError(t, c.Run(ctx, func(c *rnsfp.Context) error {
			_, err := linalg.SingularValues(a.WithContext(c))
			return err
		}))
	})
}

func TestManyPrecisionsTakeBoundedMemory(t *testing.T) {
	requireBounded(t, 400e6, func(ctx context.Context) {
		for prec := uint(100); prec <= 16300; prec += 200 {
			c, err := rnsfp.NewContext(prec)
			require.NoError(t, err)
			require.NoError(t, c.Run(ctx, func(c *rnsfp.Context) error {
				return c.NewMatrix(2, 2).Inverse(c.NewMatrix(2, 2).SetFloat64s([]float64{1, 2, 3, 7.1}))
			}))
		}
	})
}
