// Package lines reads line-oriented text files as editors and shells save
// them: with or without a byte-order mark, in UTF-8 or UTF-16, and with any of
// the three line endings.
package lines

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// MaxLength is the length, in bytes, of the longest line.
const MaxLength = 1 << 28

// Each calls visit with every line that is not blank, trimmed, and its number
// from 1. It stops at the first error, which it prefixes with NAME:LINE.
func Each(name string, r io.Reader, visit func(line string, number int) error) error {
	scanner := bufio.NewScanner(transform.NewReader(r, unicode.BOMOverride(transform.Nop)))
	scanner.Buffer(make([]byte, 64<<10), MaxLength)
	scanner.Split(new(splitter).split)
	number := 0
	for scanner.Scan() {
		number++
		if line := strings.TrimSpace(scanner.Text()); line != "" {
			if err := visit(line, number); err != nil {
				return fmt.Errorf("%s:%d: %w", name, number, err)
			}
		}
	}
	switch err := scanner.Err(); {
	case errors.Is(err, bufio.ErrTooLong):
		return fmt.Errorf("%s:%d: the line is longer than the limit of %d bytes", name, number+1, MaxLength)
	case err != nil:
		return fmt.Errorf("%s: %w", name, err)
	}
	return nil
}

// A splitter cuts lines for a [bufio.Scanner]. The scanner offers a line again
// after every short read, so searching it afresh would take quadratic time.
type splitter struct {
	searched int // the leading bytes that are known to hold no line end
}

func (s *splitter) split(data []byte, atEOF bool) (advance int, line []byte, err error) {
	end := len(data)
	if i := bytes.IndexAny(data[s.searched:], "\r\n"); i >= 0 {
		end = s.searched + i
	}
	rest := data[end:]
	if len(data) == 0 || !atEOF && (len(rest) == 0 || string(rest) == "\r") {
		s.searched = end
		return 0, nil, nil
	}
	s.searched = 0
	if bytes.HasPrefix(rest, []byte("\r\n")) {
		return end + 2, data[:end], nil
	}
	return min(end+1, len(data)), data[:end], nil
}
