package cli

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/internal/machine"
)

func TestInfoShowsEachKernelThatItLists(t *testing.T) {
	kernels := strings.Fields(execute(t, "", "info", "--kernels").stdout)
	require.Equal(t, "generic", kernels[len(kernels)-1])
	for _, kernel := range kernels {
		t.Setenv("RNSFP_KERNEL", kernel)
		assert.Regexp(t, `(?m)^kernel +`+kernel+` `, execute(t, "", "info").stdout)
	}

	t.Setenv("RNSFP_KERNEL", "sse9")
	got := execute(t, "", "info")
	assert.Equal(t, statusBadInput, got.status)
	assert.Contains(t, got.stderr, "sse9")
}

func TestInfoGivesEachReferenceAVersionOrAReason(t *testing.T) {
	var info machine.Info
	require.NoError(t, json.Unmarshal([]byte(execute(t, "", "info", "--json").stdout), &info))
	text := execute(t, "", "info").stdout
	require.Len(t, info.Libraries, 6)
	for _, library := range info.Libraries {
		assert.NotEqual(t, library.Version == "", library.Missing == "", library.Name)
		assert.Contains(t, text, library.Release()+library.Missing)
	}
}
