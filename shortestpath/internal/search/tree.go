package search

import (
	"iter"

	"github.com/robustmoco/robustmoco/internal/model"
	"github.com/robustmoco/robustmoco/internal/run"
	"github.com/robustmoco/robustmoco/shortestpath/internal/bound"
	"github.com/robustmoco/robustmoco/shortestpath/internal/label"
	"github.com/robustmoco/robustmoco/shortestpath/internal/network"
)

// A Tree is the efficient paths from one node to all.
type Tree struct {
	region  *network.Region
	merged  bool
	trail   label.Trail
	ends    []bool                      // by node, whether its front is wanted
	fronts  []run.Front[int32]          // by node, the labels
	largest []int64                     // by objective, the largest size of a value in them
	order   func(worst []int64) []int64 // from that of the fronts to the user's
}

// ToAll runs LSA without a target and fills in t for some ends, also if it stops short.
func (n *Network) ToAll(r *run.Run, source int32, ends iter.Seq[int32], t *Tree) error {
	s, err := n.whole(r, source, -1)
	if err != nil {
		return err
	}
	potentials := s.potentials()
	*t = Tree{region: n.graph.Everywhere(source), merged: r.Tolerance > 0, fronts: make([]run.Front[int32], n.graph.Nodes()), order: r.UserOrder}
	t.largest, t.ends = make([]int64, len(r.Objectives)), make([]bool, n.graph.Nodes())
	for v := range ends {
		t.ends[v] = true
	}
	r.Solutions.Store(0)
	if bound.FitsNarrow(r.Objectives, potentials, t.region) {
		return growTree[int32](r, potentials, t)
	}
	return growTree[int64](r, potentials, t)
}

func growTree[T bound.Sum](r *run.Run, potentials []network.Potential, t *Tree) error {
	var costs bound.Costs[T]
	costs.Prepare(r, t.region, potentials)
	for i, p := range potentials {
		if err := costs.Fill(r, t.region, i, p, nil); err != nil {
			return err
		}
	}
	s := new(label.Search[T])
	s.Begin(t.region, &costs, 0, r.Tolerance, &treeClient{runClient: runClient{r}, view: r.NewView(), tree: t, potentials: potentials, objectives: costs.Objectives, pathOf: s.PathOf}, nil)
	defer s.End()
	err := s.Finish()
	t.trail = s.Trail()
	return err
}

// Largest returns the largest size of a worst case in each objective, as the user sees it.
func (t *Tree) Largest(objectives []model.Objective) []float64 {
	sizes := make([]float64, len(objectives))
	if t.fronts != nil {
		for i, v := range t.order(t.largest) {
			sizes[i] = objectives[i].Float(v)
		}
	}
	return sizes
}

// Paths calls yield with the links and worst case of each path to v, in order.
func (t *Tree) Paths(v int32, yield func(links []int, worst []int64)) {
	if t.fronts == nil || v < 0 {
		return
	}
	var path []int
	for worst, number := range t.fronts[v].All {
		path = t.trail.Links(path, t.region, number, t.merged)
		yield(path, t.order(worst))
	}
}

type treeClient struct {
	runClient
	view       *run.View
	tree       *Tree
	potentials []network.Potential
	objectives []bound.Objective
	pathOf     func(label int32) []int
	worst      []int64
}

func (c *treeClient) Covered(f []int64) bool { return c.view.Covers(f) }

func (c *treeClient) Reached(number, v int32, values []int64) error {
	r := c.run
	if !c.tree.ends[v] {
		return nil
	}
	if c.tree.merged {
		c.worst = model.Worst(r.Objectives, c.pathOf(number))
	} else {
		c.worst = c.worst[:0]
		for i, o := range c.objectives {
			c.worst = append(c.worst, values[i]-o.Shift+c.potentials[i].Shift(c.tree.region.Source, v)*o.Unit)
		}
	}
	if ok, err := r.Admits(c.worst, func() []int { return c.pathOf(number) }); !ok {
		return err
	}
	for i, x := range c.worst {
		c.tree.largest[i] = max(c.tree.largest[i], x, -x)
	}
	front := &c.tree.fronts[v]
	before := front.Len()
	front.Add(r.Goals, r.Reported(c.worst), number)
	more := int64(front.Len() - before)
	r.Solutions.Add(more)
	if before == 0 {
		more += 2 // for the front itself
	}
	return r.Grow(more * int64(24*len(c.worst)+48))
}
