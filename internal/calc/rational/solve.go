package rational

import (
	"errors"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// Solve returns the solution of a·x = b, by least squares if a is tall. a must not be wide.
func Solve(ctx *rnsfp.Context, a, b Matrix) (Result, error) {
	if a.fits(ctx) && b.fits(ctx) {
		return solveBinary(ctx, a.Rounded(ctx), b.Rounded(ctx))
	}
	s := &system{a: a, b: b}
	p := s.problem()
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
		if s.pivots = findPivots(a); len(s.pivots.cols) < a.Cols {
			return Result{}, rnsfp.ErrSingular
		}
		return Result{}, nil
	}
	return p.run(ctx)
}

// LeastNorm returns the shortest x that best fits a·x = b, for an a of any shape and rank.
func LeastNorm(ctx *rnsfp.Context, a, b Matrix) (Result, error) {
	s := &system{a: a, b: b, pivots: findPivots(a)}
	switch len(s.pivots.cols) {
	case 0:
		return Result{Matrix: ctx.NewMatrix(a.Cols, b.Cols)}, nil
	case a.Cols:
		return Solve(ctx, a, b)
	}
	return s.problem().run(ctx)
}

// solveBinary returns the solution of a·x = b, rounded once into ctx. The operands are of ctx or
// of a more precise context.
//
// Rounding twice to nearest can err only if the first rounding gives a tie of the second. The two
// directed roundings then show on which side of the tie the exact value lies.
func solveBinary(ctx *rnsfp.Context, a, b *rnsfp.Matrix) (result Result, err error) {
	_, rows := a.Dims()
	_, cols := b.Dims()
	working := a.Context()
	x := working.NewMatrix(rows, cols)
	if result.Undecided, err = x.SolveReport(a, b); err != nil {
		return Result{}, err
	}
	if working.Prec() == ctx.Prec() {
		return Result{x, result.Undecided}, nil
	}
	ties, entry := []int(nil), working.NewFloat()
	for n := range rows * cols {
		if entry.SetEntry(x, n/cols, n%cols).MinPrec() == ctx.Prec()+1 {
			ties = append(ties, n)
		}
	}
	for _, mode := range []big.RoundingMode{big.ToNegativeInf, big.ToPositiveInf} {
		if len(ties) == 0 {
			break
		}
		directed := working.NewMatrix(rows, cols).SetMode(mode)
		undecided, err := directed.SolveReport(a, b)
		if err != nil {
			return Result{}, err
		}
		result.Undecided = max(result.Undecided, min(undecided, len(ties)))
		for _, n := range ties {
			if entry.SetEntry(directed, n/cols, n%cols).MinPrec() != ctx.Prec()+1 {
				x.Set(n/cols, n%cols, entry)
			}
		}
	}
	result.Matrix, err = rounded(ctx, x)
	return result, err
}

// A system is a·x = b in the sense of the pseudoinverse.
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
		if x, ok, err = around(a.Rounded(ctx)).solve(around(b.Rounded(ctx))); ok {
			x = ball{x.mid.Slice(0, s.a.Cols, 0, b.Cols), x.rad.Slice(0, s.a.Cols, 0, b.Cols)}
		}
		return x, ok, err
	}
	x, ok = solveSystem(s, around(s.a.Rounded(ctx)), around(s.b.Rounded(ctx)), ball.times, func(a, b ball) (y ball, ok bool) {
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
func (s *system) problem() *problem {
	modulo := func(p prime, reduced []residues) residues {
		x, _ := solveSystem(s, reduced[0], reduced[1], p.times, func(a, b residues) (residues, bool) {
			y := p.solve(a, b)
			return y, y != nil
		})
		return x
	}
	return &problem{enclose: s.enclose, exact: exactResult{operands: []Matrix{s.a, s.b}, compute: modulo}}
}

// Det returns the determinant of a square matrix, as a matrix of one entry. One outside the
// exponent range is an error, since 0 would pass for that of a singular matrix.
func Det(ctx *rnsfp.Context, a Matrix) (Result, error) {
	if a.fits(ctx) {
		return detBinary(a.Rounded(ctx))
	}
	p := &problem{
		scale:   func(limit uint) *scaling { return newScaling(limit, true, a) },
		enclose: func(working *rnsfp.Context) (ball, bool, error) { return around(a.Rounded(working)).det() },
		prepare: func() (Result, error) {
			if Rank(a) < a.Rows {
				return Result{Matrix: ctx.NewMatrix(1, 1)}, nil
			}
			return Result{}, nil
		},
		exact: exactResult{operands: []Matrix{a}, compute: func(p prime, reduced []residues) residues {
			found, det := p.eliminate(reduced[0], a.Cols)
			if len(found.cols) < a.Cols {
				det = 0
			}
			return residues{{det}}
		}},
	}
	p.scaled = func(by *scaling) (Result, error) {
		x, err := scaledDet(ctx.Working(max(by.bits, ctx.Prec()+2*guardBits)), a, by)
		if errors.Is(err, rnsfp.ErrNotFinite) {
			return Result{}, nil // the factors may have carried it out of range
		} else if err != nil {
			return Result{}, err
		}
		tried, err := x.round(ctx, &p.exact)
		if tried.Undecided > 0 {
			return Result{}, err
		}
		return tried.Result, err
	}
	return p.run(ctx)
}

// detBinary returns the determinant of a, rounded in its context.
func detBinary(a *rnsfp.Matrix) (Result, error) {
	det := a.Context().NewFloat()
	undecided, err := det.DetReport(a)
	switch {
	case err != nil:
		return Result{}, err
	case det.Flags()&(rnsfp.Overflow|rnsfp.Underflow) != 0:
		return Result{}, rnsfp.ErrNotFinite
	}
	result := Result{Matrix: a.Context().NewMatrix(1, 1)}
	if result.Set(0, 0, det); undecided {
		result.Undecided = 1
	}
	return result, nil
}

// scaledDet returns a ball around the determinant of a, from that of the scaled matrix.
func scaledDet(working *rnsfp.Context, a Matrix, by *scaling) (ball, error) {
	det, err := detBinary(by.apply(working, a))
	if err != nil {
		return ball{}, err
	}
	x := det.At(0, 0)
	for k := range by.factors {
		x.Round(x.Quo(x, by.factors[k].value(working)))
	}
	if x.Flags()&rnsfp.Underflow != 0 {
		return ball{}, rnsfp.ErrNotFinite
	}
	det.Set(0, 0, x)
	// The determinant and the n quotients were each rounded once.
	z := around(det.Matrix)
	z.rad.Scale(z.rad.Context().NewFloat().SetInt64(int64(2*a.Rows+2)), z.rad)
	return z, nil
}

// det returns a ball around the determinants of the matrices in a, or reports false if the
// precision is too low to prove one.
//
// For an inverse R with a spectral radius δ, the eigenvalues of RA lie within δ of 1, for every
// A in the ball. So det A/det mid lies between ((1−δ)/(1+δ))^±n, and is within 8nδ of 1 if nδ ≤ 1/8.
func (a ball) det() (x ball, ok bool, err error) {
	det, err := detBinary(a.mid)
	if errors.Is(err, rnsfp.ErrNotFinite) {
		return x, false, err
	}
	if err != nil {
		return x, false, rangeOnly(err)
	}
	inv, err := a.invert()
	if inv == nil {
		return x, false, err
	}
	x = around(det.Matrix)
	relative := x.rad.Context().NewFloat().SetMode(big.AwayFromZero).SetInt64(8 * int64(rowsOf(a.mid)))
	relative.Round(relative.Mul(relative, inv.radius))
	x.rad.AddScaled(x.rad.Add(x.rad, x.rad), relative, magnitudes(x.mid, 0))
	return x, relative.MantExp(nil) <= 0, nil
}
