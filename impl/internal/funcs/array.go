package funcs

import (
	"slices"
	"sync"

	"github.com/rnsbench/rnsbench/impl/internal/ball"
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
	"github.com/rnsbench/rnsbench/internal/cache"
)

// An ArrayFunction is a function that is applied to each element of one or more matrices. It has two forms.
// That for packets gives an error bound, which nearly always decides the rounding. The scalar form
// takes the other elements, so the values are always those of the scalar form.
//
// The scalar form of a real function uses only the real parts. The packet form gets a packet for
// each real operand and result, and two for each complex one.
type ArrayFunction struct {
	scalar func(z, x, y *core.Complex)
	packet func(e *packetEvaluator, z, x []packet) // or nil
	// scalarFrom is the precision from which the scalar form is faster, or 0 if it never is.
	scalarFrom int64
}

// The most packets that an ArrayFunction takes and gives.
const maxOperands, maxResults = 4, 2

// Apply sets each element of z to the function of the operands' elements, rounded in z's mode, and
// returns z. The rules for shapes, contexts and aliasing are those of [core.Matrix.Add].
func (f *ArrayFunction) Apply(z *core.Matrix, operands ...*core.Matrix) *core.Matrix {
	f.apply([]*core.Matrix{z}, operands)
	return z
}

// ApplyComplex is Apply for a complex function.
func (f *ArrayFunction) ApplyComplex(z *core.CMatrix, operands ...*core.CMatrix) *core.CMatrix {
	var planes []*core.Matrix
	for _, x := range operands {
		planes = append(planes, x.Re(), x.Im())
	}
	f.apply([]*core.Matrix{z.Re(), z.Im()}, planes)
	return z
}

// apply takes the result and the operands as planes: one for each real matrix, two for each complex one.
func (f *ArrayFunction) apply(results, operands []*core.Matrix) {
	var c *core.Context
	for _, m := range slices.Concat(results, operands) {
		c = c.Join(m.Context())
	}
	rows, cols := operands[0].Dims()
	for _, x := range operands {
		if x.Rows() != rows || x.Cols() != cols {
			panic(core.ErrShape)
		}
	}
	for _, z := range results {
		z.Receive(c, rows, cols)
	}
	if rows == 0 || cols == 0 {
		return
	}
	// The tables of the functions are for the standard basis.
	standard := c.WithPrec(c.Prec())
	job := arrayJob{f: f, ctx: standard, size: rows * cols}
	for _, x := range operands {
		if x = x.In(standard); slices.ContainsFunc(results, func(z *core.Matrix) bool { return z.Clashes(x) }) {
			x = x.Clone()
		}
		job.operands = append(job.operands, x)
	}
	for _, z := range results {
		if !standard.Matches(c) {
			z = standard.NewMatrix(rows, cols).SetMode(z.Mode())
		}
		job.results = append(job.results, z)
	}
	job.run()
	for k, z := range results {
		if z != job.results[k] {
			z.Copy(job.results[k])
		}
	}
}

// An arrayJob is one application of a function, to matrices of the standard basis that do not clash.
// It numbers their elements row by row.
type arrayJob struct {
	f                 *ArrayFunction
	ctx               *core.Context
	results, operands []*core.Matrix
	size              int
}

// leastLanes is how many elements repay the work of a whole packet.
const leastLanes = 3

// run shares the work in whole packets, so that no result depends on the number of threads.
func (j *arrayJob) run() {
	const roundings = 8 // for an element, roughly
	usePackets := j.f.packet != nil && (j.f.scalarFrom == 0 || j.ctx.Bits() < j.f.scalarFrom) &&
		j.size >= leastLanes && ball.Supports(j.ctx.Basis(), j.ctx.Bits())
	j.ctx.ShareRange(core.CeilDiv(j.size, ball.Size), ball.Size*roundings*j.ctx.RoundingCost(), func(_ *core.Workspace, from, to int) {
		var e *packetEvaluator
		if usePackets {
			e = acquirePackets(j.ctx)
			defer e.release()
		}
		var z, x, y core.Complex
		for first := from * ball.Size; first < min(to*ball.Size, j.size); first += ball.Size {
			j.ctx.Poll()
			count, decided := min(j.size-first, ball.Size), uint8(0)
			if usePackets && count >= leastLanes {
				decided = j.computePacket(e, first, count)
			}
			for lane := range count {
				if decided>>lane&1 == 0 {
					j.computeSingly(&z, &x, &y, first+lane)
				}
			}
		}
	})
}

// computePacket computes count elements from the first on, and returns the lanes that it has decided.
// It writes no others, so their operands remain for the scalar form.
func (j *arrayJob) computePacket(e *packetEvaluator, first, count int) (decided uint8) {
	defer e.reset()
	x, z := e.operands[:len(j.operands)], e.results[:len(j.results)]
	for k, m := range j.operands {
		x[k] = e.Load(new(numbersOf(m, first, count)))
	}
	j.f.packet(e, z, x)
	decided = 1<<count - 1
	for k, m := range j.results {
		e.Round(&e.rounded[k], z[k], rounding.Floor(m.Mode()))
		decided &= e.rounded[k].Decided
	}
	for k, m := range j.results {
		e.rounded[k].Store(new(numbersOf(m, first, count)), decided)
	}
	return decided
}

// numbersOf returns count elements of m from the first on.
func numbersOf(m *core.Matrix, first, count int) (x ball.Numbers) {
	if m.Cols() == 1 {
		m = m.T()
	}
	i, j := first/m.Cols(), first%m.Cols()
	row := kernel.Run(m.RowRun(i))
	for lane := range count {
		if j == m.Cols() {
			i, j = i+1, 0
			row = kernel.Run(m.RowRun(i))
		}
		x.Heads[lane], x.Residues[lane] = row.At(j)
		j++
	}
	return x
}

// computeSingly computes element n by the scalar form, with z, x and y as scratch.
func (j *arrayJob) computeSingly(z, x, y *core.Complex, n int) {
	planes, cols := len(j.results), j.operands[0].Cols()
	part := func(x *core.Complex, plane int) *core.Float {
		if x.Enter(j.ctx); plane == 0 {
			return x.Real()
		}
		return x.Imag()
	}
	for k, m := range j.operands {
		part([...]*core.Complex{x, y}[k/planes], k%planes).SetEntry(m, n/cols, n%cols)
	}
	j.f.scalar(z.SetMode(j.results[0].Mode()), x, y)
	for k, m := range j.results {
		m.Set(n/cols, n%cols, part(z, k))
	}
}

// A packetPool keeps the idle packet evaluators of one context.
type packetPool struct {
	ctx   *core.Context
	mutex sync.Mutex
	idle  []*packetEvaluator
}

var packetPools = cache.New[core.ContextKey](func(p *packetPool) int {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	bytes := p.ctx.Bytes()
	for _, e := range p.idle {
		bytes += e.Bytes()
	}
	return bytes
})

// acquirePackets returns a packet evaluator for results in c, which has the standard basis.
func acquirePackets(c *core.Context) *packetEvaluator {
	key := c.KeyFor(c.Prec())
	p := packetPools.Get(key, func() *packetPool { return &packetPool{ctx: key.Context()} })
	p.mutex.Lock()
	if last := len(p.idle) - 1; last >= 0 {
		defer p.mutex.Unlock()
		e := p.idle[last]
		p.idle = p.idle[:last]
		return e
	}
	p.mutex.Unlock()
	return &packetEvaluator{Arithmetic: ball.New(p.ctx.Basis(), c.Bits()), pool: p}
}

// reset ends the use of the numbers that e has handed out.
func (e *packetEvaluator) reset() {
	if e.Reset(); e.scalar != nil {
		e.scalar.floats.used, e.scalar.fixeds.used = 0, 0
	}
}

// release ends the use of e. It lets go of the tables, which the cache counts apart.
func (e *packetEvaluator) release() {
	if e.scalar != nil {
		e.scalar.release()
		e.scalar = nil
	}
	e.pool.mutex.Lock()
	defer e.pool.mutex.Unlock()
	e.pool.idle = append(e.pool.idle, e)
}
