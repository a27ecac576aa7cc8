package hardcase

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/verify/ieee"
)

// MaxSweep is the most inputs that a sweep may have: every binary32 number, or
// every pair of binary16 ones.
const MaxSweep = 1 << 32

// A Sweep is the stream of every input of an operation, in each mode in turn.
type Sweep struct {
	op       arith.Op
	prec     uint
	modes    []arith.Mode
	operands []Operands
	lengths  []int64 // of the operands
	inputs   int64
}

// NewSweep returns the sweep of op over all tuples of the operands.
func NewSweep(op arith.Op, prec uint, modes []arith.Mode, operands []Operands) (*Sweep, error) {
	if op.Result() == arith.Comparison {
		modes = modes[:1] // it does not round
	}
	s, inputs := &Sweep{op: op, prec: prec, modes: modes, operands: operands}, big.NewInt(1)
	for _, o := range operands {
		inputs.Mul(inputs, o.Len())
		s.lengths = append(s.lengths, o.Len().Int64())
	}
	if limit := min(MaxSweep, math.MaxInt/int64(len(modes))); inputs.Cmp(big.NewInt(limit)) > 0 {
		return nil, fmt.Errorf("%v at %d bits has over 2^%d inputs, and the limit is %d", op, prec, inputs.Sub(inputs, bigOne).BitLen()-1, limit)
	}
	s.inputs = inputs.Int64()
	return s, nil
}

// Len returns the number of cases.
func (s *Sweep) Len() int { return int(s.inputs) * len(s.modes) }

// Each implements [Stream].
func (s *Sweep) Each(first, end int, yield func(int, arith.Request, Kind)) {
	var digit big.Int
	for i := first; i < end; i++ {
		rest := int64(i)
		r := arith.Request{Op: s.op, Prec: s.prec, Mode: s.modes[rest/s.inputs], Args: make([]arith.Value, len(s.operands))}
		for j := len(r.Args) - 1; j >= 0; j-- {
			r.Args[j] = s.operands[j].at(digit.SetInt64(rest % s.lengths[j]))
			rest /= s.lengths[j]
		}
		yield(i, r, Exhaustive)
	}
}

// Stream returns the sweep, which is [Encoded] too if its format is binary32 or binary64.
func (s *Sweep) Stream() Stream {
	for _, f := range ieee.Formats() {
		if scale := s.operands[0].scale; (f.Width == 32 || f.Width == 64) && f.Prec == scale.Prec && f.Range == scale.Range {
			return encodedSweep{s, f.Size()}
		}
	}
	return s
}

// An encodedSweep is one whose ordinals are encodings, but for the complement of a negative one.
type encodedSweep struct {
	*Sweep
	size int // of an encoding
}

func (s encodedSweep) Run(first int) (blank arith.Request, end int) {
	run := int64(first) / s.inputs
	return arith.Request{Op: s.op, Prec: s.prec, Mode: s.modes[run]}, int((run + 1) * s.inputs)
}

func (s encodedSweep) Encode(first, end int, into Columns) {
	sign, stride := uint64(1)<<(8*s.size-1), int64(1)
	for k, o := range slices.Backward(s.operands) {
		// This operand moves on after every stride cases. No division is left in the loop.
		lowest, count := o.first.Int64(), o.count.Int64()
		digit, left := int64(first)/stride%s.lengths[k], stride-int64(first)%stride
		for i := range end - first {
			bits := uint64(lowest + digit)
			if digit == count {
				bits = sign - 1 // a quiet NaN
			} else if int64(bits) < 0 {
				bits = ^bits | sign
			}
			if s.size == 4 {
				binary.LittleEndian.PutUint32(into[k][4*i:], uint32(bits))
			} else {
				binary.LittleEndian.PutUint64(into[k][8*i:], bits)
			}
			if left--; left == 0 {
				if digit, left = digit+1, stride; digit == s.lengths[k] {
					digit = 0
				}
			}
		}
		stride *= s.lengths[k]
	}
}

// TakesNumbers reports whether a request for op is a fixed count of
// floating-point numbers, and nothing else.
func TakesNumbers(op arith.Op) bool {
	_, variadic := op.Arity()
	return !variadic && !op.IsResidue() && op != arith.Set && op != arith.Text && !mathfn.TakesInteger(op)
}
