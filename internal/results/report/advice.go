package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/internal/results/result"
	"github.com/rnsbench/rnsbench/internal/table"
)

// An advice is the line that a kind of work has in the report's opening.
type advice struct {
	Label        string
	Range        string // of the speed-ups over the fastest peer
	Peers        string // the libraries that are the fastest at some precision
	OverBaseline string // the range over the baseline; empty if that was not timed
	WinsFrom     string
	Promise      string
	Note         int // the number of its caveat among the answer's, or 0
}

// families names the suites whose many rows are one kind of work.
var families = map[string]string{"functions": "elementary functions", "axpy": "scaled vector sums", "heat": "runs of the heat equation"}

// vectorPrefix starts the name of an operation on each element of a vector.
const vectorPrefix = "vector "

// familyOf names the kind of work that a row shares with others, or returns "".
func familyOf(row result.Row) string {
	family := families[row.Suite]
	if family != "" && strings.HasPrefix(row.Op, vectorPrefix) {
		family += " of a vector"
	}
	return family
}

// advise gives each kind of work among the verdicts one line, and adds its
// caveats to the answer's.
func (a *answer) advise(verdicts []verdict) (lines []advice) {
	for len(verdicts) > 0 {
		family := familyOf(verdicts[0].rows[0])
		var kin, rest []verdict
		for i, v := range verdicts {
			if i == 0 || family != "" && familyOf(v.rows[0]) == family {
				kin = append(kin, v)
			} else {
				rest = append(rest, v)
			}
		}
		lines, verdicts = append(lines, a.adviceOn(kin, family)), rest
	}
	return lines
}

func (a *answer) adviceOn(kin []verdict, family string) advice {
	var rows work
	var members []string
	for _, v := range kin {
		rows, members = append(rows, v.rows...), append(members, v.rows.name()+" "+v.rows.rangeOver(anyPeer))
	}
	line, caveat := advice{
		Label: kin[0].Label, Range: rows.rangeOver(anyPeer), Peers: rows.fastestLibraries(), OverBaseline: rows.rangeOver(theBaseline),
		WinsFrom: kin[0].winsFrom(), Promise: rows.promise(),
	}, kin[0].Caveat
	if len(kin) > 1 {
		line.Label, line.WinsFrom, caveat = fmt.Sprintf("%d %s", len(kin), family), "", strings.Join(members, "; ")
	}
	if caveat != "" {
		if !slices.Contains(a.Caveats, caveat) {
			a.Caveats = append(a.Caveats, caveat)
		}
		line.Note = slices.Index(a.Caveats, caveat) + 1
	}
	return line
}

// Details gives all but the label and the range in one line.
func (line advice) Details() string {
	parts := []string{"over " + line.Peers}
	if line.OverBaseline != "" && (line.Peers != baseline || line.OverBaseline != line.Range) {
		parts = append(parts, line.OverBaseline+" over "+baseline)
	}
	if line.WinsFrom != "" {
		parts = append(parts, "wins from "+line.WinsFrom)
	}
	if line.Promise != "" {
		parts = append(parts, "adds "+line.Promise)
	}
	return strings.Join(parts, " · ")
}

// table has a row for each line of advice.
func (g verdictGroup) table() *table.Table {
	t := table.New("work", "over the fastest peer", "that peer", "over "+baseline, "wins from", "promise", "note").AlignRight(1, 3, 6)
	for _, line := range g.Lines {
		note := ""
		if line.Note > 0 {
			note = fmt.Sprint(line.Note)
		}
		t.Add(line.Label, line.Range, line.Peers, line.OverBaseline, line.WinsFrom, line.Promise, note)
	}
	return withoutEmptyColumns(t)
}

func withoutEmptyColumns(t *table.Table) *table.Table {
	return t.Select(func(column int) bool {
		return slices.ContainsFunc(t.Rows, func(cells []string) bool { return cells[column] != "" })
	})
}
