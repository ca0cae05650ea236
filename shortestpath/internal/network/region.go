package network

import (
	"slices"

	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
)

// A Region is the part of a graph that one query can use, numbered anew. It has
// no loops and no arcs into the source, out of the target or out of a terminal.
// Where there is a target, every node leads to it.
type Region struct {
	Graph
	Source, Target int32   // the target is -1 if paths may end anywhere
	Node           []int32 // the numbers that its nodes have in the whole
	// Next is, by arc, the arc that must follow it if the node between them offers
	// no choice and no other path joins there, and otherwise -1. A search passes
	// along such chains without making labels.
	Next []int32
}

// Cut fills in the region of g with the nodes r.Node, the source among them.
// The array local has, for each node of g, 1 + its index in r.Node or else 0.
func (r *Region) Cut(g *Graph, local []int32, source, target int32) {
	r.Source, r.Target, r.Shortcuts = local[source]-1, -1, g.Shortcuts
	if target >= 0 {
		r.Target = local[target] - 1
	}
	r.First = buffer.Resize(r.First, len(r.Node)+1)
	arcs := 0
	for _, v := range r.Node {
		arcs += int(g.First[v+1] - g.First[v])
	}
	r.Tail, r.Head, r.Link = buffer.Reserve(r.Tail, arcs), buffer.Reserve(r.Head, arcs), buffer.Reserve(r.Link, arcs)
	for i, v := range r.Node {
		r.First[i] = int32(len(r.Link))
		if v == target || g.Closed(v, source) {
			continue
		}
		for a := g.First[v]; a < g.First[v+1]; a++ {
			if w := g.Head[a]; local[w] != 0 && w != v && w != source {
				r.Tail, r.Head = append(r.Tail, int32(i)), append(r.Head, local[w]-1)
				r.Link = append(r.Link, g.Link[a])
			}
		}
	}
	r.First[len(r.Node)] = int32(len(r.Link))
	r.IndexInArcs()
	r.Next = buffer.Resize(r.Next, len(r.Link))
	for a := range r.Next {
		r.Next[a] = -1
	}
	if target >= 0 {
		r.findChains()
	}
}

func (r *Region) findChains() {
	for v := range int32(r.Nodes()) {
		in, a := r.ArcsInto(v), r.First[v]
		switch out := r.First[v+1] - a; {
		case v%251 == 250:
			// A break now and then lets the search check its limits.
		case len(in) == 1 && out == 1 && r.Head[a] != in[0].Tail:
			r.Next[in[0].Arc] = a
		case len(in) == 2 && out == 2 && in[0].Tail != in[1].Tail:
			// On a two-way road, turning back would close a cycle.
			if r.Head[a] == in[0].Tail && r.Head[a+1] == in[1].Tail {
				r.Next[in[0].Arc], r.Next[in[1].Arc] = a+1, a
			} else if r.Head[a] == in[1].Tail && r.Head[a+1] == in[0].Tail {
				r.Next[in[0].Arc], r.Next[in[1].Arc] = a, a+1
			}
		}
	}
}

// LeadingTo returns the region of all nodes on a way to target that does not
// pass through source, or nil if source is not one of them.
func (g *Graph) LeadingTo(source, target int32) *Region {
	r, local := &Region{Node: g.ancestors(source, target)}, make([]int32, g.Nodes())
	for i, v := range r.Node {
		local[v] = int32(i + 1)
	}
	if local[source] == 0 {
		return nil
	}
	r.Cut(g, local, source, target)
	return r
}

// Everywhere returns the region for paths from source to any node.
func (g *Graph) Everywhere(source int32) *Region {
	r, local := &Region{Node: make([]int32, g.Nodes())}, make([]int32, g.Nodes())
	for v := range int32(g.Nodes()) {
		r.Node[v], local[v] = v, v+1
	}
	r.Cut(g, local, source, -1)
	return r
}

// Reduced returns the non-negative cost of an arc, for a potential on the whole.
func (r *Region) Reduced(costs []int64, p Potential, arc int32) int64 {
	if p == nil {
		return costs[r.Link[arc]]
	}
	return p.Reduce(costs[r.Link[arc]], r.Node[r.Tail[arc]], r.Node[r.Head[arc]])
}

// LeastShift returns the least that the true cost of a path from the source
// exceeds its reduced cost by, wherever it may end.
func (r *Region) LeastShift(p Potential) int64 {
	if p == nil {
		return 0
	}
	if r.Target < 0 {
		return slices.Min(p) - p[r.Node[r.Source]]
	}
	return p.Shift(r.Node[r.Source], r.Node[r.Target])
}
