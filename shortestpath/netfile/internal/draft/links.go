package draft

import (
	"iter"
	"slices"

	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
)

// A Direction is the ways in which a link can be travelled.
type Direction uint8

// Forward is from a link's first node to its second.
const (
	Closed Direction = iota
	Forward
	Backward
	Both
)

// Direction returns the ways in which a link can be travelled.
func (d *Network) Direction(link int) Direction {
	if d.Directions == nil {
		return Forward
	}
	return d.Directions[link]
}

// Costs are the values of one objective, by link.
type Costs struct {
	Name, Unit string
	Values
	Back    *Values // for travelling Backward, if they differ
	Upward  bool    // whether the deviations are known to be increases
	Derived bool    // whether the values are computed from geometry, to three decimals
	Assumed bool    // whether the deviations are only a default
}

// Differs reports whether a link's costs depend on the direction of travel.
func (c *Costs) Differs(link int) bool {
	deviation := func(v *Values) float64 {
		if v.Deviation == nil {
			return 0
		}
		return v.Deviation[link]
	}
	return c.Back != nil && (c.Back.Nominal[link] != c.Nominal[link] || deviation(c.Back) != deviation(&c.Values))
}

// Values are the costs of travelling links one way.
type Values struct {
	Nominal, Deviation []float64 // Deviation is nil if the files give none
}

// Texts hold a text for each link, in two allocations.
type Texts struct {
	data []byte
	ends []int
}

// Put sets the text of a link, unless it or a later one has one.
func (t *Texts) Put(link int, cell []byte) {
	for len(t.ends) < link {
		t.ends = append(t.ends, len(t.data))
	}
	if len(t.ends) == link {
		t.data = append(t.data, cell...)
		t.ends = append(t.ends, len(t.data))
	}
}

// At returns the text of a link. A nil *Texts has only empty ones.
func (t *Texts) At(link int) []byte {
	switch {
	case t == nil || link >= len(t.ends):
		return nil
	case link == 0:
		return t.data[:t.ends[0]]
	}
	return t.data[t.ends[link-1]:t.ends[link]]
}

// Empty reports whether no link has a text.
func (t *Texts) Empty() bool { return t == nil || len(t.data) == 0 }

// Shapes hold the geometry of links, which may share points.
type Shapes struct {
	Points []geo.Point
	Spans  []Span // by link; the last ones may be left out
}

// A Span is a range of points.
type Span struct {
	Start, End int
	Reversed   bool // whether they run from the link's second node to its first
}

// Put gives a link the points from start on.
func (s *Shapes) Put(link, start int) {
	s.Spans = append(s.Spans, make([]Span, max(0, link+1-len(s.Spans)))...)
	s.Spans[link] = Span{Start: start, End: len(s.Points)}
}

// Of returns the points of a link in the order stored, or nil.
func (s *Shapes) Of(link int) []geo.Point {
	if link >= len(s.Spans) {
		return nil
	}
	return s.Points[s.Spans[link].Start:s.Spans[link].End]
}

// Along yields the points of a link from its first node to its second, or
// backward. Without a shape they are the ends a and b, if both are placed.
func (s *Shapes) Along(link int, a, b *Node, backward bool) iter.Seq[geo.Point] {
	points := s.Of(link)
	if len(points) > 0 {
		backward = backward != s.Spans[link].Reversed
	} else if a.Placed && b.Placed {
		points = []geo.Point{a.Point, b.Point}
	}
	order := slices.All(points)
	if backward {
		order = slices.Backward(points)
	}
	return func(yield func(geo.Point) bool) {
		for _, p := range order {
			if !p.IsBreak() && !yield(p) {
				return
			}
		}
	}
}
