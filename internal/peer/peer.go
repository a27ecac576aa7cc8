// Package peer describes whole-array work for the reference libraries, so that
// the benchmarks and the calculator can ask any of them for the same job.
package peer

import (
	"errors"
	"fmt"
	"math/big"
)

// A Routine is a loop over arrays of numbers. It rounds to nearest, or in the
// only way that the library has.
type Routine int

// The routines. Their order is that of enum routine in
// ref/internal/native/library.h.
const (
	Add         Routine = iota // X[i] + Y[i]
	Sub                        // X[i] - Y[i]
	Mul                        // X[i] * Y[i]
	Quo                        // X[i] / Y[i]
	Sqrt                       // √X[i]
	FMA                        // X[i]*Y[i] + U[i]
	Exp                        // e^X[i]
	Log                        // ln X[i]
	Pow                        // X[i]^Y[i]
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
)

var (
	// ErrUnsupported reports a routine, precision or operand that a library
	// cannot take.
	ErrUnsupported = errors.New("unsupported")
	// ErrSingular reports that Solve met a zero pivot.
	ErrSingular = errors.New("the matrix is singular at this precision")
)

// A Job is a routine with its operands. Matrices are in row-major order, and
// a nil number is NaN. Solve uses elimination with partial pivoting for a
// square matrix, and least squares by modified Gram-Schmidt for a tall one.
type Job struct {
	Routine           Routine
	Prec              uint
	X, Y, U           []*big.Float
	Rows, Inner, Cols int
	Steps             int
}

// A Library runs jobs.
type Library interface {
	// Load converts the job's operands to the library's own format and
	// allocates its results.
	Load(Job) (Work, error)
}

// Work is a loaded job.
type Work interface {
	// Run does the job the given number of times, each from the operands.
	Run(passes int) error
	// Result returns result i of the latest pass, with every bit that the
	// library holds, or nil for NaN.
	Result(i int) *big.Float
	// Close frees the work's memory.
	Close()
}

// Results returns the number of results of the job.
func (j Job) Results() int {
	switch j.Routine {
	case AddInto, SubInto, MulAddInto, Sum, Dot:
		return 1
	case MatMul:
		return j.Rows * j.Cols
	case Solve:
		return j.Inner * j.Cols
	default:
		return len(j.X)
	}
}

// Compute runs job once, and returns its results.
func Compute(library Library, job Job) ([]*big.Float, error) {
	work, err := library.Load(job)
	if err != nil {
		return nil, err
	}
	defer work.Close()
	if err := work.Run(1); err != nil {
		return nil, err
	}
	results := make([]*big.Float, job.Results())
	for i := range results {
		results[i] = work.Result(i)
	}
	return results, nil
}

// Unsupportedf returns an error that matches ErrUnsupported and reads as the
// reason alone.
func Unsupportedf(format string, args ...any) error {
	return unsupportedError(fmt.Sprintf(format, args...))
}

type unsupportedError string

func (e unsupportedError) Error() string { return string(e) }
func (unsupportedError) Unwrap() error   { return ErrUnsupported }
