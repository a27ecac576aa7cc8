package cli

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/mathfn"
	"github.com/rnsbench/rnsbench/internal/progress"
	"github.com/rnsbench/rnsbench/internal/verify/accuracy"
)

type accuracyCommand struct {
	*libraryFlags
	duration timeValue
	shard    *shardFlag
	format   *string

	json, junit, baseline string
}

func newAccuracyCommand(a *app) *cobra.Command {
	cmd := &cobra.Command{
		Use:   "accuracy",
		Short: "Search for each function's largest error in ulps",
		Long: `Search for each function's largest error in ulps, on all cores, and print it with
the request that gives it. The oracle measures every figure, so the true worst
case is at least as large. An interrupt ends the search as the clock does.

Shards draw different samples; 'rnsbench report' merges their --json files.

Exit status: 1 if an error is past --max-ulp or has grown since --baseline, or the
library crashes, hangs or answers nonsense; 2 if it cannot start or nothing was
measured.`,
		Example: `  rnsbench accuracy --lib libm.so.6 --ieee binary64
  rnsbench accuracy --lib ./libmine.so --symbol 'my_%s' --ieee binary32 --ops sin,cos --for 10s
  rnsbench accuracy --exec ./qd --parts 2 --finite --format csv`,
		Args: cobra.NoArgs,
	}
	c := &accuracyCommand{duration: timeValue(time.Minute)}
	cmd.Flags().Var(&c.duration, "for", "how long the whole search takes")
	c.libraryFlags, c.shard = addLibraryFlags(cmd, a, accuracy.DefaultPrec), addShardFlag(cmd)
	c.format = addChoiceFlag(cmd, "format", "the form of the table", accuracy.Formats()...)
	cmd.Flags().StringVar(&c.json, "json", "", "write the report to `FILE` as JSON; - is standard output")
	cmd.Flags().StringVar(&c.junit, "junit", "", "write the report to `FILE` as JUnit XML; - is standard output")
	cmd.Flags().StringVar(&c.baseline, "baseline", "", "fail if an error has grown since the search whose --json is in `FILE`")
	cmd.Flag("ops").Usage = "operations (default the real functions and sqrt, or the core ones for your own program), or all"
	cmd.Flag("modes").Usage = "rounding modes (default N): N NA Z A U D"
	cmd.Flag("max-ulp").Usage = "fail on errors past X ulps, as [OP=|MODE=|OP:MODE=]X,..."
	cmd.Flag("jobs").Usage += " (default all cores)"
	cmd.Flag("shard").Usage = "be searcher I, from 1, of N (default: this task of a Slurm job array, or else 1/1)"
	cmd.RunE = func(*cobra.Command, []string) error { return c.execute() }
	return cmd
}

func (c *accuracyCommand) execute() (err error) {
	cfg := accuracy.Config{Duration: time.Duration(c.duration)}
	if cfg.Settings, err = c.settings(); err != nil {
		return err
	}
	if cfg.Shard, err = c.shard.get(); err != nil {
		return err
	}
	if c.subject.lib.given() { // a bare bound is not meant for the harder functions
		cfg.MaxUlps, cfg.ModeUlps = ulpBounds(*c.maxUlps, func(op arith.Op) bool {
			return mathfn.FamilyOf(op) == mathfn.Elementary || mathfn.FamilyOf(op) == mathfn.Specified
		})
	}
	if err := checkReportFiles(newReportFiles(c.json, c.junit), c.baseline); err != nil {
		return err
	}
	if c.baseline != "" {
		if cfg.Earlier, err = accuracy.Load(c.baseline); err != nil {
			return fmt.Errorf("--baseline: %w", err)
		}
	}
	impl, stop, err := c.open(&cfg.Config)
	if err != nil {
		return err
	}
	defer stop()
	cfg.Basic = !cfg.AnyOp || slices.Contains(*c.ops, allOps)

	start, bar := time.Now(), progress.New(c.cmd.ErrOrStderr(), "accuracy", cfg.Duration.Milliseconds())
	cfg.Progress = func(int) { bar.Set(min(time.Since(start), cfg.Duration).Milliseconds()) }
	report, err := accuracy.Search(c.cmd.Context(), impl, cfg)
	if bar.Finish(); report == nil || err != nil && len(report.Measured()) == 0 {
		return err
	}
	return errors.Join(err, publishAccuracy(c.cmd, report, *c.format, c.json, c.junit))
}

// publishAccuracy writes the files that are named, prints the table, and returns
// the command's error.
func publishAccuracy(cmd *cobra.Command, report *accuracy.Report, format, json, junit string) error {
	text := cmd.OutOrStdout()
	printed, err := writeReportFile(cmd, json, report.WriteJSON)
	printedJUnit, junitErr := writeReportFile(cmd, junit, report.WriteJUnit)
	if printed || printedJUnit {
		text = cmd.ErrOrStderr()
	}
	switch err = errors.Join(err, junitErr, report.Write(text, cmd.ErrOrStderr(), format)); {
	case err != nil:
		return err
	case report.Finding() != "":
		return found(report.Finding())
	case len(report.Measured()) == 0:
		return errors.Join(errors.New("nothing was measured"), cmd.Context().Err())
	}
	return nil
}

// reportOnSearches merges the shards of one search. A failure ends it with status 1;
// without one, a missing shard ends it with 2.
func reportOnSearches(cmd *cobra.Command, paths []string, format, json, junit string) error {
	if err := checkReportFiles(newReportFiles(json, junit), paths...); err != nil {
		return err
	}
	reports := make([]*accuracy.Report, len(paths))
	for i, path := range paths {
		var err error
		if reports[i], err = accuracy.Load(path); err != nil {
			return err
		}
	}
	merged, missing, err := accuracy.Merge(paths, reports)
	if err != nil {
		return err
	}
	if err = publishAccuracy(cmd, merged, format, json, junit); missing != "" {
		err = errors.Join(err, errors.New(missing))
	}
	return err
}
