// Package cache keeps values that are costly to build, within one budget of bytes for the
// whole process.
//
// Two needs set it apart from the usual caches. A value may grow while it is kept, as a basis
// does when it builds a table on first use, so sizes are asked for again at each eviction. And an
// evicted value is still found for as long as someone uses it, so that a table larger than the
// whole budget is built once for a job, and never exists twice.
package cache

import (
	"container/list"
	"runtime"
	"sync"
	"weak"
)

// Budget is how many bytes all caches keep alive together. It holds the tables of several
// precisions of 16384 bits, or of hundreds of the usual ones.
const Budget = 128 << 20

// entryBytes is charged for each value beyond its own size, which bounds the number of entries.
const entryBytes = 4 << 10

// A Cache finds values by key. The zero value is not usable: call [New]. It is safe for
// concurrent use.
type Cache[K comparable, V any] struct {
	size    func(*V) int
	entries map[K]*entry[V]
}

type entry[V any] struct {
	built chan struct{} // closed when the build has ended; nil once it has succeeded
	value weak.Pointer[V]
	kept  *list.Element // in recent, or nil if the value was evicted
}

// A keptValue holds a value alive.
type keptValue struct {
	bytes func() int
	slot  **list.Element // where its entry points to it
}

var (
	mutex  sync.Mutex // guards recent, and the entries of every cache
	recent list.List  // of keptValue, the most recently used first
)

// New returns an empty cache. size reports how many bytes a value keeps alive now. It may be
// called while the value is in use, and must not call this package.
func New[K comparable, V any](size func(*V) int) *Cache[K, V] {
	return &Cache[K, V]{size: size, entries: make(map[K]*entry[V])}
}

// Get returns the value of a key, and calls build if there is none. Goroutines that ask together
// share one build, which holds up no other key. If build panics or returns nil, nothing is stored.
func (c *Cache[K, V]) Get(key K, build func() *V) *V {
	for {
		mutex.Lock()
		e := c.entries[key]
		if e != nil && e.built != nil {
			built := e.built
			mutex.Unlock()
			<-built
			continue
		}
		if e != nil {
			if v := e.value.Value(); v != nil {
				c.keep(e, v)
				mutex.Unlock()
				return v
			}
		}
		e = &entry[V]{built: make(chan struct{})}
		c.entries[key] = e
		mutex.Unlock()
		return c.fill(key, e, build)
	}
}

// fill builds the value of a new entry, and wakes those who wait for it.
func (c *Cache[K, V]) fill(key K, e *entry[V], build func() *V) (v *V) {
	defer func() {
		mutex.Lock()
		defer mutex.Unlock()
		close(e.built)
		if e.built = nil; v == nil {
			delete(c.entries, key)
			return
		}
		e.value = weak.Make(v)
		runtime.AddCleanup(v, c.forget, key)
		c.keep(e, v)
	}()
	return build()
}

// forget removes the entry of a value that the collector has freed.
func (c *Cache[K, V]) forget(key K) {
	mutex.Lock()
	defer mutex.Unlock()
	if e := c.entries[key]; e != nil && e.built == nil && e.value.Value() == nil {
		delete(c.entries, key)
	}
}

// keep makes v the most recently used value.
func (c *Cache[K, V]) keep(e *entry[V], v *V) {
	if e.kept != nil {
		recent.MoveToFront(e.kept)
		return
	}
	e.kept = recent.PushFront(keptValue{func() int { return c.size(v) }, &e.kept})
	trim(Budget)
}

// Trim evicts values until the rest have at most limit bytes, and returns how many bytes that is.
// Call it with [Budget] after a kept value has grown by much.
func Trim(limit int) int {
	mutex.Lock()
	defer mutex.Unlock()
	return trim(limit)
}

// trim keeps each value, from the most recently used on, that still fits. So one that is too
// large does not push out the small ones.
func trim(limit int) (total int) {
	for e := recent.Front(); e != nil; {
		value, next := e.Value.(keptValue), e.Next() //nolint:forcetypeassert // The list holds nothing else.
		if bytes := entryBytes + value.bytes(); total+bytes <= limit {
			total += bytes
		} else {
			recent.Remove(e)
			*value.slot = nil
		}
		e = next
	}
	return total
}
