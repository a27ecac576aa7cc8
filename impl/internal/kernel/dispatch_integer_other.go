//go:build !amd64 || purego

package kernel

func sumIntegers(_ Level, z []Lanes, rows []packetModulus, terms []IntegerTerm) {
	sumIntegersGeneric(z, rows, terms)
}

func sumFractions(_ Level, sums *[PacketSize]int64, c []Lanes, rows []packetModulus) {
	sumFractionsGeneric(sums, c, rows)
}

func shiftIntegers(s *PacketSum) { shiftIntegersGeneric(s) }
