package campaign

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rnsbench/rnsbench/internal/atomicfile"
	"github.com/rnsbench/rnsbench/internal/lines"
	"github.com/rnsbench/rnsbench/internal/ulps"
)

const (
	reportFormat  = "rnsbench-verify"
	reportVersion = 4

	// severitiesVersion is the first that records how bad each failure is.
	severitiesVersion = 2

	maxReportMiB = 1 << 10
)

var errNotReport = errors.New("not a report from rnsbench verify")

// WriteJSON writes the report in the format that ParseReport reads.
func (r *Report) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(r)
}

// WriteBaseline is WriteJSON without what differs from run to run or from
// machine to machine, so that the file can be kept under version control.
func (r *Report) WriteBaseline(w io.Writer) error {
	steady := *r
	steady.Seconds, steady.Variant, steady.Counters, steady.Regressions = 0, "", nil, nil
	steady.Oracle = ""
	steady.Groups = make([]*Group, len(r.Groups))
	for i, g := range r.Groups {
		steady.Groups[i] = new(*g)
		steady.Groups[i].Inputs = nil // only shards need them
	}
	return steady.WriteJSON(w)
}

// IsReport reports whether the regular file at path says that it is a report,
// be it damaged or not.
func IsReport(path string) bool { return HasFormat(path, reportFormat) }

// HasFormat reports whether the regular file at path has a JSON field that names the format.
func HasFormat(path, format string) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || atomicfile.IsStream(path) {
		return false
	}
	data, _ := lines.ReadFile(path, maxReportMiB) // loading it will report an error
	return regexp.MustCompile(`"format"\s*:\s*"` + regexp.QuoteMeta(format) + `"`).Match(data)
}

// LoadReport reads the report or baseline in a file.
func LoadReport(path string) (*Report, error) {
	data, err := lines.ReadFile(path, maxReportMiB)
	if err != nil {
		return nil, err
	}
	r, err := ParseReport(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return r, nil
}

// ParseReport reads a report of any version up to this release's.
func ParseReport(data []byte) (*Report, error) {
	var head struct {
		Format  string
		Version int
	}
	switch err := json.Unmarshal(data, &head); {
	case err != nil:
		return nil, fmt.Errorf("%w: %w", errNotReport, err)
	case head.Format != reportFormat:
		return nil, errNotReport
	case head.Version < 1 || head.Version > reportVersion:
		return nil, fmt.Errorf("the report has version %d, and this release reads up to version %d", head.Version, reportVersion)
	}
	r := new(Report)
	err := json.Unmarshal(data, r)
	if err == nil {
		err = r.check()
	}
	if err != nil {
		return nil, fmt.Errorf("damaged report: %w", err)
	}
	return r, nil
}

// CheckShards returns an error unless a report's shards are some of count parts.
func CheckShards(shards []int, count int) error {
	if len(shards) == 0 {
		return errors.New("it names no shard")
	}
	for _, index := range shards {
		if err := (Shard{index, count}).Check(); err != nil {
			return fmt.Errorf("shard %d/%d: %w", index, count, err)
		}
	}
	return nil
}

func (r *Report) check() error {
	if err := CheckShards(r.Shards, r.ShardCount); err != nil {
		return err
	}
	if slices.ContainsFunc(r.Groups, func(g *Group) bool {
		return g == nil || g.Known < 0 || g.Failed < g.Known || g.Checked < g.Failed || !g.Inputs.isConsistent(g) ||
			r.Version >= severitiesVersion && len(g.Severities) != len(g.FailedIDs)
	}) {
		return errors.New("a group's counts do not add up")
	}
	return nil
}

// Ulps is an error in units in the last place. In JSON an infinite one is the
// string "inf".
type Ulps float64

// String gives four digits, or a bound where the oracle knows no more.
func (u Ulps) String() string {
	if math.IsInf(float64(u), 1) {
		return "inf"
	}
	if bound, ok := ulps.Bound(float64(u), ulps.OracleBits); ok {
		return bound
	}
	short := strconv.FormatFloat(float64(u), 'g', 4, 64)
	// Just past a tie, a whole ulp or a bound is not the same as on it.
	if rounded, err := strconv.ParseFloat(short, 64); err == nil && rounded < float64(u) && len(short) < 4 {
		return "just over " + short
	}
	return short
}

// MarshalJSON implements [json.Marshaler].
func (u Ulps) MarshalJSON() ([]byte, error) {
	if math.IsInf(float64(u), 1) {
		return []byte(`"inf"`), nil
	}
	return json.Marshal(float64(u))
}

// UnmarshalJSON implements [json.Unmarshaler].
func (u *Ulps) UnmarshalJSON(data []byte) error {
	if string(data) == `"inf"` {
		*u = Ulps(math.Inf(1))
		return nil
	}
	return json.Unmarshal(data, (*float64)(u))
}

// IDs identify cases. They are one string in JSON, to keep it short.
type IDs []uint64

// MarshalText implements [encoding.TextMarshaler].
func (ids IDs) MarshalText() ([]byte, error) {
	var text []byte
	for i, id := range ids {
		if i > 0 {
			text = append(text, ' ')
		}
		text = strconv.AppendUint(text, id, 10)
	}
	return text, nil
}

// UnmarshalText implements [encoding.TextUnmarshaler].
func (ids *IDs) UnmarshalText(text []byte) error {
	*ids = nil
	for field := range strings.FieldsSeq(string(text)) {
		id, err := strconv.ParseUint(field, 10, 64)
		if err != nil {
			return fmt.Errorf("invalid case number %.40q", field)
		}
		*ids = append(*ids, id)
	}
	return nil
}
