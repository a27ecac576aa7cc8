package floats

import (
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/peer"
)

func TestEveryComplexRowPassesItsChecks(t *testing.T) {
	c := everybody()
	c.Precisions, c.Sizes = []uint{53, 130}, []int{1, 9}
	for _, row := range measureAll(t, Complex, c) {
		for _, contender := range row.Contenders {
			assert.True(t, contender.Timed(), "%v: %s: %s", row, contender.Name, contender.Unavailable)
		}
	}
}

func TestOneWrongPartFailsAComplexJob(t *testing.T) {
	const n = 3
	ctx, err := rnsfp.NewContext(paperPrecision)
	require.NoError(t, err)
	rng := timing.Config{Seed: 1}.Rand("")
	var tasks []*task
	for _, routine := range []peer.Routine{peer.ComplexMul, peer.ComplexQuo, peer.ComplexDot} {
		tasks = append(tasks, complexArrayTask(rng, routine, paperPrecision, n))
	}
	for _, build := range []taskBuilder{complexProductTask, complexLUTask, complexSolveTask, hermitianTask} {
		one, err := build(rng, paperPrecision, n)
		require.NoError(t, err)
		tasks = append(tasks, one)
	}
	for _, one := range tasks {
		loop := one.ours(ctx, one.job)
		loop.pass()
		require.NoError(t, one.timed(loop).Check())
		count := one.job.Results()
		if one.job.Routine == peer.EigenSym {
			count += 2 * n * n // the vectors
		}
		for wrong := range count {
			right := loop.result(wrong)
			sampled := slices.ContainsFunc(one.expected.values, func(v exactValue) bool { return v.index == wrong })
			if right.Sign() == 0 || one.job.Routine == peer.ComplexMatMul && !sampled {
				continue
			}
			skewed := new(big.Float).SetPrec(paperPrecision).Sub(right, new(big.Float).SetMantExp(right, 50-paperPrecision))
			assert.Error(t, one.timed(ourLoop{result: func(i int) *big.Float {
				if i == wrong {
					return skewed
				}
				return loop.result(i)
			}}).Check(), "%v, result %d", one.job.Routine, wrong)
		}
	}
}
