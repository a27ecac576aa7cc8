// Package explain runs one of the papers' algorithms on a user's numbers, and
// writes out the steps that the real code takes.
package explain

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/rnsbench/rnsbench/impl/rns"
)

// MaxSteps is how many lines of working are shown; the answer always is.
const MaxSteps = 2000

// A Request names an operation and its operands.
type Request struct {
	Op     string
	Method string // empty for the first that applies
	Basis  *rns.Basis
	Args   []string

	Places uint   // decimal places of each term of an interval, or 0 for the finest
	Step   uint   // bits that one pass of a scaling drops, or 0 for the method's own
	Root   uint64 // the primitive root of an index table, or 0 for the least
}

// An operation is something to explain, with the ways of doing it.
type operation struct {
	name, args, answer string
	methods            []method // the first is the default
}

type method struct {
	name, source string
	run          func(*sheet) (answer string, err error)
}

// Where the methods come from.
const (
	isupov2013 = "Isupov 2013"
	isupov2014 = "Isupov and Maltsev 2014"
	isupov2018 = "Isupov, Knyazkov and Kuvaev 2018"
	korzhavina = "Korzhavina and Knyazkov 2019"
	chervyakov = "Chervyakov and others"
	encryption = "as in homomorphic encryption, with an interval for k"
	baseline   = "a baseline"
	textbook   = "the textbook method"
)

func operations() []operation {
	return slices.Concat(comparisons(), scalings(), conversions(), divisions(), floatOperations())
}

func (o operation) methodNames() []string {
	var names []string
	for _, m := range o.methods {
		names = append(names, m.name)
	}
	return names
}

// Operations returns the names of the operations.
func Operations() []string {
	var names []string
	for _, o := range operations() {
		names = append(names, o.name)
	}
	return names
}

// Help returns a table of the operations, their answers and their methods.
func Help() string {
	var text strings.Builder
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, o := range operations() {
		fmt.Fprintf(table, "  %s %s\t%s\t%s\n", o.name, o.args, o.answer, strings.Join(o.methodNames(), ", "))
	}
	_ = table.Flush() // a Builder cannot fail
	return text.String()
}

// protocolNames gives the operation that explains each residue request of the line protocol.
var protocolNames = map[string]string{
	"rcmp": "cmp", "rsign": "sign", "raddover": "add-overflow", "rmulover": "mul-overflow",
	"rscale": "scale", "rshift": "shift", "rdiv": "div", "rbin": "binary", "rres": "residues",
	"rext": "extend", "rextc": "centred", "rdrop": "drop", "rround": "plaintext",
}

// withoutProtocolName translates a request that is written as a line of the protocol, so that a
// failing case can be pasted.
func (r Request) withoutProtocolName() Request {
	if (r.Op == "rext" || r.Op == "rextc") && len(r.Args) > 2 {
		r.Args = []string{r.Args[0], strings.Join(r.Args[1:], ",")}
	}
	r.Op = cmp.Or(protocolNames[r.Op], r.Op)
	return r
}

// candidates returns the methods that r allows, in order, having checked its
// arguments' number.
func candidates(r Request) ([]method, error) {
	i := slices.Index(Operations(), r.Op)
	if i < 0 {
		return nil, fmt.Errorf("unknown operation %q: choose from %s", r.Op, strings.Join(Operations(), ", "))
	}
	o := operations()[i]
	if len(r.Args) != len(strings.Fields(o.args)) {
		return nil, fmt.Errorf("%s takes the arguments %s, but was given %d", o.name, o.args, len(r.Args))
	}
	if r.Method == "" {
		return o.methods, nil
	}
	j := slices.Index(o.methodNames(), r.Method)
	if j < 0 {
		return nil, fmt.Errorf("%s has no method %q: choose from %s", o.name, r.Method, strings.Join(o.methodNames(), ", "))
	}
	return o.methods[j : j+1], nil
}

// Write writes the working of r to w, and last the line "= ANSWER". Unless r
// names a method, it takes the first that applies, and says why the default does
// not. If r cannot be done it writes nothing.
func Write(w io.Writer, r Request) error {
	r = r.withoutProtocolName()
	methods, err := candidates(r)
	if err != nil {
		return err
	}
	var refusal error // the first method's
	for _, m := range methods {
		s, err := newSheet(r)
		if err != nil {
			return err
		}
		if refusal != nil {
			s.step("method "+methods[0].name, refusal.Error())
		}
		answer, err := m.run(s)
		switch {
		case err == nil:
			return s.write(w, m, answer)
		case !errors.Is(err, errNotApplicable):
			return fmt.Errorf("%s, method %s: %w", r.Op, m.name, err)
		}
		refusal = cmp.Or(refusal, err)
	}
	return fmt.Errorf("%s, method %s: %w", r.Op, methods[0].name, refusal)
}

// errNotApplicable marks the reason why a method cannot do what another might.
var errNotApplicable = errors.New("n/a")

func notApplicable(reason error) error { return fmt.Errorf("%w: %w", errNotApplicable, reason) }
