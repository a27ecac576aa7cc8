package linalg_test

import (
	"context"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

func TestSpectraCanBeCancelledAtAnyPoint(t *testing.T) {
	a, tol := productRule(3, 1).over(10).symmetric().matrix(t, 53, 6, 6), linalg.Tolerance{EntryPrec: 53}
	low := productRule(3, 1).over(10).matrix(t, 53, 6, 6)
	for name, call := range map[string]func(c *rnsfp.Context) error{
		"EigenSym": func(c *rnsfp.Context) error { _, _, err := linalg.EigenSym(a.WithContext(c)); return err },
		"SVD":      func(c *rnsfp.Context) error { _, _, _, err := linalg.SVD(low.WithContext(c)); return err },
		"Cond":     func(c *rnsfp.Context) error { _, err := linalg.Cond(a.WithContext(c)); return err },
		"SolveLeastNormTol": func(c *rnsfp.Context) error {
			_, _, err := linalg.SolveLeastNormTol(low.WithContext(c), a, tol)
			return err
		},
	} {
		stops := 0
		for polls := int64(1); ; polls += 1 + polls/4 {
			ctx := &countdown{Context: t.Context()}
			ctx.left.Store(polls)
			var inner error
			_ = a.Context().Run(ctx, func(c *rnsfp.Context) error { inner = call(c); return inner })
			if ctx.left.Load() >= 0 {
				assert.NoError(t, inner, name)
				break
			}
			assert.ErrorIs(t, inner, context.Canceled, name)
			stops++
		}
		assert.Greater(t, stops, 8, name)
	}
}
