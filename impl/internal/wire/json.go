package wire

import (
	"bytes"
	"encoding/json"
	"errors"
	"math/big"

	"github.com/rnsbench/rnsbench/impl/internal/numtext"
)

// A document is the JSON form of a value. Elements are strings because JSON
// readers commonly pass numbers through float64.
type document struct {
	Version   int      `json:"version"`
	Type      string   `json:"type"`
	Shape     []int    `json:"shape,omitempty"`
	Prec      *uint    `json:"prec"`
	Mode      string   `json:"mode,omitempty"`
	RoundEach bool     `json:"roundEach,omitempty"`
	Values    []string `json:"values"`
}

func encodeJSON(buf []byte, v Value) ([]byte, error) {
	doc := document{
		Version:   version,
		Type:      v.Kind().String(),
		Shape:     v.Shape,
		Prec:      &v.Prec,
		RoundEach: v.RoundEach,
		Values:    make([]string, len(v.Elements)),
	}
	if v.Mode != big.ToNearestEven {
		doc.Mode = v.Mode.String()
	}
	for i, n := range v.Elements {
		doc.Values[i] = string(numtext.AppendExact(nil, n))
	}
	data, err := json.Marshal(doc)
	return append(buf, data...), err
}

func decodeJSON(data []byte) (Value, error) {
	// The version comes first, since a later one may have other fields.
	var probe struct {
		Version *int `json:"version"`
	}
	if err := json.Unmarshal(data, &probe); err != nil {
		return Value{}, err
	}
	if probe.Version == nil {
		return Value{}, errors.New(`missing "version"`)
	}
	if err := checkVersion(*probe.Version); err != nil {
		return Value{}, err
	}

	var doc document
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&doc); err != nil {
		return Value{}, err
	}
	if doc.Prec == nil {
		return Value{}, errors.New(`missing "prec"`)
	}
	mode, err := parseMode(doc.Mode)
	if err != nil {
		return Value{}, err
	}
	h := Header{Shape: doc.Shape, Prec: *doc.Prec, Mode: mode, RoundEach: doc.RoundEach}
	if err := h.setKind(doc.Type); err != nil {
		return Value{}, err
	}
	return parseElements(h, doc.Values)
}
