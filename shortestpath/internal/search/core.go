package search

import (
	"context"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
	"github.com/robustmoco/robustmoco/shortestpath/internal/contract"
	"github.com/robustmoco/robustmoco/shortestpath/internal/network"
)

// Contract returns n with a core for budgets up to those of the objectives, or without any if a
// cycle is negative or a budget too large. Poll is as for contract.Build.
func (n *Network) Contract(ctx context.Context, objectives []model.Objective, poll func(left int, bytes int64) error) (_ *Network, err error) {
	var potentials []network.Potential
	for i := range objectives {
		c, err := n.reduced(ctx, &objectives[i])
		if err != nil || n.cyclic || objectives[i].Ranks() > contract.MaxRanks {
			return n, err
		}
		potentials = append(potentials, c.potential)
	}
	contracted := *n
	contracted.core, err = contract.Build(n.graph, objectives, potentials, poll)
	return &contracted, err
}

// A space is the graph on which a query is searched, with its costs by objective.
type space struct {
	graph          *network.Graph
	source, target int32
	costs          []reducedCosts
}

// whole returns the space of the whole graph.
func (n *Network) whole(r *run.Run, source, target int32) (space, error) {
	s := space{graph: n.graph, source: source, target: target}
	for i := range r.Objectives {
		o := &r.Objectives[i]
		c, err := n.reduced(r.Context(), o)
		if err != nil {
			return s, err
		} else if c.cycle != nil { // in the finer numbers that a limit needs
			return s, o.Errorf(int(n.graph.Link[c.cycle[0]]), "%w", network.ErrNegativeCycle)
		}
		s.costs = append(s.costs, *c)
	}
	return s, nil
}

func (s space) potentials() (all []network.Potential) {
	for _, c := range s.costs {
		all = append(all, c.potential)
	}
	return all
}

// coreBuffers hold the space of a query on a core.
type coreBuffers struct {
	contract.Query
	tails []int32
	in    [][]int64
}

// onCore returns the space of the core in the place of that of the whole graph.
func (b *coreBuffers) onCore(r *run.Run, h *contract.Hierarchy, s space) space {
	h.Open(&b.Query, s.source, s.target)
	b.tails, b.in = tailsOf(b.tails, &b.Graph), buffer.Resize(b.in, len(s.costs))
	for i := range s.costs {
		c := &s.costs[i]
		c.setArcs(&b.Graph, b.tails, b.Nominal[r.Objectives[i].Index], b.in[i])
		b.in[i] = c.in.Costs
		if p := c.potential; p != nil { // shortcuts have reduced costs, so only the ends matter
			c.potential = make(network.Potential, b.Nodes())
			c.potential[b.Source], c.potential[b.Target] = p[s.source], p[s.target]
		}
	}
	return space{&b.Graph, b.Source, b.Target, s.costs}
}
