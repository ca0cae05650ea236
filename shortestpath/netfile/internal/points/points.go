// Package points reads the positions of nodes, and places with their population,
// from tables and from GeoJSON.
package points

import (
	"bytes"
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/detect"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/exposure"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geojson"
)

// A reader goes through the points of one file.
type reader struct {
	d      *draft.Network
	f      *detect.File
	rows   table.Rows
	layout table.Layout
	names  []string
	cells  [][]byte
	read   map[int]*table.Column // by position, those that hold numbers
	system geo.System
}

func newReader(d *draft.Network, f *detect.File) *reader {
	return &reader{d: d, f: f, rows: f.NewRows(), read: map[int]*table.Column{}}
}

// each calls visit for each row that has a position. An error of visit waits
// until the end, as a misread decimal mark would be the better explanation.
func (r *reader) each(visit func(geo.Point) error) (err error) {
	var fault error
	patient := func(p geo.Point) {
		if err := visit(p); fault == nil {
			fault = err
		}
	}
	if r.f.Format == detect.GeoJSON {
		err = r.eachFeature(patient)
	} else {
		err = r.eachRow(patient)
	}
	var columns []*table.Column
	for i := range r.names {
		if c := r.read[i]; c != nil {
			columns = append(columns, c)
		}
	}
	return cmp.Or(err, r.rows.CheckNotation(columns...), fault)
}

// number returns the value of a cell in the current row.
func (r *reader) number(column int, degrees bool) (float64, error) {
	if r.read[column] == nil {
		r.read[column] = &table.Column{Rows: &r.rows, Name: r.names[column], Degrees: degrees}
	}
	cell := r.cells[column]
	if x, ok := r.read[column].Add(cell); ok && text.Finite(x) {
		return x, nil
	}
	_, _, err := text.ParseNumber(cell)
	return 0, r.errorf(column, "%w", text.NumberFault(cell, err))
}

func (r *reader) errorf(column int, format string, args ...any) error {
	return r.rows.Errorf(r.rows.Len()-1, r.names[column], format, args...)
}

func (r *reader) eachRow(visit func(geo.Point)) error {
	f := r.f
	r.names, r.layout = f.Names, table.FindLayout(f.Names)
	l := r.layout
	degrees := func(column int) bool { return strings.HasPrefix(f.Names[column], "l") } // lon, lng or lat
	if min(l.X, l.Y) >= 0 && degrees(l.X) && degrees(l.Y) {
		r.system = geo.Degrees
	}
	var shape []geo.Point
	var fault error
	for f.NextRow() {
		r.rows.Begin(f.Start)
		if r.cells = f.Cells; f.Separator == '\t' {
			last := &f.Cells[max(l.Node, l.X, l.Y, 0)]
			*last = text.Trim(bytes.TrimSuffix(*last, []byte(";"))) // TNTP's closing semicolon
		}
		if min(l.X, l.Y) < 0 {
			var ok bool
			var system geo.System
			if shape, _, system, ok = geo.AppendShape(shape[:0], f.Cells[l.Shape]); len(shape) > 0 {
				r.system = cmp.Or(r.system, system)
				visit(geo.Centre(shape))
			} else if !ok && !table.Missing(f.Cells[l.Shape]) {
				return r.errorf(l.Shape, "%s is not a point in WKT", text.Quote(f.Cells[l.Shape]))
			}
			continue
		}
		if table.Missing(f.Cells[l.X]) && table.Missing(f.Cells[l.Y]) {
			continue
		}
		x, errX := r.number(l.X, degrees(l.X))
		y, errY := r.number(l.Y, degrees(l.Y))
		switch {
		case errX != nil || errY != nil:
			return cmp.Or(errX, errY)
		case degrees(l.X) && math.Abs(x) > 180:
			fault = cmp.Or(fault, r.errorf(l.X, "%v is not a longitude", x))
		case degrees(l.Y) && math.Abs(y) > 90:
			fault = cmp.Or(fault, r.errorf(l.Y, "%v is not a latitude", y))
		case max(math.Abs(x), math.Abs(y)) >= 1e15:
			return r.errorf(l.X, "%v, %v is too far out to measure", x, y)
		default:
			visit(geo.Point{X: x, Y: y})
		}
	}
	return cmp.Or(f.Err(), fault)
}

// eachFeature takes the properties of the first feature as the header.
func (r *reader) eachFeature(visit func(geo.Point)) error {
	r.rows.Features = true
	_, mapping := r.d.Mapping.Split()
	var keys []string
	crs, err := geojson.Each(r.f.Input, func(f *geojson.Feature) error {
		if f.Kind == geo.Lines && len(f.Points) > 0 {
			return r.f.ErrorAt(0, "", "this holds lines, so it is a second network; only points can be added to one")
		}
		if len(f.Points) == 0 {
			return nil
		}
		if r.rows.Begin(f.Number); r.names == nil {
			for _, p := range f.Properties {
				h, rename := mapping.Apply(table.ParseHeading(p.Name), 0)
				if keys, r.names = append(keys, p.Name), append(r.names, h.Name); rename != nil {
					rename.Used = true
				}
			}
			r.names = append(r.names, "no") // the feature's ID, as the last resort for a node's
			r.layout, r.cells = table.FindLayout(r.names), make([][]byte, len(r.names))
		}
		for _, column := range []int{r.layout.Node, r.layout.Population, r.layout.Deviation, text.FirstOf(r.names, "is_centroid", "node_type")} {
			if column == len(keys) {
				r.cells[column] = f.ID
			} else if column >= 0 {
				r.cells[column] = nil
				if i := slices.IndexFunc(f.Properties, func(p geojson.Property) bool { return p.Name == keys[column] }); i >= 0 {
					r.cells[column] = f.Properties[i].Value
				}
			}
		}
		visit(geo.Centre(f.Points))
		return nil
	})
	r.system = cmp.Or(geo.SystemOf(crs), geo.Degrees)
	return err
}

// ReadPopulation returns the places in f, and whether it gives their deviations.
func ReadPopulation(d *draft.Network, f *detect.File) (places []exposure.Place, deviates bool, err error) {
	r := newReader(d, f)
	var without int
	var off error // about the first place that cannot be in the network's degrees
	err = r.each(func(p geo.Point) (err error) {
		l, place := r.layout, exposure.Place{Point: p}
		switch {
		case l.Population < 0:
			return f.ErrorAt(0, "", "there is no column population; name it with Options.Columns population=NAME")
		case table.Missing(r.cells[l.Population]):
			without++
			return nil
		}
		if place.People, err = r.number(l.Population, false); err != nil {
			return err
		}
		if deviates = l.Deviation >= 0; deviates && !table.Missing(r.cells[l.Deviation]) {
			if place.Deviation, err = r.number(l.Deviation, false); strings.HasSuffix(r.names[l.Deviation], "_max") {
				place.Deviation = text.Difference(place.Deviation, place.People)
			} else if l.Deviation < len(f.Headings) && table.IsPercent(f.Headings[l.Deviation].Unit) {
				place.Deviation = text.Round(place.People*place.Deviation/100, 6)
			}
		}
		if err == nil && min(place.People, place.Deviation) < 0 {
			err = r.errorf(l.Population, "the population or its deviation is negative")
		}
		if places = append(places, place); d.System == geo.Degrees && !d.Unproject(p).OnGlobe() && off == nil {
			off = r.errorf(l.Population, "the place is at %v, but the network is in degrees", p)
		}
		return err
	})
	for i, p := range places {
		if places[i].Point = d.Unproject(p.Point); r.system == geo.Mercator && d.System == geo.Degrees {
			places[i].Point, off = geo.FromWebMercator(p.Point), nil
		}
	}
	switch err = cmp.Or(err, off); {
	case err != nil:
	case len(places) == 0:
		err = f.ErrorAt(0, "", "no place has a population")
	case r.system == geo.Degrees && d.System == geo.Planar && !slices.ContainsFunc(places, func(p exposure.Place) bool { return !p.OnGlobe() }):
		err = f.ErrorAt(0, "", "the places are in degrees, but the network is taken as planar; if it is in degrees too, say so with Options.Coordinates")
	case without > 0:
		d.Warnf(f.Name, "places without a population are ignored: %d", without)
	}
	return places, deviates, err
}
