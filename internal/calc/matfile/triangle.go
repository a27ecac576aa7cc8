package matfile

import (
	"cmp"
	"strings"

	"github.com/rnsbench/rnsbench/internal/lines"
)

// A Triangle is one half of a square matrix, with the diagonal. The zero value stands for the whole.
type Triangle string

// The triangles, by their names on the command line.
const (
	Lower Triangle = "lower"
	Upper Triangle = "upper"
)

// Omits reports whether an entry lies outside t.
func (t Triangle) Omits(row, col int) bool { return t == Lower && col > row || t == Upper && col < row }

// fillTriangle completes with zeros a table that holds only the triangle in the options. It
// refuses one that holds a triangle which was not asked for.
func (t *tableReader) fillTriangle() error {
	first, last := "", ""
	for _, line := range t.content(t.start) {
		if strings.Trim(line, ",;|\t ") != "" {
			first, last = cmp.Or(first, line), line
		}
	}
	for found, longest := range map[Triangle]string{Lower: last, Upper: first} {
		delimiter := (&tableReader{parser: t.parser, delimiter: t.opt.Delimiter}).delimiterFor(longest)
		switch order := spanOf(longest, delimiter).width(); {
		case order < 2 || !t.holds(found, order, delimiter):
		case found == t.opt.Triangle:
			t.fill(order, delimiter)
			return nil
		case order > 2:
			return t.errorf(t.start, "the rows form the %s triangle of a matrix; only calc eig --triangle %[1]s reads that", found)
		}
	}
	return nil
}

// holds reports whether the rows are those of a triangle. The rows of an upper one may begin with empty cells.
func (t *tableReader) holds(half Triangle, order int, delimiter byte) bool {
	row := 0
	for _, line := range t.content(t.start) {
		switch s := spanOf(line, delimiter); {
		case isEmptyRow(s):
		case half == Lower && s.width() == row+1 && s.first == 0,
			half == Upper && s.width() == order-row && (s.first == 0 || s.first == row):
			row++
		default:
			return false
		}
	}
	return row == order
}

// fill rewrites the text of a triangle as that of a square table.
func (t *tableReader) fill(order int, delimiter byte) {
	var text strings.Builder
	mark, row := string(rune(delimiter)), 0
	for n, line := range lines.All(t.text) {
		switch content := strings.Trim(trim(withoutComment(line)), mark+" \t"); {
		case n < t.start || content == "":
		case t.opt.Triangle == Lower:
			line, row = content+strings.Repeat(mark+"0", order-row-1), row+1
		default:
			line, row = strings.Repeat("0"+mark, row)+content, row+1
		}
		text.WriteString(line + "\n")
	}
	t.text, t.delimiter, t.extent, t.opt.Layout = text.String(), delimiter, span{0, order, order}, Plain
}

// checkTriangle refuses a table that was asked for as a triangle and begins as a lower one, but is none.
func (t *tableReader) checkTriangle() error {
	if t.opt.Triangle == "" || t.extent.width() > 1 {
		return nil
	}
	for range t.content(t.start + 1) {
		return t.errorf(t.start, "the first row has one number, but the rows are no lower triangle, in which each has one more than the row above")
	}
	return nil
}
