package campaign

import (
	"fmt"
	"iter"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/primes"
	"github.com/rnsbench/rnsbench/internal/table"
	"github.com/rnsbench/rnsbench/internal/verify/boundary"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// This file has what is particular to residue requests: their streams, how a report counts the
// answers of an approximate method, and how a basis is shrunk.

// residueStreams appends the streams of op on each basis. Those of drawn bases are only a key.
func (s Settings) residueStreams(streams []generated, op arith.Op) ([]generated, error) {
	if s.DrawBases {
		return append(streams, generated{key: Key{Op: op, Range: exact.DefaultRange()}, keeps: s.keeps}), nil
	}
	for _, basis := range s.Bases {
		if op == arith.RDrop && len(basis) == 1 && len(s.Ops) > 1 {
			continue // there is nothing to drop, which must not stop the other operations
		}
		stream, err := hardcase.NewResidues(op, basis, s.Seed)
		if err != nil {
			return nil, err
		}
		stream.InModes(s.Modes)
		if err := stream.Fix(s.fixedOn(basis)); err != nil {
			return nil, err
		}
		key := Key{Op: op, Basis: basis, Range: exact.DefaultRange()}
		if !slices.ContainsFunc(streams, func(g generated) bool { return g.key.equal(key) }) {
			streams = append(streams, generated{Stream: stream, key: key, length: stream.Len(s.cases(op)), keeps: s.keeps})
		}
	}
	return streams, nil
}

// onDrawnBasis returns g on the basis that the seed draws, and how many cases to take from it. The
// oracle's time grows as the square of the basis's length.
//
// A search asks for a short basis first. Otherwise a library that fails only on long ones might
// be taken for one that answers nothing, whose failures are not shrunk.
func (s Settings) onDrawnBasis(g generated, seed uint64, short bool) (_ generated, size int) {
	drawn := hardcase.Drawn{Op: g.key.Op, Modes: s.Modes, Seed: seed}
	for short && drawn.Len() > 4 {
		drawn.Seed++
	}
	g.Stream = drawn
	return g, max(16, min(batchSize(0), 1<<18/(drawn.Len()*drawn.Len())))
}

// Departures count the answers of a group that differ from the exact ones, whether or not they are allowed.
type Departures struct {
	// Offsets counts them by their [boundary.Finding.Offset], where 0 stands for those that have none.
	Offsets map[int]int `json:"offsets"`
	// Crossed counts those that belong to the other side of a boundary. The farthest of them
	// lay 2^Reach·P from it, which is the measured width of the band in which the method fails.
	Crossed int     `json:"crossed,omitempty"`
	Reach   float64 `json:"reach,omitempty"`
}

// noteFinding counts the answer to a residue request, if it departs from the exact one.
func (g *Group) noteFinding(f boundary.Finding) {
	if !f.Differs {
		return
	}
	one := Departures{Offsets: map[int]int{f.Offset: 1}, Reach: f.Reach}
	if f.Crossed {
		one.Crossed = 1
	}
	g.addDepartures(&one)
}

// addDepartures adds those of part, which may be nil.
func (g *Group) addDepartures(part *Departures) {
	if part == nil {
		return
	}
	if g.Departures == nil {
		g.Departures = &Departures{Offsets: map[int]int{}}
	}
	d := g.Departures
	for offset, n := range part.Offsets {
		d.Offsets[offset] += n
	}
	if part.Crossed > 0 && (d.Crossed == 0 || part.Reach > d.Reach) {
		d.Reach = part.Reach
	}
	d.Crossed += part.Crossed
}

// departuresSection has a row for each group with an answer that is not exact.
func (r *Report) departuresSection() section {
	t := table.New("op", "moduli", "off by", "answers", "band").AlignRight(2, 3)
	for _, g := range r.sortedGroups() {
		d := g.Departures
		if d == nil {
			continue
		}
		exactly, band := g.Checked-g.Faults[string(FaultError)], ""
		for _, n := range d.Offsets {
			exactly -= n
		}
		if d.Crossed > 0 {
			band = fmt.Sprintf("%d crossed a boundary, from at most %s away", d.Crossed, boundary.DescribeReach(d.Reach))
		}
		t.Add(g.Op.String(), describeBasis(g.Basis), "0", fmt.Sprint(exactly), band)
		for _, offset := range slices.Sorted(maps.Keys(d.Offsets)) {
			if offset != 0 {
				t.Add("", "", strings.TrimSuffix(fmt.Sprintf("%+d %s", offset, boundary.Unit(g.Op)), " 1"), fmt.Sprint(d.Offsets[offset]), "")
			}
		}
		if n := d.Offsets[0]; n > 0 {
			t.Add("", "", "other", fmt.Sprint(n), "")
		}
	}
	return section{"Answers by their difference from the exact one", t}
}

// describeBasis names a basis by its moduli if they are short, and a drawn one as "any".
func describeBasis(moduli []uint64) string {
	const mostShown, largeModulus = 32, 1 << 24
	switch text := joinNumbers(moduli); {
	case len(moduli) == 0:
		return "any"
	case len(text) <= mostShown:
		return text
	case moduli[0] >= largeModulus:
		return primes.Describe(moduli)
	}
	return fmt.Sprintf("%d moduli from %d", len(moduli), moduli[0])
}

// simplerCases is simpler, after the requests on shorter bases if the run draws its bases.
func (s *Settings) simplerCases(c Case) iter.Seq[arith.Request] {
	return func(yield func(arith.Request) bool) {
		if !s.DrawBases || !c.Request.Op.IsResidue() || fewerModuli(c.Request, yield) {
			simpler(c)(yield)
		}
	}
}

// fewerModuli yields r without its last or its first moduli, and reports whether more are wanted.
// An operand keeps either its value modulo the new product, or its share of the product.
func fewerModuli(r arith.Request, yield func(arith.Request) bool) bool {
	whole, err := exact.NewSystem(r.Basis)
	for cut := len(r.Basis) / 2; err == nil && cut > 0 && len(r.Basis)-cut >= 2; cut /= 2 {
		for _, basis := range []arith.Basis{r.Basis[:len(r.Basis)-cut], r.Basis[cut:]} {
			part, _ := exact.NewSystem(basis) // a part of a basis is one
			for _, move := range []func(x *big.Int) *big.Int{
				func(x *big.Int) *big.Int { return new(big.Int).Mod(x, part.Product()) },
				func(x *big.Int) *big.Int {
					return new(big.Int).Quo(new(big.Int).Mul(x, part.Product()), whole.Product())
				},
			} {
				shorter := r
				if shorter.Basis = basis; r.Op == arith.RRes {
					shorter.N = move(r.N)
				} else if shorter.X = part.Residues(move(whole.Int(r.X))); r.Y != nil {
					shorter.Y = part.Residues(move(whole.Int(r.Y)))
				}
				if r.Op == arith.RDrop {
					shorter.K = min(r.K, uint64(len(basis)-1))
				}
				if (r.Op != arith.RDiv || slices.Max(shorter.Y) > 0) && !yield(shorter) {
					return false
				}
			}
		}
	}
	return true
}
