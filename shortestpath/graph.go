package shortestpath

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/graph"

	"github.com/robustmoco/robustmoco/internal/links"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/shortestpath/internal/network"
	"github.com/robustmoco/robustmoco/shortestpath/internal/turns"
)

// Link is your own edge or line type, or graph.Edge or graph.Line itself.
type Link interface {
	From() graph.Node
	To() graph.Node
}

// A Terminal is a node that can forbid through traffic, such as the centre of a
// zone in a transport model. Other nodes allow it.
type Terminal interface {
	graph.Node
	// Terminal reports whether paths may only start or end at the node.
	Terminal() bool
}

// Errors that match these also match [moco.ErrInvalid].
var (
	// ErrNoNode means that an end of the query is not in the graph.
	ErrNoNode = errors.New("shortestpath: no such node")
	// ErrNegativeCycle means that the nominal costs of a cycle add up to less
	// than zero, or to more than zero in an objective that is maximised. An
	// undirected edge makes a cycle with itself. Only a query whose routes can
	// touch the cycle fails, and never one for a cycle that rounding made negative.
	ErrNegativeCycle = network.ErrNegativeCycle
)

// A snapshot is the user's graph in flat arrays. If there are turns or local links, its
// nodes are states, and it may have several copies of a link.
type snapshot[E Link] struct {
	*links.List[E]
	flat      *network.Graph
	nodes     int                 // the user's, which come first
	states    *turns.States       // or nil
	turnCosts map[int][][]float64 // by link, those of the turns that it completes
}

func newSnapshot[E Link](g graph.Graph) (*snapshot[E], error) {
	list, err := links.Read[E](g)
	if err != nil {
		return nil, err
	}
	s := &snapshot[E]{List: list, nodes: len(list.Nodes)}
	s.flat = network.New(len(list.Nodes), list.From, list.To, list.Undirected, list.Terminal)
	var turns []Turn
	if t, ok := g.(TurnGraph); ok {
		turns = t.Turns()
	}
	if len(turns) > 0 || list.Local != nil {
		err = s.obey(turns)
	}
	return s, err
}

// locate returns the index of a node, whose role in the query is given.
func (s *snapshot[E]) locate(role string, node graph.Node) (int32, error) {
	if _, several := node.(*anyOf); !several {
		if v, ok := (&links.List[E]{Nodes: s.Nodes[:s.nodes]}).Index(node); ok {
			return v, nil
		}
	}
	return 0, &moco.InputError{Objective: -1, Element: -1, Err: fmt.Errorf("%w: the %s is %s", ErrNoNode, role, links.Name(node))}
}

// sink returns the state in which the paths between two nodes end.
func (s *snapshot[E]) sink(source, target int32) int32 {
	if source == target {
		return source
	}
	return s.states.Sink(target)
}

// named tells an error about a link which nodes that link joins.
func (s *snapshot[E]) named(err error) error {
	var input *moco.InputError
	if errors.As(err, &input) && input.Element >= 0 {
		input.Label = s.Label(input.Element)
	}
	return err
}

// nodesAlong returns the nodes of a path from source.
func (s *snapshot[E]) nodesAlong(source int32, path []int) []graph.Node {
	nodes, v := make([]graph.Node, 1+len(path)), source
	nodes[0] = s.Nodes[v]
	for i, link := range path {
		if s.Undirected && v == s.To[link] {
			v = s.From[link]
		} else {
			v = s.To[link]
		}
		nodes[1+i] = s.Nodes[v]
	}
	return nodes
}
