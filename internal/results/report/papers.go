package report

import (
	"fmt"
	"regexp"

	"github.com/rnsbench/rnsbench/internal/results/result"
	"github.com/rnsbench/rnsbench/internal/table"
)

const (
	papersChapterTitle = "Do the papers' claims hold?"

	holds, fails = "holds", "fails"
)

// A thesis is a paper's claim that its method beats a rival, in the rows whose name matches.
type thesis struct {
	paper, claim  string
	method, rival string
	rows          string // a regular expression
}

// theses has each paper's claims, and the cases beyond its experiments in which a user would rely on them.
// The rows of the 2014 paper are those on the library's own basis, whose names have no moduli.
var theses = []thesis{
	{"Intervals, 2013", "The interval beats mixed radix, on uniform values", "interval", "mixed-radix", `^ipc: .*values=uniform`},
	{"Intervals, 2013", "The same, on small and near-boundary values", "interval", "mixed-radix", `^ipc: .*values=(small|boundary)`},
	{"Scaling, 2018", "Scaling by a word beats the CRT, on uniform values", "interval", "gmp", `^scaling: .*values=uniform`},
	{"Scaling, 2018", "So does scaling by 2^D", "step30", "gmp", `^scaling: .*values=uniform`},
	{"Scaling, 2018", "Beyond the paper: the same, on small values", "step30", "gmp", `^scaling: .*values=small`},
	{"The MP format, 2014", "It beats MPFR on matrix products and the heat equation", library, baseline, `^mp2014: (matmul|heat, dt=\w+), \d+ bits`},
	{"The MP format, 2014", "The same, on single operations left unrounded", library, baseline, `^mp2014: (cmp|[^,]* \(deferred\)), \d+ bits`},
	{"The MP format, 2014", "Beyond the paper: the same, rounded as MPFR rounds them", library, baseline, `^mp2014: (add|sub|mul|div|[xz] [-+]= [^,(]*), \d+ bits`},
	{"Interval logarithms, 2019", "A multiplication with scaling beats a positional one (claimed for parallel hardware)", "rnslog", baseline, `^ilc: mul of products`},
	{"Galois fields", "Indices speed up an exact division", "index", "gmp", `^galois: exact div`},
	{"Galois fields", "They beat iteration in a division with a remainder", "index", "fermat", `^galois: div,`},
}

// papersChapter judges each thesis that the rows test.
func papersChapter(rows work) chapter {
	t := table.New("paper", "claim", "verdict", "speed-up", "over", "rows won", "level", "lost").AlignRight(3, 5, 6, 7)
	for _, th := range theses {
		name := regexp.MustCompile(th.rows)
		tests := rows.where(func(r result.Row) bool {
			return r.Ratios(th.rival) != nil && r.Contenders[0].Name == th.method && name.MatchString(r.String())
		})
		rival := func(result.Row) []string { return []string{th.rival} }
		counts := map[outcome]int{}
		for _, c := range tests.against(rival) {
			counts[outcomeOf(c.Estimate)]++
		}
		if len(tests) > 0 {
			t.Add(th.paper, th.claim, verdictOnThesis(counts), tests.rangeOver(rival), th.rival,
				fmt.Sprint(counts[win]), fmt.Sprint(counts[tie]), fmt.Sprint(counts[loss]))
		}
	}
	if len(t.Rows) == 0 {
		return chapter{}
	}
	section := result.Section{Title: "Verdicts", Table: t}
	if hasPartMark(t) {
		section.Notes = []string{partNote}
	}
	return chapter{
		ID: "verdicts", Title: papersChapterTitle, Sections: []result.Section{section},
		Intro: "Each claim is tested on one core, in every row that bears on it. It holds if the paper's method wins some of them and loses none, " +
			"and fails in the opposite case. The 2014 format is timed as its descendant " + library + ", on that library's own moduli.",
	}
}

func verdictOnThesis(counts map[outcome]int) string {
	switch won, lost := counts[win] > 0, counts[loss] > 0; {
	case won && lost:
		return "holds in part"
	case won:
		return holds
	case lost:
		return fails
	default:
		return "level"
	}
}
