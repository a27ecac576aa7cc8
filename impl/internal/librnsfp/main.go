//go:build cgo && (linux || darwin) && (amd64 || arm64)

// Librnsfp is the shared library behind bindings/c/rnsfp.h, which documents it.
// mk/shared-library.sh builds it, and its tests are in C, beside the header.
//
// It lies under impl/ since it converts limbs with core's Import and Export, which
// are not public.
//
// routines.txt lists the routines, and entries.c and exports.go are generated from it. A
// call passes from its entry point, which puts the host's state aside (host.c), to its
// exported function, which looks up the handles (call.go), and then to a method of
// [context], which does the work. A method reports a failure by a panic, which [finish]
// turns into a status and a message.
package main

//go:generate go run ./generate

// #cgo CFLAGS: -I${SRCDIR}/../../../bindings/c
import "C"

func main() {}
