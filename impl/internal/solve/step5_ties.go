package solve

import (
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/dyadic"
	"github.com/rnsbench/rnsbench/impl/internal/gemm"
	"github.com/rnsbench/rnsbench/impl/internal/modsolve"
	"github.com/rnsbench/rnsbench/impl/internal/solve/pattern"
)

// Step 5 settles what no error bound can: an entry that is exactly zero or on another breakpoint,
// or that is nearer to one than the reach. This file has the five ways to close such an entry, in
// the order of their cost.

// closeZeros closes the entries that are zero because of where the zeros of a and b lie.
func (z *solution) closeZeros(columns []*column) {
	for _, c := range columns {
		reached := z.reachedFrom(z.b, c.index)
		for k, e := range c.open {
			if reached.Bit(e.row) == 0 {
				c.open[k].enclosure = enclosure{}
			}
		}
		z.closeWhere(c, func(e entry) bool { return reached.Bit(e.row) == 0 })
	}
}

// closeByResidual closes entries that x already holds exactly. The error of x is the solution for
// its residual, so the zeros of a and of the residual show which entries have no error.
func (z *solution) closeByResidual(columns []*column) {
	if len(columns) == 0 {
		return
	}
	r := z.b.Context().NewMatrix(z.b.Rows(), len(columns)).SetMode(big.AwayFromZero) // so that nothing underflows to zero
	z.matrix.Unstacked(r).SubMul(z.sides(columns), z.matrix, z.matrix.Unstacked(gather(z.x, columns)))
	for j, c := range columns {
		reached := z.reachedFrom(r, j)
		for k, e := range c.open {
			if reached.Bit(e.row) == 0 {
				c.open[k].Number = z.x.Number(e.row, c.index)
			}
		}
		z.closeWhere(c, func(e entry) bool { return reached.Bit(e.row) == 0 })
	}
}

// reachedFrom returns the set of unknowns that need not be zero, for column j of sides.
func (z *solution) reachedFrom(sides *core.Matrix, j int) *big.Int {
	sides.Context().Poll()
	var rows []int
	for i := range sides.Rows() {
		if !sides.Cell(i, j).IsZero() {
			rows = append(rows, i)
		}
	}
	if rows == nil {
		return new(big.Int)
	}
	if z.graph == nil {
		a := z.embedded()
		z.graph = pattern.New(a.Rows(), a.Cols(), func(i, j int) bool { return !a.Cell(i, j).IsZero() }, sides.Context().Poll)
	}
	return z.graph.Reach(rows)
}

// closeByPrimes closes the entries whose enclosure is a breakpoint that they equal modulo primes.
func (z *solution) closeByPrimes(columns []*column) {
	prec := z.x.Context().Prec()
	inDoubt := func(e entry) bool { return !e.refuted && e.isBreakpoint(prec) }
	columns = where(columns, func(c *column) bool { return slices.ContainsFunc(c.open, inDoubt) })
	if len(columns) == 0 {
		return
	}
	guesses := make([][]modsolve.Guess, len(columns))
	for j, c := range columns {
		for _, e := range c.open {
			if inDoubt(e) {
				guesses[j] = append(guesses[j], modsolve.Guess{Unknown: e.row, Value: e.Number})
			}
		}
	}
	modsolve.New(z.embedded(), gather(z.b, columns)).Refute(guesses)
	for j, c := range columns {
		next := 0
		for k, e := range c.open {
			if inDoubt(e) {
				c.open[k].refuted = guesses[j][next].Wrong
				next++
			}
		}
		z.closeWhere(c, inDoubt)
	}
}

// closeInIntegers closes every open entry of the columns, if that is affordable.
func (z *solution) closeInIntegers(columns []*column) {
	if len(columns) == 0 {
		return
	}
	s := newIntegerSystem(z.embedded(), gather(z.b, columns), false)
	if s == nil {
		return
	}
	det, n := s.eliminate(), z.x.Rows()
	for j, c := range columns {
		for k, e := range c.open {
			x := oddQuotient(s.rows[e.row][n+j], det, z.x.Context().Prec()+2)
			x.Exp += s.colExp[n+j] - s.colExp[e.row]
			c.open[k].Number = x
		}
		z.closeWhere(c, func(entry) bool { return true })
	}
}

// closeBySide closes entries that are nearer to a breakpoint than the reach, as 1 − 2^-99999 is.
// Only the side of the breakpoint matters. With the breakpoint taken for the entry, that is the
// sign of the error. The error is the solution for the residual, and solving for that finds it
// however small it is. This needs a residual that 2p+128 bits hold exactly.
func (z *solution) closeBySide() {
	prec := z.x.Context().Prec()
	beside := func(e entry) bool { return e.Form == dyadic.Finite && e.isBreakpoint(prec) }
	columns := where(z.columns, func(c *column) bool { return slices.ContainsFunc(c.open, beside) })
	if len(columns) == 0 {
		return
	}
	wide := z.x.Context().Working(2*int64(prec) + 128)
	a, b, x := z.embedded().Converted(wide), gather(z.b, columns).Converted(wide), gather(z.x, columns).Converted(wide)
	held := func(e entry) bool { return beside(e) && core.IsOrdinary(e.Top()) }
	for j, c := range columns {
		wide.Poll()
		for _, e := range c.open {
			if held(e) {
				x.SetNumber(e.row, j, e.Number)
			}
		}
	}
	signs := signsOfSolution(block.Real(a), block.Real(exactResidual(a, b, x)))
	if signs == nil {
		return
	}
	for j, c := range columns {
		for k, e := range c.open {
			if held(e) && signs.Cell(e.row, j).IsRegular() {
				c.open[k].enclosure = justBeside(e.Number, signs.Cell(e.row, j).SignMask() == core.Minus, prec)
			}
		}
		z.closeWhere(c, func(e entry) bool { return e.decides(prec, z.x.Mode()) })
	}
}

// exactResidual returns b − a·x, with zeros for each column that its context cannot hold exactly.
func exactResidual(a, b, x *core.Matrix) *core.Matrix {
	c := a.Context()
	r := gemm.SubMul(c.NewMatrix(b.Dims()).SetMode(big.ToNegativeInf), b, a, x)
	above := gemm.SubMul(c.NewMatrix(b.Dims()).SetMode(big.ToPositiveInf), b, a, x)
	for j := range r.Cols() {
		c.Poll()
		for i := range r.Rows() {
			if low := r.Number(i, j); low.Form > dyadic.Finite || !equal(low, above.Number(i, j)) {
				r.Col(j).Copy(c.NewVector(r.Rows()))
				break
			}
		}
	}
	return r
}

// signsOfSolution returns a matrix whose regular entries have the signs of those of the solution
// for b, or nil. An enclosure that is not zero has the right sign, decided or not.
func signsOfSolution(a, b *block.Matrix) *core.Matrix {
	depth := firstDepth(a.Context())
	s, err := newSolver(a, cheapestDemand(a.Cols(), b.Cols(), depth))
	if err != nil {
		return nil
	}
	y, err := s.refine(b, depth)
	if err != nil {
		return nil
	}
	x, _ := y.witnessed(b.Context(), big.ToNearestEven)
	return s.decide(b, y, x).x
}

// justBeside returns an enclosure that rounds as the values just above or below the breakpoint x do.
func justBeside(x dyadic.Number, down bool, prec uint) enclosure {
	x = x.Trim()
	shift, step := prec+4-uint(x.Mant.BitLen()), big.NewInt(1)
	if down != x.Neg {
		step.Neg(step)
	}
	x.Mant, x.Exp = step.Add(step, new(big.Int).Lsh(x.Mant, shift)), x.Exp-int64(shift)
	return enclosure{x, x.Exp}
}
