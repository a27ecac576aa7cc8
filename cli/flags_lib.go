package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
	"github.com/rnsbench/rnsbench/internal/verify/clib"
	"github.com/rnsbench/rnsbench/internal/verify/ieee"
)

// libFlags are --lib, --symbol and --lanes.
type libFlags struct {
	cmd      *cobra.Command
	path     string
	patterns []string
	symbols  clib.Symbols // which check makes of those
}

// addLibFlags adds the flags. The verb says what the command does with a library.
func addLibFlags(cmd *cobra.Command, verb string) *libFlags {
	f := &libFlags{cmd: cmd}
	cmd.Flags().StringVar(&f.path, "lib", "", verb+" the C shared library in `FILE`, such as libm.so.6, in the type of --ieee (default binary64)")
	cmd.Flags().StringArrayVar(&f.patterns, "symbol", nil, "the `PATTERN` of its symbols, such as cr_%s: %s is C's name, such as sinf, and %b the bare one, sin; OP,...=PATTERN gives those of some operations, and may be repeated")
	cmd.Flags().IntVar(&f.symbols.Lanes, "lanes", 0, "its functions take and return vectors of `N` numbers (default: scalars, or what a _ZGV pattern says)")
	return f
}

func (f *libFlags) given() bool { return f.cmd.Flags().Changed("lib") }

func (f *libFlags) check() error {
	switch changed := f.cmd.Flags().Changed; {
	case changed("symbol") && !f.given():
		return errors.New("--symbol names the functions of a C library, and needs --lib")
	case changed("lanes") && !f.given():
		return errors.New("--lanes describes the functions of a C library, and needs --lib")
	case changed("lanes") && (f.symbols.Lanes < 1 || f.symbols.Lanes > clib.MaxLanes):
		return fmt.Errorf("invalid --lanes %d: want 1 to %d", f.symbols.Lanes, clib.MaxLanes)
	}
	for _, text := range f.patterns {
		if err := f.symbols.Add(text); err != nil {
			return fmt.Errorf("invalid --symbol %q: %w", text, err)
		}
	}
	return f.symbols.Check()
}

// open loads the library, and says how to end its processes. An interrupt ends them too.
func (f *libFlags) open(name string, timeout time.Duration) (library clib.Library, stop func(), err error) {
	library, err = clib.Open(f.path, clib.Options{Name: name, Symbols: f.symbols, Timeout: timeout, Output: f.cmd.ErrOrStderr()})
	if err != nil {
		return nil, nil, fmt.Errorf("--lib: %w", err)
	}
	release := context.AfterFunc(f.cmd.Context(), library.Close)
	return library, func() { release(); library.Close() }, nil
}

// cFormat returns the format of the C type that --ieee names or, without that, a
// precision. The default is double.
func cFormat(name string, precs []uint) (ieee.Format, error) {
	if name == "" && len(precs) == 0 {
		name = "binary64"
	}
	for _, f := range ieee.Formats() {
		if slices.Contains(clib.FormatNames(), f.Name) && f.Name == cmp.Or(name, f.Name) && (len(precs) == 0 || slices.Equal(precs, []uint{f.Prec})) {
			return f, nil
		}
	}
	return ieee.Format{}, fmt.Errorf("--lib works in one of C's types: give --ieee, with no other precision, as one of %s", strings.Join(clib.FormatNames(), ", "))
}

// chooseType gives s the precision and range of one C type. format is the value of --ieee.
func chooseType(s *campaign.Settings, format string) error {
	f, err := cFormat(format, s.Precs)
	s.Precs, s.Range = []uint{f.Prec}, f.Range
	return err
}

// defaultUlps returns the error allowed to the library's elementary functions where
// the user allows none. It is 0 if they must round correctly.
func (f *libFlags) defaultUlps() float64 {
	if f.symbols.Pattern.ClaimsCorrectRounding() {
		return 0
	}
	return clib.DefaultUlps
}

// addDefaults holds the library to what C and its own manual ask of it, where s says nothing else.
func (f *libFlags) addDefaults(s *campaign.Settings) {
	switch s.CLibrary = true; {
	case len(s.Modes) > 0:
	case f.symbols.RoundsOnlyToNearest():
		s.Modes = []arith.Mode{arith.NearestEven}
	default:
		s.Modes = clib.Modes()
	}
	confined := len(s.Domains) > 0
	for _, op := range f.symbols.Ops() {
		pattern := f.symbols.For(op)
		if pattern.IsSLEEF() {
			ignore(s, op, "flags")
		}
		if !confined {
			s.Domains = append(s.Domains, pattern.Domains(op, s.Precs[0])...)
		}
		ulps, bounded := pattern.DefaultUlps(op)
		if _, given := s.MaxUlps[op]; given || !bounded {
			continue
		}
		s.MaxUlps[op] = ulps
		if len(s.ModeUlps[op]) == 0 { // a bound of the user's means the result's own ulps
			ignore(s, op, "parts", "conditioning")
		}
	}
}
