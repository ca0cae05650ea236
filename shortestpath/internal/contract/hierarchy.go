package contract

import (
	"slices"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
	"github.com/robustmoco/robustmoco/shortestpath/internal/network"
)

// A Hierarchy is a contracted graph. It is safe for concurrent use.
type Hierarchy struct {
	*network.Shortcuts
	up, down lists     // by node that has gone, its edges to and from those that went later or not at all
	core     int       // the number of its nodes
	place    []int32   // by node, 1 + its index in the core, or 0
	across   lists     // by that index, the edges out to other such indices
	nominal  [][]int64 // by objective, the costs of those
}

// lists are the edges of each node.
type lists struct {
	first []int32
	edges []edge
}

func (l *lists) of(v int32) []edge { return l.edges[l.first[v]:l.first[v+1]] }

func flatten(all [][]edge, keep func(v int) bool) lists {
	n := 0
	for v, edges := range all {
		if keep(v) {
			n += len(edges)
		}
	}
	l := lists{make([]int32, 1, len(all)+1), make([]edge, 0, n)}
	for v, edges := range all {
		if keep(v) {
			l.edges = append(l.edges, edges...)
		}
		l.first = append(l.first, int32(len(l.edges)))
	}
	return l
}

func (b *builder) finish() *Hierarchy {
	gone := func(v int) bool { return b.gone[v] }
	h := &Hierarchy{Shortcuts: b.Shortcuts, up: flatten(b.out, gone), down: flatten(b.in, gone), place: make([]int32, len(b.gone))}
	var out [][]edge
	for v := range int32(len(b.gone)) {
		if !b.gone[v] {
			h.core, out = h.core+1, append(out, b.out[v])
			h.place[v] = int32(h.core)
		}
	}
	h.across, h.nominal = flatten(out, func(int) bool { return true }), make([][]int64, len(b.Ranks))
	for a, e := range h.across.edges {
		h.across.edges[a].node = h.place[e.node] - 1
		costs, _ := b.Row(e.id)
		for i := range h.nominal {
			h.nominal[i] = append(h.nominal[i], costs[i])
		}
	}
	return h
}

// Serves reports whether h holds the front of a run's objectives: those that it was built for, in
// any order, with no further one and no larger budget.
func (h *Hierarchy) Serves(objectives []model.Objective) bool {
	return len(objectives) == len(h.Ranks) && !slices.ContainsFunc(objectives, func(o model.Objective) bool { return o.Ranks() > h.Ranks[o.Index] })
}

// A Query is the graph that one query needs: the core, with the climb to it from the source and
// the descent to the target. Its links are shortcuts.
type Query struct {
	network.Graph
	Source, Target int32
	Nominal        [][]int64 // by objective and arc

	nodes []int32 // in the whole graph, those after the core's
	local []int32 // by node of the whole graph, 1 + its place among them; all zero between queries
	arcs  []arc   // those outside the core
}

type arc struct{ tail, head, id int32 }

// Open makes q the graph for the paths between two nodes.
func (h *Hierarchy) Open(q *Query, source, target int32) {
	q.nodes, q.arcs, q.local = q.nodes[:0], q.arcs[:0], buffer.Resize(q.local, len(h.place))
	number := func(v int32) int32 {
		if h.place[v] != 0 {
			return h.place[v] - 1
		} else if q.local[v] == 0 {
			q.nodes = append(q.nodes, v)
			q.local[v] = int32(len(q.nodes))
		}
		return int32(h.core) + q.local[v] - 1
	}
	through := func(v int32) bool { return v == source || v == target || !h.Whole.Closed(v, source) }
	q.Source = number(source)
	for i := 0; i < len(q.nodes); i++ {
		for _, e := range h.up.of(q.nodes[i]) {
			if through(e.node) {
				q.arcs = append(q.arcs, arc{number(q.nodes[i]), number(e.node), e.id})
			}
		}
	}
	q.Target = number(target)
	descent, seen := []int32{target}, map[int32]bool{target: true}
	for i := 0; i < len(descent); i++ {
		for _, e := range h.down.of(descent[i]) {
			if !through(e.node) {
				continue
			}
			if q.arcs = append(q.arcs, arc{number(e.node), number(descent[i]), e.id}); h.place[e.node] == 0 && !seen[e.node] {
				descent, seen[e.node] = append(descent, e.node), true
			}
		}
	}
	for _, v := range q.nodes {
		q.local[v] = 0
	}
	h.merge(q)
}

// merge lists the arcs of the core and the others by their tails.
func (h *Hierarchy) merge(q *Query) {
	slices.SortStableFunc(q.arcs, func(a, b arc) int { return int(a.tail - b.tail) })
	g, size, own := &q.Graph, len(h.across.edges)+len(q.arcs), q.arcs
	g.Shortcuts, g.First = h.Shortcuts, buffer.Reserve(g.First, h.core+len(q.nodes)+1)
	g.Tail, g.Head, g.Link = buffer.Resize(g.Tail, size), buffer.Resize(g.Head, size), buffer.Resize(g.Link, size)
	q.Nominal = buffer.Resize(q.Nominal, len(h.Ranks))
	for i := range q.Nominal {
		q.Nominal[i] = buffer.Reserve(q.Nominal[i], size)
	}
	var a, copied int32
	catchUp := func(v int32) { // with the costs of the core's arcs before those of v
		end := h.across.first[min(int(v), h.core)]
		for i, costs := range h.nominal {
			q.Nominal[i] = append(q.Nominal[i], costs[copied:end]...)
		}
		copied = end
	}
	for v := range int32(h.core + len(q.nodes)) {
		if g.First = append(g.First, a); int(v) < h.core {
			for _, e := range h.across.of(v) {
				g.Tail[a], g.Head[a], g.Link[a] = v, e.node, e.id
				a++
			}
		}
		for ; len(own) > 0 && own[0].tail == v; own, a = own[1:], a+1 {
			catchUp(v + 1)
			g.Tail[a], g.Head[a], g.Link[a] = v, own[0].head, own[0].id
			costs, _ := h.Row(own[0].id)
			for i := range q.Nominal {
				q.Nominal[i] = append(q.Nominal[i], costs[i])
			}
		}
	}
	catchUp(int32(h.core))
	g.First = append(g.First, a)
	g.IndexInArcs()
}
