//go:build !amd64 || purego

package kernel

func sumIntegers(_ Level, z []Lanes, rows []packetModulus, terms []IntegerTerm) {
	sumIntegersGeneric(z, rows, terms)
}

func sumFractions(_ Level, sums *[PacketSize]int64, c []Lanes, rows []packetModulus) {
	sumFractionsGeneric(sums, c, rows)
}

func shiftIntegers(s *PacketSum) { shiftIntegersGeneric(s) }

func findDigits(_ Level, d *LongDivision, rows []packetModulus) { findDigitsGeneric(d, rows) }

func joinDigits(_ Level, z []Lanes, rows []packetModulus, steps []DigitStep) {
	joinDigitsGeneric(z, rows, steps)
}
