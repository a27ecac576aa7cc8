package kernel

import "slices"

// A Level is an instruction set that the kernels are written for. The dispatch file of each
// architecture says which levels it supports, and which kernels they have.
type Level uint8

// The levels. Of two that a processor supports, the later is faster.
const (
	Generic Level = iota
	AVX2
	AVX512
)

// A multiplier is how a level finds both halves of a product of two 50-bit integers. It
// decides the form of digits, table entries and packed residues.
type multiplier uint8

const (
	wordMultiplier multiplier = iota // bits.Mul64 on integers, as in the generic twins
	fmaMultiplier                    // two fused multiply-adds on float64s: see Lemma B
	ifmaMultiplier                   // 52-bit multiply-adds on integers
)

// traits is what code outside the dispatch files knows of a level. Several traits decide how
// data is laid out, and the generic twins can read only Generic's layouts. So a new level starts
// with a copy of Generic's traits, and may change one only when it has its own version of every
// kernel that reads that layout.
type traits struct {
	name       string
	multiplier multiplier
	// panelWidth is the columns in a panel of a [Table]: a power of two.
	panelWidth int
	// MulTable takes its steps in pairs from this depth and this many rows on, or never if
	// they are zero. With few rows, IFMA is limited by loading the table, so pairs gain nothing.
	pairedDepth, pairedRows int
	// tileSums is how many wide sums of a matrix product are in registers together.
	tileSums int
	// packetLead is the result of [Level.PacketLead].
	packetLead int
	// stripWidth is the columns that SubProduct's kernel takes, or zero if there is none.
	// The kernel of the narrower level may take the columns that are left over.
	stripWidth int
	narrower   Level
}

// levels is the one list of levels.
var levels = []traits{
	Generic: {name: "generic", multiplier: wordMultiplier, panelWidth: Group, packetLead: 40},
	AVX2: {
		name: "avx2", multiplier: fmaMultiplier, panelWidth: Group, pairedDepth: 8, pairedRows: 1,
		tileSums: 16, packetLead: 40, stripWidth: 8,
	},
	AVX512: {
		name: "avx512", multiplier: ifmaMultiplier, panelWidth: 2 * Group, pairedDepth: 16, pairedRows: 3,
		tileSums: 64, stripWidth: 16, narrower: AVX2,
	},
}

func (l Level) traits() *traits { return &levels[l] }

// Levels returns every level, whether or not this processor has it.
func Levels() []Level {
	all := make([]Level, len(levels))
	for i := range all {
		all[i] = Level(i)
	}
	return all
}

// String returns the level's name, such as "avx2".
func (l Level) String() string { return l.traits().name }

// Supported reports whether this processor and build can run the level.
func (l Level) Supported() bool { return supported(l) }

// Best returns the fastest level that this processor and build can run.
func Best() Level {
	l := Level(len(levels) - 1)
	for !l.Supported() {
		l--
	}
	return l
}

// ParseLevel returns the level with the given name.
func ParseLevel(name string) (Level, bool) {
	i := slices.IndexFunc(levels, func(t traits) bool { return t.name == name })
	return Level(max(i, 0)), i >= 0
}
