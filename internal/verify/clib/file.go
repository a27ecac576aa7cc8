//go:build cgo && linux && (amd64 || arm64)

package clib

import (
	"debug/elf"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// sanitizersOf returns AddressSanitizer's runtime, if the library at path needs it. That
// runtime works only if it is loaded first.
func sanitizersOf(path string) []string {
	file, err := elf.Open(path)
	if err != nil {
		return nil // loading it will say why
	}
	defer file.Close()
	needed, _ := file.ImportedLibraries()
	return slices.DeleteFunc(needed, func(name string) bool {
		return !strings.HasPrefix(name, "libasan.") && !strings.HasPrefix(name, "libclang_rt.asan")
	})
}

// withRemedy adds to the error from loading a file what to do about it, where that is known.
func withRemedy(path string, err error) error {
	_, absent := os.Stat(path)
	switch extension := filepath.Ext(path); {
	case extension == ".a" || extension == ".o" && absent == nil:
		return fmt.Errorf("%s is not a shared library. Link one from it, with\n"+
			"  cc -shared -o relinked.so -Wl,--whole-archive %[1]s -Wl,--no-whole-archive -Wl,-Bsymbolic\n"+
			"Its objects must have been compiled with -fPIC", path)
	case strings.Contains(err.Error(), "undefined symbol: __asan"):
		return fmt.Errorf("%w; link it with -fsanitize=address, and under Clang with -shared-libasan too", err)
	}
	return err
}
