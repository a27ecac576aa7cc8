package accuracy

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/rnsbench/rnsbench/internal/lines"
	"github.com/rnsbench/rnsbench/internal/verify/campaign"
)

const (
	reportFormat  = "rnsbench-accuracy"
	reportVersion = 2
	maxReportMiB  = 64
)

// WriteJSON writes the report in the format that [Load] reads.
func (r *Report) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(r)
}

// IsReport reports whether the regular file at path says that it is a report, be it
// damaged or not.
func IsReport(path string) bool { return campaign.HasFormat(path, reportFormat) }

// Load reads a report of any version up to this release's.
func Load(path string) (*Report, error) {
	data, err := lines.ReadFile(path, maxReportMiB)
	if err != nil {
		return nil, err
	}
	r := new(Report)
	switch err = json.Unmarshal(data, r); {
	case r.Format == reportFormat && r.Version > reportVersion:
		return nil, fmt.Errorf("%s: the report has version %d, and this release reads up to version %d", path, r.Version, reportVersion)
	case err != nil:
	case r.Format != reportFormat:
		return nil, fmt.Errorf("%s: not a report from rnsbench accuracy", path)
	default:
		err = r.check()
	}
	if err != nil {
		return nil, fmt.Errorf("%s: damaged report: %w", path, err)
	}
	return r, nil
}

func (r *Report) check() error {
	if r.Version < 1 {
		return errors.New("it has no version")
	}
	for _, row := range r.Rows {
		if row.Request == "" && row.Samples > 0 {
			return fmt.Errorf("the row of %v has samples and no request", row.Op)
		}
	}
	return campaign.CheckShards(r.Shards, r.ShardCount)
}

// Merge joins the shards of one search, under the rules of [campaign.Merge], and names
// those that are missing.
func Merge(names []string, reports []*Report) (merged *Report, missing string, err error) {
	heads := make([]*campaign.Report, len(reports))
	for i, r := range reports {
		heads[i] = &campaign.Report{
			Implementation: r.Implementation, Variant: r.Variant, Settings: r.Settings,
			ShardCount: r.ShardCount, Shards: r.Shards, Seconds: r.Seconds,
		}
	}
	head, err := campaign.Merge(names, heads)
	if err != nil {
		return nil, "", err
	}
	merged = new(*reports[0])
	merged.Variant, merged.Shards, merged.Seconds, merged.Rows = head.Variant, head.Shards, head.Seconds, nil
	for _, r := range reports {
		for _, row := range r.Rows {
			merged.add(row)
		}
	}
	return merged, head.Missing(), nil
}
