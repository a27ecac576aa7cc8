package papers

import (
	"cmp"
	"errors"
	"math/big"
	"slices"
	"sync"

	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/galoisdiv"
	"github.com/rnsbench/rnsbench/impl/rns"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

const fieldTable = "arithmetic in the fields"

// fields returns one field for each modulus, if each is a prime.
func (s galoisSystem) fields() ([]*galoisdiv.Field, error) {
	d, err := s.divider()
	if err != nil {
		return nil, err
	}
	if fields := d.Fields(); len(fields) == s.Len() {
		return fields, nil
	}
	return nil, errors.New("a modulus is composite; the divisions below split it into primes")
}

// fieldCases returns rows of a bare product and quotient of residues. There are enough
// operands to reach all over the tables, as real work would.
func (s galoisSystem) fieldCases(c timing.Config) []timing.Case {
	operands := sync.OnceValue(func() fieldOperands {
		rng := c.Rand(s.row(fieldTable, "").String())
		count := cmp.Or(s.count, max(1<<15/s.Len(), 2))
		us := generate(count, func() *big.Int { return below(rng, s.p) })
		vs := generate(count, func() *big.Int { return s.unit(rng, s.p.BitLen()) })
		products := make([]*big.Int, count)
		for i, u := range us {
			products[i] = new(big.Int).Mul(u, vs[i])
		}
		return fieldOperands{s.residues(us), s.residues(vs), s.residues(products)}
	})
	newCase := func(op string, contenders func(fieldOperands) []timing.Contender) timing.Case {
		return timing.Case{
			Row:        s.row(fieldTable, op),
			Contenders: func() ([]timing.Contender, error) { return contenders(operands()), nil },
			Finish:     s.addTableSizes,
		}
	}
	return []timing.Case{newCase("modular mul", s.multipliers), newCase("modular div", s.dividers)}
}

type fieldOperands struct{ xs, ys, products []rns.Int }

// byFields returns a contender that applies op to each number's channels.
func (s galoisSystem) byFields(name string, xs, ys, want []rns.Int, op func(fields []*galoisdiv.Field, z, x, y rns.Int)) timing.Contender {
	return prepared(name, s.fields, func(fields []*galoisdiv.Field) timing.Loop {
		return integerLoop(want, func(got []rns.Int) {
			for i, z := range got {
				op(fields, z, xs[i], ys[i])
			}
		})
	})
}

func (s galoisSystem) multipliers(o fieldOperands) []timing.Contender {
	return []timing.Contender{
		s.byFields("index", o.xs, o.ys, o.products, func(fields []*galoisdiv.Field, z, x, y rns.Int) {
			for c, f := range fields {
				z[c] = f.Mul(x[c], y[c])
			}
		}),
		contender("multiplier", func() timing.Loop {
			return integerLoop(o.products, func(got []rns.Int) {
				for i, z := range got {
					s.Mul(z, o.xs[i], o.ys[i])
				}
			})
		}),
	}
}

func (s galoisSystem) dividers(o fieldOperands) []timing.Contender {
	return []timing.Contender{
		s.byFields("index", o.products, o.ys, o.xs, func(fields []*galoisdiv.Field, z, x, y rns.Int) {
			for c, f := range fields {
				z[c] = f.Quo(x[c], y[c])
			}
		}),
		s.byFields("split-index", o.products, o.ys, o.xs, func(fields []*galoisdiv.Field, z, x, y rns.Int) {
			for c, f := range fields {
				z[c] = f.QuoSplit(x[c], y[c])
			}
		}),
		contender("inverse", func() timing.Loop { return s.inverseLoop(o.products, o.ys, o.xs) }),
	}
}

// addTableSizes adds the size of our tables to a row, beside that in the paper's circuit.
func (s galoisSystem) addTableSizes(row *result.Row) {
	d, err := s.divider()
	if err != nil {
		return
	}
	var bits float64
	for _, f := range d.Fields() {
		bits += circuitBits(f.Prime(), f.Split())
	}
	row.Figures = slices.Concat(row.Figures, []result.Figure{
		{Name: "tables", Unit: "KiB", Value: result.Number(float64(d.TableBytes()) / 1024)},
		{Name: "circuit's memory", Unit: "KiB", Value: result.Number(bits / 8 / 1024), Kind: result.Model, Source: sourceGalois},
	})
}
