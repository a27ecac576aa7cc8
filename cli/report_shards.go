package cli

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rnsbench/rnsbench/internal/verify/campaign"
)

// shardReportFlags are the flags of report for the files of verify.
type shardReportFlags struct{ json, junit string }

func addShardReportFlags(cmd *cobra.Command) *shardReportFlags {
	f := new(shardReportFlags)
	cmd.Flags().StringVar(&f.json, "json", "", "write the merged shards to `FILE` as JSON; - is standard output")
	cmd.Flags().StringVar(&f.junit, "junit", "", "write the merged shards to `FILE` as JUnit XML")
	return f
}

// reportOnShards merges the reports of one run of verify. A failure ends it
// with status 1; without one, a missing or unfinished shard ends it with 2.
func (f *shardReportFlags) reportOnShards(cmd *cobra.Command, paths []string) error {
	files := newReportFiles(f.json, f.junit)
	if err := checkReportFiles(files, paths...); err != nil {
		return err
	}
	var gaps []string
	reports := make([]*campaign.Report, len(paths))
	for i, path := range paths {
		var err error
		if reports[i], err = campaign.LoadReport(path); err != nil {
			return err
		}
		if !reports[i].Complete {
			gaps = append(gaps, path+" stopped early")
		}
	}
	merged, err := campaign.Merge(paths, reports)
	if err != nil {
		return err
	}
	if missing := merged.Missing(); missing != "" {
		gaps = append(gaps, missing)
	}
	err = conclude(cmd, merged, nil, files)
	if len(gaps) > 0 {
		return errors.Join(err, errors.New(strings.Join(gaps, "; ")))
	}
	return err
}
