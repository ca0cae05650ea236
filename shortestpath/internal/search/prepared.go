package search

import (
	"context"
	"slices"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/moco"
	"github.com/robustmoco/robustmoco/shortestpath/internal/bound"
	"github.com/robustmoco/robustmoco/shortestpath/internal/buffer"
	"github.com/robustmoco/robustmoco/shortestpath/internal/contract"
	"github.com/robustmoco/robustmoco/shortestpath/internal/network"
)

// A Network is a graph prepared for the nominal costs of some objectives. It
// serves runs with those costs and any budgets, also concurrently.
type Network struct {
	graph      *network.Graph
	tails      []int32             // in the order of Graph.In
	cycles     [][]int32           // by objective, the arcs of a negative cycle if there is one
	cyclic     bool                // whether there is any, if only in the user's own numbers
	negative   bool                // whether any cost is
	core       *contract.Hierarchy // or nil
	workspaces *buffer.Pool[workspace]
}

// Negative reports whether a nominal cost is negative.
func (n *Network) Negative() bool { return n.negative }

// Beside is NewNetwork for the graph of one query, which shares the buffers of n.
func (n *Network) Beside(ctx context.Context, g *network.Graph, objectives []model.Objective) (*Network, []model.Objective, error) {
	part, objectives, err := NewNetwork(ctx, g, objectives)
	if err == nil {
		part.workspaces = n.workspaces
	}
	return part, objectives, err
}

// NewNetwork prepares g. It returns the objectives to search with, which are rounded
// otherwise where rounding alone has made a cycle negative.
func NewNetwork(ctx context.Context, g *network.Graph, objectives []model.Objective) (*Network, []model.Objective, error) {
	n := &Network{graph: g, cycles: make([][]int32, len(objectives)), workspaces: new(buffer.Pool[workspace])}
	n.tails = tailsOf(nil, g)
	objectives = slices.Clone(objectives)
	for i := range objectives {
		o := &objectives[i]
		c, err := n.reduced(ctx, o)
		if err != nil {
			return nil, nil, err
		}
		n.negative = n.negative || c.potential != nil || c.cycle != nil
		if c.potential == nil && c.cycle == nil && !o.Coarse() {
			continue
		}
		n.cycles[i] = c.cycle
		finer, per := o.Finer()
		p, cycle, err := g.Potential(ctx, finer)
		switch {
		case err != nil:
			return nil, nil, err
		case cycle != nil && c.cycle != nil:
			n.cycles[i] = cycle
		case finer != nil && c.cycle != nil:
			*o, n.cycles[i] = o.Rerounded(g.Round(finer, per, p)), nil
		}
		n.cyclic = n.cyclic || cycle != nil || n.cycles[i] != nil
	}
	return n, objectives, nil
}

// For returns the network and objectives for one query, whose target is -1 for all
// nodes. They differ only if there is a negative cycle, and it is an error if the
// query's routes can touch that.
func (n *Network) For(ctx context.Context, objectives []model.Objective, source, target int32) (*Network, []model.Objective, error) {
	if !n.cyclic {
		return n, objectives, nil
	}
	g, left := n.graph.Routes(source, target)
	own := make([]model.Objective, len(objectives))
	for i, o := range objectives {
		own[i] = o.Rerounded(nil, nil)
	}
	part, own, err := n.Beside(ctx, g, own)
	if err != nil {
		return nil, nil, err
	}
	for _, m := range []*Network{part, n} {
		for i, cycle := range m.cycles {
			if link := m.graph.Touching(cycle, left); link >= 0 {
				return nil, nil, objectives[i].Errorf(link, "%w", network.ErrNegativeCycle)
			}
		}
	}
	return part, own, nil
}

// reducedCosts are the nominal costs of an objective, made non-negative.
type reducedCosts struct {
	potential network.Potential
	out, in   bound.Arcs
	cycle     []int32 // unless nil, the arcs of a negative cycle, which rules out the above
}

// tailsOf returns, in buf, the tails of g's arcs in the order of g.In.
func tailsOf(buf []int32, g *network.Graph) []int32 {
	buf = buffer.Resize(buf, len(g.In))
	for j, in := range g.In {
		buf[j] = in.Tail
	}
	return buf
}

// setArcs sets c.out and c.in from the costs of g's arcs. It puts those of c.in into buf.
func (c *reducedCosts) setArcs(g *network.Graph, tails []int32, costs, buf []int64) {
	buf = buffer.Resize(buf, len(g.In))
	for j, in := range g.In {
		buf[j] = costs[in.Arc]
	}
	c.out, c.in = bound.Arcs{First: g.First, Ends: g.Head, Costs: costs}, bound.Arcs{First: g.InFirst, Ends: tails, Costs: buf}
}

// reduced returns the reduced costs of o, which it keeps with those of o.
func (n *Network) reduced(ctx context.Context, o *model.Objective) (*reducedCosts, error) {
	return moco.Cached(moco.Query{Keys: []*moco.Key{&o.Key}}, 0, func() (*reducedCosts, error) {
		g := n.graph
		p, cycle, err := g.Potential(ctx, o.Nominal)
		costs := o.Nominal
		same := p == nil && len(costs) == len(g.Link)
		for a := 0; same && a < len(costs); a++ {
			same = int(g.Link[a]) == a
		}
		if !same {
			costs = make([]int64, len(g.Link))
			for a, link := range g.Link {
				costs[a] = p.Reduce(o.Nominal[link], g.Tail[a], g.Head[a])
			}
		}
		c := &reducedCosts{potential: p, cycle: cycle}
		c.setArcs(g, n.tails, costs, nil)
		return c, err
	})
}
