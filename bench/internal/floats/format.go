package floats

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
	"github.com/rnsbench/rnsbench/impl/rnsfp"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

const (
	// paperPrecision is the precision of the 2014 paper's experiments.
	paperPrecision = 239
	// quadPrecision is binary128's, the least that people bring to linear algebra.
	quadPrecision = 113
)

// A format is a precision and the moduli that rnsfp uses for it.
type format struct {
	prec   uint
	moduli []uint64 // nil for rnsfp's own choice
	name   string   // of the moduli, as a row's variant
}

// formats lists what the user asked for, or else the usual precisions. Named
// moduli default to the highest precision that they round correctly.
func formats(c timing.Config) ([]format, error) {
	var all []format
	if len(c.Bases) == 0 {
		for _, prec := range timing.Choose(c, c.Precisions, []uint{paperPrecision}, []uint{paperPrecision, 1024, 4096}) {
			all = append(all, format{prec: prec})
		}
	}
	for i, moduli := range c.Bases {
		name := fmt.Sprintf("moduli=%d", len(moduli))
		if len(c.Bases) > 1 {
			name = fmt.Sprintf("basis=%d %s", i+1, name)
		}
		most := []uint{highestPrecision(moduli)}
		for _, prec := range timing.Choose(c, c.Precisions, most, most) {
			f := format{prec, moduli, name}
			if _, err := f.context(c.Kernels[0], 1); err != nil {
				return nil, timing.UnavailableError(err.Error())
			}
			all = append(all, f)
		}
	}
	return all, nil
}

// usuallyAt returns c with other precisions as the default of a full run.
func usuallyAt(c timing.Config, precisions ...uint) timing.Config {
	if len(c.Precisions) == 0 && len(c.Bases) == 0 && !c.Quick {
		c.Precisions = precisions
	}
	return c
}

// jobFormats is formats for whole jobs, which are too slow to time at 4096 bits
// unless the user asks.
func jobFormats(c timing.Config) ([]format, error) {
	return formats(usuallyAt(c, paperPrecision, 1024))
}

// matrixFormats is formats for products and linear systems, which are timed over the whole range.
func matrixFormats(c timing.Config) ([]format, error) {
	return formats(usuallyAt(c, quadPrecision, paperPrecision, 1024, 4096))
}

// byPrecision picks a default for up to 256, 1024 and 4096 bits, or for more.
// Sizes fall as the precision rises, to keep a full run within minutes.
func byPrecision[T any](prec uint, low, middle, high, beyond T) T {
	switch {
	case prec <= 256:
		return low
	case prec <= 1024:
		return middle
	case prec <= 4096:
		return high
	default:
		return beyond
	}
}

// highestPrecision returns the largest p with 2^(2p+8) at most the product of
// the moduli, within the range of precisions.
func highestPrecision(moduli []uint64) uint {
	product := big.NewInt(1)
	for _, m := range moduli {
		product.Mul(product, new(big.Int).SetUint64(m))
	}
	return uint(min(max((product.BitLen()-9)/2, arith.MinPrec), arith.MaxPrec))
}

func (f format) context(kernel string, threads int, more ...rnsfp.Option) (*rnsfp.Context, error) {
	options := append([]rnsfp.Option{rnsfp.WithKernel(kernel), rnsfp.WithThreads(threads)}, more...)
	if f.moduli != nil {
		options = append(options, rnsfp.WithModuli(f.moduli...))
	}
	return rnsfp.NewContext(f.prec, options...)
}

func (f format) label(row result.Row) result.Row {
	row.Prec, row.Variant = f.prec, strings.TrimSpace(row.Variant+" "+f.name)
	return row
}

// bytesPerNumber estimates the memory for one number of a job: the operand and
// the oracle's copy, each contender's copy, and rnsfp's working space.
func (f format) bytesPerNumber(c timing.Config) float64 {
	const header = 48
	binary := float64(f.prec)/8 + header
	residues := 8*max(float64(len(f.moduli)), (2*float64(f.prec)+120)/50) + header
	return binary*float64(2+len(c.References)+len(c.Outside)) + residues*float64(1+len(c.Kernels))
}
