package pattern

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestReach(t *testing.T) {
	for _, test := range []struct {
		matrix string
		rows   []int
		want   int64 // unknown 0 is the last bit
	}{
		{"xx xx", []int{1}, 0b11},
		{"xx. .xx ..x", []int{0}, 0b001},
		{"xx. .xx ..x", []int{1}, 0b011},
		{"xx. .xx ..x", []int{2}, 0b111},
		{"..x xx. .xx", []int{2}, 0b011},
		{"xx. x.. ..x", []int{0, 2}, 0b110},
		{"xx. .x. ..x ...", []int{1}, 0b011},
		{"xx. .x. ..x ...", []int{2, 3}, 0b100},
	} {
		rows := strings.Fields(test.matrix)
		g := New(len(rows), len(rows[0]), func(i, j int) bool { return rows[i][j] == 'x' }, func() {})
		assert.Equal(t, test.want, g.Reach(test.rows).Int64(), "%v", test)
	}
}
