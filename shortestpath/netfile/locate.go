package netfile

import (
	"fmt"

	"github.com/robustmoco/robustmoco/internal/input/text"
	"github.com/robustmoco/robustmoco/shortestpath"
	"github.com/robustmoco/robustmoco/shortestpath/netfile/internal/locate"
)

// A Stop is the node at which a route starts or ends.
type Stop struct {
	Node *Node

	// Located reports whether the place was given by its coordinates.
	Located bool

	// Distance is how far Node is from those, and Nearest how far the nearest road or
	// node is, which may have no route. They are metres if the network is in Degrees.
	Distance, Nearest float64
}

// Locate returns the nodes for a route between two places. Each is a node's
// name, coordinates such as "7.42,43.73" with the longitude first, or empty for
// no node. An error matches [shortestpath.ErrNoNode] and begins with "from: " or
// "to: ". With coordinates, Locate takes time in proportion to the network.
//
// Coordinates that were among the [Options] go to the nearest point of a road, if the links
// have shapes, and others to the nearest node. That holds if a route joins those, or if
// they are hit exactly. Otherwise they go to the nearest that lead to, and from,
// the largest part of the network in which every node can reach every other.
func (n *Network) Locate(from, to string) (start, end Stop, err error) {
	stops, err := n.Stops(from, to)
	if err != nil {
		return Stop{}, Stop{}, err
	}
	return stops[0], stops[1], nil
}

// Stops is [Network.Locate] for a trip that passes further places between its first and its
// last. An error about one of those begins with "via: ".
func (n *Network) Stops(places ...string) ([]Stop, error) {
	stops := make([]Stop, len(places))
	for i, e := range n.store.locator.Stops(places...) {
		label := "via"
		if i == 0 {
			label = "from"
		} else if i == len(places)-1 {
			label = "to"
		}
		switch {
		case e.Err == locate.ErrNoName:
			_, err := n.Node(places[i])
			return nil, fmt.Errorf("%s: %w", label, err)
		case e.Err != nil:
			return nil, &text.RequestError{Kind: shortestpath.ErrNoNode, Text: fmt.Sprintf("%s: no node %s; %v", label, text.Quote(places[i]), e.Err)}
		case e.Node >= 0:
			stops[i] = Stop{&n.store.nodes[e.Node], e.Located, e.Distance, e.Nearest}
		}
	}
	return stops, nil
}

// Obstacles tells why there is no route between two nodes. It names the kinds of rule, such
// as "a weight limit", that a route would break at the least, and none if no roads join
// the nodes at all. It takes time in proportion to the network.
func (n *Network) Obstacles(from, to *Node) []string {
	return n.store.draft.Obstacles(from.node.ID, to.node.ID).Names()
}
