package matfile

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rnsbench/rnsbench/internal/lines"
)

// This file reads the format of Boisvert, Pozo and Remington, "The Matrix
// Market Exchange Formats: Initial Design" (1996).

const marketBanner = "%%MatrixMarket matrix array real general"

type symmetry int

const (
	general symmetry = iota
	symmetric
	skewSymmetric
	hermitian
)

// marketReader takes the banner, the size line and the entries, in that order.
type marketReader struct {
	*parser
	coordinate, pattern, integer bool
	twoParts                     bool // each value is a real and an imaginary part
	fromTable                    bool // its values may have any spelling of a table's
	symmetry                     symmetry

	sizeLine int
	declared int64            // entries in the file, by the size line
	read     int64            // entries so far
	row, col int              // where an array's next entry goes
	given    map[int64]uint64 // a bit for each coordinate entry so far
}

// bannerWords returns what follows "%%MatrixMarket", in lower case.
func bannerWords(line string) ([]string, bool) {
	const name = "matrixmarket"
	line = trim(strings.TrimLeft(trim(line), "%"))
	if len(line) < len(name) || !strings.EqualFold(line[:len(name)], name) {
		return nil, false
	}
	return strings.Fields(strings.ToLower(line[len(name):])), true
}

// hasBanner reports whether text is Matrix Market. It looks through all the leading
// comments: were the banner missed, a coordinate file would pass for a table of three columns.
func hasBanner(text string) bool {
	for _, line := range lines.All(text) {
		if _, ok := bannerWords(line); ok {
			return true
		}
		if line = trim(line); line != "" && numberStart.MatchString(line) {
			break
		}
	}
	return false
}

func (p *parser) readMarket(text string) error {
	r := marketReader{parser: p}
	bannerLine, last := 0, 0
	for n, line := range lines.All(text) {
		var err error
		content, _, _ := strings.Cut(line, "%")
		content, _, _ = strings.Cut(content, "#")
		if bannerLine == 0 {
			if words, ok := bannerWords(line); ok {
				bannerLine, content = n, ""
				err = r.banner(n, words)
			}
		}
		switch content = trim(content); {
		case content == "":
		case bannerLine == 0:
			err = p.errorf(n, "%s comes before the %%%%MatrixMarket line", quote(content))
		case r.sizeLine == 0:
			err = r.size(n, content)
		default:
			err = r.entry(n, content)
		}
		if err != nil {
			return err
		}
		last = n
	}
	if r.sizeLine == 0 {
		return p.errorf(last, "the file ends before the line that gives the matrix's size")
	}
	return r.finish(last)
}

// finish checks, at the last line, that no entry is missing.
func (r *marketReader) finish(last int) error {
	if r.read < r.declared {
		return r.errorf(last, "the file ends after %d of the %d entries that line %d calls for", r.read, r.declared, r.sizeLine)
	}
	return nil
}

func (r *marketReader) banner(n int, words []string) error {
	if len(words) != 4 {
		return r.errorf(n, "the banner needs an object, a format, a field and a symmetry, as in %q", marketBanner)
	}
	object, format, field, kind := words[0], words[1], words[2], words[3]
	if object != "matrix" {
		return r.errorf(n, "the object %s is not supported: want matrix", quote(object))
	}
	if r.coordinate = format == "coordinate"; !r.coordinate && format != "array" {
		return r.errorf(n, "unknown format %s: want coordinate or array", quote(format))
	}
	switch field {
	case "real", "double":
	case "integer", "unsigned-integer":
		r.integer = true
	case "pattern":
		r.pattern = true
	case "complex":
		r.twoParts, r.m.Complex = true, true
	default:
		return r.errorf(n, "unknown field %s: want real, complex, integer or pattern", quote(field))
	}
	switch kind {
	case "general":
	case "symmetric":
		r.symmetry = symmetric
	case "hermitian":
		r.symmetry = hermitian
	case "skew-symmetric":
		r.symmetry = skewSymmetric
	default:
		return r.errorf(n, "unknown symmetry %s: want general, symmetric, skew-symmetric or hermitian", quote(kind))
	}
	if r.pattern && !r.coordinate {
		return r.errorf(n, "a pattern needs the coordinate format")
	}
	return nil
}

// fields splits a line into exactly len(dst) words, or reports false.
func fields(dst []string, line string) bool {
	n := 0
	for word := range strings.FieldsSeq(line) {
		if n == len(dst) {
			return false
		}
		dst[n] = word
		n++
	}
	return n == len(dst)
}

func (r *marketReader) size(n int, line string) error {
	words, want := make([]string, 2), "rows and columns"
	if r.coordinate {
		words, want = make([]string, 3), "rows, columns and entries"
	}
	ok := fields(words, line)
	var size [3]int64
	for i, word := range words {
		v, err := strconv.ParseInt(word, 10, 64)
		size[i], ok = v, ok && err == nil && v >= 0
	}
	if !ok {
		return r.errorf(n, "want the numbers of %s, found %s", want, quote(line))
	}
	rows, cols := size[0], size[1]
	if rows == 0 || cols == 0 {
		return r.errorf(n, "the matrix is %d×%d, so it holds no numbers", rows, cols)
	}
	if r.symmetry != general && rows != cols {
		return r.errorf(n, "a matrix with a symmetry must be square, and this is %d×%d", rows, cols)
	}
	r.declaredShape = true
	if err := r.setShape(n, rows, cols); err != nil {
		return err
	}
	r.sizeLine = n
	switch {
	case r.coordinate:
		r.declared, r.given = size[2], map[int64]uint64{}
	case r.symmetry == symmetric, r.symmetry == hermitian:
		r.declared = rows * (rows + 1) / 2
	case r.symmetry == skewSymmetric:
		r.declared, r.row = rows*(rows-1)/2, 1
	default:
		r.declared = rows * cols
	}
	// The count is only a claim, but an entry takes at least two bytes of text.
	r.m.entries = make([]entry, 0, min(r.declared, rows*cols, r.textBytes/2))
	return nil
}

func (r *marketReader) entry(n int, line string) error {
	if r.read++; r.read > r.declared {
		return r.errorf(n, "more entries than the %d that line %d calls for", r.declared, r.sizeLine)
	}
	if r.coordinate {
		return r.coordinateEntry(n, line)
	}
	// Several values on a line look like a row, yet the format runs down the columns.
	var words [2]string
	value, want := r.valueWords(words[:])
	if !fields(value, line) {
		return r.errorf(n, "an array has %s on each line, column after column; found %s", strings.Replace(want, "a value", "one value", 1), quote(line))
	}
	err := r.store(n, r.row, r.col, value)
	if r.row++; r.row == r.m.Rows {
		r.col++
		r.row = [...]int{general: 0, symmetric: r.col, skewSymmetric: r.col + 1, hermitian: r.col}[r.symmetry]
	}
	return err
}

// valueWords returns as much of words as one value takes, and what a message calls it.
func (r *marketReader) valueWords(words []string) (value []string, name string) {
	if r.twoParts {
		return words[:2], "a real and an imaginary part"
	}
	return words[:1], "a value"
}

func (r *marketReader) coordinateEntry(n int, line string) error {
	words := [4]string{2: "1"}
	value, want := r.valueWords(words[2:])
	if r.pattern && !fields(words[:2], line) {
		return r.errorf(n, "want a row and a column, found %s", quote(line))
	}
	if !r.pattern && !fields(words[:2+len(value)], line) {
		return r.errorf(n, "want a row, a column and %s, found %s", want, quote(line))
	}
	row, err := strconv.Atoi(words[0])
	if err != nil || row < 1 || row > r.m.Rows {
		return r.errorf(n, "the row %s is not a whole number from 1 to %d", quote(words[0]), r.m.Rows)
	}
	col, err := strconv.Atoi(words[1])
	if err != nil || col < 1 || col > r.m.Cols {
		return r.errorf(n, "the column %s is not a whole number from 1 to %d", quote(words[1]), r.m.Cols)
	}
	if err := r.markGiven(n, row-1, col-1); err != nil {
		return err
	}
	return r.store(n, row-1, col-1, value)
}

// markGiven records an entry's place, and refuses one that was given before:
// some programs add the two, and others keep the last.
func (r *marketReader) markGiven(n, row, col int) error {
	cell, again := int64(col)*int64(r.m.Rows)+int64(row), "was already given"
	if r.symmetry != general {
		cell, again = int64(min(row, col))*int64(r.m.Rows)+int64(max(row, col)), "or its mirror image was already given"
	}
	if word, bit := r.given[cell/64], uint64(1)<<(cell%64); word&bit == 0 {
		r.given[cell/64] = word | bit
		return nil
	}
	first := slices.IndexFunc(r.m.entries, func(e entry) bool { return int(e.row) == row && int(e.col) == col })
	return r.errorf(n, "the entry (%d, %d) %s on line %d", row+1, col+1, again, r.m.entries[first].line)
}

// literal returns that of one word of a value.
func (r *marketReader) literal(word string) (string, bool) {
	switch {
	case r.fromTable:
		return spelledLiteral(word)
	case r.m.Complex && !r.twoParts: // from Octave
		return pairLiteral(word)
	}
	return literal(word)
}

func (r *marketReader) store(n, row, col int, words []string) error {
	var parts [2]string
	for k, word := range words {
		var ok bool
		if parts[k], ok = r.literal(word); ok {
			continue
		}
		if _, ok := spelledComplex(word); ok {
			return r.errorf(n, "%s is complex; that takes the field complex in the banner, and a space between the parts", quote(word))
		}
		return r.errorf(n, "%s", whyNotNumber(word))
	}
	lit, value := strings.Join(parts[:len(words)], " "), strings.Join(words, " ")
	if r.integer && !isInteger(lit) {
		return r.errorf(n, "%s is not an integer, as the banner says the entries are", quote(value))
	}
	r.add(n, row, col, lit)
	switch {
	case r.symmetry == skewSymmetric && row == col && !IsZero(lit):
		return r.errorf(n, "a skew-symmetric matrix has zeros on its diagonal, found %s", quote(value))
	case r.symmetry == skewSymmetric && row != col:
		r.add(n, col, row, Negate(lit))
	case r.symmetry == symmetric && row != col:
		r.add(n, col, row, lit)
	case r.symmetry == hermitian && row != col:
		r.add(n, col, row, conjugate(lit))
	case r.symmetry == hermitian && !IsZero(parts[1]):
		return r.errorf(n, "a Hermitian matrix has real numbers on its diagonal, found %s", quote(value))
	}
	return nil
}
