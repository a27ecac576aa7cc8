package matfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rnsbench/rnsbench/internal/lines"
)

// This file finds a sparse matrix that is written as a table of three columns.

// indexRange returns the largest row and column index in the triplets of a table of three
// columns, from the given row on. It fails unless they are distinct pairs of whole numbers.
func (t *tableReader) indexRange(from int) (rows, cols int64, ok bool) {
	pairs := make([]int64, 0, t.m.Rows)
	for triplet := range slices.Chunk(t.m.entries[3*from:], 3) {
		i, rowErr := strconv.ParseUint(triplet[0].literal, 10, 31)
		j, colErr := strconv.ParseUint(triplet[1].literal, 10, 31)
		if rowErr != nil || colErr != nil {
			return 0, 0, false
		}
		rows, cols, pairs = max(rows, int64(i)), max(cols, int64(j)), append(pairs, int64(i<<31|j))
	}
	slices.Sort(pairs)
	return rows, cols, len(slices.Compact(pairs)) == t.m.Rows-from
}

// hasCoordinateSize reports whether the first row is the size line of the triplets below it.
func (t *tableReader) hasCoordinateSize() bool {
	rows, rowsOK := dimension(t.m.entries[0].literal)
	cols, colsOK := dimension(t.m.entries[1].literal)
	if !rowsOK || !colsOK || t.m.Rows < 2 || t.m.entries[2].literal != strconv.Itoa(t.m.Rows-1) {
		return false
	}
	lastRow, lastCol, ok := t.indexRange(1)
	return ok && lastRow <= rows && lastCol <= cols
}

var (
	marketComment    = regexp.MustCompile(`(?i)matrix[\W_]?market`)
	symmetricComment = regexp.MustCompile(`(?i)symmetr|hermit|triang`)
	// meaningComment matches words which say that the numbers are not the rows of the matrix.
	meaningComment = regexp.MustCompile(`(?i)\b(matrix[\W_]?market|sparse|triplets?|coordinate (format|file)|column[- ]major|transposed|complex|imag(inary)?|(upper|lower) triangle)\b`)
)

// commentLine returns the first comment above the numbers that pattern matches, and its line, or 0.
func (t *tableReader) commentLine(pattern *regexp.Regexp) (int, string) {
	for n, line := range lines.All(t.text) {
		if n >= t.start {
			break
		}
		if n > t.opt.Skip && withoutComment(line) == "" && pattern.MatchString(line) {
			return n, trim(line)
		}
	}
	return 0, ""
}

// readAsSparse turns a table of triplets into the matrix that they list, if it is one.
func (t *tableReader) readAsSparse() error {
	layout := t.opt.Layout
	if layout == "" && t.m.Cols == 3 {
		layout = t.detectSparse()
	}
	if layout != Coordinates && layout != Triplets {
		if n, comment := t.commentLine(meaningComment); n > 0 && t.opt.Layout == "" && !t.m.Complex && len(t.m.Warnings) == 0 {
			t.warnf(n, "read the numbers as a plain table, whatever this comment says of them: %s", quote(comment))
		}
		return nil
	}
	if t.m.Cols != 3 {
		return t.errorf(t.start, "%s needs 3 columns, and the table has %d", t.layoutFlag(layout), t.m.Cols)
	}
	table := t.m.entries
	for i, e := range table { // a complex value must be one word again
		re, im, _ := strings.Cut(e.literal, " ")
		table[i].literal = Spell(re, im)
	}
	size := table[0].literal + " " + table[1].literal + " " + table[2].literal
	if layout == Coordinates {
		table = table[3:]
	} else {
		rows, cols := int64(1), int64(1)
		for triplet := range slices.Chunk(table, 3) { // what is no index is refused below
			i, _ := dimension(triplet[0].literal)
			j, _ := dimension(triplet[1].literal)
			rows, cols = max(rows, i), max(cols, j)
		}
		size = strconv.FormatInt(rows, 10) + " " + strconv.FormatInt(cols, 10) + " " + strconv.Itoa(t.m.Rows)
	}
	r, last := marketReader{parser: t.parser, coordinate: true, fromTable: true}, t.start
	if err := r.size(t.start, size); err != nil {
		return err
	}
	for triplet := range slices.Chunk(table, 3) {
		last = triplet[0].line
		if err := r.entry(last, triplet[0].literal+" "+triplet[1].literal+" "+triplet[2].literal); err != nil {
			return err
		}
	}
	return r.finish(last)
}

// detectSparse returns the layout of a table of three columns, and warns if it may have another.
func (t *tableReader) detectSparse() Layout {
	if t.hasCoordinateSize() {
		named, _ := t.commentLine(marketComment)
		symmetric, _ := t.commentLine(symmetricComment)
		if named > 0 && symmetric == 0 {
			t.notef(named, "read as Matrix Market coordinates with no symmetry, though the banner is missing; "+
				"if it is a plain table, pass %s", t.layoutFlag(Plain))
			return Coordinates
		}
		t.warnf(t.start, "read as a %d×3 table; if this line is the size of a sparse matrix, with all its entries below, pass %s",
			t.m.Rows, t.layoutFlag(Coordinates))
		return Plain
	}
	// A square matrix of full rank has an entry in every row, and so at least as many entries as rows.
	rows, cols, ok := t.indexRange(0)
	if ok && rows == cols && rows > 1 && rows <= int64(t.m.Rows) && (t.m.Rows > 3 || t.hasFractionalPart(0)) {
		t.warnf(t.start, "read as a %d×3 table; if each line is the row, the column and the value of an entry, pass %s",
			t.m.Rows, t.layoutFlag(Triplets))
	}
	return Plain
}
