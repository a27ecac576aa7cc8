package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/results/result"
)

// referenceSize is the order of the matrices in the speed targets. Where a
// summary needs one size, it takes the measured one nearest to this, so that
// the choice never depends on the outcome.
const referenceSize = 400

// fromAPaper reports whether a row reruns a paper's experiment, as opposed to
// timing the library as a program would use it.
func fromAPaper(row result.Row) bool {
	return slices.Contains([]string{"ipc", "scaling", "gpu", "convert", "mp2014", "ilc", "galois"}, row.Suite)
}

// A work is the timed rows that differ only in precision and size, in order of
// precision and then of size.
type work []result.Row

func worksOf(rows []result.Row) []work {
	rows = slices.DeleteFunc(slices.Clone(rows), func(r result.Row) bool {
		return len(r.Contenders) == 0 || !r.Contenders[0].Timed()
	})
	type identity struct {
		result.Key

		subject string
	}
	var works []work
	for _, group := range result.GroupBy(rows, func(r result.Row) identity {
		key := r.Key()
		key.Prec, key.Size = 0, 0
		return identity{key, r.Contenders[0].Name}
	}) {
		slices.SortFunc(group, func(a, b result.Row) int { return cmp.Or(cmp.Compare(a.Prec, b.Prec), cmp.Compare(a.Size, b.Size)) })
		works = append(works, group)
	}
	return works
}

func (w work) subject() string  { return w[0].Contenders[0].Name }
func (w work) sizeName() string { return cmp.Or(w[0].SizeName, "size") }

// where returns the rows that keep accepts.
func (w work) where(keep func(result.Row) bool) work {
	return slices.DeleteFunc(slices.Clone(w), func(r result.Row) bool { return !keep(r) })
}

// peers lists the contenders over which some row has a speed-up.
func (w work) peers() []string {
	return slices.DeleteFunc(result.ContenderNames(w), func(name string) bool {
		return !slices.ContainsFunc(w, func(r result.Row) bool { return r.Ratios(name) != nil })
	})
}

// name names the work, without its sizes and precisions.
func (w work) name() string {
	row := w[0]
	name := peer.TitleOf(row.Work())
	if row.Variant != "" {
		name += ", " + row.Variant
	}
	if row.Threads > 1 {
		name += fmt.Sprintf(", %d threads", row.Threads)
	}
	return name
}

// label is name with the sizes, as in "matrix product, order 400".
func (w work) label() string {
	sizes := make([]int, len(w))
	for i, row := range w {
		sizes[i] = row.Size
	}
	least, greatest := slices.Min(sizes), slices.Max(sizes)
	switch {
	case greatest == 0:
		return w.name()
	case least == greatest:
		return w.name() + ", " + w.sized(fmt.Sprint(least))
	default:
		return w.name() + ", " + w.sized(fmt.Sprint(least, " to ", greatest))
	}
}

func (w work) sized(amount string) string { return result.Amount(w.sizeName(), amount) }

// precisionFollowsSize reports whether each basis has its own precision.
func (w work) precisionFollowsSize() bool {
	return w.sizeName() == "moduli" && len(w) > 1 &&
		len(result.GroupBy(w, precisionOf)) == len(w) && len(result.GroupBy(w, sizeOf)) == len(w)
}

// acrossPrecisions returns one row for each precision: that nearest to referenceSize.
func (w work) acrossPrecisions() work {
	distance := func(r result.Row) float64 { return math.Abs(math.Log(float64(r.Size) / referenceSize)) }
	var rows work
	for _, group := range result.GroupBy(w, precisionOf) {
		rows = append(rows, slices.MinFunc(group, func(a, b result.Row) int { return cmp.Compare(distance(a), distance(b)) }))
	}
	return rows
}

// A sweep is rows of one work along one axis, in order.
type sweep struct {
	work

	title string // names the work and what is held fixed
	axis  string
	at    func(result.Row) int
}

func precisionOf(r result.Row) int { return int(r.Prec) }
func sizeOf(r result.Row) int      { return r.Size }

// precisionSweeps returns the work's sweep across precisions, if it has one.
func (w work) precisionSweeps() []sweep {
	rows := slices.DeleteFunc(w.acrossPrecisions(), func(r result.Row) bool { return precisionOf(r) <= 0 })
	if len(rows) < 2 || w.precisionFollowsSize() {
		return nil
	}
	return []sweep{{rows, rows.label(), "bits", precisionOf}}
}

// sizeSweeps returns a sweep for each precision that has several sizes.
func (w work) sizeSweeps() []sweep {
	sized := slices.DeleteFunc(slices.Clone(w), func(r result.Row) bool { return r.Size == 0 })
	if len(sized) > 1 && sized.precisionFollowsSize() {
		slices.SortFunc(sized, func(a, b result.Row) int { return cmp.Compare(a.Size, b.Size) })
		return []sweep{{sized, w.name(), w.sizeName(), sizeOf}}
	}
	var sweeps []sweep
	for _, rows := range result.GroupBy(sized, precisionOf) {
		if len(rows) < 2 {
			continue
		}
		title := w.name()
		if rows[0].Prec != 0 {
			title += fmt.Sprintf(", %d bits", rows[0].Prec)
		}
		sweeps = append(sweeps, sweep{rows, title, w.sizeName(), sizeOf})
	}
	return sweeps
}

// byTable groups works by suite and table, under the titles of their sections.
func byTable(works []work) (titles []string, groups map[string][]work) {
	groups = map[string][]work{}
	for _, w := range works {
		title := w[0].Title()
		if groups[title] == nil {
			titles = append(titles, title)
		}
		groups[title] = append(groups[title], w)
	}
	return titles, groups
}

// An outcome says on which side of 1× a whole interval lies.
type outcome string

const (
	win  outcome = "win"
	loss outcome = "loss"
	tie  outcome = "tie"
	// conversion stands for the outcome of work that is a price of using residues
	// at all, and so no reason for or against them by itself.
	conversion outcome = "conversion"
)

func outcomeOf(speedup result.Estimate) outcome {
	switch {
	case speedup.Low > 1:
		return win
	case speedup.High < 1:
		return loss
	default:
		return tie
	}
}

// joinAnd lists items as a sentence does.
func joinAnd(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}
