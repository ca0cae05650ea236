package shortestpath

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/graph"

	"github.com/robustmoco/robustmoco/internal/links"
)

// Via returns the same network for trips that pass the given nodes in order, after any that n
// has. It takes no time and leaves n as it is. Queries report a node that is not in the graph.
//
// The whole trip has one budget. Each leg is a path as between two ends, and legs may share
// links. Each passage of a link can then deviate, and takes its own share of Γ.
func (n *Network[E]) Via(nodes ...graph.Node) *Network[E] {
	if n.check() != nil {
		return n
	}
	view := *n
	view.via = slices.Concat(n.via, nodes)
	return &view
}

// Without returns the same network without the links that closed reports, such as those in a
// flooded area. It asks about all links before it returns, copies no costs, and leaves n as
// it is. A nil function closes none.
func (n *Network[E]) Without(closed func(E) bool) *Network[E] {
	if n.check() != nil || closed == nil {
		return n
	}
	view := *n
	view.closed = make([]bool, len(n.snapshot.Links))
	for i, link := range n.snapshot.Links {
		view.closed[i] = n.closed != nil && n.closed[i] || closed(link)
	}
	if !slices.Contains(view.closed, true) {
		return n
	}
	return &view
}

// AnyOf returns a node that stands for whichever of some nodes is best. It can be the start,
// a via point or the destination of a query on a [Network], or of [Solve]. The front is that
// of the paths from or to all of them together, and Path.Nodes tells which one each has.
func AnyOf(nodes ...graph.Node) graph.Node {
	var all anyOf
	for _, node := range nodes {
		all.nodes = append(all.nodes, choices(node)...)
	}
	if len(all.nodes) == 1 {
		return all.nodes[0]
	}
	return &all
}

type anyOf struct{ nodes []graph.Node }

func (*anyOf) ID() int64 { return -1 }

func (a *anyOf) String() string {
	names := make([]string, len(a.nodes))
	for i, node := range a.nodes {
		names[i] = links.Name(node)
	}
	return fmt.Sprintf("any of %v", names)
}

// choices returns the nodes for which one stands.
func choices(node graph.Node) []graph.Node {
	if a, ok := node.(*anyOf); ok {
		return a.nodes
	}
	return []graph.Node{node}
}
