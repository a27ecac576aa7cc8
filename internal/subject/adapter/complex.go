package adapter

import (
	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// A complexMethod sets z to a function of x, or of x and y. A real result goes to z's real part.
type complexMethod func(z, x, y *rnsfp.Complex)

func complexBinary(method func(z, x, y *rnsfp.Complex) *rnsfp.Complex) operation {
	return operation{complex: func(z, x, y *rnsfp.Complex) { z.Round(method(z, x, y)) }}
}

func complexUnary(method func(z, x *rnsfp.Complex) *rnsfp.Complex) operation {
	return complexBinary(func(z, x, _ *rnsfp.Complex) *rnsfp.Complex { return method(z, x) })
}

// A complexLoop performs one complex operation at one precision.
type complexLoop struct {
	op     arith.Op
	method complexMethod
	calls  [][3]*rnsfp.Complex // z, x and y
}

func (impl *Implementation) prepareComplex(row operation, requests []arith.Request) (loop, error) {
	pool := impl.pool(requests[0].Prec)
	if pool.err != nil {
		return nil, pool.err
	}
	l := &complexLoop{op: requests[0].Op, method: row.complex, calls: make([][3]*rnsfp.Complex, len(requests))}
	for i, r := range requests {
		call := &l.calls[i]
		call[0] = pool.ctx.NewComplex().SetMode(r.Mode.Big())
		for k := range len(r.Args) / 2 {
			call[k+1] = pool.ctx.NewComplex()
			set(call[k+1].Real(), r.Args[2*k])
			set(call[k+1].Imag(), r.Args[2*k+1])
		}
	}
	return l, nil
}

func (l *complexLoop) run() {
	for _, call := range l.calls {
		l.method(call[0], call[1], call[2])
	}
}

func (l *complexLoop) appendAnswers(answers []arith.Answer) []arith.Answer {
	for _, call := range l.calls {
		a := Answer(call[0].Real())
		if l.op.Result() == arith.Pair {
			im := Answer(call[0].Imag())
			a.Kind, a.Second, a.SecondAcc = arith.Pair, im.Value, im.Acc
		}
		answers = append(answers, a)
	}
	return answers
}

func (*complexLoop) release() {}
