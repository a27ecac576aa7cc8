package protocol

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/ieee"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// A batch is a list of requests for a client's program.
type batch struct {
	client   *Client
	requests []arith.Request
	ranges   []exact.Range // of each result; nil means the protocol's
	parts    ieee.Parts    // of each operand
	answers  []arith.Answer
}

func (b *batch) Answers() []arith.Answer { return b.answers }

func (b *batch) Close() {}

func (b *batch) Run(repeats int) error {
	for range repeats {
		if err := b.stream(); err != nil {
			return err
		}
	}
	return nil
}

// stream gets an answer to every request, whatever the program does.
func (b *batch) stream() error {
	b.answers = make([]arith.Answer, 0, len(b.requests))
	for restarts, inARow := 0, 0; len(b.answers) < len(b.requests); {
		requests, basis := leadingRun(b.requests[len(b.answers):])
		first, end := len(b.answers), len(b.answers)+len(requests)
		fault, err := b.client.converse(func(p *process) error {
			if ok, err := b.setBasis(p, basis, len(requests)); !ok {
				return err
			}
			p.send(b.appendRequests(nil, requests))
			return b.receiveAnswers(p, requests)
		})
		switch {
		case err != nil:
			return err
		case fault == nil:
			continue
		}
		if inARow++; len(b.answers) > first {
			inARow = 1
		}
		// A fault after the last answer is charged to the last request.
		b.answers = append(b.answers[:min(len(b.answers), end-1)], arith.Errorf("%s%v", faultPrefix, fault))
		if restarts++; GivesUp(restarts, inARow, errors.Is(fault, errHung)) {
			b.fill(len(b.requests)-len(b.answers), arith.Answer{Kind: arith.Abandoned})
		}
	}
	return nil
}

// RunTimed sends "time R K" and returns the time that the program reports.
func (b *batch) RunTimed(repeats int) (time.Duration, error) {
	b.answers = make([]arith.Answer, 0, len(b.requests))
	requests, basis := leadingRun(b.requests)
	if len(requests) < len(b.requests) {
		return 0, errors.New("a timed batch must keep to one basis")
	}
	var elapsed time.Duration
	fault, err := b.client.converse(func(p *process) error {
		if ok, err := b.setBasis(p, basis, len(requests)); !ok {
			return err
		}
		p.send(b.appendRequests(fmt.Appendf(nil, "time %d %d\n", repeats, len(requests)), requests))
		// A program that does not know "time" answers that line, and then the
		// requests: one line more, as here, but with no "ns" at the end.
		lines := make([]string, len(requests)+1)
		for i := range lines {
			var err error
			if lines[i], err = p.receive(b.client.options.Timeout); err != nil {
				return err
			}
		}
		var err error
		elapsed, err = b.parseTimed(lines)
		return err
	})
	if fault != nil {
		return 0, fmt.Errorf("%w: %s %w", ErrFault, b.client.name, fault)
	}
	return elapsed, err
}

func (b *batch) parseTimed(lines []string) (time.Duration, error) {
	last := lines[len(b.requests)]
	total, isTotal := strings.CutPrefix(strings.TrimSpace(last), "ns ")
	if !isTotal && strings.HasPrefix(lines[0], "unsupported") {
		b.fill(len(b.requests), arith.Answer{Kind: arith.Unsupported, Message: "the program does not support timing"})
		return 0, nil
	}
	ns, err := strconv.ParseFloat(strings.TrimSpace(total), 64)
	if !isTotal || err != nil || math.IsNaN(ns) || ns < 0 || ns >= math.MaxInt64 {
		return 0, fmt.Errorf("%w: %.80q after the answers to a time request, where ns TOTAL belongs", errNonsense, last)
	}
	for i, r := range b.requests {
		if err := b.addAnswer(lines[i], r); err != nil {
			return 0, fmt.Errorf("%w, to %.200q", err, r)
		}
	}
	return time.Duration(ns), nil
}

// leadingRun returns the first requests that share a basis, or that have none.
func leadingRun(requests []arith.Request) ([]arith.Request, arith.Basis) {
	if len(requests) == 0 {
		return nil, nil
	}
	basis := requests[0].Basis
	if n := slices.IndexFunc(requests, func(r arith.Request) bool { return !slices.Equal(r.Basis, basis) }); n >= 0 {
		return requests[:n], basis
	}
	return requests, basis
}

// setBasis names the basis of the next n requests, if p does not have it yet.
// If the program declines, they are answered as unsupported and ok is false.
func (b *batch) setBasis(p *process, basis arith.Basis, n int) (ok bool, err error) {
	if basis == nil || slices.Equal(basis, p.basis) {
		return true, nil
	}
	p.basis = nil
	p.send([]byte(basis.String() + "\n"))
	line, err := p.receive(b.client.options.Timeout)
	switch word, reason, _ := strings.Cut(strings.TrimSpace(line), " "); {
	case err != nil:
		return false, fmt.Errorf("%w, at the line %.80q", err, basis)
	case word == "ok":
		p.basis = basis
		return true, nil
	case word == "unsupported":
		b.fill(n, arith.Answer{Kind: arith.Unsupported, Message: reason})
		return false, nil
	}
	return false, fmt.Errorf("%w: %.80q to the line %.80q, which takes ok or unsupported", errNonsense, line, basis)
}

func (b *batch) appendRequests(text []byte, requests []arith.Request) []byte {
	for _, r := range requests {
		if b.parts == 0 {
			text = append(r.Append(text, b.client.options.Notation), '\n')
		} else {
			text = append(append(text, b.inParts(r)...), '\n')
		}
	}
	return text
}

// inParts returns r's line with each number as a list of doubles.
func (b *batch) inParts(r arith.Request) []byte {
	const firstOperand = 3 // after OP PREC MODE
	words := bytes.Fields(r.Append(nil, b.client.options.Notation))
	for i, arg := range r.Args {
		var word []byte
		parts, _ := b.parts.Split(arg) // the caller sends no other numbers
		for _, part := range parts {
			word = append(part.Append(word, b.client.options.Notation), ',')
		}
		words[firstOperand+i] = word[:len(word)-1]
	}
	return bytes.Join(words, []byte(" "))
}

func (b *batch) receiveAnswers(p *process, requests []arith.Request) error {
	for _, r := range requests {
		line, err := p.receive(b.client.options.Timeout)
		if err != nil {
			return err
		}
		if err := b.addAnswer(line, r); err != nil {
			return err
		}
	}
	return nil
}

func (b *batch) addAnswer(line string, r arith.Request) error {
	answer, err := arith.ParseAnswer(line, r, b.readDecimal)
	if err != nil && r.Op.Result() == arith.Integer {
		// Unreduced residues are no nonsense: the caller judges whether they are allowed.
		r.Basis, r.Further = slices.Repeat([]uint64{math.MaxUint64}, len(r.Basis)), slices.Repeat([]uint64{math.MaxUint64}, len(r.Further))
		if unreduced, wrong := arith.ParseAnswer(line, r, b.readDecimal); wrong == nil {
			answer, err = unreduced, nil
		}
	}
	if err != nil {
		return fmt.Errorf("%w: %.80q (%w)", errNonsense, line, err)
	}
	b.answers = append(b.answers, answer)
	return nil
}

// readDecimal reads the next answer as the nearest number of its format, so
// that 5e-324 is a float64. One that should have overflowed or been flushed to
// zero stays as it is.
func (b *batch) readDecimal(lit arith.Literal, prec uint) arith.Value {
	if next := len(b.answers); b.ranges != nil && (b.ranges[next].Subnormals || b.ranges[next].Emax > arith.MaxExp) {
		if v := b.ranges[next].Read(lit, prec); v.IsRegular() {
			return v
		}
	}
	return exact.Read(lit, prec)
}

func (b *batch) fill(n int, answer arith.Answer) {
	for range n {
		b.answers = append(b.answers, answer)
	}
}
