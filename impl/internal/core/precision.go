package core

import (
	"sync/atomic"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
)

// This file copies a matrix into another context. Of two standard bases the longer begins with the
// shorter, so a mantissa can stay on the residues. Each element takes one of four ways:
//
//   - If it fits the new precision and the new basis is no longer, its first residues are copied.
//   - If it fits and the new basis is longer, base extension adds the other residues.
//   - If it is too long, its low bits are dropped as in a scalar rounding, on the new basis's channels alone.
//   - Otherwise it goes through binary. That serves unrelated bases, precisions below BoundBits, the ends
//     of the exponent range, and intervals that do not give the mantissa's length.
//
// The way depends on the contexts, the shape and the element's head, so it is the same on every kernel.

// A conversion is one copy of x into z.
type conversion struct {
	z, x Matrix

	shortens    bool               // the basis of x begins with that of z
	extension   *residue.Extension // from the basis of x to that of z, or nil
	minExtended int32              // the least size of a mantissa for which that is faster than binary

	errors, row, col []int64 // of CopyDecided, and otherwise nil
}

// A move is an element and its destination.
type move struct {
	z, x Cell
	n    int // counted row by row
}

// convertFrom sets m to x, rounded. x has m's shape and another context.
func (m *Matrix) convertFrom(x *Matrix) {
	v := conversion{z: *m, x: *x, shortens: x.ctx.basis.BeginsWith(m.ctx.basis)}
	if !v.shortens && m.ctx.basis.BeginsWith(x.ctx.basis) {
		v.planExtension()
	}
	v.run()
}

// CopyDecided rounds approximations. Each element in column j of x, which is of any context, lies less
// than 2^errors[j] from an exact value. Element (i, j) of m becomes that exact value times 2^(row[i]+col[j]),
// rounded in m's mode, if the witness bits decide the rounding and the result is ordinary. Any other
// element becomes +0, and the result counts those. m has the shape of x, and does not overlap it.
func (m *Matrix) CopyDecided(x *Matrix, errors, row, col []int64) (open int) {
	if m.rows != x.rows || m.cols != x.cols || len(errors) != m.cols || len(row) != m.rows || len(col) != m.cols {
		panic(ErrShape)
	}
	if m.empty() {
		return 0
	}
	v := conversion{z: *m, x: *x, shortens: x.ctx.basis.BeginsWith(m.ctx.basis), errors: errors, row: row, col: col}
	return v.run()
}

// planExtension chooses base extension, unless there are too few elements to repay its table. The table
// has a row for each modulus that determines an element, and an extension takes a product with each entry.
// Through binary, a mantissa takes a product for each of its limbs with those moduli and with every channel.
func (v *conversion) planExtension() {
	const rowsPerElement = 4   // of the table, at most
	const binaryOverhead = 300 // in products
	from, to := v.x.ctx, v.z.ctx
	count, known, channels := from.prefixes.Rounded.Count, from.basis.Channels(), to.basis.Channels()
	if count <= rowsPerElement*v.z.rows*v.z.cols {
		v.extension = to.basis.Extension(to.prefixes.Full, count, known, to.Poll)
		v.minExtended = int32((count*(channels-known) - binaryOverhead) / (count + channels) * kernel.Radix)
	}
}

// run converts every element, and returns how many are left undecided.
func (v *conversion) run() (open int) {
	c, n := v.z.ctx, v.z.rows*v.z.cols
	if c.IsSmall(float64(n) * c.RoundingCost()) {
		w := c.Acquire()
		open = v.convertRange(w, 0, n)
		w.Release()
		return open
	}
	shared, total := *v, new(atomic.Int64)
	c.ShareRange(n, c.RoundingCost(), func(w *Workspace, from, to int) { total.Add(int64(shared.convertRange(w, from, to))) })
	return int(total.Load())
}

// convertRange converts the elements from one number up to another, counted row by row, a batch at a time.
func (v *conversion) convertRange(w *Workspace, from, to int) (open int) {
	source, results, elements := v.x.ctx.Acquire(), v.z.cursorAt(from), v.x.cursorAt(from)
	var zs, xs [batchRows]Cell
	var extend, shift, binary [batchRows]move
	for ; from < to; from += batchRows {
		var extended, shifted, inBinary int
		count := min(to-from, batchRows)
		results.take(zs[:count])
		elements.take(xs[:count])
		for k, x := range xs[:count] {
			z := zs[k]
			e := move{z, x, from + k}
			switch fits := x.size <= w.prec; {
			case v.errors != nil && (!x.regular() || fits):
				z.setSpecial(zero, Plus)
				open++
			case !x.regular():
				*z.head = *x.head
			case fits && v.shortens:
				w.assign(z, x)
			case fits && v.extension != nil && x.size >= v.minExtended:
				extend[extended], extended = e, extended+1
			case v.shortens && x.form == ordinary && w.roundsInOnePass(x.head):
				shift[shifted], shifted = e, shifted+1
			default:
				binary[inBinary], inBinary = e, inBinary+1
			}
		}
		if extended > 0 {
			v.extend(w, extend[:extended])
		}
		if shifted > 0 {
			open += v.shift(w, source, shift[:shifted])
		}
		if inBinary > 0 {
			open += v.throughBinary(w, source, binary[:inBinary])
		}
	}
	source.Release()
	return open
}

func (v *conversion) extend(w *Workspace, moves []move) {
	batch := &w.converting().batch
	for r, e := range moves {
		*e.z.head, batch.Rows[r].X, batch.Rows[r].Z = *e.x.head, e.x.res, e.z.res
	}
	batch.Extend(v.extension, len(moves))
}

// shift drops the low bits of elements whose lengths are known. It returns how many are undecided.
func (v *conversion) shift(w, source *Workspace, moves []move) (open int) {
	batch, size, rule := &source.converting().batch, int32(0), rounding.Floor(v.z.mode)
	for r := range moves {
		e := &moves[r]
		batch.Rows[r].X, batch.Rows[r].Z, size = e.x.res, e.z.res, max(size, e.x.size)
	}
	limbs := residue.LimbsThroughBit(int(size - w.prec))
	batch.ToLimbs(source.prefixes.Rounded, len(moves), limbs)
	for r := range moves {
		e := &moves[r]
		d := e.x.size - w.prec
		batch.Rows[r].Carry = float64(rule.Carry(e.x.neg, batch.PrepareShift(source.basis, r, int(d), limbs)))
		*e.z.head = *e.x.head
		e.z.dropBits(d)
		if v.errors != nil && !v.decide(e, batch.Limbs(r, limbs), int64(d)) {
			open++
		}
	}
	batch.ShiftChannels(source.basis, w.basis.Channels(), len(moves), limbs)
	return open
}

// throughBinary converts any regular elements. It returns how many are undecided.
func (v *conversion) throughBinary(w, source *Workspace, moves []move) (open int) {
	batch, size := &source.converting().batch, int32(0)
	for r, e := range moves {
		batch.Rows[r].X, size = e.x.res, max(size, e.x.size)
	}
	limbs := residue.LimbsFor(int(size))
	batch.ToLimbs(source.prefixes.Rounded, len(moves), limbs)
	w.converting()
	for r := range moves {
		e := &moves[r]
		l, exp := batch.MagnitudeOf(r, limbs, int64(e.x.neg)), e.x.exp
		if v.errors != nil {
			length := int64(l.BitLen())
			if *e.z.head = (head{exp: exp, size: int32(length)}); !v.decide(e, l, length-int64(w.prec)) {
				open++
				continue
			}
			exp = e.z.exp
		}
		if l, _ = e.z.setRounded(l, e.x.neg, exp, int(w.prec), v.z.mode); e.z.regular() {
			copy(w.nextLimbs(residue.LimbsThroughBit(int(e.z.size)-1)), l)
			w.queue(e.z)
		}
	}
	w.flush()
	return open
}

// decide is the test of CopyDecided for an element that loses d bits. low has those bits, of the
// mantissa or of its magnitude. It scales the result, whose exponent and size are set, or makes it +0.
func (v *conversion) decide(e *move, low residue.Limbs, d int64) bool {
	i, j := e.n/v.z.cols, e.n%v.z.cols
	e.z.exp += v.row[i] + v.col[j]
	if IsOrdinary(e.z.top()) && rounding.Witnessed(low, d-1, v.errors[j]-e.x.exp) {
		return true
	}
	e.z.setSpecial(zero, Plus)
	return false
}
