// Package lines makes a network of lines that name no nodes. They are joined
// where they share a vertex, and a link runs from one junction to the next, so
// that Γ counts stretches of road however finely those are drawn.
package lines

import (
	"cmp"
	"slices"

	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/columns"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
)

// Vertices tell which points of a draft's shapes are the same place.
type Vertices struct {
	Of    []int32 // by point, its vertex, or -1 for a break
	Count int
	Name  func(vertex int32, p geo.Point) string
	Find  func(name string) (vertex int32, ok bool)
}

// Join finishes a network whose rows are shapes with attributes. Their ends take
// their names from first and last if those agree with the geometry. Other nodes
// are named by their coordinates.
func Join(d *draft.Network, in *text.Input, set *columns.Set, first, last *draft.Texts) error {
	if len(d.Shapes.Points) == 0 {
		return in.ErrorAt(0, "", "the file holds no lines")
	}
	if err := d.Memory.Check(64 * len(d.Shapes.Points)); err != nil {
		return in.Failure(err)
	}
	measure(d, in, set)
	v := intern(d)
	from, to := make([]int32, set.Len()), make([]int32, set.Len())
	for row, span := range d.Shapes.Spans {
		if span.Start < span.End {
			from[row], to[row] = v.Of[span.Start], v.Of[span.End-1]
		}
	}
	v.name(from, to, first, last)
	set.Default = draft.Both
	if err := set.Finish(from, to); err != nil {
		return err
	}
	return Split(d, in, v)
}

// Finish finishes a network whose rows name their nodes. If they have shapes, these
// give the length that is asked for and that no column has.
func Finish(d *draft.Network, in *text.Input, set *columns.Set) error {
	if LacksLength(d, set) && len(d.Shapes.Points) > 0 {
		for row := range set.Len() {
			if len(d.Shapes.Of(row)) == 0 {
				return set.Errorf(row, "", "there is no line to measure the length along")
			}
		}
		measure(d, in, set)
	}
	return set.Finish(d.From, d.To)
}

// LacksLength reports whether length is named, or the only hope, and no column.
func LacksLength(d *draft.Network, set *columns.Set) bool {
	names := set.Names()
	return d.Wants("length") && !slices.Contains(names, "length") && (d.Wanted != nil || len(names) == 1)
}

// measure gives the rows the column length.
func measure(d *draft.Network, in *text.Input, set *columns.Set) {
	length := table.Heading{Name: "length", Unit: "m"}
	if d.SettleSystem(in.Name); d.System != geo.Degrees {
		if length.Unit = ""; d.Wants(length.Name) {
			d.Warnf(in.Name, "the coordinates are taken as planar, so length is in their unit; Options.Coordinates can say otherwise")
		}
	}
	lengths := make([]float64, set.Len())
	for row := range lengths {
		lengths[row] = text.Round(d.System.Length(d.Shapes.Of(row)), places(d))
	}
	set.Derive(length, lengths)
}

// places returns the decimals of a length: millimetres, or finer on a plane whose
// unit may be much larger than a metre.
func places(d *draft.Network) int {
	if d.System == geo.Degrees {
		return 3
	}
	return 6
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
	return v
}

// name sets Name and Find.
func (v *Vertices) name(from, to []int32, first, last *draft.Texts) {
	names, byName := map[int32]string{}, map[string]int32{}
	agrees := func(vertex int32, cell []byte) bool {
		name := text.CleanName(string(cell))
		if other, ok := byName[name]; ok || names[vertex] != "" {
			return ok && other == vertex
		}
		names[vertex], byName[name] = name, vertex
		_, isPoint := geo.ParsePoint(name)
		return name != "" && !isPoint
	}
	for row := range from {
		if !agrees(from[row], first.At(row)) || !agrees(to[row], last.At(row)) {
			names, byName = nil, nil
			break
		}
	}
	v.Name = func(vertex int32, p geo.Point) string { return cmp.Or(names[vertex], p.String()) }
	v.Find = func(name string) (int32, bool) {
		vertex, ok := byName[text.CleanName(name)]
		return vertex, ok
	}
}
