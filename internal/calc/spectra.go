package calc

import (
	"fmt"

	"github.com/rnsbench/rnsbench/internal/calc/matfile"
	"github.com/rnsbench/rnsbench/internal/calc/rational"
	"github.com/rnsbench/rnsbench/internal/progress"
)

// Vectors returns the matrices of vectors, if they were asked for, each as an answer to be written.
func (a *Answer) Vectors() (parts []*Answer) {
	for _, vectors := range a.vectors {
		parts = append(parts, &Answer{result: vectors})
	}
	return parts
}

func eigen(a *Answer) error {
	if err := a.checkSymmetry(); err != nil {
		return err
	}
	return a.takeSpectrum(rational.Eigen(a.ctx, a.written[0], a.problem.WithVectors))
}

func singular(a *Answer) error {
	return a.takeSpectrum(rational.SVD(a.ctx, a.written[0], a.problem.WithVectors))
}

// takeSpectrum sets the result and the vectors, and warns of values that lack their relative accuracy.
func (a *Answer) takeSpectrum(s rational.Spectrum, err error) error {
	if err != nil {
		return err
	}
	a.result, a.vectors = rational.NewDense(a.ctx, a.problem.rows, 1, false), s.Vectors
	if a.result.Real.Col(0).Copy(s.Values); s.Deep > 0 {
		a.Warnings = append(a.Warnings, fmt.Sprintf("values that are not zero, but more than %d bits below the largest: %d of %d; "+
			"each is right only to 2^-%[1]d times the largest, and may print as 0", s.Depth, s.Deep, a.problem.rows))
	}
	return nil
}

func eigenRounded(a *Answer, _ progress.Meter) error {
	return a.takeSpectrum(a.operands[0].Eigen(a.problem.WithVectors))
}

// fitEigenvalues takes a square matrix, for a column of values.
func fitEigenvalues(p *Problem) error {
	if a := &p.operands[0]; a.Rows != a.Cols {
		return fmt.Errorf("%v: eig needs a square matrix, and calc svd takes any%s", a, commaHint(a))
	}
	return fitSingularValues(p)
}

// fitSingularValues takes any matrix, for a column of values.
func fitSingularValues(p *Problem) error {
	p.rows, p.cols = min(p.operands[0].Rows, p.operands[0].Cols), 1
	return nil
}

// checkSymmetry refuses a matrix that is not symmetric or Hermitian as written, and names the two entries that differ most.
func (a *Answer) checkSymmetry() error {
	m, name := a.written[0].AsComplex(), a.problem.operands[0].Name
	spell := func(i, j int) string {
		if !a.problem.isComplex {
			return matfile.Abridge(m.At(i, j))
		}
		return matfile.Spell(matfile.Abridge(m.At(i, j)), matfile.Abridge(m.Imag(i, j)))
	}
	row, col, most := -1, -1, a.ctx.NewFloat()
	x, y := a.ctx.NewFloat(), a.ctx.NewFloat()
	for i := range m.Rows {
		if !matfile.IsZero(m.Imag(i, i)) {
			return fmt.Errorf("%s: the matrix is not Hermitian: row %d, column %[2]d is %s, which is not real; calc svd takes any matrix", name, i+1, spell(i, i))
		}
		for j := range i {
			for _, pair := range [...][2]string{{m.At(i, j), m.At(j, i)}, {m.Imag(i, j), matfile.Negate(m.Imag(j, i))}} {
				if pair[0] == pair[1] {
					continue
				}
				_, _ = rational.Round(x, pair[0]), rational.Round(y, pair[1]) // loading has checked them
				if x.Abs(x.Sub(x, y)); most.Less(x) || row < 0 && !rational.Equal(pair[0], pair[1]) {
					row, col = i, j
					most.Set(x)
				}
			}
		}
	}
	if row < 0 {
		return nil
	}
	kind := "symmetric"
	if a.problem.isComplex {
		kind = "Hermitian"
	}
	return fmt.Errorf("%s: the matrix is not %s: row %d, column %d is %s, but row %[4]d, column %[3]d is %[6]s; "+
		"pass --triangle lower or upper to read only that half, or use calc svd, which takes any matrix",
		name, kind, row+1, col+1, spell(row, col), spell(col, row))
}
