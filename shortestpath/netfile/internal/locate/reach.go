package locate

import (
	"slices"

	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/draft"
)

// An adjacency lists the neighbours of node u at far[start[u]:start[u+1]].
type adjacency struct {
	start []int
	far   []int32
}

func (g *Locator) adjacency(k kind, backward bool) adjacency {
	arcs := func(yield func(u, v int32) bool) {
		for link := range g.From {
			for u, v := range g.arcsOf(link) {
				if g.kindOf(link, u) != k {
					continue
				} else if backward {
					u, v = v, u
				}
				if !yield(u, v) {
					return
				}
			}
		}
	}
	start := make([]int, len(g.Nodes)+2)
	for u := range arcs {
		start[u+2]++
	}
	for u := 2; u < len(start); u++ {
		start[u] += start[u-1]
	}
	far := make([]int32, start[len(start)-1])
	for u, v := range arcs {
		far[start[u+1]] = v
		start[u+1]++
	}
	return adjacency{start, far}
}

// reach tells for each node whether a route from root leads there, on roads of one kind after another.
func (g *Locator) reach(lists [kinds]func() adjacency, root int32, stages ...kind) []bool {
	seen, found := make([]bool, len(g.Nodes)), []int32{root}
	seen[root] = true
	for _, k := range stages {
		for i, a := 0, lists[k](); i < len(found) && len(a.far) > 0; i++ {
			for _, v := range a.far[a.start[found[i]]:a.start[found[i]+1]] {
				if !seen[v] && !g.Nodes[v].Terminal {
					found = append(found, v)
				}
				seen[v] = true
			}
		}
	}
	return seen
}

// around tells for each node whether it leads to root, whether root leads to it, and both. The
// stages are as seen from root.
func (g *Locator) around(root int32, stages ...kind) (to, from, both []bool) {
	to, from, both = g.reach(g.in, root, stages...), g.reach(g.out, root, stages...), make([]bool, len(g.Nodes))
	for v := range both {
		both[v] = to[v] && from[v]
	}
	return to, from, both
}

// visit searches the unseen nodes depth first, and calls leave in postorder.
func (a adjacency) visit(root int32, seen []bool, leave func(int32)) {
	type frame struct {
		node int32
		next int
	}
	seen[root] = true
	for stack := []frame{{root, a.start[root]}}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if top.next == a.start[top.node+1] {
			leave(top.node)
			stack = stack[:len(stack)-1]
			continue
		}
		v := a.far[top.next]
		if top.next++; !seen[v] {
			seen[v], stack = true, append(stack, frame{v, a.start[v]})
		}
	}
}

// inLargestComponent returns a node of the largest strongly connected component,
// by Kosaraju's algorithm. It fails if there is no cycle.
func (g *Locator) inLargestComponent(k kind) (best int32, ok bool) {
	out, in, seen := g.out[k](), g.in[k](), make([]bool, len(g.Nodes))
	for node := range int32(len(g.Nodes)) {
		seen[node] = g.Nodes[node].Terminal
	}
	seenBackward := slices.Clone(seen)
	var order []int32
	for node := range int32(len(g.Nodes)) {
		if !seen[node] {
			out.visit(node, seen, func(v int32) { order = append(order, v) })
		}
	}
	most := 1
	for _, node := range slices.Backward(order) {
		if size := 0; !seenBackward[node] {
			if in.visit(node, seenBackward, func(int32) { size++ }); size > most {
				best, most = node, size
			}
		}
	}
	return best, most > 1
}

// CloseShortCuts closes each link for destination traffic that has both its ends on the main
// part of the other roads. It can only serve a place along it, which has links of its own.
func CloseShortCuts(d *draft.Network) {
	if !slices.ContainsFunc(d.Local, func(way draft.Direction) bool { return way != draft.Closed }) {
		return
	}
	g := New(d, nil)
	root, found := g.inLargestComponent(through)
	if !found {
		return
	}
	_, _, main := g.around(root, through)
	for link, way := range d.Local {
		if main[d.From[link]] && main[d.To[link]] && !d.Nodes[d.From[link]].Terminal && !d.Nodes[d.To[link]].Terminal {
			d.Directions[link] &^= way
		}
	}
}
