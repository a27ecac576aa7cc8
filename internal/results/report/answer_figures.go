package report

import (
	"fmt"
	"slices"

	"github.com/rnsbench/rnsbench/internal/results/chart"
	"github.com/rnsbench/rnsbench/internal/results/result"
	"github.com/rnsbench/rnsbench/internal/table"
)

// precisions returns the precisions of the verdicts, in order.
func (a answer) precisions() []uint {
	var all []uint
	for _, v := range a.verdicts {
		for _, row := range v.rows {
			all = append(all, row.Prec)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

const answerHeading = "Speed-up of " + library + " over the fastest peer"

// Section returns the speed-ups behind the answer as a table. It has a row for each
// verdict, and a column for each opponent and precision that some row has.
func (a answer) Section() result.Section {
	t := table.New("work")
	section := result.Section{
		Title: answerHeading + " and over " + baseline, Table: t, Notes: append([]string{partNote}, a.Notes...),
		Speedups: map[result.Cell]result.Estimate{},
	}
	for _, v := range a.verdicts {
		t.Add(v.Label)
	}
	addColumns := func(name string, o opponent, format func(comparison) string) {
		for _, prec := range a.precisions() {
			if !slices.ContainsFunc(a.verdicts, func(v verdict) bool { _, ok := v.over(o, prec); return ok }) {
				continue
			}
			for i, v := range a.verdicts {
				text := ""
				if c, ok := v.over(o, prec); ok {
					section.Speedups[result.Cell{Row: i, Column: len(t.Header)}], text = c.Estimate, format(c)
				}
				t.Rows[i] = append(t.Rows[i], text)
			}
			t.AlignRight(len(t.Header))
			t.Header = append(t.Header, fmt.Sprintf("%s, %d bits", name, prec))
		}
	}
	addColumns("fastest", anyPeer, func(c comparison) string { return c.peer.Name + " " + c.precise() })
	addColumns(baseline, theBaseline, comparison.precise)
	return section
}

// Panel returns the speed-ups over the fastest peer as a plot.
func (a answer) Panel() panel {
	dots := chart.Dots{Title: answerHeading, Subtitle: a.view + ". Left of 1×, a peer is faster."}
	for _, v := range a.verdicts {
		label := v.Label
		if slices.ContainsFunc(v.rows.against(anyPeer), func(c comparison) bool { return c.peer.TimedInPart() }) {
			label += " " + partMark
		}
		dots.Labels = append(dots.Labels, label)
	}
	for style, prec := range a.precisions() {
		series := chart.Series{Name: fmt.Sprintf("%d bits", prec), Style: style}
		for i, v := range a.verdicts {
			if c, ok := v.over(anyPeer, prec); ok {
				series.Points = append(series.Points, pointOf(float64(i), c.Estimate))
			}
		}
		dots.Series = append(dots.Series, series)
	}
	return panel{dots, answerHeading + " for each kind of work and precision. " + a.Lead}
}
