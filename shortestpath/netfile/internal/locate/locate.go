// Package locate finds the nodes at which a route between places can start, stop and end.
package locate

import (
	"errors"
	"iter"
	"math"
	"sync"

	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
)

// A Role is what a node must be good for. The main part of a network is the largest
// strongly connected component of its roads for through traffic.
type Role int

// The roles.
const (
	Nearest Role = iota // it has a link
	Start               // a route leads from it to the main part
	Goal                // a route leads to it from there
	Via                 // both
	roles
)

// A Spot is a node for a place, and Spots are those for each role.
type (
	Spot struct {
		Node     int32
		Distance float64
	}
	Spots [roles]Spot
)

// A Locator finds places in a network that no longer changes. It is safe for concurrent use.
type Locator struct {
	*draft.Network
	snapped map[string]Spots
	out, in [kinds]func() adjacency
	serves  func() [kinds][roles][]bool // for a route whose end at the node is on a road of that kind
}

// A kind tells who may use a road. A route has local roads only before and after all its others.
type kind int

const (
	through kind = iota
	local        // for destination traffic
	kinds
)

// New returns a locator that knows what Snap has found.
func New(d *draft.Network, snapped map[string]Spots) *Locator {
	g := &Locator{Network: d, snapped: snapped}
	for k := range kinds {
		g.out[k], g.in[k] = sync.OnceValue(func() adjacency { return g.adjacency(k, false) }), sync.OnceValue(func() adjacency { return g.adjacency(k, true) })
	}
	g.serves = sync.OnceValue(g.findServing)
	return g
}

func (g *Locator) findServing() (serves [kinds][roles][]bool) {
	linked := make([]bool, len(g.Nodes))
	for link := range g.From {
		for tail, head := range g.arcsOf(link) {
			linked[tail], linked[head] = true, true
		}
	}
	main, ok := g.inLargestComponent(through)
	if !ok {
		main, ok = g.inLargestComponent(local)
	}
	serving := func(stages ...kind) [roles][]bool {
		if !ok {
			return [roles][]bool{linked, linked, linked, linked}
		}
		start, goal, via := g.around(main, stages...)
		return [roles][]bool{linked, start, goal, via}
	}
	serves[through] = serving(through)
	if serves[local] = serves[through]; g.Local != nil {
		serves[local] = serving(through, local)
	}
	return serves
}

// serving tells for each node whether it is good for a role.
func (g *Locator) serving(r Role) []bool { return g.serves()[local][r] }

// kindOf returns that of a link in the direction that leaves tail.
func (g *Locator) kindOf(link int, tail int32) kind {
	way := draft.Backward
	if tail == g.From[link] {
		way = draft.Forward
	}
	if g.Local != nil && g.Local[link]&way != 0 {
		return local
	}
	return through
}

// arcsOf yields the tail and the head of a link in each direction that is open.
func (g *Locator) arcsOf(link int) iter.Seq2[int32, int32] {
	return func(yield func(tail, head int32) bool) {
		way := g.Direction(link)
		if g.Undirected && way != draft.Closed {
			way = draft.Both
		}
		if (way&draft.Forward == 0 || yield(g.From[link], g.To[link])) && way&draft.Backward != 0 {
			yield(g.To[link], g.From[link])
		}
	}
}

// A Stop is the node for a place.
type Stop struct {
	Spot            // its node is -1 if the place is empty or Err is set
	Located bool    // whether the place is coordinates and not a name
	Nearest float64 // the distance of the nearest node, usable or not
	Err     error
}

// ErrNoName is the Err of a place that is neither a name nor coordinates.
var ErrNoName = errors.New("no such name")

// Stops finds the nodes for the places of one trip, any of which may be empty.
//
// Coordinates go to the nearest nodes if a route joins those. If not, one may lie in
// a scrap that the edge of a map or a one-way street has cut off. Then each goes to the
// nearest node for its role. Coordinates that hit a node exactly are as good as its name.
func (g *Locator) Stops(places ...string) []Stop {
	stops, others := make([]Stop, len(places)), make([]Spot, len(places))
	movable := false
	for i, place := range places {
		role := Via
		if i == 0 {
			role = Start
		} else if i == len(places)-1 {
			role = Goal
		}
		stops[i], others[i] = g.find(place, role)
		movable = movable || others[i] != stops[i].Spot
	}
	joined := true
	for i := 1; i < len(stops) && movable && joined; i++ {
		from, to := stops[i-1].Node, stops[i].Node
		joined = min(from, to) >= 0 && g.reach(g.out, from, local, through, local)[to]
	}
	for i := 0; i < len(stops) && !joined; i++ {
		stops[i].Spot = others[i]
	}
	return stops
}

// find returns the node with that name, or else the nearest one, and the nearest for a role.
func (g *Locator) find(place string, role Role) (_ Stop, other Spot) {
	fail := func(err error) (Stop, Spot) { return Stop{Spot: Spot{Node: -1}, Err: err}, Spot{Node: -1} }
	p, isPoint := geo.ParsePoint(place)
	spots, snapped := g.snapped[place]
	switch node, named := g.ByName.Find(place); {
	case place == "":
		return fail(nil)
	case named && !(snapped && isPoint):
		return Stop{Spot: Spot{Node: node}}, Spot{Node: node}
	case !isPoint:
		return fail(ErrNoName)
	}
	if p = g.Unproject(p); g.System == geo.Degrees && !p.OnGlobe() {
		return fail(errors.New("it is not a longitude and a latitude, in that order"))
	}
	if !snapped {
		if spots[Nearest] = g.search(p, Nearest); spots[Nearest].Node < 0 {
			return fail(errors.New("the network has no coordinates; add its file of nodes"))
		}
		if spots[role] = g.search(p, role); spots[role].Node < 0 || spots[Nearest].Distance == 0 {
			spots[role] = spots[Nearest]
		}
	}
	const far = 20e3
	near := spots[Nearest]
	if g.System == geo.Planar && near.Distance > far && p.OnGlobe() {
		return fail(errors.New("it is far from the network, whose coordinates are not degrees but planar, such as " + g.Nodes[near.Node].Point.String()))
	}
	if swapped := (geo.Point{X: p.Y, Y: p.X}); g.System == geo.Degrees && near.Distance > far && swapped.OnGlobe() && g.search(swapped, Nearest).Distance < far/10 {
		return fail(errors.New("it is far from the network; the longitude comes first, as in " + swapped.String()))
	}
	return Stop{Spot: near, Located: true, Nearest: near.Distance}, spots[role]
}

// search returns the first of the nodes for a role that are nearest to p, or the node -1.
func (g *Locator) search(p geo.Point, role Role) Spot {
	best := Spot{-1, math.Inf(1)}
	for v, serves := range g.serving(role) {
		if n := &g.Nodes[v]; serves && n.Placed {
			if distance := g.System.Distance(p, n.Point); distance < best.Distance {
				best = Spot{int32(v), distance}
			}
		}
	}
	return best
}
