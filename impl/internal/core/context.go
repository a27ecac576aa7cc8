package core

import (
	"fmt"
	"runtime"
	"slices"
	"sync"
	"unique"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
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
	// window is the width that a sum is cut to when it outgrows the capacity. It
	// lies in [2p+4, capacity−2], and leaves half the headroom for later terms.
	window int32
	// roundedBasis and productBasis are the prefixes of the basis that determine rounded numbers and their products.
	roundedBasis, productBasis *residue.SubBasis

	one, minusOne Cell

	identity   unique.Handle[string] // of the precision and moduli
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
	moduli, err := o.basis(prec)
	if err != nil {
		return nil, err
	}
	return newContext(residue.New(moduli, level), prec, o.RoundEach, o.Threads), nil
}

func checkPrec(prec uint) error {
	if prec < MinPrec || prec > MaxPrec {
		return fmt.Errorf("rnsfp: precision %d is outside %d to %d bits", prec, MinPrec, MaxPrec)
	}
	return nil
}

func newContext(basis *residue.Basis, prec uint, roundEach bool, threads int) *Context {
	p, capacity := int32(prec), int32(basis.Capacity())
	c := &Context{
		basis: basis, prec: p, roundEach: roundEach, threads: threads,
		capacity: capacity, window: (2*p + 4 + capacity - 2) / 2,
		roundedBasis: basis.SubBasisFor(int(p) + 3), productBasis: basis.SubBasisFor(2 * int(p)),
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

// unit returns 1, or −1 if neg is Minus.
func (c *Context) unit(neg int8) Cell {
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
func (c *Context) RoundedBasis() *residue.SubBasis { return c.roundedBasis }

// Level returns the kernel that the context runs on.
func (c *Context) Level() kernel.Level { return c.basis.Level() }

// Workers returns the most goroutines that one operation may use.
func (c *Context) Workers() int {
	if c.threads == 0 {
		return runtime.GOMAXPROCS(0)
	}
	return c.threads
}

// subBasis returns the shortest prepared sub-basis that determines |M| ≤ 2^size.
func (c *Context) subBasis(size int32) *residue.SubBasis {
	switch {
	case int(size) <= c.roundedBasis.Capacity:
		return c.roundedBasis
	case int(size) <= c.productBasis.Capacity:
		return c.productBasis
	}
	return c.basis.Full()
}

// Matches reports whether a value of d, which may be nil, is also one of c.
func (c *Context) Matches(d *Context) bool { return d == c || d == nil || d.identity == c.identity }

// Join returns the first of two contexts that is not nil. They must match.
func (c *Context) Join(d *Context) *Context {
	if c == nil {
		return d
	}
	if !c.Matches(d) {
		panic(ErrContext)
	}
	return c
}
