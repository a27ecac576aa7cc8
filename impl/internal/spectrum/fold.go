package spectrum

import (
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
)

// A folding halves the work on a real problem, by leaving out one vector of each conjugate pair.
// The real values come first, then one of each pair, and then their conjugates in the same order.
// Only the first two groups of columns are stored. The zero folding leaves nothing out.
type folding struct{ reals, pairs int }

// fold puts approximate pairs in that order, and makes them exactly real or conjugate. It changes
// nothing, and returns the zero folding, unless it is plain which values belong together.
func fold(values []complex128, vectors square) folding {
	const clearance = 0x1p-40 // between the squares of the least two distances
	var reals, upper []int
	for i, z := range values {
		nearest, least, second := 0, 0x1p100, 0x1p100
		for j, w := range values {
			distance := squaredModulus(conj(z) - w)
			if second = min(second, max(distance, least)); distance < least {
				nearest, least = j, distance
			}
		}
		switch {
		case least >= clearance*second:
			return folding{}
		case nearest == i:
			reals = append(reals, i)
		case imag(z) > 0:
			upper = append(upper, i)
		}
	}
	f := folding{len(reals), len(upper)}
	if f.pairs == 0 || f.reals+2*f.pairs != len(values) {
		return folding{}
	}
	oldValues, oldVectors := slices.Clone(values), slices.Clone(vectors)
	for k, i := range slices.Concat(reals, upper, upper) {
		values[k], vectors[k] = oldValues[i], slices.Clone(oldVectors[i])
		switch x := vectors[k]; {
		case k < f.reals:
			turn := conj(phase(slices.MaxFunc(x, byModulus)))
			for j := range x {
				x[j] = complex(real(times(turn, x[j])), 0)
			}
			normalise(x)
		case k >= f.reals+f.pairs:
			values[k] = conj(values[k])
			for j := range x {
				x[j] = conj(x[j])
			}
		}
	}
	return f
}

// mirror returns the index of the conjugate of value i.
func (f folding) mirror(i int) int {
	switch {
	case i < f.reals:
		return i
	case i < f.reals+f.pairs:
		return i + f.pairs
	}
	return i - f.pairs
}

// makeReal clears the imaginary parts of the columns that belong to real values.
func (f folding) makeReal(m *block.Matrix) {
	block.Real(m.Part(1)).Slice(0, m.Rows(), 0, f.reals).Flush(unbounded)
}

// unfolded returns m with the columns that it leaves out. The result is only to be read.
func (f folding) unfolded(m *block.Matrix) *block.Matrix {
	if f.pairs == 0 {
		return m
	}
	rows, stored := m.Dims()
	whole, paired := m.Like(m.Context(), rows, stored+f.pairs), m.Slice(0, rows, f.reals, stored)
	whole.Slice(0, rows, 0, stored).Copy(m)
	whole.Slice(0, rows, stored, stored+f.pairs).Copy(block.Complex(paired.Re(), paired.Part(1).Negated()))
	return whole
}

// hidden returns the bits that the columns left out may add to a Frobenius norm.
func (f folding) hidden() int64 { return int64(min(f.pairs, 1)) }
