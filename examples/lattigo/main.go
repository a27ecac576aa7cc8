// Command lattigo answers rnsbench's residue requests with the ring package of Lattigo, a library
// for homomorphic encryption. docs/residues.md shows how to check and time it.
//
// This file speaks the line protocol, and conversions.go calls the library.
package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strconv"
	"strings"
	"time"
)

func main() {
	if err := serve(os.Stdin, os.Stdout); err != nil {
		log.Fatal(err)
	}
}

// serve answers each line of r, until it ends.
func serve(r io.Reader, w io.Writer) error {
	in, out := bufio.NewScanner(r), bufio.NewWriter(w)
	in.Buffer(nil, 1<<24)
	var l *library
	for in.Scan() {
		switch fields := strings.Fields(in.Text()); {
		case len(fields) > 0 && fields[0] == "basis":
			moduli, err := parseWords(fields[1:])
			if err == nil {
				l, err = newLibrary(moduli)
			}
			reply(out, "ok", err)
		case len(fields) == 3 && fields[0] == "time":
			counts, err := parseWords(fields[1:])
			if err != nil {
				return err
			}
			var lines []string
			for uint64(len(lines)) < counts[1] && in.Scan() {
				lines = append(lines, in.Text())
			}
			fmt.Fprintln(out, "ns", l.answer(out, lines, counts[0]).Nanoseconds())
		default:
			l.answer(out, []string{in.Text()}, 1)
		}
		if err := out.Flush(); err != nil {
			return err
		}
	}
	return in.Err()
}

// answer prepares the requests, runs them so many times, and prints their answers. It returns the
// time of the runs alone. The requests must differ in X only.
func (l *library) answer(out io.Writer, lines []string, repeats uint64) (elapsed time.Duration) {
	b, err := l.parse(lines)
	if err == nil {
		start := time.Now()
		for range repeats {
			b.run()
		}
		elapsed = time.Since(start)
	}
	for i := range lines {
		var words []string
		for j := 0; err == nil && j < b.results; j++ {
			words = append(words, strconv.FormatUint(b.result(i, j), 10))
		}
		reply(out, strings.Join(words, ","), err)
	}
	return elapsed
}

// parse reads requests of the form "OP X ARG...".
func (l *library) parse(lines []string) (*batch, error) {
	if l == nil {
		return nil, errors.New("there is no basis")
	}
	var shared []string // OP ARG...
	var numbers [][]uint64
	for _, line := range lines {
		fields := strings.Fields(line)
		if len(fields) < 3 {
			return nil, errNoSuchOperation
		}
		x, err := parseWords(strings.Split(fields[1], ","))
		if err != nil || len(x) != len(l.moduli) {
			return nil, errNoSuchOperation
		}
		rest := append(fields[:1], fields[2:]...)
		if shared != nil && strings.Join(rest, " ") != strings.Join(shared, " ") {
			return nil, unsupportedError("the requests of a batch differ in more than X")
		}
		shared, numbers = rest, append(numbers, x)
	}
	if shared == nil {
		return nil, errors.New("there are no requests")
	}
	return l.prepare(shared[0], shared[1:], numbers)
}

// An unsupportedError is why Lattigo cannot take a request. rnsbench skips such a case.
type unsupportedError string

func (e unsupportedError) Error() string { return string(e) }

const errNoSuchOperation = unsupportedError("package ring has no such operation")

func reply(out io.Writer, answer string, err error) {
	if _, ok := errors.AsType[unsupportedError](err); ok {
		answer = "unsupported " + err.Error()
	} else if err != nil {
		answer = "error " + err.Error()
	}
	fmt.Fprintln(out, answer)
}

func parseWords(fields []string) (words []uint64, err error) {
	words = make([]uint64, len(fields))
	for i := 0; i < len(fields) && err == nil; i++ {
		words[i], err = strconv.ParseUint(fields[i], 10, 64)
	}
	return words, err
}
