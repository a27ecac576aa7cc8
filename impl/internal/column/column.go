// Package column has the steps of an elimination that change one column of a matrix: finding the
// pivot, subtracting multiples of earlier columns, and dividing by the pivot. They work in place,
// round to nearest, and take eight elements at a time.
package column

import (
	"math"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/packet"
)

// MaxTerms is the most products that [Updater.Add] takes at the speed of packets. The element
// itself is one more term.
const MaxTerms = kernel.MaxPacketTerms - 1

// An Updater changes columns, for one goroutine.
//
// An operation changes the elements of a run from one index up to another. Its last packet
// ends there too, so it reads the last [kernel.PacketSize] rows even if it changes fewer.
type Updater struct {
	w       *core.Workspace
	prec    int32
	scalars []core.Cell  // the second factors of a sum
	one     core.Cell    // with a mantissa of p bits
	unit    int64        // of Trim
	spare   *core.Matrix // for DivideComplex; made on first use
}

// NewUpdater returns an updater that works in w, for as long as w is held.
func NewUpdater(w *core.Workspace) *Updater {
	u := &Updater{w: w, prec: int32(w.Bits()), unit: math.MinInt64, scalars: w.Scalars(kernel.MaxPacketTerms + 1)}
	u.one = u.scalars[kernel.MaxPacketTerms]
	w.Lengthen(u.one, w.Unit(core.Plus), u.prec, core.Plus)
	return u
}

// lengthen gives an element a mantissa of about p bits, if it has a shorter one.
func (u *Updater) lengthen(z core.Cell) {
	if z.Size() < u.prec-1 && z.IsRegular() {
		u.w.Lengthen(z, z, u.prec, core.Plus)
	}
}

// maxWidth is the widest interval with which an element is left. A packet takes the bounds of its
// sums from those of their factors, so they widen by a few bits with each column. At
// [kernel.MaxWidth] the kernel would decline the sum, which costs several times as much as narrowing.
const maxWidth = kernel.MaxWidth / (1 << 9)

// Settle readies elements of z for use as factors in packets: it gives them long mantissas and
// narrow intervals. Their values stay the same, but a zero becomes +0.
func (u *Updater) Settle(z core.Run, from, to int) {
	for i := from; i < to; i++ {
		x := z.At(i)
		switch {
		case x.IsZero():
			x.SetZero(core.Plus)
		case x.IsRegular() && x.Width() > maxWidth:
			u.w.Narrow(x)
		}
		u.lengthen(x)
	}
}

// SetUnit makes Trim work to multiples of 2^unit.
func (u *Updater) SetUnit(unit int64) { u.unit = unit }

// Trim rounds the elements of m to multiples of the unit, which moves each by less than that. It
// does nothing unless a unit has been set.
func (u *Updater) Trim(m *core.Matrix) {
	for i := 0; i < m.Rows() && u.unit != math.MinInt64; i++ {
		for j := range m.Cols() {
			u.w.Trim(m.Cell(i, j), u.unit)
		}
	}
}

// Products stands for the sum of X[i, k]·Y[k] over k in [From, To), for each row i. It is negated if Sign is Minus.
type Products struct {
	X        *core.Matrix
	Y        core.Run
	From, To int
	Sign     int8
}

// Add adds sums of products to elements of z, and rounds each once. The elements that change are
// none of the factors. A zero in Y does not count as a term, and with no term no value changes.
func (u *Updater) Add(z core.Run, from, to int, sums ...Products) { u.sum(z, true, from, to, sums...) }

// sum is Add, or without the addend sets each element to the sums alone, which must have a term.
// Element i of z may then be a factor of its own sum.
func (u *Updater) sum(z core.Run, addend bool, from, to int, sums ...Products) {
	var pairs [kernel.MaxPacketTerms]kernel.Pair
	w, terms, lanes := u.w, 0, to >= kernel.PacketSize
	if addend {
		pairs[0], terms = core.PairOf(z, core.Repeated(u.one)), 1
	}
	for _, p := range sums {
		for k := p.From; k < p.To; k++ {
			factor := p.Y.At(k)
			if factor.IsZero() {
				continue
			}
			if lanes = lanes && factor.IsOrdinary() && terms < len(pairs); lanes {
				scalar := u.scalars[terms]
				switch {
				case factor.Size() < u.prec-1:
					w.Lengthen(scalar, factor, u.prec, p.Sign)
				case p.Sign == core.Minus:
					w.AssignNegated(scalar, factor)
				default:
					scalar = factor
				}
				pairs[terms] = core.PairOf(p.X.ColRun(k), core.Repeated(scalar))
			}
			terms++
		}
	}
	if addend && terms == 1 {
		u.Settle(z, from, to)
		return
	}
	var s *packet.Summer
	if lanes {
		s = w.BeginPackets(terms, u.prec, big.ToNearestEven)
		copy(s.Pairs, pairs[:])
	}
	u.update(s, z, from, to, func(i int) {
		w.BeginSum()
		for _, p := range sums {
			x := p.X.RowRun(i)
			w.AddDot(after(x, p.From), after(p.Y, p.From), p.To-p.From, p.Sign)
		}
		var old core.Cell
		if addend {
			old = z.At(i)
		}
		w.RoundSum(z.At(i), old, big.ToNearestEven)
	})
}

// after returns the run that begins at element k of r, which must exist.
func after(r core.Run, k int) core.Run {
	rest := core.Repeated(r.At(k))
	rest.HeadStep, rest.ResStep = r.HeadStep, r.ResStep
	return rest
}

// Divide divides elements of z by the regular d, which is none of them. It multiplies by a
// reciprocal of p+2 bits, so a quotient errs by less than 3/2·2^-p, and is exact if p bits hold it.
func (u *Updater) Divide(z core.Run, d core.Cell, from, to int) { u.quotients(z, z, d, from, to) }

// quotients is Divide with the dividends in x.
func (u *Updater) quotients(z, x core.Run, d core.Cell, from, to int) {
	w := u.w
	if from == to {
		return
	}
	if !d.IsRegular() || max(w.Exponent(d), -w.Exponent(d)) > core.MaxTop/2 { // the reciprocal may be out of range
		u.update(nil, z, from, to, func(i int) { w.RoundQuotient(z.At(i), x.At(i), d, big.ToNearestEven) })
		return
	}
	reciprocal := u.scalars[0]
	if w.Reciprocal(reciprocal, d); reciprocal.Size() < u.prec+2 {
		w.Lengthen(reciprocal, reciprocal, u.prec+2, core.Plus)
	}
	var s *packet.Summer
	if to >= kernel.PacketSize {
		s = w.BeginPackets(1, u.prec+2, big.ToNearestEven)
		s.Pairs[0] = core.PairOf(x, core.Repeated(reciprocal))
	}
	u.update(s, z, from, to, func(i int) { w.RoundProduct(z.At(i), x.At(i), reciprocal, big.ToNearestEven) })
}

// maxSingly is the most elements that take less time one by one than a whole packet does.
const maxSingly = 2

// update sets elements of z to the sums of s, which may be nil. Those that packets cannot take
// are left to singly. Every zero that it writes is +0, whichever way it came.
func (u *Updater) update(s *packet.Summer, z core.Run, from, to int, singly func(i int)) {
	for ; from < to; from += kernel.PacketSize {
		end := min(from+kernel.PacketSize, to)
		for i := from; i < end; i++ {
			u.lengthen(z.At(i))
		}
		switch {
		case s == nil || !s.Usable() || end-from <= maxSingly:
			for i := from; i < end; i++ {
				singly(i)
			}
		case end-from == kernel.PacketSize:
			s.Sum(kernel.Run(z), from, end) // of one packet, so that no head depends on the threads
		default:
			s.SumLastLanes(kernel.Run(z), from, end, singly)
		}
		u.Settle(z, from, end)
	}
}

// PaysToShare reports whether ShareUpdates would use several goroutines. A caller that asks first
// saves allocating the closure.
func (u *Updater) PaysToShare(from, to int, cycles float64) bool {
	return to-from >= 2*kernel.PacketSize && u.w.WorkersFor(float64(to-from)*cycles) > 1
}

// ShareUpdates splits the indices from one up to another, of the given cost each, into ranges
// that updaters may change side by side, and runs them in parallel if that pays. Otherwise u
// does them all.
func (u *Updater) ShareUpdates(from, to int, cycles float64, do func(u *Updater, from, to int)) {
	if !u.PaysToShare(from, to, cycles) {
		do(u, from, to)
		return
	}
	c, packets := u.w.Context, (to-from)/kernel.PacketSize
	c.ShareRange(packets, kernel.PacketSize*cycles, func(w *core.Workspace, first, last int) {
		end := from + last*kernel.PacketSize
		if last == packets {
			end = to
		}
		own := NewUpdater(w)
		own.unit = u.unit
		do(own, from+first*kernel.PacketSize, end)
	})
}

// Cost is the cost of subtracting so many terms from an element, and dividing it.
func Cost(c *core.Context, terms int) float64 {
	return 2*float64(terms)*c.TermCost() + 2*c.RoundingCost()
}

// PivotRow returns the first row, from row k on, whose element in column k is a regular one of
// the greatest magnitude, or k if there is none.
func PivotRow(m *core.Matrix, k int) int {
	run, best := m.ColRun(k), k
	for i := k + 1; i < m.Rows(); i++ {
		if x, y := run.At(i), run.At(best); x.IsRegular() && (!y.IsRegular() || m.Context().CompareMagnitudes(x, y) > 0) {
			best = i
		}
	}
	return best
}
