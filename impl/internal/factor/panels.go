package factor

import "github.com/rnsbench/rnsbench/impl/internal/block"

// The columns are cut into panels, and a wide panel is cut once more. One matrix product
// subtracts from a panel all that comes from the columns on its left. A panel that is not cut
// again is a leaf, and is then finished a column at a time.
//
// Each product has to pack everything on the panel's left, which favours few, wide panels. But a
// multiply-add costs ten times as much in a leaf as in a product, and each level of cuts costs an
// entry one more rounding. The widths come from BenchmarkFactors. They decide where sums are
// rounded, so they must not depend on the kernel or the threads.
//
// The error bound counts the rounded sums of one entry. A column of a leaf of width w has up to
// w−1 products, and takes them t = TermsPerRounding at a time. So the count is the greater of
//
//	1 + ⌈(leafWidth−1)/t⌉      for a leaf of the first level, and
//	2 + ⌈(minPanelWidth−1)/t⌉  for a leaf inside a wide panel.
//
// That is four both for real matrices, with t = 15, and for complex ones, with t = 7 and half the
// widths. There is no third level, because a panel of maxPanelWidth is cut into the narrowest
// ones. The longer leaves of substitute have too few right-hand sides for a packet, and take all
// their products in one sum. TestAnEntryIsRoundedFewTimes counts the sums.

// maxSums is that count.
const maxSums = 4

// BackwardError returns the ε of the package's error bounds, in units of 2^-p, for matrices of m's
// kind. It counts one unit for each rounded sum, and the error of a division or a root, rounded up.
func BackwardError(m *block.Matrix) int {
	if m.Parts() == 1 {
		return maxSums + 2
	}
	return maxSums + 4
}

const maxPanelWidth = 128

// minPanelWidth returns the width of the narrowest panels of m, whose columns each need one sum.
func minPanelWidth(m *block.Matrix) int { return 16 / m.Parts() }

// leafWidth returns the widest panel of m that is left uncut.
func leafWidth(m *block.Matrix) int { return 32 / m.Parts() }

// panelWidth returns the width of the panels into which n columns of m are cut.
func panelWidth(m *block.Matrix, n int) int {
	switch {
	case n <= 2*maxPanelWidth/m.Parts():
		return minPanelWidth(m)
	case n <= 320:
		return 32
	case n <= 1200:
		return 64
	}
	return maxPanelWidth
}

// subtractProduct sets z to z − a·b.
func subtractProduct(z, a, b *block.Matrix) {
	if a.Cols() > 0 {
		z.SubMul(z, a, b)
	}
}
