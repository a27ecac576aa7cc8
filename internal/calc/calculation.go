package calc

import (
	"fmt"

	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/progress"
)

// A Calculation is one of the things that calc does. Adding one takes a row of
// [Calculations] and the functions that it names.
type Calculation struct {
	Name    string
	Files   []string // the operands, as the help names them
	Summary string
	// Optional is how many of the last Files may be left out.
	Optional int
	Vectors  []string // the matrices of vectors that can come with its values, as the help names them

	// fit checks the operands' shapes, turns vectors as needed, and sets the result's shape.
	fit func(*Problem) error
	// asWritten, if there is one, sets the answer's result from the exact numbers of the files,
	// which must be finite. Other calculations round each number first.
	asWritten func(*Answer) error
	// onRounded sets the result from the rounded operands, and may run many times. A calculation
	// that has asWritten needs it only to be compared with a routine.
	onRounded func(*Answer, progress.Meter) error
	// routine does the same in a reference library, if one does.
	routine *peer.Routine
	// work estimates the memory that the calculation takes at its peak, beyond the operands and the result.
	work workspace
	// result is what a message calls the result.
	result string
}

// Calculations lists every calculation, in the order of the help.
var Calculations = []*Calculation{
	{
		Name: "sum", Files: []string{"X"}, Summary: "the sum of a vector, rounded once",
		fit: fitVectors, onRounded: sum, routine: new(peer.Sum),
	},
	{
		Name: "dot", Files: []string{"X", "Y"}, Summary: "the dot product, rounded once",
		fit: fitVectors, onRounded: dot, routine: new(peer.Dot),
	},
	{
		Name: "matmul", Files: []string{"A", "B"}, Summary: "the matrix product, each entry rounded once",
		fit: fitProduct, onRounded: matMul, work: workspace{operands: 0.5, result: 0.5}, routine: new(peer.MatMul),
	},
	{
		Name: "solve", Files: []string{"A", "B"}, Summary: "the X for which AX = B, each entry rounded once; least squares if A is tall",
		fit: fitSystem, asWritten: solve, onRounded: solveRounded, work: solveWork, routine: new(peer.Solve), result: "solution",
	},
	{
		Name: "inv", Files: []string{"A"}, Summary: "the inverse, each entry rounded once",
		fit: fitInverse, asWritten: solve, onRounded: solveRounded, work: workspace{operands: 1.2, result: 5}, routine: new(peer.Solve), result: "inverse",
	},
	{
		Name: "det", Files: []string{"A"}, Summary: "the determinant, rounded once",
		fit: fitDeterminant, asWritten: determinant, work: workspace{operands: 2.5}, result: "determinant",
	},
	{
		Name: "leastnorm", Files: []string{"A", "B"}, Summary: "the shortest X that best fits AX = B, for A of any shape and rank",
		fit: fitAnySystem, asWritten: leastNorm, work: solveWork, result: "solution",
	},
	{
		Name: "eig", Files: []string{"A", "B"}, Optional: 1, Summary: "the eigenvalues of a square matrix, or those of Ax = λBx, ascending", Vectors: []string{"X"},
		fit: fitEigenvalues, asWritten: eigen, onRounded: eigenRounded, work: workspace{operands: 2, square: 8, vectors: 5}, routine: new(peer.EigenSym), result: "decomposition",
	},
	{
		Name: "svd", Files: []string{"A"}, Summary: "the singular values, descending", Vectors: []string{"U", "V"},
		fit: fitSingularValues, asWritten: singular, work: workspace{operands: 2, square: 9, vectors: 5}, result: "decomposition",
	},
	{
		Name: "roots", Files: []string{"X"}, Summary: "the roots of a polynomial, whose coefficients go from the highest down",
		fit: fitPolynomial, asWritten: roots, work: rootsWork, result: "list of roots",
	},
	{
		Name: "expm", Files: []string{"A"}, Summary: "the exponential of a square matrix",
		fit: fitExponential, asWritten: exponential, work: exponentialWork, result: "exponential",
	},
}

func sum(a *Answer, _ progress.Meter) error {
	for k, part := range a.result.Parts() {
		part.Set(0, 0, a.ctx.NewFloat().Sum(a.operands[0].Parts()[k].Col(0)))
	}
	return nil
}

func dot(a *Answer, _ progress.Meter) error {
	if x, y := a.operands[0], a.operands[1]; a.problem.isComplex {
		a.result.Complex.Set(0, 0, a.ctx.NewComplex().Dot(x.Complex.Col(0), y.Complex.Col(0)))
	} else {
		a.result.Real.Set(0, 0, a.ctx.NewFloat().Dot(x.Real.Col(0), y.Real.Col(0)))
	}
	return nil
}

// matMul multiplies in blocks of rows, to show progress. Each block packs the
// second operand again, which costs little beside this many rows.
func matMul(a *Answer, meter progress.Meter) error {
	const blockRows = 256
	p, x, y := a.problem, a.operands[0], a.operands[1]
	blocks := max(p.rows/blockRows, 1)
	_, inner := x.Real.Dims()
	for block := range blocks {
		i0, i1 := p.rows*block/blocks, p.rows*(block+1)/blocks
		if p.isComplex {
			a.result.Complex.Slice(i0, i1, 0, p.cols).Mul(x.Complex.Slice(i0, i1, 0, inner), y.Complex)
		} else {
			a.result.Real.Slice(i0, i1, 0, p.cols).Mul(x.Real.Slice(i0, i1, 0, inner), y.Real)
		}
		meter(p.Name, block+1, blocks)
	}
	return nil
}

// fitVectors takes vectors of one length as columns, for a result of one number.
func fitVectors(p *Problem) error {
	for i := range p.operands {
		v := &p.operands[i]
		if !v.isVector() {
			return fmt.Errorf("%v: %s needs one row or one column%s", v, p.Name, commaHint(v))
		}
		if first := p.operands[0]; first.Rows*first.Cols != v.Rows*v.Cols {
			return fmt.Errorf("%v and %v: the vectors need the same length", first, v)
		}
		v.transposed = v.Rows == 1
	}
	p.rows, p.cols = 1, 1
	return nil
}

// fitProduct turns a vector only where the product would otherwise not exist.
func fitProduct(p *Problem) error {
	a, b := &p.operands[0], &p.operands[1]
	if a.Cols != b.Rows {
		b.transposed = b.Rows == 1 && b.Cols == a.Cols
		a.transposed = !b.transposed && a.Cols == 1 && a.Rows == b.Rows
		if !a.transposed && !b.transposed {
			return fmt.Errorf("%v and %v: the first needs as many columns as the second has rows", a, b)
		}
		if a.isVector() && b.isVector() {
			p.Notes = append(p.Notes, fmt.Sprintf("%v and %v: took their dot product; an outer product needs a column and then a row", a, b))
		}
	}
	p.rows, _ = a.dims()
	_, p.cols = b.dims()
	return nil
}

// commaHint points out that a table of two columns may be one with decimal commas.
func commaHint(o *operand) string {
	if o.Cols == 2 && o.SplitAtCommas {
		return "; if its commas are decimal marks, pass --decimal comma"
	}
	return ""
}
