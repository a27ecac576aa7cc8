package floats

import (
	"math/big"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/subject/adapter"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// Functions times every elementary function of the protocol, and three of them on vectors too.
var Functions = timing.Suite{
	Name:    "functions",
	Summary: "exp, log and the other elementary functions",
	Cases: func(c timing.Config) ([]timing.Case, error) {
		var rows []operation
		for _, op := range arith.AllOps() {
			if op.IsFunction() {
				rows = append(rows, operation{name: op.String(), op: op, routine: peer.Function, loop: functionLoop})
			}
		}
		for _, op := range []arith.Op{arith.Exp, arith.Log, arith.Sin} {
			rows = append(rows, operation{name: "vector " + op.String(), op: op, routine: peer.Function, loop: vectorLoop})
		}
		cases, err := operationCases(c, rows, functionBatchLength)
		if err != nil {
			return nil, err
		}
		more, err := libraryFunctionCases(c)
		return append(cases, more...), err
	},
}

// functionLoop calls the job's function on each element, and rounds the result.
func functionLoop(ctx *rnsfp.Context, job peer.Job) ourLoop {
	method := adapter.Function(job.Op)
	x, y, z := loadFloats(ctx, job.X), loadFloats(ctx, job.Y), newFloats(ctx, len(job.X))
	if len(y) == 0 {
		y = x // which a function of one number ignores
	}
	return ourLoop{result: floatResults(z...), pass: func() {
		for i, z := range z {
			z.Round(method(z, x[i], y[i]))
		}
	}}
}

// intoDomain moves nonzero values into the domain of op, in place, by their
// signs and exponents alone.
func intoDomain(values []*big.Float, op arith.Op) {
	from, to := op.Domain()
	low, high := big.NewFloat(from), big.NewFloat(to)
	for _, x := range values {
		if from >= 0 {
			x.Abs(x)
		}
		for x.Cmp(high) >= 0 || from < 0 && x.Cmp(low) <= 0 {
			x.SetMantExp(x, -1)
		}
		for x.Cmp(low) <= 0 {
			x.SetMantExp(x, 1)
		}
	}
}

// A limited implementation has a narrow exponent range at some precisions, as C's types do.
type limited interface {
	Range(prec uint) (exact.Range, bool)
}

const rangeNote = "Where a result would leave the C type's normal numbers, the last operand is halved until it fits, for every contender."

// outsideRange returns the range of an outside implementation that has a narrow one.
func outsideRange(c timing.Config, prec uint) (g exact.Range, ok bool) {
	for _, impl := range c.Outside {
		if l, isLimited := impl.(limited); isLimited && !ok {
			g, ok = l.Range(prec)
		}
	}
	return g, ok
}

// intoRange halves the last operand of each call, in place, until the result is a normal
// number of g. Only exponentials and powers leave it, and they then tend to 1 or to x.
func intoRange(job peer.Job, g exact.Range) {
	for i, last := range job.X {
		operands := [][]*big.Float{job.X[i : i+1]}
		if job.Y != nil {
			last, operands = job.Y[i], append(operands, job.Y[i:i+1])
		}
		for {
			v := exact.Approx(newRequest(job.Op, job.Prec, operands...), 8)
			if !v.IsRegular() || g.Emin <= v.Top() && v.Top() < g.Emax {
				break
			}
			last.SetMantExp(last, -1)
		}
	}
}
