package explain

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/rnsbench/rnsbench/impl/rns"
)

func conversions() []operation {
	return []operation{
		{"extend", "X M,...", "the residues of X for further moduli", []method{
			{"interval", isupov2018 + ", the first steps of algorithm 1", extend((*rns.Evaluator).Extend)},
			{"mixed-radix", textbook, extend((*rns.Evaluator).ExtendMixedRadix)},
		}},
		{"centred", "X M,...", "the same for X - P from P/2 up", []method{{"interval", encryption, extend(extendCentred)}}},
		{"drop", "X K MODE", "X over the last K moduli, down (D) or to nearest (N)", []method{{"interval", encryption, withX(drop)}}},
		{"plaintext", "X T", "T*X/P to nearest, modulo T", []method{{"interval", encryption, withX(round)}}},
		{"binary", "X", "X from its residues", []method{
			{"interval", "the remainder theorem, with k as in " + isupov2018, withX(binaryByInterval)},
			{"mixed-radix", textbook, withX(binaryByDigits)},
		}},
		{"residues", "X", "the residues of X", []method{{"remainders", textbook, withX(remainders)}}},
	}
}

func extend(run func(*rns.Evaluator, []uint64, rns.Int, *rns.Extension)) func(*sheet) (string, error) {
	return withX(func(s *sheet, x rns.Int) (string, error) {
		moduli, err := parseWords(s.Args[1], "modulus")
		if err != nil {
			return "", err
		}
		ext, err := s.Basis.NewExtension(moduli...)
		if err != nil {
			return "", err
		}
		s.showWeights()
		z := make([]uint64, ext.Len())
		run(s.evaluator, z, x, ext)
		return joinWords(z), nil
	})
}

func extendCentred(e *rns.Evaluator, z []uint64, x rns.Int, ext *rns.Extension) {
	e.Convert(z, x, ext.Conversion(true))
}

func drop(s *sheet, x rns.Int) (string, error) {
	k, err := s.bitCount(1)
	if err != nil {
		return "", err
	}
	mode := strings.ToUpper(s.Args[2])
	if mode != "D" && mode != "N" {
		return "", fmt.Errorf("%q is not a mode: want D for down, or N for nearest", s.Args[2])
	}
	conversion, err := s.Basis.NewDrop(int(k), mode == "N")
	if err != nil {
		return "", err
	}
	moduli := s.Basis.Moduli()
	dropped, err := rns.NewBasis(moduli[conversion.Len():]...)
	if err != nil {
		return "", err
	}
	s.stepf("divisor Q", "%v, the product of %v", dropped.Product(), dropped.Moduli())
	s.stepf("w = 1/(Q/p) mod p", "%v", dropped.Weights())
	s.step("remainder R", map[string]string{"D": "X mod Q", "N": "X mod Q, less Q from Q/2 up"}[mode]+", extended from those moduli")
	return s.convert(x, conversion), nil
}

func round(s *sheet, x rns.Int) (string, error) {
	t, err := s.word(1)
	if err != nil {
		return "", err
	}
	conversion, err := s.Basis.NewRounding(t)
	if err != nil {
		return "", err
	}
	s.showWeights()
	return s.convert(x, conversion), nil
}

func (s *sheet) convert(x rns.Int, c *rns.Conversion) string {
	z := make([]uint64, c.Len())
	s.evaluator.Convert(z, x, c)
	return joinWords(z)
}

func binaryByInterval(s *sheet, x rns.Int) (string, error) {
	s.showWeights()
	return s.evaluator.Big(new(big.Int), x).String(), nil
}

func binaryByDigits(s *sheet, x rns.Int) (string, error) {
	value := s.decimal(x)
	_, err := digits(s, x)
	return value, err
}

func remainders(s *sheet, x rns.Int) (string, error) {
	for i, m := range s.Basis.Moduli() {
		s.stepf(fmt.Sprintf("X mod %d", m), "%d", x[i])
	}
	return joinWords(x), nil
}

// joinWords lists words as the line protocol does.
func joinWords(words []uint64) string {
	texts := make([]string, len(words))
	for i, w := range words {
		texts[i] = strconv.FormatUint(w, 10)
	}
	return strings.Join(texts, ",")
}
