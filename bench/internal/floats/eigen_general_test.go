package floats

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

func TestOneWrongResultFailsAGeneralJob(t *testing.T) {
	ctx, err := rnsfp.NewContext(paperPrecision)
	require.NoError(t, err)
	for _, job := range generalJobs {
		one, err := job.task(timing.Config{Seed: 1}, paperPrecision, 3)
		require.NoError(t, err)
		loop := one.ours(ctx, one.job)
		loop.pass()
		checked := one.timed(loop)
		require.NoError(t, checked.Check())
		figures, err := checked.Figures()
		require.NoError(t, err)
		assert.EqualValues(t, paperPrecision-2, figures[0].Value)

		for wrong := range one.job.Results() - 1 {
			skewed := new(big.Float).SetMantExp(big.NewFloat(1), 40-paperPrecision)
			skewed.SetPrec(paperPrecision).Add(skewed, loop.result(wrong))
			assert.Error(t, one.timed(ourLoop{result: func(i int) *big.Float {
				if i == wrong {
					return skewed
				}
				return loop.result(i)
			}}).Check(), "%v, result %d", one.job.Routine, wrong)
		}
	}
}
