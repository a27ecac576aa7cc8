// Package registry is the table of built-in implementations by name.
package registry

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/machine"
	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/subject/adapter"
	"github.com/rnsbench/rnsbench/internal/subject/cladapter"
	"github.com/rnsbench/rnsbench/ref/exact"
	"github.com/rnsbench/rnsbench/ref/flint"
	"github.com/rnsbench/rnsbench/ref/gmp"
	"github.com/rnsbench/rnsbench/ref/mathbig"
	"github.com/rnsbench/rnsbench/ref/mpc"
	"github.com/rnsbench/rnsbench/ref/mpfr"
	"github.com/rnsbench/rnsbench/ref/ntl"
)

type entry struct {
	name    string
	open    func() (arith.Implementation, error)
	version func() string // nil unless the entry is a peer, which has a row of peer.Traits too
}

var entries = []entry{
	{name: adapter.Name, open: func() (arith.Implementation, error) { return adapter.RNSFP(""), nil }},
	{name: cladapter.Name, open: func() (arith.Implementation, error) { return cladapter.New("", "") }},
	{name: "exact", open: func() (arith.Implementation, error) { return exact.New(), nil }},
	{"mpfr", mpfr.New, mpfr.Version},
	{"mpfr-sum", mpfr.NewSum, mpfr.Version},
	{"mpc", mpc.New, mpc.Version},
	{"mpc-dot", mpc.NewDot, mpc.Version},
	{"gmp", gmp.New, gmp.Version},
	{"mathbig", mathbig.New, mathbig.Version},
	{"flint", flint.New, flint.Version},
	{"arb", flint.NewArb, flint.Version},
	{"ntl", ntl.New, ntl.Version},
}

// Names lists the built-in implementations, those that this build lacks
// included, and then the extra ones.
func Names(extra ...arith.Implementation) []string {
	var names []string
	for _, e := range entries {
		names = append(names, e.name)
	}
	for _, impl := range extra {
		names = append(names, impl.Name())
	}
	return names
}

// Lookup returns the named implementation. An extra one hides a built-in one
// of the same name. The error says if this build lacks it, and why.
func Lookup(name string, extra ...arith.Implementation) (arith.Implementation, error) {
	for _, impl := range extra {
		if impl.Name() == name {
			return impl, nil
		}
	}
	i := slices.IndexFunc(entries, func(e entry) bool { return e.name == name })
	if i < 0 {
		return nil, fmt.Errorf("unknown implementation %q: want one of %s", name, strings.Join(Names(extra...), ", "))
	}
	impl, err := entries[i].open()
	if err != nil {
		return nil, fmt.Errorf("%s is not available: %w", name, err)
	}
	return impl, nil
}

// References lists the peers, those that this build lacks included.
func References() []string {
	var names []string
	for _, e := range entries {
		if e.version != nil {
			names = append(names, e.name)
		}
	}
	return names
}

// Library returns the array routines of the named reference.
func Library(name string) (peer.Library, error) {
	if !slices.Contains(References(), name) {
		return nil, fmt.Errorf("unknown reference %q: want one of %s", name, strings.Join(References(), ", "))
	}
	impl, err := Lookup(name)
	if err != nil {
		return nil, err
	}
	return impl.(peer.Library), nil
}

// Versions gives the version and build of each peer's library, or why this program lacks it.
func Versions() []machine.Library {
	var libraries []machine.Library
	for _, e := range entries {
		if e.version == nil || peer.TraitsOf(e.name).FormOf != "" {
			continue
		}
		library := machine.Library{Name: e.name, Version: e.version()}
		if impl, err := e.open(); err != nil {
			library.Missing = err.Error()
		} else if builder, ok := impl.(peer.Builder); ok {
			library.Build = builder.Build()
		}
		libraries = append(libraries, library)
	}
	return libraries
}
