package adapter

import (
	"maps"
	"math/big"
	"slices"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/impl/rns"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// These rows join the table of operations.
func init() {
	maps.Copy(operations, map[arith.Op]operation{
		arith.RExtC:        {residues: (*residueLoop).extendCentred},
		arith.RDrop:        {residues: (*residueLoop).drop},
		arith.RRound:       {residues: (*residueLoop).round},
		arith.RAddOverflow: {residues: (*residueLoop).addOverflow},
		arith.RMulOverflow: {residues: (*residueLoop).mulOverflow},
	})
}

// A rowGroup is neighbouring calls of one conversion, which go through the vector kernels together.
type rowGroup struct {
	conversion *rns.Conversion
	calls      []residueCall
	z, x       [][]uint64 // a row for each modulus
}

func (l *residueLoop) extendCentred() (func(*residueCall), error) {
	return nil, l.groupInRows(FallbackConvert, func(r *arith.Request) (*rns.Conversion, error) {
		ext, err := l.system.NewExtension(r.Further...)
		if err != nil {
			return nil, err
		}
		return ext.Conversion(true), nil
	})
}

func (l *residueLoop) drop() (func(*residueCall), error) {
	return nil, l.groupInRows(FallbackRank, func(r *arith.Request) (*rns.Conversion, error) {
		return l.system.NewDrop(int(min(r.K, arith.MaxModuli)), r.Mode == arith.NearestEven)
	})
}

func (l *residueLoop) round() (func(*residueCall), error) {
	return nil, l.groupInRows(FallbackRank, func(r *arith.Request) (*rns.Conversion, error) { return l.system.NewRounding(r.K) })
}

// groupInRows sorts the calls into groups, whose work takes the place of performing each call.
func (l *residueLoop) groupInRows(fallback string, prepare func(*arith.Request) (*rns.Conversion, error)) error {
	l.countRankFallbacks(fallback)
	if err := l.evaluator.SetKernel(l.impl.residueKernel()); err != nil {
		return err
	}
	for calls := l.calls; len(calls) > 0; {
		first := calls[0]
		n := slices.IndexFunc(calls, func(c residueCall) bool {
			return c.K != first.K || c.Mode != first.Mode || !slices.Equal(c.Further, first.Further)
		})
		if n < 0 {
			n = len(calls)
		}
		conversion, err := prepare(first.Request)
		if err != nil {
			return err
		}
		g := rowGroup{conversion, calls[:n], newRows(conversion.Len(), n), newRows(l.system.Len(), n)}
		for j, c := range g.calls {
			for i, r := range c.X {
				g.x[i][j] = r
			}
		}
		l.groups, calls = append(l.groups, g), calls[n:]
	}
	return nil
}

func newRows(rows, length int) [][]uint64 {
	return slices.Collect(slices.Chunk(make([]uint64, rows*length), length))
}

// collect copies the results out of the rows, into the calls' answers.
func (g rowGroup) collect() {
	for j := range g.calls {
		answer := &g.calls[j].answer
		if answer.Kind == arith.Whole {
			answer.N = new(big.Int).SetUint64(g.z[0][j])
			continue
		}
		answer.Residues = make([]uint64, len(g.z))
		for i, row := range g.z {
			answer.Residues[i] = row[j]
		}
	}
}

// residueKernel returns the kernel that the options choose, or "" if they are not valid.
func (impl *Implementation) residueKernel() string {
	ctx, err := rnsfp.NewContext(arith.MinPrec, impl.options...)
	if err != nil {
		return ""
	}
	return ctx.Kernel()
}
