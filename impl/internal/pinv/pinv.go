// Package pinv finds the rank of a matrix, and applies its pseudoinverse. A [Tolerance] says which
// singular values count as zero, and so decides the method:
//
//   - With none, the rank is exact, from elimination modulo primes.
//   - With a threshold, the singular values are computed and compared with it.
//   - With the precision of the entries, an elimination looks for a matrix of lower rank within their
//     rounding errors (rounding.go, skeleton.go). If there is none, the rank is the exact one.
package pinv

import (
	"errors"
	"fmt"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/eigen"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
	"github.com/rnsbench/rnsbench/impl/internal/modsolve"
	"github.com/rnsbench/rnsbench/impl/internal/solve"
)

// A Tolerance says which singular values count as zero. At most one of its fields is set.
type Tolerance struct {
	Threshold eigen.Threshold
	// EntryPrec is the precision to which the entries were rounded, or 0 if they are exact.
	EntryPrec int64
}

// Rank returns how many singular values of a finite matrix do not count as zero.
func Rank(a *block.Matrix, t Tolerance) (int, error) {
	if !t.Threshold.IsZero() {
		return eigen.CountAbove(a, t.Threshold)
	}
	rank, _, err := rankOfRounded(a, t.EntryPrec)
	return rank, err
}

// rankOfRounded returns the rank of a matrix whose entries were rounded to entryPrec bits. If that
// is below the exact rank, it also returns a nearby matrix that has it.
func rankOfRounded(a *block.Matrix, entryPrec int64) (rank int, nearby *skeleton, err error) {
	entryPrec = min(entryPrec, a.Context().Bits())
	if entryPrec == 0 {
		return modsolve.RankOf(a), nil, nil
	}
	errs, exact := roundingErrors(a, entryPrec)
	switch {
	case exact:
		return modsolve.RankOf(a), nil, nil
	case clearlyFullRank(a, entryPrec):
		return min(a.Dims()), nil, nil
	case spansTooMuch(a):
		return 0, nil, errTooWide
	}
	if nearby, rank = findSkeleton(a, errs), modsolve.RankOf(a); nearby.rank < rank {
		return nearby.rank, nearby, nil
	}
	return rank, nil, nil
}

// Solve returns, for each column of b, the shortest x that minimises ‖a·x − b‖, without the singular
// values that count as zero. It also returns the rank. The operands are finite, and have one
// context and one height.
func Solve(a, b *block.Matrix, t Tolerance) (x *block.Matrix, rank int, err error) {
	x = a.Like(a.Context(), a.Cols(), b.Cols())
	if bounds.Largest(a) == bounds.Zero {
		return x, 0, nil
	}
	if !t.Threshold.IsZero() {
		rank, err = solveBySVD(x, a, b, t.Threshold)
		return x, rank, err
	}
	rank, nearby, err := rankOfRounded(a, t.EntryPrec)
	switch {
	case err != nil || b.Cols() == 0:
		return x, rank, err
	case nearby != nil:
		return x, rank, nearby.solve(x, b)
	case rank == a.Cols():
		// The minimiser is unique. The solver is faster than an SVD, and undoes bad scaling at any depth.
		if _, err := solve.System(x, a, b); !errors.Is(err, linerr.ErrIllConditioned) {
			return x, rank, err
		}
	}
	_, err = solveBySVD(x, a, b, eigen.Threshold{})
	return x, rank, err
}

// solveBySVD sets x, which is zero, to the solution for the singular values above a threshold, and
// returns their number.
//
// Let the rows of W be the adjoints of their right vectors, and Λ their squares. Then x is
// WᴴΛ⁻¹W·aᴴb. If no value but zero is dropped, aᴴb = aᴴa·x for the exact x. So the computed one is
// WᴴW·x, but for x times the residual of W over the least square. The error is then relative to x,
// however much of b lies outside the range of a.
func solveBySVD(x, a, b *block.Matrix, t eigen.Threshold) (rank int, err error) {
	if spansTooMuch(a) {
		return 0, errTooWide
	}
	// The proof is in the 2-norm, and the promise is relative to the largest component.
	const guardBits = 8
	prec := a.Context().Bits() + bounds.CeilLog2(a.Cols())/2
	kept, err := eigen.Truncate(a, t, prec+guardBits)
	if err != nil || kept.Rows.Rows() == 0 {
		return 0, err
	}
	w, c := kept.Rows, kept.Rows.Context()
	right, shifts, err := normalised(b, c)
	if err != nil {
		return 0, err
	}
	right = block.Product(a.Shifted(-kept.Scale, core.MinTop/4).In(c).H(), right)
	y := block.Product(w.H(), block.Product(w, right).ScaleRows(kept.Weights))
	for j := range shifts {
		y.Col(j).Flush(bounds.Frobenius(y.Col(j)) - prec - 4) // these cannot be told from zero
	}
	return w.Rows(), setColumns(x, y, shifts, kept.Scale)
}

var errTooWide = fmt.Errorf("%w: the elements of an operand span more than 2^28 bits", linerr.ErrIllConditioned)

// spansTooMuch reports whether a part of an element of m is not zero, but below 2^(MinTop/4) of its
// norm. Products of such numbers could underflow.
func spansTooMuch(m *block.Matrix) bool {
	_, dropped := m.Scaled(make([]int64, m.Rows()), make([]int64, m.Cols()), max(bounds.Frobenius(m)+core.MinTop/4, core.MinTop))
	return dropped
}

// normalised returns b in the context c, with column j divided by 2^shifts[j] to a norm of at most 1.
func normalised(b *block.Matrix, c *core.Context) (unit *block.Matrix, shifts []int64, err error) {
	unit, shifts = b.Like(c, b.Rows(), b.Cols()), make([]int64, b.Cols())
	for j := range shifts {
		own := b.Col(j)
		if spansTooMuch(own) {
			return nil, nil, errTooWide
		}
		if norm := bounds.Frobenius(own); norm != bounds.Zero {
			shifts[j] = norm
			unit.Col(j).Copy(own.Shifted(-norm, core.MinTop/4))
		}
	}
	return unit, shifts, nil
}

// setColumns sets column j of x to that of y times 2^(shifts[j] − scale).
func setColumns(x, y *block.Matrix, shifts []int64, scale int64) error {
	for j, shift := range shifts {
		x.Context().Poll()
		if err := x.Col(j).SetShifted(y.Col(j), shift-scale); err != nil {
			return fmt.Errorf("column %d of the solution: %w", j, err)
		}
	}
	return nil
}
