package report

import (
	_ "embed"
	"html/template"
	"io"
	"strings"

	"github.com/rnsbench/rnsbench/internal/results/chart"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
)

// WriteHTML prints the report as one page that needs no other file and runs no script.
func (r *Report) WriteHTML(w io.Writer) error {
	page, err := template.New("page").Funcs(template.FuncMap{
		"method":    func() string { return method },
		"kind":      view.name,
		"next":      func(n int) int { return n + 1 },
		"legend":    func() string { return legend + " " + partNote },
		"css":       func() template.CSS { return template.CSS(pageCSS) },
		"svg":       inlineSVG,
		"narrow":    narrowForm,
		"columns":   columnsOf,
		"cellClass": cellClass,
	}).Parse(pageHTML)
	if err != nil {
		return err
	}
	return page.Execute(w, r)
}

// inlineSVG returns the chart as markup for the page. Package chart escapes its text.
func inlineSVG(c chart.Chart) (template.HTML, error) {
	svg, err := chart.InlineSVG(c)
	return template.HTML(svg), err
}

// narrowForm returns c as a phone should show it, or nil if c already fits one.
func narrowForm(c chart.Chart) chart.Chart {
	if dots, ok := c.(chart.Dots); ok {
		dots.Narrow = true
		return dots
	}
	return nil
}

// columnsOf returns how many of a wide page's three columns a figure takes.
func columnsOf(f figure) int {
	if narrowForm(f.Panels[0].Chart) != nil {
		return 3
	}
	return min(len(f.Panels), 3)
}

func cellClass(s result.Section, row, column int) string {
	if speedup, ok := s.Speedups[result.Cell{Row: row, Column: column}]; ok {
		return "number " + string(outcomeOf(speedup))
	}
	if s.Table.IsRight(column) {
		return "number"
	}
	if row >= 0 && column > 0 {
		return string(map[string]outcome{always: win, holds: win, never: loss, fails: loss}[strings.TrimSuffix(s.Table.Rows[row][column], partMark)])
	}
	return ""
}
