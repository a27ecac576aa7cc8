package calc

import (
	"context"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOnlyMemoryInUseReachesTheLimit(t *testing.T) {
	before := debug.SetMemoryLimit(-1)
	ctx, stop := Config{MaxBytes: 64 * mebibyte}.LimitMemory(t.Context())
	defer stop()
	assert.Less(t, debug.SetMemoryLimit(-1), heldBytes()+64*mebibyte)

	held := make([][]byte, 100)
	for i := range 300 {
		held[i%20] = make([]byte, mebibyte)
	}
	assert.NoError(t, ctx.Err())

	for i := range held {
		held[i] = make([]byte, mebibyte)
	}
	select {
	case <-ctx.Done():
	case <-time.After(time.Minute):
	}
	runtime.KeepAlive(held)
	assert.ErrorContains(t, context.Cause(ctx), "memory limit of 64 MiB")
	stop()
	assert.Equal(t, before, debug.SetMemoryLimit(-1))
}

// A dense system of order 2000 at 239 bits was measured at 1050 MiB.
func TestTheEstimateOfALargeSystem(t *testing.T) {
	sparse := func(size string) Input {
		return Input{Name: size, Reader: strings.NewReader("%%MatrixMarket matrix coordinate real general\n" + size + " 0\n")}
	}
	config := Config{Calculation: Calculations[3], Prec: 239, MaxBytes: 4 << 30}
	require.Equal(t, "solve", config.Name)
	p, err := Read(config, []Input{sparse("2000 2000"), sparse("2000 1")})
	require.NoError(t, err)
	assert.InDelta(t, 1300, p.bytes/mebibyte, 700)

	config.SetMemoryLimit(1 << 60)
	_, err = Read(config, []Input{sparse("9000000 9000000"), sparse("9000000 1")})
	assert.ErrorContains(t, err, "are available")
}

// The shortest solution of a singular system of order 200 at 239 bits was measured at 95 MiB, and
// the solution of a regular one at 15.
func TestASingularSystemIsEstimatedAgain(t *testing.T) {
	sparse := func(size string) Input {
		return Input{Name: size, Reader: strings.NewReader("%%MatrixMarket matrix coordinate real general\n" + size + " 1\n1 1 0.1\n")}
	}
	config := Config{Calculation: Calculations[6], Prec: 239, MaxBytes: 30 * mebibyte}
	require.Equal(t, "leastnorm", config.Name)
	p, err := Read(config, []Input{sparse("200 200"), sparse("200 1")})
	require.NoError(t, err)
	_, err = p.Run(t.Context(), func(string, int, int) {})
	assert.ErrorContains(t, err, "raise it with --max-memory")
	assert.InDelta(t, 120, p.bytes/mebibyte, 70)
}
