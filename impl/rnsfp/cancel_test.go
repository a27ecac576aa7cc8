package rnsfp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"
)

// A countdown is a context that ends when it has been polled so many times.
type countdown struct {
	context.Context //nolint:containedctx // It is one.
	left            atomic.Int64
}

func endAfter(polls int64) *countdown {
	c := &countdown{Context: context.Background()}
	c.left.Store(polls)
	return c
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// Work is stopped at many points. That must leave no goroutine waiting, and no scratch memory or
// cache in a state that spoils the next attempt.
func TestWorkStopsAnywhereAndCanBeRepeated(t *testing.T) {
	c := mustContext(t, 239, WithThreads(3))
	a, wide, long := fullMatrix(c, 70, 70, 8, 1), fullMatrix(c, 40, 40, 400, 2), fullMatrix(c, 2, 20000, 8, 3)
	small := a.Slice(0, 20, 0, 20)
	for name, job := range map[string]func(c *Context) (*Matrix, error){
		"blocked":      func(c *Context) (*Matrix, error) { return c.NewMatrix(70, 70).Mul(a, a), nil },
		"thin":         func(c *Context) (*Matrix, error) { return c.NewMatrix(70, 3).Mul(a, a.Slice(0, 70, 0, 3)), nil },
		"longer basis": func(c *Context) (*Matrix, error) { return new(Matrix).Mul(wide.WithContext(c), wide), nil },
		"dots":         func(c *Context) (*Matrix, error) { return c.NewMatrix(2, 2).Mul(long, long.T()), nil },
		"sums":         func(c *Context) (*Matrix, error) { return c.NewMatrix(70, 70).Add(a, a.T()), nil },
		"conversion": func(c *Context) (*Matrix, error) {
			return c.NewMatrix(70, 70).SetFloat64s(a.WithContext(c).Float64s(nil)), nil
		},
		"inverse": func(c *Context) (*Matrix, error) {
			z := c.NewMatrix(20, 20)
			return z, z.Inverse(small)
		},
	} {
		var got *Matrix
		run := func(ctx context.Context) error {
			return c.Run(ctx, func(c *Context) (err error) {
				got, err = job(c)
				return err
			})
		}
		require.NoError(t, run(t.Context())) // this builds the tables
		endless := endAfter(math.MaxInt64)
		require.NoError(t, run(endless))
		polls, want := math.MaxInt64-endless.left.Load(), got.BigFloats(nil)
		require.Greater(t, polls, int64(3), name)
		for stop := int64(0); stop < polls; stop += 1 + polls/12 {
			require.ErrorIs(t, run(endAfter(stop)), context.Canceled, "%s at poll %d", name, stop)
		}
		require.NoError(t, run(t.Context()))
		for n, x := range got.BigFloats(nil) {
			require.Zero(t, x.Cmp(want[n]), name)
		}
	}
}

func TestBuildingTablesStops(t *testing.T) {
	const prec = 7777 // which no other test has cached
	c := mustContext(t, 53)
	build := func(c *Context) error {
		c.core().WithPrec(prec)
		return nil
	}
	for _, stop := range []int64{10, 400, 800} {
		require.ErrorIs(t, c.Run(endAfter(stop), build), context.Canceled)
	}
	require.NoError(t, c.Run(t.Context(), build))
}

func TestRunReportsTheCauseAndThenLetsGo(t *testing.T) {
	c, cause := mustContext(t, 100), errors.New("enough")
	ctx, cancel := context.WithCancelCause(t.Context())
	var kept *Matrix
	err := c.Run(ctx, func(c *Context) error {
		kept = c.Identity(9)
		return c.Run(t.Context(), func(c *Context) error { // the outer one still counts
			cancel(cause)
			kept.WithContext(c).Mul(kept, kept)
			return nil
		})
	})
	require.ErrorIs(t, err, cause)
	require.ErrorIs(t, err, context.Canceled)
	require.Equal(t, fmt.Sprint(c.Identity(9)), fmt.Sprint(kept.Mul(kept, kept)))

	require.PanicsWithValue(t, ErrShape, func() {
		_ = c.Run(t.Context(), func(c *Context) error { return c.NewMatrix(-1, 1).Inverse(kept) })
	})
	require.PanicsWithValue(t, ErrContext, func() { kept.WithContext(mustContext(t, 101)) })
}

func TestAMatrixThatCannotFitIsAnError(t *testing.T) {
	if bits.UintSize < 64 {
		t.Skip("its size would not be an int")
	}
	err := mustContext(t, 239).Run(t.Context(), func(c *Context) error {
		c.NewMatrix(1<<20, 1<<20)
		return nil
	})
	require.ErrorIs(t, err, ErrMemory)
}
