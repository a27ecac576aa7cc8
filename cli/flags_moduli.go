package cli

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"
	"unicode"

	"github.com/spf13/cobra"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/lines"
	"github.com/rnsbench/rnsbench/internal/primes"
)

const maxModuliFileMiB = 1

// moduliFlag is --moduli. Each use names one basis. Whether its moduli are
// coprime, and suit an algorithm, is for that algorithm to say.
type moduliFlag struct {
	texts  []string
	moduli [][]uint64
}

func addModuliFlag(cmd *cobra.Command) *moduliFlag {
	f := new(moduliFlag)
	cmd.Flags().Var(f, "moduli", "a basis: a list such as 7,9,11,13 or 2^16-1,2^16,2^16+1, @FILE, primes:FROM:COUNT or ntt:BITS:COUNT:N")
	return f
}

// bases returns the moduli of each use of the flag, in order.
func (f *moduliFlag) bases() [][]uint64 { return f.moduli }

func (f *moduliFlag) Type() string   { return "M" }
func (f *moduliFlag) String() string { return strings.Join(f.texts, " ") }

func (f *moduliFlag) Set(text string) error {
	moduli, err := parseModuli(text)
	if err != nil {
		return err
	}
	f.texts, f.moduli = append(f.texts, text), append(f.moduli, moduli)
	return nil
}

func parseModuli(text string) (moduli []uint64, err error) {
	if path, ok := strings.CutPrefix(text, "@"); ok {
		moduli, err = readModuliFile(path)
	} else if span, ok := strings.CutPrefix(text, "primes:"); ok {
		moduli, err = consecutivePrimes(span)
	} else if form, ok := strings.CutPrefix(text, "ntt:"); ok {
		moduli, err = nttPrimes(form)
	} else {
		moduli, err = appendModuli(nil, text)
	}
	switch {
	case err != nil:
		return nil, err
	case len(moduli) == 0:
		return nil, errors.New("there are no moduli")
	case len(moduli) > arith.MaxModuli:
		return nil, fmt.Errorf("%d moduli are more than the limit of %d", len(moduli), arith.MaxModuli)
	}
	return moduli, nil
}

// emptyItem allows a comma at the end, where a list goes on in the next line.
var emptyItem = regexp.MustCompile(`(^|[,;])\s*[,;]`)

// bracedExponent matches an exponent as LaTeX has it: 2^{16}.
var bracedExponent = regexp.MustCompile(`\^\{(\d+)\}`)

// spacedOperator matches the offset of a power as papers set it: 2^16 - 1.
var spacedOperator = regexp.MustCompile(`([\^*]\d+)\s*([-+−])\s+(\d)`)

// appendModuli reads a list as papers and programs print one: separated by
// commas, semicolons or spaces, with or without brackets and quotes.
func appendModuli(moduli []uint64, text string) ([]uint64, error) {
	if emptyItem.MatchString(text) {
		return nil, fmt.Errorf("a modulus is missing from the list %.40q", text)
	}
	isSeparator := func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;{}[]"`, r) }
	text = bracedExponent.ReplaceAllString(text, "^$1")
	text = spacedOperator.ReplaceAllString(text, "$1$2$3")
	for field := range strings.FieldsFuncSeq(text, isSeparator) {
		m, err := parseWord(field)
		if err != nil || m < 2 {
			return nil, fmt.Errorf("modulus %.40q is not a whole number from 2 to 2^64-1, such as 251 or 2^16+1", field)
		}
		moduli = append(moduli, m)
	}
	return moduli, nil
}

// readModuliFile reads lists of moduli, where # starts a comment.
func readModuliFile(path string) ([]uint64, error) {
	data, err := lines.ReadFile(path, maxModuliFileMiB)
	if err != nil {
		return nil, err
	}
	var moduli []uint64
	err = lines.Each(path, bytes.NewReader(data), func(line string, _ int) (err error) {
		line, _, _ = strings.Cut(line, "#")
		moduli, err = appendModuli(moduli, line)
		return err
	})
	return moduli, err
}

// nttPrimes reads BITS:COUNT:N as the COUNT largest primes below 2^BITS that are 1 modulo 2N.
func nttPrimes(form string) ([]uint64, error) {
	fields := strings.Split(form, ":")
	if len(fields) != 3 {
		return nil, errors.New("the form is ntt:BITS:COUNT:N, such as ntt:55:8:4096")
	}
	bits, err := parseCount(fields[0], 2, 64)
	if err != nil {
		return nil, fmt.Errorf("BITS %w", err)
	}
	count, err := parseCount(fields[1], 1, arith.MaxModuli)
	if err != nil {
		return nil, fmt.Errorf("COUNT %w", err)
	}
	n, err := parseWord(fields[2])
	if err != nil || n == 0 || n > math.MaxUint64/2 {
		return nil, fmt.Errorf("the degree N %q is not a whole number from 1 to 2^63-1", fields[2])
	}
	list := primes.First(primes.Descending(math.MaxUint64>>(64-bits), 2*n), count)
	if len(list) < count {
		return nil, fmt.Errorf("there are only %d primes below 2^%d that are 1 modulo %d, and %d were asked for", len(list), bits, 2*n, count)
	}
	return list, nil
}

// consecutivePrimes reads FROM:COUNT as the first COUNT primes not below FROM.
func consecutivePrimes(span string) ([]uint64, error) {
	fromText, countText, ok := strings.Cut(span, ":")
	if !ok {
		return nil, errors.New("the form is primes:FROM:COUNT, such as primes:103:8")
	}
	from, err := parseWord(fromText)
	if err != nil {
		return nil, fmt.Errorf("FROM %q is not a whole number below 2^64", fromText)
	}
	count, err := parseCount(countText, 1, arith.MaxModuli)
	if err != nil {
		return nil, fmt.Errorf("COUNT %w", err)
	}
	list := primes.From(from, count)
	if len(list) < count {
		return nil, fmt.Errorf("there are only %d primes from %d to 2^64", len(list), from)
	}
	return list, nil
}
