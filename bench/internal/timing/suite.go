// Package timing measures contenders fairly: in alternation, on operands
// prepared beforehand, with the results of every timed batch checked.
package timing

import (
	"fmt"
	"time"

	"github.com/rnsbench/rnsbench/internal/results/result"
)

// A Suite is a named family of rows.
type Suite struct {
	Name    string
	Summary string // one line for the help
	// Cases lists the rows to measure, quickly and without making operands.
	// It returns [Unavailable] if the suite cannot use the configuration at all.
	Cases func(Config) ([]Case, error)
	// Batched says that [Config.Sizes] chooses how many numbers a row works on, and not the
	// row's own size, which counts moduli.
	Batched bool
	// Summarize, if not nil, derives further rows from the suite's measured ones.
	Summarize func([]result.Row) []result.Row
}

// A Case is one row before it is measured.
type Case struct {
	// Row has the labels, and any figures that are known beforehand. Its Suite
	// and Contenders are filled in.
	Row result.Row
	// Bytes estimates the memory that measuring takes, where that can be large.
	Bytes float64
	// Contenders makes the operands, and lists who works on them, the subject
	// first. It is nil for a row of figures only.
	Contenders func() ([]Contender, error)
	// MostRounds, if not 0, limits the rounds of a row whose passes are long.
	MostRounds int
	// Finish, if not nil, adds figures to the measured row.
	Finish func(*result.Row)
}

// A Contender is one column of a row.
type Contender struct {
	Name string
	// Kernel is set if the contender runs on one of [Config.Kernels]. A case then
	// gives one row for each kernel, and those rows share the other contenders'
	// samples.
	Kernel string
	// Load converts the operands. It returns [Unavailable] for an n/a cell.
	Load func() (Loop, error)
}

// A Loop is a contender ready to be timed. Only the first three fields are
// required.
type Loop struct {
	// Units is how many of the row's Per one pass does.
	Units float64
	// Run does the work the given number of times, each from the same operands,
	// and returns how long that took; see [Clock].
	Run func(passes int) (time.Duration, error)
	// Check judges the latest results. It is called after every Run, and any
	// error but [Unavailable] is a wrong result.
	Check func() error

	// ULPs and Figures are called once, after the last Check. An error from
	// Figures is a wrong result.
	ULPs    func() float64
	Figures func() ([]result.Figure, error)
	Note    string
	Close   func()
}

// Clock makes a [Loop.Run] of work that cannot fail. The work should call the
// operation directly, in a loop of its own.
func Clock(pass func()) func(int) (time.Duration, error) {
	return ClockBatch(func(passes int) error {
		for range passes {
			pass()
		}
		return nil
	})
}

// ClockBatch makes a [Loop.Run] of work that repeats itself.
func ClockBatch(run func(passes int) error) func(int) (time.Duration, error) {
	return func(passes int) (time.Duration, error) {
		start := time.Now()
		err := run(passes)
		return time.Since(start), err
	}
}

// An UnavailableError is the reason for an n/a cell.
type UnavailableError string

func (e UnavailableError) Error() string { return string(e) }

// Unavailable returns an [UnavailableError].
func Unavailable(format string, args ...any) error {
	return UnavailableError(fmt.Sprintf(format, args...))
}

// Absent returns a contender whose cell is n/a for the given reason.
func Absent(name, reason string) Contender {
	return Contender{Name: name, Load: func() (Loop, error) { return Loop{}, UnavailableError(reason) }}
}
