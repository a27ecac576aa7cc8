//go:build cgo

package mporacle

/*
#cgo LDFLAGS: -lmpc -lmpfr -lgmp
#cgo darwin CFLAGS: -I/opt/homebrew/include -I/usr/local/include
#cgo darwin LDFLAGS: -L/opt/homebrew/lib -L/usr/local/lib
#include <stdlib.h>
#include "oracle.h"
*/
import "C"

import (
	"fmt"
	"math/big"
	"math/bits"
	"unsafe"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
)

// oracle holds the row in oracle.c of each operation that has one.
type oracle map[arith.Op]C.int

func init() {
	rows := oracle{}
	for _, op := range arith.AllOps() {
		name := C.CString(op.String())
		if row := C.rnsbench_oracle_row(name); row >= 0 {
			rows[op] = row
		}
		C.free(unsafe.Pointer(name))
	}
	mathfn.Register(rows)
}

func (oracle) Name() string {
	return fmt.Sprintf("MPFR %s and MPC %s", C.GoString(C.mpfr_get_version()), C.GoString(C.mpc_get_version()))
}

func (o oracle) Has(op arith.Op) bool {
	_, ok := o[op]
	return ok
}

// growingPart says which part of the operand a function is exponential in.
var growingPart = map[arith.Op]int{
	arith.CExp: 0, arith.CSinh: 0, arith.CCosh: 0, arith.CTanh: 0, arith.CSin: 1, arith.CCos: 1, arith.CTan: 1,
}

const (
	// e^±2^growthTop lies outside every range, and inside MPFR's widest.
	growthTop = 40
	// Package exact lets any number beyond 2^±2^39 stand for another.
	farTop = 1 << 41
)

func (o oracle) Approx(r arith.Request, width uint) [2]arith.Value {
	var operands [4]C.part
	limbs := make([]big.Word, 0, 8)
	for k, arg := range r.Args {
		if part, ok := growingPart[r.Op]; ok && part == k && arg.IsRegular() && arg.Top() > growthTop {
			arg = arg.Scale(growthTop - arg.Top())
		}
		operands[k] = partOf(arg)
		if arg.IsRegular() {
			limbs = append(limbs, arg.Mant().Bits()...)
		}
	}
	var n C.long
	if r.N != nil {
		n = C.long(r.N.Int64())
	}
	width = max(width, arith.MinPrec)
	count := (width + bits.UintSize - 1) / bits.UintSize
	var results [2]C.part
	out := make([]big.Word, 2*count)
	C.rnsbench_oracle(o[r.Op], &operands[0], limbsAt(limbs), n, C.long(width), &results[0], limbsAt(out))
	return [2]arith.Value{standIn(results[0], out[:count:count], width), standIn(results[1], out[count:], width)}
}

func limbsAt(words []big.Word) *C.mp_limb_t {
	return (*C.mp_limb_t)(unsafe.Pointer(unsafe.SliceData(words)))
}

func partOf(v arith.Value) (p C.part) {
	switch {
	case v.IsRegular():
		p.form, p.exponent, p.count = C.REGULAR, C.int64_t(v.Exp()), C.int64_t(len(v.Mant().Bits()))
	case v.IsInf():
		p.form = C.INFINITE
	case v.IsNaN():
		p.form = C.NOT_A_NUMBER
	}
	if v.Signbit() {
		p.negative = 1
	}
	return p
}

// standIn returns a result of so many bits, with one more bit set if it is inexact.
func standIn(p C.part, limbs []big.Word, width uint) arith.Value {
	neg, inexact, one := p.negative != 0, p.inexact != 0, arith.FromFloat64(1)
	switch {
	case p.form == C.NOT_A_NUMBER:
		return arith.NaN()
	case p.form == C.ZERO && inexact, p.form == C.REGULAR && p.exponent < -farTop:
		return one.Scale(-farTop).WithSign(neg)
	case p.form == C.INFINITE && inexact, p.form == C.REGULAR && p.exponent > farTop:
		return one.Scale(farTop).WithSign(neg)
	case p.form == C.ZERO:
		return arith.Zero(neg)
	case p.form == C.INFINITE:
		return arith.Inf(neg)
	}
	mant := new(big.Int).SetBits(limbs)
	if mant.Lsh(mant, 1); inexact {
		mant.SetBit(mant, mant.BitLen()-1-int(width), 1)
	}
	return arith.NewValue(mant, int64(p.exponent)-1).WithSign(neg)
}
