package hardcase

import (
	"iter"
	"math"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/primes"
)

// maxDrawnModuli is the length of the longest basis that is drawn.
const maxDrawnModuli = 400

// Drawn is the stream of cases for a residue operation on a basis that its seed draws.
//
// Most reported bugs in residue arithmetic depend on the basis: a table that holds 32 moduli, a sum
// that passes 2^63, a modulus far smaller than its neighbour. So the lengths lean to powers of two
// and their neighbours, and the sizes to the edges of words and of float64.
type Drawn struct {
	Op    arith.Op
	Modes []arith.Mode
	Seed  uint64
}

// lengthSource returns the source of the basis, with the length drawn from it.
func (d Drawn) lengthSource() (s source, length int) {
	s = newSource()
	s.reseed(d.Seed, 0, 0)
	switch s.between(0, 7) {
	case 0:
		return s, s.between(2, maxDrawnModuli)
	case 1, 2:
		return s, 4<<s.between(0, 6) + s.between(-1, 1)
	case 3, 4:
		return s, s.between(2, 64)
	}
	return s, s.between(2, 12)
}

// Len returns the number of moduli, without the cost of finding them.
func (d Drawn) Len() int {
	_, length := d.lengthSource()
	return length
}

// Basis returns the moduli, which are below 2^62.
func (d Drawn) Basis() arith.Basis {
	s, length := d.lengthSource()
	size := func() int {
		return pick(s, s.between(20, 61), s.between(2, 61), pick(s, 30, 31, 32, 33, 49, 50, 52, 53), s.between(59, 62))
	}
	sizes := []int{size()}
	for mixed := s.coin(); mixed && (len(sizes) < 2 || s.coin()); {
		sizes = append(sizes, size())
	}
	// Half the bases are of primes for a number-theoretic transform. The others are of any primes,
	// or of any coprime numbers.
	step, composite := uint64(1), false
	if s.coin() {
		step = 1 << s.between(5, 17)
	} else {
		composite = s.coin()
	}
	supplies := map[int]func() (uint64, bool){}
	var basis arith.Basis
	for len(basis) < length {
		i := s.between(0, len(sizes)-1)
		if supplies[sizes[i]] == nil {
			next, stop := iter.Pull(candidates(s, sizes[i], step, composite))
			defer stop()
			supplies[sizes[i]] = next
		}
		switch m, ok := supplies[sizes[i]](); {
		case !ok: // too few of that size
			sizes[i]++
		case !slices.ContainsFunc(basis, func(other uint64) bool { return gcd(m, other) != 1 }):
			basis = append(basis, m)
		}
	}
	return basis
}

// candidates yields moduli of up to the given bits, from the top of that range or from within it.
func candidates(s source, bits int, step uint64, composite bool) iter.Seq[uint64] {
	most := uint64(math.MaxUint64) >> (64 - bits)
	if s.oneIn(3) {
		most = most/2 + 1 + s.pcg.Uint64()&(most/2)
	} else if composite && bits < 62 && s.coin() {
		most += 2 // which gives 2^bits + 1, 2^bits and 2^bits − 1
	}
	if !composite {
		return primes.Descending(most, step)
	}
	return func(yield func(uint64) bool) {
		for m := most; m >= 2; m-- {
			if !yield(m) {
				return
			}
		}
	}
}

func gcd(x, y uint64) uint64 {
	for y != 0 {
		x, y = y, x%y
	}
	return x
}

// Each implements [Stream].
func (d Drawn) Each(first, end int, yield func(int, arith.Request, Kind)) {
	s, err := NewResidues(d.Op, d.Basis(), d.Seed)
	if err != nil {
		panic(err) // a drawn basis is coprime, and long enough for every operation
	}
	if d.Op == arith.RExt {
		s.recipe.place = residueGen.placeLike
	}
	s.InModes(d.Modes)
	s.Each(first, end, yield)
}
