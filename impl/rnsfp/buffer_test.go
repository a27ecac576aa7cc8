package rnsfp

import (
	"runtime"
	"runtime/debug"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"
)

func needPools(t *testing.T) {
	t.Helper()
	if info, ok := debug.ReadBuildInfo(); ok && slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
		t.Skip("the race detector makes pools drop what they hold")
	}
}

func TestABufferIsFoundFromAnotherProcessor(t *testing.T) {
	needPools(t)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	runtime.GC()
	runtime.GC() // the second empties every pool
	const words = 1 << 12
	first := newBuffer(words)
	first.release()
	var found atomic.Pointer[buffer]
	go func() { found.Store(newBuffer(words)) }()
	for found.Load() == nil { //nolint:revive // Spinning keeps this processor from the goroutine.
	}
	require.Same(t, first, found.Load())
}
