package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/rnsbench/rnsbench/internal/results/result"
)

// A verdict is how one work fares against the fastest peer across precisions.
type verdict struct {
	Label  string
	Caveat string

	rows    work    // one for each precision
	all     work    // at every size
	outcome outcome // the advice; tie if it depends
}

func newVerdict(w work) (verdict, bool) {
	w = w.where(func(r result.Row) bool { return r.Fastest(anyPeer(r)) != "" })
	if len(w) == 0 {
		return verdict{}, false
	}
	v := verdict{rows: w.acrossPrecisions(), all: w, outcome: tie}
	v.Label = v.rows.label()
	bits := map[outcome][]string{}
	for _, row := range v.rows {
		bits[outcomeIn(row)] = append(bits[outcomeIn(row)], fmt.Sprint(row.Prec))
	}
	var caveats []string
	for _, o := range []outcome{win, tie, loss} {
		if len(bits) > 1 && bits[o] != nil {
			word := map[outcome]string{win: "faster", tie: "level", loss: "slower"}[o]
			caveats = append(caveats, word+" at "+joinAnd(bits[o])+" bits")
		}
	}
	if sizes := v.otherSizesThatLose(); bits[win] != nil && sizes != "" {
		caveats = append(caveats, "can lose at "+sizes)
	}

	// Speed is no reason to choose a result that is far less accurate. The library's error is
	// held against the baseline's, since a peer that works in whole words has more bits.
	ours, theirs := largestErrors(v.rows, theBaseline)
	oursWhereSlower, ofTheFaster := largestErrors(v.rows, fasterPeers)
	switch {
	case bits[win] != nil && bits[loss] == nil && !farWorse(ours, theirs):
		v.outcome = win
	case bits[loss] != nil && bits[win] == nil && !farWorse(ofTheFaster, oursWhereSlower):
		v.outcome = loss
	}
	if farWorse(ofTheFaster, oursWhereSlower) {
		caveats = append(caveats, fmt.Sprintf("error %v ulp, against %v for the peers that are faster", oursWhereSlower, ofTheFaster))
	} else if farWorse(ours, theirs) || farWorse(theirs, ours) {
		caveats = append(caveats, fmt.Sprintf("error %v ulp, against %v for %s", ours, theirs, baseline))
	}
	v.Caveat = strings.Join(caveats, "; ")
	if note := v.rows[0].Note; v.outcome == win && note != "" { // how the win came about
		v.Caveat = strings.TrimPrefix(v.Caveat+". "+note, ". ")
	}
	if op := w[0].Op; strings.HasPrefix(op, "from ") || strings.HasPrefix(op, "to ") {
		v.outcome, v.Caveat = conversion, w[0].Note
	}
	return v, true
}

// outcomeIn returns the outcome against the fastest peer of a row that has one.
func outcomeIn(row result.Row) outcome {
	c, _ := opponent(anyPeer).in(row)
	return outcomeOf(c.Estimate)
}

// fasterPeers is the opponent of those that beat the subject.
func fasterPeers(row result.Row) []string {
	return slices.DeleteFunc(anyPeer(row), func(name string) bool {
		speedup, ok := row.Speedup(name)
		return !ok || outcomeOf(speedup) != loss
	})
}

// otherSizesThatLose names the sizes, beyond that shown for each precision, at
// which the work loses at some precision. It returns "" if there are none.
func (v verdict) otherSizesThatLose() string {
	var sizes []int
	for _, row := range v.all {
		if outcomeIn(row) == loss && row.Size != v.at(row.Prec).Size {
			sizes = append(sizes, row.Size)
		}
	}
	slices.Sort(sizes)
	var amounts []string
	for _, size := range slices.Compact(sizes) {
		amounts = append(amounts, strconv.Itoa(size))
	}
	if amounts == nil {
		return ""
	}
	return v.all.sized(joinAnd(amounts))
}

// leastWinningSize returns the least size that wins at the precision of a shown
// row, with no loss between it and that row. It returns 0 if there is none.
func (v verdict) leastWinningSize(shown result.Row) (least int) {
	for _, row := range v.all {
		switch o := outcomeIn(row); {
		case row.Prec != shown.Prec:
		case o == win && least == 0:
			least = row.Size
		case o == loss && row.Size <= shown.Size:
			least = 0
		}
	}
	return least
}

// leastWinningSizes gives the least winning size at each precision, or never. It
// returns nil for work that was timed at only one size, or that wins at none.
func (v verdict) leastWinningSizes() (sizes []string) {
	for _, row := range v.rows {
		size := never
		if least := v.leastWinningSize(row); least > 0 {
			size = strconv.Itoa(least)
		}
		sizes = append(sizes, size)
	}
	if len(v.all) == len(v.rows) || !slices.ContainsFunc(sizes, func(size string) bool { return size != never }) {
		return nil
	}
	return sizes
}

// winsFrom puts those sizes in words, as in "order 100 at 113 and 239 bits; 30 at 1024 bits".
func (v verdict) winsFrom() string {
	sizes := v.leastWinningSizes()
	if len(appendNew(nil, sizes...)) < 2 {
		return v.winsFromBriefly()
	}
	var parts []string
	for _, size := range appendNew(nil, sizes...) {
		var bits []string
		for i, row := range v.rows {
			if sizes[i] == size {
				bits = append(bits, fmt.Sprint(row.Prec))
			}
		}
		if size != never {
			parts = append(parts, size+" at "+joinAnd(bits)+" bits")
		}
	}
	return v.all.sized(strings.Join(parts, "; "))
}

// winsFromBriefly lists them, as in "order 100 / 100 / 30", or gives one if all are the same.
// A dash stands for a precision at which no size wins.
func (v verdict) winsFromBriefly() string {
	switch sizes := v.leastWinningSizes(); len(appendNew(nil, sizes...)) {
	case 0:
		return ""
	case 1:
		return v.all.sized(sizes[0])
	default:
		return v.all.sized(strings.ReplaceAll(strings.Join(sizes, " / "), never, "–"))
	}
}

// A measuredError is an error in ulps, or an upper bound on one.
type measuredError struct {
	ulps  float64
	bound bool
}

func (e measuredError) String() string {
	if e.bound {
		return "≤" + result.Digits(e.ulps, 2)
	}
	return result.Digits(e.ulps, 2)
}

// largerError returns the larger of e and the error of c, which must have one.
func largerError(e measuredError, c result.Contender) measuredError {
	if ulps, bound := c.LargestError(); float64(ulps) > e.ulps {
		return measuredError{float64(ulps), bound}
	}
	return e
}

// largestErrors returns the subject's and the opponent's, over the rows that give both. In each
// row the opponent's is the least of its contenders', and is unknown unless all of those are known.
func largestErrors(rows work, o opponent) (ours, theirs measuredError) {
	for _, row := range rows {
		var best result.Contender
		for _, name := range o(row) {
			c, _ := row.Contender(name)
			if c.ULPs == nil {
				best = c
				break
			}
			if best.ULPs == nil || *c.ULPs < *best.ULPs {
				best = c
			}
		}
		if best.ULPs != nil && row.Contenders[0].ULPs != nil {
			ours, theirs = largerError(ours, row.Contenders[0]), largerError(theirs, best)
		}
	}
	return ours, theirs
}

// farWorse reports whether an error costs a decimal digit more than another.
func farWorse(e, than measuredError) bool {
	const correctlyRounded = 0.5
	return e.ulps > 10*max(than.ulps, correctlyRounded)
}

// roughRatio formats a speed-up to the two digits that a summary deserves.
func roughRatio(x float64) string { return result.Digits(x, 2) + "×" }

func (v verdict) meanLog() float64 {
	sum := 0.0
	for _, c := range v.rows.against(anyPeer) {
		sum += math.Log(c.Median)
	}
	return sum / float64(len(v.rows))
}

// at returns the row that is shown for a precision, or an empty one.
func (v verdict) at(prec uint) result.Row {
	i := slices.IndexFunc(v.rows, func(r result.Row) bool { return r.Prec == prec })
	if i < 0 {
		return result.Row{}
	}
	return v.rows[i]
}

// over returns the comparison with an opponent at a precision, if that was measured.
func (v verdict) over(o opponent, prec uint) (comparison, bool) {
	return o.in(v.at(prec))
}
