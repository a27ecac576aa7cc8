package hardcase

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
)

// residueGen is the state from which one residue case is built.
type residueGen struct {
	source
	*Residues
	index int // of the case
}

func (g residueGen) placeY(r *arith.Request, y *big.Int) { r.Y = g.system.Residues(y) }

func (residueGen) placeK(r *arith.Request, k *big.Int) { r.K = k.Uint64() }

// placeN gives the request its integer whole, in place of the residues.
func (g residueGen) placeN(r *arith.Request, _ *big.Int) { r.N, r.X = g.system.Int(r.X), nil }

// placeFurther draws a few moduli that would enlarge the basis: coprime to it and
// to each other, and about as long as its own at most. Some are powers of two.
func (g residueGen) placeFurther(r *arith.Request, _ *big.Int) {
	taken, longest := new(big.Int).Set(g.product), min(bits.Len64(slices.Max(g.basis)), 63)
	for range g.between(1, 4) {
		m := pick(g.source, power(g.between(1, longest)), g.mantissa(longest), g.mantissa(g.between(1, longest)))
		for m.BitLen() < 2 || new(big.Int).GCD(nil, nil, m, taken).BitLen() > 1 {
			m = new(big.Int).Add(m, small(1))
		}
		r.Further = append(r.Further, m.Uint64())
		taken.Mul(taken, m)
	}
}

// lone returns an X for an operation with no divisor. Its multiples are those
// of the first few moduli, where mixed-radix digits carry.
func (g residueGen) lone(kind Kind) *big.Int {
	place := small(1)
	if kind == NearMultiple {
		for _, m := range g.basis[:g.between(1, len(g.basis))] {
			place.Mul(place, new(big.Int).SetUint64(m))
		}
	}
	return g.dividend(kind, place)
}

// neighbour returns x-1, x and x+1 for n below 3, and then any value.
func (g residueGen) neighbour(x *big.Int, n int) *big.Int {
	if n < 3 {
		return g.wrap(new(big.Int).Add(x, small(n-1)))
	}
	return g.value(Random)
}

// anyPartner draws the partners in a sweep without regard to X.
func anyPartner(draw func(residueGen) *big.Int) func(residueGen, *big.Int, int) *big.Int {
	return func(g residueGen, _ *big.Int, _ int) *big.Int { return draw(g) }
}

func (g residueGen) comparedPair(kind Kind) (x, y *big.Int, drawn Kind) {
	if kind == NearMultiple {
		kind = Neighbours
	}
	x = g.value(kind)
	return x, g.rival(x, kind), kind
}

// division samples a divisor, and then a dividend that suits it.
func division(draw func(residueGen) *big.Int) func(residueGen, Kind) (x, divisor *big.Int, drawn Kind) {
	return func(g residueGen, kind Kind) (*big.Int, *big.Int, Kind) {
		divisor := draw(g)
		return g.dividend(kind, divisor), divisor, kind
	}
}

func (g residueGen) shiftedPair(kind Kind) (x, shift *big.Int, drawn Kind) {
	n := pick(g.source, g.between(0, 16), g.depth(0, g.product.BitLen()+1))
	return g.dividend(kind, power(n)), small(n), kind
}

// wrap reduces x modulo P, in place.
func (g residueGen) wrap(x *big.Int) *big.Int { return x.Mod(x, g.product) }

// offset returns a distance: a few units, or of any length up to P's.
func (g residueGen) offset() *big.Int {
	if g.coin() {
		return small(g.between(0, 3))
	}
	return g.mantissa(g.between(1, max(1, g.product.BitLen()-3)))
}

// beside returns a value at an offset from x, on either side.
func (g residueGen) beside(x *big.Int) *big.Int {
	d := g.offset()
	if g.coin() {
		d.Neg(d)
	}
	return g.wrap(d.Add(d, x))
}

// value returns an integer of the kind; a kind with no landmark gives a uniform one.
func (g residueGen) value(kind Kind) *big.Int {
	switch kind {
	case NearZero:
		return g.wrap(g.offset())
	case NearProduct:
		d := g.offset()
		return g.wrap(d.Not(d))
	case NearHalf:
		return g.beside(new(big.Int).Rsh(g.product, 1))
	case NearRoot:
		return g.beside(g.root)
	case EdgeResidues:
		residues := make([]uint64, len(g.basis))
		for i, m := range g.basis {
			residues[i] = pick(g.source, 0, 1, m-1, g.pcg.Uint64()%m)
		}
		return g.system.Int(residues)
	default:
		return g.wrap(g.uniform(g.product.BitLen() + 8))
	}
}

// rival returns what x is compared with: mostly a neighbour, too close for an
// interval to tell apart, or else a value at another landmark.
func (g residueGen) rival(x *big.Int, kind Kind) *big.Int {
	switch {
	case kind == Random:
		return g.value(Random)
	case kind != Neighbours && g.oneIn(3):
		return g.value(pick(g.source, NearZero, NearProduct, NearHalf, Random))
	}
	return g.beside(x)
}

// wordDivisor returns a K for scaling.
func (g residueGen) wordDivisor() *big.Int {
	if d := g.simpleDivisor(); d != nil {
		return d
	}
	return g.mantissa(g.depth(1, min(g.product.BitLen(), 63)))
}

// residueDivisor returns a Y for division: from 1 to P-1.
func (g residueGen) residueDivisor() *big.Int {
	d := g.simpleDivisor()
	if d == nil {
		d = g.value(pick(g.source, NearZero, NearZero, NearRoot, NearHalf, NearProduct, EdgeResidues))
	}
	if g.wrap(d).Sign() == 0 {
		return small(1)
	}
	return d
}

// simpleDivisor returns a modulus or a small number, two times in five, or else nil.
func (g residueGen) simpleDivisor() *big.Int {
	switch g.between(0, 4) {
	case 0: // shares a factor with P, and so has a zero residue
		return new(big.Int).SetUint64(pick(g.source, g.basis...))
	case 1:
		return small(g.between(1, 16))
	}
	return nil
}

// dividend returns an X of the kind, which may be one next to a multiple of divisor.
func (g residueGen) dividend(kind Kind, divisor *big.Int) *big.Int {
	if kind != NearMultiple {
		return g.value(kind)
	}
	x := g.value(pick(g.source, Random, NearZero, NearProduct))
	x.Sub(x, new(big.Int).Mod(x, divisor))
	return g.wrap(x.Add(x, small(g.between(-1, 1))))
}
