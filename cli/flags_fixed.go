package cli

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
)

// fixedFlags fix the second argument of a residue operation, for a method that
// knows only one. Each has one value for all the bases, or one for each.
type fixedFlags struct {
	divisors, shifts, drops, plaintexts wordsFlag
	further                             moduliFlag
}

func addFixedFlags(cmd *cobra.Command) *fixedFlags {
	const each = "; one for all the bases, or one for each"
	f := new(fixedFlags)
	cmd.Flags().Var(&f.divisors, "divisor", "divide residue integers only by this, such as 2^16"+each)
	cmd.Flags().Var(&f.shifts, "shift", "shift them only by so many bits"+each)
	cmd.Flags().Var(&f.further, "extend", "extend them only to these further moduli, written as for --moduli"+each)
	cmd.Flags().Var(&f.drops, "drop", "drop only so many of their moduli"+each)
	cmd.Flags().Var(&f.plaintexts, "plaintext", "round them only to this modulus"+each)
	return f
}

// fixedValues are the flags' values. Each list is empty, or has a value for each basis.
type fixedValues struct {
	divisors, shifts, drops, plaintexts []uint64
	further                             [][]uint64
}

// forBases gives each flag that is set a value for each of so many bases.
func (f *fixedFlags) forBases(bases int) (v fixedValues, err error) {
	switch {
	case slices.Contains(f.divisors, 0):
		return v, errors.New("--divisor: cannot divide by 0")
	case slices.Contains(f.drops, 0):
		return v, errors.New("--drop: at least one modulus must be dropped")
	case slices.Contains(f.plaintexts, 0):
		return v, errors.New("--plaintext: cannot round to the modulus 0")
	}
	var errs [5]error
	v.divisors, errs[0] = oneForEach("divisor", f.divisors, bases)
	v.shifts, errs[1] = oneForEach("shift", f.shifts, bases)
	v.further, errs[2] = oneForEach("extend", f.further.bases(), bases)
	v.drops, errs[3] = oneForEach("drop", f.drops, bases)
	v.plaintexts, errs[4] = oneForEach("plaintext", f.plaintexts, bases)
	return v, cmp.Or(errs[:]...)
}

func oneForEach[T any](flag string, values []T, bases int) ([]T, error) {
	switch {
	case len(values) == 0, len(values) == bases:
		return values, nil
	case bases == 0:
		return nil, fmt.Errorf("--%s needs --moduli", flag)
	case len(values) == 1:
		return slices.Repeat(values, bases), nil
	}
	return nil, fmt.Errorf("--%s has %d values for %d bases: give one for all, or one for each --moduli", flag, len(values), bases)
}

// forCases is forBases in the generators' terms: nil if nothing is fixed.
func (f *fixedFlags) forCases(bases int) ([]hardcase.Fixed, error) {
	v, err := f.forBases(bases)
	if err != nil || len(v.divisors)+len(v.shifts)+len(v.further)+len(v.drops)+len(v.plaintexts) == 0 {
		return nil, err
	}
	fixed := make([]hardcase.Fixed, bases)
	for i := range v.divisors {
		fixed[i].Divisor = &v.divisors[i]
	}
	for i := range v.shifts {
		fixed[i].Shift = &v.shifts[i]
	}
	for i, further := range v.further {
		fixed[i].Further = further
	}
	for i, drop := range v.drops {
		fixed[i].Drop = drop
	}
	for i, plaintext := range v.plaintexts {
		fixed[i].Plaintext = plaintext
	}
	return fixed, nil
}
