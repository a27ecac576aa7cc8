package boundary

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/rnsbench/rnsbench/arith"
	"github.com/rnsbench/rnsbench/internal/primes"
)

// A Description is a failing residue case in words. What does not apply is empty.
type Description struct {
	Moduli   string `json:"moduli,omitempty"`   // such as "8 × 55 bits"
	Integers string `json:"integers,omitempty"` // such as "X = 5"
	Boundary string `json:"boundary,omitempty"` // the one that the answer crossed, or else the nearest
	Error    string `json:"error,omitempty"`    // such as "off by one P"
}

// Describe describes a residue request and its wrong answer, which may be of any kind.
func (a Allowance) Describe(r arith.Request, got, want arith.Answer) Description {
	d, p := Description{Moduli: primes.Describe(r.Basis)}, product(r.Basis)
	if r.X != nil {
		d.Integers = fmt.Sprint("X = ", integer(r, r.X))
	}
	if r.Y != nil {
		d.Integers += fmt.Sprint(", Y = ", integer(r, r.Y))
	}
	if got.Kind != want.Kind {
		return d
	}
	f, crossed := a.judge(r, got, want)
	if all := crossings(r, p); crossed != nil {
		d.Boundary = crossed.describe(p) + "; the answer is that of its other side"
	} else if len(all) > 0 {
		d.Boundary = all[0].describe(p)
	}
	var faults []string
	if f.Offset != 0 {
		faults = append(faults, describeOffset(r.Op, f.Offset))
	}
	if f.Unreduced && !a.Lazy {
		faults = append(faults, "not reduced, which --lazy allows")
	}
	d.Error = strings.Join(faults, "; ")
	return d
}

func (c crossing) describe(p *big.Int) string {
	side := "below"
	if c.above {
		side = "above"
	}
	switch share := DescribeReach(reach(c.distance, p)); {
	case c.distance.Sign() == 0:
		return fmt.Sprintf("%s is at %s", c.of, c.name)
	case c.distance.IsUint64():
		return fmt.Sprintf("%s is %v %s %s, which is %s", c.of, c.distance, side, c.name, share)
	default:
		return fmt.Sprintf("%s is %s %s %s", c.of, share, side, c.name)
	}
}

// DescribeReach writes a [Finding.Reach] as a distance.
func DescribeReach(reach float64) string {
	if reach == 0 { // or −0
		return "P"
	}
	return fmt.Sprintf("2^%.1f·P", reach)
}

func describeOffset(op arith.Op, offset int) string {
	size, operator, word := max(offset, -offset), "+", "high"
	if offset < 0 {
		operator, word = "−", "low"
	}
	switch {
	case !inMultiplesOfP(op) && size == 1:
		return "off by one, too " + word
	case !inMultiplesOfP(op):
		return fmt.Sprintf("off by %d, too %s", size, word)
	case size == 1:
		return fmt.Sprintf("off by one P: it is the exact value %s P", operator)
	}
	return fmt.Sprintf("off by %d P: it is the exact value %s %[1]dP", size, operator)
}
