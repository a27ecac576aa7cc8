// Package result holds the outcome of a benchmark run: its raw samples, the
// file that stores them, their statistics and the tables that show them.
package result

import (
	"cmp"
	"fmt"
	"strings"
	"time"

	"github.com/rnsbench/rnsbench/internal/machine"
)

// A Run is one use of the bench command.
type Run struct {
	Machine  machine.Info `json:"machine"`
	Started  time.Time    `json:"started"`
	Command  string       `json:"command,omitempty"`
	Seed     uint64       `json:"seed"`
	Quick    bool         `json:"quick,omitempty"`
	Outside  []string     `json:"outside,omitempty"` // the user's own contenders
	Subject  string       `json:"subject,omitempty"` // the contender that the user put first
	Complete bool         `json:"complete"`          // false if the run stopped early
	Note     string       `json:"note,omitempty"`    // added by hand, for a report to show beside the machine
	Rows     []Row        `json:"rows,omitempty"`
}

// A Row is one piece of work, done by each contender on the same operands.
// The fields from Suite to Deferred identify it.
type Row struct {
	Suite    string `json:"suite"`
	Table    string `json:"table,omitempty"` // a title, where a suite has several tables
	Op       string `json:"op"`
	Variant  string `json:"variant,omitempty"` // such as "spread=200"; empty for the ordinary case
	Prec     uint   `json:"prec,omitempty"`
	Size     int    `json:"size,omitempty"`
	SizeName string `json:"sizeName,omitempty"` // what Size counts: "length", "order" or "moduli"
	Kernel   string `json:"kernel,omitempty"`
	Threads  int    `json:"threads,omitempty"`
	Deferred bool   `json:"deferred,omitempty"` // the subject leaves its result unrounded

	// On residue integers, Basis is the start of Variant that tells the basis and
	// its fixed arguments from others of its size, and BasisBits the length of P.
	Basis     string `json:"basis,omitempty"`
	BasisBits int    `json:"basisBits,omitempty"`

	Per        string      `json:"per,omitempty"`        // what a sample times, such as "multiply-add"
	Contenders []Contender `json:"contenders,omitempty"` // the first is the subject of every speed-up
	Figures    []Figure    `json:"figures,omitempty"`
	Note       string      `json:"note,omitempty"`
}

// A Contender is one implementation's part in a row.
type Contender struct {
	Name string `json:"name"`
	// Samples are nanoseconds. Sample i of every contender is from round i.
	Samples     []float64 `json:"samples,omitempty"`
	Unavailable string    `json:"unavailable,omitempty"` // why there are no samples
	ULPs        *Number   `json:"ulps,omitempty"`        // the largest error seen, if measured
	ULPsBound   bool      `json:"ulpsBound,omitempty"`   // ULPs is only an upper bound on it
	Figures     []Figure  `json:"figures,omitempty"`
	Note        string    `json:"note,omitempty"`
}

// TimedInPart reports whether the contender did a smaller task than the row's,
// with the same cost for each unit. Its note says which.
func (c Contender) TimedInPart() bool { return strings.HasPrefix(c.Note, "timed on ") }

// A Figure is a further column. A published or model figure stands beside the
// measured one of the same name, or beside the speed-up that Over names.
type Figure struct {
	Name   string `json:"name"`
	Value  Number `json:"value"`
	Unit   string `json:"unit,omitempty"`
	Kind   Kind   `json:"kind"`
	Source string `json:"source,omitempty"` // the paper behind a figure that is not measured
	Over   string `json:"over,omitempty"`   // a contender's name
}

// A Kind says where a figure comes from. The zero Kind is Measured.
type Kind uint8

// The kinds of figure.
const (
	Measured  Kind = iota // in this run
	Published             // copied from a paper
	Model                 // computed from a paper's formula
)

var kindNames = []string{"measured", "published", "model"}

func (k Kind) String() string { return kindNames[k] }

// Heading names the figure's column, and says so if it was not measured.
func (f Figure) Heading() string {
	heading := f.Name
	if f.Unit != "" {
		heading += ", " + f.Unit
	}
	if f.Kind != Measured && !strings.Contains(heading, f.Kind.String()) {
		heading += " (" + f.Kind.String() + ")"
	}
	return heading
}

// A Key identifies a row, so that two runs can be matched.
type Key struct {
	Suite, Table, Op, Variant, Kernel string
	Prec                              uint
	Size, Threads                     int
	Deferred                          bool
}

// Key returns the row's identity.
func (r Row) Key() Key {
	return Key{r.Suite, r.Table, r.Op, r.Variant, r.Kernel, r.Prec, r.Size, max(r.Threads, 1), r.Deferred}
}

// Contender returns the contender of the given name, if the row has one.
func (r Row) Contender(name string) (Contender, bool) {
	for _, c := range r.Contenders {
		if c.Name == name {
			return c, true
		}
	}
	return Contender{}, false
}

// Title names the table that the row belongs to.
func (r Row) Title() string {
	if r.Table == "" {
		return r.Suite
	}
	return r.Suite + ": " + r.Table
}

// Work names the operation, and says so if its rounding is deferred.
func (r Row) Work() string {
	if r.Deferred && !strings.Contains(r.Op, "deferred") {
		return r.Op + " (deferred)"
	}
	return r.Op
}

// String names the row in a message.
func (r Row) String() string {
	parts := []string{r.Suite + ": " + r.Work()}
	if r.Variant != "" {
		parts = append(parts, r.Variant)
	}
	if r.Prec != 0 {
		parts = append(parts, fmt.Sprintf("%d bits", r.Prec))
	}
	if r.Size != 0 {
		parts = append(parts, fmt.Sprintf("%s %d", cmp.Or(r.SizeName, "size"), r.Size))
	}
	if r.Threads > 1 {
		parts = append(parts, fmt.Sprintf("%d threads", r.Threads))
	}
	if r.Kernel != "" {
		parts = append(parts, r.Kernel)
	}
	return strings.Join(parts, ", ")
}
