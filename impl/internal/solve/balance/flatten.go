package balance

import "slices"

// Flatten looks for a scaling that brings all the nonzero entries near 1. It reports whether it
// found one that does so much better than the given equilibration.
//
// A triangular or sparse matrix can be equilibrated in many ways. If its rows and columns were
// badly scaled, most of those ways leave its entries, and those of its inverse, as far apart as
// before. Flatten undoes any such scaling. It first makes the exponents zero on a spanning forest of
// the entries. A few sweeps then reduce the sum of the squares of all exponents (Curtis and Reid, "On
// the Automatic Scaling of Matrices for Gaussian Elimination", 1972).
func Flatten(exps []int64, equilibration Scaling) (Scaling, bool) {
	const flatBits, sweeps = 24, 2
	before := meanDepth(exps, equilibration)
	if before <= flatBits {
		return Scaling{}, false
	}
	n := len(equilibration.Row)
	s := spanningForest(exps, n)
	for range sweeps {
		centre(exps, s.Row, s.Col, n, 1)
		centre(exps, s.Col, s.Row, 1, n)
	}
	scaled := slices.Clone(exps)
	for k, e := range exps {
		if e != Zero {
			scaled[k] += s.Row[k/n] + s.Col[k%n]
		}
	}
	rest, _ := Equilibrate(scaled, n)
	for i := range n {
		s.Row[i] += rest.Row[i]
		s.Col[i] += rest.Col[i]
	}
	after := meanDepth(exps, s)
	return s, after <= flatBits && 2*after < before
}

// meanDepth returns how many bits the nonzero entries lie below 1, on average, once scaled.
func meanDepth(exps []int64, s Scaling) int64 {
	var sum float64
	count := 0
	for i, row := range s.Row {
		var depth int64
		for j, e := range exps[i*len(s.Col):][:len(s.Col)] {
			if e != Zero {
				depth -= e + row + s.Col[j]
				count++
			}
		}
		sum += float64(depth)
	}
	return int64(sum / float64(count))
}

// spanningForest returns a scaling that gives the exponent 0 to each entry by which a
// breadth-first search first comes to a row or a column.
func spanningForest(exps []int64, n int) Scaling {
	// Rows are numbered from 0, and columns from n.
	shifts, seen := make([]int64, 2*n), make([]bool, 2*n)
	for root := range n {
		if seen[root] {
			continue
		}
		seen[root] = true
		for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
			line := queue[0]
			first, step, others := line*n, 1, n
			if line >= n {
				first, step, others = line-n, n, 0
			}
			for k := range n {
				if e, other := exps[first+k*step], others+k; e != Zero && !seen[other] {
					seen[other], shifts[other] = true, -e-shifts[line]
					queue = append(queue, other)
				}
			}
		}
	}
	return Scaling{Row: shifts[:n:n], Col: shifts[n:]}
}

// centre shifts each line so that its nonzero entries have a mean exponent near 0. Entry k of
// line i is exps[i·lineStep + k·step], and is shifted by across[k] too.
func centre(exps, lines, across []int64, lineStep, step int) {
	for i := range lines {
		var sum, count int64
		for k, shift := range across {
			if e := exps[i*lineStep+k*step]; e != Zero {
				sum, count = sum+e+lines[i]+shift, count+1
			}
		}
		lines[i] -= sum / count
	}
}
