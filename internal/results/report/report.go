// Package report turns benchmark runs into an answer to "when should I use
// residue arithmetic?", with the plots and tables behind it, as HTML, Markdown
// and LaTeX. Every sentence with a figure in it is computed from the samples.
package report

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rnsbench/rnsbench/internal/machine"
	"github.com/rnsbench/rnsbench/internal/peer"
	"github.com/rnsbench/rnsbench/internal/results/chart"
	"github.com/rnsbench/rnsbench/internal/results/result"
	"github.com/rnsbench/rnsbench/internal/table"
)

const (
	libraryTitle = "When should I use residue arithmetic?"
	papersTitle  = "Residue algorithms, measured"

	legend = "Figures are speed-ups, from the worst precision to the best. The verdict is against the fastest peer at each precision. " +
		"The size from which it wins is the least of those measured. A promise is one that " + library + " makes and that peer does not. " +
		"Deferred work leaves its result unrounded, to be rounded once at the end of a chain."

	method = "All the implementations in a row get the same operands and take turns, round by round, " +
		"and their results are checked. A speed-up is the median over the rounds of a peer's time divided by " +
		"the subject's, with a 95% confidence interval from order statistics, or the whole range where slow work had fewer than six rounds. " +
		"It counts as a win or a loss only if the whole interval lies on one side of 1×."
)

// An Input is a run and the path that it was read from.
type Input struct {
	Path string
	Run  *result.Run
}

// A Report is ready to be written in any form.
type Report struct {
	Title string
	Views []view
	Runs  result.Section
	// Warnings say what is missing from the inputs, or was left out.
	Warnings []string

	study *study // of the subject that the user chose, if there is one
}

// A view holds what one processor did: the library's work on one kernel, or
// the papers' experiments. Times from two views are never set against each other.
type view struct {
	scope

	ID, Name string
	Machine  string
	Notes    []string // of the runs
	Answer   answer
	Chapters []chapter

	rows  []result.Row
	index map[result.Key]int // into rows
	study *study
}

type scope struct {
	cpu    string
	papers bool
	kernel string // empty for the papers, whose tables may compare kernels
}

// rank returns the scope's place among a processor's views: the widest kernel
// first, and the papers last.
func (s scope) rank() int {
	if s.papers {
		return 1
	}
	return map[string]int{"avx512": -2, "avx2": -1}[s.kernel]
}

func (s scope) name() string {
	if s.papers {
		return "The papers"
	}
	return cmp.Or(map[string]string{"avx2": "AVX2", "avx512": "AVX-512", "": "default"}[s.kernel], s.kernel) + " kernel"
}

func (s scope) processor() string { return machine.Processor(s.cpu) }

// A chapter answers one question with figures and tables.
type chapter struct {
	ID, Title, Intro string
	Figures          []figure
	Sections         []result.Section
}

// A figure is the panels of one suite. It becomes one SVG and one PDF file.
type figure struct {
	Title  string
	File   string // without directory or extension
	Panels []panel
}

// A panel is a chart with its description for those who cannot see it.
type panel struct {
	Chart       chart.Chart
	Description string
}

// New analyses the inputs. A row that several of them hold is taken from the last.
// The processor of the latest run comes first.
func New(inputs []Input) (*Report, error) {
	r := &Report{Runs: runsSection(inputs)}
	for _, input := range inputs {
		r.add(input)
	}
	if len(r.Views) == 0 {
		return nil, errors.New("the result files hold no rows")
	}
	latest := map[string]time.Time{} // by processor
	for _, input := range inputs {
		if run := input.Run; run.Started.After(latest[run.Machine.CPU]) {
			latest[run.Machine.CPU] = run.Started
		}
	}
	slices.SortStableFunc(r.Views, func(a, b view) int { return cmp.Or(latest[b.cpu].Compare(latest[a.cpu]), a.rank()-b.rank()) })
	oneCPU := !slices.ContainsFunc(r.Views, func(v view) bool { return v.cpu != r.Views[0].cpu })
	r.Title = libraryTitle
	if !slices.ContainsFunc(r.Views, func(v view) bool { return !v.papers }) {
		first := &r.Views[0]
		r.Title = papersTitle
		if s, ok := newStudy(inputs[len(inputs)-1].Run.Subject, first); ok {
			r.Title, r.study, first.study = s.title(), &s, &s
		}
	}
	names := fileNames{}
	for i := range r.Views {
		v := &r.Views[i]
		v.ID, v.Name = names.unique(cmp.Or(v.kernel, strings.TrimPrefix(v.name(), "The "))), v.name()
		if !oneCPU {
			v.Name += " on " + v.processor()
		}
		v.analyse(names)
	}
	return r, nil
}

// headlineView returns the first view of the library's work or, if there is none, the first of all.
func (r *Report) headlineView() view {
	return r.Views[max(0, slices.IndexFunc(r.Views, func(v view) bool { return !v.papers }))]
}

func (r *Report) add(input Input) {
	name, info := filepath.Base(input.Path), input.Run.Machine
	if !input.Run.Complete {
		r.Warnings = append(r.Warnings, name+" is from a run that stopped early, so rows are missing.")
	}
	if input.Run.Quick {
		r.Warnings = append(r.Warnings, name+" is from a quick run, whose times are rough.")
	}
	replaced := 0
	for _, row := range input.Run.Rows {
		in := scope{cpu: info.CPU, papers: fromAPaper(row)}
		if !in.papers {
			in.kernel = cmp.Or(row.Kernel, info.Kernel)
		}
		i := slices.IndexFunc(r.Views, func(v view) bool { return v.scope == in })
		if i < 0 {
			i = len(r.Views)
			r.Views = append(r.Views, view{scope: in, Machine: describe(info), index: map[result.Key]int{}})
		}
		v, key := &r.Views[i], row.Key()
		if input.Run.Note != "" {
			v.Notes = appendNew(v.Notes, input.Run.Note)
		}
		if j, ok := v.index[key]; ok {
			v.rows[j] = row
			replaced++
		} else {
			v.index[key] = len(v.rows)
			v.rows = append(v.rows, row)
		}
	}
	if replaced > 0 {
		r.Warnings = append(r.Warnings, fmt.Sprintf("%s replaces earlier measurements of the same work: %d of its rows.", name, replaced))
	}
}

// describe gives the machine in one line, and says so if a build that matters is unknown.
func describe(info machine.Info) string {
	info.Libraries = slices.Clone(info.Libraries)
	for i, library := range info.Libraries {
		if library.Build == "" && peer.TraitsOf(library.Name).Tunable {
			info.Libraries[i].Build = "build not recorded"
		}
	}
	return info.String()
}

func (v *view) analyse(names fileNames) {
	rows := withKernelsNamed(v.rows)
	works := worksOf(rows)
	var opening chapter
	switch {
	case v.study != nil:
		v.Name, v.Answer.Lead, opening = "Residue integers", v.study.lead(), v.study.chapter()
	case v.papers:
		v.Answer.Lead = "These suites rerun the experiments of the papers that the project follows, each beside its own baselines. " +
			"They show how the published methods fare today; the other suites show when to use " + library + "."
		opening = papersChapter(v.rows)
	default:
		v.Answer = newAnswer(works, v.Name)
	}
	for _, c := range []chapter{
		opening,
		publishedChapter(rows),
		precisionChapter(works),
		sizeChapter(works),
		overtakenChapter(works),
		errorChapter(works),
		{ID: "tables", Title: "Every measurement", Sections: result.Sections(v.rows)},
	} {
		if len(c.Figures)+len(c.Sections) == 0 {
			continue
		}
		c.ID = v.ID + "-" + c.ID
		for i := range c.Figures {
			c.Figures[i].File = names.unique(c.ID + "-" + c.Figures[i].Title)
		}
		v.Chapters = append(v.Chapters, c)
	}
}

// withKernelsNamed adds the kernel to the variant in tables that have several.
func withKernelsNamed(rows []result.Row) []result.Row {
	var named []result.Row
	for _, group := range result.GroupBy(rows, result.Row.Title) {
		several := len(result.GroupBy(group, func(r result.Row) string { return r.Kernel })) > 1
		for _, row := range group {
			if several && row.Kernel != "" {
				row.Variant = strings.TrimPrefix(row.Variant+", "+row.Kernel, ", ")
			}
			named = append(named, row)
		}
	}
	return named
}

// fileNames makes text from result files safe as file names and HTML ids.
type fileNames map[string]bool

var unsafeInName = regexp.MustCompile(`[^a-z0-9]+`)

func (used fileNames) unique(text string) string {
	const longest = 80
	stem := unsafeInName.ReplaceAllString(strings.ToLower(text), "-")
	stem = cmp.Or(strings.Trim(stem[:min(len(stem), longest)], "-"), "results")
	name := stem
	for n := 2; used[name]; n++ {
		name = stem + "-" + strconv.Itoa(n)
	}
	used[name] = true
	return name
}

func runsSection(inputs []Input) result.Section {
	t := table.New("file", "started", "kernel", "seed", "version", "command")
	for _, input := range inputs {
		run := input.Run
		t.Add(filepath.Base(input.Path), run.Started.UTC().Format(time.DateOnly), run.Machine.Kernel,
			strconv.FormatUint(run.Seed, 10), cmp.Or(fmt.Sprintf("%.12s", run.Machine.Commit), run.Machine.Version), run.Command)
		if strings.HasSuffix(run.Machine.Commit, "+dirty") {
			t.Rows[len(t.Rows)-1][4] += ", modified"
		}
	}
	return result.Section{Title: "Runs", Table: t}
}
