package hardcase

import (
	"errors"
	"fmt"
	"math/big"
	"sync"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/primes"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// The kinds of residue case, besides Random and Neighbours. The fractions that
// make up an interval-positional characteristic sum to just above an integer
// near 0, and to just below one near P, so there the interval straddles it.
const (
	Exhaustive   Kind = "exhaustive"    // part of a sweep over all of a small basis
	NearZero     Kind = "near-zero"     // X is tiny against P
	NearRoot     Kind = "near-root"     // X is next to the square root of P
	NearHalf     Kind = "near-half"     // X is next to P/2
	NearProduct  Kind = "near-product"  // X is just below P, where an interval wraps
	NearMultiple Kind = "near-multiple" // X is at or next to a multiple of the divisor
	EdgeResidues Kind = "edge-residues" // residues are 0, 1 or m-1
)

// A basis is swept, and not only sampled, up to these products of moduli.
const (
	allPairsProduct  = 1 << 10 // every X with every second argument
	allValuesProduct = 1 << 16 // every X with every shift, or with a few second arguments
	fewPartners      = 4
	sweptPlaintexts  = 32 // a complete sweep of rround takes T up to this
)

// A residueRecipe builds the cases of one residue operation.
type residueRecipe struct {
	// A complete sweep pairs every X with the second arguments from least on.
	least    int
	partners func(*Residues) int // how many those are
	// fewSeconds says that they are few enough to sweep wherever X is.
	fewSeconds bool
	// partner returns the n-th second argument for x in a sweep that is not complete.
	partner func(g residueGen, x *big.Int, n int) *big.Int
	// sample draws a case of the kind, or of the kind that takes its place.
	sample func(g residueGen, kind Kind) (x, second *big.Int, drawn Kind)
	// place puts the second argument into the request.
	place func(g residueGen, r *arith.Request, second *big.Int)
}

// residueRecipes has a row for each residue operation.
var residueRecipes = map[arith.Op]residueRecipe{
	arith.RCmp: {
		partners: (*Residues).everyValue,
		partner:  residueGen.neighbour, sample: residueGen.comparedPair, place: residueGen.placeY,
	},
	arith.RScale: {
		least: 1, partners: (*Residues).everyValue,
		partner: anyPartner(residueGen.wordDivisor), sample: division(residueGen.wordDivisor), place: residueGen.placeK,
	},
	arith.RShift: {
		partners: func(s *Residues) int { return s.product.BitLen() + 1 }, fewSeconds: true,
		sample: residueGen.shiftedPair, place: residueGen.placeK,
	},
	arith.RDiv: {
		least: 1, partners: func(s *Residues) int { return s.everyValue() - 1 },
		partner: anyPartner(residueGen.residueDivisor), sample: division(residueGen.residueDivisor), place: residueGen.placeY,
	},
	arith.RSign: ofXAlone(residueGen.lone, func(residueGen, *arith.Request, *big.Int) {}),
	arith.RExt:  ofXAlone(residueGen.lone, residueGen.placeFurther),
	arith.RBin:  ofXAlone(residueGen.lone, func(residueGen, *arith.Request, *big.Int) {}),
	arith.RRes:  ofXAlone(residueGen.lone, residueGen.placeN),

	arith.RExtC: {partners: func(*Residues) int { return 1 }, fewSeconds: true, sample: residueGen.centred, place: residueGen.placeLike},
	arith.RDrop: {
		partners: func(s *Residues) int { return len(s.drops) }, fewSeconds: true,
		sample: residueGen.dropped, place: residueGen.placeDrop,
	},
	arith.RRound: {
		least: 1, partners: func(*Residues) int { return sweptPlaintexts },
		partner: anyPartner(residueGen.plaintextModulus), sample: residueGen.rounded, place: residueGen.placeK,
	},
	arith.RAddOverflow: overflowRecipe(residueGen.addend),
	arith.RMulOverflow: overflowRecipe(residueGen.cofactor),
}

// everyValue returns P, for a basis that is small enough to sweep.
func (s *Residues) everyValue() int { return int(s.product.Int64()) }

// ofXAlone returns the recipe of an operation whose cases differ in X alone.
func ofXAlone(draw func(residueGen, Kind) *big.Int, place func(residueGen, *arith.Request, *big.Int)) residueRecipe {
	return residueRecipe{
		partners: func(*Residues) int { return 1 }, fewSeconds: true, place: place,
		sample: func(g residueGen, kind Kind) (x, second *big.Int, drawn Kind) { return draw(g, kind), nil, kind },
	}
}

// Residues is the stream of cases for one residue operation on one basis.
// On a small basis it opens with a sweep.
type Residues struct {
	op       arith.Op
	recipe   residueRecipe
	basis    arith.Basis
	seed     uint64
	system   *exact.System
	product  *big.Int
	root     *big.Int
	partners int // second arguments for each X in the sweep; 0 if there is no sweep
	complete bool

	like      func() []uint64 // primes that suit the basis, for rextc
	modes     []arith.Mode
	drops     []drop // those that rdrop draws from
	plaintext uint64 // the T of rround, if it is fixed
}

// NewResidues returns the stream for op on the basis.
func NewResidues(op arith.Op, basis arith.Basis, seed uint64) (*Residues, error) {
	recipe, ok := residueRecipes[op]
	if !ok {
		return nil, fmt.Errorf("the generators have no residue cases for %v", op)
	}
	system, err := exact.NewSystem(basis)
	if err != nil {
		return nil, err
	}
	s := &Residues{op: op, basis: basis, seed: seed, system: system, product: system.Product()}
	s.root = new(big.Int).Sqrt(s.product)
	s.like = sync.OnceValue(func() []uint64 { return primes.Like(basis, likePrimes) })
	if op == arith.RDrop && len(basis) == 1 {
		return nil, errors.New("rdrop needs two moduli or more: dropping the only one leaves no modulus")
	}
	s.recipe = recipe
	s.InModes(nil)
	return s, nil
}

// InModes keeps the cases of rdrop to those of the modes that it has, if there are any.
// It must come before [Residues.Fix].
func (s *Residues) InModes(modes []arith.Mode) {
	s.modes, s.drops = modes, dropsOf(1, len(s.basis)-1, modes)
	s.use(s.recipe)
}

// use sets the recipe, and the sweep that goes with it.
func (s *Residues) use(recipe residueRecipe) {
	s.recipe = recipe
	switch {
	case s.product.Cmp(small(allValuesProduct)) > 0:
	case recipe.fewSeconds, s.product.Cmp(small(allPairsProduct)) <= 0:
		s.partners, s.complete = recipe.partners(s), true
	default:
		s.partners = fewPartners
	}
}

// Len returns the length of a run that asks for n cases: the sweep, if any,
// and then n sampled cases unless the sweep left none out.
func (s *Residues) Len(n int) int {
	if s.complete {
		return s.sweep()
	}
	return s.sweep() + n
}

func (s *Residues) sweep() int {
	if s.partners == 0 {
		return 0
	}
	return s.partners * int(s.product.Int64())
}

// Each implements [Stream].
func (s *Residues) Each(first, end int, yield func(int, arith.Request, Kind)) {
	kinds := []Kind{NearZero, NearProduct, NearHalf, NearRoot, NearMultiple, EdgeResidues, Random}
	g := residueGen{source: newSource(), Residues: s}
	for i := first; i < end; i++ {
		g.index = i
		g.reseed(s.seed, uint64(s.op)<<32|uint64(len(s.basis)), i)
		kind := kinds[i%len(kinds)]
		var x, second *big.Int
		switch {
		case i >= s.sweep():
			x, second, kind = s.recipe.sample(g, kind)
		case s.complete:
			kind, x, second = Exhaustive, small(i/s.partners), small(s.recipe.least+i%s.partners)
		default:
			kind, x = Exhaustive, small(i/s.partners)
			second = s.recipe.partner(g, x, i%s.partners)
		}
		r := arith.Request{Op: s.op, Basis: s.basis, X: s.system.Residues(x)}
		s.recipe.place(g, &r, second)
		yield(i, r, kind)
	}
}
