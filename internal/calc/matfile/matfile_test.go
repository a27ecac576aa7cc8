package matfile

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"maps"
	"math/big"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// grid spells a matrix as "a b / c d".
func grid(m *Matrix) string {
	rows := make([][]string, m.Rows)
	for i := range rows {
		rows[i] = strings.Fields(strings.Repeat("0 ", m.Cols))
	}
	for n := range m.Len() {
		e := m.Entry(n)
		rows[e.Row][e.Col] = Spell(e.Literal, e.Imag)
	}
	var spelled []string
	for _, row := range rows {
		spelled = append(spelled, strings.Join(row, " "))
	}
	return strings.Join(spelled, " / ")
}

func encoded(e encoding.Encoding) string {
	out, err := e.NewEncoder().String(clean)
	if err != nil {
		panic(err)
	}
	return out
}

func zipped(s string) string {
	var buf bytes.Buffer
	w := gzip.NewWriter(&buf)
	if _, err := io.WriteString(w, s); err != nil || w.Close() != nil {
		panic("gzip failed in memory")
	}
	return buf.String()
}

const (
	clean      = "1.5,-2\n3,4e2\n"
	cleanGrid  = "1.5 -2 / 3 4e2"
	coordinate = "%%MatrixMarket matrix coordinate "
	array      = "%%MatrixMarket matrix array "
)

var accepted = []struct {
	name, text, want, note string
	opt                    Options
}{
	{name: "clean", text: clean},
	{name: "no final newline", text: "1.5,-2\n3,4e2"},
	{name: "CRLF", text: "1.5,-2\r\n3,4e2\r\n"},
	{name: "CR", text: "1.5,-2\r3,4e2\r"},
	{name: "byte-order mark", text: "\ufeff" + clean},
	{name: "Ctrl-Z", text: clean + "\x1a"},
	{name: "UTF-16LE", text: encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM))},
	{name: "UTF-16BE", text: encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM))},
	{name: "UTF-16LE unmarked", text: encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM))},
	{name: "UTF-16BE unmarked", text: encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM))},
	{name: "UTF-32", text: encoded(utf32.UTF32(utf32.BigEndian, utf32.UseBOM))},
	{name: "gzip", text: zipped(clean)},
	{name: "quotes", text: `"1.5", "-2"` + "\n" + `"3" ,'4e2'`},
	{name: "tabs", text: "1.5\t-2\n3\t4e2\n"},
	{name: "columns", text: "  1.5   -2 \n  3 \t  4e2\n"},
	{name: "comma and tab", text: "1.5,\t-2\n3,\t4e2\n"},
	{name: "bars", text: "| 1.5 | -2 |\n| 3 | 4e2 |\n"},
	{name: "semicolons", text: "1.5;-2\n3;4e2\n"},
	{name: "decimal commas", text: "1,5;-2\n3;4e2\n"},
	{name: "decimal commas and tabs", text: "1,5\t-2\n3\t4e2\n"},
	{name: "decimal commas and blanks", text: "1,5 -2\n3 4e2\n"},
	{name: "quoted decimal commas", text: "\"1,5\",-2\n3,4e2\n"},
	{name: "sep line", text: "sep=;\n1,5\n2\n", want: "1.5 / 2"},
	{name: "comments", text: "# a\n% b\n1.5,-2 # c\n\n  \n// d\n3,4e2\n"},
	{name: "empty margin", text: ",,,\n,1.5,-2,\n,3,4e2,\n,,,\n"},
	{name: "empty row", text: "1.5,-2\n,\n3,4e2\n", note: "f:2: skipped a row of empty cells"},
	{name: "gap in a column", text: "\n1\n\n2\n\n", want: "1 / 2", note: "f:3: skipped a blank line"},
	{name: "hashes in a column", text: "1\n####\n2\n", want: "1 / 2", note: `f:2: skipped "####"`},
	{name: "loud comments", text: "#####\n#NOTE! by hand\n#A,B\n1.5,-2\n#5,6\n### 2nd half\n3,4e2\n"},
	{name: "gap at the end of a row", text: ",1,2\n", want: "1 2", note: "f:1: skipped an empty cell"},
	{name: "title of a row's width", text: "Test matrix, 2 x 2\n" + clean, note: "f:1: skipped"},
	{name: "empty cell above a header", text: "Title\n\"\"\nx\n1\n2\n", want: "1 / 2", note: "f:3: skipped"},
	{name: "header", text: "x1,\"y, in m\"\n" + clean, note: `f:1: skipped as a title or header: "x1,`},
	{name: "title", text: "Run 3 of 2024,\n\na,b\n" + clean, note: "f:3: skipped"},
	{name: "title with a number", text: "Matrix 2 by 2\n1.5 -2\n3 4e2\n", note: "f:1: skipped"},
	{name: "Latin-1 header", text: "L\xe4nge,H\xf6he\n" + clean, note: "f:1: skipped"},
	{name: "skip", text: "1990,1991\n" + clean, opt: Options{Skip: 1}},
	{name: "numbered columns", text: "0,1\n" + clean, want: "0 1 / " + cleanGrid, note: "--skip 1"},
	{name: "spellings", text: "1D5 2.5q-3 1.0+100 −7 .5 5. -Infinity NaN 0x1.8p+1", want: "1e5 2.5e-3 1.0e+100 -7 .5 5. -inf nan 0x1.8p+1"},
	{name: "thousands", text: "\"1,234.5\",\"2,000\"\n", want: "1234.5 2000"},
	{name: "German thousands", text: "1.234,5;2.000\n", want: "1234.5 2000"},
	{name: "French thousands", text: "1\u202f234,5;2\n", want: "1234.5 2"},
	{name: "three decimals", text: "1,234;2\n", want: "1.234 2"},
	{name: "three decimals by a point", text: "1.234;2\n", want: "1.234 2", note: "with a decimal point"},
	{name: "column of decimal commas", text: "1,05\n2\n", want: "1.05 / 2", opt: Options{Decimal: ','}},
	{name: "padded", text: "10,02\n03,04\n", want: "10 02 / 03 04"},
	{name: "coordinate", text: coordinate + "real general\n% c\n\n2 3 2\n2 3 1D0\n 1  1 -.5\n", want: "-.5 0 0 / 0 0 1e0"},
	{name: "no entries", text: coordinate + "real general\n1 2 0\n", want: "0 0"},
	{name: "pattern", text: coordinate + "pattern symmetric\n2 2 1\n2 1\n", want: "0 1 / 1 0"},
	{name: "upper triangle", text: coordinate + "integer skew-symmetric\n2 2 1\n1 2 +3\n", want: "0 +3 / -3 0"},
	{name: "array", text: array + "real general\n2 2\n1.5\n3\n-2\n4e2\n"},
	{name: "symmetric array", text: array + "real symmetric\n3 3\n1\n2\n3\n4\n5\n6\n", want: "1 2 3 / 2 4 5 / 3 5 6"},
	{name: "skew array", text: array + "real skew-symmetric\n3 3\n1\n-2\n0\n", want: "0 -1 2 / 1 0 0 / -2 0 0"},
	{name: "late banner", text: "\n% c\n%matrixmarket MATRIX Coordinate Real General\n1 1 1\n1 1 7\n", want: "7"},
}

func TestAccepted(t *testing.T) {
	for _, c := range accepted {
		t.Run(c.name, func(t *testing.T) {
			m, err := Read(iotest.OneByteReader(strings.NewReader(c.text)), "f", c.opt)
			require.NoError(t, err)
			if c.want == "" {
				c.want = cleanGrid
			}
			assert.Equal(t, c.want, grid(m))
			if c.note == "" {
				assert.Empty(t, slices.Concat(m.Notes, m.Warnings))
			}
			assert.Contains(t, strings.Join(slices.Concat(m.Notes, m.Warnings), "\n"), c.note)
		})
	}
}

var refused = map[string]string{
	"":                                      "f: the file holds no numbers",
	"a,b\n":                                 "f: the file holds no numbers",
	"1,2\n3\n":                              "f:2: the row has 1 cell, but line 1 has 2",
	"1 2\r\n\r\n3 4 5\r\n":                  "f:3: the row has 3 cells",
	"1,,3\n":                                "f:1: column 2 is empty",
	"1,2\n3,\n":                             "f:2: column 2 is empty",
	"1,\n3,4\n":                             "f:1: column 2 is empty",
	",2\n3,4\n":                             "f:1: column 1 is empty",
	"1\t2\n\t4\n":                           "f:2: column 1 is empty",
	"1\t\n3\t4\n":                           "f:1: column 2 is empty",
	"1\n\"\"\n2\n":                          "f:2: column 1 is empty",
	"a,b,c\n1,2,\n":                         "f:2: column 3 is empty",
	"1,2x\n3,4\n":                           `f:1: column 2: "2x" is not a number`,
	"x,2\n3,4\n":                            "pass --skip 1",
	"about 1.5\n2\n":                        "f:1: column 1",
	"１．５\n2\n":                              "f:1: column 1",
	"1.2.3\n4\n":                            `f:1: column 1: "1.2.3" is not a number`,
	"NA\n4\n":                               `f:1: column 1: "NA" stands where a number is missing`,
	"1\n#DIV/0!\n":                          `f:2: column 1: "#DIV/0!" stands where`,
	"1\n#SPILL!\n2\n":                       `f:2: column 1: "#SPILL!" stands where`,
	"1;2\n#¡DIV/0!;4\n":                     "f:2: column 1",
	"1\n#Н/Д\n2\n":                          "f:2: column 1",
	"1\n#\xc7\xcd\xc0\xd7!\n2\n":            "f:2: column 1",
	"1,2\n####,4\n":                         `f:2: column 1: "####" is not a number`,
	"x\n\"\"\n2\n":                          "f:2: column 1 is empty",
	"missing,NA\n1,2\n":                     "f:1: column 1",
	"1 000,5\n":                             `f:1: "1 000,5" may be one number or two`,
	"1\n2\ntotal\n":                         `f:3: column 1: "total" is not a number`,
	"a,1,2\nb,3,4\n":                        `f:1: column 1: "a" is not a number`,
	"1,2\n3,1+2k\n":                         `f:2: column 2: "1+2k" is not a number; a complex one is written like 1+2i`,
	"1+2i 2i+1\n":                           `f:1: column 2: "2i+1" is not a number; a complex`,
	"1+2i\n1+2\n":                           `f:2: column 1: "1+2" is not a number; a complex`,
	"1 2\n3 i\n":                            `f:2: column 2: "i" is not a number; a complex`,
	"1\n5%\n":                               `f:2: column 1: "5%" is not a number`,
	"1\n1_000\n":                            "is not a number",
	"1\n\"2\n":                              "is not a number",
	"1,05\n2,5\n":                           `f:1: "1,05" may be one number or two`,
	"1,5\n2\n":                              "pass --decimal comma",
	"\"1,234\",5\n":                         `f:1: column 1: "1,234" may have a decimal mark or a thousands separator`,
	"1,5;2.000\n":                           `"2.000" may have`,
	"1.5;2,5\n":                             "does not have the decimal point",
	"PK\x03\x04":                            "save the sheet as CSV",
	"12\x003":                               "not text",
	zipped(clean)[:20]:                      "f: cannot be read to its end",
	zipped(clean)[:30]:                      "f: cannot be read to its end",
	"\x1f\x8b":                              "damaged gzip",
	array + "real\n":                        "f:1: the banner needs",
	array + "complex general\n1 1\n5\n":     "f:3: an array has a real and an imaginary part on each line",
	array + "real general\n1 1\n1+2i\n":     `f:3: "1+2i" is complex; that takes the field complex`,
	array + "complex hermitian\n1 1\n1 2\n": "f:3: a Hermitian matrix has real numbers on its diagonal",
	array + "pattern general\n":             "needs the coordinate format",
	array + "real upper\n":                  "unknown symmetry",
	array + "real general\n":                "ends before the line",
	array + "real general\n2 -2\n":          "f:2: want the numbers of rows and columns",
	array + "real general\n0 2\n":           "holds no numbers",
	array + "real symmetric\n2 3\n":         "must be square",
	array + "real general\n2 1\n1\n":        "f:3: the file ends after 1 of the 2 entries",
	array + "real general\n1 1\n1\n2":       "f:4: more entries than the 1",
	array + "real general\n2 1\n1 2":        "one value on each line",

	array + "integer general\n1 1\n1.5":                     "not an integer",
	array + "real general\n9999999999 1\n":                  "too large",
	coordinate + "real general\n2 2 1\n0 1 5\n":             `f:3: the row "0" is not a whole number from 1 to 2`,
	coordinate + "real general\n2 2 1\n1 3 5\n":             `the column "3"`,
	coordinate + "real general\n2 2 1\n1 1 5 6\n":           "want a row, a column and a value",
	coordinate + "pattern general\n2 2 1\n1 1 5\n":          "want a row and a column",
	coordinate + "real general\n2 2 2\n1 1 5\n1 1 5\n":      "f:4: the entry (1, 1) was already given on line 3",
	coordinate + "real symmetric\n2 2 2\n2 1 5\n1 2 6\n":    "mirror image",
	coordinate + "real skew-symmetric\n2 2 1\n1 1 0.01\n":   "zeros on its diagonal",
	"Title\n" + coordinate + "real general\n1 1 1\n1 1 7\n": "f:1: \"Title\" comes before",
}

func TestRefused(t *testing.T) {
	for text, want := range refused {
		_, err := Read(strings.NewReader(text), "f", Options{})
		assert.ErrorContains(t, err, want, "%q", text)
	}
	_, err := Read(strings.NewReader("2 2 1\n1 1 5\n"), "a.mtx", Options{})
	assert.ErrorContains(t, err, "a.mtx:1: a Matrix Market file must begin")
}

// allocated returns the bytes and the objects that f allocates.
func allocated(f func()) (size, objects float64) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc), float64(after.Mallocs - before.Mallocs)
}

func TestMemoryLimit(t *testing.T) {
	for name, text := range map[string]string{
		"declared size": coordinate + "real general\n2000000000 2000000000 1\n1 1 1\n",
		"table":         strings.Repeat("1,2\n", 5000),
		"gzip bomb":     zipped(strings.Repeat("1\n", 8<<20)),
	} {
		var err error
		size, _ := allocated(func() { _, err = Read(strings.NewReader(text), "f", Options{MaxBytes: 1 << 20, EntryBytes: 100}) })
		require.ErrorAs(t, err, new(*TooLargeError), name)
		assert.Less(t, size, float64(2<<20), name)
	}
}

// layouts make files of n entries.
var layouts = map[string]func(n int) string{
	"rows":     func(n int) string { return strings.Repeat("1.25,-3e7,\"4\",5D0\n", n/4) },
	"one line": func(n int) string { return strings.Repeat("1,25;", n) },
	"CR":       func(n int) string { return strings.Repeat("1.25\r", n) },
	"list":     func(n int) string { return "{" + strings.Repeat("{1.25`30, 1/3},\n", n/2) + "}" },
	"PARI":     func(n int) string { return strings.Repeat("1.25 E-7 ", n) },
	"titles":   func(n int) string { return strings.Repeat("title\n", n) + "1\n" },
	"array": func(n int) string {
		return array + fmt.Sprintf("real general\n%d 1\n", n) + strings.Repeat("1.25\n", n)
	},
	"coordinate": func(n int) string {
		text := fmt.Appendf(nil, "%sreal general\n%d 1 %[2]d\n", coordinate, n)
		for i := range n {
			text = fmt.Appendf(text, "%d 1 1.25\n", i+1)
		}
		return string(text)
	},
}

// Time is left to BenchmarkRead, whose rate is the same at both sizes.
func TestTenTimesTheFileTakesTenTimesTheMemory(t *testing.T) {
	for name, layout := range layouts {
		cost := func(n int) (size, objects float64) {
			text := layout(n)
			return allocated(func() {
				_, err := Read(strings.NewReader(text), "f", Options{})
				require.NoError(t, err)
			})
		}
		smallSize, smallObjects := cost(10_000)
		size, objects := cost(100_000)
		assert.Less(t, size/smallSize, 14.0, name)
		assert.Less(t, objects/smallObjects, 14.0, name)
	}
}

func BenchmarkRead(b *testing.B) {
	for name, layout := range layouts {
		for _, n := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprintf("layout=%s/entries=%d", name, n), func(b *testing.B) {
				text := layout(n)
				b.SetBytes(int64(len(text)))
				for b.Loop() {
					_, err := Read(strings.NewReader(text), "f", Options{})
					require.NoError(b, err)
				}
			})
		}
	}
}

func TestWrite(t *testing.T) {
	at := func(i, j int) (string, string, error) { return fmt.Sprint(10*i + j), "", nil }
	for name, want := range map[string]string{
		"":         "0,1,2\n10,11,12\n",
		"a.tsv":    "0\t1\t2\n10\t11\t12\n",
		"a.MTX":    marketBanner + "\n2 3\n0\n10\n1\n11\n2\n12\n",
		"a.csv.gz": zipped("0,1,2\n10,11,12\n"),
	} {
		var out strings.Builder
		require.NoError(t, Write(&out, name, Shape{Rows: 2, Cols: 3}, at))
		assert.Equal(t, want, out.String())
	}
}

// Whatever is read holds well-formed literals, and survives writing and reading.
func FuzzRead(f *testing.F) {
	for _, c := range accepted {
		f.Add(c.text)
	}
	for _, text := range slices.Concat(slices.Collect(maps.Keys(refused)), slices.Collect(maps.Keys(programRefusals))) {
		f.Add(text)
	}
	for _, c := range programFiles {
		f.Add(c.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := Read(strings.NewReader(text), "f", Options{MaxBytes: 1 << 20})
		if err != nil {
			require.True(t, errors.As(err, new(*Error)) || errors.As(err, new(*TooLargeError)), err)
			return
		}
		require.Positive(t, m.Rows*m.Cols)
		literals := map[[2]int]string{}
		for n := range m.Len() {
			e := m.Entry(n)
			require.NotContains(t, literals, [2]int{e.Row, e.Col})
			literals[[2]int{e.Row, e.Col}] = Spell(e.Literal, e.Imag)
		}
		for _, name := range []string{"f.csv", "f.mtx.gz"} {
			if FormatOf(name) == Market && (m.Complex || strings.Contains(strings.Join(slices.Collect(maps.Values(literals)), ""), "/")) {
				continue // it has no fractions, and writes complex numbers in another form
			}
			var out bytes.Buffer
			require.NoError(t, Write(&out, name, Shape{Rows: m.Rows, Cols: m.Cols}, func(i, j int) (string, string, error) {
				return cmp.Or(literals[[2]int{i, j}], "0"), "", nil
			}))
			again, err := Read(&out, name, Options{Delimiter: ',', Layout: Plain})
			require.NoError(t, err)
			require.Equal(t, grid(m), grid(again))
		}
	})
}

func FuzzLiteral(f *testing.F) {
	for _, s := range []string{"1", "-.5D+03", "1.0-100", "0x1.8p-3", "0e5", "1e", "+inf"} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		lit, ok := literal(s)
		if !ok || lit == "nan" || len(lit) > 9 { // a longer one may have an exponent beyond big.Float
			return
		}
		x, _, err := big.ParseFloat(lit, 0, 64, big.ToNearestEven)
		require.NoError(t, err)
		require.Equal(t, x.Sign() == 0, IsZero(lit))
	})
}
