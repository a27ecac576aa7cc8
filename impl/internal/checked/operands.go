// Package checked is what packages linalg and clinalg share: the routines of package factor, with
// the checks of their operands and results, and with errors that name the place.
package checked

import (
	"fmt"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/linerr"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// A Region is the elements of a matrix that a function reads.
type Region int

// The regions.
const (
	Whole Region = iota
	LowerTriangle
	UpperTriangle
)

// MustBeSquare panics, in the name of a function, unless a is square.
func MustBeSquare(function string, a *block.Matrix) {
	if a.Rows() != a.Cols() {
		panic(fmt.Errorf("%w: %s needs a square matrix, not %d×%d", core.ErrShape, function, a.Rows(), a.Cols()))
	}
}

// Finite returns an error that gives the place of the first infinity or NaN in a region of a
// matrix, which it calls by the given name.
func Finite(name string, a *block.Matrix, region Region) error {
	if region == Whole && a.IsFinite() {
		return nil
	}
	for i := range a.Rows() {
		from, to := 0, a.Cols()
		switch region {
		case LowerTriangle:
			to = min(i+1, to)
		case UpperTriangle:
			from = i
		case Whole:
		}
		for j := from; j < to; j++ {
			if !a.IsFiniteAt(i, j) {
				return fmt.Errorf("%w: element (%d, %d) of %s is %s", linerr.ErrNotFinite, i, j, name, element(a, i, j))
			}
		}
	}
	return nil
}

// RealDiagonal returns an error of the given kind if the diagonal of a is not real, as that of a
// Hermitian matrix must be.
func RealDiagonal(a *block.Matrix, kind error) error {
	for i := range a.Order() {
		if !a.IsReal(i, i) {
			return fmt.Errorf("%w: element (%d, %[2]d) is %s, which is not real", kind, i, element(a, i, i))
		}
	}
	return nil
}

// element spells an element for a message, to six digits.
func element(a *block.Matrix, i, j int) string {
	text := fmt.Sprintf("%.6g", (*rnsfp.Float)(a.Re().At(i, j)))
	if a.Parts() > 1 {
		text += fmt.Sprintf("%+.6gi", (*rnsfp.Float)(a.Part(1).At(i, j)))
	}
	return text
}
