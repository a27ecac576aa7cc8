//go:build !purego

package kernel

// This file chooses the kernels of integer_amd64.s, as dispatch_amd64.go does the others.

//go:noescape
func sumIntegersAVX2(z []Lanes, rows *packetModulus, terms []IntegerTerm)

//go:noescape
func sumIntegersAVX512(z []Lanes, rows *packetModulus, terms []IntegerTerm)

func sumIntegers(level Level, z []Lanes, rows []packetModulus, terms []IntegerTerm) {
	switch level {
	case AVX512:
		sumIntegersAVX512(z, &rows[0], terms)
	case AVX2:
		sumIntegersAVX2(z, &rows[0], terms)
	default:
		sumIntegersGeneric(z, rows, terms)
	}
}

//go:noescape
func sumFractionsAVX2(sums *[PacketSize]int64, c []Lanes, rows *packetModulus)

//go:noescape
func sumFractionsAVX512(sums *[PacketSize]int64, c []Lanes, rows *packetModulus)

func sumFractions(level Level, sums *[PacketSize]int64, c []Lanes, rows []packetModulus) {
	switch level {
	case AVX512:
		sumFractionsAVX512(sums, c, &rows[0])
	case AVX2:
		sumFractionsAVX2(sums, c, &rows[0])
	default:
		sumFractionsGeneric(sums, c, rows)
	}
}

//go:noescape
func crtDigitsOfPacketAVX2(s *PacketSum)

//go:noescape
func crtDigitsOfPacketAVX512(s *PacketSum)

func shiftIntegers(s *PacketSum) {
	switch s.scaler.Basis.level {
	case AVX512:
		crtDigitsOfPacketAVX512(s)
		dropBitsAVX512(s)
	case AVX2:
		crtDigitsOfPacketAVX2(s)
		dropBitsAVX2(s)
	default:
		shiftIntegersGeneric(s)
	}
}

//go:noescape
func findDigitsAVX2(d *LongDivision, rows *packetModulus)

//go:noescape
func findDigitsAVX512(d *LongDivision, rows *packetModulus)

func findDigits(level Level, d *LongDivision, rows []packetModulus) {
	switch level {
	case AVX512:
		findDigitsAVX512(d, &rows[0])
	case AVX2:
		findDigitsAVX2(d, &rows[0])
	default:
		findDigitsGeneric(d, rows)
	}
}

//go:noescape
func joinDigitsAVX2(z []Lanes, rows *packetModulus, steps []DigitStep)

//go:noescape
func joinDigitsAVX512(z []Lanes, rows *packetModulus, steps []DigitStep)

func joinDigits(level Level, z []Lanes, rows []packetModulus, steps []DigitStep) {
	switch level {
	case AVX512:
		joinDigitsAVX512(z, &rows[0], steps)
	case AVX2:
		joinDigitsAVX2(z, &rows[0], steps)
	default:
		joinDigitsGeneric(z, rows, steps)
	}
}
