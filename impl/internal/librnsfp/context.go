//go:build cgo && (linux || darwin) && (amd64 || arm64)

package main

// #include "host.h"
import "C"

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// A context is what an rnsfp_context stands for. The routines are its methods.
type context struct {
	*rnsfp.Context
	plain *rnsfp.Context   // the same, but not tied to a call
	mode  big.RoundingMode // the header has math/big's values, and then dyadic.ToOdd
	id    C.uint64_t
}

func (context) contextNew(ctx *C.rnsfp_context, prec C.long, rounding C.rnsfp_rounding, threads C.int) {
	if rounding > C.RNSFP_TO_ODD {
		refuse(C.RNSFP_ERR_ARGUMENT, "%d is not an rnsfp_rounding", int32(rounding))
	}
	most := C.long(rnsfp.MaxPrec)
	if rounding == C.RNSFP_TO_ODD {
		most += 2
	}
	if prec < rnsfp.MinPrec || prec > most {
		refuse(C.RNSFP_ERR_ARGUMENT, "precision %d is outside %d to %d bits", prec, rnsfp.MinPrec, most)
	}
	var options []rnsfp.Option
	if threads != 0 {
		options = append(options, rnsfp.WithThreads(int(threads)))
	}
	c, err := rnsfp.NewContext(uint(min(prec, rnsfp.MaxPrec)), options...)
	if err != nil {
		refuse(statusOf(err, C.RNSFP_ERR_ARGUMENT), "%v", err)
	}
	if prec > rnsfp.MaxPrec {
		c = (*rnsfp.Context)((*core.Context)(c).WithPrec(uint(prec)))
	}
	ctx.id = newID()
	contexts.add(ctx.id, context{c, c, big.RoundingMode(rounding), ctx.id})
}

func (c context) contextFree() { contexts.remove(c.id) }

// rounding gives m the context's mode, and returns m. It uses core, since rnsfp has no rounding to odd.
func (c context) rounding(m *rnsfp.Matrix) *rnsfp.Matrix {
	return (*rnsfp.Matrix)((*core.Matrix)(m).SetMode(c.mode))
}

// newMatrix returns a matrix of zeros that rounds in the context's mode.
func (c context) newMatrix(rows, cols int) *rnsfp.Matrix {
	if rows*cols > 1<<40 { // where NewMatrix would blame the shape
		refuse(C.RNSFP_ERR_MEMORY, "there is not enough memory for a %d×%d matrix", rows, cols)
	}
	return c.rounding(c.NewMatrix(rows, cols))
}

// newFloat returns a zero that rounds in the context's mode.
func (c context) newFloat() *rnsfp.Float {
	return (*rnsfp.Float)((*core.Float)(c.NewFloat()).SetMode(c.mode))
}

// newCMatrix and newComplex are newMatrix and newFloat for complex numbers.
func (c context) newCMatrix(rows, cols int) *rnsfp.CMatrix {
	return c.asComplex(matrix{Matrix: c.newMatrix(rows, cols)})
}

func (c context) newComplex() *rnsfp.Complex {
	return (*rnsfp.Complex)((*core.Complex)(c.NewComplex()).SetMode(c.mode))
}

// copyOf returns m, rounded to the context.
func (c context) copyOf(m *rnsfp.Matrix) *rnsfp.Matrix { return c.newMatrix(m.Dims()).Copy(m) }

// scalar returns x as a 1×1 matrix.
func (c context) scalar(x *rnsfp.Float) *rnsfp.Matrix {
	m := c.newMatrix(1, 1)
	m.Set(0, 0, x)
	return m
}

// adopt returns m under c, which has at least as many bits.
func (c context) adopt(m *rnsfp.Matrix) *rnsfp.Matrix {
	switch own := m.Context(); {
	case own == c.Context:
		return m
	case own.Prec() == c.Prec():
		return m.WithContext(c.Context)
	}
	return c.copyOf(m)
}

// givePlanes hands m to the caller, unless z is NULL.
func (c context) givePlanes(z *C.rnsfp_matrix, m matrix) {
	if z != nil {
		c.Context = c.plain
		z.id = newID()
		m.ctx, m.id = c, z.id
		matrices.add(z.id, m)
	}
}

func (c context) give(z *C.rnsfp_matrix, m *rnsfp.Matrix) { c.givePlanes(z, matrix{Matrix: m}) }

func (c context) giveComplex(z *C.rnsfp_matrix, m *rnsfp.CMatrix) {
	c.givePlanes(z, matrix{Matrix: m.Real(), im: m.Imag()})
}
