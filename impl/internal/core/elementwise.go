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
	if len(summands) > 0 {
		rows, cols = summands[0].x.rows, max(summands[0].x.cols, zeroValueCols)
	}
	clash := false
	for _, s := range summands {
		for _, x := range [...]*Matrix{s.x, s.y} {
			if x == nil {
				continue
			}
			if c = c.Join(x.ctx); x.rows != rows || max(x.cols, zeroValueCols) != cols {
				panic(ErrShape)
			}
			clash = clash || m.Clashes(x)
		}
	}
	for _, s := range summands {
		if s.alpha != nil {
			c = c.Join(s.alpha.ctx)
		}
	}
	switch {
	case !m.Receive(c, rows, cols):
	case clash:
		t := m.ctx.newMatrix(rows, cols)
		t.mode = m.mode
		t.combineInPlace(summands)
		m.copyFrom(&t)
	default:
		m.combineInPlace(summands)
	}
}

// A sweep is the work of one element-wise sum. It goes along rows or along columns, whichever are adjacent in
// storage. These lines are cut into stretches of a fixed length, and threads take whole stretches. The method
// for a packet depends on those before it in its stretch, and so never on the number of threads.
type sweep struct {
	z     lines
	terms [][2]lines // the factors of each
	size  int32      // of the longest second factor
	mode  big.RoundingMode

	length, stretch int // in elements
	perLine         int // stretches
}

// combineInPlace is combine for operands of the right shape that do not clash with m.
func (m *Matrix) combineInPlace(summands []Summand) {
	c, byRows := m.ctx, m.cols > 1 && (m.colStep == 1 || m.rows == 1)
	along := func(x *Matrix) lines {
		if byRows {
			return x.rowLines()
		}
		return lines{x.ColRun(0), x.RowRun(0)}
	}
	owner := c.Acquire() // of the sweep and the factors
	defer owner.Release()
	s := &owner.sweep
	factors, size := owner.factors(summands, m.mode)
	*s = sweep{z: along(m), terms: s.terms[:0], size: size, mode: m.mode, length: m.rows}
	for k, term := range summands {
		y := lines{Repeated(factors[k]), Repeated(factors[k])}
		if term.y != nil {
			y = along(term.y)
		}
		s.terms = append(s.terms, [2]lines{along(term.x), y})
	}
	if m.isOneLine(summands) {
		s.length = m.rows * m.cols
	} else if byRows {
		s.length = m.cols
	}
	s.stretch = kernel.PacketSize * min(max(stretchBits/int(c.prec), 1), maxStretchPackets)
	s.perLine = CeilDiv(s.length, s.stretch)
	stretches := m.rows * m.cols / s.length * s.perLine
	cost := float64(s.length) / float64(s.perLine) * (c.RoundingCost() + float64(len(summands))*c.TermCost())
	if c.IsSmall(float64(stretches) * cost) {
		s.sum(owner, 0, stretches)
	} else {
		c.ShareRange(stretches, cost, s.sum)
	}
	clear(s.terms) // the workspace must not keep the matrices alive
	s.z = lines{}
}

// sum computes the stretches from one number up to another.
func (s *sweep) sum(w *Workspace, from, to int) {
	summer := w.BeginPackets(len(s.terms), s.size, s.mode)
	for n := from; n < to; n++ {
		line, first := n/s.perLine, n%s.perLine*s.stretch
		for k := range s.terms {
			summer.Pairs[k] = PairOf(s.terms[k][0].at(line), s.terms[k][1].at(line))
		}
		summer.Sum(kernel.Run(s.z.at(line)), first, min(first+s.stretch, s.length))
	}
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
		if w.setFactor(factors[k], s, mode); s.y != nil {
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

// setFactor sets z to the number that multiplies every element of a summand: in range, and of a size of at most p+3.
func (w *Workspace) setFactor(z Cell, s Summand, mode big.RoundingMode) {
	if s.alpha == nil {
		w.assign(z, w.Unit(s.flip))
		return
	}
	if w.assign(z, s.alpha.Cell()); z.form == extreme || z.size > w.prec+3 {
		alpha, _ := w.inRange(w.operands[0], z, mode)
		alpha, _ = w.narrowed(w.result, alpha)
		w.assign(z, alpha)
	}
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
