package report

import (
	"io"
	"os"
	"path/filepath"

	"github.com/rnsbench/rnsbench/internal/atomicfile"
	"github.com/rnsbench/rnsbench/internal/results/chart"
)

const (
	// PageFile is the name of the HTML page among the files of [Report.WriteFiles].
	PageFile = "index.html"
	plotsDir = "plots"
)

// WriteFiles writes the report in every form into dir, which it creates if
// need be. It replaces its own files there and leaves all others alone.
func (r *Report) WriteFiles(dir string) error {
	if err := os.MkdirAll(filepath.Join(dir, plotsDir), 0o777); err != nil {
		return err
	}
	files := map[string]func(io.Writer) error{
		PageFile:     r.WriteHTML,
		"report.md":  func(w io.Writer) error { return r.writeMarkdown(w, true) },
		"tables.tex": r.writeEveryTable,
	}
	addPlot := func(stem string, c chart.Chart) {
		files[stem+".pdf"] = func(w io.Writer) error { return chart.WritePDF(w, c) }
		files[stem+".svg"] = func(w io.Writer) error { return chart.WriteSVG(w, c) }
	}
	if r.study != nil {
		files[studyFile+".tex"] = r.study.writeLaTeX
		addPlot(studyFile, r.study.figure().grid())
	}
	for _, v := range r.Views {
		if len(v.Answer.Groups) > 0 {
			addPlot(filepath.Join(plotsDir, v.answerFile()), v.Answer.Panel().Chart)
			if v.ID == r.headlineView().ID {
				addPlot("headline", v.Answer.headline().Panel().Chart)
				files["headline.md"] = r.writeHeadlineTable
			}
		}
		for _, c := range v.Chapters {
			for _, f := range c.Figures {
				addPlot(filepath.Join(plotsDir, f.File), f.grid())
			}
		}
	}
	for name, write := range files {
		if err := atomicfile.Write(filepath.Join(dir, name), write); err != nil {
			return err
		}
	}
	return nil
}

func (f figure) grid() (grid chart.Grid) {
	for _, panel := range f.Panels {
		grid = append(grid, panel.Chart)
	}
	return grid
}

func (v view) answerFile() string { return v.ID + "-answer" }
