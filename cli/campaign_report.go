package cli

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rnsbench/rnsbench/internal/atomicfile"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
)

// A reportFile is a flag that names a file for one form of the report.
type reportFile struct {
	flag, path string
	write      func(*campaign.Report, io.Writer) error
}

func newReportFiles(json, junit string) []reportFile {
	return []reportFile{{"json", json, (*campaign.Report).WriteJSON}, {"junit", junit, (*campaign.Report).WriteJUnit}}
}

// checkReportFiles finds out before the work whether the files can be written,
// and that none would replace another or one of the inputs.
func checkReportFiles(files []reportFile, inputs ...string) error {
	var taken []string
	for _, path := range inputs {
		if path != "" && path != "-" {
			taken = append(taken, absolutePath(path))
		}
	}
	for _, file := range files {
		if file.path == "" {
			continue
		}
		if slices.Contains(taken, absolutePath(file.path)) {
			return fmt.Errorf("--%s: %s is in use for something else", file.flag, file.path)
		}
		if taken = append(taken, absolutePath(file.path)); file.path == "-" {
			continue
		}
		if err := atomicfile.Check(file.path); err != nil {
			return fmt.Errorf("--%s: %w", file.flag, err)
		}
	}
	return nil
}

func absolutePath(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

// writeReportFile writes one form of a report to the path, if there is one, and says whether that is standard output.
func writeReportFile(cmd *cobra.Command, path string, write func(io.Writer) error) (printed bool, err error) {
	switch path {
	case "":
		return false, nil
	case "-", "/dev/stdout", "/dev/fd/1":
		return true, write(cmd.OutOrStdout())
	}
	return false, atomicfile.Write(path, write)
}

// publishReport writes the files, and prints the report unless one of them
// goes to standard output.
func publishReport(cmd *cobra.Command, report *campaign.Report, files []reportFile) error {
	var errs []error
	text := cmd.OutOrStdout()
	for _, file := range files {
		printed, err := writeReportFile(cmd, file.path, func(w io.Writer) error { return file.write(report, w) })
		if errs = append(errs, err); printed {
			text = cmd.ErrOrStderr()
		}
	}
	return errors.Join(append(errs, report.WriteText(text))...)
}

// conclude publishes the report of a run that ended with runErr, and returns
// the command's error.
func conclude(cmd *cobra.Command, report *campaign.Report, runErr error, files []reportFile) error {
	if report == nil || runErr != nil && len(report.Groups) == 0 && cmd.Context().Err() == nil {
		return runErr
	}
	if err := publishReport(cmd, report, files); err != nil {
		return errors.Join(runErr, err)
	}
	switch finding := report.Finding(); {
	case runErr != nil && (finding == "" || cmd.Context().Err() == nil):
		return runErr
	case finding != "":
		return found(finding)
	case report.Totals().Checked == 0:
		return errors.New("nothing was checked")
	case len(report.Unchecked()) > 0:
		return fmt.Errorf("--ops names what was not checked at all: %s", strings.Join(report.Unchecked(), ", "))
	}
	return nil
}
