package kernel

import (
	"math"
	"unsafe"
)

// MaxTileDepth bounds the steps in a tile's wide sums: each pair adds less than 2^54 to
// the high half.
const MaxTileDepth = 512

const tileCols = 4

// A Tiling fits a matrix product to a level's registers, and to the caches of the
// processors that have no higher one.
type Tiling struct {
	Rows, Cols int // of a tile, whose wide sums stay in registers
	Depth      int // the most steps in a panel, so that one of columns stays in the first-level cache
	Layers     int // the most panels between two reductions
}

// Tiling returns the level's. AVX2 has one row in a tile, since it loads only a row's
// residues into registers, and each such load takes a slot from its arithmetic.
func (l Level) Tiling() Tiling {
	if l == AVX512 {
		return Tiling{Rows: 6, Cols: tileCols, Depth: MaxTileDepth / 2, Layers: 1}
	}
	return Tiling{Rows: 1, Cols: tileCols, Depth: 84, Layers: 6}
}

// A Stack is tiles one above another, which share their columns. It takes one layer of
// steps through all of them before the next, and keeps their wide sums in between.
//
// It reads its panels in the order in which they lie: those of the columns by layer, and
// those of the rows by layer and then by tile.
type Stack struct {
	md            *Moduli
	rows          int // in a tile
	depth, layers int
	rowBytes      int     // in the block of results
	sums          []int64 // zero between products

	tiles int
	keep  int64 // a mask for what the block held
}

// NewStack returns a stack of up to the given tiles, for so many layers of so many steps,
// and a block of results whose rows are width numbers apart.
func (md *Moduli) NewStack(tiles, layers, depth, width int) Stack {
	t := md.level.Tiling()
	return Stack{
		md: md, rows: t.Rows, depth: depth, layers: layers,
		rowBytes: 8 * width * md.lanes, sums: Aligned[int64](2 * tiles * t.Rows * t.Cols * Group),
	}
}

// SetUp sets how many tiles [Stack.Multiply] takes, and whether it adds to the block
// or overwrites it.
func (s *Stack) SetUp(tiles int, add bool) {
	_ = s.sums[2*tiles*s.rows*tileCols*Group-1]
	if s.tiles, s.keep = tiles, 0; add {
		s.keep = -1
	}
}

// Multiply puts the products of sealed panels into one group of a block of numbers, the
// first of which is at z. It prefetches the panel that follows the columns.
func (s *Stack) Multiply(z *float64, group int, rows, columns []uint64) {
	md, rowLayer, columnLayer := s.md, s.tiles*PanelWords(s.rows, s.depth), PanelWords(tileCols, s.depth)
	z, rows, columns = &md.Slice(z)[group*Group], rows[:s.layers*rowLayer], columns[:s.layers*columnLayer]
	if md.level == Generic {
		s.multiplyGeneric(z, group, rows, columns)
		return
	}
	// The tiles prefetch the next panel between them, at most a line for each pair of steps.
	pace, last := min(16*tileCols*Group/s.tiles+1, 64), s.layers-1
	for layer := range s.layers {
		var soon *float64
		if layer == last {
			soon = z
		}
		if a, b := &rows[layer*rowLayer], &columns[layer*columnLayer]; md.level == AVX512 {
			tilesAVX512(md, s, soon, a, b, pace)
		} else {
			tilesAVX2(md, s, soon, a, b, 4*pace) // it takes four pairs at a time
		}
	}
	if a, b := &rows[last*rowLayer+s.depth*s.rows*Group], &columns[last*columnLayer+s.depth*tileCols*Group]; md.level == AVX512 {
		drainAVX512(md, s, z, group, a, b)
	} else {
		drainAVX2(md, s, z, group, a, b)
	}
}

func (s *Stack) multiplyGeneric(z *float64, group int, rows, columns []uint64) {
	const step = tileCols * Group
	for entry := range s.tiles * step {
		i, j, l := entry/step, entry%step/Group, entry%Group
		var sum Wide
		var row, column []uint64
		for layer := range s.layers {
			row, column = rows[(layer*s.tiles+i)*PanelWords(1, s.depth)+l:], columns[layer*PanelWords(tileCols, s.depth)+j*Group+l:]
			sum = sum.Plus(sumInPairs(row[:s.depth*Group], &column[0]))
		}
		r := (*float64)(unsafe.Add(unsafe.Pointer(z), i*s.rowBytes+8*(j*s.md.lanes+l)))
		old := math.Float64frombits(math.Float64bits(*r) & uint64(s.keep))
		*r = s.md.reduceSum(sum, old-math.Float64frombits(row[s.depth*Group])-math.Float64frombits(column[s.depth*step]), group*Group+l)
	}
}

// sumInPairs takes one lane of a panel of one row, and of a panel of columns. It is not
// inlined, so that its sum stays in registers.
//
//go:noinline
func sumInPairs(row []uint64, column *uint64) (sum Wide) {
	for k := 0; k < len(row)-Group; k += 2 * Group {
		b := (*[tileCols*Group + 1]uint64)(unsafe.Add(unsafe.Pointer(column), 8*tileCols*k))
		sum = sum.Plus(Times(row[k]+b[tileCols*Group], row[k+Group]+b[0]))
	}
	return sum
}
