//go:build cgo && (linux || darwin) && (amd64 || arm64)

package main

// #include "host.h"
import "C"

import (
	"sync"
	"sync/atomic"
)

// lastID is the latest handle. Contexts and matrices share the count, and no number is used
// twice, so looking up a freed handle, or one of the other type, always fails.
var lastID atomic.Uint64

func newID() C.uint64_t { return C.uint64_t(lastID.Add(1)) }

// A table holds the values of one type that C has handles to.
type table[T any] struct {
	noun   string
	mutex  sync.RWMutex
	values map[C.uint64_t]T
}

var (
	contexts = table[context]{noun: "context", values: map[C.uint64_t]context{}}
	matrices = table[matrix]{noun: "matrix", values: map[C.uint64_t]matrix{}}
)

func (t *table[T]) add(id C.uint64_t, value T) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.values[id] = value
}

func (t *table[T]) get(id C.uint64_t) T {
	t.mutex.RLock()
	defer t.mutex.RUnlock()
	return t.find(id)
}

func (t *table[T]) remove(id C.uint64_t) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	t.find(id)
	delete(t.values, id)
}

func (t *table[T]) find(id C.uint64_t) T {
	value, ok := t.values[id]
	switch {
	case id == 0:
		refuse(C.RNSFP_ERR_HANDLE, "the handle of a %s is null", t.noun)
	case !ok:
		refuse(C.RNSFP_ERR_HANDLE, "handle %d was freed, or is not a %s", uint64(id), t.noun)
	}
	return value
}
