package papers

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/galoisdiv"
	"github.com/rnsbench/rnsbench/impl/rns"
	"github.com/rnsbench/rnsbench/internal/primes"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

// Galois times the index arithmetic of Chervyakov and others.
var Galois = timing.Suite{
	Name:    "galois",
	Summary: "the Galois-field paper: division by index tables, inverses, descent, Newton and GMP",
	Cases:   inEachSize(galoisCases),
	Batched: true,
}

const (
	exactTable   = "exact division"
	generalTable = "division with a remainder"
)

// A galoisSystem is a basis with its index tables, built on first use.
type galoisSystem struct {
	system
	divider func() (*galoisdiv.Divider, error)
}

func galoisCases(c timing.Config) ([]timing.Case, error) {
	// The paper has in mind three moduli of 6 to 10 bits.
	six, ten := primes.From(53, 3), primes.From(1009, 3)
	all, err := systems(c, [][]uint64{ten, primes.From(firstPaperPrime, 16)}, [][]uint64{six, ten, primes.From(firstPaperPrime, 16), primes.From(32429, 32)})
	if err != nil {
		return nil, err
	}
	var fields, exact, general []timing.Case
	for _, s := range all {
		g := galoisSystem{s, sync.OnceValues(func() (*galoisdiv.Divider, error) { return galoisdiv.NewDivider(s.Basis) })}
		fields = append(fields, g.fieldCases(c)...)
		for _, values := range timing.Choose(c, c.Values, []timing.Values{timing.Uniform}, []timing.Values{timing.Uniform}) {
			exact = append(exact, g.exactCase(c, values))
			for _, eighths := range timing.Choose(c, nil, []int{1, 7}, []int{1, 4, 7}) {
				general = append(general, g.generalCase(c, values, eighths))
			}
		}
	}
	return slices.Concat(fields, exact, general, delayModelCases()), nil
}

// dividend returns a value as draw does, but a near-boundary one is next to P.
func (s system) dividend(rng *rand.Rand, values timing.Values) *big.Int {
	v := s.draw(rng, values)
	if mirrored := new(big.Int).Sub(s.p, v); values == timing.Boundary && v.Sign() > 0 && mirrored.Cmp(v) > 0 {
		return mirrored
	}
	return v
}

// unit returns a value of about the given length that is coprime to P.
func (s system) unit(rng *rand.Rand, bits int) *big.Int {
	v := ofBits(rng, min(bits, s.p.BitLen()-1))
	for new(big.Int).GCD(nil, nil, v, s.p).Cmp(one) != 0 {
		v.Add(v, one)
	}
	return v
}

// divisionRequests returns the contenders that divide by requests: GMP and the
// user's implementations.
func (s system) divisionRequests(c timing.Config, xs, ys, want []rns.Int) []timing.Contender {
	return s.answerers(c, integerAnswers(want), func(i int) arith.Request {
		return arith.Request{Op: arith.RDiv, X: xs[i], Y: ys[i]}
	})
}

// exactCase returns a row of exact divisions. The divisors are units, since an
// inverse needs them.
func (s galoisSystem) exactCase(c timing.Config, values timing.Values) timing.Case {
	row := s.row(exactTable, "exact div", valuesLabel(values))
	return timing.Case{Row: row, Contenders: func() ([]timing.Contender, error) {
		rng := c.Rand(row.String())
		us := generate(s.operandCount(128), func() *big.Int { return s.dividend(rng, values) })
		vs := make([]*big.Int, len(us))
		for i, u := range us {
			vs[i] = s.unit(rng, u.BitLen()/2)
			u.Sub(u, new(big.Int).Mod(u, vs[i]))
		}
		xs, ys, want := s.residues(us), s.residues(vs), s.quotients(us, func(i int) *big.Int { return vs[i] })
		unchecked := "does not notice an inexact division"
		byIndex := func(name, note string, quo func(d *galoisdiv.Divider, z, x, y rns.Int) error) timing.Contender {
			return prepared(name, s.divider, func(d *galoisdiv.Divider) timing.Loop {
				loop := integerLoop(want, func(got []rns.Int) {
					for i, z := range got {
						_ = quo(d, z, xs[i], ys[i]) // a failure leaves z at 0 for the check to find
					}
				})
				loop.Note = note
				return loop
			})
		}
		return append([]timing.Contender{
			byIndex("index", unchecked, (*galoisdiv.Divider).QuoMod),
			byIndex("checked", "", (*galoisdiv.Divider).QuoExact),
			contender("inverse", func() timing.Loop {
				loop := s.inverseLoop(xs, ys, want)
				loop.Note = unchecked
				return loop
			}),
		}, s.divisionRequests(c, xs, ys, want)...), nil
	}}
}

func (s system) inverseLoop(xs, ys, want []rns.Int) timing.Loop {
	return integerLoop(want, func(got []rns.Int) {
		for i, z := range got {
			s.Quo(z, xs[i], ys[i])
		}
	})
}

// generalCase makes the quotient the given eighths of the dividend's length. A
// near-boundary remainder is 0 or one less than the divisor.
func (s galoisSystem) generalCase(c timing.Config, values timing.Values, eighths int) timing.Case {
	row := s.row(generalTable, fmt.Sprintf("div, quotient %d/8 of X", eighths), valuesLabel(values))
	return timing.Case{Row: row, Contenders: func() ([]timing.Contender, error) {
		rng := c.Rand(row.String())
		// A division may take n iterations of n² steps.
		us := generate(min(max(1<<18/(s.Len()*s.Len()*s.Len()), 2), 128), func() *big.Int { return s.dividend(rng, values) })
		vs, remainders := make([]*big.Int, len(us)), make([]*big.Int, len(us))
		for i, u := range us {
			vs[i] = ofBits(rng, u.BitLen()*(8-eighths)/8)
			if values == timing.Boundary && u.Cmp(vs[i]) > 0 {
				u.Sub(u, new(big.Int).Mod(u, vs[i])).Sub(u, big.NewInt(rng.Int64N(2)))
			}
			remainders[i] = new(big.Int).Mod(u, vs[i])
		}
		d := divisions{s.system, s.residues(us), s.residues(vs), s.quotients(us, func(i int) *big.Int { return vs[i] }), s.residues(remainders)}
		return append([]timing.Contender{
			dividing("index", d, s.divider),
			dividing("fermat", d, func() (*galoisdiv.Fermat, error) { return galoisdiv.NewFermat(s.Basis) }),
			dividing("newton", d, func() (*galoisdiv.Newton, error) { return galoisdiv.NewNewton(s.Basis) }),
		}, s.divisionRequests(c, d.xs, d.ys, d.quotients)...), nil
	}}
}

// divisions are the operands of a row, with the right results.
type divisions struct {
	system
	xs, ys, quotients, remainders []rns.Int
}

type quoRemer interface {
	QuoRem(q, r, x, y rns.Int) (galoisdiv.Effort, error)
}

// dividing returns a contender that also reports its mean number of iterations.
func dividing[T quoRemer](name string, d divisions, prepare func() (T, error)) timing.Contender {
	return prepared(name, prepare, func(method T) timing.Loop {
		count, iterations := len(d.xs), 0
		loop := integerLoop(slices.Concat(d.quotients, d.remainders), func(got []rns.Int) {
			iterations = 0
			for i := range count {
				effort, _ := method.QuoRem(got[i], got[count+i], d.xs[i], d.ys[i]) // no divisor is 0
				iterations += effort.Iterations
			}
		})
		loop.Units = float64(count)
		loop.Figures = func() ([]result.Figure, error) {
			return []result.Figure{{Name: "iterations", Value: result.Number(float64(iterations) / loop.Units)}}, nil
		}
		return loop
	})
}
