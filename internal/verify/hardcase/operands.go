package hardcase

import (
	"math/big"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/ref/exact"
)

var one = arith.NewValue(big.NewInt(1), 0)

func values(v ...arith.Value) []arith.Value { return v }

func integer(n int) arith.Value { return arith.NewValue(small(n), 0) }

// at scales mant so that its leading bit is 2^top.
func at(mant *big.Int, top int64) arith.Value {
	return arith.NewValue(mant, top-int64(mant.BitLen())+1)
}

// plus returns x + y: exactly, unless that would be very long.
func plus(x, y arith.Value) arith.Value {
	return exact.Approx(arith.Request{Op: arith.Add, Args: values(x, y)}, 4*(x.Width()+y.Width())+1024)
}

// rounded returns v at p bits, whatever its exponent.
func (g *floatGen) rounded(v arith.Value, mode arith.Mode) arith.Value {
	if !v.IsRegular() {
		return v
	}
	return exact.DefaultRange().Round(v.Scale(-v.Top()), g.Prec, mode).Value.Scale(v.Top())
}

// solve returns the result of op at p bits, rounded either way. With the
// inverse of the operation under test, it finds the operand for a result.
func (g *floatGen) solve(op arith.Op, args ...arith.Value) arith.Value {
	return g.rounded(exact.Approx(arith.Request{Op: op, Args: args}, g.Prec+1), pick(g.source, arith.Up, arith.Down))
}

// step moves a regular v by n units in its last place.
func (g *floatGen) step(v arith.Value, n int) arith.Value {
	if n == 0 || !v.IsRegular() {
		return v
	}
	return plus(v, integer(n).Scale(v.Top()-int64(g.p)+1))
}

func (g *floatGen) signed(v arith.Value) arith.Value { return v.WithSign(g.coin()) }

// operand returns a number of either sign whose leading bit is 2^top.
func (g *floatGen) operand(top int64) arith.Value {
	switch {
	case g.kind == Random:
		return g.signed(at(g.full(g.p), top))
	case g.kind == Runs:
		return g.signed(at(g.runs(g.p), top))
	case g.oneIn(6):
		return g.signed(at(g.mantissa(g.depth(1, g.p)), top))
	}
	return g.signed(at(g.mantissa(g.p), top))
}

// near returns an exponent within p/2 + 2 of top.
func (g *floatGen) near(top int64) int64 {
	reach := pick(g.source, 2, 8, g.p/2+2)
	return top + int64(g.between(-reach, reach))
}

// gap returns a difference of exponents: about p, about 2p, or far beyond, but
// within the lower half of the range.
func (g *floatGen) gap() int64 {
	var n int
	switch g.between(0, 7) {
	case 0, 1, 2:
		n = g.p + g.between(-3, 4)
	case 3, 4:
		n = 2*g.p + g.between(-3, 6)
	case 5:
		n = g.depth(0, 4*g.p+200)
	case 6: // a multiple of these wraps a narrow shift count to nothing
		n = 1<<g.between(5, 29) + g.between(-1, 2)
	default:
		n = g.between(0, 1<<g.between(10, 29))
	}
	if room := int(-g.Range.Emin) + g.p; n > room {
		n = g.between(0, room)
	}
	return int64(max(n, 0))
}

// aim returns how a case relates to its boundary. The kinds that name a place
// rather than a relation draw one.
func (g *floatGen) aim() Kind {
	switch g.kind {
	case Exact, Tie, NearTie, NearExact:
		return g.kind
	default:
		return pick(g.source, Exact, Tie, Tie, NearTie, NearTie, NearExact)
	}
}

// atEdge decides whether the result goes to the edge of its binade.
func (g *floatGen) atEdge() bool {
	return g.kind == Carry || (g.kind == Overflow || g.kind == Underflow) && (g.bits < 3 || g.coin())
}

// leading returns the bits of the result that rounding keeps.
func (g *floatGen) leading() *big.Int {
	switch {
	case !g.atEdge():
		return g.mantissa(g.bits)
	case g.oneIn(4):
		return power(g.bits - 1)
	}
	return ones(g.bits)
}

// dropped returns the n ≥ 2 bits of the result that rounding drops. A hair is
// more often one set bit than a run of them, since only that is easily lost.
func (g *floatGen) dropped(aim Kind, n int) *big.Int {
	switch {
	case aim == Exact:
		return new(big.Int)
	case aim == Tie:
		return power(n - 1)
	case aim == NearTie:
		z := power(n - 1)
		return z.Add(z, small(pick(g.source, -1, 1, 1)))
	case g.oneIn(3):
		return ones(n)
	}
	return small(1)
}

// unit returns the exponent of the result's last place.
func (g *floatGen) unit() int64 { return g.top - int64(g.bits) + 1 }

// boundary returns a positive tie, or else a representable number.
func (g *floatGen) boundary(aim Kind) arith.Value {
	n := g.leading()
	if aim == Tie || aim == NearTie {
		n.SetBit(n.Lsh(n, 1), 0, 1)
	}
	return at(n, g.top)
}

// hair returns a tiny offset from a boundary, or zero if the aim is to hit it.
func (g *floatGen) hair(aim Kind) arith.Value {
	if aim == Exact || aim == Tie {
		return arith.Value{}
	}
	top := g.unit() - 3 - pick(g.source, g.gap(), int64(g.depth(0, 2*g.p)))
	if g.coin() {
		return g.signed(one.Scale(top))
	}
	return g.operand(top)
}

// plain returns unrelated operands.
func plain(g *floatGen) []arith.Value {
	args := make([]arith.Value, g.count())
	for i := range args {
		args[i] = g.operand(g.near(g.top))
	}
	return args
}

// numbers is the operation's arity, without a count of digits or an integer.
func (g *floatGen) numbers() (n int, variadic bool) {
	_, variadic = g.Op.Arity()
	return mathfn.Numbers(g.Op), variadic
}

// count returns how many arguments a case has, unless its recipe knows better.
func (g *floatGen) count() int {
	n, variadic := g.numbers()
	if variadic {
		n *= g.between(1, 6)
	}
	return n
}

// extreme returns operands from both ends of the range and from its middle.
func extreme(g *floatGen) []arith.Value {
	args := make([]arith.Value, g.count())
	for i := range args {
		args[i] = g.operand(g.extremeTop())
	}
	return args
}

func (g *floatGen) extremeTop() int64 {
	inward := int64(pick(g.source, 0, 1, g.depth(0, g.p+2)))
	switch g.between(0, 6) {
	case 0:
		return g.ordinaryTop()
	case 1, 2, 3:
		return g.Range.Emax - inward
	case 4, 5:
		return g.Range.Smallest(g.Prec).Top() + inward
	}
	return g.Range.Emin + inward
}

// special counts through all tuples of special values: first of the seven
// that IEEE 754 has rules for, with every mode where the mode signs a zero,
// and then of a longer list.
func special(g *floatGen) []arith.Value {
	const basic = 7
	list := g.specialValues()
	n, variadic := g.numbers()
	if variadic {
		return specialTerms(g, list[:basic], n)
	}
	tuples, passes := 1, 1
	for range n {
		tuples *= basic
	}
	if g.Op == arith.Add || g.Op == arith.Sub || g.Op == arith.FMA {
		passes = len(g.Modes)
	}
	index := g.round - tuples*passes
	if index < 0 {
		list, index = list[:basic], g.round%tuples
		g.mode = g.Modes[(g.round/tuples+index)%len(g.Modes)]
	}
	args := make([]arith.Value, n)
	for i := range args {
		args[i], index = list[index%len(list)], index/len(list)
	}
	return args
}

func (g *floatGen) specialValues() []arith.Value {
	if g.specials == nil {
		g.specials = values(arith.NaN())
		for _, v := range values(arith.Zero(false), arith.Inf(false), one,
			g.Range.Smallest(g.Prec), g.Range.Largest(g.Prec), one.Scale(-1), integer(2), integer(3)) {
			g.specials = append(g.specials, v, v.Neg())
		}
	}
	return g.specials
}

// specialTerms returns a sum, possibly empty, of special values or of zeros.
func specialTerms(g *floatGen, list []arith.Value, perTerm int) []arith.Value {
	if g.coin() {
		list = values(arith.Zero(true), arith.Zero(g.coin()))
	}
	args := make([]arith.Value, perTerm*(g.round%5))
	for i := range args {
		args[i] = pick(g.source, list...)
	}
	return args
}
