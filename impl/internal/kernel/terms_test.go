package kernel

import (
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

// The last depth, with equal terms, fills the wide sums as far as they go.
func TestMulTerms(t *testing.T) {
	eachFixture(t, func(f fixture) {
		channels, columns, depth := f.md.channels, 1+f.IntN(TermColumns), 1+f.IntN(9)
		terms, numbers := f.terms(depth), []float64(nil)
		for range depth * columns {
			numbers = append(numbers, f.number()...)
		}
		for depth == 1 && len(terms) < MaxDepth && channels <= 2*Group {
			terms, numbers = append(terms, terms...), append(numbers, numbers...)
		}
		for _, md := range []*Moduli{f.md, f.twin} {
			s := NewScratch(TermColumns+1, channels)
			md.MulTerms(&s, terms, numbers, columns, 1<<20)
			for e := range (TermColumns + 1) * channels {
				j, i := e/channels, e%channels
				hi, lo := s.Sums(j, channels)
				rest := wideValue(hi[i], lo[i])
				for k := 0; k < len(terms) && j < columns; k++ {
					rest.Sub(rest, product(md.Slice(terms[k].X)[i], terms[k].Scale, numbers[(k*columns+j)*channels+i]))
				}
				require.Zero(f, rest.Mod(rest, big.NewInt(int64(md.m[i]))).Sign(), "column %d, channel %d", j, i)
			}
		}
	})
}

func TestAddTerms(t *testing.T) {
	eachFixture(t, func(f fixture) {
		terms := f.terms(1 + f.IntN(3))
		for _, md := range []*Moduli{f.md, f.twin} {
			var before [][]float64
			var sums []*float64
			for k := range terms {
				before = append(before, f.number())
				sums = append(sums, &slices.Clone(before[k])[0])
			}
			md.AddTerms(sums, terms)
			for e := range len(terms) * md.channels {
				k, i := e/md.channels, e%md.channels
				got := md.Slice(sums[k])[i]
				require.Less(f, math.Abs(got), md.m[i])
				rest := sum(product(md.Slice(terms[k].X)[i], md.Slice(terms[k].Y)[i], terms[k].Scale), big.NewInt(int64(before[k][i]-got)))
				require.Zero(f, rest.Mod(rest, big.NewInt(int64(md.m[i]))).Sign())
			}
		}
	})
}
