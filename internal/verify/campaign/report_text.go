package campaign

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rnsbench/rnsbench/internal/table"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// A section is one titled table of a report.
type section struct {
	Title string
	Table *table.Table
}

// heading says what was checked.
func (r *Report) heading() string {
	heading := r.Implementation
	if r.Variant != "" {
		heading += " (" + r.Variant + ")"
	}
	if r.Settings.Exhaustive {
		heading += ", every input"
	} else if len(r.Settings.Files) == 0 {
		heading += fmt.Sprintf(", seed %d", r.Settings.Seed)
	}
	if r.Settings.Range != exact.DefaultRange() {
		heading += ", " + describeRange(r.Settings.Range)
	}
	switch {
	case r.ShardCount == 1:
	case len(r.Shards) == 1:
		heading += fmt.Sprintf(", shard %d/%d", r.Shards[0], r.ShardCount)
	default:
		heading += fmt.Sprintf(", %d of %d shards", len(r.Shards), r.ShardCount)
	}
	return table.Plain(heading)
}

// Summary is the report in one line.
func (r *Report) Summary() string {
	t := r.Totals()
	verdict := "ok"
	switch {
	case r.Finding() != "":
		verdict = "FAILED"
	case r.partial():
		verdict = "incomplete"
	case t.Checked == 0:
		verdict = "nothing checked"
	case len(r.Unchecked()) > 0:
		verdict = "incomplete"
	}
	known, remark := "", ""
	if ops := r.unsupportedOps(); len(ops) > 0 {
		remark = "; wholly unsupported: " + strings.Join(ops, ", ")
	} else if r.silent() {
		remark = "; no request got a valid answer"
	}
	if ops := r.Unchecked(); remark == "" && len(ops) > 0 {
		remark = "; not checked at all: " + strings.Join(ops, ", ")
	}
	if t.Known > 0 {
		known = fmt.Sprintf(" (%d in the baseline)", t.Known)
	}
	return fmt.Sprintf("%s: %d cases checked, %d failed%s, %d skipped%s", verdict, t.Checked, t.Failed, known, t.Skipped, remark)
}

// sections returns the report's tables, less those that would be empty.
func (r *Report) sections() []section {
	if r.silent() {
		return nil
	}
	groups := table.New("op", r.formatHeading(), "checked", "failed", "skipped").AlignRight(1, 2, 3, 4)
	errorRows := table.New("op", r.formatHeading(), "bound", "max", "0", "<=0.5", "<=1", "<=2", "<=4", "<=16", "<=256", "more").
		AlignRight(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11)
	complexRows := table.New("op", r.formatHeading(), "real", "imaginary", "modulus").AlignRight(1, 2, 3, 4)
	var kinds, failedKinds, repeats map[string]int
	skipped := maps.Clone(r.Skipped)
	for _, g := range r.sortedGroups() {
		failed := strconv.Itoa(g.Failed)
		if g.Known > 0 {
			failed = fmt.Sprintf("%d (%d known)", g.Failed, g.Known)
		}
		groups.Add(g.Op.String(), r.format(g), strconv.Itoa(g.Checked), failed, strconv.Itoa(sum(g.Skipped)))
		kinds, failedKinds = addCounts(kinds, g.Kinds), addCounts(failedKinds, g.FailedKinds)
		skipped, repeats = addCounts(skipped, g.Skipped), addCounts(repeats, g.Repeats)
		if e := g.Complex; e != nil {
			complexRows.Add(g.Op.String(), r.format(g), e.Real.String(), e.Imaginary.String(), e.Modulus.String())
		}
		if h := g.Errors; h != nil && g.Checked > 0 {
			row := []string{g.Op.String(), r.format(g), fmt.Sprint(h.Bound), h.Max.String()}
			for _, n := range h.Counts {
				row = append(row, strconv.Itoa(n))
			}
			errorRows.Add(row...)
		}
	}
	kindRows := table.New("kind", "checked", "failed").AlignRight(1, 2)
	for _, kind := range slices.Sorted(maps.Keys(kinds)) {
		kindRows.Add(kind, strconv.Itoa(kinds[kind]), strconv.Itoa(failedKinds[kind]-repeats[kind]))
	}
	return slices.DeleteFunc([]section{
		{"", groups},
		{"", kindRows},
		{"Errors in ulps", errorRows},
		{"Largest errors", r.peakTable()},
		{"Largest complex errors, in ulps of each part and of the modulus", complexRows},
		{"Cases that repeat a failing request, which counts once", countTable(repeats)},
		r.departuresSection(),
		{"Exact fallbacks", countTable(r.Counters)},
		{"Skipped", countTable(skipped)},
	}, func(s section) bool { return len(s.Table.Rows) == 0 })
}

// sortedGroups orders the groups by operation and precision, since those of a
// file appear as their batches fill.
func (r *Report) sortedGroups() []*Group {
	return slices.SortedStableFunc(slices.Values(r.Groups), func(a, b *Group) int {
		return cmp.Or(cmp.Compare(a.Op, b.Op), cmp.Compare(a.Prec, b.Prec), cmp.Compare(a.Range.Emax, b.Range.Emax))
	})
}

func countTable(counts map[string]int) *table.Table {
	t := table.New().AlignRight(0)
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		t.Add(strconv.Itoa(counts[name]), name)
	}
	return t
}

func (r *Report) formatHeading() string {
	switch residue := func(g *Group) bool { return g.Op.IsResidue() }; {
	case !slices.ContainsFunc(r.Groups, residue):
		return "bits"
	case slices.ContainsFunc(r.Groups, func(g *Group) bool { return !residue(g) }):
		return "bits or moduli"
	}
	return "moduli"
}

// format names a group's precision or basis, and its range unless the heading
// does.
func (r *Report) format(g *Group) string {
	switch {
	case g.Op.IsResidue():
		return describeBasis(g.Basis)
	case g.Prec == 0 && len(r.Settings.Precs) == 0:
		return "any"
	case g.Prec == 0:
		return joinNumbers(r.Settings.Precs)
	case g.Range != r.Settings.Range:
		return fmt.Sprintf("%d, emax %d", g.Prec, g.Range.Emax)
	}
	return fmt.Sprint(g.Prec)
}

func (k Key) title() string {
	switch {
	case k.Op.IsResidue() && k.Basis == nil:
		return fmt.Sprint(k.Op, " on a drawn basis")
	case k.Op.IsResidue():
		return fmt.Sprintf("%v on %s", k.Op, describeBasis(k.Basis))
	case k.Prec == 0:
		return k.Op.String()
	}
	return fmt.Sprintf("%v at %d bits", k.Op, k.Prec)
}

func describeRange(g exact.Range) string {
	text := fmt.Sprintf("exponents %d to %d", g.Emin, g.Emax)
	if g.Subnormals {
		text += " with subnormals"
	}
	return text
}

func joinNumbers[T int | uint | uint64](numbers []T) string {
	texts := make([]string, len(numbers))
	for i, n := range numbers {
		texts[i] = fmt.Sprint(n)
	}
	return strings.Join(texts, ",")
}

// Failures returns a paragraph for each example and each regression.
func (r *Report) Failures() []string {
	var paragraphs []string
	for _, g := range r.sortedGroups() {
		for _, f := range g.Examples {
			paragraphs = append(paragraphs, fmt.Sprintf("FAIL %s: %s", g.title(), f))
		}
	}
	if r.silent() {
		paragraphs = paragraphs[:min(len(paragraphs), 1)]
	}
	for _, regression := range r.complaints() {
		paragraphs = append(paragraphs, "FAIL "+table.Plain(regression))
	}
	return paragraphs
}

var faultTitles = map[Fault]string{
	FaultRounding: "wrongly rounded",
	FaultValue:    "wrong value",
	FaultSpecial:  "wrong special value",
	FaultZeroSign: "wrong sign of zero",
	FaultAcc:      "wrong accuracy",
	FaultFlags:    "wrong exception flags",
	FaultError:    "no valid answer",
}

// String describes the failure in a few lines.
func (f Failure) String() string {
	var text strings.Builder
	text.WriteString(table.Plain(fmt.Sprintf("%s (%s case)", cmp.Or(faultTitles[f.Fault], string(f.Fault)), f.Kind)))
	var ulps, before string
	if f.Before != nil {
		before = fmt.Sprintf("%v ulp before shrinking, at %s", f.Before.Ulps, f.Before.cited())
	}
	switch e := f.Complex; {
	case e != nil:
		ulps = fmt.Sprintf("%v ulp in the real part, %v ulp in the imaginary part, %v ulp of the modulus", e.Real, e.Imaginary, e.Modulus)
	case f.Ulps != nil && f.Distance != nil:
		ulps = fmt.Sprintf("%v ulp from the expected value, %v ulp from the true result", f.Distance, f.Ulps)
	case f.Ulps != nil:
		ulps = fmt.Sprintf("%v ulp from the true result", f.Ulps)
	}
	for _, line := range [][2]string{
		{"from", f.Origin}, {"request", f.Request}, {"got", f.Got}, {"expected", f.Want},
		{"moduli", f.Residue.Moduli}, {"integers", f.Residue.Integers}, {"boundary", f.Residue.Boundary}, {"error", f.Residue.Error},
		{"error", ulps}, {"found", before}, {"note", f.Note}, {"reproduce", f.Reproduce},
	} {
		if line[1] != "" {
			fmt.Fprintf(&text, "\n  %-10s %s", line[0]+":", table.Plain(line[1]))
		}
	}
	return text.String()
}

// WriteText prints the report for a reader.
func (r *Report) WriteText(w io.Writer) error {
	var text bytes.Buffer
	fmt.Fprintln(&text, r.heading())
	if r.Oracle != "" {
		fmt.Fprintf(&text, "The oracle of the special, C23 and transcendental complex functions is %s.\n", table.Plain(r.Oracle))
	}
	for _, s := range r.sections() {
		fmt.Fprintln(&text)
		if s.Title != "" {
			fmt.Fprintln(&text, s.Title)
		}
		if err := s.Table.WriteText(&text); err != nil {
			return err
		}
	}
	for _, paragraph := range r.Failures() {
		fmt.Fprintf(&text, "\n%s\n", paragraph)
	}
	fmt.Fprintf(&text, "\n%s\n", r.Summary())
	_, err := text.WriteTo(w)
	return err
}
