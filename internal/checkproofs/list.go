package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

// listName is the name of the file in which a package lists its weakenings.
const listName = "weakenings.txt"

// A weakening is one deliberate fault, and the tests that must notice it.
type weakening struct {
	title, place string // place is the list's path and the entry's line
	file         string
	old, new     string
	dir          string // of the package that has the tests
	tests        []string
}

// findWeakenings reads every list in and below the given directories.
func findWeakenings(roots []string) (all []*weakening, err error) {
	for _, root := range roots {
		err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return err
			case entry.IsDir() && path != root && strings.HasPrefix(entry.Name(), "."):
				return filepath.SkipDir
			case entry.Name() != listName:
				return nil
			}
			list, err := readList(path)
			all = append(all, list...)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}

func readList(path string) (list []*weakening, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	dir := filepath.Dir(path)
	for number, line := range strings.Split(string(text), "\n") {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' {
			continue
		}
		place := fmt.Sprintf("%s:%d", path, number+1)
		key, value, _ := strings.Cut(line, ":")
		value = strings.TrimSpace(value)
		if key == "weakening" {
			list = append(list, &weakening{title: value, place: place, dir: dir})
			continue
		}
		if list == nil {
			return nil, fmt.Errorf(`%s: an entry begins with "weakening:"`, place)
		}
		switch w := list[len(list)-1]; key {
		case "file":
			w.file = filepath.Join(dir, value)
		case "old":
			w.old += "\n" + value
		case "new":
			w.new += "\n" + value
		case "package":
			w.dir = filepath.Join(dir, value)
		case "tests":
			w.tests = append(w.tests, strings.Fields(value)...)
		default:
			return nil, fmt.Errorf("%s: unknown key %q", place, key)
		}
	}
	for _, w := range list {
		if w.file == "" || strings.TrimSpace(w.old) == "" || w.new == "" || len(w.tests) == 0 {
			return nil, fmt.Errorf("%s: an entry needs file, old, new and tests", w.place)
		}
	}
	return list, nil
}

var errStale = errors.New("it no longer matches the source")

// weakenedSource returns the file with the old text replaced. Any white space matches any other.
func (w *weakening) weakenedSource() ([]byte, error) {
	source, err := os.ReadFile(w.file)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", errStale, err)
	}
	old := regexp.MustCompile(strings.Join(strings.Fields(regexp.QuoteMeta(w.old)), `\s+`))
	if count := len(old.FindAllIndex(source, -1)); count != 1 {
		return nil, fmt.Errorf("%w: the old text occurs %d times in %s, and not once", errStale, count, w.file)
	}
	return old.ReplaceAllLiteral(source, []byte(strings.TrimSpace(w.new))), nil
}
