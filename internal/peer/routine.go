package peer

import (
	"cmp"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
)

// A Routine is a loop over arrays of numbers. It rounds to nearest, or in the
// only way that the library has.
type Routine int

// The routines. Their order is that of enum routine in
// ref/internal/native/library.h, and each has a row in the table below.
const (
	Add         Routine = iota // X[i] + Y[i]
	Sub                        // X[i] - Y[i]
	Mul                        // X[i] * Y[i]
	Quo                        // X[i] / Y[i]
	Sqrt                       // √X[i]
	FMA                        // X[i]*Y[i] + U[i]
	AXPY                       // X[i]*Y[0] + U[i]
	Function                   // the job's Op of X[i], or of X[i] and Y[i]
	Copy                       // X[i]
	FromFloat64                // X[i], read from a float64
	ToFloat64                  // X[i] as a float64
	Cmp                        // the sign of X[i] - Y[i]
	AddInto                    // z += X[i] from zero; one result
	SubInto                    // z -= X[i] from zero; one result
	MulAddInto                 // z += X[i]*Y[i] from zero; one result
	Sum                        // ΣX[i], in the library's best way; one result
	Dot                        // ΣX[i]*Y[i], likewise
	MatMul                     // X (Rows×Inner) times Y (Inner×Cols)
	Solve                      // the Inner×Cols solution of X (Rows×Inner) · Z = Y (Rows×Cols)
	Heat                       // Steps of X[j] += Y[0]*(X[j-1] - 2X[j] + X[j+1]) with fixed ends

	// The next ones take a square X of order Rows, at least 1.

	LU         // L below the diagonal and U from it on, then the row of X that each of their rows is
	Cholesky   // the lower factor of a positive definite X; above the diagonal is unspecified
	QR         // Q, then R
	SolveLower // the solution of X's lower triangle · Z = Y (Rows×Cols)
	Inverse    // X⁻¹
	Det        // one result
	MatExp     // e^X, then how many bits of its largest entry are proved
	Eigen      // the complex eigenvalues of X, in any order, its eigenvectors in columns, and the fewest bits proved of a value
	EigenSym   // the eigenvalues of a symmetric X, ascending, then, unless Cols is 0, its eigenvectors in columns

	// Lorenz takes Steps of length Y[0] from the point X, by Taylor's method of order Inner,
	// along x' = 10(y − x), y' = 28x − y − xz, z' = xy − 8z/3.
	Lorenz

	// The complex routines come last. Their arrays hold the real and the imaginary part of each number in turn.
	ComplexMul
	ComplexQuo
	ComplexDot // with no conjugate
	ComplexMatMul
	ComplexLU    // the rows that follow the factors are real numbers
	ComplexSolve // for a square X of order Rows
	ComplexEigen // as Eigen

	// Routines is the number of routines.
	Routines
)

// A shape is the lengths of a job's three arrays of operands, and of its results.
type shape struct{ x, y, u, results int }

type routineRow struct {
	name  string // as the operation of a benchmark row
	title string // in a report's sentences, if that is not the name
	shape func(Job) shape
}

var routines = [Routines]routineRow{
	Add:         {"add", "", elementwise(2)},
	Sub:         {"sub", "", elementwise(2)},
	Mul:         {"mul", "", elementwise(2)},
	Quo:         {"div", "", elementwise(2)},
	Sqrt:        {"sqrt", "", elementwise(1)},
	FMA:         {"fma", "", elementwise(3)},
	AXPY:        {"axpy", "scaled sum", func(j Job) shape { return shape{x: len(j.X), y: 1, u: len(j.X), results: len(j.X)} }},
	Function:    {"function", "", function},
	Copy:        {"copy", "", elementwise(1)},
	FromFloat64: {"from float64", "", elementwise(1)},
	ToFloat64:   {"to float64", "", elementwise(1)},
	Cmp:         {"cmp", "", elementwise(2)},
	AddInto:     {"x += y", "", reduction(1)},
	SubInto:     {"x -= y", "", reduction(1)},
	MulAddInto:  {"z += x*y", "", reduction(2)},
	Sum:         {"sum", "", reduction(1)},
	Dot:         {"dot", "dot product", reduction(2)},
	MatMul:      {"matmul", "matrix product", func(j Job) shape { return shape{x: j.Rows * j.Inner, y: j.Inner * j.Cols, results: j.Rows * j.Cols} }},
	Solve:       {"solve", "linear solve", func(j Job) shape { return shape{x: j.Rows * j.Inner, y: j.Rows * j.Cols, results: j.Inner * j.Cols} }},
	Heat:        {"heat", "heat equation", func(j Job) shape { return shape{x: max(len(j.X), 2), y: 1, results: len(j.X)} }},
	LU:          {"lu", "LU", square(1, 1)},
	Cholesky:    {"cholesky", "Cholesky", square(1, 0)},
	QR:          {"qr", "QR", square(2, 0)},
	SolveLower:  {"triangular solve", "", func(j Job) shape { return shape{x: j.Rows * j.Rows, y: j.Rows * j.Cols, results: j.Rows * j.Cols} }},
	Inverse:     {"inverse", "", square(1, 0)},
	Det:         {"det", "determinant", func(j Job) shape { return shape{x: j.Rows * j.Rows, results: 1} }},
	MatExp:      {"expm", "matrix exponential", func(j Job) shape { return shape{x: j.Rows * j.Rows, results: j.Rows*j.Rows + 1} }},
	Eigen:       {"eigen", "general eigenproblem", eigenpairs(1)},
	EigenSym:    {"eigensym", "symmetric eigenproblem", func(j Job) shape { return square(min(j.Cols, 1), 1)(j) }},
	Lorenz:      {"taylor", "Taylor's method", func(Job) shape { return shape{x: 3, y: 1, results: 3} }},

	ComplexMul: {"complex mul", "complex multiplication", complexElementwise},
	ComplexQuo: {"complex div", "complex division", complexElementwise},
	ComplexDot: {"complex dot", "complex dot product", func(j Job) shape { return shape{x: len(j.X) &^ 1, y: len(j.X), results: 2} }},
	ComplexMatMul: {"complex matmul", "complex matrix product", func(j Job) shape {
		return shape{x: 2 * j.Rows * j.Inner, y: 2 * j.Inner * j.Cols, results: 2 * j.Rows * j.Cols}
	}},
	ComplexLU: {"complex lu", "complex LU", func(j Job) shape { return shape{x: 2 * j.Rows * j.Rows, results: (2*j.Rows + 1) * j.Rows} }},
	ComplexSolve: {"complex solve", "complex linear solve", func(j Job) shape {
		return shape{x: 2 * j.Rows * j.Rows, y: 2 * j.Rows * j.Cols, results: 2 * j.Rows * j.Cols}
	}},
	ComplexEigen: {"complex eigen", "complex eigenproblem", eigenpairs(2)},
}

// eigenpairs returns the shape of a general eigenproblem whose entries have so many parts.
func eigenpairs(parts int) func(Job) shape {
	return func(j Job) shape { return shape{x: parts * j.Rows * j.Rows, results: 2*(j.Rows+1)*j.Rows + 1} }
}

// elementwise returns the shape of a routine that takes arity arrays of one
// length, and gives as many results.
func elementwise(arity int) func(Job) shape {
	return func(j Job) shape {
		var lengths [3]int
		for i := range arity {
			lengths[i] = len(j.X)
		}
		return shape{lengths[0], lengths[1], lengths[2], len(j.X)}
	}
}

func complexElementwise(j Job) shape { return shape{x: len(j.X) &^ 1, y: len(j.X), results: len(j.X)} }

// square returns the shape of a routine that takes one square matrix, and gives
// so many matrices and vectors of its order.
func square(matrices, vectors int) func(Job) shape {
	return func(j Job) shape { return shape{x: j.Rows * j.Rows, results: (matrices*j.Rows + vectors) * j.Rows} }
}

// function returns the shape of a job for an elementary function.
func function(j Job) shape {
	arity, _ := j.Op.Arity()
	return elementwise(arity)(j)
}

// reduction returns the shape of a routine that takes arity arrays of one
// length, and gives one result.
func reduction(arity int) func(Job) shape {
	return func(j Job) shape {
		s := elementwise(arity)(j)
		s.results = 1
		return s
	}
}

func (r Routine) String() string { return routines[r].name }

// Title returns what a report calls the routine.
func (r Routine) Title() string { return cmp.Or(routines[r].title, routines[r].name) }

// IsComplex reports whether the routine works on complex numbers.
func (r Routine) IsComplex() bool { return r >= ComplexMul }

// RealControl names the column of a complex benchmark row in which rnsfp does the same work on real numbers.
const RealControl = "real"

// These are operations of benchmark rows for which no peer has a routine.
const (
	SVD       = "svd"
	EigenHerm = "eigenherm"
)

// TitleOf returns what a report calls the operation of a benchmark row.
func TitleOf(op string) string {
	switch r, known := RoutineNamed(op); {
	case op == SVD:
		return "SVD"
	case op == EigenHerm:
		return "Hermitian eigenproblem"
	case known && r != Function:
		return r.Title()
	}
	return op
}

// RoutineNamed returns the routine that a benchmark row of the operation times.
func RoutineNamed(op string) (Routine, bool) {
	if parsed, err := arith.ParseOp(op); err == nil && parsed.IsFunction() {
		return Function, true
	}
	i := slices.IndexFunc(routines[:], func(row routineRow) bool { return row.name == op })
	return Routine(i), i >= 0
}
