package gemm

import (
	"slices"
	"sync"

	"github.com/rnsbench/rnsbench/impl/internal/core"
)

// Mul sets z to a·b and returns z.
func Mul(z, a, b *core.Matrix) *core.Matrix { return mulAdd(z, nil, a, b, core.Plus) }

// AddMul sets z to c + a·b and returns z.
func AddMul(z, c, a, b *core.Matrix) *core.Matrix { return mulAdd(z, c, a, b, core.Plus) }

// SubMul sets z to c − a·b and returns z.
func SubMul(z, c, a, b *core.Matrix) *core.Matrix { return mulAdd(z, c, a, b, core.Minus) }

// mulAdd checks the operands, and multiplies them into z or, where they overlap it, a copy.
func mulAdd(z, c, a, b *core.Matrix, sign int8) *core.Matrix {
	ctx := checkOperands(z, c, a, b)
	if isTiny(ctx, a, b) && z.Receive(ctx, a.Rows(), b.Cols()) && !z.Overlaps(a) && !z.Overlaps(b) && (c == nil || !z.Clashes(c)) {
		multiplyTiny(z, c, a, b, sign)
		return z
	}
	// The product copies the operands' descriptions first, since a z that is a zero value may be one of them.
	p := products.Get().(*product) //nolint:forcetypeassert // The pool holds nothing else.
	switch p.setOperands(c, a, b, sign); {
	case !z.Receive(ctx, p.a.Rows(), p.b.Rows()):
	case z.Overlaps(&p.a.Matrix) || z.Overlaps(&p.b.Matrix) || p.hasAddend && z.Clashes(&p.c):
		z.ViaCopy(p.multiply)
	default:
		p.multiply(z)
	}
	p.release()
	return z
}

// checkOperands panics unless the shapes and contexts fit together, and returns the context. c may be nil.
func checkOperands(z, c, a, b *core.Matrix) *core.Context {
	ctx := z.Context().Join(a.Context()).Join(b.Context())
	if a.Cols() != b.Rows() || c != nil && (c.Rows() != a.Rows() || c.Cols() != b.Cols()) {
		panic(core.ErrShape)
	}
	if c != nil {
		ctx = ctx.Join(c.Context())
	}
	return ctx
}

// isTiny reports whether a product is a few short dot products, and so takes about as long as
// making a schedule would.
func isTiny(ctx *core.Context, a, b *core.Matrix) bool {
	const maxSide = 3
	m, n, depth := a.Rows(), b.Cols(), a.Cols()
	return min(m, n, depth) > 0 && max(m, n, depth) <= maxSide && shape{rows: m, cols: n, depth: depth}.dotsAreCheapest(ctx)
}

// multiplyTiny computes each entry by a dot product, and allocates nothing. No operand overlaps z.
func multiplyTiny(z, c, a, b *core.Matrix, sign int8) {
	p, w := newProduct(c, a, b, sign), z.Context().Acquire()
	defer w.Release()
	p.z = *z
	for i := range z.Rows() {
		for j := range z.Cols() {
			p.dot(w, i, j)
		}
	}
}

// A product is z = c ± a·b, where c may be absent.
type product struct {
	a, b      factor
	c, z      core.Matrix
	hasAddend bool
	// symmetric says that z equals its transpose, or its adjoint if it is complex. Only its upper triangle is computed.
	symmetric bool
	// inRange says that no entry but zero can be small enough to underflow.
	inRange bool

	// See complex.go.
	im   *product // for the imaginary parts, if z has the real parts of a complex result
	part int      // 1 if z has the imaginary parts

	// Most schedules are one exact plan. This is room for it.
	exact plan
	plans [1]*plan
}

// products are pooled with the room for their schedules, so that a small one allocates nothing.
var products = sync.Pool{New: func() any { return new(product) }}

// release returns p to the pool, where it keeps no operand or table alive.
func (p *product) release() {
	a, b := p.a.room, p.b.room
	*p = product{}
	p.a.room, p.b.room = a, b
	products.Put(p)
}

// A factor is a, or the transpose of b, so that the lines of both are rows.
type factor struct {
	core.Matrix
	flip       int8        // Minus to negate it
	direction  int64       // in which the shift of a step applies: 1 for a, −1 for b
	magnitudes *magnitudes // nil until a plan needs them
	im         *factor     // the imaginary parts, or nil
	imIsZero   bool        // they are known to be zero
	room       lineRoom
}

// A lineRoom is the storage for what a schedule finds out about a factor's lines.
type lineRoom struct {
	extents []core.Extent
	lines   []scaledLine
}

func newProduct(c, a, b *core.Matrix, sign int8) *product {
	p := new(product)
	p.setOperands(c, a, b, sign)
	return p
}

// setOperands readies a new or released product.
func (p *product) setOperands(c, a, b *core.Matrix, sign int8) {
	p.a.Matrix, p.a.flip, p.a.direction = *a, sign, 1
	p.b.Matrix, p.b.direction = *b.T(), -1
	if c != nil {
		p.c, p.hasAddend = *c, true
	}
}

// maxTransposed is the most rows for which a wide product is transposed. The long factor then passes
// through the cache a few rows at a time, and only the short one is packed whole.
const maxTransposed = 64

// multiply sets each element of z, which overlaps no factor, to that of the product.
func (p *product) multiply(z *core.Matrix) {
	p.z = *z
	p.symmetric = p.isSymmetric()
	if m := z.Rows(); m < z.Cols() && m <= maxTransposed {
		p.transpose()
	}
	if p.im != nil {
		p.im.a, p.im.b, p.im.symmetric = p.a, p.b, p.symmetric
	}
	p.run(p.schedule())
}

// transpose turns the product into that of the transposes, in the other order.
func (p *product) transpose() {
	p.a, p.b = p.b, p.a
	for k := range p.parts() {
		part := p.partOf(k)
		part.c, part.z = *part.c.T(), *part.z.T()
		for _, f := range p.factors() {
			if f = f.plane(k); f != nil {
				f.direction = -f.direction
			}
		}
	}
}

func (p *product) context() *core.Context { return p.z.Context() }

// depth returns the number of terms in each entry.
func (p *product) depth() int { return p.a.Cols() }

// addend returns element (i, j) of c, or no cell.
func (p *product) addend(i, j int) core.Cell {
	if !p.hasAddend {
		return core.Cell{}
	}
	return p.c.Cell(i, j)
}

// skips reports whether entry (i, j) is copied from its mirror image.
func (p *product) skips(i, j int) bool { return p.symmetric && i > j }

// tasksPerWorker is how many plans each goroutine needs, for whole ones to even out their load.
const tasksPerWorker = 4

// run computes the entries of a schedule. If there are many plans, each goroutine takes whole ones.
// Otherwise the goroutines share each plan in turn.
func (p *product) run(schedule []*plan) {
	c, cost := p.context(), 0.0
	for _, plan := range schedule {
		cost += plan.cost
	}
	if slices.ContainsFunc(schedule, func(plan *plan) bool { return plan.converts(c) }) {
		p.convertFactors()
		defer p.releaseMagnitudes()
	}
	parts := float64(p.parts()) // costs are for one part
	if workers := c.WorkersFor(parts * cost); workers > 1 && len(schedule) >= tasksPerWorker*workers {
		core.Share(workers, len(schedule), func(_, i int) { p.runPlan(schedule[i], 1) })
	} else {
		for _, plan := range schedule {
			p.runPlan(plan, c.WorkersFor(parts*plan.cost))
		}
	}
	if p.symmetric {
		for k := range p.parts() {
			p.partOf(k).mirror(p.im != nil, p.inRange)
		}
	}
}

func (p *product) runPlan(plan *plan, workers int) {
	p.context().Poll()
	switch plan.route {
	case byDots:
		p.multiplyByDots(plan, workers)
	case byRows:
		p.newJob(plan).multiplyThin(workers)
	case byBlocks:
		p.newJob(plan).multiplyBlocked(workers)
	}
}

// multiplyByDots computes each entry of a plan on its own.
func (p *product) multiplyByDots(plan *plan, workers int) {
	entries := len(plan.rows) * len(plan.cols)
	if workers == 1 {
		p.dotRange(plan, 0, entries)
		return
	}
	length := core.CeilDiv(entries, 1+tasksPerWorker*(workers-1))
	core.Share(workers, core.CeilDiv(entries, length), func(_, task int) {
		p.dotRange(plan, task*length, min((task+1)*length, entries))
	})
}

// dotRange computes the entries of a plan from one number up to another, counted row by row.
func (p *product) dotRange(plan *plan, from, to int) {
	w := p.context().Acquire()
	for n := from; n < to; n++ {
		w.Poll()
		if i, j := plan.rows[n/len(plan.cols)].index, plan.cols[n%len(plan.cols)].index; !p.skips(i, j) {
			if p.dot(w, i, j); p.im != nil {
				p.im.dot(w, i, j)
			}
		}
	}
	w.Release()
}

// dot sets entry (i, j) by a dot product.
func (p *product) dot(w *core.Workspace, i, j int) {
	p.beginDot(w, i, j)
	w.RoundSum(p.z.Cell(i, j), p.addend(i, j), p.z.Mode())
}

func (p *product) beginDot(w *core.Workspace, i, j int) {
	w.BeginSum()
	for k := range 2 {
		if a, b, sign, ok := p.pair(k); ok {
			w.AddDot(a.RowRun(i), b.RowRun(j), p.depth(), sign)
		}
	}
}
