package rns

import (
	"fmt"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// An Evaluator runs the operations that need the magnitude of a number. It
// owns their scratch space, so they do not allocate unless they say so, and it
// must not be shared between goroutines.
type Evaluator struct {
	basis     *Basis
	fallbacks Fallbacks
	trace     func(step, value string)

	// An interval's bounds are integers that stand for multiples of 1/unit. They
	// differ by at most width.
	unit, width uint64
	coarse      bool // unit was chosen by SetUnit

	// Scratch space. coefficients has the cᵢ of the latest number whose interval was taken.
	coefficients, first, second Int
	onePass                     *onePassScratch
	term, word                  big.Int
	rowScratch                  []uint64
	dropped                     *Evaluator // on the moduli that the latest drop removed

	level kernel.Level // of ConvertRows
}

// Fallbacks counts how often an interval could not decide, so that an exact
// method ran.
type Fallbacks struct {
	Cmp         uint64
	Sign        uint64
	AddOverflow uint64
	MulOverflow uint64
	Rank        uint64 // k, in scaling, base extension and conversion
}

// Total returns the sum of the counts.
func (f Fallbacks) Total() uint64 {
	return f.Cmp + f.Sign + f.AddOverflow + f.MulOverflow + f.Rank
}

// NewEvaluator returns an evaluator whose intervals are as fine as a word
// allows: at most 2n/2^W wide, where W is 62 less the bit length of n.
func (b *Basis) NewEvaluator() *Evaluator {
	return &Evaluator{
		basis:        b,
		level:        kernel.Best(),
		unit:         1 << b.unitBits,
		width:        2 * uint64(b.Len()),
		coefficients: b.NewInt(),
		first:        b.NewInt(),
		second:       b.NewInt(),
	}
}

// SetUnit makes intervals round each term cᵢ/pᵢ outward to a multiple of
// 1/unit: 100 gives the two decimal places of the papers' examples. Results
// stay exact, but need the fallbacks more often, even on a small basis.
func (e *Evaluator) SetUnit(unit uint64) error {
	n := uint64(e.basis.Len())
	if lo, hi := 8*n, uint64(1)<<e.basis.unitBits; unit < lo || unit > hi {
		return fmt.Errorf("an interval unit of 1/%d does not suit %d moduli: it must be from 1/%d to 1/%d", unit, n, lo, hi)
	}
	e.unit, e.width, e.coarse = unit, n, true
	return nil
}

// Fallbacks returns the counts since the evaluator was made.
func (e *Evaluator) Fallbacks() Fallbacks { return e.fallbacks }

// SetTrace has operations report their intermediate values to trace, or stops
// that, even in mid-operation, if trace is nil. The text is for reading and may
// change.
func (e *Evaluator) SetTrace(trace func(step, value string)) { e.trace = trace }

// tracef reports a step. Callers test e.trace first, since passing the
// arguments allocates.
func (e *Evaluator) tracef(step, format string, args ...any) {
	e.traceText(step, fmt.Sprintf(format, args...))
}

func (e *Evaluator) traceWords(step string, words []uint64) {
	if e.trace != nil {
		e.tracef(step, "%v", words)
	}
}

func (e *Evaluator) traceText(step, text string) {
	if e.trace != nil {
		e.trace(step, text)
	}
}

// requireBasis panics if tables were prepared for other moduli than e's.
func (e *Evaluator) requireBasis(b *Basis) {
	if !e.basis.Equal(b) {
		panic("rns: a Factor, Shifter, Extension, Conversion or Batch was used with another basis")
	}
}
