package kernel

import (
	"math"
	"unsafe"
)

const (
	// MaxTileDepth bounds the steps in a tile's wide sums: each pair adds less than 2^54 to
	// the high half.
	MaxTileDepth = 512
	// PanelDepth is the most steps for which a panel of columns, and two of rows, stay in a
	// first-level cache of 32 KiB.
	PanelDepth = 100
	// PanelRows is the number of lines in a panel of rows.
	PanelRows = PacketSize
)

// PanelColumns returns the number of lines in a panel of columns, for a product that has n.
// Narrow panels are slower, and serve where they save a tenth of the work or more.
func PanelColumns(n int) int {
	if packets := RoundUp(n, PacketSize) / PacketSize; packets%2 == 1 && packets < 10 {
		return PacketSize
	}
	return 2 * PacketSize
}

// tileRows returns how many rows have their wide sums in registers together.
func (l Level) tileRows(columns int) int {
	return max(l.traits().tileSums/columns, 1)
}

// An Accumulator computes a block of a matrix product, modulo the modulus of one channel.
//
// The block is a stack of tiles with the same columns; a tile is as many entries as have their
// wide sums in registers together. The terms of the sums are taken in layers, each short enough to
// stay in the first-level cache. One layer is added to all the tiles before the next, and the sums
// are reduced after the last layer.
//
// The factors are read in memory order. The panels of the columns lie layer by layer. Those of
// the rows do too, and within a layer from top to bottom.
type Accumulator struct {
	md            *Moduli
	columns       int
	depth, layers int
	// sums is zero between products. Assembly keeps it tile by tile, row by row, with a
	// vector of high halves and then one of low halves for each vector of columns.
	sums []int64

	packedRows int   // in whole panels
	rows       int   // those of them that are multiplied, in whole tiles
	keep       int64 // all ones to add to what the block held, or zero to overwrite it
}

// NewAccumulator returns an accumulator of up to the given rows, for so many layers of so many steps.
// Its columns are a result of [PanelColumns].
func (md *Moduli) NewAccumulator(rows, columns, layers, depth int) (s Accumulator) {
	s.Reuse(md, rows, columns, layers, depth)
	return s
}

// Reuse is NewAccumulator in the memory of s, where that suffices.
func (s *Accumulator) Reuse(md *Moduli, rows, columns, layers, depth int) {
	if words := 2 * RoundUp(rows, PanelRows) * columns; len(s.sums) < words {
		s.sums = Aligned[int64](words)
	}
	s.md, s.columns, s.depth, s.layers = md, columns, depth, layers
}

// Detach drops the reference to the moduli, so that an idle accumulator does not keep their
// tables alive. It must not be used again before Reuse.
func (s *Accumulator) Detach() { s.md = nil }

// SetUp sets how many rows are packed, and whether [Accumulator.Multiply] adds to the
// block or overwrites it.
func (s *Accumulator) SetUp(rows int, add bool) {
	if s.packedRows, s.keep = RoundUp(rows, PanelRows), 0; add {
		s.keep = -1
	}
	s.Take(rows)
}

// Take has Multiply compute only the first rows of those that are packed. rows is at least 1.
func (s *Accumulator) Take(rows int) {
	_ = s.sums[2*rows*s.columns-1]
	unit := s.md.level.tileRows(s.columns) // a power of two
	s.rows = (rows + unit - 1) & -unit
}

// Multiply writes the product of the rows and the columns, modulo the modulus of one channel,
// into a block of residues, row by row. Their panels have been through [Moduli.AddCorrection].
// The block has room for whole panels of rows. The panel that
// follows the columns is prefetched.
func (s *Accumulator) Multiply(block []float64, channel int, rows, columns []uint64) {
	rowLayer, columnLayer := s.layerWords()
	mulPanels(s, block[:s.rows*s.columns], channel, rows[:s.layers*rowLayer], columns[:s.layers*columnLayer])
}

// layerWords returns the size of one layer of all the rows, and of the columns.
func (s *Accumulator) layerWords() (rows, columns int) {
	return PanelWords(s.packedRows, s.depth), PanelWords(s.columns, s.depth)
}

// corrections returns the last layer's corrections of the first rows, and of the columns.
func (s *Accumulator) corrections(rows, columns []uint64) (ofRows, ofColumns *uint64) {
	rowLayer, _ := s.layerWords()
	return &rows[len(rows)-rowLayer+s.depth*PanelRows], &columns[len(columns)-s.columns]
}

// prefetchPace returns how many bytes of the next panel a tile prefetches for every four
// pairs of steps. The tiles share that panel between them, and each takes a cache line at most.
func (s *Accumulator) prefetchPace() int {
	return min(64*s.md.level.traits().tileSums/s.rows+1, 64)
}

func mulPanelsGeneric(s *Accumulator, block []float64, channel int, rows, columns []uint64) {
	rowLayer, columnLayer := s.layerWords()
	for i := range s.rows {
		first := i/PanelRows*PanelWords(PanelRows, s.depth) + i%PanelRows
		for j := range s.columns {
			var sum Int128
			var row, column []uint64
			for layer := range s.layers {
				row, column = rows[layer*rowLayer+first:], columns[layer*columnLayer+j:]
				sum = sum.Plus(sumInPairs(row[:s.depth*PanelRows], &column[0], s.columns))
			}
			entry := &block[i*s.columns+j]
			old := math.Float64frombits(math.Float64bits(*entry) & uint64(s.keep))
			*entry = s.md.reduceSum(sum, old-math.Float64frombits(row[s.depth*PanelRows])-math.Float64frombits(column[s.depth*s.columns]), channel)
		}
	}
}

// sumInPairs returns Σ (a₀ + b₁)(a₁ + b₀) for one line a of a panel of rows, and one line b of
// a panel of so many columns. It is not inlined, so that its sum stays in registers.
//
//go:noinline
func sumInPairs(row []uint64, column *uint64, columns int) (sum Int128) {
	b := unsafe.Pointer(column)
	for k := 0; k < len(row)-PanelRows; k += 2 * PanelRows {
		sum = sum.Plus(Times(row[k]+*(*uint64)(unsafe.Add(b, 8*columns)), row[k+PanelRows]+*(*uint64)(b)))
		b = unsafe.Add(b, 16*columns) // at most to the correction
	}
	return sum
}
