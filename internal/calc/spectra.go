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
	p, hermitian := a.problem, true
	for k, m := range a.written {
		if hermitian = hermitian && m.IsHermitian(); !hermitian && p.Triangle != "" {
			return a.diagonalError(k)
		}
	}
	if hermitian && len(a.written) == 1 {
		return a.takeSpectrum(rational.Eigen(a.ctx, a.written[0], p.WithVectors))
	}
	a.isGeneral = true
	if err := p.admit(generalWork); err != nil {
		return err
	}
	if len(a.written) == 1 {
		return a.takePairs(rational.GeneralEigen(a.ctx, a.written[0], p.WithVectors))
	}
	return a.takePairs(rational.PencilEigen(a.ctx, a.written[0], a.written[1], hermitian, p.WithVectors))
}

func roots(a *Answer) (err error) {
	a.result, err = rational.Roots(a.ctx, a.written[0])
	return err
}

func exponential(a *Answer) (err error) {
	a.result, err = rational.Exp(a.ctx, a.written[0])
	return err
}

// takePairs sets the result and the vectors.
func (a *Answer) takePairs(pairs rational.Pairs, err error) error {
	if a.result = pairs.Values; a.problem.WithVectors {
		a.vectors = []rational.Dense{pairs.Vectors}
	}
	return err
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

// fitEigenvalues takes one square matrix or two of one order, for a column of values.
func fitEigenvalues(p *Problem) error {
	if a := &p.operands[0]; a.Rows != a.Cols {
		return fmt.Errorf("%v: eig needs a square matrix, and calc svd takes any%s", a, commaHint(a))
	}
	if a, b := p.operands[0], p.operands[len(p.operands)-1]; a.Rows != b.Rows || a.Cols != b.Cols {
		return fmt.Errorf("%v and %v: the two matrices of a pencil need the same shape", a, b)
	}
	return fitSingularValues(p)
}

// fitPolynomial takes a vector as a column, for a column of at most as many roots.
func fitPolynomial(p *Problem) error {
	err := fitVectors(p)
	p.rows, _ = p.operands[0].dims()
	return err
}

// fitExponential takes a square matrix, for another.
func fitExponential(p *Problem) error {
	a := &p.operands[0]
	if p.rows, p.cols = a.Rows, a.Cols; a.Rows != a.Cols {
		return fmt.Errorf("%v: expm needs a square matrix%s", a, commaHint(a))
	}
	return nil
}

// fitSingularValues takes any matrix, for a column of values.
func fitSingularValues(p *Problem) error {
	p.rows, p.cols = min(p.operands[0].Rows, p.operands[0].Cols), 1
	return nil
}

// diagonalError refuses operand k, of which one triangle was read, for an entry of its diagonal that is not real.
func (a *Answer) diagonalError(k int) error {
	m, i := a.written[k], 0
	for matfile.IsZero(m.Imag(i, i)) {
		i++
	}
	return fmt.Errorf("%s: the matrix is not Hermitian: row %d, column %[2]d is %s, which is not real; without --triangle, eig takes any matrix",
		a.problem.operands[k].Name, i+1, matfile.Spell(matfile.Abridge(m.At(i, i)), matfile.Abridge(m.Imag(i, i))))
}
