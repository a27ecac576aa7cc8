package floats

import (
	"fmt"
	"math"
	"math/big"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/results/result"
	"github.com/rnsbench/rnsbench/internal/subject/registry"
	"github.com/rnsbench/rnsbench/ref/exact"
)

var oneRound = timing.Plan{Rounds: 1}

// everybody has each kernel, each reference in the build, and one outsider.
func everybody() timing.Config {
	c := timing.Config{Kernels: rnsfp.Kernels(), Quick: true, Outside: []arith.Implementation{exact.New()}}
	for _, name := range registry.References() {
		if impl, err := registry.Lookup(name); err == nil {
			c.References = append(c.References, impl)
		}
	}
	return c
}

func measureAll(t *testing.T, suite timing.Suite, c timing.Config) []result.Row {
	t.Helper()
	cases, err := suite.Cases(c)
	if suite.Name == Eigen.Name && !canWiden(peer.EigenSym) {
		t.Skip(err)
	}
	require.NoError(t, err)
	var all []result.Row
	for _, one := range cases {
		rows, err := timing.Measure(t.Context(), one, oneRound)
		require.NoError(t, err)
		all = append(all, rows...)
	}
	return all
}

func TestEveryRowPassesItsChecks(t *testing.T) {
	for _, suite := range []timing.Suite{Ops, Functions, Dot, MatMul, Solve, Factor, Eigen, AXPY, Taylor, Heat} {
		for _, prec := range []uint{2, 53, 130} {
			if slices.Contains([]string{"solve", "factor", "eigen"}, suite.Name) && prec < leastDensePrecision {
				continue
			}
			t.Run(fmt.Sprint(suite.Name, "/", prec), func(t *testing.T) {
				c := everybody()
				c.Precisions, c.Sizes = []uint{prec}, []int{1, 9}
				seen := map[result.Key]bool{}
				for _, row := range measureAll(t, suite, c) {
					require.False(t, seen[row.Key()], "%v twice", row)
					seen[row.Key()] = true
					assert.True(t, row.Contenders[0].Timed(), "%v", row)
					for _, contender := range row.Contenders[1:] {
						_, isPeer := c.Reference(peer.Behind(contender.Name))
						assert.True(t, isPeer || contender.Name == c.Outside[0].Name() || peer.IsControl(contender.Name),
							"a report would take %s for a peer", contender.Name)
					}
					assert.Equal(t, row.Op == "cmp", row.Contenders[0].ULPs == nil, "%v", row)
				}
				for key := range seen {
					key.Deferred = false
					assert.True(t, seen[key], "%v has no rounded row", key)
				}
			})
		}
	}
}

// A skewed library gets its results wrong in their 40th bit.
type skewed struct {
	peer.Library
	peer.Work
}

func (s skewed) Load(job peer.Job) (peer.Work, error) {
	work, err := s.Library.Load(job)
	return skewed{Work: work}, err
}

func (s skewed) Result(i int) *big.Float {
	x := s.Work.Result(i)
	return x.SetPrec(paperPrecision).Add(x, new(big.Float).SetMantExp(x, -40))
}

func TestEveryTaskCatchesASmallError(t *testing.T) {
	c := timing.Config{Seed: 1}
	rng := c.Rand("")
	solve, err := solveTask(paperPrecision, randomFloats(rng, 25, paperPrecision, usualSpread), randomFloats(rng, 5, paperPrecision, usualSpread))
	require.NoError(t, err)
	tasks := []*task{solve, dotTask(c, paperPrecision, 100), matMulTask(c, paperPrecision, 70, wideSpread), heatTask(paperPrecision, 15, "")}
	for _, o := range operations() {
		tasks = append(tasks, o.task(c, paperPrecision, 20))
	}
	tasks = append(tasks, gaussianTask(c, paperPrecision, 30), axpyTask(c, paperPrecision, 5, -100))
	library, err := registry.Library("mathbig")
	require.NoError(t, err)
	for _, one := range tasks {
		_, err := timing.Measure(t.Context(), timing.Case{Contenders: func() ([]timing.Contender, error) {
			return []timing.Contender{one.libraryContender(peer.Traits{Name: "skewed"}, skewed{Library: library})}, nil
		}}, oneRound)
		assert.ErrorIs(t, err, timing.ErrWrongResult, "%v", one.job.Routine)
	}
}

// wholeJobs returns a task of order n for each kind of row that works on one matrix, and Taylor's.
func wholeJobs(t *testing.T, n int) []*task {
	t.Helper()
	tasks := []*task{taylorTask(paperPrecision, n)}
	for _, job := range slices.Concat(factorJobs, provedJobs, eigenJobs, []denseJob{svdJob}) {
		if !job.widens || canWiden(job.routine) {
			one, err := job.task(timing.Config{Seed: 1}, paperPrecision, n)
			require.NoError(t, err)
			tasks = append(tasks, one)
		}
	}
	return tasks
}

func TestOneWrongResultFailsAWholeJob(t *testing.T) {
	const n = 4
	ctx, err := rnsfp.NewContext(paperPrecision)
	require.NoError(t, err)
	for _, one := range wholeJobs(t, n) {
		loop := one.ours(ctx, one.job)
		loop.pass()
		require.NoError(t, one.timed(loop).Check())
		count := one.job.Results()
		if one.job.Routine == peer.EigenSym && one.job.Cols == 0 {
			count += 2 * n * n // the singular vectors
		}
		for wrong := range count {
			right := loop.result(wrong)
			if right.Sign() == 0 || one.job.Routine == peer.Inverse && wrong >= n && wrong%n != 0 {
				continue // outside a triangle, or outside the inverse's first row and column
			}
			skewed := new(big.Float).SetPrec(paperPrecision).Sub(right, new(big.Float).SetMantExp(right, 50-paperPrecision))
			for _, x := range []*big.Float{skewed, nil} {
				assert.Error(t, one.timed(ourLoop{result: func(i int) *big.Float {
					if i == wrong {
						return x
					}
					return loop.result(i)
				}}).Check(), "%v, result %d", one.job.Routine, wrong)
			}
		}
	}
}

func TestALaterBatchThatDiffersIsCheckedAgain(t *testing.T) {
	ctx, err := rnsfp.NewContext(paperPrecision)
	require.NoError(t, err)
	lu, err := luJob.task(timing.Config{}, paperPrecision, 12)
	require.NoError(t, err)
	loop, scale := lu.ours(ctx, lu.job), 0
	loop.pass()
	check := lu.timed(ourLoop{result: func(i int) *big.Float { return new(big.Float).SetMantExp(loop.result(i), scale) }}).Check
	require.NoError(t, check())
	require.NoError(t, check())
	scale = 1
	assert.ErrorContains(t, check(), "PᵀLU = A")
}

func TestTheIllConditionedMatrixHasItsSpectrum(t *testing.T) {
	const n = 12
	values := make([]*big.Float, n)
	for i := range values {
		values[i] = big.NewFloat(math.Ldexp(1, -i))
	}
	a, err := withSpectrum(timing.Config{}.Rand(""), 100, values, false)
	require.NoError(t, err)
	dense := mat.NewDense(n, n, nil)
	for k, x := range a {
		entry, _ := x.Float64()
		require.NotZero(t, entry)
		dense.Set(k/n, k%n, entry)
	}
	assert.InEpsilon(t, 1<<(n-1), mat.Cond(dense, 2), 1e-9)
}

func TestLiveMemorySeesWhatAPassKeeps(t *testing.T) {
	var kept []byte
	assert.InEpsilon(t, 32<<20, liveMemory(func() { kept = make([]byte, 32<<20) }), 0.2)
	runtime.KeepAlive(kept)
}

func TestPartsOfLargeTasksAreLabelledAndScaled(t *testing.T) {
	c := timing.Config{Seed: 1}
	band, err := matMulTask(c, 53, 100, usualSpread).smaller(peer.Traits{})
	require.NoError(t, err)
	assert.Contains(t, band.note, "band of rows")
	assert.True(t, result.Contender{Note: band.note}.TimedInPart())
	assert.Less(t, band.job.Rows, 100)
	assert.Equal(t, float64(band.job.Rows*100*100), band.units)
	require.NoError(t, band.job.CheckShape())

	rng := c.Rand("")
	solve, err := solveTask(53, randomFloats(rng, 200*200, 53, usualSpread), randomFloats(rng, 200, 53, usualSpread))
	require.NoError(t, err)
	whole, err := solve.smaller(peer.Traits{LeastBlock: 200})
	require.NoError(t, err)
	assert.Same(t, solve, whole)
	block, err := solve.smaller(peer.Traits{})
	require.NoError(t, err)
	assert.Contains(t, block.note, fmt.Sprint("block of order ", block.job.Rows))
	assert.Equal(t, eliminationSteps(block.job.Rows), block.units)
	assert.True(t, result.Contender{Note: block.note}.TimedInPart())

	lu, err := luJob.task(c, 53, 100)
	require.NoError(t, err)
	block, err = lu.smaller(peer.Traits{})
	require.NoError(t, err)
	assert.True(t, result.Contender{Note: block.note}.TimedInPart())
}

func TestTheWholeHeatRunReportsItsEnd(t *testing.T) {
	ctx, err := rnsfp.NewContext(paperPrecision)
	require.NoError(t, err)
	figures, err := rodTask(paperPrecision, initialRod(paperPrecision), heatRatio(paperPrecision, 15), 90).wholeRun(ctx)
	require.NoError(t, err)
	row := result.Row{Contenders: []result.Contender{{Figures: figures}}}
	noteFinalTemperature(&row)
	// In 90 steps the cold has not come the 100 nodes to the middle.
	assert.Equal(t, "The whole run ends with u(0.5) = 5000.000000.", row.Contenders[0].Note)
}

func TestMP2014Summary(t *testing.T) {
	row := func(table, op, variant string, deferred bool, speedup float64) result.Row {
		return result.Row{Table: table, Op: op, Variant: variant, Deferred: deferred, Prec: 239, Contenders: []result.Contender{
			{Name: Subject, Samples: []float64{1}}, {Name: "mpfr", Samples: []float64{speedup}},
		}}
	}
	got := map[string][]string{}
	for _, r := range mp2014Summary([]result.Row{
		row(peersTable, "add", "", true, 1), row(peersTable, "mul", "", true, 9), row(peersTable, "mul", "", false, 100),
		row(peersTable, "cmp", "", false, 2), row(programsTable, "heat", "dt=5us", false, 2), row(programsTable, "heat", "dt=10us", false, 4),
	}) {
		for _, f := range r.Figures {
			got[r.Op] = append(got[r.Op], fmt.Sprint(f.Heading(), " ", f.Value))
		}
	}
	assert.Equal(t, map[string][]string{
		"single operations, median": {"speed-up over mpfr 2", "speed-up over mpfr (published) 1.32", "speed-up over ntl (published) 4.35"},
		"multiplication":            {"speed-up over mpfr 9", "speed-up over mpfr (published) 7.39"},
		"heat equation, mean":       {"speed-up over mpfr 3", "speed-up over mpfr (published) 1.51", "speed-up over ntl (published) 3.63"},
	}, got)
}

func TestMP2014SetsPublishedFiguresBesideMeasuredOnes(t *testing.T) {
	c := timing.Config{Kernels: rnsfp.Kernels()[:1], Quick: true, Sizes: []int{4}}
	published := map[uint]int{}
	for _, row := range measureAll(t, MP2014, c) {
		if len(row.Figures) > 1 {
			published[row.Prec]++
			assert.Equal(t, []string{"efficiency", "efficiency (published)"}, []string{row.Figures[0].Heading(), row.Figures[1].Heading()})
		}
	}
	assert.Equal(t, map[uint]int{235: 8, 239: 8}, published)
}
