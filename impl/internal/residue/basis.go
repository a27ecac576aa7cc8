// Package residue holds signed integers as residues modulo pairwise coprime odd
// moduli below 2^50, and converts them to and from binary on the vector kernels.
//
// # Conversion
//
// Let P be the product of the moduli m_i, P_i = P/m_i, and c_i ≡ M·P_i⁻¹ (mod m_i). The c_i are
// called CRT digits, after the Chinese remainder theorem, which says that for some integer k, the rank,
//
//	M = Σ c_i·P_i − k·P, and so M/P = Σ c_i/m_i − k.
//
// While |M| < P/4, the rank is the integer nearest to Σ c_i/m_i. That sum has at most 4092 terms
// below 2, so in float64 it errs by less than 2^-26, far inside the margin of 1/4. The rank is
// therefore always exact, and needs no fallback. The low limbs of M are then the product of the
// vector (c, k) with a table of the limbs of each P_i and of −P. The way back is the product of the
// limbs with a table of the residues of the powers of 2^50.
//
// # Dropping bits
//
// Rounding M needs ⌊M/2^d⌋. The first product gives the low d bits of M, and the second turns them
// back into residues. M less those bits is divisible by 2^d, so it is multiplied by the residues of
// 2^−d, and the dropped bits say whether to add one ([Batch.Shift]). A [Rounder] does the same for many
// numbers of about one length with less than a single whole conversion each.
//
// # Tables
//
// The tables grow with the square of the number of moduli, to hundreds of megabytes. Whatever builds a large
// one takes a function poll, which it calls every few milliseconds, and which may panic to stop it.
package residue

import (
	"math"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/internal/cache"
)

// A Basis is a list of moduli with its tables. It is safe to share.
type Basis struct {
	kernel.Moduli
	moduli     []uint64
	subBases   []atomic.Pointer[SubBasis] // by count, built on first use
	capacities []int                      // of the sub-bases, from that of one modulus

	span   int          // the most limbs that a number needs, with its sign
	powers []float64    // the residues of 2^(50j), for j from −span to span
	radix  kernel.Table // the same for 0 ≤ j < span, laid out for MulTable
	zero   []float64

	// These are built on first use.
	gaussian atomic.Pointer[Gaussian]
	top      atomic.Pointer[kernel.Table]

	// The sizes of the tables that were built on first use: of those that stay, and of the others.
	pinnedBytes, optionalBytes atomic.Int64
}

func noPoll() {}

// New returns the basis of at most [kernel.MaxModuli] pairwise coprime odd
// moduli in [3, 2^50). The caller checks them; see [Check].
func New(moduli []uint64, level kernel.Level) *Basis { return Build(moduli, level, noPoll) }

// Build is New for a caller that may have to stop.
func Build(moduli []uint64, level kernel.Level, poll func()) *Basis {
	b := &Basis{
		Moduli:   kernel.NewModuli(moduli, level),
		moduli:   moduli,
		subBases: make([]atomic.Pointer[SubBasis], len(moduli)+1),
	}
	product := big.NewInt(1)
	for _, m := range moduli {
		b.capacities = append(b.capacities, product.Mul(product, new(big.Int).SetUint64(m)).BitLen()-3)
	}
	b.zero = kernel.Aligned[float64](b.Channels())
	b.span = LimbsFor(product.BitLen())
	b.tabulatePowers(poll)
	return b
}

// tabulatePowers fills in the residues of the powers of 2^50, and the table of those from 1 up.
func (b *Basis) tabulatePowers(poll func()) {
	channels := b.Channels()
	b.powers = kernel.Aligned[float64]((2*b.span + 1) * channels)
	one, up, down := b.Slice(b.Power(0)), b.Slice(b.Power(1)), b.Slice(b.Power(-1))
	radix := big.NewInt(1 << kernel.Radix)
	var m, inverse big.Int
	for i := range channels {
		modulus := b.Modulus(i)
		m.SetUint64(modulus)
		one[i] = 1
		up[i] = float64((1 << kernel.Radix) % modulus)
		down[i] = float64(inverse.ModInverse(radix, &m).Uint64())
	}
	for j := 2; j <= b.span; j++ {
		poll()
		b.Mul(b.Power(j), b.Power(j-1), &up[0])
		b.Mul(b.Power(-j), b.Power(1-j), &down[0])
	}
	// Lemma C of package kernel needs the first negative powers within ±m/2.
	for j := range min(b.span, kernel.MaxChainLimbs) {
		power := b.Slice(b.Power(-1 - j))
		for i, r := range power {
			power[i] = math.Remainder(r, float64(b.Modulus(i)))
		}
	}
	row := make([]uint64, channels)
	b.radix = b.NewResidueTable(b.span, func(j int) []uint64 {
		poll()
		for i, r := range b.Slice(b.Power(j)) {
			row[i] = b.Canonical(i, r)
		}
		return row
	})
}

// Bytes returns the size of the tables that b holds now.
func (b *Basis) Bytes() int { return b.fixedBytes() + int(b.pinnedBytes.Load()+b.optionalBytes.Load()) }

func (b *Basis) fixedBytes() int { return 8*len(b.powers) + b.radix.Bytes() + 64*len(b.moduli) }

// minOptionalBytes is the least that a basis may hold in tables that it can build again. It is
// enough for the products of a factorisation at 16384 bits.
const minOptionalBytes = 48 << 20

// makeRoom is called before a new table of the given size is stored. A basis could have a sub-basis of every
// length, with rounders for each, so when they pass a limit it drops all but the sub-bases of
// [Prefixes]. Whoever is using a dropped table keeps it.
func (b *Basis) makeRoom(bytes int) {
	if int(b.optionalBytes.Add(int64(bytes))) > max(minOptionalBytes, 2*b.fixedBytes()) {
		b.optionalBytes.Store(int64(bytes))
		for i := range b.subBases {
			if sub := b.subBases[i].Load(); sub != nil && sub.pinned.Load() {
				sub.rounders.clear()
				sub.extensions.clear()
			} else {
				b.subBases[i].Store(nil)
			}
		}
	}
	if bytes > cache.Budget/256 {
		cache.Trim(cache.Budget) // b may be in a cache
	}
}

// List returns the moduli. The caller must not change them.
func (b *Basis) List() []uint64 { return b.moduli }

// BeginsWith reports whether the first channels of b are all those of another basis.
func (b *Basis) BeginsWith(other *Basis) bool {
	n := len(other.moduli)
	return (n == len(b.moduli) || n < len(b.moduli) && n%kernel.Group == 0) && slices.Equal(other.moduli, b.moduli[:n])
}

// Capacity returns the greatest n for which 2^n < P/4.
func (b *Basis) Capacity() int { return b.capacities[len(b.capacities)-1] }

// Full returns the sub-basis of all the moduli.
func (b *Basis) Full() *SubBasis { return b.SubBasis(len(b.moduli)) }

// Columns returns the width of a batch that can convert any number of b.
func (b *Basis) Columns() int { return max(b.Channels()+1, b.span+1) }

// Power returns the residues of 2^(50j), for 50·|j| up to the length of P.
func (b *Basis) Power(j int) *float64 { return &b.powers[(b.span+j)*b.Channels()] }

// Zero returns the residues of 0.
func (b *Basis) Zero() *float64 { return &b.zero[0] }

// Shifted returns the term x·2^k, negated if the mask neg is -1, for k from 0
// to the length of P.
func (b *Basis) Shifted(x *float64, k, neg int64) kernel.Term {
	j := uint64(k) / kernel.Radix
	return kernel.Term{X: x, Y: b.Power(int(j)), Scale: kernel.Pow2(k-int64(j)*kernel.Radix, neg)}
}

// IsZero reports whether x is a multiple of P.
func (b *Basis) IsZero(x *float64) bool {
	for _, r := range b.Slice(x) {
		if r != 0 {
			return false
		}
	}
	return true
}

// Copy sets z = x.
func (b *Basis) Copy(z, x *float64) {
	if z != x {
		copy(b.Slice(z), b.Slice(x))
	}
}

// Neg sets z = −x.
func (b *Basis) Neg(z, x *float64) { b.AddScaled(z, x, b.Zero(), -1, 1) }
