package funcs

import (
	"math/big"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/internal/cache"
)

// A precision is a working precision with its tables, which goroutines share.
type precision struct {
	ctx      *core.Context // of bits+2 bits, so Round has a relative error of u/4 at most
	bits     int64
	basis    *residue.Basis
	products *residue.SubBasis // enough moduli for a sum of fixed-point products, which is below 2^8/u²

	one, ln2, halfPi constant
	coefficients     [seriesCount]coefficientCache
	exps, logs       table
	sines, cosines   table
	arctangents      table
	numbers          atomic.Int64 // how many the tables and the evaluators hold

	mutex sync.Mutex
	idle  []*evaluator // a sync.Pool would keep the tables alive after the cache has dropped them
}

var precisions = cache.New[core.ContextKey]((*precision).bytes)

// numberBytes returns the memory of one number, with an allowance for its header.
func (p *precision) numberBytes() int { return 8*len(p.basis.List()) + 64 }

// bytes returns the memory that p keeps alive.
func (p *precision) bytes() int {
	return int(unsafe.Sizeof(*p)) + p.ctx.Bytes() + int(p.numbers.Load())*p.numberBytes()
}

// countNumber records one more number of a table or an evaluator. The cache measures its values
// only when it is told to, so this tells it after every 4 MiB.
func (p *precision) countNumber() {
	if p.numbers.Add(1)%int64(4<<20/p.numberBytes()) == 0 {
		cache.Trim(cache.Budget)
	}
}

// An evaluator approximates the functions at one precision, for one goroutine. The
// numbers that it hands out last until release, and are then used again.
type evaluator struct {
	*precision
	batch   residue.Batch
	terms   []kernel.Term
	powers  []fixed
	integer big.Int    // scratch, which any method may overwrite
	result  big.Int    // the mantissa that decide returns
	ends    [2]big.Int // of the interval that decide tests

	floats arena[core.Float]
	fixeds arena[float64]
}

// An arena hands out values in turn, and makes each only once.
type arena[T any] struct {
	values []*T
	used   int
	build  func() *T
}

func (a *arena[T]) next() *T {
	if a.used++; a.used > len(a.values) {
		a.values = append(a.values, a.build())
	}
	return a.values[a.used-1]
}

// acquire returns an evaluator of a working precision, on the kernel of c.
func acquire(c *core.Context, prec uint) *evaluator {
	key := c.KeyFor(prec)
	p := precisions.Get(key, func() *precision {
		ctx, bits := key.Context(), int64(prec)-2
		return &precision{ctx: ctx, bits: bits, basis: ctx.Basis(), products: ctx.Basis().SubBasisFor(2*int(bits) + 8)}
	})
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if last := len(p.idle) - 1; last >= 0 {
		e := p.idle[last]
		p.idle = p.idle[:last]
		return e
	}
	e := &evaluator{precision: p, batch: residue.NewBatch(1, p.basis.Columns())}
	e.floats.build = func() *core.Float {
		p.countNumber()
		return p.ctx.NewFloat()
	}
	e.fixeds.build = p.newFixed
	return e
}

// newFixed returns a new fixed-point number.
func (p *precision) newFixed() fixed {
	p.countNumber()
	return p.basis.NewNumber()
}

// release ends the use of e and of its numbers.
func (e *evaluator) release() {
	e.floats.used, e.fixeds.used = 0, 0
	e.mutex.Lock()
	defer e.mutex.Unlock()
	e.idle = append(e.idle, e)
}
