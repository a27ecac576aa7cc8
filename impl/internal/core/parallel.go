package core

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"github.com/rnsbench/rnsbench/impl/internal/exactsum"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// grain is the least work, in the cycles of the cost estimates, that is worth a
// goroutine.
const grain = 300_000

// WorkersFor returns how many goroutines should share work of the given cost.
func (c *Context) WorkersFor(cycles float64) int {
	if cycles < 2*grain {
		return 1
	}
	return int(min(float64(c.Workers()), cycles/grain))
}

// Share runs tasks on up to workers goroutines, of which the caller is one. Both are numbered from 0, and the
// tasks start in order. If a task panics, no more are started, and Share panics once the others have ended.
// Nobody could recover a panic on another goroutine.
func Share(workers, tasks int, do func(worker, task int)) {
	if min(workers, tasks) <= 1 {
		for task := range tasks {
			do(0, task)
		}
		return
	}
	var next atomic.Int64
	var failure atomic.Pointer[error]
	work := func(worker int) {
		defer func() {
			if cause := recover(); cause != nil {
				next.Store(int64(tasks))
				err, ok := cause.(error)
				if !ok {
					err = fmt.Errorf("%v", cause)
				}
				if !isStop(cause) {
					err = fmt.Errorf("%w\n\n%s", err, debug.Stack())
				}
				failure.CompareAndSwap(nil, &err)
			}
		}()
		for task := int(next.Add(1)) - 1; task < tasks; task = int(next.Add(1)) - 1 {
			do(worker, task)
		}
	}
	var group sync.WaitGroup
	for worker := 1; worker < min(workers, tasks); worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	if group.Wait(); failure.Load() != nil {
		panic(*failure.Load())
	}
}

// pollCycles is about the most work between two polls: a few milliseconds.
const pollCycles = 10_000_000

// IsSmall polls, and reports whether work of the given cost is too little to share or to poll again.
// Whatever a function for [Context.ShareRange] refers to must live on the heap. So a caller that is often
// given little work does that directly, and makes the function, from copies, only for more.
func (c *Context) IsSmall(cycles float64) bool {
	c.Poll()
	return cycles < 2*grain
}

// ShareRange splits n items of the given cost each into ranges, and runs them
// in parallel if that pays. It polls before each range.
func (c *Context) ShareRange(n int, cycles float64, do func(w *Workspace, from, to int)) {
	workers, length := c.WorkersFor(float64(n)*cycles), n
	if workers > 1 {
		length = CeilDiv(n, 4*workers) // several ranges each even out the load
	}
	if c.watch != nil && float64(length)*cycles > pollCycles {
		length = max(int(pollCycles/cycles), 1)
	}
	if length == n {
		c.Poll()
		w := c.Acquire()
		do(w, 0, n)
		w.Release()
		return
	}
	Share(workers, CeilDiv(n, length), func(_, task int) {
		c.Poll()
		w := c.Acquire()
		do(w, task*length, min((task+1)*length, n))
		w.Release()
	})
}

// CeilDiv returns n/d rounded up, for n ≥ 0 and d > 0.
func CeilDiv(n, d int) int { return (n + d - 1) / d }

// These estimates, in processor cycles, choose between methods that give the same
// values. They lie between what AVX2 and AVX-512 take on a Zen 5, as
// BenchmarkProductRoutes shows. They ignore the kernel, so that every kernel chooses the same method
// and leaves the same intervals.

// TermCost is the cost of one product in a Dot.
func (c *Context) TermCost() float64 { return 8 + 0.6*float64(c.basis.Channels()) }

// RoundingCost is the cost of rounding one product.
func (c *Context) RoundingCost() float64 {
	channels := c.basis.Channels()
	return 60 + ConversionCost(channels, channels)
}

// ConversionCost is the cost of going between so many residues and so many limbs.
func ConversionCost(residues, limbs int) float64 {
	return 0.2*float64(residues*limbs) + 3*float64(residues+limbs)
}

// DotCost is the cost of a rounded dot product whose terms' exponents have the given
// spread. Only the bins within a result's length of the top are summed.
func (c *Context) DotCost(terms int, spread int64) float64 {
	n, rounding := float64(terms), 250+c.RoundingCost()
	if spread <= kernel.Radix {
		return n*c.TermCost() + rounding
	}
	reach := min(spread, c.Bits()+exactsum.LeadingGuard)
	summed := 1 + (n-1)*float64(reach)/float64(spread)
	bins := min(summed, float64(reach/kernel.Radix+1))
	return 20*n + summed*c.TermCost() + rounding + bins*(90+0.4*c.RoundingCost())
}
