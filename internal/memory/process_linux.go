package memory

import (
	"fmt"
	"os"
	"runtime"
	"runtime/metrics"
	"sync"
	"unsafe"

	"golang.org/x/sys/unix"
)

// mappingSlack is address space that is never granted. Half of it lets the heap grow by one more arena. The
// rest is for garbage that the collector has not yet reached, and for C's allocator.
const mappingSlack = 2 * arena

// stacksToCome returns the address space for the stacks of threads that Go is still likely to start. With cgo
// each has the usual 8 MiB, and a failure to start one also ends the process.
func stacksToCome() int64 {
	const stack, helpers = 8 << 20, 4
	threads := []metrics.Sample{{Name: "/sched/threads/total:threads"}}
	metrics.Read(threads)
	return stack * max(int64(runtime.GOMAXPROCS(0))+helpers-int64(threads[0].Value.Uint64()), 0)
}

// processMemory returns the bytes that are resident, and those that the heap may still map.
func processMemory() (resident, unmapped int64) {
	var mapped, data, unused int64
	statm, _ := os.ReadFile("/proc/self/statm") // without it the counts stay zero
	_, _ = fmt.Sscan(string(statm), &mapped, &resident, &unused, &unused, &unused, &data)
	page := int64(os.Getpagesize())
	unmapped = min(rlimit(unix.RLIMIT_AS)-mapped*page, rlimit(unix.RLIMIT_DATA)-data*page)
	return resident * page, unmapped - mappingSlack - stacksToCome()
}

func rlimit(resource int) int64 {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil {
		return unlimited
	}
	return int64(min(limit.Cur, unlimited))
}

// Where the address space is limited, a large array may have to take the place of a freed one. The
// runtime does not tell how its free space is divided, but the kernel does: after debug.FreeOSMemory,
// free pages are not resident. To tell them from a live array of zeros, every large array is written
// to once in each stride.

const stride = 1 << 20

// tracked is the range of addresses in which large arrays were made.
var tracked struct {
	sync.Mutex
	from, to uintptr
}

// track marks a new array of zeros as live.
func track(array unsafe.Pointer, bytes int) {
	if min(rlimit(unix.RLIMIT_AS), rlimit(unix.RLIMIT_DATA)) == unlimited {
		return
	}
	for offset := 0; offset < bytes; offset += stride {
		*(*byte)(unsafe.Add(array, offset)) = 0
	}
	tracked.Lock()
	defer tracked.Unlock()
	if tracked.to == 0 || uintptr(array) < tracked.from {
		tracked.from = uintptr(array)
	}
	tracked.to = max(tracked.to, uintptr(array)+uintptr(bytes))
}

// largestHole returns the size of the largest free range in the heap. The free
// pages must just have been released.
func largestHole() int64 {
	// The runtime's scavenger counts the pages that it is releasing as in use. Stopping the world waits for it.
	runtime.ReadMemStats(new(runtime.MemStats))
	tracked.Lock()
	defer tracked.Unlock()
	page := uintptr(os.Getpagesize())
	from := tracked.from &^ (page - 1)
	var longest, run int64
	var resident [4096]byte
	for ; from < tracked.to; from += uintptr(len(resident)) * page {
		pages := min((tracked.to-from+page-1)/page, uintptr(len(resident)))
		if _, _, errno := unix.Syscall(unix.SYS_MINCORE, from, pages*page, uintptr(unsafe.Pointer(&resident))); errno != 0 {
			break // the heap has a gap here
		}
		for _, state := range resident[:pages] {
			run = (run + int64(page)) * int64(^state&1)
			longest = max(longest, run)
		}
	}
	return max(longest-stride, 0) // it may begin with the end of a live array
}
