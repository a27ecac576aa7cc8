package core

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"unique"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// The precisions that [NewContext] accepts, in bits.
const (
	MinPrec = 2
	MaxPrec = 16384
)

// A Context fixes a precision and a basis, and holds their tables. It never
// changes and is safe to share. Contexts of equal precision and moduli are
// interchangeable, and the receiver's decides how an operation runs.
type Context struct {
	quick quickPath

	basis     *residue.Basis
	prec      int32
	roundEach bool
	threads   int // 0 means GOMAXPROCS

	// capacity bounds a mantissa: |M| ≤ 2^capacity < P/4. It is at least 2p+6.
	capacity int32
	// window is the number of bits to which a sum is cut when it outgrows the capacity. It lies halfway
	// between 2p+4 and capacity−2, so that further terms can be added before the next cut.
	window   int32
	prefixes residue.Prefixes

	one, minusOne Cell

	identity   unique.Handle[string] // equal for contexts of equal precision and moduli
	workspaces *sync.Pool
	watch      *watch // of the call to Run that made the context, if any
}

// NewContext returns a context of prec bits, from 2 to 16384.
func NewContext(prec uint, o Config) (_ *Context, err error) {
	defer Catch(&err)
	if err := checkPrec(prec); err != nil {
		return nil, err
	}
	level, err := o.level()
	if err != nil {
		return nil, err
	}
	if o.Moduli == nil {
		return ContextKey{prec, level, o.RoundEach, o.Threads}.Context(), nil
	}
	moduli, err := o.basis(prec)
	if err != nil {
		return nil, err
	}
	return newContext(residue.New(moduli, level), prec, o.RoundEach, o.Threads, func() {}), nil
}

func checkPrec(prec uint) error {
	if prec < MinPrec || prec > MaxPrec {
		return fmt.Errorf("rnsfp: precision %d is outside %d to %d bits", prec, MinPrec, MaxPrec)
	}
	return nil
}

func newContext(basis *residue.Basis, prec uint, roundEach bool, threads int, poll func()) *Context {
	p, capacity := int32(prec), int32(basis.Capacity())
	c := &Context{
		basis: basis, prec: p, roundEach: roundEach, threads: threads,
		capacity: capacity, window: (2*p + 4 + capacity - 2) / 2,
		prefixes: basis.PrefixesFor(int(p), poll),
		identity: unique.Make(fmt.Sprint(prec, basis.List())), workspaces: new(sync.Pool),
	}
	c.quick = c.newQuickPath()
	c.one, c.minusOne = c.newUnit(0), c.newUnit(-1)
	return c
}

func (c *Context) newUnit(neg int8) Cell {
	u := c.newCell()
	*u.head = head{lo: 0.5, hi: above(0.5), size: 1, neg: neg, form: ordinary}
	c.basis.AddScaled(u.res, c.basis.Power(0), c.basis.Zero(), float64(neg|1), 1)
	return u
}

// Unit returns 1, or −1 if neg is Minus.
func (c *Context) Unit(neg int8) Cell {
	if neg != 0 {
		return c.minusOne
	}
	return c.one
}

// Prec returns the precision in bits.
func (c *Context) Prec() uint { return uint(c.prec) }

// Moduli returns the basis, largest first.
func (c *Context) Moduli() []uint64 { return slices.Clone(c.basis.List()) }

// Bits is Prec as a signed number, for sums with exponents.
func (c *Context) Bits() int64 { return int64(c.prec) }

// Capacity returns the most bits that a mantissa may have: |M| ≤ 2^Capacity.
func (c *Context) Capacity() int { return int(c.capacity) }

// RoundsEach reports whether every operation rounds to the precision.
func (c *Context) RoundsEach() bool { return c.roundEach }

// Basis returns the moduli and their tables.
func (c *Context) Basis() *residue.Basis { return c.basis }

// RoundedBasis returns the prefix of the basis that determines a mantissa of p+3 bits.
func (c *Context) RoundedBasis() *residue.SubBasis { return c.prefixes.Rounded }

// Level returns the kernel that the context runs on.
func (c *Context) Level() kernel.Level { return c.basis.Level() }

// Workers returns the most goroutines that one operation may use.
func (c *Context) Workers() int {
	if c.threads == 0 {
		return runtime.GOMAXPROCS(0)
	}
	return c.threads
}

// Matches reports whether d is nil, or has the precision and moduli of c, so that their values mix.
func (c *Context) Matches(d *Context) bool { return d == c || d == nil || d.identity == c.identity }

// Join returns c, or d if c is nil. It panics with ErrContext unless they match.
func (c *Context) Join(d *Context) *Context {
	if c == nil {
		return d
	}
	if !c.Matches(d) {
		panic(ErrContext)
	}
	return c
}

const kernelVariable = "RNSFP_KERNEL"

// A Config is what a context has besides its precision. The zero value is the default.
type Config struct {
	RoundEach bool     // every operation rounds to the precision
	Moduli    []uint64 // the basis, or nil for the standard one
	Threads   int      // at most, in one operation; 0 means GOMAXPROCS
	Kernel    string   // one of Kernels; if empty, that of the environment, or else the fastest
}

// Kernels returns the kernels that this processor can run, slowest first.
func Kernels() []string {
	var names []string
	for _, level := range kernel.Levels() {
		if level.Supported() {
			names = append(names, level.String())
		}
	}
	return names
}

func (o Config) level() (kernel.Level, error) {
	name, source := o.Kernel, "kernel"
	if name == "" {
		name, source = os.Getenv(kernelVariable), kernelVariable
	}
	level, known := kernel.ParseLevel(name)
	switch {
	case name == "":
		return kernel.Best(), nil
	case !known:
		return 0, fmt.Errorf("rnsfp: %s %q is unknown: use %s", source, name, strings.Join(Kernels(), ", "))
	case !level.Supported():
		return 0, fmt.Errorf("rnsfp: %s %q cannot run here: use %s", source, name, strings.Join(Kernels(), ", "))
	}
	return level, nil
}

// basis checks the moduli that the user named against a precision, and returns them largest first.
func (o Config) basis(prec uint) ([]uint64, error) {
	product, err := residue.Check(o.Moduli)
	if err != nil {
		return nil, fmt.Errorf("rnsfp: %w", err)
	}
	if have, need := product.BitLen()-1, 2*int(prec)+8; have < need {
		return nil, fmt.Errorf("rnsfp: the product of the moduli is below 2^%d, and %d bits of precision need at least 2^%d",
			have+1, prec, need)
	}
	moduli := slices.Sorted(slices.Values(o.Moduli))
	slices.Reverse(moduli)
	return moduli, nil
}

// ErrMemory means that the work does not fit in the memory that the process may have.
var ErrMemory = memory.ErrExhausted

// The values that misuse panics with.
var (
	// ErrContext means that operands differ in precision or moduli.
	ErrContext = errors.New("rnsfp: operands belong to different contexts")
	// ErrShape means that dimensions do not fit together, or are negative.
	ErrShape = errors.New("rnsfp: dimensions do not fit")
	// ErrIndex means that an index lies outside a vector or matrix.
	ErrIndex = errors.New("rnsfp: index out of range")
	// ErrMode means that a rounding mode is none of math/big's six.
	ErrMode = errors.New("rnsfp: unknown rounding mode")
)
