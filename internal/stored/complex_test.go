package stored

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"math"
	"math/big"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/rnsbench/rnsbench/impl/rnsfp"
)

// A complexModel is as a model, for the complex types.
type complexModel struct {
	Numbers  []*rnsfp.Complex
	Vectors  []*rnsfp.CVector
	Matrices []*rnsfp.CMatrix
}

func newComplexModel(t *testing.T) *complexModel {
	c, err := rnsfp.NewContext(70)
	require.NoError(t, err)
	m := new(complexModel)
	for mode := big.ToNearestEven; mode <= big.ToPositiveInf; mode++ {
		z, err := c.NewComplex().SetMode(mode).SetString("0.1-0.1e-300000000i")
		require.NoError(t, err)
		m.Numbers = append(m.Numbers, z)
	}
	m.Numbers = append(m.Numbers,
		c.NewComplex().SetComplex128(complex(math.Copysign(0, -1), math.Inf(-1))),
		c.NewComplex().SetComplex128(complex(math.NaN(), 0)),
		c.NewComplex().Mul(m.Numbers[0], c.NewComplex().SetComplex128(0.3))) // unrounded

	a := c.NewCMatrix(2, 3).SetMode(big.ToNegativeInf)
	for i := range 6 {
		a.Set(i/3, i%3, c.NewComplex().Sqrt(c.NewComplex().SetComplex128(complex(float64(i-3), float64(i%2)))))
	}
	m.Vectors = []*rnsfp.CVector{a.Row(0), a.Col(1), c.NewCVector(0)}
	m.Matrices = []*rnsfp.CMatrix{a, a.H(), c.NewCMatrix(0, 4)}
	return m
}

// describe says all that the encodings hold, and the accuracies if asked.
func (m *complexModel) describe(accuracies bool) string {
	var b strings.Builder
	for _, z := range m.Numbers {
		re, im := z.Acc()
		if accuracies {
			fmt.Fprintln(&b, re, im)
		} else {
			fmt.Fprintln(&b, z.Prec(), z.Real().Mode(), z.Imag().Mode(), z.Text('p', 0), z.Real().MinPrec(), z.Imag().MinPrec())
		}
	}
	for _, v := range m.Vectors {
		fmt.Fprintf(&b, "%d %v %.18x\n", v.Context().Prec(), v.Mode(), v)
	}
	for _, a := range m.Matrices {
		rows, cols := a.Dims()
		fmt.Fprintf(&b, "%d %v %dx%d %.18x\n", a.Context().Prec(), a.Mode(), rows, cols, a)
	}
	return b.String()
}

func recordComplex(t *testing.T) {
	m := newComplexModel(t)
	write(t, "complex.txt", []byte(m.describe(false)))
	write(t, "complex-accuracies.txt", []byte(m.describe(true)))

	var binary bytes.Buffer
	require.NoError(t, gob.NewEncoder(&binary).Encode(m))
	write(t, "complex.gob", binary.Bytes())
	data, err := json.Marshal(m)
	require.NoError(t, err)
	write(t, "complex.json", data)
	data, err = xml.MarshalIndent(m, "", " ")
	require.NoError(t, err)
	write(t, "complex.xml", data)
}

// testdata/complex-1 has the first files of version 1, and each later release has its own.
func TestComplexNumbersLoseNothing(t *testing.T) {
	paths, err := filepath.Glob("testdata/*/complex.txt")
	require.NoError(t, err)
	require.NotEmpty(t, paths)
	for _, path := range paths {
		file := func(suffix string) []byte { return read(t, strings.TrimSuffix(path, ".txt")+suffix) }
		var fromGob, fromJSON, fromXML complexModel
		require.NoError(t, gob.NewDecoder(bytes.NewReader(file(".gob"))).Decode(&fromGob))
		require.NoError(t, json.Unmarshal(file(".json"), &fromJSON))
		require.NoError(t, xml.Unmarshal(file(".xml"), &fromXML))

		want := string(file(".txt"))
		assert.Equal(t, want, fromGob.describe(false), "gob")
		assert.Equal(t, want, fromJSON.describe(false), "JSON")
		assert.Equal(t, want, fromXML.describe(false), "XML")
		assert.Equal(t, string(file("-accuracies.txt")), fromGob.describe(true))
	}
}
