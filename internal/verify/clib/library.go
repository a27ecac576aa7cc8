//go:build cgo && linux && (amd64 || arm64)

package clib

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/verify/protocol"
	"github.com/rnsbench/rnsbench/ref/exact"
)

var errClosed = errors.New("the library was stopped")

type library struct {
	path    string
	file    string // that the dynamic linker found
	preload []string
	options Options
	symbols sync.Map // of a symbolKey, its *symbol
	loading string   // what loading it does to the floating-point environment, if anything

	mu     sync.Mutex
	busy   map[*host]bool
	idle   []*host
	closed bool

	printing sync.Mutex // guards options.Output
}

// Open loads the library at path. A name with no slash is a file in the current
// directory or, failing that, one that the dynamic linker finds.
func Open(path string, options Options) (Library, error) {
	if strings.TrimSpace(path) == "" { // which dlopen takes for the program itself
		return nil, errors.New("a library needs a name")
	}
	options.Name, options.Timeout = cmp.Or(options.Name, path), cmp.Or(options.Timeout, protocol.DefaultTimeout)
	if _, err := os.Stat(path); err == nil && !strings.Contains(path, "/") {
		path = "./" + path
	}
	l := &library{path: path, preload: sanitizersOf(path), options: options, busy: map[*host]bool{}}
	if err := l.withHost(func(h *host) error {
		l.file, l.loading = cString(h.textBytes()), damage(h.loading)
		return nil
	}); err != nil {
		return nil, withRemedy(path, err)
	}
	return l, nil
}

// Defects implements [campaign.Inspected].
func (l *library) Defects() []string {
	if l.loading == "" {
		return nil
	}
	return []string{"loading the library left " + l.loading}
}

func (l *library) Name() string { return l.options.Name }

// Variant names the file that was loaded, and the patterns of its symbols.
func (l *library) Variant() string {
	var parts []string
	if l.file != l.path {
		parts = append(parts, l.file)
	}
	if patterns := l.options.String(); patterns != "" {
		parts = append(parts, "symbols "+patterns)
	}
	if l.options.Lanes > 0 {
		parts = append(parts, fmt.Sprint(l.options.Lanes, " lanes"))
	}
	return strings.Join(parts, ", ")
}

func (l *library) Counters() map[string]int { return nil }

func (l *library) Range(prec uint) (exact.Range, bool) {
	if t := typeOf(prec); t != nil {
		return t.Range, true
	}
	return exact.Range{}, false
}

// Prepare returns a batch that is [arith.SelfTimed].
func (l *library) Prepare(requests []arith.Request) (arith.Batch, error) {
	return &batch{library: l, requests: requests}, nil
}

func (l *library) Close() {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, h := range l.idle {
		h.release()
	}
	for h := range l.busy {
		h.kill() // its user releases it
	}
	l.idle, l.closed = nil, true
}

// withHost calls work with a host of its own, which an error ends.
func (l *library) withHost(work func(*host) error) error {
	h, err := l.acquire()
	if err != nil {
		return err
	}
	err = work(h)

	l.mu.Lock()
	defer l.mu.Unlock()
	if delete(l.busy, h); l.closed {
		err = errClosed
	}
	if err == nil {
		l.idle = append(l.idle, h)
		return nil
	}
	h.release()
	l.printing.Lock()
	defer l.printing.Unlock()
	l.options.Output = nil // every new host would print the same again
	return err
}

func (l *library) acquire() (h *host, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	switch n := len(l.idle); {
	case l.closed:
		return nil, errClosed
	case n > 0:
		h, l.idle = l.idle[n-1], l.idle[:n-1]
	default:
		if h, err = startHost(l.path, l.preload, l.options.Timeout, printer{l}); err != nil {
			return nil, err
		}
	}
	l.busy[h] = true
	return h, nil
}

// A printer passes on what the hosts print, one at a time.
type printer struct{ *library }

func (p printer) Write(b []byte) (int, error) {
	p.printing.Lock()
	defer p.printing.Unlock()
	return cmp.Or(p.options.Output, io.Discard).Write(b)
}
