package floats

import (
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

// A memoryGauge runs the pass, and returns the most bytes that it needs beyond those in use before.
type memoryGauge func(pass func()) float64

// peakMemory returns the memory of the task's first pass, over that of the matrices loaded for it.
func (t *task) peakMemory(ctx *rnsfp.Context, gauge memoryGauge) ([]result.Figure, error) {
	before := settledHeap()
	loop := t.ours(ctx, t.job)
	matrices := max(1, settledHeap()-before)
	peak := matrices + gauge(loop.pass)
	return []result.Figure{{Name: "peak memory", Unit: "× matrices", Value: result.Number(peak / matrices)}}, t.timed(loop).Check()
}

// liveMemory collects garbage without pause beside the pass, and takes the most that
// a collection finds live. That includes all that is allocated while it marks.
func liveMemory(pass func()) float64 {
	before, peak := liveHeap(), 0.0
	var done atomic.Bool
	var collector sync.WaitGroup
	collector.Go(func() {
		for !done.Load() {
			peak = max(peak, liveHeap())
		}
	})
	pass()
	done.Store(true)
	collector.Wait()
	return max(peak, liveHeap(), before) - before
}

// liveHeap collects garbage, and returns the bytes that are left.
func liveHeap() float64 {
	runtime.GC()
	return timing.LiveBytes()
}

// settledHeap is liveHeap after a further collection, which empties every sync.Pool.
func settledHeap() float64 {
	runtime.GC()
	return liveHeap()
}
