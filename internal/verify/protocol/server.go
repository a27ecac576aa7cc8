package protocol

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// Limits on what a server reads.
const (
	maxRequest = 1 << 30 // bytes in a line
	maxTimed   = 1 << 20 // K in "time R K"
	maxRepeats = 1 << 30 // R in "time R K"
)

// byteOrderMark may open a stream in either direction, as .NET's writers do.
const byteOrderMark = "\ufeff"

// A BadRequestsError says that a stream had requests answered with "error".
type BadRequestsError struct {
	Count   int
	Line    int    // of the first, from 1
	Message string // of the first
}

func (e *BadRequestsError) Error() string {
	if e.Count > 1 {
		return fmt.Sprintf("line %d: %s (and %d more bad requests)", e.Line, e.Message, e.Count-1)
	}
	return fmt.Sprintf("line %d: %s", e.Line, e.Message)
}

// A Server answers requests with an implementation.
type Server struct {
	Impl  arith.Implementation
	Basis arith.Basis    // until a line names another; may be nil
	Read  arith.ReadFunc // of arguments; nil means exact.Read
}

// Serve answers the requests in r, one line for each, until r ends. It flushes
// whenever it would wait for input. Bad requests do not stop it; they are
// reported at the end, as a [*BadRequestsError].
func (server Server) Serve(r io.Reader, w io.Writer) error {
	if server.Read == nil {
		server.Read = exact.Read
	}
	s := stream{Server: server, out: bufio.NewWriterSize(w, 64<<10)}
	s.in = bufio.NewScanner(flushingReader{r, s.out})
	s.in.Buffer(make([]byte, 64<<10), maxRequest)
	for line, ok := s.next(); ok; line, ok = s.next() {
		s.serve(line)
	}
	switch err := errors.Join(s.in.Err(), s.out.Flush()); {
	case errors.Is(err, bufio.ErrTooLong):
		return fmt.Errorf("line %d is longer than the limit of %d bytes", s.line+1, maxRequest)
	case err != nil:
		return err
	case s.bad.Count > 0:
		return &s.bad
	}
	return nil
}

type flushingReader struct {
	r   io.Reader
	out *bufio.Writer
}

func (f flushingReader) Read(b []byte) (int, error) {
	if err := f.out.Flush(); err != nil {
		return 0, err
	}
	return f.r.Read(b)
}

// A stream is the state of one call of Serve.
type stream struct {
	Server
	in   *bufio.Scanner
	out  *bufio.Writer // keeps its first error for Flush
	line int
	bad  BadRequestsError
}

func (s *stream) next() (line string, ok bool) {
	if !s.in.Scan() {
		return "", false
	}
	if s.line++; s.line == 1 {
		return strings.TrimPrefix(s.in.Text(), byteOrderMark), true
	}
	return s.in.Text(), true
}

func (s *stream) serve(line string) {
	switch firstWord(line) {
	case "basis":
		s.setBasis(line)
	case "time":
		s.time(line)
	default:
		r, err := arith.ParseRequest(line, s.Basis, s.Read)
		if err != nil {
			s.reply(s.line, arith.Errorf("%v", err))
			return
		}
		s.reply(s.line, s.evaluate(r))
	}
}

func firstWord(line string) string {
	for word := range strings.FieldsSeq(line) {
		return word
	}
	return ""
}

func (s *stream) evaluate(r arith.Request) arith.Answer {
	answers, err := arith.Evaluate(s.Impl, r)
	if err != nil {
		return arith.Errorf("%v", err)
	}
	return answers[0]
}

func (s *stream) reply(line int, a arith.Answer) {
	if a.Kind == arith.Error {
		if s.bad.Count++; s.bad.Count == 1 {
			s.bad.Line, s.bad.Message = line, a.Message
		}
	}
	a.SecondAcc = arith.Unstated // so that a pair is two fields, as its operands are
	_, _ = s.out.Write(append(a.Append(s.out.AvailableBuffer()), '\n'))
}

// setBasis accepts a basis on which the implementation serves any operation.
func (s *stream) setBasis(line string) {
	var err error
	if s.Basis, err = arith.ParseBasis(line); err != nil {
		s.reply(s.line, arith.Errorf("%v", err))
		return
	}
	unit := make([]uint64, len(s.Basis))
	for i := range unit {
		unit[i] = 1
	}
	for _, op := range arith.ResidueOps() {
		if s.evaluate(arith.Request{Op: op, Basis: s.Basis, X: unit, Y: unit, K: 1}).Kind != arith.Unsupported {
			_, _ = s.out.WriteString("ok\n")
			return
		}
	}
	s.reply(s.line, arith.Answer{Kind: arith.Unsupported})
}

// time serves "time R K". A bad request among the K gets its error in its own
// place, and the others are timed.
func (s *stream) time(header string) {
	repeats, count, err := parseTime(header)
	if err != nil {
		s.reply(s.line, arith.Errorf("%v", err))
		return
	}
	first := s.line + 1
	var requests []arith.Request
	var refusals []error
	for len(refusals) < count {
		line, ok := s.next()
		if !ok {
			s.reply(first-1, arith.Errorf("the input ends after %d of the %d requests to time", len(refusals), count))
			return
		}
		r, err := arith.ParseRequest(line, s.Basis, s.Read)
		if refusals = append(refusals, err); err == nil {
			requests = append(requests, r)
		}
	}
	answers, ns, err := timeBatch(s.Impl, requests, repeats)
	for i, refusal := range refusals {
		if refusal == nil && err == nil {
			s.reply(first+i, answers[0])
			answers = answers[1:]
		} else {
			s.reply(first+i, arith.Errorf("%v", errors.Join(refusal, err)))
		}
	}
	_, _ = fmt.Fprintf(s.out, "ns %d\n", ns)
}

func timeBatch(impl arith.Implementation, requests []arith.Request, repeats int) (answers []arith.Answer, ns int64, err error) {
	b, err := impl.Prepare(requests)
	if err != nil {
		return nil, 0, err
	}
	defer b.Close()
	elapsed, err := arith.Time(b, repeats)
	if err != nil {
		return nil, 0, err
	}
	if answers = b.Answers(); len(answers) != len(requests) {
		return nil, 0, fmt.Errorf("%s gave %d answers to %d requests", impl.Name(), len(answers), len(requests))
	}
	return answers, elapsed.Nanoseconds(), nil
}

func parseTime(header string) (repeats, count int, err error) {
	fields := strings.Fields(header)
	if len(fields) != 3 {
		return 0, 0, fmt.Errorf("invalid line %.80q: want time R K", header)
	}
	if repeats, err = strconv.Atoi(fields[1]); err != nil || repeats < 1 || repeats > maxRepeats {
		return 0, 0, fmt.Errorf("invalid repeat count %.80q: want 1 to %d", fields[1], maxRepeats)
	}
	if count, err = strconv.Atoi(fields[2]); err != nil || count < 0 || count > maxTimed {
		return 0, 0, fmt.Errorf("invalid request count %.80q: want 0 to %d", fields[2], maxTimed)
	}
	return repeats, count, nil
}
