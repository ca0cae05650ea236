package netfile

import (
	"cmp"
	"slices"
	"sort"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/iterator"
	"gonum.org/v1/gonum/graph/multi"

	"github.com/robustmoco/robustmoco/internal/links"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/locate"
)

// A store is a multigraph in flat arrays, at 16 bytes an arc. The first arcs are
// the links of the file, open or not, and the rest are links travelled backward.
type store struct {
	nodes      []Node
	draft      *draft.Network
	locator    *locate.Locator
	from, to   []int32           // by arc
	links      int32             // how many arcs are forward
	backward   []int32           // the link of each of the others, rising
	directions []draft.Direction // by link, or nil if all are only open forward
	out, in    adjacency
	bothWays   bool
}

// isOpen reports whether an arc is in the graph.
func (s *store) isOpen(arc int32) bool {
	return s.directions == nil || arc >= s.links || s.directions[arc]&draft.Forward != 0
}

// An adjacency lists the links at each node, sorted by far end and then by index.
type adjacency struct {
	start []int32 // by node, where its links begin
	links []int32
	far   []int32 // by link, the end that it is not listed at
}

// index builds the adjacencies and returns the finished graph.
func (s *store) index() graph.Graph {
	open := make([]int32, 0, len(s.from))
	for i := range int32(len(s.from)) {
		if s.isOpen(i) {
			open = append(open, i)
		}
	}
	// Each pass is stable, so it leaves a node's links in the order of the one before.
	byHead := s.group(open, make([]int32, len(open)), s.to, s.from)
	s.out = s.group(byHead.links, open, s.from, s.to)
	s.in = s.group(s.out.links, byHead.links, s.to, s.from)
	if s.bothWays {
		return undirected{s}
	}
	return directed{s}
}

// group sorts links into sorted by their near end, by counting.
func (s *store) group(links, sorted, near, far []int32) adjacency {
	start := make([]int32, len(s.nodes)+2)
	for _, l := range links {
		start[near[l]+2]++
	}
	for v := 2; v < len(start); v++ {
		start[v] += start[v-1]
	}
	for _, l := range links {
		next := &start[near[l]+1]
		sorted[*next] = l
		*next++
	}
	return adjacency{start[:len(start)-1], sorted, far}
}

// at returns the links at the node u, which need not exist.
func (a *adjacency) at(u int64) []int32 {
	if u < 0 || u >= int64(len(a.start)-1) {
		return nil
	}
	return a.links[a.start[u]:a.start[u+1]]
}

// between returns the links at u whose far end is v.
func (a *adjacency) between(u, v int64) []int32 {
	links := a.at(u)
	links = links[sort.Search(len(links), func(i int) bool { return int64(a.far[links[i]]) >= v }):]
	return links[:sort.Search(len(links), func(i int) bool { return int64(a.far[links[i]]) > v })]
}

// neighbours returns the far ends of the links at u, each once.
func (s *store) neighbours(u int64, sides ...*adjacency) graph.Nodes {
	ids := make([]int32, 0, 16)
	for _, a := range sides {
		for _, l := range a.at(u) {
			ids = append(ids, a.far[l])
		}
	}
	if len(ids) == 0 {
		return graph.Empty
	}
	slices.Sort(ids)
	ids = slices.Compact(ids)
	return s.list(len(ids), func(i int) int { return int(ids[i]) })
}

func (s *store) list(n int, id func(int) int) graph.Nodes {
	nodes := make([]graph.Node, n)
	for i := range nodes {
		nodes[i] = &s.nodes[id(i)]
	}
	return iterator.NewOrderedNodes(nodes)
}

func (s *store) Node(id int64) graph.Node {
	if id < 0 || id >= int64(len(s.nodes)) {
		return nil
	}
	return &s.nodes[id]
}

func (s *store) Nodes() graph.Nodes {
	return s.list(len(s.nodes), func(i int) int { return i })
}

func (s *store) From(id int64) graph.Nodes {
	if s.bothWays {
		return s.neighbours(id, &s.out, &s.in)
	}
	return s.neighbours(id, &s.out)
}

func (s *store) HasEdgeBetween(x, y int64) bool {
	return len(s.out.between(x, y)) > 0 || len(s.in.between(x, y)) > 0
}

func (s *store) Lines(u, v int64) graph.Lines {
	var lines []graph.Line
	for _, l := range s.out.between(u, v) {
		lines = append(lines, Link{s, l, false})
	}
	if s.bothWays && u != v {
		for _, l := range s.in.between(u, v) {
			lines = append(lines, Link{s, l, true})
		}
	}
	if lines == nil {
		return graph.Empty
	}
	return iterator.NewOrderedLines(lines)
}

func (s *store) Edge(u, v int64) graph.Edge {
	lines := s.Lines(u, v)
	if lines.Len() == 0 {
		return nil
	}
	return multi.Edge{F: s.Node(u), T: s.Node(v), Lines: lines}
}

// List implements links.Lister.
func (s *store) List() *links.List[Link] {
	n := len(s.out.links)
	l := &links.List[Link]{Nodes: make([]graph.Node, len(s.nodes)), Links: make([]Link, 0, n), From: make([]int32, 0, n), To: make([]int32, 0, n), Undirected: s.bothWays}
	var here []Link
	for v := range int32(len(s.nodes)) {
		if l.Nodes[v] = &s.nodes[v]; s.nodes[v].Terminal() {
			l.Terminal = links.Mark(l.Terminal, int(v))
		}
		here = here[:0]
		for _, arc := range s.out.at(int64(v)) {
			if !s.bothWays || s.to[arc] >= v {
				here = append(here, Link{s, arc, false})
			}
		}
		far := func(link Link) int32 { return s.from[link.index] ^ s.to[link.index] ^ v }
		if s.bothWays {
			for _, arc := range s.in.at(int64(v)) {
				if s.from[arc] > v {
					here = append(here, Link{s, arc, false})
				}
			}
		}
		if s.bothWays || len(s.backward) > 0 {
			slices.SortStableFunc(here, func(a, b Link) int { return cmp.Or(cmp.Compare(far(a), far(b)), cmp.Compare(a.ID(), b.ID())) })
		}
		for _, link := range here {
			if s.draft.Local != nil && link.Local() {
				l.Local = links.Mark(l.Local, len(l.Links))
			}
			l.Links, l.From, l.To = append(l.Links, link), append(l.From, v), append(l.To, far(link))
		}
	}
	l.Pad()
	return l
}

// Turns implements shortestpath.TurnGraph.
func (s *store) Turns() (turns []shortestpath.Turn) {
	for _, arcs := range s.draft.Turns {
		start, _ := s.draft.Ends(arcs[0])
		t := shortestpath.Turn{Nodes: []graph.Node{&s.nodes[start]}, Banned: true}
		for _, a := range arcs {
			_, head := s.draft.Ends(a)
			t.Nodes, t.Lines = append(t.Nodes, &s.nodes[head]), append(t.Lines, Link{store: s, index: a.Link}.ID())
			if way := s.draft.Direction(int(a.Link)); way == draft.Closed || !s.bothWays && way != draft.Both && a.Backward != (way == draft.Backward) {
				t.Banned = false // nobody can make it
			}
		}
		if t.Banned {
			turns = append(turns, t)
		}
	}
	return turns
}

// gonum tells directed graphs from undirected ones by their methods.
type (
	directed   struct{ *store }
	undirected struct{ *store }
)

func (g directed) HasEdgeFromTo(u, v int64) bool { return len(g.out.between(u, v)) > 0 }
func (g directed) To(id int64) graph.Nodes       { return g.neighbours(id, &g.in) }

func (g undirected) EdgeBetween(x, y int64) graph.Edge   { return g.Edge(x, y) }
func (g undirected) LinesBetween(x, y int64) graph.Lines { return g.Lines(x, y) }
