package spectrum

import (
	"fmt"
	"slices"

	"github.com/rnsbench/rnsbench/impl/internal/block"
	"github.com/rnsbench/rnsbench/impl/internal/bounds"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/factor"
	"github.com/rnsbench/rnsbench/impl/internal/funcs"
)

// A diagonaliser improves X and D, with A·X ≈ B·X·D, until they prove the values. A and B have
// Frobenius norms of at most 1. B is not singular, and nil stands for the identity.
type diagonaliser struct {
	a, b *block.Matrix
	demand
	withVectors bool
	// hopeless reports that the matrix has a Jordan block. It is asked once there is a cluster.
	hopeless func() bool
	// affordable reports whether work of so many cycles is still cheaper than the other route.
	affordable func(cycles float64) bool

	folding folding       // of the columns of X, and of the rows of Y
	x       *block.Matrix // a vector in each column, whose largest component is near 1
	y       *block.Matrix // near the inverse of B·X, or nil
	d       []point
	bits    int64 // the precision of the next residual

	steps       int
	cycles      float64
	vectorError int64 // an estimate for x, once the values are proved
}

// firstPrec is the precision of the first residual, and leastPrec the lowest of any work.
const firstPrec, leastPrec = 128, 64

// A measurement is what one residual shows.
type measurement struct {
	x, residual *block.Matrix // X and W·D − A·X, in one context
	defect      *block.Matrix // I − Y·W, in the context of Y
	inverse     int64         // bounds the norm of the defect, and its errors
	radius      int64         // of the discs of Lemma 1
	floor       int64         // the radius that rounding alone would cause
}

// prove returns the values to prec bits, or nil if this route gives up. It may be called again, for more bits.
func (s *diagonaliser) prove(prec int64) []value {
	freeSteps := 4 // before the cost is compared
	if s.withVectors {
		freeSteps = 20 // since the other route gives worse vectors to close values
	}
	c, n := s.a.Context(), s.a.Order()
	limit := min(2*bounds.Depth(prec), core.MaxWorkingPrec)
	if s.prec = prec; s.x == nil && !s.start(limit) {
		return nil
	}
	for failures := 0; s.bits <= limit && s.steps < 64+4*n && (s.steps < freeSteps || s.affordable(s.cycles)); s.steps++ {
		c.Report(fmt.Sprintf("step %d, at %d bits", s.steps+1, s.bits))
		s.cycles += stepCycles(n, s.bits)
		m := s.measure(working(c, s.bits))
		if m == nil {
			if failures++; failures > 2 || s.hopeless() { // X may be exactly singular
				break
			}
			s.bits *= 2
			continue
		}
		failures = 0
		if values := s.conclude(m.radius); values != nil {
			return values
		}
		if !s.improve(m) {
			break
		}
	}
	return nil
}

// stepCycles estimates the cost of one step, with the tables of its precision.
func stepCycles(n int, bits int64) float64 {
	return float64(float64(n*n)*float64(8000+bits*(40+bits/100+int64(n)/8))) + float64(bits*bits)
}

// start diagonalises B⁻¹A in float64. It reports false if B cannot be inverted with limit bits.
func (s *diagonaliser) start(limit int64) bool {
	c, n, m := s.a.Context(), s.a.Order(), s.a
	c.Report("starting in float64")
	s.bits = firstPrec
	for bits := int64(firstPrec); s.b != nil; bits *= 2 {
		if bits > limit {
			return false
		}
		w := working(c, bits)
		if m = solved(s.b.Trimmed(0, w), s.a.Trimmed(0, w), leastPrec-bits); m != nil {
			s.bits = max(bits, firstPrec+bounds.Largest(m))
			break
		}
	}
	size, entries := bounds.Largest(m), newSquare(n)
	for i, row := range entries {
		for j := range row {
			row[j] = roughAt(m, i, j).over(size)
		}
	}
	values, vectors := eigenpairs(entries, c.Poll)
	if s.real {
		s.folding = fold(values, vectors)
	}
	stored := n - s.folding.pairs
	s.x, s.d = vectors[:stored].in(working(c, s.bits)).T(), make([]point, n)
	if s.b == nil {
		if y := vectors.inverse(c.Poll); y != nil {
			s.y = y.in(working(c, leastPrec+32)).T().Slice(0, stored, 0, n)
		}
	}
	for i, z := range values {
		s.d[i] = newRough(z, size).point()
	}
	return true
}

// in returns the matrix in a context.
func (a square) in(c *core.Context) *block.Matrix {
	n := len(a[0])
	m, plane := newComplex(c, len(a), n), make([]float64, len(a)*n)
	for k := range 2 {
		for i, row := range a {
			for j, z := range row {
				plane[i*n+j] = [2]float64{real(z), imag(z)}[k]
			}
		}
		m.Part(k).SetFloat64s(plane)
	}
	return m
}

// solved returns a⁻¹·b, with no proof, or nil if a pivot has an exponent below floor.
func solved(a, b *block.Matrix, floor int64) *block.Matrix {
	lu, x := a.Clone(), b.Like(b.Context(), b.Rows(), b.Cols())
	pivots, done := factor.LU(lu, floor)
	if done < lu.Rows() {
		return nil
	}
	for i, row := range pivots.Order {
		x.Row(i).Copy(b.Row(row))
	}
	factor.SolveLower(lu, x, factor.Unit)
	factor.SolveUpper(lu, x, factor.Stored)
	return x
}

// repeated returns so many copies of a row.
func repeated(row *block.Matrix, count int) *block.Matrix {
	m := row.Like(row.Context(), count, row.Cols())
	for i := range count {
		m.Row(i).Copy(row)
	}
	return m
}

// measure rounds X and D into c, and bounds their errors. It returns nil if c is too short to invert W.
//
// With u = 2^-prec, trimming and rounding change A and B by 2u each. So W errs by less than
// 4u·‖X‖, W·D by less than 6u·‖X‖·max|d|, and A·X by 2u·‖X‖. That is the noise of the residual.
func (s *diagonaliser) measure(c *core.Context) *measurement {
	n, x, d := len(s.d), s.x.Trimmed(0, c), rowOf(c, s.d[:s.x.Cols()]).Trimmed(0, c)
	s.folding.makeReal(x)
	s.folding.makeReal(d)
	s.x, s.d = x, pointsOf(s.folding.unfolded(d))
	w := x
	if s.b != nil {
		w = block.Product(s.b.Trimmed(0, c), x)
	}
	r := repeated(d, n)
	r.CMatrix().MulElem(r.CMatrix(), w.CMatrix())
	r.SubMul(r, s.a.Trimmed(0, c), x)
	hidden := s.folding.hidden()
	size := max(bounds.Frobenius(x), 0) + hidden
	noise := size + max(bounds.Largest(d), 0) + 3 - c.Bits()
	residual := max(bounds.Frobenius(r)+hidden, noise) + 1

	// The inverse needs as many bits as the residual has above its noise, and more for its condition.
	m := &measurement{x: x, residual: r}
	if !s.invert(m, w, size, residual-noise) {
		return nil
	}
	norm := bounds.Frobenius(s.y) + hidden + 1 // of W⁻¹, since the defect is below 1/2
	m.radius, m.floor = norm+residual, norm+noise+1
	return m
}

// invert sets Y, and the defect of m, so that the defect's norm is at most 1/4. It keeps the Y
// that it has if that will do. ‖X‖ is at most 2^size.
func (s *diagonaliser) invert(m *measurement, w *block.Matrix, size, bits int64) bool {
	long, condition, hidden := w.Context(), int64(16), s.folding.hidden()
	for {
		if s.y != nil {
			condition = max(condition, bounds.Frobenius(s.y)+size)
		}
		c := working(long, min(max(bits+condition, condition+32, leastPrec), long.Bits()))
		short, fresh, identity := s.folding.unfolded(w.Trimmed(0, c)), s.y == nil, newComplex(c, w.Cols(), w.Rows())
		if identity.SetUnitDiagonal(); fresh {
			if transposed := solved(short.T(), identity.T(), -c.Bits()); transposed != nil {
				s.y = transposed.T()
			}
		}
		if s.y != nil {
			s.y = s.y.Trimmed(0, c)
			m.defect = identity.SubMul(identity, s.y, short)
			// The short W errs by its own 4u·‖X‖, and by one trimming and one rounding.
			rounding := bounds.Frobenius(s.y) + size + 3 - c.Bits()
			m.inverse = max(bounds.Frobenius(m.defect), rounding) + hidden + 1
			if m.inverse <= -2 && (rounding < -16 || c.Bits() >= long.Bits()) {
				return true
			}
		}
		if s.y = nil; fresh {
			if condition = 2 * c.Bits(); c.Bits() >= long.Bits() {
				return false
			}
		}
	}
}

// conclude returns the values if discs of the given radius prove them, and otherwise nil.
func (s *diagonaliser) conclude(radius int64) []value {
	poll := s.a.Context().Poll
	if !slices.ContainsFunc(s.d, func(z point) bool { return z.near.exp-s.prec > radius }) {
		return nil
	}
	discs := enclose(s.d, slices.Repeat([]int64{radius}, len(s.d)), poll)
	if s.withVectors {
		groups := make([][]int, len(discs))
		for k, d := range discs {
			groups[k] = d.members
		}
		if s.vectorError = radius - s.leastGap(groups); s.vectorError > -s.prec {
			return nil
		}
	}
	return s.values(discs, poll)
}

// leastGap returns the exponent of the least distance between two groups, or 0 if that is less.
func (s *diagonaliser) leastGap(groups [][]int) (least int64) {
	for k, g := range groups {
		s.a.Context().Poll()
		for _, h := range groups[:k] {
			least = min(least, s.d[g[0]].minus(s.d[h[0]]).exp)
		}
	}
	return least
}

// improve takes one step. With F = W⁻¹(A·X − W·D), the values are those of D + F. It moves the
// diagonal of F into D, and takes Newton's step X ← X + X·E, with eᵢⱼ = fᵢⱼ/(dⱼ − dᵢ), wherever
// that is small. The other pairs i, j form clusters, whose blocks are diagonalised in float64.
// It reports false if the matrix has a Jordan block.
func (s *diagonaliser) improve(m *measurement) bool {
	long, short, n := m.x.Context(), s.y.Context(), len(s.d)
	y := s.folding.unfolded(s.y.T()).T()
	s.y = m.defect.SubMul(s.y, m.defect.Map((*core.Matrix).Negated), y)       // Newton's step for an inverse
	f := block.Product(s.folding.unfolded(s.y.T()).T(), m.residual.In(short)) // −F
	size, stored, x := bounds.Frobenius(f), f.Cols(), s.folding.unfolded(m.x)
	d := rowOf(long, s.d[:stored])
	d = s.folding.unfolded(d.Sub(d, diagonalOf(f).In(long)))
	s.d = pointsOf(d)

	clusters := s.clusters(f, m.floor)
	switch {
	case len(clusters) == n:
	case s.hopeless():
		return false
	case stored < n: // a cluster may hold a value and its conjugate
		s.x, s.y, s.folding = x, s.folding.unfolded(s.y.T()).T(), folding{}
		return true
	}
	gaps := repeated(d, n)
	gaps = m.residual.Sub(gaps.Slice(0, n, 0, stored), gaps.T().Slice(0, n, 0, stored)).Converted(short)
	blocks, one := make([][]rough, len(clusters)), short.NewFloat().SetInt64(1)
	for k, members := range clusters[:len(clusters)-s.folding.pairs] {
		for _, i := range members {
			for _, j := range members {
				blocks[k] = append(blocks[k], s.entry(f, i, j, members[0]))
				f.SetZero(i, j)
				gaps.SetReal(i, j, one)
			}
		}
	}
	e := gaps // −E
	funcs.ComplexQuoElem.ApplyComplex(e.CMatrix(), f.CMatrix(), gaps.CMatrix())
	s.x = m.residual.SubMul(m.x, x, e.Trimmed(0, long))

	p := progress{size: size, gain: max(bounds.Frobenius(e), 2*m.inverse), floor: m.floor, split: unbounded}
	for k, members := range clusters {
		if len(members) > 1 {
			p.split = min(p.split, s.split(members, blocks[k], max(coupling(f, e, members, 2*m.inverse), m.floor)))
		}
	}
	if p.split != unbounded {
		s.x, s.y = withUnitColumns(s.x, make([]int64, n)), nil
	}
	s.bits = s.nextPrecision(p, clusters, long.Bits())
	return true
}

// diagonalOf returns the diagonal of a complex matrix, as a row.
func diagonalOf(m *block.Matrix) *block.Matrix {
	return block.Complex(new(m.Re().Diag().AsColumn()), new(m.Part(1).Diag().AsColumn())).T()
}

// clusters groups the indices that Newton's step cannot tell apart, given −F and its noise.
func (s *diagonaliser) clusters(f *block.Matrix, noise int64) [][]int {
	// The entries of E stay below 2^-margin. A smaller margin would still converge, but leave more
	// noise in the blocks, so that a graded matrix would take more steps.
	const margin = 20
	exponent := func(i, j int) int64 {
		if j >= f.Cols() {
			i, j = s.folding.mirror(i), s.folding.mirror(j)
		}
		return f.Exponent(i, j)
	}
	return components(len(s.d), func(i, j int) bool {
		return s.d[i].minus(s.d[j]).exp <= max(max(exponent(i, j), exponent(j, i))+margin, noise)
	})
}

// entry returns element (i, j) of D + F − d[origin]·I, given −F. D has the diagonal of F already.
func (s *diagonaliser) entry(f *block.Matrix, i, j, origin int) rough {
	if i == j {
		return s.d[i].minus(s.d[origin])
	}
	x := roughAt(f, i, j)
	return rough{-x.z, x.exp}
}

// coupling estimates how much the rest of F will still change the block of a cluster: through
// Newton's step, and through the relative error 2^inverse of Y.
func coupling(f, e *block.Matrix, members []int, inverse int64) int64 {
	largest := int64(bounds.Zero)
	for j := range f.Rows() {
		var row, column, step int64 = bounds.Zero, bounds.Zero, bounds.Zero
		for _, i := range members {
			row, column, step = max(row, f.Exponent(i, j)), max(column, f.Exponent(j, i)), max(step, e.Exponent(j, i))
		}
		largest = max(largest, row+step, column+inverse)
	}
	return largest + bounds.CeilLog2(f.Rows())
}

// split diagonalises the block of a cluster, and returns the exponent of its largest entry. It
// does nothing, and returns unbounded, if the block is no more than noise.
func (s *diagonaliser) split(members []int, entries []rough, noise int64) int64 {
	c, k, size := s.x.Context(), len(members), int64(bounds.Zero)
	for _, x := range entries {
		size = max(size, x.exp)
	}
	if size <= noise+4 {
		return unbounded
	}
	shifted := newSquare(k)
	for index, x := range entries {
		shifted[index/k][index%k] = x.over(size)
	}
	values, vectors := eigenpairs(shifted, c.Poll)
	centre, turned := s.d[members[0]], block.Product(columnsOf(s.x, members), vectors.in(c).T())
	for index, j := range members {
		s.d[j] = centre.plus(newRough(values[index], size), c.Bits())
		s.x.Col(j).Copy(turned.Col(index))
	}
	return size
}

// columnsOf returns a copy of some columns of m.
func columnsOf(m *block.Matrix, columns []int) *block.Matrix {
	some := m.Like(m.Context(), m.Rows(), len(columns))
	for k, j := range columns {
		some.Col(k).Copy(m.Col(j))
	}
	return some
}

// The rest of this file plans the precisions. A wrong plan costs only time.

// progress has the exponents that describe a step.
type progress struct {
	size  int64 // of F
	gain  int64 // the factor by which the step should have shrunk F
	floor int64 // the radius that rounding alone caused
	split int64 // of the smallest block that was diagonalised, or unbounded
}

// nextPrecision returns the precision of the residual that follows a step at the given one. Newton's
// steps are planned backwards from the goal, so that only the first gains less than it could.
// The precision is unbounded if a value lies past the depth.
func (s *diagonaliser) nextPrecision(p progress, clusters [][]int, bits int64) int64 {
	n, overhead := len(s.d), bits+p.floor+4
	gain := min(p.gain, 0)
	expected, gap := max(p.size+gain, p.floor), min(p.size-gain, 0)
	aim, ok := s.goal(clusters, p)
	if !ok {
		return unbounded
	}
	switch reach := 2*expected - gap; {
	case p.split != unbounded: // the vectors may lose 53 bits of condition, and the next block as many of size
		aim = min(max(aim, reach), p.split-firstPrec)
	case p.size > p.floor:
		for aim < reach && aim < gap-leastPrec {
			aim = (aim+gap)/2 - 4
		}
	}
	next := max(overhead-aim, bits)
	if p.split == unbounded && p.size <= p.floor+bounds.CeilLog2(n)+8 { // only more bits can help
		if next = max(next, bits+32); len(clusters) < n {
			if _, distinct := s.counts(); len(clusters) < distinct {
				next = max(next, bits+bits/2)
			}
		}
	}
	return next
}

// goal returns the radius that the values seem to need. A value that is lost in the noise is taken
// to lie twice as deep. It reports false if that one is past the depth already.
func (s *diagonaliser) goal(clusters [][]int, p progress) (radius int64, ok bool) {
	sizes := make([]int64, len(s.d))
	for i, z := range s.d {
		sizes[i] = z.near.exp
	}
	if slices.Sort(sizes); sizes[0] <= max(p.size, p.floor)+8 {
		zeros, _ := s.counts()
		sizes = sizes[min(zeros, len(sizes)-1):]
	}
	least, gap := sizes[0], s.leastGap(clusters)
	if least <= p.floor {
		deepest := sizes[len(sizes)-1] - bounds.Depth(s.prec)
		if p.floor < deepest {
			return 0, false
		}
		least = max(min(2*p.floor, p.floor), deepest)
	}
	if s.withVectors {
		return min(least-4, gap) - s.prec, true
	}
	return min(least-4-s.prec, gap-8), true
}
