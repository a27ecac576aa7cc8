package report

import (
	"encoding/xml"
	"errors"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/internal/machine"
	"github.com/rnsbench/rnsbench/internal/results/result"
	"github.com/rnsbench/rnsbench/internal/testenv"
)

// markup is a name that would be more than text in HTML, Markdown or LaTeX.
const markup = `<b id="x">|*$\_{`

func steady(name string, ns, ulps float64) result.Contender {
	return result.Contender{Name: name, Samples: []float64{ns, ns, ns, ns, ns, ns}, ULPs: new(result.Number(ulps))}
}

// madeUpRow has the given speed-up over mpfr, within 2%, and a tenth of it over flint.
func madeUpRow(suite, op string, prec uint, size int, speedup float64) result.Row {
	ns := float64(prec) / 10
	mpfr := steady("mpfr", ns*speedup, 0.5+float64(size)/10)
	mpfr.Samples[0] *= 1.02
	mpfr.Samples[1] *= 0.98
	return result.Row{
		Suite: suite, Op: op, Prec: prec, Size: size, SizeName: "order", Per: "operation",
		Contenders: []result.Contender{steady(library, ns, 0.5), mpfr, steady("flint", ns*speedup/10, 1)},
	}
}

// madeUpRun has a win, a loss, a mixed case and a paper's table.
func madeUpRun(kernel string, scale float64) *result.Run {
	run := &result.Run{Complete: true, Machine: machine.Info{CPU: "Made-up CPU", OS: "linux", Arch: "amd64", Go: "go1.26", Kernel: kernel}}
	for i, prec := range []uint{239, 1024, 4096} {
		for _, order := range []int{2, 8, 400, 800} {
			run.Rows = append(run.Rows, madeUpRow("matmul", "matmul", prec, order, scale*float64(order*(i+1))/50))
		}
		run.Rows = append(run.Rows,
			madeUpRow("ops", "div", prec, 0, 0.5/float64(i+1)),
			madeUpRow("ops", "cmp", prec, 0, []float64{0.5, 1, 20}[i]))
	}
	paper := madeUpRow("mp2014", "mul", 235, 0, 4)
	paper.Contenders[2].ULPs = new(result.Number(math.Inf(1)))
	paper.Contenders = append(paper.Contenders, steady(markup, 7, 0))
	paper.Figures = []result.Figure{
		{Name: "over MPFR", Value: 7.39, Kind: result.Published, Source: "A paper, 2014", Over: "mpfr"},
		{Name: "efficiency", Value: 0.65, Kind: result.Published, Source: "A paper, 2014"},
		{Name: "efficiency", Value: 0.4},
		{Name: "cycles", Value: 43, Kind: result.Published, Source: "A paper, 2014"},
		{Name: "cycles", Value: 42, Kind: result.Model},
		{Name: "GPU time", Value: 5, Unit: "µs", Kind: result.Published, Source: "A paper, 2014"},
	}
	wider := paper
	wider.Prec, wider.Figures = 470, nil
	run.Rows = append(run.Rows, paper, wider)
	return run
}

func TestHeadlineIsOfTheLatestProcessorAndItsWidestKernel(t *testing.T) {
	other, widest := madeUpRun("avx2", 0.5), madeUpRun("avx512", 1)
	widest.Machine.CPU, widest.Note = "AMD EPYC (family 26, model 2)", "From an older release."
	r, err := New([]Input{{"a.json", other}, {"b.json", widest}})
	require.NoError(t, err)
	assert.Regexp(t, `(?s)order 400 +\| +0.80× \| +1.6× \| +2.4× \| flint +\| +8.0–24× \| order 800 / 400 / 400 \| correct rounding \|.*`+
		`AVX-512 kernel, on one core: AMD EPYC \(Zen 5\), linux`, printed(t, r.writeHeadlineTable))

	other.Started = widest.Started.Add(time.Hour)
	r, err = New([]Input{{"a.json", other}, {"b.json", widest}})
	require.NoError(t, err)
	assert.Contains(t, printed(t, r.writeHeadlineTable), "AVX2 kernel, on one core: Made-up CPU")
	assert.Contains(t, printed(t, r.WriteMarkdown), "(Zen 5), linux/amd64, go1.26. From an older release.")
}

func TestHeadlineHasADozenRowsAtMost(t *testing.T) {
	assert.LessOrEqual(t, len(headlineWork), 12)
}

func TestTheVerdictIsAgainstTheFastestPeer(t *testing.T) {
	exp := madeUpRow("functions", "exp", 239, 0, 3)
	exp.Contenders[2] = steady("flint", exp.Contenders[0].Samples[0]/2, 1)
	rows := []result.Row{exp}
	for order, speedup := range map[int]float64{10: 2, 30: 12, 400: 50} {
		lu := madeUpRow("factor", "lu", 239, order, speedup)
		lu.Contenders[1].Note = "timed on a matrix of the same kind, of order 9"
		lu.Contenders = append(lu.Contenders, steady("one-thread", 1, 0.5))
		rows = append(rows, lu)
	}
	a := newAnswer(worksOf(rows), "")
	assert.Equal(t, []verdictGroup{
		{win, "Use rnsfp for", []advice{{"LU, order 400", "5.0×", "flint", "50×†", "order 30", "", 1}}},
		{loss, "Another library is faster at", []advice{{"exp", "0.50×", "flint", "3.0×", "", "correct rounding", 0}}},
	}, a.Groups)
	assert.Equal(t, "Use it for LU. At best rnsfp is 5.0× as fast as the fastest peer (flint; LU, order 400, 239 bits). "+
		"Another library is faster at 1 of 2 kinds of work. At worst rnsfp is 5.0× as slow (flint; LU, order 10, 239 bits). "+
		"Small jobs lose, at one precision or more: LU at order 10.", a.Lead)

	r, err := New([]Input{{"a.json", &result.Run{Rows: rows}}})
	require.NoError(t, err)
	assert.Regexp(t, `(?s)LU, order 400 +\| +5.0× \| flint +\| +50×† \|.*LU, order 10 +\| +0.20× .*† The peer is slow`, printed(t, r.writeHeadlineTable))
}

func TestAPromiseIsOneThatThePeerDoesNotMake(t *testing.T) {
	against := func(suite, op string, names ...string) string {
		var w work
		for _, name := range names {
			w = append(w, result.Row{Suite: suite, Op: op, Contenders: []result.Contender{steady(library, 1, 0.5), steady(name, 2, 0.5)}})
		}
		return w.promise()
	}
	assert.Empty(t, against("functions", "vector exp", "mpfr"))
	assert.Empty(t, against("dot", "dot", "mpfr-sum"))
	assert.Empty(t, against("factor", "lu", "flint"))
	assert.Equal(t, "correct rounding", against("dot", "dot", "mpfr"))
	assert.Equal(t, "correct rounding, unlike flint", against("functions", "vector exp", "mpfr", "flint"))
	assert.Equal(t, "proved digits", against("eigen", "eigensym", "mpfr"))
}

func TestMarkdownOpensWithItsContentsAndThePapers(t *testing.T) {
	run := madeUpRun("avx2", 1)
	for variant, ns := range map[string][]float64{"values=uniform": {2, 3}, "values=small": {0.5, 2}} {
		for i, ns := range ns {
			run.Rows = append(run.Rows, result.Row{
				Suite: "ipc", Op: "cmp", Variant: variant, Size: i + 1,
				Contenders: []result.Contender{steady("interval", 1, 0), steady("mixed-radix", ns, 0)},
			})
		}
	}
	run.Rows = append(run.Rows, madeUpRow("mp2014", "div", 239, 0, 0.5))
	r, err := New([]Input{{"a.json", run}})
	require.NoError(t, err)
	text := printed(t, r.WriteMarkdown)
	assert.Regexp(t, `(?s)## Contents.*uniform values +\| holds +\| +2.0–3.0× .*near-boundary values +\| holds in part .*`+
		`rounded as MPFR rounds them +\| holds in part .*\n## AVX2 kernel\n`, text)
	assert.Equal(t, 1, strings.Count(text, "### Verdicts"))
	assert.Contains(t, text, "(#do-the-papers-claims-hold-the-papers)")
	for _, heading := range regexp.MustCompile(`(?m)^## (.*)`).FindAllStringSubmatch(text, -1)[1:] {
		assert.Contains(t, text, strings.TrimPrefix(link("", heading[1]), "["))
	}
	assert.Equal(t, fails, verdictOnThesis(map[outcome]int{loss: 1, tie: 1}))
}

func TestFunctionsShareALine(t *testing.T) {
	a := newAnswer(worksOf([]result.Row{
		madeUpRow("functions", "sin", 239, 0, 0.5), madeUpRow("functions", "vector exp", 239, 0, 0.3), madeUpRow("functions", "exp", 239, 0, 0.25),
	}), "")
	assert.Equal(t, []advice{
		{"2 elementary functions", "0.025–0.050×", "flint", "0.25–0.50×", "", "correct rounding", 1},
		{"vector exp", "0.030×", "flint", "0.30×", "", "correct rounding", 0},
	}, a.Groups[0].Lines)
	assert.Equal(t, []string{"sin 0.050×; exp 0.025×"}, a.Caveats)
}

func TestSummaryFitsAScreen(t *testing.T) {
	deferred, noisy := madeUpRow("ops", "add", 239, 0, 2), madeUpRow("ops", "add", 239, 0, 0.4)
	deferred.Deferred = true
	noisy.Contenders[2].Samples[0] *= 2
	run := &result.Run{Complete: true, Machine: machine.Info{CPU: "Z80", Kernel: "avx2"}}
	run.Rows = []result.Row{noisy, deferred, madeUpRow("factor", "lu", 239, 100, 9), madeUpRow("ops", "sqrt", 239, 0, 0.2)}
	r, err := New([]Input{{"a.json", run}})
	require.NoError(t, err)
	assert.Equal(t, `Speed-up of rnsfp over the fastest peer
Z80, AVX2 kernel

               239 bits  peer   over mpfr  deferred
lu, order 100     0.90×  flint       9.0×
add             ~0.040×  flint      0.40×     0.20×

Below 1×, the peer is faster. ~ Noise leaves it uncertain by more than 10%.
Deferred: over the fastest peer, with rnsfp's result left unrounded.
`, printed(t, r.WriteSummary))

	run.Rows = run.Rows[3:]
	r, err = New([]Input{{"a.json", run}})
	require.NoError(t, err)
	assert.ErrorContains(t, r.WriteSummary(io.Discard), "a summary needs")
}

func madeUpReport(t *testing.T) *Report {
	t.Helper()
	second := madeUpRun("avx2", 0.5)
	second.Rows = second.Rows[:len(second.Rows)-2]
	r, err := New([]Input{{"dir/a.json", madeUpRun("avx512", 1)}, {"b.json", second}})
	require.NoError(t, err)
	return r
}

func printed(t *testing.T, write func(io.Writer) error) string {
	t.Helper()
	var out strings.Builder
	require.NoError(t, write(&out))
	return out.String()
}

func TestAnswerComesFromTheSamples(t *testing.T) {
	r, err := New([]Input{{"a.json", madeUpRun("avx2", 2)}})
	require.NoError(t, err)
	assert.Contains(t, regexp.MustCompile(`([ -])[ -]+`).ReplaceAllString(printed(t, r.WriteMarkdown), "$1"), `
**Use rnsfp for:**

| work | over the fastest peer | that peer | over mpfr | wins from | promise | note |
|-|-:|-|-:|-|-|-:|
| matrix product, order 400 | 1.6–4.8× | flint | 16–48× | order 400 | correct rounding | 1 |

**It depends, or is level:**

| work | over the fastest peer | that peer | over mpfr | note |
|-|-:|-|-:|-:|
| cmp | 0.050–2.0× | flint | 0.50–20× | 2 |

**Another library is faster at:**

| work | over the fastest peer | that peer | over mpfr | promise |
|-|-:|-|-:|-|
| div | 0.017–0.050× | flint | 0.17–0.50× | correct rounding |

`+legend+" "+partNote+`

1. can lose at order 2 and 8
2. faster at 4096 bits; slower at 239 and 1024 bits
`)
	assert.Equal(t, "order 800 at 239 bits; 400 at 1024 and 4096 bits", madeUpReport(t).Views[0].Answer.verdicts[0].winsFrom())
}

func TestAnswerUsesThePeersThatThereAre(t *testing.T) {
	row := madeUpRow("ops", "mul", 239, 0, 30)
	row.Contenders[1] = result.Contender{Name: "mpfr", Unavailable: "no cgo"}
	assert.Contains(t, newAnswer(worksOf([]result.Row{row}), "").Lead, "3.0× as fast as the fastest peer (flint")
	row.Contenders = row.Contenders[:2]
	assert.Contains(t, newAnswer(worksOf([]result.Row{row}), "").Lead, "cannot say")
}

func TestConversionsStandApart(t *testing.T) {
	a := newAnswer(worksOf([]result.Row{madeUpRow("ops", "to binary", 239, 0, 0.01), madeUpRow("ops", "div", 239, 0, 0.5)}), "")
	assert.Equal(t, "These runs show no work in which rnsfp clearly beats the fastest peer. "+
		"Another library is faster at 1 of 1 kinds of work. At worst, conversions aside, rnsfp is 20× as slow (flint; div, 239 bits).", a.Lead)
	assert.Equal(t, "0.010×", a.with(conversion)[0].rows.rangeOver(theBaseline))
}

func TestAFarLessAccurateResultIsNotRecommended(t *testing.T) {
	row := madeUpRow("solve", "solve", 239, 1e6, 0.2)
	v, _ := newVerdict(work{row})
	assert.Equal(t, loss, v.outcome, "flint is both faster and accurate")

	row.Contenders[2].ULPs = new(result.Number(900))
	v, _ = newVerdict(work{row})
	assert.Equal(t, tie, v.outcome)
	assert.Equal(t, "error 0.50 ulp, against 900 for the peers that are faster", v.Caveat)

	row = madeUpRow("ops", "x += y", 239, 0, 50)
	row.Contenders = append(row.Contenders, steady("mpfr-sum", 900, 0.5))
	row.Contenders[0].ULPs = new(result.Number(90))
	v, _ = newVerdict(work{row})
	assert.Equal(t, tie, v.outcome)
	assert.Equal(t, "error 90 ulp, against 0.50 for mpfr", v.Caveat)
}

func TestOvertakes(t *testing.T) {
	for want, speedups := range map[string][]float64{
		"always":           {2, 2, 2, 2},
		"never":            {0.5, 1, 1.01, 0.5}, // 1.01 is within the noise
		"from order 3":     {0.5, 1, 2, 2},
		"up to order 2":    {2, 2, 0.5, 0.5},
		"at order 1 and 4": {2, 0.5, 0.5, 2},
	} {
		var w work
		for i, speedup := range speedups {
			w = append(w, madeUpRow("matmul", "matmul", 239, i+1, speedup))
		}
		assert.Equal(t, want, w.sizeSweeps()[0].overtakes("mpfr"))
	}
}

func TestPublishedStandsBesideMeasured(t *testing.T) {
	section := publishedChapter(madeUpRun("avx2", 1).Rows).Sections[0]
	assert.Equal(t, [][]string{
		{"mul, 235 bits", "speed-up over mpfr", "7.39×", "4.00× ±2%"},
		{"mul, 235 bits", "efficiency", "0.650", "0.400"},
		{"mul, 235 bits", "cycles", "43", "none; the model gives 42"},
		{"mul, 235 bits", "GPU time, µs", "5", "not measured"},
	}, section.Table.Rows)
	assert.Equal(t, "Source: A paper, 2014.", section.Caption)
}

func TestInputsAreKeptApartOrReplacedOpenly(t *testing.T) {
	old, again, elsewhere := madeUpRun("avx2", 1), madeUpRun("avx2", 10), madeUpRun("avx2", 1)
	again.Complete, again.Rows = false, again.Rows[:4]
	elsewhere.Machine.CPU = "Another CPU"
	r, err := New([]Input{{"old", old}, {"again", again}, {"elsewhere", elsewhere}})
	require.NoError(t, err)
	var names []string
	for _, v := range r.Views {
		names = append(names, v.Name)
	}
	assert.Equal(t, []string{
		"AVX2 kernel on Made-up CPU", "AVX2 kernel on Another CPU", "The papers on Made-up CPU", "The papers on Another CPU",
	}, names)
	assert.Contains(t, r.Views[0].Answer.Lead, "16× as fast")
	assert.Equal(t, []string{
		"again is from a run that stopped early, so rows are missing.",
		"again replaces earlier measurements of the same work: 4 of its rows.",
	}, r.Warnings)

	_, err = New([]Input{{"empty", new(result.Run)}})
	assert.ErrorContains(t, err, "no rows")
}

func requireWellFormed(t *testing.T, svg string) {
	t.Helper()
	for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
		_, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return
		}
		require.NoError(t, err)
	}
}

func TestWriteFiles(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	require.NoError(t, madeUpReport(t).WriteFiles(dir))
	read := func(name string) string {
		data, err := os.ReadFile(filepath.Join(dir, name))
		require.NoError(t, err)
		return string(data)
	}

	plots, err := filepath.Glob(filepath.Join(dir, plotsDir, "*.svg"))
	require.NoError(t, err)
	assert.Len(t, plots, 13)
	for _, path := range plots {
		name := plotsDir + "/" + filepath.Base(path)
		assert.Contains(t, read("report.md"), "]("+name+")")
		requireWellFormed(t, read(name))
		assert.NotContains(t, read(name), "NaN")
	}
	for _, name := range []string{PageFile, "report.md", "tables.tex"} {
		assert.NotContains(t, read(name), markup, name)
	}
	assert.Contains(t, read("headline.svg"), "matrix product, order 400")
	assert.Regexp(t, `\| matrix product, order 400 +\| +0.80× \| +1.6× \| +2.4× \|`, read("headline.md"))

	t.Run("PDF", func(t *testing.T) {
		text, err := exec.Command(testenv.Program(t, "pdftotext"), filepath.Join(dir, "headline.pdf"), "-").CombinedOutput()
		require.NoError(t, err)
		assert.Contains(t, string(text), "Left of 1×, a peer is faster.")
	})
	t.Run("LaTeX", func(t *testing.T) {
		latex := exec.Command(testenv.Program(t, "pdflatex"), "-halt-on-error",
			`\documentclass{article}\usepackage{graphicx}\begin{document}\input{tables}\includegraphics{headline}\end{document}`)
		latex.Dir = dir
		log, err := latex.CombinedOutput()
		require.NoError(t, err, "%s", log)
	})
}

func TestHeadlineQualifiesSolving(t *testing.T) {
	assert.NotContains(t, printed(t, madeUpReport(t).writeHeadlineTable), "float64")

	run := madeUpRun("avx2", 1)
	hard := madeUpRow("solve", "solve", 239, 34, 0.25)
	hard.Variant = "ill-conditioned"
	run.Rows = append(run.Rows, madeUpRow("solve", "solve", 239, 400, 60), hard)
	r, err := New([]Input{{"a.json", run}})
	require.NoError(t, err)
	assert.Regexp(t, `(?s)linear solve, order 400 +\| +6.0×.*linear solve, ill-conditioned, order 34 +\| +0.025×.*steered by float64`,
		printed(t, r.writeHeadlineTable))
}

func TestSumsOfProductsAreSetAgainstTheFasterFormOfMPFR(t *testing.T) {
	run := &result.Run{Complete: true, Machine: machine.Info{Libraries: []machine.Library{{Name: "flint", Version: "3.5.0"}}}}
	for length, speedup := range map[int]float64{100: 9, 1000: 10, 100_000: 4} {
		row := madeUpRow("dot", "dot", 239, length, speedup)
		row.Contenders = row.Contenders[:2]
		run.Rows = append(run.Rows, row)
	}
	write := func() (headline, whole string) {
		r, err := New([]Input{{"a.json", run}})
		require.NoError(t, err)
		return printed(t, r.writeHeadlineTable), printed(t, r.WriteMarkdown)
	}
	headline, whole := write()
	assert.Regexp(t, `(?s) 1000 +\| +10×.*not timed in 3 of the rows.*FLINT was not timed.*flint 3.5.0 \(build not recorded\)`, headline)
	assert.NotContains(t, whole, "ulp, against", "MPFR's error would be that of only one form")

	run.Machine.Libraries[0].Build = "no BLAS"
	for i, row := range run.Rows {
		run.Rows[i].Contenders = append(run.Rows[i].Contenders, steady("mpfr-sum", 7*row.Contenders[0].Samples[0], 0.5))
	}
	headline, whole = write()
	assert.Regexp(t, `(?s) 1000 +\| +7.0×.*the faster of itself and mpfr-sum.*flint 3.5.0 \(no BLAS\)`, headline)
	assert.NotContains(t, whole, "not timed in")
	assert.NotContains(t, whole, "ulp, against")
	assert.Contains(t, whole, "At best rnsfp is 7.0× as fast")
}

// FuzzReport checks that whatever is a result file also makes a report.
func FuzzReport(f *testing.F) {
	seed, err := os.ReadFile("../result/testdata/v1.json")
	require.NoError(f, err)
	f.Add(seed)
	small := madeUpRun("avx2", 1)
	small.Rows = append(small.Rows[1:3], small.Rows[len(small.Rows)-2:]...)
	var text strings.Builder
	require.NoError(f, new(result.JSON).Write(&text, small))
	f.Add([]byte(text.String()))

	f.Fuzz(func(t *testing.T, data []byte) {
		run, err := result.Parse(data)
		if err != nil || len(run.Rows) == 0 {
			return
		}
		r, err := New([]Input{{"run.json", run}})
		require.NoError(t, err)
		require.NotEmpty(t, printed(t, r.WriteLaTeX))
		require.NotContains(t, printed(t, r.WriteMarkdown), "<")
		require.NotRegexp(t, `(?i)<script| d="[^"]*(NaN|Inf)`, printed(t, r.WriteHTML))
	})
}
