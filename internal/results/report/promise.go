package report

import (
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

// What the library promises of a result, beyond the backward stability that every peer has.
const (
	correctRounding = "correct rounding"
	provedDigits    = "proved digits"
)

var (
	// roundedOnce lists the routines of which each result is the exact value, rounded once.
	roundedOnce = []peer.Routine{
		peer.Add, peer.Sub, peer.Mul, peer.Quo, peer.Sqrt, peer.FMA, peer.AXPY, peer.Function, peer.Sum, peer.Dot, peer.MatMul,
		peer.Solve, peer.Inverse, peer.Det, peer.ComplexMul, peer.ComplexQuo, peer.ComplexDot, peer.ComplexMatMul, peer.ComplexSolve,
	}
	// provedSuite has the work whose error is proved to lie in the last few bits.
	provedSuite = "eigen"
)

// promiseIn returns what the library promises in a row and the named peer does not, or "".
func promiseIn(row result.Row, name string) string {
	routine, known := peer.RoutineNamed(strings.TrimPrefix(row.Op, vectorPrefix))
	switch {
	case row.Suite == provedSuite:
		return provedDigits
	case known && !row.Deferred && slices.Contains(roundedOnce, routine) && !slices.Contains(peer.TraitsOf(name).RoundsCorrectly, routine):
		return correctRounding
	}
	return ""
}

// promise says what the library promises and the fastest peer does not. Where that
// holds of only some of the fastest peers, it names them.
func (w work) promise() string {
	promise, matched := "", false
	var lacking []string
	for _, row := range w {
		c, _ := opponent(anyPeer).in(row)
		if p := promiseIn(row, c.peer.Name); p != "" {
			promise, lacking = p, appendNew(lacking, c.peer.Name)
		} else {
			matched = true
		}
	}
	if promise != "" && matched {
		return promise + ", unlike " + joinAnd(lacking)
	}
	return promise
}
