package hardcase

import (
	"math"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
)

// Kinds returns every kind of case, in alphabetical order.
func Kinds() []Kind {
	kinds := []Kind{Exhaustive, Sample, NearZero, NearRoot, NearHalf, NearProduct, NearMultiple, EdgeResidues}
	for _, recipes := range floatRecipes {
		for _, r := range recipes {
			kinds = append(kinds, r.kind)
		}
	}
	slices.Sort(kinds)
	return slices.Compact(kinds)
}

// Only returns the stream of those cases whose kind is kept, or nil if the
// operation has none.
func (f Floats) Only(keep func(Kind) bool) Stream {
	s := chosenRecipes{all: f, period: len(floatRecipes[f.Op])}
	for i, r := range floatRecipes[f.Op] {
		if keep(r.kind) {
			s.chosen = append(s.chosen, i)
		}
	}
	if len(s.chosen) == 0 {
		return nil
	}
	return s
}

// chosenRecipes takes some of the recipes through which a stream cycles.
type chosenRecipes struct {
	all    Floats
	period int
	chosen []int
}

func (s chosenRecipes) Each(first, end int, yield func(int, arith.Request, Kind)) {
	for i := first; i < end; i++ {
		at := i/len(s.chosen)%(math.MaxInt/s.period)*s.period + s.chosen[i%len(s.chosen)]
		s.all.Each(at, at+1, func(_ int, r arith.Request, kind Kind) { yield(i, r, kind) })
	}
}
