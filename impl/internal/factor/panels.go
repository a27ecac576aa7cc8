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
//	2 + ⌈(minPanelWidth−1)/t⌉  for a leaf inside a wide panel,
//
// which is four for real matrices, with t = 15, and five for complex ones, with t = 7. There is no third level, because panelWidth(maxPanelWidth) is
// minPanelWidth. The longer leaves of substitute have too few right-hand sides for a packet, and
// take all their products in one sum. TestAnEntryIsRoundedFewTimes counts the sums.

const (
	minPanelWidth = 16
	maxPanelWidth = 128
)

// leafWidth returns the widest panel of m that is left uncut. A complex multiply-add costs four real
// ones in a leaf, and only two in a product.
func leafWidth(m *block.Matrix) int { return 32 / m.Parts() }

// BackwardError returns the ε of the package's error bounds, in units of 2^-p, for matrices of m's
// kind. It counts one unit for each rounded sum, and the error of a division or a root, rounded up.
func BackwardError(m *block.Matrix) int {
	if m.Parts() == 1 {
		return 4 + 2
	}
	return 5 + 4
}

// panelWidth returns the width of the panels into which n columns are cut.
func panelWidth(n int) int {
	switch {
	case n <= maxPanelWidth:
		return minPanelWidth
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
