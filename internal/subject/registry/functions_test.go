package registry_test

import (
	"flag"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/subject/adapter"
	"github.com/rnsbench/rnsbench/internal/subject/registry"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
	"github.com/rnsbench/rnsbench/ref/exact"
)

var functionCases = flag.Int("function-cases", 60, "cases of each function at each precision")

// complete returns the implementations that have every function: rnsfp on each kernel, and MPFR.
func complete(t *testing.T) map[string]arith.Implementation {
	t.Helper()
	impls := map[string]arith.Implementation{}
	for _, kernel := range rnsfp.Kernels() {
		impls["rnsfp on "+kernel] = adapter.RNSFP(kernel)
	}
	if mpfr, err := registry.Lookup("mpfr"); err == nil {
		impls["mpfr"] = mpfr
	} else {
		t.Log(err)
	}
	return impls
}

// The three share no code. Cases come from the protocol's range and from that of binary64,
// which has more of modest size; the answers are all in the first.
func TestFunctionsAgreeWithTheOracleAndMPFR(t *testing.T) {
	impls := complete(t)
	for _, op := range arith.AllOps() {
		if op.IsResidue() || mathfn.IsLibraryOnly(op) || op.IsCore() && !op.IsFunction() {
			continue
		}
		t.Run(op.String(), func(t *testing.T) {
			var requests []arith.Request
			for i, prec := range []uint{2, 11, 24, 53, 64, 113, 239} {
				stream := hardcase.Floats{Op: op, Prec: prec, Modes: arith.Modes(), Range: exact.Binary64(), Seed: 3}
				if i%3 == 0 {
					stream.Range = exact.DefaultRange()
				}
				stream.Each(i**functionCases, (i+1)**functionCases, func(_ int, r arith.Request, _ hardcase.Kind) { requests = append(requests, r) })
			}
			want, err := arith.Evaluate(exact.New(), requests...)
			require.NoError(t, err)
			for name, impl := range impls {
				got, err := arith.Evaluate(impl, requests...)
				require.NoError(t, err, name)
				for i, r := range requests {
					require.Equal(t, op.Result(), want[i].Kind, "%v", r)
					require.Equal(t, want[i].String(), got[i].String(), "%s on %v", name, r)
				}
			}
		})
	}
}

func TestAnglesAreReducedUpToTheLimitAndDeclinedPastIt(t *testing.T) {
	require.Equal(t, arith.MaxAngleExp, rnsfp.MaxAngleExp)
	impls := complete(t)
	for _, op := range []arith.Op{arith.Sin, arith.Cos, arith.Tan} {
		for top, kind := range map[int]arith.Kind{
			arith.MaxAngleExp - 1: arith.Number, arith.MaxAngleExp: arith.Unsupported, arith.MaxExp: arith.Unsupported,
		} {
			r := arith.Request{Op: op, Prec: 53, Args: []arith.Value{arith.FromFloat64(-0x1.fffffffffffffp0).Scale(int64(top))}}
			if _, err := arith.ParseRequest(r.String(), nil, exact.Read); kind == arith.Number {
				assert.NoError(t, err)
			} else {
				assert.ErrorContains(t, err, "takes an argument below 2^100000")
			}
			right := exact.Answer(r)
			assert.Equal(t, kind, right.Kind, "%v", r)
			for name, impl := range impls {
				got, err := arith.Evaluate(impl, r)
				require.NoError(t, err)
				assert.Equal(t, right.String(), got[0].String(), "%s on %v", name, r)
			}
		}
	}
}
