// Package osm reads OpenStreetMap data, in XML or PBF, as a network for one vehicle.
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
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/roads"
)

// Options say what to take from a map.
type Options struct {
	IgnoreTurns bool
	Buildings   bool // whether to return their people
}

// An extract is what matters of a map. Its parts may come in any order.
type extract struct {
	Options
	profile      *roads.Profile
	nodes        []node
	stops        map[int64]roads.Rule // the nodes that the vehicle cannot pass
	roads        []road
	rules        []roads.Road // by road
	streets      draft.Texts  // likewise
	buildings    []building
	refs         []int64 // the nodes of the roads and buildings
	restrictions []restriction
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
}

type building struct {
	start, end int // in refs
	storeys    float64
}

// Read reads the map in e if that is not nil, and otherwise the PBF in in.
func Read(d *draft.Network, in *text.Input, e *text.Elements, o Options) (people []exposure.Place, err error) {
	x := &extract{Options: o, profile: d.Profile, stops: map[int64]roads.Rule{}}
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
	d.System, d.Credit, d.Tagged = geo.Degrees, draft.OpenStreetMap, true
	v, cut := x.addRoads(d)
	switch {
	case v.Count == 0:
		return nil, in.ErrorAt(0, "", "the map lacks the nodes of its roads; ask Overpass for them with (._;>;);")
	case cut > 0:
		d.Warnf(in.Name, "roads that are cut short because the map lacks some of their nodes: %d", cut)
	}
	first, err := lines.Split(d, in, v)
	if err != nil {
		return nil, err
	}
	x.addTurns(d, first, func(id int64) (int32, bool) { return d.ByName.Find(strconv.FormatInt(id, 10)) })
	return x.people(), nil
}

// addNode leaves out a node off the globe, whose position the writer did not know.
func (x *extract) addNode(id int64, p geo.Point, t roads.Tags) {
	if !p.OnGlobe() {
		return
	}
	x.nodes = append(x.nodes, node{id, int32(math.Round(p.X * 1e7)), int32(math.Round(p.Y * 1e7))})
	if len(t) == 0 {
		return
	}
	if x.addBuilding([]int64{id}, t); t.Get("amenity", "shop", "tourism", "leisure", "building") == "" || t.Get("barrier") != "" {
		if rules := x.profile.Node(t); rules != 0 {
			x.stops[id] = rules
		}
	}
}

func (x *extract) addWay(id int64, refs []int64, t roads.Tags) {
	r, ok := x.profile.Way(t)
	if !ok {
		x.addBuilding(refs, t)
	} else if len(refs) >= 2 {
		x.streets.Put(len(x.roads), []byte(t.Get("name", "ref")))
		x.roads, x.rules = append(x.roads, road{id, len(x.refs), len(x.refs) + len(refs)}), append(x.rules, r)
		x.refs = append(x.refs, refs...)
	}
}

// addBuilding counts the floors that people use.
func (x *extract) addBuilding(refs []int64, t roads.Tags) {
	if !x.Buildings {
		return
	}
	switch t.Get("building") {
	case "", "no", "roof", "garage", "garages", "carport", "parking", "shed", "hut", "barn", "greenhouse", "silo", "storage_tank", "ruins", "construction":
		return
	}
	storeys, err := strconv.ParseFloat(t.Get("building:levels"), 64)
	if err != nil || !(1 <= storeys && storeys <= 200) {
		storeys = 2
	}
	x.buildings = append(x.buildings, building{len(x.refs), len(x.refs) + len(refs), storeys})
	x.refs = append(x.refs, refs...)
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
	length := draft.Costs{Name: "length", Unit: "m", Derived: true}
	d.IDs, d.Streets = new(draft.Texts), &x.streets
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
		open, local := draft.Open(&x.rules[row], 0)
		if open != draft.Closed && slices.Contains(v.Of[start:], -1) {
			cut++
		}
		d.Shapes.Put(row, start)
		d.IDs.Put(row, strconv.AppendInt(nil, r.id, 10))
		d.Directions, d.Local, d.Barred = append(d.Directions, open), append(d.Local, local), append(d.Barred, x.rules[row].Barred)
		length.Nominal = append(length.Nominal, d.System.Length(d.Shapes.Of(row)))
	}
	d.Costs, v.Count = []draft.Costs{draft.Times(x.rules, func(row int) float64 { return length.Nominal[row] }), length}, len(ids)
	for _, r := range x.restrictions {
		if r.via == nil {
			x.stops[r.node] += 0
		}
	}
	v.Stops = map[int32]roads.Rule{}
	for id, rules := range x.stops {
		if i, ok := x.find(id); ok && vertices[i] > 0 {
			v.Stops[vertices[i]-1] = rules
		}
	}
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
