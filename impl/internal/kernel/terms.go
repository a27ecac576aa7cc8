package kernel

import (
	"math"
	"unsafe"
)

// A Term is X·Y·Scale, where Scale is ±2^k with k < 50.
type Term struct {
	X, Y  *float64
	Scale float64
}

// SumTerms sets consecutive numbers from z on, each to the sum of its own width
// consecutive terms. Where there is one sum, z may be among its factors.
func (md *Moduli) SumTerms(z *float64, terms []Term, width int) {
	sumTerms(md, z, terms, width)
}

func sumTermsGeneric(md *Moduli, z *float64, terms []Term, width int) {
	out := md.numbers(z, len(terms)/width)
	for ; len(terms) > 0; terms, out = terms[width:], out[md.channels:] {
		for i, m := range md.m {
			sum := 0.0
			for _, t := range terms[:width] {
				r := mulMod(md.Slice(t.X)[i], md.Slice(t.Y)[i], m, md.inv[i])
				sum = reduce(float64(r*t.Scale), sum, m, md.inv[i])
			}
			out[i] = sum
		}
	}
}

//go:generate go run -C _asm . -out ../product_amd64.s

// TermColumns is the most columns that MulTerms takes at once.
const TermColumns = 4

// MulTerms multiplies a row of terms by a matrix of numbers, which lie row by row, and sets the
// wide sums of one row of s for each column. There are 1 to [MaxDepth] terms, whose Y counts
// as 1. It prefetches what lies so many bytes ahead of each X.
//
// Each lane holds one channel, as in storage, so nothing has to be transposed. That suits a matrix
// product with few rows or columns.
func (md *Moduli) MulTerms(s *Scratch, terms []Term, numbers []float64, columns, ahead int) {
	_, _ = numbers[len(terms)*columns*md.channels-1], s.Rows[columns-1]
	mulTerms(md, s, terms, numbers, columns, ahead)
}

func mulTermsGeneric(md *Moduli, s *Scratch, terms []Term, numbers []float64, columns int) {
	for j := range columns {
		hi, lo := s.Sums(j, md.channels)
		clear(hi)
		clear(lo)
		for k, t := range terms {
			md.addProduct(hi, lo, t.X, &numbers[(k*columns+j)*md.channels], t.Scale)
		}
	}
}

// AddTerms adds each term to a number of its own.
func (md *Moduli) AddTerms(sums []*float64, terms []Term) {
	_ = terms[len(sums)-1]
	addTerms(md, sums, terms)
}

func addTermsGeneric(md *Moduli, sums []*float64, terms []Term) {
	for k, sum := range sums {
		zs, xs, ys := md.Slice(sum), md.Slice(terms[k].X), md.Slice(terms[k].Y)
		for i, m := range md.m {
			y := scaleMod(ys[i], terms[k].Scale, m, md.inv[i])
			high := float64(xs[i] * y)
			zs[i] = reduce(high, zs[i]+math.FMA(xs[i], y, -high), m, md.inv[i])
		}
	}
}

// Prefetch asks for the heads of n ≥ 1 numbers of a run, from the given one on, and for so many
// of their residues. It changes nothing.
func (l Level) Prefetch(r Run, from, n, residues int) {
	head, first := r.At(from)
	if r.HeadStep == HeadBytes { // the numbers are adjacent
		prefetch(l, unsafe.Pointer(head), 0, 1, n*HeadBytes)
		if residues > 0 {
			prefetch(l, unsafe.Pointer(first), 0, 1, n*r.ResStep)
		}
		return
	}
	if prefetch(l, unsafe.Pointer(head), r.HeadStep, n, HeadBytes); residues > 0 {
		prefetch(l, unsafe.Pointer(first), r.ResStep, n, 8*residues)
	}
}
