package funcs

import (
	"math"
	"math/big"
	"sync/atomic"

	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/funcs/elementary"
)

// A constant is a fixed-point number that is computed on first use, and never changed.
// Goroutines that race to do so compute the same value.
type constant struct{ atomic.Pointer[float64] }

// keep stores a copy of x in c, and returns the copy.
func (e *evaluator) keep(c *constant, x fixed) fixed {
	kept := e.newFixed()
	e.basis.Copy(kept, x)
	c.Store(kept)
	return kept
}

// constant returns c, and first computes it from value if need be. It is within 2u if value is within u.
func (e *evaluator) constant(c *constant, value func(bits uint) dyadic.Number) fixed {
	if x := c.Load(); x != nil {
		return x
	}
	return e.keep(c, e.load(value(uint(e.bits)+1)))
}

// unit returns 1, exactly.
func (e *evaluator) unit() fixed {
	return e.constant(&e.one, func(uint) dyadic.Number { return one })
}

// logOfTwo returns log 2, within 2u.
func (e *evaluator) logOfTwo() fixed { return e.constant(&e.ln2, elementary.Ln2) }

// rightAngle returns π/2, within 2u.
func (e *evaluator) rightAngle() fixed {
	return e.constant(&e.halfPi, func(bits uint) dyadic.Number { return scaled(elementary.Pi(bits), -1) })
}

// A function makes its argument small by taking out up to maxLevels steps, whose function values
// are in a table. Each step clears stepBits more leading bits of the argument.
const (
	stepBits  = 8
	maxLevels = 4
	maxIndex  = 1 << stepBits
)

// A step is index·2^-(stepBits·level), with |index| ≤ maxIndex and a level from 1 up.
type step struct{ level, index int }

// point returns the number of bits after the point of a step.
func (s step) point() int64 { return stepBits * int64(s.level) }

// nearestStep returns the step of a level that is nearest to x, and its value.
func nearestStep(level int, x float64) (s step, value float64) {
	scale := float64(int64(1) << (stepBits * level))
	index := math.RoundToEven(x * scale)
	return step{level, int(index)}, index / scale
}

// number returns the value of a step.
func (s step) number() dyadic.Number { return dyadic.FromInt(big.NewInt(int64(s.index)), -s.point()) }

// A table holds a function's value at each step.
type table [maxLevels][2*maxIndex + 1]constant

func (t *table) at(s step) *constant { return &t[s.level-1][s.index+maxIndex] }

// lookUp returns the entry of t for s. compute gives it, if it is not there yet.
func (e *evaluator) lookUp(t *table, s step, compute func(*evaluator, step) fixed) fixed {
	c := t.at(s)
	if x := c.Load(); x != nil {
		return x
	}
	return e.keep(c, compute(e, s))
}
