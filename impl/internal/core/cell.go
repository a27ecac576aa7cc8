package core

import (
	"math/big"
	"unsafe"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// A Cell points to the head and residues of one number: a Float, an element or a temporary. Its methods
// inline, so other packages read elements as fast as this one. The zero Cell stands for an absent number.
type Cell struct {
	*head
	res *float64
}

// Exists reports whether x is a number, and not the zero Cell.
func (x Cell) Exists() bool { return x.head != nil }

// IsZero reports whether x is ±0.
func (x Cell) IsZero() bool { return x.form == zero }

// IsRegular reports whether x is finite and not zero. Only then has it a mantissa.
func (x Cell) IsRegular() bool { return x.regular() }

// SignMask returns Minus if x is negative or −0, and otherwise Plus.
func (x Cell) SignMask() int8 { return x.neg }

// Exp returns the e for which a regular x is M·2^e, with M its signed mantissa.
func (x Cell) Exp() int64 { return x.exp }

// Top bounds a regular magnitude: it lies in (2^(Top−2), 2^Top].
func (x Cell) Top() int64 { return x.top() }

// Size bounds a regular mantissa: |M| ≤ 2^Size, and M has at least Size−1 bits.
func (x Cell) Size() int32 { return x.size }

// IsOrdinary reports whether x is regular, and stays in range however it is rounded.
func (x Cell) IsOrdinary() bool { return x.form == ordinary }

// Residues returns the first residue of the mantissa; the others follow it.
func (x Cell) Residues() *float64 { return x.res }

// SetZero sets z to the zero of the given sign.
func (z Cell) SetZero(sign int8) { z.setSpecial(zero, sign) }

// SetHeadFromLimbs sets all of z but its residues to ±l·2^exp, rounded to prec bits and
// into the range. It leaves the mantissa in l, for the caller to convert in a batch.
func (z Cell) SetHeadFromLimbs(l residue.Limbs, sign int8, exp int64, prec int, mode big.RoundingMode) {
	z.setRounded(l, sign, exp, prec, mode)
}

// SetHeadFromLeading sets all of z but its residues, for a mantissa that was rounded to
// prec bits on the residues. Before that it began with the given BoundBits bits, and the
// value lay in [2^(top−1), 2^top). IsOrdinary(top) must hold.
func (z Cell) SetHeadFromLeading(leading uint64, sign int8, top int64, prec int32) {
	z.exp, z.size, z.neg, z.form = top-int64(prec), prec, sign, ordinary
	z.setBounds(leading, leading)
	z.dropBits(0)
}

// SetHeadFromUpdate sets all of z but its residues to c + change·2^c.Top(), rounded to prec bits, for a
// regular c. It does so, and returns true, only if the result has the same Top as c and a narrow
// enough interval. The change is at most 1/4 in size, and errs by at most 2^−BoundBits. prec is at least BoundBits.
func (z Cell) SetHeadFromUpdate(c Cell, change float64, prec int32) bool {
	// One unit covers the change's error, one the two float64 roundings here, and one the rounding of the mantissa.
	const widening = 3 * boundUnit
	if c.neg != 0 {
		change = -change
	}
	lo, hi := c.lo+change-widening, c.hi+change+widening
	if lo < 0.5 || hi >= 1 || hi-lo > maxWidth || c.form != ordinary {
		return false
	}
	*z.head = head{lo: lo, hi: hi, exp: c.top() - int64(prec), size: prec, form: ordinary, neg: c.neg}
	return true
}

// A Run is evenly spaced numbers, such as a row or a column. It has no length, and checks no index.
type Run kernel.Run

// At returns element i, which must exist.
func (r Run) At(i int) Cell {
	h, res := kernel.Run(r).At(i)
	return Cell{(*head)(unsafe.Pointer(h)), res}
}

// ColRun returns column j, which must exist. In an empty matrix it is not read.
func (m *Matrix) ColRun(j int) Run { return m.run(j*m.colStep, m.rowStep) }

// RowRun is as ColRun, for row i.
func (m *Matrix) RowRun(i int) Run { return m.run(i*m.rowStep, m.colStep) }

func (m *Matrix) run(first, step int) Run {
	if len(m.heads) == 0 {
		return Run{}
	}
	first += m.origin
	channels := m.ctx.basis.Channels()
	r := Repeated(Cell{&m.heads[first], &m.residues[first*channels]})
	r.HeadStep, r.ResStep = step*int(unsafe.Sizeof(head{})), step*channels*8
	return r
}

// lines are evenly spaced runs, such as the rows of a matrix.
type lines struct {
	first  Run
	starts Run // the first number of each
}

// rowLines returns the rows of m, which is not empty.
func (m *Matrix) rowLines() lines { return lines{m.RowRun(0), m.ColRun(0)} }

// at returns line i, which must exist.
func (l *lines) at(i int) Run {
	r := l.first
	r.Head, r.Res = kernel.Run(l.starts).At(i)
	return r
}

// Repeated returns the run whose every element is x.
func Repeated(x Cell) Run { return Run{Head: (*kernel.Head)(unsafe.Pointer(x.head)), Res: x.res} }

// PairOf returns two runs whose elements are to be multiplied.
func PairOf(x, y Run) kernel.Pair { return kernel.Pair{X: kernel.Run(x), Y: kernel.Run(y)} }

// Identical reports whether x and y, of this context, have the same form and sign and, if they are
// regular, the same mantissa and exponent. The answer is the same on every kernel.
func (c *Context) Identical(x, y Cell) bool { return x.neg == y.neg && c.IdenticalUpTo(x, y, Plus) }

// IdenticalUpTo is Identical for x and y, or for x and −y if flip is Minus. It ignores the sign of a zero.
func (c *Context) IdenticalUpTo(x, y Cell, flip int8) bool {
	if x.form != y.form || x.neg != y.neg^flip && x.form != zero || x.regular() && x.exp != y.exp {
		return false
	}
	if x.regular() {
		ys, sign := c.basis.Slice(y.res), float64(flip|1)
		for i, r := range c.basis.Slice(x.res) {
			if s := sign * ys[i]; r != s && c.basis.Canonical(i, r) != c.basis.Canonical(i, s) {
				return false
			}
		}
	}
	return true
}

// Assign makes z identical to x, of this context.
func (c *Context) Assign(z, x Cell) { c.assign(z, x) }

// AssignNegated sets z to −x, of this context.
func (c *Context) AssignNegated(z, x Cell) {
	if *z.head = *x.head; z.form != nan {
		z.neg = ^z.neg
	}
	if z.regular() { // each residue keeps its size, so that IdenticalUpTo finds them opposite at once
		zs := c.basis.Slice(z.res)
		for i, r := range c.basis.Slice(x.res) {
			zs[i] = 0 - r
		}
	}
}
