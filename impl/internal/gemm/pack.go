package gemm

import "github.com/rnsbench/rnsbench/impl/internal/kernel"

// panels holds packed lines, by modulus and then by panel.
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
		b.packLayer(k, &b.packedColumns, index+layer, &b.b, b.columnBlock[j*b.panelCols:], pass*b.passDepth()+layer*b.step)
		for channel := range b.subBasis.Count {
			b.addCorrection(&b.packedColumns, channel, index+layer, before)
		}
		before = index + layer
	}
}

// packRows writes the layers of one pass for a block of rows, which has so many panels down.
func (b *blocked) packRows(k *worker, rows []scaledLine, pass, down int) {
	for i := range down {
		for layer := range b.layers {
			b.packLayer(k, &k.packed, layer*down+i, &b.a, rows[i*kernel.PanelRows:], pass*b.passDepth()+layer*b.step)
		}
	}
}

// addCorrection sums a panel's a₀·a₁ terms, which Winograd's identity subtracts. It takes the
// panel's index, and that of its layer before, which is negative for none.
func (b *blocked) addCorrection(p *panels, channel, index, before int) {
	var earlier []uint64
	if before >= 0 {
		earlier = p.panel(channel, before)
	}
	b.moduli.AddCorrection(p.panel(channel, index), earlier, p.lines, channel, b.step)
}

// packLayer fills a panel, from the given step on, with the first of some lines of f.
func (b *blocked) packLayer(k *worker, to *panels, index int, f *factor, lines []scaledLine, start int) {
	words, steps := to.panel(0, index), maxTerms/to.lines
	if b.cut || b.extended {
		steps /= 4 // so that the converted numbers stay in the first-level cache
	}
	for from := 0; from < b.step; from += steps {
		k.w.Poll()
		terms := k.scale(f, lines, to.lines, start+from, min(steps, b.step-from))
		b.moduli.Pack(words[from*to.lines:], to.channelStride, terms, k.scratch)
	}
}
