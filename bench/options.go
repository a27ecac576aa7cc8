// Package bench times implementations of multiple-precision arithmetic side by
// side, and checks every result that it times.
//
// [Run] measures suites of rows, and [Check] holds chosen rows to a table of
// targets. docs/benchmarks.md describes the method and the suites.
package bench

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench/internal/floats"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/subject/registry"
	"github.com/rnsbench/rnsbench/internal/verify/boundary"
)

// MaxSize is the largest length or order of a row.
const MaxSize = 1 << 30

// Options say what to measure. The zero value runs the suite "ops" with every
// reference library in the build.
type Options struct {
	Suites []string
	// Rows, if not nil, keeps the rows whose name it matches. A name reads
	// "matmul: matmul, spread=200, 239 bits, order 400".
	Rows *regexp.Regexp

	// Implementations names the built-in ones that take part.
	Implementations []string
	// Outside are the caller's own, which take part in every row that can be
	// put as requests.
	Outside []arith.Implementation
	// Ops are the operations outside the core (see [arith.Op.IsCore]) that they
	// may be sent.
	Ops []arith.Op
	// MaxULP is the error allowed to them, or 0 if they must round correctly.
	MaxULP float64
	// These let their answers on residue integers be approximate. An extension may be that of
	// X + αP for |α| up to Overflow, and a quotient may be off by Slack. If Band is not 0, an X
	// within 2^-Band·P of a boundary may get the other side's answer. Lazy allows unreduced residues.
	Overflow, Slack, Band uint
	Lazy                  bool

	// Where one of these lists is empty, each suite has defaults of its own.
	Precisions []uint
	Sizes      []int      // lengths of vectors, orders of matrices, or residue integers in a batch
	Bases      [][]uint64 // lists of moduli
	Values     []string   // of residue integers: "uniform", "small" or "boundary"
	Kernels    []string   // of rnsfp; the default is the one that it picks

	// These fix the divisor of scaling, the shift, the moduli of a base extension, how many
	// moduli are dropped, and the modulus of a rounding. Each is empty, or has a value for
	// each of Bases.
	Divisors, Shifts  []uint64
	Further           [][]uint64
	Drops, Plaintexts []uint64

	// Subject, if not empty, names the contender whose speed-ups are shown, in
	// the rows that have it.
	Subject string

	// Device chooses the OpenCL device of the suite "gpu", by its number or a
	// part of its name. The default is the first GPU, or else the first device.
	Device string

	Seed      uint64
	Quick     bool  // fewer and smaller rows, and shorter samples
	MaxMemory int64 // bytes; a row estimated to need more is refused; 0 for no limit

	// Command is recorded with the results.
	Command string
	// Log, if not nil, receives warnings and, on a terminal, a progress bar.
	Log io.Writer
	// Save, if not nil, is called with the results so far after every row, and
	// once more when they are complete.
	Save func(*Results) error
}

// config checks the options, and puts them in the suites' terms.
func (o Options) config() (timing.Config, error) {
	c := timing.Config{
		Precisions: o.Precisions, Sizes: o.Sizes, Bases: o.Bases,
		Device: o.Device, Seed: o.Seed, Quick: o.Quick, Ops: o.Ops, MaxULP: o.MaxULP,
		Allowance: boundary.Allowance{Overflow: o.Overflow, Slack: o.Slack, Band: o.Band, Lazy: o.Lazy},
	}
	if err := c.Allowance.Check(); err != nil {
		return c, err
	}
	if !(o.MaxULP >= 0) {
		return c, fmt.Errorf("the error allowed, %v ulp, is not a number from 0 up", o.MaxULP)
	}
	for _, prec := range o.Precisions {
		if prec < arith.MinPrec || prec > arith.MaxPrec {
			return c, fmt.Errorf("precision %d is not from %d to %d", prec, arith.MinPrec, arith.MaxPrec)
		}
	}
	for _, n := range o.Sizes {
		if n < 1 || n > MaxSize {
			return c, fmt.Errorf("size %d is not from 1 to %d", n, MaxSize)
		}
	}
	for _, moduli := range o.Bases {
		if err := arith.Basis(moduli).Check(); err != nil {
			return c, err
		}
	}
	for _, values := range o.Values {
		if !slices.Contains(timing.AllValues(), timing.Values(values)) {
			return c, fmt.Errorf("unknown kind of values %q: want one of %s", values, timing.AllValues())
		}
		c.Values = append(c.Values, timing.Values(values))
	}
	if err := o.addFixed(&c); err != nil {
		return c, err
	}
	var err error
	if c.Kernels, err = o.kernels(); err != nil {
		return c, err
	}
	return c, o.addImplementations(&c)
}

func (o Options) addFixed(c *timing.Config) error {
	for _, n := range []int{len(o.Divisors), len(o.Shifts), len(o.Further), len(o.Drops), len(o.Plaintexts)} {
		if n != 0 && n != len(o.Bases) {
			return fmt.Errorf("%d fixed arguments are given for %d bases", n, len(o.Bases))
		}
	}
	if slices.Contains(o.Divisors, 0) || slices.ContainsFunc(o.Further, func(m []uint64) bool { return len(m) == 0 || slices.Min(m) < 2 }) {
		return errors.New("a divisor must be at least 1, and an extension needs moduli of at least 2")
	}
	if slices.Contains(o.Drops, 0) || slices.Contains(o.Plaintexts, 0) {
		return errors.New("the moduli to drop, and the modulus of a rounding, must be at least 1")
	}
	for i, k := range o.Drops {
		if k >= uint64(len(o.Bases[i])) {
			return fmt.Errorf("dropping %d of %d moduli leaves no modulus", k, len(o.Bases[i]))
		}
	}
	c.Divisors, c.Shifts, c.Further, c.Drops, c.Plaintexts = o.Divisors, o.Shifts, o.Further, o.Drops, o.Plaintexts
	return nil
}

func (o Options) kernels() ([]string, error) {
	present := rnsfp.Kernels()
	if len(o.Kernels) == 0 {
		ctx, err := rnsfp.NewContext(53)
		if err != nil {
			return nil, err
		}
		return []string{ctx.Kernel()}, nil
	}
	var kernels []string
	for _, name := range o.Kernels {
		if name != All && !slices.Contains(present, name) {
			return nil, fmt.Errorf("this processor has no kernel %q: it has %s", name, strings.Join(present, ", "))
		}
		for _, kernel := range present {
			wanted := kernel == name || name == All && (kernel != "generic" || len(present) == 1)
			if wanted && !slices.Contains(kernels, kernel) {
				kernels = append(kernels, kernel)
			}
		}
	}
	return kernels, nil
}

func (o Options) addImplementations(c *timing.Config) error {
	taken := append(registry.Names(), floats.Subject)
	for _, impl := range o.Outside {
		if slices.Contains(taken, impl.Name()) {
			return fmt.Errorf("there are two implementations named %q", impl.Name())
		}
		taken, c.Outside = append(taken, impl.Name()), append(c.Outside, impl)
	}
	names := o.Implementations
	c.WithoutRNSFP = len(names) > 0 && !slices.Contains(names, floats.Subject)
	if len(names) == 0 {
		names = slices.DeleteFunc(registry.References(), func(name string) bool {
			_, err := registry.Lookup(name)
			return err != nil
		})
	}
	for _, name := range names {
		if name == floats.Subject || slices.ContainsFunc(o.Outside, func(impl arith.Implementation) bool { return impl.Name() == name }) {
			continue
		}
		impl, err := registry.Lookup(name, o.Outside...)
		switch {
		case err != nil:
			return err
		case slices.Contains(registry.References(), name):
			c.References = append(c.References, impl)
		default:
			c.Outside = append(c.Outside, impl)
		}
	}
	return nil
}
