package adapter

import (
	"runtime"
	"slices"
	"sync"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// A floatCall is one request's receiver and operands.
type floatCall struct {
	z, x, y, u *rnsfp.Float
	xs, ys     *rnsfp.Vector
	text       string
	digits     int
	order      int
	err        error
}

// A floatLoop performs one operation at one precision.
type floatLoop struct {
	op      arith.Op
	perform func([]floatCall)
	calls   []floatCall
	pool    *loopPool
	floats  []*rnsfp.Float // all that the loop owns; the first used are in its calls
	used    int
}

// A loopPool is a context, and the idle loops that own numbers of it. Making new
// numbers for every batch would cost more than the arithmetic. A sync.Pool would
// keep the context's tables alive after the cache has dropped them.
type loopPool struct {
	ctx    *rnsfp.Context
	err    error // why there is no context
	moduli int   // a bound on the length of its basis, which holds twice the precision

	mu   sync.Mutex
	idle []*floatLoop
}

// roundingTableBytes estimates the tables with which rnsfp rounds on n moduli.
func roundingTableBytes(n int) int { return 64 * n * n }

// bytes estimates the memory of the context and of the idle loops' numbers.
func (p *loopPool) bytes() int {
	const overhead = 128 // of a number, with its share of a call
	p.mu.Lock()
	defer p.mu.Unlock()
	total := roundingTableBytes(p.moduli)
	for _, l := range p.idle {
		total += len(l.floats) * (8*p.moduli + overhead)
	}
	return total
}

// maxIdle bounds the loops that a pool keeps. It is enough for one on each core.
var maxIdle = runtime.NumCPU()

// take returns a loop with the given number of empty calls.
func (p *loopPool) take(calls int) *floatLoop {
	l := &floatLoop{pool: p}
	p.mu.Lock()
	if last := len(p.idle) - 1; last >= 0 {
		l = p.idle[last]
		p.idle = slices.Delete(p.idle, last, last+1)
	}
	p.mu.Unlock()
	l.used, l.calls = 0, append(l.calls[:0], make([]floatCall, calls)...)
	return l
}

func (l *floatLoop) release() {
	clear(l.calls) // their vectors are not used again
	l.pool.mu.Lock()
	defer l.pool.mu.Unlock()
	if len(l.pool.idle) < maxIdle {
		l.pool.idle = append(l.pool.idle, l)
	}
}

// newFloat returns an unused number of the loop's context, whose value is arbitrary.
func (l *floatLoop) newFloat() *rnsfp.Float {
	if l.used++; l.used > len(l.floats) {
		l.floats = append(l.floats, l.pool.ctx.NewFloat())
	}
	return l.floats[l.used-1]
}

// Float returns v, which must fit ctx's precision, as a number of ctx.
func Float(ctx *rnsfp.Context, v arith.Value) *rnsfp.Float {
	if v.IsNaN() {
		return ctx.NewFloat().SetNaN()
	}
	return ctx.NewFloat().SetBigFloat(v.BigFloat())
}

// set sets z to v, which must fit it, and returns z. A regular v needs no big.Float.
func set(z *rnsfp.Float, v arith.Value) *rnsfp.Float {
	switch {
	case v.IsNaN():
		return z.SetNaN()
	case !v.IsRegular():
		return z.SetBigFloat(v.BigFloat())
	}
	if z.Ldexp(z.SetInt(v.Mant()), int(v.Exp())); v.Signbit() {
		z.Neg(z)
	}
	return z
}

// Answer returns the value and accuracy of a rounded z.
func Answer(z *rnsfp.Float) arith.Answer {
	return arith.Answer{Value: arith.FromBigFloat(z.BigFloat()), Acc: arith.AccuracyOf(z.Acc())}
}

func (impl *Implementation) prepareFloats(row operation, requests []arith.Request) (loop, error) {
	pool := impl.pool(requests[0].Prec)
	if pool.err != nil {
		return nil, pool.err
	}
	l := pool.take(len(requests))
	l.op, l.perform = requests[0].Op, row.floats
	perTerm, variadic := l.op.Arity()
	for i := range requests {
		r, c := &requests[i], &l.calls[i]
		c.z, c.text, c.digits = l.newFloat(), r.Text, int(r.K)
		if variadic {
			vectors := [2]*rnsfp.Vector{}
			for j := range perTerm {
				vectors[j] = pool.ctx.NewVector(len(r.Args) / perTerm)
			}
			for j, arg := range r.Args {
				vectors[j%perTerm].Set(j/perTerm, set(c.z, arg))
			}
			c.xs, c.ys = vectors[0], vectors[1]
		} else {
			operands := [3]*rnsfp.Float{}
			for j, arg := range r.Args {
				operands[j] = set(l.newFloat(), arg)
			}
			c.x, c.y, c.u = operands[0], operands[1], operands[2]
		}
		c.z.SetMode(r.Mode.Big())
	}
	return l, nil
}

func (l *floatLoop) run() { l.perform(l.calls) }

func (l *floatLoop) appendAnswers(answers []arith.Answer) []arith.Answer {
	for i := range l.calls {
		switch c := &l.calls[i]; {
		case c.err != nil:
			answers = append(answers, arith.Errorf("%v", c.err))
		case l.op.Result() == arith.Number:
			answers = append(answers, Answer(c.z))
		case l.op.Result() == arith.Digits:
			answers = append(answers, arith.DigitsAnswer(c.text))
		case c.x.IsNaN() || c.y.IsNaN():
			answers = append(answers, arith.Answer{Kind: arith.Comparison, Order: arith.Unordered})
		default:
			answers = append(answers, arith.Answer{Kind: arith.Comparison, Order: arith.Order(c.order)})
		}
	}
	return answers
}
