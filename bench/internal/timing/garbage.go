package timing

import (
	"math"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// A loop that allocates pays for collecting its garbage, and for the cold memory that it
// allocates from. Two things would hide that here. A short sample seldom meets a
// collection, so the median of the samples would leave collections out. And Go collects
// whenever the heap has doubled, which takes longer in this process, whose heap also holds
// the oracle's and the peers' numbers. So the samples of a subject that allocates are long
// enough for several collections, which come as often as in a program of its own.
const (
	// collectionsPerSample is how many collections a lengthened sample aims for.
	collectionsPerSample = 3
	// leastHeadroom is the bytes that a small program allocates between two collections:
	// Go's least heap of 4 MiB, less what is live.
	leastHeadroom = 3 << 20
	// negligibleGarbage is a rate of allocation, in bytes a second. Garbage costs under a
	// nanosecond a byte, so below this rate it takes under 2% of the time.
	negligibleGarbage = 20e6
)

// garbage describes what a loop allocates on Go's heap, in bytes.
type garbage struct {
	operands float64 // when it is loaded
	perPass  float64
}

// headroom estimates what the loop would allocate between two collections in a program
// of its own. That is the memory which is live there: at most its operands and all that
// one pass allocates, and at most all that is live here.
func (g garbage) headroom() float64 {
	return max(leastHeadroom, min(g.operands+g.perPass, LiveBytes()))
}

// matters reports whether collecting takes a measurable share of passes that last so long.
func (g garbage) matters(pass time.Duration) bool {
	return g.perPass > negligibleGarbage*pass.Seconds()
}

// passes returns how many passes meet enough collections, or fill the longest sample.
func (g garbage) passes(pass, longest time.Duration) int {
	return int(math.Ceil(min(collectionsPerSample*g.headroom()/g.perPass, float64(longest)/float64(max(pass, 1)))))
}

// pace has the collector run after every headroom bytes, until restore is called.
func (g garbage) pace() (restore func()) {
	percent := debug.SetGCPercent(100)
	if percent > 0 {
		debug.SetGCPercent(int(math.Ceil(float64(percent) * min(1, g.headroom()/LiveBytes()))))
	} else {
		debug.SetGCPercent(percent) // the user has turned the collector off
	}
	return func() { debug.SetGCPercent(percent) }
}

// AllocatedBy returns the bytes that the process allocates while work runs.
func AllocatedBy(work func()) float64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc)
}

// LiveBytes returns the size of the heap that the last collection found live.
func LiveBytes() float64 {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	return float64(live[0].Value.Uint64())
}
