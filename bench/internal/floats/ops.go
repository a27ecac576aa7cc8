package floats

import (
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

// Ops times single operations and conversions.
var Ops = timing.Suite{
	Name:    "ops",
	Summary: "single operations, deferred and rounded, and conversions",
	Cases: func(c timing.Config) ([]timing.Case, error) {
		return operationCases(c, operations(), func(timing.Config, uint) int { return batchLength })
	},
}

// batchLength is the number of operands in a row.
const batchLength = 1000

// functionBatchLength is that in a row of functions. It is enough that the entries
// they read from tables outgrow the first cache, until the arithmetic hides that cost.
func functionBatchLength(c timing.Config, prec uint) int {
	if c.Quick {
		return 16
	}
	return byPrecision(prec, 256, 64, 16, 16)
}

// An operation is a row of scalar or element-wise work.
type operation struct {
	name     string
	op       arith.Op // what the oracle is asked; Set for a conversion
	routine  peer.Routine
	loop     func(*rnsfp.Context, peer.Job) ourLoop
	deferred bool
	note     string
}

func operations() []operation {
	var all []operation
	bothForms := func(name string, op arith.Op, routine peer.Routine) {
		deferred, rounded := scalarLoop(false), scalarLoop(true)
		if _, accumulates := op.Arity(); accumulates {
			deferred, rounded = accumulatorLoop, accumulatorLoop
		}
		all = append(all,
			operation{name: name, op: op, routine: routine, loop: deferred, deferred: true},
			operation{name: name, op: op, routine: routine, loop: rounded})
	}
	bothForms("add", arith.Add, peer.Add)
	bothForms("sub", arith.Sub, peer.Sub)
	bothForms("mul", arith.Mul, peer.Mul)
	bothForms("div", arith.Div, peer.Quo)
	all = append(all, operation{name: "cmp", op: arith.Cmp, routine: peer.Cmp, loop: compareLoop})
	bothForms("x += y", arith.Sum, peer.AddInto)
	bothForms("x -= y", arith.Sum, peer.SubInto)
	bothForms("z += x*y", arith.Dot, peer.MulAddInto)
	bothForms("sqrt", arith.Sqrt, peer.Sqrt)
	bothForms("fma", arith.FMA, peer.FMA)
	const copying = "A positional library is in binary already, so its time is that of a copy."
	return append(all,
		operation{name: "vector add", op: arith.Add, routine: peer.Add, loop: vectorLoop},
		operation{name: "vector mul", op: arith.Mul, routine: peer.Mul, loop: vectorLoop},
		operation{name: "vector div", op: arith.Div, routine: peer.Quo, loop: vectorLoop},
		operation{name: "vector sqrt", op: arith.Sqrt, routine: peer.Sqrt, loop: vectorLoop},
		operation{name: "from float64", op: arith.Set, routine: peer.FromFloat64, loop: fromFloat64Loop},
		operation{name: "to float64", op: arith.Set, routine: peer.ToFloat64, loop: toFloat64Loop},
		operation{name: "from binary", op: arith.Set, routine: peer.Copy, loop: fromBinaryLoop, note: copying},
		operation{name: "to binary", op: arith.Set, routine: peer.Copy, loop: toBinaryLoop, note: copying},
	)
}

func operationCases(c timing.Config, ops []operation, lengthAt func(timing.Config, uint) int) ([]timing.Case, error) {
	all, err := formats(c)
	var cases []timing.Case
	for _, f := range all {
		length := lengthAt(c, f.prec)
		for _, o := range ops {
			if _, limited := outsideRange(c, f.prec); limited && o.op.IsFunction() {
				o.note = rangeNote
			}
			if o.deferred && c.WithoutRNSFP {
				continue // nobody else defers
			}
			cases = append(cases, newCase(c, f, o.row(), float64(4*length), func() (*task, error) { return o.task(c, f.prec, length), nil }))
		}
	}
	return cases, err
}

func (o operation) row() result.Row {
	return result.Row{Op: o.name, Deferred: o.deferred, Per: "operation", Note: o.note}
}

func (o operation) task(c timing.Config, prec uint, length int) *task {
	t := &task{job: o.job(c, prec, length), units: float64(length), ours: o.loop}
	switch _, accumulates := o.op.Arity(); {
	case o.op == arith.Set:
		t.expected = conversionExpected(t.job)
	case accumulates:
		t.expected, t.tolerance = expectedOf([]arith.Request{newRequest(o.op, prec, t.job.X, t.job.Y)}), errorBound
		if o.routine == peer.SubInto {
			t.expected.values[0].value.Neg(t.expected.values[0].value)
		}
		if !o.deferred {
			t.options = []rnsfp.Option{rnsfp.RoundEach()}
		}
	default:
		var requests []arith.Request
		arity, _ := o.op.Arity()
		for args := range slices.Chunk(newRequest(o.op, prec, t.job.X, t.job.Y, t.job.U).Args, arity) {
			requests = append(requests, arith.Request{Op: o.op, Prec: prec, Args: args})
		}
		t.expected = expectedOf(requests)
		if c.Offers(o.op) { // an outside program may know no other
			t.asRequests = func() (*task, []arith.Request) { return t, requests }
		}
	}
	return t
}

// job draws the operands. They depend only on the precision, so all the rows
// share them.
func (o operation) job(c timing.Config, prec uint, length int) peer.Job {
	rng, job := c.Rand("operations"), peer.Job{Routine: o.routine, Op: o.op, Prec: prec}
	arity, _ := o.op.Arity()
	width := prec
	if o.routine == peer.FromFloat64 {
		width = min(prec, 53)
	}
	for _, operands := range []*[]*big.Float{&job.X, &job.Y, &job.U}[:arity] {
		*operands = randomFloats(rng, length, width, usualSpread)
	}
	intoDomain(job.X, o.op)
	if g, limited := outsideRange(c, prec); limited && o.op.IsFunction() {
		intoRange(job, g)
	}
	return job
}

// conversionExpected wants each operand back, as far as the destination holds it.
func conversionExpected(job peer.Job) expected {
	k := expected{prec: job.Prec}
	if job.Routine == peer.ToFloat64 {
		k.prec = 53
	}
	for i, x := range job.X {
		k.values = append(k.values, exactValue{index: i, value: x, unit: x.MantExp(nil), slack: x.MantExp(nil)})
	}
	return k
}
