package main

import (
	"errors"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// programs holds rnsbench, built from the checkout around this module, and this adapter.
var programs string

func TestMain(m *testing.M) {
	var err error
	if programs, err = os.MkdirTemp("", "lattigo"); err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(programs)
	for _, args := range [][]string{{"build", "-C", "../..", "-o", programs, "./cmd/rnsbench"}, {"build", "-o", programs, "."}} {
		if out, err := exec.Command("go", args...).CombinedOutput(); err != nil {
			log.Panicf("%v: %s", err, out)
		}
	}
	m.Run()
}

// rnsbench runs a command on the adapter, and returns what it prints. That must match each
// pattern, and the command must exit with the given status.
func rnsbench(t *testing.T, line string, status int, patterns ...string) string {
	t.Helper()
	cmd := exec.Command(filepath.Join(programs, "rnsbench"), strings.Fields(line)...)
	cmd.Dir = programs
	out, err := cmd.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited || cmd.ProcessState.ExitCode() != status {
		t.Fatalf("%s: %v, want status %d\n%s", line, err, status, out)
	}
	for _, pattern := range patterns {
		if !regexp.MustCompile(pattern).Match(out) {
			t.Errorf("%s: nothing matches %q in\n%s", line, pattern, out)
		}
	}
	return string(out)
}

const fourPrimes = "verify --exec ./lattigo --cases 3000 --moduli ntt:55:4:4096 --extend ntt:56:2:4096 "

// Lattigo leaves some residues unreduced, and estimates the rank in float64.
func TestLattigoPassesUnderItsOwnConventions(t *testing.T) {
	rnsbench(t, fourPrimes+"--ops rext,rextc,rdrop --lazy --band 50", 0, `ok: 9000 cases checked, 0 failed, 0 skipped`)
	rnsbench(t, fourPrimes+"--ops rext,rextc,rdrop --lazy --overflow 1 --slack 1", 0, `ok: 9000 cases checked`)
	rnsbench(t, fourPrimes+"--ops rdrop --drop 1", 0, `ok: 3000 cases checked`)
}

func TestModUpExactIsOffByOneQNextToEitherEnd(t *testing.T) {
	report := rnsbench(t, fourPrimes+"--ops rext --lazy", 1, `off by one P`, `\+1 P +[1-9]`, `-1 P +[1-9]`)
	band := regexp.MustCompile(`at most 2\^-([\d.]+)·P away`).FindStringSubmatch(report)
	if band == nil {
		t.Fatalf("there is no band in\n%s", report)
	}
	if bits, _ := strconv.ParseFloat(band[1], 64); bits < 50 || bits > 54 {
		t.Errorf("the band is 2^-%v·Q wide, want about 2^-52·Q", bits)
	}

	basis := "36028797014376449 36028797013327873 36028797010444289 36028797005856769" // ntt:55:4:65536
	cmd := exec.Command("./rnsbench", "verify", "--exec", "./lattigo", "--lazy", "--case", "basis "+basis, "--case", "rext 5,5,5,5 65537")
	cmd.Dir = programs
	if out, _ := cmd.CombinedOutput(); !strings.Contains(string(out), "off by one P: it is the exact value + P") {
		t.Errorf("5 is not extended as 5 + Q:\n%s", out)
	}
}

func TestModUpExactPanicsAboveThirtyTwoModuli(t *testing.T) {
	const extend = "verify --exec ./lattigo --cases 20 --ops rextc --lazy --band 45 --extend ntt:56:2:16 --moduli "
	rnsbench(t, extend+"ntt:55:32:16", 0, `ok: 20 cases checked`)
	rnsbench(t, extend+"ntt:55:33:16", 1, `33 × 55 bits`, `index out of range \[32\]`)
}

func TestBenchTimesLattigo(t *testing.T) {
	rnsbench(t, "bench --exec lattigo=./lattigo --suite convert --rows centred|drop --quick --size 64 --ops all --lazy --format go", 0,
		`centred.*8_×_49_bits.*numbers=64.*impl=lattigo .* ns/op`, `drop.*impl=lattigo .* ns/op`)
}
