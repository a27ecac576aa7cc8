package galoisdiv

import (
	"fmt"
	"math/bits"
	"sync"

	"github.com/rnsbench/rnsbench/impl/internal/modword"
	"github.com/rnsbench/rnsbench/impl/rns"
)

// Fermat divides by the method of descent. It rounds Y up to a Ỹ < 2Y with only one nonzero
// mixed-radix digit, which is easy to divide by. It then subtracts ⌊R/Ỹ⌋·Y from the
// remainder R, again and again, until ⌊R/Ỹ⌋ is 0.
// The number of iterations grows with the quotient's length.
// It needs no tables of indices, so the moduli may have any size.
type Fermat struct {
	radices    []uint64
	moduli     []modword.Modulus
	places     []func() placeValues // places[k] is for the digits from k upward
	workspaces *sync.Pool
	trace      tracer
}

// NewFermat prepares descent on b.
func NewFermat(b *rns.Basis) (*Fermat, error) {
	if err := checkChannels(b); err != nil {
		return nil, err
	}
	f := &Fermat{radices: b.Moduli(), moduli: modword.NewAll(b.Moduli()), workspaces: newWorkspacePool(b)}
	for k := range f.radices {
		f.places = append(f.places, sync.OnceValue(func() placeValues { return newPlaceValues(f.moduli, f.radices[k:]) }))
	}
	return f, nil
}

func checkChannels(b *rns.Basis) error {
	if b.Len() > MaxChannels {
		return fmt.Errorf("%d moduli are too many for iterative division: the limit is %d", b.Len(), MaxChannels)
	}
	return nil
}

// WithTrace is as [Divider.WithTrace].
func (f *Fermat) WithTrace(trace func(step, value string)) *Fermat {
	traced := *f
	traced.trace = trace
	return &traced
}

// QuoRem sets q to ⌊X/Y⌋ and r to X mod Y.
func (f *Fermat) QuoRem(q, r, x, y rns.Int) (Effort, error) {
	if y.IsZero() {
		return Effort{}, ErrDivisionByZero
	}
	w := takeWorkspace(f.workspaces)
	defer f.workspaces.Put(w)
	copy(w.x, x)
	copy(w.y, y)
	clear(w.q)

	w.basis.MixedRadix(w.digits, y)
	k := len(w.digits) - 1
	for w.digits[k] == 0 {
		k--
	}
	lead := w.digits[k]
	if !w.digits[:k].IsZero() {
		lead++
	}
	if f.trace != nil {
		f.trace.printf("mixed-radix digits of Y", "%v", w.digits)
		f.trace.printf("Y rounded up", "%d times the first %d moduli", lead, k)
	}

	var effort Effort
	for ; f.estimate(w, k, lead); effort.Iterations++ {
		w.take(w.t)
		if f.trace != nil {
			w.traceProgress(f.trace, "iteration")
		}
	}
	effort.Corrections = w.correct(1, f.trace)
	copy(q, w.q)
	copy(r, w.x)
	return effort, nil
}

// estimate sets w.t to ⌊R/(lead·p₁⋯p_k)⌋, by dropping k digits of R and short
// division of the rest, and reports whether that is positive.
func (f *Fermat) estimate(w *workspace, k int, lead uint64) bool {
	w.basis.MixedRadix(w.digits, w.x)
	var rest uint64
	for j := len(w.digits) - 1; j >= k; j-- {
		hi, lo := bits.Mul64(rest, f.radices[j])
		lo, carry := bits.Add64(lo, w.digits[j], 0)
		w.digits[j], rest = bits.Div64(hi+carry, lo, lead)
	}
	f.places[k]().evaluate(w.t, w.digits[k:])
	return !w.t.IsZero()
}

// placeValues turns mixed-radix digits into residues.
type placeValues struct {
	moduli []modword.Modulus
	rows   [][]uint64 // rows[j][k] is the product of the first k radices, modulo modulus j
}

func newPlaceValues(moduli []modword.Modulus, radices []uint64) placeValues {
	rows := make([][]uint64, len(moduli))
	for j := range moduli {
		m, place := &moduli[j], uint64(1)
		rows[j] = make([]uint64, len(radices))
		for k, radix := range radices {
			rows[j][k], place = place, m.Mul(place, m.Reduce(radix))
		}
	}
	return placeValues{moduli, rows}
}

// evaluate sets z to the number with the given digits, which it may not alias.
func (p placeValues) evaluate(z, digits []uint64) {
	for j, row := range p.rows {
		z[j] = p.moduli[j].Dot(digits, row)
	}
}
