//go:build !linux

package memory

import "unsafe"

// Only Linux enforces a limit on the address space.

func processMemory() (resident, unmapped int64) { return 0, unlimited }

func track(unsafe.Pointer, int) {}

func largestHole() int64 { return 0 }
