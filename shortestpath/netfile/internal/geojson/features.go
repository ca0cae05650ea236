// Package geojson reads the features of GeoJSON (RFC 7946), one at a time.
package geojson

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
)

const maxFeature = 16 << 20 // bytes

// A Feature is valid until the next.
type Feature struct {
	Number     int // from 1
	ID         []byte
	Properties []Property // in the order of the file in the first feature, and later by name
	Kind       geo.Kind
	Points     []geo.Point // with a Break between parts
}

// A Property has its value as a table would: a string without its quotes, and
// null as nothing.
type Property struct {
	Name  string
	Value []byte
}

// An object is any of GeoJSON's.
type object struct {
	Type        string
	ID          json.RawMessage
	Properties  json.RawMessage
	Coordinates json.RawMessage
	Geometry    *object
	Geometries  []*object
}

type reader struct {
	in      *text.Input
	source  *text.Bounded
	decoder *json.Decoder
	visit   func(*Feature) error
	feature Feature
	crs     string
}

// Each calls visit for each feature of in, which holds feature collections,
// features or geometries one after the other. It returns the name of their
// coordinate reference system, if they have one as before RFC 7946.
func Each(in *text.Input, visit func(*Feature) error) (crs string, err error) {
	r := &reader{in: in, visit: visit, source: &text.Bounded{R: &shallow{r: in.Stream}, Item: "a feature", Most: maxFeature}}
	r.decoder = json.NewDecoder(r.source)
	for err == nil {
		var token json.Token
		if token, err = r.decoder.Token(); err == io.EOF {
			return r.crs, nil
		} else if token == json.Delim('[') {
			err = r.list()
		} else if token == json.Delim('{') {
			err = r.document()
		} else if err == nil {
			err = in.ErrorAt(0, "", "something other than GeoJSON follows its end")
		}
	}
	var syntax *json.SyntaxError
	var mismatch *json.UnmarshalTypeError
	var own *text.Error
	switch {
	case errors.As(err, &own):
		return "", err
	case errors.As(err, &syntax):
		return "", in.ErrorAt(0, "", "this is not well-formed JSON after feature %d: %w", r.feature.Number, err)
	case errors.As(err, &mismatch):
		return "", in.ErrorAt(0, "", "feature %d is not GeoJSON: it has a %s as %s", r.feature.Number+1, mismatch.Value[:min(len(mismatch.Value), 6)], text.Quote(mismatch.Field))
	case err == io.EOF:
		err = io.ErrUnexpectedEOF
	}
	return "", in.Failure(err)
}

// document reads an object whose brace has been read.
func (r *reader) document() error {
	members := map[string]json.RawMessage{}
	var foreign error // unless it turns out to be GeoJSON, which may have any other members
	for r.decoder.More() {
		r.source.Reset()
		token, err := r.decoder.Token()
		if err != nil {
			return err
		}
		var value json.RawMessage
		switch name, _ := token.(string); name {
		case "features":
			if _, esri := members["geometryType"]; esri && members["type"] == nil {
				return foreign
			} else if token, err = r.decoder.Token(); token == json.Delim('[') {
				members[name], err = nil, r.list()
			} else if err == nil {
				err = r.in.ErrorAt(0, "", `"features" is not a list`)
			}
		case "elements", "arcs", "objects", "geometryType", "spatialReference":
			foreign = r.in.ErrorAt(0, "", "this is %s", map[byte]string{
				'e': "Overpass JSON; ask for [out:xml] instead", 'a': "TopoJSON; " + text.Convert, 'o': "TopoJSON; " + text.Convert,
				'g': "Esri JSON; " + text.Convert, 's': "Esri JSON; " + text.Convert,
			}[name[0]])
			if members[name] = nil; r.decoder.Decode(&value) != nil {
				return foreign
			}
		case "type", "crs", "id", "properties", "coordinates", "geometry", "geometries":
			err = r.decoder.Decode(&value)
			members[name] = value
		default:
			err = r.decoder.Decode(&value)
		}
		if err != nil {
			return err
		}
	}
	if _, err := r.decoder.Token(); err != nil {
		return err
	}
	if kind := string(plain(members["type"])); foreign != nil && (kind == "" || kind == "Topology") {
		return foreign
	}
	var crs struct {
		Properties struct{ Name, Code json.RawMessage }
	}
	if json.Unmarshal(members["crs"], &crs) == nil {
		r.crs = string(plain(crs.Properties.Name)) + string(plain(crs.Properties.Code))
	}
	if _, ok := members["features"]; ok {
		return nil
	}
	whole, err := json.Marshal(members)
	var o object
	if err = cmp.Or(err, json.Unmarshal(whole, &o)); err != nil {
		return err
	}
	return r.add(&o)
}

// list reads features whose bracket has been read.
func (r *reader) list() error {
	for r.source.Reset(); r.decoder.More(); r.source.Reset() {
		var o object
		if err := r.decoder.Decode(&o); err != nil {
			return err
		}
		if err := r.add(&o); err != nil {
			return err
		}
	}
	_, err := r.decoder.Token()
	return err
}

func (r *reader) add(o *object) error {
	f := &r.feature
	*f = Feature{Number: f.Number + 1, ID: plain(o.ID), Properties: f.Properties[:0], Points: f.Points[:0]}
	if o.Type == "" && o.Geometry == nil {
		return r.in.ErrorAt(0, "", "this is JSON, but not GeoJSON; save the network as GraphML or as a CSV of links")
	}
	var properties map[string]json.RawMessage
	if bytes.HasPrefix(o.Properties, []byte("{")) {
		if err := json.Unmarshal(o.Properties, &properties); err != nil {
			return err
		}
	}
	if len(properties) > table.MaxColumns {
		return r.in.ErrorAt(0, "", "feature %d has more than the limit of %d properties", f.Number, table.MaxColumns)
	}
	for name, value := range properties {
		f.Properties = append(f.Properties, Property{name, plain(value)})
	}
	slices.SortFunc(f.Properties, func(a, b Property) int { return cmp.Compare(a.Name, b.Name) })
	if f.Number == 1 {
		at := map[string]int{}
		for name := range properties {
			at[name] = bytes.Index(o.Properties, []byte(`"`+name+`"`))
		}
		slices.SortStableFunc(f.Properties, func(a, b Property) int { return cmp.Compare(at[a.Name], at[b.Name]) })
	}
	if !f.addShape(cmp.Or(o.Geometry, o)) {
		return r.in.ErrorAt(0, "", "feature %d has coordinates that are not pairs of numbers", f.Number)
	}
	return r.visit(f)
}

// addShape adds a geometry. Of a collection it keeps the lines, if there are any.
func (f *Feature) addShape(g *object) (ok bool) {
	for _, member := range g.Geometries {
		if member != nil && !f.addShape(member) {
			return false
		}
	}
	switch kind := geo.KindOf(g.Type); {
	case kind == geo.NoShape, kind != f.Kind && f.Kind == geo.Lines, len(plain(g.Coordinates)) == 0:
		return true
	case kind != f.Kind:
		f.Kind, f.Points = kind, f.Points[:0]
	}
	part, ok := geo.AppendJSON(nil, g.Coordinates)
	if len(f.Points) > 0 && len(part) > 0 {
		f.Points = append(f.Points, geo.Break)
	}
	f.Points = append(f.Points, part...)
	return ok
}

// plain returns a value as the cell of a table.
func plain(value json.RawMessage) []byte {
	var s string
	switch {
	case string(value) == "null":
		return nil
	case bytes.HasPrefix(value, []byte(`"`)) && json.Unmarshal(value, &s) == nil:
		return text.Trim([]byte(s))
	}
	return value
}

// A shallow reader fails, for good, on JSON that is nested too deeply.
type shallow struct {
	r               io.Reader
	depth           int
	quoted, escaped bool
}

func (s *shallow) Read(p []byte) (n int, err error) {
	if s.depth <= text.MaxDepth {
		n, err = s.r.Read(p)
	}
	for i := 0; i < n && s.depth <= text.MaxDepth; i++ {
		switch c := p[i]; {
		case s.escaped:
			s.escaped = false
		case c == '"':
			s.quoted = !s.quoted
		case s.quoted:
			s.escaped = c == '\\'
		case c == '[' || c == '{':
			s.depth++
		case c == ']' || c == '}':
			s.depth--
		}
	}
	if s.depth > text.MaxDepth {
		return 0, fmt.Errorf("values are nested deeper than the limit of %d", text.MaxDepth)
	}
	return n, err
}
