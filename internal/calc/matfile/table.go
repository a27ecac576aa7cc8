package matfile

import (
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/internal/lines"
)

// tableReader reads CSV, TSV and plain columns. It passes over the text several
// times, so that the size is known, and allowed, before any entry is stored.
type tableReader struct {
	*parser
	text      string
	start     int // the first line of numbers
	delimiter byte
	extent    span // of that line, and so of every other
	header    int  // the last line of text above it
	fit       headerFit
}

func (p *parser) readTable(text string) error {
	t := tableReader{parser: p, text: text, delimiter: p.opt.Delimiter}
	for _, step := range []func() error{t.findStart, t.fillTriangle, t.checkHeader, t.readSizeLine, t.checkTriangle, t.measure, t.store, t.dropLabels, t.checkSplits, t.convert} {
		if err := step(); err != nil {
			return err
		}
	}
	t.warnOfNumberedHeader()
	t.warnOfBlocks()
	t.warnOfFractions()
	t.m.noteComplex()
	t.warnOfSplitParts()
	t.m.SplitAtCommas = t.delimiter == ',' && p.opt.Delimiter == 0
	return t.readAsSparse()
}

// content yields the lines from first on that are neither blank nor comments.
func (t *tableReader) content(first int) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for n, line := range lines.All(t.text) {
			if n < first || n <= t.opt.Skip {
				continue
			}
			if line = withoutComment(line); trim(line) != "" && !yield(n, joinParts(joinExponents(line), false)) {
				return
			}
		}
	}
}

// declaredDelimiter reads Excel's "sep=;" line.
func declaredDelimiter(line string) (byte, bool) {
	rest, ok := strings.CutPrefix(strings.Trim(line, `"`), "sep=")
	if !ok || rest == "" || !strings.ContainsAny(rest[:1], ",;|\t ") {
		return 0, false
	}
	return rest[0], true
}

func (t *tableReader) delimiterFor(line string) byte {
	if t.delimiter != 0 {
		return t.delimiter
	}
	if d := delimiterOf(line, t.opt.Decimal); d != 0 {
		return d
	}
	return blanks
}

// findStart finds the first line that holds only numbers, and its delimiter.
func (t *tableReader) findStart() error {
	var nearMiss error
	numbered := false // such a header has been passed
	for n, line := range t.content(1) {
		if d, ok := declaredDelimiter(line); ok && t.delimiter == 0 {
			t.delimiter = d
		}
		delimiter := t.delimiterFor(line)
		column, bad, hasData := t.firstNonNumber(line, delimiter)
		if hasData && column == 0 {
			if numbered = !numbered && t.isNumberedHeader(n, line, delimiter); numbered {
				continue
			}
			t.start, t.delimiter, t.extent = n, delimiter, spanOf(line, delimiter)
			return nil
		}
		if hasData && column > 0 && nearMiss == nil {
			hint := ""
			if row := filled(line, delimiter); column == 1 && !resemblesData(bad) && len(row) > 1 && isNumber(row[1]) {
				hint = "; if the first column holds row labels, pass " + t.layoutFlag(Labelled)
			}
			nearMiss = t.errorf(n, "column %d: %s, and no line holds numbers alone%s", column, whyNotNumber(bad), hint)
		}
	}
	if nearMiss != nil {
		return nearMiss
	}
	return t.errorf(0, "the file holds no numbers")
}

// firstNonNumber returns the first cell that is neither a number nor empty, with
// its column from 1, or else 0; and whether any cell resembles data.
func (t *tableReader) firstNonNumber(line string, delimiter byte) (column int, bad string, hasData bool) {
	i := 0
	for cell := range cells(line, delimiter) {
		if i++; i == 1 && t.opt.Layout == Labelled {
			continue
		}
		hasData = hasData || resemblesData(cell)
		if column == 0 && cell != "" && !isNumber(cell) {
			column, bad = i, cell
		}
	}
	return column, bad, hasData
}

var (
	word      = regexp.MustCompile(`\pL{3}`)
	plainWord = regexp.MustCompile(`^\pL[\pL\d _.]*$`)
	// juliaTitle matches the line above a printed array, such as "2×2 Matrix{Float64}:".
	juliaTitle  = regexp.MustCompile(`^\s*\d+(×\d+|-element) \w.*:\s*$`)
	wordedValue = regexp.MustCompile(`^\s*\S+\s+[-+]?\d*[.,]\d+\s*$`) // "about 1.5"
)

// checkHeader lets the lines above the numbers pass as titles and headers,
// unless one could be a damaged row or shows that a column is not data.
func (t *tableReader) checkHeader() error {
	const mostNotes = 5
	skipped, last, emptyCell, header := 0, 0, 0, ""
	for n, line := range t.content(1) {
		if n == t.start {
			break
		}
		s := spanOf(line, t.delimiter)
		if s.width() == 0 && !isEmptyRow(s) && t.extent.total == 1 {
			emptyCell = n
		}
		if _, ok := declaredDelimiter(line); ok || s.width() == 0 || juliaTitle.MatchString(line) {
			continue
		}
		if column, bad, hasData := t.firstNonNumber(line, t.delimiter); hasData && column > 0 && !t.isTitle(line) {
			return t.errorf(n, "column %d: %s%s", column, whyNotNumber(bad), t.headerHint(n, line))
		}
		if skipped++; skipped <= mostNotes {
			t.notef(n, "skipped as a title or header: %s", quote(trim(line)))
		}
		last, header = n, line
	}
	if emptyCell > last {
		return t.errorf(emptyCell, "column 1 is empty")
	}
	if skipped > mostNotes {
		t.notef(last, "skipped %s of text, up to this one", count(skipped-mostNotes, "more line"))
	}
	if skipped == 0 {
		return nil
	}
	s := spanOf(header, t.delimiter)
	t.header, t.fit = last, t.fitOf(header)
	if t.fit == namesAll && s.width() > 1 && s.total == t.extent.total {
		// A named column is part of the table even where its first cell is empty.
		t.extent.first, t.extent.end = min(s.first, t.extent.first), max(s.end, t.extent.end)
	}
	return nil
}

// headerHint advises skipping line n only if it could hardly be a damaged row:
// it begins with a word, and its other cells are words or integers, such as years.
func (t *tableReader) headerHint(n int, line string) string {
	row := filled(line, t.delimiter)
	if !plainWord.MatchString(row[0]) || resemblesData(row[0]) ||
		slices.ContainsFunc(row, func(cell string) bool { return resemblesData(cell) && !isInteger(cell) }) {
		return ""
	}
	return "; if the line is a header, pass " + t.skipFlag(n)
}

// isTitle reports whether a line with digits in it is text all the same: it begins
// with words, and has no number in any cell or else not the shape of a row.
func (t *tableReader) isTitle(line string) bool {
	row := filled(line, t.delimiter)
	if isNumber(row[0]) || !word.MatchString(line) || wordedValue.MatchString(line) {
		return false
	}
	return spanOf(line, t.delimiter).width() != t.extent.width() || !resemblesData(row[0]) && !slices.ContainsFunc(row, isNumber)
}

// isEmptyRow reports a line of delimiters alone, which is how a spreadsheet
// saves a blank line. A lone "" is an empty cell.
func isEmptyRow(s span) bool { return s.width() == 0 && s.total > 1 }

// measure checks that the rows line up, and records the shape.
func (t *tableReader) measure() error {
	var rows int64
	last, gap, noted := 0, 0, false
	for n, line := range t.content(t.start) {
		s := spanOf(line, t.delimiter)
		if isEmptyRow(s) {
			gap = n
			continue
		}
		if gap != 0 && !noted {
			t.notef(gap, "skipped a row of empty cells, and any others like it")
			noted = true
		}
		if err := t.checkExtent(n, s); err != nil {
			return err
		}
		rows, last = rows+1, n
	}
	if t.extent.width() == 1 {
		t.noteGaps(last)
	}
	if rows == 1 && t.extent.width() < t.extent.total && t.delimiter != '|' {
		t.notef(t.start, "skipped an empty cell at an end of the only row; it may be a missing value")
	}
	t.noteComplexRow()
	return t.setShape(last, rows, int64(t.extent.width()))
}

// noteGaps points out what may be a missing value in a single column that ends on
// line last: the first blank line, and the first ####, which passes for a comment.
func (t *tableReader) noteGaps(last int) {
	blank, hashes := false, false
	for n, line := range lines.All(t.text) {
		switch line = trim(line); {
		case n <= t.start || n >= last:
		case line == "" && !blank:
			blank = true
			t.notef(n, "skipped a blank line, and any others; in a single column it may be a missing value")
		case len(line) > 2 && strings.Trim(line, "#") == "" && !hashes:
			hashes = true
			t.notef(n, "skipped %s as a comment; a spreadsheet shows a number too wide for its column so", quote(line))
		}
	}
}

// checkExtent refuses line n unless its cells lie in the columns of the first row.
func (t *tableReader) checkExtent(n int, s span) error {
	want := t.extent
	switch {
	case s.first < want.first:
		return t.errorf(t.start, "column %d is empty", s.first+1)
	case s.end > want.end && s.end <= want.total:
		return t.errorf(t.start, "column %d is empty", want.end+1)
	case s.end > want.end || s.total < want.end:
		hint := ""
		if t.delimiter == ',' && want.end <= 2 && s.end <= 2 || t.delimiter == blanks && want.end == 1 {
			hint = "; for one column with decimal commas, pass --decimal comma"
		}
		return t.errorf(n, "the row has %s, but line %d has %d%s", count(s.end, "cell"), t.start, want.end, hint)
	}
	return nil
}

// store records the cells as they stand; convert makes literals of them.
func (t *tableReader) store() error {
	t.m.entries = make([]entry, 0, t.m.Rows*t.m.Cols)
	row := 0
	for n, line := range t.content(t.start) {
		if isEmptyRow(spanOf(line, t.delimiter)) {
			continue
		}
		column := 0
		for cell := range cells(line, t.delimiter) {
			if column++; column <= t.extent.first || column > t.extent.end {
				continue
			}
			if cell == "" {
				return t.errorf(n, "column %d is empty", column)
			}
			t.add(n, row, column-1-t.extent.first, cell)
		}
		row++
	}
	return nil
}
