// Package lines makes a network of lines that name no nodes. They are joined
// where they share a vertex, and a link runs from one junction to the next, so
// that Γ counts stretches of road however finely those are drawn.
package lines

import (
	"slices"

	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/columns"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/roads"
)

// Vertices tell which points of a draft's shapes are the same place.
type Vertices struct {
	Of    []int32 // by point, its vertex, or -1 for a break
	Count int
	Name  func(vertex int32, p geo.Point) string
	Find  func(name string) (vertex int32, ok bool)
	Stops map[int32]roads.Rule // those that must be nodes, with the rules that keep a route from passing
}

// Join finishes a network whose rows are shapes with attributes. Its nodes are named by
// their coordinates.
func Join(d *draft.Network, in *text.Input, set *columns.Set) error {
	if len(d.Shapes.Points) == 0 {
		return in.ErrorAt(0, "", "the file holds no lines")
	}
	if err := d.Memory.Check(64 * len(d.Shapes.Points)); err != nil {
		return in.Failure(err)
	}
	Measure(d, in, set)
	v := intern(d)
	from, to := make([]int32, set.Len()), make([]int32, set.Len())
	for row, span := range d.Shapes.Spans {
		if span.Start < span.End {
			from[row], to[row] = v.Of[span.Start], v.Of[span.End-1]
		}
	}
	set.Default = draft.Both
	if err := set.Finish(from, to); err != nil {
		return err
	}
	_, err := Split(d, in, v)
	return err
}

// Finish finishes a network whose rows name their nodes. If they have shapes, these
// give the length that is asked for and that no column has.
func Finish(d *draft.Network, in *text.Input, set *columns.Set) error {
	if LacksLength(d, set) && (len(d.Shapes.Points) > 0 || len(set.BadShapes) > 0) {
		for row := range set.Len() {
			if len(d.Shapes.Of(row)) == 0 {
				return set.Errorf(row, "", "there is no well-formed line to measure the length along")
			}
		}
		Measure(d, in, set)
	}
	return set.Finish(d.From, d.To)
}

// LacksLength reports whether length is named, or the only hope, and no column.
func LacksLength(d *draft.Network, set *columns.Set) bool {
	names := set.Names()
	return d.Wants("length") && !slices.Contains(names, "length") && (d.Wanted != nil || len(names) == 1)
}

// Measure gives the rows the column length.
func Measure(d *draft.Network, in *text.Input, set *columns.Set) {
	length := table.Heading{Name: "length", Unit: "m"}
	if d.SettleSystem(in.Name); d.System != geo.Degrees {
		if length.Unit = ""; d.Wants(length.Name) {
			d.Warnf(in.Name, "the coordinates are taken as planar, so length is in their unit; Options.Coordinates can say otherwise")
		}
	}
	lengths := make([]float64, set.Len())
	for row := range lengths {
		lengths[row] = text.Round(d.System.Length(d.Shapes.Of(row)), d.System.Places())
	}
	set.Derive(length, lengths)
}

// intern gives identical points one vertex.
func intern(d *draft.Network) *Vertices {
	v := &Vertices{Of: make([]int32, len(d.Shapes.Points))}
	index := map[geo.Point]int32{}
	for i, p := range d.Shapes.Points {
		if p.IsBreak() {
			v.Of[i] = -1
			continue
		}
		if d.System == geo.Degrees && p.X == -180 {
			p.X = 180 // lines are cut at the antimeridian
		}
		vertex, ok := index[p]
		if !ok {
			vertex = int32(len(index))
			index[p] = vertex
		}
		v.Of[i] = vertex
	}
	v.Count = len(index)
	v.Name = func(_ int32, p geo.Point) string { return p.String() }
	v.Find = func(string) (int32, bool) { return 0, false }
	return v
}

// NamesAgree reports whether the names of the rows' ends are those of nodes: whether lines
// that share a name share an end, and the other way round, all but a few. Other such
// names are those of the streets between which a block lies.
func NamesAgree(d *draft.Network, rows int, first, last *draft.Texts) bool {
	byName, byEnd := map[string]int{}, map[geo.Point]int{}
	ends := func(row int) [2]geo.Point { line := d.Shapes.Of(row); return [2]geo.Point{line[0], line[len(line)-1]} }
	names := func(row int) [2]string { return [2]string{string(first.At(row)), string(last.At(row))} }
	var agreed, clashed int
	count := func(agrees bool) {
		if agrees {
			agreed++
		} else {
			clashed++
		}
	}
	for row := range rows {
		own := names(row)
		for i, end := range ends(row) {
			if _, isPoint := geo.ParsePoint(own[i]); own[i] == "" || isPoint {
				return false
			}
			if other, seen := byName[own[i]]; seen {
				near := geo.Planar.Length(d.Shapes.Of(row)) / 10
				count(slices.ContainsFunc([]geo.Point{ends(other)[0], ends(other)[1]}, func(p geo.Point) bool {
					return min(geo.Planar.Distance(p, ends(row)[0]), geo.Planar.Distance(p, ends(row)[1])) <= near
				}))
			}
			if other, seen := byEnd[end]; seen {
				count(slices.ContainsFunc(own[:], func(name string) bool { return name == names(other)[0] || name == names(other)[1] }))
			}
		}
		for i, end := range ends(row) {
			byName[own[i]], byEnd[end] = row, row
		}
	}
	return 10*clashed <= agreed
}
