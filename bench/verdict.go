package bench

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/rnsbench/rnsbench/internal/results/result"
	"github.com/rnsbench/rnsbench/internal/table"
)

// millisecondsMeasure is the subject's own time, as a target's measure.
const millisecondsMeasure = "ms"

// A verdict is a target with what was measured for it.
type verdict struct {
	target
	row     result.Row
	skipped string // why nothing was measured
	value   float64
	shown   string // the value, as it is printed
	theirs  string // the time of the peer, if the measure is a speed-up
}

// rowIn returns the row that the target is about.
func (t target) rowIn(rows []result.Row) (result.Row, bool) {
	for _, row := range rows {
		if t.matches(row) && (row.Kernel == t.kernel || row.Kernel == "") && len(row.Contenders) > 0 {
			return row, true
		}
	}
	return result.Row{}, false
}

// measuredIn reports whether the row has every column that the target's measure names.
func (t target) measuredIn(row result.Row) bool {
	lacks := func(name string) bool { _, ok := row.Contender(name); return !ok }
	_, isFigure := measuredFigure(row, t.measure)
	return t.measure == millisecondsMeasure || isFigure || !slices.ContainsFunc(t.contenders, lacks)
}

// measuredFigure returns the named figure of the row or of its subject.
func measuredFigure(row result.Row, name string) (result.Number, bool) {
	for _, f := range slices.Concat(row.Contenders[0].Figures, row.Figures) {
		if f.Name == name && f.Kind == result.Measured {
			return f.Value, true
		}
	}
	return 0, false
}

func (v *verdict) judge(rows []result.Row) error {
	row, ok := v.rowIn(rows)
	if !ok {
		v.skipped = "the run stopped first"
		return nil
	}
	v.row = row
	subject := v.row.Contenders[0]
	v.measure = v.decisive()
	peer, isPeer := v.row.Contender(v.measure)
	ours, timed := subject.Time()
	figure, isFigure := measuredFigure(row, v.measure)
	switch speedup, compared := v.row.Speedup(v.measure); {
	case !timed:
		v.skipped = subject.Name + ": " + subject.Unavailable
	case compared:
		theirs, _ := peer.Time()
		v.value, v.theirs = speedup.Median, result.FormatTime(theirs.Median)
		v.shown = fmt.Sprintf("%s× ±%.0f%%", result.Digits(v.value, 3), 100*speedup.Spread())
	case isPeer && peer.Unavailable != "":
		v.skipped = peer.Name + ": " + peer.Unavailable
	case v.measure == millisecondsMeasure:
		v.value = ours.Median / 1e6
		v.shown = result.Digits(v.value, 3)
	case isFigure:
		v.value, v.shown = float64(figure), figure.String()
	default:
		return fmt.Errorf("%s: measure %q is not %q, nor a peer or a measured figure of %v", v.place, v.measure, millisecondsMeasure, v.row)
	}
	return nil
}

// decisive returns the fastest of the target's contenders, or else the first
// that was not timed: a target is never judged without one of them.
func (v *verdict) decisive() string {
	for _, name := range v.contenders {
		if v.row.Ratios(name) == nil {
			return name
		}
	}
	return v.row.Fastest(v.contenders)
}

func (v *verdict) met() bool {
	return v.atLeast && v.value >= v.bound || !v.atLeast && v.value <= v.bound
}

// Missed returns the number of targets that a [Check] measured and found missed.
func (r *Results) Missed() int {
	missed := 0
	for _, v := range r.verdicts {
		if v.skipped == "" && !v.met() {
			missed++
		}
	}
	return missed
}

// WriteVerdicts prints the machine, one line for each target of a [Check], and
// their count, as aligned text or as Markdown.
func (r *Results) WriteVerdicts(w io.Writer, markdown bool) error {
	if len(r.verdicts) == 0 {
		return nil
	}
	t := table.New("row", "kernel", "ours", "measure", "theirs", "measured", "target", "verdict").AlignRight(2, 4, 5, 6)
	skipped := 0
	for _, v := range r.verdicts {
		ours, relation, outcome := "", "<= ", "met"
		if v.atLeast {
			relation = ">= "
		}
		if v.skipped != "" {
			outcome = "skipped: " + v.skipped
			skipped++
		} else {
			ns, _ := v.row.Contenders[0].Time()
			if ours = result.FormatTime(ns.Median); !v.met() {
				outcome = "MISSED"
			}
		}
		v.row.Kernel = "" // it has a column of its own
		t.Add(v.row.String(), v.kernel, ours, v.measure, v.theirs, v.shown, relation+strconv.FormatFloat(v.bound, 'g', -1, 64), outcome)
	}
	write, escape := t.WriteText, table.Plain
	if markdown {
		write, escape = t.WriteMarkdown, table.EscapeMarkdown
	}
	if _, err := fmt.Fprintf(w, "%s\n\n", escape(r.run.Machine.String())); err != nil {
		return err
	}
	if err := write(w); err != nil {
		return err
	}
	_, err := fmt.Fprintf(w, "\n%d met, %d missed, %d skipped\n", len(r.verdicts)-skipped-r.Missed(), r.Missed(), skipped)
	return err
}
