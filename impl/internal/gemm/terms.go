package gemm

import (
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// An element enters a product as a [kernel.Term]: the residues of its mantissa, and the power of two that
// makes it an integer in the unit of its line. If the plan truncates the element, or uses a basis that does not
// begin with the context's, the residues are made from the element's magnitude in binary.

// magnitudes holds a record for each element of a factor, line by line, so that a patch reads memory
// in order. A zero has a size of zero, and no limbs.
//
//	| exponent | size, times the sign | limbs of the mantissa's magnitude |
type magnitudes struct {
	*buffer
	limbs, depth int
}

// recordHead is the words of a record before its limbs.
const recordHead = 2

func (m *magnitudes) at(line, step int) []uint64 {
	return m.words[(line*m.depth+step)*(recordHead+m.limbs):][:recordHead+m.limbs]
}

// convertFactors gives both factors their magnitudes, until releaseMagnitudes.
func (p *product) convertFactors() {
	if p.a.convert(p.context()); p.symmetric && p.im == nil {
		p.b.magnitudes = p.a.magnitudes
	} else {
		p.b.convert(p.context())
	}
}

func (p *product) releaseMagnitudes() {
	if p.b.magnitudes == p.a.magnitudes {
		p.b.magnitudes = nil
	}
	for _, f := range [...]*factor{&p.a, &p.b, p.a.im, p.b.im} {
		if f != nil && f.magnitudes != nil {
			f.magnitudes.release()
			f.magnitudes = nil
		}
	}
}

func (f *factor) convert(c *core.Context) {
	if f.isComplex() {
		f.im.convert(c)
	}
	m := &magnitudes{limbs: residue.LimbsFor(int(c.Bits())), depth: f.Cols()}
	m.buffer, f.magnitudes = newBuffer(f.Rows()*m.depth*(recordHead+m.limbs)), m
	c.ShareRange(f.Rows(), float64(m.depth)*magnitudeCost(c), func(_ *core.Workspace, from, to int) {
		var places [kernel.PacketSize]residue.Limbs
		var signs [kernel.PacketSize]int8
		batch, rows := residue.NewBatch(len(places), c.Basis().Columns()), 0
		flush := func() {
			batch.ToLimbs(c.RoundedBasis(), rows, m.limbs)
			for r, place := range places[:rows] {
				copy(place, batch.MagnitudeOf(r, m.limbs, int64(signs[r])))
			}
			rows = 0
		}
		visit := func(x core.Cell, record []uint64) {
			if record[0], record[1] = uint64(x.Exp()), 0; x.IsRegular() {
				record[1] = uint64((x.Top() - x.Exp()) * int64(x.SignMask()|1))
				batch.Rows[rows].X, places[rows], signs[rows] = x.Residues(), record[recordHead:], x.SignMask()
				if rows++; rows == len(places) {
					flush()
				}
			}
		}
		// A few lines at a time suit either order of storage.
		for first := from; first < to; first += kernel.PacketSize {
			for step := range m.depth {
				for i, run := first, f.ColRun(step); i < min(first+kernel.PacketSize, to); i++ {
					visit(run.At(i), m.at(i, step))
				}
			}
		}
		if rows > 0 {
			flush()
		}
	})
}

// scale returns the terms of some lines of f, for n of the plan's steps from the given one on.
// They lie step by step, each step with the given width, and last until the next call. Whatever is
// past the end of the lines or the steps is zero. There are at most maxTerms.
func (k *worker) scale(f *factor, lines []scaledLine, width, from, n int) []kernel.Term {
	terms, present := k.scaled[:n*width], min(n, max(k.terms-from, 0))
	lines, k.used = lines[:min(width, len(lines))], max(k.used, len(terms))
	if len(lines) < width || present < n {
		for i := range terms {
			terms[i] = kernel.Term{X: k.basis.Zero()}
		}
	}
	for i, line := range lines {
		switch {
		case k.fromLimbs:
			k.scaleMagnitudes(i, width, f, line, from, present)
		case k.steps != nil:
			k.scaleSteps(terms[i:], width, f, line, k.steps[min(from, k.terms):][:present])
		default:
			k.scaleWhole(terms[i:], width, f, line, from, present)
		}
	}
	if k.fromLimbs {
		k.finishConversions()
	} else if k.extended {
		k.extend(terms)
	}
	return terms
}

// setTerm sets a term to x·2^shift, negated if flip is Minus.
func setTerm(term *kernel.Term, basis *residue.Basis, x *float64, shift, flip int64) {
	if shift < kernel.Radix {
		*term = kernel.Term{X: x, Scale: kernel.Pow2(shift, flip)}
	} else {
		*term = basis.Shifted(x, shift, flip)
	}
}

// scaleWhole writes n terms of a line, so far apart, for a plan that takes every step as it is.
func (k *worker) scaleWhole(terms []kernel.Term, stride int, f *factor, line scaledLine, from, n int) {
	run, flip, basis := f.RowRun(line.index), int64(f.flip), k.basis
	for t := range n {
		x, term := run.At(from+t), &terms[t*stride]
		switch shift := x.Exp() - line.exp; {
		case x.IsZero():
			*term = kernel.Term{X: basis.Zero()}
		case shift < kernel.Radix: // setTerm does not inline
			*term = kernel.Term{X: x.Residues(), Scale: kernel.Pow2(shift, flip)}
		default:
			*term = basis.Shifted(x.Residues(), shift, flip)
		}
	}
}

// scaleSteps is scaleWhole for some scaled steps.
func (k *worker) scaleSteps(terms []kernel.Term, stride int, f *factor, line scaledLine, steps []scaledStep) {
	run := f.RowRun(line.index)
	for t, step := range steps {
		if x := run.At(step.index); x.IsZero() {
			terms[t*stride] = kernel.Term{X: k.basis.Zero()}
		} else {
			setTerm(&terms[t*stride], k.basis, x.Residues(), x.Exp()+f.direction*step.shift-line.exp, int64(f.flip))
		}
	}
}

// scaleMagnitudes is scaleWhole for a plan that converts, from the term at the given place on. The
// terms are complete after finishConversions.
func (k *worker) scaleMagnitudes(place, stride int, f *factor, line scaledLine, from, n int) {
	for t := from; t < from+n; t, place = t+1, place+stride {
		step := scaledStep{index: t}
		if k.steps != nil {
			step = k.steps[t]
		}
		record, term := f.magnitudes.at(line.index, step.index), &k.scaled[place]
		shift, size := int64(record[0])+f.direction*step.shift-line.exp, int64(record[1])
		sign := size >> 63
		switch size = (size ^ sign) - sign; {
		case size == 0 || shift+size < 0:
			*term = kernel.Term{X: k.basis.Zero()}
		case shift >= 0 && !k.extended:
			setTerm(term, k.basis, f.Cell(line.index, step.index).Residues(), shift, int64(f.flip))
		default:
			x := k.number(place)
			k.convert(x, record[recordHead:], int(size), int(max(-shift, 0)))
			setTerm(term, k.basis, x, max(shift, 0), sign^int64(f.flip))
		}
	}
}

// applyFactor multiplies the second factor of the term at a place, if it has one, into its first.
func (k *worker) applyFactor(term *kernel.Term, place int) {
	if term.Y != nil {
		k.multiplyFactors(term, place)
	}
}

func (k *worker) multiplyFactors(term *kernel.Term, place int) {
	product := k.number(place)
	k.moduli.Mul(product, term.X, term.Y)
	term.X, term.Y = product, nil
}

// number returns room for the residues of the term at a place.
func (k *worker) number(place int) *float64 {
	if k.converted == nil {
		k.converted = kernel.Aligned[float64](maxTerms * k.columns)
	}
	return &k.converted[place*k.channels]
}

// convert sets z, by the next finishConversions, to a magnitude of at most 2^size without
// its last bits.
func (k *worker) convert(z *float64, magnitude residue.Limbs, size, dropped int) {
	queued := &k.conversions
	l, row := k.batch.Limbs(queued.rows, len(magnitude)), &k.batch.Rows[queued.rows]
	kept, part, next := magnitude[uint(dropped)/kernel.Radix:], uint(dropped)%kernel.Radix, uint64(0)
	for j, limb := range slices.Backward(kept) {
		l[j], next = limb>>(part&63)|next<<((kernel.Radix-part)&63)&(1<<kernel.Radix-1), limb
	}
	for j := len(kept); j < len(l); j++ {
		l[j] = 0
	}
	row.X, row.Z, row.Scale = k.basis.Zero(), z, 1
	queued.limbs = max(queued.limbs, residue.LimbsThroughBit(size-dropped))
	if queued.rows++; queued.rows == k.batchRows {
		k.finishConversions()
	}
}

func (k *worker) finishConversions() {
	if queued := &k.conversions; queued.rows > 0 {
		k.batch.MulTable(queued.rows, k.subBasis.Radix, queued.limbs, k.channels)
		k.moduli.ReduceSums(&k.batch.Scratch, queued.rows)
		queued.rows, queued.limbs = 0, 0
	}
}

// Where a longer basis begins with the context's moduli, an element keeps its residues, and base extension
// supplies the others.

// continues reports whether a longer basis begins with all the channels of the context's.
func continues(longer *residue.Basis, c *core.Context) bool {
	return longer.Channels() > c.Basis().Channels() && longer.BeginsWith(c.Basis())
}

// extend replaces the elements in some terms with extended ones, which last until terms are next scaled
// or extended.
func (k *worker) extend(terms []kernel.Term) {
	rows := 0
	for i := range terms {
		if term := &terms[i]; term.Scale != 0 {
			row := &k.batch.Rows[rows]
			row.X, row.Z = term.X, k.number(i)
			term.X = row.Z
			rows++
		}
		if rows == k.batchRows || rows > 0 && i == len(terms)-1 {
			k.batch.Extend(k.extension, rows)
			rows = 0
		}
	}
}
