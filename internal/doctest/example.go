package doctest

import (
	"context"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

const module = "github.com/rnsbench/rnsbench"

// importable lists the packages that an example may use without importing them.
var importable = []string{
	"bytes", "context", "encoding/gob", "encoding/json", "errors", "fmt", "io", "log", "math", "math/big",
	"os", "slices", "strconv", "strings", "testing", "time",
	module + "/arith", module + "/bench", module + "/cli", module + "/property", module + "/ref/exact",
	module + "/impl/clinalg", module + "/impl/galoisdiv",
	module + "/impl/linalg", module + "/impl/rns", module + "/impl/rnsfp", module + "/impl/rnslog",
}

// NewModule makes dir a module that imports the checkout at root.
func NewModule(dir, root string) error {
	for _, name := range []string{"go.mod", "go.sum"} {
		data, err := os.ReadFile(filepath.Join(root, name))
		if err != nil {
			return err
		}
		if name == "go.mod" {
			text := strings.Replace(string(data), "module "+module, "module example.com/manual", 1)
			data = fmt.Appendf(nil, "%s\nrequire %s v0.0.0\n\nreplace %[2]s => %q\n", text, module, root)
		}
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o600); err != nil {
			return err
		}
	}
	return nil
}

// Run builds and runs the example in the empty directory dir, which is inside
// a module from [NewModule].
func (e Example) Run(ctx context.Context, dir string) error {
	source := e.source()
	file, command := "main.go", exec.CommandContext(ctx, "go", "run", ".")
	if strings.Contains(source, "*testing.") {
		file, command = "main_test.go", exec.CommandContext(ctx, "go", "test", ".")
	}
	if err := os.WriteFile(filepath.Join(dir, file), []byte(source), 0o600); err != nil {
		return err
	}
	command.Dir = dir
	output, err := command.CombinedOutput()
	if err != nil {
		return fmt.Errorf("line %d: %w\n%s", e.Line, err, output)
	}
	if want, ok := e.output(); ok && file == "main.go" && !matches(want, string(output)) {
		return fmt.Errorf("line %d: the example printed:\n%s\nbut the page shows:\n%s", e.Line, output, want)
	}
	return nil
}

// source completes the example to a file.
func (e Example) source() string {
	parse := func(source string) (*ast.File, error) { return parser.ParseFile(token.NewFileSet(), "", source, 0) }
	if _, err := parser.ParseFile(token.NewFileSet(), "", e.Code, parser.PackageClauseOnly); err == nil {
		return e.Code
	}
	const clause = "package main\n"
	body := e.Code
	if _, err := parse(clause + body); err != nil {
		body = "func main() {\n" + body + "}\n"
	} else if !strings.Contains(body, "func main()") {
		body += "func main() {}\n"
	}
	file, err := parse(clause + body)
	if err != nil {
		return clause + body // the compiler will say what is wrong
	}
	imports := map[string]bool{}
	for _, name := range file.Unresolved {
		for _, importPath := range importable {
			if quoted := fmt.Sprintf("%q", importPath); path.Base(importPath) == name.Name && !strings.Contains(body, quoted) {
				imports["import "+quoted+"\n"] = true
			}
		}
	}
	return clause + strings.Join(slices.Sorted(maps.Keys(imports)), "") + body
}

// output returns the text of the example's Output comment, if it has one.
func (e Example) output() (string, bool) {
	_, comment, ok := strings.Cut(e.Code, "// Output:")
	var want []string
	for line := range strings.Lines("//" + comment) {
		text, isComment := strings.CutPrefix(strings.TrimSpace(line), "//")
		if !isComment {
			break
		}
		want = append(want, strings.TrimPrefix(text, " "))
	}
	return strings.Join(want, "\n"), ok
}
