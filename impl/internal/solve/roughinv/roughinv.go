// Package roughinv finds a first approximate inverse in float64, and proves
// how good it is. The inverse only supplies the corrections of an iteration whose
// residuals are exact, so its own low precision does not limit the result.
//
// Every product is converted to float64 before it is added. That forbids fused
// operations, so the results are the same on every processor.
package roughinv

import (
	"math"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// An Inverse is a matrix R close to the inverse of a matrix A.
// Norms are infinity norms.
type Inverse struct {
	// Norm is at least ‖R‖, and MatrixNorm at least ‖A‖.
	Norm, MatrixNorm float64
	// Defect is at least ‖I − RA‖ + Noise·Norm·‖A‖, and below 1.
	Defect float64
	// Noise bounds the error of Apply.
	Noise float64
	// Loss is set only if elimination broke down. It guesses log₂ of the condition number from how
	// fast the pivots fell, and is 0 if they fell all at once.
	Loss int64

	transposed block
	context    *core.Context
}

// maxNorm limits ‖R‖. Underflow and the errors that TinyExp allows then add less than 2⁻¹⁰⁰ to
// any bound, and the slack in each bound covers that.
const maxNorm = 0x1p60

// TinyExp is the exponent of the absolute error allowed in an entry, so that a
// caller can flush smaller ones to zero.
const TinyExp = -300

// New inverts the n×n matrix A, whose entries are at most 2⁶⁰ in magnitude. It
// is given column by column, each entry within 2^TinyExp plus a relative 2⁻⁵⁰. New
// reports false unless it can prove a Defect below 1. The work runs with the kernel and threads of c.
func New(columns []float64, n int, c *core.Context) (*Inverse, bool) {
	// Solving AᵀRᵀ = I makes I − RA small, where AR = I would favour I − AR.
	at := square(columns, n)
	size := norm1(at)
	rt, loss, ok := invert(at, size, c)
	if !ok {
		return &Inverse{Loss: loss}, false
	}
	defect := identity(n)
	subMul(c, defect, at, rt)

	// With u = 2⁻⁵³, a sum of n products and 1 errs by less than (n+2)u times
	// the sum of their magnitudes, and the data adds 8u of it. The factor slack
	// covers the rounding of these sums of magnitudes themselves.
	const slack = 1 + 0x1p-10
	inv := &Inverse{Noise: float64(n+12) * 0x1p-53 * slack, transposed: rt, context: c}
	inv.Norm = norm1(rt) * slack
	inv.MatrixNorm = size * slack
	roundoff := float64(inv.Noise * (float64(inv.Norm*inv.MatrixNorm) + 1))
	inv.Defect = (norm1(defect) + roundoff + roundoff) * slack
	return inv, inv.Norm < maxNorm && inv.Defect < 1 // false for NaN
}

// Apply returns Rx for each vector x of n entries in xs. Where ‖x‖ is between
// 1/4 and 1, and its entries are as accurate as those of A, the error is at
// most Noise·Norm·‖x‖.
func (inv *Inverse) Apply(xs []float64) []float64 {
	n := inv.transposed.Rows
	x := block{Data: xs, Rows: len(xs) / n, Cols: n, Stride: n}
	y := block{Data: memory.Make[float64](len(xs)), Rows: x.Rows, Cols: n, Stride: n}
	subMul(inv.context, y, x, inv.transposed)
	for i, v := range y.Data {
		y.Data[i] = -v
	}
	return y.Data
}

// norm1 returns the largest sum of magnitudes in a column, or NaN.
func norm1(b block) float64 {
	sums := make([]float64, b.Cols)
	for i := range b.Rows {
		for j, v := range b.Row(i) {
			sums[j] += math.Abs(v)
		}
	}
	norm := 0.0
	for _, sum := range sums {
		norm = max(norm, sum)
	}
	return norm
}
