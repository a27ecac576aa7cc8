package hardcase_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/hardcase"
	"github.com/rnsbench/rnsbench/internal/verify/ieee"
)

// An input that were encoded wrongly would be cleared without having been tried.
func TestAnEncodedSweepWritesTheOperandsOfItsRequests(t *testing.T) {
	format, err := ieee.ParseFormat("binary32")
	require.NoError(t, err)
	operands := func(domain *hardcase.Interval) hardcase.Operands {
		return hardcase.NewOperands(ieee.Scale{Prec: format.Prec, Range: format.Range}, ieee.Rules{}, domain)
	}
	few := operands(&hardcase.Interval{Low: arith.FromFloat64(-0x3p-149), High: arith.FromFloat64(0x1p-149)})
	for op, lists := range map[arith.Op][]hardcase.Operands{arith.Exp: {operands(nil)}, arith.FMA: {few, few, few}} {
		sweep, err := hardcase.NewSweep(op, format.Prec, []arith.Mode{arith.Up}, lists)
		if err != nil {
			t.Skip(err) // an int has 32 bits
		}
		stream := sweep.Stream().(hardcase.Encoded)
		for _, first := range []int{0, sweep.Len()/2 - 25, sweep.Len() - 50} {
			into := hardcase.Columns{make([]byte, 200), make([]byte, 200), make([]byte, 200)}
			stream.Encode(first, first+50, into)
			stream.Each(first, first+50, func(i int, r arith.Request, _ hardcase.Kind) {
				for k, arg := range r.Args {
					assert.Equal(t, arg.String(), format.FromBytes(into[k][4*(i-first):]).String(), "%v", r)
				}
			})
		}
	}
}
