package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/rnsbench/rnsbench/internal/results/report"
	"github.com/rnsbench/rnsbench/internal/results/result"
	"github.com/rnsbench/rnsbench/internal/table"
	"github.com/rnsbench/rnsbench/internal/verify/accuracy"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
)

func newReportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report FILE...",
		Short: "Make tables, plots and a web page from results, or merge shards",
		Long: `Turn result files from 'rnsbench bench --out' into a report. It opens with when
to use residue arithmetic, computed from the samples, losses included.

With --out it writes an HTML page, Markdown, LaTeX tables, and SVG and PDF
plots. Without it, it prints one form of the report.

For your own method on residue integers it gives what a paper needs: method.tex,
one table of it beside its rivals, and method.pdf, a plot over the bases.

Given files from 'rnsbench verify --shard I/N --json', or from 'rnsbench
accuracy', it merges them instead, and names any shard that is missing.`,
		Example: `  rnsbench report run.json
  rnsbench report run.json --out report
  rnsbench report shard-*.json --junit verify.xml`,
		Args: func(_ *cobra.Command, args []string) error {
			if len(args) == 0 {
				return errors.New("report needs a file from 'rnsbench bench --out FILE' or 'rnsbench verify --json FILE'")
			}
			return nil
		},
	}
	dir := cmd.Flags().String("out", "", "write every form of the report into directory `DIR`")
	format := addChoiceFlag(cmd, "format", "the form to print; table and csv are for accuracy's files", "markdown", "latex", "html", "summary", "table", "csv")
	subject := cmd.Flags().String("subject", "", "show the speed-ups of the contender `NAME` (default: the run's --subject, or its one program for residue integers)")
	cmd.MarkFlagsMutuallyExclusive("out", "format")
	shards := addShardReportFlags(cmd)

	cmd.RunE = func(cmd *cobra.Command, paths []string) error {
		if slices.ContainsFunc(paths, campaign.IsReport) {
			if err := refuseFlagsOf(cmd, "bench", "out", "format", "subject"); err != nil {
				return err
			}
			return shards.reportOnShards(cmd, paths)
		}
		if slices.ContainsFunc(paths, accuracy.IsReport) {
			if err := refuseFlagsOf(cmd, "bench", "out", "subject"); err != nil {
				return err
			}
			if !cmd.Flags().Changed("format") {
				*format = accuracy.Formats()[0]
			}
			return reportOnSearches(cmd, paths, *format, shards.json, shards.junit)
		}
		if err := refuseFlagsOf(cmd, "verify", "json", "junit"); err != nil {
			return err
		}
		if *dir == "-" {
			return errors.New("--out writes a directory; --format prints one form of the report")
		}
		return reportOnRuns(cmd, paths, *dir, *format, *subject)
	}
	return cmd
}

// refuseFlagsOf returns an error if a flag for another command's files is set.
func refuseFlagsOf(cmd *cobra.Command, source string, names ...string) error {
	if i := slices.IndexFunc(names, cmd.Flags().Changed); i >= 0 {
		return fmt.Errorf("--%s applies only to files from 'rnsbench %s'", names[i], source)
	}
	return nil
}

func reportOnRuns(cmd *cobra.Command, paths []string, dir, format, subject string) error {
	inputs, runs := make([]report.Input, len(paths)), make([]*result.Run, len(paths))
	for i, path := range paths {
		run, err := result.Load(path)
		if err != nil {
			return err
		}
		inputs[i], runs[i] = report.Input{Path: path, Run: run}, run
	}
	if format == "table" || format == "csv" {
		return fmt.Errorf("--format %s applies only to files from 'rnsbench accuracy'", format)
	}
	if subject = cmp.Or(subject, runs[len(runs)-1].ImpliedSubject()); subject != "" {
		if err := result.SetSubject(subject, runs...); err != nil {
			return fmt.Errorf("--subject: %w", err)
		}
	}
	r, err := report.New(inputs)
	if err != nil {
		return err
	}
	for _, warning := range r.Warnings {
		fmt.Fprintln(cmd.ErrOrStderr(), "warning:", table.Plain(warning))
	}
	if dir == "" {
		return map[string]func(io.Writer) error{
			"markdown": r.WriteMarkdown, "latex": r.WriteLaTeX, "html": r.WriteHTML, "summary": r.WriteSummary,
		}[format](cmd.OutOrStdout())
	}
	if err := r.WriteFiles(dir); err != nil {
		return err
	}
	_, err = fmt.Fprintln(cmd.OutOrStdout(), "Open", filepath.Join(dir, report.PageFile))
	return err
}
