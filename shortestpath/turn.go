package shortestpath

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/graph"

	"github.com/robustmoco/robustmoco/internal/decimal"
	"github.com/robustmoco/robustmoco/internal/links"
	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/robust"
	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
	"github.com/robustmoco/robustmoco/shortestpath/internal/network"
	"github.com/robustmoco/robustmoco/shortestpath/internal/turns"
)

// A TurnGraph is a graph in which some turns are banned or have a cost. Embed your graph's
// type in a struct to give it the method.
//
// A path may then have to pass a node twice, as when it goes round a block in the place of
// a left turn. Each passage of a link can deviate, and takes its own share of Γ.
type TurnGraph interface {
	graph.Graph
	Turns() []Turn
}

// A Turn is a sequence of links that a path takes one right after the other.
type Turn struct {
	// Nodes are those along it, in travel order: three for a turn at one junction, and more
	// for a longer manoeuvre.
	Nodes []graph.Node
	// Lines, unless empty, has the ID of the line from each node to the next in a
	// multigraph. Otherwise any of their parallel lines will do.
	Lines []int64
	// Banned means that no path may make the turn.
	Banned bool
	// Costs is empty or has what the turn adds to each objective. It is certain.
	Costs []float64
}

// A Local is a link that can be closed to through traffic, such as a street for residents.
// Other links are open to it.
type Local interface {
	Link
	// Local reports whether the link may only be among the first or the last of a path, with
	// no other kind of link between it and that end. On a trip with via points, that holds
	// for each leg.
	Local() bool
}

// obey makes s the graph of states for some turns and its own local links.
func (s *snapshot[E]) obey(list []Turn) error {
	steps := make([]turns.Turn, len(list))
	for i, t := range list {
		var err error
		if steps[i], err = s.arcsOf(t); err != nil {
			return fmt.Errorf("%w: turn %d: %w", moco.ErrInvalid, i, err)
		}
	}
	states, err := turns.Expand(s.flat, steps, s.Local)
	if err != nil {
		return fmt.Errorf("%w: %w", moco.ErrInvalid, err)
	}
	s.states, s.turnCosts = states, map[int][][]float64{}
	for link, made := range states.Made {
		for _, i := range made {
			if len(list[i].Costs) > 0 {
				s.turnCosts[int(link)] = append(s.turnCosts[int(link)], slices.Clone(list[i].Costs))
			}
		}
	}
	s.List = &links.List[E]{Nodes: pick(s.Nodes, states.Node), Terminal: pick(s.Terminal, states.Node), Links: pick(s.Links, states.Link), From: states.From, To: states.To}
	s.flat = network.New(len(s.Nodes), s.From, s.To, false, s.Terminal)
	return nil
}

func pick[T any](items []T, indices []int32) (picked []T) {
	for i := 0; i < len(indices) && items != nil; i++ {
		picked = append(slices.Grow(picked, len(indices)-i), items[indices[i]])
	}
	return picked
}

// arcsOf checks a turn and finds its arcs.
func (s *snapshot[E]) arcsOf(t Turn) (found turns.Turn, err error) {
	switch {
	case len(t.Nodes) < 3:
		return found, fmt.Errorf("it has %d nodes, and needs at least three", len(t.Nodes))
	case len(t.Lines) != 0 && len(t.Lines) != len(t.Nodes)-1:
		return found, fmt.Errorf("it has %d lines for %d nodes", len(t.Lines), len(t.Nodes))
	case slices.ContainsFunc(t.Costs, func(c float64) bool { return math.IsNaN(c) || math.IsInf(c, 0) }):
		return found, fmt.Errorf("a cost is not finite; to forbid the turn, set Banned")
	}
	nodes := make([]int32, len(t.Nodes))
	for i, node := range t.Nodes {
		var ok bool
		if nodes[i], ok = s.Index(node); !ok {
			return found, fmt.Errorf("%w: %s", ErrNoNode, links.Name(node))
		}
	}
	for i, v := range nodes[:len(nodes)-1] {
		var arcs []int32
		for a := s.flat.First[v]; a < s.flat.First[v+1]; a++ {
			line, isLine := Link(s.Links[s.flat.Link[a]]).(graph.Line)
			if s.flat.Head[a] == nodes[i+1] && (len(t.Lines) == 0 || isLine && line.ID() == t.Lines[i]) {
				arcs = append(arcs, a)
			}
		}
		if arcs == nil {
			return found, fmt.Errorf("the graph has no such link from %s to %s", links.Name(t.Nodes[i]), links.Name(t.Nodes[i+1]))
		}
		found.Steps = append(found.Steps, arcs)
	}
	found.Banned = t.Banned
	return found, nil
}

// read scales the costs of the links, with those of the turns that they complete.
func (s *snapshot[E]) read(objectives []robust.Objective[E]) ([]model.Objective, error) {
	if len(s.turnCosts) == 0 {
		return model.New(s.Links, objectives)
	}
	for _, costs := range s.turnCosts {
		if slices.ContainsFunc(costs, func(c []float64) bool { return len(c) != len(objectives) }) {
			return nil, fmt.Errorf("%w: a turn must have no costs, or one for each of the %d objectives", moco.ErrInvalid, len(objectives))
		}
	}
	byNumber := make([]robust.Objective[int32], len(objectives))
	for i, o := range objectives {
		byNumber[i] = model.WithCost(o, func(link int32) (nominal, deviation float64) {
			nominal, deviation = o.Cost(s.Links[link])
			for _, costs := range s.turnCosts[int(link)] {
				if !math.IsNaN(nominal) && !math.IsInf(nominal, 0) {
					nominal, _ = new(big.Rat).Add(decimal.Rat(nominal), decimal.Rat(costs[i])).Float64()
				}
			}
			return nominal, deviation
		})
	}
	return model.New(buffer.Identity(nil, len(s.Links)), byNumber)
}
