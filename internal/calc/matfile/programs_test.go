package matfile

import (
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func octave(kind, rest string) string {
	return "# Created by Octave 7.3.0\n# name: A\n# type: " + kind + "\n" + rest + "\n\n"
}

const size2x2 = "# rows: 2\n# columns: 2\n"

// programFiles are matrices as programs save and print them.
var programFiles = []struct {
	text, want, note, warning string
	opt                       Options
}{
	{text: "1+2i,1+2j,(1+2j),1+2im\n3, -4i, 1 - i, 1e+2i\n", want: "1+2i 1+2i 1+2i 1+2i / 3 0-4i 1-1i 0+1e+2i"},
	{text: "i;j\n1,5+2,5i;1,0+100i\n", want: "1.5+2.5i 1.0+100i", note: "skipped as a title"},
	{text: "   1.0000 + 2.0000i   3.0000 - 4.0000i\n   0.0000 + 0.0000i      Inf +    NaNi\n", want: "1.0000+2.0000i 3.0000-4.0000i / 0.0000+0.0000i inf+nani"},
	{text: " (1.5e+00+2.0e-01j)  (1.5e+00+-2.0e-01j)\n", want: "1.5e+00+2.0e-01i 1.5e+00-2.0e-01i"},
	{text: "2-element Vector{ComplexF64}:\n 1.0 + 2.0im\n 1//2 - 1//3*im\n", want: "1.0+2.0i / 1/2-1/3i"},
	{text: "array([[1. +2.j , 0.5-1.5j],\n       [0. +0.j , 3. -4.j ]])", want: "1.+2.i 0.5-1.5i / 0.+0.i 3.-4.i"},
	{text: "[(1.0 + 2.0j)  3.0]\n[4.0  (0.0 - 1.0j)]\n", want: "1.0+2.0i 3.0 / 4.0 0.0-1.0i"},
	{text: "[1 -2i; 2i 0x1p+1+0x1p-1i]", want: "1 0-2i / 0+2i 0x1p+1+0x1p-1i"},
	{text: "{1 + 2*I, 3. - 4. I}", want: "1+2i 3.-4.i"},
	{text: "1 -2i\n3 +4i\n", want: "1 0-2i / 3 0+4i", warning: `read "1 -2i" as two numbers`},
	{text: "1 1 2-i\n2 2 3\n", want: "2-1i 0 / 0 3", opt: Options{Layout: Triplets}},
	{text: octave("complex matrix", size2x2+" (1,2) (3,-4)\n (0,0) (Inf,0)\n"), want: "1+2i 3-4i / 0+0i inf+0i"},
	{text: octave("sparse complex matrix", "# nnz: 1\n"+size2x2+"2 1 (5,6)\n"), want: "0 0 / 5+6i 0"},
	{text: "%%MatrixMarket matrix array complex hermitian\n2 2\n1 0\n2 3\n4 0\n", want: "1+0i 2-3i / 2+3i 4+0i"},
	{text: "%%MatrixMarket matrix coordinate complex hermitian\n2 2 1\n1 2 2 3\n", want: "0 2+3i / 2-3i 0"},
	{text: "%%MatrixMarket matrix coordinate complex symmetric\n2 2 1\n2 1 2 3\n", want: "0 2+3i / 2+3i 0"},
	{text: "%%MatrixMarket matrix array complex skew-symmetric\n2 2\n2 3\n", want: "0 -2-3i / 2+3i 0"},
	{text: "2×2 Matrix{Float64}:\n 1.0  2.0\n 3.0  4.0\n", want: "1.0 2.0 / 3.0 4.0"},
	{text: "julia> A\n2×2 Symmetric{Int64, Matrix{Int64}}:\n 1  2\n 2  4\n", want: "1 2 / 2 4", note: "skipped as a title"},
	{text: "2×2 Diagonal{Rational{Int64}, Vector{Rational{Int64}}}:\n 1//3   ⋅\n  ⋅    2\n", want: "1/3 0 / 0 2"},
	{text: "2-element Vector{BigFloat}:\n 1.5\n 2.5\n", want: "1.5 / 2.5"},
	{text: "A := Matrix(2, 2, [[1, 2], [3, .5e-3]]);\n", want: "1 2 / 3 .5e-3"},
	{text: "Matrix(1,2,[[1,2]],datatype = float[8],storage = rectangular,order = Fortran_order,shape = [])\n", want: "1 2"},
	{text: "Vector[column](2, [1, 2/3])\n", want: "1 2/3"},
	{text: "         [1    2]\n    A := [      ]\n         [3    4]\n", want: "1 2 / 3 4"},
	{text: "1\n2 3\n4 5 6\n", want: "1 0 0 / 2 3 0 / 4 5 6", opt: Options{Triangle: Lower}},
	{text: "a,b\n1,\n2,3\n", want: "1 0 / 2 3", note: "skipped as a title", opt: Options{Triangle: Lower}},
	{text: "2,5\n1;3,5\n4;5;6\n;;\n", want: "2.5 0 0 / 1 3.5 0 / 4 5 6", opt: Options{Triangle: Lower}},
	{text: "1 2 3\n  4 5\n    6\n", want: "1 2 3 / 0 4 5 / 0 0 6", opt: Options{Triangle: Upper}},
	{text: "1,2,3\n,4,5\n,,6\n", want: "1 2 3 / 0 4 5 / 0 0 6", opt: Options{Triangle: Upper}},
	{text: octave("matrix", size2x2+" 1 2\n 3 -Inf\n"), want: "1 2 / 3 -inf"},
	{text: octave("global float matrix", size2x2+" 1 2\n 3 4\n"), want: "1 2 / 3 4"},
	{text: octave("bool matrix", size2x2+" 0 1\n 0 1\n"), want: "0 1 / 0 1"},
	{text: octave("scalar", "2.5\n"), want: "2.5"},
	{text: octave("diagonal matrix", "# rows: 2\n# columns: 3\n2\n4\n"), want: "2 0 0 / 0 4 0"},
	{text: octave("sparse matrix", "# nnz: 1\n"+size2x2+"2 1 5\n"), want: "0 0 / 5 0"},
	{text: octave("sparse bool matrix", "# nnz: 0\n"+size2x2), want: "0 0 / 0 0"},
	{text: octave("int32 matrix", "# ndims: 2\n 2 3\n 1\n 4\n 2\n 5\n 3\n 6\n"), want: "1 2 3 / 4 5 6"},
	{text: octave("permutation matrix", "# size: 3\n# orient: c\n2\n3\n1\n"), want: "0 0 1 / 1 0 0 / 0 1 0"},
	{text: octave("permutation matrix", "# size: 3\n# orient: r\n2\n3\n1\n"), want: "0 1 0 / 0 0 1 / 1 0 0"},
	{text: octave("range", "# base, limit, increment\n7 0 -3\n"), want: "7 4 1"},
	{text: octave("diagonal matrix", size2x2+"2\n4\n"), want: "2 0 / 0 4", opt: Options{Skip: 4}},
	{text: octave("scalar", "1\n") + octave("scalar", "2\n"), want: "2", opt: Options{Skip: 4}},
	{text: ".5\n" + octave("scalar", "2\n"), want: ".5 / 2"},
	{text: "# name: prices\n# type: daily\n1 2\n", want: "1 2"},

	{text: "\"x\"\n\"1\" 3\n\"2\" 5\n", want: "3 / 5", note: "left out the first column"},
	{text: "\"a\" \"b\"\n\"7\" 5 6\n", want: "5 6", note: "left out the first column"},
	{text: "\"\",\"x\"\n\"1\",3\n\"2\",5\n", want: "3 / 5", note: "left out the first column"},
	{text: ",a,b\n0,1,2\n", want: "1 2", note: "left out the first column"},
	{text: ",0,1\n0,4,1\n1,2,5\n", want: "4 1 / 2 5", note: "left out the first column"},
	{text: ",a,b\n0,1,2\n", want: "0 1 2", note: "header", opt: Options{Layout: Plain}},
	{text: "x\n1 3\n2 5\n", want: "1 3 / 2 5", note: "header", warning: "--layout labelled"},
	{text: "\"1\" 3\n\"2\" 5\n", want: "1 3 / 2 5", warning: "--layout labelled"},
	{text: "0,1.5\n1,2.5\n2,4\n", want: "0 1.5 / 1 2.5 / 2 4", warning: "--layout labelled"},
	{text: ",u,v\na,1,2\nb,3,4\n", want: "1 2 / 3 4", note: "header", opt: Options{Layout: Labelled}},
	{text: "0\n1.5\n2.0\n", want: "0 / 1.5 / 2.0", warning: "--skip 1"},

	{text: "2 2\n1.5 0\n0 4\n", want: "2 2 / 1.5 0 / 0 4", warning: "size of the 2×2 matrix below it, pass --skip 1"},
	{text: "2\n1.5\n4\n", want: "2 / 1.5 / 4", warning: "--skip 1"},
	{text: "3\n5\n7\n10\n", want: "3 / 5 / 7 / 10"},
	{text: "2 3\n1 2 3\n4 5 6\n", want: "1 2 3 / 4 5 6", note: "read as the size"},
	{text: "2 1\n7\n8\n", want: "7 / 8", note: "read as the size"},
	{text: "2\n1 2\n3 4\n", want: "1 2 / 3 4", note: "read as the size"},

	{text: "2 2 2\n1 1 5\n2 1 6\n", want: "2 2 2 / 1 1 5 / 2 1 6", warning: "--layout coordinates"},
	{text: "2 2 2\n1 1 5\n2 1 1/3\n", want: "5 0 / 1/3 0", opt: Options{Layout: Coordinates}},
	{text: "% Matrix Market, symmetric\n2 2 1\n2 1 6\n", want: "2 2 1 / 2 1 6", warning: "--layout coordinates"},
	{text: "1 1 .5\n2 2 6\n", want: "1 1 .5 / 2 2 6", warning: "--layout triplets"},
	{text: "1,1,.5\n2,2,6\n", want: ".5 0 / 0 6", opt: Options{Layout: Triplets}},
	{text: "# column-major\n1 2\n3 4\n", want: "1 2 / 3 4", warning: "whatever this comment says"},
	{text: "1 2\n3 4\n\n5 6\n7 8\n", want: "1 2 / 3 4 / 5 6 / 7 8", warning: "2 blocks of 2 rows"},
	{text: "1\n2\n", want: "2", warning: `passed over "1"`, opt: Options{Skip: 1, SkipIsShared: true}},

	{text: "1.5 E-7 0.E-38\n-2. E5 1\n", want: "1.5E-7 0.E-38 / -2.E5 1"},
	{text: "1.5 E-7,2\n", want: "1.5E-7 2"},
	{text: "%1 = [1.5 E-7, 2; 1/3, 4]\n", want: "1.5E-7 2 / 1/3 4"},
	{text: "[1, 2]~\n", want: "1 / 2"},
	{text: "%2 = \n[1 2]\n\n[3 4]\n\n", want: "1 2 / 3 4"},
	{text: "Mat([1, 2])", want: "1 2"},
	{text: "A = [1 2; % first\n 3 4]';\n", want: "1 3 / 2 4"},
	{text: "[1 2\n 3 4]", want: "1 2 / 3 4", note: "each line as a row"},
	{text: "(* Created with the Wolfram Language *)\n{1.2\\\n5`30.*^-5, 0``20.5, 2.`, 3*^2, 1.5*10^3}", want: "1.25e-5 0 2. 3e2 1.5e3"},
	{text: "1.5`20\t-1/4\n", want: "1.5 -1/4"},
	{text: "array([[1., 2.],\n       [3., 4.]], dtype=float32)\n", want: "1. 2. / 3. 4."},
	{text: "[" + strings.Repeat("0.12345678 ", 5) + "0.12345678\n 2.]", want: strings.Repeat("0.12345678 ", 6) + "2.", note: "wrapped as NumPy"},
	{text: "matrix(\n[['1.0', '2.0'],\n ['3.0', '+inf']])\n", want: "1.0 2.0 / 3.0 inf"},
	{text: "[mpf('1.5'), Decimal('2'), np.float64(0.5), Fraction(-1, 3)]", want: "1.5 2 0.5 -1/3"},
	{text: "mpf('1.5')\nmpf('2.0')\n", want: "1.5 / 2.0"},
	{text: "[mm]\n1\n2\n", want: "1 / 2", note: "header"},
	{text: "1 1/2 1//3\n", want: "1 1/2 1/3"},
	{text: "1 1/2\n", want: "1 1/2", warning: "mixed number"},
	{text: "1/2000\n", want: "1/2000", warning: "could be a date"},
}

func TestFilesOfOtherPrograms(t *testing.T) {
	for _, c := range programFiles {
		for _, end := range []string{"\n", "\r\n"} {
			m, err := Read(strings.NewReader(strings.ReplaceAll(c.text, "\n", end)), "f", c.opt)
			if !assert.NoError(t, err, c.text) {
				continue
			}
			assert.Equal(t, c.want, grid(m), c.text)
			assert.Equal(t, c.note == "", len(m.Notes) == 0, "%s: %q", c.text, m.Notes)
			assert.Equal(t, c.warning == "", len(m.Warnings) == 0, "%s: %q", c.text, m.Warnings)
			assert.Contains(t, strings.Join(m.Notes, "\n"), c.note)
			assert.Contains(t, strings.Join(m.Warnings, "\n"), c.warning)
		}
	}
}

var programRefusals = map[string]string{
	octave("scalar", "1\n") + octave("scalar", "2\n"):                "more than one of Octave's variables",
	octave("complex matrix", size2x2+" (1,2) (3,)\n"):                `"(3,)" is not a number`,
	octave("string", "# elements: 1\n# length: 2\n12\n"):             "not a matrix of numbers",
	octave("cell", "# rows: 1\n# columns: 1\n") + octave("bool", ""): "not a matrix of numbers",
	octave("matrix", "# ndims: 3\n 1 1 2\n 1\n 2\n"):                 "two positive dimensions",
	octave("matrix", size2x2+" 1 2\n"):                               "ends after 2 of the 4",
	octave("matrix", size2x2+" 1 2\n 3 4\n 5 6\n"):                   "more numbers than the 4",
	octave("sparse matrix", "# nnz: 2\n"+size2x2+"2 1 5\n"):          "ends after 1 of the 2",
	octave("double_range", "0 1 0.10000000000000001\n"):              "not of integers",

	",a,b\n7,1,2\n":               "the first column has no name",
	"a,1,2\nb,3,4\n":              "--layout labelled",
	"2 2\n1\n2\n3\n4\n":           "by rows or by columns",
	"[[1. 2. ... 9.]\n ...]":      "cut short",
	"[[1. 2.]\n ...\n [3. 4.]]":   "cut short",
	"{1, <<7>>, 2}":               "cut short",
	"[[[1]]]":                     "only vectors and matrices",
	"{{1, 2}, {3}}":               "row 2 has 1 number",
	"{{1, 2},\n{3, 4}":            "f:2: the file ends too soon",
	"[[1]]\n[[2]]":                "holds one matrix",
	"{1.5 10, 2}":                 "want a comma",
	"[1 2, 3]":                    "commas between some",
	"[1,, 2]":                     "want a number",
	"[1+2jj]":                     `"1+2jj" is not a number; a complex`,
	"[]":                          "no numbers",
	"[1] 3 5 7\n":                 "want the end of the file",
	"1/2/2024\n3\n":               "looks like a date",
	"03/04\n3\n":                  "looks like a date",
	"12/2024\n3\n":                "looks like a date",
	"1/0\n3\n":                    "divides by zero",
	"3.14\\\n159\n":               "goes on in the next line",
	"1,2x\n3,4\n":                 "not a number",
	"NA,2\n3,4\n":                 "missing",
	"pi,2.5\n3,4\n":               "not a number",
	array + "real general\n1 1\n": "ends after 0",
}

func TestRefusalsNeverAdviseDroppingARow(t *testing.T) {
	for text, want := range programRefusals {
		_, err := Read(strings.NewReader(text), "f", Options{})
		if assert.ErrorContains(t, err, want, "%q", text) {
			assert.NotContains(t, err.Error(), "--skip", "%q", text)
		}
	}
}

// endless repeats a line for ever, and counts the bytes.
type endless struct {
	line string
	read int
}

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = e.line[(e.read+i)%len(e.line)]
	}
	e.read += len(p)
	return len(p), nil
}

func TestAnOversizedTableIsRefusedEarly(t *testing.T) {
	opt := Options{MaxBytes: 1 << 30, EntryBytes: 1 << 16}
	var refusal *TooLargeError
	stream := &endless{line: "1,2\n"}
	_, err := Read(stream, "f", opt)
	require.ErrorAs(t, err, &refusal)
	assert.True(t, refusal.Partial)
	assert.Less(t, stream.read, 8<<20)

	// The damage at the end is never parsed, yet every row is counted.
	_, err = Read(io.MultiReader(io.LimitReader(&endless{line: "1,2\n"}, 4*99_999), strings.NewReader("damaged")), "f", opt)
	require.ErrorAs(t, err, &refusal)
	assert.False(t, refusal.Partial)
	assert.Equal(t, [2]int{100_000, 2}, [2]int{refusal.Rows, refusal.Cols})
}
