package campaign

import (
	"fmt"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/boundary"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// A Report is the outcome of a run, of one shard of it, or of several shards
// merged. It also serves as a baseline.
type Report struct {
	Format         string   `json:"format"`
	Version        int      `json:"version"`
	Tool           string   `json:"tool"`      // the version of rnsbench
	Generator      int      `json:"generator"` // hardcase.Version
	Implementation string   `json:"implementation"`
	Variant        string   `json:"variant,omitempty"`
	Oracle         string   `json:"oracle,omitempty"` // the libraries that judged what the oracle on integers cannot
	Settings       Settings `json:"settings"`
	OpsNamed       bool     `json:"ops_named,omitempty"`    // the user chose the operations
	OpsRequired    bool     `json:"ops_required,omitempty"` // by name, so that each must be checked
	ShardCount     int      `json:"shard_count"`
	Shards         []int    `json:"shards"`   // those that the report covers
	Complete       bool     `json:"complete"` // none of them stopped early
	Seconds        float64  `json:"seconds,omitempty"`

	Groups      []*Group       `json:"groups"`
	Skipped     map[string]int `json:"skipped,omitempty"` // lines of files that reached no group, by reason
	Counters    map[string]int `json:"counters,omitempty"`
	Regressions []string       `json:"regressions,omitempty"` // how whole groups are worse than in the baseline
	Defects     []Defect       `json:"defects,omitempty"`

	merged bool
}

// A Defect is something wrong with the implementation that no single case shows.
type Defect struct {
	Text  string `json:"text"`
	Known bool   `json:"known,omitempty"` // the baseline has it
}

// hasDefect reports whether the report, which may be nil, has the defect.
func (r *Report) hasDefect(text string) bool {
	return r != nil && slices.ContainsFunc(r.Defects, func(d Defect) bool { return d.Text == text })
}

// complaints returns what fails the run beside its cases: new defects, and regressions.
func (r *Report) complaints() (texts []string) {
	for _, d := range r.Defects {
		if !d.Known {
			texts = append(texts, d.Text)
		}
	}
	return append(texts, r.Regressions...)
}

// A Key says which cases belong together.
type Key struct {
	Op    arith.Op    `json:"op"`
	Prec  uint        `json:"prec,omitempty"` // 0 for a residue operation, and for any precision in a search
	Basis arith.Basis `json:"basis,omitempty"`
	Range exact.Range `json:"range"`
}

func (k Key) equal(other Key) bool {
	return k.Op == other.Op && k.Prec == other.Prec && k.Range == other.Range && slices.Equal(k.Basis, other.Basis)
}

// A Group counts the cases of one operation at one precision or on one basis.
type Group struct {
	Key
	Checked     int            `json:"checked"`
	Cleared     int            `json:"cleared,omitempty"` // of those, by an estimate and not by the oracle
	Failed      int            `json:"failed"`            // distinct requests
	Known       int            `json:"known,omitempty"`   // failures that the baseline has too
	Unsupported int            `json:"unsupported,omitempty"`
	Skipped     map[string]int `json:"skipped,omitempty"` // by reason, the unsupported included
	Kinds       map[string]int `json:"kinds,omitempty"`   // of the checked cases
	FailedKinds map[string]int `json:"failed_kinds,omitempty"`
	Faults      map[string]int `json:"faults,omitempty"`         // by fault and mode
	Repeats     map[string]int `json:"repeats,omitempty"`        // by kind, the cases in FailedKinds and Faults whose request had failed before
	Peaks       []Peak         `json:"peaks,omitempty"`          // by mode
	Errors      *Histogram     `json:"errors,omitempty"`         // if a bound replaced correct rounding
	Complex     *ComplexErrors `json:"complex_errors,omitempty"` // the largest that the oracle measured
	Departures  *Departures    `json:"departures,omitempty"`     // of the answers to residue requests
	Examples    []Failure      `json:"examples,omitempty"`

	// For merging shards.
	Inputs     Inputs         `json:"failed_inputs,omitempty"`
	inputIndex map[uint64]int // by Hash

	// For use as a baseline.
	Source        string            `json:"source,omitempty"` // gives the IDs their meaning
	Spans         []Span            `json:"spans,omitempty"`  // the generated cases that were tried
	FailedIDs     IDs               `json:"failed_ids,omitempty"`
	Severities    Severities        `json:"severities,omitempty"` // one for each of FailedIDs
	Worst         map[Fault]float64 `json:"worst,omitempty"`      // the most Bits of any failure
	CheckedModes  []arith.Mode      `json:"checked_modes,omitempty"`
	DeclinedModes []arith.Mode      `json:"declined_modes,omitempty"`
}

// A Span is the indexes from the first up to, but not including, the second.
type Span [2]int

// A Failure is an example of a wrong answer, in the protocol's text.
type Failure struct {
	Request   string         `json:"request"`
	Got       string         `json:"got"`
	Want      string         `json:"expected"`
	Ulps      *Ulps          `json:"ulps,omitempty"`     // from the true result
	Distance  *Ulps          `json:"distance,omitempty"` // from the expected value
	Complex   *ComplexErrors `json:"complex_errors,omitempty"`
	Fault     Fault          `json:"fault"`
	Kind      string         `json:"kind"`
	Origin    string         `json:"origin,omitempty"`
	Before    *Peak          `json:"before_shrinking,omitempty"` // if its error was larger
	Note      string         `json:"note,omitempty"`
	Reproduce string         `json:"reproduce,omitempty"`

	Residue boundary.Description `json:"residue,omitzero"`
}

// A Histogram is a distribution of errors.
type Histogram struct {
	Bound  float64     `json:"bound"` // the largest of any mode
	Max    Ulps        `json:"max"`
	Counts ErrorCounts `json:"counts"`
}

// ErrorCounts holds at i the number of errors above edge i-1 of [UlpEdges], and at most edge i.
type ErrorCounts [len(ulpEdges)]int

// UlpEdges returns the ends of the bins in which errors are counted.
func UlpEdges() [len(ulpEdges)]float64 { return ulpEdges }

var ulpEdges = [...]float64{0, 0.5, 1, 2, 4, 16, 256, math.Inf(1)}

func newHistogram(bound float64) *Histogram { return &Histogram{Bound: bound} }

func (h *Histogram) add(ulps float64) {
	h.Counts[sort.SearchFloat64s(ulpEdges[:], ulps)]++
	h.Max = max(h.Max, Ulps(ulps))
}

// Totals sums a report's groups.
type Totals struct{ Checked, Failed, Known, Skipped int }

// Totals returns the report's counts.
func (r *Report) Totals() Totals {
	t := Totals{Skipped: sum(r.Skipped)}
	for _, g := range r.Groups {
		t.Checked += g.Checked
		t.Failed += g.Failed
		t.Known += g.Known
		t.Skipped += sum(g.Skipped)
	}
	return t
}

// Finding says what fails the run: new or grown failures, a new defect, or a regression.
// It is empty if there is nothing of the sort.
func (r *Report) Finding() string {
	switch t := r.Totals(); {
	case t.Failed > t.Known && t.Known > 0:
		return fmt.Sprintf("%d of %d cases failed that are not in the baseline, or have grown", t.Failed-t.Known, t.Checked)
	case t.Failed > t.Known:
		return fmt.Sprintf("%d of %d cases failed", t.Failed, t.Checked)
	case len(r.complaints()) > 0:
		return r.complaints()[0]
	}
	return ""
}

// Answered reports whether any case got a valid answer. A run with none, as
// after a mistyped command, is no baseline.
func (r *Report) Answered() bool {
	unanswered := 0
	for _, g := range r.Groups {
		for signature, n := range g.Faults {
			if strings.HasPrefix(signature, string(FaultError)) {
				unanswered += n
			}
		}
	}
	return r.Totals().Checked > unanswered
}

// silent reports whether the implementation failed on all that it was sent, as
// a program does that dies at its start. Cases from files each have their own
// story, until they are abandoned.
func (r *Report) silent() bool {
	declined := slices.ContainsFunc(r.Groups, func(g *Group) bool { return g.Unsupported > 0 })
	abandoned := slices.ContainsFunc(r.Groups, func(g *Group) bool { return g.Skipped[reasonAbandoned] > 0 })
	return r.Totals().Failed > 0 && !r.Answered() && !declined && (abandoned || len(r.Settings.Files) == 0)
}

// unsupportedOps returns the operations that the user asked for, and of which the
// implementation declined every case.
func (r *Report) unsupportedOps() (names []string) {
	for _, g := range r.sortedGroups() {
		checked := slices.ContainsFunc(r.Groups, func(other *Group) bool { return other.Op == g.Op && other.Checked > 0 })
		if r.OpsNamed && g.Unsupported > 0 && !checked && !slices.Contains(names, g.Op.String()) {
			names = append(names, g.Op.String())
		}
	}
	return names
}

// Unchecked returns the operations that the user named, and of which no case was checked. A shard
// answers only for those of which it had a case.
func (r *Report) Unchecked() (names []string) {
	for _, op := range r.Settings.Ops {
		due := len(r.Shards) == r.ShardCount || slices.ContainsFunc(r.Groups, func(g *Group) bool { return g.Op == op })
		if r.OpsRequired && due && !slices.ContainsFunc(r.Groups, func(g *Group) bool { return g.Op == op && g.Checked > 0 }) {
			names = append(names, op.String())
		}
	}
	return names
}

// Accept makes the report its own baseline, so that all its failures are known.
func (r *Report) Accept() {
	for i := range r.Defects {
		r.Defects[i].Known = true
	}
	for _, g := range r.Groups {
		g.Known = g.Failed
		for i := range g.Inputs {
			g.Inputs[i].Known = true
		}
	}
}

func sum(counts map[string]int) (total int) {
	for _, n := range counts {
		total += n
	}
	return total
}

// addCounts adds from to into, which may be nil, and returns the result.
func addCounts(into, from map[string]int) map[string]int {
	if into == nil && len(from) > 0 {
		into = map[string]int{}
	}
	for key, n := range from {
		into[key] += n
	}
	return into
}
