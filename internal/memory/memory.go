// Package memory refuses an allocation that would end the process. Go cannot recover from a
// failure to map memory, and a process that outgrows its cgroup is killed, so whoever makes a large
// array asks here first.
//
// The limits are the machine's memory, the cgroup's limit, and those of ulimit -v and -d. Memory
// that other processes use is not counted.
package memory

import (
	"errors"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/rnsbench/rnsbench/internal/cache"
)

// ErrExhausted is what every [Error] wraps.
var ErrExhausted = errors.New("rnsfp: not enough memory")

// An Error is the value with which [Make] and [Reserve] panic.
type Error struct{ Need, Available int64 }

func (e *Error) Error() string {
	return fmt.Sprintf("%v: the work needs %.0f MB more, and %.0f MB are available",
		ErrExhausted, math.Ceil(float64(e.Need)/1e6), math.Floor(float64(e.Available)/1e6))
}

// Unwrap returns [ErrExhausted].
func (e *Error) Unwrap() error { return ErrExhausted }

const (
	unlimited = math.MaxInt64 / 4 // and safe to add to
	// maxCredit is the most that is handed out between two measurements, which take some 30 µs.
	maxCredit = 32 << 20
	// spare is left for allocations that nobody reserves, and for the caller to report the failure.
	spare = 32 << 20
	// arena is the unit in which Go maps its heap, so an array may take that much more address space than its size.
	arena = 64 << 20
	// minTracked is the size from which an array might not fit in the gaps of a heap.
	minTracked = 4 << 20
	// holeMargin is how much of a gap small objects may take, between its measurement and its use.
	holeMargin = 4 << 20
	// idleCache is what the caches keep after Release.
	idleCache = 32 << 20
)

var (
	reserved atomic.Int64 // bytes, since the process began
	granted  atomic.Int64 // what reserved may reach before the next measurement
	deciding sync.Mutex
)

// Make is make([]T, n) if that fits, and otherwise panics with an [*Error]. Before it refuses, it
// empties the caches and collects the garbage. It usually costs one atomic addition. There is
// nothing to give back: the memory in use is measured.
func Make[T any](n int) []T {
	size := max(int64(unsafe.Sizeof(*new(T))), 1)
	bytes := min(int64(n), unlimited/size) * size
	padded := n
	if bytes > maxCredit || reserved.Add(bytes) > granted.Load() {
		deciding.Lock() // until the array exists, so that two large ones do not get the same room
		defer deciding.Unlock()
		if u := decide(bytes); bytes > maxCredit && bytes <= u.roomForBlock(bytes) && u.unmapped < unlimited/2 {
			padded += int(2 * holeMargin / size) // so that the place it leaves is granted for this size again
		}
	}
	s := make([]T, padded)
	if bytes >= minTracked {
		track(unsafe.Pointer(unsafe.SliceData(s)), padded*int(size))
	}
	return s[:n:n]
}

// Reserve is [Make] for memory that the caller is about to allocate in small pieces, such as the
// words of many big.Ints.
func Reserve(bytes int64) {
	if bytes > maxCredit || reserved.Add(bytes) > granted.Load() {
		deciding.Lock()
		defer deciding.Unlock()
		decide(min(bytes, unlimited))
	}
}

// Reserved returns all the bytes that were granted so far. Its growth tells whether [Release] is worth calling.
func Reserved() int64 { return reserved.Load() }

// Available returns about how many more bytes the process can allocate. Garbage counts as in use.
func Available() int64 { return measure().room() }

// Release returns to the system all that is not in use, but for 32 MiB of the caches. It takes two
// garbage collections, so it suits a pause after large work.
func Release() { release(idleCache) }

func release(keep int) {
	cache.Trim(keep)
	runtime.GC() // pools empty over two collections
	debug.FreeOSMemory()
}

// decide measures the memory, and panics unless an array of so many bytes fits. It grants credit for the next ones.
func decide(bytes int64) usage {
	u := measure()
	if bytes > u.roomForBlock(bytes) {
		release(0)
		u = measure()
		if room := min(u.room(), max(u.roomForBlock(bytes), largestHole()-holeMargin)); bytes > room {
			granted.Store(0)
			panic(&Error{bytes, room})
		}
	}
	if bytes > maxCredit {
		reserved.Add(bytes)
	}
	granted.Store(reserved.Load() + min((u.room()-bytes)/4, u.roomForBlock(maxCredit)/4+minTracked, maxCredit))
	u.pressCollector()
	return u
}

// A usage is the state of the process's memory, in bytes.
type usage struct {
	physical int64 // what may still become resident
	unmapped int64 // address space that the heap may still take; negative if too little is left
	held     int64 // taken by Go from the system, and not given back
	free     int64 // the part of that which holds nothing
	released int64 // given back, but still mapped
	goal     int64 // the size of the heap at which the next collection ends
}

// physicalLimit is the lesser of the machine's memory and the cgroup's limit.
var physicalLimit = sync.OnceValue(func() int64 {
	limit := uint64(unlimited)
	for _, provider := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if n, err := provider(); err == nil && n > 0 {
			limit = min(limit, n)
		}
	}
	return int64(limit)
})

func measure() usage {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/gc/heap/goal:bytes"},
	}
	metrics.Read(samples)
	value := func(i int) int64 { return int64(min(samples[i].Value.Uint64(), unlimited)) }
	u := usage{held: value(0) - value(2), free: value(1), released: value(2), goal: value(3)}
	resident, unmapped := processMemory()
	// An array that nobody has written yet is held, but not resident. A C host's memory is the reverse.
	u.physical, u.unmapped = physicalLimit()-max(u.held, resident), unmapped
	return u
}

// room returns how many bytes can be allocated in all.
func (u usage) room() int64 {
	return max(min(u.physical-spare, u.unmapped+u.released)+u.free, 0)
}

// roomForBlock is the room for one array of the given size. Go never unmaps its heap, and the free space
// in it may lie in pieces. So that space counts only for an array that is small beside it.
func (u usage) roomForBlock(bytes int64) int64 {
	if bytes <= minTracked || bytes <= (u.free+u.released)/64 {
		return u.room()
	}
	return max(min(u.room(), u.unmapped-arena-spare/2), 0)
}

// collectorLimit is the soft limit that pressCollector set last, or else Go's default.
var collectorLimit int64 = math.MaxInt64

// pressCollector keeps garbage from exhausting the memory. Go lets the heap double between
// collections, so where that might not fit, this sets the runtime's soft limit. A limit that the
// program has set is left alone.
func (u usage) pressCollector() {
	ceiling, limit := u.held-u.free+u.room(), int64(math.MaxInt64)
	if ceiling < 4*max(u.goal, u.held, 1<<30) {
		limit = ceiling
	}
	if limit != collectorLimit && debug.SetMemoryLimit(-1) == collectorLimit {
		debug.SetMemoryLimit(limit)
		collectorLimit = limit
	}
}
