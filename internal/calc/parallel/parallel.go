// Package parallel shares a loop among the cores. Converting numbers from and to text often takes
// longer than the arithmetic.
package parallel

import (
	"cmp"
	"runtime"
	"sync"
)

// InParts runs do on one part of [0, n) for each core, and returns the error of the first part that has one.
func InParts(n int, do func(from, to int) error) error {
	errs := make([]error, min(runtime.GOMAXPROCS(0), n))
	var group sync.WaitGroup
	for k := range errs {
		group.Go(func() { errs[k] = do(n*k/len(errs), n*(k+1)/len(errs)) })
	}
	group.Wait()
	return cmp.Or(errs...)
}
