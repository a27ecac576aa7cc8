package hardcase

import (
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
)

// This file has the cases of homomorphic encryption's conversions, and of the tests for overflow.

const (
	// sharedRun is how many neighbouring cases of a conversion have the same further arguments.
	// Libraries prepare tables for those, and convert many numbers at once.
	sharedRun = 16
	// likePrimes is the most primes like those of the basis that a case extends to.
	likePrimes = 8
)

// shared returns a generator that draws the same for each case of a run.
func (g residueGen) shared() residueGen {
	g.source = newSource()
	g.reseed(^g.seed, uint64(g.op)<<32|uint64(len(g.basis)), g.index/sharedRun)
	return g
}

// placeLike mostly extends to primes like those of the basis, which is all that a library for
// encryption can take.
func (g residueGen) placeLike(r *arith.Request, _ *big.Int) {
	if g = g.shared(); g.oneIn(4) {
		g.placeFurther(r, nil)
		return
	}
	r.Further = slices.Clone(g.like()[:g.between(1, likePrimes)])
}

// near returns a value beside a boundary, of which the next lies spacing away. A third of the
// distances are from 2^−20 to 2^−70 of that, where an estimate in floating point starts to fail.
func (g residueGen) near(boundary, spacing *big.Int) *big.Int {
	var d *big.Int
	switch length := spacing.BitLen(); g.between(0, 2) {
	case 0:
		d = small(g.between(0, 3))
	case 1:
		d = g.full(max(1, length-g.between(20, 70)))
	default:
		d = g.mantissa(g.between(1, max(1, length-2)))
	}
	if g.coin() {
		d.Neg(d)
	}
	return g.wrap(d.Add(d, boundary))
}

// centred returns an X for a centred extension, whose boundary is P/2.
func (g residueGen) centred(kind Kind) (x, second *big.Int, drawn Kind) {
	if kind == NearHalf || kind == NearRoot {
		return g.near(new(big.Int).Rsh(g.product, 1), g.product), nil, NearHalf
	}
	return g.lone(kind), nil, kind
}

// A drop is one way to drop moduli. Its index in Residues.drops is the second argument of a case.
type drop struct {
	count int
	mode  arith.Mode
}

// dropsOf lists the drops of so many moduli each, in those of the modes that a drop has, or else in both.
func dropsOf(least, most int, modes []arith.Mode) (drops []drop) {
	both := []arith.Mode{arith.Down, arith.NearestEven}
	chosen := slices.DeleteFunc(slices.Clone(both), func(m arith.Mode) bool { return !slices.Contains(modes, m) })
	if len(chosen) == 0 {
		chosen = both
	}
	for count := least; count <= most; count++ {
		for _, mode := range chosen {
			drops = append(drops, drop{count, mode})
		}
	}
	return drops
}

func (g residueGen) placeDrop(r *arith.Request, index *big.Int) {
	d := g.drops[index.Int64()]
	r.K, r.Mode = uint64(d.count), d.mode
}

// dropped returns an X and a drop. Dropping one modulus, which rescales a ciphertext, is drawn often.
func (g residueGen) dropped(kind Kind) (x, index *big.Int, drawn Kind) {
	shared, last := g.shared(), len(g.drops)-1
	i := shared.between(0, pick(shared.source, min(1, last), last, last))
	if kind != NearMultiple && kind != NearRoot && kind != NearHalf {
		return g.value(kind), small(i), kind
	}
	divisor := small(1)
	for _, m := range g.basis[len(g.basis)-g.drops[i].count:] {
		divisor.Mul(divisor, new(big.Int).SetUint64(m))
	}
	boundary := g.value(pick(g.source, Random, Random, NearZero, NearProduct, NearHalf))
	boundary.Sub(boundary, new(big.Int).Mod(boundary, divisor))
	if kind != NearMultiple && g.drops[i].mode == arith.NearestEven {
		return g.near(boundary.Add(boundary, new(big.Int).Rsh(divisor, 1)), divisor), small(i), NearTie
	}
	return g.near(boundary, divisor), small(i), NearMultiple
}

// plaintextModulus returns a T for rounding: one that is usual in encryption, a modulus, or any.
func (g residueGen) plaintextModulus() *big.Int {
	if g.plaintext != 0 {
		return new(big.Int).SetUint64(g.plaintext)
	}
	g = g.shared()
	return pick(g.source, small(2), small(257), small(65537), small(786433), power(g.between(1, 32)),
		new(big.Int).SetUint64(pick(g.source, g.basis...)), g.mantissa(g.between(2, 60)), g.mantissa(g.depth(2, 64)))
}

// rounded returns an X and a T. The ties lie at the odd multiples of P/2T.
func (g residueGen) rounded(kind Kind) (x, t *big.Int, drawn Kind) {
	t = g.plaintextModulus()
	if kind != NearMultiple && kind != NearRoot && kind != NearHalf {
		return g.value(kind), t, kind
	}
	halves := new(big.Int).SetUint64(pick(g.source, 0, t.Uint64()-1, t.Uint64()/2, g.pcg.Uint64()%t.Uint64(), g.pcg.Uint64()%t.Uint64()))
	if halves.Lsh(halves, 1); kind != NearMultiple {
		halves, kind = halves.SetBit(halves, 0, 1), NearTie
	}
	spacing := new(big.Int).Quo(g.product, t)
	return g.near(halves.Mul(halves, g.product).Quo(halves, t).Rsh(halves, 1), spacing), t, kind
}

// overflowing samples pairs whose sum or product lies next to P, two times in three.
func overflowing(partner func(g residueGen, x, total *big.Int) *big.Int) func(residueGen, Kind) (x, y *big.Int, drawn Kind) {
	return func(g residueGen, kind Kind) (*big.Int, *big.Int, Kind) {
		x := g.lone(kind)
		if g.oneIn(3) {
			return x, g.value(pick(g.source, kind, NearZero, NearRoot, Random)), kind
		}
		total := g.near(g.product, g.product)
		if total.Cmp(new(big.Int).Rsh(g.product, 1)) < 0 {
			total.Add(total, g.product)
		}
		return x, g.wrap(partner(g, x, total)), Overflow
	}
}

func (residueGen) addend(x, total *big.Int) *big.Int { return total.Sub(total, x) }

func (g residueGen) cofactor(x, total *big.Int) *big.Int {
	if x.Sign() == 0 {
		return total
	}
	return total.Add(total.Quo(total, x), small(g.between(0, 1)))
}

// overflowRecipe returns the recipe of a test for overflow. In a partial sweep, each X meets the
// values around that which would bring it to P.
func overflowRecipe(partner func(g residueGen, x, total *big.Int) *big.Int) residueRecipe {
	return residueRecipe{
		partners: (*Residues).everyValue, sample: overflowing(partner), place: residueGen.placeY,
		partner: func(g residueGen, x *big.Int, n int) *big.Int {
			return g.neighbour(partner(g, x, new(big.Int).Set(g.product)), n)
		},
	}
}
