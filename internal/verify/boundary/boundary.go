// Package boundary judges an inexact answer to a residue request, and describes it in the terms of
// the field: which integer X it was for, how far that lies from a boundary, and by how many
// multiples of P, or units, the answer is off.
//
// A boundary is a place at which the exact answer jumps: P/2 for a sign or a centred extension,
// 0 and P for a plain one, a multiple of the divisor for a quotient. A method that estimates X/P
// gives the answer from the wrong side when X is nearer to a boundary than the estimate's error.
package boundary

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// MaxOffset is the largest Overflow or Slack. An answer's offset is found by trying each.
const MaxOffset = 1 << 16

// An Allowance says how an approximate method may depart from the exact answers.
// The zero Allowance accepts only those.
type Allowance struct {
	Overflow uint `json:"overflow,omitempty"` // an extension may be that of X + αP, for |α| up to this
	Slack    uint `json:"slack,omitempty"`    // a quotient may be off by so much
	Band     uint `json:"band,omitempty"`     // if not 0, an X within 2^−Band·P of a boundary may get the other side's answer
	Lazy     bool `json:"lazy,omitempty"`     // the residues of an answer need not be reduced
}

// Check returns an error if the allowance is past [MaxOffset].
func (a Allowance) Check() error {
	if most := max(a.Overflow, a.Slack); most > MaxOffset {
		return fmt.Errorf("an overflow or a slack of %d is over the limit of %d", most, MaxOffset)
	}
	return nil
}

// A Finding is how an answer stands to the exact one. The zero Finding is that of an exact answer.
type Finding struct {
	Wrong     bool // the allowance does not accept it
	Unreduced bool // a residue is not below its modulus
	Differs   bool // even once it is reduced

	// Offset is the difference, in multiples of P for an extension and in units for a quotient.
	// It is the least in size that fits the answer, or 0 if no small one does.
	Offset int
	// Crossed says that the answer belongs to the other side of a boundary, which lies 2^Reach·P from X.
	Crossed bool
	Reach   float64
}

// Judge compares an answer to a residue request with the exact one, which is of the same kind.
func (a Allowance) Judge(r arith.Request, got, want arith.Answer) Finding {
	f, _ := a.judge(r, got, want)
	return f
}

// judge is Judge, and also returns the boundary that the answer crossed, if any.
func (a Allowance) judge(r arith.Request, got, want arith.Answer) (f Finding, crossed *crossing) {
	d := differenceOf(r, got, want)
	if f.Unreduced, f.Differs = d.unreduced, !d.isZero(); !f.Differs {
		f.Wrong = f.Unreduced && !a.Lazy
		return f, nil
	}
	p, allowed := product(r.Basis), a.offsetFor(r.Op)
	if d.unit = big.NewInt(1); inMultiplesOfP(r.Op) {
		d.unit = p
	}
	f.Offset = d.smallOffset(max(allowed, len(r.Basis)) + 1)
	accepted := f.Offset != 0 && max(f.Offset, -f.Offset) <= allowed
	for _, c := range crossings(r, p) {
		explains := d.isExplainedBy(c)
		if explains && crossed == nil {
			crossed, f.Crossed, f.Reach = &c, true, reach(c.distance, p)
		}
		if a.Band > 0 && c.distance.Cmp(new(big.Int).Rsh(p, a.Band)) <= 0 {
			// A method may both overflow and mistake the side.
			accepted = accepted || explains || max(f.Offset, -f.Offset) == allowed+1 && c.shift != nil && c.shift.Cmp(sign(f.Offset)) == 0
		}
	}
	f.Wrong = !accepted || f.Unreduced && !a.Lazy
	return f, crossed
}

func sign(n int) *big.Int { return big.NewInt(int64(max(-1, min(n, 1)))) }

// offsetFor returns the largest offset that is allowed anywhere.
func (a Allowance) offsetFor(op arith.Op) int {
	switch op {
	case arith.RExt, arith.RExtC:
		return int(a.Overflow)
	case arith.RScale, arith.RShift, arith.RDiv, arith.RDrop, arith.RRound:
		return int(a.Slack)
	default:
		return 0
	}
}

// inMultiplesOfP reports whether a wrong rank puts the answer to op off by multiples of P.
func inMultiplesOfP(op arith.Op) bool {
	return op == arith.RExt || op == arith.RExtC || op == arith.RBin
}

// Unit names what the offsets of op count.
func Unit(op arith.Op) string {
	if inMultiplesOfP(op) {
		return "P"
	}
	return "1"
}

// ResultModuli returns the moduli of the answer to a residue request, or nil if it has none.
func ResultModuli(r arith.Request) arith.Basis {
	switch {
	case r.Op == arith.RExt, r.Op == arith.RExtC:
		return r.Further
	case r.Op == arith.RDrop:
		return r.Basis[:len(r.Basis)-int(r.K)]
	case r.Op == arith.RRound:
		return arith.Basis{r.K}
	case r.Op.Result() == arith.Integer:
		return r.Basis
	}
	return nil
}

// A difference is an answer less the exact one. It has residues, a whole number, or two orders.
type difference struct {
	moduli, residues []uint64
	whole            *big.Int
	got, want        arith.Order
	malformed        bool
	unreduced        bool
	unit             *big.Int // of an offset
}

func differenceOf(r arith.Request, got, want arith.Answer) difference {
	d := difference{moduli: ResultModuli(r), got: got.Order, want: want.Order}
	switch {
	case want.Kind == arith.Whole && got.N == nil, len(got.Residues) != len(want.Residues):
		d.malformed = true
	case r.Op == arith.RRound:
		t, rest := new(big.Int).SetUint64(r.K), new(big.Int).Sub(got.N, want.N)
		d.residues, d.unreduced = []uint64{rest.Mod(rest, t).Uint64()}, got.N.Sign() < 0 || got.N.Cmp(t) >= 0
	case want.Kind == arith.Whole:
		d.whole = new(big.Int).Sub(got.N, want.N)
	case !slices.Equal(got.Residues, want.Residues):
		for i, m := range d.moduli {
			d.unreduced = d.unreduced || got.Residues[i] >= m
			d.residues = append(d.residues, addMod(got.Residues[i]%m, m-want.Residues[i], m))
		}
	}
	return d
}

// addMod returns x + y mod m, for x < m and y ≤ m, where m may be any word.
func addMod(x, y, m uint64) uint64 {
	if x >= m-y {
		return x - (m - y)
	}
	return x + y
}

func (d difference) isZero() bool {
	return !d.malformed && d.got == d.want && (d.whole == nil || d.whole.Sign() == 0) &&
		!slices.ContainsFunc(d.residues, func(r uint64) bool { return r != 0 })
}

// equals reports whether the difference is n units.
func (d difference) equals(n *big.Int) bool {
	v := new(big.Int).Mul(n, d.unit)
	if d.whole != nil {
		return d.whole.Cmp(v) == 0
	}
	var m, rest big.Int
	for i, r := range d.residues {
		if rest.Mod(v, m.SetUint64(d.moduli[i])).Uint64() != r {
			return false
		}
	}
	return d.residues != nil
}

// smallOffset returns the least n in size, up to limit, for which the difference is n units, or else 0.
func (d difference) smallOffset(limit int) int {
	if d.whole != nil {
		n := new(big.Int).Quo(d.whole, d.unit)
		if n.CmpAbs(big.NewInt(int64(limit))) <= 0 && d.equals(n) {
			return int(n.Int64())
		}
	}
	if d.residues == nil {
		return 0
	}
	// The largest modulus rules out nearly every candidate, with one addition each.
	i := slices.Index(d.moduli, slices.Max(d.moduli))
	m, multiple := d.moduli[i], uint64(0)
	step := new(big.Int).Mod(d.unit, new(big.Int).SetUint64(m)).Uint64()
	for n := 1; n <= limit; n++ {
		multiple = addMod(multiple, step, m)
		if multiple == d.residues[i] && d.equals(big.NewInt(int64(n))) {
			return n
		}
		if addMod(multiple, d.residues[i], m) == 0 && d.equals(big.NewInt(int64(-n))) {
			return -n
		}
	}
	return 0
}

func (d difference) isExplainedBy(c crossing) bool {
	if c.shift != nil {
		return d.equals(c.shift)
	}
	return !d.malformed && slices.Contains(c.orders, d.got)
}

func product(moduli []uint64) *big.Int {
	p, word := big.NewInt(1), new(big.Int)
	for _, m := range moduli {
		p.Mul(p, word.SetUint64(m))
	}
	return p
}

// integer returns the integer with the given residues in the basis of r.
func integer(r arith.Request, residues []uint64) *big.Int {
	return exact.Answer(arith.Request{Op: arith.RBin, Basis: r.Basis, X: residues}).N
}

// reach returns log₂(distance/P), rounded up to tenths. A distance of 0 counts as 1.
func reach(distance, p *big.Int) float64 {
	ratio := big.NewFloat(1)
	if distance.Sign() > 0 {
		ratio.SetInt(distance)
	}
	exp := ratio.Quo(ratio, new(big.Float).SetInt(p)).MantExp(ratio)
	fraction, _ := ratio.Float64()
	return math.Ceil(10*(float64(exp)+math.Log2(fraction))) / 10
}
