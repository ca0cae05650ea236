// Package network is a graph in flat arrays, the region of it that one query can
// use, and the node potentials that make its costs non-negative.
package network

import (
	"slices"

	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
)

// A Graph is a directed graph whose nodes and arcs are numbered from 0. Each arc
// belongs to a link, the element that carries the costs.
type Graph struct {
	First            []int32 // the arcs out of v are First[v] to First[v+1]-1
	Tail, Head, Link []int32 // by arc
	InFirst          []int32 // likewise for In
	In               []InArc
	Shortcuts        *Shortcuts // unless nil, the links are those
	terminal         []bool     // by node, whether paths may not pass through; may be nil
}

// An InArc is an arc as its head sees it.
type InArc struct{ Tail, Arc int32 }

// New returns the graph with an arc from[l] → to[l] for each link l, and if
// undirected one back as well. It may keep from and to.
func New(nodes int, from, to []int32, undirected bool, terminal []bool) *Graph {
	if !undirected && slices.IsSorted(from) { // the links are the arcs
		g := &Graph{Tail: from, Head: to, Link: buffer.Identity(nil, len(from)), terminal: terminal}
		g.First = groupBy(nil, nodes, from, func(_, _ int32) {})
		g.IndexInArcs()
		return g
	}
	tails, heads := from, to
	if undirected {
		tails, heads = append(from[:len(from):len(from)], to...), append(to[:len(to):len(to)], from...)
	}
	return fromArcs(nodes, tails, heads, terminal, func(i int32) int32 { return i % int32(len(from)) })
}

func fromArcs(nodes int, tails, heads []int32, terminal []bool, link func(i int32) int32) *Graph {
	g := &Graph{
		Tail:     make([]int32, len(tails)),
		Head:     make([]int32, len(tails)),
		Link:     make([]int32, len(tails)),
		terminal: terminal,
	}
	g.First = groupBy(nil, nodes, tails, func(i, a int32) {
		g.Tail[a], g.Head[a], g.Link[a] = tails[i], heads[i], link(i)
	})
	g.IndexInArcs()
	return g
}

func (g *Graph) Nodes() int { return len(g.First) - 1 }

func (g *Graph) ArcsInto(v int32) []InArc { return g.In[g.InFirst[v]:g.InFirst[v+1]] }

// Closed reports whether a path from source may not leave v.
func (g *Graph) Closed(v, source int32) bool {
	return g.terminal != nil && g.terminal[v] && v != source
}

// IndexInArcs sets InFirst and In from the other fields.
func (g *Graph) IndexInArcs() {
	g.In = buffer.Resize(g.In, len(g.Head))
	g.InFirst = groupBy(g.InFirst, g.Nodes(), g.Head, func(a, i int32) { g.In[i] = InArc{g.Tail[a], a} })
}

// groupBy is a stable counting sort by keys below n. It calls place with the old
// and new position of each item, and returns, in buf, where each group starts.
func groupBy(buf []int32, n int, keys []int32, place func(from, to int32)) []int32 {
	first := buffer.Resize(buf, n+2)
	clear(first)
	for _, key := range keys {
		first[key+2]++
	}
	for v := 2; v < len(first); v++ {
		first[v] += first[v-1]
	}
	for i, key := range keys {
		place(int32(i), first[key+1])
		first[key+1]++
	}
	return first[:n+1]
}

var exits buffer.Pool[[]int32]

// Links turns the arcs of a path into the links of the user's graph, in place if they fit. A merged
// label may stand for a path with cycles, and cutting them out makes no worst case worse.
func (g *Graph) Links(path []int, cutCycles bool) []int {
	if cutCycles && len(path) > 0 {
		scratch := exits.Get()
		defer exits.Put(scratch)
		*scratch = buffer.Resize(*scratch, g.Nodes())
		lastExit := *scratch
		for i, a := range path {
			lastExit[g.Tail[a]] = int32(i)
		}
		n, end := 0, g.Head[path[len(path)-1]]
		for i := 0; i < len(path) && g.Tail[path[i]] != end; i++ {
			i = int(lastExit[g.Tail[path[i]]])
			path[n] = path[i]
			n++
		}
		path = path[:n]
	}
	for i, a := range path {
		path[i] = int(g.Link[a])
	}
	if g.Shortcuts != nil {
		return g.Shortcuts.Links(path)
	}
	return path
}
