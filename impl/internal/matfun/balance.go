package matfun

import (
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/internal/memory"
)

// balanced returns compute for a matrix that is badly scaled: it runs on D⁻¹·a·D, for a diagonal D
// of powers of two, and its result is scaled back. Without that, pivots would be chosen by the units
// of the rows, and the entries far below the norm would lose their digits. compute gets the matrix
// in a's context, and the bits as [agreed] gives them.
func balanced(a *block.Matrix, s survey, compute func(a *block.Matrix, bits int64) *block.Matrix) func(bits int64) *block.Matrix {
	up := balancing(a, s.most)
	down := make([]int64, len(up))
	for i, shift := range up {
		down[i] = -shift
	}
	a, _ = a.Scaled(down, up, core.MinTop+1)
	return func(bits int64) *block.Matrix {
		x := compute(a, bits)
		if x == nil || bounds.Largest(x) > core.MaxTop-maxBalancing {
			return nil
		}
		x, _ = x.Scaled(up, down, core.MinTop+1)
		return x.Clone()
	}
}

// maxBalancing bounds the exponents of D.
const maxBalancing = core.MaxTop / 4

// balancing returns the exponents of a D for which no entry of D⁻¹·a·D lies far above 2^level, or
// above the least level that can be reached. They are the longest paths in the graph of a, by Bellman
// and Ford's method, where an edge is as long as its entry lies above the level.
func balancing(a *block.Matrix, level int64) []int64 {
	n := a.Order()
	exponents := memory.Make[int64](n * n)
	for i := range n {
		a.RowExponents(exponents[i*n:][:n], i)
	}
	// Once the level passes every entry, the first sweep changes nothing.
	for slack := int64(2); ; slack *= 4 {
		d, changed := make([]int64, n), true
		for sweep := 0; changed && sweep <= n; sweep++ {
			a.Context().Poll()
			changed = false
			for k, e := range exponents {
				if length := e - level - slack + d[k%n]; length > d[k/n] {
					d[k/n], changed = length, true
				}
			}
		}
		if !changed && slices.Max(d) < maxBalancing {
			return d
		}
	}
}
