package core

import (
	"math/big"
	"weak"

	"github.com/rnsbench/rnsbench/impl/internal/exactsum"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/impl/internal/packet"
	"github.com/rnsbench/rnsbench/impl/internal/residue"
	"github.com/rnsbench/rnsbench/impl/internal/rounding"
)

// A Workspace is the scratch memory of one operation. A context pools them, so
// arithmetic neither allocates nor writes to an operand.
type Workspace struct {
	*Context
	batch residue.Batch

	// Each temporary belongs to one layer of functions, so a function may call those of the layers below it.
	operands [3]Cell // operands that had to be brought into range
	result   Cell    // a product or sum, before it is added to or rounded
	trimmed  [2]Cell // operands that had to be shortened
	scaled   *float64
	scalars  []Cell // of an element-wise sum
	sweep    sweep

	ints      [5]big.Int
	divider   residue.Divider
	sum       exactsum.Sum
	adder     rounding.Adder
	limbs     residue.Limbs  // a copy of a sum's magnitude
	packets   *packet.Summer // made on first use, as is converter
	converter *converter

	self *weak.Pointer[Workspace] // what the pool holds in place of w, if the tables are large
}

func newWorkspace(c *Context) *Workspace {
	w := &Workspace{Context: c, batch: residue.NewBatch(2, c.basis.Columns())}
	for _, t := range []*Cell{&w.operands[0], &w.operands[1], &w.operands[2], &w.result, &w.trimmed[0], &w.trimmed[1]} {
		*t = c.newCell()
	}
	w.scaled = c.newCell().res
	w.sum.Init(c.basis, c.prefixes, c.prec, (*sumThreads)(w), &w.batch, w.trimmed[0].res)
	if c.basis.Channels() > maxPooledChannels {
		w.self = new(weak.Make(w))
	}
	return w
}

func (c *Context) newCell() Cell {
	return Cell{new(head), &kernel.Aligned[float64](c.basis.Channels())[0]}
}

// maxPooledChannels is the longest basis whose workspaces a pool keeps alive; its tables have about
// 200 kB. A workspace points to the tables, and a sync.Pool outlives its last user by a garbage collection.
// A program that goes through many precisions would so hold all the tables of each cycle through the next,
// and its heap would grow without bound. So workspaces of longer bases are pooled by weak pointers.
const maxPooledChannels = 64

// Acquire returns a workspace for the calling goroutine, until it calls Release.
func (c *Context) Acquire() *Workspace {
	idle := c.workspaces.Get()
	w, ok := idle.(*Workspace)
	if !ok {
		return c.acquireSlowly(idle)
	}
	w.Context = c
	return w
}

func (c *Context) acquireSlowly(idle any) *Workspace {
	if pointer, ok := idle.(*weak.Pointer[Workspace]); ok {
		if w := pointer.Value(); w != nil {
			w.Context = c
			return w
		}
	}
	return newWorkspace(c)
}

// Release returns w to its pool.
func (w *Workspace) Release() {
	pool := w.workspaces
	if w.Context = nil; w.self != nil {
		pool.Put(w.self)
	} else {
		pool.Put(w)
	}
}

// assign sets z to x, of the same context.
func (c *Context) assign(z, x Cell) {
	*z.head = *x.head
	if x.regular() {
		c.basis.Copy(z.res, x.res)
	}
}

// negate changes the sign of z.
func (c *Context) negate(z Cell) {
	if z.form != nan {
		z.neg = ^z.neg
	}
	if z.regular() {
		c.basis.Neg(z.res, z.res)
	}
}

// Discard returns room for the residues of a result that nobody will read.
func (w *Workspace) Discard() *float64 { return w.scaled }

// A scalar operation on z runs between begin and one of end, finishBig and finishLimbs,
// which round if the context says so and release the workspace.

// begin starts an operation on z. Operands with no context are zeros, infinities
// or NaN, for which any workspace will do.
func (z *Float) begin(operands ...*Float) *Workspace {
	c := z.Adopt(operands...)
	if c == nil {
		c = NearestContext(MinPrec)
	}
	return c.Acquire()
}

// operand returns x for use in arithmetic on z: overflowed or underflowed, into
// the given temporary, if it is out of range.
func (z *Float) operand(w *Workspace, slot int, x *Float) Cell {
	if x.form != extreme {
		return x.Cell()
	}
	t, flags := w.inRange(w.operands[slot], x.Cell(), z.mode)
	z.Raise(flags)
	return t
}

// end finishes an operation that left an unrounded result in z.
func (z *Float) end(w *Workspace, flags Flags) *Float {
	z.Raise(flags)
	if w.roundEach {
		z.record(w.round(z.Cell(), z.Cell(), z.mode))
	}
	w.Release()
	return z
}

// finishBig ends an operation on z whose result, exact or rounded to odd at p+2
// bits or more, is ±|m|·2^exp.
func (z *Float) finishBig(w *Workspace, m *big.Int, neg int8, exp int64, flags Flags) *Float {
	l, exp, cut := w.fromBig(m, exp)
	return z.finishLimbs(w, l, neg, exp, flags|cut)
}

// finishLimbs is finishBig for the first row of the batch.
func (z *Float) finishLimbs(w *Workspace, l residue.Limbs, neg int8, exp int64, flags Flags) *Float {
	if w.roundEach {
		z.record(w.storeRounded(z.Cell(), l, neg, exp, z.mode))
	} else {
		w.store(z.Cell(), l, neg, exp)
		z.Raise(flags)
	}
	w.Release()
	return z
}
