package calc

import (
	"fmt"
	"io"
	"math/big"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/calc/matfile"
	"github.com/rnsbench/rnsbench/internal/calc/parallel"
	"github.com/rnsbench/rnsbench/internal/progress"
)

// maxExactExponent bounds the binary exponent of a number that is written as an
// exact decimal, which takes up to one digit for each unit of it.
const maxExactExponent = 1 << 16

// Write writes the result in the format that the file name asks for, as the
// shortest decimals that read back the same. If exact is set it writes hexadecimal
// floats or, since Matrix Market has none, decimals with all their digits.
func (a *Answer) Write(w io.Writer, name string, exact bool, meter progress.Meter) error {
	rows, cols := a.result.Real.Dims()
	market := matfile.FormatOf(name) == matfile.Market
	var pending [2][]string // the next literals of each part, in the file's order
	done := 0
	shape := matfile.Shape{Rows: rows, Cols: cols, Complex: a.result.Complex != nil}
	return matfile.Write(w, name, shape, func(i, j int) (re, im string, err error) {
		if len(pending[0]) == 0 {
			meter("writing", done, rows*cols)
			for k, m := range a.result.Parts() {
				row, col := i, j
				if market {
					m, row, col = m.T(), j, i
				}
				if pending[k], err = literals(blockAt(m, row, col), exact, market); err != nil {
					return "", "", err
				}
			}
		}
		if re, pending[0], done = pending[0][0], pending[0][1:], done+1; shape.Complex {
			im, pending[1] = pending[1][0], pending[1][1:]
		}
		return re, im, nil
	})
}

// blockAt returns a view of up to blockEntries entries, row by row from (i, j): whole rows, or part of a long one.
func blockAt(m *rnsfp.Matrix, i, j int) *rnsfp.Matrix {
	rows, cols := m.Dims()
	return m.Slice(i, min(i+max(blockEntries/cols, 1), rows), j, min(j+blockEntries, cols))
}

// literals returns the text of each entry of m, row by row.
func literals(m *rnsfp.Matrix, exact, market bool) ([]string, error) {
	rows, cols := m.Dims()
	texts := make([]string, rows*cols)
	var binary []*big.Float
	if exact && !market {
		binary = m.BigFloats(nil)
	}
	return texts, parallel.InParts(len(texts), func(from, to int) (err error) {
		x := m.Context().NewFloat()
		for n := from; n < to && err == nil; n++ {
			switch {
			case binary != nil:
				texts[n] = arith.FromBigFloat(binary[n]).String()
			case x.SetEntry(m, n/cols, n%cols).IsInf() || x.IsNaN():
				texts[n] = arith.FromBigFloat(x.BigFloat()).String()
			case exact:
				texts[n], err = exactDecimal(x)
			default:
				texts[n] = x.Text('g', -1)
			}
		}
		return err
	})
}

// exactDecimal returns every decimal digit of the finite x. With x = m·2^e for an
// integer m of p bits, those are the digits of m·5^-e or m·2^e: at most p + |e|.
func exactDecimal(x *rnsfp.Float) (string, error) {
	exp := x.MantExp(nil)
	if exp = max(exp, -exp); exp > maxExactExponent {
		return "", fmt.Errorf("the result has an entry beyond 2^±%d, too long for the exact decimals that --hex puts in Matrix Market; "+
			"write CSV, which takes hexadecimal floats", maxExactExponent)
	}
	return x.Text('g', 2*int(x.Prec())+exp), nil
}
