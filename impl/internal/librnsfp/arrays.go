//go:build cgo && (linux || darwin) && (amd64 || arm64)

package main

// The private routines on which the Python package builds NumPy's views, assignment, masks and
// extremes. All take real matrices. An element's place is its number, counting row by row.

// #include "host.h"
import "C"

import "github.com/rnsbench/rnsbench/impl/rnsfp"

// at returns the row and the column of a place in m, or refuses it.
func (m matrix) at(place int) (i, j int) {
	rows, cols := m.Dims()
	if place < 0 || place >= rows*cols {
		refuse(C.RNSFP_ERR_INDEX, "place %d is outside a %d×%d matrix", place, rows, cols)
	}
	return place / cols, place % cols
}

// block returns the view of m that starts at a place and has these rows and columns, or nil if the
// steps between its elements' places are not those of such a block. The shape is not empty.
func (m matrix) block(origin, rows, cols, rowStep, colStep int) *rnsfp.Matrix {
	height, width := m.Dims()
	i, j := m.at(origin)
	if (rows > 1 && rowStep != width) || (cols > 1 && colStep != 1) || i+rows > height || j+cols > width {
		return nil
	}
	return m.Slice(i, i+rows, j, j+cols)
}

// strided gives the matrix whose element (i, j) is a's at origin + i·rowStep + j·colStep. It is a
// view if that is a block of a or the transpose of one, and otherwise a copy.
func (c context) strided(z *C.rnsfp_matrix, a matrix, origin C.long, rows, cols C.size_t, rowStep, colStep C.long) {
	first, m, n, down, across := int(origin), dimension(rows), dimension(cols), int(rowStep), int(colStep)
	if m > 0 && n > 0 {
		if view := a.block(first, m, n, down, across); view != nil {
			c.give(z, view)
			return
		}
		if view := a.block(first, n, m, across, down); view != nil {
			c.give(z, view.T())
			return
		}
	}
	c.give(z, c.picked(a, m, n, func(i, j int) int { return first + i*down + j*across }))
}

// gather gives a new matrix of a's elements at the places.
func (c context) gather(z *C.rnsfp_matrix, a matrix, rows, cols C.size_t, places *C.int64_t) {
	m, n := dimension(rows), dimension(cols)
	from := array[int]("places", places, m*n)
	c.give(z, c.picked(a, m, n, func(i, j int) int { return from[i*n+j] }))
}

func (c context) picked(a matrix, rows, cols int, place func(i, j int) int) *rnsfp.Matrix {
	return c.tabulate(rows, cols, func(x *rnsfp.Float, i, j int) {
		row, col := a.at(place(i, j))
		x.SetEntry(a.Matrix, row, col)
	})
}

// scatter writes b's elements, in order, to the places of a. It is the one routine that changes a
// matrix. b has a's precision and shares no memory with it. A bad place leaves a unchanged, and
// there is no poll, so that Ctrl-C cannot leave half an assignment.
func (c context) scatter(a matrix, places *C.int64_t, b matrix) {
	to, x := array[int]("places", places, b.size()), c.NewFloat()
	for _, place := range to {
		a.at(place)
	}
	for n, place := range to {
		i, j := a.at(place)
		row, col := b.at(n)
		a.Set(i, j, x.SetEntry(b.Matrix, row, col))
	}
}

// unordered is what compare gives where either element is NaN.
const unordered = 3

// compare sets order, row by row, to 0, 1 or 2 as a's element is less than, equal to or greater
// than b's. An operand with one row or one column is repeated to the shape.
func (c context) compare(order *C.uint8_t, rows, cols C.size_t, a, b matrix) {
	n, x, y := dimension(cols), c.NewFloat(), c.NewFloat()
	element := func(x *rnsfp.Float, m matrix, place int) *rnsfp.Float {
		height, width := m.Dims()
		return x.SetEntry(m.Matrix, min(place/n, height-1), min(place%n, width-1))
	}
	results := array[uint8]("order", order, dimension(rows)*n)
	for place := range results {
		c.poll()
		if element(x, a, place).IsNaN() || element(y, b, place).IsNaN() {
			results[place] = unordered
		} else {
			results[place] = uint8(x.Cmp(y) + 1)
		}
	}
}

// extremes sets found to the row of each column's first NaN, or else of its first largest or least element.
func (c context) extremes(found *C.int64_t, a matrix, largest C.int) {
	rows, cols := a.Dims()
	results, best, x, better := array[int]("found", found, cols), c.NewFloat(), c.NewFloat(), -1
	if largest != 0 {
		better = 1
	}
	for j := range results {
		results[j] = 0
		best.SetEntry(a.Matrix, 0, j)
		for i := 1; i < rows && !best.IsNaN(); i++ {
			c.poll()
			if x.SetEntry(a.Matrix, i, j).IsNaN() || x.Cmp(best) == better {
				results[j], best, x = i, x, best
			}
		}
	}
}
