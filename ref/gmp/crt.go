//go:build cgo

package gmp

// #include "crt.h"
import "C"

import (
	"cmp"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/rnsbench/rnsbench/arith"
)

// A crt is residue requests on one basis, laid out for crt_run.
type crt struct {
	constants *C.struct_crt
	basis     arith.Basis
	positions []int // of the requests in their batch
	requests  []C.struct_crt_request
	x, y, z   []uint64
	others    []uint64 // never empty; see struct crt_request
	limbs     int      // in the product of the moduli, at most
}

var crtOps = map[arith.Op]C.int{
	arith.RCmp: C.CRT_CMP, arith.RScale: C.CRT_SCALE, arith.RShift: C.CRT_SHIFT, arith.RDiv: C.CRT_DIV,
	arith.RSign: C.CRT_SIGN, arith.RExt: C.CRT_EXTEND, arith.RBin: C.CRT_TO_BINARY, arith.RRes: C.CRT_FROM_BINARY,
	arith.RExtC: C.CRT_EXTEND_CENTRED, arith.RDrop: C.CRT_DROP_DOWN, arith.RRound: C.CRT_ROUND,
	arith.RAddOverflow: C.CRT_ADD_OVERFLOW, arith.RMulOverflow: C.CRT_MUL_OVERFLOW,
}

func newCRT(basis arith.Basis) *crt {
	length := 0
	for _, m := range basis {
		length += bits.Len64(m)
	}
	return &crt{constants: C.crt_new(words(basis), C.size_t(len(basis))), basis: basis, others: []uint64{0}, limbs: (length + 63) / 64}
}

var questions = map[string]C.int{"cmp": C.CRT_CMP, "sign": C.CRT_SIGN, "add-overflow": C.CRT_ADD_OVERFLOW, "mul-overflow": C.CRT_MUL_OVERFLOW}

// Decide prepares a batch of one question about each pair. "cmp" orders them.
// With P the product of the moduli, "sign" answers 0 for X = 0, 1 if 2X < P and
// otherwise -1, and takes no ys. "add-overflow" and "mul-overflow" answer 1 if
// X+Y or X·Y reaches P, and otherwise 0. Misuse panics.
func (reference) Decide(question string, basis []uint64, xs, ys [][]uint64) (run func(passes int), answers func() []int, free func()) {
	op, ok := questions[question]
	if !ok {
		panic("gmp: unknown question " + question)
	}
	if op == C.CRT_SIGN {
		ys = xs
	}
	c := newCRT(basis)
	for i, x := range xs {
		if err := c.add(i, arith.Request{Op: arith.RCmp, X: x, Y: ys[i]}); err != nil {
			panic(err)
		}
		c.requests[i].op = op
	}
	return c.run, func() []int {
		orders := make([]int, len(xs))
		for i, r := range c.requests {
			orders[i] = cmp.Compare(r.order, 0)
		}
		return orders
	}, c.close
}

// prepareResidues returns what it has allocated even with an error.
func prepareResidues(requests []arith.Request) ([]*crt, error) {
	var all []*crt
	var c *crt
	for i, r := range requests {
		if !r.Op.IsResidue() {
			continue
		}
		if c == nil || !slices.Equal(c.basis, r.Basis) {
			if err := r.Basis.Check(); err != nil {
				return all, err
			}
			c = newCRT(r.Basis)
			all = append(all, c)
		}
		if err := c.add(i, r); err != nil {
			return all, err
		}
	}
	return all, nil
}

// add puts a question in the batch. It refuses one that would make GMP read past
// an array or raise SIGFPE.
func (c *crt) add(position int, r arith.Request) error {
	x, y, zero := r.X, r.Y, r.Op == arith.RDiv
	if r.Op == arith.RRes {
		x = make([]uint64, len(c.basis))
	}
	if !slices.Contains([]arith.Op{arith.RCmp, arith.RDiv, arith.RAddOverflow, arith.RMulOverflow}, r.Op) {
		y = x
	}
	if len(x) != len(c.basis) || len(y) != len(c.basis) {
		return fmt.Errorf("%v: want %d residues in each operand", r, len(c.basis))
	}
	for i, m := range c.basis {
		zero = zero && y[i]%m == 0
	}
	if zero || (r.Op == arith.RScale || r.Op == arith.RRound) && r.K == 0 || slices.Contains(r.Further, 0) {
		return fmt.Errorf("%v: division by zero", r)
	}
	if r.Op == arith.RDrop && (r.K == 0 || r.K >= uint64(len(c.basis))) {
		return fmt.Errorf("%v: want to drop from 1 to %d moduli", r, len(c.basis)-1)
	}
	c.positions = append(c.positions, position)
	op, first, count := crtOps[r.Op], len(c.others), 0
	switch r.Op {
	case arith.RDrop:
		if r.Mode == arith.NearestEven {
			op = C.CRT_DROP_NEAREST
		}
	case arith.RRound:
		c.others, count = append(c.others, 0), 1
	case arith.RExt, arith.RExtC:
		c.others, count = append(append(c.others, r.Further...), make([]uint64, len(r.Further))...), len(r.Further)
	case arith.RBin:
		c.others, count = append(c.others, make([]uint64, c.limbs)...), c.limbs
	case arith.RRes:
		for _, limb := range r.N.Bits() {
			c.others, count = append(c.others, uint64(limb)), count+1
		}
	default:
	}
	c.requests = append(c.requests, C.struct_crt_request{op: op, k: C.uint64_t(r.K), first: C.size_t(first), count: C.size_t(count)})
	c.x, c.y, c.z = append(c.x, x...), append(c.y, y...), append(c.z, make([]uint64, len(y))...)
	return nil
}

func (c *crt) run(repeats int) {
	C.crt_run(c.constants, &c.requests[0], C.size_t(len(c.requests)), words(c.x), words(c.y), words(c.z), words(c.others), C.long(repeats))
}

func (c *crt) fill(answers []arith.Answer) {
	n := len(c.basis)
	for i, position := range c.positions {
		r := c.requests[i]
		switch others := c.others[r.first:]; r.op {
		case C.CRT_CMP, C.CRT_SIGN, C.CRT_ADD_OVERFLOW, C.CRT_MUL_OVERFLOW:
			answers[position] = arith.Answer{Kind: arith.Comparison, Order: arith.Order(cmp.Compare(r.order, 0))}
		case C.CRT_DROP_DOWN, C.CRT_DROP_NEAREST:
			answers[position] = arith.Answer{Kind: arith.Integer, Residues: slices.Clone(c.z[i*n : (i+1)*n-int(r.k)])}
		case C.CRT_EXTEND, C.CRT_EXTEND_CENTRED:
			answers[position] = arith.Answer{Kind: arith.Integer, Residues: slices.Clone(others[r.count : 2*r.count])}
		case C.CRT_TO_BINARY, C.CRT_ROUND:
			limbs := make([]big.Word, r.count)
			for j := range limbs {
				limbs[j] = big.Word(others[j])
			}
			answers[position] = arith.Answer{Kind: arith.Whole, N: new(big.Int).SetBits(limbs)}
		default:
			answers[position] = arith.Answer{Kind: arith.Integer, Residues: slices.Clone(c.z[i*n : (i+1)*n])}
		}
	}
}

func (c *crt) close() {
	if c.constants != nil {
		C.crt_free(c.constants)
		c.constants = nil
	}
}

func words(s []uint64) *C.uint64_t { return (*C.uint64_t)(unsafe.Pointer(&s[0])) }
