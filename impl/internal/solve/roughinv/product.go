package roughinv

import (
	"github.com/rnsbench/rnsbench/impl/internal/core"
	"github.com/rnsbench/rnsbench/impl/internal/kernel"
	"github.com/rnsbench/rnsbench/internal/memory"
)

type block = kernel.Block

func square(data []float64, n int) block { return block{Data: data, Rows: n, Cols: n, Stride: n} }

func identity(n int) block {
	b := square(memory.Make[float64](n*n), n)
	for i := range n {
		b.Row(i)[i] = 1
	}
	return b
}

// subMul subtracts xy from z, with the kernel and threads of c, which change no result.
func subMul(c *core.Context, z, x, y block) {
	const workPerThread, workPerPoll = 1 << 22, 1 << 28 // in multiply-adds
	work := int64(z.Rows) * int64(z.Cols) * int64(x.Cols)
	if work < 2*workPerThread {
		c.Level().SubProduct(z, x, y)
		return
	}
	threads := min(int64(c.Workers()), work/workPerThread)
	tasks := int(min(threads*(1+work/threads/workPerPoll), int64(z.Rows)))
	core.Share(int(threads), tasks, func(_, t int) {
		c.Poll()
		i0, i1 := z.Rows*t/tasks, z.Rows*(t+1)/tasks
		c.Level().SubProduct(z.Slice(i0, i1, 0, z.Cols), x.Slice(i0, i1, 0, x.Cols), y)
	})
}
