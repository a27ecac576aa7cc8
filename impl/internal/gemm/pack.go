package gemm

import "github.com/rnsbench/rnsbench/impl/internal/kernel"

// panels holds packed lines: by form of the scheme, then by modulus, and then by panel.
type panels struct {
	*buffer
	lines                      int // in a panel
	panelStride, channelStride int
}

func newPanels(count, lines, depth, channels int) panels {
	p := panels{lines: lines, panelStride: kernel.PanelWords(lines, depth)}
	p.channelStride = oddLines(count * p.panelStride)
	p.buffer = newBuffer(p.channelStride * channels)
	return p
}

// oddLines rounds words up to an odd number of cache lines, so that the moduli use
// different cache sets.
func oddLines(words int) int { return kernel.RoundUp(words, 16) + 8 }

func (p *panels) panel(channel, i int) []uint64 {
	return p.words[channel*p.channelStride+i*p.panelStride:]
}

// packColumns writes and corrects the layers of one pass for panel j of the column block.
func (b *blocked) packColumns(k *worker, pass, j int) {
	index, before := (pass*b.across()+j)*b.layers, -1
	for layer := range b.layers {
		b.packLayer(k, &b.packedColumns, index+layer, 1, b.columnBlock[j*b.panelCols:], pass*b.passDepth()+layer*b.step)
		for form := range b.scheme.forms[1] {
			for channel := range b.subBasis.Count {
				b.addCorrection(&b.packedColumns, form, channel, index+layer, before)
			}
		}
		before = index + layer
	}
}

// packRows writes the layers of one pass for a block of rows, which has so many panels down.
func (b *blocked) packRows(k *worker, rows []scaledLine, pass, down int) {
	for i := range down {
		for layer := range b.layers {
			b.packLayer(k, &k.packed, layer*down+i, 0, rows[i*kernel.PanelRows:], pass*b.passDepth()+layer*b.step)
		}
	}
}

// addCorrection sums a panel's a₀·a₁ terms, which Winograd's identity subtracts. It takes the
// panel's index, and that of its layer before, which is negative for none.
func (b *blocked) addCorrection(p *panels, form, channel, index, before int) {
	var earlier []uint64
	if before >= 0 {
		earlier = p.panel(form*b.channels+channel, before)
	}
	b.moduli.AddCorrection(p.panel(form*b.channels+channel, index), earlier, p.lines, channel, b.step)
}

// packLayer fills a panel of each form, from the given step on, with the first of some lines. They are rows of a on
// side 0, and columns of b on side 1.
func (b *blocked) packLayer(k *worker, to *panels, index, side int, lines []scaledLine, start int) {
	f, forms, steps := b.factors()[side], b.scheme.forms[side], maxTerms/to.lines
	// Numbers that are made on the way should stay in the first-level cache.
	if b.cut || b.extended {
		steps /= 4
	} else if b.scheme.unit != nil {
		steps = min(max(firstLevelWords/2/b.channels, maxMixed/4), maxMixed) / to.lines
	}
	for from := 0; from < b.step; from += steps {
		k.w.Poll()
		n := min(steps, b.step-from)
		var im []kernel.Term
		var imTimesUnit []float64
		re := k.scale(f, lines, to.lines, start+from, n)
		if f.isComplex() {
			im = k.imWorker.scale(f.im, lines, to.lines, start+from, n)
		}
		if b.scheme.unit != nil {
			imTimesUnit = k.timesUnit(b.scheme.unit, re, im)
		}
		for i, form := range forms {
			words := to.panel(i*b.channels, index)[from*to.lines:]
			b.moduli.Pack(words, to.channelStride, k.form(form, re, im, imTimesUnit), k.scratch)
		}
	}
}
