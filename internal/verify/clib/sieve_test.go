package clib_test

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/testenv"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
	"github.com/rnsbench/rnsbench/internal/verify/clib"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
	"github.com/rnsbench/rnsbench/internal/verify/ieee"
	_ "github.com/rnsbench/rnsbench/internal/verify/mporacle"
)

// noisy builds and loads testdata/noisy.c.
func noisy(t *testing.T) clib.Library {
	t.Helper()
	libm(t) // which skips a build that loads no libraries
	path := filepath.Join(t.TempDir(), "libnoisy.so")
	output, err := exec.CommandContext(t.Context(), testenv.Program(t, "cc", "gcc", "clang"), "-shared", "-fPIC", "-o", path, "testdata/noisy.c", "-lm").CombinedOutput()
	require.NoError(t, err, "%s", output)
	library, err := clib.Open(path, clib.Options{Symbols: clib.Symbols{Pattern: "noisy_%s"}})
	require.NoError(t, err)
	t.Cleanup(library.Close)
	return library
}

// siftAndJudge sifts n samples, and has the oracle judge those that were cleared and the suspects
// apart. A negative bound asks for correct rounding.
func siftAndJudge(t *testing.T, library clib.Library, format ieee.Format, op arith.Op, mode arith.Mode, bound float64, ignored campaign.Ignored, n int) (cleared, suspects *campaign.Report) {
	t.Helper()
	cfg := campaign.Config{Settings: campaign.Settings{Range: format.Range, IgnoreByOp: map[arith.Op]campaign.Ignored{op: ignored}}, AnyOp: true}
	if bound >= 0 {
		cfg.MaxUlps = map[arith.Op]float64{op: bound}
	}
	samples := hardcase.NewSamples(op, format, []arith.Mode{mode}, 1, make([]*hardcase.Interval, mathfn.Numbers(op)))
	blank, _ := samples.Run(0)
	sifted, err := library.Sift(campaign.Block{Blank: blank, Len: n, Bound: bound, Ignored: ignored, Encode: func(into hardcase.Columns) { samples.Encode(0, n, into) }})
	require.NoError(t, err)
	judge := func(wanted bool) *campaign.Report {
		report, err := campaign.VerifyCases(t.Context(), library, cfg, func(yield func(campaign.Case, error) bool) {
			samples.Each(0, n, func(i int, r arith.Request, _ hardcase.Kind) {
				if slices.ContainsFunc(sifted.Suspects, func(s campaign.Suspect) bool { return s.Index == i }) == wanted {
					yield(campaign.Case{Request: r, Range: format.Range}, nil)
				}
			})
		})
		require.NoError(t, err)
		return report
	}
	return judge(false), judge(true)
}

func sifts(library clib.Library, op arith.Op, format ieee.Format) bool {
	return library.Sifts(campaign.Block{Blank: arith.Request{Op: op, Prec: format.Prec}})
}

func eachEstimatedType(t *testing.T, library clib.Library, test func(*testing.T, ieee.Format)) {
	t.Helper()
	for _, name := range clib.FormatNames() {
		if format, _ := ieee.ParseFormat(name); sifts(library, arith.Exp, format) {
			t.Run(name, func(t *testing.T) { test(t, format) })
		}
	}
}

func TestTheSieveClearsNothingThatTheOracleFails(t *testing.T) {
	library := noisy(t)
	eachEstimatedType(t, library, func(t *testing.T, format ieee.Format) {
		for i, op := range []arith.Op{arith.Exp, arith.Log, arith.Sin, arith.Tanh, arith.Sqrt, arith.Rint} {
			for j, bound := range []float64{-1, 1, 2.5} {
				mode := clib.Modes()[(i+j)%4]
				label := fmt.Sprint(op, " ", mode, " within ", bound)
				cleared, suspects := siftAndJudge(t, library, format, op, mode, bound, campaign.Ignored{}, 400)
				assert.Empty(t, cleared.Failures(), label)
				assert.NotZero(t, cleared.Totals().Checked, label)
				assert.NotZero(t, suspects.Totals().Failed, label)
			}
		}
		for i, op := range []arith.Op{arith.J1, arith.Lgamma, arith.CSqrt, arith.CLog} {
			for _, lenient := range []bool{false, true} {
				label := fmt.Sprint(op, " ", lenient)
				cleared, suspects := siftAndJudge(t, library, format, op, clib.Modes()[i], 2.5, campaign.Ignored{Parts: lenient, Conditioning: lenient}, 150)
				assert.Empty(t, cleared.Failures(), label)
				assert.NotZero(t, cleared.Totals().Checked, label)
				assert.NotZero(t, suspects.Totals().Failed, label)
			}
		}
	})
}

// A wrong row of estimators.h would leave every sample to the oracle, or clear a wrong one.
func TestEveryEstimateAgreesWithTheOracle(t *testing.T) {
	library := libm(t)
	eachEstimatedType(t, library, func(t *testing.T, format ieee.Format) {
		for _, op := range clib.Ops() {
			if !sifts(library, op, format) || library.Lacks(op, format.Prec).Kind == arith.Unsupported {
				continue
			}
			cleared, _ := siftAndJudge(t, library, format, op, arith.NearestEven, 16, campaign.Ignored{Parts: true, Conditioning: true}, 32)
			assert.Empty(t, cleared.Failures(), op)
			assert.Greater(t, cleared.Totals().Checked, 12, op)
		}
	})
}
