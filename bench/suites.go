package bench

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rnsbench/rnsbench/bench/internal/floats"
	"github.com/rnsbench/rnsbench/bench/internal/papers"
	"github.com/rnsbench/rnsbench/bench/internal/timing"
)

// suites is every suite, in the order of a full run.
var suites = []timing.Suite{
	floats.Ops, floats.Functions, floats.Dot, floats.AXPY, floats.MatMul, floats.Factor, floats.Solve, floats.Eigen, floats.Complex,
	floats.Taylor, floats.Heat, floats.Resources,
	floats.MP2014,
	papers.GPU, papers.IPC, papers.Scaling, papers.Convert, papers.ILC, papers.Galois,
}

// All stands for every suite in [Options.Suites], and for every vector kernel
// of the processor in [Options.Kernels].
const All = "all"

// Suites lists the names of the suites.
func Suites() []string {
	names := make([]string, len(suites))
	for i, s := range suites {
		names[i] = s.Name
	}
	return names
}

// Describe says in one line what the named suite measures.
func Describe(suite string) string {
	s, _ := findSuite(suite)
	return s.Summary
}

func findSuite(name string) (timing.Suite, error) {
	i := slices.Index(Suites(), name)
	if i < 0 {
		return timing.Suite{}, fmt.Errorf("unknown suite %q: want one of %s", name, strings.Join(Suites(), ", "))
	}
	return suites[i], nil
}

// chosenSuites returns the names of the suites to run. Moduli or a kind of
// values, given without a suite, ask for the algorithms on residue integers.
func (o Options) chosenSuites() []string {
	switch {
	case slices.Contains(o.Suites, All):
		return Suites()
	case len(o.Suites) > 0:
		return o.Suites
	case len(o.Bases) > 0 || len(o.Values) > 0:
		return []string{"ipc", "scaling", "convert", "ilc", "galois"}
	default:
		return []string{floats.Ops.Name}
	}
}
