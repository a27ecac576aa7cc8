package hardcase

import (
	"math/big"

	"github.com/rnsbench/rnsbench/arith"
)

// aimedSum returns two numbers whose sum has prescribed dropped bits: the
// smaller supplies them, and the larger makes up the bits that are kept.
func aimedSum(g *floatGen) []arith.Value {
	aim, kept := g.aim(), g.leading()
	n := max(2, g.depth(3, g.p))
	tail := g.dropped(aim, n)
	overlap := g.uniform(g.depth(0, min(g.p-n, g.bits-1)))

	x, y := new(big.Int).Add(kept, overlap), new(big.Int)
	if x.Add(x, bigOne); g.coin() && x.BitLen() <= g.p && tail.Sign() != 0 {
		y.Sub(tail, y.Lsh(overlap.Add(overlap, bigOne), uint(n)))
	} else {
		x.Sub(kept, overlap)
		y.Add(tail, y.Lsh(overlap, uint(n)))
	}
	return g.addends(arith.NewValue(x, g.unit()), arith.NewValue(y, g.unit()-int64(n)))
}

// addends returns the arguments that make the operation add x and y, or their
// negatives, in either order.
func (g *floatGen) addends(x, y arith.Value) []arith.Value {
	if g.coin() {
		x, y = y, x
	}
	if g.coin() {
		x, y = x.Neg(), y.Neg()
	}
	if g.Op == arith.Sub || g.Op == arith.CSub {
		y = y.Neg()
	}
	return values(x, y)
}

// neighbour returns a number that agrees with x in its leading bits, in all
// of them, or in none although it is close, across the edge of a binade.
func (g *floatGen) neighbour(x arith.Value) arith.Value {
	if !x.IsRegular() {
		return x
	}
	last := x.Top() - int64(g.p) + 1
	switch g.between(0, 5) {
	case 0:
		return x
	case 1:
		return g.rounded(plus(x, g.signed(one.Scale(last-int64(g.between(0, 1))))), arith.TowardZero)
	case 2:
		return g.rounded(plus(x, g.signed(one.Scale(last+int64(g.depth(0, g.p-2))))), arith.TowardZero)
	}
	return g.rounded(plus(x, g.operand(last+int64(g.depth(0, g.p-2)))), arith.TowardZero)
}

// closePair returns two neighbours.
func closePair(g *floatGen) []arith.Value {
	top := max(g.top, g.Range.Emin)
	x := g.operand(top)
	switch g.between(0, 7) {
	case 0:
		x = g.signed(one.Scale(top))
	case 1: // a few last places on either side of a power of two
		edge := g.signed(one.Scale(top))
		below := plus(edge, integer(g.between(1, 7)).Scale(top-int64(g.p)).WithSign(!edge.Signbit()))
		return values(plus(edge, integer(g.between(0, 2)).Scale(top-int64(g.p)+1).WithSign(edge.Signbit())), below)
	}
	return values(x, g.neighbour(x))
}

func comparedPair(g *floatGen) []arith.Value {
	pair := closePair(g)
	return g.addends(pair[0], pair[1])
}

func cancellingSum(g *floatGen) []arith.Value {
	pair := closePair(g)
	return g.addends(pair[0], pair[1].Neg())
}

// distantSum returns two numbers far apart. A power of two on top makes a
// difference drop into the binade below.
func distantSum(g *floatGen) []arith.Value {
	x, y := g.operand(g.top), g.operand(g.top-g.gap())
	if g.oneIn(3) {
		x = one.Scale(g.top)
	}
	if g.oneIn(3) {
		y = g.signed(one.Scale(y.Top()))
	}
	return g.addends(x, y)
}

// borrowingSum takes about one last place from a power of two. The result
// drops into the binade below, where the places are half as wide.
func borrowingSum(g *floatGen) []arith.Value {
	y := g.operand(g.top - int64(g.p+g.between(-1, 2)))
	return g.addends(one.Scale(g.top), y.WithSign(true))
}

// rescaledPair returns one mantissa with two exponents or signs.
func rescaledPair(g *floatGen) []arith.Value {
	x := g.operand(g.top)
	return g.addends(x, g.signed(x.Scale(-pick(g.source, 0, 1, g.gap()))))
}
