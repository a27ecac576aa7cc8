package report

import (
	"bufio"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/internal/table"
)

// WriteMarkdown prints the report without its plots.
func (r *Report) WriteMarkdown(w io.Writer) error { return r.writeMarkdown(w, false) }

func (r *Report) writeMarkdown(w io.Writer, linkPlots bool) error {
	// A bufio.Writer keeps its first error for Flush.
	out := markdownWriter{bufio.NewWriter(w), linkPlots}
	fmt.Fprintf(out, "# %s\n", table.EscapeMarkdown(r.Title))
	for _, warning := range r.Warnings {
		out.paragraph("> ", warning)
	}
	out.paragraph("", r.Views[0].Answer.Lead)
	out.contents(r.Views)
	// The first verdicts on the papers come before every view, which would bury them.
	papers := slices.IndexFunc(r.Views, func(v view) bool { return len(v.Chapters) > 0 && v.Chapters[0].Title == papersChapterTitle })
	if papers >= 0 {
		out.chapter(r.Views[papers].Chapters[0], r.Views[papers])
	}
	for i, in := range r.Views {
		out.paragraph("## ", in.Name)
		if i > 0 {
			out.paragraph("", in.Answer.Lead)
		}
		out.paragraph("", strings.Join(append([]string{in.Machine + "."}, in.Notes...), " "))
		out.answer(in)
		for k, c := range in.Chapters {
			if i != papers || k > 0 {
				out.chapter(c, in)
			}
		}
	}
	out.paragraph("## ", "Method")
	out.paragraph("", method)
	_ = r.Runs.WriteMarkdown(out)
	return out.Flush()
}

type markdownWriter struct {
	*bufio.Writer

	linkPlots bool
}

func (out markdownWriter) paragraph(mark, text string) {
	if text != "" {
		fmt.Fprintf(out, "\n%s%s\n", mark, table.EscapeMarkdown(text))
	}
}

func (out markdownWriter) plot(description, file string) {
	if out.linkPlots {
		fmt.Fprintf(out, "\n![%s](%s/%s.svg)\n", table.EscapeMarkdown(description), plotsDir, file)
	}
}

// contents lists each view with its chapters.
func (out markdownWriter) contents(views []view) {
	fmt.Fprint(out, "\n## Contents\n\n")
	for _, v := range views {
		fmt.Fprintf(out, "- %s\n", link(v.Name, v.Name))
		for _, c := range v.Chapters {
			if out.shows(c) {
				fmt.Fprintf(out, "  - %s\n", link(c.Title, c.headingIn(v)))
			}
		}
	}
	fmt.Fprintf(out, "- %s\n", link("Method", "Method"))
}

var notInAnchor = regexp.MustCompile(`[^\pL\pN _-]`)

// link returns a link to a heading, by the anchor that GitHub gives it.
func link(text, heading string) string {
	anchor := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(heading), ""), " ", "-")
	return fmt.Sprintf("[%s](#%s)", table.EscapeMarkdown(text), anchor)
}

func (c chapter) headingIn(v view) string { return c.Title + " (" + v.Name + ")" }

func (out markdownWriter) shows(c chapter) bool { return len(c.Sections) > 0 || out.linkPlots }

func (out markdownWriter) answer(in view) {
	if len(in.Answer.Groups) == 0 {
		return
	}
	for _, group := range in.Answer.Groups {
		fmt.Fprintf(out, "\n**%s:**\n\n", table.EscapeMarkdown(group.Title))
		_ = group.table().WriteMarkdown(out)
	}
	out.paragraph("", legend+" "+partNote)
	fmt.Fprintln(out)
	for i, caveat := range in.Answer.Caveats {
		fmt.Fprintf(out, "%d. %s\n", i+1, table.EscapeMarkdown(caveat))
	}
	out.plot(answerHeading, in.answerFile())
	_ = in.Answer.Section().WriteMarkdown(out)
}

func (out markdownWriter) chapter(c chapter, in view) {
	if !out.shows(c) {
		return
	}
	out.paragraph("## ", c.headingIn(in))
	out.paragraph("", c.Intro)
	for _, f := range c.Figures {
		out.plot(c.Title+": "+f.Title, f.File)
	}
	for _, section := range c.Sections {
		_ = section.WriteMarkdown(out)
	}
}
