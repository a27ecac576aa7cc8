// Package campaign checks an implementation against the oracle on many cases:
// generated, read from files, or searched for until time is up. It judges the
// answers, shrinks the failures, and keeps the reports, baselines and saved
// cases that a CI job needs.
package campaign

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/verify/boundary"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
	"github.com/rnsbench/rnsbench/internal/verify/ieee"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// MaxCases is the most cases for one operation and precision.
const MaxCases = 1 << 30

// DefaultTimeout is how long an answer may take, unless the user says.
const DefaultTimeout = 10 * time.Second

// Settings decide which cases there are and which answers pass. All shards of
// a run have the same settings.
type Settings struct {
	Seed  uint64           `json:"seed"`
	Cases int              `json:"cases,omitempty"` // for each operation and precision or basis; 0 means the operation's default
	Ops   []arith.Op       `json:"ops,omitempty"`
	Precs []uint           `json:"precs,omitempty"`
	Modes []arith.Mode     `json:"modes,omitempty"`
	Bases []arith.Basis    `json:"bases,omitempty"`
	Fixed []hardcase.Fixed `json:"fixed,omitempty"` // for each of the bases, or for none
	Range exact.Range      `json:"range"`
	Files []string         `json:"files,omitempty"` // that the cases came from, if they were not generated

	// DrawBases says that a search, which was given no basis, draws one for each batch.
	DrawBases bool `json:"draw_bases,omitempty"`
	// Allowance is how far the answers to residue requests may be from exact.
	Allowance boundary.Allowance `json:"allowance,omitzero"`

	// CLibrary says that the implementation is a C library, which is quick enough for more cases,
	// and gets samples too.
	CLibrary bool `json:"c_library,omitempty"`

	Rules ieee.Rules `json:"rules,omitzero"`
	Parts ieee.Parts `json:"parts,omitempty"`

	// Exhaustive replaces the hard cases by every input. Kinds, unless empty, are
	// the only ones generated.
	Exhaustive bool            `json:"exhaustive,omitempty"`
	Kinds      []hardcase.Kind `json:"kinds,omitempty"`
	SkipKinds  []hardcase.Kind `json:"skip_kinds,omitempty"`
	Domains    []Domain        `json:"domains,omitempty"`

	// MaxUlps replaces correct rounding, for the operations that it names, by a
	// bound on the error. Their accuracies are not checked. ModeUlps holds over it.
	MaxUlps        map[arith.Op]float64                `json:"max_ulps,omitempty"`
	ModeUlps       map[arith.Op]map[arith.Mode]float64 `json:"mode_ulps,omitempty"`
	IgnoreFlags    arith.Flags                         `json:"ignore_flags,omitempty"`
	IgnoreZeroSign bool                                `json:"ignore_zero_sign,omitempty"`
	IgnoreAcc      bool                                `json:"ignore_acc,omitempty"`
	IgnoreByOp     map[arith.Op]Ignored                `json:"ignore_by_op,omitempty"` // beside those
}

// Ignored is what is not checked in the answers to an operation.
type Ignored struct {
	Flags    arith.Flags `json:"flags,omitempty"`
	ZeroSign bool        `json:"zero_sign,omitempty"`
	Acc      bool        `json:"acc,omitempty"`

	// These two say what a bound in ulps holds for. With Parts it is a complex error in ulps of
	// the modulus, and not that of each part. With Conditioning, an error may grow as
	// [mathfn.Envelope] and [mathfn.PowerLoss] say.
	Parts        bool `json:"parts,omitempty"`
	Conditioning bool `json:"conditioning,omitempty"`
}

func (s *Settings) ignored(op arith.Op) Ignored {
	i := s.IgnoreByOp[op]
	i.Flags, i.ZeroSign, i.Acc = i.Flags|s.IgnoreFlags, i.ZeroSign || s.IgnoreZeroSign, i.Acc || s.IgnoreAcc
	return i
}

// held is what one answer is held to.
type held struct {
	bound   float64 // in ulps
	bounded bool    // or else it must be correctly rounded
	Ignored
}

func (s *Settings) heldTo(r arith.Request) (h held) {
	h.bound, h.bounded = s.bound(r.Op, r.Mode)
	h.Ignored = s.ignored(r.Op)
	// Nothing gives a sign to the limit of an oscillation.
	h.ZeroSign = h.ZeroSign || mathfn.IsBessel(r.Op) && len(r.Args) > 0 && r.Args[0].IsInf()
	return h
}

// A Config is the settings of a run, and how to carry it out.
type Config struct {
	Settings
	Shard Shard

	// AnyOp lets a run that names no operations send those outside the core too.
	// An outside implementation may know only the core, so its user must ask.
	AnyOp bool

	// Repertoire, unless empty, holds all the operations that the implementation can
	// have. No others are generated unless they are named.
	Repertoire []arith.Op

	opsNamed bool // Ops is the user's choice, and no default

	// Wide says that the implementation works in the protocol's exponent range
	// whatever the settings say, so that the run must bring its answers into a
	// narrower one, from their value and accuracy.
	Wide bool

	Jobs     int           // batches at work at once; 0 means GOMAXPROCS
	Timeout  time.Duration // for one answer from Go code; 0 means no limit
	Baseline *Report       // whose failures do not count; may be nil
	Save     *CaseFile     // receives failing cases; may be nil

	// Reproduce says how to check one case again, and Rerun how to repeat the
	// run, for a failure that does not show alone.
	Reproduce func(Case) string
	Rerun     string

	Progress func(cases int) // told of finished cases; may be nil
	Found    func(Failure)   // told of each example as it is found; may be nil
}

// DefaultPrecs returns the precisions of a run that names none.
func DefaultPrecs() []uint { return []uint{53, 239, 1024} }

// libraryFactor is how many times the default cases a C library gets. Then every run meets
// glibc's rarest faults, which 10000 cases of strtod may miss, and a baseline has them.
const libraryFactor = 8

func (s Settings) cases(op arith.Op) int {
	if s.CLibrary {
		return cmp.Or(s.Cases, libraryFactor*op.DefaultCases())
	}
	return cmp.Or(s.Cases, op.DefaultCases())
}

// fixedOn returns the second arguments that the cases on a basis must have.
func (s Settings) fixedOn(basis arith.Basis) hardcase.Fixed {
	if i := slices.IndexFunc(s.Bases, func(b arith.Basis) bool { return slices.Equal(b, basis) }); 0 <= i && i < len(s.Fixed) {
		return s.Fixed[i]
	}
	return hardcase.Fixed{}
}

// bound returns the error in ulps that op may have in a mode, if it need not round correctly.
func (s *Settings) bound(op arith.Op, mode arith.Mode) (ulps float64, ok bool) {
	if ulps, ok = s.ModeUlps[op][mode]; !ok {
		ulps, ok = s.MaxUlps[op]
	}
	return ulps, ok
}

// results returns the range into which the result of c is rounded.
func (s *Settings) results(c Case) exact.Range {
	if c.IsVector {
		return c.Range
	}
	return s.Rules.Results(c.Range)
}

// offers reports whether op may be sent in a run that names no operations.
func (cfg Config) offers(op arith.Op) bool { return cfg.AnyOp || op.IsCore() }

// WithDefaults returns the settings with their empty lists filled in. With
// bases and no precisions, the operations are the residue ones alone.
func (cfg Config) WithDefaults() Settings {
	s := cfg.Settings
	if len(s.Ops) == 0 {
		residues, floats := len(s.Bases) > 0, len(s.Bases) == 0 || len(s.Precs) > 0
		s.Ops = slices.DeleteFunc(arith.AllOps(), func(op arith.Op) bool {
			lacking := len(cfg.Repertoire) > 0 && !slices.Contains(cfg.Repertoire, op) || mathfn.Lacks(op) != ""
			return lacking || !cfg.offers(op) || op.IsResidue() && !residues || !op.IsResidue() && !floats
		})
	}
	if len(s.Precs) == 0 {
		s.Precs = DefaultPrecs()
	}
	if len(s.Modes) == 0 {
		s.Modes = arith.Modes()
	}
	if s.Exhaustive && len(cfg.Ops) == 0 {
		s.Ops = s.sweepable()
	}
	return s
}

// Check returns an error that names the first setting that is not valid.
func (s Settings) Check() error {
	if s.Cases < 0 || s.Cases > MaxCases {
		return fmt.Errorf("invalid number of cases %d: want 1 to %d", s.Cases, MaxCases)
	}
	for _, op := range s.Ops {
		if _, err := arith.ParseOp(op.String()); err != nil {
			return err
		}
		if lack := mathfn.Lacks(op); lack != "" {
			return errors.New(lack)
		}
		if op.IsResidue() && len(s.Bases) == 0 && len(s.Files) == 0 && !s.DrawBases {
			return fmt.Errorf("%v needs moduli", op)
		}
	}
	for _, mode := range s.Modes {
		if !slices.Contains(arith.Modes(), mode) {
			return fmt.Errorf("unknown rounding mode %v", mode)
		}
	}
	for _, prec := range s.Precs {
		if prec < arith.MinPrec || prec > arith.MaxPrec {
			return fmt.Errorf("invalid precision %d: want %d to %d bits", prec, arith.MinPrec, arith.MaxPrec)
		}
	}
	for _, basis := range s.Bases {
		if err := basis.Check(); err != nil {
			return err
		}
	}
	for op, bound := range s.MaxUlps {
		if math.IsNaN(bound) || math.IsInf(bound, 0) || bound < 0 {
			return fmt.Errorf("invalid bound of %v ulps for %v: want a finite number, 0 or more", bound, op)
		}
	}
	return cmp.Or(s.Range.Check(), s.Rules.Check(), s.Parts.Check(), s.Allowance.Check())
}

// A Shard is part Index, from 1, of a run split into Count disjoint parts.
// The zero Shard is the whole run.
type Shard struct{ Index, Count int }

// MaxShards is the most parts that a run may have.
const MaxShards = 1 << 20

// Check returns an error unless the index is one of the parts.
func (s Shard) Check() error {
	if s.Count < 1 || s.Count > MaxShards {
		return fmt.Errorf("a run has 1 to %d shards", MaxShards)
	}
	if s.Index < 1 || s.Index > s.Count {
		return errors.New("shards are numbered from 1 to N")
	}
	return nil
}

// span returns the shard's part of n cases.
func (s Shard) span(n int) (first, end int) {
	bound := func(i int) int { return int(int64(n) * int64(i) / int64(s.Count)) }
	return bound(s.Index - 1), bound(s.Index)
}
