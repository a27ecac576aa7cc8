package galoisdiv

import (
	"fmt"
	"sync"

	"github.com/rnsbench/rnsbench/impl/rns"
)

// A workspace is the scratch space of one operation. In a division x starts as
// the dividend and ends as the remainder, y is the divisor and q the quotient.
type workspace struct {
	basis              *rns.Basis
	evaluator          *rns.Evaluator
	x, y, q, t, digits rns.Int
	// The channels whose residues a division cannot give, because their primes divide the
	// divisor, and the others.
	lost, known []int
}

func newWorkspacePool(b *rns.Basis) *sync.Pool {
	return &sync.Pool{New: func() any {
		return &workspace{
			basis: b, evaluator: b.NewEvaluator(),
			x: b.NewInt(), y: b.NewInt(), q: b.NewInt(), t: b.NewInt(), digits: b.NewInt(),
		}
	}}
}

func takeWorkspace(pool *sync.Pool) *workspace { return pool.Get().(*workspace) }

// partition sorts the channels into w.lost and w.known.
func (w *workspace) partition(isLost func(channel int) bool) {
	w.lost, w.known = w.lost[:0], w.known[:0]
	for c := range w.x {
		if isLost(c) {
			w.lost = append(w.lost, c)
		} else {
			w.known = append(w.known, c)
		}
	}
}

// Effort is the work that a general division took.
type Effort struct {
	Iterations  int // of the main loop, each with a scaling
	Corrections int // subtractions of the divisor afterwards
}

// take subtracts t·Y from the remainder, and adds t to the quotient. It overwrites t.
func (w *workspace) take(t rns.Int) {
	w.basis.Add(w.q, w.q, t)
	w.basis.Mul(t, t, w.y)
	w.basis.Sub(w.x, w.x, t)
}

// correct subtracts count·Y from the remainder, and adds count to the quotient, for as long as
// the remainder is that large. It returns how often it did. count·Y must be below P.
func (w *workspace) correct(count uint64, trace tracer) (times int) {
	for ; ; times++ {
		w.basis.SetUint64(w.t, count)
		w.basis.Mul(w.digits, w.t, w.y)
		if w.evaluator.Cmp(w.x, w.digits) < 0 {
			return times
		}
		w.take(w.t)
		if trace != nil {
			w.traceProgress(trace, "correction")
		}
	}
}

// A tracer receives intermediate values. Callers test it for nil before they
// format anything.
type tracer func(step, value string)

func (t tracer) printf(step, format string, args ...any) { t(step, fmt.Sprintf(format, args...)) }

func (w *workspace) traceProgress(trace tracer, step string) {
	trace.printf(step, "Q = %v, R = %v", w.basis.Big(w.q), w.basis.Big(w.x))
}

func fieldName(f *Field) string { return fmt.Sprintf("GF(%d), g = %d", f.Prime(), f.Root()) }

func withIndex(f *Field, x uint64) string {
	i, ok := f.Index(x)
	if !ok {
		return "0 (no index)"
	}
	return fmt.Sprintf("%d (index %d)", x, i)
}

// traceChannels shows "x op y = z" in every field.
func (d *Divider) traceChannels(x rns.Int, op string, y, z rns.Int) {
	if d.trace == nil {
		return
	}
	for c, f := range d.fields {
		d.trace.printf(fieldName(f), "%s %s %s = %s", withIndex(f, x[c]), op, withIndex(f, y[c]), withIndex(f, z[c]))
		if op == "/" && x[c] != 0 && y[c] != 0 {
			u, _ := f.SplitIndex(x[c])
			v, _ := f.SplitIndex(y[c])
			difference, address := f.SplitIndex(z[c])
			d.trace.printf(fmt.Sprintf("  indices mod %v", f.Split()), "%v - %v = %v, address %d", u, v, difference, address)
		}
	}
}
