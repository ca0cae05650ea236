// Package links reads any gonum graph into a list of links in a fixed order.
package links

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/graph"

	"github.com/robustmoco/robustmoco/moco"
)

// A Link is an edge or a line.
type Link interface {
	From() graph.Node
	To() graph.Node
}

// A List is a snapshot of a graph. Nodes are sorted by ID, and links by their
// two nodes and then by line ID. Loops are included.
type List[E Link] struct {
	Nodes      []graph.Node
	Links      []E
	From, To   []int32 // by link, indices into Nodes
	Undirected bool    // each link is listed once, with From ≤ To
	// Terminal has what the method of that name says for each node, and Local likewise for
	// each link. Either is nil if it would all be false.
	Terminal, Local []bool
}

// A Lister is a graph of this module that lists itself faster than its methods can be walked.
type Lister[E Link] interface{ List() *List[E] }

// Read lists the nodes and links of g. Each link must be an E.
func Read[E Link](g graph.Graph) (*List[E], error) {
	if isNil(g) {
		return nil, fmt.Errorf("%w: the graph is nil", moco.ErrInvalid)
	}
	if lister, ok := g.(Lister[E]); ok {
		return lister.List(), nil
	}
	l := &List[E]{Nodes: sorted(nil, g.Nodes()), Undirected: undirected(g)}
	find := between
	if l.Undirected {
		find = originals[E](g)
	}
	var neighbours []graph.Node
	var found []Link
	for u, from := range l.Nodes {
		if t, ok := from.(interface{ Terminal() bool }); ok && t.Terminal() {
			l.Terminal = Mark(l.Terminal, u)
		}
		if u >= 1024 && cap(l.Links)-len(l.Links) < 64 { // make room once, if the rest is like this
			more := min(len(l.Links)*(len(l.Nodes)-u)/u*33/32, 15*len(l.Links)) + len(l.Links)/32 + 64
			l.Links, l.From, l.To = grown(l.Links, more), grown(l.From, more), grown(l.To, more)
		}
		neighbours = sorted(neighbours, g.From(from.ID()))
		for _, to := range neighbours {
			v, ok := l.index(to.ID())
			if !ok {
				return nil, fmt.Errorf("%w: node %d has the neighbour %d, which is not in the graph", moco.ErrInvalid, from.ID(), to.ID())
			}
			if l.Undirected && int(v) < u {
				continue
			}
			found = find(found[:0], g, from.ID(), to.ID())
			for _, link := range found {
				e, ok := link.(E)
				l.Links, l.From, l.To = append(l.Links, e), append(l.From, int32(u)), append(l.To, v)
				if !ok {
					last := len(l.Links) - 1
					return nil, &moco.InputError{Objective: -1, Element: last, Label: l.Label(last),
						Err: fmt.Errorf("it is a %T, not of the link type that was asked for", link)}
				}
				if local, ok := link.(interface{ Local() bool }); ok && local.Local() {
					l.Local = Mark(l.Local, len(l.Links)-1)
				}
			}
		}
	}
	l.Pad()
	return l, nil
}

// grown returns s with room for just so many more, where slices.Grow might add a quarter.
func grown[T any](s []T, more int) []T { return append(make([]T, 0, len(s)+more), s...) }

// Mark appends to flags until the one at i is true.
func Mark(flags []bool, i int) []bool {
	return append(append(flags, make([]bool, i-len(flags))...), true)
}

// Pad gives Terminal and Local their full lengths, after Mark.
func (l *List[E]) Pad() {
	if l.Terminal != nil {
		l.Terminal = Mark(l.Terminal, len(l.Nodes))[:len(l.Nodes)]
	}
	if l.Local != nil {
		l.Local = Mark(l.Local, len(l.Links))[:len(l.Links)]
	}
}

// Index returns the position in Nodes of the node with the ID of n, which may be nil.
func (l *List[E]) Index(n graph.Node) (int32, bool) {
	if isNil(n) {
		return 0, false
	}
	return l.index(n.ID())
}

func (l *List[E]) index(id int64) (int32, bool) {
	if len(l.Nodes) > 0 {
		// IDs are often consecutive.
		if i := id - l.Nodes[0].ID(); 0 <= i && i < int64(len(l.Nodes)) && l.Nodes[i].ID() == id {
			return int32(i), true
		}
	}
	i, ok := slices.BinarySearchFunc(l.Nodes, id, func(n graph.Node, id int64) int { return cmp.Compare(n.ID(), id) })
	return int32(i), ok
}

// Label names a link for an error message.
func (l *List[E]) Label(link int) string {
	return fmt.Sprintf("link from %s to %s", Name(l.Nodes[l.From[link]]), Name(l.Nodes[l.To[link]]))
}

// Name returns the node's own name if it has one, and otherwise its ID.
func Name(n graph.Node) string {
	if isNil(n) {
		return "nil"
	}
	if s, ok := n.(fmt.Stringer); ok {
		return fmt.Sprintf("%q", s.String())
	}
	return fmt.Sprint(n.ID())
}

func undirected(g graph.Graph) bool {
	switch g.(type) {
	case graph.Directed, graph.WeightedDirected, graph.DirectedMultigraph, graph.WeightedDirectedMultigraph:
		return false
	case graph.Undirected, graph.WeightedUndirected, graph.UndirectedMultigraph, graph.WeightedUndirectedMultigraph:
		return true
	}
	return false
}

// sorted puts the nodes in buf, in order of ID. It does not ask the iterator
// for its length, which may be unknown.
func sorted(buf []graph.Node, nodes graph.Nodes) []graph.Node {
	buf = buf[:0]
	for nodes != nil && nodes.Next() {
		buf = append(buf, nodes.Node())
	}
	slices.SortFunc(buf, func(a, b graph.Node) int { return cmp.Compare(a.ID(), b.ID()) })
	return slices.CompactFunc(buf, func(a, b graph.Node) bool { return a.ID() == b.ID() })
}

// between puts the links from one node to another in the empty buf, lines by ID.
func between(buf []Link, g graph.Graph, from, to int64) []Link {
	m, ok := g.(graph.Multigraph)
	if !ok {
		return append(buf, g.Edge(from, to))
	}
	for lines := m.Lines(from, to); lines != nil && lines.Next(); {
		buf = append(buf, lines.Line())
	}
	slices.SortStableFunc(buf, byID)
	return buf
}

func byID(a, b Link) int { return cmp.Compare(a.(graph.Line).ID(), b.(graph.Line).ID()) }

// isNil reports whether the interface value v is nil or holds a nil pointer.
func isNil[T any](v T) bool {
	value := reflect.ValueOf(v)
	return !value.IsValid() || value.Kind() == reflect.Pointer && value.IsNil()
}
