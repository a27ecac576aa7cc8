package timing

import (
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/boundary"
)

// Values names a distribution of integers in residue form.
type Values string

// The distributions, for a basis whose moduli have the product P.
const (
	Uniform  Values = "uniform"  // anywhere from 0 to P-1
	Small    Values = "small"    // far below P
	Boundary Values = "boundary" // next to the points where an interval cannot decide
)

// AllValues lists the distributions.
func AllValues() []Values { return []Values{Uniform, Small, Boundary} }

// A Config is what the user asked of the suites. Where one of its first four
// lists is empty, each suite has defaults of its own; see [Choose].
type Config struct {
	Precisions []uint
	Sizes      []int      // lengths of vectors, or orders of matrices
	Bases      [][]uint64 // each is pairwise coprime
	Values     []Values
	// These fix an argument of the residue operations. Each is empty, or has a
	// value for each of the bases.
	Divisors, Shifts, Drops, Plaintexts []uint64
	Further                             [][]uint64

	Kernels []string // of rnsfp; never empty
	Device  string   // chooses an OpenCL device; empty for the default
	Seed    uint64
	Quick   bool // fewer and smaller rows

	// WithoutRNSFP says that the user's list of implementations leaves it out.
	WithoutRNSFP bool
	// References are the chosen reference libraries that this build has.
	References []arith.Implementation
	// Outside are the user's own implementations. Every row that can be put as
	// requests should give each of them a column; see [Requests].
	Outside []arith.Implementation
	// Ops are the operations outside the core that they may be sent.
	Ops []arith.Op
	// MaxULP is the error allowed to them, or 0 if they must round correctly.
	MaxULP float64
	// Allowance is how far from exact their answers on residue integers may be.
	Allowance boundary.Allowance
}

// Reference returns the named reference, if it is chosen and in this build.
func (c Config) Reference(name string) (arith.Implementation, bool) {
	for _, impl := range c.References {
		if impl.Name() == name {
			return impl, true
		}
	}
	return nil, false
}

// Offers reports whether op may be sent to an outside implementation.
func (c Config) Offers(op arith.Op) bool { return op.IsCore() || slices.Contains(c.Ops, op) }

// Rand returns a generator that depends only on the seed and the label, so
// that a row has the same operands whichever other rows run.
func (c Config) Rand(label string) *rand.Rand {
	return rand.New(rand.NewChaCha8(sha256.Sum256(fmt.Appendf(nil, "%d %s", c.Seed, label))))
}

// Choose returns the user's list if there is one, and otherwise the defaults
// for a quick or a full run.
func Choose[T any](c Config, user, quick, full []T) []T {
	switch {
	case len(user) > 0:
		return user
	case c.Quick:
		return quick
	default:
		return full
	}
}
