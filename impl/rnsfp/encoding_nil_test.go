package rnsfp

import (
	"encoding/json"
	"testing"

	"github.com/stretchr/testify/require"
)

// MarshalJSON takes its receiver by value. With a pointer, a struct that is passed by value would be written as {}.
func TestJSONTakesNilPointersAndValues(t *testing.T) {
	type fields struct {
		NilVector *Vector
		NilMatrix *Matrix
		Vector    Vector
		Matrix    Matrix
	}
	c := mustContext(t, 53)
	data, err := json.Marshal(fields{Vector: *c.NewVector(2), Matrix: *c.Identity(2)})
	require.NoError(t, err)
	require.Contains(t, string(data), `"NilVector":null,"NilMatrix":null`)
	var back fields
	require.NoError(t, json.Unmarshal(data, &back))
	require.Equal(t, 2, back.Vector.Len())
	require.Equal(t, []float64{1, 0, 0, 1}, back.Matrix.Float64s(nil))
}
