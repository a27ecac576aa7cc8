package core

import (
	"math/big"
	"slices"
	"unsafe"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/packet"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// A Summand is one term of an element-wise sum: x times the elements of y, or
// times alpha, or else x itself. Without y, it is negated if flip is Minus.
type Summand struct {
	x, y  *Matrix
	alpha *Float
	flip  int8
}

func (m *Matrix) plus() Summand           { return Summand{x: m} }
func (m *Matrix) minus() Summand          { return Summand{x: m, flip: -1} }
func (m *Matrix) times(y *Matrix) Summand { return Summand{x: m, y: y} }

// ScaledBy returns the summand alpha·m.
func (m *Matrix) ScaledBy(alpha *Float) Summand { return Summand{x: m, alpha: alpha} }

// combine sets each element of m to its sum, rounded once. An operand that is a zero value counts as
// having no rows and zeroValueCols columns, which is one for vectors.
func (m *Matrix) combine(summands []Summand, zeroValueCols int) {
	c, rows, cols := m.ctx, m.rows, m.cols
	operands := make([]*Matrix, 0, 8)
	for _, s := range summands {
		if operands = append(operands, s.x); s.y != nil {
			operands = append(operands, s.y)
		}
	}
	for k, x := range operands {
		if k == 0 {
			rows, cols = x.rows, max(x.cols, zeroValueCols)
		}
		if c = c.Join(x.ctx); x.rows != rows || max(x.cols, zeroValueCols) != cols {
			panic(ErrShape)
		}
	}
	for _, s := range summands {
		if s.alpha != nil {
			c = c.Join(s.alpha.ctx)
		}
	}
	switch {
	case !m.Receive(c, rows, cols):
	case slices.ContainsFunc(operands, m.Clashes):
		m.ViaCopy(func(t *Matrix) { t.combine(summands, zeroValueCols) })
	default:
		m.combineInPlace(summands)
	}
}

// combineInPlace is combine for operands of the right shape that do not clash with m.
func (m *Matrix) combineInPlace(summands []Summand) {
	c := m.ctx
	// The work goes along rows or along columns, whichever are adjacent in storage.
	along, length := (*Matrix).ColRun, m.rows
	if m.cols > 1 && (m.colStep == 1 || m.rows == 1) {
		along, length = (*Matrix).RowRun, m.cols
	}
	if m.isOneLine(summands) {
		length = m.rows * m.cols
	}
	owner := c.Acquire() // of the factors
	defer owner.Release()
	factors, size := owner.factors(summands, m.mode)
	// The lines are cut into stretches of a fixed length, and threads take whole stretches. The method for a
	// packet depends on those before it in its stretch, and so never on the number of threads.
	stretch := kernel.PacketSize * min(max(stretchBits/int(c.prec), 1), maxStretchPackets)
	perLine := CeilDiv(length, stretch)
	cost := float64(length) / float64(perLine) * (c.RoundingCost() + float64(len(summands))*c.TermCost())
	c.ShareRange(m.rows*m.cols/length*perLine, cost, func(w *Workspace, from, to int) {
		s := w.BeginPackets(len(summands), size, m.mode)
		for n := from; n < to; n++ {
			line, first := n/perLine, n%perLine*stretch
			for k, term := range summands {
				y := Repeated(factors[k])
				if term.y != nil {
					y = along(term.y, line)
				}
				s.Pairs[k] = PairOf(along(term.x, line), y)
			}
			s.Sum(kernel.Run(along(m, line)), first, min(first+stretch, length))
		}
	})
}

// A stretch has up to 32 packets, which share the cost of choosing a method. At high precisions it has fewer,
// so that a short vector still gives each thread some work.
const maxStretchPackets, stretchBits = 32, 1 << 14

// isOneLine reports whether m and the operands lie in storage alike and with no gaps, so that
// the first line runs on through the others.
func (m *Matrix) isOneLine(summands []Summand) bool {
	alike := func(x *Matrix) bool { return x == nil || x.rowStep == m.rowStep && x.colStep == m.colStep }
	return m.rows > 1 && m.cols > 1 && len(m.heads) == m.rows*m.cols &&
		!slices.ContainsFunc(summands, func(s Summand) bool { return !alike(s.x) || !alike(s.y) })
}

// factors returns the scalar of each summand, and the size of the longest second factor. Shorter
// scalars are lengthened to that size, so that terms of similar magnitude have similar exponents.
// They last while w is held.
func (w *Workspace) factors(summands []Summand, mode big.RoundingMode) (factors []Cell, size int32) {
	for len(w.scalars) < len(summands) {
		w.scalars = append(w.scalars, w.newCell())
	}
	factors = w.scalars[:len(summands)]
	for k, s := range summands {
		if w.assign(factors[k], w.factor(s, mode)); s.y != nil {
			size = w.prec
		} else if s.alpha != nil && s.flip != Plus {
			w.negate(factors[k])
		}
		size = max(size, factors[k].size)
	}
	for k, z := range factors {
		if !z.regular() {
			w.basis.Copy(z.res, w.basis.Zero())
		} else if size-z.size > 1 && summands[k].y == nil {
			w.Lengthen(z, z, size, Plus)
		}
	}
	return factors, size
}

// factor returns the number that multiplies every element of a summand: in range,
// and of a size of at most p+3. It may be a temporary.
func (w *Workspace) factor(s Summand, mode big.RoundingMode) Cell {
	switch {
	case s.alpha == nil:
		return w.Unit(s.flip)
	case !s.alpha.regular(), s.alpha.form == ordinary && s.alpha.size <= w.prec+3:
		return s.alpha.Cell()
	}
	alpha, _ := w.inRange(w.operands[0], s.alpha.Cell(), mode)
	alpha, _ = w.narrowed(w.result, alpha)
	return alpha
}

// Lengthen sets z to the regular x, negated if flip is Minus, with zeros appended to its mantissa up
// to the given size. The packet kernel is fastest where the terms' last bits lie close together, as
// well as their first.
func (c *Context) Lengthen(z, x Cell, size int32, flip int8) {
	up := max(size-x.size, 0)
	term := [1]kernel.Term{c.basis.Shifted(x.res, int64(up), int64(flip))}
	c.basis.SumTerms(z.res, term[:], 1)
	*z.head = *x.head
	z.exp, z.size, z.neg = z.exp-int64(up), z.size+up, z.neg^flip
}

// BeginPackets returns the workspace's summer, ready for sums of so many terms. Each term is an
// element times a factor whose mantissa has the given size, at most p+3.
func (w *Workspace) BeginPackets(terms int, size int32, mode big.RoundingMode) *packet.Summer {
	if w.packets == nil {
		w.packets = packet.New(w.basis, w.prefixes, w.prec, (*packetScalars)(w))
	}
	w.packets.Begin(terms, size, mode)
	return w.packets
}

// packetScalars is a workspace as the [packet.Scalars] of its summer.
type packetScalars Workspace

// SumSingly uses scalar operations as long as they are exact, and otherwise starts again with an exact sum.
func (p *packetScalars) SumSingly(z kernel.Run, pairs []kernel.Pair, i int, mode big.RoundingMode) {
	w := (*Workspace)(p)
	sum, term := w.operands[0], w.operands[1]
	sum.setSpecial(zero, Plus)
	for k := range pairs {
		x, y := Run(pairs[k].X).At(i), Run(pairs[k].Y).At(i)
		if k == 0 {
			w.mul(sum, x, y)
			continue
		}
		if w.mul(term, x, y); sum.regular() && term.regular() && !w.sumFits(sum.head, term.head) {
			w.BeginSum()
			for _, pair := range pairs {
				w.AddDot(Repeated(Run(pair.X).At(i)), Repeated(Run(pair.Y).At(i)), 1, Plus)
			}
			w.RoundSum(Run(z).At(i), Cell{}, mode)
			return
		}
		w.add(sum, sum, term, Plus, mode)
	}
	w.round(Run(z).At(i), sum, mode)
}

func (p *packetScalars) RoundLimbs(h *kernel.Head, l residue.Limbs, neg int8, exp int64, mode big.RoundingMode) {
	(*head)(unsafe.Pointer(h)).setRounded(l, neg, exp, int(p.prec), mode)
}
