package calc

import (
	"fmt"
	"math/big"

	"github.com/rnsbench/rnsbench/internal/calc/rational"
	"github.com/rnsbench/rnsbench/internal/progress"
)

// solve solves a system, or inverts.
func solve(a *Answer) error { return a.take(rational.Solve(a.ctx, a.written[0], a.rightSides())) }

// rightSides returns the B of AX = B, which for an inverse is the identity.
func (a *Answer) rightSides() rational.Matrix {
	switch {
	case len(a.written) > 1:
		return a.written[1]
	case a.problem.isComplex:
		return rational.Identity(a.problem.rows).AsComplex()
	}
	return rational.Identity(a.problem.rows)
}

func determinant(a *Answer) error { return a.take(rational.Det(a.ctx, a.written[0])) }

func leastNorm(a *Answer) error {
	return a.take(rational.LeastNorm(a.ctx, a.written[0], a.written[1], func() error { return a.problem.admit(wideWork) }))
}

// take sets the result, and warns of its undecided entries.
func (a *Answer) take(r rational.Result, err error) error {
	a.result = r.Dense
	switch p := a.problem; {
	case err != nil || r.Undecided == 0:
	case p.Name == "det":
		a.Warnings = append(a.Warnings, "the determinant may not be correctly rounded: it lies too close to a rounding boundary "+
			"to tell the side, and may be off by one unit in the last place")
	default:
		a.Warnings = append(a.Warnings, fmt.Sprintf("%d of the %d entries of the %s may not be correctly rounded: they lie too close "+
			"to zero or to a rounding boundary, and are accurate only beside their column's largest entry",
			min(r.Undecided, p.rows*p.cols), p.rows*p.cols, p.result))
	}
	return err
}

func solveRounded(a *Answer, _ progress.Meter) error {
	x, err := a.operands[0].Solve(a.operands[1], big.ToNearestEven)
	a.result = x.Dense
	return err
}

// fitSystem takes a square or tall matrix, and right-hand sides of its height.
func fitSystem(p *Problem) error {
	if a := &p.operands[0]; a.Rows < a.Cols {
		return fmt.Errorf("%v: the system has more unknowns than equations%s", a, leastNormHint)
	}
	return fitAnySystem(p)
}

// fitAnySystem takes any matrix, and right-hand sides of its height.
func fitAnySystem(p *Problem) error {
	a, b := &p.operands[0], &p.operands[1]
	b.transposed = a.Rows != b.Rows && b.Rows == 1
	rows, cols := b.dims()
	if rows != a.Rows {
		return fmt.Errorf("%v and %v: the right-hand side needs as many rows as the matrix%s", a, b, commaHint(b))
	}
	p.rows, p.cols = a.Cols, cols
	return nil
}

// fitInverse takes a square matrix, for a result of its shape.
func fitInverse(p *Problem) error {
	a := &p.operands[0]
	if a.Rows != a.Cols {
		return fmt.Errorf("%v: %s needs a square matrix%s", a, p.Name, commaHint(a))
	}
	p.rows, p.cols = a.Rows, a.Cols
	return nil
}

// fitDeterminant takes a square matrix, for a result of one number.
func fitDeterminant(p *Problem) error {
	err := fitInverse(p)
	p.rows, p.cols = 1, 1
	return err
}
