// Generate writes the plumbing of the C library and of the Python package from routines.txt,
// which describes its own format. It runs in that file's directory.
package main

import (
	"bytes"
	"embed"
	"fmt"
	"go/format"
	"log"
	"os"
	"path"
	"regexp"
	"strings"
	"text/template"
)

//go:embed *.tmpl
var templates embed.FS

// outputs are the files to write. Each is made by the template with its name.
var outputs = []string{
	"../../../bindings/c/rnsfp.h",
	"../../../bindings/python/rnsfp/_declarations.py",
	"entries.c",
	"exports.go",
}

// A table is routines.txt, parsed.
type table struct {
	Header   string // the text of rnsfp.h
	Routines []routine
}

// A routine is one function of the library. It returns a status.
type routine struct {
	Name     string // without the prefix rnsfp_
	Duration string // instant, short or long
	Private  bool   // left out of the header
	Complex  bool   // whether its operands may be
	Params   []param
}

// A param is a parameter of a routine.
type param struct {
	Name     string
	Type     string // as C declares it, such as "const double *"
	Array    bool
	Optional bool
}

var (
	rowSyntax   = regexp.MustCompile(`^(@private )?(@complex )?@(instant|short|long) ([a-z0-9_ ]+) \((.+)\)$`)
	paramSyntax = regexp.MustCompile(`^(.+[ *])(\w+)(\[\])?(\?)?$`)
)

func main() {
	log.SetFlags(0)
	if err := generate(); err != nil {
		log.Fatal(err)
	}
}

func generate() error {
	text, err := os.ReadFile("routines.txt")
	if err != nil {
		return err
	}
	t, err := parse(string(text))
	if err != nil {
		return err
	}
	all := template.Must(template.ParseFS(templates, "*.tmpl"))
	for _, file := range outputs {
		var buffer bytes.Buffer
		if err := all.ExecuteTemplate(&buffer, path.Base(file)+".tmpl", t); err != nil {
			return err
		}
		source := buffer.Bytes()
		if path.Ext(file) == ".go" {
			if source, err = format.Source(source); err != nil {
				return fmt.Errorf("%s: %w", file, err)
			}
		}
		if err := os.WriteFile(file, source, 0o644); err != nil {
			return err
		}
	}
	return nil
}

func parse(text string) (t table, err error) {
	var header strings.Builder
	number := 0
	for line := range strings.Lines(text) {
		switch number++; {
		case strings.HasPrefix(line, "//"):
		case strings.HasPrefix(line, "@"):
			routines, err := parseRow(strings.TrimSpace(line))
			if err != nil {
				return t, fmt.Errorf("routines.txt:%d: %w", number, err)
			}
			for _, r := range routines {
				if !r.Private {
					header.WriteString(r.Prototype() + ";\n")
				}
			}
			t.Routines = append(t.Routines, routines...)
		default:
			header.WriteString(line)
		}
	}
	t.Header = header.String()
	return t, nil
}

func parseRow(line string) (routines []routine, err error) {
	row := rowSyntax.FindStringSubmatch(line)
	if row == nil {
		return nil, fmt.Errorf("%q is not of the form [@private] [@complex] @DURATION NAME... (PARAMETER, ...)", line)
	}
	var params []param
	for text := range strings.SplitSeq(row[5], ", ") {
		parts := paramSyntax.FindStringSubmatch(text)
		if parts == nil {
			return nil, fmt.Errorf("%q is not a type and a name", text)
		}
		p := param{Type: parts[1], Name: parts[2], Array: parts[3] != "", Optional: parts[4] != ""}
		if p.Array {
			p.Type += "*"
		}
		params = append(params, p)
	}
	for name := range strings.FieldsSeq(row[4]) {
		routines = append(routines, routine{name, row[3], row[1] != "", row[2] != "", params})
	}
	return routines, nil
}

// Prototype returns the routine's declaration in C, wrapped to the header's width.
func (r routine) Prototype() string {
	const width = 120
	start := "rnsfp_status rnsfp_" + r.Name + "("
	text, line := "", start
	for i, p := range r.Params {
		switch {
		case i == 0:
		case len(line)+len(p.Type)+len(p.Name)+4 > width:
			text, line = text+line+",\n", strings.Repeat(" ", len(start))
		default:
			line += ", "
		}
		line += p.Type + p.Name
	}
	return text + line + ")"
}

// Method returns the name of the Go method that does the routine's work.
func (r routine) Method() string {
	words := strings.Split(r.Name, "_")
	for i := 1; i < len(words); i++ {
		words[i] = strings.ToUpper(words[i][:1]) + words[i][1:]
	}
	return strings.Join(words, "")
}

// Call returns the Go expression, of the type call, that describes the routine's parameters.
func (r routine) Call() string {
	fields := []string{`name: "rnsfp_` + r.Name + `"`, "duration: " + r.Duration}
	if r.Complex {
		fields = append(fields, "complex: true")
	}
	var operands, dimensions []string
	for _, p := range r.Params {
		switch {
		case p.Bare() == "rnsfp_context":
			fields = append(fields, "ctx: &"+p.Name)
		case p.isOperand():
			operands = append(operands, p.Name)
		case p.Bare() == "size_t" && (p.Name == "rows" || p.Name == "cols"):
			dimensions = append(dimensions, "float64("+p.Name+")")
		}
	}
	if operands != nil {
		fields = append(fields, "operands: []C.rnsfp_matrix{"+strings.Join(operands, ", ")+"}")
	}
	if dimensions != nil {
		fields = append(fields, "elements: "+strings.Join(dimensions, " * "))
	}
	return "call{" + strings.Join(fields, ", ") + "}"
}

// Arguments returns the arguments of the routine's method, whose operands are in the array given.
func (r routine) Arguments() string {
	var list []string
	operands := 0
	for _, p := range r.Params {
		switch {
		case p.isOperand():
			list = append(list, fmt.Sprintf("given[%d]", operands))
			operands++
		case p.Bare() != "rnsfp_context":
			list = append(list, p.Name)
		}
	}
	return strings.Join(list, ", ")
}

func (p param) isOperand() bool { return p.Bare() == "rnsfp_matrix" && !p.Optional }

// Bare returns the parameter's type without const, which cgo cannot express.
func (p param) Bare() string { return strings.TrimSpace(strings.ReplaceAll(p.Type, "const ", "")) }

// GoType returns the parameter's type as cgo names it.
func (p param) GoType() string {
	return strings.Repeat("*", strings.Count(p.Type, "*")) + "C." + strings.TrimRight(p.Bare(), " *")
}

// Required reports whether the parameter points to a result that the caller must take.
func (p param) Required() bool { return strings.HasSuffix(p.Type, "*") && !p.Array && !p.Optional }
