package core

import (
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/packet"
)

// MaxUpdateTerms is the most products that [Updater.Subtract] takes at the speed of packets. The element
// itself is one more term.
const MaxUpdateTerms = kernel.MaxPacketTerms - 1

// An Updater changes columns, for one goroutine.
//
// An operation changes the elements of a run from one index up to another. Its last packet
// ends there too, so it reads the last [kernel.PacketSize] rows even if it changes fewer.
type Updater struct {
	w       *Workspace
	prec    int32
	scalars *Matrix // the second factors of a sum
	one     Cell    // with a mantissa of p bits
}

// NewUpdater returns an updater that works in w, for as long as w is held.
func (w *Workspace) NewUpdater() *Updater {
	u := &Updater{w: w, prec: int32(w.Bits()), scalars: w.NewMatrix(kernel.MaxPacketTerms+1, 1)}
	u.one = u.scalars.Cell(kernel.MaxPacketTerms, 0)
	w.Lengthen(u.one, w.Unit(Plus), u.prec, Plus)
	return u
}

// lengthen gives an element a mantissa of about p bits, if it has a shorter one.
func (u *Updater) lengthen(z Cell) {
	if z.Size() < u.prec-1 && z.IsRegular() {
		u.w.Lengthen(z, z, u.prec, Plus)
	}
}

// Subtract takes from each element i of z the product of row i of x and the run y, and rounds
// once. The elements that change are none of x's or y's. Zeros in y do not count as terms, and
// with no term nothing changes.
func (u *Updater) Subtract(z Run, x *Matrix, y Run, from, to int) {
	var pairs [kernel.MaxPacketTerms]kernel.Pair
	w, terms, lanes := u.w, 1, to >= kernel.PacketSize
	pairs[0] = PairOf(z, Repeated(u.one))
	for k := range x.Cols() {
		factor := y.At(k)
		if factor.IsZero() {
			continue
		}
		if lanes = lanes && factor.IsOrdinary() && terms < len(pairs); lanes {
			scalar := u.scalars.Cell(terms, 0)
			w.Lengthen(scalar, factor, u.prec, Minus)
			pairs[terms] = PairOf(x.ColRun(k), Repeated(scalar))
		}
		terms++
	}
	if terms == 1 {
		return
	}
	var s *packet.Summer
	if lanes {
		s = w.BeginPackets(terms, u.prec, big.ToNearestEven)
		copy(s.Pairs, pairs[:])
	}
	u.update(s, z, from, to, func(i int) {
		w.BeginSum()
		w.AddDot(x.RowRun(i), y, x.Cols(), Minus)
		w.RoundSum(z.At(i), z.At(i), big.ToNearestEven)
	})
}

// Divide divides elements of z by the regular d, which is none of them. It multiplies by a
// reciprocal of p+2 bits, so a quotient errs by less than 3/2·2^-p, and is exact if p bits hold it.
func (u *Updater) Divide(z Run, d Cell, from, to int) {
	w := u.w
	if from == to {
		return
	}
	if exp := w.Exponent(d); max(exp, -exp) > MaxTop/2 { // the reciprocal may be out of range
		u.update(nil, z, from, to, func(i int) { w.RoundQuotient(z.At(i), z.At(i), d, big.ToNearestEven) })
		return
	}
	reciprocal := u.scalars.Cell(0, 0)
	if w.Reciprocal(reciprocal, d); reciprocal.Size() < u.prec+2 {
		w.Lengthen(reciprocal, reciprocal, u.prec+2, Plus)
	}
	var s *packet.Summer
	if to >= kernel.PacketSize {
		s = w.BeginPackets(1, u.prec+2, big.ToNearestEven)
		s.Pairs[0] = PairOf(z, Repeated(reciprocal))
	}
	u.update(s, z, from, to, func(i int) { w.RoundProduct(z.At(i), z.At(i), reciprocal, big.ToNearestEven) })
}

// update sets elements of z to the sums of s, which may be nil. Those that packets cannot take
// are left to singly. Every zero that it writes is +0, whichever way it came.
func (u *Updater) update(s *packet.Summer, z Run, from, to int, singly func(i int)) {
	for ; from < to; from += kernel.PacketSize {
		end := min(from+kernel.PacketSize, to)
		for i := from; i < end; i++ {
			u.lengthen(z.At(i))
		}
		switch {
		case s == nil || !s.Usable():
			for i := from; i < end; i++ {
				singly(i)
			}
		case end-from == kernel.PacketSize:
			s.Sum(kernel.Run(z), from, end) // of one packet, so that no head depends on the threads
		default:
			s.SumLastLanes(kernel.Run(z), from, end, singly)
		}
		for i := from; i < end; i++ {
			x := z.At(i)
			if u.lengthen(x); x.IsZero() {
				x.SetZero(Plus)
			}
		}
	}
}

// ShareUpdates splits the indices from one up to another, of the given cost each, into ranges
// that updaters may change side by side, and runs them in parallel if that pays. Otherwise u
// does them all.
func (u *Updater) ShareUpdates(from, to int, cycles float64, do func(u *Updater, from, to int)) {
	c, packets := u.w.Context, (to-from)/kernel.PacketSize
	if packets < 2 || c.WorkersFor(float64(to-from)*cycles) == 1 {
		do(u, from, to)
		return
	}
	c.ShareRange(packets, kernel.PacketSize*cycles, func(w *Workspace, first, last int) {
		end := from + last*kernel.PacketSize
		if last == packets {
			end = to
		}
		do(w.NewUpdater(), from+first*kernel.PacketSize, end)
	})
}

// Cost is the cost of subtracting so many terms from an element, and dividing it.
func (c *Context) UpdateCost(terms int) float64 {
	return 2*float64(terms)*c.TermCost() + 2*c.RoundingCost()
}

// PivotRow returns the first row, from row k on, whose element in column k is a regular one of
// the greatest magnitude, or k if there is none.
func (m *Matrix) PivotRow(k int) int {
	run, best := m.ColRun(k), k
	for i := k + 1; i < m.Rows(); i++ {
		if x, y := run.At(i), run.At(best); x.IsRegular() && (!y.IsRegular() || m.Context().CompareMagnitudes(x, y) > 0) {
			best = i
		}
	}
	return best
}
