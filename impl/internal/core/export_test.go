package core

import "math/big"

const MaxWidth = maxWidth

// PlanProducts plans the first packet of the products of two runs. It returns the lanes that
// the kernel declines, and how many leading bits of a product it leaves to the bounds.
func (c *Context) PlanProducts(x, y Run) (declined uint8, lead int) {
	w := c.Acquire()
	defer w.Release()
	s := w.BeginPackets(1, c.prec, big.ToNearestEven)
	s.Pairs[0] = PairOf(x, y)
	return s.Plan(0), s.Lead()
}
