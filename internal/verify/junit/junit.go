// Package junit writes test results as JUnit XML, by junit-10.xsd of Jenkins's xUnit plugin.
package junit

import (
	"encoding/xml"
	"fmt"
	"io"
)

// A Case is one test. It passed unless it has a failure or an error, or was skipped.
type Case struct {
	Class   string   `xml:"classname,attr"`
	Name    string   `xml:"name,attr"`
	Failure *Message `xml:"failure"`
	Error   *Message `xml:"error"`
	Skipped *Message `xml:"skipped"`
	Output  string   `xml:"system-out,omitempty"`
}

// A Message is a line, and any details.
type Message struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

type counts struct {
	Name     string `xml:"name,attr"`
	Tests    int    `xml:"tests,attr"`
	Failures int    `xml:"failures,attr"`
	Errors   int    `xml:"errors,attr"`
	Time     string `xml:"time,attr"`
}

type suite struct {
	counts
	Skipped int    `xml:"skipped,attr"` // which testsuites may not have
	Cases   []Case `xml:"testcase"`
}

type suites struct {
	XMLName xml.Name `xml:"testsuites"`
	counts
	Suite suite `xml:"testsuite"`
}

// Write writes the cases as one suite.
func Write(w io.Writer, name string, seconds float64, cases []Case) error {
	s := suite{counts: counts{Name: name, Tests: len(cases), Time: fmt.Sprintf("%.3f", seconds)}, Cases: cases}
	for _, c := range cases {
		switch {
		case c.Failure != nil:
			s.Failures++
		case c.Error != nil:
			s.Errors++
		case c.Skipped != nil:
			s.Skipped++
		}
	}
	text, err := xml.MarshalIndent(suites{counts: s.counts, Suite: s}, "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, text)
	return err
}
