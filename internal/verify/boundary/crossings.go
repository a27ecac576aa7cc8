package boundary

import (
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
)

// A crossing is a boundary next to a request's operands, with the answer on its other side.
type crossing struct {
	of, name string   // which value lies next to which place, such as "X" and "P/2"
	above    bool     // the value is at the place or above it
	distance *big.Int // between them

	shift  *big.Int      // the other side's answer less the exact one, in the operation's unit
	orders []arith.Order // or, for a question, the other side's answers
}

var (
	anyOrder = []arith.Order{arith.Less, arith.Equal, arith.Greater}
	yesOrNo  = []arith.Order{0, 1}
)

func between(of string, value *big.Int, name string, place *big.Int) crossing {
	d := new(big.Int).Sub(value, place)
	return crossing{of: of, name: name, above: d.Sign() >= 0, distance: d.Abs(d)}
}

func (c crossing) shifting(n *big.Int) crossing {
	c.shift = n
	return c
}

func (c crossing) answering(orders ...arith.Order) crossing {
	c.orders = orders
	return c
}

// ends returns the two crossings at which an estimate of X/P wraps around. An X next to 0 is
// then taken for X + P, and one next to P for X − P.
func ends(of string, x, p *big.Int) (zero, whole crossing) {
	return between(of, x, "0", new(big.Int)).shifting(sign(1)), between(of, x, "P", p).shifting(sign(-1))
}

// crossings returns the boundaries on either side of the request's operands, the nearest first.
func crossings(r arith.Request, p *big.Int) (all []crossing) {
	if r.Op == arith.RRes {
		return nil
	}
	x := integer(r, r.X)
	zero, whole := ends("X", x, p)
	half := between("X", x, "P/2", ceilQuo(p, big.NewInt(2)))
	switch r.Op {
	case arith.RExt, arith.RBin:
		all = []crossing{zero, whole}
	case arith.RExtC:
		all = []crossing{half.shifting(sign(-1))}
		if half.above {
			all[0].shift = sign(1)
		}
	case arith.RSign:
		all = []crossing{half.answering(arith.Less, arith.Greater), zero.shifting(nil).answering(anyOrder...), whole.shifting(nil).answering(anyOrder...)}
	case arith.RCmp, arith.RAddOverflow, arith.RMulOverflow:
		all = pairCrossings(r, x, p)
	default:
		all = quotientCrossings(r, x, p)
	}
	slices.SortStableFunc(all, func(a, b crossing) int { return a.distance.Cmp(b.distance) })
	return all
}

// pairCrossings returns those of a question about X and Y.
func pairCrossings(r arith.Request, x, p *big.Int) []crossing {
	y := integer(r, r.Y)
	own, orders := between("X", x, "Y", y), anyOrder
	switch r.Op {
	case arith.RAddOverflow:
		own, orders = between("X + Y", new(big.Int).Add(x, y), "P", p), yesOrNo
	case arith.RMulOverflow:
		own, orders = between("X·Y", new(big.Int).Mul(x, y), "P", p), yesOrNo
	default:
	}
	xZero, xWhole := ends("X", x, p)
	yZero, yWhole := ends("Y", y, p)
	all := []crossing{own, xZero, xWhole, yZero, yWhole}
	for i := range all {
		all[i] = all[i].shifting(nil).answering(orders...)
	}
	return all
}

// quotientCrossings returns those of a quotient, which is ⌊(scale·X + offset)/divisor⌋.
func quotientCrossings(r arith.Request, x, p *big.Int) (all []crossing) {
	scale, offset, divisor := big.NewInt(1), new(big.Int), new(big.Int).SetUint64(r.K)
	name := "a multiple of the divisor"
	switch r.Op {
	case arith.RShift:
		divisor.Lsh(scale, uint(min(r.K, uint64(p.BitLen()+1))))
	case arith.RDiv:
		divisor = integer(r, r.Y)
	case arith.RDrop:
		divisor = product(r.Basis[len(ResultModuli(r)):])
	case arith.RRound:
		scale, divisor = divisor, p
	default:
	}
	if r.Op == arith.RRound || r.Op == arith.RDrop && r.Mode == arith.NearestEven {
		scale, offset, divisor, name = new(big.Int).Lsh(scale, 1), divisor, new(big.Int).Lsh(divisor, 1), "a tie"
	}
	quotient := func(x *big.Int) *big.Int {
		q := new(big.Int).Mul(scale, x)
		return q.Div(q.Add(q, offset), divisor)
	}
	// leastWith returns the least X whose quotient is at least q.
	leastWith := func(q *big.Int) *big.Int {
		v := new(big.Int).Mul(q, divisor)
		return ceilQuo(v.Sub(v, offset), scale)
	}
	q := quotient(x)
	all = []crossing{
		between("X", x, name, leastWith(q)).shifting(sign(-1)),
		between("X", x, name, leastWith(new(big.Int).Add(q, sign(1)))).shifting(sign(1)),
	}
	if r.Op == arith.RDrop || r.Op == arith.RRound { // whose results are the same for X ± P
		return all
	}
	zero, whole := ends("X", x, p)
	for _, end := range []crossing{zero, whole} {
		other := new(big.Int).Mul(end.shift, p)
		other = quotient(other.Add(other, x))
		all = append(all, end.shifting(other.Sub(other, q)))
	}
	return all
}

// ceilQuo returns ⌈x/y⌉ for a positive y.
func ceilQuo(x, y *big.Int) *big.Int {
	q := new(big.Int).Neg(x)
	return q.Neg(q.Div(q, y))
}
