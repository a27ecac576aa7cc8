package explain

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/rnsbench/rnsbench/impl/rns"
)

// maxPlaces is the most decimal places that a word holds.
const maxPlaces = 18

// A sheet collects the working of one request.
type sheet struct {
	Request
	evaluator *rns.Evaluator
	lines     []string
}

func newSheet(r Request) (*sheet, error) {
	s := &sheet{Request: r, evaluator: r.Basis.NewEvaluator()}
	if r.Places > maxPlaces {
		return nil, fmt.Errorf("%d decimal places are more than the limit of %d", r.Places, maxPlaces)
	}
	if r.Places > 0 {
		unit := uint64(1)
		for range r.Places {
			unit *= 10
		}
		if err := s.evaluator.SetUnit(unit); err != nil {
			return nil, fmt.Errorf("%d decimal places: %w", r.Places, err)
		}
	}
	s.evaluator.SetTrace(s.step)
	s.stepf("moduli p", "%v", r.Basis.Moduli())
	s.stepf("product P", "%v", r.Basis.Product())
	return s, nil
}

// step adds a line of working.
func (s *sheet) step(name, value string) {
	switch {
	case len(s.lines) < MaxSteps:
		s.lines = append(s.lines, name+"\t"+value)
	case len(s.lines) == MaxSteps:
		s.lines = append(s.lines, "...\tlater steps are not shown")
		s.evaluator.SetTrace(nil)
	}
}

func (s *sheet) stepf(name, format string, args ...any) { s.step(name, fmt.Sprintf(format, args...)) }

// write prints the working that m did, and its answer.
func (s *sheet) write(w io.Writer, m method, answer string) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "%s %s, method %s (%s)\n", s.Op, strings.Join(s.Args, " "), m.name, m.source)
	for _, line := range s.lines {
		fmt.Fprintln(table, line)
	}
	fmt.Fprintln(table, "=", answer)
	return table.Flush()
}

func (s *sheet) showWeights() { s.stepf("w = 1/(P/p) mod p", "%v", s.Basis.Weights()) }

// decimal returns the value of x.
func (s *sheet) decimal(x rns.Int) string { return s.Basis.Big(x).String() }
