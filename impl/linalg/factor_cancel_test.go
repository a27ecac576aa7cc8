package linalg_test

import (
	"context"
	"math"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/coretest"
	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// A countdown is a context that is cancelled once it has been polled so many times.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// Each call must poll more often than once a column, and return the error wherever it is stopped.
func TestFactorisationsAndSolversCanBeCancelled(t *testing.T) {
	const n = 20
	plain := fromRows(t, rows{{0}}).Context()
	a := (*rnsfp.Matrix)(coretest.FullMatrix((*core.Context)(plain), n, n, 2, 1))
	definite, singular := new(rnsfp.Matrix).Mul(a, a.T()), new(rnsfp.Matrix).Copy(a)
	singular.Row(0).Copy(a.Row(1))
	var earlier rnsfp.LU
	require.NoError(t, earlier.Factorize(a))
	type call func(a *rnsfp.Matrix) error
	for name, c := range map[string]struct {
		a    *rnsfp.Matrix
		call call
	}{
		"LU":             {a, func(a *rnsfp.Matrix) error { _, _, _, err := linalg.LU(a); return err }},
		"PLU":            {a, new(linalg.PLU).Factorize},
		"QR":             {a, func(a *rnsfp.Matrix) error { _, _, err := linalg.QR(a); return err }},
		"Cholesky":       {definite, func(a *rnsfp.Matrix) error { _, err := linalg.Cholesky(a); return err }},
		"SolveUpper":     {a, func(a *rnsfp.Matrix) error { _, err := linalg.SolveUpper(a, a); return err }},
		"Solve":          {a, func(a *rnsfp.Matrix) error { return new(rnsfp.Vector).SolveVec(a, a.Row(0)) }},
		"Inverse":        {a, func(a *rnsfp.Matrix) error { return new(rnsfp.Matrix).Inverse(a) }},
		"Det":            {singular, func(a *rnsfp.Matrix) error { return new(rnsfp.Float).Det(a) }},
		"rnsfp.Cholesky": {definite, new(rnsfp.Cholesky).Factorize},
		"earlier LU":     {a, func(b *rnsfp.Matrix) error { return earlier.SolveVecTo(new(rnsfp.Vector), b.Row(0)) }},
	} {
		run := func(polls int64) (used int64, err error) {
			ctx := &countdown{Context: t.Context()}
			ctx.left.Store(polls + 1) // Run polls once
			require.NoError(t, plain.Run(ctx, func(watched *rnsfp.Context) error {
				err = c.call(c.a.WithContext(watched))
				return nil
			}), name)
			return polls - ctx.left.Load(), err
		}
		all, err := run(math.MaxInt32)
		require.NoError(t, err, name)
		require.Greater(t, all, int64(n), name)
		for _, polls := range []int64{0, all / 4, all / 2} { // the first call also built tables, and polled more
			_, err := run(polls)
			require.ErrorIs(t, err, context.Canceled, name)
		}
	}
}
