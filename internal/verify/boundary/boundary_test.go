package boundary

import (
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/ref/exact"
)

// P is 9009, so a band of 10 bits reaches 8 from a boundary, and one of 11 bits reaches 4.
var basis = arith.Basis{7, 9, 11, 13}

// request builds one from integers: X, and then Y for an operation that has one.
func request(t *testing.T, r arith.Request, operands ...int64) arith.Request {
	t.Helper()
	system, err := exact.NewSystem(basis)
	require.NoError(t, err)
	r.Basis, r.X = basis, system.Residues(big.NewInt(operands[0]))
	if len(operands) > 1 {
		r.Y = system.Residues(big.NewInt(operands[1]))
	}
	return r
}

// answer returns the answer to r that stands for the integer v.
func answer(r arith.Request, v int64) arith.Answer {
	a := arith.Answer{Kind: r.Op.Result()}
	switch a.Kind {
	case arith.Comparison:
		a.Order = arith.Order(v)
	case arith.Whole:
		a.N = big.NewInt(v)
	default:
		for _, m := range ResultModuli(r) {
			a.Residues = append(a.Residues, uint64((v%int64(m)+int64(m))%int64(m)))
		}
	}
	return a
}

func TestEachAllowanceAcceptsItsOwnErrorsAndNoOthers(t *testing.T) {
	const p = 9009
	ext, centred := arith.Request{Op: arith.RExt, Further: []uint64{101, 103}}, arith.Request{Op: arith.RExtC, Further: []uint64{101, 103}}
	down, nearest := arith.Request{Op: arith.RDrop, K: 2, Mode: arith.Down}, arith.Request{Op: arith.RDrop, K: 2}
	round, scale := arith.Request{Op: arith.RRound, K: 10}, arith.Request{Op: arith.RScale, K: 100}
	band, narrow := Allowance{Band: 10}, Allowance{Band: 11}
	for i, c := range []struct {
		r        arith.Request
		got      int64
		offset   int
		accepted Allowance
		refused  []Allowance
	}{
		{request(t, ext, 8), 8 + p, 1, band, []Allowance{narrow, {Slack: 1}, {Lazy: true}}},
		{request(t, ext, 8), 8 - p, -1, Allowance{Overflow: 1}, []Allowance{band}},
		{request(t, ext, 9), 9 + p, 1, Allowance{Band: 9}, []Allowance{band}},
		{request(t, ext, p-8), -8, -1, band, []Allowance{narrow}},
		{request(t, ext, 4000), 4000 + 3*p, 3, Allowance{Overflow: 3}, []Allowance{{Overflow: 2, Band: 10}}},
		{request(t, ext, 5), 5 + 3*p, 3, Allowance{Overflow: 2, Band: 10}, []Allowance{{Overflow: 2}, {Overflow: 1, Band: 10}}},
		{request(t, centred, 4504), 4504 - p, -1, narrow, nil},
		{request(t, centred, 4513), 4513, 1, band, []Allowance{narrow}},
		{request(t, centred, 5), 5 + p, 1, Allowance{Overflow: 1}, []Allowance{band}},
		{request(t, arith.Request{Op: arith.RBin}, 5), 5 + p, 1, band, []Allowance{{Overflow: 1}}},
		{request(t, down, 143*5+8), 4, -1, band, []Allowance{narrow, {Overflow: 1}}},
		{request(t, down, 143*5+8), 6, 1, Allowance{Slack: 1}, []Allowance{band}},
		{request(t, down, 143*5+8), 7, 2, Allowance{Slack: 2}, []Allowance{{Slack: 1, Band: 10}}},
		{request(t, nearest, 143*5+64), 6, 1, band, []Allowance{narrow}},
		{request(t, nearest, 143*5+1), 4, -1, Allowance{Slack: 1}, []Allowance{band}},
		{request(t, round, 443), 1, 1, band, []Allowance{narrow}}, // the first tie is at 450.45
		{request(t, round, 8560), 9, -1, narrow, nil},
		{request(t, scale, 5), (5 + p) / 100, 0, band, []Allowance{narrow, {Slack: 5}}},
		{request(t, arith.Request{Op: arith.RSign}, 4500), -1, 0, band, []Allowance{narrow}},
		{request(t, arith.Request{Op: arith.RCmp}, 3000, 3008), 0, 0, band, []Allowance{narrow, {Slack: 1}}},
		{request(t, arith.Request{Op: arith.RCmp}, 3000, 8), -1, 0, band, []Allowance{narrow}},
		{request(t, arith.Request{Op: arith.RAddOverflow}, 3000, 6001), 1, 0, band, []Allowance{narrow}},
		{request(t, arith.Request{Op: arith.RMulOverflow}, 90, 100), 1, 0, Allowance{Band: 9}, []Allowance{band}},
	} {
		got, want := answer(c.r, c.got), exact.Answer(c.r)
		assert.Zero(t, c.accepted.Judge(c.r, want, want), i)
		f := c.accepted.Judge(c.r, got, want)
		assert.True(t, f.Differs && !f.Wrong, "case %d: %+v", i, f)
		assert.Equal(t, c.offset, f.Offset, i)
		for _, a := range append(c.refused, Allowance{}) {
			assert.True(t, a.Judge(c.r, got, want).Wrong, "case %d passes under %+v", i, a)
		}
	}
}

func TestMalformedAnswersAreWrong(t *testing.T) {
	generous := Allowance{Overflow: 9, Slack: 2, Band: 1, Lazy: true}
	for _, r := range []arith.Request{{Op: arith.RExt, Further: []uint64{101}}, {Op: arith.RRound, K: 10}, {Op: arith.RBin}, {Op: arith.RSign}} {
		r = request(t, r, 5)
		assert.True(t, generous.Judge(r, arith.Answer{Kind: r.Op.Result(), Order: arith.Unordered}, exact.Answer(r)).Wrong, r)
	}
}

func TestDescriptions(t *testing.T) {
	r := request(t, arith.Request{Op: arith.RExt, Further: []uint64{101, 1<<64 - 59}}, 5)
	want := exact.Answer(r)
	assert.Equal(t, Description{
		Moduli: "3 × 4 + 1 × 3 bits", Integers: "X = 5", Error: "off by one P: it is the exact value + P",
		Boundary: "X is 5 above 0, which is 2^-10.8·P; the answer is that of its other side",
	}, Allowance{}.Describe(r, arith.Answer{Kind: arith.Integer, Residues: []uint64{9014 % 101, 9014}}, want))

	unreduced := arith.Answer{Kind: arith.Integer, Residues: []uint64{207, 1<<64 - 54}}
	assert.Equal(t, "not reduced, which --lazy allows", Allowance{}.Describe(r, unreduced, want).Error)
	assert.Equal(t, Finding{Unreduced: true}, Allowance{Lazy: true}.Judge(r, unreduced, want))
	assert.True(t, Allowance{Overflow: 1, Band: 1}.Judge(r, unreduced, want).Wrong)
}
