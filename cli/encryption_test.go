package cli

import (
	"context"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/impl/rns"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// With the moduli 7, 9 and 11, the residues 2,1,1 are 100, and 4,5,6 are 347, which is above P/2.
func TestTheRequestsOfEncryptionHaveOneAnswerEverywhere(t *testing.T) {
	for request, want := range map[string]string{
		"rextc 2,1,1 13 17": "9,15", "rextc 4,5,6 13 17": "5,11",
		"rdrop 4,5,6 1 D": "3,4", "rdrop 4,5,6 1 N": "4,5", "rdrop 4,5,6 2 N": "4", "rdrop 6,8,10 2 N": "0",
		"rround 2,1,1 10": "1", "rround 4,5,6 3": "2", "rround 6,8,10 10": "0",
	} {
		for _, command := range []string{"eval", "eval --impl exact", "explain"} {
			got := execute(t, "", strings.Fields(command+" --moduli 7,9,11 "+request)...)
			assert.Regexp(t, `(^|\n= )`+want+"\n$", got.stdout, "%s %s: %s", command, request, got.stderr)
		}
	}
	assert.Equal(t, "ok\n2\n2\n2\n", execute(t, "basis 3 2\nrdrop 0,1 1 N\nrround 0,1 3\nrextc 0,1 5\n", "eval").stdout, "X = 3 is a tie in each")
}

func TestBadConversionsAreNamed(t *testing.T) {
	for line, want := range map[string]string{
		"eval --moduli 7,9,11 rdrop 2,1,1 3 N":                "dropping 3 of 3 moduli leaves no modulus",
		"eval --moduli 7,9,11 rdrop 2,1,1 0 N":                "at least one modulus",
		"eval --moduli 7,9,11 rdrop 2,1,1 1 U":                "want D for down, or N for nearest",
		"eval --moduli 7,9,11 rround 2,1,1 0":                 "the modulus 0",
		"explain --moduli 7,9,11 drop 100 3 N":                "at least one must remain",
		"verify --moduli 7,9,11 --drop 3 --ops rdrop":         "leaves no modulus",
		"verify --moduli 7 --ops rdrop":                       "leaves no modulus",
		"bench --moduli 7,9,11 --drop 3":                      "leaves no modulus",
		"verify --moduli 7,9,21 --ops rextc":                  "moduli 7 and 21 are not coprime",
		"verify --moduli ntt:16:9:4096":                       "only 1 primes below 2^16 that are 1 modulo 8192",
		"verify --moduli ntt:55:4":                            "the form is ntt:BITS:COUNT:N",
		"verify --moduli ntt:65:4:16":                         "BITS",
		"verify --moduli ntt:55:4:0":                          `N "0"`,
		"verify --moduli 7,9 --band 0":                        "every X",
		"verify --moduli 7,9 --overflow 100000":               "over the limit of 65536",
		"bench --suite convert --size 1000000000 --rows drop": "MiB of memory",
	} {
		got := execute(t, "", strings.Fields(line)...)
		assert.Equal(t, statusBadInput, got.status, line)
		assert.Contains(t, got.stderr, want, line)
	}
	assert.Contains(t, execute(t, "", "explain", "residues", "--moduli", "ntt:17:3:2048", "5").stdout, "[114689 86017 65537]")
}

// estimating extends as libraries for encryption do. It takes the rank from a sum rounded to the
// given bits or, with none, leaves the rank out. It does not reduce its first residue.
func estimating(bits int) func(arith.Request) arith.Answer {
	return func(r arith.Request) arith.Answer {
		basis, _ := rns.NewBasis(r.Basis...)
		x, sum := new(big.Int), 0.0
		for i, w := range basis.Weights() {
			m := new(big.Int).SetUint64(r.Basis[i])
			c := new(big.Int).SetUint64(w)
			c.Mul(c, new(big.Int).SetUint64(r.X[i])).Mod(c, m)
			sum += float64(c.Uint64()) / float64(r.Basis[i])
			x.Add(x, c.Mul(c, basis.Product()).Quo(c, m))
		}
		if bits > 0 {
			rank := math.Floor(math.Ldexp(math.Round(math.Ldexp(sum, bits)), -bits) + 0.5)
			x.Sub(x, new(big.Int).Mul(big.NewInt(int64(rank)), basis.Product()))
		}
		a := arith.Answer{Kind: arith.Integer}
		for _, m := range r.Further {
			a.Residues = append(a.Residues, new(big.Int).Mod(x, new(big.Int).SetUint64(m)).Uint64())
		}
		a.Residues[0] += r.Further[0]
		return a
	}
}

func TestAnApproximateMethodIsHeldToWhatItClaims(t *testing.T) {
	const extend = "verify --ops rextc --cases 2000 --moduli ntt:55:4:4096 --extend ntt:50:2:4096 "
	got := withExtra(t, estimating(30), extend+"--lazy --band 30")
	require.Zero(t, got.status, got.stdout)
	band := regexp.MustCompile(`from at most 2\^-([\d.]+)·P away`).FindStringSubmatch(got.stdout)
	require.NotNil(t, band, got.stdout)
	bits, _ := strconv.ParseFloat(band[1], 64)
	assert.InDelta(t, 31.5, bits, 0.6, "the sum errs by up to 2^-31")

	got = withExtra(t, estimating(30), extend+"--lazy --band 33")
	assert.Equal(t, 1, got.status)
	assert.Regexp(t, `(?s)moduli: +4 × 55 bits.*X = \d+.*below P/2.*off by one P.*reproduce: .*--band 33 --lazy`, got.stdout)
	assert.Contains(t, withExtra(t, estimating(30), extend+"--band 30").stdout, "not reduced, which --lazy allows")

	got = withExtra(t, estimating(0), extend+"--lazy --overflow 4")
	require.Zero(t, got.status, got.stdout)
	assert.Regexp(t, `(?s)\+1 P +\d+.*\+2 P +\d+.*\+3 P +\d+`, got.stdout)
	assert.Equal(t, 1, withExtra(t, estimating(0), extend+"--lazy --overflow 2").status)

	const timed = "bench --quick --suite convert --rows centred --ops all --size 24,40 --format go "
	assert.Equal(t, 1, withExtra(t, estimating(0), timed+"--lazy").status)
	assert.Regexp(t, `(?s)8_×_49_bits.*numbers=24.*impl=mine.*numbers=40.*impl=mine`, withExtra(t, estimating(0), timed+"--lazy --overflow 8").stdout)
}

func TestShardsAddUpTheirDepartures(t *testing.T) {
	t.Chdir(t.TempDir())
	const run = "verify --ops rextc --cases 300 --moduli ntt:55:4:4096 --extend 65537 --divisor 3 --lazy --overflow 4 "
	for _, shard := range []string{"1", "2"} {
		require.Zero(t, withExtra(t, estimating(0), run+"--shard "+shard+"/2 --json "+shard+".json").status)
	}
	assert.Equal(t, withExtra(t, estimating(0), run).stdout, strings.Replace(execute(t, "", "report", "1.json", "2.json").stdout, ", 2 of 2 shards", "", 1))
}

// A recorder notes the size of each batch that it is given.
type recorder struct {
	arith.Implementation
	sizes map[int]bool
}

func (r recorder) Prepare(requests []arith.Request) (arith.Batch, error) {
	r.sizes[len(requests)] = true
	return r.Implementation.Prepare(requests)
}

func TestBenchSendsBatchesOfTheSizeAskedFor(t *testing.T) {
	mine, out := recorder{arith.Func("mine", exact.Answer), map[int]bool{}}, new(strings.Builder)
	line := "bench --quick --suite ipc,scaling,convert,galois --rows cmp|by.727|binary|drop.1|general --values uniform --moduli 251,257,263 --size 37 --impl mine --ops all"
	require.Zero(t, Run(t.Context(), strings.Fields(line), nil, out, out, mine), out.String())
	assert.Equal(t, map[int]bool{37: true}, mine.sizes)
}

// A stopper ends a search once it has printed a failure.
type stopper struct{ stop func() }

func (s stopper) Write(text []byte) (int, error) {
	if strings.HasPrefix(string(text), "found:") {
		s.stop()
	}
	return len(text), nil
}

func TestFuzzFindsTheShortestBasisThatFails(t *testing.T) {
	t.Chdir(t.TempDir())
	tableOf32 := arith.Func("mine", func(r arith.Request) arith.Answer {
		if len(r.Basis) > 32 {
			return arith.Errorf("index out of range")
		}
		return exact.Answer(r)
	})
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var report strings.Builder
	status := Run(ctx, strings.Fields("fuzz --impl mine --ops rdrop --seed 1 --for 1m"), nil, &report, stopper{cancel}, tableOf32)
	assert.Equal(t, 1, status)
	assert.Regexp(t, `rdrop +any(?s:.*)FAIL rdrop on a drawn basis`, report.String())
	assert.Len(t, strings.Split(regexp.MustCompile(`request: +rdrop (\S+)`).FindStringSubmatch(report.String())[1], ","), 33)
}

func TestOurOwnComparisonBringsTheTestsForOverflow(t *testing.T) {
	got := execute(t, "", "fuzz", "--ops", "rcmp", "--for", "1ms", "--json", "-", "--save", t.TempDir()+"/found.txt")
	assert.Regexp(t, `"rcmp",\s+"raddover",\s+"rmulover"(?s:.*)"draw_bases": true`, got.stdout)
	got = execute(t, "", strings.Fields("verify --moduli ntt:61:9:16 --ops raddover,rmulover,rextc,rdrop,rround --cases 300")...)
	assert.Regexp(t, `(?s)[1-9]\d* +overflow of a product.*[1-9]\d* +overflow of a sum.*ok: 1500 cases`, got.stdout)
}
