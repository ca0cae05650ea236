package draft

import (
	"math"
	"slices"
	"strings"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
)

// Declare notes what a file says its coordinates are, unless that is settled.
func (d *Network) Declare(s geo.System) {
	if s == geo.Mercator && d.System != geo.Planar {
		s, d.mercator = geo.Degrees, true
	}
	if d.System == geo.Unknown {
		d.System = s
	}
}

// DeclareAll is Declare for a file whose coordinates have all been read.
func (d *Network) DeclareAll(s geo.System) {
	if d.Declare(s); s == geo.Mercator && d.mercator {
		d.convert(geo.FromWebMercator)
	}
}

// Unproject returns p in degrees, if a file is in Web Mercator and p cannot be degrees.
func (d *Network) Unproject(p geo.Point) geo.Point {
	if d.mercator && !p.IsBreak() && !p.OnGlobe() {
		return geo.FromWebMercator(p)
	}
	return p
}

func (d *Network) convert(to func(geo.Point) geo.Point) {
	for i, p := range d.Shapes.Points {
		d.Shapes.Points[i] = to(p)
	}
	for i, n := range d.Nodes {
		d.Nodes[i].Point = to(n.Point)
	}
}

// Place finishes the coordinates of a network whose links name their nodes: it
// turns shapes the way of their links, and places nodes at their ends.
func (d *Network) Place(file string) {
	if d.mercator {
		d.convert(d.Unproject)
	}
	nodesOff := slices.ContainsFunc(d.Nodes, func(n Node) bool { return !n.OnGlobe() })
	if len(d.Shapes.Points) > 0 && nodesOff != d.shapesOffGlobe() && slices.ContainsFunc(d.Nodes, func(n Node) bool { return n.Placed }) {
		d.Warnf(file, "the geometry of the links is ignored: it is in other coordinates than the nodes")
		d.Shapes = Shapes{}
	}
	for link := range d.Shapes.Spans {
		points := d.Shapes.Of(link)
		if len(points) == 0 {
			continue
		}
		a, b, span := &d.Nodes[d.From[link]], &d.Nodes[d.To[link]], &d.Shapes.Spans[link]
		first, last := points[0], points[len(points)-1]
		span.Reversed = string(d.ShapeFlags.At(link)) == "-1"
		if along, against := a.offset(first)+b.offset(last), a.offset(last)+b.offset(first); along != against {
			span.Reversed = against < along
		}
		if span.Reversed {
			a, b = b, a
		}
		a.place(first)
		b.place(last)
	}
}

func (n *Node) offset(p geo.Point) float64 {
	if !n.Placed {
		return 0
	}
	return geo.Planar.Distance(n.Point, p)
}

func (n *Node) place(p geo.Point) {
	if !n.Placed {
		n.Point, n.Placed = p, true
	}
}

func (d *Network) shapesOffGlobe() bool {
	return slices.ContainsFunc(d.Shapes.Points, func(p geo.Point) bool { return !p.IsBreak() && !p.OnGlobe() })
}

// SettleSystem decides what the coordinates are. Numbers that nothing declares
// count as degrees unless they look like a drawing: all whole, or close to the
// origin for their extent, or in the unit of the links' lengths, or round and far apart.
func (d *Network) SettleSystem(file string) {
	low, high := geo.Point{X: math.Inf(1), Y: math.Inf(1)}, geo.Point{X: math.Inf(-1), Y: math.Inf(-1)}
	whole, round := true, true
	if d.mercator {
		d.convert(d.Unproject)
	}
	add := func(p geo.Point) {
		low, high = geo.Point{X: min(low.X, p.X), Y: min(low.Y, p.Y)}, geo.Point{X: max(high.X, p.X), Y: max(high.Y, p.Y)}
		whole = whole && p.X == math.Trunc(p.X) && p.Y == math.Trunc(p.Y)
		round = round && d.System == geo.Unknown && max(decimal.Places(p.X), decimal.Places(p.Y)) <= 2
	}
	for _, n := range d.Nodes {
		if n.Placed {
			add(n.Point)
		}
	}
	for _, p := range d.Shapes.Points {
		if !p.IsBreak() {
			add(p)
		}
	}
	fromOrigin := math.Hypot(max(low.X, -high.X, 0), max(low.Y, -high.Y, 0))
	extent := geo.Planar.Distance(low, high)
	acrossAntimeridian := low.X < -170 && high.X > 170 && high.Y-low.Y < 90
	switch {
	case low.X > high.X:
		d.System = geo.Unknown
	case !low.OnGlobe() || !high.OnGlobe():
		d.System = geo.Planar
	case d.System != geo.Unknown:
	case whole || fromOrigin < extent/2 && extent > 0.1 && !acrossAntimeridian || d.lengthsArePlanar():
		d.System = geo.Planar
	case !d.linksAreVast():
		d.System = geo.Degrees
	case round && !acrossAntimeridian:
		d.System = geo.Planar
	default:
		d.System = geo.Degrees
		d.Warnf(file, "the coordinates are taken as degrees, which makes most links over 100 km long; Options.Coordinates can say otherwise")
	}
}

// linksAreVast reports whether, in degrees, the ends of most links are over 100 km apart.
func (d *Network) linksAreVast() bool {
	var vast int
	for link := range d.From {
		if a, b := &d.Nodes[d.From[link]], &d.Nodes[d.To[link]]; a.Placed && b.Placed && geo.Degrees.Distance(a.Point, b.Point) > 100e3 {
			vast++
		}
	}
	return 2*vast > len(d.From)
}

// lengthsArePlanar reports whether most links are about as long as their ends
// are apart in the coordinates' unit, and longer than a street in degrees.
func (d *Network) lengthsArePlanar() bool {
	i := slices.IndexFunc(d.Costs, func(c Costs) bool { return strings.Contains(c.Name, "length") || strings.HasPrefix(c.Name, "dist") })
	if i < 0 {
		return false
	}
	var alike int
	for link := range d.From {
		apart, length := geo.Planar.Distance(d.Nodes[d.From[link]].Point, d.Nodes[d.To[link]].Point), d.Costs[i].Nominal[link]
		if apart > 0.05 && 0.9*apart < length && length < 2*apart {
			alike++
		}
	}
	return 2*alike > len(d.From)
}
