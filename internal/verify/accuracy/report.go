package accuracy

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/table"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
	"github.com/rnsbench/rnsbench/internal/verify/junit"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// A Report is the outcome of a search, of one shard of it, or of several merged.
type Report struct {
	Format         string            `json:"format"`
	Version        int               `json:"version"`
	Tool           string            `json:"tool"` // the version of rnsbench
	Implementation string            `json:"implementation"`
	Variant        string            `json:"variant,omitempty"`
	Settings       campaign.Settings `json:"settings"`
	ShardCount     int               `json:"shard_count"`
	Shards         []int             `json:"shards"`  // those that the report covers
	Seconds        float64           `json:"seconds"` // of all of them together
	Rows           []Row             `json:"rows"`
}

// A Row is the largest error of an operation in one precision and mode. If nothing
// was measured it has no request, and Got may hold the refusal.
type Row struct {
	Op      arith.Op      `json:"op"`
	Prec    uint          `json:"prec"`
	Mode    arith.Mode    `json:"mode"`
	Part    Part          `json:"part,omitempty"`
	Ulps    campaign.Ulps `json:"ulps"`
	Request string        `json:"request,omitempty"`
	Got     string        `json:"got,omitempty"`
	Samples int64         `json:"samples"`
	Failure string        `json:"failure,omitempty"` // why the row fails the run
	Known   string        `json:"known,omitempty"`   // why it would, if the baseline had not failed too
}

// A Part says which error of a complex result a row holds. A real result has the empty one.
type Part string

// The parts. Each of the first two is in its own ulps.
const (
	Real      Part = "real"
	Imaginary Part = "imaginary"
	Modulus   Part = "modulus" // the distance from the true result, in ulps of its modulus
)

func partsOf(op arith.Op) []Part {
	if mathfn.GivesComplex(op) {
		return []Part{Real, Imaginary, Modulus}
	}
	return []Part{""}
}

// isLike reports whether two rows measure the same thing.
func (row Row) isLike(other Row) bool {
	return row.Op == other.Op && row.Prec == other.Prec && row.Mode == other.Mode && row.Part == other.Part
}

// name returns the operation with its part, as in cexp.real.
func (row Row) name() string { return strings.TrimSuffix(row.Op.String()+"."+string(row.Part), ".") }

func (row Row) title() string { return fmt.Sprint(row.name(), " ", row.Prec, " ", row.Mode) }

// refusal says why a row has no request.
func (row Row) refusal() string { return cmp.Or(row.Got, "no case applies") }

const noValidAnswer = "no valid answer: "

// isValid reports whether the row's answer was a number, and no crash or hang.
func (row Row) isValid() bool { return !strings.HasPrefix(row.Failure+row.Known, noValidAnswer) }

// add merges a row into the report.
func (r *Report) add(row Row) {
	i := slices.IndexFunc(r.Rows, row.isLike)
	if i < 0 {
		r.Rows = append(r.Rows, row)
		return
	}
	have := &r.Rows[i]
	samples := have.Samples + row.Samples
	if row.Request != "" && (have.Request == "" || row.Ulps > have.Ulps || row.Ulps == have.Ulps && row.Failure != "") {
		*have = row
	}
	have.Samples = samples
}

// Measured returns the rows that have an error.
func (r *Report) Measured() []Row {
	return slices.DeleteFunc(slices.Clone(r.Rows), func(row Row) bool { return row.Request == "" })
}

// Finding says what fails the run, or is empty.
func (r *Report) Finding() string {
	var ops []string
	for _, row := range r.Rows {
		if row.Failure != "" && !slices.Contains(ops, row.Op.String()) {
			ops = append(ops, row.Op.String())
		}
	}
	if len(ops) == 0 {
		return ""
	}
	return "failed: " + strings.Join(ops, ", ")
}

// Formats returns the names of the forms of a report. The first is the default.
func Formats() []string { return []string{"table", "markdown", "latex", "csv"} }

// Write prints the table in one of [Formats]. What the table cannot hold goes to
// remarks, but for the form that is meant for a terminal.
func (r *Report) Write(w, remarks io.Writer, format string) error {
	t := table.New("op", "ulps", "samples", "request").AlignRight(1, 2)
	for _, row := range r.Measured() {
		t.Add(row.name(), roundedUp(row.Ulps), strconv.FormatFloat(float64(row.Samples), 'g', 2, 64), row.Request)
	}
	var err error
	switch format {
	case "csv":
		err = r.records().WriteCSV(w)
	case "markdown":
		err = t.WriteMarkdown(w)
	case "latex":
		err = t.WriteLaTeX(w)
	case "table":
		if _, err = fmt.Fprintf(w, "%s\n\n", r.heading()); err == nil {
			err = t.WriteText(w)
		}
		remarks = w
	default:
		return fmt.Errorf("a table of errors has no form %q: want one of %s", format, strings.Join(Formats(), ", "))
	}
	if err == nil {
		_, err = remarks.Write(r.remarks())
	}
	return err
}

// WriteJUnit writes the report as JUnit XML, with one test for each row.
func (r *Report) WriteJUnit(w io.Writer) error {
	var cases []junit.Case
	for _, row := range r.Rows {
		c := junit.Case{Class: r.Implementation, Name: row.title()}
		if row.Request != "" {
			c.Output = fmt.Sprintf("%s ulps at %s, in %d samples", roundedUp(row.Ulps), row.Request, row.Samples)
		}
		if row.Failure != "" {
			c.Failure = &junit.Message{Message: row.Failure, Text: c.Output}
		} else if row.Request == "" {
			c.Skipped = &junit.Message{Message: row.refusal()}
		}
		cases = append(cases, c)
	}
	if len(r.Measured()) == 0 {
		cases = append(cases, junit.Case{Class: r.Implementation, Name: "the search", Error: &junit.Message{Message: "nothing was measured"}})
	}
	return junit.Write(w, r.heading(), r.Seconds, cases)
}

func (r *Report) records() *table.Table {
	t := table.New("op", "prec", "mode", "ulps", "request", "samples", "failure")
	for _, row := range r.Measured() {
		ulps := strconv.FormatFloat(float64(row.Ulps), 'g', -1, 64)
		if math.IsInf(float64(row.Ulps), 1) {
			ulps = row.Ulps.String()
		}
		t.Add(row.name(), fmt.Sprint(row.Prec), row.Mode.String(), ulps, row.Request, fmt.Sprint(row.Samples), row.Failure)
	}
	return t
}

// roundedUp gives four digits, so that the figure passes as a bound on its request.
func roundedUp(ulps campaign.Ulps) string {
	if math.IsInf(float64(ulps), 1) || ulps < 1e-300 {
		return ulps.String()
	}
	up := exact.Answer(arith.Request{Op: arith.Text, Prec: 53, Mode: arith.Up, Args: []arith.Value{arith.FromFloat64(float64(ulps))}, K: 4})
	digits, _ := strconv.ParseFloat(up.Text, 64) // it can only overflow, to infinity
	return strconv.FormatFloat(digits, 'g', 4, 64)
}

func (r *Report) heading() string {
	heading := r.Implementation
	if r.Variant != "" {
		heading += " (" + r.Variant + ")"
	}
	heading += fmt.Sprintf(", seed %d, largest errors found in %.1f s", r.Settings.Seed, r.Seconds)
	if r.ShardCount > 1 {
		heading += fmt.Sprintf(", by %d of %d shards", len(r.Shards), r.ShardCount)
	}
	return table.Plain(heading)
}

// remarks returns a line for each failure, and for each row that has no error.
func (r *Report) remarks() []byte {
	var text bytes.Buffer
	for _, row := range r.Rows {
		switch {
		case row.Failure != "":
			fmt.Fprintln(&text, table.Plain(fmt.Sprintf("FAIL %s: %s", cmp.Or(row.Request, row.title()), row.Failure)))
		case row.Request == "":
			fmt.Fprintln(&text, table.Plain(row.title()+": "+row.refusal()))
		}
	}
	if text.Len() == 0 {
		return nil
	}
	return append([]byte("\n"), text.Bytes()...)
}
