package protocol

import (
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// A tail keeps the end of a program's standard error, to explain a crash.
type tail struct {
	copy io.Writer // may be nil
	mu   sync.Mutex
	end  []byte
}

func (t *tail) Write(b []byte) (int, error) {
	const keep = 32 << 10 // a long stack trace, with its cause at the top
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.end = append(t.end, b...); len(t.end) > keep {
		t.end = t.end[len(t.end)-keep:]
	}
	if t.copy != nil {
		_, _ = t.copy.Write(b) // the program must not fail with our terminal
	}
	return len(b), nil
}

// causeLine matches the line in which the usual runtimes say why a program died.
var causeLine = regexp.MustCompile(`^\S*(Error|Exception)\b|^Exception in |^(?i:panic|fatal error|error):|panicked at|what\(\):|Assertion .* failed|^SUMMARY: \w+Sanitizer`)

// cause returns a clause that cites the last line that names a cause, or else the
// very last, or nothing.
func (t *tail) cause() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	text := strings.TrimSpace(string(t.end))
	if text == "" {
		return ""
	}
	lines := strings.Split(text, "\n")
	cited := lines[len(lines)-1]
	for i, line := range slices.Backward(lines) {
		if causeLine.MatchString(line) {
			if cited = strings.TrimSpace(line); strings.HasSuffix(cited, ":") && i+1 < len(lines) { // Rust's message follows
				cited += " " + strings.TrimSpace(lines[i+1])
			}
			break
		}
	}
	return fmt.Sprintf(", after printing %.1000q", cited)
}
