package core

import "github.com/rnsbench/rnsbench/internal/stages"

// Report tells the caller of [Context.Run] that a new stage of the work begins, if it listens.
// See package stages. c may be nil.
func (c *Context) Report(stage string) {
	if c != nil && c.watch.active() {
		stages.Report(c.watch.ctx, stage)
	}
}
