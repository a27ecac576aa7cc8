package floats

import (
	"math/big"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

// AXPY times x + alpha·y for ever smaller alpha, as in the last steps of an iteration.
var AXPY = timing.Suite{Name: "axpy", Summary: "AddScaled with a small alpha", Cases: axpyCases}

// smallAlphas gives each row's alpha as 2^(-p·quarters/4). They put the update
// within x's bits, at their end, just past them and far past them.
var smallAlphas = []struct {
	variant  string
	quarters int
}{{"alpha=2^(-p/4)", 1}, {"alpha=2^(-p/2)", 2}, {"alpha=2^(-p)", 4}, {"alpha=2^(-2p)", 8}, {"alpha=2^(-16p)", 64}}

func axpyCases(c timing.Config) ([]timing.Case, error) {
	all, err := jobFormats(c)
	var cases []timing.Case
	for _, f := range all {
		for _, n := range timing.Choose(c, c.Sizes, []int{1000}, []int{1000}) {
			for _, alpha := range smallAlphas {
				row := result.Row{
					Op: peer.AXPY.String(), Variant: alpha.variant, Size: n, SizeName: "length", Per: perMultiplyAdd,
					Note: "alpha-near-1 is rnsfp on the same vectors, with alpha between 1/2 and 1.",
				}
				cases = append(cases, newCase(c, f, row, 4*float64(n), func() (*task, error) {
					t := axpyTask(c, f.prec, n, -int(f.prec)*alpha.quarters/4)
					t.controls = []control{{"alpha-near-1", axpyTask(c, f.prec, n, 0)}}
					return t, nil
				}))
			}
		}
	}
	return cases, err
}

func axpyTask(c timing.Config, prec uint, n, exponent int) *task {
	rng := c.Rand("axpy")
	alpha, x, y := randomFloats(rng, 1, prec, 0)[0], randomFloats(rng, n, prec, usualSpread), randomFloats(rng, n, prec, usualSpread)
	alpha.SetMantExp(alpha, exponent)
	t := &task{job: peer.Job{Routine: peer.AXPY, Prec: prec, X: y, Y: []*big.Float{alpha}, U: x}, units: float64(n)}
	requests := make([]arith.Request, n)
	for i := range requests {
		requests[i] = newRequest(arith.FMA, prec, t.job.Y, y[i:i+1], x[i:i+1])
	}
	t.expected = expectedOf(requests)
	t.asRequests = func() (*task, []arith.Request) { return t, requests }
	t.ours = func(ctx *rnsfp.Context, _ peer.Job) ourLoop {
		alpha, x, y, z := ctx.NewFloat().SetBigFloat(alpha), loadVector(ctx, x), loadVector(ctx, y), ctx.NewVector(n)
		return ourLoop{pass: func() { z.AddScaled(x, alpha, y) }, result: vectorResults(z)}
	}
	return t
}
