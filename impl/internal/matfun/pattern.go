package matfun

import "github.com/rnsbench/rnsbench/impl/internal/block"

// isReal reports whether no entry of a has an imaginary part.
func isReal(a *block.Matrix) bool {
	return everyEntry(a, a.IsReal)
}

// hasGeneratorSigns reports whether a is real, and not negative off its diagonal, as the generator
// of a Markov chain is. Nothing then cancels in its exponential.
func hasGeneratorSigns(a *block.Matrix) bool {
	return isReal(a) && everyEntry(a, func(i, j int) bool {
		return i == j || a.IsZero(i, j) || a.Re().Cell(i, j).SignMask() == 0
	})
}

// isHermitian reports whether a complex matrix equals its adjoint.
func isHermitian(a *block.Matrix) bool {
	difference := a.Like(a.Context(), a.Rows(), a.Cols()).Sub(a, a.H())
	return everyEntry(a, difference.IsZero)
}

func everyEntry(a *block.Matrix, holds func(i, j int) bool) bool {
	for i := range a.Rows() {
		for j := range a.Cols() {
			if !holds(i, j) {
				return false
			}
		}
	}
	return true
}

// isTriangular reports whether some order of the indices makes a triangular, which is so if its
// graph has no cycle. It takes away, one by one, the indices that no other remaining one leads to.
func isTriangular(a *block.Matrix) bool {
	n := a.Order()
	incoming, removed := make([]int, n), make([]int, 0, n)
	for j := range n {
		for i := range n {
			if i != j && !a.IsZero(i, j) {
				incoming[j]++
			}
		}
		if incoming[j] == 0 {
			removed = append(removed, j)
		}
	}
	for k := 0; k < len(removed); k++ {
		for j := range n {
			if i := removed[k]; i != j && !a.IsZero(i, j) {
				if incoming[j]--; incoming[j] == 0 {
					removed = append(removed, j)
				}
			}
		}
	}
	return len(removed) == n
}
