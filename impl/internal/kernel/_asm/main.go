// Command _asm generates the AVX2 and AVX-512 kernels. Each is documented at its
// Go wrapper, and does the arithmetic of its generic twin in the same order. A method of isa
// that is named after a kernel emits it. A plane is an array of digits, or of one half of
// the wide sums; a part is the offset of a vector in a packet's lanes.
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
	"quick_amd64.s":   quickPaths,
	"product_amd64.s": productKernels,
	"words_amd64.s":   wordKernels,
	"integer_amd64.s": integerKernels,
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

// kernels emits the functions of package kernel.
func kernels() {
	for _, set := range []isa{avx2, avx512} {
		set.mul()
		set.addScaled()
		set.sumTerms()
		set.sumProducts()
		set.dot()
		set.crtDigits()
		set.mulTableInPairs()
		set.reduceSums()
		set.divideExact()
		set.scaleSums()
		set.shift()
		set.planPacket()
		set.sumPacket()
		set.mulTablePacketInPairs()
		set.carryPacket()
		set.dividePacket()
		set.storePacket()
		set.pack()
		set.unpack()
		set.addCorrection()
		set.mulTiles()
		set.reduceTiles()
		set.divideByWord()
		set.subTile()
	}
	avx2.mulTable("mulTable", 1, 4)
	avx512.mulTable("mulTableOneRow", 1, 6)
	avx512.mulTable("mulTableFourRows", 4, 3)
	avx2.dividePacketByChain()
	avx512.mulTablePacket()
	avx512.dividePacketByMontgomery()
	avx2.scanExponents()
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
