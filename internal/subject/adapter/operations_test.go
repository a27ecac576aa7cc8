package adapter_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/subject/adapter"
	"github.com/rnsbench/rnsbench/internal/subject/registry"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
	_ "github.com/rnsbench/rnsbench/internal/verify/mporacle"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// A new operation fails here until it has a row in the tables of the generators,
// the oracle, the adapter, and MPFR or GMP. The other references may lack it,
// but must then decline it, and not perform another.
func TestEveryOperationHasARowInEveryTable(t *testing.T) {
	for _, op := range arith.AllOps() {
		t.Run(op.String(), func(t *testing.T) {
			require.Positive(t, op.DefaultCases())
			assert.False(t, op.IsFunction() && adapter.Function(op) == nil, "the adapter has no method for the benchmarks")
			if lack := mathfn.Lacks(op); lack != "" {
				t.Skip(lack)
			}
			assert.True(t, adapter.Has(op) || mathfn.IsLibraryOnly(op), "the adapter has no row")
			requests, kinds := generate(t, op)
			complete := "mpfr"
			if op.IsResidue() {
				complete = "gmp"
			}
			for _, name := range registry.Names() {
				impl, err := registry.Lookup(name)
				if err != nil {
					t.Log(err)
					continue
				}
				answers, err := arith.Evaluate(impl, requests...)
				require.NoError(t, err, name)
				for i, r := range requests {
					switch got := answers[i]; {
					case name == "exact":
						require.Equal(t, op.Result(), got.Kind, "the oracle on %v: %v", r, got.Message)
					case mathfn.IsLibraryOnly(op): // which other tests check where there is an answer
						require.Equal(t, name != adapter.Name || !adapter.Has(op), got.Kind == arith.Unsupported, "%s on %v", name, r)
					case name == adapter.Name, name == complete:
						require.Equal(t, exact.Answer(r).String(), got.String(), "%s on %v", name, r)
					case kinds[i] == hardcase.Random && got.Kind == arith.Number && got.Value.IsRegular():
						require.Less(t, exact.Ulps(r, got.Value), math.Ldexp(1, prec/2), "%s on %v", name, r)
					}
				}
			}
		})
	}
}

const prec = 128

// generate returns some cases of op, and checks that the protocol carries them.
func generate(t *testing.T, op arith.Op) (requests []arith.Request, kinds []hardcase.Kind) {
	t.Helper()
	basis := arith.Basis{251, 257, 263}
	var stream hardcase.Stream
	var err error
	if op.IsResidue() {
		stream, err = hardcase.NewResidues(op, basis, 1)
		require.NoError(t, err)
	} else {
		stream = hardcase.Floats{Op: op, Prec: prec, Modes: []arith.Mode{arith.NearestEven}, Range: exact.Binary64(), Seed: 1}
	}
	stream.Each(0, 40, func(_ int, r arith.Request, kind hardcase.Kind) {
		read, err := arith.ParseRequest(r.String(), basis, exact.Read)
		require.NoError(t, err)
		require.Equal(t, r.String(), read.String())
		requests, kinds = append(requests, r), append(kinds, kind)
	})
	return requests, kinds
}
