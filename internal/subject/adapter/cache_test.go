package adapter

import (
	"runtime"
	"testing"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/cache"
)

func TestThePoolsOfPrecisionsLiveInTheCache(t *testing.T) {
	impl, three := New(), arith.FromFloat64(3)
	_, err := arith.Evaluate(impl, arith.Request{Op: arith.Sqrt, Prec: 4096, Args: []arith.Value{three}})
	require.NoError(t, err)
	pool := weak.Make(impl.pool(4096))
	assert.Greater(t, pool.Value().bytes(), 1<<20)
	runtime.GC()
	assert.NotNil(t, pool.Value())
	cache.Trim(0)
	runtime.GC()
	assert.Nil(t, pool.Value())
	runtime.KeepAlive(impl)
}
