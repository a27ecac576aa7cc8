package matfile

import (
	"cmp"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/rnsbench/rnsbench/internal/lines"
)

// This file reads what Octave's save writes. Its comments say what the numbers
// below them mean, so it cannot be read as a table.

// An octaveVariable is a header and the lines of numbers below it.
type octaveVariable struct {
	name, kind  string
	line        int               // of the name
	fields      map[string]string // the header's "# key: value" lines
	first, last int               // lines of numbers; 0 if there are none
}

// octaveVariables returns the first two variables that --skip does not pass over
// whole. It finds none unless the first numbers of text have such a header.
func octaveVariables(text string, skip int) []*octaveVariable {
	var list []*octaveVariable
	v := &octaveVariable{}
	flush := func() {
		if v.kind != "" && max(v.line, v.last) > skip {
			list = append(list, v)
		}
	}
	for n, line := range lines.All(text) {
		line = trim(line)
		comment := strings.TrimLeft(line, "#%")
		key, value, _ := strings.Cut(comment, ":")
		switch key, value = trim(key), trim(value); {
		case line == "":
		case comment == line && v.kind == "" && n > skip && resemblesData(line):
			return list
		case comment == line && v.first == 0 && v.kind != "":
			v.first, v.last = n, n
		case comment == line:
			v.last = n
		case key == "name":
			if flush(); len(list) == 2 {
				return list
			}
			v = &octaveVariable{name: value, line: n, fields: map[string]string{}}
		case key == "type" && n == v.line+1 && v.line > 0 && octaveKind.MatchString(value):
			v.kind = strings.TrimPrefix(value, "global ")
		case v.kind != "" && v.first == 0:
			v.fields[key] = value
		}
	}
	flush()
	return list
}

var octaveKind = regexp.MustCompile(`^[a-z\d _]*(matrix|scalar|range|bool|string|cell|struct|handle|index|object|class)$`)

// octaveReader reads one variable.
type octaveReader struct {
	*parser
	*octaveVariable
	text string
}

func (p *parser) readOctave(text string, variables []*octaveVariable) error {
	r := octaveReader{p, variables[0], text}
	kind := strings.Replace(r.kind, "complex ", "", 1)
	switch p.m.Complex = kind != r.kind; {
	case !strings.HasSuffix(kind, "matrix") && !strings.HasSuffix(kind, "scalar") && !strings.HasSuffix(kind, "range") && kind != "bool":
		return r.errorf(r.line, "Octave's variable %s is of type %s, not a matrix of numbers", quote(r.name), quote(kind))
	case len(variables) > 1:
		return r.errorf(variables[1].line, "the file holds more than one of Octave's variables, %s and %s; save each in a file of its own",
			quote(r.name), quote(variables[1].name))
	case strings.HasSuffix(kind, "range"):
		return r.readRange()
	case !strings.HasSuffix(kind, "matrix"):
		return r.readValues(r.first, 1, 1, 1, func(int) (int, int) { return 0, 0 })
	case r.fields["ndims"] != "":
		return r.readByColumns()
	}
	rows, rowsOK := dimension(cmp.Or(r.fields["rows"], r.fields["size"])) // a permutation has one size
	cols, colsOK := dimension(cmp.Or(r.fields["columns"], r.fields["size"]))
	switch {
	case r.kind == "matrix" && (r.opt.Skip >= r.first && r.first > 0 || r.fields["rows"] == ""):
		return p.readTable(text) // the user cuts rows off, or the header only resembles Octave's
	case !rowsOK || !colsOK:
		return r.errorf(r.line, "Octave's variable %s needs a positive number of rows and of columns", quote(r.name))
	case strings.HasPrefix(kind, "sparse"):
		return r.readSparse(rows, cols)
	case strings.HasSuffix(kind, "diagonal matrix"):
		return r.readValues(r.first, rows, cols, min(rows, cols), func(k int) (int, int) { return k, k })
	case kind == "permutation matrix":
		return r.readPermutation(rows, cols)
	case kind == "matrix", kind == "float matrix", kind == "bool matrix":
		return r.readValues(r.first, rows, cols, rows*cols, func(k int) (int, int) { return k / int(cols), k % int(cols) })
	}
	return r.errorf(r.line, "Octave's type %s is not supported; save full(%s)", quote(kind), r.name)
}

// dimension reads a count of rows or columns.
func dimension(s string) (int64, bool) {
	n, err := strconv.ParseInt(s, 10, 64)
	return n, err == nil && n > 0
}

// eachLine visits the variable's lines of numbers, from first on.
func (r *octaveReader) eachLine(first int, visit func(n int, line string) error) error {
	for n, line := range lines.All(r.text) {
		if line = trim(withoutComment(line)); n >= max(first, r.line) && n <= r.last && line != "" {
			if err := visit(n, line); err != nil {
				return err
			}
		}
	}
	return nil
}

// firstWords returns the words of the first line of numbers, if it has len(words) of them.
func (r *octaveReader) firstWords(words []string) bool {
	for n, line := range lines.All(r.text) {
		if n == r.first {
			return fields(words, line)
		}
	}
	return false
}

// readValues reads exactly total values from line first on, and puts value k at place(k).
func (r *octaveReader) readValues(first int, rows, cols, total int64, place func(k int) (row, col int)) error {
	r.declaredShape = true
	if err := r.setShape(r.line, rows, cols); err != nil {
		return err
	}
	r.m.entries = make([]entry, 0, min(total, r.textBytes/2))
	err := r.eachLine(first, func(n int, line string) error {
		for word := range strings.FieldsSeq(line) {
			lit, ok := pairLiteral(word)
			if !ok {
				return r.errorf(n, "%s", whyNotNumber(word))
			}
			if int64(r.m.Len()) == total {
				return r.errorf(n, "more numbers than the %d that Octave's header calls for", total)
			}
			row, col := place(r.m.Len())
			r.add(n, row, col, lit)
		}
		return nil
	})
	if err == nil && int64(r.m.Len()) < total {
		return r.errorf(r.last, "the file ends after %d of the %d numbers that Octave's header calls for", r.m.Len(), total)
	}
	return err
}

// readByColumns reads the form of integer matrices: the dimensions, then each column.
func (r *octaveReader) readByColumns() error {
	var size [2]string
	ok := r.firstWords(size[:]) && r.fields["ndims"] == "2"
	rows, rowsOK := dimension(size[0])
	cols, colsOK := dimension(size[1])
	if !ok || !rowsOK || !colsOK {
		return r.errorf(r.line, "Octave's variable %s is not a matrix with two positive dimensions", quote(r.name))
	}
	return r.readValues(r.first+1, rows, cols, rows*cols, func(k int) (int, int) { return k % int(rows), k / int(rows) })
}

// readSparse reads triplets, which are those of Matrix Market.
func (r *octaveReader) readSparse(rows, cols int64) error {
	triplets := marketReader{parser: r.parser, coordinate: true}
	if err := triplets.size(r.line, strconv.FormatInt(rows, 10)+" "+strconv.FormatInt(cols, 10)+" "+r.fields["nnz"]); err != nil {
		return err
	}
	if err := r.eachLine(r.first, triplets.entry); err != nil {
		return err
	}
	return triplets.finish(r.last)
}

// readPermutation reads the row of each column's 1 or, under "orient: r", the column of each row's.
func (r *octaveReader) readPermutation(rows, cols int64) error {
	if err := r.readValues(r.first, rows, cols, min(rows, cols), func(k int) (int, int) { return k, k }); err != nil {
		return err
	}
	for i := range r.m.entries {
		e := &r.m.entries[i]
		index, ok := dimension(e.literal)
		if !ok || index > min(rows, cols) {
			return r.errorf(e.line, "%s is not an index of the permutation", quote(e.literal))
		}
		if e.literal, e.row = "1", int32(index-1); r.fields["orient"] == "r" {
			e.row, e.col = e.col, e.row
		}
	}
	return nil
}

// readRange expands base:increment:limit. Unless the three are integers, its
// length and its values hang on Octave's own rounding.
func (r *octaveReader) readRange() error {
	var words [3]string
	ok := r.firstWords(words[:]) && r.first == r.last
	var base, limit, step big.Int
	for i, x := range []*big.Int{&base, &limit, &step} {
		if ok = ok && len(words[i]) <= 15 && isInteger(words[i]); ok { // exact in Octave's doubles
			x.SetString(words[i], 10)
		}
	}
	if !ok || step.Sign() == 0 || limit.Cmp(&base) == -step.Sign() {
		return r.errorf(r.line, "Octave's variable %s is a range that is empty or not of integers; save [%s], which lists its values", quote(r.name), r.name)
	}
	r.declaredShape = true
	if err := r.setShape(r.line, 1, (limit.Int64()-base.Int64())/step.Int64()+1); err != nil {
		return err
	}
	r.m.entries = make([]entry, 0, r.m.Cols)
	for k := range r.m.Cols {
		r.add(r.first, 0, k, strconv.FormatInt(base.Int64()+int64(k)*step.Int64(), 10))
	}
	return nil
}
