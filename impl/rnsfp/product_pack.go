package rnsfp

import (
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
)

// panels holds packed lines, by group of moduli and then by panel.
type panels struct {
	*buffer
	lines                    int // in a panel
	panelStride, groupStride int
}

func newPanels(count, lines, depth, lanes int) panels {
	p := panels{lines: lines, panelStride: kernel.PanelWords(lines, depth)}
	// An odd number of cache lines keeps the groups in different cache sets.
	p.groupStride = kernel.RoundUp(count*p.panelStride, 16) + 8
	p.buffer = newBuffer(p.groupStride * lanes / kernel.Group)
	return p
}

func (p *panels) panel(group, i int) []uint64 { return p.words[group*p.groupStride+i*p.panelStride:] }

// pack writes the panels of one pass, from the given index on and so many apart: the first
// of the lines, which are rows of g, negated if the mask flip is -1.
func (k *productWorker) pack(to *panels, index, apart int, g *grid, lines []line, pass int, flip int8) {
	for layer := range k.layers {
		panel := index + layer*apart
		k.packLayer(to, panel, g, lines, (pass*k.layers+layer)*k.step, flip)
		for group := range k.lanes / kernel.Group {
			var before []uint64
			if layer > 0 {
				before = to.panel(group, panel-apart)
			}
			k.frame.Moduli().Seal(to.panel(group, panel), before, to.lines, group, k.step)
		}
	}
}

// packLayer fills a panel from the given step on. Whatever lies past the end of g is zero.
func (k *productWorker) packLayer(to *panels, index int, g *grid, lines []line, start int, flip int8) {
	var runs [6]run
	lines = lines[:min(to.lines, len(lines))]
	for i, l := range lines {
		runs[i] = g.row(l.index)
	}
	words, terms, n := to.panel(0, index), k.terms, 0
	for step := start; step < start+k.step; step++ {
		for i := range to.lines {
			term := kernel.Term{X: k.basis.Zero()}
			if i < len(lines) && step < g.cols {
				switch x := runs[i].at(step); {
				case x.form == zero:
				case x.exp-lines[i].exp < kernel.Radix:
					term.X, term.Scale = x.res, kernel.Pow2(x.exp-lines[i].exp, int64(flip))
				default:
					term = k.basis.Shifted(x.res, x.exp-lines[i].exp, int64(flip))
				}
			}
			terms[n] = term
			if n++; n == len(terms) {
				words, n = k.packTerms(words, to.groupStride, terms), 0
			}
		}
	}
	if n > 0 {
		k.packTerms(words, to.groupStride, terms[:n])
	}
}

// packTerms packs the terms and returns the words after them.
func (k *productWorker) packTerms(words []uint64, stride int, terms []kernel.Term) []uint64 {
	if k.extended() {
		k.lift(terms)
	}
	k.frame.Moduli().Pack(words, stride, terms)
	return words[len(terms)*kernel.Group:]
}

// lift moves the elements of the terms from the context's basis to the plan's.
func (k *productWorker) lift(terms []kernel.Term) {
	rows := 0
	for i := range terms {
		if term := &terms[i]; term.Scale != 0 {
			row := &k.batch.Rows[rows]
			row.X, row.Z = term.X, &k.lifted[rows*k.lanes]
			term.X = row.Z
			rows++
		}
	}
	if rows == 0 {
		return
	}
	limbs := residue.LimbsFor(int(k.w.prec))
	k.batch.Expand(k.w.narrow, rows, limbs)
	for r := range rows {
		_, neg := k.batch.Magnitude(r, limbs)
		k.batch.Rows[r].Scale = kernel.Pow2(0, neg)
	}
	k.batch.Load(k.basis, rows, min(limbs, residue.LimbsFor(k.size)))
}
