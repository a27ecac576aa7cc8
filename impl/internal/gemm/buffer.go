package gemm

import (
	"runtime"
	"slices"
	"sync"
	"unsafe"
	"weak"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// A buffer is scratch memory that is worth reusing: mapping it afresh can take a
// fifth of a product's time. Its contents start as anything.
type buffer struct {
	words []uint64
	self  weak.Pointer[buffer]
}

// idle holds the released buffers, for any goroutine to find. Each survives one garbage collection. After
// that only a weak pointer remains, and the next collection frees it.
var idle struct {
	sync.Mutex
	buffers []weak.Pointer[buffer]
	kept    []*buffer // those released since the last collection
}

// takeIdle removes and returns the smallest idle buffer that has from least to most words, or nil
// if there is none. Of equal ones it takes the one released last.
func takeIdle(least, most int) (best *buffer) {
	idle.Lock()
	defer idle.Unlock()
	for _, pointer := range idle.buffers {
		if b := pointer.Value(); b != nil && least <= len(b.words) && len(b.words) <= most {
			best, most = b, len(b.words)
		}
	}
	if best != nil {
		idle.buffers = slices.DeleteFunc(idle.buffers, func(p weak.Pointer[buffer]) bool { return p == best.self })
		idle.kept = slices.DeleteFunc(idle.kept, func(kept *buffer) bool { return kept == best })
	}
	return best
}

// stopKeeping leaves the idle buffers to the collector, and forgets those that it has freed.
func stopKeeping() {
	idle.Lock()
	defer idle.Unlock()
	idle.kept = nil
	idle.buffers = slices.DeleteFunc(idle.buffers, func(p weak.Pointer[buffer]) bool { return p.Value() == nil })
}

// maxExcess is how many times too large a buffer may be. Without a limit, small products
// would keep a large one's buffers alive.
const maxExcess = 8

// newBuffer returns a buffer of at least so many words. One that replaces an outgrown buffer
// has room to spare, since the products of a factorisation grow step by step.
func newBuffer(words int) *buffer {
	if b := takeIdle(words, maxExcess*words); b != nil {
		return b
	}
	if outgrown := takeIdle(words/2, words); outgrown != nil {
		words += words / 2
	}
	b := &buffer{words: kernel.Aligned[uint64](words)}
	b.self = weak.Make(b)
	kernel.PreferHugePages(b.words)
	return b
}

// release makes b idle.
func (b *buffer) release() {
	idle.Lock()
	defer idle.Unlock()
	if idle.kept == nil {
		// The marker is garbage at once, so its cleanup follows the next collection.
		runtime.AddCleanup(new(*buffer), func(struct{}) { stopKeeping() }, struct{}{})
	}
	idle.buffers, idle.kept = append(idle.buffers, b.self), append(idle.kept, b)
}

func (b *buffer) residues() []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(&b.words[0])), len(b.words))
}
