package netfile

import (
	"fmt"

	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/geo"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/locate"
)

// A Stop is the node at which a route starts or ends.
type Stop struct {
	Node *Node

	// Located reports whether the place was given by its coordinates.
	Located bool

	// Distance is how far Node is from those, and Nearest how far the nearest node
	// is, which may have no route. They are metres if the network is in Degrees.
	Distance, Nearest float64
}

// Locate returns the nodes for a route between two places. Each is a node's
// name, coordinates such as "7.42,43.73" with the longitude first, or empty for
// no node. An error matches [shortestpath.ErrNoNode] and begins with "from: " or
// "to: ". With coordinates, Locate takes time in proportion to the network.
//
// Coordinates go to the nearest nodes if a route joins those, or if they hit a
// node exactly. Otherwise they go to the nearest nodes that lead to, and from,
// the largest part of the network in which every node can reach every other.
func (n *Network) Locate(from, to string) (start, end Stop, err error) {
	s := n.store
	g := locate.Graph{
		Order: len(s.nodes), System: geo.System(n.Coordinates),
		Position: func(v int32) (geo.Point, bool) { return s.nodes[v].node.Point, s.nodes[v].node.Placed },
		Terminal: func(v int32) bool { return s.nodes[v].Terminal() },
		Find:     s.byName.Find,
		Arcs: func(yield func(u, v int32) bool) {
			for _, arc := range s.out.links {
				if u, v := s.from[arc], s.to[arc]; !yield(u, v) || s.bothWays && !yield(v, u) {
					return
				}
			}
		},
	}
	var stops [2]Stop
	for i, e := range g.Ends(from, to) {
		label, place := [2]string{"from", "to"}[i], [2]string{from, to}[i]
		switch {
		case e.Err == locate.ErrNoName:
			_, err := n.Node(place)
			return Stop{}, Stop{}, fmt.Errorf("%s: %w", label, err)
		case e.Err != nil:
			return Stop{}, Stop{}, &text.RequestError{Kind: shortestpath.ErrNoNode, Text: fmt.Sprintf("%s: no node %s; %v", label, text.Quote(place), e.Err)}
		case e.Node >= 0:
			stops[i] = Stop{&s.nodes[e.Node], e.Located, e.Distance, e.Nearest}
		}
	}
	return stops[0], stops[1], nil
}
