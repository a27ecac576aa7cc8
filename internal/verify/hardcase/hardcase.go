// Package hardcase generates the requests that find rounding bugs.
//
// Uniform operands almost never land near a rounding boundary, so most cases
// are built backwards: pick a result that is a tie, or a hair from a tie or
// from a representable number, and solve for operands that give it.
//
// A case depends only on its stream's settings and its index. Runs are thus
// repeatable, and can be split among goroutines or machines in any way.
package hardcase

import (
	"math/big"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// Version changes whenever some seed and index come to give another case.
// Baselines that name cases by index record it.
const Version = 1

// A Kind names a family of cases.
type Kind string

// The kinds of floating-point case.
const (
	Random       Kind = "random"       // uniform mantissas
	Runs         Kind = "runs"         // long runs of ones and zeros
	Exact        Kind = "exact"        // a representable result: a square's root, a whole quotient
	Tie          Kind = "tie"          // a result half way between two numbers
	NearTie      Kind = "near-tie"     // a hair from a tie
	NearExact    Kind = "near-exact"   // a hair from a representable number
	Carry        Kind = "carry"        // a result at the edge of a binade
	Cancellation Kind = "cancellation" // leading bits cancel, to any depth
	Gap          Kind = "gap"          // exponents about p apart, 2p apart, or far more
	Special      Kind = "special"      // zeros, infinities, NaN and the extreme numbers
	Overflow     Kind = "overflow"     // a result at the top of the range
	Underflow    Kind = "underflow"    // a result at the bottom of the range
	Extreme      Kind = "extreme"      // operands from the ends of the range
	Long         Kind = "long"         // a sum of many terms
	DecimalTie   Kind = "decimal-tie"  // a decimal string at or next to a boundary
	HexTie       Kind = "hex-tie"      // a hex string at or next to a boundary
	Neighbours   Kind = "neighbours"   // operands that differ in a few bits, or not at all
)

// A Stream is a numbered sequence of cases. It is safe for concurrent use.
type Stream interface {
	// Each calls yield with the cases from index first up to, but not
	// including, end.
	Each(first, end int, yield func(index int, r arith.Request, kind Kind))
}

// Floats is the endless stream of cases for one floating-point operation.
type Floats struct {
	Op    arith.Op
	Prec  uint
	Modes []arith.Mode // not empty
	Range exact.Range  // operands fit it, and hard cases gather at its ends
	Seed  uint64
}

// Each implements [Stream]. It takes the operation's recipes in turn, so that
// every kind gets its share however few cases are drawn.
func (f Floats) Each(first, end int, yield func(int, arith.Request, Kind)) {
	recipes, ok := floatRecipes[f.Op]
	if !ok {
		panic("hardcase: no recipes for " + f.Op.String())
	}
	g := &floatGen{source: newSource(), Floats: f, p: int(f.Prec)}
	for i := first; i < end; i++ {
		g.reseed(f.Seed, uint64(f.Op)<<32|uint64(f.Prec), i)
		recipe := recipes[i%len(recipes)]
		g.begin(recipe.kind, i/len(recipes))
		r := arith.Request{Op: f.Op, Prec: f.Prec}
		if recipe.text != nil {
			r.Text = recipe.text(g)
		} else {
			if r.Args = recipe.args(g); mathfn.TakesInteger(f.Op) {
				r.Args, r.N = r.Args[:1], g.integerOf(r.Args[1:])
			}
			for j, arg := range r.Args {
				r.Args[j] = g.fit(arg)
			}
		}
		r.Mode, r.K = g.mode, uint64(g.digits)
		yield(i, r, recipe.kind)
	}
}

// A recipe builds the arguments of a case or, for Set, its text.
type recipe struct {
	kind Kind
	args builder
	text func(*floatGen) string
}

type builder func(*floatGen) []arith.Value

// floatGen is the state from which one case is built.
type floatGen struct {
	source
	Floats
	p        int
	specials []arith.Value // built on first use

	kind   Kind
	round  int // how many cases of this recipe came before
	mode   arith.Mode
	digits int // that a case of Text asks for

	// Where the result is aimed.
	top  int64 // the exponent of its leading bit
	bits int   // its precision there: p, or less among the subnormals
}

func (g *floatGen) begin(kind Kind, round int) {
	g.kind, g.round, g.mode = kind, round, pick(g.source, g.Modes...)
	// A tie tests rounding to nearest, so those modes get more draws.
	for tries := 0; tries < 2 && (kind == Tie || kind == NearTie || kind == DecimalTie) && g.mode > arith.NearestAway; tries++ {
		g.mode = pick(g.source, g.Modes...)
	}
	if g.Op == arith.Text {
		g.digits = g.digitCount()
	}
	g.top, g.bits = g.ordinaryTop(), g.p
	narrow := g.Range != exact.DefaultRange()
	switch {
	case kind == Overflow:
		g.top = g.Range.Emax + pick[int64](g.source, 0, 0, 0, 1, -1)
	case kind == Underflow:
		g.aimAtBottom()
	case narrow && g.oneIn(6):
		g.aimAtBottom()
	case narrow && g.oneIn(12):
		g.top = g.Range.Emax
	}
}

func (g *floatGen) aimAtBottom() {
	if !g.Range.Subnormals {
		g.top = g.Range.Emin + int64(g.between(-3, 1))
		return
	}
	lost := pick(g.source, g.between(0, g.p), g.between(0, g.p), g.between(0, 2), g.p+g.between(-2, 2))
	g.top, g.bits = g.Range.Emin-int64(lost), max(1, g.p-lost)
}

// ordinaryTop returns an exponent near 0 whose square is in range.
func (g *floatGen) ordinaryTop() int64 {
	spread := pick(g.source, 4, 16, 16, 300)
	return int64(g.between(max(-spread, int(g.Range.Emin/2)), min(spread, int(g.Range.Emax/2))))
}

// integerOf returns the N of a case, of which its recipe gave the value or else nothing.
func (g *floatGen) integerOf(given []arith.Value) *big.Int {
	if len(given) == 0 {
		return g.anyInteger()
	}
	n, _ := given[0].BigFloat().Int(nil)
	return n
}

// fit returns the nearest operand toward zero that the format holds, after scaling it to within the
// oracle's reach.
func (g *floatGen) fit(v arith.Value) arith.Value {
	if v.IsRegular() && mathfn.IsDelegated(g.Op) {
		reach := mathfn.Reach(g.Op, g.Prec)
		v = v.Scale(min(max(v.Top(), -reach), reach) - v.Top())
	}
	if g.Range.Holds(v, g.Prec) {
		return v
	}
	return g.Range.Round(v, g.Prec, arith.TowardZero).Value
}
