package cache

import (
	"runtime"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A table claims a size without having it. Its pointer keeps it out of the allocator's shared tiny blocks.
type table struct {
	bytes int
	_     *int
}

// counted is a cache that counts its builds.
type counted struct {
	*Cache[int, table]
	builds int
}

func newCounted() *counted {
	Trim(0)
	return &counted{Cache: New[int](func(t *table) int { return t.bytes })}
}

func (c *counted) get(key, bytes int) *table {
	return c.Get(key, func() *table {
		c.builds++
		return &table{bytes: bytes}
	})
}

// keeps reports whether a value that nobody uses survives a collection.
func (c *counted) keeps(key int) bool {
	runtime.GC()
	before := c.builds
	c.get(key, Budget)
	return c.builds == before
}

func TestTheLeastRecentlyUsedGoFirstInEveryCache(t *testing.T) {
	a, b := newCounted(), newCounted()
	const third = Budget/3 - entryBytes
	a.get(1, third)
	a.get(2, third)
	b.get(1, third)
	a.get(1, third)
	b.get(2, third)
	assert.LessOrEqual(t, Trim(10*Budget), Budget)
	assert.Equal(t, []bool{true, false, true, true}, []bool{a.keeps(1), a.keeps(2), b.keeps(1), b.keeps(2)})
}

func TestAValueTooLargeToKeepIsSharedWhileInUse(t *testing.T) {
	c := newCounted()
	c.get(1, 100)
	large := c.get(2, 2*Budget)
	runtime.GC()
	require.Same(t, large, c.get(2, 2*Budget))
	assert.False(t, c.keeps(2))
	assert.True(t, c.keeps(1))
}

func TestGrowthCounts(t *testing.T) {
	c := newCounted()
	c.get(1, 100).bytes = Budget
	c.get(2, 100)
	assert.False(t, c.keeps(1))
}

func TestAFailedBuildIsTriedAgain(t *testing.T) {
	c := newCounted()
	require.Panics(t, func() { c.Get(1, func() *table { panic("stopped") }) })
	require.Nil(t, c.Get(1, func() *table { return nil }))
	require.Equal(t, 7, c.get(1, 7).bytes)
}

func TestGoroutinesShareOneBuild(t *testing.T) {
	c := newCounted()
	var builds atomic.Int32
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			c.Get(1, func() *table {
				builds.Add(1)
				runtime.Gosched()
				return c.Get(2, func() *table { return new(table) }) // a build may use the cache
			})
		})
	}
	group.Wait()
	require.EqualValues(t, 1, builds.Load())
}
