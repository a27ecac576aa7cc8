package campaign

import (
	"encoding/xml"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/ref/exact"
)

type junitSuites struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suite junitSuite `xml:"testsuite"`
}

type junitCounts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
	Time     string `xml:"time,attr"`
}

type junitSuite struct {
	junitCounts
	Skipped int         `xml:"skipped,attr"` // which testsuites may not have
	Cases   []junitCase `xml:"testcase"`
}

type junitCase struct {
	Class   string        `xml:"classname,attr"`
	Name    string        `xml:"name,attr"`
	Failure *junitMessage `xml:"failure"`
	Error   *junitMessage `xml:"error"`
	Skipped *junitMessage `xml:"skipped"`
	Output  string        `xml:"system-out,omitempty"`
}

type junitMessage struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// WriteJUnit writes the report as JUnit XML, with one test for each group. It
// follows junit-10.xsd of Jenkins's xUnit plugin.
func (r *Report) WriteJUnit(w io.Writer) error {
	suite := junitSuite{junitCounts: junitCounts{Name: r.heading(), Time: fmt.Sprintf("%.3f", r.Seconds)}}
	for _, g := range r.sortedGroups() {
		suite.add(r.junitCase(g))
	}
	for _, regression := range r.complaints() {
		suite.add(junitCase{Class: r.Implementation, Name: regression, Failure: &junitMessage{Message: regression}})
	}
	if r.partial() || r.Totals().Checked == 0 || len(r.Unchecked()) > 0 {
		suite.add(junitCase{Class: r.Implementation, Name: "the run", Error: &junitMessage{Message: r.Summary()}})
	}
	text, err := xml.MarshalIndent(junitSuites{junitCounts: suite.junitCounts, Suite: suite}, "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	return err
}

func (r *Report) junitCase(g *Group) junitCase {
	c := junitCase{Class: r.Implementation, Name: g.title()}
	if g.Range != exact.DefaultRange() {
		c.Name += ", " + describeRange(g.Range)
	}
	c.Output = fmt.Sprintf("%d checked, %d failed, %d in the baseline, %d skipped", g.Checked, g.Failed, g.Known, sum(g.Skipped))
	switch {
	case g.Failed > g.Known:
		c.Failure = &junitMessage{Message: fmt.Sprintf("%d of %d cases failed", g.Failed-g.Known, g.Checked)}
		for _, f := range g.Examples {
			c.Failure.Text += f.String() + "\n"
		}
	case g.Checked == 0:
		c.Skipped = &junitMessage{Message: strings.Join(slices.Sorted(maps.Keys(g.Skipped)), "; ")}
	}
	return c
}

func (s *junitSuite) add(c junitCase) {
	s.Cases = append(s.Cases, c)
	s.Tests++
	switch {
	case c.Failure != nil:
		s.Failures++
	case c.Error != nil:
		s.Errors++
	case c.Skipped != nil:
		s.Skipped++
	}
}
