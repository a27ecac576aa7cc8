package main

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"

	"github.com/tuneinsight/lattigo/v6/ring"
)

// The degrees of the polynomials whose coefficients the numbers become.
const leastDegree, greatestDegree = 16, 1 << 16

// A library is Lattigo on one basis. It keeps what it has prepared for that.
type library struct {
	moduli      []uint64
	conversions map[string]conversion
}

// A conversion is one call of Lattigo, which works on all the coefficients of a polynomial.
type conversion struct {
	results int // how many rows of z it sets
	convert func(z, x ring.Poly)
}

func newLibrary(moduli []uint64) (*library, error) {
	return &library{moduli, map[string]conversion{}}, checkModuli(moduli)
}

// checkModuli refuses what Lattigo's parameters may not have.
func checkModuli(moduli []uint64) error {
	if len(moduli) == 0 || slices.ContainsFunc(moduli, func(m uint64) bool { return m >= 1<<61 || m%(2*leastDegree) != 1 || !ring.IsPrime(m) }) {
		return unsupportedError(fmt.Sprintf("Lattigo needs primes below 2^61 that are 1 modulo %d", 2*leastDegree))
	}
	return nil
}

// A batch is numbers as the coefficients of one or more polynomials, with room for their results.
type batch struct {
	conversion
	degree int
	z, x   []ring.Poly
}

func (b *batch) run() {
	for i, x := range b.x {
		b.convert(b.z[i], x)
	}
}

// result returns word j of the result for number i.
func (b *batch) result(i, j int) uint64 { return b.z[i/b.degree].Coeffs[j][i%b.degree] }

// prepare lays the numbers out in polynomials as long as the moduli allow.
func (l *library) prepare(op string, args []string, numbers [][]uint64) (b *batch, err error) {
	var further []uint64
	if op == "rext" || op == "rextc" {
		if further, err = parseWords(args); err == nil {
			err = checkModuli(further)
		}
		if err != nil {
			return nil, err
		}
	}
	b = &batch{degree: min(max(1<<bits.Len(uint(len(numbers)-1)), leastDegree), greatestDegree)}
	for _, m := range slices.Concat(l.moduli, further) {
		b.degree = min(b.degree, 1<<min(bits.TrailingZeros64(m-1)-1, 30))
	}
	key := fmt.Sprint(op, args, b.degree)
	if b.conversion = l.conversions[key]; b.convert == nil {
		switch {
		case further != nil:
			b.conversion, err = l.extension(op == "rextc", further, b.degree)
		case op == "rdrop" && len(args) == 2:
			b.conversion, err = l.drop(args[0], args[1] == "N", b.degree)
		default:
			err = errNoSuchOperation
		}
		if err != nil {
			return nil, err
		}
		l.conversions[key] = b.conversion
	}
	for part := range slices.Chunk(numbers, b.degree) {
		x := ring.NewPoly(b.degree, len(l.moduli)-1)
		for j, number := range part {
			for i, r := range number {
				x.Coeffs[i][j] = r
			}
		}
		b.z, b.x = append(b.z, ring.NewPoly(b.degree, max(len(l.moduli), b.results)-1)), append(b.x, x)
	}
	return b, nil
}

// newRings returns the rings of two lists of moduli.
func newRings(degree int, q, p []uint64) (ringQ, ringP *ring.Ring, err error) {
	if ringQ, err = ring.NewRing(degree, q); err == nil {
		ringP, err = ring.NewRing(degree, p)
	}
	return ringQ, ringP, err
}

// extension returns ModUpQtoP if it is centred, and otherwise ModUpExact, which leaves its results unreduced.
func (l *library) extension(centred bool, further []uint64, degree int) (conversion, error) {
	q, p, err := newRings(degree, l.moduli, further)
	if err != nil {
		return conversion{}, err
	}
	if centred {
		extender := ring.NewBasisExtender(q, p)
		return conversion{len(further), func(z, x ring.Poly) { extender.ModUpQtoP(q.Level(), p.Level(), x, z) }}, nil
	}
	constants := ring.GenModUpConstants(l.moduli, further)
	return conversion{len(further), func(z, x ring.Poly) { ring.ModUpExact(x.Coeffs, z.Coeffs[:len(further)], q, p, constants) }}, nil
}

// drop returns a rescaling, which divides by one modulus at a time, or ModDownQPtoQ, which rounds
// the quotient by several once.
func (l *library) drop(count string, nearest bool, degree int) (conversion, error) {
	k, err := strconv.Atoi(count)
	if err != nil || k < 1 || k >= len(l.moduli) {
		return conversion{}, fmt.Errorf("cannot drop %s of %d moduli", count, len(l.moduli))
	}
	kept := len(l.moduli) - k
	if nearest && k > 1 {
		q, p, err := newRings(degree, l.moduli[:kept], l.moduli[kept:])
		if err != nil {
			return conversion{}, err
		}
		extender := ring.NewBasisExtender(q, p)
		return conversion{kept, func(z, x ring.Poly) {
			extender.ModDownQPtoQ(q.Level(), p.Level(), ring.Poly{Coeffs: x.Coeffs[:kept]}, ring.Poly{Coeffs: x.Coeffs[kept:]}, z)
		}}, nil
	}
	q, err := ring.NewRing(degree, l.moduli)
	if err != nil {
		return conversion{}, err
	}
	if nearest {
		return conversion{kept, func(z, x ring.Poly) { q.DivRoundByLastModulus(x, z) }}, nil
	}
	buffer := q.NewPoly()
	return conversion{kept, func(z, x ring.Poly) { q.DivFloorByLastModulusMany(k, x, buffer, z) }}, nil
}
