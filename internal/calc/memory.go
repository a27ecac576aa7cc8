package calc

import (
	"context"
	"fmt"
	"math"
	"runtime/debug"
	"runtime/metrics"
	"strings"
	"sync"
	"time"

	"github.com/rnsbench/rnsbench/internal/memory"
)

// The memory limit is kept twice over. An estimate from the shapes refuses work
// before anything is allocated. What no shape foretells, such as the precision
// that an ill-conditioned matrix needs, is caught by measuring the heap.

const mebibyte = 1 << 20

// SetMemoryLimit sets the limit to the given bytes or, if that is less, to what the machine, the
// cgroup and ulimit leave to this process.
func (c *Config) SetMemoryLimit(bytes int64) {
	available := memory.Available() / mebibyte * mebibyte
	c.MaxBytes, c.machineLimit = min(bytes, available), available < bytes
}

// entryBytes estimates the peak memory for each entry of an operand or a result.
func (c Config) entryBytes() int64 {
	prec, copies, index := int64(c.Prec), c.copies, int64(0)
	if c.asWritten != nil {
		prec, index = prec+32, 8
	}
	if c.Compare {
		copies += 2
	}
	// A number has a header of 32 bytes, and a word for each 49 of its 2p+68 bits, in groups of four.
	number := 32 + 32*((2*prec+68)/(4*49)+1)
	return int64(copies*float64(number)) + index
}

// estimateBytes returns the least limit that admits the problem.
func (p *Problem) estimateBytes() float64 {
	var kept, peak float64
	for _, o := range p.operands {
		kept, peak = kept+o.Kept, max(peak, kept+o.Peak)
	}
	return max(peak, kept+float64(p.rows)*float64(p.cols)*float64(p.entryBytes()))
}

// tooLarge returns the refusal of a problem, of which only a part may have been seen.
func (p *Problem) tooLarge(partial bool) error {
	var shapes []string
	for _, o := range p.operands {
		shapes = append(shapes, o.String())
	}
	need := math.Ceil(p.bytes / mebibyte)
	if p.machineLimit {
		return fmt.Errorf("%s: the work needs at least %.0f MiB, and only %s are available", strings.Join(shapes, " and "), need, p.limit())
	}
	if partial {
		return fmt.Errorf("the files pass the memory limit of %s: what was read of them already needs %.0f MiB; raise --max-memory beyond that",
			p.limit(), need)
	}
	return fmt.Errorf("%s: the work needs %.0f MiB, which passes the memory limit of %s; raise it with --max-memory %.0[2]fMiB",
		strings.Join(shapes, " and "), need, p.limit())
}

func (c Config) limit() string { return fmt.Sprintf("%.7g MiB", float64(c.MaxBytes)/mebibyte) }

// A MemoryError reports work that was stopped at the memory limit.
type MemoryError struct{ config Config }

func (e MemoryError) Error() string {
	if e.config.machineLimit {
		return fmt.Sprintf("the work needs more than the %s of memory that are available", e.config.limit())
	}
	return fmt.Sprintf("the work reached the memory limit of %s; it needs more than its shapes foretell, as an ill-conditioned matrix does: "+
		"try --max-memory %.0fMiB", e.config.limit(), math.Ceil(2*float64(max(e.config.MaxBytes, minMeasuredLimit))/mebibyte))
}

// minMeasuredLimit is the least growth at which work is stopped: the runtime
// takes memory in steps of megabytes, however small the work.
const minMeasuredLimit = 16 * mebibyte

// collector is held by the one calculation that has set the garbage collector's limit.
var collector sync.Mutex

// LimitMemory returns a context that ends, with a [MemoryError] as its cause, once
// the process has grown by more than the limit. Until stop is called, the garbage
// collector aims well below the limit, so that only memory in use can reach it.
func (c Config) LimitMemory(ctx context.Context) (limited context.Context, stop func()) {
	ctx, cancel := context.WithCancelCause(ctx)
	start, limit := heldBytes(), max(c.MaxBytes, minMeasuredLimit)
	var watcher sync.WaitGroup
	watcher.Go(func() {
		ticker := time.NewTicker(5 * time.Millisecond)
		defer ticker.Stop()
		for ctx.Err() == nil {
			select {
			case <-ctx.Done():
			case <-ticker.C:
				if heldBytes()-start <= limit {
					continue
				}
				if debug.FreeOSMemory(); heldBytes()-start > limit {
					cancel(MemoryError{c})
				}
			}
		}
	})
	restore := func() {}
	if collector.TryLock() {
		old := debug.SetMemoryLimit(-1)
		debug.SetMemoryLimit(min(old, start+limit/4*3))
		restore = func() {
			debug.SetMemoryLimit(old)
			collector.Unlock()
		}
	}
	return ctx, sync.OnceFunc(func() {
		cancel(nil)
		watcher.Wait()
		restore()
	})
}

// heldBytes returns the memory that the Go runtime has taken from the system and not given back.
func heldBytes() int64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() - samples[1].Value.Uint64())
}
