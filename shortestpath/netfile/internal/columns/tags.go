package columns

import (
	"bytes"
	"math"
	"slices"
	"strings"

	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/roads"
)

// tagging is what the columns that hold OpenStreetMap's tags have said.
type tagging struct {
	tags           roads.Tags   // of the current row
	roads          []roads.Road // by row, as far as any has a tag for its kind
	kinds          []rowKind    // likewise
	coded          bool         // whether the column of directions has letters in the place of the tag's values
	known, unknown int          // the values of highway that OpenStreetMap has, and others
}

type rowKind byte

const (
	untagged rowKind = iota
	noRoad
	road
)

// Begin starts the next row, which is on the given line.
func (s *Set) Begin(line int) {
	s.endRow()
	s.Rows.Begin(line)
}

func (s *Set) endRow() {
	if highway := s.tags.Get("highway"); highway != "" || s.tags.Get("route") != "" {
		r, ok := s.d.Profile.Way(s.tags)
		if ok || roads.IsHighway(highway) {
			s.known++
		} else if highway != "" {
			s.unknown++
		}
		s.padRoads(s.Len())
		if s.roads[s.Len()-1], s.kinds[s.Len()-1] = r, noRoad; ok {
			s.kinds[s.Len()-1] = road
		}
	}
	s.tags = s.tags[:0]
}

func (s *Set) padRoads(rows int) {
	s.roads, s.kinds = append(s.roads, make([]roads.Road, rows-len(s.roads))...), append(s.kinds, make([]rowKind, rows-len(s.kinds))...)
}

// MayHaveTags reports whether a column may tell the kind of each road.
func (s *Set) MayHaveTags() bool {
	return slices.ContainsFunc(s.all, func(c *Column) bool { return c.tag && (c.Name == "highway" || roads.IsBundle(c.Name)) })
}

// tagged reports whether the rows are ways of OpenStreetMap. A column called highway may
// as well hold the numbers of roads.
func (s *Set) tagged() bool { return s.known > s.unknown }

// followTags sets the directions that the tags give. If the file has told them in its own
// way, the tags can only close links.
func (s *Set) followTags(told bool) {
	d := s.d
	if d.Directions == nil {
		d.Directions = slices.Repeat([]draft.Direction{draft.Forward}, s.Len())
	}
	d.Local, d.Barred, d.Tagged = make([]draft.Direction, s.Len()), make([][2]roads.Rule, s.Len()), true
	var others, closed int
	for row, kind := range s.kinds {
		way := &d.Directions[row]
		switch {
		case kind == untagged && len(d.From) > 0: // a link that names its nodes is meant as one
		case kind != road:
			*way, others = draft.Closed, others+1
		default:
			r := &s.roads[row]
			open, local := draft.Open(r, 0)
			if told || s.Declared && *way != draft.Both {
				open, local = draft.Open(r, roads.OneWay)
				open &= *way
			}
			if *way, d.Local[row], d.Barred[row] = open, local, r.Barred; open == draft.Closed {
				closed++
			}
		}
	}
	if others+closed > 0 {
		s.warnf("by their OpenStreetMap tags, lines are left out: %d that are no road for a car, and %d that are closed to the vehicle; Options.IgnoreTags keeps them", others, closed)
	}
}

// addTimes gives tagged roads the objective time, as a map has it, if that is asked for.
func (s *Set) addTimes() error {
	d := s.d
	if !s.tagged() || d.Wanted == nil || !d.Wants("time") || slices.ContainsFunc(s.all, func(c *Column) bool { return c.base == "time" }) {
		return nil
	}
	var lengths []float64
	if c := s.byName["length"]; c != nil && (c.derived || c.numbers != nil) && (c.Unit == "" || c.Unit == "m") {
		lengths = c.take()
	}
	d.SettleSystem(s.File)
	var unmeasured error
	time := draft.Times(s.roads, func(row int) float64 {
		if line := d.Shapes.Of(row); len(line) > 0 && d.System == geo.Degrees && (len(d.From) == 0 || lengths == nil) {
			return d.System.Length(line)
		} else if (lengths == nil || math.IsNaN(lengths[row]) || s.kinds[row] == untagged) && s.kinds[row] != noRoad && len(d.From) > 0 {
			unmeasured = s.Errorf(row, "", "time follows from the tag highway and the length in metres, but the link lacks one of them")
		} else if lengths != nil {
			return lengths[row]
		}
		return 0
	})
	for _, values := range [][]float64{time.Nominal, time.Deviation, time.Back.Nominal, time.Back.Deviation} {
		for row := 0; row < len(values) && len(d.From) > 0; row++ { // lines are rounded as they are cut
			values[row] = text.Round(values[row], 3)
		}
	}
	d.Costs, d.Optional = append(d.Costs, time), append(slices.Clip(d.Optional), "time")
	return unmeasured
}

// streetNames are the columns that may name a link's street, the surest first.
var streetNames = []string{"street", "street_name", "streetname", "road_name", "name", "road", "ref"}

// markCentroids keeps routes from passing through a node whose links all connect a zone.
func (s *Set) markCentroids() {
	d, c := s.d, s.first("link_type", "facility_type")
	if c == nil || len(d.From) == 0 {
		return
	}
	connects, other := make([]bool, len(d.Nodes)), make([]bool, len(d.Nodes))
	for link, from := range d.From {
		marks := other
		if bytes.Contains(bytes.ToLower(c.cells.At(link)), []byte("centroid")) {
			marks = connects
		}
		marks[from], marks[d.To[link]] = true, true
	}
	for v := range d.Nodes {
		d.Nodes[v].Terminal = connects[v] && !other[v]
	}
}

// putTag takes the cell of a column that holds tags.
func (s *Set) putTag(c *Column, cell []byte) {
	if !table.Missing(cell) || strings.EqualFold(string(cell), "none") {
		s.tags = s.tags.AppendCell(c.Name, string(cell))
	}
}
