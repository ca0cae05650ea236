package netfile

import (
	"strings"

	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
)

// Area returns a function that reports whether a link touches an area, for
// [shortestpath.Network.Without]. The area is a circle "x,y,radius", a box "x1,y1,x2,y2", or
// a polygon in WKT. In [Degrees], the longitude comes first and the radius is in metres.
//
// The error matches [moco.ErrInvalid] if the area is none of those, or the network has
// no coordinates.
func (n *Network) Area(area string) (func(Link) bool, error) {
	d := n.store.draft
	var x []float64
	for part := range strings.SplitSeq(area, ",") {
		if number, ok := geo.Coordinate(strings.TrimSpace(part)); ok {
			x = append(x, number)
		}
	}
	rings, kind, _, _ := geo.AppendShape(nil, []byte(area))
	var touches func(a, b geo.Point) bool
	switch numbers := len(x) == strings.Count(area, ",")+1; {
	case d.System == geo.Unknown:
		return nil, text.Invalidf("the network has no coordinates; add its file of nodes")
	case numbers && len(x) == 3 && x[2] >= 0:
		centre := d.System.InSpace(d.Unproject(geo.Point{X: x[0], Y: x[1]}))
		touches = func(a, b geo.Point) bool {
			return geo.SquaredDistance(centre, d.System.InSpace(a), d.System.InSpace(b)) <= x[2]*x[2]
		}
	case numbers && len(x) == 4:
		rings = []geo.Point{{X: x[0], Y: x[1]}, {X: x[2], Y: x[1]}, {X: x[2], Y: x[3]}, {X: x[0], Y: x[3]}, {X: x[0], Y: x[1]}}
		fallthrough
	case kind == geo.Areas:
		for i, p := range rings {
			rings[i] = d.Unproject(p)
		}
		touches = func(a, b geo.Point) bool { return geo.Touches(rings, a, b) }
	default:
		return nil, text.Invalidf("%s is no area; give a circle lon,lat,metres, a box lon,lat,lon,lat, or a polygon in WKT", text.Quote(area))
	}
	return func(l Link) bool {
		last := geo.Break
		for x, y := range l.Shape() {
			p := geo.Point{X: x, Y: y}
			if !last.IsBreak() && touches(last, p) {
				return true
			}
			last = p
		}
		return false
	}, nil
}
