package campaign

import (
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/internal/verify/junit"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// WriteJUnit writes the report as JUnit XML, with one test for each group.
func (r *Report) WriteJUnit(w io.Writer) error {
	var cases []junit.Case
	for _, g := range r.sortedGroups() {
		cases = append(cases, r.junitCase(g))
	}
	for _, complaint := range r.complaints() {
		cases = append(cases, junit.Case{Class: r.Implementation, Name: complaint, Failure: &junit.Message{Message: complaint}})
	}
	if r.partial() || r.Totals().Checked == 0 || len(r.Unchecked()) > 0 {
		cases = append(cases, junit.Case{Class: r.Implementation, Name: "the run", Error: &junit.Message{Message: r.Summary()}})
	}
	return junit.Write(w, r.heading(), r.Seconds, cases)
}

func (r *Report) junitCase(g *Group) junit.Case {
	c := junit.Case{Class: r.Implementation, Name: g.title()}
	if g.Range != exact.DefaultRange() {
		c.Name += ", " + describeRange(g.Range)
	}
	c.Output = fmt.Sprintf("%d checked, %d failed, %d in the baseline, %d skipped", g.Checked, g.Failed, g.Known, sum(g.Skipped))
	switch {
	case g.Failed > g.Known:
		c.Failure = &junit.Message{Message: fmt.Sprintf("%d of %d cases failed", g.Failed-g.Known, g.Checked)}
		for _, f := range g.Examples {
			c.Failure.Text += f.String() + "\n"
		}
	case g.Checked == 0:
		c.Skipped = &junit.Message{Message: strings.Join(slices.Sorted(maps.Keys(g.Skipped)), "; ")}
	}
	return c
}
