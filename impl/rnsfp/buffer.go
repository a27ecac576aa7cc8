package rnsfp

import (
	"sync"
	"unsafe"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// A buffer is scratch memory that is worth reusing: mapping it afresh can take a
// fifth of a product's time. Its contents start as anything.
type buffer struct{ words []uint64 }

// buffers is indexed by the length in bits of their size.
var buffers [64]sync.Pool

// placeholder goes into a pool ahead of each buffer. A pool keeps one item where only the
// same processor finds it, and a goroutine that had moved would map a second buffer.
var placeholder = new(buffer)

func newBuffer(words int) *buffer {
	pool := &buffers[bitLen(words)]
	b := placeholder
	for b == placeholder {
		b, _ = pool.Get().(*buffer)
	}
	if b == nil || len(b.words) < words {
		b = &buffer{kernel.Aligned[uint64](words)}
		preferHugePages(b.words)
	}
	return b
}

func (b *buffer) release() {
	pool := &buffers[bitLen(len(b.words))]
	pool.Put(placeholder)
	pool.Put(b)
}

func (b *buffer) residues() []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(&b.words[0])), len(b.words))
}
