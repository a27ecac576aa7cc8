package cli

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/testenv"
)

func TestOurArithmeticInEveryFormatAndRule(t *testing.T) {
	for _, flags := range []string{
		"--ieee bfloat16", "--ieee x87", "--ieee e5m2", "--ieee e4m3", "--ieee e4m3 --max-ulp 1", "--ieee e4m3 --flush --finite",
		"--ieee binary32 --flush --tininess before", "--ieee binary32 --flush --max-ulp N=0.5", "--ieee binary32 --unbounded",
	} {
		got := execute(t, "", strings.Fields("verify --ops set,add,mul,div,fma --cases 300 "+flags)...)
		assert.Equal(t, statusOK, got.status, "%s\n%s", flags, got.stdout)
	}
	assert.Contains(t, execute(t, "", strings.Fields("verify --ieee e4m3 --exhaustive --ops mul --modes N")...).stdout, "ok: 65025 cases checked, 0 failed, 0 skipped")
	assert.Equal(t, "0x0p+0 below flags=xu\n", execute(t, "", strings.Fields("eval --ieee binary16 --flush --flags div 11 U 0x1p-14 3")...).stdout)
	assert.Contains(t, execute(t, "", strings.Fields("eval --flags div 11 U 1 3")...).stderr, "need a range")
	assert.Equal(t, "0x1.000000000000001p+0 exact\n", execute(t, "", strings.Fields("eval add 106 N 0x1p0,0x1p-60 0")...).stdout)
}

func TestBadDescriptionsOfALibraryAreNamed(t *testing.T) {
	for args, want := range map[string]string{
		"--ieee decimal64": "only binary", "--tininess never": "before, after", "--flush --unbounded": "flush", "--ieee e4m3 --unbounded": "saturate",
		"--parts 5 --exec cat": "2 to 4", "--parts 2": "--exec", "--parts 2 --exec cat --prec 53": "--parts 2 has 106 bits",
		"--kinds ties": "near-tie", "--domain 2:1": "2 is above 1", "--domain 1": "LOW:HIGH", "--domain exp.2=0:1": "operands 1 to 1", "--domain nan:1": "NaN",
		"--max-ulp exp:Q=1": `"Q"`, "--exhaustive": "the limit is 4294967296", "--exhaustive --ieee binary32 --ops add": "over 2^63 inputs",
		"--exhaustive --ieee e5m2 --ops sum": "sum cannot", "--exhaustive --cases 5": "cases",
	} {
		got := execute(t, "", strings.Fields("verify "+args)...)
		assert.Equal(t, statusBadInput, got.status, args)
		assert.Contains(t, got.stderr, want, args)
	}
}

func TestTheClosestUlpBoundHolds(t *testing.T) {
	var items []ulpBound
	for _, text := range []string{"exp:U=4", "exp=3", "U=2", "N=0.5", "1"} {
		item, err := parseUlpBound(text)
		assert.NoError(t, err)
		assert.Equal(t, text, item.String())
		items = append(items, item)
	}
	byOp, byMode := ulpBounds(items, func(arith.Op) bool { return true })
	assert.Equal(t, []float64{1, 3}, []float64{byOp[arith.Add], byOp[arith.Exp]})
	assert.Equal(t, map[arith.Mode]float64{arith.Up: 2, arith.NearestEven: 0.5}, byMode[arith.Add])
	assert.Equal(t, map[arith.Mode]float64{arith.Up: 4}, byMode[arith.Exp])
}

func TestTheVerdictNamesWhatWasAskedForAndIsMissing(t *testing.T) {
	got := execute(t, "", strings.Fields("verify --impl mathbig --ops add,sum --prec 53 --cases 5")...)
	assert.Equal(t, statusBadInput, got.status)
	assert.Contains(t, got.stdout, "incomplete: 5 cases checked, 0 failed, 5 skipped; wholly unsupported: sum\n")
}

func TestAProgramThatAlwaysCrashesIsReportedOnce(t *testing.T) {
	testenv.Program(t, "sh")
	got := execute(t, "", "verify", "--exec", `printf 'TypeError: no such\n    at main\n\nNode.js v20\n' >&2; exit 1`)
	assert.Equal(t, statusFound, got.status)
	assert.Equal(t, 1, strings.Count(got.stdout, "FAIL "))
	assert.Contains(t, got.stdout, `after printing "TypeError: no such"`)
	assert.Contains(t, got.stdout, "no request got a valid answer")
	assert.Equal(t, 1, strings.Count(got.stderr, "at main"))
}

func TestAProgramGoesOnAfterAHangAndManyCrashes(t *testing.T) {
	testenv.Program(t, "sh")
	cases := "set 53 N 2\nset 53 N 1\n" + strings.Repeat("set 53 N 3\nset 53 N 1\n", 12) + "set 53 N 2\n"
	got := execute(t, cases, "verify", "--replay", "-", "--timeout", "1s", "--exec",
		`while read op p m x; do case $x in 2) sleep 60;; 3) exit 1;; esac; echo $x; done`)
	assert.Contains(t, got.stdout, "FAILED: 27 cases checked, 2 failed, 0 skipped")
}

func TestFlagsAndPartsOnTheLine(t *testing.T) {
	testenv.Program(t, "sh")
	for answer, status := range map[string]int{"0x1.554p-2 flags=x": statusOK, "0x1.554p-2 below flags=-": statusFound, "0x1.554p-2": statusOK} {
		args := []string{"verify", "--exec", "while read line; do echo " + answer + "; done", "--ieee", "binary16", "--case", "div 11 N 1 3"}
		assert.Equal(t, status, execute(t, "", args...).status, answer)
		assert.Equal(t, statusOK, execute(t, "", append(args, "--ignore", "inexact")...).status, answer)
	}
	const x = "0x1p+0,-0x1p-300,0x1p-500"
	got := execute(t, "", "verify", "--parts", "3", "--max-ulp", "0.001", "--case", "add 159 N "+x+" 0", "--exec",
		`while read op p m x y; do [ $x = `+x+` ] && [ $y = 0x0p+0,0x0p+0,0x0p+0 ] && echo $x || echo nan; done`)
	assert.Equal(t, statusOK, got.status, got.stdout)
}
