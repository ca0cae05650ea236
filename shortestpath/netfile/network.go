package netfile

import (
	"fmt"
	"iter"

	"gonum.org/v1/gonum/graph"

	"github.com/robustmoco/robustmoco/internal/input/table"
	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
)

// A Network is what a set of files describes.
type Network struct {
	// Graph is a [graph.DirectedMultigraph] and [graph.Directed], or with
	// Options.Undirected a [graph.UndirectedMultigraph] and [graph.Undirected].
	// Its nodes are *Node and its lines are Link. It is a [shortestpath.TurnGraph]
	// with the turn restrictions of a map. It never changes, so it is safe for
	// concurrent use.
	Graph graph.Graph

	// Objectives have their names and costs. Gamma is left to be set.
	Objectives []robust.Objective[Link]

	// Units has the unit of each objective, such as "s" and "m" on a map, or ""
	// if the files do not tell.
	Units []string

	// Unused names the columns of numbers that did not become objectives.
	Unused []string

	// Coordinates tell what the positions are, or are zero if there are none.
	Coordinates Coordinates

	// Credit is what a picture or a copy of the data must say about its origin,
	// if the files are known to be from OpenStreetMap.
	Credit string

	// Warnings tell, in a sentence each, what was left out or assumed.
	Warnings []string

	store *store
}

// Node returns the node with the given name. If there is none, the error
// matches [shortestpath.ErrNoNode] and suggests the nearest names.
func (n *Network) Node(name string) (*Node, error) {
	if id, ok := n.store.draft.ByName.Find(name); ok {
		return &n.store.nodes[id], nil
	}
	name = text.CleanName(name)
	hint := text.Suggest(name, len(n.store.nodes), func(i int) string { return n.store.nodes[i].String() })
	return nil, &text.RequestError{Kind: shortestpath.ErrNoNode, Text: fmt.Sprintf("no node %s; %s", text.Quote(name), hint)}
}

// Objective returns the index in Objectives of the one with the given name, in
// any letter case. If there is none, the error suggests the nearest names.
func (n *Network) Objective(name string) (int, error) {
	names := make([]string, len(n.Objectives))
	for i, o := range n.Objectives {
		names[i] = o.Name
	}
	return text.FindObjective(name, names)
}

// Nodes yields the nodes in the order in which the file first names them.
func (n *Network) Nodes() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for i := range n.store.nodes {
			if !yield(&n.store.nodes[i]) {
				return
			}
		}
	}
}

// Links yields each link of the graph once, in the order of the file. In a directed
// graph, a two-way link is followed by its opposite, which has the same ID.
func (n *Network) Links() iter.Seq[Link] {
	return func(yield func(Link) bool) {
		s := n.store
		next := s.links // the next backward arc
		for i := range s.links {
			if s.isOpen(i) && !yield(Link{store: s, index: i}) {
				return
			}
			if int(next) < len(s.from) && s.backward[next-s.links] == i {
				if next++; !yield(Link{store: s, index: next - 1}) {
					return
				}
			}
		}
	}
}

// A Node is a place in a network.
type Node struct{ node *draft.Node }

// ID counts the nodes from 0 in the order in which the file first names them.
// It is not the number that a file may use as a name: see [Network.Node].
func (n *Node) ID() int64 { return int64(n.node.ID) }

// String returns the node's name.
func (n *Node) String() string { return n.node.Name }

// Terminal reports whether a path may only start or end here: at a zone's centroid, a
// barrier, or a place along a link.
func (n *Node) Terminal() bool { return n.node.Terminal }

// Position returns the node's coordinates, if a file gave them. With longitude
// and latitude, x is the longitude.
func (n *Node) Position() (x, y float64, ok bool) { return n.node.X, n.node.Y, n.node.Placed }

// A Link is a line of a network's graph. The zero Link is not valid.
type Link struct {
	store    *store
	index    int32 // of the arc
	reversed bool
}

// ID counts the links from 1 in the order of the file, closed ones included.
// It tells parallel links apart. The part of a link that leads to a place along it
// has the ID of the whole.
func (l Link) ID() int64 {
	link, _ := l.place()
	if parts := l.store.draft.PartOf; link >= int(l.store.links)-len(parts) {
		link = int(parts[link-(int(l.store.links)-len(parts))])
	}
	return int64(link) + 1
}

// Name returns the ID that the file gives the link, or "" if it gives none. The
// links into which an OpenStreetMap way or a GeoJSON feature is cut share its ID.
func (l Link) Name() string {
	link, _ := l.place()
	return string(l.store.draft.IDs.At(link))
}

// Street returns the name of the link's street, or "" if the file gives none.
func (l Link) Street() string {
	link, _ := l.place()
	if name := l.store.draft.Streets.At(link); !table.Missing(name) {
		return string(name)
	}
	return ""
}

// share returns the part of a row, a feature or a way of the file that the link is. It
// is 1 unless that was cut at a junction or a place.
func (l Link) share() float64 {
	if link, _ := l.place(); l.store.draft.Shares != nil {
		return l.store.draft.Shares[link]
	}
	return 1
}

// Local reports whether the link is for destination traffic only. It implements
// [shortestpath.Local].
func (l Link) Local() bool {
	link, backward := l.place()
	local := l.store.draft.Local
	return local != nil && (backward && local[link]&draft.Backward != 0 || !backward && local[link]&draft.Forward != 0)
}

// Shape yields the coordinates along the link, from its start to its end. Without
// geometry in the files those are the positions of its nodes, if both have one.
func (l Link) Shape() iter.Seq2[float64, float64] {
	return func(yield func(x, y float64) bool) {
		s := l.store
		link, backward := l.place()
		for p := range s.draft.Shapes.Along(link, s.nodes[s.from[link]].node, s.nodes[s.to[link]].node, backward != l.reversed) {
			if !yield(p.X, p.Y) {
				return
			}
		}
	}
}

// place returns the link of the file that l is, and whether it runs against it.
func (l Link) place() (link int, backward bool) {
	if l.index < l.store.links {
		return int(l.index), false
	}
	return int(l.store.backward[l.index-l.store.links]), true
}

// From returns the *Node at which the link starts.
func (l Link) From() graph.Node { return l.end(l.reversed) }

// To returns the *Node at which the link ends.
func (l Link) To() graph.Node { return l.end(!l.reversed) }

// ReversedLine returns the same Link with its ends swapped.
func (l Link) ReversedLine() graph.Line {
	l.reversed = !l.reversed
	return l
}

func (l Link) end(head bool) *Node {
	if head {
		return &l.store.nodes[l.store.to[l.index]]
	}
	return &l.store.nodes[l.store.from[l.index]]
}
