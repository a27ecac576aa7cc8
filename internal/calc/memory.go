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

// A workspace counts the numbers that a calculation holds at its peak. The counts were fitted to
// the resident memory on random matrices of orders 250 to 2000, at 53 to 1024 bits.
type workspace struct {
	operands float64 // for each entry of an operand
	result   float64 // for each entry of the result
	square   float64 // for each entry of a square matrix whose order is the first operand's lesser dimension
	vectors  float64 // for each entry of the first operand, if vectors are wanted
	pairs    float64 // for each pair of entries of the result
}

// The workspaces of a system with a unique solution, and of a wide or singular one.
var (
	solveWork = workspace{operands: 1, result: 3, square: 0.1}
	wideWork  = workspace{operands: 5, result: 8, square: 7}
)

// The workspaces of an eigenproblem that is not Hermitian, of a polynomial's roots and of an exponential.
var (
	generalWork     = workspace{operands: 2, square: 30, vectors: 5}
	rootsWork       = workspace{operands: 40, pairs: 4}
	exponentialWork = workspace{operands: 2, square: 42}
)

// numberBytes returns the memory of a number at the usual working precision: a header of 32
// bytes, and a word for each 49 of its 2p+68 bits, in groups of four.
func (c Config) numberBytes() int64 {
	prec := int64(c.Prec)
	if c.asWritten != nil {
		prec += 32
	}
	return 32 + 32*((2*prec+68)/(4*49)+1)
}

// entryBytes returns the memory for each entry of an operand: the number, and its copies for a reference.
func (c Config) entryBytes() int64 {
	if c.Compare {
		return 3 * c.numberBytes()
	}
	return c.numberBytes()
}

// estimateBytes returns the least limit that admits the problem, if it needs the given workspace.
func (p *Problem) estimateBytes(work workspace) float64 {
	var kept, peak, entries float64
	for _, o := range p.operands {
		kept, peak, entries = kept+o.Kept, max(peak, kept+o.Peak), entries+float64(o.Rows)*float64(o.Cols)
	}
	first, results := p.operands[0], float64(p.rows)*float64(p.cols)
	order := float64(min(first.Rows, first.Cols))
	if work == solveWork && first.Rows < first.Cols {
		work = wideWork
	}
	numbers := work.operands*entries + work.result*results + work.square*order*order + work.pairs*results*results
	if p.WithVectors {
		size := float64(first.Rows) * float64(first.Cols)
		numbers, results = numbers+work.vectors*size, results+size+float64(len(p.Vectors)-1)*order*order
	}
	// The result's text is held whole, and twice while it grows.
	resultBytes := float64(p.entryBytes()) + 2*(float64(p.Prec)*math.Log10(2)+8)
	bytes := numbers*float64(p.numberBytes()) + results*resultBytes
	if p.isComplex && work == wideWork {
		bytes *= 2 // it is solved as a real system of twice the size
	}
	if p.isComplex {
		bytes = 2*bytes + entries*float64(p.entryBytes())
	}
	return max(peak, kept+bytes)
}

// admit refuses a problem that has turned out to need a larger workspace than its calculation's.
func (p *Problem) admit(work workspace) error {
	if p.bytes = p.estimateBytes(work); p.bytes > float64(p.MaxBytes) {
		return p.tooLarge(false)
	}
	return nil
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

// garbagePercent is how far the heap may grow between collections. Go's default of 100 would
// double the peak. Numbers hold no pointers, so collecting more often costs little.
const garbagePercent = 20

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
		oldPercent := debug.SetGCPercent(garbagePercent)
		restore = func() {
			debug.SetGCPercent(oldPercent)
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
