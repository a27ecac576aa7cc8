package arith

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

// MaxModuli is the size of the largest basis.
const MaxModuli = 4096

// A Basis lists the pairwise coprime moduli of a residue number system, whose
// integers run from 0 to one less than the product of the moduli.
type Basis []uint64

// ParseBasis parses and checks the protocol's line "basis M1 M2 ...".
func ParseBasis(line string) (Basis, error) {
	fields := strings.Fields(line)
	if len(fields) == 0 || fields[0] != "basis" {
		return nil, fmt.Errorf("invalid line %s: want basis M1 M2 and so on", quote(line))
	}
	b, err := parseModuli(fields[1:])
	if err == nil {
		err = b.Check()
	}
	if err != nil {
		return nil, err
	}
	return b, nil
}

func parseModuli(fields []string) (moduli Basis, err error) {
	moduli = make(Basis, len(fields))
	for i, text := range fields {
		if moduli[i], err = strconv.ParseUint(text, 10, 64); err != nil {
			return nil, fmt.Errorf("invalid modulus %s: want a whole number below 2^64", quote(text))
		}
	}
	return moduli, nil
}

// parseFurther reads the moduli of a base extension, which need not be coprime.
func parseFurther(text string) ([]uint64, error) {
	moduli, err := parseModuli(strings.Fields(text))
	switch {
	case err != nil:
		return nil, err
	case len(moduli) > MaxModuli:
		return nil, fmt.Errorf("%d further moduli are over the limit of %d", len(moduli), MaxModuli)
	case slices.Min(moduli) < 2:
		return nil, fmt.Errorf("modulus %d is less than 2", slices.Min(moduli))
	}
	return moduli, nil
}

// parseWhole reads a decimal integer, up to the length of the largest product of moduli.
func parseWhole(text string) (*big.Int, error) {
	const maxDigits = 20 * MaxModuli
	if len(text) <= maxDigits {
		if n, ok := new(big.Int).SetString(text, 10); ok {
			return n, nil
		}
	}
	return nil, fmt.Errorf("invalid whole number %s: want up to %d decimal digits", quote(text), maxDigits)
}

func (b Basis) product() *big.Int {
	p, word := big.NewInt(1), new(big.Int)
	for _, m := range b {
		p.Mul(p, word.SetUint64(m))
	}
	return p
}

// Check returns an error that names the moduli at fault if b is no basis.
func (b Basis) Check() error {
	switch {
	case len(b) == 0:
		return errors.New("a basis needs at least one modulus")
	case len(b) > MaxModuli:
		return fmt.Errorf("a basis of %d moduli is over the limit of %d", len(b), MaxModuli)
	}
	for i, m := range b {
		if m < 2 {
			return fmt.Errorf("modulus %d is less than 2", m)
		}
		// One greatest common divisor, with the product of the earlier moduli, clears most.
		product := uint64(1)
		for _, earlier := range b[:i] {
			hi, lo := bits.Mul64(product, earlier)
			_, product = bits.Div64(hi, lo, m)
		}
		if gcd(m, product) != 1 {
			earlier := b[slices.IndexFunc(b, func(earlier uint64) bool { return gcd(m, earlier) != 1 })]
			return fmt.Errorf("moduli %d and %d are not coprime: both are multiples of %d", earlier, m, gcd(m, earlier))
		}
	}
	return nil
}

// String returns the protocol's line for b, without the newline.
func (b Basis) String() string { return string(appendWords([]byte("basis "), b, ' ')) }

// checkDrop returns an error unless k moduli can be dropped from b.
func (b Basis) checkDrop(k uint64) error {
	switch {
	case k == 0:
		return errors.New("rdrop must drop at least one modulus")
	case k >= uint64(len(b)):
		return fmt.Errorf("dropping %d of %d moduli leaves no modulus", k, len(b))
	}
	return nil
}

func (b Basis) parseResidues(text string) ([]uint64, error) {
	if n := strings.Count(text, ",") + 1; n != len(b) {
		return nil, fmt.Errorf("%s has %d residues, but the basis has %d moduli", quote(text), n, len(b))
	}
	residues := make([]uint64, 0, len(b))
	for field := range strings.SplitSeq(text, ",") {
		m := b[len(residues)]
		r, err := strconv.ParseUint(field, 10, 64)
		if err != nil || r >= m {
			return nil, fmt.Errorf("invalid residue %s for the modulus %d", quote(field), m)
		}
		residues = append(residues, r)
	}
	return residues, nil
}

func gcd(x, y uint64) uint64 {
	for y != 0 {
		x, y = y, x%y
	}
	return x
}

func appendWords(b []byte, words []uint64, separator byte) []byte {
	for i, w := range words {
		if i > 0 {
			b = append(b, separator)
		}
		b = strconv.AppendUint(b, w, 10)
	}
	return b
}
