package locate

import (
	"cmp"
	"math"
	"slices"

	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
)

// A place along a link becomes a terminal node, with links of its own to the two ends and
// to the other places on that link. The link itself stays whole. So a route that only
// passes by is not changed, and Γ counts the link once.

// A foot is the point of a link that is nearest to a place.
type foot struct {
	link     int
	segment  int     // how many points of its line come before
	share    float64 // of its length
	point    geo.Point
	vertex   bool // whether that is the next point of the line
	distance float64
	node     int32
}

// Snap gives each of the network's places a node at the nearest point of a link, for
// each role. It leaves a network without shapes alone, as its roads may run anywhere.
func Snap(d *draft.Network) map[string]Spots {
	if len(d.Shapes.Points) == 0 {
		return nil
	}
	var s *snapper
	spots := map[string]Spots{}
	for _, place := range d.Places {
		p, ok := geo.ParsePoint(place)
		if p = d.Unproject(p); !ok && d.Inner != nil {
			p, ok = d.Inner(place)
		}
		_, named := d.ByName.Find(place)
		if _, done := spots[place]; done || named || !ok || d.System == geo.Degrees && !p.OnGlobe() {
			continue
		}
		if s == nil {
			s = newSnapper(d)
		}
		var found Spots
		for role, feet := range s.nearest(p) {
			if found[role] = found[Nearest]; len(feet) > 0 && (role == int(Nearest) || found[Nearest].Distance > 0) {
				found[role] = Spot{s.add(feet), feet[0].distance}
			} else if role == int(Nearest) {
				found[role].Node = -1
			}
		}
		if found[Nearest].Node >= 0 {
			spots[place] = found
		}
	}
	if s != nil {
		s.connect(successions(d.Places, spots))
	}
	return spots
}

type snapper struct {
	*draft.Network
	boxes  [][4]float64 // by link, the middle and half the size of its bounding box
	serves []uint8      // by link, a bit for each role
	feet   []foot       // those that have become new nodes
	line   []geo.Point
}

func newSnapper(d *draft.Network) *snapper {
	s := &snapper{Network: d, boxes: make([][4]float64, len(d.From)), serves: make([]uint8, len(d.From))}
	g := New(d, nil)
	for link := range d.From {
		low, high := geo.Point{X: math.Inf(1), Y: math.Inf(1)}, geo.Point{X: math.Inf(-1), Y: math.Inf(-1)}
		for _, p := range s.lineOf(link) {
			low, high = geo.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, geo.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
		}
		s.boxes[link] = [4]float64{(low.X + high.X) / 2, (low.Y + high.Y) / 2, (high.X - low.X) / 2, (high.Y - low.Y) / 2}
		for tail, head := range g.arcsOf(link) {
			if len(s.line) > 1 {
				s.serves[link] |= 1 << Nearest
			}
			for role, v := range [...]int32{Start: head, Goal: tail} {
				if role != int(Nearest) && len(s.line) > 1 && g.serves()[g.kindOf(link, tail)][role][v] && !d.Nodes[v].Terminal {
					s.serves[link] |= 1 << role
				}
			}
		}
		if both := uint8(1<<Start | 1<<Goal); s.serves[link]&both == both {
			s.serves[link] |= 1 << Via
		}
	}
	return s
}

// lineOf returns the points of a link from its first node to its second, until the next call.
func (s *snapper) lineOf(link int) []geo.Point {
	s.line = slices.AppendSeq(s.line[:0], s.Shapes.Along(link, &s.Nodes[s.From[link]], &s.Nodes[s.To[link]], false))
	return s.line
}

// nearest returns for each role the nearest feet. They are several where links lie on one
// another, as the two directions of a street may.
func (s *snapper) nearest(p geo.Point) (best [roles][]foot) {
	// Near the place, degrees are as good as a plane with a narrowed x.
	narrow, unit, turn := 1.0, 1.0, math.Inf(1)
	if s.System == geo.Degrees {
		narrow, unit, turn = math.Cos(p.Y*math.Pi/180), s.System.Distance(geo.Point{}, geo.Point{Y: 1}), 360
	}
	across := func(dx float64) float64 {
		if math.Abs(dx) > turn/2 {
			return dx - math.Copysign(turn, dx)
		}
		return dx
	}
	reach := [roles]float64{math.Inf(1), math.Inf(1), math.Inf(1), math.Inf(1)}
	for link, box := range s.boxes {
		dx, dy := max(0, math.Abs(across(box[0]-p.X))-box[2])*narrow*unit, max(0, math.Abs(box[1]-p.Y)-box[3])*unit
		var most float64
		for role, r := range reach {
			if s.serves[link]>>role&1 != 0 && r > most {
				most = r
			}
		}
		if most *= 1.01; most == 0 || dx*dx+dy*dy > most*most {
			continue
		}
		feet, line, along := []foot{{distance: math.Inf(1)}}, s.lineOf(link), 0.0
		for i := 1; i < len(line); i++ {
			a, b, length := line[i-1], line[i], s.System.Distance(line[i-1], line[i])
			x, y := across(b.X-a.X), b.Y-a.Y
			t := min(max((across(p.X-a.X)*x*narrow*narrow+(p.Y-a.Y)*y)/cmp.Or(x*x*narrow*narrow+y*y, 1), 0), 1)
			here := foot{link: link, segment: i, share: along + t*length, point: geo.Point{X: text.Round(across(a.X+t*x), 9), Y: text.Round(a.Y+t*y, 9)}}
			if near := length / 1e6; t*length <= max(near, unit/1e7) {
				here.segment, here.share, here.point, here.vertex = i-1, along, a, true
			} else if (1-t)*length <= max(near, unit/1e7) {
				here.share, here.point, here.vertex = along+length, b, true
			}
			here.distance, along = s.System.Distance(p, here.point), along+length
			if last := feet[len(feet)-1]; here.distance < last.distance {
				feet = append(feet[:0], here)
			} else if here.point == last.point && here.share > last.share { // the line doubles back
				feet = append(feet, here)
			}
		}
		for _, f := range feet {
			f.share /= cmp.Or(along, 1)
			for role := range best {
				switch {
				case s.serves[link]>>role&1 == 0:
				case len(best[role]) > 0 && s.System.Distance(f.point, best[role][0].point) <= unit/1e8:
					best[role] = append(best[role], f)
				case f.distance < reach[role]:
					best[role], reach[role] = []foot{f}, f.distance+unit/1e8
				}
			}
		}
	}
	return best
}

// add returns the node for feet that are at one point.
func (s *snapper) add(feet []foot) int32 {
	if slices.ContainsFunc(feet, func(f foot) bool { return f.vertex }) { // the others only cross there
		feet = slices.DeleteFunc(slices.Clone(feet), func(f foot) bool { return !f.vertex })
	}
	for _, f := range feet {
		if f.vertex && f.segment == 0 {
			return s.From[f.link]
		} else if f.vertex && f.segment == len(s.lineOf(f.link))-1 {
			return s.To[f.link]
		}
	}
	f := feet[0]
	name := f.point.String()
	if f.vertex && s.NameAt != nil {
		name = s.NameAt(s.Shapes.Spans[f.link].Start + f.segment)
	}
	known := len(s.Nodes)
	id, _ := s.Node([]byte(name))
	if len(s.Nodes) > known {
		n := &s.Nodes[id]
		n.Point, n.Placed, n.Terminal = f.point, true, true
		for _, f := range feet {
			f.node, s.Beside[id] = id, s.From[f.link]
			s.feet = append(s.feet, f)
		}
	}
	return id
}
