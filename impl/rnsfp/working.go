package rnsfp

import "github.com/rnsbench/rnsbench/impl/internal/core"

// Working returns a context for intermediate results, with the kernel and threads of c and the
// standard basis. Its precision is prec or a few bits more, and may pass [MaxPrec], so that an
// algorithm has guard bits at every precision. It is never above 100,000 bits.
//
// Numbers beyond MaxPrec serve in arithmetic and linear algebra only. Round them into an ordinary
// context before you encode them or take an elementary function of them.
func (c *Context) Working(prec uint) *Context {
	return (*Context)(c.core().Working(int64(min(max(prec, MinPrec), core.MaxWorkingPrec))))
}
