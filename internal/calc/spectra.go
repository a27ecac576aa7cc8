package calc

import (
	"fmt"

	"github.com/rnsbench/rnsbench/impl/linalg"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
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
	return a.takeSpectrum(rational.EigenSym(a.ctx, a.written[0], a.problem.WithVectors))
}

func singular(a *Answer) error {
	return a.takeSpectrum(rational.SVD(a.ctx, a.written[0], a.problem.WithVectors))
}

// takeSpectrum sets the result and the vectors, and warns of values that lack their relative accuracy.
func (a *Answer) takeSpectrum(s rational.Spectrum, err error) error {
	if err != nil {
		return err
	}
	a.result, a.vectors = a.ctx.NewMatrix(a.problem.rows, 1), s.Vectors
	if a.result.Col(0).Copy(s.Values); s.Deep > 0 {
		a.Warnings = append(a.Warnings, fmt.Sprintf("values that are not zero, but more than %d bits below the largest: %d of %d; "+
			"each is right only to 2^-%[1]d times the largest, and may print as 0", s.Depth, s.Deep, a.problem.rows))
	}
	return nil
}

func eigenRounded(a *Answer, _ progress.Meter) (err error) {
	var values *rnsfp.Vector
	if a.problem.WithVectors {
		values, _, err = linalg.EigenSym(a.operands[0])
	} else {
		values, err = linalg.EigenvaluesSym(a.operands[0])
	}
	if err == nil {
		a.result.Col(0).Copy(values)
	}
	return err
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

// checkSymmetry refuses a matrix that is not symmetric as written, and names the two entries that differ most.
func (a *Answer) checkSymmetry() error {
	m := a.written[0]
	row, col, most := -1, -1, a.ctx.NewFloat()
	x, y := a.ctx.NewFloat(), a.ctx.NewFloat()
	for i := range m.Rows {
		for j := range i {
			if m.At(i, j) == m.At(j, i) {
				continue
			}
			_, _ = rational.Round(x, m.At(i, j)), rational.Round(y, m.At(j, i)) // loading has checked them
			if x.Abs(x.Sub(x, y)); most.Less(x) || row < 0 && !rational.Equal(m.At(i, j), m.At(j, i)) {
				row, col = i, j
				most.Set(x)
			}
		}
	}
	if row < 0 {
		return nil
	}
	return fmt.Errorf("%s: the matrix is not symmetric: row %d, column %d is %s, but row %[3]d, column %[2]d is %[5]s; "+
		"pass --triangle lower or upper to read only that half, or use calc svd, which takes any matrix",
		a.problem.operands[0].Name, row+1, col+1, matfile.Abridge(m.At(row, col)), matfile.Abridge(m.At(col, row)))
}
