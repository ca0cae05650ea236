// Package osm reads OpenStreetMap data, in XML or PBF, as a network for cars.
package osm

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/exposure"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/lines"
)

// Options say what to take from a map.
type Options struct {
	Hazmat    bool // whether to leave out the roads that ban dangerous goods
	Buildings bool // whether to return their people
}

// An extract is what matters of a map. Its parts may come in any order.
type extract struct {
	Options
	nodes        []node
	roads        []road
	buildings    []building
	refs         []int64 // the nodes of the roads and buildings
	restrictions int
	banned       int // roads with a ban on dangerous goods
}

// A node has its position in 10⁻⁷ degrees, as OpenStreetMap stores it.
type node struct {
	id       int64
	lon, lat int32
}

func (n node) point() geo.Point { return geo.Point{X: float64(n.lon) / 1e7, Y: float64(n.lat) / 1e7} }

type road struct {
	id         int64
	start, end int // in refs
	way        draft.Direction
	speed      [len(sides)]float64
	delay      float64
}

type building struct {
	start, end int // in refs
	storeys    float64
}

// Read reads the map in e if that is not nil, and otherwise the PBF in in.
func Read(d *draft.Network, in *text.Input, e *text.Elements, o Options) (people []exposure.Place, err error) {
	x := &extract{Options: o}
	if e != nil {
		err = x.readXML(e)
	} else if err = x.readPBF(in); err != nil {
		err = in.Failure(err)
	}
	if err != nil {
		return nil, err
	}
	if len(x.roads) == 0 {
		return nil, in.ErrorAt(0, "", "the map has no road that a car may use")
	}
	if err := d.Memory.Check(4*len(x.nodes) + 48*len(x.refs)); err != nil {
		return nil, in.Failure(err)
	}
	slices.SortFunc(x.nodes, func(a, b node) int {
		return cmp.Or(cmp.Compare(a.id, b.id), cmp.Compare(a.lon, b.lon), cmp.Compare(a.lat, b.lat))
	})
	d.System, d.Credit = geo.Degrees, draft.OpenStreetMap
	v, cut := x.addRoads(d)
	switch {
	case v.Count == 0:
		return nil, in.ErrorAt(0, "", "the map lacks the nodes of its roads; ask Overpass for them with (._;>;);")
	case cut > 0:
		d.Warnf(in.Name, "roads that are cut short because the map lacks some of their nodes: %d", cut)
	}
	if x.restrictions > 0 {
		d.Warnf(in.Name, "turn restrictions are not followed; the map has %d", x.restrictions)
	} else {
		d.Warnf(in.Name, "turn restrictions are not followed")
	}
	if o.Hazmat && x.banned == 0 {
		d.Warnf(in.Name, "no road of the map has a hazmat tag that closes it")
	}
	return x.people(), lines.Split(d, in, v)
}

// addNode leaves out a node off the globe, whose position the writer did not know.
func (x *extract) addNode(id int64, p geo.Point, t tags) {
	if !p.OnGlobe() {
		return
	}
	x.nodes = append(x.nodes, node{id, int32(math.Round(p.X * 1e7)), int32(math.Round(p.Y * 1e7))})
	if len(t) > 0 {
		x.addBuilding([]int64{id}, t)
	}
}

func (x *extract) addWay(id int64, refs []int64, t tags) {
	class, ok := classes[t.get("highway")]
	if !ok {
		x.addBuilding(refs, t)
		return
	}
	r := road{id: id, start: len(x.refs), end: len(x.refs) + len(refs), way: t.direction(x.Hazmat), delay: class.delay}
	if x.Hazmat && r.way != t.direction(false) {
		x.banned++
	}
	if r.way == draft.Closed || len(refs) < 2 {
		return
	}
	for i, s := range sides {
		r.speed[i] = cmp.Or(t.speed(s.suffix), class.speed)
	}
	x.roads, x.refs = append(x.roads, r), append(x.refs, refs...)
}

func (x *extract) addBuilding(refs []int64, t tags) {
	if !x.Buildings {
		return
	}
	if storeys := t.storeys(); storeys > 0 {
		x.buildings = append(x.buildings, building{len(x.refs), len(x.refs) + len(refs), storeys})
		x.refs = append(x.refs, refs...)
	}
}

func (x *extract) addRelation(t tags) {
	if t.get("type") == "restriction" {
		x.restrictions++
	}
}

// find returns the position in nodes of the first with an ID.
func (x *extract) find(id int64) (int, bool) {
	return slices.BinarySearchFunc(x.nodes, id, func(n node, id int64) int { return cmp.Compare(n.id, id) })
}

// addRoads makes each road a row of d, and counts those that lack a node.
func (x *extract) addRoads(d *draft.Network) (v *lines.Vertices, cut int) {
	v = new(lines.Vertices)
	vertices := make([]int32, len(x.nodes)) // by node, its vertex + 1
	var ids []int64                         // by vertex
	time := draft.Costs{Name: "time", Unit: "s", Back: new(draft.Values), Derived: true, Upward: true, Assumed: true}
	length := draft.Costs{Name: "length", Unit: "m", Derived: true}
	d.IDs = new(draft.Texts)
	for row, r := range x.roads {
		start := len(v.Of)
		for _, ref := range x.refs[r.start:r.end] {
			p, vertex := geo.Break, int32(-1)
			if i, ok := x.find(ref); ok {
				if vertices[i] == 0 {
					ids = append(ids, ref)
					vertices[i] = int32(len(ids))
				}
				p, vertex = x.nodes[i].point(), vertices[i]-1
			}
			d.Shapes.Points, v.Of = append(d.Shapes.Points, p), append(v.Of, vertex)
		}
		if slices.Contains(v.Of[start:], -1) {
			cut++
		}
		d.Shapes.Put(row, start)
		d.IDs.Put(row, strconv.AppendInt(nil, r.id, 10))
		d.Directions = append(d.Directions, r.way)
		metres := d.System.Length(d.Shapes.Of(row))
		length.Nominal = append(length.Nominal, metres)
		for i, values := range []*draft.Values{&time.Values, time.Back} {
			seconds := metres / (r.speed[i] / 3.6)
			values.Nominal, values.Deviation = append(values.Nominal, seconds), append(values.Deviation, seconds*r.delay)
		}
	}
	d.Costs, v.Count = []draft.Costs{time, length}, len(ids)
	v.Name = func(vertex int32, _ geo.Point) string { return strconv.FormatInt(ids[vertex], 10) }
	v.Find = func(name string) (int32, bool) {
		id, err := strconv.ParseInt(text.CleanName(name), 10, 64)
		if i, ok := x.find(id); ok && err == nil {
			return vertices[i] - 1, vertices[i] > 0
		}
		return 0, false
	}
	return v, cut
}

// people estimates who is in each building, from its floor area.
func (x *extract) people() (places []exposure.Place) {
	const (
		areaEach  = 50  // square metres a person
		usualArea = 100 // of a building that is mapped as a point
		deviation = 0.5
	)
	var ring []geo.Point
	for _, b := range x.buildings {
		ring = ring[:0]
		for _, ref := range x.refs[b.start:b.end] {
			if i, ok := x.find(ref); ok {
				ring = append(ring, x.nodes[i].point())
			}
		}
		if len(ring) > 0 {
			n := max(1, math.Round(cmp.Or(geo.Area(ring), usualArea)*b.storeys/areaEach))
			places = append(places, exposure.Place{Point: geo.Centre(ring), People: n, Deviation: n * deviation})
		}
	}
	return places
}
