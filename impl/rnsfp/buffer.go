package rnsfp

import (
	"sync"
	"unsafe"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// A buffer is scratch memory that is worth reusing: mapping it afresh would take a
// tenth of a product's time. Its contents start as anything.
type buffer struct{ words []uint64 }

// buffers is indexed by the length in bits of their size.
var buffers [64]sync.Pool

func newBuffer(words int) *buffer {
	if b, _ := buffers[bitLen(words)].Get().(*buffer); b != nil && len(b.words) >= words {
		return b
	}
	b := &buffer{kernel.Aligned[uint64](words)}
	preferHugePages(b.words)
	return b
}

func (b *buffer) release() { buffers[bitLen(len(b.words))].Put(b) }

func (b *buffer) residues() []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(&b.words[0])), len(b.words))
}
