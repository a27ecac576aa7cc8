package matfile

import (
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
	widest := ""
	for _, line := range t.content(t.start) {
		if widest == "" || t.extent.width() == 1 {
			widest = line
		} else {
			break
		}
	}
	delimiter := (&tableReader{parser: t.parser, delimiter: t.opt.Delimiter}).delimiterFor(widest)
	order, row, lower, upper := spanOf(widest, delimiter).width(), 0, true, true
	for _, line := range t.content(t.start) {
		s := spanOf(line, delimiter)
		lower, upper = lower && s.width() == row+1 && s.first == 0, upper && s.width() == order-row && (s.first == 0 || s.first == row)
		if row++; !lower && !upper {
			return nil
		}
	}
	found := map[bool]Triangle{true: Lower, false: Upper}[lower]
	switch {
	case row != order || order < 2 || order == 2 && found != t.opt.Triangle:
		return nil
	case found != t.opt.Triangle:
		return t.errorf(t.start, "the rows form the %s triangle of a matrix; only calc eig --triangle %[1]s reads that", found)
	}
	var text strings.Builder
	mark, row := string(rune(delimiter)), 0
	for n, line := range lines.All(t.text) {
		switch content := strings.Trim(trim(withoutComment(line)), mark+" \t"); {
		case n < t.start || content == "":
		case lower:
			line, row = content+strings.Repeat(mark+"0", order-row-1), row+1
		default:
			line, row = strings.Repeat("0"+mark, row)+content, row+1
		}
		text.WriteString(line + "\n")
	}
	t.text, t.delimiter, t.extent, t.opt.Layout = text.String(), delimiter, span{0, order, order}, Plain
	return nil
}
