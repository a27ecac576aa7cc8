package kernel

import (
	"math"
	"slices"
	"unsafe"

	"github.com/rnsbench/rnsbench/internal/memory"
)

const (
	// Radix is the width in bits of a limb, and the most that a modulus has.
	Radix = 50
	// Group is the number of channels that the kernels handle as a unit.
	Group = 4
	// MaxModuli bounds a basis, so that the high half of a wide sum, which gains
	// less than 2^51 for each modulus and once for the rank, fits an int64.
	MaxModuli = 4092
	// CompactLimit bounds the compact moduli, to which Lemma B applies. Larger ones cost
	// AVX2 a fifth more in matrix products and batched conversions.
	CompactLimit = 5 << (Radix - 3)
	// MaxDepth is how many products a wide sum takes with no carry between its
	// halves: each adds less than 2^52, which leaves a spare bit in an int64.
	MaxDepth = 1024

	limbMask = 1<<Radix - 1
	// rounder, added to a float64 below 2^51 in size, rounds it to an integer.
	rounder = 3 << 51
	// pairBias is the centre of Lemma B's range.
	pairBias = 309 << (Radix - 6)
	// digitTag, added to an integer in [0, 2^52), gives a float64 whose low 52 bits are
	// that integer. Such a tagged digit can be read as a float64 or as an integer, with no conversion.
	digitTag  = 1 << 52
	digitMask = digitTag - 1
)

// Moduli is a list of moduli laid out for the kernels of one level.
type Moduli struct {
	level    Level
	channels int
	m, inv   []float64
	greatest float64
	bias     float64 // pairBias where AVX2 can use it, and else 0
}

// NewModuli lays out odd moduli in [3, 2^50). It fills the last group with
// copies of the first modulus, whose channels are computed and never read.
func NewModuli(moduli []uint64, level Level) Moduli {
	channels := RoundUp(len(moduli), Group)
	table := Aligned[float64](2 * channels)
	md := Moduli{level: level, channels: channels, m: table[:channels], inv: table[channels:]}
	for i := range md.m {
		md.m[i] = float64(moduli[0])
		if i < len(moduli) {
			md.m[i] = float64(moduli[i])
		}
		md.inv[i] = 1 / md.m[i]
	}
	if md.greatest = slices.Max(md.m); level.traits().multiplier == fmaMultiplier && md.greatest < CompactLimit {
		md.bias = pairBias
	}
	return md
}

// Level returns the level whose kernels md runs.
func (md *Moduli) Level() Level { return md.level }

// Channels returns the number of residues in a number: a multiple of [Group].
func (md *Moduli) Channels() int { return md.channels }

// Prefix returns the groups that hold the first count moduli.
func (md *Moduli) Prefix(count int) Moduli {
	channels := RoundUp(count, Group)
	prefix := *md
	prefix.channels, prefix.m, prefix.inv = channels, md.m[:channels], md.inv[:channels]
	return prefix
}

// Suffix returns md without its first channels, which are whole groups.
func (md *Moduli) Suffix(first int) Moduli {
	suffix := *md
	suffix.channels, suffix.m, suffix.inv = md.channels-first, md.m[first:], md.inv[first:]
	return suffix
}

// Slice returns the residues of the number at x.
func (md *Moduli) Slice(x *float64) []float64 { return unsafe.Slice(x, md.channels) }

// Canonical returns the residue r of the given channel in [0, m).
func (md *Moduli) Canonical(channel int, r float64) uint64 {
	v := int64(r)
	return uint64(v + int64(md.m[channel])&(v>>63))
}

// Pow2 returns 2^k for k in [0, 50], negated if the mask neg is -1.
func Pow2(k, neg int64) float64 {
	return math.Float64frombits(uint64(k+1023)<<52 | uint64(neg)<<63)
}

// RoundUp returns the least multiple of unit that is at least n.
func RoundUp(n, unit int) int { return (n + unit - 1) / unit * unit }

// Aligned returns n zeros that start on a cache line. It panics as [memory.Make] does if they do not fit.
func Aligned[T float64 | uint64 | int64](n int) []T {
	const line = 8 // elements
	s := memory.Make[T](n + line - 1)
	skip := int(-uintptr(unsafe.Pointer(&s[0])) % (8 * line) / 8)
	return s[skip : skip+n : skip+n]
}

// numbers returns the residues of count consecutive numbers.
func (md *Moduli) numbers(x *float64, count int) []float64 {
	return unsafe.Slice(x, count*md.channels)
}

// Modulus returns the modulus of a channel.
func (md *Moduli) Modulus(channel int) uint64 { return uint64(md.m[channel]) }

// Data returns the moduli as float64s, for assembly elsewhere. Unless md is a prefix or a
// suffix, their reciprocals follow them.
func (md *Moduli) Data() *float64 { return &md.m[0] }

// NewNumber returns the residues of a new zero. Go's allocator aligns a block to the largest
// power of two that divides its size, so rounding the size up to whole vectors aligns it for
// vector loads. Aligning to a cache line would waste cache.
func (md *Moduli) NewNumber() *float64 {
	width := md.level.traits().panelWidth
	return &make([]float64, (md.channels+width-1)&-width)[0]
}
