package checked

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/matfun"
)

// Exp is linalg.Exp.
func Exp(a *block.Matrix) (*block.Matrix, error) { return apply("Exp", matfun.Exp, a) }

// Log is linalg.Log.
func Log(a *block.Matrix) (*block.Matrix, error) { return apply("Log", matfun.Log, a) }

// Sqrt is linalg.Sqrt.
func Sqrt(a *block.Matrix) (*block.Matrix, error) { return apply("Sqrt", matfun.Sqrt, a) }

func apply(name string, function func(*block.Matrix) (*block.Matrix, error), a *block.Matrix) (_ *block.Matrix, err error) {
	defer core.Catch(&err)
	MustBeSquare(name, a)
	if err := Finite("a", a, Whole); err != nil {
		return nil, err
	}
	return function(a)
}
