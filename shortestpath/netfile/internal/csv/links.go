// Package csv reads tables of links, and the tables that GMNS has beside them.
package csv

import (
	"slices"
	"strings"

	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/columns"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/detect"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/lines"
)

// ReadLinks reads a table whose rows are links: between the nodes in two of its
// columns, or else along its geometry.
func ReadLinks(d *draft.Network, f *detect.File) error {
	ends := table.FindEnds(f.Names)
	set := columns.NewSet(d, f.Input)
	set.Rows, set.Unsigned = f.NewRows(), ends.Unsigned
	set.Strict = ends.Plain && f.Headings[ends.From].Was == ""
	all := make([]*columns.Column, len(f.Names))
	for i, h := range f.Headings {
		if h.Name != "" && i != ends.From && i != ends.To {
			all[i], _ = set.Add(h) // the header is known to be narrow enough
		} else if h.Name == "" && slices.ContainsFunc(f.Names[i:], func(s string) bool { return s != "" }) && (set.Strict || d.Wanted == nil) {
			d.Warnf(f.Name, "column %d is ignored: it has no name", i+1)
		}
	}
	links, _ := d.Mapping.Split()
	if err := links.Check(f.Input, f.Names); err != nil {
		return err
	}
	if set.UseShapes(); ends.From >= 0 && !set.MayHaveTags() && !(lines.LacksLength(d, set) && text.FirstOf(f.Names, table.ShapeNames...) >= 0) {
		if err := set.Plan(); err != nil {
			return err
		}
	}
	for f.NextRow() {
		if set.Len() == d.MaxLinks {
			return d.TooManyLinks(f.Input, f.Line)
		}
		if ends.From >= 0 {
			if err := addLink(d, f, ends); err != nil {
				return err
			}
		}
		set.Begin(f.Start)
		for i, c := range all {
			if c != nil {
				set.Put(c, f.Cells[i])
			}
		}
	}
	switch f.Line = 0; {
	case f.Err() != nil:
		return f.Err()
	case set.Len() == 0:
		return f.ErrorAt(0, "", "there are no rows below the header")
	case ends.From < 0:
		return lines.Join(d, f.Input, set)
	case slices.Contains(f.Names, "osmid") && slices.Contains(f.Names, "highway"):
		d.Credit = draft.OpenStreetMap
	}
	d.WarnOfLookalikes(f.Input)
	return lines.Finish(d, f.Input, set)
}

func addLink(d *draft.Network, f *detect.File, ends table.Ends) error {
	var nodes [2]int32
	for i, column := range [2]int{ends.From, ends.To} {
		var ok bool
		if nodes[i], ok = d.Node(f.Cells[column]); !ok {
			return f.CellError(column, "the cell is empty, but each row must be a link; remove totals, units and notes")
		}
	}
	return d.AddLink(f.Input, nodes[0], nodes[1])
}

// ReadConfig takes the coordinate system from the config table of GMNS.
func ReadConfig(d *draft.Network, f *detect.File) error {
	if crs := slices.Index(f.Names, "crs"); f.NextRow() && crs >= 0 {
		d.Declare(geo.SystemOf(string(f.Cells[crs])))
	}
	return f.Err()
}

// ReadShapes gives the links their shapes from the geometry table of GMNS.
func ReadShapes(d *draft.Network, f *detect.File) error {
	key, shape := slices.Index(f.Names, "geometry_id"), text.FirstOf(f.Names, table.ShapeNames...)
	spans := map[string]draft.Span{}
	for f.NextRow() {
		points, kind, system, ok := geo.AppendShape(d.Shapes.Points, f.Cells[shape])
		d.Declare(system)
		if kind == geo.Lines && text.Filled(f.Cells[key]) {
			spans[string(f.Cells[key])], d.Shapes.Points = draft.Span{Start: len(d.Shapes.Points), End: len(points)}, points
		} else if !ok && !table.Missing(f.Cells[shape]) {
			return f.CellError(shape, "%s is not a line in WKT", text.Quote(f.Cells[shape]))
		}
	}
	d.Shapes.Spans = append(d.Shapes.Spans, make([]draft.Span, len(d.From)-len(d.Shapes.Spans))...)
	for link := range d.From {
		if span, ok := spans[strings.TrimSuffix(string(d.ShapeKeys.At(link)), ".0")]; ok && len(d.Shapes.Of(link)) == 0 {
			d.Shapes.Spans[link] = span
		}
	}
	return f.Err()
}
