// Checkproofs shows that the tests guard the proofs. It applies deliberate weakenings one by one,
// and fails unless the tests notice each. "make check-proofs" runs it:
//
//	checkproofs [-only PATTERN] DIRECTORY...
//
// A package lists its weakenings in a file named weakenings.txt, as entries of this form:
//
//	weakening: Drop the condition number from the precision of least squares
//	file: refine.go
//	old: depth+cond+8
//	new: depth+8
//	tests: TestRefinementKeepsItsErrorBound
//
// The old text must occur once in the file, and any white space in it matches any other. The keys
// old and new may be repeated for several lines, and new may be empty. Each of the tests must pass
// as the code stands, and fail once it is weakened. They are those of the list's own package, unless
// a line "package: DIRECTORY" names another. Paths are relative to the list, and a line that
// begins with # is a comment.
//
// The compiler reads the weakened file through an overlay, so the tree is never changed.
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

func main() {
	only := flag.String("only", "", "try only the weakenings whose titles match this `pattern`")
	flag.Parse()
	if err := run(os.Stdout, *only, flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "checkproofs:", err)
		os.Exit(1)
	}
}

func run(out io.Writer, only string, roots []string) error {
	wanted, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	all, err := findWeakenings(roots)
	if err != nil {
		return err
	}
	if all = slices.DeleteFunc(all, func(w *weakening) bool { return !wanted.MatchString(w.title) }); len(all) == 0 {
		return errors.New("found no weakening to try")
	}
	scratch, err := os.MkdirTemp("", "checkproofs")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)

	c, faults := checker{scratch: scratch, passing: map[[2]string]bool{}}, 0
	for _, w := range all {
		line := fmt.Sprintf("caught  %s: %s\n", w.place, w.title)
		if err := c.check(w); err != nil {
			line = fmt.Sprintf("FAILED  %s: %s: %v\n", w.place, w.title, err)
			faults++
		}
		if _, err := io.WriteString(out, line); err != nil {
			return err
		}
	}
	if faults > 0 {
		return fmt.Errorf("%d of %d weakenings were not caught", faults, len(all))
	}
	return nil
}

// A checker tries weakenings in a scratch directory.
type checker struct {
	scratch string
	sound   string             // the package whose unweakened tests were built last
	passing map[[2]string]bool // the packages and tests that are known to pass unweakened
}

var (
	errSurvives = errors.New("it survives")
	errNoBuild  = errors.New("it does not compile")
	errNoPass   = errors.New("its test does not pass on the code as it stands")
)

// check returns nil if every test of w passes without it, and fails with it.
func (c *checker) check(w *weakening) error {
	overlay, err := c.writeOverlay(w)
	if err != nil {
		return err
	}
	if err := c.requirePassing(w); err != nil {
		return err
	}
	binary := filepath.Join(c.scratch, "weakened.exe")
	if err := buildTests(w.dir, binary, "-overlay="+overlay); err != nil {
		return err
	}
	for _, test := range w.tests {
		// Each has its own process, since a panic would hide the tests after it.
		if _, err := runTest(w.dir, binary, test); err == nil {
			return fmt.Errorf("%w: %s passes", errSurvives, test)
		} else if _, failed := errors.AsType[*exec.ExitError](err); !failed {
			return err
		}
	}
	return nil
}

// requirePassing checks that the tests of w exist and pass unweakened, so that their failure means something.
func (c *checker) requirePassing(w *weakening) error {
	binary := filepath.Join(c.scratch, "sound.exe")
	for _, test := range w.tests {
		key := [2]string{w.dir, test}
		if c.passing[key] {
			continue
		}
		if c.sound != w.dir {
			if err := buildTests(w.dir, binary); err != nil {
				return err
			}
			c.sound = w.dir
		}
		if output, err := runTest(w.dir, binary, test); err != nil || !strings.Contains(output, "--- PASS: "+test+" ") {
			return fmt.Errorf("%w: %s\n%s", errNoPass, test, output)
		}
		c.passing[key] = true
	}
	return nil
}

// writeOverlay returns the path of an overlay that puts the weakened file in place of the real one.
func (c *checker) writeOverlay(w *weakening) (string, error) {
	source, err := w.weakenedSource()
	if err != nil {
		return "", err
	}
	original, err := filepath.Abs(w.file)
	if err != nil {
		return "", err
	}
	weakened, overlay := filepath.Join(c.scratch, filepath.Base(w.file)), filepath.Join(c.scratch, "overlay.json")
	text, err := json.Marshal(map[string]map[string]string{"Replace": {original: weakened}})
	return overlay, errors.Join(err, os.WriteFile(weakened, source, 0o600), os.WriteFile(overlay, text, 0o600))
}

func buildTests(dir, binary string, flags ...string) error {
	build := exec.Command("go", append([]string{"test", "-c", "-vet=off", "-ldflags=-w", "-o", binary}, flags...)...)
	build.Dir = dir
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %w\n%s", errNoBuild, err, output)
	}
	return nil
}

// runTest runs one test. A weakened loop may never end, and the time limit then fails the test.
func runTest(dir, binary, test string) (output string, err error) {
	command := exec.Command(binary, "-test.v", "-test.failfast", "-test.timeout=3m", "-test.run=^"+test+"$")
	command.Dir = dir
	text, err := command.CombinedOutput()
	return string(text), err
}
