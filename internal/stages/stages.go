// Package stages lets long arithmetic tell its caller what it is doing. The listener travels in a
// context.Context, beside the signal to cancel.
package stages

import "context"

type listenerKey struct{}

// Notify returns a context under which each new stage of the work is passed to listener, as a few
// words such as "refining at 512 bits". It is called on the goroutine that started the work.
func Notify(ctx context.Context, listener func(stage string)) context.Context {
	return context.WithValue(ctx, listenerKey{}, listener)
}

// Report passes a stage to the listener of ctx, if it has one.
func Report(ctx context.Context, stage string) {
	if listener, ok := ctx.Value(listenerKey{}).(func(string)); ok {
		listener(stage)
	}
}
