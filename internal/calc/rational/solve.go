package rational

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// Solve returns the solution of a·x = b, by least squares if a is tall. a must not be wide.
// Here and in LeastNorm, the operands are both real or both complex.
func Solve(ctx *rnsfp.Context, a, b Matrix) (Result, error) {
	if a.fits(ctx) && b.fits(ctx) {
		return solveBinary(ctx, a.Rounded(ctx), b.Rounded(ctx))
	}
	s := &system{a: a.embedded(), b: b.stacked()}
	p := s.problem(a.Imag != nil)
	// In least squares the rows' sizes are weights, so all rows need the same factor.
	p.scale = func(limit uint) *scaling { return newScaling(limit, a.Rows == a.Cols, a, b) }
	p.scaled = func(by *scaling) (Result, error) {
		working := ctx
		if by.bits > ctx.Prec() {
			working = ctx.Working(max(by.bits, ctx.Prec()+guardBits))
		}
		return solveBinary(ctx, by.apply(working, a), by.apply(working, b))
	}
	p.prepare = func() (Result, error) {
		if s.pivots = findPivots(s.a); len(s.pivots.cols) < s.a.Cols {
			return Result{}, rnsfp.ErrSingular
		}
		return Result{}, nil
	}
	return p.run(ctx)
}

// LeastNorm returns the shortest x that best fits a·x = b, for an a of any shape and rank. Dependent
// columns take several times the memory of Solve, so it then first calls admit, which may refuse.
func LeastNorm(ctx *rnsfp.Context, a, b Matrix, admit func() error) (Result, error) {
	s := &system{a: a.embedded(), b: b.stacked(), pivots: findPivots(a.embedded())}
	switch len(s.pivots.cols) {
	case 0:
		return Result{Dense: NewDense(ctx, a.Cols, b.Cols, a.Imag != nil)}, nil
	case s.a.Cols:
		return Solve(ctx, a, b)
	}
	if err := admit(); err != nil {
		return Result{}, err
	}
	return s.problem(a.Imag != nil).run(ctx)
}

// solveBinary returns the solution of a·x = b, rounded once into ctx. The operands are of ctx or
// of a more precise context.
//
// Rounding twice to nearest can err only if the first rounding gives a tie of the second. The two
// directed roundings then show on which side of the tie the exact value lies.
func solveBinary(ctx *rnsfp.Context, a, b Dense) (Result, error) {
	x, err := a.Solve(b, big.ToNearestEven)
	if err != nil {
		return Result{}, err
	}
	if ties := tiesOf(x.Dense, ctx.Prec()); len(ties) > 0 {
		for _, mode := range []big.RoundingMode{big.ToNegativeInf, big.ToPositiveInf} {
			directed, err := a.Solve(b, mode)
			if err != nil {
				return Result{}, err
			}
			x.Undecided = max(x.Undecided, min(directed.Undecided, len(ties)))
			for _, t := range ties {
				if entry := directed.Parts()[t.part].At(t.row, t.col); entry.MinPrec() != ctx.Prec()+1 {
					x.Parts()[t.part].Set(t.row, t.col, entry)
				}
			}
		}
	}
	x.Dense, err = x.rounded(ctx)
	return x, err
}

// A place is one part of one entry of a matrix.
type place struct{ part, row, col int }

// tiesOf returns the places at which m lies halfway between two numbers of prec bits.
func tiesOf(m Dense, prec uint) (ties []place) {
	rows, cols := m.Real.Dims()
	x := m.Real.Context().NewFloat()
	for k, part := range m.Parts() {
		for n := 0; n < rows*cols && x.Prec() > prec; n++ {
			if x.SetEntry(part, n/cols, n%cols).MinPrec() == prec+1 {
				ties = append(ties, place{k, n / cols, n % cols})
			}
		}
	}
	return ties
}

// A system is a real a·x = b, in the sense of the pseudoinverse.
//
// Let the columns of C be a basis among the columns of a, and the rows of R one among its rows.
// The best fits are the x with Cᵀa·x = Cᵀb, and the shortest of them is Rᵀy for some y. So y solves
// the square, nonsingular system (Cᵀ·a·Rᵀ)·y = Cᵀb. Where a has full rank in its rows, C can be
// left out, and where it has full rank in its columns, R can.
type system struct {
	a, b   Matrix
	pivots pivots // of a
}

// An operand is a matrix in an arithmetic in which a system is solved.
type operand[M any] interface {
	transposed() M
	transposedRows(rows []int) M
}

// solveSystem solves s in an arithmetic, given its product and its solver of square systems.
func solveSystem[M operand[M]](s *system, a, b M, times func(M, M) M, solve func(M, M) (M, bool)) (x M, ok bool) {
	rank, square := len(s.pivots.cols), a
	if rank < s.a.Rows {
		left := a.transposed().transposedRows(s.pivots.cols).transposed()
		square, b = times(left, a), times(left, b)
	}
	if rank == s.a.Cols {
		return solve(square, b)
	}
	right := a.transposedRows(s.pivots.rows)
	if x, ok = solve(times(square, right), b); ok {
		x = times(right, x)
	}
	return x, ok
}

// maxAugmented bounds the rows plus the columns of a matrix whose system is solved in augmented form.
const maxAugmented = 40

// enclose returns a ball around the solution, from entries rounded to a context.
func (s *system) enclose(ctx *rnsfp.Context) (x ball, ok bool, err error) {
	if s.a.Rows+s.a.Cols <= maxAugmented {
		a, b := s.augmented()
		if x, ok, err = a.enclosed(ctx).solve(b.enclosed(ctx)); ok {
			x = ball{x.mid.Slice(0, s.a.Cols, 0, b.Cols), x.rad.Slice(0, s.a.Cols, 0, b.Cols)}
		}
		return x, ok, err
	}
	x, ok = solveSystem(s, s.a.enclosed(ctx), s.b.enclosed(ctx), ball.times, func(a, b ball) (y ball, ok bool) {
		y, ok, err = a.solve(b)
		return y, ok
	})
	return x, ok, err
}

// augmented returns a square system whose first unknowns are x. It is larger than that for y, but
// has no sums of products, in which a tiny entry of a would be lost beside a large one:
//
//	a·x       + r = b
//	  x + Rᵀy     = 0   (with y, only if the columns of a are dependent)
//	          Cᵀr = 0   (with r, only if the rows are)
func (s *system) augmented() (a, b Matrix) {
	m, n, rank := s.a.Rows, s.a.Cols, len(s.pivots.cols)
	firstResidual, firstFit := n, m // the column of r, and the row of Cᵀ
	if rank < n {
		firstResidual, firstFit = n+rank, m+n
	}
	order := firstResidual
	if rank < m {
		order += m
	}
	a = Matrix{Rows: order, Cols: order, At: func(i, j int) string {
		switch {
		case i < m && j < n:
			return s.a.At(i, j)
		case i < m && j == firstResidual+i, m <= i && i < firstFit && j == i-m:
			return "1"
		case m <= i && i < firstFit && n <= j && j < firstResidual:
			return s.a.At(s.pivots.rows[j-n], i-m)
		case i >= firstFit && j >= firstResidual:
			return s.a.At(j-firstResidual, s.pivots.cols[i-firstFit])
		}
		return "0"
	}}
	return a, Matrix{Rows: order, Cols: s.b.Cols, At: func(i, j int) string {
		if i < m {
			return s.b.At(i, j)
		}
		return "0"
	}}
}

// problem returns s with the route on rounded entries.
func (s *system) problem(isComplex bool) *problem {
	modulo := func(p prime, reduced []residues) residues {
		x, _ := solveSystem(s, reduced[0], reduced[1], p.times, func(a, b residues) (residues, bool) {
			y := p.solve(a, b)
			return y, y != nil
		})
		return x
	}
	return &problem{isComplex: isComplex, enclose: s.enclose, exact: exactResult{operands: []Matrix{s.a, s.b}, compute: modulo}}
}
