package factor

import (
	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/column"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
)

// This file is Householder's QR. The product of a panel's reflections is I − VTVᴴ, with V unit
// lower triangular and T upper triangular, so it is applied by matrix products. A panel is
// factored by halves, as in LAPACK's dgeqrt3.

// reflections is a QR factorisation in progress, of a matrix with k = min(rows, cols).
type reflections struct {
	// v has the matrix's first k columns. Each is replaced by that of V when it is reduced.
	v *block.Matrix
	// r receives each reduced column. The columns of a wide matrix from k on lie here from the start.
	r       *block.Matrix
	t       *block.Matrix // each panel's T, in that panel's columns
	updater *column.Updater
	scratch [2]*block.Matrix // with as many rows as a panel has columns, and as many columns as a strip
}

// QR returns the thin factors of a, of any shape and rank. The diagonal of r is real and has no
// negative element. It leaves a unchanged.
func QR(a *block.Matrix) (q, r *block.Matrix) {
	m, n := a.Dims()
	q = a.Slice(0, m, 0, min(m, n)).Clone()
	r = q.Map(func(*core.Matrix) *core.Matrix { return a.Context().NewDenseMatrix(min(m, n), n) })
	householder(q, r, a)
	return q, r
}

// QRInto is QR into matrices of the right shapes, which do not overlap a or each other.
func QRInto(q, r, a *block.Matrix) {
	r.T().ClearUpper()
	householder(q.Copy(a.Slice(0, q.Rows(), 0, q.Cols())), r, a)
}

// householder is QRInto for a q that has the first columns of a, and an r with zeros below its diagonal.
func householder(q, r, a *block.Matrix) {
	c, m, n := a.Context(), a.Rows(), a.Cols()
	k := min(m, n)
	width := min(reflectionsPerPanel(k), k)
	strip := max(max(m, n)/96*16, min(max(m, n), minStrip), width)
	w := c.Acquire()
	defer w.Release()
	h := reflections{
		v: q, r: r, t: a.Like(c, width, k),
		scratch: [2]*block.Matrix{a.Like(c, width, strip), a.Like(c, width, strip)}, updater: column.NewUpdater(w),
	}
	if k == 0 {
		return
	}
	h.r.Slice(0, k, k, n).Copy(a.Slice(0, k, k, n))
	for j0 := 0; j0 < k; j0 += width {
		j1 := min(j0+width, k)
		v, t := h.v.Slice(j0, m, j0, j1), h.t.Slice(0, j1-j0, j0, j1)
		h.reduce(j0, t)
		h.reflect(h.v.Slice(j0, m, j1, k), v, t.H())
		h.reflect(h.r.Slice(j0, k, k, n), v, t.H()) // empty unless a is wide
	}
	h.formQ()
	for j := range k {
		if h.r.Re().Cell(j, j).SignMask() == core.Minus {
			h.r.Slice(j, j+1, j, n).Negate()
			h.v.Col(j).Negate()
		}
	}
}

// minStrip is the fewest columns that are reflected together, so that a small matrix takes few products.
const minStrip = 32

// subtractProduct sets z to z − a·b. Packets round faster than a matrix product does, and multiply
// more slowly, so they take the short sums. The values are the same either way.
func (h *reflections) subtractProduct(z, a, b *block.Matrix) {
	const maxTerms, maxEntries = 8, 1024 // a larger product repays its fixed costs, and can use the threads
	if a.Cols()*z.Parts() <= maxTerms && z.Rows() >= kernel.PacketSize && z.Rows()*z.Cols() <= maxEntries {
		z.SubMulByColumns(h.updater, a, b)
	} else {
		subtractProduct(z, a, b)
	}
}

// reflectionsPerPanel returns the width of a panel, for k reflections. A wide panel rounds less
// often, but needs more memory for its T.
func reflectionsPerPanel(k int) int { return min(max(k/64*8, min(k/4, 16), 1), 96) }

// reflect sets z to (I − v·t·vᴴ)·z. It takes a strip of columns at a time, since a product's
// buffers grow with its operands.
func (h *reflections) reflect(z, v, t *block.Matrix) {
	for from, strip := 0, h.scratch[0].Cols(); from < z.Cols(); from += strip {
		n := min(strip, z.Cols()-from)
		x, y := h.scratch[0].Slice(0, v.Cols(), 0, n), h.scratch[1].Slice(0, v.Cols(), 0, n)
		columns := z.Slice(0, z.Rows(), from, from+n)
		h.subtractProduct(columns, v, y.Mul(t, x.Mul(v.H(), columns)))
	}
}

// reduce finds the reflections of as many columns as t has, from column j on, and sets t to their T.
func (h *reflections) reduce(j int, t *block.Matrix) {
	m, n := h.v.Rows(), t.Rows()
	if n == 1 {
		h.reduceColumn(j, t)
		return
	}
	half := n / 2
	mid, end := j+half, j+n
	t1, t2, corner := t.Slice(0, half, 0, half), t.Slice(half, n, half, n), t.Slice(0, half, half, n)
	h.reduce(j, t1)
	h.reflect(h.v.Slice(j, m, mid, end), h.v.Slice(j, m, j, mid), t1.H())
	h.reduce(mid, t2)
	x, y := h.scratch[0].Slice(0, half, 0, n-half), h.scratch[1].Slice(0, half, 0, n-half)
	x.Mul(h.v.Slice(mid, m, j, mid).H(), h.v.Slice(mid, m, mid, end))
	subtractProduct(corner, t1, y.Mul(x, t2))
}

// reduceColumn splits column j into those of R and V, and sets the one element of tau, which is
// zero, to the τ of the reflection I − τvvᴴ. The adjoint of that reflection takes the column, from
// the diagonal down, to a real β and zeros. A column that is like that already gets the identity.
func (h *reflections) reduceColumn(j int, tau *block.Matrix) {
	c, m := h.v.Context(), h.v.Rows()
	h.r.Slice(0, j+1, j, j+1).Copy(h.v.Slice(0, j+1, j, j+1))
	for i := range j {
		h.v.SetZero(i, j)
	}
	x, t := h.v.Slice(j, m, j, j+1), c.NewFloat()
	if below := largestExponent(x.Slice(1, m-j, 0, 1)); below != bounds.Zero || !x.IsReal(0, 0) {
		shift := shiftIntoRange(x, max(below, x.Exponent(0, 0)))
		beta := columnLength(x)
		if !t.SetEntry(x.Re(), 0, 0).Signbit() { // so that x₀ − β does not cancel
			beta.Neg(beta)
		}
		// v = x/(x₀ − β) below its first element, and τ = −(x₀ − β)/β.
		x.Re().Set(0, 0, t.Sub(t, beta))
		x.DivideColumn(h.updater, 0, x, 0, 1, x.Rows())
		for k := range x.Parts() {
			tau.Part(k).Set(0, 0, t.Neg(t.Quo(t.SetEntry(x.Part(k), 0, 0), beta)))
		}
		h.r.SetReal(j, j, beta.Mul2Exp(beta, -shift))
	}
	x.SetReal(0, 0, t.SetInt64(1))
	x.SettleColumn(h.updater, 0, 0, 1)
}

// columnLength returns the 2-norm of a matrix of one column.
func columnLength(x *block.Matrix) *core.Float {
	sum := x.Context().NewFloat().Dot(x.Re().Col(0), x.Re().Col(0))
	for k := 1; k < x.Parts(); k++ {
		sum.Add(sum, new(core.Float).Dot(x.Part(k).Col(0), x.Part(k).Col(0)))
	}
	return sum.Round(sum.Sqrt(sum.Round(sum)))
}

// largestExponent returns the largest Exponent in a column, which is that of zero if it is empty.
func largestExponent(x *block.Matrix) int64 {
	top := int64(bounds.Zero)
	for i := range x.Rows() {
		top = max(top, x.Exponent(i, 0))
	}
	return top
}

// shiftIntoRange multiplies x, whose largest Exponent is top, by a power of two if the square of
// its norm could leave the exponent range. It returns the exponent of that power.
func shiftIntoRange(x *block.Matrix, top int64) (shift int64) {
	const safe = core.MaxTop / 4
	if shift = min(max(top, -safe), safe) - top; shift != 0 {
		power := x.Context().NewFloat().SetInt64(1)
		power.Mul2Exp(power, shift)
		for k := range x.Parts() {
			x.Part(k).Scale(power, x.Part(k))
		}
	}
	return shift
}

// formQ replaces V by the first columns of the product of the reflections. It takes the panels
// from the last to the first, so that each changes only its own columns and later ones.
func (h *reflections) formQ() {
	m, k, width := h.v.Rows(), h.v.Cols(), h.t.Rows()
	for j0 := (k - 1) / width * width; j0 >= 0; j0 -= width {
		j1 := min(j0+width, k)
		v, t := h.v.Slice(j0, m, j0, j1), h.t.Slice(0, j1-j0, j0, j1)
		h.reflect(h.v.Slice(j0, m, j1, k), v, t)
		h.expand(v, t)
	}
}

// expand sets v to the first columns of I − v·t·vᴴ, a strip of rows at a time.
func (h *reflections) expand(v, t *block.Matrix) {
	m, n := v.Dims()
	y := h.scratch[1].Slice(0, n, 0, n).Mul(t, v.Slice(0, n, 0, n).H())
	one := v.Context().NewFloat().SetInt64(1)
	for from, strip := 0, h.scratch[0].Cols(); from < m; from += strip {
		rows := v.Slice(from, min(from+strip, m), 0, n)
		saved := h.scratch[0].Slice(0, n, 0, rows.Rows()).T().Copy(rows)
		for i := range rows.Rows() {
			for j := range n {
				if rows.SetZero(i, j); from+i == j {
					rows.SetReal(i, j, one)
				}
			}
		}
		h.subtractProduct(rows, saved, y)
	}
}
