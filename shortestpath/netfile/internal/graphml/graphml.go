// Package graphml reads GraphML, as OSMnx, NetworkX, igraph and Gephi write it.
package graphml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/columns"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/lines"
)

// A key declares an attribute.
type key struct {
	name, domain string
	column       *columns.Column // if edges can have it
	byDefault    []byte
}

// An owner is an element that is open and can have data.
type owner struct {
	tag      string
	depth    int
	directed bool // for a graph, its edges' default
}

type reader struct {
	*draft.Network
	e        *text.Elements
	set      *columns.Set
	keys     map[string]*key
	defaults []*key // of edges
	ofNodes  []*key // likewise
	crs      geo.System
	id       *columns.Column
	open     []owner
	key      *key  // the last declared
	node     int32 // the last declared
	unplaced bool  // whether its position is still being read
	xy       [2]string
	degrees  [2]bool // whether those are called longitude and latitude
	graphs   int
}

// Read reads the graph below the root element of e. Nested graphs are flattened.
func Read(d *draft.Network, e *text.Elements) error {
	r := &reader{Network: d, e: e, set: columns.NewSet(d, e.Input), keys: map[string]*key{}}
	r.set.Declared = true
	r.id, _ = r.set.Add(table.Heading{Name: columns.ElementID}) // the first cannot fail
	for e.Next() {
		r.close(e.Depth)
		if err := r.element(); err != nil {
			return err
		}
	}
	if r.close(0); e.Err() != nil {
		return e.Err()
	}
	if e.Line = 0; len(d.From) == 0 {
		return e.ErrorAt(0, "", "the graph has no edges")
	}
	d.DeclareAll(r.crs)
	return lines.Finish(d, e.Input, r.set)
}

// close ends the owners that are at the given depth or below it.
func (r *reader) close(depth int) {
	for len(r.open) > 0 && r.open[len(r.open)-1].depth >= depth {
		switch r.open[len(r.open)-1].tag {
		case "edge":
			for _, k := range r.defaults {
				r.set.Put(k.column, k.byDefault) // only counts if the edge has given none
			}
		case "node":
			r.place()
		}
		r.open = r.open[:len(r.open)-1]
	}
}

func (r *reader) place() {
	for _, k := range r.ofNodes {
		if i := slices.IndexFunc(axes[:], func(names []string) bool { return slices.Contains(names, k.name) }); i >= 0 && r.xy[i] == "" && r.unplaced {
			r.data(k, "node", k.byDefault)
		}
	}
	r.unplaced = false
	if p, ok := geo.ParsePoint(r.xy[0] + "," + r.xy[1]); ok {
		r.Nodes[r.node].Point, r.Nodes[r.node].Placed = p, true
		if r.degrees[0] && r.degrees[1] {
			r.crs = cmp.Or(r.crs, geo.Degrees)
		}
	}
	r.xy, r.degrees = [2]string{}, [2]bool{}
}

func (r *reader) element() (err error) {
	e := r.e
	parent := owner{directed: true}
	if len(r.open) > 0 {
		parent = r.open[len(r.open)-1]
	}
	own := owner{e.Tag(), e.Depth, parent.directed}
	switch e.Tag() {
	case "key":
		return r.declare()
	case "default":
		if k := r.key; k != nil && k.byDefault == nil {
			// It is parsed once for each element, so it must be short.
			if k.byDefault = slices.Clone(e.Content()); len(k.byDefault) == 0 || len(k.byDefault) > 64 {
				return nil
			}
			if k.column != nil {
				r.defaults = append(r.defaults, k)
			}
			if (k.domain == "node" || k.domain == "all") && slices.Contains(slices.Concat(axes[:]...), k.name) && len(r.ofNodes) < 8 {
				r.ofNodes = append(r.ofNodes, k)
			} else if k.domain != "edge" {
				r.data(k, "graph", k.byDefault)
			}
		}
		return nil
	case "data":
		r.data(r.keys[e.Get("key")], parent.tag, e.Content())
		return nil
	case "hyperedge":
		return e.Errorf("", "a hyperedge is no link")
	case "graph":
		if len(r.open) == 0 {
			if r.graphs++; r.graphs > 1 {
				return e.Errorf("", "this is a second graph; save each in a file of its own")
			}
		}
		own.directed = e.Get("edgedefault") != "undirected"
	case "node":
		r.place() // of a node that holds this one's graph
		var ok bool
		if r.node, ok = r.Node([]byte(e.Get("id"))); !ok {
			return e.Errorf("", "the node has no id")
		}
		r.unplaced = true
	case "edge":
		err = r.edge(parent.directed)
	}
	r.open = append(r.open, own)
	return err
}

func (r *reader) declare() (err error) {
	e := r.e
	if len(r.keys) == 4*table.MaxColumns {
		return e.Errorf("", "there are more than the limit of %d keys", len(r.keys))
	}
	k := &key{name: cmp.Or(e.Get("attr.name"), e.Get("id")), domain: cmp.Or(e.Get("for"), "all")}
	if (k.domain == "edge" || k.domain == "all") && e.Get("yfiles.type") == "" && text.CleanName(k.name) != "" {
		k.column, err = r.set.Named(k.name)
		r.set.UseShapes()
	}
	k.name = strings.ToLower(k.name)
	r.keys[e.Get("id")], r.key = k, k
	return err
}

func (r *reader) edge(directed bool) error {
	e := r.e
	from, hasFrom := r.Node([]byte(e.Get("source")))
	to, hasTo := r.Node([]byte(e.Get("target")))
	if !hasFrom || !hasTo {
		return e.Errorf("", "the edge lacks its source or target")
	}
	if own := e.Get("directed"); own != "" {
		directed = own == "true" || own == "1"
	}
	way := draft.Both
	if directed || r.Directed {
		way = draft.Forward
	}
	r.Directions = append(r.Directions, way)
	r.set.Begin(e.Line)
	r.set.Put(r.id, []byte(e.Get("id")))
	return r.AddLink(e.Input, from, to)
}

var axes = [2][]string{{"x", "lon", "lng", "longitude"}, {"y", "lat", "latitude"}}

func (r *reader) data(k *key, owner string, value []byte) {
	switch {
	case k == nil:
	case owner == "edge" && k.column != nil:
		r.set.Put(k.column, value)
	case owner == "graph" && k.name == "crs":
		r.crs = geo.SystemOf(string(value))
	case owner == "graph" && k.name == "created_with" && strings.HasPrefix(string(value), "OSMnx"):
		r.Credit = draft.OpenStreetMap
	case owner == "node":
		// Where there are both, x and y go with the geometry of the edges.
		for i, names := range axes {
			if at := slices.Index(names, k.name); at == 0 || at > 0 && r.xy[i] == "" {
				r.xy[i], r.degrees[i] = string(value), at > 0
			}
		}
	}
}
