// Command _asm generates the AVX2 and AVX-512 kernels. Each is documented at its
// Go wrapper, and does the arithmetic of its generic twin in the same order.
package main

import (
	"bytes"
	"flag"
	"log"
	"os"
	"path/filepath"

	. "github.com/mmcloughlin/avo/build"
)

// files maps the name of each assembly file to what writes its functions.
var files = map[string]func(){
	"kernel_amd64.s":  kernels,
	"lanes_amd64.s":   laneKernels,
	"float64_amd64.s": float64Kernels,
	"quick_amd64.s":   quickPaths,
}

func main() {
	flag.Parse()
	path := flag.Lookup("out").Value.String()
	emit, ok := files[filepath.Base(path)]
	if !ok {
		log.Fatalf("-out %q is not one of the generated files", path)
	}
	ConstraintExpr("!purego")
	emit()
	Generate()
	if err := includeOffsets(path); err != nil {
		log.Fatal(err)
	}
}

func kernels() {
	for _, set := range []isa{avx2, avx512} {
		set.mul()
		set.addScaled()
		set.combine()
		set.accumulate()
		set.dot()
		set.weigh()
		set.projectInPairs()
		set.fold()
		set.descale()
		set.upscale()
		set.shift()
		set.planStripe()
		set.sumStripe()
		set.projectStripeInPairs()
		set.cutStripe()
		set.descaleStripe()
		set.storeStripe()
		set.pack()
		set.unpack()
		set.seal()
		set.tiles()
		set.drain()
	}
	avx2.project("project", 1, 4)
	avx512.project("projectOne", 1, 6)
	avx512.project("projectFour", 4, 3)
	avx2.chainStripe()
	avx512.projectStripe()
	avx512.montgomeryStripe()
	avx2.scan()
}

// includeOffsets adds the header that names struct fields, which avo cannot.
func includeOffsets(path string) error {
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	text = bytes.Replace(text, []byte("#include"), []byte("#include \"go_asm.h\"\n#include"), 1)
	return os.WriteFile(path, text, 0o644)
}
